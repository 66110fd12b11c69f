from math import inf

import numpy as np
import pytest

from benchmarks import generators
from diameter_cli import Graph, closeness
from diameter_cli.algorithms.multisource.traversals import TRAVERSALS
from diameter_cli.kernels.multisource.terms import Terms
from diameter_cli.kernels.reduction.folds import DEEPEST
from tests.algorithms.closeness.oracle import check_rows, rows_of
from tests.decorations import decorated, matrix_of, with_trees, with_twins
from tests.families import DIRECTED, FAMILIES, WEIGHTS, Sample, samples
from tests.tuned import Tuned, spy

FORCED = [
    (traversal, weights)
    for traversal in TRAVERSALS
    for weights in WEIGHTS
    if weights == "hops" or traversal.__name__ != "MsBfs"
]


def forced(traversal, **changes):
    narrow = {"byte_cap": 6, "lane_caps": (12, 2**31 - 1)}
    return Tuned(traversal=traversal.__name__, cycle_size=inf, **narrow, **changes)


def families_for(traversal):
    return DIRECTED if traversal.__name__ == "Topological" else FAMILIES


@pytest.mark.parametrize(("traversal", "weights"), FORCED)
def test_each_traversal_agrees_with_scipy(traversal, weights, monkeypatch):
    calls = spy(monkeypatch, traversal, "advance")
    for index, sample in enumerate(samples(1, families_for(traversal), [weights], size=70)):
        by, backward = ("closeness", "harmonic")[index % 2], index % 3 == 0
        found = forced(traversal).closeness(sample.graph, by=by, backward=backward, exact=True)
        check_rows(found, rows_of(sample.distances.T if backward else sample.distances), sample)
    assert len(calls) > len(families_for(traversal)) / 2


@pytest.mark.parametrize(("traversal", "weights"), FORCED)
def test_each_traversal_takes_some_sources_and_some_targets(traversal, weights, monkeypatch):
    calls, random = spy(monkeypatch, traversal, "advance"), np.random.default_rng(0)
    for sample in samples(1, families_for(traversal), [weights], size=60):
        some = [random.permutation(sample.n)[: sample.n // part + 1].tolist() for part in (2, 3)]
        for sources, targets in (some, some[::-1], (some[0], None), (None, some[1])):
            found = forced(traversal).closeness(sample.graph, sources=sources, targets=targets)
            check_rows(found, rows_of(sample.distances, sources, targets), sample)
            assert found.result.bfs <= min(len(each) for each in (sources, targets) if each)
    assert len(calls) >= 2 * len(families_for(traversal))


@pytest.mark.parametrize("deep_levels", [inf, 0], ids=["from the hub", "in balls"])
@pytest.mark.parametrize("traversal", TRAVERSALS[:3])
@pytest.mark.parametrize("decorations", [[with_trees], [with_twins], [with_twins, with_trees]])
def test_each_folding_spares_searches_and_changes_no_row(decorations, traversal, deep_levels):
    tuned, searches, starts = forced(traversal, deep_levels=deep_levels), 0, 0
    for sample in samples(1, size=40):
        graph = decorated(sample, decorations)
        found = tuned.closeness(graph, by="harmonic", exact=True)
        check_rows(found, rows_of(matrix_of(graph)), sample)
        searches += found.result.bfs
        starts += np.count_nonzero(graph.forward.degrees())
    assert searches < 0.8 * starts


@pytest.mark.parametrize("family", ["sparse", "grid", "acyclic", "oriented_scale_free"])
def test_no_traversal_or_thread_changes_a_bit(family):
    sample = max((Sample(family, seed, size=700) for seed in range(4)), key=lambda each: each.n)
    graph = decorated(sample, [with_trees])
    first, *others = (
        forced(traversal, job_cost=1e5).closeness(graph, by="harmonic", exact=True, threads=threads)
        for threads, traversal in enumerate(TRAVERSALS, 1)
    )
    check_rows(first, rows_of(matrix_of(graph)))
    assert all(other.rows == first.rows for other in others)


def test_a_tree_that_is_too_tall_to_fold_whole():
    tail = np.column_stack([np.arange(2, 2 * DEEPEST + 40), np.arange(3, 2 * DEEPEST + 41)])
    graph = Graph.from_edges(np.concatenate([generators.cycle(3), tail]), False)
    check_rows(closeness(graph), rows_of(matrix_of(graph)))


@pytest.mark.parametrize("traversal", ["Repeated", "Phast"])
def test_whole_totals_are_exact_beyond_64_bits(traversal):
    weight, n = 2**60 // 70 - 1, 60
    graph = Graph.from_edges([(v, v + 1) for v in range(n - 1)], False, [weight] * (n - 1))
    expected = {v: weight * sum(abs(v - w) for w in range(n)) for v in range(n)}
    assert not graph.tolerance and max(expected.values()) > 2**64
    found = Tuned(traversal=traversal).closeness(graph, exact=True)
    assert {row.vertex: row.total for row in found.rows} == expected


@pytest.mark.parametrize("targets", [None, range(5)])
def test_lanes_of_32_bits_split_their_distances_as_on_a_graph_of_millions(targets, monkeypatch):
    edges = generators.grid(9)
    graph = Graph.from_edges(edges, False, np.random.default_rng(0).integers(1, 10**6, len(edges)))
    fine = Terms.of(graph.forward)._replace(total_shift=1.5 * 2**60)
    monkeypatch.setattr(Terms, "of", lambda arcs: fine)
    found = Tuned(traversal="Phast").closeness(graph, exact=True, targets=targets)
    check_rows(found, rows_of(matrix_of(graph), None, targets))


def test_decimal_weights_are_in_the_units_of_the_input():
    found = closeness(Graph.from_edges([("a", "b"), ("b", "c")], True, [0.1, 0.2]))
    assert [row[:4] for row in found.rows] == [
        ("a", 2, 0.4, 0.2),
        ("b", 1, 0.2, 0.2),
        ("c", 0, 0, None),
    ]
    assert found.columns["closeness"] == pytest.approx([5, 2.5, 0])
    assert found.columns["harmonic"] == pytest.approx([40 / 3, 5, 0])


@pytest.mark.parametrize(
    "labels", [["b", "B", "ab", "a", "é"], [10, 9, -1, 200, 3], [(2, 1), (1, 3), (1, 2), (0, 9)]]
)
def test_equal_rows_come_in_the_order_of_their_labels(labels):
    ring = Graph.from_edges(zip(labels, [*labels[1:], labels[0]], strict=True))
    assert closeness(ring).labels == sorted(labels)
    assert closeness(ring, top=2, by="harmonic").labels == sorted(labels)[:2]


@pytest.mark.parametrize("weights", [(1000.5, 1e-6), (10**9 + 7, 1)])
def test_equal_sums_tie_beside_a_far_shorter_edge(weights):
    edges = np.concatenate([generators.cycle(3000), [(3000, 3001)]])
    graph = Graph.from_edges(edges, False, np.repeat(weights, [3000, 1]))
    assert closeness(graph, by="harmonic").labels == [3000, 3001, *range(3000)]


def test_sums_of_other_inverses_tie():
    graph = Graph.from_edges(map(tuple, ["ab", "cd", "ce", "cf"]), True, [69, 207, 207, 207])
    assert closeness(graph, by="harmonic").labels[:2] == ["a", "c"]


def test_the_greatest_floats_have_a_closeness():
    weights = 1e299 * (1 + np.arange(2500) % 7)
    found = closeness(Graph.from_edges(generators.cycle(2500), True, weights), exact=True)
    assert found.columns["closeness"] == pytest.approx(1 / found.columns["mean"], rel=1e-12, abs=0)
