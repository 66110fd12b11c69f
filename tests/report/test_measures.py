import math
from dataclasses import replace

import pytest

from benchmarks import generators
from diameter_cli import Counting, Estimate, Graph, distances
from diameter_cli.report.measures import figure, panel
from diameter_cli.report.terminal.activity import Activity
from tests.report.terminal.test_live import drawn


@pytest.mark.parametrize(
    ("found", "written"),
    [
        (Estimate.exactly(1_234_567), "1,234,567"),
        (Estimate.exactly(4.627456306), "4.62746"),
        (Estimate(4.62771, 4.62589, 4.62951), "about 4.6277 (4.6258 to 4.6296)"),
        (Estimate(1500, 1000, 2100), "about 1,500 (1,000 to 2,100)"),
        (Estimate(2.5, 1.25, math.inf), "about 2.5 (1.25 to inf)"),
    ],
)
def test_an_interval_is_rounded_outwards(found, written):
    assert figure(found) == written


def test_the_live_display_shows_the_interval_and_the_time_left_in_80_columns():
    graph, steps = Graph.from_edges(generators.grid(100), directed=False), []
    distances(graph, error=0.005, progress=steps.append)
    assert isinstance(steps[-1], Counting)
    last = replace(steps[-1], share=0.25, seconds_left=10_000)
    text = drawn(Activity("Solving", panel=panel(last, last.so_far.mean)))
    assert all(fact in text for fact in (figure(last.so_far.mean), "198, exact", "25%, 3 h left"))
    assert max(map(len, text.splitlines())) < 80
