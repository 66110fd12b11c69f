"""Which columns are the ends: by name, by content, and never on slight evidence."""

import random

import pytest

from tests.commands.program import record, run
from tests.io.checks import arcs_of, expected_arcs, load, noted, refused, spelled, suspected

PATH = spelled("ann-bo bo-cy cy-di", True)


def table(template, header=None, ends=("ann", "bo", "cy", "di")):
    """A path, with `template` for each row of a number, a source and a target."""
    rows = [template.format(i, *ends[i : i + 2], n=907 - 31 * i) for i in range(len(ends) - 1)]
    return "\n".join([header] * bool(header) + rows) + "\n"


def lines(rows):
    return "".join("\t".join(map(str, row)) + "\n" for row in rows)


@pytest.mark.parametrize(
    "names",
    [
        "u,v",
        "head,tail",
        "parent,child",
        "subject,object",
        "_start,_end",
        ":START_ID(Person),:END_ID(Person)",
        "node_from,node_to",
        "From_Station,To_Station",
        "fromstation,tostation",
        "Source Airport,Destination Airport",
        "protein1,protein2",
        "geneA,geneB",
        "Official Symbol Interactor A,Official Symbol Interactor B",
        "zork_1,zork_2",
        "fBus,tBus",
        "name_x,name_y",
        "i,j",
        "start,end",
        "citing_paper,cited_paper",
        "origen,destino",
        "id_origem,id_destino",
        "Von,Nach",
    ],
)
def test_named_ends_are_found_past_other_columns(tmp_path, names):
    text = table("{n},2019,{1},{2},0.5", f"ref,year,{names},score")
    graph = load(tmp_path, text, directed=True)
    assert (arcs_of(graph), graph.reading.first_edge) == (PATH, ("ann", "bo"))
    assert not graph.reading.suspect


@pytest.mark.parametrize(
    ("header", "template"),
    [
        ("u,v", "{1},{2}"),
        ("v,u", "{2},{1}"),
        ("name,friend", "{1},{2}"),
        ("id,A,B", "e{0},{1},{2}"),
        ("s,p,o", "{1},likes,{2}"),
        ("gene1,gene2", "{1},{2}"),
        ("tail,head", "{1},{2}"),
        ("object,predicate,subject", "{2},likes,{1}"),
        ("head,relation,tail", "{1},r{0},{2}"),
        ("who,relation,whom", "{1},likes,{2}"),
        ("#Row ID\tGene Interactor A\tGene Interactor B", "{n}\t{1}\t{2}"),
        ("# id u v", "{n} {1} {2}"),
        ("# ref\twho\twhom\n# ----", "{n}\t{1}\t{2}"),
        ("from_date,to_date,who,whom", "2019-01-0{0},2020-01-0{0},{1},{2}"),
        ("ref,who,whom", "{n},{1},{2}"),
        ("ref,kind,who,whom", "{n},call,{1},{2}"),
        (None, "{1}\tlikes\t{2}"),
        (None, "{1} r{0} {2}"),
        (None, "likes,{1},{2}"),
        (None, "e{0},{1},{2},7"),
        (None, "2019-01-0{0},{1},{2}"),
    ],
)
def test_the_ends_are_found_by_a_header_or_by_their_shared_labels(tmp_path, header, template):
    assert arcs_of(load(tmp_path, table(template, header), directed=True)) == PATH


@pytest.mark.parametrize("names", ["origem,destino", "desde,hasta", "Quelle,Ziel"])
def test_a_header_in_another_language_is_no_edge(tmp_path, names):
    assert arcs_of(load(tmp_path, table("{1},{2}", names), directed=True)) == PATH


def test_desde_and_hasta_may_be_years(tmp_path):
    text = table("{1},{2},199{0},200{0}", "jefe,empleado,desde,hasta")
    assert arcs_of(load(tmp_path, text, directed=True)) == PATH


def test_neo4j_lists_its_vertices_above_its_edges(tmp_path):
    text = "_id,_labels,_start,_end,_type\n1,:A,,,\n2,:A,,,\n3,:B,,,\n,,1,2,KNOWS\n"
    graph = load(tmp_path, text)
    assert (graph.vertices, arcs_of(graph)) == (3, spelled("1-2"))


def test_a_row_of_units_below_the_header_is_no_edge(tmp_path):
    text = table("{n},{1},{2},0.5", "num,from,to,r\nint,int,int,ohm", range(6))
    graph = load(tmp_path, text)
    assert (graph.vertices, noted(graph, "skipped as the units")) == (6, True)


def _random_pairs(rng, vertices, edges):
    return [rng.sample(range(1, vertices + 1), 2) for _ in range(edges)]


# Each gives rows, and the places of their ends.
SHAPES = {
    "an id, then numbers": lambda rng: (
        [(i + i // 99, *pair, 0.5) for i, pair in enumerate(_random_pairs(rng, 60, 150))],
        (1, 2),
    ),
    "triples of many entities": lambda rng: (
        [(f"e{u}", f"r{rng.randrange(150)}", f"e{v}") for u, v in _random_pairs(rng, 20000, 3000)],
        (0, 2),
    ),
    "triples of numbered entities": lambda rng: (
        [(u * 977, rng.choice(["is", "has"]), v * 977) for u, v in _random_pairs(rng, 9000, 3000)],
        (0, 2),
    ),
    "user item rating": lambda rng: (
        [(u, v, rng.randint(1, 5)) for u, v in _random_pairs(rng, rng.choice([6, 30, 9999]), 40)],
        (0, 1),
    ),
    "each user rates once": lambda rng: (
        [(100 + u, rng.randint(1, 5), rng.randint(1, 5)) for u in range(rng.randint(3, 40))],
        (0, 1),
    ),
    "user, named item, rating": lambda rng: (
        [(rng.randint(1, 6), rng.choice("pqr") + "x", rng.randint(1, 5)) for _ in range(30)],
        (0, 1),
    ),
    "a weighted matching": lambda rng: (
        [(2 * i, 2 * i + 1, rng.randint(1, 50)) for i in range(rng.randint(3, 50))],
        (0, 1),
    ),
    "a matching with traits": lambda rng: (
        [(f"a{i}", f"b{i}", *rng.choices(["red", "tan", "sky"], k=2)) for i in range(20)],
        (0, 1),
    ),
    "a weighted tree": lambda rng: (
        [(v, rng.randrange(v), rng.randint(1, 20)) for v in range(1, rng.randint(5, 60))],
        (0, 1),
    ),
    "a weighted cycle": lambda rng: (
        [(v, (v + 1) % 30, rng.randint(1, 30)) for v in range(30)],
        (0, 1),
    ),
    "a weighted star": lambda rng: ([(v, 0, v) for v in range(1, rng.randint(4, 30))], (0, 1)),
    "constant columns": lambda rng: (
        [(*pair, 0, 0, 1, "x") for pair in _random_pairs(rng, 9, rng.randint(2, 12))],
        (0, 1),
    ),
    "constant numbers": lambda rng: (
        [(*pair, 1, 1, 1) for pair in _random_pairs(rng, 9, rng.randint(2, 8))],
        (0, 1),
    ),
    "two sides with traits": lambda rng: (
        [(f"u{u}", f"m{v}", f"c{u % 7}", f"c{v % 7}") for u, v in _random_pairs(rng, 40, 200)],
        (0, 1),
    ),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_columns_one_and_two_are_given_up_only_on_strong_evidence(tmp_path, shape):
    for seed in range(3 if "triples" in shape else 25):
        rows, (source, target) = SHAPES[shape](random.Random(seed))
        edges = [(str(row[source]), str(row[target])) for row in rows]
        graph = load(tmp_path, lines(rows), directed=True, header=False)
        assert arcs_of(graph) == expected_arcs(edges, True), seed


@pytest.mark.parametrize(
    ("header", "template"),
    [
        ("who,whom,start,end", "{1},{2},{0},1{0}"),
        ("who,whom,start_time,end_time", "{1},{2},{0},{0}"),
        ("who,whom,x1,y1,x2,y2", "{1},{2},{0},1,2,{0}"),
        ("who,whom,zork1,zork2", "{1},{2},{0},1"),
        ("who,whom,gender_a,gender_b", "{1},{2},f,m"),
        ("id,parent,depth", "{1},{2},{0}"),
    ],
)
def test_a_pair_of_names_that_is_about_the_ends_is_not_taken_for_them(tmp_path, header, template):
    assert arcs_of(load(tmp_path, table(template, header), directed=True, header=True)) == PATH


@pytest.mark.parametrize("text", ["p1 p2\np3 p4\n", "Team A,Team B\nTeam C,Team D\n", "a b\nc d\n"])
def test_labels_that_differ_as_names_would_are_no_header(tmp_path, text):
    assert load(tmp_path, text).edges == 2


@pytest.mark.parametrize(
    "text",
    [
        "Id,Label\nann-lee,Ann Lee\nbo,Bo\n",
        "id,label,group\n0,0,1\n1,1,1\n2,2,0\n",
        "node,x,y\n1,2,3\n2,3,1\n3,1,1\n",
        "station_id,name,zone\n1,Bank,1\n2,Oval,2\n",
        "id,species\n1,cat\n2,dog\n3,cat\n",
        "1 0.5 0.25\n2 0.75 0.5\n3 0.1 0.2\n4 0.3 0.4\n",
    ],
)
def test_a_table_of_vertices_is_refused_as_such(tmp_path, text):
    assert "table of vertices" in refused(tmp_path, text).cause
    assert load(tmp_path, text, columns=[1, 2]).vertices


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        ("k1,ann,tea\nk2,bo,jam\nk3,cy,fig\n", {}, "--columns 2,3"),
        ("1 Ann\n2 Bo\n3 Cy\n", {}, "file of edges"),
        ("ibu eases pain\nibu eases heat\ntea eases cold\ntea stains cup\n", {}, "--columns 1,3"),
        ("a likes b\nc likes d\na likes e\n", {}, "--columns 1,3"),
        ("7 8 5 2\n7 8 6 3\n8 7 9 4\n", {}, "only 2 vertices"),
        ("road,start_x,start_y,end_x,end_y\n1,0,0,0,1\n2,0,1,1,1\n", {}, "a point in two columns"),
        ("0.5 2 3\n0.25 2 9\n0.5 4 1\n", {}, "fractions"),
        (lines((v, (v + 1) % 9, (v - 1) % 9) for v in range(9)), {}, "--format adjlist"),
        ("a b 0\nb c 0\n", {"weighted": True}, "every weight is 0"),
        ("u,v,p,q\na,b,0,1\nb,c,0,2\nc,d,1,3\n", {"weighted": True}, "'p'"),
        ("Ana,Bo\nbo,Cy\n", {}, "'Bo' and 'bo'"),
        ("Ann,Émile\némile,Cy\n", {}, "only in case"),
        ("a Zo\xeb\nZoe\u0308 b\n", {}, "Unicode"),
    ],
)
def test_the_signs_of_a_misread_come_first_with_a_remedy(tmp_path, text, options, words):
    graph = load(tmp_path, text, **options)
    assert suspected(graph, words), graph.reading.notes


def test_the_report_shows_the_first_edge_and_any_suspicion(tmp_path):
    path = tmp_path / "g.csv"
    path.write_text("ref,who,whom,km\n7,Ann,Bo,2\n9,bo,Cy,3\n4,Cy,Ann,1\n5,Bo,Cy,1\n")
    for command in ("solve", "info"):
        shown = run(command, path, "--weighted").stdout
        assert "First edge Ann -- Bo, weight 2" in shown
        assert "Suspect    the file may be misread: the labels 'Bo' and 'bo'" in shown
    assert record(path)["first_edge"] == {"source": "Ann", "target": "Bo"}
    assert record(path, "--columns", "2,3")["first_edge"] is None


@pytest.mark.parametrize(
    ("name", "yes", "no"),
    [("directed", "1", "0"), ("Is Directed", "TRUE", "false"), ("direction", "directed", "mutual")],
)
def test_a_column_may_say_which_rows_are_one_way(tmp_path, name, yes, no):
    text = f"from,to,{name},km\na,b,{yes},5\nb,c,{no},7\n"
    assert arcs_of(load(tmp_path, text, weighted=True)) == spelled("a-b:5 b-c:7 c-b:7", True)
    assert refused(tmp_path, text + "c,d,maybe,1\n").line == 4


def test_a_direction_that_is_not_understood_is_noted(tmp_path):
    assert noted(load(tmp_path, "from,to,oneway\na,b,-1\n"), "'oneway' was not used")


def test_the_note_on_a_guessed_weight_lists_the_others(tmp_path):
    text = "#node1\tnode2\tnode1_id\tfusion\tcombined_score\thomology\na\tb\t7\t0\t0.9\t1\n"
    graph = load(tmp_path, text, weighted=True)
    assert arcs_of(graph) == spelled("a-b:0.9")
    assert noted(graph, "numbers: 'fusion', 'homology'.")
