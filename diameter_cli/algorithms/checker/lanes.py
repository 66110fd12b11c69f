"""The checker's threads. Each lane searches with bounds of its own, pooled after every round.

Every bound of every lane is proven, so the best of them is too.
"""

from collections.abc import Callable, Iterator
from functools import partial
from typing import TypeVar

import numpy as np

from diameter_cli.algorithms.checker.lane import Lane
from diameter_cli.kernels.arrays import Distance, Distances, Integers
from diameter_cli.kernels.checker.duties import Duty
from diameter_cli.kernels.checker.rules import Partition, Side
from diameter_cli.kernels.graph import Graph
from diameter_cli.kernels.runtime.threads import Pool

Outcome = TypeVar("Outcome")

# A round ends once a lane has made this many visits to vertices, so that Ctrl-C is heard.
ROUND = 2_000_000
# A lane takes 100 to 300 bytes a vertex. All but the first two must fit in a few GB.
LANE_VERTICES = 2**24
# Of single searches and crowds, the way that was slower last time gets this share of the work.
TRIAL_SHARE = 1 / 8


class Lanes:
    """The first lane always has the best bounds. The others are made when first needed."""

    def __init__(
        self, graph: Graph, parts: Partition, unreached: Distance, threads: int | None
    ) -> None:
        self._new = partial(Lane, graph, parts, unreached)
        self._count = min(Pool(threads).size, 2 + LANE_VERTICES // graph.vertices)
        self._directions = 1 + graph.directed
        self._all = [self._new()]
        self.first = self._all[0]

    @property
    def searches(self) -> int:
        return sum(int(lane.found.tally[1]) for lane in self._all)

    def tabulate(self, direction: int, sources: Integers, out: Distances) -> Iterator[None]:
        """Put the distances from each source in a row of `out`. It yields after each round."""
        lanes = self._count if out.size > ROUND else 1

        def fill(start: int, lane: int) -> None:
            for row in range(start + lane, min(start + step, len(sources)), lanes):
                out[row] = self._all[lane].distances(direction, sources[row])

        step = lanes * (1 + ROUND // out.shape[1])
        for start in range(0, len(sources), step):
            self._round(lanes, partial(fill, start))
            yield

    def close(
        self, direction: int, vertices: Integers, floor: Distance, ceiling: Distance
    ) -> Iterator[Integers]:
        """Search from each vertex that is not proven to have floor <= e <= ceiling.

        After each round it yields a stretch of `vertices`, with all that the round searched from.
        """
        lanes, starts = 1, [0] * self._count  # a short list is over before a thread has begun
        pace, visits = np.zeros(2), np.zeros(2)  # of single searches, and of crowds

        def advance(crowds: bool, lane: int) -> int:
            duty = Duty(vertices, floor, ceiling, lane, lanes, ROUND)
            starts[lane], spent = self._all[lane].close(direction, duty, starts[lane], crowds)
            return spent

        while (start := min(starts[:lanes])) < len(vertices):
            way = _next_way(pace, visits) if self.first.has_crowds and ceiling >= 0 else 0
            before = sum(starts[:lanes])
            spent = sum(self._round(lanes, partial(advance, bool(way))))
            visits[way] += spent
            pace[way] = (sum(starts[:lanes]) - before) / lanes / max(spent, 1)
            yield vertices[start : max(starts)]
            if lanes == 1:
                lanes, starts = self._count, starts[:1] * self._count

    def _round(self, lanes: int, task: Callable[[int], Outcome]) -> list[Outcome]:
        self._all += [self._new() for _ in range(len(self._all), lanes)]
        for best, own in self._pairs(lanes):
            own.lower[:], own.upper[:] = best.lower, best.upper
        with Pool(lanes) as pool:
            outcomes = pool.map(task, range(lanes))
        for best, own in self._pairs(lanes):
            np.maximum(best.lower, own.lower, out=best.lower)
            np.minimum(best.upper, own.upper, out=best.upper)
        return outcomes

    def _pairs(self, lanes: int) -> Iterator[tuple[Side, Side]]:
        for lane in self._all[1:lanes]:
            yield from zip(self.first.sides[: self._directions], lane.sides, strict=False)


def _next_way(pace: Distances, visits: Distances) -> int:
    """0 for single searches, or 1 for crowds."""
    better = int(np.argmax(pace))
    return 1 - better if visits[1 - better] < TRIAL_SHARE * visits.sum() else better
