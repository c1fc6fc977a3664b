"""The library as a guest in Python's process: signals, threads, forks and memory."""

import multiprocessing
import os
import signal
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import aplift
import pytest
from aplift._library import FOLDER
from support import CROSSING, WITH_PACKAGE, noisy_pairs, output_of


def objective_of(seed):
    return aplift.solve_pairs(*noisy_pairs(40, seed=seed), iterations=25).objective


def resident_megabytes():
    return int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 2**20


def test_ctrl_c_keeps_the_best_result():
    def press_once(row):
        if row.iteration == 2:
            os.kill(os.getpid(), signal.SIGINT)

    previous = signal.signal(signal.SIGINT, signal.default_int_handler)  # A shell's background job starts with it ignored.
    try:
        with pytest.raises(KeyboardInterrupt) as raised:
            aplift.solve_pairs(*noisy_pairs(100), progress=press_once, time_limit=60)
    finally:
        signal.signal(signal.SIGINT, previous)
    assert raised.value.result.status == "cancelled" and raised.value.result.paths
    assert aplift.solve(**CROSSING).objective == -8


def test_other_threads_keep_running():
    counts, is_done = [], threading.Event()

    def count():
        while not is_done.wait(0.001):
            counts.append(None)

    threading.Thread(target=count).start()
    aplift.solve_pairs(*noisy_pairs(100), time_limit=0.5)
    is_done.set()
    assert len(counts) > 20


def test_solves_on_separate_threads_equal_those_in_turn():
    with ThreadPoolExecutor(4) as threads:
        assert list(threads.map(objective_of, range(8))) == list(map(objective_of, range(8)))


@pytest.mark.parametrize("has_memory_files", [True, False])
def test_a_forked_child_can_solve(has_memory_files, monkeypatch):
    monkeypatch.delattr(os, "memfd_create", raising=False)  # As in conda's Pythons.
    if not has_memory_files:
        monkeypatch.setattr("aplift._library._open_memory_file", lambda: None)
    expected = list(map(objective_of, range(8)))
    with multiprocessing.get_context("fork").Pool(2) as children:
        assert children.map_async(objective_of, range(8)).get(timeout=120) == expected


def test_a_thousand_solves_do_not_grow_the_process():
    problem = noisy_pairs(6, people=4)

    def peak_megabytes(count):
        sizes = []
        for _ in range(count):
            aplift.solve_pairs(*problem, iterations=3, progress=lambda row: None)
            sizes.append(resident_megabytes())
        return max(sizes)

    assert peak_megabytes(300) + 4 > peak_megabytes(1000)


def test_every_vector_width_gives_the_same_result():
    script = """import aplift, support
solution = aplift.solve_pairs(*support.noisy_pairs(40), iterations=45)
print(aplift.vector_bits(), solution.objective, solution.lower_bound, solution.paths)"""
    built = [bits for bits in (128, 256, 512) if bits <= aplift.vector_bits() and (FOLDER / f"libaplift-{bits}.so").exists()]
    lines = [output_of(sys.executable, "-c", script, env={**WITH_PACKAGE, "APLIFT_VECTOR_BITS": str(bits)}).split(" ", 1) for bits in built]
    assert [int(bits) for bits, _ in lines] == built
    assert len({result for _, result in lines}) <= 1
