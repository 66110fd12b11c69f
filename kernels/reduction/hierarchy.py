"""A contraction hierarchy, laid out for a sweep.

Any two vertices have a shortest path that climbs to ever later rounds of contraction, perhaps
crosses the *top*, which was never contracted, and then descends.

The top is numbered first, and then the others in preorder of their elimination tree. There, an
arc to a later round always leads to an ancestor or to the top. So a sweep needs only a stack of
rows, one for each depth, and that stays in the cache. A vertex's place in the stack is its *slot*.
"""

from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from diameter_cli.kernels.adjacency import Adjacency, ArcLists
from diameter_cli.kernels.arrays import Distance, Indices, Vertices
from diameter_cli.kernels.reduction.contraction import LooseLists
from diameter_cli.kernels.reduction.remainder import Remainder
from diameter_cli.kernels.runtime.casts import int64, uint64
from diameter_cli.kernels.runtime.jit import inline, kernel


class Tree(NamedTuple):
    """Indexed by the sweep's numbers. A vertex of the top has its number as its slot."""

    vertices: Vertices  # the graph's own number
    slots: Vertices
    parents: Indices  # or -1
    top: int  # how many vertices it has


@dataclass(frozen=True, eq=False)
class Hierarchy:
    tree: Tree
    numbers: Vertices  # the sweep's, for each vertex of the graph
    # For each direction, or one for both: the arcs to later rounds or within the top, by slot.
    lists: list[LooseLists]
    height: int  # the slots
    longest: Distance  # of the arcs

    @classmethod
    def of(cls, left: Remainder, ways: list[Adjacency]) -> Self:
        """`ways` are the arcs of the graph that was contracted."""
        order = np.concatenate([*(level.vertices for level in left.levels), left.names])
        n, top = len(order), len(left.names)
        ranks, parents = _inverse(order), np.full(n, -1, np.int32)
        reverse = ways[-1].unweighted
        _find_parents(ways[0].unweighted, reverse, order[: n - top], ranks, parents, parents.copy())
        numbers, slots = np.tile(np.arange(top - n, top).astype(np.uint32), (2, 1))
        _number(parents[: n - top], top, np.ones(n, np.uint32), numbers, slots)
        by_number = _inverse(numbers)
        above = np.where(parents < 0, -1, numbers[parents].view(np.int32))
        tree = Tree(order[by_number], slots[by_number], above[by_number], top)
        lists = [_by_rank(left, way).picked(by_number, slots[ranks]) for way in range(len(ways))]
        longest = max(each.lengths.max(initial=0).item() for each in lists)
        return cls(tree, numbers[ranks], lists, int(slots.max()) + 1, longest)

    def arcs(self, backward: int) -> LooseLists:
        return self.lists[-1 if backward else 0]


def _inverse(order: Vertices) -> Vertices:
    places = np.empty_like(order)
    places[order] = np.arange(len(order), dtype=np.uint32)
    return places


def _by_rank(left: Remainder, way: int) -> LooseLists:
    top = left.lists[way].picked(np.arange(len(left.names), dtype=np.uint32), left.names)
    parts = [*(level.lists[way] for level in left.levels), top]
    starts, stops, heads, lengths = map(np.concatenate, zip(*parts, strict=True))
    ends = np.cumsum(stops - starts)
    return LooseLists(ends - (stops - starts), ends, heads, lengths)


@inline
def _adopt(arcs: ArcLists, vertex: int, ranks: Vertices, parents: Indices, roots: Indices) -> None:
    rank = int64(ranks[vertex])
    for arc in range(uint64(arcs.offsets[vertex]), uint64(arcs.offsets[vertex + uint64(1)])):
        earlier = int64(ranks[arcs.targets[arc]])
        while 0 <= earlier < rank:
            onward, roots[earlier] = roots[earlier], rank
            if onward < 0:
                parents[earlier] = rank
            earlier = onward


@kernel
def _find_parents(
    forward: ArcLists,
    backward: ArcLists,
    order: Vertices,
    ranks: Vertices,
    parents: Indices,
    roots: Indices,
) -> None:
    """By Liu's algorithm: each vertex adopts the trees of its earlier neighbours. All are by rank.

    The ends of a shortcut are joined through earlier vertices, so one is an ancestor of the other.
    """
    for vertex in order:
        _adopt(forward, vertex, ranks, parents, roots)
        _adopt(backward, vertex, ranks, parents, roots)


@kernel
def _number(
    parents: Indices, top: int, sizes: Vertices, numbers: Vertices, slots: Vertices
) -> None:
    """By rank, in preorder. `sizes` comes all ones."""
    for rank, parent in enumerate(parents):
        if parent >= 0:
            sizes[parent] += sizes[rank]
    free = top
    for rank in range(len(parents) - 1, -1, -1):
        parent = parents[rank]
        if parent < 0:
            numbers[rank], slots[rank] = free, top
            free += sizes[rank]
        else:  # the last of the numbers that the parent has not given away
            sizes[parent] -= sizes[rank]
            numbers[rank], slots[rank] = numbers[parent] + sizes[parent], slots[parent] + 1
