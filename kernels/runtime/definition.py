"""A function that is to be compiled, as it waits for the compiler."""

import os
from collections.abc import Callable
from typing import Any

BOUNDS_CHECKED = os.environ.get("NUMBA_BOUNDSCHECK", "").strip() not in ("", "0")


class Definition:
    def __init__(self, function: Callable[..., Any], *, inlined: bool) -> None:
        self.function = function
        self.inlined = inlined
        self.__doc__ = function.__doc__


class Method(Definition):
    """A declaration, whose body is found in the class of its first argument."""
