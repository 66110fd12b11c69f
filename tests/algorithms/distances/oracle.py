"""The measures of a distribution, from a matrix of distances by their definitions."""

import numpy as np
import pytest

MEASURES = ("pairs", "mean", "effective_diameter", "efficiency", "harmonic_diameter")


def finite(matrix):
    """The distances of the pairs, in order."""
    return np.sort(matrix[np.isfinite(matrix) & ~np.eye(len(matrix), dtype=bool)])


def measures_of(matrix, weighted, percent=90, possible=None):
    n, lengths = len(matrix), finite(matrix)
    possible = n * (n - 1) if possible is None else possible
    efficiency = (1 / lengths[lengths > 0]).sum() / possible if possible else None
    found = dict.fromkeys(MEASURES) | {"pairs": len(lengths), "efficiency": efficiency}
    found["harmonic_diameter"] = 1 / efficiency if efficiency else None
    if len(lengths):
        found["mean"] = lengths.mean()
        if weighted:
            found["effective_diameter"] = lengths[-(-percent * len(lengths) // 100) - 1]
        else:
            within = np.bincount(lengths.astype(int)).cumsum()
            wanted = percent * len(lengths) / 100
            found["effective_diameter"] = np.interp(wanted, within, np.arange(len(within)))
    return found


def check_exact(found, matrix, weighted, percent=90, context=None, possible=None):
    assert (found.exact, found.sample, found.resolution) == (True, None, 0), context
    for name, value in measures_of(matrix, weighted, percent, possible).items():
        measure = getattr(found, name)
        if value is None:
            assert measure is None, (context, name)
        else:
            assert measure.lower == measure.value == measure.upper, (context, name)
            assert measure.value == pytest.approx(value, rel=1e-9, abs=0), (context, name)
    lengths = finite(matrix)
    assert found.sum == pytest.approx(lengths.sum(), rel=1e-9), context
    ends, counts = np.array(found.histogram, float).reshape(-1, 2).T
    slack = found.result.graph.tolerance
    fewest, most = (np.searchsorted(lengths, ends * (1 + way), "right") for way in (-slack, slack))
    assert np.all((fewest <= counts.cumsum()) & (counts.cumsum() <= most)), context
    assert counts.sum() == len(lengths), context
