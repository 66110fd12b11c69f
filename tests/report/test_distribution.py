import numpy as np
import pytest

from diameter_cli.report.distribution import bins


@pytest.mark.parametrize("span", [1, 19, 20, 21, 1000, 2**59])
def test_whole_numbers_fall_in_whole_bins(span):
    values = 5 + np.random.default_rng(span).integers(span, size=300)
    starts, width, counts = bins(values, 20)
    assert len(counts) <= 20
    assert sum(counts) == len(values)
    assert counts == [((start <= values) & (values < start + width)).sum() for start in starts]


def test_floats_are_binned_as_numpy_does():
    values = np.random.default_rng(0).random(300)
    assert bins(values, 20).counts == np.histogram(values, 20)[0].tolist()


def test_equal_floats_share_one_bin():
    assert bins(np.full(4, 0.5), 20).counts == [4]
