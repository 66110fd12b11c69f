"""Networks in forms that list no edges are refused by name, and their lookalikes are read."""

import json
import re
import subprocess

import pandas
import pytest

from diameter_cli.io.options import Edition
from diameter_cli.io.reading import read
from tests.io.checks import arcs_of, load, refused, spelled
from tests.io.streams.test_packing import archive

OSM = '<osm version="0.6"><node id="1" lat="0" lon="0"/></osm>\n'
STOP_TIMES = (
    "trip_id,arrival_time,departure_time,stop_id,stop_sequence\n"
    "T1,8:05:00,8:05:00,B,10\nT2,9:00:00,9:00:00,C,1\n"
    "T1,8:00:00,8:00:00,A,9\nT2,9:05:00,9:05:00,B,2\n"
)
GFA1 = "H\tVN:Z:1.0\nS\ta\tAC\nS\tb\tGT\nS\tc\t*\nL\ta\t+\tb\t-\t2M\n"
GFA2 = "S\ta\t2\t*\nS\tb\t2\t*\nS\tc\t2\t*\nE\t*\ta+\tb-\t0\t1\t0\t1\t1M\n"
MERMAID = "graph TD\nA --> B\nB --> C\n"


def features(kind, *properties):
    geometry = {"type": kind, "coordinates": [[0, 0], [0, 1]]}
    each = [{"type": "Feature", "properties": said, "geometry": geometry} for said in properties]
    return json.dumps({"type": "FeatureCollection", "features": each})


AREAS = features("Polygon", {"NAME_1": "Kent", "NAME_2": "Dover"})


@pytest.mark.parametrize(
    ("content", "name"),
    [
        (OSM, "OpenStreetMap"),
        (f"<?xml version='1.0'?>\n<!-- a > b -->\n{OSM}", "OpenStreetMap"),
        (b"\0\0\0\x0d\n\tOSMHeader\x18\x40", "OpenStreetMap"),
        ('{"osm3s": {}, "elements": [{"type": "way", "id": 9, "nodes": [1, 2]}]}', "OpenStreetMap"),
        (features("LineString", {"name": "High St"}, None), "GeoJSON"),
        (AREAS, "GeoJSON"),
        ('{"type": "LineString", "coordinates": [[0, 1], [1, 2]]}', "GeoJSON"),
        ('{"type": "Feature", "geometry": null}\n' * 2, "GeoJSON"),
        ('{"type": "Topology", "objects": {}, "arcs": [[[0, 0], [0, 1]]]}', "TopoJSON"),
        (STOP_TIMES, "GTFS"),
        ('\ufeff"route_id","service_id","trip_id"\r\nR,S,T\r\n', "GTFS"),
        (archive("zip", {"a/stop_times.txt": STOP_TIMES.encode(), "a/trips.txt": b""}), "GTFS"),
        (MERMAID, "Mermaid"),
        ("graph LR;A-->B;", "Mermaid"),
        ("%% plan\n---\ntitle: Plan\n---\nflowchart LR\n  A{ok} --- B\n", "Mermaid"),
        ("stateDiagram-v2\n  [*] --> Still\n", "Mermaid"),
        (GFA1, "GFA"),
        (GFA2, "GFA"),
        ("L\ta\t+\tb\t-\t2M\n", "GFA"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_it_is_refused_by_name_whatever_the_file_is_called(tmp_path, content, name):
    assert name in refused(tmp_path, content).cause


@pytest.mark.parametrize(
    ("content", "options", "edges"),
    [
        (features("LineString", {"u": "a", "v": "b"}, {"u": "b", "v": "c"}), {}, "a-b b-c"),
        (features("Polygon", {"source": "a", "target": "b"}), {}, "a-b"),
        (AREAS, {"columns": ["NAME_1", "NAME_2"]}, "Kent-Dover"),
        ("from_stop_id,to_stop_id,transfer_type\nA,B,0\n", {}, "A-B"),
        ("trip_id,stop_id,stop_sequence,source,target\nT,A,1,A,B\n", {}, "A-B"),
        ("trip_id,stop_id,stop_sequence\nT,A,1\nT,B,2\n", {"project": "right"}, "A-B"),
        (STOP_TIMES, {"columns": ["trip_id", "stop_id"]}, "T1-A T1-B T2-B T2-C"),
        ("L\ta\t+\tb\t-\t2M\n", {"columns": [2, 4]}, "a-b"),
        ("L\ta\t+\tb\t-\t2M\n", {"format": "edgelist"}, "L-a"),
        ("S\tA\t3\nH\tS\t4\nL\tA\t5\n", {}, "S-A H-S L-A"),
        ("graph TD\nTD LR\n", {}, "graph-TD TD-LR"),
        ("flowchart graph\ngraph tree\n", {}, "flowchart-graph graph-tree"),
        ("graph LR\n{ a -- b }\n", {}, "a-b"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_what_has_edges_is_still_read(tmp_path, content, options, edges):
    assert arcs_of(load(tmp_path, content, **options)) == spelled(edges)


@pytest.mark.parametrize(
    ("content", "vertices"),
    [(OSM, 2), (STOP_TIMES, 6), (GFA1, 7), (AREAS, 2), ("flowchart LR\nA B\n", 4)],
)
def test_the_second_edition_read_them_as_tables(tmp_path, content, vertices):
    assert load(tmp_path, content, edition=Edition.SECOND).vertices == vertices


@pytest.mark.parametrize("content", ["<a:x> <a:y> <a:z> .\n", "{'a': 1}\n"])
def test_the_first_edition_read_still_more_as_tables(tmp_path, content):
    assert "not a graph file" in refused(tmp_path, content).cause
    assert load(tmp_path, content, edition=Edition.FIRST).edges == 1


def advised(folder, content, name):
    return re.findall("`(.*?)`", refused(folder, content, name).cause)[0]


def test_the_advice_on_gtfs_gives_the_arcs_between_stops(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    exec(advised(tmp_path, STOP_TIMES, "stop_times.txt"), {"pandas": pandas})
    assert arcs_of(read("edges.csv", directed=True)) == spelled("A-B C-B", True)


@pytest.mark.parametrize("content", [GFA1, GFA2], ids=["1", "2"])
def test_the_advice_on_gfa_gives_its_segments_and_links(tmp_path, content):
    subprocess.run(advised(tmp_path, content, "FILE"), shell=True, cwd=tmp_path, check=True)
    graph = read(tmp_path / "edges.txt")
    assert (arcs_of(graph), graph.vertices) == (spelled("a-b"), 3)
