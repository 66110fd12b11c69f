import random
from itertools import combinations

import networkx as nx
import pytest

from diameter_cli import Graph, UsageError, bounds, solve
from diameter_cli.algorithms.engine.context import Context
from diameter_cli.algorithms.engine.ledger import Question
from diameter_cli.algorithms.names import ALGORITHMS, METHODS
from diameter_cli.algorithms.published.heuristics import HEURISTICS
from diameter_cli.algorithms.published.sweeps import double_sweep, four_sweep
from diameter_cli.api.runs import start_run
from diameter_cli.kernels.search.lex_bfs import lex_bfs
from tests.families import FAMILIES, UNDIRECTED, four_sweep_trap, samples, two_sweep_trap


@pytest.mark.parametrize("method", METHODS)
def test_the_bounds_bracket_the_diameter(method):
    families = FAMILIES if HEURISTICS[method].directed else UNDIRECTED
    outcomes = set()
    for seed, sample in enumerate(samples(6, families, ["hops", "zeros", "floats"])):
        rounds = [None, 1, 3][seed % 3]
        result = bounds(
            sample.graph, method, rounds=rounds, seed=seed, progress=sample.check_progress
        )
        sample.check(result)
        assert result.stopped == (None if result.diameter.exact else "rounds")
        outcomes.add(result.stopped)
    assert outcomes == {None, "rounds"}


def test_the_tree_method_is_exact_on_trees():
    for sample in samples(20, ["tree"], ["hops", "small"]):
        assert bounds(sample.graph, "tree").diameter.value == sample.diameter


def test_lex_sweep_is_within_one_on_split_graphs():
    for sample in samples(40, ["split"]):
        assert bounds(sample.graph, "lex-sweep").diameter.lower >= sample.diameter - 1


def test_lex_bfs_meets_the_four_point_condition():
    for sample in samples(4, UNDIRECTED, size=24):
        order, arcs = lex_bfs(sample.graph.forward, 0)[1].tolist(), sample.arcs
        for a, b, c in combinations(order, 3):
            if (a, c) in arcs and (a, b) not in arcs:
                earlier = order[: order.index(a)]
                assert any((d, b) in arcs and (d, c) not in arcs for d in earlier), sample


def test_a_seed_repeats_a_sample_and_another_changes_it():
    graph = Graph.from_networkx(nx.cycle_graph(500))
    first, again, other = (bounds(graph, "sample", seed=seed).sources.forward for seed in (1, 1, 2))
    assert first.tolist() == again.tolist() != other.tolist()


def test_an_undirected_method_refuses_a_digraph():
    with pytest.raises(UsageError, match="--method sum-sweep"):
        bounds(Graph.from_edges([(0, 1)]), "tree")


def shuffled(made, seed):
    graph = nx.Graph()
    graph.add_nodes_from(random.Random(seed).sample(list(made), len(made)))
    graph.add_edges_from(made.edges)
    return Graph.from_networkx(graph)


@pytest.mark.parametrize(
    ("made", "sweep", "start", "fooled", "diameter"),
    [
        (two_sweep_trap(8), double_sweep, (7, 6), 8, 12),
        (four_sweep_trap(10, 8, 11), four_sweep, ((9, 1), 6), 9, 10),
    ],
    ids=["2-sweep", "4-sweep"],
)
def test_a_bad_case_fools_its_sweep_and_nothing_else(made, sweep, start, fooled, diameter):
    lowest = diameter
    for seed in range(12):
        graph = shuffled(made, seed)
        with Context(threads=1) as context:
            run = start_run(context, graph, Question(exhaustive=True))
            sweep(run, graph.labels.find(start))
        lowest = min(lowest, run.ledger.diameter.low)
        for method in METHODS:
            found = bounds(graph, method).diameter
            assert found.lower <= diameter <= found.upper
    assert lowest == fooled
    assert {solve(graph, name).diameter.value for name in ALGORITHMS if name != "hr"} == {diameter}


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("limit", [{"max_bfs": 1}, {"max_bfs": 2}, {"time_limit": 0}])
def test_the_earliest_stop_still_gives_bounds(method, limit):
    for sample in samples(2, UNDIRECTED, ["hops", "small"]):
        result = bounds(sample.graph, method, **limit)
        assert result.diameter.exact or result.stopped
        sample.check(result)
