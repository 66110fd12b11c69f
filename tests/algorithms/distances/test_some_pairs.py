from itertools import pairwise
from math import inf

import numpy as np
import pytest

from benchmarks import generators
from diameter_cli import Graph, UsageError, distances
from diameter_cli.algorithms.multisource.traversals import TRAVERSALS
from tests.algorithms.distances.oracle import check_exact
from tests.families import WEIGHTS, samples
from tests.tuned import Tuned

WAYS = {"kept": Tuned()} | {
    each.__name__: Tuned(traversal=each.__name__, cycle_size=inf, kept_distances=0, job_cost=1e4)
    for each in TRAVERSALS
}


def check_between(found, sample, sources, targets):
    sources, targets = (range(sample.n) if each is None else each for each in (sources, targets))
    matrix, chosen = np.full_like(sample.distances, inf), np.ix_(sources, targets)
    matrix[chosen] = sample.distances[chosen]
    possible = len(sources) * len(targets) - len(set(sources) & set(targets))
    check_exact(found, matrix, sample.graph.weighted, context=sample, possible=possible)
    assert found.between == (len(sources), len(targets), possible)
    diameter = found.result.diameter
    assert sample.same(diameter.value, matrix[np.isfinite(matrix)].max(initial=0)), sample
    assert sample.same(sum(sample.arcs[arc] for arc in pairwise(diameter.path)), diameter.value)
    assert not diameter.value or (diameter.source in sources and diameter.target in targets)


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize("weights", WEIGHTS)
def test_the_pairs_between_two_sets_agree_with_scipy(weights, way):
    random = np.random.default_rng(0)
    for sample in samples(1, weights=[weights], size=60):
        some = [random.permutation(sample.n)[: sample.n // part + 1].tolist() for part in (2, 5)]
        for sources, targets in (some, some[::-1], (some[1], None), (None, some[1])):
            found = WAYS[way].distances(sample.graph, sources=sources, targets=targets)
            check_between(found, sample, sources, targets)
            assert found.result.bfs <= len(some[1]) + (way != "kept") or sample.graph.weighted


@pytest.mark.parametrize("weights", WEIGHTS)
def test_one_vertex_costs_one_search(weights):
    for sample in samples(1, weights=[weights]):
        for ends in ([0], None), (None, [0]), ([0], [0]):
            found = distances(sample.graph, sources=ends[0], targets=ends[1])
            check_between(found, sample, *ends)
            assert found.result.bfs == 1


@pytest.mark.parametrize("way", ["kept", "Repeated"])
def test_a_stopped_run_gives_bounds_that_hold(way):
    graph, some = Graph.from_edges(generators.grid(12), False), range(0, 144, 4)
    found, truth = (WAYS[way].distances(graph, sources=some, max_bfs=most) for most in (30, None))
    assert (found.exact, found.result.stopped, found.result.bfs) == (False, "max-bfs", 30)
    assert found.result.diameter is None and found.pairs.value == 30 * 143
    for name in "pairs", "mean", "effective_diameter", "efficiency", "harmonic_diameter":
        assert (
            getattr(found, name).lower <= getattr(truth, name).value <= getattr(found, name).upper
        )


@pytest.mark.parametrize(
    ("sources", "message"),
    [("Kevin", "must be a list"), ([], "is empty"), (["Kevn"], "Near matches: 'Kevin'")],
)
def test_a_set_that_names_no_vertices_is_refused(sources, message):
    with pytest.raises(UsageError, match=message):
        distances(Graph.from_edges([("Kevin", "Tom")]), sources=sources)
