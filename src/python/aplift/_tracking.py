"""From detections to tracks."""

from __future__ import annotations

import os
import warnings
from concurrent.futures import Executor
from ctypes import byref
from dataclasses import dataclass, field
from typing import Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arrays, _structs
from ._job import Job, Notice, Option, Progress, run
from ._library import c_text
from ._results import Solution, read_solution

USUAL_FPS = 30
BOX_COLUMNS = ("frame", "id", "left", "top", "width", "height", "score")


@dataclass(frozen=True, eq=False)
class Tracks:
    """Tracks, and the solution behind them."""

    boxes: NDArray[np.float64] = field(repr=False)
    """Rows of frame, id, left, top, width, height and score, by frame and then by id. Ids count from 1."""

    ids: NDArray[np.int64] = field(repr=False)
    """For each detection, the id of its track, or -1 if it was dropped."""

    solution: Solution
    """Objective, bound and gap of the problem over detections. Its nodes are the detections' rows, before the later steps."""


def track(
    detections: ArrayLike, *, fps: float | None = None, embeddings: ArrayLike | None = None, columns: str | Sequence[str] | None = None,
    model: str | os.PathLike[str] | None = None, camera: bool = True, lifted: bool = True, split: bool = True,
    long_links: bool = True, drop: bool = True, interpolate: bool = True, smooth: bool = True,
    progress: Progress | None = None, executor: Executor | None = None, **options: Option,
) -> Tracks:
    """Tracks the detections of one video. The result does not depend on the order of the rows.

    Args:
        detections: Rows of frame, left, top, width, height and optionally score; or MOTChallenge rows, which have an id after the frame.
        fps: Frames a second. Without it, 30 is assumed with a notice.
        embeddings: A row for each detection, from any re-identification network.
        columns: Names the columns where they are others, as in "x1,y1,x2,y2,score,-,frame", where - skips one.
        model: A file made by `aplift train`.
        camera, lifted, split, long_links, drop, interpolate, smooth: The tracker's steps. False is `aplift track --no-STEP`.
        progress, executor, options: As for `solve`.
    """
    if fps is None:
        warnings.warn(f"no fps was given, so {USUAL_FPS} frames a second are assumed", Notice, stacklevel=2)
    steps = {"model": model, "camera": camera, "lifted": lifted, "split": split, "long_links": long_links, "drop": drop,
             "interpolate": interpolate, "smooth": smooth}

    def work(job: Job) -> Tracks:
        job.configure(options, progress, executor)
        job.set(steps, "tracking")
        given = _detections(detections, columns, embeddings, USUAL_FPS if fps is None else fps)
        with job.result("track", byref(given)) as result:
            boxes = _structs.copy_array(result.contents.boxes, result.contents.box_count, _structs.BOX)
            solution = read_solution(result.contents, given.count)
        ids = np.full(given.count, -1, np.int64)
        detected = boxes[boxes["detection"] >= 0]
        ids[detected["detection"]] = detected["id"]
        return Tracks(np.column_stack([boxes[name] for name in BOX_COLUMNS]), ids, solution)

    return run(work)


def _detections(rows: ArrayLike, columns: str | Sequence[str] | None, embeddings: ArrayLike | None, fps: float) -> _structs.Detections:
    table = _arrays.reals(_arrays.numbers(rows, "detections"))
    if table.ndim == 1:  # An empty list, or what np.loadtxt makes of a file of one row.
        table = table.reshape(min(len(table), 1), len(table))
    if table.ndim != 2:
        raise ValueError(f"detections must have a row for each box, but its shape is {table.shape}")
    names = None if columns is None else c_text(columns if isinstance(columns, str) else ",".join(columns))
    vectors = None if embeddings is None or len(table) == np.size(embeddings) == 0 else _embeddings(embeddings, len(table))
    return _structs.Detections.of(*table.shape, table, names, vectors, 0 if vectors is None else vectors.shape[1],
                                  float(_arrays.column(fps, "fps", 1, "video")[0]))


def _embeddings(given: ArrayLike, detection_count: int) -> NDArray[np.float32]:
    vectors = _arrays.numbers(given, "embeddings")
    if vectors.ndim != 2:
        raise ValueError(f"embeddings must have a row for each detection, but its shape is {vectors.shape}")
    if len(vectors) != detection_count:
        raise ValueError(f"embeddings has {len(vectors)} rows for {detection_count} detections")
    return np.require(vectors, np.float32, ["C", "A"])
