"""Bytes, words and vectors, moved by single instructions and yet under the tests' bounds checks.

A word load reaches seven bytes past its position, so every text ends in `PADDING`.
"""

from collections.abc import Callable
from typing import Any

import numba
import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from diameter_cli.kernels.arrays import Bytes, Vertices
from diameter_cli.kernels.jit import inline

PADDING = bytes(16)
STRIDE = 32
TAB, NEWLINE, RETURN, SPACE, QUOTE, HASH, PERCENT, COMMA, ZERO = b'\t\n\r "#%,0'

# Positions are cast to this so that a helper is compiled once, and not again for each literal.
int64: Any = np.int64

_intrinsic: Callable[[Callable[..., Any]], Callable[..., Any]] = intrinsic
_CHECKED = bool(numba.config.BOUNDSCHECK)


def _address(context: Any, builder: Any, signature: Any, arguments: Any, kind: Any) -> Any:
    array = context.make_array(signature.args[0])(context, builder, arguments[0])
    return builder.bitcast(builder.gep(array.data, [arguments[1]]), kind.as_pointer())


@_intrinsic
def _load_word(_: Any, text: Any, at: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        address = _address(context, builder, signature, arguments, ir.IntType(64))
        return builder.load(address, align=1)

    return types.uint64(text, types.int64), generate


@_intrinsic
def _store_stride(_: Any, cells: Any, at: Any, value: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        kind = ir.VectorType(ir.IntType(32), STRIDE)
        one = builder.insert_element(kind(None), arguments[2], kind.element(0))
        copies = builder.shuffle_vector(one, one, kind(None))
        builder.store(copies, _address(context, builder, signature, arguments, kind), align=4)

    return types.void(cells, types.int64, types.uint32), generate


@_intrinsic
def trailing_zeros(_: Any, word: Any) -> Any:
    """The zero bits below the lowest one: 64 for 0."""
    return types.int64(types.uint64), lambda _, builder, __, x: builder.cttz(
        x[0], cgutils.false_bit
    )


@_intrinsic
def ones(_: Any, word: Any) -> Any:
    """The bits that are set."""
    return types.int64(types.uint64), lambda _, builder, __, x: builder.ctpop(x[0])


@inline
def byte(text: Bytes, at: int) -> Any:
    return np.int64(text[np.uint64(at)])


@inline
def word(text: Bytes, at: int) -> Any:
    """The eight bytes from `at`, the first of them lowest."""
    if _CHECKED:
        byte(text, at + 7)
    return _load_word(text, at)


@inline
def fill_stride(cells: Vertices, at: int, value: int) -> None:
    """`cells[at : at + STRIDE] = value`."""
    if _CHECKED:
        cells[at + STRIDE - 1] = value
    _store_stride(cells, at, np.uint32(value))


@inline
def mix(value: Any) -> Any:
    """A bijection of 64-bit words in which each bit stirs all the others (SplitMix64's)."""
    value = (value ^ (value >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    value = (value ^ (value >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return value ^ (value >> np.uint64(31))
