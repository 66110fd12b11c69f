import random

import igraph
import pytest

from diameter_cli.io import memory
from diameter_cli.io.reading import read
from diameter_cli.io.stored.conversion import convert
from tests.io.checks import (
    arcs_of,
    expected_arcs,
    labels_of,
    load,
    noted,
    refused,
    spelled,
    suspected,
)
from tests.io.writers import named, random_sample


def dl(text):
    """A slash stands for a line end."""
    return f"DL {text}\n".replace("/", "\n")


@pytest.mark.parametrize(
    ("text", "edges", "directed"),
    [
        ("n=3 data: 0 2 0 0/0 3/0 0 0", "1-2:2 2-3:3", True),
        ("N 3, diagonal = absent/Data :/2 0/0 3/4 0", "1-2:2 2-3:3 3-1:4", True),
        ("n=3 format=lowerhalf/data:/9/2 9/0 3 9", "1-2:2 2-3:3", False),
        (
            "n=3 format=lh diagonal absent labels embedded/data:/a b c/a/b 2/c 0 3",
            "a-b:2 b-c:3",
            False,
        ),
        ("n=3 format=upperhalf/data:/9 2 0/9 3/9", "1-2:2 2-3:3", False),
        ("n=2/row labels embedded/data:/0 0 5/1 0 0", "0-1:5", True),
        ("n=2/labels embedded/data:/b a/A 5 0/B 0 0", "A-B:5", True),
        ("nr=2 nc=2/row labels:/a b/col labels:/a b/data:/0 5/0 0", "a-b:5", True),
        ("n=3/data:/0 2 NA/. 0 1E38/? 0.0 0", "1-2:2", True),
        ("n=3 format=el1/labels:/a,b/c/data:/1 2 2.5/2,3/3 1 0", "a-b:2.5 b-c:1", True),
        ("format=edgelist1/labels embedded:/data:/a b 2/B c 3", "a-b:2 b-c:3", True),
        ("n=3 format=edgelist1/labels embedded:/data:/a b 2/B a 3", "a-b:2 B-a:3", True),
        ("n=3 format=ranklist1/data:/1 3 2", "1-3:1 1-2:2", True),
        ("nr=2 nc=3/data:/0 2 0/0 0 3", "L1-R2:2 L2-R3:3", False),
        ("nr=2 nc=2/data:/1 2/0 0", "L1-R1:1 L1-R2:2", False),
        ("nr=2 nc=1 format=el2/labels embedded/data:/a a 2/b A 3", "La-Ra:2 Lb-Ra:3", False),
    ],
)
def test_each_layout_gives_its_ties(tmp_path, text, edges, directed):
    assert arcs_of(load(tmp_path, dl(text), weighted=True)) == spelled(edges, directed)


def test_a_row_of_nodelist1b_is_known_by_its_place(tmp_path):
    graph = load(tmp_path, dl("n=3 format=nodelist1b/data:/2 2 3/0/1 2"))
    assert arcs_of(graph) == spelled("1-2 1-3 3-2", directed=True)


def test_igraph_reads_the_same_list(tmp_path):
    path = named("nodelist.dl").save(random_sample(random.Random(5)), tmp_path)
    path.write_text(path.read_text() + "\n")
    theirs = igraph.Graph.Read_DL(str(path))
    edges = [theirs.vs[list(ends)]["name"] for ends in theirs.get_edgelist()]
    assert arcs_of(read(path)) == expected_arcs(edges, directed=True)


@pytest.mark.parametrize(
    ("text", "labels"),
    [
        ('labels:/"big data: x" data,n/data:/1 2', "big data: x|data|n"),
        ("labels:/Ann Lee, Jr./On data:ink/matrix/data:/1 2", "Ann Lee, Jr.|On data:ink|matrix"),
        ("labels: a a b/data:/1 2", "1|2|3"),
        ("labels: c b a/labels embedded/data:/a b", "c|b|a"),
        ("labels embedded/data:/#a %b", "#a#1|%b|#3"),
    ],
)
def test_each_declared_vertex_has_a_label(tmp_path, text, labels):
    assert labels_of(load(tmp_path, dl(f"n=3 format=edgelist1/{text}"))) == labels.split("|")


def test_a_header_may_be_of_any_length(tmp_path):
    labels = [f"v{number}" for number in range(5000)]
    text = dl(f"n=5000 format=el1/labels:/{'/'.join(labels)}/data:/1 5000")
    assert labels_of(load(tmp_path, text)) == labels
    assert refused(tmp_path, text + "1 5001\n").line == 5005


@pytest.mark.parametrize(
    "data", ["data:/0 1 0 0 0 0 0 0 0/0 0 0 0 0 1 0 0 0", "format=edgelist1 data:/1 2/!/2 3/!"]
)
def test_matrices_are_merged_unless_one_is_chosen(tmp_path, data):
    text = dl(f"n=3 nm=2/matrix labels:/work,play/{data}")
    graph = load(tmp_path, text)
    assert (arcs_of(graph), noted(graph, "--sheet")) == (spelled("1-2 2-3", True), True)
    for sheet, edges in (("PLAY", "2-3"), (1, "1-2")):
        graph = load(tmp_path, text, sheet=sheet)
        assert (arcs_of(graph), graph.reading.notes) == (spelled(edges, True), ())
    assert "work, play" in refused(tmp_path, text, sheet="rest").cause


def test_two_modes_can_be_projected_and_converted(tmp_path):
    text = dl("nr=3 nc=2 format=nodelist2/row labels: a b c/column labels: x y/data:/1 1/2 1 2/3 2")
    assert arcs_of(load(tmp_path, text, project="left")) == spelled("a-b b-c")
    assert arcs_of(load(tmp_path, text, project="right")) == spelled("x-y")
    convert(tmp_path / "g.txt", tmp_path / "g.csr")
    assert arcs_of(read(tmp_path / "g.csr")) == spelled("La-Rx Lb-Rx Lb-Ry Lc-Ry")
    assert "one set" in refused(tmp_path, dl("n=2 format=el1/data:/1 2"), project="left").cause


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("n=2/data:/0 2/0 0", "--weighted"),
        ("n=2/data:/0 1/NA 0", "Missing"),
        ("nr=2 nc=2/data:/0 1/0 0", "Write N="),
        ("n=2 format=el1/data:/1 2 0", "value is 0"),
        ("n=3 format=el1 labels embedded/data:/a b/B a", None),
        ("n=2 format=el1 labels embedded/data:/a b/B a", "only in case"),
        ("n=3 format=el1 labels embedded/data:/a b", "only 2 are named"),
    ],
)
def test_each_guess_has_a_note(tmp_path, text, words):
    graph = load(tmp_path, dl(text))
    assert noted(graph, words) if words else not graph.reading.notes


def test_odd_matrices_are_suspect(tmp_path):
    assert suspected(load(tmp_path, dl("n=4 format=uh diagonal absent/data:/1 2 3 4 5 6")), "pair")
    assert suspected(load(tmp_path, dl("n=2 labels embedded/data:/x y/a 0 1/b 0 0")), "NR=")


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ("n=2/data:/0 1/0", None, "cut short"),
        ("n=2/data:/0 1/0 0/1", 5, "past the 4"),
        ("n=2/data:/0 1/x 0", 4, "not a number"),
        ("n=2/labels:/a b", None, "no line DATA"),
        ("n=2/colour=red/data:/0 1 0 0", 2, "no statement"),
        ("n=2/datafile=x.txt", 2, "another file"),
        ("n=3/labels: a b/data:/0 1 0 0 0 0 0 0 0", None, "2 labels"),
        ("format=fm/data:/0", None, "Add N="),
        ("n=2 format=blockmatrix/data:/rows 1", None, "cannot be read"),
        ("nr=2 nc=3 format=lowerhalf/data:/0 1 0", None, "as many rows"),
        ("n=2 format=el1/data:/1 2/2 3", 4, "no vertex '3'"),
        ("n=2 format=el1/data:/1 2/2", 4, "two vertices"),
        ("n=2 format=el1/data:/1 2/!/2 1", 5, "last matrix"),
        ("n=2 nm=2 format=el1/data:/1 2", None, "cut short"),
        ("n=2 format=el1 labels embedded/data:/a b/b c", None, "3 labels"),
        ("n=2 format=nl1b/data:/1 2/2 1", 4, "count of its neighbours"),
        ("n=2 format=nl1b/data:/1 2", None, "cut short"),
        ("n=2 nm=2 row labels embedded/data:/a 0 1/b 0 0/b 0 1/a 0 0", 5, "another label"),
        ("n=900000000/data:/0", None, "memory"),
    ],
)
def test_damage_is_refused(tmp_path, monkeypatch, text, line, words):
    monkeypatch.setattr(memory, "available", lambda: 50_000_000)
    error = refused(tmp_path, dl(text))
    assert (error.line, words in error.cause) == (line, True), error


def test_an_edge_list_may_open_with_a_vertex_named_dl(tmp_path):
    assert arcs_of(load(tmp_path, "dl n 5\nn data 2\n")) == spelled("dl-n n-data")
