"""The tally of each vertex's sums: of the pairs that it is in, their distances and their inverses.

It keeps those of the sources, or those of the targets, with their squares. A sweep that is halved
needs both, but no squares. The array for a side that is not wanted is empty.
"""

from typing import NamedTuple

from diameter_cli.kernels.arrays import Distance, Flags, Indices, Integers, Reals
from diameter_cli.kernels.multisource.counters import Counters, count_for_each, drain, ring_size
from diameter_cli.kernels.multisource.terms import (
    COLUMNS,
    INVERSE_SQUARES,
    INVERSES,
    INVERSES_REST,
    REACHED,
    SQUARES,
    TOTAL,
    TOTAL_REST,
    Terms,
    add_terms,
    has_upper_parts,
    split,
    split_lanes,
)
from diameter_cli.kernels.reduction.loads import Loads
from diameter_cli.kernels.runtime.casts import float64, int32, int64, uint64
from diameter_cli.kernels.runtime.intrinsics import Row, count_bits, prefetch
from diameter_cli.kernels.runtime.jit import inline
from diameter_cli.kernels.runtime.lanes import (
    PIECE,
    Lanes,
    add_lanes,
    cast_lanes,
    count_lanes,
    lane_count,
    piece_at,
    sum_lanes,
    where,
)


class Sums(NamedTuple):
    terms: Terms
    of_sources: Reals  # [column, slot], with room for a row of lanes after the last
    rows: Indices  # what rows of lanes add to REACHED there; in 32 bits, that is quicker
    of_targets: Reals  # [vertex, column]
    wanted: Flags  # the targets that count for a source; empty if all do
    # On a reduced graph, a target stands for its load too. A source has a slot for each depth of
    # its own load, from `slots[place]` on. Such a graph has no hierarchy, and so no lanes.
    loads: Loads
    slots: Integers
    counters: Counters  # of the targets that each source has at the next few distances

    @inline
    def expect(self, vertex: int) -> None:
        prefetch(self.of_targets, vertex)

    @inline
    def add_pair(self, place: int, vertex: int, distance: Distance) -> None:
        starts, rows = self.loads
        if len(self.of_targets):
            _add_to_target(self, vertex, distance, int64(1))
        elif _counts(self, vertex):
            _add_to_source(self, place, distance, int64(1))
            if len(starts):
                for row in range(uint64(starts[vertex]), uint64(starts[vertex + uint64(1)])):
                    _add_to_source(self, place, distance + rows[row, 0], int64(rows[row, 1]))

    @inline
    def add_row(self, first: int, vertex: int, distances: Lanes, told: Lanes) -> None:
        if not _counts(self, vertex):
            return
        terms, of_sources, of_targets = self.terms, self.of_sources, self.of_targets
        row, lanes = where(told, distances, 0), lane_count(told)
        wide, squared = has_upper_parts(terms, lanes), of_targets.shape[1] > COLUMNS
        zeros = cast_lanes(piece_at(row, 0), float64) * 0
        total = rest = inverse = inverse_rest = squares = inverse_squares = zeros
        for lane in range(0, lanes, PIECE):
            upper, rests, inverses, inverse_rests = split_lanes(terms, piece_at(row, lane), lanes)
            if len(of_targets):
                total, rest = total + upper, rest + rests
                inverse, inverse_rest = inverse + inverses, inverse_rest + inverse_rests
            if squared:
                units = (upper + rests if wide else rests) * (1 / terms.unit)
                shares = (inverses + inverse_rests) * (terms.unit / terms.numerator)
                squares, inverse_squares = (
                    squares + units * units,
                    inverse_squares + shares * shares,
                )
                continue
            if wide:
                add_lanes(of_sources[TOTAL], first + lane, upper)
            add_lanes(of_sources[TOTAL_REST], first + lane, rests)
            add_lanes(of_sources[INVERSES], first + lane, inverses)
            add_lanes(of_sources[INVERSES_REST], first + lane, inverse_rests)
        if squared:
            of_targets[vertex, SQUARES] += sum_lanes(squares)
            of_targets[vertex, INVERSE_SQUARES] += sum_lanes(inverse_squares)
        else:
            add_lanes(self.rows, first, cast_lanes(told, int32))
        if len(of_targets):
            sums = of_targets[vertex]
            sums[REACHED] += count_lanes(told)
            sums[TOTAL] += sum_lanes(total) if wide else 0
            sums[TOTAL_REST] += sum_lanes(rest)
            sums[INVERSES] += sum_lanes(inverse)
            sums[INVERSES_REST] += sum_lanes(inverse_rest)

    @inline
    def add_arrivals(self, first: int, vertex: int, arrivals: Row, level: int) -> None:
        starts, rows = self.loads
        if len(self.of_targets):
            _add_to_target(self, vertex, level, count_bits(arrivals))
        elif _counts(self, vertex):
            count_for_each(self.counters, level, arrivals, int64(1))
            if len(starts):
                for row in range(uint64(starts[vertex]), uint64(starts[vertex + uint64(1)])):
                    count_for_each(
                        self.counters, level + rows[row, 0], arrivals, int64(rows[row, 1])
                    )

    @inline
    def end_level(self, first: int, level: int, last: bool) -> None:
        """Empty the counter of this distance, or at the end of all, into the sums."""
        for distance in range(level, level + (ring_size(self.counters) if last else 1)):
            if drain(self.counters, distance):
                for bit, targets in enumerate(self.counters.counts):
                    if targets:
                        _add_to_source(self, first + bit, distance, targets)


@inline
def _counts(tally: Sums, vertex: int) -> bool:
    return not len(tally.wanted) or tally.wanted[vertex]


@inline
def _add_to_source(tally: Sums, place: int, distance: Distance, times: int) -> None:
    """From depth k of its load, the targets are k farther."""
    start, stop = tally.slots[uint64(place)], tally.slots[uint64(place + 1)]
    for depth in range(stop - start):
        sums = tally.of_sources[:, uint64(start + depth)]
        add_terms(sums, split(tally.terms, distance + depth), times)


@inline
def _add_to_target(tally: Sums, vertex: int, distance: Distance, times: int) -> None:
    terms, sums, parts = tally.terms, tally.of_targets[vertex], split(tally.terms, distance)
    units = distance * (1 / terms.unit)
    inverse = (parts[2] + parts[3]) * (terms.unit / terms.numerator)
    add_terms(sums, parts, times)
    sums[SQUARES] += times * units * units
    sums[INVERSE_SQUARES] += times * inverse * inverse
