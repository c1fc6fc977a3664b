"""bench/suite, on made-up results."""

import sys
from xml.etree import ElementTree

import pytest
from support import REPOSITORY, output_of

sys.path.append(str(REPOSITORY / "bench" / "suite"))
from records import Instance, Point, Results, Run  # noqa: E402

PEER = Run([Point(100, -1000, -1100)], 100, 500)


def report(tmp_path, points, *options):
    runs = {"peer": PEER, "memory": Run(points[:1], 2, 50, 2), "gap": Run(points, 10, 80, 10)}
    Results("a test", {"made-up": Instance(10, False, runs)}).save(tmp_path / "results.json")
    return output_of(sys.executable, REPOSITORY / "bench" / "suite", "--redraw", "--results", tmp_path / "results.json", *options)


def test_the_peer_is_passed_when_both_values_are_and_a_tie_counts(tmp_path):
    printed = report(tmp_path, [Point(0.25, -1000, -1200), Point(0.5, -999.9995, -1100), Point(10, -1000, -1010)])
    assert "| `made-up` | 100.0 | 0.50 | 200 | 500 | 50 | 10.0 | 10.000% | 1.000% | 10.0 |" in printed
    assert "recorded" in printed and "**no**" not in printed


@pytest.mark.parametrize("point, words", [
    (Point(1, -999, -1010), "| never | 0 |"), (Point(1, -999, -999.5), "| Bounds above a known solution | made-up | none | **no** |")])
def test_misses_are_shown(tmp_path, point, words):
    assert words in report(tmp_path, [point])


def test_table_and_plot_are_written(tmp_path):
    pytest.importorskip("matplotlib")
    printed = report(tmp_path, [Point(1, -1000, -1010)], "--table", tmp_path / "table.md", "--plot", tmp_path / "plot.svg")
    assert (tmp_path / "table.md").read_text() == printed
    assert "made-up" in "".join(ElementTree.parse(tmp_path / "plot.svg").getroot().itertext())
