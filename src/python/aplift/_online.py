"""Tracking frame by frame."""

from __future__ import annotations

import ctypes
import os
import threading
import weakref
from datetime import timedelta
from typing import Hashable, Iterable, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arrays, _tracking_structs
from ._job import Job, run
from ._library import Library


class OnlineFrame(NamedTuple):
    """For each detection of a frame, in their order: its track's id or -1, its filtered box or point, its track's class, and the
    probability that its track's previous detection shows the same object, or NaN."""

    ids: NDArray[np.int64]
    boxes: NDArray[np.float64]
    classes: list[Hashable]
    link_confidence: NDArray[np.float64]


class OnlineTracker:
    """Tracks a live video, from the past alone. `track(..., method="online")` does the same for a whole sequence.

    Args:
        fps: Frames a second.
        points: Whether the detections are places without a size.
        objects, max_gap, camera, drop, smooth: As for `track`.
    """

    def __init__(self, fps: float, *, points: bool = False, objects: int | None = None, max_gap: float | timedelta | None = None,
                 camera: bool = True, drop: bool = True, smooth: bool = True) -> None:
        if not 0 < fps < np.inf:
            raise ValueError(f"fps: {fps} is not a positive number")
        self._fps = fps
        self._width = 2 if points else 4
        self._next_seconds = 0.0
        self._class_numbers: dict[Hashable, int] = {}
        self._handle = ctypes.c_void_p()
        self._turn = threading.Lock()
        self._process = os.getpid()

        def create(job: Job) -> Library:
            job.set({"objects": objects, "max_gap": max_gap, "camera": camera, "drop": drop, "smooth": smooth}, "tracking")
            job.library.call("online_create", job.handle, ctypes.c_int32(points), ctypes.byref(self._handle))
            return job.library

        self._library = run(create)
        weakref.finalize(self, _free, self._library, self._handle, self._process)

    def update(self, boxes: ArrayLike, scores: ArrayLike = 1, classes: Iterable[Hashable] | None = None, *,
               seconds: float | None = None) -> OnlineFrame:
        """Takes the next frame, also one without detections.

        Args:
            boxes: Rows of left, top, width and height; for points, of x and y.
            scores: The detector's confidence in each, on any scale on which higher is surer.
            classes: A number or a name for each.
            seconds: The frame's time, where frames are not evenly spaced.
        """
        if os.getpid() != self._process:
            raise RuntimeError("an OnlineTracker does not survive a fork; make one in each process")
        with self._turn:
            sightings = self._sightings(boxes, scores, classes)
            seconds = self._next_seconds if seconds is None else seconds
            address = ctypes.c_void_p(sightings.ctypes.data)
            self._library.call("online_update", self._handle, ctypes.c_double(seconds), address, ctypes.c_int64(len(sightings)))
            self._next_seconds = seconds + 1 / self._fps
            names = [*self._class_numbers, None]
        return OnlineFrame(sightings["id"].astype(np.int64), sightings["box"][:, :self._width].copy(),
                           [names[number] for number in sightings["class_number"]], sightings["link_confidence"].copy())

    def _sightings(self, boxes: ArrayLike, scores: ArrayLike, classes: Iterable[Hashable] | None) -> NDArray[np.void]:
        places = _arrays.numbers(boxes, "boxes")
        if places.size == 0:
            places = places.reshape(0, self._width)
        if places.ndim != 2 or places.shape[1] != self._width:
            raise ValueError(f"boxes must have a row of {self._width} values for each detection, but its shape is {places.shape}")
        sightings = np.zeros(len(places), _tracking_structs.SIGHTING)
        sightings["box"][:, :self._width] = places
        sightings["score"] = _arrays.column(scores, "scores", len(places), "boxes")
        sightings["class_number"] = -1 if classes is None else self._numbers_of(classes, len(places))
        return sightings

    def _numbers_of(self, classes: Iterable[Hashable], count: int) -> list[int]:
        # The elements of a tensor are equal only to themselves, unlike plain numbers.
        names = classes.tolist() if hasattr(classes, "tolist") else list(classes)
        if len(names) != count:
            raise ValueError(f"classes has {_arrays.rows_for(len(names), count, 'boxes')}")
        return [-1 if name is None else self._class_numbers.setdefault(name, len(self._class_numbers)) for name in names]


def _free(library: Library, handle: ctypes.c_void_p, process: int) -> None:
    if os.getpid() == process:
        library.free("online", handle)
