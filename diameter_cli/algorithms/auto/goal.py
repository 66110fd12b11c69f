"""Which eccentricities a question needs, and how far."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from diameter_cli.algorithms.directions import FORWARD, Direction, EachWay
from diameter_cli.algorithms.engine.searcher import Search
from diameter_cli.algorithms.engine.vertex_bounds import VertexBounds
from diameter_cli.kernels.arrays import Distance, Distances, Flags


class Goal(NamedTuple):
    """A vertex is open until its eccentricity is known, at most `enough[v]`, or at least `cutoff`.

    For the diameter the ledger's ceiling is enough too, and for the radius its floor is the cutoff.
    Where `enough` is `unreached`, the vertex does not matter at all.
    """

    close_core: "CoreMethod"  # closes the strong component of the source of some searches
    enough: Distances
    cutoff: Distance
    diameter: bool = False
    radius: bool = False

    def wanted(self, bounds: VertexBounds) -> bool:
        ledger = bounds.run.ledger
        return ledger.diameter.wanted if self.diameter else not self.radius or ledger.radius.wanted

    def limits(self, bounds: VertexBounds) -> tuple[Distance, Distance]:
        """The ceiling and the cutoff, as they stand."""
        ledger = bounds.run.ledger
        ceiling = ledger.ceiling if self.diameter else ledger.longest * 0
        return ceiling, ledger.floor if self.radius and ledger.center is not None else self.cutoff

    def thresholds(self, bounds: VertexBounds, direction: Direction = FORWARD) -> Distances:
        """For each vertex, an upper bound that would close it."""
        return np.maximum(self.enough, bounds.run.ledger.widened(bounds.low[direction]))

    def open(self, bounds: VertexBounds, direction: Direction = FORWARD) -> Flags:
        (ceiling, cutoff), high = self.limits(bounds), bounds.high[direction]
        above = (high > self.thresholds(bounds, direction)) & (high > ceiling)
        return above & (bounds.low[direction] < cutoff)


CoreMethod = Callable[[VertexBounds, EachWay[Search], Goal], None]


def goal_for(bounds: VertexBounds, close_core: CoreMethod, among: Flags | None = None) -> Goal:
    """The goal of knowing every eccentricity, or those of some vertices."""
    enough = np.zeros(bounds.run.graph.vertices, bounds.unreached.dtype)
    if among is not None:
        enough[~among] = bounds.unreached
    return Goal(close_core, enough, bounds.unreached.item())
