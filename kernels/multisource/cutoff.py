"""The tally of `sums`, which gives up a batch of MS-BFS once few of its sources can still win.

A level costs a batch much the same, however many of its sources matter. So it does not wait for
the last few, which are better searched again among their like.
"""

from typing import NamedTuple

from diameter_cli.kernels.arrays import Distance, Flags, Offsets, Reals
from diameter_cli.kernels.multisource.counters import Counters, count_for_each, drain
from diameter_cli.kernels.multisource.events import WIDTH, add_arrivals, add_pair, end_level
from diameter_cli.kernels.multisource.sums import Sums
from diameter_cli.kernels.multisource.terms import (
    INVERSES,
    INVERSES_REST,
    REACHED,
    TOTAL,
    TOTAL_REST,
)
from diameter_cli.kernels.pruning.centrality import Outlook, filled
from diameter_cli.kernels.runtime.casts import int64, uint64
from diameter_cli.kernels.runtime.intrinsics import Row
from diameter_cli.kernels.runtime.jit import inline

_FEW = 8  # a batch is given up when no more than one in this many can win


class Cutoff(NamedTuple):
    """On a graph that is not reduced. The last three are by place."""

    sums: Sums
    offsets: Offsets
    back: int  # of the arcs of a vertex, those that surely lead to the level before
    arcs: Counters  # the others, which bound the next level
    harmonic: bool
    goal: float  # the score that a source must be able to reach
    reach: Reals  # a bound on the vertices that it reaches
    ceilings: Reals  # and on its score. They are lowered
    finished: Flags

    @inline
    def add_source(self, place: int, eccentricity: Distance) -> None:
        self.finished[place] = True

    @inline
    def add_pair(self, place: int, vertex: int, distance: Distance) -> None:
        add_pair(self.sums, place, vertex, distance)

    @inline
    def add_arrivals(self, first: int, vertex: int, arrivals: Row, level: int) -> None:
        add_arrivals(self.sums, first, vertex, arrivals, level)
        degree = int64(self.offsets[vertex + uint64(1)]) - int64(self.offsets[vertex])
        count_for_each(self.arcs, level, arrivals, degree - self.back)

    @inline
    def end_level(self, first: int, level: int, last: bool) -> None:
        end_level(self.sums, first, level, last)
        drain(self.arcs, level)

    @inline
    def gives_up(self, first: int, level: int) -> bool:
        size, hopeful = min(WIDTH, len(self.finished) - first), 0
        for place in range(first, first + size):
            if not self.finished[place]:
                sums, most = self.sums.of_sources[:, place], self.reach[place]
                inverses = (sums[INVERSES] + sums[INVERSES_REST]) / self.sums.terms.numerator
                seen = Outlook(sums[REACHED], sums[TOTAL] + sums[TOTAL_REST], inverses, 0.0)
                near = filled(seen, level + 1, self.arcs.counts[place - first], most)
                best = filled(near, level + 2, most, most)
                score = best.harmonic if self.harmonic else best.closeness
                self.ceilings[place] = min(self.ceilings[place], score)
                hopeful += self.ceilings[place] >= self.goal
        return hopeful <= size // _FEW
