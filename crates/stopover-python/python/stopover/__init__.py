"""A route-search engine: the best route through a pharmacy, a coffee shop and a department store.

>>> import stopover
>>> answer = stopover.Engine.sample().route("Ateneum", via=["pharmacy", "coffee shop"])
>>> answer.status
'optimal'
"""

from ._answers import (
    Alternative,
    Answer,
    Choice,
    Found,
    Leg,
    Notice,
    Parking,
    SearchAnswer,
    Step,
    Stop,
    Timing,
)
from ._engine import Engine
from ._errors import (
    AmbiguousPlaceError,
    DataError,
    DataWarning,
    Error,
    InternalError,
    InvalidJsonError,
    InvalidRequestError,
    OffNetworkError,
    UnknownPlaceError,
)
from ._matrix import Route, Solution, Visit, solve
from ._native import VERSION as __version__
from ._places import End, Place
from ._requests import RouteOptions, Via, Where

__all__ = [
    "Alternative",
    "AmbiguousPlaceError",
    "Answer",
    "Choice",
    "DataError",
    "DataWarning",
    "End",
    "Engine",
    "Error",
    "Found",
    "InternalError",
    "InvalidJsonError",
    "InvalidRequestError",
    "Leg",
    "Notice",
    "OffNetworkError",
    "Parking",
    "Place",
    "Route",
    "RouteOptions",
    "SearchAnswer",
    "Solution",
    "Step",
    "Stop",
    "Timing",
    "UnknownPlaceError",
    "Via",
    "Visit",
    "Where",
    "__version__",
    "solve",
]
