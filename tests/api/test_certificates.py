import json
import random
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import diameter_cli as api
from diameter_cli import Graph
from diameter_cli.algorithms.names import ALGORITHMS
from diameter_cli.io.stored.certificate import fingerprint
from diameter_cli.kernels import adjacency
from diameter_cli.kernels.errors import InputError, UsageError
from tests.families import WEIGHTS, samples

SAMPLES = Path(__file__).parents[1] / "samples"


@pytest.fixture
def path(tmp_path):
    return tmp_path / "proof.json"


def certify(path, graph, **solving):
    result = api.solve(graph, threads=1, **solving)
    api.write_certificate(path, graph, result, {"radial": solving.get("radial")})
    return json.loads(path.read_text())


def failure(path, graph, document):
    path.write_text(json.dumps(document))
    return api.verify(graph, path).failure


def changed(document, part, **values):
    return document | {part: document[part] | values}


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_the_certificates_of_every_exact_method_verify(path, algorithm):
    rng, verified = random.Random(algorithm), 0
    measures = {"diameter": algorithm != "hr", "radius": "fub" not in algorithm}
    for sample in samples(1, weights=WEIGHTS, size=60):
        some = rng.choices(range(sample.n), k=3)
        radial = rng.choice(["giant", "all", "spanning", some]) if measures["radius"] else "giant"
        try:
            certify(path, sample.graph, algorithm=algorithm, radial=radial, **measures)
        except UsageError:  # the method does not fit the graph, or no vertex spans it
            continue
        assert api.verify(sample.graph, path).failure is None, sample
        verified += 1
    assert verified >= 50


def test_bounds_that_have_not_met_are_certified_as_bounds(path):
    unmet = 0
    for count, sample in enumerate(samples(1, weights=WEIGHTS, size=60)):
        claim = certify(path, sample.graph, radius=True, max_bfs=count % 4 + 1)["diameter"]
        unmet += claim["lower"] != claim["upper"]
        assert api.verify(sample.graph, path).failure is None, sample
    assert unmet >= 50


def test_a_changed_claim_is_rejected(path):
    for sample in samples(1, weights=WEIGHTS, size=30):
        document = certify(path, sample.graph, radius=True)
        for measure in ("diameter", "radius"):
            value = document[measure]["lower"]
            step = value * 1e-6 + 1e-12 if sample.error else 1
            for false in filter(lambda false: false >= 0, (value - step, value + step)):
                forged = changed(document, measure, lower=false, upper=false)
                assert measure in failure(path, sample.graph, forged), sample


@pytest.mark.parametrize(
    ("weights", "true", "false"),
    [([0.8, 0.7, 0.9], 2.4, 0.8 + 0.7 + 0.9 + 1e-15), ([2**53, 1, 2**53], 2**54 + 1, 2**54)],
)
def test_decimal_and_huge_lengths_are_checked_exactly(path, weights, true, false):
    graph = Graph.from_edges([(0, 1), (1, 2), (2, 3)], weights=weights)
    document = certify(path, graph)
    assert failure(path, graph, changed(document, "diameter", lower=true, upper=true)) is None
    assert failure(path, graph, changed(document, "diameter", lower=false, upper=false))


@pytest.fixture
def grid(path):
    """Diameter 10 from corner to corner, and radius 5 at (2, 3) alone."""
    graph = Graph.from_networkx(nx.grid_2d_graph(5, 7))
    return graph, certify(path, graph, radius=True)


@pytest.mark.parametrize(
    ("part", "values", "message"),
    [
        ("diameter", {"source": "(2, 2)"}, "witnesses fail: the distance"),
        ("diameter", {"target": "nobody"}, "no vertex 'nobody'"),
        ("diameter", {"source": "(0, 0)", "target": "(4, 5)", "lower": 9, "upper": 9}, "is 10"),
        ("radius", {"center": "(2, 2)"}, "eccentricity of '(2, 2)' is 6"),
        ("radius", {"center": "(2, 2)", "lower": 6, "upper": 6}, "'(2, 3)' is radial"),
        ("radius", {"center": None}, "given together"),
        ("options", {"radial": ["(0, 0)"]}, "not a radial vertex"),
        ("options", {"radial": []}, "no vertex is radial"),
        ("sources", {"forward": [35]}, "not a vertex"),
    ],
)
def test_a_forgery_is_rejected_by_name(path, grid, part, values, message):
    graph, document = grid
    assert message in failure(path, graph, changed(document, part, **values))


@pytest.mark.parametrize("sources", [[], [0] * 500, list(range(35))])
def test_poor_sources_only_cost_time(path, grid, sources):
    graph, document = grid
    assert failure(path, graph, changed(document, "sources", forward=sources)) is None


def test_a_graph_of_another_diameter_is_rejected_even_with_its_fingerprint(path, grid):
    other = nx.grid_2d_graph(5, 7)
    nx.add_path(other, range(12))  # it changes no distance between the witnesses
    graph, document = Graph.from_networkx(other), grid[1]
    assert "fingerprint" in failure(path, graph, document)
    assert "is 11" in failure(path, graph, document | {"fingerprint": fingerprint(graph)})


def test_wide_offsets_change_neither_the_fingerprint_nor_the_verdict(path, grid, monkeypatch):
    monkeypatch.setattr(adjacency, "WIDE_ARCS", 0)
    graph = Graph.from_networkx(nx.grid_2d_graph(5, 7))
    assert graph.forward.offsets.dtype == np.int64
    assert api.verify(graph, path).valid


@pytest.mark.parametrize(
    "shape", [nx.cycle_graph(3001), nx.grid_2d_graph(41, 41, periodic=True)], ids=["ring", "torus"]
)
def test_verifying_takes_at_most_three_times_the_searches_of_solving(path, shape):
    graph = Graph.from_networkx(shape)
    result = api.solve(graph, threads=1)
    api.write_certificate(path, graph, result)
    verdict = api.verify(graph, path)
    assert verdict.valid
    assert verdict.bfs <= 3 * result.bfs


def test_the_sample_of_version_1_verifies():
    verdict = api.verify(SAMPLES / "certified.txt", SAMPLES / "certificate-1.json")
    assert verdict.valid
    assert verdict.certificate.diameter.lower == 4.2


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"version": 1', '"version": 4', "its version is 4"),
        ('"version": 1', '"version": true', "its version is True"),
        ("diameter-certificate", "other", "not a certificate"),
        ('"lower": 10', '"lower": NaN', "must be a number"),
        ('"lower": 10', '"lower": 1' + "0" * 5000, "not a certificate"),
        ('"lower": 10', '"lower": ' + "[" * 100_000, "not a certificate"),
        ('"lower": 10', '"lower": 9, "lower": 10', "appears twice"),
        ('"lower": 10', '"value": 9, "lower": 10', "unknown key 'value'"),
        ('"options": {', '"options": {"file": "other.txt"', "unknown key 'file'"),
        ('"forward": [', '"forward": [-1, ', "list of vertex numbers"),
        ('"source": "', '"source": "\\ud800', "Unicode text"),
        ('"radius":', "", "line 7: this is not valid JSON"),
    ],
    ids=lambda value: value[:30],
)
def test_a_malformed_certificate_is_bad_input(path, grid, old, new, message):
    path.write_text(path.read_text().replace(old, new))
    with pytest.raises(InputError, match=message):
        api.verify(grid[0], path)


ODDITIES = [None, True, -1, 0, 3, 2.5, 1e308, 5e-324, 2**63, "", "a", "\ud800", "\0", "all", {}]
ODDITIES += [[], [[]], [0, 2**31], ["a", "b"], "utf-16", "hex", "csr", "largest-strong"]
KEYS = [
    "lower",
    "source",
    "center",
    "radial",
    "weight",
    "columns",
    "delimiter",
    "encoding",
    "format",
]


def mutated(text, rng):
    if rng.random() < 0.3:
        at, skip = rng.randrange(len(text)), rng.choice([0, 1, 5, 500])
        return text[:at] + bytes(rng.choices(b'09-.e",:[]{}\\\xff', k=skip % 2)) + text[at + skip :]
    document = json.loads(text)
    table = rng.choice([document, *(part for part in document.values() if isinstance(part, dict))])
    table[rng.choice([*table, *table, *KEYS])] = rng.choice(ODDITIES)
    return json.dumps(document).encode()


def test_a_mutated_certificate_is_refused_or_rejected_or_still_true(path):
    rng, text = random.Random(3), (SAMPLES / "certificate-1.json").read_bytes()
    true = api.read_certificate(SAMPLES / "certificate-1.json")
    outcomes = set()
    for _ in range(1500):
        path.write_bytes(mutated(text, rng))
        try:
            verdict = api.verify(SAMPLES / "certified.txt", path)
        except (InputError, UsageError):
            outcomes.add("refused")
            continue
        outcomes.add(verdict.valid)
        if verdict.valid and verdict.certificate.options == true.options:
            for measure in ("diameter", "radius"):
                claim, value = getattr(verdict.certificate, measure), getattr(true, measure).lower
                assert claim.lower <= value <= (value if claim.upper is None else claim.upper)
    assert outcomes == {"refused", True, False}


def test_a_result_brings_its_radial_vertices_and_its_direction(path):
    rng = random.Random(8)
    for sample in samples(1, weights=["hops", "zeros"], size=30):
        radial = rng.choice(["giant", "all", rng.choices(range(sample.n), k=3)])
        backward = api.eccentricities(sample.graph, backward=True, radial=radial)
        for result in (api.solve(sample.graph, radial=radial), backward.result, backward):
            api.write_certificate(path, sample.graph, result)
            assert api.verify(sample.graph, path).failure is None, sample


def test_a_false_backward_claim_is_rejected_in_terms_of_the_graph_itself(path):
    graph = Graph.from_edges([("a", "b"), ("b", "c"), ("d", "c")])
    api.write_certificate(path, graph, api.eccentricities(graph, backward=True, radial=["c"]))
    document = json.loads(path.read_text())
    assert (document["version"], document["radius"]["upper"]) == (2, 2)
    assert "is 0, not 2" in failure(path, graph, changed(document, "options", backward=False))
    shorter = changed(document, "diameter", source="b", lower=1, upper=1)
    assert "from 'a' to 'c' is 2" in failure(path, graph, shorter)


@pytest.mark.parametrize("labels", [[1, "1", "2", 2, 0.5], ["1", 0, 1, "0", "\ud800"]])
@pytest.mark.parametrize("copies", [1, 40])
def test_labels_that_are_written_alike_stay_apart(path, labels, copies):
    made = nx.path_graph(labels)
    made.add_edges_from((labels[2], f"leaf {leaf}") for leaf in range(copies))
    graph, leaves = Graph.from_networkx(made), list(made)[5:]
    for label in labels:
        result = api.solve(graph, radial=[label, *leaves])
        api.write_certificate(path, graph, result)
        assert api.verify(graph, path).failure is None


def test_a_result_of_another_graph_gets_no_certificate(path):
    with pytest.raises(UsageError, match="another graph"):
        api.write_certificate(path, nx.path_graph(4), api.solve(nx.cycle_graph(4)))


def test_the_sample_of_version_2_verifies():
    verdict = api.verify(SAMPLES / "certified.txt", SAMPLES / "certificate-2.json")
    assert verdict.valid
    assert verdict.to_dict()["options"]["backward"]
