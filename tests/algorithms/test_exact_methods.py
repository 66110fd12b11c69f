"""Every exact method against SciPy's all-pairs distances."""

import random
from fractions import Fraction
from itertools import product

import networkx as nx
import numpy as np
import pytest

from diameter_cli import Graph, UsageError, eccentricities, solve
from diameter_cli.algorithms.engine.run import Run
from diameter_cli.algorithms.engine.vertex_bounds import VertexBounds
from diameter_cli.algorithms.published.ifub import DIRECTED_STARTS, UNDIRECTED_STARTS
from tests.families import FAMILIES, UNDIRECTED, WEIGHTS, Sample, samples
from tests.tuned import Tuned

BOTH = ("auto", "exact-sum-sweep", "bounding-diameters", "textbook")


def check_methods(sample, seed, solve=solve):
    """Each method that fits, with the measures and the start that the seed picks."""
    graph, watch = sample.graph, sample.check_progress
    diameter, radius = [(True, True), (True, False), (True, True), (False, True)][seed % 4]
    for algorithm in BOTH:
        sample.check_exact(
            solve(graph, algorithm, diameter=diameter, radius=radius, progress=watch)
        )
    sample.check_exact(solve(graph, "hr", diameter=False, progress=watch))
    if not graph.directed:
        start = list(UNDIRECTED_STARTS)[seed % 2]
        sample.check_exact(solve(graph, "ifub", start=start, progress=watch))
    if sample.connected or not graph.directed:
        start = list(DIRECTED_STARTS)[seed % 4]
        sample.check_exact(solve(graph, "difub", start=start, progress=watch))


@pytest.mark.parametrize("family", FAMILIES)
def test_every_method_is_exact(family):
    for seed in range(400 if family == "strong" else 120):
        check_methods(Sample(family, seed), seed)


@pytest.mark.parametrize("weights", list(WEIGHTS)[1:])
def test_every_method_is_exact_with_weights(weights):
    for seed, sample in enumerate(samples(13, weights=[weights])):
        check_methods(sample, seed)


def test_every_method_is_exact_when_small_components_count_as_large():
    for seed, sample in enumerate(samples(7, weights=["hops", "zeros"])):
        check_methods(sample, seed, Tuned(small_component=4).solve)


def test_pruning_saves_most_searches_on_larger_graphs():
    families = ["tree", "geometric", "scale_free", "oriented_scale_free", "strong_chain"]
    searches, vertices = dict.fromkeys(BOTH[:3], 0), 0
    for sample in samples(3, families, size=900):
        vertices += sample.n
        for algorithm in searches:
            result = solve(sample.graph, algorithm, radius=True)
            sample.check_exact(result)
            searches[algorithm] += result.bfs
    assert max(searches.values()) < vertices / 4


@pytest.mark.parametrize("method", ["exact-sum-sweep", "bounding-diameters"])
def test_each_vertex_is_bracketed_after_every_step(method, monkeypatch):
    live, checks = [], []
    create, report = VertexBounds.__init__, Run.report

    def created(bounds, run):
        create(bounds, run)
        live.append(bounds)

    def reported(run, *arguments, **keywords):
        for bounds in (bounds for bounds in live if bounds.run is run):
            vertices = slice(None) if run.numbers is None else run.numbers
            for direction in run.directions:
                truth = sample.eccentricities(backward=bool(direction))[vertices]
                assert sample.at_most(bounds.low[direction], truth), sample
                assert sample.at_most(truth, bounds.high[direction]), sample
                checks.append(1)
        report(run, *arguments, **keywords)

    monkeypatch.setattr(VertexBounds, "__init__", created)
    monkeypatch.setattr(Run, "report", reported)
    for sample in samples(6, weights=["hops", "zeros", "floats"]):
        live.clear()
        solve(sample.graph, method, radius=True)
    assert len(checks) > 1000


@pytest.mark.parametrize(
    "draw",
    [
        lambda r: Fraction(r.randint(0, 999), 100),
        lambda r: Fraction(r.choice([0, 0, 0, 1, 7]), 10),
        lambda r: Fraction(r.randint(2**52, 2**52 + 9)),
    ],
    ids=["decimals", "zero-weight cycles and ties", "sums past 53 bits"],
)
def test_lengths_equal_those_of_exact_fractions(draw):
    for seed in range(60):
        r = random.Random(seed)
        made = nx.gnm_random_graph(30, r.randint(25, 90), seed=r, directed=seed % 2)
        weights = {edge: draw(r) for edge in made.edges}
        nx.set_edge_attributes(made, weights, "weight")
        reach = [max(row.values()) for _, row in nx.all_pairs_dijkstra_path_length(made)]
        given = [w.numerator if w.denominator == 1 else float(w) for w in weights.values()]
        graph = Graph.from_edges(list(weights), made.is_directed(), given, vertices=30)
        for algorithm in BOTH:
            result = solve(graph, algorithm, radius=True, radial="all")
            assert Fraction(str(result.diameter.value)) == max(reach)
            assert Fraction(str(result.radius.value)) == min(reach)


def test_full_precision_floats_are_within_the_stated_tolerance_of_exact_fractions():
    for seed in range(40):
        r = random.Random(seed)
        made = nx.gnm_random_graph(30, r.randint(30, 90), seed=r, directed=seed % 2)
        weights = {edge: r.random() * 10.0 ** r.randint(-12, 12) for edge in made.edges}
        nx.set_edge_attributes(made, {edge: Fraction(w) for edge, w in weights.items()}, "weight")
        truth = max(max(row.values()) for _, row in nx.all_pairs_dijkstra_path_length(made))
        result = solve(Graph.from_edges(list(weights), made.is_directed(), list(weights.values())))
        assert abs(Fraction(result.diameter.value) - truth) <= truth / 10**9
        assert "1e-09" in result.notes[0]


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("ring", [False, True])
def test_a_rounded_sum_may_pass_the_greatest_weight_times_the_hops(directed, ring):
    for n, weight in product(range(3, 20), (2**0.5, 1 / 3)):
        edges = [(v, (v + 1) % n) for v in range(n - (not ring))]
        graph = Graph.from_edges(edges, directed, [weight] * len(edges))
        truth = pytest.approx(weight * (n // 2 if ring and not directed else n - 1), rel=1e-9)
        for algorithm in BOTH:
            assert solve(graph, algorithm, radius=True).diameter.value == truth
        assert eccentricities(graph).result.diameter.value == truth
        assert solve(graph, max_diameter=100).diameter.upper <= 100


def test_any_radial_set_is_honoured():
    for seed, sample in enumerate(samples(5, weights=["hops", "small"])):
        chosen = random.Random(seed).sample(range(sample.n), 1 + sample.n // 9)
        spanning = np.flatnonzero(np.isfinite(sample.distances).all(axis=1))
        for radial, vertices in (chosen, chosen), ("all", range(sample.n)), ("spanning", spanning):
            for algorithm in (*BOTH, "hr"):
                if not len(vertices):
                    with pytest.raises(UsageError, match="No vertex reaches every other"):
                        solve(sample.graph, algorithm, diameter=False, radial=radial)
                    continue
                found = solve(sample.graph, algorithm, diameter=False, radial=radial).radius
                assert found.value == sample.eccentricities()[vertices].min(), sample
                assert found.center in vertices


def test_ifub_finishes_a_level_before_it_trusts_the_next_bound():
    graph = Graph.from_edges([(0, 1), (0, 2), (0, 3), (1, 2), (1, 3)], directed=False)
    assert solve(graph, "ifub", start="degree").diameter.value == 2


def test_ifub_takes_half_of_an_odd_cycle_as_published():
    n = 101
    ring = Graph.from_edges([(v, (v + 1) % n) for v in range(n)], directed=False)
    assert abs(solve(ring, "ifub", start="degree").bfs - (n + 3) / 2) <= 1


def test_the_same_question_gets_the_same_result():
    for sample in samples(1, UNDIRECTED):
        assert solve(sample.graph, radius=True) == solve(sample.graph, radius=True)


@pytest.mark.filterwarnings("error")
def test_lengths_past_the_range_of_float32_raise_no_warning():
    graph = Graph.from_edges([(3, 1), (2, 3), (0, 3)], True, [1e300, 2e300, 3e300])
    for algorithm in BOTH:
        assert solve(graph, algorithm, radius=True).diameter.value == pytest.approx(4e300)


def test_a_path_is_traced_past_many_dead_ends_of_zero_weight():
    n = 200_000
    weights = np.zeros(n - 1, int)
    weights[[0, -1]] = 1
    star = Graph.from_edges(
        np.column_stack([np.full(n - 1, n - 1), np.arange(n - 1)]), False, weights
    )
    assert sorted(solve(star).diameter.path) == [0, n - 2, n - 1]
