"""From Python's values to the engine's JSON. The engine does all the checking."""

import json
import math
import sys
from collections.abc import Iterable, Mapping, Sequence
from datetime import date, datetime, time, timedelta
from numbers import Real
from typing import Any, Literal, Protocol, TypedDict

from ._errors import InvalidRequestError
from ._places import End, Place


class HasGeometry(Protocol):
    """Such as a Shapely geometry, a GeoDataFrame, or a place of an answer."""

    @property
    def __geo_interface__(self) -> Any: ...


Where = str | Sequence[float] | Mapping[str, float] | HasGeometry
"""One certain place: its name, address or id, `(lat, lon)`, `(x, y)` on planar data, or a point."""

Time = str | datetime | time
Duration = str | timedelta
Goal = Literal["shortest", "reliable", "profitable"]
Most = Literal["stops", "score"]
Algorithm = Literal["exact", "gext", "gins", "ifh", "asa", "rmhr", "orienteering", "knapsack"]


class Scored(TypedDict):
    """A place in `among`, with a score of your own from 0 to 1."""

    at: Where
    score: float


class Via(TypedDict, total=False):
    """A stop with options of its own. It has `query`, `at` or `among`."""

    query: str
    at: Where
    stay: Duration
    window: str | tuple[Time | None, Time | None]
    optional: bool
    count: int | str | tuple[int, int | None]
    among: Iterable[Where | Scored]
    label: str


class RouteOptions(TypedDict, total=False):
    """The further keys of a request. Stops count from 1."""

    algorithm: Algorithm
    arrive_by: Time
    avoid: str | Iterable[str]
    before: str | tuple[int, int] | Iterable[str | tuple[int, int]]
    by: Literal["straight", "foot", "bike", "car"]
    choices: int
    depart: Time
    distinct: bool
    exclude: str | Iterable[str | Place]
    first: int
    frontier: bool | int
    geometry: Literal["points", "polyline6", "none"]
    goal: Goal
    in_order: bool
    known_hours: bool
    last: int
    limit: float | Duration
    loose: bool
    minimize: Literal["distance", "time", "effort"]
    most: Most
    open_at: Time
    open_end: bool
    park: Where
    park_time: Duration
    score_by: str
    speed: float | str
    stay: Duration
    steps: bool
    time_limit: float | Duration


def request(values: Mapping[str, Any]) -> str:
    """The JSON of a route's or a search's arguments. `None` stands for the default."""
    given = {key: value for key, value in values.items() if value is not None}
    if "start" in given and "from" not in given:
        given["from"] = given.pop("start")
    for key in given.keys() & {"from", "to", "near", "park"}:
        given[key] = _where(given[key])
    if "via" in given:
        given["via"] = [_via(stop) for stop in _listed(given["via"])]
    if "before" in given:
        given["before"] = [_rule(rule) for rule in _listed(given["before"])]
    if "exclude" in given:
        given["exclude"] = [_id(place) for place in _listed(given["exclude"])]
    return json.dumps(given, default=_plain)


def is_blank(cell: Any) -> bool:
    """Whether a frame's cell is a gap."""
    pandas = sys.modules.get("pandas")
    blanks = [None, pandas.NA, pandas.NaT] if pandas else [None]
    return any(cell is it for it in blanks) or (isinstance(cell, float) and math.isnan(cell))


def from_row(values: Mapping[str, Any]) -> dict[str, Any]:
    """The arguments in what may be a frame's row, where a blank cell stands for the default."""
    given = {key: value for key, value in values.items() if not is_blank(value)}
    # One gap turns a column of counts into floats.
    for key in given.keys() & {"first", "last", "choices", "frontier"}:
        if isinstance(given[key], float) and given[key].is_integer():
            given[key] = int(given[key])
    return given


def _is_pair_of_numbers(parts: Sequence[Any]) -> bool:
    return len(parts) == 2 and all(isinstance(part, Real) for part in parts)


def _listed(value: Any) -> Iterable[Any]:
    is_one = isinstance(value, str | Mapping) or not isinstance(value, Iterable)
    return [value] if is_one or (isinstance(value, tuple) and _is_pair_of_numbers(value)) else value


def _id(place: Any) -> Any:
    return place.id if isinstance(place, Place | End) and place.id is not None else place


def _where(place: Any) -> Any:
    place = _id(place)
    shape = getattr(place, "__geo_interface__", None)
    if shape is not None:
        if shape["type"] != "Point" or not shape["coordinates"]:
            message = f"a {shape['type']} is not one place; give a point, such as its centroid"
            raise InvalidRequestError(message)
        return dict(zip("xy", shape["coordinates"], strict=False))
    if isinstance(place, str | Mapping) or not isinstance(place, Iterable):
        return place
    parts = list(place)
    return ",".join(str(float(part)) for part in parts) if _is_pair_of_numbers(parts) else parts


def _via(stop: Any) -> Any:
    if isinstance(stop, str):
        return stop
    if not isinstance(stop, Mapping) or not stop.keys() & Via.__annotations__.keys():
        return {"at": _where(stop)}
    given = {key: value for key, value in stop.items() if value is not None}
    if "at" in given:
        given["at"] = _where(given["at"])
    if "among" in given:
        given["among"] = [_member(place) for place in _listed(given["among"])]
    if isinstance(given.get("window"), tuple | list):
        ends = (it if isinstance(it, str | None) else _plain(it) for it in given["window"])
        given["window"] = "-".join(end or "" for end in ends)
    if isinstance(given.get("count"), tuple | list):
        given["count"] = "-".join("" if end is None else str(end) for end in given["count"])
    return given


def _member(place: Any) -> Any:
    is_scored = isinstance(place, Mapping) and "at" in place
    return {**place, "at": _where(place["at"])} if is_scored else _where(place)


def _rule(rule: Any) -> Any:
    return ":".join(map(str, rule)) if isinstance(rule, tuple | list) else rule


def _plain(value: Any) -> Any:
    if isinstance(value, datetime):
        return value.isoformat(timespec="seconds")
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, time):
        return value.isoformat(timespec="seconds" if value.second else "minutes")
    if isinstance(value, timedelta):
        return f"{value.total_seconds()}s"
    if hasattr(value, "tolist"):
        # NumPy's times would become bare counts of nanoseconds.
        kind = value.dtype.kind
        return (value.astype(f"{kind}8[us]") if kind in "mM" else value).tolist()
    if isinstance(value, Iterable) and not isinstance(value, bytes):
        return list(value)
    raise TypeError(f"a request cannot hold a {type(value).__name__}, such as {value!r}")
