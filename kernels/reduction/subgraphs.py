"""The graph induced on some vertices."""

import mmap

import numpy as np

from diameter_cli.kernels.adjacency import Adjacency, ArcLists, offset_type
from diameter_cli.kernels.arrays import Indices, Integers, Offsets, Vertices, Weights
from diameter_cli.kernels.graph import Graph
from diameter_cli.kernels.labels import Labels, NumberLabels
from diameter_cli.kernels.runtime.casts import int64, uint64
from diameter_cli.kernels.runtime.jit import inline, kernel


@kernel
def _count_arcs(
    offsets: Offsets, targets: Vertices, vertices: Vertices, numbers: Indices, ends: Integers
) -> None:
    """`ends[i + 1]` gets the number of arcs that the first i + 1 of `vertices` keep."""
    kept = 0
    for place, vertex in enumerate(vertices):
        for arc in range(uint64(offsets[vertex]), uint64(offsets[vertex + uint64(1)])):
            kept += numbers[targets[arc]] > 0
        ends[place + 1] = kept


@inline
def _copy_weight(weights: Weights | None, arc: int, new: Weights | None, at: int) -> None:
    if weights is not None and new is not None:
        new[at] = weights[arc]


@kernel
def _copy_arcs(
    arcs: ArcLists, turned: bool, vertices: Vertices, numbers: Indices, new: ArcLists
) -> None:
    """Append each arc that is kept to its list, in `new`. If `turned`, it is reversed first.

    The offsets of `new` are used up: each moves to the end of its list.
    """
    (offsets, targets, weights), (ends, new_targets, new_weights) = arcs, new
    for place, vertex in enumerate(vertices):
        for arc in range(uint64(offsets[vertex]), uint64(offsets[vertex + uint64(1)])):
            other = int64(numbers[targets[arc]]) - 1
            if other >= 0:
                tail = uint64(other if turned else place)
                at, ends[tail] = uint64(ends[tail]), ends[tail] + 1
                new_targets[at] = place if turned else other
                _copy_weight(weights, arc, new_weights, at)


def subgraph(graph: Graph, vertices: Vertices, labels: Labels | None = None) -> Graph:
    """The graph among `vertices`, numbered from 0 in their order. Those are its default labels."""
    # Each one's number, plus one. The zeros are paged in only where they are used, so that a small
    # part costs little.
    numbers = np.frombuffer(mmap.mmap(-1, 4 * graph.vertices, access=mmap.ACCESS_COPY), np.int32)
    numbers[vertices] = np.arange(1, len(vertices) + 1, dtype=np.int32)
    # In a new order, lists come out sorted only if they are made by turning the reversed ones.
    turned = bool((vertices[1:] < vertices[:-1]).any())

    def induced(arcs: Adjacency, reverse: Adjacency) -> Adjacency:
        ends = np.zeros(len(vertices) + 1, np.int64)
        _count_arcs(arcs.offsets, arcs.targets, vertices, numbers, ends)
        offsets, targets = ends.astype(offset_type(ends[-1])), np.empty(ends[-1], np.uint32)
        weights = None if arcs.weights is None else np.empty(len(targets), arcs.weights.dtype)
        copied = reverse if turned else arcs
        _copy_arcs(copied.arrays, turned, vertices, numbers, ArcLists(ends, targets, weights))
        return Adjacency(offsets, targets, weights)

    forward = induced(graph.forward, graph.backward)
    backward = induced(graph.backward, graph.forward) if graph.directed else forward
    labels = NumberLabels(range(len(vertices))) if labels is None else labels
    return Graph(forward, backward, labels, graph.decimals, graph.reading)
