"""The plainest traversal: BFS or Dijkstra's search, from one source after another."""

from typing import Any

from diameter_cli.kernels.adjacency import ArcLists
from diameter_cli.kernels.arrays import Distances, Vertices
from diameter_cli.kernels.multisource.events import Stride, add_pair, add_source
from diameter_cli.kernels.runtime.casts import int64, uint64
from diameter_cli.kernels.runtime.jit import kernel
from diameter_cli.kernels.search.short import SearchWorkspace, search_from


@kernel
def search_each(
    arcs: ArcLists,
    sources: Vertices,
    first: int,
    tally: Any,
    distances: Distances,
    workspace: SearchWorkspace,
    effort: int,
) -> Stride:
    """Search from `sources[first:]`, until the vertices and arcs visited pass `effort`.

    `distances` comes and is left all unreached.
    """
    order, unreached = workspace.order, workspace.heap.unreached
    place, vertices, scanned, longest = first, 0, 0, 0
    while place < len(sources) and vertices + scanned < effort:
        reached, more = search_from(arcs, int64(sources[place]), distances, workspace)
        eccentricity = distances[order[reached - 1]]
        add_source(tally, place, eccentricity)
        distances[order[0]] = unreached
        for rank in range(uint64(1), uint64(reached)):
            vertex = order[rank]
            distance, distances[vertex] = distances[vertex], unreached
            add_pair(tally, place, vertex, distance)
        place, longest = place + 1, max(longest, eccentricity)
        vertices, scanned = vertices + reached, scanned + more
    return place - first, vertices, scanned, longest, vertices + scanned


@kernel
def retell(order: Vertices, distances: Distances, place: int, tally: Any) -> None:
    """Tell a tally of a search that was made elsewhere. `order` has what it reached."""
    add_source(tally, place, distances[order[-1]])
    for vertex in order[1:]:
        add_pair(tally, place, vertex, distances[vertex])
