import networkx as nx
import numpy as np
import pytest
from scipy.sparse.csgraph import connected_components

from diameter_cli import Graph, describe
from diameter_cli.algorithms.directions import Direction
from diameter_cli.algorithms.engine.searcher import Searcher
from diameter_cli.algorithms.engine.structure import keep_component
from diameter_cli.kernels.runtime.threads import Pool
from diameter_cli.kernels.search.components import strong_components
from tests.families import WEIGHTS, samples


def test_a_search_gives_the_distances_and_lists_the_vertices_by_them():
    for sample in samples(2, weights=WEIGHTS, size=300):
        searcher = Searcher(sample.graph, Pool(1))
        for direction, truth in zip(
            Direction, (sample.distances[0], sample.distances[:, 0]), strict=True
        ):
            search = searcher.search(direction, 0)
            assert sorted(search.order) == np.flatnonzero(np.isfinite(truth)).tolist()
            assert sample.same(search.distances[search.order], truth[search.order])
            assert np.all(np.diff(search.distances[search.order]) >= 0)


def test_a_level_wider_than_the_gathering_buffer_is_searched_whole():
    made = nx.balanced_tree(3, 9)
    search = Searcher(Graph.from_networkx(made), Pool(1)).forward(0)
    assert dict(enumerate(search.distances.tolist())) == nx.shortest_path_length(made, 0)


def test_strong_components_match_scipy_and_arcs_lead_to_earlier_ones():
    for sample in samples(10):
        parts = strong_components(sample.graph.forward)
        count, truth = connected_components(sample.matrix, connection="strong")
        assert len(parts) == count == len(set(zip(parts.index, truth, strict=True)))
        assert all(parts.index[u] >= parts.index[v] for u, v in sample.arcs)
        assert describe(sample.graph).weak_components == connected_components(sample.matrix)[0]


@pytest.mark.parametrize(
    ("which", "connection"), [("largest", "weak"), ("largest-strong", "strong")]
)
def test_the_largest_component_is_kept_and_the_least_label_breaks_a_tie(which, connection):
    for sample in samples(5, weights=["small"]):
        _, index = connected_components(sample.matrix, connection=connection)
        members = np.flatnonzero(index == index[np.bincount(index)[index].argmax()])
        kept = keep_component(sample.graph, which)
        assert kept.labels.of(np.arange(kept.vertices, dtype=np.uint32)) == members.tolist()
        found = Searcher(kept, Pool(1)).forward(0)
        assert np.array_equal(
            found.distances[found.order], sample.distances[members[0], members[found.order]]
        )
