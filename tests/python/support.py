import itertools
import os
import re
import subprocess
from pathlib import Path

import numpy as np

REPOSITORY = Path(__file__).resolve().parents[2]
SHARED = REPOSITORY.parent / "shared"
SAMPLE = REPOSITORY / "data" / "sample-instance"
WITH_PACKAGE = {**os.environ, "PYTHONPATH": os.pathsep.join(str(REPOSITORY / folder) for folder in ("src/python", "tests/python"))}

# The steps alone would swap the two people. The optimum is [[0, 2, 4], [1, 3, 5]], at -8.
CROSSING = dict(
    node_count=6, frames=[1, 1, 2, 2, 3, 3],
    base_edges=[(0, 2), (1, 3), (2, 4), (2, 5), (3, 4), (3, 5)], base_costs=[-2, -2, -1, -1.25, -1.25, -1],
    lifted_edges=[(0, 4), (0, 5), (1, 4), (1, 5)], lifted_costs=[-1, 2, 2, -1])


def output_of(*command, **options):
    finished = subprocess.run(list(map(str, command)), capture_output=True, text=True, timeout=900, **options)
    assert finished.returncode == 0, finished.stdout + finished.stderr
    return finished.stdout


def examples(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (REPOSITORY / page).read_text(), re.DOTALL)


def promised_output(code):
    """An example says what each line prints in a comment at its end."""
    return "".join(line + "\n" for line in re.findall(r"^ *(?:print|Console\.WriteLine)\(.*(?:  #|; //) (.*)$", code, re.MULTILINE))


def noisy_pairs(frame_count, people=6, longest_gap=6, noise=1.5, seed=1):
    """Frames, pairs and costs. Everyone is seen in every frame, and the noise leaves a gap that takes long to close."""
    frames = np.repeat(np.arange(1, frame_count + 1), people)
    tails, steps = np.divmod(np.arange(len(frames) * people * longest_gap), people * longest_gap)
    heads = (tails // people + 1) * people + steps
    pairs = np.column_stack([tails, heads])[heads < len(frames)]
    is_same = pairs[:, 0] % people == pairs[:, 1] % people
    return frames, pairs, np.where(is_same, -1, 1) + noise * np.random.default_rng(seed).normal(size=len(pairs))


def walkers(frame_count=60, people=3):
    """Rows of frame, left, top, width, height and score. Row i is of person i % people."""
    random = np.random.default_rng(1)
    frame, person = np.divmod(np.arange(frame_count * people), people)
    boxes = np.column_stack([100 + 150 * person + 2 * frame, 200 + 30 * person, 40 + 0 * frame, 100 + 0 * frame])
    return np.column_stack([frame + 1, boxes + random.normal(0, 0.5, boxes.shape), random.uniform(0.8, 1, len(frame))])


def step_sets(edges):
    """Every choice of edges that leaves each node at most one way in and one way out."""
    for choice in itertools.product([False, True], repeat=len(edges)):
        chosen = list(itertools.compress(edges, choice))
        if len({tail for tail, _ in chosen}) == len({head for _, head in chosen}) == len(chosen):
            yield np.array(choice, bool)


def read_sample():
    rows = [line.split(",") for line in (SAMPLE / "problemDesc").read_text().splitlines()]
    table = np.array([row for row in rows if len(row) == 3], float)
    frames = np.loadtxt(SAMPLE / "problemDesc_frames", int, delimiter=",")[:, 1]
    node_costs = np.zeros(len(frames))
    for node, cost in (row for row in rows if len(row) == 2):
        node_costs[int(node)] = float(cost)
    rules = dict(line.split("=") for line in (SAMPLE / "params.ini").read_text().splitlines()[1:])
    return frames, table[:, :2].astype(int), table[:, 2], node_costs, rules
