from math import inf
from threading import Event

import numpy as np
import pytest

from benchmarks import generators
from benchmarks.awkward import AWKWARD
from benchmarks.suites.coverage import VERTEX_MEASURES, vertices_held
from diameter_cli import Graph, closeness
from diameter_cli.algorithms.multisource.traversals import TRAVERSALS
from tests.families import WEIGHTS, samples
from tests.tuned import Tuned, spy

SAMPLING = Tuned(exact_cost=0, trivial_cost=0)


@pytest.fixture(scope="module")
def network():
    return Graph.from_edges(generators.erdos_renyi(12_000, 30_000), False)


@pytest.mark.parametrize("name", ["dag", "hub with tail", "island", "far suburb", "close pairs"])
@pytest.mark.parametrize("searches", [40, 300])
def test_the_intervals_hold_on_awkward_graphs(name, searches):
    graph = AWKWARD[name](1000)
    truth = closeness(graph, exact=True)
    runs = [closeness(graph, exact=True, max_bfs=searches, seed=seed) for seed in range(25)]
    assert not any(run.exact for run in runs)
    for measure in VERTEX_MEASURES:
        assert np.mean([vertices_held(run, truth, measure) for run in runs]) >= 0.93, measure


@pytest.mark.parametrize("tiny", [1e-25, 1e-200])
def test_one_tiny_weight_spoils_no_interval(tiny):
    random = np.random.default_rng(0)
    edges, weights = random.integers(0, 2000, (4000, 2)), np.append(tiny, 1 + random.random(3999))
    graph = Graph.from_edges(edges, True, weights)
    truth = closeness(graph, exact=True)
    runs = [closeness(graph, max_bfs=200, seed=seed) for seed in range(10)]
    for measure in VERTEX_MEASURES:
        assert np.mean([vertices_held(run, truth, measure) for run in runs]) >= 0.93, measure
    assert np.nanmedian(runs[0].columns["mean_upper"] / runs[0].columns["mean"]) < 1.5


@pytest.mark.parametrize("weights", WEIGHTS)
def test_any_stopped_run_has_every_row_and_each_value_within_its_interval(weights):
    for index, sample in enumerate(samples(1, weights=[weights])):
        found = closeness(sample.graph, max_bfs=(1, 3, 9)[index % 3])
        assert len(found) == sample.n
        for name in VERTEX_MEASURES * (not found.exact):
            value, lower, upper = (found.columns[name + end] for end in ("", "_lower", "_upper"))
            assert not ((value < lower) | (upper < value)).any(), (sample, name)


def test_each_mean_is_within_the_error_and_few_get_a_search_of_their_own(network):
    found = closeness(network, error=0.03)
    mean, lower, upper = (found.columns["mean" + end] for end in ("", "_lower", "_upper"))
    assert (found.exact, found.result.stopped) == (False, None)
    assert np.nanmax(np.maximum(upper - mean, mean - lower) / mean) <= 0.03
    assert found.sample < found.result.bfs < found.sample + 300 < 3000
    assert vertices_held(found, closeness(network, exact=True), "mean").mean() > 0.9


def test_a_vertex_that_reaches_few_of_the_sample_is_exact():
    edges = np.concatenate([generators.erdos_renyi(12_000, 60_000), 12_000 + generators.cycle(9)])
    found = closeness(Graph.from_edges(edges, True), error=0.05)
    rows = [row for row in found.rows if row.vertex >= 12_000]
    assert not found.exact and len(rows) == 9
    assert {(row.reached, row.total, row.mean_lower, row.mean_upper) for row in rows} == {
        (8, 36, 4.5, 4.5)
    }


def test_a_seed_gives_one_estimate_on_any_number_of_threads(network):
    one, three = (closeness(network, error=0.03, threads=threads) for threads in (1, 3))
    assert one.rows == three.rows != closeness(network, error=0.03, seed=1).rows


def test_every_traversal_gives_the_same_estimate(monkeypatch):
    graph, found = Graph.from_edges(generators.citations(1500), True), []
    for traversal in TRAVERSALS:
        calls = spy(monkeypatch, traversal, "advance", lambda *given: given[2].tally.bulky)
        tuned = Tuned(traversal=traversal.__name__, cycle_size=inf, head_start=1)
        found.append(tuned.closeness(graph, exact=True, max_bfs=200).rows)
        assert calls
    assert found[1:] == found[:-1]


def test_by_default_only_a_long_count_is_estimated(network):
    assert closeness(network).exact
    assert SAMPLING.closeness(Graph.from_edges(generators.erdos_renyi(30_000, 200_000))).sample


def test_an_interrupted_count_answers_from_its_sample(network):
    stop, steps = Event(), []

    def progress(now):
        steps.append(now)
        if now.step == "count every pair" and now.share:
            stop.set()

    found = Tuned(job_cost=1e5).closeness(network, exact=True, stop=stop, progress=progress)
    assert (found.exact, found.result.stopped, len(found)) == (False, "interrupt", network.vertices)
    assert found.sample >= 128 and any(getattr(step, "seconds_left", 0) for step in steps)


def test_the_targets_of_a_stopped_run_are_a_sample_of_those_asked_for(network):
    targets = network.labels.of(np.arange(0, network.vertices, 10, dtype=np.uint32))
    found, truth = (closeness(network, targets=targets, max_bfs=most) for most in (500, None))
    assert (found.exact, found.sample, truth.exact) == (False, 500, True)
    assert vertices_held(found, truth, "mean").mean() > 0.93
