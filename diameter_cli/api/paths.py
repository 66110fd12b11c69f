"""A shortest path between two vertices."""

from collections.abc import Hashable

import numpy as np

from diameter_cli.algorithms.engine.searcher import Searcher
from diameter_cli.algorithms.results import Route
from diameter_cli.api.inputs import GraphLike, as_graph
from diameter_cli.api.vertices import vertices_of
from diameter_cli.kernels.arguments import checked
from diameter_cli.kernels.runtime.threads import Pool


@checked
def shortest_path(
    graph: GraphLike,
    source: Hashable,
    target: Hashable | None = None,
    *,
    weighted: bool = False,
    weight: Hashable | None = None,
    threads: int | None = None,
) -> Route:
    """Find a shortest path between two labels; with no `target`, to a farthest vertex.

    >>> from diameter_cli import Graph
    >>> graph = Graph.from_edges([("a", "b"), ("b", "c"), ("a", "c")], weights=[0.8, 0.7, 2])
    >>> route = shortest_path(graph, "a", "c")
    >>> route.length, route.path
    (1.5, ('a', 'b', 'c'))
    >>> shortest_path(graph, "c", "a").length is None
    True
    """
    graph = as_graph(graph, weighted, weight)
    start = vertices_of(graph, [source]).item()
    end = None if target is None else vertices_of(graph, [target]).item()
    with Pool(threads) as pool:
        searcher = Searcher(graph, pool)
        search = searcher.forward(start)
    end = search.farthest if end is None else end
    source, target = graph.labels.of(np.array([start, end], np.uint32))
    eccentricity = graph.length(search.eccentricity)
    if search.distances[end] > search.eccentricity:
        return Route(source, target, None, (), eccentricity, graph.outline)
    path = tuple(graph.labels.of(searcher.path(search, end)))
    length = graph.length(search.distances[end])
    return Route(source, target, length, path, eccentricity, graph.outline)
