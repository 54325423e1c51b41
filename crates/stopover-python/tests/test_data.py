import geopandas
import numpy
import pandas
import pytest
import shapely

from stopover import DataError, DataWarning, Engine


def bars(**columns):
    return pandas.DataFrame(
        {"kind": "bar", "lat": [60.17, 60.18], "lon": [24.94, 24.95], **columns}
    )


def places(*data, **options):
    """The bars, from south to north."""
    found = Engine.open(*data, **options).search("bar", top=0).places
    return sorted(found, key=lambda place: place.y or place.lat)


def test_cells_keep_their_meaning():
    first, second = places(
        bars(
            id=["007", "8"],
            Name=['Café "A",\nB', None],
            housenumber=[12, numpy.nan],
            wifi=[True, False],
            rating=numpy.array([4.5, numpy.inf], "float32"),
            cuisine=[numpy.array(["pizza", "kebab"]), []],
            addr=[{"city": "Helsinki"}, None],
            opened=pandas.to_datetime(["2020-05-01 10:00", None]),
        )
    )
    assert (first.id, first.lat, first.lon) == ("007", 60.17, 24.94)
    assert first.name.startswith('Café "A",')
    assert first.attributes | {"name": ""} == {
        "name": "",
        "kind": "bar",
        "housenumber": "12",
        "wifi": "true",
        "rating": "4.5",
        "cuisine": "pizza;kebab",
        "addr:city": "Helsinki",
        "opened": "2020-05-01 10:00:00",
    }
    assert second.attributes == {"kind": "bar", "wifi": "false"}


@pytest.mark.parametrize("dtype", ["float32", "Float32"])
def test_constraints_hold_for_dates_and_short_floats(dtype):
    days = pandas.to_datetime(["2020-01-01", "2024-05-01"])
    frame = bars(opened=days, rating=pandas.array([4.1, None], dtype))
    engine = Engine.open(frame)
    for query in ["rating >= 4.1", "rating = 4.1", "opened = 2020-01-01", "opened <= 2020-01-01"]:
        assert [place.id for place in engine.search(query).places] == ["row/1"]
    assert frame["rating"].dtype == dtype


@pytest.mark.parametrize(
    ("frame", "ids"),
    [
        (bars(), ["row/1", "row/2"]),
        (bars(code=[7, 9]).set_index("code"), ["7", "9"]),
        (bars(id=[7, 9]).set_index("id"), ["7", "9"]),
        (bars(id=[7, 9]).set_index("id", drop=False), ["7", "9"]),
        (bars().set_axis(["a", "b"]), ["a", "b"]),
        (bars(id=[7, 9], code=[1, 2]).set_index("code"), ["7", "9"]),
        (bars(id=[7, 9], element="node").set_index(["element", "id"]), ["7", "9"]),
    ],
)
def test_ids(frame, ids):
    assert [place.id for place in places(frame)] == ids


def test_options_for_a_file_leave_a_frame_alone(tmp_path):
    table = tmp_path / "bars.csv"
    table.write_text("name~kind~lat~lon\nÄ~bar~60,1~24,9\n", encoding="cp1252")
    options = {"delimiter": "~", "encoding": "windows-1252", "decimal_mark": "comma"}
    found = places(table, bars(name=["Ö", "Å"], rating=1.234), **options)
    assert [(place.name, place.lat) for place in found] == [("Ä", 60.1), ("Ö", 60.17), ("Å", 60.18)]
    assert found[1].attributes["rating"] == "1.234"


def test_skipped_rows_are_told():
    with pytest.warns(DataWarning, match=r"skipped 1: no location \(line 2\)") as caught:
        engine = Engine.open(bars(lat=[60.17, None]))
    assert caught[0].filename == __file__
    (report,) = engine.report
    assert (report["places"], report["skipped"][0]["lines"]) == (1, [2])


def test_a_geodataframe_is_projected_unless_it_is_planar():
    shapes = [shapely.Point(24.94, 60.17), shapely.box(24.9, 60.2, 24.902, 60.202)]
    frame = geopandas.GeoDataFrame({"kind": ["bar", "bar"]}, geometry=shapes, crs=4326)
    metric = frame.to_crs(3067)
    for data in [frame, metric]:
        points = [number for place in places(data) for number in (place.lat, place.lon)]
        assert points == pytest.approx([60.17, 24.94, 60.201, 24.901], abs=1e-6)
    assert places(metric, coordinates="planar")[0].x == metric.geometry[0].x
    with pytest.raises(DataError, match="in degrees"):
        Engine.open(frame, coordinates="planar")


def test_missing_shapes_are_told():
    shapes = [None, shapely.Point(), shapely.Point(24.94, 60.17)]
    with pytest.warns(DataWarning, match=r"skipped 2: no location \(lines 1, 2\)"):
        assert Engine.open(geopandas.GeoDataFrame(geometry=shapes)).info()["places"] == 1


def test_an_answer_is_data_too(sample):
    found = sample.search("pharmacy", top=3)
    again = Engine.open(found).search("pharmacy", loose=True)
    assert {place.id for place in again.places} == {place.id for place in found.places}


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ([], "give a file"),
        (["no-such-file.csv"], r"no-such-file\.csv"),
        ([bars().iloc[:0]], "no rows"),
        ([bars().drop(columns="lat")], "DataFrame.*location"),
        ([bars().rename(columns={"kind": "lat"})], "several columns named 'lat'"),
        ([bars().rename(columns={"lat": "y", "lon": "x"})], 'coordinates="planar"'),
    ],
)
def test_bad_data_is_refused(data, message):
    with pytest.raises(DataError, match=message) as raised:
        Engine.open(*data)
    assert raised.value.code == "data"


def test_wrong_arguments_are_type_errors():
    with pytest.raises(TypeError, match="not a int"):
        Engine.open(3)
    with pytest.raises(TypeError, match="'sep' is none of"):
        Engine.open(bars(), sep=";")


def test_streets_are_followed(tmp_path):
    corner = shapely.LineString([(0, 0), (300, 0), (300, 400)])
    (tmp_path / "streets.json").write_text(shapely.to_geojson(corner))
    bar = pandas.DataFrame({"kind": ["bar"], "x": 300, "y": 400})
    engine = Engine.open(bar, streets=tmp_path / "streets.json", coordinates="planar")
    lengths = [engine.route((0, 0), via="bar", by=by).length for by in ["foot", "straight"]]
    assert lengths == pytest.approx([1400, 1000])


def test_the_heavy_readers_are_built_in(tmp_path):
    bars().to_parquet(tmp_path / "bars.parquet")
    assert len(places(tmp_path / "bars.parquet")) == 2
    with pandas.ExcelWriter(tmp_path / "bars.xlsx") as book:
        bars().to_excel(book, sheet_name="All", index=False)
        bars().iloc[:1].to_excel(book, sheet_name="Best", index=False)
    assert len(places(tmp_path / "bars.xlsx", sheet="Best")) == 1
    with pytest.raises(DataError, match="sheet="):
        Engine.open(tmp_path / "bars.xlsx")


def test_an_index_is_written_and_opened(tmp_path):
    engine = Engine.index(bars(), out=tmp_path / "bars")
    assert (engine.path, Engine.open(bars()).path) == (tmp_path / "bars", None)
    assert places(tmp_path / "bars") == places(bars())
    assert repr(engine) == f"<stopover.Engine: 2 places, 0 streets from {engine.path}>"
    with pytest.raises(DataError):
        engine.write_index(tmp_path)
