"""Real files in the dialects that people hold, and small cases that have broken other tools."""

import csv
import json
import os
import tomllib
from pathlib import Path

import pytest

from diameter_cli.io.reading import read
from diameter_cli.kernels.assembly.blocks import same_arcs
from tests.commands.program import record, run

if not os.environ.get("DIAMETER_REFERENCE"):
    pytest.skip("DIAMETER_REFERENCE is not set", allow_module_level=True)

REFERENCE = Path(os.environ["DIAMETER_REFERENCE"])
ROWS = [
    row | {"file": f"{folder}/{row['file']}"}
    for folder in ("formats", "wild", "misread")
    for row in csv.DictReader(
        (REFERENCE / folder / "answers.tsv").read_text().splitlines(), delimiter="\t"
    )
]
CASES = [
    case
    for file in ("cases.toml", "wild/cases.toml", "misread/cases.toml")
    for case in tomllib.loads((REFERENCE / file).read_text("utf-8"))["case"]
]


def measures(solved):
    return solved["graph"] | {name: solved[name]["value"] for name in ("diameter", "radius")}


@pytest.mark.parametrize("row", ROWS, ids=lambda row: f"{row['file']} {row['args']}".strip())
def test_a_real_file_gives_its_known_answers(row):
    arguments = [REFERENCE / row["file"], *row["args"].split()]
    found = measures(record(*arguments, "--radius"))
    for name in ("vertices", "edges", "directed", "diameter", "radius"):
        assert found[name] == float(row[name]), name
    if "ecc_sum" in row:
        every = record("ecc", *arguments)
        for name in ("center", "periphery"):
            assert len(every[name]) == int(row[name]), name
        total = sum(every["eccentricities"].values())
        assert total == pytest.approx(float(row["ecc_sum"]), rel=1e-11)


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_a_case_has_its_known_outcome(case, tmp_path):
    """A case with `advice` also holds if a note or a refusal gives that."""
    path = tmp_path / case["file"]
    path.write_bytes(case["text"].encode())
    outcome = run(path, *case["args"], "--radius", "--json")
    if outcome.exit_code == 2 and "advice" in case:
        assert case["advice"] in outcome.stderr
        return
    assert outcome.exit_code == case.get("exit", 0), outcome.stderr
    if "exit" in case:
        assert "line" not in case or f"line {case['line']}:" in outcome.stderr
        return
    solved = json.loads(outcome.stdout)
    if case.get("suspect"):
        assert solved["suspect"] and case["advice"] in solved["notes"][0]
        return
    if "advice" in case and any(case["advice"] in note for note in solved["notes"]):
        return
    for name in ("vertices", "diameter", "radius"):
        expected = pytest.approx(case[name], rel=solved["relative_error"], abs=0)
        assert measures(solved)[name] == expected, name


def test_formulas_with_no_saved_value_are_refused():
    outcome = run(REFERENCE / "misread/unsaved-formulas.xlsx")
    assert (outcome.exit_code, "formula" in outcome.stderr.rpartition(".xlsx")[2]) == (2, True)


def test_timestamps_are_neither_recommended_nor_summed_in_silence():
    path = REFERENCE / "formats/email-dnc.edges.gz"
    assert not any("--weighted" in note for note in record(path)["notes"])
    assert "timestamps" in record(path, "--weighted")["notes"][0]


def test_a_real_webgraph_has_the_arcs_that_another_decoder_found():
    ours = read(REFERENCE / "graphs/cnr-2000.graph")
    assert same_arcs(
        ours.forward, read(REFERENCE / "graphs/cnr-2000.txt.gz", directed=True).forward
    )


def test_the_people_who_share_a_crime_are_the_known_distances_apart():
    found = record("distances", REFERENCE / "formats/out.moreno_crime_crime", "--project", "left")
    assert found["diameter"]["value"] == 16
    assert found["distances"]["mean"]["value"] == pytest.approx(6.81, abs=0.005)
