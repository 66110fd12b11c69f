"""A graph with its pendant trees, and then its twins, folded into the vertices that are kept.

A kept vertex *represents* itself and those folded into it, which are its *group*. A shortest path
from v to a vertex of another group is v's *offset* longer than one from its representative. So a
measure is found on the kept vertices, and lifted to the others: counts of pairs by `loads`, and
eccentricities by `Representatives`.
"""

from typing import NamedTuple

import numpy as np

from diameter_cli.kernels.arrays import Distances, Flags, Vertices
from diameter_cli.kernels.graph import Graph
from diameter_cli.kernels.reduction.folds import KEPT, NONE, TWIN, Folds, fold_trees
from diameter_cli.kernels.reduction.subgraphs import subgraph
from diameter_cli.kernels.reduction.twins import fold_twins
from diameter_cli.kernels.runtime.jit import kernel


class Representatives(NamedTuple):
    vertices: Vertices  # the representative of each vertex
    offsets: Distances  # to the root of its tree, which is that or its twin; NONE with no path
    # For a representative: the most that the arcs away from the root add up to, on a branch of one
    # of the group's trees; and a bound on the distance between its twins, if they have one.
    heights: Distances
    gaps: Distances


@kernel
def _trace(folds: Folds, found: Representatives) -> None:
    """`found` comes as if nothing were folded."""
    fates, order, parents, lengths, _ = folds
    vertices, offsets, heights, gaps = found
    for vertex in order:
        parent, down = parents[vertex], max(lengths[-1, vertex], 0)
        if fates[vertex] == TWIN:
            gaps[parent], down = max(gaps[parent], down), 0
        heights[parent] = max(heights[parent], heights[vertex] + down)
    for vertex in order[::-1]:
        parent, up = parents[vertex], 0 if fates[vertex] == TWIN else lengths[0, vertex]
        vertices[vertex] = vertices[parent]
        offsets[vertex] = NONE if min(up, offsets[parent]) == NONE else up + offsets[parent]


class Reduction:
    def __init__(self, graph: Graph) -> None:
        self._graph, n = graph, graph.vertices
        sides = (graph.forward, graph.backward) if graph.directed else (graph.forward,)
        degrees = np.array([arcs.degrees() for arcs in sides], np.int32)
        order, parents = np.empty((2, n), np.uint32)
        lengths = np.empty_like(degrees, graph.forward.unreached.dtype)
        folds = Folds(np.zeros(n, np.uint8), order, parents, lengths, degrees)
        given = graph.forward.arrays, graph.backward.arrays, folds
        count = fold_trees(*given, np.zeros(n, np.uint8))
        count = fold_twins(*given, count, np.zeros(1 << (3 * n).bit_length(), np.uint64))
        self.folds = folds._replace(order=order[:count])
        self.kept: Flags = (folds.fates == KEPT) & degrees.any(axis=0)  # but for those with no arc

    def smaller(self, order: Vertices) -> Graph:
        """The graph of the `kept` vertices, numbered in this order."""
        return subgraph(self._graph, order)

    def representatives(self) -> Representatives:
        n = self._graph.vertices
        zeros = np.zeros((3, n), self.folds.lengths.dtype)
        found = Representatives(np.arange(n, dtype=np.uint32), *zeros)
        _trace(self.folds, found)
        return found
