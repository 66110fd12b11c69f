"""The promises of the Python API."""

import doctest
import multiprocessing
import pickle
from concurrent.futures import ThreadPoolExecutor
from importlib import import_module
from itertools import pairwise
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import diameter_cli
from diameter_cli import Graph, UsageError, bounds, eccentricities, load, shortest_path, solve
from tests.families import samples

ROOT = Path(__file__).parents[2]
DOCUMENTED = ("solving", "distances", "eccentricities", "paths", "inputs", "graphs")
ARC = Graph.from_edges([(0, 1)])
EDGE = Graph.from_edges([(0, 1)], directed=False)


@pytest.mark.parametrize("module", ["", *(f".api.{name}" for name in DOCUMENTED)])
def test_docstring_examples_run(module, monkeypatch):
    monkeypatch.chdir(ROOT)
    module = import_module(f"diameter_cli{module}")
    outcome = doctest.testmod(module)
    assert outcome.attempted
    assert not outcome.failed


def test_every_public_name_resolves():
    assert all(getattr(diameter_cli, name) for name in diameter_cli.__all__)
    assert not hasattr(diameter_cli, "nothing")


def test_the_examples_have_the_eccentricities_of_marinos_tables():
    plain, arcs = (
        load(ROOT / f"examples/marino-{kind}.txt") for kind in ("undirected", "directed")
    )
    assert eccentricities(plain).lower.tolist() == [3, 3, 3, 2, 3, 4, 4, 4, 3]
    assert eccentricities(arcs).lower.tolist() == [4, 4, 4, 3, 5, 4, 5, 6, 4, 7, 6, 5]
    assert eccentricities(arcs, backward=True).lower.tolist() == [
        5,
        4,
        3,
        5,
        3,
        5,
        4,
        5,
        4,
        6,
        6,
        7,
    ]


def test_networkx_labels_come_back_as_they_were():
    made = nx.grid_2d_graph(3, 5)
    result = solve(Graph.from_networkx(made), radius=True)
    assert nx.is_path(made, result.diameter.path)
    assert result.radius.center == (1, 2)


def test_nothing_is_printed_and_the_callers_arrays_are_left_alone(capfd):
    pairs, weights = np.array([[3, 1], [1, 2], [3, 1]]), np.array([0.5, 1.5, 0.25])
    graph = Graph.from_edges(pairs, weights=weights)
    solve(graph, radius=True), bounds(graph), eccentricities(graph)
    assert (pairs.tolist(), weights.tolist()) == ([[3, 1], [1, 2], [3, 1]], [0.5, 1.5, 0.25])
    assert pairs.flags.writeable
    assert capfd.readouterr() == ("", "")


def test_a_graph_and_a_result_survive_pickling():
    graph = Graph.from_networkx(nx.petersen_graph())
    copy = pickle.loads(pickle.dumps(graph))
    assert not copy.directed
    assert pickle.loads(pickle.dumps(solve(copy))) == solve(graph)


def diameter_of(graph):
    return solve(graph, threads=2).diameter.value


def test_calls_may_come_from_several_threads_and_after_a_fork():
    made = nx.barabasi_albert_graph(30_000, 4, seed=1)  # large enough to start the pool
    graph = Graph.from_networkx(made)
    truth = solve(graph, "textbook").diameter.value
    with ThreadPoolExecutor(4) as threads:
        running = [threads.submit(diameter_of, graph) for _ in range(8)]
        with multiprocessing.get_context("fork").Pool(2) as children:
            assert children.map_async(diameter_of, [graph] * 2).get(120) == [truth] * 2
        assert [call.result() for call in running] == [truth] * 8


def test_a_route_is_a_shortest_path_or_says_that_there_is_none():
    for sample in samples(3, weights=["hops", "zeros"]):
        route = shortest_path(sample.graph, 0, sample.n - 1)
        assert route.eccentricity == sample.eccentricities()[0]
        assert shortest_path(sample.graph, 0).length == route.eccentricity
        if np.isinf(truth := sample.distances[0, -1]):
            assert (route.length, route.path) == (None, ())
        else:
            assert route.length == truth == sum(sample.arcs[arc] for arc in pairwise(route.path))


def test_an_acyclic_digraph_says_why_its_radius_is_zero():
    result = solve(ARC, radius=True)
    assert (result.radius.value, result.connected) == (0, False)
    assert "acyclic" in result.notes[0]


@pytest.mark.parametrize(
    ("graph", "options", "remedy"),
    [
        (ARC, {"algorithm": "ifub"}, "--undirected"),
        (ARC, {"algorithm": "difub"}, "--component largest-strong"),
        (EDGE, {"algorithm": "ifub", "radius": True}, "--algorithm exact-sum-sweep"),
        (EDGE, {"algorithm": "hr"}, "--no-diameter"),
        (EDGE, {"algorithm": "ifub", "start": "in-degree"}, "4-sweep, degree"),
        (EDGE, {"start": "degree"}, "ifub and difub"),
        (EDGE, {"algorithm": "fastest"}, "auto, ifub"),
        (EDGE, {"radius": True, "radial": []}, "at least one"),
        (EDGE, {"radius": True, "radial": [2]}, "Near matches: '1'"),
        (EDGE, {"max_bfs": 0}, "at least 1"),
        (EDGE, {"tolerance": float("nan")}, "finite"),
        (EDGE, {"threads": 0}, "at least 1"),
    ],
)
def test_an_option_that_does_not_fit_is_refused_with_one_that_would(graph, options, remedy):
    with pytest.raises(UsageError, match=remedy):
        solve(graph, **options)
