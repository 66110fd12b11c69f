import networkx as nx
import numpy as np
import pytest

from benchmarks import generators
from benchmarks.text import render


def small_world(edges, seed=0):
    return np.concatenate(list(generators.small_world(edges, seed)))


def simple_graph(edges):
    graph = nx.Graph(edges[:, :2].tolist())
    assert graph.number_of_edges() == len(edges), "an edge repeats"
    assert nx.number_of_selfloops(graph) == 0
    assert sorted(graph) == list(range(len(graph)))
    return graph


@pytest.mark.parametrize(
    ("edges", "model"),
    [
        (generators.path(7), nx.path_graph(7)),
        (generators.cycle(7), nx.cycle_graph(7)),
        (generators.star(7), nx.star_graph(6)),
        (generators.matching(6), nx.Graph([(0, 1), (2, 3), (4, 5)])),
        (generators.grid(4), nx.grid_2d_graph(4, 4)),
        (generators.torus(5), nx.grid_2d_graph(5, 5, periodic=True)),
        (generators.ring_of_cliques(12, 3), nx.ring_of_cliques(4, 3)),
    ],
)
def test_a_regular_shape_is_the_one_named(edges, model):
    assert nx.is_isomorphic(simple_graph(edges), model)


@pytest.mark.parametrize(
    ("generator", "sizes"),
    [
        (generators.delaunay, [50]),
        (generators.erdos_renyi, [50, 200]),
        (generators.rmat, [6]),
        (generators.roads, [10]),
        (small_world, [500]),
    ],
)
def test_the_seed_decides_a_random_graph(generator, sizes):
    assert np.array_equal(generator(*sizes, seed=1), generator(*sizes, seed=1))
    assert not np.array_equal(generator(*sizes, seed=1), generator(*sizes, seed=2))


def test_a_chain_is_a_path_of_strong_pairs():
    condensed = nx.condensation(nx.DiGraph(generators.chain(10).tolist()))
    assert nx.is_isomorphic(condensed, nx.path_graph(5, nx.DiGraph))
    assert {len(members) for _, members in condensed.nodes(data="members")} == {2}


def test_a_random_graph_has_exactly_the_edges_asked_for():
    assert simple_graph(generators.erdos_renyi(30, 300)).number_of_edges() == 300


def test_a_delaunay_graph_is_planar_and_nearly_maximal():
    graph = simple_graph(generators.delaunay(200))
    assert nx.is_planar(graph)
    assert graph.number_of_edges() > 2.8 * 200


def test_rmat_has_sixteen_edges_a_vertex_and_hubs():
    edges = generators.rmat(10)
    assert edges.shape == (16 * 1024, 2)
    assert edges.max() < 1024
    assert np.bincount(edges.ravel()).max() > 20 * 32


def test_roads_are_connected_sparse_and_weighted():
    edges = generators.roads(30)
    graph = simple_graph(edges)
    assert nx.is_connected(graph)
    assert 0.9 * 900 < len(graph) < len(edges) < 1.5 * len(graph)
    assert edges[:, 2].min() > 0


def test_the_small_world_is_connected_with_hubs_and_a_fringe():
    graph = simple_graph(small_world(120_000))  # more than one block
    degrees = np.array([degree for _, degree in graph.degree])
    assert graph.number_of_edges() == 120_000
    assert nx.is_connected(graph)
    assert degrees.max() > 30 * degrees.mean()
    assert (degrees == 1).sum() > 100


def test_rendered_rows_are_what_python_would_print():
    rows = [[0, 9], [10, 99], [100, 2**32 - 1]]
    text = b"".join(render("a {},é{}\n", np.array(rows))).decode()
    assert text == "".join(f"a {left},é{right}\n" for left, right in rows)
