import csv
import json
import re
import sys
from itertools import pairwise
from pathlib import Path

import networkx as nx
import pytest

from diameter_cli.algorithms.names import METHODS
from tests.commands.program import edge_file, line, record, refusal, run

# Regular and random, so that a few searches cannot settle it.
HARD = nx.random_regular_graph(3, 600, seed=1)
DIAMETER, RADIUS = nx.diameter(HARD), nx.radius(HARD)


@pytest.fixture
def hard(tmp_path):
    return edge_file(tmp_path, HARD.edges)


def test_the_record_has_the_values_and_true_witnesses(hard):
    found = record(hard, "--radius")
    diameter, radius = found["diameter"], found["radius"]
    assert (found["schema"], found["file"]) == (1, str(hard))
    assert found["graph"] == {
        "vertices": 600,
        "edges": 900,
        "directed": False,
        "weighted": False,
        "connected": True,
    }
    assert (diameter["value"], radius["value"]) == (DIAMETER, RADIUS)
    path = list(map(int, diameter["path"]))
    assert nx.is_path(HARD, path)
    assert (
        nx.shortest_path_length(HARD, int(diameter["source"]), int(diameter["target"])) == DIAMETER
    )
    assert len(path) - 1 == diameter["hops"] == DIAMETER
    assert nx.eccentricity(HARD, int(radius["center"])) == RADIUS
    assert set(found["seconds"]) == {"startup", "load", "solve"}


def test_the_manual_shows_the_keys_that_are_printed(tmp_path):
    manual = (Path(__file__).parents[2] / "docs/json.md").read_text(encoding="utf-8")
    shown = json.loads(re.search(r"```json(.*?)```", manual, re.DOTALL)[1])

    def keys(value):
        return {k: keys(v) for k, v in value.items()} if isinstance(value, dict) else None

    assert keys(record(line(tmp_path), "--radius")) == keys(shown)


@pytest.mark.parametrize(
    ("args", "measures"),
    [
        ([], {"diameter"}),
        (["--no-diameter"], {"radius"}),
        (["--radial", "all"], {"diameter", "radius"}),
        (["--expect-radius", 3], {"diameter", "radius"}),
    ],
)
def test_only_what_was_asked_for_is_present(tmp_path, args, measures):
    assert {"diameter", "radius"} & set(record(line(tmp_path), *args)) == measures


def test_the_report_says_how_the_file_was_understood(tmp_path):
    file = edge_file(tmp_path, [(5, 6), (6, 7), (8, 9)])
    found, outcome = record(file), run(file)
    assert outcome.stdout.startswith("Diameter   2\n")
    for fact in (found["format"], "5 vertices, 3 edges, undirected", "longest finite distance"):
        assert fact in outcome.stdout
    assert found["notes"]
    assert all(note in outcome.stderr for note in found["notes"])


def test_a_long_path_is_cut_in_the_report_and_whole_in_the_record(tmp_path):
    file = line(tmp_path, 3000)
    assert len(run(file).stdout) < 1000
    assert len(record(file)["diameter"]["path"]) == 3000


def test_a_weighted_report_gives_length_and_hops(tmp_path):
    file = edge_file(tmp_path, [(5, 6, 0.8), (5, 7, 0.7), (6, 8, 0.9)])
    assert "length 2.4 in 3 hops" in run(file, "--weighted").stdout
    assert record(file, "--weight", 3, "--expect-diameter", 2.4)["relative_error"] == 0


def test_float_weights_state_their_tolerance_and_checks_allow_it(tmp_path):
    file = edge_file(tmp_path, [(5, 6, 1e-30 / 3), (6, 7, 1 / 3), (7, 8, 2 / 3)])
    outcome = run(file, "--weighted", "--expect-diameter", 1 + 1e-12)
    assert outcome.exit_code == 0
    assert "relative error" in outcome.stdout
    assert run(file, "--weighted", "--expect-diameter", 1.00001).exit_code == 1


def test_a_limit_within_the_float_tolerance_is_decided(tmp_path):
    file = edge_file(tmp_path, [(*edge, 1 / 3) for edge in HARD.edges] + [(0, 600, 1e-30 / 3)])
    for hops, code in ((DIAMETER, 0), (DIAMETER - 1, 1)):
        record(file, "--weighted", "--max-diameter", hops / 3 * (1 - 1e-12), code=code)


def test_reading_options_reach_the_reader(tmp_path):
    file = tmp_path / "trips.txt"
    file.write_text("km;a;b\n2;é;y\n3;y;z\n1;p;q\n", encoding="cp1252")
    options = "--delimiter ; --columns a,3 --weight km --header --encoding cp1252"
    found = record(file, *options.split(), "--directed", "--reverse", "--component", "largest")
    assert found["graph"]["vertices"] == 3
    assert (found["diameter"]["value"], found["diameter"]["path"]) == (5, ["z", "y", "é"])


def test_radial_vertices_can_come_from_a_file(tmp_path):
    (tmp_path / "radial").write_text("10\r\n\n 11\n")
    radius = record(line(tmp_path), "--radial", tmp_path / "radial")["radius"]
    assert (radius["value"], radius["center"]) == (5, "11")


@pytest.mark.parametrize(
    ("args", "code"),
    [
        (["--expect-diameter", DIAMETER, "--expect-radius", RADIUS], 0),
        (["--expect-diameter", DIAMETER + 1], 1),
        (["--expect-diameter", DIAMETER, "--expect-radius", RADIUS - 1], 1),
        (["--max-diameter", DIAMETER], 0),
        (["--max-diameter", DIAMETER - 0.5], 1),
        (["--max-diameter", 1000, "--expect-diameter", DIAMETER], 0),
        (["--max-diameter", 1000, "--expect-radius", RADIUS], 0),
        (["--tolerance", DIAMETER], 0),
        (["--tolerance", DIAMETER, "--expect-diameter", DIAMETER], 3),
        (["--max-bfs", 2], 3),
        (["--time-limit", 0], 3),
        (["--max-bfs", 2, "--expect-diameter", DIAMETER], 3),
        (["--max-bfs", 2, "--expect-diameter", 1], 1),
    ],
)
def test_exit_codes_and_bounds(hard, args, code):
    diameter = record(hard, *args, code=code)["diameter"]
    assert diameter["lower"] <= DIAMETER <= diameter["upper"]
    assert diameter["value"] == (DIAMETER if diameter["exact"] else None)
    assert run(hard, *args).exit_code == code


def test_max_diameter_stops_early_and_names_a_pair_that_is_too_far(hard):
    outcome = run(hard, "--max-diameter", 6, "--json")
    source, target = map(int, re.search(r"from (\d+) to (\d+)", outcome.stderr).groups())
    assert nx.shortest_path_length(HARD, source, target) > 6
    assert json.loads(outcome.stdout)["bfs"] < record(hard)["bfs"]


def test_bounds_are_never_printed_as_a_value(hard):
    assert re.fullmatch(r"\d+\.\.\d+\n", run(hard, "--max-bfs", 2, "-q").stdout)
    assert re.match(r"Diameter +at least \d+, at most \d+", run(hard, "--max-bfs", 2).stdout)


def test_verbose_logs_plain_lines_and_the_others_log_nothing(hard):
    assert f"diameter {DIAMETER}," in run(hard, "-v").stderr
    assert run(hard, "-q").stderr == run(hard, "--json").stderr == ""


def test_the_same_seed_gives_the_same_record(hard):
    first, second = (record(hard, "--radius", "--seed", 7) | {"seconds": 0} for _ in range(2))
    assert first == second


@pytest.mark.parametrize(("limit", "code"), [(1, 3), (5, 3), (10_000, 0)])
def test_the_trace_closes_on_the_result(hard, tmp_path, limit, code):
    found = record(hard, "--trace", tmp_path / "trace.csv", "--max-bfs", limit, code=code)
    rows = list(csv.DictReader((tmp_path / "trace.csv").read_text().splitlines()))
    steps = [[int(row[key]) for key in ("bfs", "diameter_lower", "diameter_upper")] for row in rows]
    assert all(a[0] <= b[0] and a[1] <= b[1] and a[2] >= b[2] for a, b in pairwise(steps))
    assert steps[-1] == [found["bfs"], found["diameter"]["lower"], found["diameter"]["upper"]]


def test_the_plot_shows_a_file_name_as_text(tmp_path):
    name = r"$\frac$ <b> 東.txt"
    file = edge_file(tmp_path, HARD.edges, name)
    record(file, "--radius", "--plot", tmp_path / "plot.svg")
    picture = (tmp_path / "plot.svg").read_text(encoding="utf-8")
    assert r"$\frac$ &lt;b&gt; 東.txt" in picture
    assert f"diameter {DIAMETER}<" in picture


def test_a_plot_without_matplotlib_gives_the_install_command(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    assert "pip install" in refusal(line(tmp_path), "--plot", tmp_path / "plot.png")


def test_a_certificate_keeps_the_options_that_verify_needs(tmp_path):
    file, proof = line(tmp_path), tmp_path / "proof.json"
    record(file, "--directed", "--radial", "spanning", "--certificate", proof)
    assert run("verify", file, proof).exit_code == 0


@pytest.mark.parametrize("method", METHODS)
def test_bounds_bracket_the_diameter(hard, method):
    found = record("bounds", hard, "--method", method, "--rounds", 2)
    assert found["algorithm"] == method
    assert found["diameter"]["lower"] <= DIAMETER <= found["diameter"]["upper"]


@pytest.mark.parametrize(
    ("args", "cause"),
    [
        ("--time-limit nan", "number of 0 or more"),
        ("--tolerance -1", "number of 0 or more"),
        ("--threads 0", "--threads"),
        ("--columns 1", "two columns"),
        ("--weight 0", "counting from 1"),
        ("--radial gaint", "giant, all, spanning or a file"),
        ("--no-diameter --max-diameter 3", "no diameter to check"),
        ("--directed --algorithm ifub", "--algorithm"),
        ("--plot plot.txt", ".png"),
        ("--trace graph.txt", "an input"),
        ("--trace out --certificate ./out", "two outputs"),
        ("--certificate missing/proof.json", "folder does not exist"),
    ],
)
def test_bad_usage_is_refused_with_its_cause(tmp_path, monkeypatch, args, cause):
    monkeypatch.chdir(tmp_path)
    file = line(tmp_path)
    assert cause in refusal(file, *args.split())
    assert list(tmp_path.iterdir()) == [file]


def test_the_report_shows_how_the_bounds_closed(tmp_path):
    path = edge_file(tmp_path, [(0, 1), (1, 2), (2, 3), (3, 4)])
    [row] = [line for line in run(path).stdout.splitlines() if line.startswith("Bounds")]
    assert row.split()[1::2] == ["3..4", "4"]
