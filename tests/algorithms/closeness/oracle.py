"""The rows of `closeness`, from a matrix of distances by their definitions."""

from collections import Counter
from fractions import Fraction

import numpy as np
import pytest


def rows_of(matrix, sources=None, targets=None):
    """By vertex, in exact fractions."""
    rows = {}
    for source in range(len(matrix)) if sources is None else sources:
        others = [v for v in (range(len(matrix)) if targets is None else targets) if v != source]
        lengths = Counter(filter(np.isfinite, matrix[source, others].tolist()))
        reached = lengths.total()
        total = sum(Fraction(length) * count for length, count in lengths.items())
        few = len(lengths) < 50  # fractions of many lengths grow without end
        inverses = [count / (Fraction(d) if few else d) for d, count in lengths.items() if d]
        rows[source] = {
            "reached": reached,
            "total": total,
            "mean": total / reached if reached else None,
            "closeness": reached**2 / (len(others) * total) if total else 0,
            "harmonic": sum(inverses),
        }
    return rows


def check_rows(found, expected, context=None):
    """The values of all rows, and their order."""
    assert found.exact and found.sample is None, context
    assert sorted(found.labels) == sorted(expected), context
    error = found.result.graph.tolerance or 1e-13
    for name in "reached", "total", "mean", "closeness", "harmonic":
        wanted = np.array([expected[vertex][name] for vertex in found.labels], float)
        close = np.isclose(found.columns[name], wanted, rtol=error, atol=0, equal_nan=True)
        assert close.all(), (context, name)
    scores = [expected[vertex][found.by] for vertex in found.labels]
    for place in range(1, len(scores)):
        if scores[place - 1] == scores[place]:
            assert found.labels[place - 1] < found.labels[place], (context, place)
        elif scores[place - 1] < scores[place]:
            assert scores[place - 1] == pytest.approx(float(scores[place]), rel=error), context


def check_head(found, whole, top, context=None):
    """Floats aside, the rows are the same to the last bit."""
    assert found.exact and found.labels == whole.labels[:top], context
    error = found.result.graph.tolerance
    for name, column in found.columns.items():
        wanted = whole.columns[name][:top]
        assert np.allclose(column, wanted, rtol=error, atol=0, equal_nan=True), (context, name)
