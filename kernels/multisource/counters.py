"""A count for each of the 512 sources of a batch, to which a row of bits adds all at once.

A *plane* is a queue of rows in which a bit is worth one power of two. When it is full, full adders
fold it into one row, and carry into the next plane. That is one adder for each row, on average.
"""

from typing import NamedTuple

import numpy as np

from diameter_cli.kernels.arrays import Indices, Integers, Words, aligned_rows
from diameter_cli.kernels.multisource.events import WIDTH
from diameter_cli.kernels.runtime.casts import int64, uint64
from diameter_cli.kernels.runtime.intrinsics import (
    Row,
    difference,
    intersection,
    load_row,
    store_row,
    trailing_zeros,
    union,
)
from diameter_cli.kernels.runtime.jit import inline

_PLANES = 40  # enough for a count of arcs
_FULL = 33  # rows; from 17 to 65, it makes little difference
_ROOM = 2 * _FULL  # a plane that is not full may get half as many carries as the last had rows


class Counters(NamedTuple):
    """A ring of counters, whose number is a power of two: one for each of the next few levels."""

    rows: Words
    sizes: Indices  # by counter and plane
    counts: Integers  # by source: what `drain` found


def counters_for(levels: int) -> Counters:
    planes = _PLANES << (levels - 1).bit_length()
    counts = aligned_rows(1, WIDTH, np.int64)[0]
    return Counters(aligned_rows(planes * _ROOM, cleared=False), np.zeros(planes, np.int32), counts)


@inline
def ring_size(counters: Counters) -> int:
    return len(counters.sizes) // _PLANES


@inline
def _fold(counters: Counters, plane: int) -> None:
    rows, sizes, _ = counters
    start, pairs = plane * _ROOM, int64(sizes[plane]) // 2
    total, above = load_row(rows, start), start + _ROOM + sizes[plane + 1]
    store_row(rows, start + sizes[plane], difference(total, total))  # to pair with an odd one
    for pair in range(pairs):
        left, right = load_row(rows, start + 2 * pair + 1), load_row(rows, start + 2 * pair + 2)
        partly = difference(total, left)
        store_row(rows, above + pair, union(intersection(total, left), intersection(partly, right)))
        total = difference(partly, right)
    store_row(rows, start, total)
    sizes[plane], sizes[plane + 1] = 1, sizes[plane + 1] + pairs


@inline
def count_for_each(counters: Counters, level: int, sources: Row, times: int) -> None:
    """Add `times` to the count that each of some sources has at this level."""
    rows, sizes, _ = counters
    lowest = (level & ring_size(counters) - 1) * _PLANES
    while times:
        plane = lowest + trailing_zeros(uint64(times))
        times &= times - 1
        store_row(rows, plane * _ROOM + sizes[uint64(plane)], sources)
        sizes[uint64(plane)] += 1
        while sizes[uint64(plane)] >= _FULL:
            _fold(counters, plane)
            plane += 1


@inline
def drain(counters: Counters, level: int) -> bool:
    """Empty a level's counter into `counts`. Returns whether it held anything."""
    rows, sizes, counts = counters
    lowest, held = (level & ring_size(counters) - 1) * _PLANES, False
    for source in range(WIDTH):
        counts[source] = 0
    for power in range(_PLANES):
        plane = lowest + power
        if sizes[plane]:
            _fold(counters, plane)
            sizes[plane], held = 0, True
            for word in range(8):
                bits = int64(rows[plane * _ROOM, word])
                for bit in range(64):
                    counts[uint64(64 * word + bit)] += (bits >> bit & 1) << power
    return held
