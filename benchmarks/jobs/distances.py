"""Exact distances, by igraph and by NetworKit."""

from itertools import pairwise
from math import inf

from benchmarks.workers import Fields, timed


def written(mean: float) -> str:
    """As answers are compared."""
    return f"{mean:.8f}"


def igraph_mean(path: str, directed: bool) -> Fields:
    import igraph

    mean, seconds = timed(igraph.Graph.Read_Edgelist(path, directed=directed).average_path_length)
    return {"answer": written(mean), "seconds": seconds}


def igraph_sum(path: str, directed: bool, sources: list[int]) -> Fields:
    """The sum of the weighted distances from some sources. `closeness` builds no Python list."""
    import igraph
    import numpy as np

    rows = np.loadtxt(path, dtype=np.int64)
    graph, weights = igraph.Graph(rows[:, :2].tolist(), directed=directed), rows[:, 2].tolist()
    inverses, seconds = timed(graph.closeness, sources, "out", weights=weights, normalized=False)
    return {
        "answer": sum(round(1 / each) for each in inverses if 0 < each < inf),
        "seconds": seconds,
    }


def networkit_mean(path: str) -> Fields:
    """The graph must be undirected and connected."""
    import networkit

    graph = networkit.graphio.EdgeListReader(" ", 0).read(path)
    method = networkit.distance.NeighborhoodFunction(graph)
    _, seconds = timed(method.run)
    within = [0, *method.getNeighborhoodFunction()]
    total = sum(hops * (far - near) for hops, (near, far) in enumerate(pairwise(within), 1))
    return {"answer": written(total / within[-1]), "seconds": seconds}
