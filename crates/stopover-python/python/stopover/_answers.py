"""What the engine answers. Lengths are in metres or the data's unit, and durations in seconds."""

import json
from collections.abc import Iterator
from dataclasses import InitVar, dataclass, field
from typing import Any, Literal

from . import _native
from ._places import End, Place

Status = Literal["optimal", "feasible", "infeasible", "unknown"]
Format = Literal["text", "json", "geojson", "gpx", "svg", "csv"]


@dataclass(frozen=True, kw_only=True)
class Notice:
    """A note, with its kind and the values in it."""

    code: str
    message: str
    via: int | None = None
    """The stop that it is about, counted from 1."""
    details: dict[str, str] = field(default_factory=dict, repr=False, hash=False)
    field: str | None = None
    """The argument that it is about."""


@dataclass(frozen=True, kw_only=True)
class Parking(End):
    """Where a car or a bike is left. Times need a clock."""

    arrive: str | None = field(default=None, repr=False)
    leave: str | None = field(default=None, repr=False)


@dataclass(frozen=True, kw_only=True)
class Figures:
    """The figures of a route other than the answer's own."""

    length: float
    duration: float | None = None
    elapsed: float | None = None
    depart: str | None = field(default=None, repr=False)
    lead_time: float | None = field(default=None, repr=False)
    parking: Parking | None = field(default=None, repr=False)
    effort: float | None = None
    min_score: float | None = None
    total_score: float
    skipped: list[int] = field(default_factory=list, hash=False)


@dataclass(frozen=True, kw_only=True)
class Choice(Figures, Place):
    """Another place for a stop, with the figures of the best route that uses it."""


@dataclass(frozen=True, kw_only=True)
class Stop(Place):
    """A place on a route. Times are local, in ISO 8601, and need a clock."""

    via: int
    """Which `via` it serves, counted from 1."""
    query: str
    label: str | None = field(default=None, repr=False)
    at: str | None = field(default=None, repr=False)
    """If it is a house, its address as it was given."""
    reading: str = field(repr=False)
    """What the query was taken to mean."""
    off_network: float | None = field(default=None, repr=False)
    arrive: str | None = field(default=None, repr=False)
    wait: float | None = field(default=None, repr=False)
    stay: float | None = field(default=None, repr=False)
    window: str | None = field(default=None, repr=False)
    leave: str | None = field(default=None, repr=False)
    closes: str | None = field(default=None, repr=False)
    choices: list[Choice] = field(default_factory=list, repr=False, hash=False)


@dataclass(frozen=True, kw_only=True)
class Alternative(Figures):
    """A route that no other beats in both cost and score."""

    stops: list[Stop]


@dataclass(frozen=True, kw_only=True)
class Step:
    """One instruction of a leg's directions."""

    text: str
    turn: str
    maneuver: str | None = field(default=None, repr=False)
    """What it is besides a turn: `fork`, `exit`, `ramp`, `merge` or `continue`."""
    side: str | None = field(default=None, repr=False)
    """Which way to take, where the turn alone would leave a doubt."""
    bearing: int = field(default=0, repr=False)
    exit_number: str | None = field(default=None, repr=False)
    towards: list[str] = field(default_factory=list, repr=False)
    """The places on its signpost."""
    roads: list[str] = field(default_factory=list, repr=False)
    """The numbers of the roads on it."""
    exit: int | None = None
    street: str | None
    mode: str
    length: float
    duration: float
    range: list[int]
    """The positions of its first and its last point in the leg's geometry."""


@dataclass(frozen=True, kw_only=True)
class Leg:
    """The way from one point of a route to the next."""

    length: float
    duration: float | None = None
    by: str | None = field(default=None, repr=False)
    """With `park`, how it is travelled."""
    ascent: float | None = field(default=None, repr=False)
    """The metres that it climbs, if the streets have heights."""
    descent: float | None = field(default=None, repr=False)
    geometry: list[list[float]] = field(repr=False)
    """Points as `[lon, lat]` or `[x, y]`."""
    polyline: str | None = field(default=None, repr=False)
    """With `geometry="polyline6"`, those points encoded, in their place."""
    heights: list[float | None] = field(default_factory=list, repr=False)
    """The metres above the sea of each point, if the streets have heights."""
    steps: list[Step] = field(default_factory=list, repr=False)

    @property
    def __geo_interface__(self) -> dict[str, Any]:
        return {"type": "LineString", "coordinates": self.geometry}


@dataclass(frozen=True, kw_only=True)
class Timing:
    """Where a request's time went, in milliseconds."""

    search_ms: float
    solve_ms: float


@dataclass(frozen=True, kw_only=True)
class Rendered:
    """An answer that its engine can write out."""

    notes: list[str]
    """Warnings, and how the request was read."""
    notices: list[Notice] = field(default_factory=list, repr=False)
    """The same, each with a code."""
    credits: list[str] = field(repr=False)
    """The notices that the data's licences ask to be shown."""
    # These are no fields, so that `asdict` and a DataFrame get only the answer's own keys.
    _json: InitVar[str] = ""
    _planar: InitVar[bool] = False
    _engine: InitVar[_native.Engine | None] = None

    def __post_init__(self, _json: str, _planar: bool, _engine: _native.Engine | None) -> None:
        vars(self).update(_json=_json, _planar=_planar, _engine=_engine)

    def render(self, format: Format = "text") -> str:
        """The answer as the command line writes it."""
        own = vars(self)
        engine = own["_engine"] or _native.Engine.empty(own["_planar"])
        return self._render(engine, own["_json"], format)

    def to_dict(self) -> dict[str, Any]:
        """The answer's JSON, key for key."""
        return dict(json.loads(vars(self)["_json"]))

    @property
    def __geo_interface__(self) -> dict[str, Any]:
        if vars(self)["_planar"]:
            # GeoJSON is always in degrees, but this protocol need not be.
            return {"type": "FeatureCollection", "features": list(self._features())}
        return dict(json.loads(self.render("geojson")))

    def __str__(self) -> str:
        return self.render().rstrip("\n")

    def _repr_svg_(self) -> str | None:
        return self.render("svg")

    def __getstate__(self) -> dict[str, Any]:
        # The engine stays behind, so a copy is drawn without streets.
        return {**vars(self), "_engine": None}

    def _render(self, engine: _native.Engine, text: str, format: Format) -> str:
        raise NotImplementedError

    def _features(self) -> Iterator[dict[str, Any]]:
        raise NotImplementedError


@dataclass(frozen=True, kw_only=True)
class Answer(Rendered):
    """The answer of `Engine.route`. Its fields are the keys of the JSON, with `start` for `from`.

    Lengths are in metres, or in the unit of planar data, and durations are in seconds.
    """

    status: Status
    """`optimal` and `infeasible` are proved, `feasible` and `unknown` are not."""
    reason: str | None = None
    """Why there is no route, if there is none."""
    reason_code: str | None = field(default=None, repr=False)
    reason_via: int | None = field(default=None, repr=False)
    goal: str = field(repr=False)
    algorithm: str = field(repr=False)
    by: str
    minimize: str = field(repr=False)
    length: float | None = None
    duration: float | None = None
    """The time spent travelling."""
    ascent: float | None = field(default=None, repr=False)
    """The metres that it climbs, if the streets have heights."""
    descent: float | None = field(default=None, repr=False)
    elapsed: float | None = field(default=None, repr=False)
    """With a clock or `park`, the time from the departure to the end."""
    depart: str | None = field(default=None, repr=False)
    finish: str | None = field(default=None, repr=False)
    arrive_by: str | None = field(default=None, repr=False)
    lead_time: float | None = field(default=None, repr=False)
    """With `arrive_by` alone, the time from the last moment to leave until then."""
    effort: float | None = field(default=None, repr=False)
    min_score: float | None = field(default=None, repr=False)
    total_score: float | None = field(default=None, repr=False)
    bound: float | None = field(default=None, repr=False)
    """The best value of the goal that any route could have, when known."""
    limit: float | None = field(default=None, repr=False)
    max_length: float | None = field(default=None, repr=False)
    max_duration: float | None = field(default=None, repr=False)
    start: End = field(repr=False)
    to: End = field(repr=False)
    open_end: bool = field(default=False, repr=False)
    parking: Parking | None = field(default=None, repr=False)
    stops: list[Stop]
    """In visiting order."""
    skipped: list[int] = field(default_factory=list, repr=False)
    """The optional stops that are left out, counted from 1."""
    legs: list[Leg] = field(repr=False)
    """The way to each stop, and then to the end unless that is open."""
    frontier: list[Alternative] = field(default_factory=list, repr=False)
    timing: Timing = field(repr=False, compare=False)

    @property
    def has_route(self) -> bool:
        """Whether a route was found."""
        return self.status in ("optimal", "feasible")

    def _repr_svg_(self) -> str | None:
        return super()._repr_svg_() if all(it.geometry or it.polyline for it in self.legs) else None

    def _render(self, engine: _native.Engine, text: str, format: Format) -> str:
        return engine.render(text, format)

    def _features(self) -> Iterator[dict[str, Any]]:
        if not self.has_route:
            return
        values = self.to_dict()
        yield from _numbered("leg", values["legs"])
        yield _feature(values["from"], role="from")
        if self.parking:
            yield _feature(values["parking"], role="parking")
        yield from _numbered("stop", values["stops"])
        if not self.open_end:
            yield _feature(values["to"], role="to")


@dataclass(frozen=True, kw_only=True)
class Found(Place):
    """A place in a `SearchAnswer`."""

    distance: float | None = None
    """From `near`, in a straight line."""


@dataclass(frozen=True, kw_only=True)
class SearchAnswer(Rendered):
    """The answer of `Engine.search`."""

    total: int
    """How many places match, listed or not."""
    places: list[Found]
    """The best first, or with `near` the nearest."""
    reading: str
    """What the query was taken to mean."""
    reason: str | None = None
    """If no place matches: which part of the query matched nothing."""

    def _render(self, engine: _native.Engine, text: str, format: Format) -> str:
        return engine.render_search(text, format)

    def _features(self) -> Iterator[dict[str, Any]]:
        return _numbered("place", self.to_dict()["places"])


def _numbered(role: str, items: list[dict[str, Any]]) -> Iterator[dict[str, Any]]:
    return (_feature(item, role=role, number=number) for number, item in enumerate(items, 1))


def _feature(values: dict[str, Any], **role: Any) -> dict[str, Any]:
    if "geometry" in values:
        geometry = {"type": "LineString", "coordinates": values.pop("geometry")}
    else:
        geometry = {"type": "Point", "coordinates": [values.pop("x"), values.pop("y")]}
    return {"type": "Feature", "properties": values | role, "geometry": geometry}
