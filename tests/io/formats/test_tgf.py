import pytest

from diameter_cli.io.options import Edition
from tests.io.checks import arcs_of, labels_of, load, noted, refused, spelled


@pytest.mark.parametrize(
    ("vertices", "labels"),
    [
        ("1 Alder\n2 Birch\n3 Cedar", "Alder|Birch|Cedar"),
        ('1 "Red" oak, no. #1\n2 "White oak"\n3 5" nail', '"Red" oak, no. #1|White oak|5" nail'),
        ("# made by hand\n#\n1 oak\n2 oak\n3 elm", "1|2|3"),
        ("3\r\n2\r\n1\r", "3|2|1"),
        ("1 1\n2 2\n3 3", "1|2|3"),
    ],
)
def test_it_is_known_by_its_content_and_keeps_isolated_vertices(tmp_path, vertices, labels):
    graph = load(tmp_path, f"{vertices}\n# \n1 2 next to\n")
    assert (labels_of(graph), graph.edges) == (labels.split("|"), 1)
    assert noted(graph, "--format edgelist") and noted(graph, "--directed")


@pytest.mark.parametrize("row", ["{0} {0}", "{0} tree no. {0}", "{0}", "n{0} w{0}"])
def test_the_line_that_divides_it_may_lie_past_the_sample(tmp_path, row):
    edges = "n1 n2\nn2 n3\n" if row[0] == "n" else "1 2\n2 3\n"
    graph = load(tmp_path, "\n".join(map(row.format, range(500))) + "\n#\n" + edges)
    assert (graph.vertices, graph.edges) == (500, 2)


def test_the_labels_of_edges_are_the_weights(tmp_path):
    text = "a\nb\nc\n#\na b 2\nb c 0.5\n"
    assert arcs_of(load(tmp_path, text, weighted=True)) == spelled("a-b:2 b-c:0.5")
    assert noted(load(tmp_path, text), "--weighted")
    assert refused(tmp_path, text + "c a 3 km\n", weighted=True).line == 7


@pytest.mark.parametrize(
    "text",
    [
        "1 2\n2 3\n#\n3 4\n",
        "1 2\n2 3\n3 4\n#\n1 3\n",
        "1 5\n2 6\n3 7\n#\n1 2\n2 3\n",
        "a b\nb c\nc d\n#\na c\n",
        "a x\nb x\nc y\n#\na b\n",
        "ann bo\ncy di\n#\nann cy\n",
        "0 0 6\n1 1 4\n#\n0 1 3\n",
        "1 ann\n2 bo\n#\n3 cy\n",
        "3\n1 2\n2 3\n#\n1 3\n",
        "0 0\n1 1\n0 1\n1 2\n",
    ],
)
def test_an_edge_list_with_an_empty_comment_stays_one(tmp_path, text):
    assert arcs_of(load(tmp_path, text)) == arcs_of(load(tmp_path, text, format="edgelist"))


def test_the_name_settles_a_doubt_and_an_option_overrides_it(tmp_path):
    text = "1 0\n2 1\n3 2\n#\n1 3\n"
    assert arcs_of(load(tmp_path, text, "g.tgf")) == spelled("0-2")
    assert load(tmp_path, text, "g.tgf", format="edgelist").edges == 4
    assert load(tmp_path, text, "g.tgf", edition=Edition.SECOND).edges == 4
    assert load(tmp_path, "1 2\n2 3\n", "g.tgf").edges == 2
    assert load(tmp_path, "1\n2\n3\n#\n1 2 3\n", "g.adjlist").edges == 2


@pytest.mark.parametrize(
    ("rest", "line", "words"),
    [("#\n1 2\n2 3\n", 5, "no vertex '3'"), ("#\n1 2\n2", 5, "no edge"), ("", None, "cut short")],
)
def test_damage_is_refused(tmp_path, rest, line, words):
    error = refused(tmp_path, f"1 Alder\n2 Birch\n{rest}", "g.tgf")
    assert (error.line, words in error.cause) == (line, True), error
