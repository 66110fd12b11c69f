"""GML, GraphML and GEXF."""

import pytest

from diameter_cli.io.formats import gml as gml_reader
from diameter_cli.io.options import Edition
from tests.io.checks import arcs_of, labels_of, load, noted, refused, spelled

NODES = '<node id="a"/><node id="b"/><node id="c"/>'


def graphml(body, keys="", default="undirected"):
    return f'<graphml>{keys}<graph edgedefault="{default}">{NODES}\n{body}</graph></graphml>'


def gexf(edges, attributes=""):
    graph = f"{attributes}<nodes>{NODES}</nodes>\n<edges>{edges}</edges>"
    return f'<gexf><graph defaultedgetype="directed">{graph}</graph></gexf>'


def gml(body):
    return f'graph [ node [ id 1 label "a" ] node [ id 2 label "b" ]\n{body} ]'


@pytest.mark.parametrize(
    ("text", "arcs"),
    [
        (
            graphml('<edge source="a" target="b" directed="true"/><edge source="b" target="c"/>'),
            "a-b b-c c-b",
        ),
        (
            graphml(
                '<node id="d"><graph edgedefault="directed">'
                '<edge source="a" target="d"/></graph></node>'
            ),
            "a-d",
        ),
        (
            '<g:graphml xmlns:g="x"><g:key id="k" attr.name="name"/>'
            '<g:graph edgedefault="directed">'
            '<g:edge source="n0" target="n1"/><g:node id="n0"><g:data key="k">a</g:data></g:node>'
            '<g:node id="n1"><g:data key="k">b</g:data></g:node></g:graph></g:graphml>',
            "a-b",
        ),
        (
            gexf('<edge source="a" target="b"/><edge source="b" target="c" type="mutual"/>'),
            "a-b b-c c-b",
        ),
        (gml("edge [ source 1 target 2 graphics [ source 9 ] ] directed 1"), "a-b"),
        (gml("directed 1 edge [ source 1 target 2 directed 0 ]"), "a-b b-a"),
        (
            gml(
                'node [ id 3 label "c" ] edge [ source 1 target 2 ] '
                "edge [ source 2 target 3 directed 1 ]"
            ),
            "a-b b-a b-c",
        ),
        (gml("directed 1 edge [ source 01 target +2 ]"), "a-b"),
        (gexf('<edge source="a" target="b" type="friend"/>'), "a-b"),
        ('Creator "x\n]"\n# c\n' + gml('edge [ source "1" target 2 ]'), "a-b b-a"),
    ],
)
def test_direction_and_labels_are_those_declared(tmp_path, text, arcs):
    assert arcs_of(load(tmp_path, text)) == spelled(arcs, True)


def test_a_key_s_default_is_the_weight_of_an_edge_with_none(tmp_path):
    keys = '<key id="k" for="edge" attr.name="weight"><default>2.5</default></key>'
    body = (
        '<edge source="a" target="b"/><edge source="b" target="c"><data key="k"> 4 </data></edge>'
    )
    assert arcs_of(load(tmp_path, graphml(body, keys), weighted=True)) == spelled("a-b:2.5 b-c:4")


def test_a_graphml_weight_may_be_a_hexadecimal_float(tmp_path):
    keys = '<key id="k" for="edge" attr.name="weight"/>'
    text = graphml('<edge source="a" target="b"><data key="k">0x1.4p+1</data></edge>', keys)
    assert arcs_of(load(tmp_path, text, weighted=True)) == spelled("a-b:2.5")
    assert "finite" in refused(tmp_path, text.replace("p+1", "p+9999"), weighted=True).cause


def test_a_gexf_edge_weighs_one_by_default_and_may_have_other_attributes(tmp_path):
    attribute = '<attribute id="0" title="km"><default>7</default></attribute>'
    attributes = f'<attributes class="edge">{attribute}</attributes>'
    edges = '<edge source="a" target="b"/><edge source="b" target="c" weight="3">'
    text = gexf(edges + '<attvalues><attvalue for="0" value="9"/></attvalues></edge>', attributes)
    assert arcs_of(load(tmp_path, text, weighted=True)) == spelled("a-b:1 b-c:3", True)
    assert arcs_of(load(tmp_path, text, weight="km")) == spelled("a-b:7 b-c:9", True)


def test_a_declared_encoding_is_honoured(tmp_path):
    text = '<?xml version="1.0" encoding="Shift_JIS"?>' + graphml('<node id="東京"/>')
    assert "東京" in labels_of(load(tmp_path, text.encode("shift_jis")))


def test_what_only_looks_like_an_entity_in_gml_stays_text(tmp_path):
    label = f"R&copy &#{'1' * 5000};"
    assert f"é{label}" in labels_of(load(tmp_path, gml(f'node [ id 3 label "&#233;{label}" ]')))


def test_nodes_that_are_not_declared_are_noted(tmp_path):
    assert noted(load(tmp_path, graphml('<edge source="a" target="z"/>')), "'z'")


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ('<!DOCTYPE g [\n<!ENTITY a "ha"><!ENTITY b "&a;&a;">]>' + graphml("&b;"), 2, "entity"),
        ('<!DOCTYPE g [<!ENTITY a SYSTEM "other.txt">]>' + graphml("&a;"), 1, "entity"),
        ('<!DOCTYPE g SYSTEM "other.dtd">' + graphml("&a;"), 2, "entity"),
        (graphml("<x>" * 300), 2, "nested"),
        (graphml("")[:-12], 2, "cut short"),
        (graphml('<node id="a"/>'), 2, "two nodes"),
        (graphml('<edge source="a"/>'), 2, "target of an edge is missing"),
        (graphml('<edge source="a" target="b"/>'), 2, "has no 'weight'"),
        (graphml('<edge source="a" target="b"/>', default="up"), 1, "edgedefault"),
        (graphml("<hyperedge/>"), 2, "hyperedge"),
        (graphml("</graph><graph>"), 2, "second graph"),
        ('<?xml version="1.0"?>\n<svg/>', 2, "root is 'svg'"),
        (
            gexf('<edge source="a" target="b"/>\n<edge source="a" target="c" weight=""/>'),
            3,
            "missing",
        ),
        (gexf('<edge source="a" target="b" weight="-1"/>'), 2, "negative"),
        (gml("edge [ source 1 target 2 value 1 ]\nedge [ source 2 target 1 ]"), 3, "no 'value'"),
        (gml("node [ id 1 ]"), 2, "two nodes"),
        (gml("node [ id 3"), 1, "cut short"),
        (gml('node [ id 3 label "c ]'), 2, "cut short"),
        (gml("] ]"), 2, "closes no list"),
        (gml("5 5"), 2, "a key and a value"),
        (gml("x [ " * 300), 2, "nested"),
        (gml("directed 2"), 1, "0 or 1"),
    ],
)
def test_a_fault_is_an_error_with_its_line(tmp_path, text, line, words):
    error = refused(tmp_path, text, weighted=True)
    assert (error.line, words in error.cause) == (line, True), error


@pytest.mark.parametrize("text", [gml("") + "\n" + gml(""), graphml(f"</graph><graph>\n{NODES}")])
def test_a_second_graph_is_named_though_it_repeats_the_ids_of_the_first(tmp_path, text):
    assert "second graph" in refused(tmp_path, text).cause


def test_a_gml_string_past_the_limit_is_said_to_be_so(tmp_path, monkeypatch, tiny_buffers):
    monkeypatch.setattr(gml_reader, "MAX_STRING", 100)
    assert "most allowed" in refused(tmp_path, gml('comment "' + "and\n" * 100 + '"')).cause


def test_the_first_edition_took_gml_ids_as_text_and_no_direction_from_an_edge(tmp_path):
    text = gml("directed 1 edge [ source 01 target 2 directed 0 ]")
    assert arcs_of(load(tmp_path, text, edition=Edition.FIRST)) == spelled("01-2", True)
