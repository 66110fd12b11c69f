"""Lifting counts of pairs from a reduced graph without weights.

The *load* of a kept vertex is its group, by offset: how many vertices lie 0, 1, 2, ... hops behind
it. One search between two kept vertices counts all the pairs between their loads. The pairs within
one group are counted here, by replaying the folds.

A digraph has a load on each side: the sources that reach the vertex, and the targets that it
reaches. During the replay, a load is a chain of vertices, the first being its owner:
`sizes[side, v]` is the count at v's depth, and `deeper[side, v]` the next link, or NONE.
"""

from typing import Any, NamedTuple

import numpy as np

from diameter_cli.kernels.arrays import Flags, Indices, Integers, Vertices
from diameter_cli.kernels.reduction.folds import DEEPEST, NONE, TWIN, Folds
from diameter_cli.kernels.runtime.casts import int64
from diameter_cli.kernels.runtime.jit import inline, kernel, method


class Loads(NamedTuple):
    """The load of v is the (depth, count) `rows[starts[v]:starts[v + 1]]`, v itself aside.

    `starts` is empty if no vertex has a load.
    """

    starts: Vertices = np.empty(0, np.uint32)
    rows: Indices = np.empty((0, 2), np.int32)

    @property
    def depth(self) -> int:
        return int(self.rows[:, 0].max(initial=0))

    def depths(self, vertices: Vertices) -> Indices:
        """That of each one's load, and -1 if it has none."""
        if not len(self.starts):
            return np.full(len(vertices), -1, np.int32)
        stops = self.starts[1:][vertices].astype(np.int64)
        return np.where(self.starts[vertices] < stops, self.rows[stops - 1, 0], np.int32(-1))


@method
def add_links(tally: Any, link: int, sources: int, targets: int, distance: int) -> None:
    """Each of the `sources` that a link of side 0 stands for has these `targets` in its group."""
    raise NotImplementedError


@method
def merge_links(tally: Any, owner: int, link: int) -> None:
    """From now on, `owner` also stands for the sources of `link`."""


class _Within(NamedTuple):
    counts: Integers  # by distance

    @inline
    def add_links(self, link: int, sources: int, targets: int, distance: int) -> None:
        self.counts[distance] += sources * targets


@inline
def _pair_up(
    sizes: Indices, deeper: Indices, source: int, target: int, gap: int, tally: Any
) -> None:
    """Tell the pairs from the load of `source` to that of `target`, which is `gap` hops away."""
    while source != NONE:
        link, distance = target, gap
        while link != NONE:
            add_links(tally, source, int64(sizes[0, source]), int64(sizes[-1, link]), distance)
            link, distance = int64(deeper[-1, link]), distance + 1
        source, gap = int64(deeper[0, source]), gap + 1


@inline
def _merge(sizes: Indices, side: int, owner: int, link: int, tally: Any) -> None:
    sizes[side, owner] += sizes[side, link]
    if side == 0:
        merge_links(tally, owner, link)


@inline
def _hang(sizes: Indices, deeper: Indices, side: int, owner: int, link: int, tally: Any) -> None:
    """Add the chain that starts at `link` to the one below `owner`."""
    while link != NONE and deeper[side, owner] != NONE:
        owner = int64(deeper[side, owner])
        _merge(sizes, side, owner, link, tally)
        link = int64(deeper[side, link])
    if link != NONE:
        deeper[side, owner] = link


@kernel
def _replay(folds: Folds, sizes: Indices, deeper: Indices, tally: Any) -> None:
    fates, order, parents, lengths, _ = folds
    for folded in order:
        vertex, parent = int64(folded), int64(parents[folded])
        if lengths[0, vertex] != NONE:
            _pair_up(sizes, deeper, vertex, parent, int64(lengths[0, vertex]), tally)
        if lengths[-1, vertex] != NONE:
            _pair_up(sizes, deeper, parent, vertex, int64(lengths[-1, vertex]), tally)
        for side in range(len(sizes)):
            if fates[vertex] == TWIN:
                _merge(sizes, side, parent, vertex, tally)
                _hang(sizes, deeper, side, parent, int64(deeper[side, vertex]), tally)
            elif lengths[side, vertex] != NONE:
                _hang(sizes, deeper, side, parent, vertex, tally)


def replayed(folds: Folds, tally: Any) -> tuple[Indices, Indices]:
    """The chains of the loads, `sizes` and `deeper`. The tally hears of the pairs in each group."""
    sizes, deeper = np.ones_like(folds.degrees), np.full_like(folds.degrees, NONE)
    _replay(folds, sizes, deeper, tally)
    return sizes, deeper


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
        self.folds, self.within = folds, np.zeros(2 * DEEPEST + 3, np.int64)
        self._sizes, self._deeper = replayed(folds, _Within(self.within))
        self.laden: Flags = (self._sizes > 1) | (self._deeper != NONE)  # by side

    def loads(self, side: int, order: Vertices) -> Loads:
        """Those of the kept vertices, numbered in this order."""
        starts = np.empty(len(order) + 1, np.uint32)
        rows = np.empty((self._sizes.shape[1], 2), np.int32)
        count = _list_loads(self._sizes[side], self._deeper[side], order, starts, rows)
        return Loads(starts if count else starts[:0], rows[:count])
