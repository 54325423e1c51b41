"""An exception for each of the engine's error codes."""

import json
import re
from collections.abc import Sequence
from typing import ClassVar

from ._decode import decode
from ._places import End


class Error(Exception):
    """A request or a file was refused. Having no route is no error: see `Answer.status`."""

    code: ClassVar[str]
    """The code that the command line and HTTP give too, such as `unknown_place`."""

    def __init__(
        self,
        message: str,
        field: str | None = None,
        via: int | None = None,
        choices: Sequence[End] = (),
    ) -> None:
        super().__init__(message)
        self.field = field
        """The argument at fault."""
        self.via = via
        """The stop at fault, counted from 1."""
        self.choices = list(choices)
        """The places that an ambiguous name may stand for."""
        self.index: int | None = None
        """In `Engine.route_many`, the request at fault, counted from 0."""

    def __str__(self) -> str:
        message = super().__str__()
        return message if self.index is None else f"in the request at index {self.index}, {message}"


class InvalidJsonError(Error, ValueError):
    """A request has an unknown key, or a value of the wrong type."""

    code = "invalid_json"


class InvalidRequestError(Error, ValueError):
    """A value is malformed, or does not go with the others or with the data."""

    code = "invalid_request"


class UnknownPlaceError(Error, LookupError):
    """No place has the name or address given."""

    code = "unknown_place"


class AmbiguousPlaceError(Error, LookupError):
    """Several places have the name or address given. They are in `choices`."""

    code = "ambiguous_place"


class OffNetworkError(Error):
    """An end is too far from any usable street."""

    code = "off_network"


class DataError(Error):
    """A file, a frame or an index folder cannot be read or written."""

    code = "data"


class InternalError(Error):
    """Stopover itself failed."""

    code = "internal"


class DataWarning(UserWarning):
    """Rows were skipped, or something had to be assumed in reading the data."""


_BY_CODE = {cls.code: cls for cls in Error.__subclasses__()}
_POSITION = re.compile(r" at line 1 column \d+$")
_FLAG = re.compile(r"--(coordinates|decimal-mark) (degrees|planar|point|comma)\b")
_BARE_FLAG = re.compile(r"--(coordinates|decimal-mark|delimiter|encoding|sheet|streets)\b")


def from_json(text: str) -> Error:
    """The exception for an error object. The native module calls this."""
    error = json.loads(text)["error"]
    cls, message, field = _BY_CODE[error["code"]], error["message"], error.get("field")
    if cls is InvalidJsonError:
        # The caller never saw the JSON.
        message = _POSITION.sub("", message).replace("`from`", "`start`")
    elif cls is DataError:
        message = with_keywords(message)
    choices = [decode(End, choice) for choice in error.get("choices", ())]
    return cls(message, "start" if field == "from" else field, error.get("via"), choices)


def with_keywords(message: str) -> str:
    """Writes the flags that a reader's message names as the keywords of `Engine.open`."""
    message = _FLAG.sub(lambda flag: f'{flag[1].replace("-", "_")}="{flag[2]}"', message)
    return _BARE_FLAG.sub(lambda flag: f"{flag[1].replace('-', '_')}=", message)
