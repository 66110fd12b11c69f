"""Graphs on which a sample of vertices is easily misled. Little of any can be folded away."""

from collections.abc import Callable

import numpy as np

from benchmarks import generators
from diameter_cli.kernels.arrays import Integers
from diameter_cli.kernels.graph import Graph


def _ladder(rungs: int) -> Integers:
    ends = np.arange(2 * rungs)
    return np.concatenate([ends.reshape(-1, 2), np.column_stack([ends[:-2], ends[2:]])])


def _beside(n: int, size: int) -> Integers:
    """A random graph on n vertices, and a small dense one after it."""
    return np.concatenate(
        [generators.erdos_renyi(n, 4 * n), n + generators.erdos_renyi(size, 3 * size)]
    )


def dag(n: int) -> Graph:
    """Each vertex has three arcs back, by a gap of mean n / 8."""
    tails = np.repeat(np.arange(n), 3)
    heads = tails - 1 - np.random.default_rng(0).exponential(n / 8, len(tails)).astype(np.int64)
    return Graph.from_edges(np.column_stack([tails, heads])[heads >= 0], vertices=n)


def small_components(n: int) -> Graph:
    """Rings of heavy-tailed size."""
    sizes = 5 + np.minimum(4 * np.random.default_rng(0).pareto(1.5, n // 12), n // 20).astype(int)
    starts = sizes.cumsum() - sizes
    rings = [start + generators.cycle(size) for start, size in zip(starts, sizes, strict=True)]
    return Graph.from_edges(np.concatenate(rings), directed=False)


def hub_with_tail(n: int) -> Graph:
    """A wheel, from whose hub hangs a ladder that a sample of a few hundred often misses."""
    spokes = np.column_stack([np.arange(n), np.full(n, n)])
    edges = np.concatenate([generators.cycle(n), spokes, n + _ladder(n // 200)])
    return Graph.from_edges(edges, directed=False)


def few_pairs(n: int) -> Graph:
    """Arcs from one half to the other, and one small strong component that has half the pairs."""
    tails = np.repeat(np.arange(n // 2), 3)
    heads = np.random.default_rng(0).integers(n // 2, n, len(tails))
    ring = n + generators.cycle(round((1.5 * n) ** 0.5))
    return Graph.from_edges(np.concatenate([np.column_stack([tails, heads]), ring]))


def island(n: int) -> Graph:
    """A digraph with a second component, of a hundredth of its size."""
    return Graph.from_edges(_beside(n, n // 100))


def far_suburb(n: int) -> Graph:
    """With weights, many of them equal: a hundredth of the vertices lie beyond one long edge."""
    edges = np.concatenate([[(0, n)], _beside(n, n // 100)])
    weights = np.append(500, np.random.default_rng(0).integers(1, 3, len(edges) - 1))
    return Graph.from_edges(edges, directed=False, weights=weights)


def close_pairs(n: int) -> Graph:
    """A grid with weights over six powers of ten, so that a few pairs make the efficiency."""
    edges = generators.grid(round(n**0.5))
    weights = 10 ** np.random.default_rng(0).uniform(-4, 2, len(edges))
    return Graph.from_edges(edges, directed=False, weights=weights)


def _with_short_edges(n: int, lengths: list[float]) -> Graph:
    """Preferential attachment, with weights between 1 and 2 but for some edges at the fringe."""
    edges = np.unique(generators.dependencies(n), axis=0)
    weights = 1 + np.random.default_rng(0).random(len(edges))
    weights[len(edges) // 2 :: 50][: len(lengths)] = lengths
    return Graph.from_edges(edges, directed=False, weights=weights)


def short_edge(n: int) -> Graph:
    return _with_short_edges(n, [1e-4])


def tiny_edge(n: int) -> Graph:
    """One pair makes nearly all of the efficiency."""
    return _with_short_edges(n, [1e-7])


def short_edges(n: int) -> Graph:
    """Two at each power of ten."""
    return _with_short_edges(n, [10.0**-power for power in range(1, 8)] * 2)


def tight_knot(n: int) -> Graph:
    """A twentieth of the vertices are very close together: too many pairs to count apart."""
    edges = np.concatenate([[(0, n)], _beside(n, n // 20)])
    weights = 1 + np.random.default_rng(0).random(len(edges))
    return Graph.from_edges(
        edges, directed=False, weights=weights / (1 + 1e5 * (edges.min(axis=1) >= n))
    )


AWKWARD: dict[str, Callable[[int], Graph]] = {
    make.__name__.replace("_", " "): make
    for make in (
        dag,
        small_components,
        hub_with_tail,
        few_pairs,
        island,
        far_suburb,
        close_pairs,
        short_edge,
        tiny_edge,
        short_edges,
        tight_knot,
    )
}
