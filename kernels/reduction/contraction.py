"""One round of contraction: take out vertices of which no two are neighbours, and keep distances.

Each path through a vertex that goes becomes a shortcut. Then an arc is dropped if it has a witness:
two shorter arcs that together are no longer. All may be dropped at once, by induction on length.

A list depends only on the lists of the step before, so threads share the work without locks. The
rules read the same from either end of an arc, so the reversed lists stay those of the same graph.
"""

from typing import NamedTuple, Self

import numpy as np

from diameter_cli.kernels.adjacency import Adjacency
from diameter_cli.kernels.arrays import Bytes, Distance, Flags, Integers, Vertices, Weights
from diameter_cli.kernels.runtime.casts import uint64
from diameter_cli.kernels.runtime.jit import kernel

FREE, CHOSEN, BARRED = range(3)


class LooseLists(NamedTuple):
    """The arcs of v are those from `starts[v]` up to `stops[v]`, in any order."""

    starts: Integers
    stops: Integers
    heads: Vertices
    lengths: Weights

    @classmethod
    def of(cls, arcs: Adjacency) -> Self:
        offsets = arcs.offsets.astype(np.int64)
        lengths = np.ones(arcs.arcs, np.int64) if arcs.weights is None else arcs.weights.copy()
        return cls(offsets[:-1], offsets[1:], arcs.targets.copy(), lengths)

    @classmethod
    def empty(cls, room: Integers, kind: np.dtype[np.generic]) -> Self:
        """With so much room in each list."""
        ends = np.zeros(len(room) + 1, np.int64)
        np.cumsum(room, out=ends[1:])
        return cls(
            ends[:-1], ends[1:].copy(), np.empty(ends[-1], np.uint32), np.empty(ends[-1], kind)
        )

    def degrees(self) -> Integers:
        return self.stops - self.starts

    def picked(self, vertices: Vertices, names: Vertices) -> Self:
        """The lists of some vertices, with no gaps between them, and `names[v]` for each head v."""
        new = self.empty(self.stops[vertices] - self.starts[vertices], self.lengths.dtype)
        _pick(self, vertices, names, new)
        return new


@kernel
def _pick(lists: LooseLists, vertices: Vertices, names: Vertices, new: LooseLists) -> None:
    at = uint64(0)
    for vertex in vertices:
        for arc in range(uint64(lists.starts[vertex]), uint64(lists.stops[vertex])):
            new.heads[at], new.lengths[at] = names[lists.heads[arc]], lists.lengths[arc]
            at += uint64(1)


@kernel
def choose(
    forward: LooseLists, backward: LooseLists, candidates: Vertices, states: Bytes, room: Integers
) -> None:
    """Mark each candidate in turn as CHOSEN, unless a neighbour is.

    `room` has a row for each direction, or one if they are the same. It comes with the degrees, and
    gets what shortcuts may add to them.
    """
    for vertex in candidates:
        if states[vertex] == FREE:
            states[vertex] = CHOSEN
            for way in range(len(room)):
                onward, back = (backward, forward) if way else (forward, backward)
                more = onward.stops[vertex] - onward.starts[vertex] - 1
                for arc in range(uint64(back.starts[vertex]), uint64(back.stops[vertex])):
                    states[back.heads[arc]] = BARRED
                    room[way, back.heads[arc]] += more


@kernel
def bypass(
    old: LooseLists,
    kept: Vertices,
    numbers: Vertices,
    unreached: Distance,
    new: LooseLists,
    places: Vertices,
    first: int,
    last: int,
) -> None:
    """Fill the lists from `first` to `last`: the arcs of those `kept`, and their shortcuts.

    `numbers` gives a vertex its place among the kept, or any greater number. `places` is scratch.
    """
    starts, stops, heads, lengths = old
    for tail in range(first, last):
        vertex, start, count = kept[tail], uint64(new.starts[tail]), uint64(0)
        for arc in range(uint64(starts[vertex]), uint64(stops[vertex])):
            middle, lead, low, high = heads[arc], lengths[arc], arc, arc + uint64(1)
            if numbers[middle] < len(kept):
                lead = 0
            else:
                low, high = uint64(starts[middle]), uint64(stops[middle])
            for onward in range(low, high):
                head, length = numbers[heads[onward]], lead + lengths[onward]
                place = uint64(places[head])
                if place < count and new.heads[start + place] == head:
                    new.lengths[start + place] = min(new.lengths[start + place], length)
                elif head != tail and length < unreached:  # or it is no shortest path
                    new.heads[start + count], new.lengths[start + count] = head, length
                    places[head], count = count, count + uint64(1)
        new.stops[tail] = start + count


@kernel
def drop_witnessed(
    old: LooseLists, middles: Flags, new: LooseLists, direct: Weights, first: int, last: int
) -> None:
    """Fill the lists from `first` to `last`, with the arcs that have no witness through `middles`.

    `direct` comes and is left negative.
    """
    starts, stops, heads, lengths = old
    for tail in range(first, last):
        start, stop = uint64(starts[tail]), uint64(stops[tail])
        for arc in range(start, stop):
            direct[heads[arc]] = lengths[arc]
        for arc in range(start, stop):
            middle, lead = heads[arc], lengths[arc]
            if middles[middle]:
                for onward in range(uint64(starts[middle]), uint64(stops[middle])):
                    length, rival = lengths[onward], direct[heads[onward]]
                    if lead + length <= rival and max(lead, length) < rival:
                        direct[heads[onward]] = -1
        at = uint64(new.starts[tail])
        for arc in range(start, stop):
            new.heads[at], new.lengths[at] = heads[arc], lengths[arc]
            at += uint64(direct[heads[arc]] >= 0)
            direct[heads[arc]] = -1
        new.stops[tail] = at
