"""A row with one blank end is a vertex, unless it is a total or may have been cut."""

import gzip

import pytest

from tests.io.checks import arcs_of, expected_arcs, labels_of, load, noted, refused, spelled


@pytest.mark.parametrize("mark", ",;\t")
@pytest.mark.parametrize("lone", ["z,,", ",z,", "z,,9", ' z , "" ,'])
def test_a_blank_end_leaves_the_other_as_a_vertex(tmp_path, mark, lone):
    text = f"from,to,km\na,b,1\n{lone}\nb,c,2\n".replace(",", mark)
    graph = load(tmp_path, text, weighted=True)
    assert (arcs_of(graph), labels_of(graph)) == (spelled("a-b:1 b-c:2"), ["a", "b", "z", "c"])
    assert noted(graph, "(1 in all)") and not graph.reading.suspect


def test_a_root_has_no_parent(tmp_path):
    graph = load(tmp_path, "child,parent\r\nBig Ash,\r\nBox,Big Ash\r\n", directed=True)
    assert arcs_of(graph) == expected_arcs([("Big Ash", "Box")], True)
    assert graph.reading.first_edge == ("Big Ash", "Box")


@pytest.mark.parametrize("header", ["id,parent\n", ""])
@pytest.mark.parametrize("word", ["NULL", "0", "-1", "no parent at all, ever"])
def test_missing_says_how_a_blank_is_written(tmp_path, header, word):
    text = f'{header}5,"{word}"\n6,5\n7,5\n8,"{word}"'.replace('"', '"' * ("," in word))
    graph = load(tmp_path, text, missing=word)
    assert (arcs_of(graph), labels_of(graph)) == (spelled("6-5 7-5"), ["5", "6", "7", "8"])


def test_a_missing_number_may_be_written_as_a_float(tmp_path):
    graph = load(tmp_path, "id,parent\n1,-1.0\n2,1.0\n3,-1.0\n", missing="-1")
    assert (graph.vertices, arcs_of(graph)) == (3, spelled("1-2"))


def test_a_lone_label_with_a_space_is_no_edge(tmp_path):
    graph = load(tmp_path, "from\tto\nRed line\t\na\tb\nb\tc\n")
    assert (labels_of(graph), graph.edges) == (["Red line", "a", "b", "c"], 2)


def test_missing_is_spelled_exactly(tmp_path):
    graph = load(tmp_path, "from,to\na,NULL\nb,null\nc,NULLS\n", missing="NULL")
    assert arcs_of(graph) == spelled("b-null c-NULLS")
    assert noted(load(tmp_path, "from,to\na,NULL\nb,a\n"), "--missing 'NULL'")
    assert noted(load(tmp_path, "p edge 2 1\ne 1 2\n", missing="NULL"), "no use for --missing")


@pytest.mark.parametrize(
    "total", ["0,Total,,3\n", "0,,SUM,3\n", "Grand Total,,,3\n", "0,Total:,,3"]
)
def test_a_row_of_totals_is_skipped(tmp_path, total):
    graph = load(tmp_path, f"ref,from,to,km\n1,a,b,1\n2,b,c,2\n{total}", weighted=True)
    assert (graph.vertices, arcs_of(graph)) == (3, spelled("a-b:1 b-c:2"))
    assert noted(graph, "totals")


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ("from,to\na,b\nb,", 3, "cut short"),
        ("from,to\na,b\nb\nb,c\n", 3, "one field"),
        ("from,to,km\na,b,1\nb,\nb,c,2\n", 3, "missing"),
        ("from,to,km\na,b,1\n,,4\nb,c,2\n", 3, "missing"),
        ("a,b\nb,\nb,c\n", 2, "--header"),
        ("from,to\na,\n,b\n", None, "no row has both ends"),
    ],
)
def test_any_other_gap_is_damage(tmp_path, text, line, words):
    error = refused(tmp_path, text)
    assert (error.line, words in error.cause) == (line, True), error


def test_a_lone_end_stays_on_its_side(tmp_path):
    text = "actor,film\na,x\nb,x\nc,\n,y\n"
    graph = load(tmp_path, text, format="bipartite")
    assert (labels_of(graph), graph.edges) == (["La", "Lb", "Lc", "Rx", "Ry"], 2)
    graph = load(tmp_path, text, project="left")
    assert (labels_of(graph), arcs_of(graph)) == (["a", "b", "c"], spelled("a-b"))


def test_the_order_of_the_vertices_does_not_depend_on_the_chunks(tmp_path, tiny_buffers):
    rows = [f"v{v},{f'v{v // 2}' if v % 7 else ''}\n" for v in range(200)]
    for data in (text := "".join(["from,to\n", *rows]).encode()), gzip.compress(text):
        graph = load(tmp_path, data, threads=3)
        assert (labels_of(graph), graph.edges) == ([f"v{v}" for v in range(200)], 171)
        assert noted(graph, "(29 in all)")
