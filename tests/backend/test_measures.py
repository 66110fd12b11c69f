"""Seeded graphs of every kind give the same values and errors with the backend as without."""

import math
import random
from itertools import product

import networkx as nx
import numpy as np
import pytest

from diameter_cli.algorithms.multisource.traversals import Phast
from diameter_cli.backend import FUNCTIONS
from tests.tuned import spy

KINDS = [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph]
SHAPES = {
    "tree": lambda seed: nx.barabasi_albert_graph(30, 1, seed),
    "hubs": lambda seed: nx.barabasi_albert_graph(40, 2, seed),
    "ring": lambda seed: nx.cycle_graph(21),
    "grid": lambda seed: nx.convert_node_labels_to_integers(nx.grid_2d_graph(5, 6)),
    "pieces": lambda seed: nx.gnm_random_graph(25, 20, seed),
    "dust": lambda seed: nx.empty_graph(3),
    "edge": lambda seed: nx.path_graph(2),
    "node": lambda seed: nx.empty_graph(1),
    "null": lambda seed: nx.empty_graph(0),
}
WEIGHTS = {  # None leaves the attribute out
    "absent": lambda rng: None,
    "ints": lambda rng: rng.choice([None, 0, True, 2, 7, 2**40]),
    "whole floats": lambda rng: float(rng.randrange(4)),
    "tenths": lambda rng: rng.choice([0.1, 0.2, 0.3, 0.7]),  # ties that the last bit breaks
    "floats": lambda rng: rng.random() * 10 ** rng.randrange(-3, 4),
    "mixed": lambda rng: rng.choice([None, 1, 2, 2.0, 0.5]),
    "zeros": lambda rng: -0.0,
}
# NetworkX adds these up term by term, and we do not, so the last digits of a float may differ.
SUMS = {"average_shortest_path_length", "global_efficiency", "harmonic_diameter", "wiener_index"}
SUMS |= {"closeness_centrality", "harmonic_centrality"}


def seeded(kind, shape, weights):
    """Its nodes are of several types and in no order, and it has loops and parallel edges."""
    rng = random.Random(f"{kind.__name__} {shape} {weights}")
    base, graph = SHAPES[shape](rng), kind()
    names = [[v, str(v), (v, v)][v % 3] for v in base]
    graph.add_nodes_from(rng.sample(names, len(names)))
    edges, both_ways = list(base.edges), rng.choice([1, 1, 0.7])
    edges += [(v, u) for u, v in edges if rng.random() < both_ways]
    for u, v in edges + [(v, v) for v in base if rng.random() < 0.03]:
        weight = WEIGHTS[weights](rng)
        graph.add_edge(names[u], names[v], **({} if weight is None else {"km": weight}))
    return graph


def outcome(name, graph, **options):
    try:
        return getattr(nx, name)(graph, **options)
    except (nx.NetworkXException, ValueError, KeyError) as error:
        return error


def assert_same(name, graph, **options):
    """A repr shows the type, the order, every bit of a float, and the message of an error."""
    theirs = outcome(name, graph, **options)
    ours = outcome(name, graph, **options, backend="diameter")
    if name in SUMS and isinstance(theirs, float) and math.isfinite(theirs):
        assert (type(ours), ours) == (float, pytest.approx(theirs, rel=1e-12)), (name, options)
    elif name in SUMS and isinstance(theirs, dict):
        kinds = [[(node, type(value)) for node, value in each.items()] for each in (ours, theirs)]
        assert (kinds[0], ours) == (kinds[1], pytest.approx(theirs, rel=1e-12)), (name, options)
    else:
        assert repr(ours) == repr(theirs), (name, options)


@pytest.mark.parametrize("weights", WEIGHTS)
@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("name", FUNCTIONS)
def test_each_function_agrees(name, kind, weights):
    key = "distance" if name.endswith("centrality") else "weight"
    options = {} if name == "global_efficiency" or weights == "absent" else {key: "km"}
    for shape in SHAPES:
        assert_same(name, seeded(kind, shape, weights), **options)


@pytest.mark.parametrize("kind", KINDS)
def test_the_other_arguments_agree(kind):
    for shape, weights in product(SHAPES, ["absent", "ints"]):
        graph = seeded(kind, shape, weights)
        nodes, given = list(graph), dict.fromkeys(graph, 3)
        for name in ("diameter", "radius", "center", "periphery"):
            assert_same(name, graph, usebounds=True, weight="km")
            assert_same(name, graph, e=given)
        for chosen in [*nodes[:3], nodes[::-2], [], [*nodes[:1] * 2, "stranger"], -1, [[]]]:
            assert_same("eccentricity", graph, v=chosen, weight="km")
        for lengths in (dict.fromkeys(graph, given), 1):
            assert_same("eccentricity", graph, sp=lengths)
            assert_same("harmonic_diameter", graph, sp=lengths)
        for method in ("unweighted", "bellman-ford", "floyd-warshall", "floyd-warshall-numpy", "?"):
            assert_same("average_shortest_path_length", graph, weight="km", method=method)


@pytest.mark.parametrize("kind", KINDS)
def test_the_arguments_of_the_centralities_agree(kind):
    for shape, weights in product(SHAPES, ["absent", "ints"]):
        graph = seeded(kind, shape, weights)
        nodes = list(graph)
        for u, improved in product([None, *nodes[:2], "stranger"], [True, False]):
            assert_same("closeness_centrality", graph, u=u, distance="km", wf_improved=improved)
        for nbunch, sources in product([None, nodes[::2], nodes[:3], [], *nodes[:1]], repeat=2):
            assert_same("harmonic_centrality", graph, nbunch=nbunch, distance="km", sources=sources)


@pytest.mark.parametrize("weights", ["ints", "whole floats"])
def test_the_barycenter_leaves_each_total_on_its_node(weights):
    ours, theirs = (seeded(nx.Graph, "hubs", weights) for _ in range(2))
    best = nx.barycenter(ours, "km", "total", backend="diameter")
    assert best == nx.barycenter(theirs, "km", "total")
    assert repr(ours.nodes(data=True)) == repr(theirs.nodes(data=True))


def test_a_tree_has_its_two_barycenters_in_networkxs_order():
    assert_same("barycenter", nx.Graph([(0, 1), (3, 4), (2, 5), (1, 2), (2, 3), (3, 6), (4, 7)]))
    line = nx.empty_graph([0, 2, 1, 3])
    nx.add_path(line, range(4))
    assert_same("barycenter", line)


def test_a_node_that_reaches_all_has_an_eccentricity_though_others_do_not():
    line = nx.path_graph(40, nx.DiGraph)
    assert nx.eccentricity(line, 0, backend="diameter") == 39
    assert nx.eccentricity(line, iter([0]), backend="diameter") == {0: 39}
    with pytest.raises(nx.NetworkXError, match="not strongly connected"):
        nx.eccentricity(line, [0] * 70 + [1], backend="diameter")


@pytest.mark.parametrize(("unit", "swept"), [(1, True), (0.1, False)])
def test_a_hierarchy_serves_only_where_it_changes_no_bit(unit, swept, monkeypatch):
    rng, graph = random.Random(0), nx.grid_2d_graph(50, 50)
    nx.set_edge_attributes(graph, {edge: rng.randint(1, 99) * unit for edge in graph.edges}, "km")
    sweeps, some = spy(monkeypatch, Phast, "advance"), rng.sample(list(graph), 40)
    ours = nx.eccentricity(graph, list(graph), weight="km", backend="diameter")
    assert {node: ours[node] for node in some} == nx.eccentricity(graph, some, weight="km")
    assert bool(sweeps) == swept


@pytest.mark.parametrize("weights", ["ints", "tenths"])
def test_graphs_large_enough_to_prune_agree(weights):
    rng = random.Random(2)
    graph = nx.connected_watts_strogatz_graph(400, 4, 0.05, seed=rng)
    nx.set_edge_attributes(graph, {edge: WEIGHTS[weights](rng) or 3 for edge in graph.edges}, "km")
    every = nx.eccentricity(graph, weight="km")
    assert repr(nx.eccentricity(graph, weight="km", backend="diameter")) == repr(every)
    for function in (nx.diameter, nx.radius, nx.center, nx.periphery):
        assert repr(function(graph, weight="km", backend="diameter")) == repr(
            function(graph, every)
        )


@pytest.mark.parametrize("name", ["eccentricity", "periphery", "wiener_index"])
def test_views_agree(name):
    arcs = seeded(nx.DiGraph, "hubs", "ints")
    both = seeded(nx.MultiGraph, "grid", "tenths")
    views = [arcs.reverse(copy=False), arcs.to_undirected(as_view=True), both.to_directed(True)]
    for view in (*views, both.subgraph(list(both)[2:]), both.edge_subgraph(list(both.edges)[3:])):
        assert_same(name, view, weight="km")


def test_a_view_that_differs_by_the_end_of_an_edge_is_declined_where_that_matters():
    ring = nx.subgraph_view(nx.cycle_graph(6), filter_edge=lambda *ends: ends != (1, 0))
    for name in FUNCTIONS:
        with pytest.raises(NotImplementedError):
            getattr(nx, name)(ring, backend="diameter")
    pair = nx.DiGraph([(0, 1, {"km": 9}), (1, 0, {"km": 1})]).to_undirected(as_view=True)
    assert_same("average_shortest_path_length", pair, weight="km")
    with pytest.raises(NotImplementedError):
        nx.average_shortest_path_length(pair, "km", "floyd-warshall", backend="diameter")


def test_numpys_numbers_give_pythons():
    for weight, length in [(np.int64(3), 9), (np.float64(0.1), 0.1 + 0.1 + 0.1)]:
        nx.set_edge_attributes(line := nx.path_graph(4), weight, "km")
        assert repr(nx.diameter(line, weight="km", backend="diameter")) == repr(length)
