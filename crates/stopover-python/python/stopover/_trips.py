"""A frame with a row for each request, and one with a row for each answer."""

import difflib
import json
import sys
import warnings
from collections.abc import Iterator, Mapping
from importlib import import_module
from typing import Any

from ._errors import DataWarning, Error, InvalidRequestError
from ._requests import RouteOptions, from_row

_ARGUMENTS = ("start", "to", "via", *RouteOptions.__annotations__)
_PLACES = ("start", "to", "park")

_LATITUDES, _LONGITUDES = ("lat", "latitude"), ("lon", "lng", "long", "longitude")
_PREFIXES = {
    "start": ("start_", "from_", "origin_"),
    "to": ("to_", "end_", "dest_", "destination_"),
}
_SYNONYMS = {"origin": "start", "destination": "to", "end": "to", "mode": "by", "query": "via"}

_FIGURES = ("length", "duration", "elapsed", "ascent", "descent", "min_score", "total_score")
_TIMES = ("depart", "finish")
_LISTS = ("stops", "stop_ids", "skipped", "notes")
_COLUMNS = ("status", *_FIGURES, *_TIMES, *_LISTS, "reason", "error", "error_code")

_SECONDS_BEFORE_PROGRESS = 2


class Trips:
    """The requests in a frame, which gathers their answers."""

    def __init__(self, frame: Any, defaults: Mapping[str, Any], is_planar: bool) -> None:
        # Whoever has a frame has imported its library.
        pandas, geopandas = sys.modules.get("pandas"), sys.modules.get("geopandas")
        if not (pandas and isinstance(frame, pandas.DataFrame)):
            name = type(frame).__name__
            raise TypeError(f"the requests are a DataFrame, and not a {name}; use route_many")
        self._defaults = {_argument(key): value for key, value in defaults.items()}
        for key in self._defaults.keys() - _ARGUMENTS:
            raise TypeError(f"{key!r} is none of the arguments {', '.join(_ARGUMENTS)}")
        self._frame, self._is_planar = frame, is_planar
        self._has_shapes = bool(geopandas and isinstance(frame, geopandas.GeoDataFrame))
        self._columns = self._arguments()
        self._rows: list[dict[str, Any]] = [{}] * len(frame)

    def _arguments(self) -> dict[str, list[Any]]:
        """The cells of each argument that the frame has."""
        frame = self._frame
        own = frame.geometry.name if self._has_shapes else None
        # A GeoDataFrame's column `geometry` holds shapes, and not the form of an answer.
        names = [_argument(str(name).strip().lower()) for name in frame.columns]
        named = {name: frame.iloc[:, at] for at, name in enumerate(names) if name != "geometry"}
        for name in named.keys() & _ARGUMENTS:
            if names.count(name) > 1:
                raise InvalidRequestError(f"several columns give {name!r}; drop all but one", name)
        columns = {name: self._cells(named[name]) for name in _ARGUMENTS if name in named}
        for end, prefixes in _PREFIXES.items():
            if points := next(filter(None, (_points(named, it) for it in prefixes)), None):
                columns.setdefault(end, points)

        free = [end for end in _PREFIXES if end not in columns and end not in self._defaults]
        if own is not None:
            location = None if _argument(str(own)) in _PLACES else self._cells(frame.geometry)
        else:
            location = _points(named, "") or (
                self._cells(named["address"]) if "address" in named else None
            )
        if free and location is not None:
            # A row that has lost its location must not become a round trip.
            columns[free[0]] = [cell if from_row({"": cell}) else "" for cell in location]
        elif "start" in free and len(frame):
            message = "no column says where a row starts; add start, address, or lat and lon"
            raise InvalidRequestError(message, "start")

        _warn_of_slips(named.keys() - {*_ARGUMENTS, *_LATITUDES}, set(_ARGUMENTS) - columns.keys())
        return columns

    def _cells(self, column: Any) -> list[Any]:
        if getattr(column.values, "crs", None) is not None and not self._is_planar:
            return list(column.values.to_crs(4326))
        return list(column.tolist())

    def requests(self) -> Iterator[dict[str, Any]]:
        """The arguments of each row."""
        for at in range(len(self._frame)):
            cells = from_row({name: cells[at] for name, cells in self._columns.items()})
            # A table's ids are often numbers.
            for key in cells.keys() & _PLACES:
                if isinstance(cells[key], int | float):
                    cells[key] = str(cells[key]).removesuffix(".0")
            yield self._defaults | cells | {"geometry": "points" if self._has_shapes else "none"}

    def meter(self, is_shown: bool) -> Any:
        """A progress bar, which appears only once the run has turned out long."""
        with warnings.catch_warnings():
            # In a notebook without widgets it warns, and then works as in a terminal.
            warnings.simplefilter("ignore")
            tqdm = import_module("tqdm.auto").tqdm
        total, delay = len(self._frame), _SECONDS_BEFORE_PROGRESS
        return tqdm(total=total, unit="route", delay=delay, disable=not is_shown)

    def answer(self, position: int, reply: str | Error) -> None:
        """Takes a row's JSON or its error."""
        row: dict[str, Any] = {name: [] for name in _LISTS}
        if isinstance(reply, Error):
            row |= {"status": "error", "error": str(reply), "error_code": reply.code}
        else:
            values = json.loads(reply)
            row |= {name: values[name] for name in _COLUMNS if name in values}
            stops = values["stops"]
            row["stops"] = [
                it.get("label") or it["name"] or it.get("address") or it["id"] for it in stops
            ]
            row["stop_ids"] = [it["id"] for it in stops]
            row["geometry"] = _line(values["legs"]) if self._has_shapes else None
        self._rows[position] = row

    def answers(self) -> Any:
        """A row for each answer."""
        pandas = sys.modules["pandas"]
        answers = pandas.DataFrame(self._rows, index=self._frame.index, columns=_COLUMNS)
        texts = ("status", "reason", "error", "error_code")
        kinds = dict.fromkeys(_FIGURES, float) | dict.fromkeys(texts, object)
        answers = answers.astype(kinds | dict.fromkeys(_TIMES, "datetime64[ns]"))
        if not self._has_shapes:
            return answers
        crs, lines = self._frame.crs, [row.get("geometry") for row in self._rows]
        shapes = sys.modules["geopandas"].GeoDataFrame(
            answers, geometry=lines, crs=crs if self._is_planar else 4326
        )
        return shapes if crs is None else shapes.to_crs(crs)


def _argument(name: str) -> str:
    return "start" if name == "from" else name


def _warn_of_slips(unused: set[str], free: set[str]) -> None:
    """Most columns that are no arguments are the caller's own, but these look meant for one."""
    for name in sorted(unused):
        for meant in difflib.get_close_matches(_SYNONYMS.get(name, name), free, 1, 0.85):
            message = f"the column {name!r} is not used; if it is {meant!r}, rename it"
            warnings.warn(message, DataWarning, stacklevel=5)


def _points(columns: Mapping[str, Any], prefix: str) -> list[Any] | None:
    """The points in the columns whose names are `prefix` and that of an axis."""
    pairs = [(lat, lon, "lat", "lon") for lat in _LATITUDES for lon in _LONGITUDES]
    for first, second, *axes in [*pairs, ("x", "y", "x", "y")]:
        if prefix + first in columns and prefix + second in columns:
            cells = zip(columns[prefix + first], columns[prefix + second], strict=True)
            return [_point(dict(zip(axes, pair, strict=True))) for pair in cells]
    return None


def _point(coordinates: dict[str, Any]) -> Any:
    given = from_row(coordinates)
    if len(given) == 2 and not any(isinstance(value, str) for value in given.values()):
        return {axis: float(value) for axis, value in given.items()}
    # The engine reads numbers that came as text, and says what is wrong with half a point.
    return ",".join(map(str, given.values())) + "," * (len(given) == 1) if given else None


def _line(legs: list[dict[str, Any]]) -> Any:
    points: list[list[float]] = []
    for leg in legs:
        points += leg["geometry"][points[-1:] == leg["geometry"][:1] :]
    return import_module("shapely").LineString(points) if points else None
