import pickle
from threading import Event

import networkx as nx
import numpy as np
import pytest

from benchmarks import generators
from benchmarks.suites.coverage import MEASURES, holds
from diameter_cli import Counting, Graph, UsageError, distances, solve
from diameter_cli.algorithms.engine.budget import Budget
from diameter_cli.algorithms.multisource.executors import ThreadExecutor
from tests.families import WEIGHTS, samples
from tests.tuned import Tuned


@pytest.fixture(scope="module")
def graph():
    return Graph.from_edges(generators.erdos_renyi(12_000, 30_000), directed=False)


@pytest.fixture(scope="module")
def truth(graph):
    return distances(graph, exact=True)


def is_fair_estimate(found, truth):
    held = all(holds(found, truth, measure) for measure in MEASURES)
    return held and not found.exact and found.sum is None and found.mean.error < 0.01


def test_a_networkx_graph_gets_the_values_of_networkx():
    club = nx.karate_club_graph()
    found = distances(club)
    assert found.mean.value == pytest.approx(nx.average_shortest_path_length(club))
    assert found.efficiency.value == pytest.approx(nx.global_efficiency(club))
    assert distances(club, weight="weight").sum == 2 * nx.wiener_index(club, "weight")
    assert pickle.loads(pickle.dumps(found)) == found
    assert repr(found).startswith("Distribution(exact=True, pairs=1122, mean=2.408")


def test_decimal_weights_keep_their_unit():
    found = distances(Graph.from_edges([(0, 1), (1, 2)], weights=[0.1, 0.2]))
    assert (found.sum, found.mean.value, found.effective_diameter.value) == (0.6, 0.2, 0.3)
    assert found.efficiency.value == pytest.approx((10 + 5 + 10 / 3) / 6)
    assert found.histogram == ((0.1, 1), (0.2, 1), (0.3, 1))


def test_the_default_is_exact_while_that_is_quick(graph, truth):
    assert distances(graph) == truth
    found = Tuned(exact_cost=0).distances(graph)
    assert is_fair_estimate(found, truth)
    assert (found.mean.error <= 0.001, found.result.stopped) == (True, None)
    assert "--exact" in found.result.notes[-1]


def test_an_estimate_becomes_exact_when_that_is_no_dearer(graph, truth):
    assert distances(graph, error=1e-7).histogram == truth.histogram


@pytest.mark.parametrize("weighted", [False, True])
def test_a_seed_gives_one_estimate_on_any_number_of_threads(weighted):
    edges = generators.grid(50) if weighted else next(generators.small_world(10**6))
    weights = np.random.default_rng(0).random(len(edges)) if weighted else None
    graph = Graph.from_edges(edges, False, weights)
    one, three = (distances(graph, error=0.01, seed=5, threads=n).to_dict() for n in (1, 3))
    assert not one["distances"]["exact"]
    assert one["distances"] == three["distances"]


def test_too_few_searches_for_an_exact_count_all_go_to_the_sample(graph, truth):
    found = distances(graph, exact=True, max_bfs=2000)
    assert (found.result.stopped, found.result.bfs) == ("max-bfs", 2000)
    assert is_fair_estimate(found, truth)


def test_no_time_at_all_still_gives_an_estimate(graph, truth):
    found = distances(graph, exact=True, time_limit=0)
    assert found.result.stopped == "time-limit"
    assert is_fair_estimate(found, truth)


@pytest.mark.parametrize("share", [1, 0], ids=["sampled on the way", "sampled at the stop"])
def test_an_interrupted_count_gives_an_estimate(graph, truth, share):
    tuned = Tuned(sample_share=share, job_cost=1e6)
    stop, steps = Event(), []

    def interrupt(step):
        if step.step == "count every pair" and step.share:
            steps.append(step)
            stop.set()

    found = tuned.distances(graph, exact=True, threads=1, stop=stop, progress=interrupt)
    step = steps[0]
    assert isinstance(step, Counting) and 0 < step.share < 1 and step.seconds_left > 0
    assert (step.so_far.sample == found.sample) == bool(share)
    assert found.result.stopped == "interrupt"
    assert is_fair_estimate(found, truth)


def test_a_count_that_cannot_finish_leaves_its_time_to_the_sample(graph, truth, monkeypatch):
    clock, run = [0], ThreadExecutor.run

    def slowly(executor, network, jobs, *others):
        done = run(executor, network, jobs[:1], *others)
        clock[0] += 1
        return done

    monkeypatch.setattr(Budget, "seconds", property(lambda _: clock[0]))
    monkeypatch.setattr(ThreadExecutor, "run", slowly)
    found = Tuned(job_cost=1e6).distances(graph, exact=True, time_limit=7, threads=1)
    assert (found.result.stopped, found.sample > 2000) == ("time-limit", True)
    assert is_fair_estimate(found, truth)


@pytest.mark.parametrize("weights", WEIGHTS)
def test_a_diameter_that_takes_long_is_finished_afterwards(weights):
    for sample in samples(1, weights=[weights], size=40):
        sample.check_exact(Tuned(head_start=1).distances(sample.graph).result)


def test_an_estimate_comes_with_the_exact_diameter(graph):
    found = Tuned(head_start=2).distances(graph, error=0.01)
    assert (found.exact, found.result.diameter.value) == (False, solve(graph).diameter.value)


def test_the_diameter_and_the_quantile_can_be_left_out(graph, truth):
    found = distances(graph, exact=True, diameter=False, quantile=None)
    assert (found.result.diameter, found.effective_diameter, found.sum) == (None, None, truth.sum)
    assert "diameter" not in found.to_dict()


@pytest.mark.parametrize(
    "options",
    [{"exact": True, "error": 0.1}, {"error": 0}, {"error": 5}, {"quantile": 0}, {"quantile": 90}],
)
def test_a_request_that_means_nothing_is_refused(graph, options):
    with pytest.raises(UsageError, match=f"--{next(iter(options))}"):
        distances(graph, **options)
