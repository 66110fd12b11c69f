"""Certificates and results that earlier releases wrote, of files that are now read differently."""

import shutil
from pathlib import Path

import pytest

import diameter_cli as api
from tests.batch.lists import saved
from tests.commands.program import record

SAMPLES = Path(__file__).parent / "samples" / "earlier"
FIRST, SECOND = "0.1.0", "0.2.0 to 0.4.0"
CERTIFICATES = [
    ("square.json", "square.txt", FIRST, "adjacency matrix"),
    ("arrows.json", "arrows.csv", FIRST, "4 arcs"),
    ("dated.json", "dated.csv", FIRST, "weights in column"),
    ("named.json", "named.csv", FIRST, "the file is refused"),
    ("kin.json", "kin.csv", FIRST, "the same edges under other labels"),
    ("streets.json", "streets.csv", SECOND, "5 arcs"),  # with --reverse and --component
    ("needs.json", "needs.csv", SECOND, "a header"),  # with --directed and --reverse
    ("needs-projected.json", "needs.csv", SECOND, "4 vertices"),
]


@pytest.mark.parametrize(("proof", "file", "release", "today"), CERTIFICATES)
def test_a_certificate_holds_of_the_file_as_its_release_read_it(proof, file, release, today):
    verdict = api.verify(SAMPLES / file, SAMPLES / proof)
    assert verdict.failure is None
    assert verdict.earlier_reading.release == release
    assert today in verdict.earlier_reading.today


def test_it_does_not_hold_of_a_file_with_another_weight(tmp_path):
    (tmp_path / "g.csv").write_text((SAMPLES / "dated.csv").read_text().replace("1999", "1998"))
    assert "fingerprint" in api.verify(tmp_path / "g.csv", SAMPLES / "dated.json").failure


@pytest.mark.parametrize(("release", "kept"), [("0.1.0", 1), ("0.4.0", 4)])
def test_resuming_gives_the_results_of_a_fresh_run(tmp_path, monkeypatch, release, kept):
    monkeypatch.chdir(SAMPLES)
    results = Path(shutil.copy(f"results-{release}.jsonl", tmp_path))
    found = record("batch", "list.toml", "--data-dir", ".", "--output", results, "--resume")
    assert (found["resumed"], saved(results)) == (kept, found["results"])
    for row in found["results"]:
        options = dict(row["options"])
        radius = options.pop("radius", False)
        fresh = api.solve(api.load(row["file"], **options), radius=radius).to_dict()
        assert row["diameter"]["value"] == fresh["diameter"]["value"]
        for key in ("format", "graph", "suspect", "notes"):
            assert row[key] == fresh[key]
