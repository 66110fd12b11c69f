"""`path`, `info` and `convert`."""

import pytest

from tests.commands.program import edge_file, record, refusal, run

ARCS = [("ann", "bob", 1), ("bob", "carol", 1), ("ann", "carol", 5), ("carol", "ann", 2)]
READING = ["--directed", "--weighted", "--no-header"]


@pytest.fixture
def file(tmp_path):
    return edge_file(tmp_path, [*ARCS, ("carol", "dave", 4), ("eve", "eve", 1)])


def test_a_path_is_the_shortest_by_weight(file):
    found = record("path", file, "ann", "carol", *READING)
    assert (found["path"], found["length"], found["hops"]) == (["ann", "bob", "carol"], 2, 2)
    assert "ann → bob → carol" in run("path", file, "ann", "carol", *READING).stdout


def test_with_no_target_the_path_leads_to_a_farthest_vertex(file):
    found = record("path", file, "ann", *READING)
    assert (found["target"], found["length"], found["eccentricity"]) == ("dave", 6, 6)


def test_an_unreachable_target_is_an_answer(file):
    args = ["path", file, "dave", "ann", *READING]
    found = record(*args)
    assert (found["reachable"], found["length"], found["path"]) == (False, None, [])
    assert "no path leads from dave to ann" in run(*args).stdout
    assert run(*args, "-q").stdout == "unreachable\n"


def test_an_unknown_label_gets_near_matches(file):
    assert "carol" in refusal("path", file, "karol", *READING)


def test_info_gives_size_degrees_and_components(file):
    found = record("info", file, *READING)
    assert found["degrees"]["out"] == {"least": 0, "mean": 1, "greatest": 2}
    assert found["isolated"] == 1
    assert found["components"] == {
        "weak": {"count": 2, "largest": 4},
        "strong": {"count": 3, "largest": 3},
    }
    assert "3 components; the largest has 3 vertices (60.0%)" in run("info", file, *READING).stdout
    assert run("info", file, *READING, "-q").stdout == "5\n5\n"


def test_a_converted_graph_gives_the_same_answer(file, tmp_path):
    saved = tmp_path / "graph.csr"
    options = [*READING, "--reverse", "--component", "largest"]
    found = record("convert", file, saved, *options)
    assert (found["file"], found["bytes"]) == (str(file), saved.stat().st_size)
    assert found["graph"]["weighted"]
    before, after = record(file, *options), record(saved, "--weighted")
    assert (after["graph"], after["diameter"]) == (before["graph"], before["diameter"])


def test_convert_overwrites_neither_its_input_nor_another_kind_of_file(file, tmp_path):
    assert "an input" in refusal("convert", file, file)
    assert ".csr" in refusal("convert", file, tmp_path / "graph.graphml")


def test_a_label_outside_the_chosen_component_is_told_so(file):
    assert "--component largest" in refusal("path", file, "ann", "eve", "--component", "largest")


def test_options_may_come_before_the_command(file, tmp_path):
    assert '"vertices"' in run("--json", "--threads", 1, "info", file).stdout
    (tmp_path / "w.csv").write_text("from,to,path\na,b,7\n")
    assert record("--weight", "path", tmp_path / "w.csv")["diameter"]["value"] == 7
