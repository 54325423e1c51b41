import dataclasses
import json
import math
from datetime import datetime, time, timedelta, timezone
from xml.etree import ElementTree

import numpy
import pandas
import pytest
import shapely

import stopover
from stopover._requests import RouteOptions

ERRANDS = ["pharmacy", "coffee shop"]


def assert_holds(value, expected):
    """Every key of the JSON is a field, with the same value."""
    if dataclasses.is_dataclass(value):
        for key, item in expected.items():
            assert_holds(getattr(value, "start" if key == "from" else key), item)
    elif isinstance(value, list):
        for pair in zip(value, expected, strict=True):
            assert_holds(*pair)
    else:
        assert value == expected


def test_the_shortest_route_is_found(plane):
    answer = plane.route((0, 0), (600, 0), via=["bank", "bakery"])
    assert (answer.status, answer.length, answer.has_route) == ("optimal", 600, True)
    assert [(stop.id, stop.via, stop.x) for stop in answer.stops] == [
        ("near", 2, 300),
        ("bank", 1, 500),
    ]
    assert [leg.length for leg in answer.legs] == [300, 200, 100]


def test_no_route_is_no_error(plane):
    answer = plane.route((0, 0), via="bank", limit=10)
    assert (answer.status, answer.reason_code) == ("infeasible", "over_limit")
    assert (answer.has_route, answer.length, answer.stops) == (False, None, [])
    assert answer.__geo_interface__["features"] == []


def test_answers_hold_all_of_the_json(sample):
    rich = sample.route(
        "Ateneum",
        via=["pharmacy", {"query": "museum", "optional": True}],
        depart="2025-10-14 12:00",
        goal="profitable",
        limit="2km",
        steps=True,
        choices=1,
        frontier=2,
        open_end=True,
    )
    assert rich.frontier[0].stops[0].name
    assert rich.stops[0].choices[0].length > 0
    assert rich.legs[-1].steps[0].turn == "depart"
    others = [
        sample.route("Ateneum", via="bank", by="bike", minimize="effort", limit="1h"),
        sample.route("Ateneum", via="xyzzyq"),
        sample.search("cafe", near="Ateneum", open_at="2025-10-14 12:00"),
        sample.search("xyzzyq"),
    ]
    for answer in [rich, *others]:
        assert_holds(answer, answer.to_dict())


def test_the_options_are_the_keys_of_a_request(plane):
    with pytest.raises(stopover.InvalidJsonError, match=r"unknown field `limt`") as raised:
        plane.route((0, 0), limt=3)
    keys = set(str(raised.value).split("`")[3::2])
    assert keys == {"start", "to", "via", *RouteOptions.__annotations__}
    assert "column" not in str(raised.value)


def test_every_way_to_give_a_point_is_the_same_point(sample):
    lat, lon = 60.1713, 24.9415
    ways = [
        f"{lat},{lon}",
        (lat, lon),
        numpy.array([lat, lon]),
        {"lat": numpy.float64(lat), "lon": lon},
        shapely.Point(lon, lat, 5),
        sample.route((lat, lon)).start,
    ]
    for way in ways:
        answer = sample.route(way, way, via=[way, {"at": way}], by="straight")
        spots = [answer.start, answer.to, *answer.stops]
        assert [(spot.lat, spot.lon) for spot in spots] == [(lat, lon)] * 4


def test_places_of_an_answer_can_be_asked_for_or_left_out(plane):
    near, far = plane.search("bakery", near=(0, 0)).places
    assert (near.distance, far.distance) == (300, 900)
    assert plane.route(far, via=[near]).length == 1200
    assert plane.route((0, 0), via="bakery", exclude=[near]).stops[0].id == "far"
    assert plane.route((0, 0), via="bakery", exclude=near).stops[0].id == "far"


def test_order_rules_are_pairs(plane):
    answer = plane.route((0, 0), (600, 0), via=["bank", "bakery"], before=[(1, 2)])
    assert ([stop.via for stop in answer.stops], answer.length) == ([1, 2], 1000)


@pytest.mark.parametrize(
    "depart",
    [
        datetime(2025, 10, 14, 12, 0, 0, 999),
        datetime(2025, 10, 14, 9, tzinfo=timezone.utc),
        pandas.Timestamp("2025-10-14 12:00"),
    ],
)
def test_times_and_durations(sample, depart):
    stay = timedelta(minutes=25)
    answer = sample.route("Ateneum", via=[{"query": "pharmacy", "stay": stay}], depart=depart)
    assert answer.depart.startswith("2025-10-14T12:00:00")
    assert answer.elapsed == pytest.approx(answer.duration + 1500, abs=1)
    assert sample.route("Ateneum", via="bank", limit=stay).limit == 1500


@pytest.mark.parametrize(
    ("arguments", "error", "code", "field"),
    [
        ({"start": "Xyzzyq"}, stopover.UnknownPlaceError, "unknown_place", "start"),
        ({"to": (61.0, 25.0)}, stopover.OffNetworkError, "off_network", "to"),
        ({"limit": "soon"}, stopover.InvalidRequestError, "invalid_request", "limit"),
        ({"to": (math.nan, 25)}, stopover.InvalidRequestError, "invalid_request", "to"),
        ({"to": math.nan}, stopover.InvalidJsonError, "invalid_json", "to"),
        ({"to": (1, 2, 3)}, stopover.InvalidJsonError, "invalid_json", "to"),
        ({"by": "boat"}, stopover.InvalidJsonError, "invalid_json", "by"),
        ({"to": shapely.box(0, 0, 1, 1)}, stopover.InvalidRequestError, "invalid_request", None),
    ],
)
def test_errors_have_the_engines_codes(sample, arguments, error, code, field):
    with pytest.raises(error) as raised:
        sample.route(**{"start": "Ateneum", **arguments})
    assert (raised.value.code, raised.value.field) == (code, field)


def test_an_error_names_its_stop_and_its_choices(sample):
    with pytest.raises(stopover.InvalidRequestError) as invalid:
        sample.route("Ateneum", via=["bank", "hotel, stars >="])
    assert invalid.value.via == 2
    with pytest.raises(stopover.AmbiguousPlaceError) as ambiguous:
        sample.route("Hesburger")
    choice = ambiguous.value.choices[1]
    assert sample.route(choice).start.id == choice.id


def test_a_value_with_no_meaning_is_a_type_error(plane):
    with pytest.raises(TypeError, match="cannot hold"):
        plane.route((0, 0), depart=object())


def test_times_of_numpy_and_pairs_that_stand_alone(sample, plane):
    answer = sample.route(
        "Ateneum",
        via=[{"query": "cafe", "window": (time(13), None)}],
        depart=numpy.datetime64("2025-10-14T12:00:00.000000000"),
        stay=numpy.timedelta64(600 * 10**9, "ns"),
    )
    assert (answer.depart, answer.stops[0].leave) == ("2025-10-14T12:00:00", "2025-10-14T13:10:00")
    assert plane.route((0, 0), via=(3, 4)).length == 10
    assert plane.route((0, 0), via=["bakery", "bank"], before=(2, 1)).stops[0].id == "bank"


def test_shapes(sample, plane):
    for answer in [sample.route("Ateneum", via=ERRANDS), plane.route((0, 0), via=["bank", "Far"])]:
        features = answer.__geo_interface__["features"]
        roles = [feature["properties"]["role"] for feature in features]
        assert roles == ["leg", "leg", "leg", "from", "stop", "stop", "to"]
        for at, part in [(0, answer.legs[0]), (3, answer.start), (5, answer.stops[1])]:
            shapes = map(shapely.geometry.shape, [features[at]["geometry"], part])
            assert shapely.hausdorff_distance(*shapes) < 1e-6
    found = plane.search("bank").__geo_interface__["features"]
    assert [feature["geometry"]["coordinates"] for feature in found] == [[500, 0]]


def test_answers_are_drawn_and_written(sample):
    answer = sample.route("Ateneum", via=ERRANDS)
    name = answer.stops[0].name
    assert name in "".join(ElementTree.fromstring(answer._repr_svg_()).itertext())
    assert name in "".join(ElementTree.fromstring(answer.render("gpx")).itertext())
    assert "Proved best" in str(answer)
    assert json.loads(answer.render("json")) == answer.to_dict()
    assert len(repr(answer)) < 1000
    with pytest.raises(stopover.InvalidRequestError, match="none of"):
        answer.render("pdf")


def test_a_name_stays_text_in_a_notebook():
    name = "<script>alert(1)</script>"
    frame = pandas.DataFrame({"name": [name], "kind": "bar", "lat": 60.0, "lon": 25.0})
    drawing = ElementTree.fromstring(stopover.Engine.open(frame).search("bar")._repr_svg_())
    assert name in drawing.itertext()
    assert not [node for node in drawing.iter() if node.tag.endswith("script")]


def test_a_frame_of_stops_makes_a_day(sample, tmp_path):
    frame = pandas.DataFrame(
        {
            "label": [1041, 1042],
            "address": ["Aleksanterinkatu 52", None],
            "query": [None, "pharmacy"],
            "stay": [timedelta(minutes=5), None],
            "latest": [time(16, 0), None],
        }
    )
    day = {"arrive_by": datetime(2025, 10, 14, 17), "park": "parking"}
    answer = sample.route("Kiasma", stops=frame, park_time=timedelta(minutes=4), **day)
    assert_holds(answer, answer.to_dict())
    stops = {stop.label: stop for stop in answer.stops}
    assert (answer.status, stops["1041"].stay, stops["1042"].kind) == ("optimal", 300, "pharmacy")
    assert "2025-10-14T15:59:58" < stops["1041"].arrive <= "2025-10-14T16:00:00"
    assert [leg.by for leg in answer.legs] == ["car", "foot", "foot", "foot", "car"]
    (tmp_path / "day.csv").write_text(answer.render("csv"), encoding="utf-8")
    again = sample.route("Kiasma", stops=tmp_path / "day.csv", park_time="4min", **day)
    assert again.depart == answer.depart
    assert "rows_passed_over" in [notice.code for notice in again.notices]
    with pytest.raises(stopover.InvalidRequestError, match="row 3"):
        sample.route("Kiasma", stops=frame.assign(query=None))


def test_a_stop_is_among_places_of_an_earlier_answer(sample):
    museums = sample.search("museum", top=2).places
    among = [{"at": museums[0], "score": 0.2}, museums[1]]
    answer = sample.route("Stockmann", via=[{"among": among}], goal="reliable", limit="9km")
    assert (answer.stops[0].id, answer.min_score) == (museums[1].id, 1)
