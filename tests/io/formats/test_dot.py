"""Graphviz DOT."""

import random
import shutil
import subprocess

import pytest

from diameter_cli.io import memory
from diameter_cli.io.formats.dot import reader as dot
from diameter_cli.io.formats.dot import tokens
from diameter_cli.io.options import Edition
from tests.io.checks import arcs_of, expected_arcs, labels_of, load, noted, refused, spelled


@pytest.mark.parametrize(
    ("body", "arcs"),
    [
        ("a -> b -> c", "a-b b-c"),
        ("a->b;b->c a->d", "a-b b-c a-d"),
        ("a -> b\n-> c\nd -> e /**/ -> f\ng -> h\n, i; j -> k\n:p", "a-b b-c d-e e-f g-h g-i j-k"),
        (
            'a ->\nb -> c; d -> "e"\n+ "f"; x = y g -> h; {i -> j;} -> k',
            "a-b b-c d-ef g-h i-j i-k j-k",
        ),
        ("a -> {b c} -> d", "a-b a-c b-d c-d"),
        ("{a -> b} -> c", "a-b a-c b-c"),
        ("a, b -> c, d", "a-c a-d b-c b-d"),
        ("a -> subgraph s { b { c } }", "a-b a-c"),
        ("subgraph s { a } subgraph s { b } -> c", "a-c b-c"),
        ("subgraph s { a } subgraph t { subgraph s { b } -> c }", "b-c"),
        ("a -> {} b -> c", "b-c"),
        ('a:p -> "a":q:ne -> <b>:s', "a-b"),
        ('"a" + "b" -> "c\\\nd"', "ab-cd"),
        ('"node" -> nodes -> 1.5 -> é', "node-nodes nodes-1.5 1.5-é"),
        ('NODE [a=b; c=d][e="]"] Graph [] k=v a -> b [label="x -> y"]', "a-b"),
        ("a [label=<<b>c\n -- <i>d</i></b>>] a -> b", "a-b"),
        ('/* c -> d\n" */ a -> b // e -> f\n# g -> h\n', "a-b"),
    ],
)
def test_the_graph_is_the_one_that_graphviz_builds(tmp_path, body, arcs, tiny_buffers):
    assert arcs_of(load(tmp_path, f"digraph {{ {body} }}")) == spelled(arcs, True)


@pytest.mark.parametrize(
    "opening", ["graph", "STRICT Graph g", '// c\n/* c */\n#c\ngraph "a {b"\n', "graph/**/7"]
)
def test_it_is_told_by_its_opening(tmp_path, opening):
    graph = load(tmp_path, opening + "{ a -- b; c }")
    assert (arcs_of(graph), graph.vertices) == (spelled("a-b"), 3)


@pytest.mark.parametrize("text", ["graph tree {}\n", "graph a {'weight': 1}\n", "graph theory\n"])
def test_an_edge_list_may_open_with_the_word_graph(tmp_path, text):
    assert "edge list" in load(tmp_path, text).reading.format


def test_only_a_quote_is_escaped(tmp_path):
    assert labels_of(load(tmp_path, r'graph { "a\"b" "c\n\\" }')) == ['a"b', r"c\n\\"]


@pytest.mark.parametrize(
    ("text", "arcs"),
    [
        ("digraph { a -> b -> c [weight=2] c -> d }", "a-b:2 b-c:2 c-d:1"),
        ("digraph { edge [weight=2] { edge [weight=3] a -> b } b -> c }", "a-b:3 b-c:2"),
        ("digraph { subgraph s { edge [weight=3] } subgraph s { a -> b } }", "a-b:3"),
        ('digraph { edge [weight=3] a -> b; b -> c [weight=""] }', "a-b:3 b-c:1"),
        (
            'digraph { a -> b [x="weight=7", "weight" = "2"]\n[y=z] c -> d\n[weight=3] }',
            "a-b:2 c-d:3",
        ),
        ('digraph { a -> b [x="weight=7", "weight" = "2"]; }', "a-b:2"),
        ("digraph { node [weight=9] a -> b [cost=4] }", "a-b:4"),
        ("digraph { a -> b [weight=2] a -> b [weight=5] }", "a-b:2"),
        ("strict graph { a -- b [weight=2] b -- a [weight=5] a -- b }", "a-b:5 b-a:5"),
    ],
)
def test_weights_follow_the_defaults_in_scope(tmp_path, text, arcs):
    assert arcs_of(load(tmp_path, text, weighted=True)) == spelled(arcs, True)


def test_a_label_is_a_weight_only_on_request(tmp_path):
    text = 'graph { a -- b [label="2.5"] }'
    assert "one of 'label'" in refused(tmp_path, text, weighted=True).cause
    assert arcs_of(load(tmp_path, text, weight="label")) == spelled("a-b:2.5")


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ("a -> b [dir=both]", "`dir`"),
        ("edge [style=invis] a -> b", "invis"),
        ("host-1 -> b", "'host-1' on line 1"),
        ("a -> host-1;", "two names"),
        ("2a -> b;", "two names"),
        ("a -> 2b", "two names"),
    ],
)
def test_what_its_author_may_have_meant_otherwise_is_noted(tmp_path, body, words):
    assert noted(load(tmp_path, f"digraph {{ {body} }}"), words)


@pytest.mark.parametrize(
    ("body", "line", "words"),
    [
        ("a -> b", 2, "cut short"),
        ("a -- b }", 2, "`->` belongs"),
        ("a -> }", 2, "a name should be here"),
        ("my-app -> b }", 2, "double quotes"),
        ("edge -> b }", 2, "quote it"),
        ('a\n"b }\n', 3, "never closes"),
        ("/* a }", 2, "never closes"),
        ("a [label=<<b>] }", 2, "never closes"),
        ("a }\ndigraph { b }", 3, "second graph"),
        ("a } b }", 2, "last brace"),
        ('"\n" -> b [weight=1]\nb -> c [weight=-1] }', 4, "negative"),
        ("{" * 100_000, 2, "nested"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_fault_is_an_error_with_its_line(tmp_path, body, line, words):
    error = refused(tmp_path, "digraph {\n" + body, weighted=True)
    assert (error.line, words in error.cause) == (line, True), error


def test_subgraphs_may_nest_up_to_the_limit(tmp_path):
    text = "digraph { a -> " + "{" * dot.MAX_DEPTH + "b" + "}" * dot.MAX_DEPTH + "}"
    assert arcs_of(load(tmp_path, text)) == spelled("a-b", True)


def test_a_small_file_cannot_stand_for_a_vast_graph(tmp_path, monkeypatch):
    names = " ".join(map(str, range(4000)))
    assert "stand for over" in refused(tmp_path, f"graph {{ {{{names}}} -- {{{names}}} }}").cause
    monkeypatch.setattr(memory, "available", lambda: 20_000_000)
    text = f"graph {{ {{{names[:9000]}}} -- {{{names[:9000]}}} }}"
    assert "memory" in refused(tmp_path, text).cause
    assert "memory" in refused(tmp_path, "strict " + text, weighted=True).cause


def test_a_string_that_runs_on_is_refused_at_the_limit(tmp_path, monkeypatch, tiny_buffers):
    monkeypatch.setattr(tokens, "MAX_TOKEN", 100)
    assert "runs on" in refused(tmp_path, 'graph { "' + "a\n" * 200 + '" }').cause


def _statements(rng, arrow, depth=0):
    def end():
        if depth < 3 and rng.random() < 0.25:
            opening = rng.choice(["", "subgraph ", "subgraph s ", "subgraph t "])
            return f"{opening}{{ {_statements(rng, arrow, depth + 1)} }}"
        return rng.choice(["v{}", '"v{}"', "v{}:p", "v{}, w", "{}"]).format(rng.randrange(12))

    def statement():
        weight = f"[weight={rng.randint(2, 99)}]"
        if rng.random() < 0.2:
            return f"edge {weight}"
        ends = [end() for _ in range(rng.randint(1, 3))]
        return f" {arrow} ".join(ends) + weight * (len(ends) > 1 and rng.random() < 0.5)

    return rng.choice([";", "\n"]).join(statement() for _ in range(rng.randint(1, 4)))


@pytest.mark.skipif(not shutil.which("gvpr"), reason="Graphviz is not installed")
def test_random_programs_agree_with_graphviz(tmp_path):
    listing = 'N { print($.name) } E { print($.tail.name, " ", $.head.name, " ", $.weight) }'
    for seed in range(60):
        rng, directed = random.Random(seed), seed % 2 == 1
        kind, arrow = ("digraph", "->") if directed else ("graph", "--")
        body = f"edge [weight=1] x {arrow} y {_statements(rng, arrow)}"
        graph = load(tmp_path, f"{'strict ' * (seed % 4 > 1)}{kind} {{ {body} }}", weighted=True)
        output = subprocess.check_output(["gvpr", listing, tmp_path / "g.txt"], text=True)
        rows = [line.split() for line in output.splitlines()]
        assert sorted(labels_of(graph)) == sorted(row[0] for row in rows if len(row) == 1), seed
        assert arcs_of(graph) == expected_arcs([r for r in rows if len(r) > 1], directed), seed


@pytest.mark.parametrize(
    ("text", "now", "before"),
    [
        ("digraph { a->b [key=k weight=1]; {a->{b} [key=k weight=5]} }", 5, 1),
        ("graph { a--b [key=k weight=1]; b--a [key=k weight=5] }", 5, 1),
        ("digraph { a->b [key=k weight=7]; edge [weight=2]; a->b [key=k] }", 7, 2),
        ("digraph { a->b [key=k weight=1]; a->b [key=j weight=5]; a->b [weight=6] }", 1, 1),
        ("digraph { edge [key=k]; a->b [weight=1]; a->b [weight=5] }", 1, 1),
        ("strict digraph { a->b [key=k weight=1]; a->b [key=j weight=5] }", 1, 5),
        ("strict digraph { a->b [key=k weight=1]; a->b [weight=5] }", 5, 5),
    ],
)
def test_a_key_names_one_edge_from_the_third_edition(tmp_path, text, now, before):
    for edition, weight in ((Edition.THIRD, now), (Edition.SECOND, before)):
        assert arcs_of(load(tmp_path, text, weighted=True, edition=edition))["a", "b"] == weight
