"""Each path of `auto` forced on, with every bound checked against SciPy after every step."""

import numpy as np
import pytest

from diameter_cli import eccentricities, solve
from diameter_cli.algorithms.auto.target_pruning import TargetPruning
from diameter_cli.algorithms.engine.run import Run
from diameter_cli.algorithms.engine.vertex_bounds import VertexBounds
from diameter_cli.kernels import adjacency
from tests.algorithms.auto.paths import PAIR_FILTER, PATHS
from tests.families import samples
from tests.tuned import Tuned, spy

SAMPLES = list(samples(2, weights=["hops", "zeros", "floats"], size=200))


def distances_within(run, sample):
    vertices = np.arange(sample.n) if run.numbers is None else run.numbers
    distances = sample.distances[np.ix_(vertices, vertices)]
    return np.where(np.isinf(distances), -1, distances)


class Watch:
    """Checks the bounds of every vertex, and the invariant of the open pairs, at each report."""

    def __init__(self, monkeypatch):
        self.sample, self.live, self.closed_targets = None, {}, 0
        create, report, close = VertexBounds.__init__, Run.report, TargetPruning._close

        def created(bounds, run):
            create(bounds, run)
            self.live[run] = bounds, distances_within(run, self.sample)

        def reported(run, *arguments, **keywords):
            if run in self.live:
                self.check_vertices(*self.live[run])
            report(run, *arguments, **keywords)

        def closed(pruning, step):
            close(pruning, step)
            self.check_pairs(pruning, self.live[pruning.run][1])

        monkeypatch.setattr(VertexBounds, "__init__", created)
        monkeypatch.setattr(Run, "report", reported)
        monkeypatch.setattr(TargetPruning, "_close", closed)

    def check_vertices(self, bounds, distances):
        for direction in bounds.run.directions:
            truth = distances.max(axis=1 - direction)
            assert self.sample.at_most(bounds.low[direction], truth), self.sample
            assert self.sample.at_most(truth, bounds.high[direction]), self.sample

    def check_pairs(self, pruning, distances):
        goal, reached = pruning.goal, pruning.hub_searches.forward.reached()
        matters = pruning.opened & (pruning.low < goal.cutoff)
        if pruning.followers:
            matters &= pruning.followers.leads
        thresholds = goal.thresholds(pruning.bounds) * (1 + self.sample.error)
        beating = (distances > thresholds[:, None]) & matters[:, None] & reached
        beating[np.ix_(pruning.sources.vertices, pruning.targets.vertices)] = False
        assert not beating.any(), self.sample
        self.closed_targets += 0 < 2 * len(pruning.targets) < reached.sum()

    def each(self, graphs):
        for self.sample in graphs:
            self.live.clear()
            yield self.sample


@pytest.mark.parametrize("path", PATHS)
def test_each_path_is_exact_and_brackets_the_truth_throughout(path, monkeypatch):
    tuning, *sign = PATHS[path]
    tuned, calls, watch = Tuned(**tuning), spy(monkeypatch, *sign), Watch(monkeypatch)
    for seed, sample in enumerate(watch.each(SAMPLES)):
        options = {"threads": 3, "progress": sample.check_progress}
        sample.check_exact(tuned.solve(sample.graph, radius=True, **options))
        only = [None, "center", None, "periphery", None][seed % 5]
        found = tuned.eccentricities(sample.graph, only=only, **options)
        sample.check_exact(found.result)
        sample.check_eccentricities(found)
        assert getattr(found, only or "exact"), sample
    assert len(calls) > 10


@pytest.mark.parametrize("path", PATHS)
def test_each_path_brackets_the_truth_when_stopped(path):
    tuned = Tuned(**PATHS[path][0])
    for seed, sample in enumerate(SAMPLES):
        limit = 1 + seed * 7 % 31
        result = tuned.solve(sample.graph, radius=True, max_bfs=limit, threads=2)
        found = tuned.eccentricities(sample.graph, max_bfs=limit, threads=2)
        sample.check_eccentricities(found)
        for stopped in result, found.result:
            sample.check(stopped)
            assert stopped.bfs <= limit, sample


def test_targets_close_soundly_on_larger_graphs(monkeypatch):
    tuned, watch = Tuned(**PAIR_FILTER), Watch(monkeypatch)
    families = ["sparse", "geometric", "scale_free", "strong", "oriented_scale_free"]
    for sample in watch.each(samples(2, families, ["hops", "small"], size=700)):
        found = tuned.eccentricities(sample.graph, progress=sample.check_progress)
        assert np.array_equal(found.lower, sample.eccentricities()), sample
    assert watch.closed_targets > 50


@pytest.mark.parametrize("path", ["large components", "no core"])
def test_each_component_gets_what_it_would_alone(path):
    tuned = Tuned(**PATHS[path][0])
    for sample in SAMPLES:
        sample.check_components(tuned.components(sample.graph))


def test_offsets_of_64_bits_change_nothing(monkeypatch):
    monkeypatch.setattr(adjacency, "WIDE_ARCS", 0)
    for sample in samples(2, size=200):
        assert sample.graph.forward.offsets.itemsize == 8
        sample.check_exact(solve(sample.graph, radius=True))
        assert np.array_equal(eccentricities(sample.graph).lower, sample.eccentricities())
