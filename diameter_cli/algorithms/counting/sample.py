"""Random vertices, each searched in some directions.

They are the start of one random order, which makes the sample a fair one at whatever size it is
stopped.
"""

from abc import ABC, abstractmethod

import numpy as np

from diameter_cli.algorithms.directions import Direction
from diameter_cli.algorithms.multisource.executors import Halted, JobResult
from diameter_cli.algorithms.multisource.planner import Plan, Planner
from diameter_cli.algorithms.multisource.tallies import Tally
from diameter_cli.algorithms.multisource.traversals import PLAIN, Phast, Work
from diameter_cli.kernels.arrays import Vertices
from diameter_cli.kernels.lazy import lazy
from diameter_cli.kernels.multisource.events import WIDTH


class Sample(ABC):
    directions: tuple[Direction, ...]

    def __init__(self, planner: Planner, seed: int) -> None:
        self.planner, self._seed, self._tuning = planner, seed, planner.network.tuning
        self.size, self.work, self.most_growth = 0, Work(), self._tuning.most_growth

    @abstractmethod
    def tally(self, goal: int) -> Tally:
        """That of a step from its present size towards `goal`."""

    @abstractmethod
    def enter(self, each_way: list[JobResult]) -> None:
        """Add what the next vertices found."""

    @abstractmethod
    def guess(self, error: float) -> float:
        """The size that it may need, before anything is known."""

    @abstractmethod
    def growth(self, error: float) -> float:
        """How many times as large it seems to have to be; no more than 1 once it will do."""

    @property
    def searched(self) -> int:
        return self.size * len(self.directions)

    @property
    def plan(self) -> Plan:
        """For full batches on one thread, so that no estimate depends on the number of threads."""
        sources = max(self.planner.network.vertices, WIDTH)
        return self.planner.plan(self.tally(0), sources, threads=1)

    def population(self) -> Vertices:
        return np.arange(self.planner.network.vertices, dtype=np.uint32)

    @lazy
    def order(self) -> Vertices:
        order = self.population()
        np.random.default_rng(self._seed).shuffle(order)
        return order

    def cost(self, size: int) -> float:
        """That of growing to `size`."""
        return self.plan.cost * len(self.directions) * (size - self.size)

    def step(self, goal: int, halted: Halted) -> None:
        """Grow towards `goal` vertices."""
        planner, ways = self.planner, len(self.directions)
        # A hierarchy adds in its own order, so the threads must not decide whether it is used.
        among = (Phast,) if self.plan.traversal is Phast else PLAIN
        plan = planner.plan(self.tally(goal), ways * (goal - self.size), among=among)
        count = max(plan.step(self._tuning.counting_step) // ways // plan.job, 1) * plan.job
        taken = self.order[self.size : goal][:count]
        results = planner.run(plan, taken, self.directions, halted)
        for first in range(0, len(results) - ways + 1, ways):
            self.enter(each_way := results[first : first + ways])
            self.size += len(each_way[0].sources)
            for result in each_way:
                self.work = self.work.plus(result.work)
