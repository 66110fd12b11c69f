"""SIF by its own rules: no comments, and tabs wherever they are."""

import gzip

import pytest

from diameter_cli.io.options import Edition
from tests.io.checks import arcs_of, expected_arcs, load, noted, spelled, suspected


def read(folder, text, **options):
    return load(folder, text, "g.sif", **options)


@pytest.mark.parametrize("mark", ["\t", " "])
@pytest.mark.parametrize(
    ("text", "edges"),
    [
        ("a pp #b\n#b pp c\n%d cuts c #b\n", "a-#b #b-c %d-c %d-#b"),
        ("#a with #b\n#b with #c\n", "#a-#b #b-#c"),
        ("#a binds b\nb binds c\n", "#a-b b-c"),
        ("#source type target\na pp b\n", "a-b"),
        ("# by Ann\na pp b\n##### more\n#----\n% and more\nb pp c\n", "a-b b-c"),
        ('"a pp b\nb pp c"\n"c" "pp" "b"\n', '"a-b b-c" b-c'),
    ],
)
def test_a_label_may_open_with_any_mark(tmp_path, text, edges, mark):
    assert arcs_of(read(tmp_path, text.replace(" ", mark))) == spelled(edges)


def test_what_is_plainly_a_comment_is_still_passed_over(tmp_path):
    assert arcs_of(read(tmp_path, "#Drawn by Ann\na pp b # sure\n")) == spelled("a-b")


def test_a_label_that_may_be_a_comment_is_noted(tmp_path):
    graph = load(tmp_path, "a pp #b\nc pd a\n")
    assert (arcs_of(graph), noted(graph, "'#b' was read as a vertex")) == (
        spelled("a-#b a-c"),
        True,
    )


def test_between_tabs_a_label_is_whole(tmp_path):
    graph = read(tmp_path, "Room # 2\tpp\t7 #x\n")
    assert arcs_of(graph) == expected_arcs([("Room # 2", "7 #x")], False)


@pytest.mark.usefixtures("tiny_buffers")
@pytest.mark.parametrize("pack", [bytes, gzip.compress])
@pytest.mark.parametrize("lone", ["v{}", "gene {}", "heat shock {}"])
def test_a_tab_counts_however_late_it_comes(tmp_path, lone, pack):
    text = "".join(f"{lone.format(v)}\n" for v in range(150)) + "Ann Lee\tpp\tBo\n" * 30
    graph = read(tmp_path, pack(text.encode()))
    assert (graph.vertices, arcs_of(graph)) == (152, expected_arcs([("Ann Lee", "Bo")], False))


def test_rows_with_spaces_among_rows_with_tabs_do_not_pass_in_silence(tmp_path):
    path = "".join(f"v{v} binds v{v + 1}\n" for v in range(150))
    graph = read(tmp_path, path + "v0\tbinds\tw\n")
    assert (graph.edges, noted(graph, "--delimiter tab")) == (151, True)
    assert suspected(read(tmp_path, "v0\tbinds\tw\n" + path), "--delimiter space")


def test_the_second_edition_had_comments_and_sought_tabs_in_the_first_rows(tmp_path):
    text = "a\tpp\t#b\n#b\tpp\tc\n"
    assert arcs_of(read(tmp_path, text, edition=Edition.SECOND)) == spelled("a-#b")
    text = "heat shock protein\n" * 150 + "Ann Lee\tpp\tBo\n"
    assert read(tmp_path, text, edition=Edition.SECOND).edges == 3
