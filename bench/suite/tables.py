"""The results as Markdown."""

from __future__ import annotations

import math
from typing import Iterator

import catalogue
import figures
from records import TIE, Instance, Point, Results

SHARES_OF_PEER_TIME = (200, 100, 50, 20)


def render(results: Results) -> str:
    suite = {name: instance for name, instance in results.instances.items() if "gap" in instance.runs}
    parts = [f"Measured on one core of: {results.machine}.", _source_of_peer(results)]
    if suite:
        parts += [_headline(suite), "The relative gap, by share of the peer's time:", _gap_over_time(suite)]
    return "\n\n".join([*parts, _table(["Check", "Measured", "Target", "Met"], list(_checks(results, suite)), text_columns=4)]) + "\n"


def _source_of_peer(results: Results) -> str:
    def names(was_run: bool) -> str:
        return ", ".join(f"`{name}`" for name, instance in results.instances.items() if instance.peer_was_run == was_run)

    sentences = {"The peer ran in the same run on": names(True), "The peer's figures are recorded ones, not of this run, on": names(False)}
    return " ".join(f"{start} {listed}." for start, listed in sentences.items() if listed)


def _headline(suite: dict[str, Instance]) -> str:
    rows = [[f"`{name}`", f"{instance.peer.result.seconds:.1f}",
             _seconds(figures.seconds_to_pass(instance.runs["gap"], instance.peer.result)), f"{figures.speed_ratio(instance):.0f}",
             f"{instance.peer.megabytes:.0f}", f"{instance.runs['memory'].megabytes:.0f}", f"{figures.memory_ratio(instance):.1f}",
             _percent(instance.peer.result), _percent(instance.runs["gap"].result), f"{figures.gap_ratio(instance):.1f}"]
            for name, instance in suite.items()]
    speed, memory, gap = (figures.mean(map(ratio, suite.values()))
                          for ratio in (figures.speed_ratio, figures.memory_ratio, figures.gap_ratio))
    rows.append(["Geometric mean", "", "", f"{speed:.0f}", "", "", f"{memory:.1f}", "", "", f"{gap:.1f}"])
    return _table(["Instance", "Peer's seconds", "Seconds to pass it", "Times sooner", "Peer's MB", "MB in 1/50 of its time", "Times less",
                   "Peer's gap", "Gap in 1/10 of its time", "Times smaller"], rows)


def _gap_over_time(suite: dict[str, Instance]) -> str:
    return _table(["Instance", *(f"1/{share}" for share in SHARES_OF_PEER_TIME)], [
        [f"`{name}`", *(_percent(figures.best_at(instance.runs["gap"], instance.peer.result.seconds / share))
                        for share in SHARES_OF_PEER_TIME)]
        for name, instance in suite.items()])


def _checks(results: Results, suite: dict[str, Instance]) -> Iterator[list[str]]:
    for title, ratio, least, least_mean in (("Times sooner", figures.speed_ratio, 50, 100),
                                            ("Times less memory", figures.memory_ratio, 5, 5),
                                            ("Times smaller gap", figures.gap_ratio, 4, 8)):
        if ratios := [ratio(instance) for instance in suite.values()]:
            yield _check(f"{title}: least, mean", f"{min(ratios):.1f}, {figures.mean(ratios):.1f}", f"at least {least}, {least_mean}",
                         min(ratios) >= least and figures.mean(ratios) >= least_mean)
    yield from _scale(results)
    yield from _growth(results)
    ours = [(name, run) for name, instance in results.instances.items() for purpose, run in instance.runs.items() if purpose != "peer"]
    if limited := [(run.seconds, run.time_limit, name) for name, run in ours if run.time_limit is not None]:
        seconds, limit, name = max(limited, key=lambda row: row[0] / figures.allowed_seconds(row[1]))
        yield _check("`--time-limit`, the worst run", f"{seconds:.2f} s for {limit:.2f} s on `{name}`",
                     f"at most {figures.allowed_seconds(limit):.2f} s", seconds <= figures.allowed_seconds(limit))
    wrong = {name for name, run in ours if run.result.bound > _best_known(name, results) + TIE * abs(run.result.bound)}
    yield _check("Bounds above a known solution", ", ".join(sorted(wrong)) or "none", "none", not wrong)


def _scale(results: Results) -> Iterator[list[str]]:
    for name, instance in results.instances.items():
        if run := instance.runs.get("scale"):
            seconds = figures.seconds_to_pass(run, instance.peer.result)
            yield _check(f"`{name}`: seconds to pass the peer, MB",
                         f"{_seconds(seconds)}, {run.megabytes:.0f} (gap {_percent(run.result)})",
                         f"at most {catalogue.SCALE_SECONDS}, {catalogue.SCALE_MEGABYTES}",
                         seconds <= catalogue.SCALE_SECONDS and run.megabytes <= catalogue.SCALE_MEGABYTES)


def _growth(results: Results) -> Iterator[list[str]]:
    short, long = (results.instances.get(name) for name in catalogue.GROWTH_INSTANCES)
    if short and long and "growth" in short.runs and "growth" in long.runs:
        time = figures.iteration_seconds(long.runs["growth"]) / figures.iteration_seconds(short.runs["growth"]) * short.pairs / long.pairs
        memory = long.runs["growth"].megabytes / short.runs["growth"].megabytes * short.pairs / long.pairs
        yield _check("Growth for each pair, `{1}` over `{0}`: time of an iteration, memory".format(*catalogue.GROWTH_INSTANCES),
                     f"{time:.2f}, {memory:.2f}", "at most 1.2", max(time, memory) <= 1.2)


def _best_known(name: str, results: Results) -> float:
    found = min(run.result.objective for run in results.instances[name].runs.values())
    return min(found, catalogue.RECORDED[name].best_known) if name in catalogue.RECORDED else found


def _check(title: str, measured: str, target: str, is_met: bool) -> list[str]:
    return [title, measured, target, "yes" if is_met else "**no**"]


def _seconds(seconds: float) -> str:
    return f"{seconds:.2f}" if math.isfinite(seconds) else "never"


def _percent(point: Point | None) -> str:
    return f"{point.relative_gap:.3%}" if point else "none yet"


def _table(heads: list[str], rows: list[list[str]], text_columns: int = 1) -> str:
    rule = ["---"] * text_columns + ["---:"] * (len(heads) - text_columns)
    return "\n".join(f"| {' | '.join(row)} |" for row in [heads, rule, *rows])
