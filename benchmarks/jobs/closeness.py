"""Closeness, by igraph and by NetworKit. Each reads a plain edge list, numbered from 0."""

from typing import Any

import numpy as np

from benchmarks.workers import Fields, timed

_SOURCES = 1000


def written(score: float) -> str:
    """As answers are compared."""
    return f"{score:.8g}"


def _some(vertices: int) -> list[int]:
    return list(map(int, np.random.default_rng(0).permutation(vertices)[:_SOURCES]))


def igraph_closeness(path: str, vertices: int, directed: bool, weighted: bool) -> Fields:
    """It searches from each vertex in turn, so the time for some is scaled up to all."""
    import igraph

    rows, some = np.loadtxt(path, dtype=np.int64), _some(vertices)
    graph = igraph.Graph(vertices, rows[:, :2].tolist(), directed=directed)
    weights = rows[:, 2].tolist() if weighted else None
    _, seconds = timed(graph.closeness, some, "out", weights=weights)
    return {"seconds": seconds * vertices / len(some)}


def _networkit_graph(path: str, vertices: int, directed: bool, weighted: bool) -> Any:
    import networkit

    graph, rows = networkit.Graph(vertices, weighted, directed), np.loadtxt(path, dtype=np.uint64)
    ends = rows[:, 0].copy(), rows[:, 1].copy()
    graph.addEdges((rows[:, 2].astype(float), ends) if weighted else ends)
    return graph


def networkit_closeness(path: str, vertices: int, directed: bool, weighted: bool) -> Fields:
    from networkit import centrality

    graph = _networkit_graph(path, vertices, directed, weighted)
    method = centrality.Closeness(graph, True, centrality.ClosenessVariant.GENERALIZED)
    _, seconds = timed(method.run)
    return {"answer": written(max(method.scores())), "seconds": seconds}


def networkit_top(path: str, vertices: int, directed: bool, by: str, other_bound: bool) -> Fields:
    """The answer is the tenth score. It cuts searches short, or else has its `other_bound`."""
    from networkit import centrality

    graph = _networkit_graph(path, vertices, directed, False)
    if by == "closeness":
        method = centrality.TopCloseness(graph, 10, True, other_bound)
    else:
        method = centrality.TopHarmonicCloseness(graph, 10, other_bound)
    _, seconds = timed(method.run)
    return {"answer": written(method.topkScoresList()[9]), "seconds": seconds}
