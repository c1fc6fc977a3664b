#!/usr/bin/python3
"""Solves an instance folder through the interface of the original's Python module, whole or in intervals.

The last line of the output is JSON: the paths and, for a problem solved whole, the objective and the bound.
"""

from __future__ import annotations

import argparse
import importlib
import json
from pathlib import Path
from typing import Any

PUBLISHED_FLAGS = """--tighten --tightenConstraintsPercentage 0.5 --tightenInterval 20 --tightenIteration 20
--roundingReparametrization uniform:0.5 --tightenReparametrization uniform:0.8 --standardReparametrization uniform:0.8""".split()


class FrontEnd:
    def __init__(self, module: str, folder: Path, iterations: int) -> None:
        self.ldp: Any = importlib.import_module(module)
        self.graph_file, self.frames_file = str(folder / "problemDesc"), str(folder / "problemDesc_frames")
        self.flags = ["front_end", "--maxIter", str(iterations), "-v", "1", *PUBLISHED_FLAGS]
        parser = self.ldp.ParametersParser()
        parser.init_from_file(str(folder / "params.ini"))
        self.settings = parser.get_parsed_params()
        self.params = self.ldp.LdpParams(self.settings)

    def solve_whole(self) -> dict[str, Any]:
        solver = self._solve_frames(self._read_frames(self.params), self.params)
        return {"objective": solver.get_best_primal_value(), "lowerBound": solver.get_lower_bound(), "paths": solver.get_best_primal()}

    def solve_in_intervals(self, length: int, margin: int) -> dict[str, Any]:
        """Keeps each interval's paths but for a margin at either end, and then solves the seams between them."""
        frame_count = self._read_frames(self.params).get_max_time()
        starts = range(1, max(frame_count - length // 2, 1) + 1, length)
        kept = []
        for start in starts:
            end = frame_count if start == starts[-1] else start + length - 1
            params = self.ldp.LdpParams({**self.settings, "MIN_TIME_FRAME": str(start), "MAX_TIMEGAP": str(end)})
            frames = self._read_frames(params)
            paths = self._solve_frames(frames, params).get_best_primal()
            extractor = self.ldp.PathsExtractor(frames, paths, margin, start == starts[0], start == starts[-1], frames.get_vertex_shift())
            kept.append((extractor, frames))  # The original's extractor needs its frames to stay alive.

        labels = self.ldp.LabelAssignment()
        labels.init(kept[0][0].get_extracted_paths())
        for (before, _), (after, _) in zip(kept, kept[1:]):
            seam = self.ldp.IntervalConnection(before, after)
            seam.init_from_file(self.graph_file)
            seam.create_result_structures(self._solve(self.ldp.LdpInstance(self.params, seam)).get_best_primal())
            labels.update(seam.get_middle_paths(), seam.get_first_to_middle())
            labels.update(after.get_extracted_paths(), seam.get_middle_to_second())
        tracks: dict[int, list[int]] = {}
        for node, label in sorted(labels.get_labels()):
            tracks.setdefault(label, []).append(node)
        return {"paths": list(tracks.values())}

    def _read_frames(self, params: Any) -> Any:
        frames = self.ldp.TimeFramesToVertices()
        frames.init_from_file(self.frames_file, params)
        return frames

    def _solve_frames(self, frames: Any, params: Any) -> Any:
        graph = self.ldp.GraphStructure(frames)
        graph.add_edges_from_file(self.graph_file, params, frames.get_vertex_shift())
        return self._solve(self.ldp.LdpInstance(params, graph))

    def _solve(self, instance: Any) -> Any:
        solver = self.ldp.Solver(self.flags)
        self.ldp.construct(solver, instance)
        solver.solve()
        return solver


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("module", help="aplift.lpmp, or ldpMessagePassingPy with its folder on PYTHONPATH")
    parser.add_argument("instance", type=Path)
    parser.add_argument("--iterations", type=int, default=31)
    parser.add_argument("--intervals", type=int, nargs=2, metavar=("LENGTH", "MARGIN"), help="in frames")
    arguments = parser.parse_args()
    front_end = FrontEnd(arguments.module, arguments.instance, arguments.iterations)
    print(json.dumps(front_end.solve_in_intervals(*arguments.intervals) if arguments.intervals else front_end.solve_whole()))


if __name__ == "__main__":
    main()
