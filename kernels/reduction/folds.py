"""The record of which vertex was folded into which, and the folding of pendant trees.

An array with a row for each *side* has one row if the graph is undirected, and two otherwise. Side
0 is about a vertex as a source, and its arcs out; side -1 about it as a target, and its arcs in.
"""

from typing import NamedTuple

from diameter_cli.kernels.adjacency import ArcLists
from diameter_cli.kernels.arrays import Bytes, Distances, Indices, Vertices
from diameter_cli.kernels.runtime.casts import int64, uint64
from diameter_cli.kernels.runtime.jit import inline, kernel
from diameter_cli.kernels.search.arc_lengths import arc_length

NONE = -1  # for a vertex, an arc or a length
KEPT, PENDANT, TWIN = 0, 1, 2  # the fate of a vertex
DEEPEST = 255  # the rest of a taller tree is kept, so that counting its pairs takes linear time


class Folds(NamedTuple):
    fates: Bytes
    order: Vertices  # the folded vertices, each before the one that it was folded into
    parents: Vertices  # that one
    lengths: Distances  # by side: of the way to the parent, and from it; NONE if there is none
    degrees: Indices  # by side, once the pendant vertices are gone


@inline
def _arc_left(arcs: ArcLists, fates: Bytes, vertex: int) -> int:
    """The first that leads to a vertex that is not pendant."""
    for arc in range(uint64(arcs.offsets[vertex]), uint64(arcs.offsets[vertex + 1])):
        if fates[arcs.targets[arc]] != PENDANT:
            return int64(arc)
    return NONE


@kernel
def fold_trees(arcs: ArcLists, reverse: ArcLists, folds: Folds, heights: Bytes) -> int:
    """Fold each vertex that has one neighbour left into that one, whichever way their arcs run.

    `heights` comes zero. Returns the number of vertices folded.
    """
    fates, order, parents, lengths, degrees = folds
    last, count = len(degrees) - 1, 0
    for start in range(len(fates)):
        leaf = start
        while max(degrees[0, leaf], degrees[last, leaf]) == 1:
            if fates[leaf] != KEPT or heights[leaf] == DEEPEST:
                break
            up, down = _arc_left(arcs, fates, leaf), _arc_left(reverse, fates, leaf)
            parent = int64(reverse.targets[down] if up == NONE else arcs.targets[up])
            if down != NONE and reverse.targets[down] != parent:
                break
            lengths[0, leaf] = NONE if up == NONE else arc_length(arcs.weights, up)
            lengths[last, leaf] = NONE if down == NONE else arc_length(reverse.weights, down)
            for side in range(last + 1):
                degrees[last - side, parent] -= lengths[side, leaf] != NONE
            fates[leaf], parents[leaf], order[count] = PENDANT, parent, leaf
            heights[parent] = max(heights[parent], heights[leaf] + 1)
            leaf, count = parent, count + 1
    return count
