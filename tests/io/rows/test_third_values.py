"""The third value of an arc in an array may be a time."""

import io

import numpy as np
import pytest

from tests.io.checks import load, noted, suspected


@pytest.mark.parametrize("save", [np.save, lambda file, arcs: np.savetxt(file, arcs.T, "%d")])
def test_timestamps_are_not_summed_in_silence(tmp_path, save):
    def saved(first):
        save(file := io.BytesIO(), np.array([(v + 2, v + 5, first + v) for v in range(40)]))
        return file.getvalue()

    times, lengths = saved(1463507482), saved(3)
    assert suspected(load(tmp_path, times, weighted=True), "timestamps")
    assert not noted(load(tmp_path, times), "--weighted")
    assert not load(tmp_path, times, weight=3).reading.suspect
    assert noted(load(tmp_path, lengths), "--weighted")
    assert not load(tmp_path, lengths, weighted=True).reading.suspect
