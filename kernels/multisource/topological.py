"""The topological sweep: the distances from many sources, in one pass over a nearly acyclic graph.

Row v of `rows` has a distance for each source. Once its predecessors are done it is final, so each
arc is relaxed once for all the sources, with weights or without. Inside a strong component the
arcs are relaxed until nothing changes, which is quick only if it is small.
"""

from typing import Any, NamedTuple

from diameter_cli.kernels.adjacency import ArcLists
from diameter_cli.kernels.arrays import (
    Bytes,
    Distance,
    Distances,
    Indices,
    Vertices,
    Weights,
)
from diameter_cli.kernels.multisource.events import Stride, add_pair, add_source
from diameter_cli.kernels.runtime.casts import int64, uint64
from diameter_cli.kernels.runtime.intrinsics import prefetch
from diameter_cli.kernels.runtime.jit import inline, kernel
from diameter_cli.kernels.search.components import ComponentLists

LANES = 128, 16  # the sources of a sweep, in hops and with weights: a row is two cache lines
AHEAD = 6  # how many vertices before their turn the rows at their arcs' heads are fetched
_PASSED = 4  # passing over so many components takes as long as reading a row
ASLEEP, CHANGED, RELAXED = 0, 1, 2  # the state of a row; one that is asleep holds nothing


class SweepWorkspace(NamedTuple):
    rows: Distances
    states: Bytes  # come and are left ASLEEP
    onward: Distances  # one row of scratch
    greatest: Distances  # and another
    cap: Distance  # stands for no path, and for any that is this long


@inline
def _lanes(weights: Weights | None) -> int:
    """A constant of the compiled code, so that a loop over a row is a few vector instructions."""
    if weights is None:
        return LANES[0]
    return LANES[1]


@inline
def _narrowed(value: Distance, scratch: Distances) -> Distance:
    """`value` in the type of the rows. In 64 bits, it would make a loop over bytes as wide."""
    scratch[0] = value
    return scratch[0]


@inline
def _extend(row: Distances, length: Distance, cap: Distance, onward: Distances, lanes: int) -> None:
    limit = _narrowed(cap - length, onward)
    for lane in range(lanes):
        onward[lane] = min(row[lane], limit) + length


@inline
def _relax(
    weights: Weights | None,
    arcs: ArcLists,
    vertex: int,
    index: Indices,
    cyclic: bool,
    workspace: SweepWorkspace,
) -> int:
    """Relax the arcs of `vertex`, and count them. `weights` is apart, so that tests of it fold."""
    (offsets, targets, _), (rows, states, onward, _, cap) = arcs, workspace
    first, last = uint64(offsets[vertex]), uint64(offsets[vertex + uint64(1)])
    lanes = _lanes(weights)
    if weights is None:
        _extend(rows[vertex], 1, cap, onward, lanes)
    for arc in range(first, last):
        if weights is not None:
            _extend(rows[vertex], weights[arc], cap, onward, lanes)
        head = targets[arc]
        row = rows[head]
        if states[head] == ASLEEP:
            states[head] = CHANGED
            for lane in range(lanes):
                row[lane] = onward[lane]
            continue
        if cyclic and index[head] == index[vertex]:
            shorter = False
            for lane in range(lanes):
                shorter |= onward[lane] < row[lane]
            states[head] = CHANGED if shorter else states[head]
        for lane in range(lanes):
            row[lane] = min(row[lane], onward[lane])
    return int64(last - first)


@kernel
def sweep_down(
    arcs: ArcLists,
    components: ComponentLists,
    sources: Vertices,
    first: int,
    tally: Any,
    workspace: SweepWorkspace,
) -> Stride:
    """Search from the batch that starts at `sources[first]`. The work is the rows read.

    The components have successors first. If the longest distance is `cap` - 1, the rows were too
    narrow, and what the tally was told is incomplete.
    """
    (offsets, targets, weights), (index, members, starts) = arcs, components
    rows, states, onward, greatest, cap = workspace
    lanes, top, work, vertices, scanned = _lanes(weights), 0, 0, 0, 0
    batch = sources[first : first + lanes]
    none, zero = _narrowed(cap, onward), _narrowed(int64(0), onward)
    for lane, source in enumerate(batch):
        for other in range(lanes):
            rows[source, other] = 0 if other == lane else cap
        states[source], top, greatest[lane] = CHANGED, max(top, index[source]), 0
    for component in range(top, -1, -1):
        start, stop = uint64(starts[component]), uint64(starts[component + 1])
        soon = members[max(int64(start) - AHEAD, 0)]
        if states[soon] != ASLEEP:
            for arc in range(uint64(offsets[soon]), uint64(offsets[soon + uint64(1)])):
                prefetch(rows[targets[arc]], 0)
                prefetch(rows[targets[arc]], lanes // 2)
        cyclic, waiting = stop - start > uint64(1), True
        while waiting:
            waiting = False
            for place in range(start, stop):
                vertex = members[place]
                if states[vertex] == CHANGED:
                    states[vertex], waiting = RELAXED, cyclic
                    work += 2 + _relax(weights, arcs, vertex, index, cyclic, workspace)
        if states[members[start]] == ASLEEP:
            continue
        for place in range(start, stop):
            vertex, reached = members[place], 0
            row, states[vertex] = rows[vertex], ASLEEP
            for lane in range(lanes):
                greatest[lane] = max(greatest[lane], row[lane] if row[lane] < none else zero)
                reached += row[lane] < none
            vertices += reached
            scanned += reached * (int64(offsets[vertex + uint64(1)]) - int64(offsets[vertex]))
            for lane in range(len(batch)):
                if row[lane] < none and batch[lane] != vertex:
                    add_pair(tally, first + lane, vertex, row[lane])
    longest = 0
    for lane in range(len(batch)):
        add_source(tally, first + lane, greatest[lane])
        longest = max(longest, greatest[lane])
    return len(batch), vertices, scanned, longest, work + (top + 1) // _PASSED
