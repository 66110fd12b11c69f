"""Lifting counts of pairs from a reduced graph without weights.

The *load* of a kept vertex is its group, by offset: how many vertices lie 0, 1, 2, ... hops behind
it. One search between two kept vertices counts all the pairs between their loads. The pairs within
one group are counted here, by replaying the folds.

A digraph has a load on each side: the sources that reach the vertex, and the targets that it
reaches. During the replay, a load is a chain of vertices, the first being its owner:
`sizes[side, v]` is the count at v's depth, and `deeper[side, v]` the next link, or NONE.
"""

from typing import NamedTuple

import numpy as np

from diameter_cli.kernels.arrays import Flags, Indices, Integers, Vertices
from diameter_cli.kernels.reduction.folds import DEEPEST, NONE, TWIN, Folds
from diameter_cli.kernels.runtime.casts import int64
from diameter_cli.kernels.runtime.jit import inline, kernel


class Loads(NamedTuple):
    """The load of v is the (depth, count) `rows[starts[v]:starts[v + 1]]`, v itself aside.

    `starts` is empty if no vertex has a load.
    """

    starts: Vertices = np.empty(0, np.uint32)
    rows: Indices = np.empty((0, 2), np.int32)


@inline
def _pair_up(
    sizes: Indices, deeper: Indices, source: int, target: int, gap: int, counts: Integers
) -> None:
    """Count the pairs from the load of `source` to that of `target`, which is `gap` hops away."""
    while source != NONE:
        link, distance = target, gap
        while link != NONE:
            counts[distance] += int64(sizes[0, source]) * sizes[-1, link]
            link, distance = int64(deeper[-1, link]), distance + 1
        source, gap = int64(deeper[0, source]), gap + 1


@inline
def _hang(sizes: Indices, deeper: Indices, side: int, owner: int, link: int) -> None:
    """Add the chain that starts at `link` to the one below `owner`."""
    while link != NONE and deeper[side, owner] != NONE:
        owner = int64(deeper[side, owner])
        sizes[side, owner] += sizes[side, link]
        link = int64(deeper[side, link])
    if link != NONE:
        deeper[side, owner] = link


@kernel
def _replay(folds: Folds, sizes: Indices, deeper: Indices, counts: Integers) -> None:
    fates, order, parents, lengths, _ = folds
    for folded in order:
        vertex, parent = int64(folded), int64(parents[folded])
        if lengths[0, vertex] != NONE:
            _pair_up(sizes, deeper, vertex, parent, int64(lengths[0, vertex]), counts)
        if lengths[-1, vertex] != NONE:
            _pair_up(sizes, deeper, parent, vertex, int64(lengths[-1, vertex]), counts)
        for side in range(len(sizes)):
            if fates[vertex] == TWIN:
                sizes[side, parent] += sizes[side, vertex]
                _hang(sizes, deeper, side, parent, int64(deeper[side, vertex]))
            elif lengths[side, vertex] != NONE:
                _hang(sizes, deeper, side, parent, vertex)


@kernel
def _list_loads(
    sizes: Indices, deeper: Indices, vertices: Vertices, starts: Vertices, loads: Indices
) -> int:
    """Turn one side's chains into rows (depth, count) of `loads`, and return how many.

    Those of `vertices[i]` start at `starts[i]`. The vertex itself is not among them.
    """
    rows = 0
    for place, vertex in enumerate(vertices):
        starts[place] = rows
        link, depth = int64(vertex), int64(0)
        while link != NONE:
            count = sizes[link] if depth else sizes[link] - 1
            if count:
                loads[rows, 0], loads[rows, 1] = depth, count
                rows += 1
            link, depth = int64(deeper[link]), depth + 1
    starts[len(vertices)] = rows
    return rows


class Groups:
    """The loads of a reduction, and the pairs `within` its groups, by distance."""

    def __init__(self, folds: Folds) -> None:
        self._sizes, self._deeper = np.ones_like(folds.degrees), np.full_like(folds.degrees, NONE)
        self.within = np.zeros(2 * DEEPEST + 3, np.int64)
        _replay(folds, self._sizes, self._deeper, self.within)
        self.laden: Flags = (self._sizes > 1) | (self._deeper != NONE)  # by side

    def loads(self, side: int, order: Vertices) -> Loads:
        """Those of the kept vertices, numbered in this order."""
        starts = np.empty(len(order) + 1, np.uint32)
        rows = np.empty((self._sizes.shape[1], 2), np.int32)
        count = _list_loads(self._sizes[side], self._deeper[side], order, starts, rows)
        return Loads(starts if count else starts[:0], rows[:count])
