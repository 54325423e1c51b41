"""From the engine's JSON to data classes whose fields have its keys."""

from collections.abc import Callable, Mapping
from dataclasses import fields, is_dataclass
from functools import cache
from types import UnionType
from typing import Any, TypeVar, cast, get_args, get_origin, get_type_hints

T = TypeVar("T")
Reader = Callable[[Any], Any]


def decode(cls: type[T], values: Mapping[str, Any], **further: Any) -> T:
    """Makes a `cls`. A field whose key is absent keeps its default."""
    readers = _readers(cast(Any, cls))
    known = {key: readers[key](value) for key, value in values.items() if key in readers}
    return cls(**known, **further)


@cache
def _readers(cls: Any) -> dict[str, Reader]:
    hints = get_type_hints(cls)
    return {field.name: _reader(hints[field.name]) for field in fields(cls)}


def _reader(hint: Any) -> Reader:
    if isinstance(hint, type) and is_dataclass(hint):
        return lambda value: decode(hint, value)
    if get_origin(hint) not in (list, UnionType):
        return _same
    inner = _reader(get_args(hint)[0])
    if inner is _same:
        return _same
    if get_origin(hint) is list:
        return lambda items: [inner(item) for item in items]
    return lambda value: None if value is None else inner(value)


def _same(value: Any) -> Any:
    return value
