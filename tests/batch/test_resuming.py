"""Which saved rows still hold. The jobs run in this process, so that their readings are seen."""

import json
from dataclasses import replace

import pytest

import diameter_cli as api
from diameter_cli.batch.jobs import KEPT, Job
from diameter_cli.commands import job as worker
from diameter_cli.io.options import TODAY, Edition
from diameter_cli.kernels.runtime.jit import Compiler
from tests.editions import Editions

ARCS = "a B 1\nB b 2\nb d 3\n"  # acyclic, which the solver notes, and suspect for B and b
CHANGES = {"weights": ARCS.replace("3", "4"), "labels": ARCS.replace("d", "e"), "refused": "a\n"}
# The keys that each release did not write.
LACKS = {
    Edition.FIRST: ("release", "digest", "suspect", "first_edge"),
    Edition.SECOND: ("release", "digest"),
}


@pytest.fixture
def job(tmp_path, monkeypatch):
    """A job with the row that this release saved."""
    monkeypatch.setattr(Compiler, "listener", None)  # which a job leaves set
    (file := tmp_path / "g.txt").write_text(ARCS)
    job = Job("g", str(file), {"directed": True, "weighted": True, "radius": True}, keyed=True)
    return replace(job, saved=json.loads(json.dumps(worker._run(job, 1))))


@pytest.fixture
def editions(job, tmp_path, monkeypatch):
    return Editions(tmp_path, monkeypatch)


def resumed(job, lacking=(), **changes):
    saved = {key: value for key, value in job.saved.items() if key not in lacking} | changes
    return worker._run(replace(job, saved=saved), 1)


def test_a_row_of_this_release_is_kept_without_reading(job, editions):
    assert resumed(job) == job.saved | {KEPT: True}
    assert editions.read == []


def test_a_row_with_a_digest_is_kept_after_one_reading(job, editions):
    row = resumed(job, release="9.0.0")
    assert (row[KEPT], row["release"], editions.read) == (True, api.__version__, [TODAY])


@pytest.mark.parametrize("change", ["weights", "labels"])
def test_a_row_whose_digest_differs_is_solved_again(job, editions, change):
    editions.texts = {TODAY: CHANGES[change]}
    row = resumed(job, release="9.0.0")
    assert (KEPT in row, editions.read) == (False, [TODAY])
    assert row["diameter"] != job.saved["diameter"]


@pytest.mark.parametrize("edition", LACKS)
def test_an_old_row_is_kept_with_the_mark_and_the_notes_of_today(job, editions, edition):
    *readers, solvers = job.saved["notes"]
    assert ("Suspect" in readers[0], "acyclic" in solvers) == (True, True)
    old = {"notes": ["An old note.", solvers]} | ({} if edition == 1 else {"suspect": False})
    assert resumed(job, LACKS[edition], **old) == job.saved | {KEPT: True}
    assert editions.read == [edition, TODAY]


@pytest.mark.parametrize("change", CHANGES)
@pytest.mark.parametrize("edition", LACKS)
def test_an_old_row_of_another_graph_is_solved_again(job, editions, edition, change):
    editions.texts = {edition: CHANGES[change]}
    assert KEPT not in resumed(job, LACKS[edition])
    assert editions.read == [edition, TODAY]


@pytest.mark.parametrize(
    ("part", "change"),
    [("graph", {"edges": 9}), ("diameter", {"lower": 7}), ("diameter", {"source": "z"})],
)
def test_an_old_row_that_its_edition_does_not_bear_out_is_solved_again(job, part, change):
    assert KEPT not in resumed(job, LACKS[Edition.SECOND], **{part: job.saved[part] | change})
