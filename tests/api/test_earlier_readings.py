"""A certificate records how its file was read, and outlives a change in the rules of reading."""

import json
import os
import pickle
import random
import tempfile
import threading
from pathlib import Path

import pytest

import diameter_cli as api
from diameter_cli.io.options import TODAY, Edition
from diameter_cli.kernels.errors import InputError
from tests.api.test_certificates import ODDITIES
from tests.commands.program import record, refusal, run
from tests.editions import Editions

SAMPLES = Path(__file__).parents[1] / "samples"
FIRST, SECOND = Edition.FIRST, Edition.SECOND
PATH = "a b\nb c\nc d\n"
STAR = "a b\na c\na d\na e\n"
RENAMED = PATH.upper()
SHUFFLED = "b a\na d\nd c\n"
DAMAGED = "a b\nc\n"
WIDE = "a b 7 b\nb c 7 c\nc a 7 d\n"  # a triangle, and PATH in columns 1 and 4


@pytest.fixture
def file(tmp_path):
    (tmp_path / "g.txt").write_text(PATH)
    return tmp_path / "g.txt"


@pytest.fixture
def proof(file):
    """The certificate of PATH, with nothing on how it was read."""
    run(file, "--radius", "--certificate", path := file.with_name("proof.json"))
    return rewritten(path, provenance=None, version=1)


@pytest.fixture
def editions(proof, tmp_path, monkeypatch):
    return Editions(tmp_path, monkeypatch)


def rewritten(path, **parts):
    document = json.loads(path.read_text()) | parts
    path.write_text(json.dumps({key: part for key, part in document.items() if part is not None}))
    return path


def made_by(edition, **guesses):
    return {"release": "7.1.0", "edition": edition, "guesses": guesses, "suspect": False}


def test_the_certificate_of_a_file_has_its_guesses_apart_from_its_options(file, proof):
    run(file, "--strict", "--component", "largest", "--certificate", proof)
    document = json.loads(proof.read_text())
    assert document["version"] == 3
    assert document["options"] == {"component": "largest", "radial": "giant"}
    made = api.read_certificate(proof).provenance
    assert (made.release, made.edition, made.suspect) == (api.__version__, TODAY, False)
    assert (made.guesses["format"], made.guesses["directed"]) == ("edgelist", False)


@pytest.mark.parametrize(
    ("options", "version"),
    [({"strict": True}, 1), ({"sheet": 2}, 2), ({"missing": "NULL"}, 3), ({"missing": ""}, 3)],
)
def test_that_of_a_graph_in_memory_has_the_least_version_that_holds_it(proof, options, version):
    graph = api.Graph.from_edges([(0, 1)])
    api.write_certificate(proof, graph, api.solve(graph), options)
    document = json.loads(proof.read_text())
    assert (document["version"], "provenance" in document) == (version, False)


def test_the_sample_of_version_3_verifies():
    verdict = api.verify(SAMPLES / "certified.txt", SAMPLES / "certificate-3.json")
    assert (verdict.valid, verdict.earlier_reading) == (True, None)
    assert verdict.certificate.provenance.guesses["format"] == "edgelist"


@pytest.mark.parametrize(
    ("today", "difference"),
    [
        (STAR, "5 vertices, 4 edges"),
        ("a b\na c\na d\n", "other edges"),
        (RENAMED, "the same edges under other labels"),
        (SHUFFLED, "the same edges under other labels"),
        (DAMAGED, "the file is refused ("),
    ],
)
@pytest.mark.parametrize(("second", "release"), [(PATH, "0.2.0 to 0.4.0"), (DAMAGED, "0.1.0")])
def test_a_claim_holds_of_an_earlier_reading(
    file, proof, editions, today, difference, second, release
):
    editions.texts = {TODAY: today, SECOND: second}
    verdict = api.verify(file, proof)
    earlier = verdict.earlier_reading
    assert (verdict.valid, verdict.graph.vertices, earlier.release) == (True, 4, release)
    assert earlier.today.startswith(difference)
    assert release in repr(pickle.loads(pickle.dumps(verdict)))


def test_a_claim_that_holds_today_costs_one_reading(file, proof, editions):
    assert api.verify(file, proof).earlier_reading is None
    assert editions.read == [TODAY]


@pytest.mark.parametrize(
    ("parts", "read"),
    [
        ({}, [TODAY, SECOND, FIRST]),
        ({"options": {"backward": True}}, [TODAY, SECOND]),
        ({"provenance": made_by(TODAY, directed=False)}, [TODAY]),
        ({"provenance": made_by(SECOND, directed=False)}, [TODAY, SECOND, TODAY]),
        ({"provenance": made_by(99, directed=False)}, [TODAY, TODAY]),
    ],
)
def test_a_changed_file_is_rejected_after_the_readings_of_its_release(
    file, proof, editions, parts, read
):
    file.write_text(STAR)
    verdict = api.verify(file, rewritten(proof, **parts))
    assert ("fingerprint" in verdict.failure, verdict.earlier_reading) == (True, None)
    assert editions.read == read


def test_a_file_that_no_reading_bears_out_keeps_the_error_of_today(file, proof, editions):
    editions.texts = {FIRST: STAR}
    file.write_text(DAMAGED)
    with pytest.raises(InputError, match=r"g\.txt, line 2"):
        api.verify(file, proof)


@pytest.mark.parametrize(("today", "earlier"), [(PATH, False), (STAR, True), (RENAMED, True)])
def test_a_false_claim_is_refuted_once_on_the_reading_that_it_is_about(
    file, proof, editions, today, earlier
):
    editions.texts = {TODAY: today}
    rewritten(proof, diameter={"lower": 2, "upper": 2, "source": "a", "target": "c"})
    outcome = run("verify", file, proof, "--verbose")
    assert (outcome.exit_code, "greater than claimed" in outcome.stderr) == (1, True)
    assert ("as diameter 0.2.0 to 0.4.0 read it" in outcome.stdout) == earlier
    assert outcome.stderr.count("Verifying") == 1 + earlier


def test_the_guesses_of_an_unknown_edition_are_tried_under_any_option_given(file, proof):
    file.write_text(WIDE)
    rewritten(proof, provenance=made_by(99, columns=[1, 4], weight=3))
    assert "fingerprint" in record("verify", file, proof, "--columns", "1,2", code=1)["failure"]
    found = record("verify", file, proof)
    assert (found["earlier_reading"]["release"], found["graph"]["weighted"]) == ("7.1.0", False)
    assert "ends in columns 1 and 4" in found["earlier_reading"]["description"]


@pytest.mark.parametrize(
    ("provenance", "message"),
    [
        (made_by(9, component="largest"), "unknown key 'component'"),
        (made_by(9, invert_weights=True), "unknown key 'invert_weights'"),
        (made_by(9, columns=[1]), "two names or numbers"),
        (made_by("9"), "whole number"),
        (made_by(9) | {"release": "1 and all is well"}, "a version number"),
        ({"edition": 9}, "is missing"),
        ([], "a table"),
    ],
)
def test_a_malformed_provenance_is_bad_input(file, proof, provenance, message):
    assert message in refusal("verify", file, rewritten(proof, provenance=provenance))


def test_no_guess_crashes_the_reader_or_passes_a_changed_file(file, proof):
    file.write_text(STAR)
    rng, outcomes = random.Random(5), set()
    keys = "format", "directed", "delimiter", "header", "columns", "weight", "encoding", "sheet"
    for _ in range(150):
        rewritten(proof, provenance=made_by(99, **{rng.choice(keys): rng.choice(ODDITIES)}))
        try:
            outcomes.add(api.verify(file, proof).valid)
        except InputError:
            outcomes.add("refused")
    assert outcomes == {"refused", False}


def test_every_form_of_output_says_which_reading_the_claim_is_about(file, proof, editions):
    editions.texts = {TODAY: STAR}
    report, quiet = run("verify", file, proof), run("verify", file, proof, "--quiet")
    assert "of the file as diameter 0.2.0 to 0.4.0 read it: edge list" in report.stdout
    assert "Today      the reading differs: 5 vertices, 4 edges" in report.stdout
    assert (quiet.exit_code, quiet.stdout) == (0, "valid\n")
    found = record("verify", file, proof)
    assert found["notes"][-1] in quiet.stderr
    assert found["earlier_reading"]["options"]["directed"] is False


def test_strict_takes_only_the_reading_of_today(file, proof, editions):
    assert "strict" not in record("verify", file, proof, "--strict")["options"]
    editions.texts = {TODAY: STAR}
    assert "--strict refuses an earlier reading" in refusal("verify", file, proof, "--strict")
    editions.texts = {TODAY: "a B\nB b\nb d\nd e\n"}
    with pytest.raises(InputError, match="--strict refuses a suspect reading"):
        api.verify(file, proof, strict=True)


def test_standard_input_and_pipes_are_read_again_from_a_copy(tmp_path, proof, monkeypatch):
    (scratch := tmp_path / "scratch").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(scratch))
    rewritten(proof, provenance=made_by(99, columns=[1, 4]))
    found = json.loads(run("verify", "-", proof, "--json", input=WIDE).stdout)
    assert (found["valid"], found["file"]) == (True, "-")
    assert "Error: standard input, line 2" in run("verify", "-", proof, input=DAMAGED).stderr

    os.mkfifo(pipe := tmp_path / "pipe")
    threading.Thread(target=pipe.write_text, args=[WIDE], daemon=True).start()
    verdict = api.verify(pipe, proof)
    assert (verdict.valid, verdict.graph.reading.file) == (True, str(pipe))
    assert not list(scratch.iterdir())
