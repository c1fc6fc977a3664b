#!/usr/bin/python3
"""Measures the figures of docs/methods.md. Times are user plus system CPU seconds of the whole process."""

from __future__ import annotations

import argparse
import json
import os
import resource
import subprocess
import tempfile
from pathlib import Path
from typing import Any, NamedTuple

METHODS = ("message-passing", "exact", "flow", "multicut")
SEQUENCES = ("MOT17/MOT17-09-DPM", "MOT17/MOT17-09-SDP", "MOT20/MOT20-01")
LATER_STEPS_OFF = ("--no-split", "--no-long-links")
PROOF_SECONDS = 60


class Outcome(NamedTuple):
    report: dict[str, Any]
    seconds: float
    megabytes: float


def run(cli: Path, *arguments: str | Path, cpu_seconds: int = resource.RLIM_INFINITY) -> Outcome | None:
    """None if the command used up its CPU seconds."""
    with tempfile.TemporaryDirectory() as scratch:
        report = Path(scratch, "report.json")
        with subprocess.Popen([cli, *arguments, "--report", report], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL,
                              preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_CPU, (cpu_seconds, cpu_seconds))) as process:
            _, status, usage = os.wait4(process.pid, 0)
            process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode > 0:
            raise subprocess.CalledProcessError(process.returncode, process.args)
        if process.returncode < 0:
            return None
        return Outcome(json.loads(report.read_text()), usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)


def track(cli: Path, sequence: Path, *options: str) -> tuple[Outcome, str]:
    with tempfile.TemporaryDirectory() as scratch:
        tracks = Path(scratch, "tracks.txt")
        tracked, scored = run(cli, "track", sequence, "-o", tracks, *options), run(cli, "eval", sequence, tracks)
    assert tracked and scored
    return tracked, f"{scored.report['HOTA']:.1f} / {scored.report['IDF1']:.1f}"


def compare(cli: Path, data: Path) -> None:
    print("| Sequence | Method | Objective | Bound | HOTA / IDF1 | Unmended | Seconds | Peak MB |")
    print("| --- | --- | ---: | ---: | ---: | ---: | ---: | ---: |")
    for sequence in (data / name for name in SEQUENCES):
        for method in METHODS:
            (report, seconds, megabytes), scores = track(cli, sequence, "--method", method)
            _, unmended = track(cli, sequence, "--method", method, *LATER_STEPS_OFF)
            bound = "none" if report["lowerBound"] is None else f"{report['lowerBound']:,.0f}"
            print(f"| {sequence.name if method == METHODS[0] else ''} | `{method}` | {report['objective']:,.0f} | {bound} | {scores} "
                  f"| {unmended} | {seconds:.1f} | {megabytes:.0f} |", flush=True)


def proves(cli: Path, instance: Path, frames: int, options: list[str]) -> bool:
    with tempfile.TemporaryDirectory() as part:
        for name in ("problemDesc", "problemDesc_frames"):
            Path(part, name).symlink_to(instance.resolve() / name)
        Path(part, "params.ini").write_text(f"{(instance / 'params.ini').read_text()}\nMAX_TIMEGAP={frames}\n")
        outcome = run(cli, "solve", part, "--method", "exact", *options, cpu_seconds=PROOF_SECONDS)
    if outcome is None or outcome.report["status"] != "optimal":
        print(f"{frames} frames: not proved in {PROOF_SECONDS} s", flush=True)
        return False
    print(f"{frames} frames: {outcome.report['objective']:,.3f} proved in {outcome.seconds:.1f} s, {outcome.megabytes:.0f} MB", flush=True)
    return True


def find_largest(cli: Path, instance: Path, frames: int, step: int, options: list[str]) -> None:
    """Walks from a guess to the border between the lengths that are proved and those that are not."""
    last_frame = int((instance / "problemDesc_frames").read_text().split()[-1].split(",")[1])
    if proves(cli, instance, frames, options):
        while frames < last_frame and proves(cli, instance, frames + step, options):
            frames += step
    else:
        frames -= step
        while frames > 0 and not proves(cli, instance, frames, options):
            frames -= step
    print(f"{' '.join([instance.name, *options])}: the first {min(frames, last_frame)} frames")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cli", type=Path, help="the published aplift")
    commands = parser.add_subparsers(required=True, dest="command")
    commands.add_parser("compare", help="the methods on the same sequences").add_argument("data", type=Path, help="holds MOT17 and MOT20")
    largest = commands.add_parser("largest", help="the largest first part of an instance that exact proves in a minute")
    largest.add_argument("instance", type=Path, help="a folder with problemDesc")
    largest.add_argument("frames", type=int, help="where to begin the search")
    largest.add_argument("--step", type=int, default=10)
    largest.add_argument("--no-start", action="store_true", help="without the start from message passing")
    given = parser.parse_args()
    if given.command == "compare":
        compare(given.cli, given.data)
    else:
        find_largest(given.cli, given.instance, given.frames, given.step, ["--iterations", "0"] if given.no_start else [])


if __name__ == "__main__":
    main()
