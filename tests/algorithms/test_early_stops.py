"""A run that is cut short still brackets the truth."""

from itertools import count
from threading import Event
from types import SimpleNamespace

import pytest

from diameter_cli import Graph, solve
from tests.families import Sample, samples
from tests.tuned import Tuned

TUNED = Tuned(small_component=8)
RING = Graph.from_edges([(v, (v + 1) % 99) for v in range(99)], directed=False)


def questions(sample):
    for algorithm in ("auto", "exact-sum-sweep", "bounding-diameters", "textbook"):
        yield {"algorithm": algorithm, "radius": True}
    if not sample.graph.directed:
        yield {"algorithm": "ifub"}
    elif sample.connected:
        yield {"algorithm": "difub"}


@pytest.fixture
def cases():
    graphs = enumerate(samples(5, weights=["hops", "zeros", "floats"]))
    return ((seed, sample, asked) for seed, sample in graphs for asked in questions(sample))


def test_max_bfs_is_never_exceeded(cases):
    for seed, sample, asked in cases:
        limit = 1 + seed % 11
        result = TUNED.solve(sample.graph, **asked, max_bfs=limit, progress=sample.check_progress)
        sample.check(result)
        assert result.bfs <= limit
        exact = result.diameter.exact and (not result.radius or result.radius.exact)
        assert result.stopped == (None if exact else "max-bfs")


def test_tolerance_bounds_the_gap(cases):
    for seed, sample, asked in cases:
        gap = 1 + seed % 4
        result = TUNED.solve(sample.graph, **asked, tolerance=gap, progress=sample.check_progress)
        sample.check(result)
        for found in filter(None, (result.diameter, result.radius)):
            assert sample.at_most(found.upper, found.lower + gap)


def test_max_diameter_is_decided_either_way(cases):
    for seed, sample, asked in cases:
        limit = max(int(sample.diameter) + seed % 7 - 4, 0)
        result = TUNED.solve(
            sample.graph, **asked, max_diameter=limit, progress=sample.check_progress
        )
        sample.check(result)
        found = result.diameter
        assert found.lower > limit if sample.diameter > limit else found.upper <= limit
        assert not result.radius or result.radius.exact


def test_max_diameter_is_not_refuted_by_rounding():
    ring = [(v, (v + 1) % 18) for v in range(18)]
    graph = Graph.from_edges(ring, directed=False, weights=[1 / 9] * 18)
    assert solve(graph).diameter.value > 1  # nine ninths, in floats
    assert solve(graph, max_diameter=1).diameter.exact
    assert solve(graph, max_diameter=0.999).stopped == "decided"


def test_hr_brackets_the_radius_when_stopped():
    for seed, sample in enumerate(samples(5, weights=["hops", "small"])):
        for limit in {"max_bfs": 1 + seed % 9}, {"tolerance": 1}:
            sample.check(solve(sample.graph, "hr", diameter=False, **limit))


def test_a_refuted_limit_does_not_vouch_for_components_left_unfinished():
    sample, tuned = Sample("strong_chain", 7), Tuned(small_component=4)
    sample.check(tuned.solve(sample.graph, "exact-sum-sweep", radius=True, max_diameter=10))


def test_an_easy_limit_takes_one_search():
    assert solve(RING, max_diameter=98).bfs == solve(RING, max_diameter=6).bfs == 1


def test_a_time_limit_of_zero_still_makes_one_search():
    result = solve(RING, time_limit=0)
    assert (result.stopped, result.bfs, result.diameter.lower) == ("time-limit", 1, 49)


def test_the_stop_event_ends_the_run_after_the_current_step():
    stop = Event()
    result = solve(RING, "ifub", stop=stop, progress=lambda now: now.bfs < 9 or stop.set())
    assert (result.stopped, result.bfs, result.diameter.value) == ("interrupt", 9, None)


def test_a_stop_that_is_taken_back_inside_a_bulk_step_loses_nothing():
    for moment in range(8):
        asked = count()
        stop = SimpleNamespace(is_set=lambda asked=asked, moment=moment: next(asked) == moment)
        result = solve(RING, "textbook", stop=stop, threads=1)
        assert result.stopped == "interrupt" or (result.diameter.value, result.bfs) == (49, 99)


def test_a_decimal_tolerance_is_in_the_units_of_the_weights():
    graph = Graph.from_edges([(v, (v + 1) % 9) for v in range(9)], False, [0.1] * 9)
    assert solve(graph, "ifub", start="degree", tolerance=0.4).bfs == 1
    assert solve(graph, "ifub", start="degree", tolerance=0.39).bfs > 1
