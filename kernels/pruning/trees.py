"""Bounds read from the tree of one search on an undirected graph.

`order` lists the vertices that the search reached, by distance.
"""

from diameter_cli.kernels.adjacency import ArcLists
from diameter_cli.kernels.arrays import Distance, Distances, Indices, Vertices
from diameter_cli.kernels.runtime.casts import int64, uint64
from diameter_cli.kernels.runtime.jit import kernel
from diameter_cli.kernels.search.arc_lengths import arc_length


@kernel
def find_parents(arcs: ArcLists, distances: Distances, order: Vertices, parents: Indices) -> None:
    """Give each vertex a parent that comes before it in `order`. `parents` comes negative."""
    offsets, targets, weights = arcs
    parents[order[0]] = order[0]
    for vertex in order[1:]:
        for arc in range(uint64(offsets[vertex]), uint64(offsets[vertex + uint64(1)])):
            before = targets[arc]
            fits = distances[before] + arc_length(weights, arc) == distances[vertex]
            if fits and parents[before] >= 0:
                parents[vertex] = before
                break


@kernel
def bound_by_branches(
    distances: Distances, order: Vertices, parents: Indices, branches: Indices, high: Distances
) -> None:
    """Lemma 4.3 of Borassi et al. (2015), with lengths in place of hops.

    The tree is a stem from the root to a fork, and then branches. Walks between vertices of the
    first branch need not come down to the fork, and walks that leave it end in another branch.
    The lemma allows any branch to be the first: we take the deepest. `branches` is scratch.
    """
    depth = distances[order[-1]]
    for vertex in order:
        branches[vertex] = 0
    for vertex in order[1:]:
        branches[parents[vertex]] += 1
    stem = 0  # while the tree is a path, `order` follows it
    while branches[order[stem]] == 1:
        stem += 1
    fork = order[stem]
    base = distances[fork]
    for vertex in order[: stem + 1]:
        high[vertex] = min(high[vertex], max(distances[vertex], depth - distances[vertex]))
    if stem == len(order) - 1:
        return
    for vertex in order[stem + 1 :]:
        branches[vertex] = int64(vertex) if parents[vertex] == fork else branches[parents[vertex]]
    first = branches[order[-1]]
    elsewhere = base + 0  # from the fork, the root is `base` away
    for vertex in order[stem + 1 :]:
        if branches[vertex] != first:
            elsewhere = max(elsewhere, distances[vertex] - base)
    within = depth - distances[first] - (distances[first] - base)
    for vertex in order[stem + 1 :]:
        onward = within if branches[vertex] == first else depth - base
        high[vertex] = min(high[vertex], distances[vertex] - base + max(onward, elsewhere))


@kernel
def tree_diameter(
    distances: Distances, order: Vertices, parents: Indices, deepest: Distances
) -> Distance:
    """The longest path in the tree. `deepest` comes as a copy of `distances`."""
    longest = distances[order[0]] + 0
    for place in range(len(order) - 1, 0, -1):
        vertex = order[place]
        parent = parents[vertex]
        base = distances[parent]
        longest = max(longest, (deepest[parent] - base) + (deepest[vertex] - base))
        deepest[parent] = max(deepest[parent], deepest[vertex])
    return longest
