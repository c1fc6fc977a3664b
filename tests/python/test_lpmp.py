import gzip
import itertools
import json
import re
import sys

import aplift
import aplift.lpmp as ldp
import numpy as np
import pytest
from support import CROSSING, REPOSITORY, SAMPLE, SHARED, WITH_PACKAGE, noisy_pairs, output_of, read_sample


def frames_of(counts):
    frames = ldp.TimeFramesToVertices()
    frames.init_from_vector(counts)
    return frames


def solved(instance, *flags):
    solver = ldp.Solver(["test", "--maxIter", "60", "--tighten", *flags])
    ldp.construct(solver, instance)
    solver.solve()
    return solver


def front_end(instance, *arguments):
    printed = output_of(sys.executable, REPOSITORY / "bench" / "lpmp_front_end.py", "aplift.lpmp", instance, *arguments, env=WITH_PACKAGE)
    return json.loads(printed.splitlines()[-1])


def checked_objective(instance, paths, folder):
    (folder / "paths").write_text("".join(" ".join(map(str, path)) + "\n" for path in paths))
    printed = output_of(sys.executable, "-B", SHARED / "tools" / "check_paths", instance, folder / "paths")
    return float(re.search(r"-[\d.]+", printed)[0])


def test_files_give_the_objective_of_solve_file():
    assert front_end(SAMPLE, "--iterations", "100")["objective"] == pytest.approx(aplift.solve_file(SAMPLE).objective)


def test_vectors_give_the_objective_of_solve_file():
    frames, pairs, costs, node_costs, rules = read_sample()
    params, graph = ldp.LdpParams(rules), ldp.GraphStructure(frames_of(np.bincount(frames)[1:]))
    graph.add_edges_from_vectors(pairs + 50, costs, params, 50)
    graph.set_score_of_vertices(node_costs)
    costs[:] = 0
    assert solved(ldp.LdpInstance(params, graph)).get_best_primal_value() == pytest.approx(aplift.solve_file(SAMPLE).objective)


@pytest.mark.shared_data
def test_tiny_is_solved_to_its_optimum(tiny, tmp_path):
    result = front_end(tiny, "--iterations", "100")
    assert result["objective"] == pytest.approx(-1506.493) == checked_objective(tiny, result["paths"], tmp_path)
    assert -1552.060 < result["lowerBound"] <= result["objective"]


@pytest.mark.shared_data
def test_tiny_in_intervals_is_feasible_and_no_worse_than_the_original(tiny, tmp_path):
    assert checked_objective(tiny, front_end(tiny, "--intervals", "15", "4")["paths"], tmp_path) <= -1491.804


@pytest.mark.parametrize("states_shift", [True, False])
def test_frames_and_edges_of_an_interval_count_from_its_start(states_shift):
    frames, pairs, *_ = read_sample()
    params = ldp.LdpParams({"MIN_TIME_FRAME": "11", "MAX_TIMEGAP": "20", "MAX_TIMEGAP_BASE": "2", "MAX_TIMEGAP_LIFTED": "3"})
    interval = ldp.TimeFramesToVertices()
    interval.init_from_file(SAMPLE / "problemDesc_frames", params)
    first = np.count_nonzero(frames < 11)
    assert (interval.get_vertex_shift(), interval.get_max_time()) == (first, 10)
    graph = ldp.GraphStructure(interval)
    graph.add_edges_from_file(SAMPLE / "problemDesc", params, first if states_shift else 0)
    tails, heads = frames[pairs].T
    assert graph.get_edge_list() == sorted((pairs[(tails >= 11) & (heads <= 20) & (heads - tails <= 3)] - first).tolist())


def test_files_are_read_as_people_save_them(tmp_path):
    for file in SAMPLE.iterdir():
        text = file.read_text().replace(",", ";").replace("\n", "\r\n")
        (tmp_path / (file.name + ".gz")).write_bytes(gzip.compress(text.encode("utf-16")))
    assert front_end(tmp_path) == front_end(SAMPLE)


def two_graphs(parameters, base=(), lifted=()):
    """The crossing, with more (tail, head, cost) edges."""
    edges, costs = ([CROSSING[f"{kind}_{name}"] + [edge[part] for edge in more] for kind, more in (("base", base), ("lifted", lifted))]
                    for name, part in (("edges", slice(2)), ("costs", 2)))
    return ldp.LdpInstance(ldp.LdpParams(parameters), *edges, *costs, np.zeros(6), frames_of([2, 2, 2]))


@pytest.mark.parametrize("parameters, base, lifted, objective", [
    ({"SPARSIFY": "0", "INPUT_COST": "0.25", "OUTPUT_COST": "0.5", "KNN_K": "0"}, [], [], -6.5),
    ({"NEGATIVE_THRESHOLD_LIFTED": "-0.5"}, [], [], -8),
    ({}, [], [], -6),  # Costs of -1 are not decisive.
    ({"KNN_K": "1", "POSITIVE_THRESHOLD_LIFTED": "9"}, [], [], -6.5),
    ({}, [], [(0, 2, -3)], -6),
    ({"ALL_BASE_TO_ZERO": "0"}, [], [(0, 2, -3)], -9),
    ({}, [(0, 4, 0)], [], -7),  # A base edge keeps its lifted edge.
    ({"COVER_BASE_WITH_LIFTED": "0"}, [(0, 4, -9)], [], -13.25),
])
def test_edges_given_apart(parameters, base, lifted, objective):
    assert solved(two_graphs(parameters, base, lifted)).get_best_primal_value() == objective


def test_edge_labels():
    edges, paths = [(0, 2), (0, 4), (0, 3), (1, 5)], [[0, 2, 4], [3]]
    assert ldp.get_base_edge_labels(edges, paths, 6) == [True, False, False, False]
    assert ldp.get_lifted_edge_labels(edges, paths, 6) == [True, True, False, False]


def test_flags_write_print_or_are_accepted(tmp_path, capsys):
    solved(two_graphs({"SPARSIFY": "0"}), "-o", str(tmp_path / "paths"), "-v", "1", "--tightenSlope", "0.5", "--timeout=9")
    assert (tmp_path / "paths").read_text() == "0 2 4\n1 3 5\n"
    assert "lower bound" in capsys.readouterr().out
    with pytest.warns(aplift.Notice, match="not written"):
        assert solved(two_graphs({}), "-o", str(tmp_path / "no" / "paths")).get_best_primal()


def test_tightening_raises_the_bound():
    frames, pairs, costs = noisy_pairs(20)
    graph = ldp.GraphStructure(frames_of(np.bincount(frames)[1:]))
    graph.add_edges_from_vectors_all(pairs, costs)
    instance, plain = ldp.LdpInstance(ldp.LdpParams({}), graph), ldp.Solver(["test", "--maxIter", "60"])
    ldp.construct(plain, instance)
    plain.solve()
    assert plain.get_lower_bound() < solved(instance, "--tightenInterval", "10").get_lower_bound()


@pytest.mark.parametrize("call, error, words", [
    (lambda: ldp.Solver(["test", "--maxIterations", "5"]), ValueError, "use --maxIter"),
    (lambda: ldp.Solver(["test", "--maxIter", "many"]), ValueError, "--maxIter: 'many'"),
    (lambda: ldp.Solver(["test", "--maxIter"]), ValueError, "needs a value"),
    (lambda: ldp.Solver(["test", "-i", "index"]), NotImplementedError, "solve_file"),
    (lambda: ldp.Solver(["test"]).solve(), ValueError, "construct"),
    (lambda: ldp.BatchProcess(), NotImplementedError, "IntervalConnection"),
    (lambda: ldp.TimeFramesToVertices().init_from_vector_shift([1], 3, 4), NotImplementedError, "init_from_vector"),
    (lambda: two_graphs({"MISSING_AS_MUST_CUT": "1"}), NotImplementedError, "GraphStructure"),
    (lambda: ldp.LdpParams({"KNN_K": "three"}), ValueError, "KNN_K"),
    (lambda: ldp.LdpInstance(ldp.LdpParams({})), TypeError, "graph_structure"),
    (lambda: frames_of([2, -1]), ValueError, "row 1"),
    (lambda: frames_of([2_000_000_000]), ValueError, "node count"),
    (lambda: ldp.GraphStructure(frames_of([1, 1])).add_edges_from_vectors_all([(0, 2)], [1]), ValueError, "row 0: 2 is no vertex"),
    (lambda: ldp.PathsExtractor(frames_of([1] * 4), [], 2, False, False, 0), ValueError, "no middle"),
    (lambda: ldp.get_base_edge_labels([], [[0], [0]], 2), ValueError, "path 1"),
])
def test_what_cannot_work_says_what_to_use(call, error, words):
    with pytest.raises(error, match=words):
        call()


def test_keys_of_other_solvers_get_one_notice():
    with pytest.warns(aplift.Notice, match="no effect here: GUROBI_REL_GAP, SMALL_INTERVALS$"):
        ldp.LdpParams({"GUROBI_REL_GAP": "0.1", "SMALL_INTERVALS": "50", "TIGHT_MAX_EDGE_USAGE": "4"})


@pytest.mark.filterwarnings("error")
def test_it_stands_in_for_the_package_that_the_authors_tracker_imports():
    import aplift.lpmp as lpmp_py
    settings = {"INPUT_COST": "1", "SPARSIFY": "1", "MISSING_AS_MUST_CUT": "1", "USE_PRE_ITERATE": "0", "ITERATIONS": "30",
                "SAVE_INTERMEDIATE": "0"}
    params = lpmp_py.lpd.LdpParams(settings)
    graph = lpmp_py.lpd.GraphStructure(frames_of([1, 1]))
    graph.add_edges_from_vectors(np.array([[0, 1]], np.int32), np.array([-3], np.float32), params, 0)
    assert solved(lpmp_py.lpd.LdpInstance(params, graph)).get_best_primal() == [[0, 1]]


def test_labels_follow_the_connections():
    labels = ldp.LabelAssignment()
    labels.init([[0, 2], [1]])
    labels.update([[3], [4, 5]], [1, -1])
    labels.update([[6], [7]], [1, -1])
    assert sorted(labels.get_labels()) == [[0, 1], [1, 2], [2, 1], [3, 3], [4, 1], [5, 1], [6, 4], [7, 3]]


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("cut_off", [0, 1, 3])
def test_a_seams_objective_is_what_it_adds_to_the_whole(seed, cut_off):
    frames, pairs, costs = noisy_pairs(16, people=3, longest_gap=4, seed=seed)
    pairs, costs = pairs[costs < 2], costs[costs < 2]
    params = ldp.LdpParams({"INPUT_COST": 0.5, "OUTPUT_COST": 0.25, "KNN_GAP": 4, "MISSING_AS_MUST_CUT": 1, "MUST_CUT_PENALTY": 1.5,
                            "NEGATIVE_THRESHOLD_LIFTED": 0, "POSITIVE_THRESHOLD_LIFTED": 0})
    cost_of = dict(zip(map(tuple, pairs.tolist()), costs))

    def price(paths):
        assert all(step in cost_of for path in paths for step in zip(path, path[1:]))
        return sum(0.75 + sum(cost_of.get((tail, head), 1.5) for tail, head in itertools.combinations(path, 2)
                              if frames[head] - frames[tail] <= 4) for path in paths)

    extractors = []
    for shift in (0, 24):
        interval = frames_of([3] * 8)
        graph = ldp.GraphStructure(interval)
        graph.add_edges_from_vectors(pairs, costs, params, shift)
        paths = solved(ldp.LdpInstance(params, graph)).get_best_primal()
        extractors.append(ldp.PathsExtractor(interval, paths, cut_off, shift == 0, shift > 0, shift))
    before, after = (extractor.get_extracted_paths() for extractor in extractors)
    seam = ldp.IntervalConnection(*extractors)
    seam.init_edges_from_vectors(pairs, costs)
    solver = solved(ldp.LdpInstance(params, seam))
    seam.create_result_structures(solver.get_best_primal())

    labels = ldp.LabelAssignment()
    labels.init(before)
    labels.update(seam.get_middle_paths(), seam.get_first_to_middle())
    labels.update(after, seam.get_middle_to_second())
    rows = sorted(labels.get_labels())
    joined = [[node for node, label in rows if label == wanted] for wanted in {label for _, label in rows}]
    assert price(joined) == pytest.approx(price(before + after) + solver.get_best_primal_value())
    assert solver.get_best_primal_value() < 0 and all(path in joined for path in seam.decode_paths(solver.get_best_primal()))
