"""A shortest path, recovered from the distances of a search."""

from diameter_cli.kernels.adjacency import ArcLists
from diameter_cli.kernels.arrays import Distances, Flags, Vertices
from diameter_cli.kernels.runtime.casts import int64
from diameter_cli.kernels.runtime.jit import kernel
from diameter_cli.kernels.search.arc_lengths import arc_length


@kernel
def trace(
    reverse: ArcLists,
    distances: Distances,
    start: int,
    end: int,
    tried: Flags,
    cursors: Vertices,
    path: Vertices,
) -> int:
    """Write to `path` a shortest path from the search's `start` to `end`, last vertex first.

    The walk follows the reversed arcs that the distances fit exactly, and backs out of the dead
    ends that zero weights can make. `tried` comes all false, and `cursors` is scratch: how many
    arcs of each vertex on the path are done with.
    Returns the number of vertices on the path.
    """
    offsets, sources, weights = reverse
    path[0], cursors[0] = end, 0
    tried[end] = True
    length = 1
    while path[length - 1] != start:
        vertex = int64(path[length - 1])
        first, step = int64(offsets[vertex]), -1
        for arc in range(first + cursors[length - 1], int64(offsets[vertex + 1])):
            before = sources[arc]
            fits = distances[before] + arc_length(weights, arc) == distances[vertex]
            if fits and not tried[before]:
                tried[before] = True
                path[length], cursors[length] = before, 0
                cursors[length - 1] = arc - first
                step = 1
                break
        length += step
    return length
