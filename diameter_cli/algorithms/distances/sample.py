"""The crossed sample: k random vertices U of the n in V, each searched forward and backward.

For any function of a pair's distance, with r = n / k and r' = (n - 1) / (k - 1),

    r (the sum over U x V)  +  r (the sum over V x U)  -  r r' (the sum over U x U)

is unbiased for the sum over all pairs. How central the chosen vertices happen to be cancels out, so
the error falls as 1 / k and not as its square root.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from diameter_cli.algorithms.counting.sample import Sample
from diameter_cli.algorithms.distances.facts import Facts
from diameter_cli.algorithms.distances.intervals import Intervals
from diameter_cli.algorithms.distances.measures import Measures
from diameter_cli.algorithms.engine.context import Context
from diameter_cli.algorithms.multisource.bins import Bins
from diameter_cli.algorithms.multisource.executors import JobResult
from diameter_cli.algorithms.multisource.histogram import BLOCK, Binning, PairCounts
from diameter_cli.algorithms.multisource.network import Profile
from diameter_cli.algorithms.multisource.planner import Planner
from diameter_cli.kernels.arrays import Distances
from diameter_cli.kernels.lazy import lazy
from diameter_cli.kernels.multisource.histograms import ALL, CROSSED


class CrossedSample(Sample):
    def __init__(
        self, facts: Facts, bins: Bins, quantile: float | None, seed: int, context: Context
    ) -> None:
        network = facts.structure.network
        super().__init__(
            Planner(network, Profile.whole(network, facts.longest), context.executor), seed
        )
        self.facts, self.graph, self.directions = facts, facts.graph, facts.structure.directions
        self.bins, self._quantile, self.found = bins, quantile, PairCounts()
        self._estimate: Measures | None = None

    @property
    def block(self) -> Distances:
        """The distances among the first of the sample, and `unreached` on the diagonal."""
        return self._block[: self.size, : self.size]

    @lazy
    def _block(self) -> Distances:
        side = min(BLOCK, self.graph.vertices)
        return np.empty((side, side), self.graph.forward.unreached.dtype)

    def tally(self, goal: int) -> Binning:
        if not goal:
            return Binning(self.bins)
        return Binning(self.bins, self.order[:goal], self.size, self.facts.near)

    def enter(self, each_way: list[JobResult]) -> None:
        start, size = self.size, self.size + len(each_way[0].sources)
        for result in each_way:
            self.found += result.found
        if start < (stop := min(size, BLOCK)):
            self._block[start:stop, :stop] = each_way[0].found.block[:, : stop - start].T
            self._block[:stop, start:stop] = each_way[-1].found.block[:, : stop - start]

    def guess(self, error: float) -> float:
        return self._tuning.sample_guess / error

    def growth(self, error: float) -> float:
        mean = self.estimate().mean
        assert mean
        return 1.1 * mean.error / error if mean.error > error else 1

    def estimate(self) -> Measures:
        """What it says by now."""
        if self._estimate is None or self._estimate.sample != self.size:
            self._estimate = Intervals(self, self.facts).measures(self._quantile)
        return self._estimate

    def scaled(self, rows: NDArray[Any]) -> Any:
        """The estimate for all pairs, from the two rows of its counts."""
        n, k, ways = self.graph.vertices, self.size, len(self.directions)
        if k < 2:
            return n / ways * rows[ALL]
        return n / k / ways * (2.0 * rows[ALL] - (n - 1) / (k - 1) * rows[CROSSED])
