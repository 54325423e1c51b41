"""The engine: data in, answers out."""

from __future__ import annotations

import json
import os
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, Protocol, TypedDict, cast, overload

from . import _errors, _frames, _native, _trips
from ._answers import Answer, SearchAnswer
from ._decode import decode
from ._errors import DataError, DataWarning, Error, InvalidJsonError, InvalidRequestError
from ._requests import HasGeometry, RouteOptions, Time, Via, Where, from_row, request
from ._rows import Rows

if TYPE_CHECKING:
    from typing_extensions import Unpack

StrPath = str | os.PathLike[str]


class Frame(Protocol):
    """A DataFrame of pandas."""

    @property
    def columns(self) -> Any: ...


Data = StrPath | Frame | HasGeometry


class DataOptions(TypedDict, total=False):
    """How to read data, as the command line's flags of these names say."""

    streets: StrPath | Sequence[StrPath]
    elevation: StrPath | Sequence[StrPath]
    coordinates: Literal["degrees", "planar"]
    decimal_mark: Literal["point", "comma"]
    delimiter: str
    encoding: str
    sheet: str
    ground: bool


class Engine:
    """Places and streets, ready for requests. Threads may share one.

    Make one with `Engine.open`, `Engine.sample` or `Engine.index`.
    """

    def __init__(self, native: _native.Engine, path: Path | None) -> None:
        self._native, self._path = native, path
        self._summary = json.loads(native.summary())

    @classmethod
    def open(cls, *data: Data, **options: Unpack[DataOptions]) -> Engine:
        """Opens an index folder, or any number of files and frames as one."""
        return cls._open(data, options)

    @classmethod
    def sample(cls, *data: Data, **options: Unpack[DataOptions]) -> Engine:
        """Central Helsinki in April 2019, © OpenStreetMap contributors, with any further data."""
        return cls._open(data, options, sample=True)

    @classmethod
    def index(cls, *data: Data, out: StrPath, **options: Unpack[DataOptions]) -> Engine:
        """Writes the data as an index folder, and opens that."""
        return cls._open(data, options, out=out)

    @classmethod
    def _open(
        cls,
        data: Sequence[Data],
        options: Mapping[str, Any],
        sample: bool = False,
        out: StrPath | None = None,
    ) -> Engine:
        known = DataOptions.__annotations__
        for key in options.keys() - known.keys():
            raise TypeError(f"{key!r} is none of the options {', '.join(known)}")
        streets = _paths(options.get("streets"))
        if not (data or streets or sample):
            raise DataError("give a file, an index folder or a frame, or use Engine.sample()")
        is_planar = options.get("coordinates") == "planar"
        sources = [
            _path(it) if isinstance(it, str | os.PathLike) else _frames.content(it, is_planar)
            for it in data
        ]
        folders = (it for it in sources if isinstance(it, Path) and it.is_dir())
        folder = next(folders, None) if out is None else _path(out)
        opening = {
            **dict.fromkeys(known),
            **options,
            "sample": sample,
            "data": sources,
            "streets": streets,
            "elevation": _paths(options.get("elevation")),
            "out": None if out is None else folder,
        }
        engine = cls(_native.Engine.open(opening), folder and folder.absolute())
        for note in engine._summary["warnings"]:
            # What the sample lacks at its edges is nothing that the user could mend.
            if not note.startswith("the built-in sample:"):
                warnings.warn(_errors.with_keywords(note), DataWarning, stacklevel=3)
        return engine

    def write_index(self, out: StrPath) -> Engine:
        """Writes this engine's data as an index folder, and opens that."""
        self._native.write_index(_path(out))
        return self.open(out)

    @property
    def path(self) -> Path | None:
        """The index folder, if the data comes from one."""
        return self._path

    @property
    def report(self) -> list[dict[str, Any]]:
        """For each file that was read: its `name`, `places`, `streets`, `skipped` and `notes`."""
        return list(self._summary["files"])

    def info(self) -> dict[str, Any]:
        """The data's size, bounds, kinds and attributes, as `stopover info` has them in JSON."""
        return dict(json.loads(self._native.info()))

    def search(
        self,
        query: str,
        *,
        top: int = 10,
        near: Where | None = None,
        score_by: str | None = None,
        open_at: Time | None = None,
        loose: bool = False,
        known_hours: bool = False,
    ) -> SearchAnswer:
        """Finds the places that match a query such as `hotel, stars >= 3`. `top=0` lists all."""
        values = {"query": query, "top": top, "near": near, "score_by": score_by}
        values |= {"open_at": open_at, "loose": loose, "known_hours": known_hours}
        text = self._native.search(request(values))
        return decode(SearchAnswer, json.loads(text), **self._origin(text))

    def route(
        self,
        start: Where,
        to: Where | None = None,
        *,
        via: str | Iterable[Where | Via] = (),
        stops: StrPath | Frame | None = None,
        **options: Unpack[RouteOptions],
    ) -> Answer:
        """Finds the best route from `start` to `to`, or else back to `start`.

        Each of `via` is a query such as `"pharmacy"`, one certain place, or a `Via`. `stops` is a
        DataFrame, a table or a workbook with a row for each further stop.

        The options are those of `RouteOptions`, and mean what the command's flags do:

        - the way: `by`, `minimize`, `avoid`, `speed` (`"4km/h"`, or metres a second)
        - the answer: `steps`, `geometry`
        - parking: `park`, `park_time`
        - the goal: `goal`, `limit` (`"45min"`, `"+20%"`, or metres), `score_by`, `algorithm`
        - the order: `in_order`, `before`, `first`, `last`, `open_end`; stops count from 1
        - the clock: `depart`, `arrive_by`, `stay` (`"10min"`, or a `timedelta`), `open_at`,
          `known_hours`
        - the places: `exclude`, `distinct`, `loose`
        - the search: `choices`, `frontier`, `time_limit`
        """
        values = {"from": start, "to": to, "via": via, **options}
        if stops is None:
            return self._answer(self._native.route(request(values)))
        if isinstance(stops, str | os.PathLike):
            return self._answer(self._native.route_sheet(request(values), _path(stops), None))
        name, table = _frames.sheet(stops, self._summary["planar"])
        return self._answer(self._native.route_sheet(request(values), name, table))

    @overload
    def route_many(
        self,
        requests: Iterable[Mapping[str, Any]],
        *,
        threads: int | None = None,
        errors: Literal["raise"] = "raise",
    ) -> list[Answer]: ...

    @overload
    def route_many(
        self,
        requests: Iterable[Mapping[str, Any]],
        *,
        threads: int | None = None,
        errors: Literal["return"],
    ) -> list[Answer | Error]: ...

    def route_many(
        self,
        requests: Iterable[Mapping[str, Any]],
        *,
        threads: int | None = None,
        errors: Literal["raise", "return"] = "raise",
    ) -> Sequence[Answer | Error]:
        """Answers requests in order, on all cores. Each is a dict of the arguments of `route`.

        A bad request raises its error, or with `errors="return"` has that in its answer's place.
        """
        if errors not in ("raise", "return"):
            raise InvalidRequestError(f"{errors!r} is none of raise, return", "errors")
        results: dict[int, Answer | Error] = {}

        def keep(index: int, reply: str | Error) -> None:
            results[index] = self._answer(reply) if isinstance(reply, str) else reply

        self._route_each(map(_text_or_error, requests), threads, errors == "raise", keep)
        ordered = [results[index] for index in sorted(results)]
        for index, result in enumerate(ordered):
            if isinstance(result, Error):
                result.index = index
                if errors == "raise":
                    raise result
        return ordered

    def route_frame(
        self, frame: Frame, *, threads: int | None = None, progress: bool = True, **defaults: Any
    ) -> Any:
        """Answers a request for each row of a DataFrame, on all cores, in a frame of that index.

        A column that is named as an argument of `route` gives that argument, and `defaults` stand
        for blank cells and missing columns. A row's own location, from a geometry or from columns
        such as `lat` and `lon`, is its `start`, or its `to` if a `start` is given.

        A bad row has the `status` `"error"`, with an `error` and an `error_code`. A GeoDataFrame
        gives a GeoDataFrame, with each route as a line. A long run shows its `progress`.
        """
        shapes, is_planar = _trips.shapes(frame), self._summary["planar"]
        requests, rows = Rows(frame, shapes, defaults, is_planar), {}
        has_lines = shapes is not None and defaults.get("geometry") != "none"
        form = {"geometry": "points" if has_lines else "none"}
        texts = [it if isinstance(it, Error) else _text_or_error(it | form) for it in requests]
        with _trips.meter(len(texts), progress) as count:

            def keep(index: int, reply: str | Error) -> None:
                rows[index] = _trips.row(reply, has_lines)
                if isinstance(reply, str) and requests.lacks_its_end(index):
                    rows[index]["notes"].append("the row has no `to`, so it is a round trip")
                count()

            self._route_each(texts, threads, False, keep)
        ordered = [rows[index] for index in range(len(texts))]
        answers = _trips.frame(ordered, cast(Any, frame).index)
        return _trips.with_lines(answers, ordered, shapes.crs, is_planar) if has_lines else answers

    def _route_each(
        self,
        requests: Iterable[str | Error],
        threads: int | None,
        halt: bool,
        deliver: Callable[[int, str | Error], None],
    ) -> None:
        """Delivers each position with its JSON or its error, in any order.

        With `halt`, those after the first error may be left out.
        """
        if threads is not None and threads < 1:
            raise InvalidRequestError(f"give 1 thread or more, not {threads}", "threads")
        sound: dict[int, str] = {}
        for index, text in enumerate(requests):
            if isinstance(text, str):
                sound[index] = text
                continue
            deliver(index, text)
            if halt:
                break
        positions = list(sound)

        def hear(turn: int, text: str) -> None:
            is_error = text.startswith('{"error"')
            deliver(positions[turn], _errors.from_json(text) if is_error else text)

        self._native.route_many(list(sound.values()), threads, halt, hear)

    def _answer(self, text: str) -> Answer:
        values = json.loads(text)
        return decode(Answer, values | {"start": values["from"]}, **self._origin(text))

    def _origin(self, text: str) -> dict[str, Any]:
        return {"_json": text, "_planar": self._summary["planar"], "_engine": self._native}

    def __reduce__(self) -> tuple[Callable[[Path], Engine], tuple[Path]]:
        if self._path is None:
            raise TypeError(
                "only an engine that was opened from an index can be pickled; "
                "use engine = engine.write_index(folder), in a folder that all workers can read"
            )
        return type(self).open, (self._path,)

    def __repr__(self) -> str:
        origin = "" if self._path is None else f" from {self._path}"
        places, streets = self._summary["places"], self._summary["streets"]
        return f"<stopover.Engine: {places} places, {streets} streets{origin}>"


def _path(path: StrPath) -> Path:
    return Path(os.path.expanduser(path))


def _text_or_error(values: Mapping[str, Any]) -> str | Error:
    if not isinstance(values, Mapping):
        raise TypeError(
            f"a request is a dict, and not a {type(values).__name__}; "
            'for the rows of a frame, use route_frame, or give frame.to_dict("records")'
        )
    try:
        return request(from_row(values))
    except Error as error:
        return error
    except TypeError as error:
        return InvalidJsonError(str(error))


def _paths(paths: StrPath | Sequence[StrPath] | None) -> list[Path]:
    several = paths or []
    return [_path(it) for it in ([several] if isinstance(several, str | os.PathLike) else several)]
