"""The sweep of a contraction hierarchy, after PHAST (Delling, Goldberg, Nowatzyk and Werneck).

A row has a lane for each source of a batch. The rows `climb` from the sources, `cross` the top by
Bellman and Ford's method, and then `descend` in one pass, which tells the tally of each.

No row exceeds `cap`, which stands for no path. No arc is as long, and twice `cap` fits a lane, so
no sum wraps. A distance is lost only if some row that is kept, plus an arc, reaches `cap`.
"""

from typing import Any, NamedTuple

from diameter_cli.kernels.arrays import Distance, Distances, Flags, Integers
from diameter_cli.kernels.multisource.events import add_row, add_source, expect
from diameter_cli.kernels.reduction.contraction import LooseLists
from diameter_cli.kernels.reduction.hierarchy import Tree
from diameter_cli.kernels.runtime.casts import int64, uint64
from diameter_cli.kernels.runtime.jit import inline, kernel
from diameter_cli.kernels.runtime.lanes import count_lanes, put_row, row_at, where

# The spare rows: all `cap`; `cap` in the lanes that the tally is to hear of, and zero in the
# others; and the longest distance so far.
BLANK, HEARD, GREATEST = range(3)


class Stack(NamedTuple):
    rows: Distances  # by slot
    changed: Flags  # since its arcs were last relaxed
    spare: Distances
    cap: Distance


class Trail(NamedTuple):
    """What the climb leaves for the descent."""

    sources: Integers  # their numbers, ascending, and then one that is no vertex's
    lanes: Integers  # of those
    vertices: Integers  # one that is no vertex, and then those that were climbed, descending
    rows: Distances  # of those
    cursors: Integers  # the next to be met among the sources, and among the vertices


@inline
def _relax(lists: LooseLists, vertex: int, slot: int, stack: Stack) -> int:
    """Returns the rows read."""
    (starts, stops, heads, lengths), (rows, changed, _, _) = lists, stack
    row, changed[slot] = row_at(rows, slot), False
    for arc in range(uint64(starts[vertex]), uint64(stops[vertex])):
        head = heads[arc]
        known, onward = row_at(rows, head), row + lengths[arc]
        changed[head] |= count_lanes(onward < known) > 0
        put_row(rows, head, min(known, onward))
    return 1 + stops[vertex] - starts[vertex]


@kernel
def climb(lists: LooseLists, tree: Tree, stack: Stack, trail: Trail) -> int:
    """Relax the arcs of the sources' ancestors, children first. Returns the rows read.

    The stack comes blank. An ancestor that is numbered no higher than the next source is that
    source's too, and so waits.
    """
    (rows, changed, spare, _), count, work = stack, 0, 0
    for place in range(len(trail.lanes) - 1, -1, -1):
        vertex = trail.sources[place]
        rows[tree.slots[vertex], trail.lanes[place]], changed[tree.slots[vertex]] = 0, True
        while vertex >= max(tree.top, trail.sources[place - 1] + 1 if place else 0):
            slot = int64(tree.slots[vertex])
            if changed[slot]:
                work, count = work + _relax(lists, vertex, slot, stack), count + 1
                trail.vertices[count] = vertex
                put_row(trail.rows, count, row_at(rows, slot))
                put_row(rows, slot, row_at(spare, BLANK))
            vertex = int64(tree.parents[vertex])
    trail.cursors[0], trail.cursors[1] = 0, count
    return work


@kernel
def cross(lists: LooseLists, top: int, stack: Stack, effort: int) -> tuple[bool, int]:
    """Pass over the top, down and up in turn, until no row changes or about `effort` are read.

    Returns whether it is settled, and the rows read.
    """
    work, passes = 0, 0
    while work < effort or passes % 2:
        before, passes = work, passes + 1
        for step in range(top):
            vertex = top - 1 - step if passes % 2 else step
            if stack.changed[vertex]:
                work += _relax(lists, vertex, vertex, stack)
        if work == before:
            return True, work
        work += top // 8  # for reading the flags
    return False, work


@kernel
def descend(
    lists: LooseLists,
    tree: Tree,
    stack: Stack,
    trail: Trail,
    tally: Any,
    first: int,
    halved: bool,
    start: int,
    stop: int,
) -> int:
    """Find and tell the rows from `start` to `stop`. `lists` are the reverse of the climb's.

    If `halved`, the tally hears of no vertex numbered above its source, and the caller may end
    before the last row, with which `add_source` comes. Returns the pairs reached.
    """
    (starts, stops, heads, lengths), (rows, _, spare, cap) = lists, stack
    source, climbed, pairs = uint64(trail.cursors[0]), uint64(trail.cursors[1]), 0
    for vertex in range(uint64(start), uint64(stop)):
        expect(tally, tree.vertices[min(vertex + uint64(8), uint64(stop - 1))])
        if vertex < uint64(tree.top):
            row = row_at(rows, vertex)
        else:
            row = row_at(spare, BLANK)
            if int64(vertex) == trail.vertices[climbed]:
                row, climbed = row_at(trail.rows, climbed), climbed - uint64(1)
            for arc in range(uint64(starts[vertex]), uint64(stops[vertex])):
                row = min(row, row_at(rows, heads[arc]) + lengths[arc])
            put_row(rows, tree.slots[vertex], row)
        own = int64(vertex) == trail.sources[source]
        if own:
            spare[HEARD, trail.lanes[source]] = 0
        reached = count_lanes(row < cap)
        if reached:
            pairs += reached
            put_row(spare, GREATEST, max(row_at(spare, GREATEST), where(row < cap, row, 0)))
            add_row(tally, first, tree.vertices[vertex], row, row < row_at(spare, HEARD))
        if own:
            spare[HEARD, trail.lanes[source]] = 0 if halved else cap
            source += uint64(1)
    trail.cursors[0], trail.cursors[1] = source, climbed
    if stop == len(tree.vertices):
        for lane in range(len(trail.lanes)):
            add_source(tally, first + lane, spare[GREATEST, lane])
    return pairs
