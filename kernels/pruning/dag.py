"""Upper bounds on eccentricities, carried over the DAG of strong components.

Each component has a pivot p. A walk from v goes to p, and from there to a vertex of the component,
or out along an arc (u, w). Every vertex of w's component reaches the same vertices, so of the arcs
into one component the best serves for all (Akiba, Iwata and Kawata, 2015). With Lemma 4.1 of
Borassi et al. (2015), where K runs over the components that arcs enter:

    e(v) <= d(v, p) + max(max_u d(p, u), max_K min_(u, w in K) d(p, u) + length(u, w) + e(w))

The DAG is read off the arcs and the component numbers; it is never stored.
"""

from typing import NamedTuple

from diameter_cli.kernels.adjacency import ArcLists
from diameter_cli.kernels.arrays import Distances, Indices, Vertices
from diameter_cli.kernels.runtime.casts import int64, uint64
from diameter_cli.kernels.runtime.jit import inline, kernel
from diameter_cli.kernels.search.arc_lengths import arc_length
from diameter_cli.kernels.search.components import ComponentLists


class PivotTrees(NamedTuple):
    """The lengths of the tree paths from each component's pivot to its vertices, and back."""

    from_pivot: Distances
    to_pivot: Distances
    # Scratch, with an entry for each component. `exits` is 64 bits wide, all -1, and left so.
    exits: Distances
    entered: Vertices


@kernel
def choose_pivots(members: Vertices, starts: Indices, merit: Distances, pivots: Vertices) -> None:
    """Take from each component the vertex of greatest merit."""
    for component in range(len(pivots)):
        best = members[starts[component]]
        for place in range(starts[component] + 1, starts[component + 1]):
            if merit[members[place]] > merit[best]:
                best = members[place]
        pivots[component] = best


@kernel
def grow_trees(
    arcs: ArcLists, components: ComponentLists, pivots: Vertices, depths: Distances, queue: Vertices
) -> None:
    """Grow a breadth-first tree from each pivot, inside its component.

    `depths` comes negative, and gets the length of the tree path: the distance on an unweighted
    graph, and no less than it on a weighted one.
    """
    (offsets, targets, weights), (index, _, starts) = arcs, components
    for component, pivot in enumerate(pivots):
        depths[pivot], queue[0] = 0, pivot
        head, tail = 0, 1
        while tail < starts[component + 1] - starts[component]:
            vertex = queue[head]
            head += 1
            for arc in range(uint64(offsets[vertex]), uint64(offsets[vertex + uint64(1)])):
                neighbour = targets[arc]
                if index[neighbour] == component and depths[neighbour] < 0:
                    depths[neighbour] = depths[vertex] + arc_length(weights, arc)
                    queue[tail] = neighbour
                    tail += 1


@inline
def _bound_vertex(arcs: ArcLists, vertex: int, high: Distances) -> None:
    """`_bound_component` where every component is one vertex, which spares two look-ups an arc."""
    (offsets, targets, weights), reach = arcs, int64(0)
    for arc in range(uint64(offsets[vertex]), uint64(offsets[vertex + uint64(1)])):
        if high[targets[arc]] >= 0:
            reach = max(reach, arc_length(weights, arc) + high[targets[arc]])
    high[vertex] = min(high[vertex], reach)


@inline
def _bound_component(
    arcs: ArcLists, index: Indices, group: Vertices, trees: PivotTrees, high: Distances
) -> None:
    offsets, targets, weights = arcs
    from_pivot, to_pivot, exits, entered = trees
    component, reach, others = int64(index[group[0]]), from_pivot[group[0]] + 0, uint64(0)
    for vertex in group:
        reach = max(reach, from_pivot[vertex])
        for arc in range(uint64(offsets[vertex]), uint64(offsets[vertex + uint64(1)])):
            other, onward = uint64(index[targets[arc]]), high[targets[arc]]
            if int64(other) == component or onward < 0:
                continue
            through = from_pivot[vertex] + arc_length(weights, arc) + onward
            if exits[other] < 0:
                exits[other], entered[others] = through, other
                others += uint64(1)
            exits[other] = min(exits[other], through)
    for place in range(others):
        reach = max(reach, exits[entered[place]])
        exits[entered[place]] = -1
    for vertex in group:
        high[vertex] = min(high[vertex], to_pivot[vertex] + reach)
        if weights is None and not others:  # a path that cannot leave has no more vertices
            high[vertex] = min(high[vertex], len(group) - 1)


@inline
def bound_from_successors(
    arcs: ArcLists, components: ComponentLists, group: Vertices, trees: PivotTrees, high: Distances
) -> None:
    """Lower `high` on one component, whose members are `group`, from the bounds of its successors.

    A vertex whose `high` is negative counts as removed from the graph.
    """
    if len(components.starts) > len(components.members):
        _bound_vertex(arcs, group[0], high)
    else:
        _bound_component(arcs, components.owners, group, trees, high)


@kernel
def carry_bounds(
    arcs: ArcLists,
    components: ComponentLists,
    trees: PivotTrees,
    high: Distances,
    first: int,
    step: int,
) -> None:
    """Lower `high`, from the `first` component on. `step`, 1 or -1, puts successors first."""
    _, members, starts = components
    for component in range(first, len(starts) - 1 if step > 0 else -1, step):
        group = members[starts[component] : starts[component + 1]]
        bound_from_successors(arcs, components, group, trees, high)
