import csv
import json
import signal

import pytest

from benchmarks import generators
from diameter_cli import closeness, load
from tests.commands.program import edge_file, finish, record, refusal, run, spawn


@pytest.fixture(scope="module")
def network(tmp_path_factory):
    return edge_file(tmp_path_factory.mktemp("network"), generators.erdos_renyi(12_000, 30_000))


@pytest.fixture
def roads(tmp_path):
    path = tmp_path / "roads.csv"
    path.write_text("from,to,km\nAda,Bree,2\nBree,Cole,1.5\nCole,=Dun,4\nBree,Elk,1\n")
    return path


def test_the_record_has_a_row_for_each_vertex_best_first(tmp_path):
    path = edge_file(tmp_path, [(1, 2), (2, 3)])
    found = record("closeness", path, "--directed")
    assert found.keys() == record(path).keys() - {"diameter"} | {"closeness"}
    assert found["closeness"] == closeness(load(path, directed=True)).to_dict()["closeness"]
    assert (
        found["closeness"].items() >= {"exact": True, "backward": False, "by": "closeness"}.items()
    )
    assert found["closeness"]["rows"] == [
        {"vertex": "1", "reached": 2, "total": 3, "mean": 1.5, "closeness": 2 / 3, "harmonic": 1.5},
        {"vertex": "2", "reached": 1, "total": 1, "mean": 1, "closeness": 0.5, "harmonic": 1},
        {"vertex": "3", "reached": 0, "total": 0, "mean": None, "closeness": 0, "harmonic": 0},
    ]
    backward = record("closeness", path, "--directed", "--backward", "--by", "harmonic")[
        "closeness"
    ]
    assert [row["vertex"] for row in backward["rows"]] == ["3", "2", "1"]


def test_the_report_shows_twenty_rows_or_all_of_a_top(network):
    report = run("closeness", network).stdout
    assert " 20  " in report and " 21  " not in report and "more; --output" in report
    assert max(map(len, report.splitlines())) <= 80 and "Estimated" not in report
    top = run("closeness", network, "--top", 25).stdout
    assert " 25  " in top and "more" not in top
    assert top.splitlines()[:22] == report.splitlines()[:22]


def test_quiet_prints_each_vertex_and_its_score(tmp_path):
    path = edge_file(tmp_path, [(1, 2), (2, 3)])
    assert run("closeness", path, "-q", "--by", "harmonic").stdout == "2\t2\n1\t1.5\n3\t1.5\n"


def test_a_depot_is_placed_among_its_customers(roads, tmp_path):
    customers, table, plot = (tmp_path / name for name in ("customers.txt", "out.csv", "out.svg"))
    customers.write_text("Cole\n\n=Dun\n")
    asked = "closeness", roads, "--weighted", "--to-file", customers, "--to", "Elk"
    assert run(*asked, "--top", 1, "-q").stdout == "Bree\t0.375\n"
    assert (
        run(*asked, "--from", "=Dun", "--from", "Ada", "-o", table, "--plot", plot).exit_code == 0
    )
    header, *rows = csv.reader(table.read_text().splitlines())
    assert header == ["vertex", "reached", "total", "mean", "closeness", "harmonic"]
    assert [row[:3] for row in rows] == [["Ada", "3", "14"], ["'=Dun", "2", "10.5"]]
    assert "=Dun" in plot.read_text()


def test_distances_from_one_vertex(roads):
    found = record("distances", roads, "--from", "Ada")
    assert (found["distances"]["histogram"], found["bfs"]) == ([[1, 1], [2, 2], [3, 1]], 1)
    assert found["diameter"]["path"] == ["Ada", "Bree", "Cole", "=Dun"]
    assert found["distances"]["between"] == {"sources": 1, "targets": 5, "pairs": 4}
    report = run("distances", roads, "--from", "Ada").stdout
    assert "from 1 vertex to 5 vertices" in report and "all ordered pairs" in report
    report = run("distances", roads, "--directed", "--from", "Elk", "--to", "Ada").stdout
    assert "undefined" in report and "Path" not in report
    report = run("distances", roads, "--from", "Ada", "--from", "Elk", "--max-bfs", 1).stdout
    assert "at least 50% of the ordered pairs" in report


@pytest.mark.parametrize("command", ["closeness", "distances"])
def test_bad_ends_are_refused(command, roads, tmp_path):
    labels = tmp_path / "labels.txt"
    assert "Near matches: 'Bree'" in refusal(command, roads, "--to", "bre")
    assert "labels.txt" in refusal(command, roads, "--from-file", labels)
    labels.write_text("\n")
    assert "names no vertex" in refusal(command, roads, "--from-file", labels)
    assert "labels.txt" in refusal(command, roads, "--to-file", labels, "-o", labels)


def test_an_estimate_is_marked_wherever_it_goes(network, tmp_path):
    table, plot = tmp_path / "out.csv", tmp_path / "out.svg"
    asked = "closeness", network, "--error", 0.03
    report = run(*asked, "-o", table, "--plot", plot).stdout
    assert all(mark in report for mark in ("perhaps ", "95% interval", "±", "--top"))
    found, rows = record(*asked), list(csv.DictReader(table.read_text().splitlines()))
    assert not found["closeness"]["exact"] and "estimated" in found["notes"][-1]
    assert rows[0] == {name: str(value) for name, value in found["closeness"]["rows"][0].items()}
    assert {"mean_lower", "mean_upper"} < rows[0].keys()
    assert "estimated closeness" in plot.read_text()
    assert ".." in run(*asked, "-q").stdout.splitlines()[0]


@pytest.mark.parametrize(
    "more", [[], ["--top", 3], ["--to", 1, "--to", 2], ["--from", 1, "--from", 2]]
)
@pytest.mark.parametrize("limit", [("--max-bfs", 1), ("--time-limit", 0)])
def test_a_limit_gives_what_there_is_and_exit_code_3(network, more, limit, tmp_path):
    asked = "closeness", network, *more, *limit
    result = run(*asked, "-o", tmp_path / "a.csv", "--plot", tmp_path / "a.svg")
    exact = record(*asked, code=result.exit_code)["closeness"]["exact"]
    assert result.exit_code == (0 if exact else 3)
    assert not exact or (len(more) == 4 and limit[1] == 0)  # two searches are not worth stopping


def test_an_interrupt_gives_an_estimate(network):
    script = f"""
import os, time
from diameter_cli.algorithms.counting import census
def step(census, halted, most):
    os.kill(os.getpid(), {signal.SIGINT:d})
    while not halted():
        time.sleep(0.01)
census.Census.step = step
"""
    code, out, _ = finish(spawn("closeness", network, "--exact", "--json", script=script))
    found = json.loads(out)
    assert (code, found["stopped"], found["closeness"]["exact"]) == (130, "interrupt", False)


@pytest.mark.parametrize(
    "edges", [[(1, 1)], [(1, 2, 0), (2, 3, 0)], [(1, 2, 1e-320), (2, 3, 0.5)], [(1, 2, 1e300)] * 2]
)
@pytest.mark.parametrize("more", [[], ["--top", 1], ["--max-bfs", 1], ["--to", 1]])
def test_odd_graphs_give_a_record_a_table_and_a_plot(tmp_path, edges, more):
    asked = "closeness", edge_file(tmp_path, edges), *["--weighted"] * (len(edges) > 1), *more
    result = run(*asked, "--plot", tmp_path / "a.svg", "-o", tmp_path / "a.csv")
    assert result.exit_code in (0, 3) and "Warning" not in result.stderr
    printed = run(*asked, "--json").stdout
    assert (
        json.loads(printed)["closeness"]["rows"] and "NaN" not in printed and "Inf" not in printed
    )


def test_a_bad_option_is_refused_before_the_file_is_read(tmp_path):
    assert "--exact" in refusal("closeness", tmp_path / "absent.txt", "--exact", "--error", 0.1)
