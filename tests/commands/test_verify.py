import pytest

from tests.commands.program import edge_file, record, refusal, run

ARCS = [("a", "b", 0.8), ("b", "[red]c", 0.7), ("[red]c", "a", 0.9), ("x", "y", 9)]
OPTIONS = ("--directed", "--weighted", "--component", "largest")


@pytest.fixture
def files(tmp_path):
    graph, proof = edge_file(tmp_path, ARCS), tmp_path / "proof.json"
    assert run(graph, *OPTIONS, "--radius", "--certificate", proof).exit_code == 0
    return graph, proof


def test_the_graph_is_read_as_the_certificate_says_and_the_report_shows_how(files):
    outcome = run("verify", *files)
    assert outcome.exit_code == 0
    assert "Verified   diameter 1.7 and radius 1.5" in outcome.stdout
    assert "component largest" in outcome.stdout
    assert run("verify", *files, "--quiet").stdout == "valid\n"


def test_the_same_graph_in_another_format_verifies(files, tmp_path):
    assert run("convert", files[0], tmp_path / "g.csr", *OPTIONS).exit_code == 0
    assert record("verify", tmp_path / "g.csr", files[1])["valid"]


def test_a_radial_file_is_carried_in_the_certificate(files, tmp_path):
    (tmp_path / "radial.txt").write_text("[red]c\n")
    run(files[0], *OPTIONS, "--radial", tmp_path / "radial.txt", "--certificate", files[1])
    (tmp_path / "radial.txt").unlink()
    found = record("verify", *files)
    assert (found["claims"]["radius"]["upper"], found["options"]["radial"]) == (1.7, ["[red]c"])


def test_a_false_claim_exits_1_and_names_what_failed(files):
    files[1].write_text(files[1].read_text().replace("1.7", "1.6"))
    outcome = run("verify", *files)
    assert outcome.exit_code == 1
    assert "Rejected" in outcome.stdout
    assert "from '[red]c' to 'b' is 1.7, not 1.6" in outcome.stderr


def test_an_option_overrides_that_of_the_certificate(files):
    assert "fingerprint" in record("verify", *files, "--component", "all", code=1)["failure"]


def test_swapped_or_missing_files_are_bad_input(files):
    assert "not a certificate" in refusal("verify", *reversed(files))
    assert "No such file" in refusal("verify", files[0], files[1].with_name("none.json"))


def test_a_file_that_lacks_the_weights_of_the_certificate_is_told_so(files, tmp_path):
    message = refusal("verify", edge_file(tmp_path, [(1, 2), (2, 3)], "bare.txt"), files[1])
    assert "about a weighted graph" in message
    assert "--weighted" not in message
