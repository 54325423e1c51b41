"""A frame with a row for each answer, and the progress towards it."""

import json
import sys
import threading
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from importlib import import_module
from typing import Any

from ._errors import DataWarning, Error

_FIGURES = ("length", "duration", "elapsed", "ascent", "descent", "min_score", "total_score")
_TIMES = ("depart", "finish")
_LISTS = ("stops", "stop_ids", "skipped", "notes")
_TEXTS = ("reason", "error", "error_code")
_COLUMNS = ("status", *_FIGURES, *_TIMES, *_LISTS, *_TEXTS)

_SECONDS_BEFORE_PROGRESS = 2


def shapes(frame: Any) -> Any:
    """The geometry of a GeoDataFrame, or `None` for another DataFrame."""
    # Whoever has a frame has imported its library.
    pandas, geopandas = sys.modules.get("pandas"), sys.modules.get("geopandas")
    if not (pandas and isinstance(frame, pandas.DataFrame)):
        name = type(frame).__name__
        raise TypeError(f"the requests are a DataFrame, and not a {name}; use route_many")
    return frame.geometry if geopandas and isinstance(frame, geopandas.GeoDataFrame) else None


@contextmanager
def meter(total: int, is_shown: bool) -> Iterator[Callable[[], object]]:
    """Gives a function that counts a row on a bar, which appears once the run turns out long."""
    with warnings.catch_warnings():
        # In a notebook without widgets it warns, and then works as in a terminal.
        warnings.simplefilter("ignore")
        tqdm = import_module("tqdm.auto").tqdm
    over = threading.Event()
    options = {"unit": "route", "delay": _SECONDS_BEFORE_PROGRESS, "miniters": 0}
    with tqdm(total=total, disable=not is_shown, **options) as bar:

        def tick() -> None:
            while not over.wait(1):
                bar.update(0)

        threading.Thread(target=tick, daemon=True).start()
        try:
            yield bar.update
        finally:
            over.set()


def row(reply: str | Error, has_line: bool) -> dict[str, Any]:
    """The cells for an answer's JSON, or for an error."""
    cells: dict[str, Any] = {name: [] for name in _LISTS}
    if isinstance(reply, Error):
        return cells | {"status": "error", "error": str(reply), "error_code": reply.code}
    values = json.loads(reply)
    stops = values["stops"]
    return {
        **cells,
        **{name: values[name] for name in _COLUMNS if name in values},
        "stops": [it.get("label") or it.get("at") or it["name"] or it["id"] for it in stops],
        "stop_ids": [it["id"] for it in stops],
        "geometry": _line(values["legs"]) if has_line else None,
    }


def frame(rows: list[dict[str, Any]], index: Any) -> Any:
    """The rows under an index."""
    if len(rows) > 1 and all("error" in it for it in rows):
        message = f"every row has an error, such as: {rows[0]['error']}"
        warnings.warn(message, DataWarning, stacklevel=3)
    answers = sys.modules["pandas"].DataFrame(rows, index=index, columns=_COLUMNS)
    kinds = dict.fromkeys(_FIGURES, float) | dict.fromkeys(("status", *_TEXTS), object)
    return answers.astype(kinds | dict.fromkeys(_TIMES, "datetime64[ns]"))


def with_lines(answers: Any, rows: list[dict[str, Any]], crs: Any, is_planar: bool) -> Any:
    """The same as a GeoDataFrame in `crs`."""
    lines = [it.get("geometry") for it in rows]
    own = crs if is_planar else 4326
    routes = sys.modules["geopandas"].GeoDataFrame(answers, geometry=lines, crs=own)
    return routes if crs is None else routes.to_crs(crs)


def _line(legs: list[dict[str, Any]]) -> Any:
    points: list[list[float]] = []
    for leg in legs:
        is_joined = points[-1:] == leg["geometry"][:1]
        points += leg["geometry"][1:] if is_joined else leg["geometry"]
    return import_module("shapely").LineString(points) if points else None
