"""The requests in a frame: which columns give which arguments, and what their cells mean."""

import ast
import difflib
import re
import warnings
from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any

from ._errors import DataWarning, Error, InvalidRequestError
from ._requests import RouteOptions, from_row, is_blank

_ARGUMENTS = ("start", "to", "via", *RouteOptions.__annotations__)
_PLACES = ("start", "to", "park")
_SWITCHES = {key for key, kind in RouteOptions.__annotations__.items() if kind is bool}

_AXIS = re.compile(r"(?:^|[_ ])(lat|latitude|lon|lng|long|longitude|x|y)(?:$|[_ ])")
_AXES = {"latitude": "lat", "lng": "lon", "long": "lon", "longitude": "lon"}
_ENDS = {"start": ("start", "from", "origin"), "to": ("to", "end", "dest", "destination")}
_SYNONYMS = {
    **{word: end for end, words in _ENDS.items() for word in words},
    **dict.fromkeys(("stops", "query", "errands"), "via"),
    **dict.fromkeys(("departure", "departure_time", "leave"), "depart"),
    **dict.fromkeys(("arrival", "arrival_time", "deadline"), "arrive_by"),
    "mode": "by",
}


class Rows:
    """A frame's rows as the arguments of `Engine.route`."""

    def __init__(
        self, frame: Any, shapes: Any, defaults: Mapping[str, Any], is_planar: bool
    ) -> None:
        """`shapes` is the frame's geometry, if it has one."""
        self._defaults = {_argument(key): value for key, value in defaults.items()}
        for key in self._defaults.keys() - _ARGUMENTS:
            raise TypeError(f"{key!r} is none of the arguments {', '.join(_ARGUMENTS)}")
        self._count, self._is_planar = len(frame), is_planar
        names = [_argument(str(name)) for name in frame.columns]
        # A column `geometry` holds shapes, and not the form of an answer.
        named = {name: frame.iloc[:, at] for at, name in enumerate(names) if name != "geometry"}
        for name in (name for name in _ARGUMENTS if names.count(name) > 1):
            raise InvalidRequestError(f"several columns give {name!r}; drop all but one", name)
        self._columns = {name: self._cells(named[name]) for name in _ARGUMENTS if name in named}

        pairs = _pairs(named)
        for end, words in _ENDS.items():
            for word in pairs.keys() & words:
                self._columns.setdefault(end, _points(pairs.pop(word)))
        free = [end for end in _ENDS if end not in self._columns and end not in self._defaults]
        location = self._location(named, pairs, shapes) if free else None
        self._located = None if location is None else free[0]
        if location is not None:
            self._columns[free[0]] = location
        elif "start" in free and self._count:
            message = "no column says where a row starts; add start, address, or lat and lon"
            raise InvalidRequestError(message, "start")
        self._warn_of_slips(named.keys() - _ARGUMENTS)

    def _location(
        self, named: Mapping[str, Any], pairs: Mapping[str, Mapping[str, Any]], shapes: Any
    ) -> list[Any] | None:
        if shapes is not None:
            return None if _argument(str(shapes.name)) in _PLACES else self._cells(shapes)
        if "" in pairs or len(pairs) == 1:
            return _points(pairs.get("") or next(iter(pairs.values())))
        addresses = (self._cells(it) for name, it in named.items() if name.lower() == "address")
        return next(addresses, None)

    def _cells(self, column: Any) -> list[Any]:
        is_projected = getattr(column.values, "crs", None) is not None and not self._is_planar
        cells = column.values.to_crs(4326) if is_projected else column.tolist()
        return [None if getattr(cell, "is_empty", False) else cell for cell in cells]

    def _warn_of_slips(self, unused: set[str]) -> None:
        """Most columns that are no arguments are the caller's own, but some look meant for one."""
        free = set(_ARGUMENTS) - self._columns.keys() - {"last"}
        for name in sorted(unused):
            plain = name.strip().lower()
            for meant in difflib.get_close_matches(_SYNONYMS.get(plain, plain), free, 1, 0.85):
                message = f"the column {name!r} is not used; if it is {meant!r}, rename it"
                warnings.warn(message, DataWarning, stacklevel=4)

    def lacks_its_end(self, position: int) -> bool:
        """Whether a row is a round trip only because its cell for `to` is blank."""
        ends = self._columns.get("to")
        return ends is not None and is_blank(ends[position]) and not self._defaults.get("to")

    def __iter__(self) -> Iterator[dict[str, Any] | Error]:
        for at in range(self._count):
            cells = from_row({name: cells[at] for name, cells in self._columns.items()})
            if self._located and self._located not in cells:
                yield InvalidRequestError("the row has no location", self._located)
            else:
                yield self._defaults | {key: _value(key, cell) for key, cell in cells.items()}


def _argument(name: str) -> str:
    return "start" if name == "from" else name


def _value(argument: str, cell: Any) -> Any:
    """Undoes what tables make of ids, switches and lists."""
    if argument in _PLACES and isinstance(cell, int | float):
        return str(cell).removesuffix(".0")
    if argument in _SWITCHES and isinstance(cell, int | float) and cell in (0, 1):
        return bool(cell)
    if isinstance(cell, str) and cell.startswith("[") and argument not in _PLACES:
        with suppress(ValueError, SyntaxError):
            cell = ast.literal_eval(cell)
    return [item for item in cell if not is_blank(item)] if isinstance(cell, list) else cell


def _pairs(columns: Mapping[str, Any]) -> dict[str, dict[str, Any]]:
    """The pairs of columns such as `home_lat` and `home_lon`, by the rest of their names."""
    groups: dict[str, dict[str, Any]] = {}
    for name, column in columns.items():
        if axis := _AXIS.search(name.lower()):
            rest = _AXIS.sub("", name.lower(), 1)
            groups.setdefault(rest, {})[_AXES.get(axis[1], axis[1])] = column
    return {
        rest: {axis: group[axis] for axis in axes}
        for rest, group in groups.items()
        for axes in (("x", "y"), ("lat", "lon"))
        if group.keys() >= set(axes)
    }


def _points(pair: Mapping[str, Any]) -> list[Any]:
    def point(cells: tuple[Any, ...]) -> Any:
        if any(map(is_blank, cells)):
            return None
        try:
            return dict(zip(pair, map(float, cells), strict=True))
        except (TypeError, ValueError):
            # The engine reads more forms, and says what is wrong with the others.
            return ",".join(map(str, cells))

    return [point(cells) for cells in zip(*pair.values(), strict=True)]
