"""Places, as answers and errors both hold them."""

from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True, kw_only=True)
class Spot:
    """A point with what is known of it. It has `lat` and `lon`, or on planar data `x` and `y`."""

    name: str | None = None
    kind: str | None = None
    address: str | None = field(default=None, repr=False)
    lat: float | None = field(default=None, repr=False)
    lon: float | None = field(default=None, repr=False)
    x: float | None = field(default=None, repr=False)
    y: float | None = field(default=None, repr=False)

    @property
    def __geo_interface__(self) -> dict[str, Any]:
        point = [self.x, self.y] if self.lat is None else [self.lon, self.lat]
        return {"type": "Point", "coordinates": point}


@dataclass(frozen=True, kw_only=True)
class End(Spot):
    """The start or the end of a route, or a place that an ambiguous name may stand for."""

    id: str | None = None
    """The place that was taken, if the end was given by name."""
    off_network: float | None = field(default=None, repr=False)
    """How far it lies from the street."""


@dataclass(frozen=True, kw_only=True)
class Place(Spot):
    """A place that matches a query."""

    id: str
    score: float
    """How well it matches, from 0 to 1."""
    hours: str | None = field(default=None, repr=False)
    """`open` or `unknown`, if the request named a time."""
    attributes: dict[str, str] = field(repr=False, hash=False)
    """Its tags or columns."""
