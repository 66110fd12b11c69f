"""The published list and certificates, on the real graphs."""

import os
from pathlib import Path

import pytest

from tests.commands.program import record

REFERENCE = os.environ.get("DIAMETER_REFERENCE")
pytestmark = pytest.mark.skipif(not REFERENCE, reason="DIAMETER_REFERENCE is not set")
GRAPHS = Path(REFERENCE or "") / "graphs"


def test_the_published_values_hold_for_the_graphs_at_hand():
    listed = Path(__file__).parents[2] / "datasets.toml"
    found = record("batch", listed, "--data-dir", GRAPHS, "--skip-missing")
    assert found["counts"]["ok"] >= 30


@pytest.mark.parametrize("radius", [False, True])
def test_verifying_usroads_takes_at_most_three_times_the_searches_of_solving(tmp_path, radius):
    graph, proof = GRAPHS / "usroads.txt.gz", tmp_path / "proof.json"
    solved = record(graph, "--undirected", *["--radius"] * radius, "--certificate", proof)
    assert record("verify", graph, proof)["bfs"] <= 3 * solved["bfs"]
