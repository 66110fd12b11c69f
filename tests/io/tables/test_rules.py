"""Every rule has a reason and an example that it decides, and the report names it."""

import pytest

from diameter_cli.io.rules import Guess
from diameter_cli.io.tables import first_row, matrices, signs  # noqa: F401  They import the rest.
from diameter_cli.kernels.errors import InputError
from tests.commands.program import record, run
from tests.io.checks import load

RULES = [rule for guess in Guess.__subclasses__() for rule in guess.rules]


def test_each_guess_about_a_table_is_a_list_of_rules():
    subjects = {rule.subject for rule in RULES}
    assert subjects >= {"delimiter", "header", "first row", "ends", "weight", "direction", "matrix"}


@pytest.mark.parametrize("rule", RULES, ids=lambda rule: f"{rule.subject}: {rule.name}")
def test_a_rule_decides_its_own_example(rule, tmp_path, monkeypatch):
    example = " ".join(rule.method.__doc__.partition("Example:")[2].split())
    text, weighted, _ = example.partition(" --weighted")
    decided, ruling = [], Guess.ruling

    def watched(guess, edition):
        decided.append(outcome := ruling(guess, edition))
        return outcome

    monkeypatch.setattr(Guess, "ruling", watched)
    try:
        load(tmp_path, text.replace(" / ", "\n") + "\n", weighted=bool(weighted))
    except InputError as error:
        pytest.fail(f"the example is refused: {error}")
    assert rule.reason.endswith(".")
    assert rule in [each for each, _ in decided]


def test_info_says_which_rules_decided_only_when_verbose(tmp_path):
    path = tmp_path / "g.csv"
    path.write_text("id,name,parent,km\n1,Ann,,\n2,Bo,1,5\n3,Cy,1,7\n")
    rules = record("info", path, "--weighted", "--verbose")["rules"]
    assert {rule["guess"]: rule["rule"] for rule in rules}.items() >= {
        ("format", "edgelist"),
        ("ends", "pointer"),
        ("weight", "first number"),
    }
    assert "ends, by `pointer`: A column such as" in run("info", path, "--verbose").stdout
    assert "pointer" not in run("info", path).stdout


def test_what_an_option_says_is_no_guess(tmp_path):
    text = "who;km;whom\na;5;b\nb;7;c\nc;1;d\n"
    reading = load(tmp_path, text, columns=[1, 3], delimiter=";", weighted=True).reading
    assert not {subject for subject, *_ in reading.rules} & {"ends", "delimiter"}
    guesses = {"format": "edgelist", "weight": 2, "directed": False, "header": True}
    assert dict(reading.guesses) == guesses
