"""JSON by the rules of whatever wrote it, and JSON that is a table."""

import json

import networkx as nx
import pandas as pd
import pytest

from diameter_cli.io.options import Edition
from tests.io.checks import arcs_of, labels_of, load, noted, refused, spelled, suspected
from tests.io.formats.test_json_graph import links, nodes, read

PATH = [("a", "b"), ("b", "c")]
WRITERS = [nx.node_link_data, nx.adjacency_data, nx.cytoscape_data]


def path_with(kind, **attributes):
    graph = kind()
    graph.add_edges_from(PATH, **attributes)
    return graph


@pytest.mark.parametrize("write", WRITERS)
@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
@pytest.mark.parametrize("name", ["oneway", "directed", "bidirectional"])
@pytest.mark.parametrize("value", [True, False])
def test_no_attribute_turns_an_edge_of_networkx(tmp_path, write, kind, name, value):
    graph = read(tmp_path, write(path_with(kind, **{name: value})))
    assert arcs_of(graph) == spelled("a-b b-c", kind is nx.DiGraph)


@pytest.mark.parametrize("write", WRITERS[:2])
@pytest.mark.parametrize("attributes", [{"to": "x"}, {"src": "x", "dst": "y"}, {"node": "c"}])
def test_no_attribute_is_an_end_in_networkx(tmp_path, write, attributes):
    graph = read(tmp_path, {"net": write(path_with(nx.DiGraph, **attributes))})
    assert arcs_of(graph) == spelled("a-b b-c", True)


def test_oneway_counts_only_where_the_graph_gives_no_direction(tmp_path):
    value = {"edges": [edge | {"oneway": True} for edge in links(*PATH)]}
    assert read(tmp_path, value).directed
    graph = read(tmp_path, value | {"directed": False})
    assert (graph.directed, noted(graph, "'oneway'")) == (False, True)


JGF = {"nodes": {v: {} for v in "abc"}, "edges": links(*PATH)}


@pytest.mark.parametrize(
    ("value", "directed"),
    [
        ({"graph": JGF}, True),
        ({"graphs": [JGF | {"nodes": nodes("abc"), "type": "ties"}]}, True),
        ({"graph": JGF | {"directed": False}}, False),
        (JGF, False),
        ({"graph": JGF, "status": 200}, False),
        ({"graph": {"nodes": nodes("abc"), "links": links(*PATH)}}, False),
        ({"graph": {"nodes": nodes("abc"), "edges": links(("a", "b", 1), ("b", "c", 2))}}, False),
    ],
)
def test_json_graph_format_alone_is_directed_by_default(tmp_path, value, directed):
    assert arcs_of(read(tmp_path, value)) == spelled("a-b b-c", directed)


HYPER = {"graph": {"nodes": JGF["nodes"], "hyperedges": links((["a", "b"], ["c"]))}}


def test_hyperedges_are_refused(tmp_path):
    assert "hyperedge" in refused(tmp_path, json.dumps(HYPER)).cause


GRAPHVIZ = {
    "directed": True,
    "_subgraph_cnt": 1,
    "objects": [{"_gvid": i, "name": name} for i, name in enumerate("s3b1")],
    "edges": links((0, 1, 2), (1, 2, 3), keys=("_gvid", "tail", "head")),
}


def test_graphviz_s_vertices_keep_their_names_and_their_order(tmp_path):
    graph = read(tmp_path, GRAPHVIZ)
    assert (labels_of(graph), arcs_of(graph)) == (list("3b1"), spelled("3-b b-1", True))


@pytest.mark.parametrize("orient", ["split", "records", "index", "columns", "values", "table"])
def test_each_orientation_of_pandas_is_the_same_table(tmp_path, orient):
    frame = pd.DataFrame([("z", None, None), ("a", "b", 2), ("b", "c", 3), ("c", "d", 4)][::-1])
    frame.columns = ["source", "target", "minutes"]
    graph = load(tmp_path, frame.to_json(orient=orient), weighted=True)
    assert (arcs_of(graph), graph.vertices) == (spelled("a-b:2 b-c:3 c-d:4"), 5)


HEADED = [["kind", "to", "from"], ["x", "b", "a"], ["x", "c", "b"]]
SPLIT = {"columns": ["kind", "who", "whom"], "index": [0, 1], "data": [["x", *e] for e in PATH]}


@pytest.mark.parametrize(
    ("value", "columns"),
    [
        (HEADED, None),
        ({"nodes": list("abc"), "edges": HEADED}, None),
        ({"columns": ["who", "whom"], "data": PATH}, None),
        (
            {"columns": list("cab"), "index": list("abc"), "data": [[0, 0, 1], [1, 0, 0], [0] * 3]},
            None,
        ),
        (SPLIT, ["who", "whom"]),
        (SPLIT, [2, 3]),
        ([{"id": "a"}, {"id": "b", "parentId": "a"}, {"id": "c", "parentId": "b"}], None),
    ],
)
def test_a_table_is_read_by_its_columns(tmp_path, value, columns):
    graph = read(tmp_path, value, columns=columns, directed=True)
    assert (arcs_of(graph), graph.vertices) == (spelled("a-b b-c", True), 3)


def test_a_table_whose_ends_are_not_known_asks_for_them(tmp_path):
    assert "'kind, who, whom'. Give --columns" in refused(tmp_path, json.dumps(SPLIT)).cause


@pytest.mark.parametrize(("blank", "missing"), [(None, None), ("", None), ("NA", "NA"), (-1, "-1")])
def test_a_blank_end_leaves_the_other_as_a_vertex(tmp_path, blank, missing):
    value = links(("a", "b", 2), (blank, "z", None), ("b", "c", 3))
    graph = read(tmp_path, value, missing=missing, weighted=True)
    assert (arcs_of(graph), graph.vertices) == (spelled("a-b:2 b-c:3"), 4)
    assert noted(graph, "one blank end")


@pytest.mark.parametrize(
    ("pairs", "words"), [([*PATH, (None, "")], "both ends"), ([("a", None)], "no edge has both")]
)
def test_a_table_needs_its_ends(tmp_path, pairs, words):
    assert words in refused(tmp_path, json.dumps(links(*pairs))).cause


def with_numbers(**columns):
    edges = links((0, 1), (1, 2), keys=("stop_a", "stop_b"))
    return [edge | {key: each[i] for key, each in columns.items()} for i, edge in enumerate(edges)]


def test_the_only_number_that_could_be_a_length_is_the_weight(tmp_path):
    value = with_numbers(id=[7, 8], year=[2001, 2002], minutes=[3, 2], open=[True, False])
    assert noted(read(tmp_path, value), "attribute 'minutes'")
    graph = read(tmp_path, value, weighted=True)
    assert (arcs_of(graph), graph.reading.suspect) == (spelled("0-1:3 1-2:2"), False)
    guesses = dict(graph.reading.guesses)
    assert (guesses["columns"], guesses["weight"]) == (("stop_a", "stop_b"), "minutes")
    value = with_numbers(minutes=[3, 2], fare=[1, 1])
    assert "--weight" in refused(tmp_path, json.dumps(value), weighted=True).cause


def test_a_year_is_no_length_unless_it_is_asked_for(tmp_path):
    value = with_numbers(year=[2001, 2002])
    assert not noted(read(tmp_path, value), "--weighted")
    assert suspected(read(tmp_path, value, weighted=True), "'year'")
    assert not read(tmp_path, value, weight="year").reading.suspect


@pytest.mark.parametrize(
    ("value", "labels", "directed"),
    [
        (nx.node_link_data(path_with(nx.Graph, oneway=True)), "a b c", True),
        (nx.adjacency_data(path_with(nx.Graph, to="x")), "a b c x", False),
        ({"graph": JGF}, "a b c", False),
        (GRAPHVIZ, "1 2 3", True),
        (HEADED, "kind x to b c", False),
        ({"columns": ["u", "v"], "data": PATH}, "columns data u v a b", False),
        (links(("a", "b"), ("c", "")), "a c b ", False),
        (HYPER, "['a', 'b'] ['c']", False),
    ],
)
def test_the_second_edition_reads_as_it_did(tmp_path, value, labels, directed):
    graph = read(tmp_path, value, edition=Edition.SECOND)
    assert (" ".join(labels_of(graph)), graph.directed) == (labels, directed)
