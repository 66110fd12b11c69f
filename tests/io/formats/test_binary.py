"""SciPy's .npz, Parquet and WebGraph, beyond what the round trip covers."""

import io
import random

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
import scipy.sparse

from tests.io.checks import arcs_of, load, refused, spelled
from tests.io.writers import named, random_sample


def npz(**arrays):
    np.savez(file := io.BytesIO(), **arrays)
    return file.getvalue()


def parquet(**columns):
    pq.write_table(pa.table(columns), file := io.BytesIO())
    return file.getvalue()


def test_a_rectangular_matrix_is_bipartite_and_entries_of_one_cell_add_up(tmp_path):
    matrix = scipy.sparse.coo_array(([1, 2, 0], ([0, 0, 0], [1, 1, 0])), (1, 3))
    scipy.sparse.save_npz(file := io.BytesIO(), matrix)
    graph = load(tmp_path, file.getvalue(), weighted=True)
    assert (graph.vertices, arcs_of(graph)) == (4, spelled("L0-R1:3 L0-R0:0"))


@pytest.mark.parametrize(
    "change",
    [
        {"indices": [2]},
        {"indices": [-1]},
        {"indices": [0.5]},
        {"indptr": [0, 9, 1]},
        {"indptr": [0, 0, 0, 1]},
        {"shape": [2]},
        {"format": "lil"},
        {"data": np.array([print], object)},
    ],
)
def test_a_matrix_that_contradicts_itself_is_refused(tmp_path, change):
    sound = {"format": "csr", "shape": [2, 2], "data": [1], "indices": [1], "indptr": [0, 1, 1]}
    assert load(tmp_path, npz(**sound)).edges == 1
    assert "damaged" in refused(tmp_path, npz(**sound | change)).cause


def test_parquet_columns_of_any_type_are_labels_by_the_usual_rules(tmp_path):
    kinds = pa.array(["Directed", "Undirected"]).dictionary_encode()
    weights = pa.array([0.8, 0.7], pa.float32())
    data = parquet(Type=kinds, source=[1, 2], target=[2.0, 3.0], weight=weights)
    assert arcs_of(load(tmp_path, data, weighted=True)) == spelled("1-2:0.8 2-3:0.7 3-2:0.7", True)


@pytest.mark.parametrize(
    ("columns", "words"),
    [
        ({"a": [1, None], "b": [2, np.nan], "w": [1, 1]}, "row 2 has neither end"),
        ({"a": [1, 2], "b": [2, 3], "w": [1, np.nan]}, "row 2 has no 'w'"),
        ({"a": [1, 2], "b": [2, 3], "w": [1, -1]}, "row 2 has a weight that is negative"),
        ({"a": [1], "b": [2]}, "needs 3 columns"),
        ({"a": [1], "b": [[2]], "w": [1]}, "cannot be read as edges"),
    ],
)
def test_a_parquet_table_with_gaps_is_refused(tmp_path, columns, words):
    assert words in refused(tmp_path, parquet(**columns), weighted=True).cause


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("endianness=little", "big-endian"),
        ("graphclass=it.unimi.dsi.webgraph.EFGraph", "BVGraph"),
        ("compressionflags=RESIDUALS_NIBBLE", "RESIDUALS_NIBBLE"),
        ("nodes=many", "`nodes`"),
        ("arcs=1", "another graph's"),
        ("arcs=9999", "declares 9,999 arcs"),
    ],
)
def test_webgraph_properties_that_do_not_fit_are_refused(tmp_path, line, words):
    path = named("zeta.graph").save(random_sample(random.Random(1)), tmp_path)
    with path.with_suffix(".properties").open("a") as file:
        file.write(line)
    assert words in refused(tmp_path, path.read_bytes(), path.name).cause
