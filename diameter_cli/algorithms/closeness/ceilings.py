"""Bounds from above on what each vertex reaches and scores. docs/algorithms.md has the reasons."""

import numpy as np

from diameter_cli.algorithms.closeness.summing import Summing
from diameter_cli.algorithms.engine.structure import Structure
from diameter_cli.kernels.arrays import Reals
from diameter_cli.kernels.graph import Graph
from diameter_cli.kernels.multisource.repeated import retell
from diameter_cli.kernels.pruning.centrality import bound_by_landmark, bound_by_walks, bound_reach


def most_reached(structure: Structure) -> Reals:
    graph = structure.graph
    if structure.connected:
        return np.full(graph.vertices, graph.vertices - 1.0)
    strong = structure.strong
    if not graph.directed:
        return strong.sizes[strong.index] - 1.0
    counts, stamps = np.empty((2, len(strong))), np.full(len(strong), -1, np.int32)
    common = structure.hub_searches.forward.reached()
    bound_reach(graph.forward.unweighted, strong.arrays, common, counts, stamps)
    return counts[0][strong.index] - 1


def by_walks(graph: Graph, reach: Reals, harmonic: bool, levels: int) -> Reals:
    """They say nothing if there are weights."""
    ceilings = np.full(graph.vertices, np.inf)
    if not graph.weighted:
        sizes, back = np.empty((levels, graph.vertices)), int(not graph.directed)
        bound_by_walks(graph.forward.unweighted, back, reach, harmonic, sizes, ceilings)
    return ceilings


def by_landmark(structure: Structure, summing: Summing, source: int) -> tuple[Reals, Reals]:
    """Ceilings on closeness, from a search each way; and the landmark's own sums."""
    network, search = structure.network, structure.searcher.search
    searches = [search(way, source, alone=True) for way in structure.directions]
    order, outward, inward = searches[0].order, searches[0].distances, searches[-1].distances
    ceilings, kept = np.full(network.vertices, np.inf), summing.open(network, order[:1], 0)
    bound_by_landmark(order, outward, inward, network.forward.unreached, ceilings)
    retell(order, outward, 0, kept)
    return ceilings, summing.close(kept, 0).of_sources[0]
