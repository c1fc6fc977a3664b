"""What the solver returns."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple, get_args

import numpy as np
from numpy.typing import NDArray

from . import _structs

Status = Literal["optimal", "gapReached", "iterationLimit", "timeLimit", "cancelled"]


class Iteration(NamedTuple):
    """The best values after one iteration; None where there is none yet. In windows, they are of the frames reached so far."""

    iteration: int
    seconds: float
    objective: float | None
    lower_bound: float | None
    window: int


@dataclass(frozen=True, eq=False)
class Solution:
    """Feasible paths, and the proof of how good they are."""

    paths: list[list[int]] = field(repr=False)
    """Each path's nodes, in order."""

    labels: NDArray[np.int64] = field(repr=False)
    """For each node, the index of its path, or -1 if it is on none."""

    objective: float
    """What the paths cost."""

    lower_bound: float | None
    """No solution costs less. None if the run ended before it had seen all costs."""

    status: Status
    """Why the solver stopped."""

    seconds: float
    history: list[Iteration] = field(repr=False)
    window_count: int = field(repr=False)

    unreached_frames: range = field(repr=False)
    """The frames that a run in windows did not reach."""

    @property
    def gap(self) -> float | None:
        """Objective minus bound: the most that any other solution could save."""
        return None if self.lower_bound is None else self.objective - self.lower_bound

    @property
    def relative_gap(self) -> float | None:
        """The gap divided by the objective's magnitude. With an objective of 0, it is 0 if the gap is, else None."""
        if self.gap is None or self.objective == 0:
            return 0.0 if self.gap == 0 else None
        return self.gap / abs(self.objective)


class Interrupted(KeyboardInterrupt):
    """Ctrl-C ended a call. `result` is what the call would have returned with the best paths so far, or None if it had none."""

    def __init__(self, result: Any = None) -> None:
        super().__init__()
        self.result = result


def read_iteration(row: _structs.Iteration) -> Iteration:
    return Iteration(row.iteration, row.seconds, _known(row.objective), _known(row.lower_bound), row.window)


def read_solution(result: _structs.Result, node_count: int) -> Solution:
    starts = _structs.copy_array(result.paths.starts, result.paths.count + 1, np.int32)
    nodes = _structs.copy_array(result.paths.nodes, int(starts[-1]), np.int32)
    labels = np.full(node_count, -1, np.int64)
    labels[nodes] = np.repeat(np.arange(len(starts) - 1), np.diff(starts))
    return Solution(
        paths=[nodes[start:end].tolist() for start, end in zip(starts, starts[1:])],
        labels=labels,
        objective=result.objective,
        lower_bound=_known(result.lower_bound),
        status=get_args(Status)[result.status],
        seconds=result.seconds,
        history=[read_iteration(row) for row in result.history[:result.iteration_count]],
        window_count=result.window_count,
        unreached_frames=range(result.first_unreached_frame, result.last_unreached_frame + 1))


def _known(value: float) -> float | None:
    return None if math.isnan(value) else value
