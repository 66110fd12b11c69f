"""The tallies of the pairs at each distance in hops, and what they share with that of `lengths`.

Row ALL of `counts` is for every pair. Row CROSSED is for the pairs within a sample: one from a
source to an earlier vertex of the sample counts twice, and so stands for its reverse too.
"""

from typing import NamedTuple

from diameter_cli.kernels.arrays import Distance, Distances, Indices, Integers, Vertices, Words
from diameter_cli.kernels.multisource.counters import Counters, count_for_each, drain, ring_size
from diameter_cli.kernels.multisource.events import WIDTH, add_each
from diameter_cli.kernels.reduction.loads import Loads
from diameter_cli.kernels.runtime.casts import int32, int64, uint64
from diameter_cli.kernels.runtime.intrinsics import (
    Row,
    any_bits,
    count_bits,
    intersection,
    load_row,
    store_row,
    trailing_zeros,
)
from diameter_cli.kernels.runtime.jit import inline
from diameter_cli.kernels.runtime.lanes import (
    Lanes,
    cast_lanes,
    count_at,
    count_lanes,
    greatest_lane,
    lane_count,
    put_lanes,
    where,
)

ALL, CROSSED = 0, 1
UNSAMPLED = 2**32 - 1


class SampleRanks(NamedTuple):
    """The sample so far, which ends with the job's sources."""

    ranks: Vertices  # each vertex's place in it, or UNSAMPLED. Empty if there is no sample
    earlier: int  # the rank of the first source
    block: Distances  # gets the distances to the first few, with a column for each source


@inline
def is_crossed(sample: SampleRanks, place: int, vertex: int, distance: Distance) -> bool:
    """Whether a pair belongs in row CROSSED. Its distance is noted, if the block has a cell."""
    if not len(sample.ranks):
        return False
    rank = sample.ranks[vertex]
    if rank < len(sample.block):
        sample.block[rank, place] = distance
    return rank < sample.earlier + place


@inline
def is_sampled(sample: SampleRanks, vertex: int) -> bool:
    return len(sample.ranks) > 0 and sample.ranks[vertex] != UNSAMPLED


@inline
def admits(farthest: Distances, vertex: int, distance: Distance) -> bool:
    """Whether the pairs to `vertex` count. If `farthest` is empty, all do.

    Otherwise it is negative for the vertices that do not, and keeps the longest distance to others.
    """
    if not len(farthest):
        return True
    if farthest[vertex] >= 0:
        farthest[vertex] = max(farthest[vertex], distance)
    return farthest[vertex] >= 0


@inline
def admits_row(farthest: Distances, vertex: int, distances: Lanes, told: Lanes) -> bool:
    return not len(farthest) or admits(farthest, vertex, greatest_lane(where(told, distances, 0)))


@inline
def count_row(counts: Integers | Indices, bins: Lanes, told: Lanes, cells: Indices) -> None:
    """Count a pair in its bin for each lane that is `told`. `cells` is scratch for a row."""
    places = cast_lanes(bins, int32)
    if count_lanes(told) == lane_count(told):
        count_at(counts, places)
    else:
        put_lanes(cells, 0, where(told, places, -1))
        for lane in range(lane_count(told)):
            if cells[lane] >= 0:
                counts[uint64(cells[lane])] += 1


class SampleCounts(NamedTuple):
    """In hops, on the whole graph: for a sample, or with none."""

    counts: Integers  # by distance
    sample: SampleRanks
    scratch: Words  # one row
    cells: Indices  # for `count_row`
    farthest: Distances  # see `admits`

    @inline
    def add_pair(self, place: int, vertex: int, distance: int) -> None:
        if not admits(self.farthest, vertex, distance):
            return
        if is_crossed(self.sample, place, vertex, distance):
            self.counts[CROSSED, distance] += 2
        self.counts[ALL, uint64(distance)] += 1

    @inline
    def add_row(self, first: int, vertex: int, distances: Lanes, told: Lanes) -> None:
        if not admits_row(self.farthest, vertex, distances, told):
            return
        if is_sampled(self.sample, vertex):
            add_each(self, first, vertex, distances, told)
        else:
            count_row(self.counts[ALL], distances, told, self.cells)

    @inline
    def add_arrivals(self, first: int, vertex: int, arrivals: Row, level: int) -> None:
        counts, sample, scratch, _, farthest = self
        rank = sample.ranks[vertex] if len(sample.ranks) else UNSAMPLED
        number = count_bits(arrivals)
        if not admits(farthest, vertex, level * (number > 0)):
            return
        counts[ALL, uint64(level)] += number
        if len(sample.block) <= rank < sample.earlier + first:  # it is earlier than all the batch
            counts[CROSSED, level] += 2 * number
        elif rank != UNSAMPLED:
            store_row(scratch, 0, arrivals)
            for word in range(8):
                bits = scratch[0, word]
                while bits:
                    place = first + 64 * word + trailing_zeros(bits)
                    counts[CROSSED, level] += 2 * is_crossed(sample, place, vertex, level)
                    bits &= bits - uint64(1)


class LoadCounts(NamedTuple):
    """In hops, on a reduced graph: a pair also stands for those between the loads of its ends."""

    counts: Integers  # by distance
    sources: Vertices
    source_loads: Loads
    target_loads: Loads
    # If the graph is undirected, there are as many pairs from a load to a vertex as from a vertex
    # to a load, over all sources. So only the latter are counted, but twice.
    mirrored: bool
    laden: Words  # a row for each batch, with a bit for each source that has a load
    counters: Counters  # of the targets that each of those has at the next few distances

    @inline
    def add_pair(self, place: int, vertex: int, distance: int) -> None:
        counts, (starts, rows) = self.counts, self.target_loads
        counts[ALL, uint64(distance)] += 1
        if not self.mirrored:
            _count_source_load(self, place, int64(distance), int64(1))
        if len(starts):
            for row in range(uint64(starts[vertex]), uint64(starts[vertex + uint64(1)])):
                farther, times = int64(distance) + rows[row, 0], int64(rows[row, 1])
                counts[ALL, farther] += times * (1 + self.mirrored)
                _count_source_load(self, place, farther, times)

    @inline
    def add_arrivals(self, first: int, vertex: int, arrivals: Row, level: int) -> None:
        counts, (starts, rows), number = self.counts, self.target_loads, count_bits(arrivals)
        counts[ALL, uint64(level)] += number
        laden = intersection(arrivals, load_row(self.laden, first // WIDTH))
        any_laden = any_bits(laden)
        if any_laden and not self.mirrored:
            count_for_each(self.counters, level, laden, int64(1))
        if len(starts):
            for row in range(uint64(starts[vertex]), uint64(starts[vertex + uint64(1)])):
                farther, times = level + rows[row, 0], int64(rows[row, 1])
                counts[ALL, uint64(farther)] += number * times * (1 + self.mirrored)
                if any_laden:
                    count_for_each(self.counters, farther, laden, times)

    @inline
    def end_level(self, first: int, level: int, last: bool) -> None:
        """Empty the counter of this distance, or at the end of all, into the counts."""
        if not any_bits(load_row(self.laden, first // WIDTH)):
            return
        for distance in range(level, level + (ring_size(self.counters) if last else 1)):
            if drain(self.counters, distance):
                for bit, targets in enumerate(self.counters.counts):
                    if targets:
                        _count_source_load(self, first + bit, distance, targets)


@inline
def _count_source_load(tally: LoadCounts, place: int, distance: int, times: int) -> None:
    """A source has `times` targets at `distance`. From depth k of its load, they are k farther."""
    starts, rows = tally.source_loads
    if len(starts):
        source = tally.sources[place]
        for row in range(uint64(starts[source]), uint64(starts[source + uint64(1)])):
            tally.counts[ALL, uint64(distance + rows[row, 0])] += rows[row, 1] * times
