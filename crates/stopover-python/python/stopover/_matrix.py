"""Routes over a table of costs that the caller brings."""

from __future__ import annotations

import json
import math
import operator
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from . import _native
from ._answers import Status
from ._decode import decode
from ._errors import InvalidRequestError
from ._requests import Algorithm, Goal, Most

if TYPE_CHECKING:
    from numpy.typing import ArrayLike


@dataclass(frozen=True, kw_only=True)
class Visit:
    """A site that serves a stop. It has times if the trip has a `depart`."""

    stop: int
    site: int
    score: float
    arrive: float | None
    begin: float | None
    leave: float | None


@dataclass(frozen=True, kw_only=True)
class Route:
    """A route through the rows of a cost matrix."""

    cost: float
    """The sum of its legs, or with `depart` the time from there to the end."""
    sites: list[int]
    """In visiting order, with the start, and the end unless that is open."""
    legs: list[float]
    """The cost from each site to the next."""
    visits: list[Visit]
    skipped: list[int]
    """The stops that it does not visit at all."""
    min_score: float | None
    total_score: float


@dataclass(frozen=True, kw_only=True)
class Solution:
    """The answer of `solve`."""

    status: Status
    route: Route | None
    reason: str | None
    """Why there is no route, if there is none."""
    bound: float | None
    """The best value of the goal that any route could have, when known."""
    limit: float | None
    choices: list[list[Route]]
    """For each stop, the best routes through its next-best sites."""
    frontier: list[Route]
    """The routes that no other beats in both cost and score, cheapest first."""
    others_proved: bool
    """Whether it is proved that the choices are the best, and that the frontier is whole."""


def solve(
    costs: ArrayLike,
    stops: Iterable[Iterable[int] | Mapping[int, float]],
    *,
    start: int = 0,
    to: int | None = None,
    goal: Goal = "shortest",
    limit: float | str | None = None,
    algorithm: Algorithm = "exact",
    time_limit: float | None = 1.0,
    in_order: bool = False,
    distinct: bool = False,
    open_end: bool = False,
    before: Iterable[tuple[int, int]] = (),
    first: int | None = None,
    last: int | None = None,
    optional: Iterable[int] = (),
    counts: Mapping[int, int | tuple[int, int | None]] | None = None,
    most: Most = "stops",
    choices: int = 0,
    frontier: bool | int = False,
    depart: float | None = None,
    stays: Mapping[int, float] | None = None,
    windows: Mapping[int, tuple[float, float]] | None = None,
    hours: Mapping[int, Iterable[tuple[float, float]]] | None = None,
) -> Solution:
    """Picks one site for each stop, and their order. Sites and stops count from 0.

    `costs[i, j]` is the cost from site `i` to site `j`, or infinity where there is no way. A stop
    is the sites that can serve it, or a dict from those to scores between 0 and 1. `limit` is a
    cost, or an allowance over the shortest route such as `"+20%"` or `"+5"`.

    `counts` says how many different sites serve a stop: `3`, `(2, 5)`, or `(0, None)` for as many
    as fit. With `most="score"`, the total score comes before the number of visits.

    With `depart` the costs are times. `stays` and `windows` are dicts by stop, and `hours` by site.
    """
    table = _table(costs)
    if time_limit is not None and not time_limit >= 0:
        raise InvalidRequestError(f"{time_limit} is not a time of 0 seconds or more", "time_limit")
    dicts = {"counts": counts, "stays": stays, "windows": windows, "hours": hours}
    for field, values in dicts.items():
        if not isinstance(values, Mapping | None):
            raise InvalidRequestError(f"give {field} as a dict, such as {{0: …}}", field)
    if depart is None and (stays or windows or hours):
        raise InvalidRequestError("stays, windows and hours need a time to depart", "depart")

    def site(value: Any, field: str) -> int:
        return _index(value, len(table), "site", field)

    def scored(stop: Any) -> list[tuple[int, float]]:
        if not isinstance(stop, Iterable):
            raise InvalidRequestError(f"a stop is a list of sites, such as [{stop}]", "stops")
        # A Series of whole numbers lists sites, and one of floats scores its labels.
        if hasattr(stop, "to_dict") and hasattr(stop, "dtype") and stop.dtype.kind == "f":
            stop = stop.to_dict()
        pairs = stop.items() if isinstance(stop, Mapping) else ((it, 1.0) for it in stop)
        return [(site(it, "stops"), score) for it, score in pairs]

    candidates = [scored(it) for it in stops]

    def stop(value: Any, field: str) -> int:
        return _index(value, len(candidates), "stop", field)

    ends = site(start, "start"), site(start if to is None else to, "to")
    question = {
        "start": ends[0],
        "end": ends[1],
        "stops": candidates,
        "goal": goal,
        "algorithm": algorithm,
        "limit": None if limit is None else _limit(limit),
        "time_limit": time_limit,
        "in_order": in_order,
        "distinct": distinct,
        "open_end": open_end,
        "before": [(stop(a, "before"), stop(b, "before")) for a, b in before],
        "first": None if first is None else stop(first, "first"),
        "last": None if last is None else stop(last, "last"),
        "optional": [stop(it, "optional") for it in optional],
        "counts": [(stop(it, "counts"), *_range(count)) for it, count in (counts or {}).items()],
        "most": most,
        "choices": _count(choices, "choices"),
        "frontier": 2**32 - 1 if frontier is True else _count(frontier, "frontier"),
        "depart": depart,
        "stays": [(stop(it, "stays"), stay) for it, stay in (stays or {}).items()],
        "windows": [(stop(it, "windows"), tuple(span)) for it, span in (windows or {}).items()],
        "hours": {site(it, "hours"): _spans(spans) for it, spans in (hours or {}).items()},
    }
    # Each of the solver's bounds takes a search of the table, so it gets only those that play a part.
    sites = sorted({*ends, *(it for pairs in candidates for it, _ in pairs)})
    cells = table[sites][:, sites].tobytes()
    return decode(Solution, json.loads(_native.solve(cells, sites, question)))


def _table(costs: Any) -> Any:
    # Here, since NumPy takes longer to load than an index does.
    import numpy as np

    def refusal(message: str) -> InvalidRequestError:
        return InvalidRequestError(message, "costs")

    try:
        given = np.ma.asarray(costs)
        table = np.ma.filled(given.astype(np.float64), math.inf)
    except (TypeError, ValueError) as error:
        raise refusal(f"the costs are no table of numbers: {error}") from None
    if given.dtype.kind in "mM":
        raise refusal("the costs are times; divide them by a unit, such as one minute")
    if table.ndim != 2 or table.shape[0] != table.shape[1]:
        raise refusal(f"the costs need a square table, not {table.shape}")
    if hasattr(costs, "columns") and hasattr(costs, "index"):
        labels = list(costs.index)
        are_numbers = costs.index.dtype.kind in "iu"
        if labels != list(costs.columns) or (are_numbers and labels != list(range(len(labels)))):
            raise refusal(
                "sites are positions, which the frame's labels contradict; put its rows and "
                "columns in one order, and give costs.to_numpy()"
            )
    return table


def _index(value: Any, count: int, what: str, field: str) -> int:
    is_whole = hasattr(value, "__index__") and not isinstance(value, bool)
    if not (is_whole and 0 <= value < count):
        message = f"{value!r} is no {what}; there are {count}, and they count from 0"
        raise InvalidRequestError(message, field)
    return operator.index(value)


def _count(value: int, field: str) -> int:
    if value < 0:
        raise InvalidRequestError(f"{value} is not a count of 0 or more", field)
    return operator.index(value)


def _range(count: Any) -> tuple[int, int]:
    ends = list(count) if isinstance(count, tuple | list) else [count, count]
    if len(ends) == 2 and ends[1] is None:
        ends[1] = 2**32 - 1
    if len(ends) != 2 or not all(hasattr(end, "__index__") for end in ends):
        message = f"{count!r} is not a count; give one such as 3, (2, 5) or (0, None)"
        raise InvalidRequestError(message, "counts")
    return _count(ends[0], "counts"), _count(ends[1], "counts")


def _spans(spans: Iterable[tuple[float, float]]) -> list[tuple[float, float]]:
    pairs = [(opens, closes) for opens, closes in spans]
    if not all(opens <= closes for opens, closes in pairs):
        raise InvalidRequestError(f"in {pairs}, a site must open before it closes", "hours")
    return pairs


def _limit(limit: float | str) -> tuple[float, str]:
    text = str(limit).strip()
    try:
        if not text.startswith("+"):
            return float(text), "cost"
        return (1 + float(text[:-1]) / 100, "factor") if text[-1] == "%" else (float(text), "extra")
    except ValueError:
        message = f'{limit!r} is not a limit; give a cost, or an allowance such as "+20%" or "+5"'
        raise InvalidRequestError(message, "limit") from None
