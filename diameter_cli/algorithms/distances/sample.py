"""The crossed sample: k random vertices U of the n in V, each searched forward and backward.

For any function of a pair's distance, with r = n / k and r' = (n - 1) / (k - 1),

    r (the sum over U x V)  +  r (the sum over V x U)  -  r r' (the sum over U x U)

is unbiased for the sum over all pairs. How central the chosen vertices happen to be cancels out, so
the error falls as 1 / k and not as its square root. U is the start of one random order of V, which
makes the sample a fair one at whatever size it is stopped.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from diameter_cli.algorithms.distances.facts import Facts
from diameter_cli.algorithms.engine.context import Context
from diameter_cli.algorithms.multisource.bins import Bins
from diameter_cli.algorithms.multisource.executors import Halted, JobResult
from diameter_cli.algorithms.multisource.histogram import BLOCK, Binning, PairCounts
from diameter_cli.algorithms.multisource.network import Profile
from diameter_cli.algorithms.multisource.planner import Plan, Planner
from diameter_cli.algorithms.multisource.traversals import PLAIN, Phast, Work
from diameter_cli.kernels.arrays import Distances, Vertices
from diameter_cli.kernels.lazy import lazy
from diameter_cli.kernels.multisource.events import WIDTH
from diameter_cli.kernels.multisource.histograms import ALL, CROSSED


class Sample:
    def __init__(self, facts: Facts, bins: Bins, seed: int, context: Context) -> None:
        self._facts, structure = facts, facts.structure
        self.graph = graph = structure.graph
        self.directions = structure.directions
        self.bins, self._seed, self._tuning = bins, seed, context.tuning
        self.size, self.found, self.work = 0, PairCounts(), Work()
        # Until a pilot says better, a search is expected to go everywhere, and as deep as can be.
        profile = Profile(graph.vertices, graph.forward.arcs, graph.vertices)
        self.planner = Planner(structure.network, profile, context.executor)

    @property
    def searched(self) -> int:
        return self.size * len(self.directions)

    @property
    def plan(self) -> Plan:
        """For full batches on one thread, so that no estimate depends on the number of threads."""
        return self.planner.plan(Binning(self.bins), max(self.graph.vertices, WIDTH), threads=1)

    @property
    def block(self) -> Distances:
        """The distances among the first of the sample, and `unreached` on the diagonal."""
        return self._block[: self.size, : self.size]

    @lazy
    def _block(self) -> Distances:
        side = min(BLOCK, self.graph.vertices)
        return np.empty((side, side), self.graph.forward.unreached.dtype)

    @lazy
    def _order(self) -> Vertices:
        order = np.arange(self.graph.vertices, dtype=np.uint32)
        np.random.default_rng(self._seed).shuffle(order)
        return order

    def cost(self, size: int) -> float:
        """That of growing to `size`."""
        return self.plan.cost * len(self.directions) * (size - self.size)

    def step(self, goal: int, halted: Halted) -> None:
        """Grow towards `goal` vertices."""
        planner, ways = self.planner, len(self.directions)
        tally = Binning(self.bins, self._order[:goal], self.size, self._facts.near)
        # A hierarchy adds in its own order, so the threads must not decide whether it is used.
        among = (Phast,) if self.plan.traversal is Phast else PLAIN
        plan = planner.plan(tally, ways * (goal - self.size), among=among)
        count = max(plan.step(self._tuning.counting_step) // ways // plan.job, 1) * plan.job
        results = planner.run(plan, self._order[self.size : goal][:count], self.directions, halted)
        for first in range(0, len(results) - ways + 1, ways):
            self._enter(results[first : first + ways])

    def _enter(self, each_way: list[JobResult]) -> None:
        start, size = self.size, self.size + len(each_way[0].sources)
        for result in each_way:
            self.found += result.found
            self.work = self.work.plus(result.work)
        if start < (stop := min(size, BLOCK)):
            self._block[start:stop, :stop] = each_way[0].found.block[:, : stop - start].T
            self._block[:stop, start:stop] = each_way[-1].found.block[:, : stop - start]
        self.size = size

    def scaled(self, rows: NDArray[Any]) -> Any:
        """The estimate for all pairs, from the two rows of its counts."""
        n, k, ways = self.graph.vertices, self.size, len(self.directions)
        if k < 2:
            return n / ways * rows[ALL]
        return n / k / ways * (2.0 * rows[ALL] - (n - 1) / (k - 1) * rows[CROSSED])
