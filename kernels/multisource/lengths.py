"""The tally of the pairs at each distance, with weights. Its rows are those of `histograms`."""

from typing import NamedTuple

import numpy as np

from diameter_cli.kernels.arrays import Distance, Distances, Indices, Integers
from diameter_cli.kernels.multisource.events import add_each
from diameter_cli.kernels.multisource.histograms import (
    ALL,
    CROSSED,
    SampleRanks,
    admits,
    admits_row,
    count_row,
    is_crossed,
    is_sampled,
)
from diameter_cli.kernels.runtime.casts import float64, int32, int64, uint64
from diameter_cli.kernels.runtime.jit import inline
from diameter_cli.kernels.runtime.lanes import (
    ROW_BYTES,
    Lanes,
    add_lanes,
    cast_lanes,
    count_lanes,
    lane_count,
    where,
)

HALF = 31  # a whole distance is summed as two halves of this many bits, so no source overflows
_FULL = 2**30  # the pairs after which `recent` is emptied, long before it could overflow


class LengthCounts(NamedTuple):
    """Bin b holds the distances up to `origin` + b `width`. The outer bins are open."""

    counts: Integers  # by bin
    sample: SampleRanks
    origin: Distance
    width: Distance
    near: float  # in the sums of 1 / d, a distance counts as at least this; but zero adds nothing
    summed: bool  # if not, the sums may be left incomplete
    # Each source has sums of its own, so that rounding does not depend on how jobs are cut. There
    # is room for a row of lanes after the last.
    sums: Distances  # [row of `counts`, :, place]: the sums of d / `width` and of 1 / d
    halves: Integers  # [:, place]: the sums of the lower and upper halves of whole distances
    # What rows have added to row ALL since it was last emptied into that: in 32 bits, twice as
    # many bins fit the cache. One more cell has the lanes that were counted.
    recent: Indices
    cells: Indices  # for `count_row`
    farthest: Distances  # see `admits`

    @inline
    def add_pair(self, place: int, vertex: int, distance: Distance) -> None:
        counts, sample, origin, width, near, _, sums, halves, _, _, farthest = self
        if not admits(farthest, vertex, distance):
            return
        index = uint64(_bin(distance, origin, width, counts.shape[1] - 1))
        widths, inverse = distance * (1 / width), 1 / max(distance, near) if distance else 0.0
        whole, source = int64(min(distance, 1 << 61)), uint64(place)
        halves[0, source] += whole & (1 << HALF) - 1
        halves[1, source] += whole >> HALF
        counts[ALL, index] += 1
        sums[ALL, 0, source] += widths
        sums[ALL, 1, source] += inverse
        if is_crossed(sample, place, vertex, distance):
            counts[CROSSED, index] += 2
            sums[CROSSED, 0, source] += 2 * widths
            sums[CROSSED, 1, source] += 2 * inverse

    @inline
    def add_row(self, first: int, vertex: int, distances: Lanes, told: Lanes) -> None:
        if not admits_row(self.farthest, vertex, distances, told):
            return
        if is_sampled(self.sample, vertex):
            add_each(self, first, vertex, distances, told)
            return
        lengths, last = where(told, distances, 0), self.counts.shape[1] - 1
        bins = _bins(lengths, self.origin, self.width, last)
        if self.summed:
            _sum_row(self, first, lengths)
        if self.origin:  # nearly all pairs then fall in the outer bins
            beyond = count_lanes(told & (bins >= last))
            if beyond == count_lanes(told & (bins >= 1)):
                self.counts[ALL, 0] += count_lanes(told) - beyond
                self.counts[ALL, last] += beyond
                return
        count_row(self.recent, bins, told, self.cells)
        self.recent[-1] += lane_count(told)
        if self.recent[-1] >= _FULL:
            for index in range(last + 1):
                self.counts[ALL, index] += self.recent[index]
            self.recent[:] = 0


@inline
def _is_narrow(lengths: Lanes) -> bool:
    """Whether the lanes have under 64 bits, and so hold whole numbers below 2**HALF."""
    return lane_count(lengths) > ROW_BYTES // 8


@inline
def _sum_row(tally: LengthCounts, first: int, lengths: Lanes) -> None:
    sums, halves, reals = tally.sums, tally.halves, cast_lanes(lengths, float64)
    add_lanes(sums[ALL, 0], first, reals * (1 / tally.width))
    add_lanes(sums[ALL, 1], first, where(lengths > 0, 1 / max(reals, tally.near), 0))
    if _is_narrow(lengths):
        add_lanes(halves[0], first, cast_lanes(lengths, int64))
    else:
        wholes = cast_lanes(min(lengths, 1 << 61), int64)
        add_lanes(halves[0], first, wholes & (1 << HALF) - 1)
        add_lanes(halves[1], first, wholes >> HALF)


@inline
def _bin(distance: Distance, origin: Distance, width: Distance, last: int) -> int:
    """The least b from 0 to `last` with `distance` <= `origin` + b `width`, or else `last`."""
    guess = int64(min(max(np.ceil((distance - origin) / width), 0.0), last))
    if guess < last and origin + guess * width < distance:
        return guess + 1
    return guess - (guess > 0 and origin + (guess - 1) * width >= distance)


@inline
def _bins(lengths: Lanes, origin: Distance, width: Distance, last: int) -> Lanes:
    """`_bin` of each, as a float whose fraction is to be cut."""
    if _is_narrow(lengths):  # half a unit from an edge, no rounding can cross it
        above = cast_lanes(lengths, float64) + (width - 0.5 - origin)
        return min(max(above * (1 / width), 0), last)
    # It is the bin whose edge is nearest, or the next.
    nearest = cast_lanes(lengths - origin, float64) / width + 0.5  # 1 / `width` may overflow
    guess = cast_lanes(min(max(nearest, 0), last - 1), int32)
    edges = cast_lanes(guess, lengths) * width + origin
    return cast_lanes(where(edges < lengths, guess + 1, guess), float64)
