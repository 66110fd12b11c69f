"""Real graphs, whose distances come from a search from every vertex by another program.

The rows that take more than a second or two run only if DIAMETER_REFERENCE_ALL is set.
"""

import csv
import math
import os
from pathlib import Path

import pytest

from tests.commands.program import record

if not os.environ.get("DIAMETER_REFERENCE"):
    pytest.skip("DIAMETER_REFERENCE is not set", allow_module_level=True)

FOLDER = Path(os.environ["DIAMETER_REFERENCE"], "graphs")
ROWS, SUMS = (
    list(csv.DictReader((FOLDER / name).read_text().splitlines(), delimiter="\t"))
    for name in ("distances.tsv", "closeness.tsv")
)


def is_slow(row):
    return int(row["vertices"]) > 100_000


def each(rows):
    return pytest.mark.parametrize("row", rows, ids=lambda row: f"{row['file']} {row['args']}")


def counted(row, *options):
    return record("distances", FOLDER / row["file"], *row["args"].split(), *options)


@each(ROWS)
def test_the_exact_count_is_the_known_one(row):
    if is_slow(row) and not os.environ.get("DIAMETER_REFERENCE_ALL"):
        pytest.skip("DIAMETER_REFERENCE_ALL is not set")
    whole = counted(row, "--exact")
    found, known = whole["distances"], list(map(int, row["histogram"].split()))
    assert whole["graph"]["vertices"] == int(row["vertices"])
    assert (found["pairs"]["value"], found["sum"]) == (int(row["pairs"]), int(row["distance_sum"]))
    for name in ("mean", "effective_diameter", "efficiency"):
        last_digit = 1e-9 if known else 0
        assert found[name]["value"] == pytest.approx(float(row[name]), rel=1e-9, abs=last_digit)
    if known:
        assert found["histogram"] == [list(pair) for pair in enumerate(known, 1)]
        assert whole["diameter"]["value"] == len(known)


@each(SUMS)
def test_the_pairs_and_their_sum_are_the_known_ones(row):
    options = [option for option in row["args"].split() if option != "--backward"]  # the same pairs
    found = record("distances", FOLDER / row["file"], *options, "--exact")["distances"]
    assert found["pairs"]["value"] == int(row["pairs"])
    assert round(found["sum"]) == int(row["distance_sum"])  # which has no decimals


@each(SUMS)
def test_closeness_is_the_known_one(row):
    def ranked(*options):
        asked = "closeness", FOLDER / row["file"], *row["args"].split(), *options
        return record(*asked)["closeness"]["rows"]

    rows, top, harmonic = (
        ranked("--exact"),
        ranked("--top", 10),
        ranked("--top", 10, "--by", "harmonic"),
    )
    column = {name: [each[name] for each in rows] for name in rows[0]}
    assert (len(rows), sum(column["reached"])) == (int(row["vertices"]), int(row["pairs"]))
    assert round(math.fsum(column["total"])) == int(row["distance_sum"])
    assert top == rows[:10]
    assert harmonic[9]["harmonic"] == sorted(column["harmonic"])[-10]
    assert rows[0]["vertex"] == row["best"] or (
        not row["best"] and len({*column["closeness"][:2]}) == 1
    )
    found = {
        "closeness_sum": math.fsum(column["closeness"]),
        "harmonic_sum": math.fsum(column["harmonic"]),
        "best_closeness": rows[0]["closeness"],
        "tenth_closeness": rows[9]["closeness"],
        "tenth_harmonic": harmonic[9]["harmonic"],
    }
    assert found == pytest.approx({name: float(row[name]) for name in found}, rel=1e-10, abs=0)


@each(list(filter(is_slow, ROWS)))
def test_the_default_run_on_a_larger_graph_is_a_close_estimate(row):
    found = counted(row)["distances"]
    assert not found["exact"]
    assert found["mean"]["upper"] <= 1.001 * found["mean"]["value"]
    for name in ("pairs", "mean", "effective_diameter", "efficiency"):
        assert found[name]["lower"] <= float(row[name]) <= found[name]["upper"], name
