"""Sample graphs with twins and pendant trees added, for a reduction to fold away."""

import random

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import shortest_path

from diameter_cli import Graph


def with_twins(r, arcs, n, directed, weigh):
    """Copies of a third of the vertices, some of them joined to their model."""
    for model in r.choices(range(n), k=n // 3 + 1):
        outward = {(n, v): length for (u, v), length in arcs.items() if u == model}
        arcs |= outward | {(u, n): length for (u, v), length in arcs.items() if v == model}
        links = r.choice([[], [(n, model), (model, n)], [(n, model)] * directed])
        arcs |= dict.fromkeys(links, weigh())
        n += 1
    return n


def with_trees(r, arcs, n, directed, weigh):
    for leaf in range(n, 2 * n):
        parent = r.choice([r.randrange(leaf), leaf - 1])
        both = [(leaf, parent), (parent, leaf)]
        if directed:
            arcs |= {arc: weigh() for arc in r.sample(both, r.randint(1, 2))}
        else:
            arcs |= dict.fromkeys(both, weigh())
    return 2 * n


def decorated(sample, decorations):
    r, arcs, n = random.Random(sample.name), dict(sample.arcs), sample.n
    lengths = list(arcs.values()) or [1]
    for decorate in decorations:
        n = decorate(r, arcs, n, sample.graph.directed, lambda: r.choice(lengths))
    weights = list(arcs.values()) if sample.graph.weighted else None
    return Graph.from_edges(np.array(list(arcs), int).reshape(-1, 2), True, weights, vertices=n)


def matrix_of(graph):
    """All its distances, by SciPy."""
    (offsets, targets, weights), n = graph.forward.arrays, graph.vertices
    lengths = np.ones(len(targets)) if weights is None else weights / 10**graph.decimals
    return shortest_path(
        csr_array((lengths, targets.astype(int), offsets.astype(int)), (n, n)), "D"
    )
