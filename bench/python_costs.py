#!/usr/bin/python3
"""Measures what the Python package costs beside the command line, and what a second Dask worker gains. It needs two idle cores."""

from __future__ import annotations

import argparse
import os
import subprocess
import sys
import tempfile
import time
import warnings
from pathlib import Path
from typing import Any, Callable, TypeVar

import aplift
import numpy as np
from distributed import Client, LocalCluster
from numpy.typing import NDArray

T = TypeVar("T")
FRONT_END = Path(__file__).with_name("lpmp_front_end.py")


def timed(work: Callable[[], T]) -> tuple[float, T]:
    start = time.perf_counter()
    result = work()
    return time.perf_counter() - start, result


def process_seconds(*command: str | Path) -> float:
    return min(timed(lambda: subprocess.run(command, check=True, capture_output=True))[0] for _ in range(2))


def compare_with_command_line(cli: Path, instance: Path) -> None:
    """Whole processes, so that Python pays for its start and for importing NumPy."""
    with tempfile.TemporaryDirectory() as scratch:
        own = process_seconds(cli, "solve", instance, "-o", Path(scratch, "paths"))
    print(f"{instance.name}: the command line takes {own:.2f} s")
    commands: dict[str, list[str | Path]] = {
        "aplift.solve_file": ["-c", "import aplift, sys; aplift.solve_file(sys.argv[1])", instance],
        "aplift.lpmp": [FRONT_END, "aplift.lpmp", instance, "--iterations", "100"],
    }
    for name, arguments in commands.items():
        seconds = process_seconds(sys.executable, *arguments)
        print(f"  {name}: {seconds:.2f} s, {seconds / own:.2f} times as long (target: at most 1.2)")


def noisy_pairs(frame_count: int, people: int, longest_gap: int) -> tuple[NDArray[Any], NDArray[Any], NDArray[Any]]:
    """Frames, pairs and costs of people who are seen in every frame."""
    tails, offsets = np.divmod(np.arange(frame_count * people * people * longest_gap), people * longest_gap)
    heads = (tails // people + 1) * people + offsets
    pairs = np.column_stack([tails, heads])[heads < frame_count * people]
    costs = np.where(pairs[:, 0] % people == pairs[:, 1] % people, -1, 1) + np.random.default_rng(1).normal(size=len(pairs))
    return np.arange(frame_count * people) // people, pairs, costs


def measure_growth() -> None:
    problem = noisy_pairs(10, 5, 3)
    megabytes = []
    for _ in range(3):
        for _ in range(1000):
            aplift.solve_pairs(*problem, iterations=5)
        megabytes.append(int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 2**20)
    print("resident MB after each thousand solves:", ", ".join(f"{size:.1f}" for size in megabytes))


def compare_workers(name: str, work: Callable[[Client], aplift.Solution]) -> None:
    def on_cluster(workers: int) -> tuple[float, aplift.Solution]:
        with LocalCluster(n_workers=workers, threads_per_worker=1, host="127.0.0.1", dashboard_address=None) as cluster:
            with Client(cluster) as client:
                return timed(lambda: work(client))

    (slow, one), (quick, two) = on_cluster(1), on_cluster(2)
    verdict = "the same" if (one.paths, one.lower_bound) == (two.paths, two.lower_bound) else "DIFFERENT"
    print(f"{name} in {one.window_count} windows: {slow:.1f} s on one worker, {quick:.1f} s on two, {slow / quick:.2f} times sooner "
          f"(target: at least 1.6); {verdict} paths and bound; objective {one.objective:.3f}, bound {one.lower_bound}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cli", type=Path, help="a published aplift")
    parser.add_argument("instance", type=Path, help="the folder of mot20-01")
    parser.add_argument("long_instances", type=Path, nargs="*", help="to solve on the cluster, besides a generated sequence")
    arguments = parser.parse_args()
    warnings.simplefilter("ignore", UserWarning)  # Dask's advice on large tasks.
    compare_with_command_line(arguments.cli, arguments.instance)
    measure_growth()
    sequence = noisy_pairs(1200, 10, 15)
    compare_workers("1,200 generated frames", lambda client: aplift.solve_pairs(*sequence, executor=client.get_executor()))
    for folder in arguments.long_instances:
        compare_workers(folder.name, lambda client: aplift.solve_file(folder, executor=client.get_executor()))


if __name__ == "__main__":
    main()
