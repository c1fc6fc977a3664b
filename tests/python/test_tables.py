import json
import pickle

import aplift
import numpy as np
import pandas as pd
import pytest
from support import walkers

ROWS = walkers()
NAMES = ["traffic light", "car", "=person"]
TABLE = pd.DataFrame({
    "label": NAMES * (len(ROWS) // 3), "confidence": ROWS[:, 5], "x2": ROWS[:, 1] + ROWS[:, 3], "y2": ROWS[:, 2] + ROWS[:, 4],
    "x1": ROWS[:, 1], "y1": ROWS[:, 2], "frame": ROWS[:, 0].astype(int)})
POINTS = pd.DataFrame({"y": ROWS[:, 2], "x": ROWS[:, 1], "mass": 300.0, "size": 2.5, "frame": ROWS[:, 0]})
IDS = np.tile([1, 2, 3], len(ROWS) // 3)

pytestmark = pytest.mark.filterwarnings("ignore::aplift.Notice")


@pytest.mark.parametrize("convert", [
    lambda table: table, lambda table: table.set_index("frame"), lambda table: table.to_dict("list"),
    lambda table: table.to_dict("records"),
    lambda table: table.to_records(index=False), lambda table: table.astype({"label": "category"})])
def test_a_table_is_read_as_its_file_is(convert, tmp_path):
    TABLE.to_csv(tmp_path / "found.csv")
    tracks, of_file = aplift.track(convert(TABLE), fps=25), aplift.track(tmp_path / "found.csv", fps=25)
    assert tracks.boxes.tolist() == of_file.boxes.tolist()
    assert tracks.classes == TABLE.label.iloc[tracks.rows].tolist()
    assert (tracks.used_detections, tracks.dropped_detections, tracks.filled_boxes) == (len(TABLE), 0, 0)


def test_a_table_without_names_is_an_array():
    assert aplift.track(pd.DataFrame(ROWS), fps=25).boxes.tolist() == aplift.track(ROWS, fps=25).boxes.tolist()


def test_the_dataframe_that_comes_out_is_the_csv_result(tmp_path):
    with_gap = TABLE[TABLE.frame != 30].replace("=person", "person")
    tracks = aplift.track(with_gap, fps=25, output=tmp_path / "tracks.csv", format="csv")
    written = pd.read_csv(tmp_path / "tracks.csv", dtype={"row": "Int64"})
    pd.testing.assert_frame_equal(pickle.loads(pickle.dumps(tracks)).to_pandas(), written, atol=0.01, check_dtype=False)
    assert written.row.isna().sum() == written.link_confidence.isna().sum() - 3 == 3
    assert {problem.name: problem.lower_bound for problem in tracks.problems}["detections"] == tracks.solution.lower_bound


def test_rows_keep_their_places_past_a_box_without_an_area(tmp_path):
    table = TABLE.copy()
    table.loc[7, "x2"] = table.x1[7]
    with pytest.warns(aplift.Notice, match="detections, row 7: the width 0"):
        tracks = aplift.track(table, fps=25, embeddings=np.eye(3)[IDS - 1], output=tmp_path / "tracks.json", format="coco")
    assert np.flatnonzero(tracks.ids < 0).tolist() == [7]
    assert {category["name"] for category in json.loads((tmp_path / "tracks.json").read_text())["categories"]} == set(NAMES)


@pytest.mark.parametrize("table, options", [(POINTS, {}), (ROWS[:, :3], dict(columns="frame,x,y", objects=3, method="online"))])
def test_points_are_tracked_and_scored(table, options):
    tracks = aplift.track(table, fps=25, **options)
    assert list(tracks.to_pandas()) == ["frame", "id", "x", "y", "row", "link_confidence"]
    assert aplift.evaluate(POINTS.assign(id=IDS), tracks, radius=10)["IDF1"] == 100


def test_times_come_back_as_given():
    timed = TABLE.assign(time_ms=TABLE.frame * 100 // 3).drop(columns="frame")
    assert set(aplift.track(timed).boxes[:, 0]) == set(timed.time_ms)


def test_each_class_is_scored():
    scores = aplift.evaluate(TABLE.assign(id=IDS, confidence=1), aplift.track(TABLE, fps=25), per_class=True)
    assert {name: figures["IDF1"] for name, figures in scores["classes"].items()} == dict.fromkeys(NAMES, 100)


def test_a_fault_in_a_scored_table_names_its_row():
    truth = TABLE.assign(id=IDS, confidence=1)
    with pytest.raises(ValueError, match="^result, row 1: id 1 appears twice"):
        aplift.evaluate(truth, truth.assign(id=1))
    with pytest.raises(ValueError, match="^truth, row 1: id 1 appears twice"):
        aplift.evaluate([[1, 1, 0, 0, 9, 9, 1]] * 2, truth)


def test_the_online_tracker_gives_frame_by_frame_what_the_method_does():
    tracker = aplift.OnlineTracker(25)
    frames = [tracker.update(rows[:, 1:5], rows[:, 5], NAMES) for rows in np.split(ROWS, len(ROWS) // 3)]
    whole = aplift.track(TABLE, fps=25, method="online")
    assert np.concatenate([frame.ids for frame in frames]).tolist() == whole.ids.tolist()
    assert frames[-1].classes == NAMES and (frames[-1].link_confidence > 0.9).all() and whole.solution.lower_bound is None
    assert len(tracker.update([]).ids) == 0


@pytest.mark.parametrize("table, options, words", [
    (POINTS.assign(z=np.arange(len(POINTS))), {}, "row 1: the column 'z'.*`columns` y,x"), (TABLE.assign(video=IDS), {}, "column 'video'"),
    (TABLE.assign(x1=np.where(TABLE.index == 4, np.nan, TABLE.x1)), {}, "row 4: the left is missing"),
    (TABLE.reindex(range(-1, 9)), {}, "hold no numbers"), (TABLE, dict(objects=0), "objects"), (TABLE, dict(format="csv"), "output"),
    (TABLE, dict(embeddings=np.ones((5, 8))), "5 embeddings for 180"), (TABLE, dict(classes=NAMES), "True or False"),
    (TABLE, dict(image_size=640), "width, height"),
])
def test_bad_tables_name_row_and_cause(table, options, words):
    with pytest.raises(ValueError, match=words):
        aplift.track(table, fps=25, **options)
