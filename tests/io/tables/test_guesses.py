"""Tables that are easily misread, each with the graph that it holds."""

import io
from itertools import pairwise

import numpy as np
import pytest

from diameter_cli.io.options import FIRST, SECOND
from tests.io.checks import arcs_of, expected_arcs, load, noted, refused, spelled, suspected


@pytest.mark.parametrize("mark", ",;\t|")
def test_blank_cells_do_not_make_a_space_the_delimiter(tmp_path, mark):
    towns = ["Old Gate", "Big Field", "New Pond", "Tall Oak"]
    rows = [["", *towns]]
    rows += [[u, *("1" * (abs(i - j) == 1) for j in range(4))] for i, u in enumerate(towns)]
    graph = load(tmp_path, "".join(mark.join(row) + "\n" for row in rows))
    assert arcs_of(graph) == expected_arcs(pairwise(towns), False)
    text = "ref,eater,food\n1,Rock crab,Sea kelp\n,Kelp bass,Rock crab\n,Grey seal,Kelp bass\n"
    graph = load(tmp_path, text.replace(",", mark), columns=["eater", "food"])
    assert (graph.vertices, graph.edges) == (4, 3)


def test_tabs_that_only_align_the_words_leave_no_blank_cells(tmp_path):
    text = "alexandra\tbo\t\t5\nbo\t\tchristoph\t7\nchristoph\tdi\t\t1\n"
    expected = spelled("alexandra-bo:5 bo-christoph:7 christoph-di:1")
    assert arcs_of(load(tmp_path, text, weighted=True)) == expected


@pytest.mark.parametrize("size", [3, 6, 150])
@pytest.mark.parametrize("kind", [np.float64, np.float32])
def test_a_correlation_matrix_need_be_symmetric_only_to_rounding(tmp_path, size, kind):
    cells = np.abs(np.corrcoef(np.random.default_rng(size).random((size, 20)))).astype(kind)
    cells[0, 1] = np.nextafter(cells[1, 0], 1)
    np.savetxt(file := io.BytesIO(), cells, delimiter=",")
    graph = load(tmp_path, file.getvalue(), invert_weights=True)
    assert (graph.vertices, graph.forward.arcs) == (size, size * (size - 1))
    assert float(arcs_of(graph)["2", "3"]) == pytest.approx(1 / cells[1, 2])


@pytest.mark.parametrize("size", [5, 120])
@pytest.mark.parametrize("top", ["", "{}\n"])
def test_fractions_beside_names_need_no_header(tmp_path, size, top):
    cells = np.random.default_rng(size).random((size, size)) + 0.1
    np.fill_diagonal(cells := (cells + cells.T).round(3), 0)
    rows = (f"t{v} " + " ".join(map(str, row)) + "\n" for v, row in enumerate(cells))
    graph = load(tmp_path, top.format(size) + "".join(rows), weighted=True)
    assert (graph.vertices, graph.edges) == (size, size * (size - 1) // 2)


def test_three_rows_may_be_rounded_to_two_places(tmp_path):
    graph = load(tmp_path, "1.00,0.53,0.14\n0.52,1.00,0.17\n0.14,0.17,1.00\n", weighted=True)
    assert (graph.vertices, float(arcs_of(graph)["2", "1"])) == (3, 0.52)


def test_a_matrix_may_call_its_columns_id1_id2_and_so_on(tmp_path):
    graph = load(tmp_path, "id1,id2,id3,id4\n0,1,0,0\n1,0,1,0\n0,1,0,1\n0,0,1,0\n")
    assert arcs_of(graph) == spelled("id1-id2 id2-id3 id3-id4")


@pytest.mark.parametrize(
    ("text", "arcs"),
    [
        ("stop,name,line,next_stop\nA,Ash,r,B\nB,Box,r,C\nE,Elm,b,C\n", "A-B B-C E-C"),
        ("stop,city,stop_next\nA,Rome,B\nB,Pisa,C\nE,Bari,C\n", "A-B B-C E-C"),
        ("stop,name,prev_stop,next_stop\nA,Ash,,B\nB,Box,A,\n", "A-B"),
        ("id,name,reports_to\n1,Ann,\n2,Bo,1\n3,Cy,1\n4,Di,2\n", "2-1 3-1 4-2"),
        ("id,first_name,last_name,boss_id\n1,Al,Lee,\n2,Lee,Ek,1\n3,Ek,Fox,1\n", "2-1 3-1"),
        ("stop_id,order,next_stop_id\n1,1,5\n5,2,3\n3,3,7\n2,1,3\n3,2,6\n", "1-5 5-3 3-7 2-3 3-6"),
        ("package,depends_on\napp,web\nweb,net\n", "app-web web-net"),
        ("sep=,\nlib,requires\napp,web\nweb,net\n", "app-web web-net"),
        ("Our libraries,\nlib,requires\napp,web\nweb,net\n", "app-web web-net"),
        ("lib,requires\napp,web\nweb,net\n", "app-web web-net"),
        ("tree,to\nash,box\nbox,cob\n", "ash-box box-cob"),
        ("Claim,Payer\nc1,p1\nc2,p1\nc3,p2\nc1,p2\nc2,p3\n", "c1-p1 c2-p1 c3-p2 c1-p2 c2-p3"),
        ("switch,host,port1,port2\ns,g,1,2\ns,h,2,1\nt,h,1,3\nt,i,3,1\n", "s-g s-h t-h t-i"),
        ("rack,box,port1,port2\ns,g,1,2\ns,h,2,1\nt,h,1,3\nt,i,3,1\n", "s-g s-h t-h t-i"),
        ("crew,lathe,start,end\na,m,1,5\nb,m,5,9\nc,m,9,12\nc,n,12,17\n", "a-m b-m c-m c-n"),
        ("id,category\n12,11\n13,11\n14,12\n15,14\n", "12-11 13-11 14-12 15-14"),
        ("dept,child,parent\nx,a,\nx,b,a\ny,c,a\ny,d,b\n", "a-b a-c b-d"),
        # These resemble those, and stay as they stand.
        ("name,kind,bus1,bus2\nk,ac,1,2\nl,ac,2,3\nm,dc,3,1\n", "1-2 2-3 3-1"),
        ("route,way,stop1,stop2\nr,x,1,2\nr,x,2,3\nb,y,3,4\nb,y,4,5\n", "1-2 2-3 3-4 4-5"),
        ("MYC,MAX\nP5,D2\nP5,B1\nB1,R1\nK2,E1\nK2,R1\n", "MYC-MAX P5-D2 P5-B1 B1-R1 K2-E1 K2-R1"),
        ("router,printer\npc,nas\nnas,tv\ntv,pc\n", "router-printer pc-nas nas-tv tv-pc"),
        ("customer,shop,previous_orders\n1,n,3\n2,e,1\n3,s,2\n1,w,2\n", "1-n 2-e 3-s 1-w"),
        ("product,company,from_shop,to_shop\np,c,1,2\nq,c,2,3\nq,d,3,4\n", "1-2 2-3 3-4"),
        ("user,item,next_item\na,x,y\na,y,z\nb,x,z\n", "a-x a-y b-x"),
        ("from home\nhome work\nwork pub\n", "from-home home-work work-pub"),
    ],
)
def test_the_ends_and_the_header_are_found(tmp_path, text, arcs):
    graph = load(tmp_path, text, directed=True)
    assert arcs_of(graph) == spelled(arcs, True)
    assert not graph.reading.suspect


def test_i_and_j_stay_the_ends_behind_two_columns_of_words(tmp_path):
    graph = load(tmp_path, "route,leg,i,j\nr,x,1,2\nr,y,2,3\nb,x,3,4\nb,y,4,5\n", directed=True)
    assert arcs_of(graph) == spelled("1-2 2-3 3-4 4-5", True)
    assert suspected(graph, "could be the ends")


def test_groups_are_no_tree(tmp_path):
    assert "table of vertices" in refused(tmp_path, "id,group\n1,2\n2,1\n3,1\n4,2\n").cause
    assert "table of vertices" in refused(tmp_path, "id,age\n1,3\n2,3\n3,9\n4,2\n").cause
    text = "id,group\n" + "".join(f"{v},{v % 2 * (v > 1)}\n" for v in range(1, 20))
    assert suspected(load(tmp_path, text), "file of edges")


STREETS = "1,2,0,True\n2,3,0,False\n3,2,0,False\n3,1,0,True\n"


@pytest.mark.parametrize("header", ["u,v,key,oneway", "source,target,lanes,oneway", "u,v,key,lit"])
def test_streets_that_are_listed_both_ways_are_arcs(tmp_path, header):
    graph = load(tmp_path, f"{header}\n{STREETS}")
    assert arcs_of(graph) == spelled("1-2 2-3 3-2 3-1", True)
    assert noted(graph, "--undirected") and not noted(graph, "no direction")
    assert not load(tmp_path, f"{header}\n{STREETS}", directed=False).directed
    once = STREETS.replace("3,2,0,False\n", "")
    assert not load(tmp_path, f"{header}\n{once}").directed


def test_a_multigraph_may_list_a_parallel_edge_the_other_way_round(tmp_path):
    assert not load(tmp_path, "u,v,key\na,b,0\nc,b,0\nc,d,0\nb,a,1\n").directed


@pytest.mark.parametrize(
    ("header", "values", "words"),
    [
        ("from,to,year\n", (1, 2, 3), "'year', seem to be dates"),
        ("from,to,road_id\n", (7, 8, 9), "ids"),
        ("from,to,since\n", (1998, 2001, 2017), "years"),
        ("", (1463507482, 1462337903, 1463167636), "timestamps"),
        ("", (1463507482.5, 1462337903.25, 1463167636), "timestamps"),
        ("from,to,at\n", (1271939457947, 1289805829104, 1323916483085), "timestamps"),
        ("", (20190131, 20190214, 20200101), "dates"),
    ],
)
def test_numbers_that_date_or_name_the_rows_are_no_lengths(tmp_path, header, values, words):
    text = header + "".join(f"{v},{v + 1},{value}\n" for v, value in enumerate(values, 5))
    assert not noted(load(tmp_path, text), "--weighted")
    assert suspected(load(tmp_path, text, weighted=True), words)
    assert not load(tmp_path, text, weight=3).reading.suspect


@pytest.mark.parametrize(
    ("header", "values"),
    [
        ("from,to,length\n", (1998, 2001, 2017)),
        ("from,to,trips_per_day\n", (4, 5, 6)),
        ("from,to,time\n", (4, 5, 6)),
        ("from,to,trips_year\n", (12, 400, 7)),
        ("from,to,latency_ns\n", (1463507482, 1462337903, 1463167636)),
        ("", (2 * 10**9,) * 3),
    ],
)
def test_lengths_that_resemble_them_are_not_suspect(tmp_path, header, values):
    text = header + "".join(f"{v},{v + 1},{value}\n" for v, value in enumerate(values, 5))
    assert not load(tmp_path, text, weighted=True).reading.suspect


def test_the_third_value_of_a_json_array_may_be_a_timestamp(tmp_path):
    text = "[[1, 2, 1474741185], [2, 3, 1426537915], [3, 4, 1426537999], [4, 5, 1426538001]]"
    assert suspected(load(tmp_path, text, weighted=True), "timestamps")


def test_the_first_edition_weighs_by_any_next_column(tmp_path):
    graph = load(tmp_path, "source,target,edge_id\na,b,7\n", weighted=True, edition=FIRST)
    assert arcs_of(graph) == spelled("a-b:7")


def test_a_length_is_preferred_to_a_timestamp_before_it(tmp_path):
    text = "from,to,ts,km\na,b,1463507482,1\nb,c,1462337903,2\nc,d,1463167636,3\n"
    assert arcs_of(load(tmp_path, text, weighted=True)) == spelled("a-b:1 b-c:2 c-d:3")


def test_graphs_that_share_labels_are_not_merged_in_silence(tmp_path):
    assert suspected(load(tmp_path, "graph_id,src,dst\n1,0,1\n1,1,2\n2,0,2\n"), "'graph_id'")
    long = "".join(f"{v},{v + 1},{v // 300}\n" for v in range(400))
    assert suspected(load(tmp_path, f"src,dst,molecule\n{long}"), "'molecule'")
    edges = '{"graph_id": 1, "from": "a", "to": "b"}, {"graph_id": 2, "from": "b", "to": "c"}'
    assert suspected(load(tmp_path, f"[{edges}]"), "'graph_id'")
    for rows in ("1,0,1\n1,1,2\n2,3,4\n", "".join(f"1,{v},{v + 1}\n" for v in range(400))):
        assert not load(tmp_path, f"graph_id,src,dst\n{rows}").reading.suspect


@pytest.mark.parametrize("mark", " \t;")
def test_the_cells_of_a_grid_are_labels(tmp_path, mark):
    edges = [(f"0,{v}", f"0,{v + 1}") for v in range(7)]
    graph = load(tmp_path, "".join(mark.join(edge) + "\n" for edge in edges))
    assert (arcs_of(graph), graph.reading.suspect) == (expected_arcs(edges, False), False)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("who,score,film\na,10,x\na,8,y\nb,3,x\n", "'score' seems to describe"),
        ("x_left,y_left,x_right,y_right\n1,5,2,6\n2,6,3,9\n", "a point in two columns"),
        ("who,alias,team\na,,x\nb,bee,x\nc,bee,y\n", "often blank"),
        ("code;neighbors\nCA;OR,NV\nOR;CA\nNV;CA\nHI;\n", "'OR,NV' was read as one label"),
        ("pilot,plane,t0,t1\na,x,1,2\na,y,3,4\nb,y,2,3\nb,z,1,4\n", "could be the ends"),
        ("route,leg,bus1,bus2\nr,x,1,2\nr,y,2,3\nb,x,3,4\nb,y,4,5\n", "could be the ends"),
        ("player,club,from,to\na,x,1998,2001\nb,x,2001,2004\nb,y,2004,2007\n", "years"),
        ("source,target\na,b\n,c\n,d\nb,e\n,f\n", "'source' is often blank"),
        ("id,name,boss\n1,Al,NULL\n2,Bo,1\n3,Cy,2\n4,Di,NULL\n5,Ed,4\n", "--missing NULL"),
        ("from,to,oneway\na,b,yes\nb,c,no\n", "one-way"),
        ("1 10\n2 20\n3 30\n#\n1 2\n2 3\n", "--format tgf"),
        ("actor,film\n", "looks like a header"),
    ],
)
def test_a_doubtful_table_is_suspect(tmp_path, text, words):
    assert suspected(load(tmp_path, text), words)


@pytest.mark.parametrize(
    ("text", "first", "second"),
    [
        ("tree,to\na,b\nb,c\n", "tree-to a-b b-c", "tree-to a-b b-c"),
        ("gene1,gene2\na,b\nb,c\n", "gene1-gene2 a-b b-c", "a-b b-c"),
        ("_start,_end\na,b\n", "_start-_end a-b", "a-b"),
        ("a likes b\nb likes c\n", "a-likes b-likes", "a-b b-c"),
        ("0 2 0\n2 0 3\n0 3 0\n", "0-2 0-3", "1-2 2-3"),
        ("switch,host,port1,port2\ns,g,1,2\ns,h,2,1\nt,h,1,3\n", "s-g s-h t-h", "1-2 1-3"),
        ("u,v,key,oneway\n1,2,0,True\n2,3,0,True\n", "1-2 2-3", "1-2 2-3"),
        ("% sym dynamic\n1 2 +1 1\n2 3 +1 2\n2 3 -1 3\n", "1-2 2-3", "1-2"),
    ],
)
def test_an_earlier_edition_reads_as_its_release_did(tmp_path, text, first, second):
    assert arcs_of(load(tmp_path, text, edition=SECOND)) == spelled(second)
    assert arcs_of(load(tmp_path, text, edition=FIRST)) == spelled(first)
