from math import inf

import numpy as np
import pytest
from scipy.sparse import csr_array
from scipy.sparse.csgraph import shortest_path

from benchmarks import generators
from diameter_cli import Graph, distances
from diameter_cli.algorithms.multisource.traversals import MsBfs, Repeated, Topological
from diameter_cli.kernels.reduction.folds import DEEPEST
from tests.algorithms.distances.oracle import check_exact, finite
from tests.decorations import decorated, matrix_of, with_trees, with_twins
from tests.families import DIRECTED, FAMILIES, WEIGHTS, Sample, samples
from tests.tuned import Tuned, spy


@pytest.fixture(params=[inf, 0], ids=["from the hub", "in balls"])
def each_order(request):
    return {"deep_levels": request.param}


@pytest.mark.parametrize("weights", WEIGHTS)
def test_every_family_agrees_with_scipy(weights):
    for sample in samples(4 if weights == "hops" else 1, weights=[weights]):
        found = distances(sample.graph, exact=True)
        check_exact(found, sample.distances, sample.graph.weighted, context=sample)
        sample.check_exact(found.result)


@pytest.mark.parametrize("weights", WEIGHTS)
def test_the_topological_sweep_counts_what_scipy_finds(weights, monkeypatch):
    sweeps = spy(monkeypatch, Topological, "advance")
    tuned = Tuned(traversal="Topological", cycle_size=inf, byte_cap=6)
    for sample in samples(2, DIRECTED, [weights]):
        found = tuned.distances(sample.graph, exact=True, diameter=False)
        check_exact(found, sample.distances, sample.graph.weighted, context=sample)
    assert len(sweeps) > 10


def test_a_weighted_acyclic_digraph_is_swept_unasked(monkeypatch):
    sweeps = spy(monkeypatch, Topological, "advance", lambda *given: given[2].tally.takes_pairs)
    arcs = generators.citations(1500)
    weights = np.random.default_rng(0).integers(1, 100, len(arcs))
    graph = Graph.from_edges(arcs, True, weights)
    check_exact(distances(graph, exact=True), matrix_of(graph), True)
    assert len(sweeps) > 0.9 * graph.vertices / 16


@pytest.mark.parametrize("traversal", ["Repeated", "MsBfs", "Topological"])
@pytest.mark.parametrize("decorations", [[with_trees], [with_twins], [with_twins, with_trees]])
def test_each_folding_spares_searches_and_changes_no_count(decorations, traversal, each_order):
    tuned = Tuned(**each_order, traversal=traversal, cycle_size=inf)
    searches = starts = 0
    for sample in samples(2, size=60):
        graph = decorated(sample, decorations)
        found = tuned.distances(graph, exact=True, diameter=False)
        check_exact(found, matrix_of(graph), False, context=sample)
        searches += found.result.bfs
        starts += np.count_nonzero(graph.forward.degrees())
    assert searches < 0.8 * starts


def test_a_count_may_change_its_traversal_on_the_way(monkeypatch):
    calls = [spy(monkeypatch, each, "advance") for each in (MsBfs, Repeated)]
    leaves = np.column_stack([np.arange(0, 1600, 2), np.arange(1600, 2400)])
    graph = Graph.from_edges(np.concatenate([generators.cycle(1600), leaves]), False)
    found = Tuned(job_cost=1e5).distances(graph, exact=True, diameter=False, threads=1)
    check_exact(found, matrix_of(graph), False)
    assert len(calls[0]) == 1 and len(calls[1]) > 50


@pytest.mark.parametrize(
    "family", ["sparse", "grid", "many_components", "acyclic", "oriented_scale_free"]
)
def test_several_batches_on_several_threads_add_up(family, each_order):
    assert family in FAMILIES
    sample = max((Sample(family, seed, size=900) for seed in range(4)), key=lambda each: each.n)
    graph = decorated(sample, [with_trees])
    found = Tuned(**each_order, traversal="MsBfs").distances(graph, exact=True, threads=3)
    check_exact(found, matrix_of(graph), False, context=sample)


@pytest.mark.parametrize("directed", [False, True])
def test_a_tree_too_tall_to_fold_is_searched_in_part(directed):
    tall = 2 * DEEPEST + 40
    tails = [5 + generators.path(tall), 5 + tall + generators.path(tall), [(0, 5), (5 + tall, 2)]]
    graph = Graph.from_edges(np.concatenate([generators.cycle(5), *tails]), directed)
    check_exact(distances(graph, exact=True), matrix_of(graph), False)


def test_loads_whose_product_passes_32_bits_are_counted():
    size = 70_000
    leaves = np.column_stack([np.arange(2 * size) % 2 * 2, 5 + np.arange(2 * size)])
    found = distances(Graph.from_edges(np.concatenate([generators.cycle(5), leaves]), False))
    assert (found.exact, found.histogram[-1]) == (True, (4, 2 * size * size))


def test_a_sum_past_64_bits_is_exact():
    weight, n = 2**53 + 1, 100
    found = distances(Graph.from_edges(generators.path(n), False, np.full(n - 1, weight)))
    assert found.sum == weight * (n**3 - n) // 3 > 2**64
    assert (found.effective_diameter.value, found.resolution) == (69 * weight, 0)


def test_the_last_row_reaches_a_length_that_no_float_holds():
    found = distances(Graph.from_edges([(0, 1)], False, [10**17 + 1]))
    assert found.histogram[-2:] == ((10**17, 0), (102 * 10**15, 2))


def test_the_bins_stop_shrinking_at_the_least_float():
    found = distances(Graph.from_edges([(0, 1), (1, 2)], False, [1e-314, 3e-314]))
    assert found.effective_diameter.value == 1e-314 + 3e-314


@pytest.mark.parametrize("weight", [1e-300, 1e303])
def test_extreme_floats_overflow_nothing(weight):
    found = distances(Graph.from_edges(generators.path(200), False, np.full(199, weight)))
    assert found.mean.value == pytest.approx(67 * weight, rel=1e-9, abs=0)
    assert (found.sum is None) == (weight > 1)


@pytest.mark.parametrize("percent", [1, 50, 100])
@pytest.mark.parametrize("weights", ["hops", "zeros", "floats"])
def test_any_quantile_is_found(percent, weights):
    for sample in samples(1, ["geometric", "strong_chain"], [weights]):
        found = distances(sample.graph, quantile=percent / 100)
        check_exact(found, sample.distances, sample.graph.weighted, percent, sample)


@pytest.mark.parametrize("outlier", [1, 10**15])
def test_a_dear_quantile_is_within_its_resolution(outlier):
    edges = np.concatenate([[(0, 144)], generators.grid(12)])
    weights = np.append(outlier, np.random.default_rng(0).integers(1, 10**9, len(edges) - 1))
    found = Tuned(recount_cost=0).distances(Graph.from_edges(edges, False, weights), exact=True)
    lengths = finite(shortest_path(csr_array((weights, edges.T), (145, 145)), directed=False))
    excess = found.effective_diameter.value - lengths[len(lengths) * 9 // 10 - 1]
    assert 0 <= excess <= found.resolution
    assert 0 < found.resolution <= 1e-4 * found.effective_diameter.value


@pytest.mark.parametrize(("n", "efficiency"), [(1, None), (3, 0)])
def test_a_graph_with_no_pair_has_no_mean(n, efficiency):
    found = distances(Graph.from_edges(np.empty((0, 2), int), vertices=n), error=0.1)
    assert (found.exact, found.pairs.value, found.sum, found.histogram) == (True, 0, 0, ())
    assert found.mean is found.effective_diameter is found.harmonic_diameter is None
    assert (found.efficiency and found.efficiency.value) == efficiency
