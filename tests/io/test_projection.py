"""--project, in the readers."""

import random
import re

import networkx as nx
import numpy as np
import openpyxl
import pandas as pd
import pytest
import scipy.io
import scipy.sparse
from networkx.algorithms import bipartite

import diameter_cli
from diameter_cli.io import memory
from diameter_cli.io.options import SIDES
from diameter_cli.io.reading import read
from diameter_cli.kernels.assembly import co_neighbours
from diameter_cli.kernels.errors import InputError, UsageError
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

CAST = "actor,film\nAnn,Up\nBo,Up\nBo,Ray\nRay,Ray\nCy,Solo\n"


def lines(pairs, form, first=(0, 0)):
    return "".join(form.format(u + first[0], v + first[1]) + "\n" for u, v in pairs)


def cells(pairs, shape):
    matrix = np.zeros(shape, np.int64)
    matrix[tuple(np.transpose(pairs))] = 1
    return matrix


def write_sheet(path, pairs, shape):
    book = openpyxl.Workbook()
    for row in [("actor", "film"), *((f"n{u}", f"n{v}") for u, v in pairs)]:
        book.active.append(row)
    book.save(path)


def write_incidence(path, pairs, shape):
    rows, columns = ([f"{mark}{v}" for v in range(n)] for mark, n in zip("rc", shape, strict=True))
    pd.DataFrame(cells(pairs, shape), rows, columns).to_csv(path)


def write_pajek(path, pairs, shape):
    """The modes have the same names, and the arcs run either way."""
    names = [f"n{v}" for size in shape for v in range(size)]
    arcs = [(u + 1, v + 1 + shape[0])[:: (-1) ** (u + v)] for u, v in pairs]
    listed = [f'{v} "{name}"\n' for v, name in enumerate(names, 1)]
    head = f"*Vertices {len(names)} {shape[0]}\n"
    path.write_text(head + "".join(listed[::-1]) + "*Arcs\n" + lines(arcs, "{} {}"))


def text(make):
    return lambda path, pairs, shape: path.write_text(make(pairs, shape))


def plain(side, v, shape):
    return str(v)


def named(side, v, shape):
    return f"n{v}"


# How to write the file, what it calls a vertex, and whether it has the vertices that have no edge.
FILES = {
    "plain.txt": (text(lambda pairs, _: lines(pairs, "{} {}")), plain, False),
    "cast.csv": (text(lambda pairs, _: "actor,film\n" + lines(pairs, "n{},n{}")), named, False),
    "out.konect": (text(lambda pairs, _: "% bip\n" + lines(pairs, "{} {} 3")), plain, False),
    "out.dynamic": (
        text(lambda pairs, _: "% asym dynamic\n" + lines(pairs, "{} {} +1 5")),
        plain,
        False,
    ),
    "index.txt": (lambda path, pairs, _: np.savetxt(path, np.transpose(pairs), "%d"), plain, False),
    "pairs.npy": (lambda path, pairs, _: np.save(path, pairs), plain, False),
    "cast.parquet": (
        lambda path, pairs, _: pd.DataFrame(pairs, columns=["user", "item"]).to_parquet(path),
        plain,
        False,
    ),
    "cast.xlsx": (write_sheet, named, False),
    "incidence.csv": (write_incidence, lambda side, v, _: f"{'rc'[side]}{v}", True),
    "dense.npy": (lambda path, *graph: np.save(path, cells(*graph)), plain, True),
    "sparse.npz": (
        lambda path, *graph: scipy.sparse.save_npz(path, scipy.sparse.csr_array(cells(*graph))),
        plain,
        True,
    ),
    "sparse.mtx": (
        lambda path, *graph: scipy.io.mmwrite(path, scipy.sparse.coo_array(cells(*graph))),
        lambda side, v, _: str(v + 1),
        True,
    ),
    "modes.net": (write_pajek, named, True),
    "pace.gr": (
        text(
            lambda pairs, shape: (
                f"p ocr {shape[0]} {shape[1]} {len(pairs)}\n"
                + lines(pairs, "{} {}", (1, shape[0] + 1))
            )
        ),
        lambda side, v, shape: str(v + 1 + side * shape[0]),
        True,
    ),
}


def check_against_networkx(folder, name, pairs, shape, **options):
    write, label, declares = FILES[name]
    write(folder / name, pairs, shape)
    both = nx.Graph(((0, u), (1, v)) for u, v in pairs)
    if declares:
        both.add_nodes_from((side, v) for side in (0, 1) for v in range(shape[side]))
    for side, project in enumerate(SIDES):
        expected = bipartite.projected_graph(both, [node for node in both if node[0] == side])
        expected = nx.relabel_nodes(expected, lambda node: label(*node, shape))
        graph = read(folder / name, project=project, **options)
        assert sorted(labels_of(graph)) == sorted(expected)
        assert arcs_of(graph) == expected_arcs(expected.edges, directed=False)
        assert noted(graph, f"projection of the {project} side")
        assert not (graph.reading.suspect or noted(graph, "directed") or noted(graph, "--weighted"))


@pytest.mark.parametrize("shape", [(30, 17), (12, 40), (25, 25)])
@pytest.mark.parametrize("name", FILES)
def test_every_two_sided_format_gives_what_networkx_does(tmp_path, name, shape):
    rng = random.Random(f"{name}{shape}")
    pairs = [(rng.randrange(shape[0]), rng.randrange(shape[1])) for _ in range(60)]
    check_against_networkx(tmp_path, name, pairs, shape)


@pytest.mark.parametrize("seed", range(6))
def test_short_rows_long_rows_and_crowds_are_right_on_several_threads(
    tmp_path, tiny_buffers, monkeypatch, seed
):
    monkeypatch.setattr(co_neighbours, "BATCH_ROWS", 7)
    rng, shape = random.Random(seed), (640 + seed, 300)
    degrees = rng.choices([0, 1, 2, 5, 18, 70], [5, 5, 20, 20, 10, 1], k=shape[1])
    pairs = [(u, v) for v, size in enumerate(degrees) for u in rng.sample(range(shape[0]), size)]
    check_against_networkx(tmp_path, "sparse.mtx", pairs, shape, threads=3)


def test_a_person_and_a_film_may_have_one_name(tmp_path):
    graph = load(tmp_path, CAST, project="left")
    assert (labels_of(graph), arcs_of(graph)) == (
        ["Ann", "Bo", "Ray", "Cy"],
        spelled("Ann-Bo Bo-Ray"),
    )
    assert noted(graph, "left side (column 'actor')") and noted(graph, "right (column 'film')")
    assert noted(graph, "as 'Ray' is, names two vertices (1 in all)")
    assert not noted(graph, "--format bipartite")


def test_the_order_of_columns_chooses_the_sides(tmp_path):
    graph = load(tmp_path, CAST, project="left", columns=["film", "actor"])
    assert arcs_of(graph) == spelled("Up-Ray")


def test_a_lone_edge_leaves_a_lone_vertex(tmp_path):
    graph = load(tmp_path, "1 1\n", project="right")
    assert (labels_of(graph), graph.edges) == (["1"], 0)


def test_the_component_is_one_of_the_projection(tmp_path):
    (path := tmp_path / "g.txt").write_text("1 1\n1 2\n1 3\n1 4\n2 5\n3 5\n")
    assert labels_of(diameter_cli.load(path, project="left", component="largest")) == ["2", "3"]


def test_labels_in_a_legacy_code_page_are_decoded(tmp_path):
    graph = load(tmp_path, "actor,film\nZoë,Léon\nBo,Léon\n".encode("cp1252"), project="left")
    assert arcs_of(graph) == spelled("Zoë-Bo")
    assert sum("Windows-1252" in note for note in graph.reading.notes) == 1


def test_the_rows_in_which_neo4j_lists_vertices_join_nothing(tmp_path):
    export = "_id,_labels,_start,_end\n1,P,,\n2,P,,\n3,F,,\n,,1,3\n,,2,3\n"
    graph = load(tmp_path, export, project="left")
    assert (labels_of(graph), arcs_of(graph)) == (["1", "2"], spelled("1-2"))


@pytest.mark.parametrize(
    "table",
    [
        "student,year\n" + "".join(f"s{v},{2000 + v % 3}\n" for v in range(12)),
        "actor,film,character\n" + "".join(f"a{v // 2},f{v % 3},r{v}\n" for v in range(12)),
    ],
)
def test_what_is_odd_for_one_set_of_vertices_is_not_for_two(tmp_path, table):
    assert load(tmp_path, table).reading.suspect
    assert not load(tmp_path, table, project="left").reading.suspect


def test_a_column_that_counts_the_rows_is_still_pointed_out(tmp_path):
    table = "id,actor,film\n" + "".join(f"{v},a{v // 2},f{v % 3}\n" for v in range(12))
    assert noted(load(tmp_path, table, project="left"), "Use --columns 2,3")


def test_edges_that_are_given_both_ways_are_suspect(tmp_path):
    both_ways = "".join(f"{v} {v + 1}\n{v + 1} {v}\n" for v in range(10, 16))
    assert suspected(load(tmp_path, both_ways, project="left"), "ends swapped")


@pytest.mark.parametrize("content", ["% bip\n1 1\n2 1\n", ",x,y,z\na,1,0,1\nb,0,1,1\n", CAST])
def test_a_two_sided_file_tells_of_the_option(tmp_path, content):
    assert noted(load(tmp_path, content), "--project")


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("g.gml", "graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 ] ]"),
        ("g.graphml", '<graphml><graph><node id="a"/></graph></graphml>'),
        ("g.dot", "graph { a -- b }"),
        ("g.json", '[{"source": "a", "target": "b"}]'),
        ("g.graph", "3 2\n2\n1 3\n2\n"),
        ("g.adjlist", "a b c\nb d\n"),
        ("g.col", "p edge 2 1\ne 1 2\n"),
        ("g.net", "*Vertices 2\n*Edges\n1 2\n"),
        ("g.mtx", "%%MatrixMarket matrix coordinate pattern symmetric\n2 2 1\n2 1\n"),
    ],
)
def test_a_file_with_one_set_of_vertices_is_refused(tmp_path, name, content):
    assert "one set of vertices" in refused(tmp_path, content, name, project="left").cause


@pytest.mark.parametrize("content", ["% sym\na c\nb c\n", ",a,b,c\na,0,0,1\nb,0,0,1\nc,0,0,0\n"])
def test_a_table_of_one_set_is_projected_only_on_insistence(tmp_path, content):
    assert "--format bipartite" in refused(tmp_path, content, project="left").cause
    assert arcs_of(load(tmp_path, content, project="left", format="bipartite")) == spelled("a-b")


def test_an_edge_within_a_mode_is_refused(tmp_path):
    error = refused(tmp_path, "*Vertices 4 2\n*Edges\n1 3\n3 4\n", project="left")
    assert "from '3' to '4' stays on one side" in error.cause


@pytest.mark.parametrize(
    "options",
    [
        {"weighted": True},
        {"weight": 3},
        {"invert_weights": True},
        {"directed": True},
        {"reverse": True},
        {"project": "top"},
        {"project": True},
    ],
)
def test_bad_usage_is_refused_before_the_file_is_opened(tmp_path, options):
    with pytest.raises(UsageError, match="--project"):
        diameter_cli.load(tmp_path / "absent.txt", **{"project": "left"} | options)


def test_one_vertex_that_makes_it_hopeless_is_named_without_a_count(tmp_path, monkeypatch):
    monkeypatch.setattr(memory, "available", lambda: 10**8)
    monkeypatch.delattr(co_neighbours, "gather_rows")
    table = "actor,film\na0,Small\n" + "".join(f"a{v},Epic\n" for v in range(5000))
    error = refused(tmp_path, table, project="left")
    assert re.search(r"least 12,497,500 edges.*100 MB.*'Epic'.* its 5,000 neighbours", error.cause)


def test_the_count_stops_once_the_edges_are_too_many(tmp_path, monkeypatch):
    monkeypatch.setattr(memory, "available", lambda: 2 * 10**7)
    rows = lines([(u, u // 1000) for u in range(20_000)] + [(0, 7)], "{} {}")
    error = refused(tmp_path, rows, project="left", threads=2)
    assert "'7' is most to blame: it joins its 1,001 neighbours" in error.cause
    assert 10**6 < int(re.search(r"least ([\d,]+)", error.cause)[1].replace(",", "")) < 2 * 10**6


def test_edges_that_many_vertices_repeat_count_once(tmp_path, monkeypatch):
    np.save(path := tmp_path / "g.npy", np.ones((300, 400)))
    monkeypatch.setattr(memory, "available", lambda: 10**6)
    assert read(path, project="left").edges == 300 * 299 // 2
    with pytest.raises(InputError, match="at least 79,800 edges"):
        read(path, project="right")
