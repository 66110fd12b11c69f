"""Options that come from a file, a dataset list or a certificate, and so may hold anything."""

import math
import re
from collections.abc import Callable, Collection, Mapping
from difflib import get_close_matches
from typing import Any, NamedTuple

from diameter_cli.io.catalogue import FORMATS
from diameter_cli.io.options import SIDES
from diameter_cli.kernels.errors import InputError


class Kind(NamedTuple):
    """The values that a key may have."""

    description: str
    holds: Callable[[Any], bool]


def one_of(names: Collection[str]) -> Kind:
    return Kind(f"one of {', '.join(names)}", lambda value: TEXT.holds(value) and value in names)


def matching(description: str, pattern: str) -> Kind:
    return Kind(description, lambda value: TEXT.holds(value) and bool(re.fullmatch(pattern, value)))


def whole(least: int, greatest: int = 2**63 - 1) -> Kind:
    return Kind(
        f"a whole number from {least} to {greatest}",
        lambda value: type(value) is int and least <= value <= greatest,
    )


def list_of(kind: Kind, description: str) -> Kind:
    return Kind(description, lambda value: type(value) is list and all(map(kind.holds, value)))


def either(first: Kind, second: Kind) -> Kind:
    return Kind(
        f"{first.description} or {second.description}",
        lambda value: first.holds(value) or second.holds(value),
    )


NULL = Kind("null", lambda value: value is None)
SWITCH = Kind("true or false", lambda value: type(value) is bool)
TEXT = Kind("text", lambda value: type(value) is str)
# JSON can spell half a surrogate pair, which no file can hold.
LABEL = matching("Unicode text", r"[^\ud800-\udfff]*")
NAME = matching("a name", r"[^\0\ud800-\udfff]+")
TABLE = Kind("a table of keys and values", lambda value: type(value) is dict)
AMOUNT = Kind(
    "a number of 0 or more",
    lambda value: whole(0).holds(value) or (type(value) is float and 0 <= value < math.inf),
)
_COLUMN = either(NAME, whole(1, 2**20))

# The keywords of `read`.
READING = {
    "directed": SWITCH,
    "weighted": SWITCH,
    "weight": _COLUMN,
    "invert_weights": SWITCH,
    "format": one_of(FORMATS),
    "delimiter": NAME,
    "columns": Kind(
        "two names or numbers", lambda value: list_of(_COLUMN, "").holds(value) and len(value) == 2
    ),
    "header": SWITCH,
    "encoding": NAME,
    "sheet": _COLUMN,
    "project": one_of(SIDES),
    "missing": LABEL,
    "strict": SWITCH,
}


def check_keys(
    table: Mapping[str, Any], kinds: Mapping[str, Kind], required: Collection[str] = ()
) -> None:
    """Raise InputError for a key that is unknown or missing, or a value of the wrong kind."""
    for key, value in table.items():
        if key not in kinds:
            near = get_close_matches(key[:80], kinds, n=1)
            hint = f"Did you mean {near[0]!r}?" if near else f"The keys are: {', '.join(kinds)}."
            raise InputError(f"unknown key {key[:80]!r}. {hint}")
        if not kinds[key].holds(value):
            raise InputError(f"{key!r} must be {kinds[key].description}, not {value!r:.80}.")
    for key in required:
        if key not in table:
            raise InputError(f"the key {key!r} is missing.")
