import networkx as nx
import numpy as np
import pytest

from benchmarks import generators
from diameter_cli import Graph, eccentricities
from diameter_cli.algorithms.engine import bulk
from tests.algorithms.auto.paths import IN_BULK
from tests.decorations import decorated, matrix_of, with_trees, with_twins
from tests.families import FAMILIES, WEIGHTS, samples
from tests.tuned import Tuned, spy


def sets(sample):
    truth, slack = sample.eccentricities(), sample.error / 2
    center = sample.radial & (truth <= sample.radius * (1 + slack))
    periphery = truth >= sample.diameter * (1 - slack)
    return np.flatnonzero(center).tolist(), np.flatnonzero(periphery).tolist()


@pytest.mark.parametrize("family", FAMILIES)
def test_eccentricities_center_and_periphery_are_exact(family):
    for sample in samples(8, [family], WEIGHTS):
        center, periphery = sets(sample)
        found = eccentricities(sample.graph, progress=sample.check_progress)
        sample.check_exact(found.result)
        assert found.exact
        assert sample.same(found.lower, sample.eccentricities()), sample
        assert (found.center, found.periphery) == (center, periphery), sample
        inner, outer = (eccentricities(sample.graph, only=only) for only in ("center", "periphery"))
        assert (inner.center, inner.periphery) == (center, None), sample
        assert (outer.center, outer.periphery) == (None, periphery), sample
        sample.check_exact(inner.result)
        sample.check_exact(outer.result)


def test_backward_eccentricities_come_with_a_path_along_the_arcs():
    for sample in samples(4, weights=["hops", "small"]):
        found = eccentricities(sample.graph, backward=True)
        assert np.array_equal(found.lower, sample.eccentricities(backward=True)), sample
        ends = found.result.diameter
        assert sample.distances[ends.source, ends.target] == sample.diameter


def test_a_stopped_run_brackets_each_vertex_and_names_only_what_it_knows():
    stops = 0
    for seed, sample in enumerate(samples(8, weights=["hops", "zeros"])):
        only = [None, "center", "periphery"][seed % 3]
        found = eccentricities(sample.graph, only=only, max_bfs=1 + seed % 19)
        sample.check(found.result)
        truth, (center, periphery) = sample.eccentricities(), sets(sample)
        assert np.all(found.lower <= truth), sample
        assert np.all(truth <= found.upper), sample
        assert found.center in (None, center), sample
        assert found.periphery in (None, periphery), sample
        assert found.result.bfs <= 1 + seed % 19
        stops += found.result.stopped == "max-bfs"
    assert stops > 100


def test_leaves_and_twins_need_no_search():
    ring = nx.lexicographic_product(nx.cycle_graph(30), nx.complete_graph(5))
    ring.add_edges_from(((v, 0), (v, "leaf", k)) for v in range(30) for k in range(5))
    found = eccentricities(Graph.from_networkx(ring))
    assert found.values == nx.eccentricity(ring)
    assert found.result.bfs < len(ring) / 3


@pytest.mark.parametrize("weights", ["hops", "small", "zeros", "floats"])
@pytest.mark.parametrize("decorations", [[with_trees], [with_twins], [with_twins, with_trees]])
def test_trees_and_twins_follow_their_representatives_rightly(decorations, weights):
    tuned = Tuned(**IN_BULK, small_component=3)
    for seed, sample in enumerate(samples(3, weights=[weights], size=60)):
        graph, only = decorated(sample, decorations), [None, "center", "periphery"][seed % 3]
        truth = np.nan_to_num(matrix_of(graph), posinf=0).max(axis=1)
        found = tuned.eccentricities(graph, only=only, radial="all")
        assert sample.at_most(found.lower, truth) and sample.at_most(truth, found.upper), sample
        assert getattr(found, only or "exact"), sample


@pytest.mark.parametrize("bias", [0, 10**9], ids=["targets", "sources"])
@pytest.mark.parametrize("directed", [False, True])
def test_bulk_on_a_dense_graph_makes_the_runs_own_searches(directed, bias, monkeypatch):
    calls = spy(monkeypatch, bulk.Bulk, "_singly")
    graph = Graph.from_edges(generators.erdos_renyi(600, 7000), directed)
    found = Tuned(**IN_BULK, traversal="Repeated", target_bias=bias).eccentricities(graph)
    assert np.array_equal(found.lower, matrix_of(graph).max(axis=1))
    assert calls


def test_a_mesh_is_searched_in_balls(monkeypatch):
    balls = spy(monkeypatch, bulk, "balls_among")
    found = eccentricities(Graph.from_edges(generators.torus(90), directed=False))
    assert set(found.values.values()) == {90}
    assert balls


def test_one_set_takes_fewer_searches_than_all_eccentricities():
    graph = Graph.from_networkx(nx.random_geometric_graph(2000, 0.04, seed=1))
    every = eccentricities(graph).result.bfs
    assert all(
        eccentricities(graph, only=o).result.bfs < every / 2 for o in ("center", "periphery")
    )


@pytest.mark.parametrize("only", [None, "center", "periphery"])
def test_a_binary_tree_takes_few_searches(only):
    found = eccentricities(Graph.from_edges(generators.binary_tree(2**15 - 1), False), only=only)
    assert found.center in (None, [0])
    assert found.periphery in (None, list(range(2**14 - 1, 2**15 - 1)))
    assert found.result.bfs <= 12


def test_a_run_that_is_stopped_has_bounded_every_component():
    graph = Graph.from_edges(generators.deep_trees(50, 200), directed=False)
    assert eccentricities(graph, max_bfs=3).upper.max() < 100


def test_decimal_eccentricities_read_as_written():
    graph = Graph.from_edges([(0, 1), (0, 2), (1, 3)], False, [0.8, 0.7, 0.9])
    assert eccentricities(graph).values == {0: 1.7, 1: 1.5, 2: 2.4, 3: 2.4}


@pytest.mark.parametrize("only", [None, "periphery"])
def test_a_directed_path_with_leaves_at_its_head_takes_few_searches(only):
    n = 5000
    arcs = [(v, v + 1) for v in range(n - 1)] + [(leaf, 0) for leaf in range(n, 2 * n)]
    found = eccentricities(Graph.from_edges(arcs), only=only)
    assert found.periphery == list(range(n, 2 * n))
    assert found.result.bfs < 40
