"""Direction-optimizing breadth-first search (Beamer, Asanović and Patterson, 2012).

Thin frontiers are pushed, from the top down. A wide level is pulled, from the bottom up: each
unvisited vertex looks for a visited predecessor, so threads can split it with no atomics.

`queue` lists the visited vertices by distance, and has room for n + 1. The frontier is
`queue[head:tail]`. `distances` holds UNREACHED for the others.
"""

from typing import Any

from diameter_cli.kernels.adjacency import ArcLists
from diameter_cli.kernels.arrays import Distances, Offsets, Vertices, Words
from diameter_cli.kernels.runtime.casts import int64, uint64
from diameter_cli.kernels.runtime.intrinsics import copy_eight, prefetch, trailing_zeros
from diameter_cli.kernels.runtime.jit import inline, kernel

UNREACHED = 2**31 - 1
PENDING = 2048  # neighbours gathered before they are tested; they stay in the first-level cache
SHORT = 32  # longer lists are tested where they lie
# How far the prefetches run ahead. On the USA roads, half as far is a sixth slower.
VERTICES_AHEAD, NEIGHBOURS_AHEAD = 32, 56
PENDING_ROOM = PENDING + SHORT + NEIGHBOURS_AHEAD + 8  # the last list, and what is read past it


@inline
def _push_level(
    arcs: ArcLists,
    distances: Distances,
    queue: Vertices,
    pending: Vertices,
    head: Any,
    end: Any,
    level: int,
) -> tuple[Any, Any]:
    """Visit the neighbours of `queue[head:end]`. Returns the new tail and the arcs scanned.

    On a sparse graph the plain double loop mispredicts a branch or two for each vertex. Here short
    lists are copied side by side, eight entries at a time whatever their length, and then tested
    without a branch. With the prefetches, that is 2.6 times as fast on the USA roads.
    """
    offsets, targets, _ = arcs
    one, eight = uint64(1), uint64(8)
    tail, scanned = end, uint64(0)
    while head < end:
        gathered = uint64(0)
        while head < end and gathered < uint64(PENDING):
            prefetch(targets, offsets[queue[min(head + uint64(VERTICES_AHEAD), end - one)]])
            vertex = queue[head]
            head += one
            first, last = uint64(offsets[vertex]), uint64(offsets[vertex + one])
            scanned += last - first
            if last - first <= uint64(SHORT) and last + eight <= uint64(len(targets)):
                copy_eight(targets, first, pending, gathered)
                while first + eight < last:
                    first, gathered = first + eight, gathered + eight
                    copy_eight(targets, first, pending, gathered)
                gathered += last - first
                continue
            for arc in range(first, last):
                neighbour = targets[arc]
                if distances[neighbour] == UNREACHED:
                    distances[neighbour] = level
                    queue[tail] = neighbour
                    tail += one
        for index in range(gathered):
            prefetch(distances, pending[index + uint64(NEIGHBOURS_AHEAD)])
            neighbour = pending[index]
            prefetch(offsets, neighbour)
            known = distances[neighbour]
            queue[tail] = neighbour
            tail += uint64(known == UNREACHED)
            distances[neighbour] = min(known, level)
    return tail, scanned


@inline
def push(
    arcs: ArcLists,
    distances: Distances,
    queue: Vertices,
    pending: Vertices,
    head: int,
    tail: int,
    scanned: int,
    top_degree: int,
) -> tuple[int, int, int]:
    """Expand level after level, until the search ends (head == tail) or a level is better pulled.

    `scanned` counts the arcs of the vertices before `head`; on return, those of a frontier to be
    pulled as well. `top_degree` spares thin frontiers the test; 0 means never to pull.
    Returns (head, tail, scanned).
    """
    offsets, targets, _ = arcs
    vertices = len(distances)
    while head < tail:
        # In pushed arcs. The factors were fitted to social, citation and web graphs.
        pull_cost = vertices // 32 + 2 * (vertices - tail) + (len(targets) - scanned) // 6
        if (tail - head) * top_degree > pull_cost:
            ahead = 0
            for index in range(uint64(head), uint64(tail)):
                vertex = queue[index]
                ahead += int64(offsets[vertex + uint64(1)]) - int64(offsets[vertex])
            if ahead + ahead // 6 > pull_cost:
                return head, tail, scanned + ahead
        level = distances[queue[head]] + 1
        end, count = _push_level(arcs, distances, queue, pending, uint64(head), uint64(tail), level)
        head, tail, scanned = tail, int64(end), scanned + int64(count)
    return head, tail, scanned


@inline
def _mark(visited: Words, vertices: Vertices) -> None:
    for vertex in vertices:
        visited[vertex >> uint64(6)] |= uint64(1) << (vertex & uint64(63))


@inline
def _has(members: Words, vertex: Any) -> Any:
    return (members[vertex >> uint64(6)] >> (vertex & uint64(63))) & uint64(1)


@kernel
def pull(
    offsets: Offsets, sources: Vertices, visited: Words, fresh: Words, start: int, stop: int
) -> None:
    """Set `fresh[start:stop]` to the unvisited vertices that have a visited predecessor.

    Such a predecessor is on the frontier, or the vertex would have been visited. `offsets` and
    `sources` are the reversed arcs. The bits of `visited` past the last vertex are set.
    """
    one, two, final = uint64(1), uint64(2), uint64(len(sources) - 1)
    for word in range(uint64(start), uint64(stop)):
        # Two predecessors decide most vertices, and are tried without a branch.
        waiting, found, longer = ~visited[word], uint64(0), uint64(0)
        while waiting:
            bit = uint64(trailing_zeros(waiting))
            waiting &= waiting - one
            vertex = (word << uint64(6)) + bit
            first, last = uint64(offsets[vertex]), uint64(offsets[vertex + one])
            end = min(last - one, final)
            hit = _has(visited, sources[min(first, end)]) | _has(
                visited, sources[min(first + one, end)]
            )
            found |= (hit & uint64(first < last)) << bit
            longer |= uint64(last - first > two) << bit
        waiting = longer & ~found
        while waiting:
            bit = uint64(trailing_zeros(waiting))
            waiting &= waiting - one
            vertex = (word << uint64(6)) + bit
            for arc in range(uint64(offsets[vertex]) + two, uint64(offsets[vertex + one])):
                if _has(visited, sources[arc]):
                    found |= one << bit
                    break
        fresh[word] = found


@inline
def _enqueue(fresh: Words, visited: Words, distances: Distances, queue: Vertices, tail: int) -> int:
    """Make the `fresh` vertices the next level. Returns the new tail."""
    level = distances[queue[tail - 1]] + 1
    for word in range(uint64(len(fresh))):
        found = fresh[word]
        visited[word] |= found
        while found:
            vertex = (word << uint64(6)) + uint64(trailing_zeros(found))
            found &= found - uint64(1)
            distances[vertex] = level
            queue[uint64(tail)] = vertex
            tail += 1
    return tail


@kernel
def explore(
    arcs: ArcLists,
    reverse: ArcLists,
    distances: Distances,
    queue: Vertices,
    pending: Vertices,
    visited: Words,
    fresh: Words,
    top_degree: int,
    shared_work: int,
    head: int,
    tail: int,
    scanned: int,
) -> tuple[int, int, int]:
    """Search on from (head, tail, scanned), and return the three, with head == tail at the end.

    A pull of more than `shared_work` is left to the caller's threads, who then call again with the
    state that they were given. A first call has scanned == 0, and the sources in `queue[:tail]`;
    it clears the other arrays.
    """
    vertices, marked = len(distances), int64(0)
    if not scanned:
        for vertex in range(vertices):
            distances[vertex] = UNREACHED
        for source in queue[:tail]:
            distances[source] = 0
        for word in range(len(visited)):
            visited[word] = 0
        visited[-1] = ~uint64(0) << uint64(vertices % 64)
    while True:
        if scanned:
            head, tail = tail, _enqueue(fresh, visited, distances, queue, tail)
            marked = tail
        if tail < vertices:
            head, tail, scanned = push(
                arcs, distances, queue, pending, head, tail, scanned, top_degree
            )
        if head == tail or tail == vertices:
            return tail, tail, scanned
        _mark(visited, queue[marked:tail])
        if 4 * (vertices - tail) + (len(arcs.targets) - scanned) // 4 > shared_work:
            return head, tail, scanned
        pull(reverse.offsets, reverse.targets, visited, fresh, int64(0), len(fresh))
