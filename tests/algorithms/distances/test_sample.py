import json
import math
from itertools import combinations
from math import inf

import networkx as nx
import numpy as np
import pytest

from benchmarks import generators
from benchmarks.awkward import AWKWARD
from benchmarks.suites.coverage import MEASURES, holds
from diameter_cli import Graph, distances
from diameter_cli.algorithms.distances.facts import Facts
from diameter_cli.algorithms.distances.sample import CrossedSample
from diameter_cli.algorithms.engine.context import Context
from diameter_cli.algorithms.engine.searcher import Searcher
from diameter_cli.algorithms.engine.structure import Structure
from diameter_cli.algorithms.multisource.bins import Bins
from diameter_cli.algorithms.multisource.executors import never
from diameter_cli.algorithms.multisource.tallies import Farthest
from diameter_cli.algorithms.multisource.task import Task
from diameter_cli.algorithms.tuning import Tuning
from diameter_cli.kernels.pruning.near_pairs import NearPairs
from tests.algorithms.distances.oracle import finite
from tests.decorations import matrix_of
from tests.families import WEIGHTS, samples
from tests.families import Sample as Case


def drawn(graph, order, goals, traversal):
    tuning = Tuning(traversal=traversal, cycle_size=inf, byte_cap=6, job_cost=1e5)
    with Context(threads=2, tuning=tuning) as context:
        structure = Structure(Searcher(graph, context.pool, tuning))
        sample = CrossedSample(
            Facts(structure, (0, 1000)), Bins.up_to(1000, graph), None, 0, context
        )
        task = Task(structure.network, sample.planner.profile, Farthest(), graph.vertices, 0)
        structure.contractor(context.budget).contract(task, never)
        sample.order = np.array(order, np.uint32)
        for goal in goals:
            while sample.size < goal:
                sample.step(goal, never)
    return sample


@pytest.mark.parametrize("directed", [False, True])
def test_the_mean_over_all_samples_is_the_exact_count(directed):
    graph = Graph.from_edges([(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (5, 6)], directed)
    exact = [0, *(count for _, count in distances(graph).histogram)]
    total, choices = np.zeros(len(exact)), list(combinations(range(7), 3))
    for chosen in choices:
        sample = drawn(graph, chosen, [1, 3], "Repeated")
        total[: sample.found.longest + 1] += sample.scaled(sample.found.counts)
    assert total / len(choices) == pytest.approx(exact)


@pytest.mark.parametrize("traversal", ["Repeated", "MsBfs", "Topological", "Phast"])
@pytest.mark.parametrize("weights", ["hops", "small"])
def test_a_sample_tallies_the_distances_that_scipy_finds(weights, traversal):
    for case in samples(1, weights=[weights]):
        order = np.random.default_rng(0).permutation(case.n)[: case.n // 2 + 1]
        sample = drawn(case.graph, order, [1, len(order) // 2, len(order)], traversal)
        apart = np.where(np.eye(case.n), np.inf, case.distances)
        ways = [apart, apart.T][: len(sample.directions)]
        block = apart[np.ix_(order, order)]
        for row, parts in enumerate([[way[order] for way in ways], [block] * len(ways)]):
            lengths = np.concatenate(parts, axis=None)
            lengths = lengths[np.isfinite(lengths)].astype(int)
            counts = sample.found.counts[row]
            assert np.array_equal(counts, np.bincount(lengths, minlength=len(counts))), case
        kept = np.where(sample.block == case.graph.forward.unreached, np.inf, sample.block)
        np.fill_diagonal(kept, np.inf)
        assert np.array_equal(kept, block), case


def test_ms_bfs_crosses_a_sample_that_is_larger_than_its_block():
    graph = Graph.from_edges(generators.erdos_renyi(2500, 7000))
    order = np.random.default_rng(0).permutation(graph.vertices)[:2200]
    lengths = finite(matrix_of(graph)[np.ix_(order, order)]).astype(int)
    counts = drawn(graph, order, [3, 2200], "MsBfs").found.counts[1]
    assert np.array_equal(counts, 2 * np.bincount(lengths, minlength=len(counts)))


def test_no_pairs_add_more_to_the_efficiency_than_their_bound():
    for case in samples(1, weights=["floats"]):
        if case.graph.edges and case.graph.tolerance:
            bound = NearPairs(case.graph.forward, case.graph.forward.weights.min(), 0, 0).most
            nearest = (1 / finite(case.distances)).cumsum()
            for pairs in {1, len(nearest) // 9 + 1, len(nearest)}:
                assert case.at_most(nearest[pairs - 1], bound(pairs)), case


@pytest.mark.parametrize("weights", [kind for kind in WEIGHTS if kind != "hops"])
def test_the_very_near_pairs_are_few_and_their_excess_is_exact(weights):
    for case in samples(1, weights=[weights]):
        with Context() as context:
            structure = Structure(Searcher(case.graph, context.pool))
            facts = Facts(structure, (0, math.ceil(case.diameter)))
        lengths = finite(case.distances)
        nearer = lengths[(lengths > 0) & (lengths < facts.near)]
        assert len(nearer) <= case.n, case
        assert facts.excess == pytest.approx((1 / nearer - 1 / facts.near).sum(), rel=1e-9), case


@pytest.mark.parametrize("length", [1e-4, 1e-7])
def test_one_very_short_edge_does_not_mislead_the_efficiency(length):
    edges = np.array(nx.barabasi_albert_graph(1500, 3, seed=0).edges)
    weights = np.append(1 + np.random.default_rng(0).random(len(edges) - 1), length)
    graph = Graph.from_edges(edges, False, weights)
    truth = (1 / finite(matrix_of(graph))).mean()
    found = [distances(graph, error=0.01, max_bfs=700, seed=seed) for seed in range(12)]
    for each in found:
        assert not each.exact
        assert 0.95 * truth < each.efficiency.lower < truth < each.efficiency.upper < 1.05 * truth
        assert each.harmonic_diameter.lower < 1 / truth < each.harmonic_diameter.upper


def test_a_dense_knot_of_near_pairs_is_left_to_the_sample(monkeypatch):
    """Its pairs are few, but a search from each of its vertices would be slow."""
    knot, tree = np.argwhere(np.tri(100, k=-1)), generators.binary_tree(12_000)[99:]
    weights = np.append(
        np.random.default_rng(0).integers(1, 99, len(knot)), np.full(len(tree), 1000)
    )
    graph = Graph.from_edges(np.concatenate([knot, tree]), False, weights)
    with Context() as context:
        near = Facts(Structure(Searcher(graph, context.pool)), (0, 10**5)).near
    assert 1 < near < 50


def test_an_estimate_beyond_a_certain_bound_keeps_the_width_of_its_interval():
    case = Case("cycle", 607, "floats", 600)
    found = distances(case.graph, max_bfs=16, seed=2).efficiency
    assert found.lower < (1 / finite(case.distances)).mean() < found.upper


def test_a_sample_whose_pairs_cancel_out_divides_by_no_zero():
    case = Case("strong_chain", 100684, "huge", 40)
    found = distances(case.graph, max_bfs=10).effective_diameter
    assert found.lower <= np.quantile(finite(case.distances), 0.9) <= found.upper


@pytest.mark.parametrize("name", AWKWARD)
def test_intervals_hold_on_awkward_graphs(name):
    graph = AWKWARD[name](900)
    truth = distances(graph, exact=True)
    found = [distances(graph, max_bfs=(40, 200)[seed % 2], seed=seed) for seed in range(30)]
    assert not any(each.exact for each in found)
    for measure in MEASURES:
        assert sum(holds(each, truth, measure) for each in found) >= 28, measure


@pytest.mark.parametrize("directed", [False, True])
def test_an_estimate_is_as_narrow_as_asked_and_as_close(directed):
    graph = Graph.from_edges(generators.erdos_renyi(12_000, 40_000), directed)
    truth = distances(graph, exact=True)
    found = [distances(graph, error=0.001, diameter=False, seed=seed) for seed in range(10)]
    assert all(not each.exact and each.mean.error <= 0.001 for each in found)
    assert len({each.mean.value for each in found}) == len(found)
    for measure in MEASURES:
        assert sum(holds(each, truth, measure) for each in found) >= 9, measure
    first, *_, last = found[0].histogram
    assert (first, last[0] <= truth.result.diameter.value) == (truth.histogram[0], True)
    assert sum(count for _, count in found[0].histogram) == found[0].pairs.value


@pytest.mark.parametrize("weights", WEIGHTS)
def test_the_smallest_samples_give_sound_records(weights):
    for case, limit in zip(
        samples(1, weights=[weights], size=60), [1, 2, 3, 7, 16] * 9, strict=False
    ):
        found = distances(case.graph, max_bfs=limit)
        json.dumps(found.to_dict(), allow_nan=False)
        case.check(found.result)
        assert found.result.bfs <= limit, case
        assert all(count >= 0 for _, count in found.histogram), case
        for measure in filter(None, (getattr(found, name) for name in MEASURES)):
            assert measure.lower <= measure.value <= measure.upper, case
        if len(lengths := finite(case.distances)):
            assert case.at_most(found.mean.lower, lengths.mean() * (1 + 1e-12)), case
            assert case.at_most(lengths.mean(), found.mean.upper * (1 + 1e-12)), case
