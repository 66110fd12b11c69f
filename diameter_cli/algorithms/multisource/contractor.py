"""Whether to contract a network, and how far.

A round is worth its cost while it makes the top so much quicker to cross, for all batches to come.
What was done is kept, so that a longer task can go on from there.
"""

from collections.abc import Callable
from contextlib import suppress
from math import inf
from typing import Protocol

import numpy as np

from diameter_cli.algorithms.directions import FORWARD
from diameter_cli.algorithms.multisource.network import Contracted, Network
from diameter_cli.algorithms.multisource.planner import MEMORY
from diameter_cli.algorithms.multisource.sweeper import Sweeper
from diameter_cli.algorithms.multisource.task import Task, round_cost, setup_cost
from diameter_cli.algorithms.multisource.traversals import Phast
from diameter_cli.kernels.reduction.hierarchy import Hierarchy
from diameter_cli.kernels.reduction.remainder import Remainder
from diameter_cli.kernels.runtime.threads import Pool

STEP = "contract the graph"
_ARC_BYTES, _VERTEX_BYTES = 48, 128  # at the peak, with all the copies of a round or of the layout


class Limits(Protocol):
    @property
    def seconds_left(self) -> float: ...

    def halted(self) -> object: ...


class _Halted(Exception):
    pass


class Contractor:
    """Gives a network its hierarchy."""

    def __init__(self, network: Network, pool: Pool, limits: Limits) -> None:
        self._network, self._pool, self._limits = network, pool, limits
        self._tuning = network.tuning
        self._left: Remainder | None = None
        self._ways = [network.forward, network.backward][: 1 + network.directed]
        self._served = 0.0  # the sources for which it last contracted; infinite if no more can help
        self.forced = network.tuning.traversal == Phast.__name__
        self.setup = setup_cost(network)

    def outlook(self, task: Task) -> float:
        """What the task may cost in all, with `contract` first; infinite if that is no use."""
        network, tuning = self._network, self._tuning
        if task.sources <= tuning.further_task * self._served:
            return inf
        if self.forced:
            return 0
        shallow = not (network.weighted or task.profile.is_deep(network))  # MS-BFS is hard to beat
        if tuning.traversal or shallow or task.rival < tuning.least_contracted:
            return inf
        late = 2 * self.setup > 1e9 * self._pool.size * self._limits.seconds_left
        if late or not self._fits(network.forward.arcs):
            return inf
        one_pass = tuning.row_costs[0] * (network.vertices + network.forward.arcs)
        cost = task.cost(one_pass) + (0 if self._left else self.setup)
        return cost if tuning.contraction_margin * cost <= task.rival else inf

    def contract(self, task: Task, announce: Callable[[], None]) -> None:
        """If the outlook is good. It will `announce` each round, and gives up at a limit."""
        if self.outlook(task) == inf:
            return
        with suppress(_Halted):
            self._check()
            announce()
            left, further = self._rounds(task, announce)
            known = self._network.contracted
            fresh = not known or len(left.names) < known.hierarchy.tree.top
            hopeful = task.cost(task.crossing(left)) < self._tuning.trial_margin * task.rival
            if fresh and (hopeful or self.forced):
                self._network.contracted = self._laid_out(left, task)
            self._left, self._served = (left, task.sources) if further else (None, inf)

    def _rounds(self, task: Task, announce: Callable[[], None]) -> tuple[Remainder, bool]:
        """What is left once rounds no longer pay, and whether a longer task could use more."""
        tuning, spent, left = self._tuning, 0.0, self._left or Remainder.whole(self._ways)
        while len(left.levels) < tuning.most_rounds and len(left.names) > 1:
            choice = left.choose(tuning.round_share)
            if not self._fits(left.taken_arcs + int(choice.room.sum(axis=1).max())):
                break
            cost = 0 if self.forced else round_cost(self._network, left, choice)
            if cost > task.batches * task.crossing(left):  # the most that it could gain
                return left, True
            after = left.without(choice, tuning.witness_paths, self._pool, self._check)
            gain = task.batches * (task.crossing(left) - task.crossing(after))
            if gain <= 0 and not self.forced:  # it has turned dense
                break
            spent, shrink = spent + cost, 1 - after.arcs / max(left.arcs, 1)
            self._left = left = after
            announce()
            if not self.forced and (
                gain < cost or self._is_hopeless(task, left, spent, cost, shrink)
            ):
                return left, True
        return left, False

    def _is_hopeless(
        self, task: Task, left: Remainder, spent: float, last: float, shrink: float
    ) -> bool:
        """If the arcs go on to `shrink` as in the `last` round, the rest is a geometric series."""
        promising = last < shrink * (task.rival / self._tuning.contraction_margin - spent)
        winning = spent + task.cost(task.crossing(left)) < task.rival
        return not (promising or winning) and spent > self._tuning.contraction_stake * task.rival

    def _check(self) -> None:
        if self._limits.halted():
            raise _Halted

    def _fits(self, arcs: int) -> bool:
        """Whether there is room for so many arcs in each direction."""
        network, tuning = self._network, self._tuning
        memory = _ARC_BYTES * arcs * len(self._ways) + _VERTEX_BYTES * network.vertices
        most = tuning.most_arcs * (network.vertices + network.forward.arcs)
        return arcs <= most and memory <= tuning.memory_share * MEMORY

    def _laid_out(self, left: Remainder, task: Task) -> Contracted:
        """The hierarchy, and what a trial batch spends on its top. A long trial is cut short."""
        self._check()
        hierarchy, n, tuning = Hierarchy.of(left, self._ways), self._network.vertices, self._tuning
        cap, crossing = task.cap(hierarchy.longest), 0.0
        sweeper = Sweeper(hierarchy, cap, tuning)
        batch = np.linspace(0, n - 1, min(sweeper.lanes, n), dtype=np.uint32)
        for read in sweeper.up(FORWARD, batch):
            self._check()
            if crossing > tuning.contraction_stake * task.rival:
                return Contracted(hierarchy, cap, max(2 * crossing, task.crossing(left)))
            crossing += read * Phast.row_cost(hierarchy.tree.top, tuning)
        return Contracted(hierarchy, cap, crossing)
