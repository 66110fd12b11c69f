"""Each traversal by itself, and the jobs and plans around it."""

import gc
import weakref
from math import inf

import numpy as np
import pytest

from benchmarks import generators
from diameter_cli import Graph, eccentricities
from diameter_cli.algorithms.directions import BACKWARD, FORWARD, Direction
from diameter_cli.algorithms.engine.context import Context
from diameter_cli.algorithms.multisource.contractor import Contractor
from diameter_cli.algorithms.multisource.executors import never, run_job
from diameter_cli.algorithms.multisource.network import Network, Profile
from diameter_cli.algorithms.multisource.planner import Planner
from diameter_cli.algorithms.multisource.tallies import Farthest
from diameter_cli.algorithms.multisource.task import Task
from diameter_cli.algorithms.multisource.traversals import (
    TRAVERSALS,
    MsBfs,
    Phast,
    Repeated,
    SearchJob,
    Topological,
)
from diameter_cli.algorithms.tuning import Tuning
from diameter_cli.kernels.search.components import strong_components
from tests.families import WEIGHTS, Sample, samples


def network_of(graph, **tuning):
    strong = strong_components(graph.forward)
    return Network(graph, Tuning(**tuning), {FORWARD: strong, BACKWARD: strong.reversed()})


def network_for(traversal, graph, **tuning):
    network = network_of(graph, traversal=traversal.__name__, **tuning)
    with Context() as context:
        task = Task(
            network, Profile(graph.vertices, graph.forward.arcs, 1), Farthest(), graph.vertices, 0
        )
        Contractor(network, context.pool, context.budget).contract(task, never)
    return network


def job(traversal, sources, direction=FORWARD, limit=inf):
    sources = np.array(sources, np.uint32)
    return SearchJob(traversal, Farthest(True), direction, sources, 0, limit)


def check(traversal, sample, result, direction=FORWARD):
    truth = np.nan_to_num(sample.distances.T if direction else sample.distances, posinf=-1)
    truth, degrees = truth[result.sources], network_of(sample.graph).ways(direction)[0].degrees()
    assert sample.same(result.found.of_sources[: len(truth)], truth.max(axis=1)), sample
    assert sample.same(result.found.of_targets, truth.max(axis=0).clip(0)), sample
    assert result.work[:2] == (len(truth), (truth >= 0).sum())
    assert result.work.arcs == ((truth >= 0) * degrees).sum() or traversal is Phast  # which guesses
    assert sample.same(result.work.longest, truth.max()), sample


@pytest.mark.parametrize(
    ("traversal", "weights"),
    [
        (each, kind)
        for each in TRAVERSALS
        for kind in WEIGHTS
        if each is not MsBfs or kind == "hops"
    ],
)
def test_a_traversal_finds_the_maxima_each_way_and_tells_what_it_visited(traversal, weights):
    for sample in samples(1, weights=[weights]):
        network, workspaces = network_for(traversal, sample.graph, stride=200, byte_cap=6), {}
        sources = np.random.default_rng(0).permutation(sample.n)[: sample.n // 2 + 1]
        for direction in Direction:
            asked = job(traversal, sources, direction)
            check(traversal, sample, run_job(network, asked, workspaces, never), direction)


@pytest.mark.parametrize("traversal", TRAVERSALS)
@pytest.mark.parametrize("family", ["sparse", "oriented_sparse", "acyclic"])
def test_a_job_takes_several_batches_or_ends_after_one_that_passes_its_limit(traversal, family):
    sample = max((Sample(family, seed, size=900) for seed in range(6)), key=lambda each: each.n)
    network = network_for(traversal, sample.graph, stride=1)
    assert sample.n > 512
    for limit, searched in (inf, sample.n), (0, traversal.shape(network).width):
        result = run_job(network, job(traversal, range(sample.n), limit=limit), {}, never)
        assert len(result.sources) == searched
        check(traversal, sample, result)


@pytest.mark.parametrize("traversal", [Repeated, MsBfs, Phast])
def test_a_job_that_is_given_up_leaves_nothing_behind(traversal):
    sample, workspaces = Sample("grid", 1), {}
    network, asked = network_for(traversal, sample.graph, stride=1), job(traversal, range(9))
    assert run_job(network, asked, workspaces, iter([False, False, True]).__next__) is None
    check(traversal, sample, run_job(network, job(traversal, range(5, 12)), workspaces, never))


@pytest.mark.parametrize(
    ("edges", "weighted", "depth", "memory", "expected"),
    [
        (generators.erdos_renyi(5000, 20_000), False, 8, 0.25, MsBfs),
        (generators.erdos_renyi(5000, 20_000), False, 8, 1e-9, Repeated),
        (generators.erdos_renyi(5000, 20_000), True, 8, 0.25, Repeated),
        (generators.cycle(5000), False, 2500, 0.25, Repeated),
        (generators.citations(5000), True, 40, 0.25, Topological),
    ],
)
def test_the_planner_takes_the_cheapest_that_fits(edges, weighted, depth, memory, expected):
    graph = Graph.from_edges(edges, True, np.arange(len(edges)) if weighted else None)
    network = (
        network_of(graph)
        if expected is Topological
        else Network(graph, Tuning(memory_share=memory))
    )
    profile = Profile(graph.vertices, graph.forward.arcs, depth)
    with Context(threads=2) as context:
        planner = Planner(network, profile, context.executor)
        assert planner.plan(Farthest(), graph.vertices).traversal is expected


def test_the_rows_are_freed_when_a_run_ends(monkeypatch):
    made, make = [], MsBfs.__init__

    def noted(traversal, *arguments):
        make(traversal, *arguments)
        made.append(weakref.ref(traversal))

    monkeypatch.setattr(MsBfs, "__init__", noted)
    gc.disable()
    try:
        eccentricities(Graph.from_edges(generators.torus(40), directed=False))
        assert made and not any(each() for each in made)
    finally:
        gc.enable()
