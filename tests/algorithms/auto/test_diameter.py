"""`auto` on the shapes that defeat per-vertex bounds."""

import networkx as nx
import numpy as np
import pytest
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import shortest_path
from scipy.spatial import Delaunay

from diameter_cli import Graph, solve
from diameter_cli.algorithms.multisource.traversals import MsBfs
from tests.tuned import spy


def test_a_random_graph_is_finished_by_ms_bfs(monkeypatch):
    calls = spy(monkeypatch, MsBfs, "advance")
    made = nx.random_regular_graph(5, 1500, seed=1)
    truth = nx.diameter(made)
    assert solve(Graph.from_networkx(made)).diameter.value == truth
    assert calls


def lattice(rows, columns, wrap):
    cells = np.arange(rows * columns).reshape(rows, columns)
    down, right = np.roll(cells, -1, 0), np.roll(cells, -1, 1)
    end = None if wrap else -1
    edges = [
        np.stack([cells[:end], down[:end]], -1),
        np.stack([cells[:, :end], right[:, :end]], -1),
    ]
    return Graph.from_edges(np.concatenate([part.reshape(-1, 2) for part in edges]), directed=False)


@pytest.mark.parametrize(
    ("rows", "columns", "wrap", "diameter"),
    [(1, 50_001, True, 25_000), (201, 201, True, 200), (300, 200, False, 498)],
    ids=["cycle", "torus", "grid"],
)
def test_a_lattice_takes_few_searches(rows, columns, wrap, diameter):
    result = solve(lattice(rows, columns, wrap))
    assert result.diameter.value == diameter
    assert result.bfs <= 24


def test_a_delaunay_graph_takes_few_searches():
    triangles = Delaunay(np.random.default_rng(0).random((20_000, 2))).simplices
    edges = np.concatenate([triangles[:, :2], triangles[:, 1:], triangles[:, ::2]])
    graph = Graph.from_edges(edges, directed=False)
    result = solve(graph)
    assert result.diameter.value == solve(graph, "textbook").diameter.value
    assert result.bfs <= 64


@pytest.mark.parametrize(("seed", "measure", "most"), [(0, "diameter", 400), (3, "radius", 100)])
def test_a_one_way_ring_with_chords_is_not_searched_vertex_by_vertex(seed, measure, most):
    n = 4000
    chords = (np.random.default_rng(seed).random((15, 2)) * n).astype(int)
    arcs = np.concatenate([np.column_stack([np.arange(n), np.roll(np.arange(n), -1)]), chords])
    farthest = shortest_path(coo_matrix((np.ones(len(arcs)), arcs.T)), unweighted=True).max(axis=1)
    asked = {"diameter": measure == "diameter", "radius": measure == "radius"}
    result = solve(Graph.from_edges(arcs, directed=True), **asked, threads=1)
    truth = farthest.max() if measure == "diameter" else farthest.min()
    assert getattr(result, measure).value == truth
    assert result.bfs <= most


@pytest.mark.parametrize("algorithm", ["auto", "exact-sum-sweep"])
def test_long_and_scattered_graphs_take_few_steps(algorithm):
    n = 300_000
    chain = np.column_stack([np.arange(n - 1), np.arange(1, n)])
    triangles = np.concatenate([chain, np.column_stack([np.arange(2, n, 3), np.arange(0, n, 3)])])
    for graph, diameter, radius in [
        (Graph.from_edges(chain, directed=True), n - 1, 0),
        (Graph.from_edges(triangles, directed=True), n - 1, 2),
        (Graph.from_edges(chain[::2], directed=False), 1, 1),
        (Graph.from_edges(chain[:2], directed=False, vertices=n), 2, 1),
    ]:
        steps = []
        result = solve(graph, algorithm, radius=True, progress=steps.append)
        assert (result.diameter.value, result.radius.value) == (diameter, radius)
        assert len(steps) < 200
