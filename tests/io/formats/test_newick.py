import pytest

from diameter_cli import solve
from diameter_cli.io import memory
from tests.io.checks import arcs_of, labels_of, load, noted, refused, spelled, suspected


@pytest.mark.parametrize(
    ("text", "labels"),
    [
        ("(,,(,));", "#1|#2|#3|#4|#5|#6"),
        ("(A,B,(C,D)E)F;", "F|A|B|E|C|D"),
        ("((A,B)95,(C,95)95)100;", "100|95#2|A|B|95#5|C|95"),
        ("(A,A,A#2);", "#1|A#2|A#3|A#2#4"),
        (
            "('it''s (1)',\"a, b\", Homo sapiens ,O'Neil_2);",
            "#1|it's (1)|a, b|Homo sapiens|O'Neil_2",
        ),
        ("[&R] [it's] (A[a,[b]]:[c]1[d],\r\n\tB:2\n)\n;", "#1|A|B"),
        ("((A,B),C)", "#1|#2|A|B|C"),
    ],
)
def test_every_node_is_a_vertex_with_a_label_of_its_own(tmp_path, text, labels):
    graph = load(tmp_path, text)
    assert (labels_of(graph), graph.edges) == (labels.split("|"), labels.count("|"))


def test_branch_lengths_are_the_weights(tmp_path):
    text = "((A:1,B:2.5e0)x:0,C:4)r:9;"
    assert arcs_of(load(tmp_path, text, weighted=True)) == spelled("x-A:1 x-B:2.5 r-x:0 r-C:4")
    assert arcs_of(load(tmp_path, text, directed=True)) == spelled("x-A x-B r-x r-C", True)
    assert noted(load(tmp_path, text), "branch lengths")
    assert load(tmp_path, "(A:2,B:4);", invert_weights=True).forward.weights.max() == 50


def test_several_trees_share_no_vertex(tmp_path):
    graph = load(tmp_path, "((A,B),C);\n((A,C),B);\n")
    assert (graph.vertices, graph.edges, noted(graph, "2 trees")) == (10, 8, True)


def test_a_tree_may_be_a_million_levels_deep(tmp_path):
    graph = load(tmp_path, "(" * 10**6 + "tip" + ":2)" * 10**6 + ";", weighted=True)
    assert solve(graph).diameter.lower == 2 * 10**6


def test_a_network_is_a_suspect_reading(tmp_path):
    assert suspected(load(tmp_path, "((A,(B)#H1),(#H1,C));"), "hybrid")


@pytest.mark.parametrize(
    ("rest", "words"),
    [
        ("C:3", "still open"),
        ("C:3;", "still open"),
        ("C:3),D:1);", "outside"),
        ("C:3); end", "outside"),
        ("C:3 D:4);", "cannot come here"),
        ("C:3(D,E));", "cannot come here"),
        ("C:3 D);", "not a number"),
        ("'C:3);", "quote"),
        ("C[:3);", "comment"),
        ("C);", "weight is missing"),
        ("C:-1);", "negative"),
    ],
)
def test_damage_is_refused_with_its_line(tmp_path, rest, words):
    error = refused(tmp_path, f"(('a''\nb':1,B:2):1,\n{rest}\n", weighted=True)
    assert (error.line, words in error.cause) == (3, True), error


def test_a_tree_that_memory_cannot_hold_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(memory, "available", lambda: 50_000_000)
    assert "memory" in refused(tmp_path, "(" + "," * 10**6 + ");").cause


@pytest.mark.parametrize(
    "text",
    [
        "(0, 0);(0, 1)\n(0, 1);(1, 1)\n",
        "(0,0)\t(0,1)\n(0,1)\t(1,1)\n",
        "(a) b\nb c\n",
        "(a,b\nb,c\n",
        "(: b\nb c\n",
    ],
)
def test_labels_with_brackets_are_no_tree(tmp_path, text):
    assert load(tmp_path, text).vertices == 3


def test_rows_of_tuples_are_no_trees(tmp_path):
    assert "tuples" in refused(tmp_path, "(1, 2);\n(2, 3);\n").cause
