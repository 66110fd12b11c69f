"""Rows of whole numbers as text, fast enough to stream a billion of them."""

from collections.abc import Iterator
from typing import Any

import numba
import numpy as np
from numpy.typing import NDArray

from diameter_cli.kernels.arrays import Bytes

BLOCK_ROWS = 1 << 18
_HOLE = 0
_MAX_DIGITS = 10


@numba.njit(cache=True, nogil=True)
def _fill(template: Bytes, rows: NDArray[np.uint32], out: Bytes) -> int:
    ten = np.uint64(10)
    end = 0
    for row in range(len(rows)):
        column = 0
        for byte in template:
            if byte != _HOLE:
                out[end] = byte
                end += 1
                continue
            value = np.uint64(rows[row, column])
            column += 1
            start, power = end, ten
            end += 1
            while power <= value:
                power *= ten
                end += 1
            for place in range(end - 1, start - 1, -1):
                out[np.uint64(place)] = np.uint64(48) + value % ten
                value //= ten
    return end


def render(template: str, rows: NDArray[Any]) -> Iterator[Bytes]:
    """Blocks of text: `template` once for each row, each "{}" filled by the row's next number."""
    pattern = np.frombuffer(template.replace("{}", chr(_HOLE)).encode(), np.uint8)
    if template.count("{}") != rows.shape[1]:
        raise ValueError(f"{template!r} does not fit rows of {rows.shape[1]} numbers")
    for start in range(0, len(rows), BLOCK_ROWS):
        block = np.ascontiguousarray(rows[start : start + BLOCK_ROWS], np.uint32)
        out = np.empty(len(block) * len(pattern) + block.size * _MAX_DIGITS, np.uint8)
        yield out[: _fill(pattern, block, out)]
