"""The checker's own searches and components: the textbook ones, which can be read and trusted.

Nothing here is shared with the solvers, and a fault in theirs cannot hide behind the same one here.
"""

from typing import NamedTuple

from diameter_cli.kernels.arrays import (
    Distance,
    Distances,
    Flags,
    Integers,
    Offsets,
    Vertices,
    Weights,
)
from diameter_cli.kernels.runtime.jit import inline, kernel

ANYWHERE = -1  # as a component: no restriction
UNMARKED = -1


class Arcs(NamedTuple):
    """One direction of a graph. `weights` is empty when each arc counts 1."""

    offsets: Offsets
    targets: Vertices
    weights: Weights


class Findings(NamedTuple):
    """The outcome of the latest search. Each array but `tally` has an entry for each vertex."""

    distance: Distances  # `unreached` outside `reached[: tally[0]]`
    reached: Integers  # nearest first
    heap: Integers
    place: Integers  # of each vertex in the heap
    tally: Integers  # vertices reached by the latest search; searches so far
    unreached: Distance


@inline
def length(arcs: Arcs, arc: int) -> Distance:
    return arcs.weights[arc] if len(arcs.weights) else 1


@inline
def _breadth_first(
    arcs: Arcs, component: Integers, within: int, source: int, found: Findings
) -> int:
    distance, queue = found.distance, found.reached
    queue[0] = source
    head, count = 0, 1
    while head < count:
        v = queue[head]
        head += 1
        for arc in range(arcs.offsets[v], arcs.offsets[v + 1]):
            w = arcs.targets[arc]
            if distance[w] == found.unreached and (within == ANYWHERE or component[w] == within):
                distance[w] = distance[v] + 1
                queue[count] = w
                count += 1
    return count


@inline
def _rise(found: Findings, v: int, hole: int) -> None:
    """Put v in the binary heap, at `hole` or as far above it as its distance asks."""
    heap, place = found.heap, found.place
    while hole > 0 and found.distance[heap[(hole - 1) // 2]] > found.distance[v]:
        heap[hole] = heap[(hole - 1) // 2]
        place[heap[hole]] = hole
        hole = (hole - 1) // 2
    heap[hole] = v
    place[v] = hole


@inline
def _remove_top(found: Findings, size: int) -> None:
    """Shrink the heap to `size`: the hole at its top sinks, and the last vertex fills it."""
    heap, hole = found.heap, 0
    while 2 * hole + 1 < size:
        child = 2 * hole + 1
        if child + 1 < size and found.distance[heap[child + 1]] < found.distance[heap[child]]:
            child += 1
        heap[hole] = heap[child]
        found.place[heap[hole]] = hole
        hole = child
    _rise(found, heap[size], hole)


@inline
def _dijkstra(arcs: Arcs, component: Integers, within: int, source: int, found: Findings) -> int:
    distance = found.distance
    found.heap[0] = source
    size, count = 1, 0
    while size > 0:
        v = found.heap[0]
        size -= 1
        _remove_top(found, size)
        found.reached[count] = v
        count += 1
        for arc in range(arcs.offsets[v], arcs.offsets[v + 1]):
            w = arcs.targets[arc]
            through = distance[v] + arcs.weights[arc]
            if through < distance[w] and (within == ANYWHERE or component[w] == within):
                if distance[w] == found.unreached:
                    found.place[w] = size
                    size += 1
                distance[w] = through
                _rise(found, w, found.place[w])
    return count


@inline
def search(arcs: Arcs, component: Integers, within: int, source: int, found: Findings) -> int:
    """Fill `found` from `source`, inside the component `within`. Return how many were reached.

    Only what the previous search reached is cleared, so a small search is cheap in a large graph.
    """
    for i in range(found.tally[0]):
        found.distance[found.reached[i]] = found.unreached
    found.distance[source] = 0
    if len(arcs.weights):
        count = _dijkstra(arcs, component, within, source, found)
    else:
        count = _breadth_first(arcs, component, within, source, found)
    found.tally[0] = count
    found.tally[1] += 1
    return count


@kernel
def finishing_order(arcs: Arcs, seen: Flags, stack: Integers, arc: Integers, out: Integers) -> None:
    """List in `out` the vertices as a depth-first search leaves them, the last one first."""
    left = len(out)
    for root in range(len(out)):
        if seen[root]:
            continue
        seen[root] = True
        top = 0
        stack[0], arc[0] = root, arcs.offsets[root]
        while top >= 0:
            if arc[top] == arcs.offsets[stack[top] + 1]:
                left -= 1
                out[left] = stack[top]
                top -= 1
                continue
            w = arcs.targets[arc[top]]
            arc[top] += 1
            if not seen[w]:
                seen[w] = True
                top += 1
                stack[top], arc[top] = w, arcs.offsets[w]


@kernel
def flood(arcs: Arcs, seeds: Integers, mark: Integers, queue: Integers) -> None:
    """Give each UNMARKED seed in turn, and all it reaches that is UNMARKED, the next mark from 0.

    `queue` ends as the list of the marked vertices, in order of their marks.
    """
    marks = head = count = 0
    for seed in seeds:
        if mark[seed] != UNMARKED:
            continue
        mark[seed] = marks
        queue[count] = seed
        count += 1
        while head < count:
            v = queue[head]
            head += 1
            for arc in range(arcs.offsets[v], arcs.offsets[v + 1]):
                w = arcs.targets[arc]
                if mark[w] == UNMARKED:
                    mark[w] = marks
                    queue[count] = w
                    count += 1
        marks += 1
