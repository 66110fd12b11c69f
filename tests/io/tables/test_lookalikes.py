"""Files that resemble another kind: each is read rightly, read with a note, or refused by name."""

import io
import zipfile

import networkx as nx
import pytest

from diameter_cli.io.reading import read
from diameter_cli.io.stored.conversion import convert
from diameter_cli.kernels.errors import InputError
from tests.io.checks import arcs_of, expected_arcs, load, noted, refused, spelled


@pytest.mark.parametrize(
    ("text", "edges", "words"),
    [
        ("source,target\n#ai,foo\nfoo,bar\nbar,baz\n", "foo-bar bar-baz", "(1 in all)"),
        ("#ai foo\nfoo bar\nbar baz\n", "foo-bar bar-baz", "(1 in all)"),
        ("5,6\n#ai,7\n6,7\n", "5-6 6-7", "(1 in all)"),
        ("from,to,source,destination\na,b,x,y\n", "x-y", "'from' is also named like an end"),
        ("source,target_id,source_id\nweb,2,1\nweb,3,2\n", "1-2 2-3", "'source' is also"),
        ("0,1\na,b\nb,c\n", "0-1 a-b b-c", "numbers the columns"),
        ("0,1\n1,3\n3,4\n", "0-1 1-3 3-4", "numbers the columns"),
        ("0,1,2\n0,5,1\n5,1,1\n", "0-1 0-5 5-1", "numbers the columns"),
        ("#,Name A,Name B\n1,a,b\n2,b,c\n", "a-b b-c", "from column 'Name A'"),
        ("from to\n1 a b\n2 b c\n", "a-b b-c", "row's name"),
        (" from to\n4 a b\n7 b c\n", "a-b b-c", "row's name"),
        ("from,to\na,NA\nb,NA\n", "a-NA b-NA", "missing value"),
        ("from,to\na,#N/A\nb,c\n", "a-#N/A b-c", "missing value"),
        ("a\t\\N\nb\tc\n", "a-\\N b-c", "missing value"),
        ("foo,Room # 2\nbar,Room # 3\n", "foo-Room bar-Room", "after the label 'Room'"),
        ("Ann A Bo B 5\nBo B Cy C 7\n", "Ann-A Bo-B", "left out"),
        ("1\t2,3\n2\t4,5\n3\t6\n", "1-2,3 2-4,5 3-6", "'2,3' was read as one label"),
        ("% sym unweighted\n3 2\n1 2\n1 3\n", "3-2 1-2 1-3", "read as an edge"),
        ("# Undirected graph\n3 2\n1 2\n1 3\n", "3-2 1-2 1-3", "read as an edge"),
        ("# Nodes: 3 Edges: 2\n3 2\n1 2\n1 3\n", "1-2 1-3", "skipped as a size line"),
    ],
)
def test_a_doubtful_reading_is_noted(tmp_path, text, edges, words):
    graph = load(tmp_path, text)
    assert noted(graph, words), graph.reading.notes
    assert arcs_of(graph) == spelled(edges)


@pytest.mark.parametrize(
    "text",
    [
        "0,1\n1,2\n2,3\n",
        "0,1\n0,2\n2,3\n",
        "0 1 5\n1 2 7\n2 3 1\n",
        "#source target\nNan Nell\nNell Nan\n",
        "# Some friends\na b\nb a\n",
        "1,2 # a remark\n2,3\n",
        "5 6 1.250\n6 7 3.000\n",
        "0\t1\n1\t5\n",
    ],
)
def test_an_ordinary_file_gets_no_such_note(tmp_path, text):
    weighted = text.startswith("5")
    notes = load(tmp_path, text, directed=True, weighted=weighted).reading.notes
    assert [note for note in notes if "--weighted" not in note] == []


@pytest.mark.parametrize(
    ("name", "text", "line", "words"),
    [
        ("g", "(1, 2)\n(2, 3)\n", 1, "tuples"),
        ("g", "Ann: Bo\nCy: Di\n", 1, "colon"),
        ("g", "1 - 2\n2 - 3\n", 1, "--columns 1,3"),
        ("g", "1 -> 2\n2 -> 3\n", 1, "--columns 1,3"),
        ("g", "source,target\na,b\nsource,target\nb,c\n", 3, "header is repeated"),
        ("g", "\ufeffu,v\r\n1,2\r\n2,3\r\n\ufeffu,v\r\n3,4\r\n", 4, "header is repeated"),
        ("g", "<a:x> <a:p> <a:y> .\n<a:y> <a:p> _:z .\n", None, "N-Triples"),
        ("g", "@prefix a: <a:> .\na:x a:p a:y .\n", None, "Turtle"),
        ("g", "{'a': ['b'], 'b': []}\n", None, "Python dict"),
        ("g", "{0: [1, 2],\n 1: [2]}\n", None, "Python dict"),
        ("g", 'graph = {\n "a": ["b"]\n}\n', None, "Python dict"),
        ("g", "#NEXUS\nbegin trees;\ntree t = (a,b);\nend;\n", None, "NEXUS"),
        ("g.nwk", "tree1 = ((A:0.1,B:0.2):0.5,C:0.3);\n", None, "Newick"),
        ("g.nwk", "# A tree\n((A,B),C);\n", None, "Newick"),
        ("g.lgl", "# a\nb 1\n# b\nc 2\n", None, "LGL"),
    ],
)
def test_another_notation_is_refused_by_name(tmp_path, name, text, line, words):
    error = refused(tmp_path, text, name)
    assert (error.line, words in error.cause) == (line, True), error


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("1: 2\n2: 3\n", {"delimiter": ":"}),
        ("1 -> 2\n2 -> 3\n", {"columns": [1, 3]}),
        ("source,interaction,target\n1,pp,2\n2,pp,3\n", {}),
    ],
)
def test_a_notation_is_read_once_its_ends_are_known(tmp_path, text, options):
    assert arcs_of(load(tmp_path, text, **options)) == spelled("1-2 2-3")


def test_labels_with_spaces_are_read_below_the_default_header_of_pandas(tmp_path):
    graph = load(tmp_path, ",0,1\n0,Ann A,Bo B\n1,Bo B,Cy C\n2,Cy C,Di D\n")
    edges = [("Ann A", "Bo B"), ("Bo B", "Cy C"), ("Cy C", "Di D")]
    assert arcs_of(graph) == expected_arcs(edges, False)


@pytest.mark.parametrize("name", ["g.adjlist", "g.txt"])
class TestNetworkX:
    NAMED = nx.relabel_nodes(nx.path_graph(5), "Ann {}".format)

    @pytest.mark.parametrize("delimiter", "\t,")
    def test_labels_keep_their_spaces(self, tmp_path, name, delimiter):
        nx.write_adjlist(self.NAMED, tmp_path / name, delimiter=delimiter)
        assert arcs_of(read(tmp_path / name)) == expected_arcs(self.NAMED.edges, False)

    @pytest.mark.parametrize("write", [nx.write_adjlist, nx.write_edgelist])
    def test_tuples_are_never_cut(self, tmp_path, name, write):
        write(nx.grid_2d_graph(3, 4), tmp_path / name)
        with pytest.raises(InputError, match="tuples"):
            read(tmp_path / name)

    def test_a_multiline_list_is_refused(self, tmp_path, name):
        for graph, words in ((nx.path_graph(4), "multiline"), (self.NAMED, "bare label")):
            nx.write_multiline_adjlist(graph, tmp_path / name)
            with pytest.raises(InputError, match=words):
                read(tmp_path / name)

    def test_only_a_row_that_looks_like_a_comment_is_noted(self, tmp_path, name):
        for edges, expected in (([("#a", "b"), ("b", "c")], True), ([("a", "b")], False)):
            nx.write_adjlist(nx.Graph(edges), tmp_path / name)
            assert noted(read(tmp_path / name), "skipped as comments") == expected


@pytest.mark.parametrize(
    ("text", "edges", "words"),
    [
        ("a;b;1.200\nb;c;950\n", "a-b:1.2 b-c:950", "marks thousands"),
        ("1 2 {'length': 9}\n", "1-2:9", "attribute 'length'"),
        (
            '<gexf><graph><edges><edge source="a" target="b"><attvalues>'
            '<attvalue for="length" value="9"/></attvalues></edge></edges></graph></gexf>',
            "a-b:1",
            "attribute: 'length'",
        ),
    ],
)
def test_a_doubtful_weight_is_noted(tmp_path, text, edges, words):
    graph = load(tmp_path, text, weighted=True)
    assert (arcs_of(graph), noted(graph, words)) == (spelled(edges), True)


@pytest.mark.parametrize("options", [{"weighted": True}, {"columns": [1, 7]}])
@pytest.mark.parametrize("text", ["1 2\n2 3\n", "from,to\n1,2\n"])
def test_a_column_that_no_row_has_is_missed_at_the_first(tmp_path, text, options):
    error = refused(tmp_path, text, **options)
    assert (error.line, "there is no column" in error.cause) == (1, True)


@pytest.mark.parametrize(
    "names", [["citations.txt"], ["citation_edges.csv", "years.txt"], ["g.txt", "CITATION.txt"]]
)
def test_a_citation_graph_in_an_archive_is_no_read_me(tmp_path, names):
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        for name, text in zip(names, ["1 2\n", "1 1999\n"], strict=False):
            archive.writestr(name, text)
    graph = load(tmp_path, packed.getvalue(), "data.zip")
    assert arcs_of(graph) == spelled("1-2")
    assert noted(graph, f"Read {names[0]} from") == (len(names) > 1)


def test_directed_cannot_undo_a_conversion(tmp_path):
    (tmp_path / "g.txt").write_text("1 2\n2 3\n")
    convert(tmp_path / "g.txt", tmp_path / "g.csr")
    assert noted(read(tmp_path / "g.csr"), "convert again")
    with pytest.raises(InputError, match="Convert the graph again"):
        read(tmp_path / "g.csr", directed=True)
    convert(tmp_path / "g.txt", tmp_path / "g.csr", directed=False)
    assert noted(read(tmp_path / "g.csr", directed=True), "changes nothing")


def test_a_pandas_index_of_two_columns_holds_the_ends(tmp_path):
    pytest.importorskip("pyarrow")
    table = pytest.importorskip("pandas").DataFrame({"u": [1, 2], "v": [2, 3], "km": [7, 8]})
    table.set_index(["u", "v"]).to_parquet(tmp_path / "g.parquet")
    assert arcs_of(read(tmp_path / "g.parquet", weighted=True)) == spelled("1-2:7 2-3:8")


def test_a_lone_surrogate_is_no_label(tmp_path):
    assert load(tmp_path, "a b\n").labels.find("\ud800") is None


SQUARE = "0 1 7\n1 2 7\n2 3 7\n3 0 7\n0 2 7\n"


@pytest.mark.parametrize("sizes", ["5 4", "5 4 0", "5 4 0 3"])
def test_a_size_line_may_count_the_edges_first(tmp_path, sizes):
    graph = load(tmp_path, f"{sizes}\n{SQUARE}")
    assert (arcs_of(graph), graph.vertices) == (spelled("0-1 1-2 2-3 3-0 0-2"), 4)
    assert noted(graph, "skipped as a size line")
    assert load(tmp_path, f"{sizes}\n{SQUARE}", header=False).edges == 6


@pytest.mark.parametrize("sizes", ["5 9 0", "4 10 0", "4 6 0", "3 3"])
def test_a_row_that_is_nearly_a_size_line_is_noted(tmp_path, sizes):
    assert noted(load(tmp_path, f"{sizes}\n{SQUARE}"), "--header if it is a size line")
    assert load(tmp_path, f"{sizes}\n{SQUARE}", header=True).edges == 5


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        ("4 5\n3 4\n2 3\n1 2\n0 1\n", "0-1 1-2 2-3 3-4 4-5"),
        ("4 3\n1 2\n2 1\n2 3\n3 2\n", "1-2 2-3 3-4"),
        (f"# Undirected graph\n5 4 7\n{SQUARE}", "5-4 0-1 1-2 2-3 3-0 0-2"),
    ],
)
def test_an_edge_that_has_the_counts_by_chance_is_kept(tmp_path, text, edges):
    assert arcs_of(load(tmp_path, text)) == spelled(edges)
