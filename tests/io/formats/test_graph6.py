import networkx as nx
import pytest

from diameter_cli.io import memory
from tests.io.checks import arcs_of, expected_arcs, load, noted, refused, spelled


@pytest.mark.parametrize(
    ("text", "edges", "directed", "format"),
    [
        ("DQc\n", "0-2 0-4 1-3 3-4", False, "graph6"),
        (">>graph6<<DQc", "0-2 0-4 1-3 3-4", False, "graph6"),
        (":Fa@x^\r\n", "0-1 0-2 1-2 5-6", False, "sparse6"),
        (">>sparse6<<:Fa@x^\n", "0-1 0-2 1-2 5-6", False, "sparse6"),
        (">>digraph6<<&DI?AO?\n", "0-2 0-4 3-1 3-4", True, "digraph6"),
        ("+DI?AO?\n", "2-0 4-0 1-3 4-3", True, "digraph6"),
    ],
)
def test_the_examples_of_the_specification_are_read(tmp_path, text, edges, directed, format):
    graph = load(tmp_path, text)
    assert (arcs_of(graph), graph.reading.format) == (spelled(edges, directed), format)
    assert noted(graph, "no header") == (not text.startswith(">>"))


@pytest.mark.parametrize("write", [nx.to_graph6_bytes, nx.to_sparse6_bytes])
@pytest.mark.parametrize("order", [1, 2, 4, 8, 16, 28, 60, 62, 63, 64, 65])
def test_each_width_padding_and_first_letter_is_read(tmp_path, write, order):
    """The padding is special if the last vertex is isolated. Orders 28 and 60 open as JSON does."""
    for seed in range(4):
        graph = nx.gnp_random_graph(order - seed % 2, 0.4, seed)
        graph.add_node(order - 1)
        found = load(tmp_path, write(graph, header=False))
        edges = [(str(u), str(v)) for u, v in graph.edges]
        assert (found.vertices, arcs_of(found)) == (order, expected_arcs(edges, False))


def test_an_order_may_take_six_letters(tmp_path):
    assert load(tmp_path, ":~~???~??\n").vertices == 258_048


def test_several_graphs_are_one_of_many_components(tmp_path, tiny_buffers):
    graph = load(tmp_path, ">>graph6<<A_\n\n" + "@\n" * 99 + ">>sparse6<<:An\n&AO\n")
    assert arcs_of(graph) == spelled("0-1 101-102") | spelled("103-104", directed=True)
    assert noted(graph, "102 graphs")


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("DQ", "cut short"),
        ("~?", "cut short"),
        (":~?@M__EC?G", "cut short"),
        ("DQcc", "past the end"),
        (":Fa@x^~A", "past the end"),
        ("DQ1", "letters"),
        (";Bc", "copyg"),
    ],
)
def test_damage_is_refused_with_its_line(tmp_path, line, words):
    error = refused(tmp_path, f"DQc\n{line}\nDQc\n", "g.g6")
    assert (error.line, words in error.cause) == (2, True), error


def test_what_cannot_be_held_or_measured_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(memory, "available", lambda: 50_000_000)
    assert "most that fit" in refused(tmp_path, ":~~~~~~~~\n").cause
    assert "memory" in refused(tmp_path, ":~~?~~~~~\n").cause
    assert "no weights" in refused(tmp_path, "DQc\n", weighted=True).cause


def test_names_that_could_be_graphs_stay_names_in_a_list_of_vertices(tmp_path):
    assert load(tmp_path, "Bo\nCy\n", "g.adjlist").vertices == 2
    assert "one field" in refused(tmp_path, "Ann\nBo\n").cause
