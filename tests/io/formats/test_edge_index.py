"""An edge_index whose rows are longer than the sample of a text keeps."""

import numpy as np
import pandas as pd
import pytest

from diameter_cli.io.formats import matrix
from diameter_cli.io.options import Edition
from tests.io.checks import load

ARCS = 20_000
SOURCES = np.random.default_rng(0).permutation(ARCS)
ROWS = pd.DataFrame([SOURCES, SOURCES + 10 * ARCS, SOURCES % 1000 + 1])
PANDAS = ROWS[:2].to_csv()
WEIGHTED = ROWS.to_csv(sep=" ", header=False, index=False)


@pytest.mark.parametrize(
    "text",
    [PANDAS, WEIGHTED, ROWS[:2].to_csv(index=False), ROWS[:2].to_csv(header=False, index=False)],
    ids=["both margins", "weights", "a header", "bare"],
)
def test_long_rows_are_arcs_and_are_never_studied_as_a_matrix(tmp_path, monkeypatch, text):
    monkeypatch.delattr(matrix, "find_grid")
    graph = load(tmp_path, text)
    assert (graph.vertices, graph.edges, graph.directed) == (2 * ARCS, ARCS, True)


def test_long_rows_of_zeros_and_ones_stay_a_matrix(tmp_path):
    cells = np.arange(2 * ARCS) % 2
    text = "".join(" ".join(map(str, row)) + "\n" for row in (cells, 1 - cells))
    assert load(tmp_path, text).reading.format == "adjacency matrix"


@pytest.mark.parametrize(("text", "kind"), [(PANDAS, "matrix"), (WEIGHTED, "list")], ids="ab")
def test_the_second_edition_took_them_for_other_formats(tmp_path, text, kind):
    assert load(tmp_path, text, edition=Edition.SECOND).reading.format == f"adjacency {kind}"
