"""--project, in the commands."""

import json

import pytest

from tests.batch.lists import saved, write_list
from tests.commands.program import record, refusal

CAST = "actor,film\nAnn,Up\nBo,Up\nBo,Heat\nCy,Heat\nCy,Jaws\nDi,Jaws\n"


@pytest.fixture
def cast(tmp_path):
    (path := tmp_path / "cast.csv").write_text(CAST)
    return path


def test_a_path_goes_by_the_labels_as_written(cast):
    assert record("path", cast, "Ann", "Di", "--project", "left")["path"] == [
        "Ann",
        "Bo",
        "Cy",
        "Di",
    ]


def test_a_certificate_keeps_the_side(cast, tmp_path):
    solved = record(cast, "--project", "right", "--certificate", proof := tmp_path / "proof.json")
    assert solved["diameter"]["value"] == 2
    assert json.loads(proof.read_text())["options"]["project"] == "right"
    assert record("verify", cast, proof)["valid"]
    assert not record("verify", cast, proof, "--project", "left", code=1)["valid"]


def test_a_converted_projection_is_never_projected_again(cast, tmp_path):
    record("convert", cast, out := tmp_path / "cast.csr", "--project", "left")
    solved = record(out)
    assert (solved["graph"]["vertices"], solved["diameter"]["value"]) == (4, 3)
    assert any("projection of the left side" in note for note in solved["notes"])
    record(cast, "--project", "left", "--certificate", proof := tmp_path / "proof.json")
    assert record("verify", out, proof)["valid"]
    assert "Convert the original again" in refusal(out, "--project", "right")


def test_a_converted_two_sided_graph_is_refused(cast, tmp_path):
    record("convert", cast, out := tmp_path / "cast.csr", "--format", "bipartite")
    assert "cast.csr: a .csr file has one set of vertices" in refusal(out, "--project", "left")


def test_a_list_takes_the_side_and_a_change_of_it_is_solved_again(cast, tmp_path):
    results = tmp_path / "results.jsonl"
    for side, diameter, resumed in (("left", 3, 0), ("left", 3, 1), ("right", 2, 0)):
        datasets = write_list(tmp_path, {"file": str(cast), "project": side})
        assert record("batch", datasets, "--output", results, "--resume")["resumed"] == resumed
        row = saved(results)[-1]
        assert (row["options"]["project"], row["diameter"]["value"]) == (side, diameter)


def test_a_list_with_another_side_is_refused(cast, tmp_path):
    datasets = write_list(tmp_path, {"file": str(cast), "project": "top"})
    assert "'project' must be one of left, right" in refusal("batch", datasets)


@pytest.mark.parametrize("option", ["--weighted", "--directed", "--reverse"])
def test_convert_refuses_what_a_projection_cannot_have(cast, tmp_path, option):
    assert option in refusal("convert", cast, tmp_path / "g.csr", "--project", "left", option)
