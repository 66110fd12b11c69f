import re
from pathlib import Path

import pytest

from diameter_cli.batch.datasets import gather, read_list, select
from diameter_cli.batch.jobs import plan
from diameter_cli.kernels.errors import InputError, UsageError

ROOT = Path(__file__).parents[2]


def datasets(tmp_path, *tables):
    path = tmp_path / "list.toml"
    path.write_text("".join(f"[[dataset]]\n{table}\n" for table in tables))
    return gather([path], None)


def test_a_file_is_under_data_beside_the_list_and_names_its_dataset(tmp_path):
    [found] = datasets(tmp_path, 'file = "a.txt"')
    assert (found.name, found.file) == ("a.txt", tmp_path / "data" / "a.txt")


@pytest.mark.parametrize(
    ("keys", "options"),
    [
        ("undirected = true", {"directed": False}),
        ("no-header = true\nno_diameter = true", {"header": False, "diameter": False}),
        ("time-limit = 1.5\nmax_bfs = 3", {"time_limit": 1.5, "max_bfs": 3}),
        ('columns = "2, to"\nweight = "3"', {"columns": [2, "to"], "weight": 3}),
        ('columns = ["a", 1]\ndelimiter = "tab"', {"columns": ["a", 1], "delimiter": "\t"}),
    ],
)
def test_options_go_by_their_long_names(tmp_path, keys, options):
    assert datasets(tmp_path, f'file = "a"\n{keys}')[0].options == options


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ('componnet = "largest"', "unknown key 'componnet'. Did you mean 'component'"),
        ("expect = { diamter = 3 }", "Did you mean 'diameter'"),
        ('expect = { diameter = "3" }', "'diameter' must be a number"),
        ("expect = { radius = nan }", "'radius' must be a number"),
        ("expect = 3", "'expect' must be a table"),
        ('directed = "false"', "true or false"),
        ("threads = true", "whole number"),
        ('component = ["all"]', "one of all, largest"),
        ("columns = [1]", "two names or numbers"),
        ('url = "file:///a.txt"', "http or https"),
        ('sha256 = "abc"', "64 hexadecimal"),
        ('name = "a\\u0000"', "a name"),
        ("directed = true\nundirected = true", "given twice"),
        ("expect-radius = 1\nexpect = { radius = 2 }", "given twice"),
        ("no-diameter = true\nexpect-diameter = 2", "turns the diameter off"),
        ("file = ", "not valid TOML.*line 3"),
    ],
)
def test_a_bad_entry_is_refused_with_its_cause(tmp_path, keys, message):
    with pytest.raises(InputError, match=rf"list\.toml: .*{message}"):
        datasets(tmp_path, f'file = "a"\n{keys}')


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (b"", "lists no dataset"),
        (b"[dataset]\nfile = 'a'", r"\[\[dataset\]\] tables"),
        (b"[[datasets]]\nfile = 'a'", "Did you mean 'dataset'"),
        (b"[[dataset]]\nname = 'a'", "dataset 'a': the key 'file' is missing"),
        (b"[[dataset]]\nfile = 'a'\n" * 2, "2 datasets are named 'a'"),
        (b"\x1f\x8b\x08", "UTF-8"),
        (b"a = " + b"[" * 5000, "not valid TOML"),
    ],
    ids=lambda value: repr(value[:20]),
)
def test_a_bad_list_is_refused_with_its_cause(tmp_path, text, message):
    (tmp_path / "list.toml").write_bytes(text)
    with pytest.raises(InputError, match=message):
        gather([tmp_path / "list.toml"], None)


def test_a_folder_gives_its_graphs_and_not_what_lies_beside_them(tmp_path):
    (tmp_path / "deep").mkdir()
    (tmp_path / "deep" / "loop").symlink_to(tmp_path)
    for name in ("b.txt", "a.graph", "a.properties", "README", ".hidden", "r.jsonl", "deep/out.c"):
        (tmp_path / name).touch()
    assert [found.file.name for found in gather([tmp_path], None)] == ["a.graph", "b.txt", "out.c"]


def test_only_matches_a_name_or_a_file_and_must_match_something(tmp_path):
    found = datasets(tmp_path, 'name = "a[1]"\nfile = "x.txt"', 'name = "ab"\nfile = "y.csv"')
    assert select(found, ["a*"]) == found
    assert select(found, ["a[1]"]) == select(found, ["*.txt"]) == found[:1]
    with pytest.raises(UsageError, match="'z' matches no dataset"):
        select(found, ["a*", "z"])


def test_each_method_is_asked_only_for_what_it_can_compute(tmp_path):
    found = datasets(tmp_path, 'file = "a"\nexpect = { diameter = 4, radius = 2 }')
    jobs = plan(found, {}, ["auto", "ifub", "hr", "auto"], skip_missing=False)
    assert [list(job.expect) for job in jobs] == [["diameter", "radius"], ["diameter"], ["radius"]]
    assert [job.options["radius"] for job in jobs] == [True, False, True]


def test_the_published_list_states_direction_and_both_values():
    for dataset in read_list(ROOT / "datasets.toml", Path("data")):
        assert "directed" in dataset.options
        assert dataset.expect["radius"] <= dataset.expect["diameter"]
        assert dataset.url.endswith(f"/{dataset.file.name}")


def test_the_lists_in_the_manual_are_valid(tmp_path):
    blocks = re.findall(r"```toml\n(.*?)```", (ROOT / "docs" / "batch.md").read_text("utf-8"), re.S)
    (tmp_path / "list.toml").write_text("".join(blocks))
    assert len(read_list(tmp_path / "list.toml", tmp_path)) == 3
