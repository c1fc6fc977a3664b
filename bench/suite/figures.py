"""The figures that the targets are stated in."""

from __future__ import annotations

import math
from statistics import geometric_mean
from typing import Iterable

from records import TIE, Instance, Point, Run


def seconds_to_pass(run: Run, peer: Point) -> float:
    """When objective and bound were both at least as good as the peer's; infinite if never."""
    objective, bound = peer.objective + TIE * abs(peer.objective), peer.bound - TIE * abs(peer.bound)
    return next((point.seconds for point in run.points if point.objective <= objective and point.bound >= bound), math.inf)


def speed_ratio(instance: Instance) -> float:
    return instance.peer.result.seconds / seconds_to_pass(instance.runs["gap"], instance.peer.result)


def memory_ratio(instance: Instance) -> float:
    return instance.peer.megabytes / instance.runs["memory"].megabytes


def gap_ratio(instance: Instance) -> float:
    return instance.peer.result.gap / instance.runs["gap"].result.gap


def mean(ratios: Iterable[float]) -> float:
    """Geometric; 0 if the peer was never passed on some instance."""
    values = list(ratios)
    return geometric_mean(values) if min(values) > 0 else 0


def best_at(run: Run, seconds: float) -> Point | None:
    return next((point for point in reversed(run.points) if point.seconds <= seconds), None)


def iteration_seconds(run: Run) -> float:
    """The mean after the first iteration, which also pays for reading and setting up."""
    iterations = run.points[:-1]
    return (iterations[-1].seconds - iterations[0].seconds) / max(len(iterations) - 1, 1)


def allowed_seconds(time_limit: float) -> float:
    return 1.1 * time_limit + 0.3
