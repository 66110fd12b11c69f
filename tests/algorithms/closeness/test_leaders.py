from math import inf

import numpy as np
import pytest

from benchmarks import generators
from diameter_cli import Graph, closeness
from diameter_cli.algorithms.closeness.leaders import Leaders
from diameter_cli.algorithms.counting.census import Census
from diameter_cli.algorithms.names import CENTRALITIES
from tests.algorithms.closeness.oracle import check_head, check_rows, rows_of
from tests.decorations import decorated, with_trees, with_twins
from tests.families import WEIGHTS, samples
from tests.tuned import Tuned, spy

PATHS = {
    "as it comes": {},
    "cut short": {"traversal": "MsBfs", "deep_levels": inf, "walk_levels": 1, "job_cost": 1e3},
    "walks": {"traversal": "Repeated", "deep_levels": inf, "job_cost": 1e3},
    "landmarks": {"deep_levels": 0, "landmark_stake": 1e9},
    "hierarchy": {"traversal": "Phast", "job_cost": 1e3},
    "topological": {"traversal": "Topological", "cycle_size": inf, "job_cost": 1e3},
}


@pytest.mark.parametrize("by", CENTRALITIES)
@pytest.mark.parametrize("path", PATHS)
@pytest.mark.parametrize("weights", WEIGHTS)
def test_the_top_is_the_head_of_the_whole_ranking(weights, path, by):
    tuned = Tuned(**PATHS[path], census_bias=1 if path == "as it comes" else 1e9)
    for index, sample in enumerate(samples(3 if weights == "hops" else 1, weights=[weights])):
        top, backward = (1, 3, 10)[index % 3], index % 2 == 0
        whole = closeness(sample.graph, by=by, backward=backward)
        check_head(tuned.closeness(sample.graph, top, by, backward), whole, top, sample)


@pytest.mark.parametrize("by", CENTRALITIES)
def test_no_ceiling_is_under_a_score_when_batches_are_cut_short(by, monkeypatch):
    runs, run = [], Leaders.run
    monkeypatch.setattr(Leaders, "run", lambda self: runs.append(self) or run(self))
    tuned, cut = Tuned(**PATHS["cut short"], census_bias=1e9), 0
    for sample in samples(1, size=700):
        graph = decorated(sample, [with_twins, with_trees])
        whole = closeness(graph, by=by)
        check_head(tuned.closeness(graph, 5, by, threads=1), whole, 5, sample)
        scores = whole.columns[by] * (graph.vertices - 1 if by == "closeness" else 1)
        assert (runs[-1]._ceilings[whole.labels] >= scores * (1 - 1e-12)).all(), sample
        cut += runs[-1].searched - np.count_nonzero(runs[-1]._known.flags)
    assert cut > 1000


@pytest.mark.parametrize("directed", [False, True])
def test_landmarks_close_most_of_a_road_map(directed):
    edges = generators.grid(40)
    arcs = np.concatenate([edges, edges[:, ::-1]]) if directed else edges
    graph = Graph.from_edges(arcs, directed, np.random.default_rng(0).integers(90, 99, len(arcs)))
    found = closeness(graph, top=3)
    check_head(found, closeness(graph), 3)
    assert found.result.bfs < graph.vertices / 3


def test_when_every_vertex_ties_a_census_takes_over(monkeypatch):
    steps, graph = spy(monkeypatch, Census, "step"), Graph.from_edges(generators.torus(60), False)
    assert closeness(graph, top=4).labels == [0, 1, 2, 3]
    assert steps


def test_a_top_beyond_the_vertices_is_all_of_them():
    for sample in samples(1):
        check_rows(closeness(sample.graph, top=1000), rows_of(sample.distances), sample)


def test_a_stopped_top_has_exact_rows_and_says_that_it_is_partial():
    graph = Graph.from_edges(generators.cycle(300), False)
    found = closeness(graph, top=5, max_bfs=20)
    assert (found.exact, found.result.stopped, found.result.bfs) == (False, "max-bfs", 20)
    assert [row.total for row in found.rows] == [150**2] * 5
    assert "may be missing" in found.result.notes[-1]


def test_a_top_that_is_stopped_at_once_offers_no_sink():
    found = closeness(Graph.from_edges(generators.citations(20_000), True), top=3, time_limit=0)
    assert (found.exact, found.rows) == (False, [])
