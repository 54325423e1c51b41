"""Writes frames as JSON or CSV in memory, so that they get the same readers and checks as files."""

import csv
import io
import json
import math
import sys
from collections.abc import Iterator, Mapping
from datetime import datetime, time, timedelta
from typing import Any

from ._errors import DataError

_SHORT_FLOATS = ("float16", "float32")


def content(data: Any, is_planar: bool) -> tuple[str, bytes]:
    """What `data` is called in messages, and its content. Line `n` holds row `n`."""
    name = type(data).__name__
    # Whoever has a frame has imported its library.
    pandas, geopandas = sys.modules.get("pandas"), sys.modules.get("geopandas")
    if geopandas and isinstance(data, geopandas.GeoDataFrame):
        rows = _features(data, is_planar)
    elif pandas and isinstance(data, pandas.DataFrame):
        rows = _records(data)
    elif hasattr(data, "__geo_interface__"):
        shape = _cell(data.__geo_interface__)
        rows = iter(shape.get("features", [shape]))
    else:
        raise TypeError(f"data is a path, a DataFrame or a GeoDataFrame, and not a {name}")
    text = ",\n".join(map(json.dumps, rows))
    if not text:
        raise DataError(f"the {name} has no rows")
    # The byte-order mark overrules an `encoding` that is meant for other files.
    return name, f"[{text}]".encode("utf-8-sig")


def sheet(frame: Any, is_planar: bool) -> tuple[str, bytes]:
    """The same for a frame of stops, as a table whose header is its first row."""
    name = type(frame).__name__
    pandas, geopandas = sys.modules.get("pandas"), sys.modules.get("geopandas")
    if not (pandas and isinstance(frame, pandas.DataFrame)):
        raise TypeError(f"stops is a path or a DataFrame, and not a {name}; give a list as via")
    if geopandas and isinstance(frame, geopandas.GeoDataFrame):
        frame = frame.to_crs(4326) if frame.crs is not None and not is_planar else frame
        frame = frame.to_wkt(rounding_precision=-1).rename(columns={frame.geometry.name: "wkt"})
    if frame.index.name is not None and frame.index.name not in frame.columns:
        frame = frame.reset_index()
    text = io.StringIO()
    table = csv.writer(text, quoting=csv.QUOTE_ALL)
    table.writerow(frame.columns)
    for row in frame.astype(object).where(frame.notna(), None).to_numpy():
        table.writerow(map(_sheet_cell, row))
    return name, text.getvalue().encode("utf-8-sig")


def _sheet_cell(value: Any) -> Any:
    if isinstance(value, timedelta):
        return f"{value.total_seconds()}s"
    return value.isoformat(timespec="seconds") if isinstance(value, datetime) else _cell(value)


def _features(frame: Any, is_planar: bool) -> Iterator[dict[str, Any]]:
    if frame.crs is not None and not is_planar:
        frame = frame.to_crs(4326)
    if frame.crs is not None and is_planar and frame.crs.is_geographic:
        raise DataError("the GeoDataFrame is in degrees; use its to_crs() to make it planar")
    records = _records(frame.drop(columns=frame.geometry.name))
    for shape, record in zip(frame.geometry, records, strict=True):
        geometry = _cell(shape.__geo_interface__) if shape else None
        yield {"type": "Feature", "geometry": geometry, "properties": record}


def _records(frame: Any) -> Iterator[dict[str, Any]]:
    """The rows. An index that is more than row numbers is a column, and if need be the id."""
    index = frame.index
    if any(name is not None and name not in frame.columns for name in index.names):
        frame = frame.reset_index(allow_duplicates=True)
    is_count = index.name is None and index.dtype.kind in "iu"
    if index.nlevels == 1 and not is_count and "id" not in map(str.lower, map(str, frame.columns)):
        frame = frame.assign(id=index.to_numpy())
    keys = [str(key) for key in frame.columns]
    if len(set(keys)) < len(keys):
        twice = next(key for key in keys if keys.count(key) > 1)
        raise DataError(f"the frame has several columns named {twice!r}; rename or drop one")
    # By way of its text, a float32's 4.1 does not become 4.0999999.
    for key in [key for key, dtype in frame.dtypes.items() if str(dtype).lower() in _SHORT_FLOATS]:
        frame = frame.copy(deep=False)
        frame[key] = frame[key].to_numpy(na_value=math.nan).astype(str).astype(float)
    for row in frame.astype(object).where(frame.notna(), None).to_numpy():
        yield dict(zip(keys, map(_cell, row), strict=True))


def _cell(value: Any) -> Any:
    """The value in JSON's types."""
    if value is None or isinstance(value, str | int):
        return value
    if isinstance(value, float):
        # One gap turns a column of ids or house numbers into floats.
        is_whole = value.is_integer() and abs(value) < 2**53
        return int(value) if is_whole else float(value) if math.isfinite(value) else None
    # A frame holds a date as its midnight.
    if isinstance(value, datetime) and value.time() == time():
        return value.date().isoformat()
    if isinstance(value, Mapping):
        return {str(key): _cell(item) for key, item in value.items()}
    if isinstance(value, list | tuple | set | frozenset):
        return [_cell(item) for item in value]
    return _cell(value.tolist()) if hasattr(value, "tolist") else str(value)
