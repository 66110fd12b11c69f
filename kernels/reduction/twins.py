"""Twins: two vertices that can change places and leave the graph the same, its pendant trees aside.

Twins are adjacent, or joined through a neighbour, or have no path between them because they lack
arcs in or out. Others, which only a digraph has, are not folded: their distance is not known.
"""

from typing import Any

from diameter_cli.kernels.adjacency import ArcLists
from diameter_cli.kernels.arrays import Bytes, Distance, Words
from diameter_cli.kernels.parsing.octets import mix
from diameter_cli.kernels.reduction.folds import KEPT, NONE, PENDANT, TWIN, Folds
from diameter_cli.kernels.runtime.casts import int64, uint64
from diameter_cli.kernels.runtime.jit import inline, kernel
from diameter_cli.kernels.search.arc_lengths import arc_length


@inline
def _token(vertex: Any) -> Any:
    """What a vertex adds to the hash of a neighbourhood."""
    return mix(uint64(vertex) + uint64(1))


@inline
def _hash(arcs: ArcLists, fates: Bytes, vertex: int) -> Any:
    offsets, targets, _ = arcs
    total = uint64(0)
    for arc in range(uint64(offsets[vertex]), uint64(offsets[vertex + 1])):
        total += _token(targets[arc]) * uint64(fates[targets[arc]] != PENDANT)
    return total


@inline
def _compare(arcs: ArcLists, fates: Bytes, u: int, v: int) -> tuple[bool, Distance]:
    """Whether swapping `u` and `v` maps the arcs of one to the other's; and the length between."""
    offsets, targets, weights = arcs
    a, a_end = int64(offsets[u]), int64(offsets[u + 1])
    b, b_end = int64(offsets[v]), int64(offsets[v + 1])
    there = back = NONE
    while a < a_end or b < b_end:
        if a < a_end and (targets[a] == v or fates[targets[a]] == PENDANT):
            there, a = arc_length(weights, a) if targets[a] == v else there, a + 1
        elif b < b_end and (targets[b] == u or fates[targets[b]] == PENDANT):
            back, b = arc_length(weights, b) if targets[b] == u else back, b + 1
        elif a == a_end or b == b_end or targets[a] != targets[b]:
            return False, there
        elif arc_length(weights, a) == arc_length(weights, b):
            a, b = a + 1, b + 1
        else:
            return False, there
    return there == back, there


@inline
def _round_trip(arcs: ArcLists, reverse: ArcLists, fates: Bytes, vertex: int) -> Distance:
    """The length of a way to some neighbour and back, which leads to a twin as well."""
    a, b = int64(arcs.offsets[vertex]), int64(reverse.offsets[vertex])
    while a < arcs.offsets[vertex + 1] and b < reverse.offsets[vertex + 1]:
        head, tail = arcs.targets[a], reverse.targets[b]
        if head == tail and fates[head] != PENDANT:
            return arc_length(arcs.weights, a) + arc_length(reverse.weights, b)
        a, b = a + (head <= tail), b + (tail <= head)
    return NONE


@kernel
def fold_twins(arcs: ArcLists, reverse: ArcLists, folds: Folds, count: int, table: Words) -> int:
    """Fold each vertex into an earlier twin, after `count` others. Returns the new count.

    The length noted is their distance in hops; with weights, that of some path between them.
    `table` comes zero, and its size is a power of two. It proposes the pairs, which are then
    compared arc by arc: an entry is half a hash, and the latest vertex to have it, plus one.
    """
    fates, order, parents, lengths, degrees = folds
    last, half = len(degrees) - 1, uint64(32)
    for vertex in range(len(fates)):
        if fates[vertex] != KEPT or not max(degrees[0, vertex], degrees[last, vertex]):
            continue
        apart, own = _hash(arcs, fates, vertex), _token(vertex)
        if last:
            apart += uint64(2) * _hash(reverse, fates, vertex)
            own *= uint64(3)
        for signature in (apart, apart + own):  # as a twin that is not adjacent, then one that is
            mark = signature >> half
            slot = mark & uint64(len(table) - 1)
            while table[slot] and table[slot] >> half != mark:
                slot = (slot + uint64(1)) & uint64(len(table) - 1)
            twin, alike, length = int64(table[slot] & uint64(0xFFFFFFFF)) - 1, False, NONE
            if twin != NONE and twin != vertex and fates[twin] == KEPT:
                alike, length = _compare(arcs, fates, vertex, twin)
                alike = alike and (not last or _compare(reverse, fates, vertex, twin)[0])
            if not alike:
                table[slot] = mark << half | uint64(vertex + 1)
                continue
            if length == NONE and degrees[0, vertex] and degrees[last, vertex]:
                length = _round_trip(arcs, reverse, fates, vertex)
                if length == NONE:
                    break
            fates[vertex], parents[vertex], order[count] = TWIN, twin, vertex
            lengths[0, vertex] = lengths[last, vertex] = length
            count += 1
            break
    return count
