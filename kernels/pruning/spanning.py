"""The components of an undirected graph, and a bound on every eccentricity, in one pass."""

from diameter_cli.kernels.adjacency import ArcLists
from diameter_cli.kernels.arrays import Distances, Flags, Indices, Vertices
from diameter_cli.kernels.runtime.casts import uint64
from diameter_cli.kernels.runtime.jit import kernel
from diameter_cli.kernels.search.arc_lengths import arc_length


@kernel
def span_components(
    arcs: ArcLists, waiting: Flags, members: Vertices, starts: Indices, high: Distances
) -> int:
    """Grow a breadth-first tree in each component that is `waiting`, and clear its flags.

    Fills in `members` and `starts` as `Components` has them, and returns their number. `high[i]`
    bounds the eccentricity of `members[i]`: by the way up the tree, and down its deepest branch.
    """
    offsets, targets, weights = arcs
    one, tail, count = uint64(1), uint64(0), 0
    starts[0] = 0
    for root in range(len(waiting)):
        if not waiting[root]:
            continue
        waiting[root], members[tail], high[tail] = False, root, 0
        first, head, deepest = tail, tail, high[tail]
        tail += one
        while head < tail:
            vertex, deepest = members[head], max(deepest, high[head])
            for arc in range(uint64(offsets[vertex]), uint64(offsets[vertex + one])):
                if waiting[targets[arc]]:
                    waiting[targets[arc]], members[tail] = False, targets[arc]
                    high[tail] = high[head] + arc_length(weights, arc)
                    tail += one
            head += one
        count += 1
        starts[count] = tail
        for place in range(first, tail):
            bound = high[place] + deepest
            if weights is None:  # a path has fewer edges than the component has vertices
                bound = min(bound, starts[count] - starts[count - 1] - 1)
            high[place] = bound
    return count
