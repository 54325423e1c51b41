import dataclasses
import os
import signal
import threading

import geopandas
import pandas
import pytest

import stopover
from stopover import _trips

HOMES = pandas.DataFrame(
    {"Lat": [60.1713, None, 60.1660], "Lon": [24.9415, None, 24.9480], "income": [1, 2, 3]},
    index=pandas.Index(["b", "a", "b"], name="home"),
)


def test_each_row_gets_its_answer_or_its_error_under_its_index(sample):
    answers = sample.route_frame(HOMES, via=["pharmacy"], depart="2025-10-14 10:00")
    assert answers.index.equals(HOMES.index)
    assert answers["status"].tolist() == ["optimal", "error", "optimal"]
    assert answers["error_code"].notna().tolist() == [False, True, False]
    alone = sample.route((60.1660, 24.9480), via="pharmacy", depart="2025-10-14 10:00")
    last = answers.iloc[2]
    assert (last["length"], last["duration"]) == (alone.length, alone.duration)
    assert (last["stops"], last["stop_ids"]) == ([alone.stops[0].name], [alone.stops[0].id])
    assert last["finish"] == pandas.Timestamp(alone.finish)


def test_cells_beat_defaults_and_a_location_is_the_end_that_is_free(plane):
    rows = pandas.DataFrame(
        {"x": [0, 100, 200, None], "y": 0, "via": [None, ["bakery", "bank"], "zoo", None]}
    )
    answers = plane.route_frame(rows, via="bank")
    assert answers["length"].tolist()[:2] == [1000, 800]
    assert answers["status"].tolist()[2:] == ["infeasible", "error"]
    assert "zoo" in answers["reason"][2]
    outward = plane.route_frame(rows[["x", "y"]], start="far")
    assert outward["length"].tolist()[:3] == [900, 800, 700]
    assert outward["status"][3] == "error", "a lost location is no round trip"
    pairs = pandas.DataFrame({"from": ["near"], "to_x": ["1000"], "to_y": ["0"], "x": 5, "y": 5})
    assert plane.route_frame(pairs)["length"].tolist() == [700]
    assert plane.route_frame(rows[:0]).columns.equals(answers.columns)


def test_a_geodataframe_gives_lines_in_its_own_system(sample):
    points = geopandas.points_from_xy(HOMES["Lon"].fillna(0), HOMES["Lat"].fillna(0), crs=4326)
    homes = geopandas.GeoDataFrame(HOMES[["income"]], geometry=points).to_crs(3067)
    homes.iloc[1, -1] = None
    answers = sample.route_frame(homes, to="Kiasma", via="bank")
    assert (answers.crs, answers.geometry.isna().tolist()) == (homes.crs, [False, True, False])
    for at in (0, 2):
        line = answers.geometry.iloc[at]
        assert line.length == pytest.approx(answers["length"].iloc[at], rel=0.01)
        assert line.distance(homes.geometry.iloc[at]) < 50


def test_what_would_spoil_every_row_is_raised(plane):
    rows = pandas.DataFrame({"start": ["near"]})
    with pytest.raises(TypeError, match="'vias' is none of"):
        plane.route_frame(rows, vias="bank")
    with pytest.raises(stopover.InvalidRequestError, match="where a row starts"):
        plane.route_frame(rows.rename(columns={"start": "home"}))
    with pytest.raises(stopover.InvalidRequestError, match="several columns"):
        plane.route_frame(rows.assign(**{"from": "far"}))
    for slip in ("limt", "Park", "stops", "departure_time"):
        with pytest.warns(stopover.DataWarning, match=f"'{slip}' is not used"):
            assert plane.route_frame(rows.assign(**{slip: "far"}))["length"][0] == 0
    with pytest.warns(stopover.DataWarning, match="every row has an error.*hoverboard"):
        plane.route_frame(pandas.concat([rows, rows]), by="hoverboard")


def test_cells_are_read_as_tables_leave_them(plane):
    rows = pandas.DataFrame(
        {
            "POINT_X": [0, 0, None],
            "POINT_Y": 0,
            "to": ["near", None, "near"],
            "via": ["['bank', 'bakery']", ["bank", float("nan")], None],
            "in_order": [1, 0, 0],
        }
    )
    answers = plane.route_frame(rows)
    assert answers["stop_ids"].tolist() == [["bank", "near"], ["bank"], []]
    assert answers["notes"].tolist() == [[], ["the row has no `to`, so it is a round trip"], []]
    assert answers["error"][2] == "the row has no location"


def test_only_a_long_run_shows_progress(plane, capsys, monkeypatch):
    rows = pandas.DataFrame({"start": ["near"] * 30})
    plane.route_frame(rows)
    monkeypatch.setattr(_trips, "_SECONDS_BEFORE_PROGRESS", 0)
    plane.route_frame(rows, progress=False)
    assert capsys.readouterr().err == ""
    plane.route_frame(rows)
    assert "30/30" in capsys.readouterr().err


def test_an_interrupt_ends_the_run(plane, monkeypatch):
    heard = []

    def interrupt(reply, _):
        heard.append(reply)
        raise KeyboardInterrupt

    monkeypatch.setattr(_trips, "row", interrupt)
    with pytest.raises(KeyboardInterrupt):
        plane.route_frame(pandas.DataFrame({"start": ["near"] * 5000}))
    assert len(heard) == 1


def test_answers_go_into_frames_and_dicts(sample):
    answers = sample.route_many([{"start": "Ateneum", "via": it} for it in ("bank", "zzyzx")])
    frame = pandas.DataFrame(answers)
    assert frame["status"].tolist() == ["optimal", "infeasible"]
    assert not [name for name in frame.columns if name.startswith("_")]
    assert dataclasses.asdict(answers[0])["stops"][0]["id"] == answers[0].stops[0].id
    assert dataclasses.asdict(sample.search("bank"))["total"] > 0
    assert dataclasses.replace(answers[0], notes=[]).render("svg") == answers[0].render("svg")
    assert answers[1], "an answer with no route is true all the same"


def test_geometry_is_a_keyword(sample):
    packed, bare = (sample.route("Ateneum", "Kiasma", geometry=it) for it in ("polyline6", "none"))
    assert (packed.legs[0].geometry, len(packed.legs[0].polyline) > 20) == ([], True)
    assert (packed._repr_svg_()[:4], bare._repr_svg_()) == ("<svg", None)
    assert "Kiasma" in str(bare)


@pytest.mark.skipif(not hasattr(signal, "pthread_kill"), reason="needs signals")
@pytest.mark.usefixtures("hears_ctrl_c")
def test_ctrl_c_stops_write_index_and_leaves_the_old_folder(sample, plane, tmp_path):
    plane.write_index(tmp_path)
    before, main, over = sorted(os.listdir(tmp_path)), threading.get_ident(), threading.Event()

    def interrupt_the_writing():
        while not over.wait(0.001):
            if any(tmp_path.glob("unfinished-*")):
                return signal.pthread_kill(main, signal.SIGINT)

    threading.Thread(target=interrupt_the_writing).start()
    try:
        with pytest.raises(KeyboardInterrupt):
            sample.write_index(tmp_path)
    finally:
        over.set()
    assert sorted(os.listdir(tmp_path)) == before
    assert stopover.Engine.open(tmp_path).info()["places"] == 3
