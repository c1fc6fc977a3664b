"""Tracks against ground truth."""

from __future__ import annotations

import json
import os
import tempfile
from pathlib import Path
from typing import Any, Iterable, Literal, NamedTuple

import numpy as np

from . import _arrays, _tables
from ._job import Job, run
from ._library import c_text
from ._tracks import Tracks


def evaluate(truth: Any, result: Any, *, benchmark: Literal["MOT15", "MOT17", "MOT20"] | None = None, radius: float | None = None,
             per_class: bool = False, seqmap: str | os.PathLike[str] | None = None) -> dict[str, Any]:
    """Scores tracks as `aplift eval` does, and returns its report: "HOTA", "IDF1", "MOTA" and more, with "sequences" and "classes".

    Args:
        truth: A path as `aplift eval` takes it, a DataFrame or dict of columns, or an array of MOTChallenge's rows.
        result: The same, or what `track` returned.
        benchmark: Whose rules say which boxes count; by default, those that the truth seems to be made for.
        radius: Scores points, which are right within this distance of the true ones.
        per_class: Also scores each class apart.
        seqmap: TrackEval's list of the sequences to score.
    """
    def work(job: Job) -> dict[str, Any]:
        job.set({"benchmark": benchmark, "radius": radius, "per_class": per_class, "seqmap": seqmap}, "tracking")
        with tempfile.TemporaryDirectory() as scratch:
            folder = Path(scratch, "sequence")
            folder.mkdir()
            files = _as_file(truth, folder / "truth"), _as_file(result, folder / "result")
            try:
                report = job.library.array(np.uint8, "evaluate", job.handle, *(c_text(file.path) for file in files))
                return dict(json.loads(report.tobytes()))
            except ValueError as error:
                raise ValueError(_about_tables(str(error), files)) from None
            finally:
                job.notices[:] = [_about_tables(notice, files) for notice in job.notices]

    return run(work)


class _File(NamedTuple):
    path: Any
    header_lines: int | None = None  # None for a file of the caller's.


def _about_tables(message: str, files: Iterable[_File]) -> str:
    """The caller never sees the files that tables are written to, so messages name the argument and the row."""
    for path, header_lines in files:
        if header_lines is not None:
            message = _tables.with_rows(message.replace(str(path), path.name), path.name, header_lines)
    return message


def _as_file(table: Any, scratch: Path) -> _File:
    if isinstance(table, (str, bytes, os.PathLike)):
        return _File(table)
    named = _tables.as_text(table.to_dict() if isinstance(table, Tracks) else table)
    if named is None:
        np.savetxt(scratch, np.atleast_2d(_arrays.numbers(table, scratch.name)), "%.17g", ",")
        return _File(scratch, header_lines=0)
    scratch.write_bytes(named.text.encode())
    return _File(scratch, header_lines=1)
