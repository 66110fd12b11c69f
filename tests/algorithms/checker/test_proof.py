"""The checker alone, against SciPy: whatever the hints, it passes a limit just when it is true."""

import ast
from pathlib import Path

import numpy as np
import pytest
from scipy.sparse import coo_array
from scipy.sparse.csgraph import shortest_path

from diameter_cli.algorithms.checker import lanes, pair_rule, proof
from diameter_cli.algorithms.checker.proof import Checker, TooCentral, TooFar
from diameter_cli.kernels.checker import rules
from diameter_cli.kernels.graph import Graph
from tests.families import samples

NO_HINTS = np.array([], np.int64), np.array([], np.int64)


def true_radial(distances, name):
    reaches = np.isfinite(distances)
    sizes = (reaches & reaches.T).sum(axis=1)
    return {
        "all": np.ones(len(reaches), bool),
        "spanning": reaches.all(axis=1),
        "giant": reaches[:, sizes == sizes.max()].any(axis=1),
    }[name]


@pytest.mark.parametrize("kind", ["hops", "zeros", "floats"])
@pytest.mark.parametrize("cramped", [False, True])
def test_a_limit_is_proven_just_when_it_is_true(kind, cramped, monkeypatch):
    if cramped:
        monkeypatch.setattr(proof, "REPEATED", 2)
        monkeypatch.setattr(pair_rule, "PAIR_BY_PAIR", 4)
        monkeypatch.setattr(lanes, "ROUND", 40)
    rng = np.random.default_rng(cramped + 1)
    for sample in samples(10, weights=[kind], size=60):
        graph, distances = sample.graph, sample.distances * 10**sample.graph.decimals
        name = rng.choice(["giant", "all", "spanning"]).item()
        hints = tuple(rng.integers(0, graph.vertices, rng.integers(0, 8)) for _ in range(2))
        slack, step = (1e-9, 1e-6) if graph.tolerance else (0.5, 1)
        eccentricities = sample.eccentricities() * 10**graph.decimals
        radial = true_radial(distances, name)
        ceiling = eccentricities.max() + slack
        floor = eccentricities[radial].min(initial=ceiling) - slack * bool(graph.tolerance)

        checker = Checker(graph, name, threads=3)
        assert checker.radial.tolist() == radial.tolist()
        checker.prove(hints, floor, ceiling)
        if ceiling >= step:
            with pytest.raises(TooFar) as caught:
                Checker(graph, name, threads=3).prove(hints, 0, ceiling - step)
            found = caught.value
            assert found.distance == pytest.approx(distances[found.source, found.target])
            assert found.distance > ceiling - step
        if radial.any():
            with pytest.raises(TooCentral) as caught:
                Checker(graph, name, threads=3).prove(hints, floor + step, ceiling)
            assert radial[caught.value.vertex]
            assert caught.value.eccentricity == pytest.approx(eccentricities[caught.value.vertex])


def test_the_pair_rule_is_that_of_brute_force(monkeypatch):
    monkeypatch.setattr(pair_rule, "PAIR_BY_PAIR", 16)
    rng = np.random.default_rng(0)
    for _ in range(200):
        rows, limit = rng.integers(1, 6), rng.integers(5, 18)
        near, far = (rng.integers(0, 10, (rows, rng.integers(0, 60))) for _ in range(2))
        expected = ((near[:, :, None] + far[:, None, :]).min(axis=0) > limit).any(axis=1)
        assert pair_rule.uncleared(near.T, far.T, limit).tolist() == expected.tolist()


def test_three_landmarks_prove_a_long_cycle():
    n = 50_001
    ring = np.arange(n)
    checker = Checker(Graph.from_edges(np.c_[ring, (ring + 1) % n], directed=False), "giant")
    checker.prove((np.array([0, n // 3, 2 * n // 3]), NO_HINTS[1]), 0, n // 2)
    assert checker.searches == 3


@pytest.mark.parametrize("weighted", [False, True])
def test_a_directed_ring_takes_no_search(weighted):
    ring = np.arange(5000)
    weights = ring % 7 + 2 if weighted else None
    graph = Graph.from_edges(np.c_[ring, np.roll(ring, 1)], weights=weights)
    diameter = weights.sum() - 2 if weighted else len(ring) - 1
    checker = Checker(graph, "giant")
    checker.prove(NO_HINTS, 0, diameter)
    assert checker.searches == 0
    with pytest.raises(TooFar):
        Checker(graph, "giant").prove(NO_HINTS, 0, diameter - 1)


@pytest.mark.parametrize("threads", [1, 3])
@pytest.mark.parametrize("shape", ["random", "acyclic", "weighted acyclic", "chained"])
def test_crowds_lanes_and_exits_miss_no_vertex(shape, threads, monkeypatch):
    monkeypatch.setattr(lanes, "ROUND", 300)
    rng = np.random.default_rng(threads)
    for _ in range(8):
        tails = rng.integers(0, 400, 1100)
        heads = {
            "random": rng.integers(0, 400, len(tails)),
            "acyclic": tails - rng.integers(0, 40, len(tails)),
            "chained": tails // 40 * 40 + rng.integers(0, 44, len(tails)),
        }[shape.split()[-1]].clip(0, 399)
        pairs = np.unique(np.r_[np.c_[tails, heads], np.c_[:400, :400]], axis=0)
        weights = rng.integers(1, 9, len(pairs))
        graph = Graph.from_edges(pairs, weights=weights if "weighted" in shape else None)
        matrix = coo_array((weights, pairs.T.astype(np.int32)), (400, 400)).tocsr()
        distances = shortest_path(matrix, unweighted=not graph.weighted)
        reach = np.where(np.isfinite(distances), distances, 0)
        diameter = int(reach.max())
        checker = Checker(graph, "all", threads=threads)
        checker.prove(NO_HINTS, 0, diameter)
        for side, truth in zip(checker._sides, (reach.max(1), reach.max(0)), strict=True):
            assert (side.lower <= truth).all()
            assert (truth <= side.upper).all()
        with pytest.raises(TooFar) as caught:
            Checker(graph, "all", threads=threads).prove(NO_HINTS, 0, diameter - 1)
        assert distances[caught.value.source, caught.value.target] == diameter


def test_a_chain_of_small_strong_components_takes_few_searches():
    first = np.arange(0, 60_000, 3)
    triangles = [np.c_[first + i, first + (i + 1) % 3] for i in range(3)]
    graph = Graph.from_edges(np.concatenate([*triangles, np.c_[first[:-1] + 1, first[1:]]]))
    checker = Checker(graph, "giant")
    checker.prove(NO_HINTS, 0, 2 * len(first) + 1)
    assert checker.searches < 200


def test_many_tiny_components_are_searched_in_several_rounds(monkeypatch):
    monkeypatch.setattr(lanes, "ROUND", count := 1000)
    reports = []
    graph = Graph.from_edges(np.arange(2 * count).reshape(count, 2), directed=False)
    Checker(graph, "giant", reports.append).prove(NO_HINTS, 1, 1)
    assert len(reports) > 2
    assert reports[-1] >= count


def test_the_checker_imports_no_code_of_the_solvers():
    files = [*Path(proof.__file__).parent.glob("*.py")]
    files += Path(rules.__file__).parent.glob("*.py")
    imported = {
        node.module.removeprefix("diameter_cli.")
        for file in files
        for node in ast.walk(ast.parse(file.read_text()))
        if isinstance(node, ast.ImportFrom) and node.module.startswith("diameter_cli")
    }
    shared = {module for module in imported if "checker" not in module}
    model = {"kernels.adjacency", "kernels.arrays", "kernels.graph"}
    assert shared == model | {"kernels.runtime.jit", "kernels.runtime.threads"}
