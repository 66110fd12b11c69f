"""Contraction and its sweeps beside SciPy; and when a run contracts, and how far."""

from math import inf
from threading import Event

import numpy as np
import pytest

from benchmarks import generators
from diameter_cli import Graph, distances, eccentricities, solve
from diameter_cli.algorithms.multisource.contractor import STEP
from diameter_cli.algorithms.multisource.histogram import Binning
from diameter_cli.algorithms.multisource.sweeper import Sweeper
from diameter_cli.algorithms.multisource.traversals import Phast
from diameter_cli.kernels.reduction.hierarchy import Hierarchy
from diameter_cli.kernels.reduction.remainder import Remainder
from tests.algorithms.distances.oracle import check_exact
from tests.decorations import matrix_of
from tests.families import WEIGHTS, Sample, samples
from tests.tuned import Tuned, spy

ROUNDS = {"off": 0, "partial": 2, "whole": inf}


def swept(**tuning):
    return Tuned(traversal="Phast", bulk_after=0, **tuning)


def weighted(edges, directed=False):
    return Graph.from_edges(edges[:, :2], directed, edges[:, 2])


@pytest.fixture(scope="module")
def roads():
    return weighted(generators.roads(70))


@pytest.fixture
def lanes(monkeypatch):
    """The bits of the lanes of each workspace that is made."""
    made = []
    spy(monkeypatch, Sweeper, "__init__", lambda _, __, cap, ___: made.append(8 * cap.itemsize))
    return made


@pytest.mark.parametrize("rounds", ROUNDS)
@pytest.mark.parametrize("weights", WEIGHTS)
def test_every_family_agrees_with_scipy(weights, rounds, monkeypatch):
    tuned, sweeps = (
        swept(most_rounds=ROUNDS[rounds], stride=4000),
        spy(monkeypatch, Phast, "advance"),
    )
    for case in samples(1, weights=[weights], size=200):
        sweeps.clear()
        found = tuned.distances(case.graph, exact=True)
        assert sweeps or not case.graph.edges, case
        check_exact(found, case.distances, case.graph.weighted, context=case)
        case.check_exact(found.result)
        case.check_eccentricities(tuned.eccentricities(case.graph))


@pytest.mark.parametrize("rounds", ROUNDS)
@pytest.mark.parametrize("caps", [(5, 9), (9, 2**31 - 1), (1, 1)])
def test_lanes_that_prove_too_narrow_lose_nothing(caps, rounds):
    """The first guess at the depth is made to be no guide."""
    tuned = swept(most_rounds=ROUNDS[rounds], lane_caps=caps, depth_margin=0)
    for case in samples(1, weights=["hops", "zeros"], size=200):
        found = tuned.distances(case.graph, exact=True)
        check_exact(found, case.distances, case.graph.weighted, context=case)


@pytest.mark.parametrize("rounds", ROUNDS)
@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("bits", [15, 16, 31, 32, 59])
def test_distances_at_the_edge_of_a_lane(bits, directed, rounds):
    """A path of even arcs, whose last brings it to just about a power of two."""
    each = 2**bits // 40
    for total in [2**bits - each + step for step in (-3, -2, -1)] + [
        2**bits + step for step in (-2, -1, 0, 1)
    ]:
        lengths = [each] * 39 + [total - 39 * each]
        lengths[-1] = max(lengths[-1], 0)
        graph, places = (
            Graph.from_edges(generators.path(41), directed, lengths),
            np.cumsum([0, *lengths]).tolist(),
        )
        tuned = swept(most_rounds=ROUNDS[rounds], depth_margin=0)
        found = tuned.distances(graph, exact=True)
        apart = [far - near for at, near in enumerate(places) for far in places[at + 1 :]]
        assert (found.pairs.value, found.sum) == tuple(
            each * (2 - directed) for each in (820, sum(apart))
        )
        assert found.effective_diameter.value == sorted(apart)[737]
        ends = [max(places[-1] - place, 0 if directed else place) for place in places]
        assert tuned.eccentricities(graph).lower.tolist() == ends


@pytest.mark.parametrize(("scale", "bits"), [(1, 16), (1000, 32), (10**9, 64)])
def test_the_lanes_are_no_wider_than_the_distances_need(scale, bits, lanes):
    edges = generators.with_weights(generators.torus(45)) * [1, 1, scale]
    found = distances(weighted(edges), exact=True)
    assert set(lanes) == {bits}
    assert found.sum == int(matrix_of(weighted(edges // [1, 1, scale])).sum()) * scale


@pytest.mark.parametrize(
    "choices", [[0.1, 0.2, 0.3], [1e-30, 1.0, 2**0.5, 1e30], [1e-300, 2**0.5 * 1e300]]
)
@pytest.mark.parametrize("family", ["grid", "geometric", "strong"])
def test_weights_that_tie_or_vanish_in_a_sum_leave_no_pair_without_a_path(family, choices):
    for seed in range(4):
        case = Sample(family, seed)
        edges = np.array([arc for arc in case.arcs if case.graph.directed or arc[0] < arc[1]])
        weights = np.random.default_rng(seed).choice(choices, len(edges))
        graph = Graph.from_edges(edges, case.graph.directed, weights, vertices=case.n)
        found, truth = swept().distances(graph, exact=True, quantile=None), matrix_of(graph)
        assert found.pairs.value == np.isfinite(truth).sum() - case.n, case
        assert found.sum == pytest.approx(truth[np.isfinite(truth)].sum(), rel=1e-9), case


def test_the_narrow_counts_are_emptied_before_they_overflow(monkeypatch):
    def nearly_full(*arguments):
        kept = original(*arguments)
        kept.recent[-1] = 2**30 - 500
        opened.append(kept)
        return kept

    case, original, opened = Sample("grid", 1, "small"), Binning.open, []
    monkeypatch.setattr(Binning, "open", nearly_full)
    check_exact(swept().distances(case.graph, exact=True), case.distances, weighted=True)
    assert min(kept.recent[-1] for kept in opened) < 2**20


@pytest.mark.parametrize("scale", [1e-310, 1e-303, 1, 1e300])
def test_the_quantile_is_counted_again_in_bins_of_any_width(scale):
    lengths = np.random.default_rng(0).random(199) * scale
    found = swept().distances(Graph.from_edges(generators.path(200), False, lengths), exact=True)
    places = np.cumsum([0, *lengths])
    truth = np.sort(abs(places - places[:, None])[np.triu_indices(200, 1)])[17909]
    assert found.effective_diameter.value == pytest.approx(truth, rel=1e-9, abs=0)


@pytest.mark.parametrize("directed", [False, True])
def test_a_road_map_is_contracted_once_and_the_threads_change_no_digit(directed, monkeypatch):
    edges = generators.roads(70)
    graph = weighted(
        np.concatenate([edges, edges[::2, [1, 0, 2]], edges[1::4, [1, 0, 2]]]), directed
    )
    begun = spy(monkeypatch, Remainder, "whole")
    one, three = (distances(graph, threads=threads) for threads in (1, 3))
    assert len(begun) == 2
    check_exact(one, matrix_of(graph), weighted=True)
    assert one.to_dict()["distances"] == three.to_dict()["distances"]
    one, three = (distances(graph, error=0.01, threads=threads) for threads in (1, 3))
    assert (one.sample, one.mean, one.efficiency) == (three.sample, three.mean, three.efficiency)


def test_the_default_is_exact_where_only_a_hierarchy_makes_that_quick():
    graph = weighted(generators.roads(120))
    assert distances(graph).exact
    assert not Tuned(least_contracted=inf).distances(graph).exact


def test_stalled_pruning_turns_to_a_hierarchy(monkeypatch):
    sweeps, steps = spy(monkeypatch, Phast, "advance"), set()
    ring = Graph.from_edges(generators.cycle(9001), directed=False)
    found = solve(ring, radius=True, progress=lambda event: steps.add(event.step))
    assert (found.radius.value, bool(sweeps), STEP in steps) == (4500, True, True)


@pytest.mark.parametrize(
    "make",
    [
        lambda: weighted(generators.roads(25)),
        lambda: Graph.from_edges(generators.erdos_renyi(15_000, 40_000), directed=False),
        lambda: Graph.from_edges(generators.deep_trees(1, 20_000), directed=False),
    ],
    ids=["small", "a small world in hops", "a tree"],
)
def test_where_it_cannot_pay_nothing_is_contracted(make, monkeypatch):
    begun, graph = spy(monkeypatch, Remainder, "whole"), make()
    assert distances(graph, exact=True).exact
    eccentricities(graph)
    assert not begun


def test_contraction_stops_when_an_expander_turns_dense(monkeypatch):
    graph, tops = weighted(generators.with_weights(generators.erdos_renyi(4000, 16_000))), []
    spy(monkeypatch, Hierarchy, "of", lambda left, _: tops.append(left))
    assert distances(graph).sum == matrix_of(graph).sum()
    assert len(tops[-1].names) > graph.vertices / 2


@pytest.mark.parametrize("limit", [{"memory_share": 1e-6}, {"most_arcs": 0.1}])
def test_past_the_bound_on_memory_the_plain_way_is_taken(limit, monkeypatch):
    graph, begun = weighted(generators.roads(70)), spy(monkeypatch, Remainder, "whole")
    found = Tuned(**limit).distances(graph, exact=True)
    assert not begun
    assert found.sum == distances(graph).sum
    assert begun


def test_an_interrupt_ends_contraction_within_a_round(roads, monkeypatch):
    stop, rounds, sweeps = (
        Event(),
        spy(monkeypatch, Remainder, "without"),
        spy(monkeypatch, Phast, "advance"),
    )

    def listen(event):
        if event.step == STEP and len(rounds) == 2:
            stop.set()

    found = distances(roads, exact=True, stop=stop, progress=listen)
    assert (found.result.stopped, found.exact, len(rounds), sweeps) == ("interrupt", False, 3, [])
    assert found.mean.lower <= distances(roads).mean.value <= found.mean.upper


def test_a_few_searches_are_not_worth_a_hierarchy(roads, monkeypatch):
    begun = spy(monkeypatch, Remainder, "whole")
    found = distances(roads, exact=True, max_bfs=60)
    assert (found.result.stopped, found.result.bfs <= 60, begun) == ("max-bfs", True, [])
