"""The forms of a graph in JSON."""

import gc
import json
import random

import networkx as nx
import pytest

from diameter_cli.io import memory
from diameter_cli.io.documents.declarations import Numbering
from diameter_cli.io.formats.json_graph import document, ids
from tests.io.checks import arcs_of, labels_of, load, noted, refused, spelled


def links(*pairs, keys=("source", "target", "weight")):
    return [dict(zip(keys, pair, strict=False)) for pair in pairs]


def nodes(values, key="id"):
    return [{key: value} for value in values]


def wrapped(records):
    return [{"data": record} for record in records]


def read(folder, value, **options):
    return load(folder, json.dumps(value), **options)


PATH = (("a", "b", 2), ("b", "c", 0.5))
BY_PLACE = ((0, 1, 2), (1, 2, 0.5))
LISTS = {"a": [["b", 2]], "b": [["c", 0.5]], "c": [], "d": None}
MATRIX = [[0, 2, 0, 0], [0, 0, 0.5, 0], [0, -1, 0, None], [0, 0, 0, 0]]


@pytest.mark.parametrize(
    "value",
    [
        {"nodes": nodes("abcd"), "links": links(*PATH)},
        {"Edges": links(*PATH, keys=("from", "to", "cost")), "Vertices": list("abcd")},
        {"nodes": nodes("abcd", "name"), "links": links(*BY_PLACE)},
        {"nodes": nodes("abcd"), "links": links(*BY_PLACE)},
        {"nodes": nodes("abcd", "name"), "links": links(("0", "1", "2"), ("1", "2", "0.5"))},
        {"nodes": nodes("dabc", "name"), "links": links((2, 3, 2), (3, 4, 0.5))},
        {"nodes": nodes("abcd", "city"), "links": links(*PATH)},
        {"nodes": nodes("abcd"), "links": links(*(({"id": u}, {"id": v}, w) for u, v, w in PATH))},
        {"nodes": nodes("abcd", "v"), "edges": links(*PATH, keys=("v", "w", "value"))},
        {"nodes": list("abcd"), "edges": PATH},
        {"nodes": list("abcd"), "routes": PATH},
        {"nodes": list("abcd"), "routes": LISTS},
        [{"villes": nodes("abcd"), "routes": links(*PATH, keys=("de", "vers", "weight"))}],
        {"nodes": nodes("abcd"), "edges": links(*PATH, keys=("de", "vers", "weight"))},
        {"nodes": nodes("abcd"), "edges": links(*PATH, keys=("cityA", "cityB", "weight"))},
        {"a": {"b": 2, "c": 0, "d": 0}, "b": {"c": 0.5, "d": 0}, "c": {"d": 0}, "d": {}},
        {"nodes": list("abcd"), "edges": dict(zip("xy", links(*PATH), strict=True))},
        {"graphs": [{"nodes": {v: {} for v in "abcd"}, "edges": links(*PATH)}]},
        {"status": 200, "data": {"net": {"nodes": nodes("abcd"), "links": links(*PATH)}}},
        {"elements": {"nodes": wrapped(nodes("abcd")), "edges": wrapped(links(*PATH))}},
        {"elements": wrapped(links(*PATH) + nodes("abcd"))},
        wrapped(nodes("abcd") + links(*PATH)),
        {
            "nodes": nodes("abcd"),
            "adjacency": [[{"id": "b", "weight": 2}], [{"id": "c", "weight": 0.5}], [], []],
        },
        {"nodes": list("abcd"), "matrix": MATRIX},
        {"nodes": list("abcd"), "graph": LISTS},
        LISTS,
        {"roads": LISTS},
        {"a": [[2, "b"]], "b": [[0.5, "c"]], "c": [], "d": []},
        {u: {"edges": [pair[::-1] for pair in row or []]} for u, row in LISTS.items()},
        {"towns": {u: {"at": {"x": 1}, "near": dict(row or [])} for u, row in LISTS.items()}},
        {"a": {"b": 2}, "b": {"c": {"weight": 0.5}}, "d": {}},
        {"a": links(PATH[0]), "b": links(PATH[1]), "d": []},
        {u: dict(zip("abcd", row, strict=True)) for u, row in zip("abcd", MATRIX, strict=True)},
        {vertex: {"x": 1, "neighbours": row} for vertex, row in LISTS.items()},
        [{"name": vertex, "imports": row} for vertex, row in LISTS.items()],
        {
            "_subgraph_cnt": 1,
            "objects": [{"_gvid": i, "name": name} for i, name in enumerate("sabcd")],
            "edges": links(*((0, *e) for e in PATH), keys=("_gvid", "tail", "head", "weight")),
        },
    ],
)
def test_each_form_gives_the_same_graph(tmp_path, value):
    graph = read(tmp_path, value, weighted=True, directed=True)
    assert arcs_of(graph) == spelled("a-b:2 b-c:0.5", True)
    assert sorted(labels_of(graph)) == list("abcd")


@pytest.mark.parametrize(
    ("value", "arcs"),
    [
        (links(*PATH), "a-b b-c"),
        (PATH, "a-b b-c"),
        ([["a", "likes", "b"], ["b", "likes", "c"]], "a-b b-c"),
        ({"source": ["a", "b"], "target": ["b", "c"]}, "a-b b-c"),
        ({"source": {"0": "a", "1": "b"}, "target": {"0": "b", "1": "c"}}, "a-b b-c"),
        ({"source": ["target"], "target": ["c"]}, "source-target target-c"),
        ({"link": {"b": {"w": 1}}, "b": {"c": {"w": 1}}}, "link-b b-c"),
        ({"1": [2, 3.0], "2": ["3"]}, "1-2 1-3 2-3"),
        ({"name": "a", "children": [{"name": "b", "children": nodes("c", "name")}]}, "a-b b-c"),
        ({"name": "a", "children": nodes("bb", "name")}, "0-1 0-2"),
        ({"u": {"dst": ["v"], "at": [0, 0]}, "v": {"dst": ["w"], "at": [0, 1]}}, "u-v v-w"),
        ({"1": [0], "7": [1]}, "1-0 7-1"),
        ([[0, 1], [1, 2], [2, 3]], "0-1 1-2 2-3"),
        ([[0, 1, 2, 3], [1, 2, 3, 4]], "0-1 1-2 2-3 3-4"),
        ([[0, 1, 0], [0, 0, 1], [0, 0, 0]], "0-1 1-2"),
        ({"edges": [[0, 1, 2, 3], [1, 2, 3, 4]]}, "0-1 1-2 2-3 3-4"),
        ({"edges": [["a", "b", 7, 8], ["b", "c", 7, 8]]}, "a-b b-c"),
        ({"edges": [[0, 1, 0], [0, 0, 1], [0, 0, 0]]}, "0-1 1-2"),
        ({"edges": [["a", "b", 7, 8], ["b", "c", 7, 8], ["c", "a", 7, 8]]}, "a-b b-c c-a"),
        ({"nodes": list("abc"), "edges": [[1, 2], [0, 2], [0, 1]]}, "a-b a-c b-a b-c c-a c-b"),
        ([[1, 2], [2], []], "0-1 0-2 1-2"),
        ([[1, 2], [0, 2], [0, 1]], "0-1 0-2 1-0 1-2 2-0 2-1"),
        ({"nodes": nodes([2, 0, 1]), "links": links((0, 1))}, "0-1"),
        ({"nodes": nodes("xxy", "name"), "links": links((0, 1), (1, 2))}, "0-1 1-2"),
    ],
)
def test_the_shape_tells_what_the_keys_do_not(tmp_path, value, arcs):
    assert arcs_of(read(tmp_path, value, directed=True)) == spelled(arcs, True)


def test_an_id_may_be_an_array(tmp_path):
    graph = read(tmp_path, nx.node_link_data(nx.grid_2d_graph(1, 2), edges="links"))
    assert list(arcs_of(graph)) == [("[0, 0]", "[0, 1]"), ("[0, 1]", "[0, 0]")]


def test_json_lines_are_one_array(tmp_path):
    text = "\r\n".join(map(json.dumps, links(*PATH))) + "\n\n"
    assert arcs_of(load(tmp_path, text)) == spelled("a-b b-c")


def test_other_keys_are_named_by_options(tmp_path):
    value = links(*PATH, keys=("who", "whom", "km"))
    assert "--columns" in refused(tmp_path, json.dumps(value)).cause
    graph = read(tmp_path, value, columns=["who", "whom"], weight="km")
    assert (arcs_of(graph), noted(graph, "no use")) == (spelled("a-b:2 b-c:0.5"), False)


@pytest.mark.parametrize(
    ("graph", "edge", "arcs", "guessed"),
    [
        ({}, {}, "a-b b-a b-c c-b", True),
        ({"directed": False}, {}, "a-b b-a b-c c-b", False),
        ({"directed": True}, {}, "a-b b-c", False),
        ({"options": {"type": "directed"}}, {"undirected": True}, "a-b b-c c-b", False),
        ({}, {"directed": True}, "a-b b-a b-c", True),
    ],
)
def test_direction_is_the_edge_s_or_else_the_graph_s(tmp_path, graph, edge, arcs, guessed):
    first, second = links(*PATH)
    edges = {"edges": [first, second | edge]}
    for value in (edges | graph, {"elements": edges} | graph):
        found = read(tmp_path, value)
        assert (arcs_of(found), noted(found, "no direction")) == (spelled(arcs, True), guessed)


@pytest.mark.parametrize(
    ("value", "words"),
    [
        ({"nodes": nodes("ab"), "links": links(*PATH)}, "does not declare, such as 'c'"),
        ({"nodes": nodes("abbc"), "links": links(*PATH)}, "share an id, such as 'b'"),
        ({"nodes": nodes([1, 2, 3]), "links": links(*BY_PLACE)}, "places in the list of nodes"),
        ({"links": links(*PATH), "arcs": links(*PATH)}, "under 'arcs' were left out"),
        ({"a": {"b": 0}, "b": {"c": 1}}, "value 0 counts too"),
        ([{"id": "a", "deps": ["b", "c"]}, {"id": "b"}], "does not declare, such as 'c'"),
        (links(("a", ["b", "c"])), "an end is an array"),
        ({"fruit": ["fig"], "nuts": ["pecan"]}, "Suspect"),
        (links(*PATH), "attribute 'weight'"),
    ],
)
def test_a_guess_is_noted(tmp_path, value, words):
    assert noted(read(tmp_path, value), words)


@pytest.mark.parametrize(
    "value",
    [
        {},
        {"name": "app", "dependencies": {"left-pad": "^1.3"}},
        {"a": {"x": 1, "y": 2}, "b": {"x": 3, "y": 4}},
        {"nodes": nodes("abc")},
        {"nodes": list("abc")},
        {"shaders": nodes("ab", "name"), "textures": nodes("cd", "name")},
        {"nodes": [0, 1, 2], "positions": [[0, 1], [1, 2], [2, 2]]},
        [{"name": "a", "deps": [{"name": "b", "deps": [{"name": "c"}]}]}, {"name": "d"}],
        {"nodes": ["a"], "adjacency": [[1], [2], [0]]},
        {"u": {"at": [0, 0], "near": ["w"]}, "v": {"at": [0, 1], "near": ["u"]}},
        {"loss": [0.5, 0.25]},
        nodes("abc"),
        [[0.5, 1.5], [2.5, 3.5], [1.5, 1.5]],
        [[1, 1, 0, 0], [0, 1, 1, 0], [0, 0, 1, 1]],
    ],
)
def test_other_json_is_no_graph(tmp_path, value):
    assert "no form of a graph" in refused(tmp_path, json.dumps(value)).cause


GOOD = (
    '{"nodes": [{"name": "[{"}, {"name": "\\""}], "links": [\n{"source":0,"target":1,"value":1},\n'
)


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        (GOOD + '{"source": 0, "target": 1, "value": -1}]}', 3, "negative"),
        (GOOD + '{"source": 0, "target": 1, "value": NaN}]}', 3, "not a finite number"),
        (GOOD + '{"source": 0, "target": 1}]}', 3, "no 'value'"),
        (GOOD + '{"source": 0, "target": 1, "value": null}]}', 3, "weight is missing"),
        ("// saved today\n" + GOOD, None, "with comments"),
        ("```json\n" + GOOD, None, "Markdown"),
        (GOOD + '{"source": 0}]}', 3, "no 'target'"),
        (GOOD + '{"source": 0, "target": null}]}', 3, "missing"),
        (GOOD + '{"source": 0, "target": true}]}', 3, "neither text"),
        (GOOD + '{"source": 0, "target": 2}]}', 3, "'2' is neither the id"),
        (GOOD + '{"source": 0, "tar', 3, "cut short"),
        (GOOD + "]}", 3, "broken"),
        (GOOD + "1" * 5000 + "]}", None, "digits"),
        (GOOD.encode() + b'"\xe9"]}', 3, "--encoding"),
        (json.dumps([{"nodes": ["a"], "links": []}] * 2), None, "several graphs"),
        ('{"a": ' + "[" * 1_000_000, None, "nested"),
    ],
    ids=lambda value: str(value)[-20:],
)
def test_a_fault_is_an_error_with_its_line(tmp_path, text, line, words):
    error = refused(tmp_path, text, weighted=True)
    assert (error.line, words in error.cause) == (line, True), error


def test_brackets_in_strings_are_not_nesting(tmp_path, monkeypatch):
    monkeypatch.setattr(document, "_SLICE", 7)
    assert read(tmp_path, {"\\": ['"' + "[" * 300], "b": ["\\"]}).vertices == 3


def test_too_much_is_refused_before_it_is_parsed(tmp_path, monkeypatch):
    text = "[" + "{}," * 500_000  # broken, which parsing would find
    monkeypatch.setattr(memory, "available", lambda: 50_000_000)
    assert "memory" in refused(tmp_path, text).cause
    monkeypatch.setattr(document, "MAX_SIZE", 1000)
    assert "most allowed" in refused(tmp_path, text).cause


@pytest.mark.parametrize(
    "pool",
    [
        ["", "7", "07", "7.0", "a", "a\0", "é", "〰", "😀", "\ud800", "\udc00", "?", "x" * 99],
        [0, -1, 7, 2**28, 2**70, *range(100, 400)],
        [7, "7", 7.5],
    ],
)
def test_many_ids_are_numbered_as_a_dict_would_number_them(monkeypatch, pool):
    monkeypatch.setattr(ids, "BATCH", 16)
    column, expected = random.Random(0).choices(pool, k=500), {pool[-1]: 0}
    numbering = Numbering(expected)
    numbers = [expected.setdefault(each, len(expected)) for each in column]
    assert ids.number_ids(column, numbering).tolist() == numbers
    assert list(numbering) == list(expected)


def test_garbage_is_collected_again_after_a_read_or_a_refusal(tmp_path):
    read(tmp_path, links(*PATH))
    assert gc.isenabled()
    assert "broken" in str(refused(tmp_path, '{"links": [}'))
    assert gc.isenabled()


def test_a_full_matrix_is_refused_before_its_edges_are_listed(tmp_path, monkeypatch):
    monkeypatch.setattr(memory, "available", lambda: 550_000)
    assert read(tmp_path, [[1] + [0] * 99] * 100).edges == 99
    assert "parsed whole" in refused(tmp_path, json.dumps([[1] * 100] * 100)).cause


def test_a_number_before_a_word_is_the_neighbour_if_it_is_a_node(tmp_path):
    graph = read(tmp_path, {"1": [[2, "3"]], "2": [[3, "1"]], "3": [], "4": [[3, "2"]]})
    assert arcs_of(graph) == spelled("1-2 2-3 3-4")


@pytest.mark.parametrize(
    "value",
    [
        {"a": {"likes": ["b"], "hates": []}, "b": {"likes": [], "hates": ["a"]}},
        {"a": {"tags": ["b", "red"]}, "b": {"tags": ["a"]}},
        {"1": {"marks": [2], "age": 9}, "2": {"marks": [1], "age": 8}},
    ],
)
def test_a_key_of_any_name_must_alone_list_only_names_of_nodes(tmp_path, value):
    assert "no form of a graph" in str(refused(tmp_path, json.dumps(value)))
