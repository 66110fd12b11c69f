"""Many components cost what they would alone, and a digraph takes the cheaper direction."""

import numpy as np
import pytest

from benchmarks import generators
from diameter_cli import Graph, components, eccentricities, solve
from diameter_cli.algorithms.multisource.traversals import Topological
from tests.tuned import spy


def textbook(graph):
    return solve(graph, "textbook").diameter.value


def test_a_chain_of_strong_components_takes_few_searches():
    graph = Graph.from_edges(generators.strong_chain(30))
    result, found = solve(graph), eccentricities(graph)
    assert result.diameter.value == found.lower.max() == textbook(graph)
    assert result.bfs < 60
    assert found.result.bfs < graph.vertices / 5


@pytest.mark.parametrize("size", [100, 600, 4000])
def test_each_tree_of_a_forest_takes_a_few_searches(size):
    graph = Graph.from_edges(generators.deep_trees(30, size), directed=False)
    table, found = components(graph), eccentricities(graph)
    assert np.array_equal(table.radius, (table.diameter + 1) // 2)
    assert np.array_equal(table.diameter, found.lower.reshape(30, size).max(axis=1))
    result = solve(graph, radius=True)
    assert (result.diameter.value, result.radius.value) == (max(table.diameter), min(table.radius))
    assert max(result.bfs, found.result.bfs, table.bfs) <= 8 * 30


def test_each_weighted_grid_takes_a_few_searches():
    edges = generators.weighted_grids(20)
    graph = Graph.from_edges(edges[:, :2], False, edges[:, 2])
    result = solve(graph)
    assert result.diameter.value == textbook(graph)
    assert result.bfs <= 10 * 20


def test_an_acyclic_digraph_is_closed_in_the_cheaper_direction():
    graph = Graph.from_edges(generators.dependencies(30_000))
    results = solve(graph), solve(graph.reversed())
    assert {result.diameter.value for result in results} == {textbook(graph)}
    assert max(result.bfs for result in results) < graph.vertices / 5


def test_bulk_waits_while_one_search_closes_much_upstream():
    rungs = generators.path(30_000)
    result = solve(Graph.from_edges(np.concatenate([rungs, rungs[:-1] + np.array([0, 1])])))
    assert result.diameter.value == 15_000
    assert result.bfs < 500


@pytest.mark.parametrize("weighted", [False, True])
def test_a_deep_acyclic_digraph_is_swept(weighted, monkeypatch):
    sweeps = spy(monkeypatch, Topological, "advance")
    tails = np.repeat(np.arange(10, 4000), 5)
    arcs = np.column_stack([tails, tails - np.random.default_rng(0).integers(1, 11, len(tails))])
    weights = np.random.default_rng(0).integers(1, 9, len(arcs)) if weighted else None
    graph = Graph.from_edges(arcs, True, weights)
    assert solve(graph).diameter.value == textbook(graph)
    assert sweeps


def test_a_run_that_is_stopped_reports_the_bound_that_it_has_reached():
    graph, steps = Graph.from_edges(generators.citations(4000)), []
    whole = solve(graph, progress=steps.append)
    stopped = solve(graph, max_bfs=whole.bfs * 9 // 10).diameter
    assert whole.diameter.value <= stopped.upper < steps[0].diameter[1] / 2
