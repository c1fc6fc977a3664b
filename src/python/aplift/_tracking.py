"""From detections to tracks."""

from __future__ import annotations

import ctypes
import os
import warnings
from concurrent.futures import Executor
from datetime import timedelta
from typing import Any, Literal, Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arrays, _structs, _tables, _tracking_structs
from ._job import Job, Notice, Option, Progress, run
from ._library import c_text
from ._tracks import Tracks, read_tracks

USUAL_FPS = 30


def track(
    detections: Any, *, fps: float | None = None, embeddings: ArrayLike | None = None, columns: str | Sequence[str] | None = None,
    image_size: tuple[int, int] | str | None = None, classes: bool = True, objects: int | None = None,
    max_gap: float | timedelta | None = None, output: str | os.PathLike[str] | None = None,
    format: Literal["mot", "csv", "coco", "cvat"] | None = None,
    video: str | os.PathLike[str] | None = None, first_frame: int | None = None, reid: str | os.PathLike[str] | None = None,
    reid_pixels: Literal["imagenet", "0-255", "0-1"] | None = None,
    model: str | os.PathLike[str] | None = None, camera: bool = True, lifted: bool = True, split: bool = True,
    long_links: bool = True, drop: bool = True, interpolate: bool = True, smooth: bool = True,
    progress: Progress | None = None, executor: Executor | None = None, **options: Option,
) -> Tracks:
    """Tracks the detections of one video. The result does not depend on the order of the rows.

    Args:
        detections: A DataFrame, a dict of columns or a list of dicts, read by their names as a file's header is; the path of anything
            that `aplift track` reads as one sequence; or an array with rows of frame, left, top, width, height and optionally score,
            or MOTChallenge's rows.
        fps: Frames a second. Without it, and without times or a seqinfo.ini, 30 is assumed with a notice.
        embeddings: A row for each detection, from any re-identification network.
        columns: Names the columns where they are others, as in "x1,y1,x2,y2,score,class,frame" or, for points, "frame,x,y". - skips one.
        image_size: The width and height in pixels behind boxes that are given as shares of the image.
        classes: False ignores the detections' classes.
        objects: There are at most this many objects, so tracks are joined over any gap.
        max_gap: The longest time between two detections of a track, in seconds.
        output, format: Also writes the tracks to this file, as `aplift track -o OUTPUT --format FORMAT` does.
        video: A video or a folder of images, for appearance, the camera's motion and cuts, and a check of filled gaps. It needs ffmpeg.
        first_frame: The number that the detections give to the video's first frame, if not 1.
        reid, reid_pixels: A re-identification network in ONNX to run on the video, and the values that it expects.
        model: A file made by `aplift train`.
        camera, lifted, split, long_links, drop, interpolate, smooth: The tracker's steps. False is `aplift track --no-STEP`.
        progress, executor, options: As for `solve`. `method` may also be "online" or "multicut".
    """
    if not isinstance(classes, (bool, np.bool_)):
        raise ValueError("classes must be True or False; the detections' classes go into a column named class")
    table = _tables.as_text(detections)
    is_path = isinstance(detections, (str, bytes, os.PathLike))
    names = columns if columns is None or isinstance(columns, str) else ",".join(columns)
    if isinstance(fps, str):
        raise ValueError(f"fps must be a number, not the text {fps!r:.60}")
    if fps is not None:
        fps = float(_arrays.column(fps, "fps", 1, "video")[0])
    elif table is None and not is_path and video is None and "time" not in (names or ""):
        warnings.warn(f"no fps was given, so {USUAL_FPS} frames a second are assumed", Notice, stacklevel=2)
    unknown_fps = USUAL_FPS if video is None else 0  # 0 leaves the rate to the video.
    size = image_size if image_size is None or isinstance(image_size, str) else _size_text(image_size)
    settings = {
        "fps": fps, "columns": names, "image_size": size, "classes": classes, "objects": objects, "max_gap": max_gap, "output": output,
        "format": format, "model": model, "camera": camera, "lifted": lifted, "split": split, "long_links": long_links, "drop": drop,
        "interpolate": interpolate, "smooth": smooth,
        "video": video, "first_frame": first_frame, "reid": reid, "reid_pixels": reid_pixels,
    }

    def work(job: Job) -> Tracks:
        job.configure(options, progress, executor)
        job.set(settings, "tracking")
        if is_path:
            return _track_source(job, _source(c_text(detections), None, embeddings))
        if table is not None:
            return _track_table(job, table, embeddings)
        numbers = _numbers(detections, embeddings, unknown_fps if fps is None else fps)
        return _track_source(job, _tracking_structs.Source.of(None, None, ctypes.addressof(numbers)))

    return run(work)


def _size_text(size: ArrayLike) -> str:
    sides = _arrays.numbers(size, "image_size")
    if sides.shape != (2,):
        raise ValueError(f"image_size must be (width, height), not {size!r:.60}")
    return "x".join(f"{side:.0f}" for side in sides)


def _track_source(job: Job, source: _tracking_structs.Source) -> Tracks:
    pointer_type = ctypes.POINTER(_tracking_structs.Tracks)
    with job.library.owned("tracks", "track_source", job.handle, ctypes.byref(source), pointer_type=pointer_type) as tracks:
        return read_tracks(tracks.contents)


def _track_table(job: Job, table: _tables.TableText, embeddings: ArrayLike | None) -> Tracks:
    try:
        tracks = _track_source(job, _source(None, c_text(table.text), embeddings))
    except ValueError as error:
        raise ValueError(_tables.with_rows(str(error))) from None
    finally:
        job.notices[:] = map(_tables.with_rows, job.notices)
    if len(tracks.ids) != table.row_count:
        raise ValueError(f"detections: some rows hold no numbers ({table.row_count - len(tracks.ids)}); remove them, as with dropna")
    return tracks


def _source(path: bytes | None, text: bytes | None, embeddings: ArrayLike | None) -> _tracking_structs.Source:
    vectors = _vectors(embeddings)
    return _tracking_structs.Source.of(path, text, None, vectors, *((0, 0) if vectors is None else vectors.shape))


def _numbers(rows: ArrayLike, embeddings: ArrayLike | None, fps: float) -> _structs.Detections:
    table = _arrays.reals(_arrays.numbers(rows, "detections"))
    if table.ndim == 1:  # An empty list, or what np.loadtxt makes of a file of one row.
        table = table.reshape(min(len(table), 1), len(table))
    if table.ndim != 2:
        raise ValueError(f"detections must have a row for each box, but its shape is {table.shape}")
    vectors = None if embeddings is None or len(table) == np.size(embeddings) == 0 else _vectors(embeddings)
    if vectors is not None and len(vectors) != len(table):
        raise ValueError(f"embeddings has {_arrays.rows_for(len(vectors), len(table), 'detections')}")
    return _structs.Detections.of(*table.shape, table, None, vectors, 0 if vectors is None else vectors.shape[1], fps)


def _vectors(embeddings: ArrayLike | None) -> NDArray[np.float32] | None:
    if embeddings is None:
        return None
    vectors = _arrays.numbers(embeddings, "embeddings")
    if vectors.ndim != 2:
        raise ValueError(f"embeddings must have a row for each detection, but its shape is {vectors.shape}")
    return np.require(vectors, np.float32, ["C", "A"])
