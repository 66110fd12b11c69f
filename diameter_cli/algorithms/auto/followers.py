"""Vertices that need no search, as their eccentricities follow from their representatives'.

Let v have the representative r, at offset o. Whatever lies outside r's group is o farther from v
than from r, and nothing inside is farther than o plus the group's height and gap. So e(v) is
o + e(r) if e(r) is more than those two together, for then the farthest from r is outside. The same
holds if the height is 0, whatever e(r) is: the twins are alike, and their trees add nothing.
"""

import numpy as np

from diameter_cli.algorithms.auto.goal import Goal
from diameter_cli.algorithms.directions import FORWARD
from diameter_cli.algorithms.engine.vertex_bounds import VertexBounds
from diameter_cli.kernels.arrays import Flags
from diameter_cli.kernels.reduction.reduced import Reduction


class Followers:
    """The `waiting` vertices whose eccentricity is that of a leader, plus a known length."""

    def __init__(self, bounds: VertexBounds, waiting: Flags, goal: Goal) -> None:
        self.bounds, run = bounds, bounds.run
        leaders, lengths, heights, gaps = Reduction(run.graph).representatives()
        lifts = (heights == 0) | (bounds.low[FORWARD] > run.ledger.widened(heights + gaps))
        follows = waiting & (lengths >= 0) & lifts[leaders]
        # A leader may close with its bound at `enough`. That plus the offset must close v too.
        follows &= goal.enough[leaders] <= np.maximum(goal.enough - lengths.clip(0), 0)
        self.leads = ~follows | (leaders == np.arange(len(leaders)))
        self._followers = np.flatnonzero(~self.leads)
        self._leaders, self._lengths = leaders[self._followers], lengths[self._followers]

    def follow(self, *others: np.ndarray) -> None:
        """Pass the leaders' bounds on to their followers. `others` are more upper bounds."""
        low, followers = self.bounds.low[FORWARD], self._followers
        low[followers] = np.maximum(low[followers], low[self._leaders] + self._lengths)
        for high in self.bounds.high[FORWARD], *others:
            tighter = high[self._leaders] < high[followers] - self._lengths
            high[followers[tighter]] = (high[self._leaders] + self._lengths)[tighter]
