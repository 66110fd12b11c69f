"""Each reading starts a process that imports SciPy, so these tests are few."""

import gzip
import io
import sys

import numpy as np
import pytest
import scipy.io
import scipy.sparse

from diameter_cli.io import memory
from diameter_cli.kernels.errors import UsageError
from tests.io.checks import arcs_of, load, noted, refused, spelled

PATH = np.array([[0, 2, 0], [0, 0, 3], [0, 0, 0]], np.float64)


def saved(variables, **options):
    scipy.io.savemat(file := io.BytesIO(), variables, **options)
    return file.getvalue()


def test_the_one_square_matrix_is_taken_wherever_it_lies(tmp_path):
    cell = np.array(["text", {"W": PATH}], object)
    data = gzip.compress(saved({"n": 3, "xy": np.ones((3, 2)), "study": {"runs": cell}}))
    graph = load(tmp_path, data, weighted=True)
    assert arcs_of(graph) == spelled("1-2:2 2-3:3", directed=True)
    assert (graph.reading.format, noted(graph, "'xy'")) == (
        "MATLAB matrix study.runs{2}.W, gzip",
        True,
    )


def test_one_of_several_must_be_named(tmp_path):
    data = saved({"A": PATH, "B": np.dstack([PATH, PATH.T])})
    assert "A (3 by 3), B(:,:,1) (3 by 3)" in refused(tmp_path, data).cause
    assert arcs_of(load(tmp_path, data, sheet="B(:,:,2)")) == spelled("2-1 3-2", directed=True)


def test_a_matrix_that_is_not_square_has_two_sides_even_in_version_4(tmp_path):
    data = saved({"B": scipy.sparse.csc_array([[1.0, 0], [1, 1], [0, 1]])}, format="4")
    assert arcs_of(load(tmp_path, data, project="left")) == spelled("1-2 2-3")


def test_coordinates_are_not_taken_for_a_graph(tmp_path):
    assert "no square matrix" in refused(tmp_path, saved({"n": 3, "xy": np.ones((3, 2))})).cause


def test_a_file_that_crashes_scipy_is_only_refused(tmp_path):
    data = bytearray(saved({"A": PATH}))
    data[data.index(b"\x09\0\0\0\x48")] = 0  # the type of the values, which SciPy does not check
    assert "damaged" in refused(tmp_path, bytes(data)).cause


def test_a_matrix_that_memory_cannot_hold_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(memory, "available", lambda: 50_000_000)
    data = bytearray(saved({"A": PATH}))
    at = data.index(b"\x09\0\0\0\x48") + 4
    data[at : at + 4] = (2**30).to_bytes(4, "little")
    assert "memory" in refused(tmp_path, bytes(data)).cause


def test_version_7_3_and_a_missing_scipy_have_remedies(tmp_path, monkeypatch):
    data = saved({"A": PATH})
    assert "-v7" in refused(tmp_path, b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM").cause
    monkeypatch.setitem(sys.modules, "scipy", None)
    with pytest.raises(UsageError, match=r"\[matlab\]"):
        load(tmp_path, data)
