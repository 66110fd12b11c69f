"""Dijkstra's search, on a 4-ary heap, for int64 or float64 weights."""

from typing import Any, NamedTuple

import numpy as np

from diameter_cli.kernels.adjacency import Adjacency, ArcLists
from diameter_cli.kernels.arrays import Distance, Distances, Vertices
from diameter_cli.kernels.runtime.casts import int64, uint64
from diameter_cli.kernels.runtime.intrinsics import prefetch
from diameter_cli.kernels.runtime.jit import inline, kernel


class Heap(NamedTuple):
    """A slot past the end has the key `unreached`, so finding the least child needs no branch."""

    keys: Distances
    items: Vertices
    places: Vertices  # of each vertex in the heap
    unreached: Distance


def heap_for(arcs: Adjacency) -> Heap:
    keys = np.empty(arcs.vertices + 4, arcs.unreached.dtype)
    return Heap(
        keys, np.empty_like(keys, np.uint32), np.empty_like(keys, np.uint32), arcs.unreached
    )


@inline
def _rise(
    keys: Distances, items: Vertices, places: Vertices, at: Any, key: Distance, item: Any
) -> None:
    """Put `item` in the hole `at`, or as far above it as its key belongs."""
    while at:
        parent = (at - uint64(1)) >> uint64(2)
        if keys[parent] <= key:
            break
        keys[at], items[at] = keys[parent], items[parent]
        places[items[at]] = at
        at = parent
    keys[at], items[at], places[item] = key, item, at


@inline
def _remove_least(
    keys: Distances, items: Vertices, places: Vertices, size: Any, unreached: Distance
) -> None:
    """Remove the root from a heap, leaving `size` items. The hole sinks to a leaf first."""
    one, two = uint64(1), uint64(2)
    key, item = keys[size], items[size]
    keys[size] = unreached
    at, child = uint64(0), one
    while child < size:
        a, b, c, d = keys[child], keys[child + one], keys[child + two], keys[child + two + one]
        left, right = child + uint64(b < a), child + two + uint64(d < c)
        least = left + (right - left) * uint64(min(c, d) < min(a, b))
        keys[at], items[at] = keys[least], items[least]
        places[items[at]] = at
        at, child = least, (least << two) + one
    if size:
        _rise(keys, items, places, at, key, item)


@kernel
def dijkstra(
    arcs: ArcLists, source: int, distances: Distances, order: Vertices, heap: Heap
) -> tuple[int, int]:
    """Fill in `distances`, which come all `unreached`, and `order`, nearest first.

    Returns the number of vertices reached and of arcs scanned.
    """
    offsets, targets, weights = arcs
    keys, items, places, unreached = heap
    assert weights is not None
    one = uint64(1)
    for slot in range(4):
        keys[slot + 1] = unreached
    distances[source] = keys[0] = 0
    items[0] = source
    size, reached, scanned = one, uint64(0), uint64(0)
    while size:
        vertex, distance = items[0], keys[0]
        first, last = uint64(offsets[vertex]), uint64(offsets[vertex + one])
        size -= one
        _remove_least(keys, items, places, size, unreached)
        order[reached] = vertex
        reached += one
        scanned += last - first
        for arc in range(first, last):
            neighbour, through = targets[arc], distance + weights[arc]
            known = distances[neighbour]
            if through < known:
                distances[neighbour] = through
                if known == unreached:
                    prefetch(targets, offsets[neighbour])
                    prefetch(weights, offsets[neighbour])
                    at = size
                    size += one
                    keys[size + uint64(3)] = unreached
                else:
                    at = uint64(places[neighbour])
                _rise(keys, items, places, at, through, neighbour)
    return int64(reached), int64(scanned)
