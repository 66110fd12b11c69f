"""Whether to contract a network, and how far. Costs are those of `traversals`, never a clock's.

A round is worth its cost while it makes the top so much quicker to cross, for all batches to come.
What was done is kept, so that a longer task can go on from there.
"""

from collections.abc import Callable
from contextlib import suppress
from math import ceil, inf, sqrt
from typing import NamedTuple, Protocol

import numpy as np

from diameter_cli.algorithms.directions import FORWARD
from diameter_cli.algorithms.multisource.network import Contracted, Network, Profile
from diameter_cli.algorithms.multisource.planner import MEMORY
from diameter_cli.algorithms.multisource.sweeper import Sweeper, cap_above
from diameter_cli.algorithms.multisource.tallies import Tally
from diameter_cli.algorithms.multisource.traversals import Phast
from diameter_cli.kernels.lazy import lazy
from diameter_cli.kernels.reduction.hierarchy import Hierarchy
from diameter_cli.kernels.reduction.remainder import Choice, Remainder
from diameter_cli.kernels.runtime.lanes import ROW_BYTES
from diameter_cli.kernels.runtime.threads import Pool

STEP = "contract the graph"
_ARC_BYTES, _VERTEX_BYTES = 48, 128  # at the peak, with all the copies of a round or of the layout


class Limits(Protocol):
    @property
    def seconds_left(self) -> float: ...

    def halted(self) -> object: ...


class Task(NamedTuple):
    """The searches that a hierarchy would serve."""

    tally: Tally
    sources: float
    profile: Profile
    rival: float  # what they would all cost without it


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

    @property
    def setup(self) -> float:
        """What contraction is expected to cost, before it has begun."""
        per_vertex, per_arc, _ = self._tuning.round_costs
        whole = per_vertex * self._network.vertices + per_arc * sum(way.arcs for way in self._ways)
        return self._tuning.expected_rounds * whole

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
        crossing = tuning.row_costs[0] * (network.vertices + network.forward.arcs)
        cost = self.setup * (not self._left) + self._sweeps(task, crossing)
        late = 2 * self.setup > 1e9 * self._pool.size * self._limits.seconds_left
        cramped = not self._fits(network.forward.arcs)
        return inf if late or cramped or tuning.contraction_margin * cost > task.rival else cost

    def contract(self, task: Task, announce: Callable[[], None]) -> None:
        """If the outlook is good. It will `announce` each round, and gives up at a limit."""
        if self.outlook(task) == inf:
            return
        with suppress(_Halted):
            self._check()
            announce()
            self._left = self._left or Remainder.whole(self._ways)
            left, further = self._rounds(task, announce)
            known = self._network.contracted
            hopeful = self._sweeps(task, self._crossing(left, task)) < 4 * task.rival
            if (hopeful or self.forced) and not (
                known and known.hierarchy.tree.top == len(left.names)
            ):
                self._network.contracted = self._laid_out(left, task)
            self._left, self._served = (left, task.sources) if further else (None, inf)

    def _rounds(self, task: Task, announce: Callable[[], None]) -> tuple[Remainder, bool]:
        """What is left once rounds no longer pay, and whether a longer task could use more."""
        tuning, spent, left = self._tuning, 0.0, self._left
        assert left
        while len(left.levels) < tuning.most_rounds and len(left.names) > 1:
            choice = left.choose(tuning.round_share)
            if not self._fits(left.taken_arcs + max(choice.room.sum(axis=1))):
                break
            before, cost = self._crossing(left, task), self._round_cost(left, choice)
            if cost > self._batches(task) * before and not self.forced:
                return left, True
            after = left.without(choice, tuning.witness_paths, self._pool, self._check)
            gain = self._batches(task) * (before - self._crossing(after, task))
            if gain <= 0 and not self.forced:  # it has turned dense
                break
            shrink, self._left, left = 1 - after.arcs / max(left.arcs, 1), after, after
            spent += cost
            announce()
            # If the arcs go on shrinking like this, the rounds to come are a geometric series.
            promising = cost < shrink * (task.rival / tuning.contraction_margin - spent)
            winning = self._sweeps(task, self._crossing(left, task)) < task.rival - spent
            hopeless = not (promising or winning) and spent > tuning.contraction_stake * task.rival
            if (gain < cost or hopeless) and not self.forced:
                return left, True
        return left, False

    def _check(self) -> None:
        if self._limits.halted():
            raise _Halted

    def _fits(self, arcs: int) -> bool:
        """Whether there is room for so many arcs in each direction."""
        network, tuning = self._network, self._tuning
        memory = _ARC_BYTES * int(arcs) * len(self._ways) + _VERTEX_BYTES * network.vertices
        most = tuning.most_arcs * (network.vertices + network.forward.arcs)
        return arcs <= most and memory <= tuning.memory_share * MEMORY

    def _round_cost(self, left: Remainder, choice: Choice) -> float:
        per_vertex, per_arc, per_witness = self._tuning.round_costs
        paths = np.minimum(choice.room[0] * choice.room[-1], self._tuning.witness_paths)
        witnesses = len(self._ways) * paths.sum() / 2  # many shortcuts are the same
        cost = per_vertex * len(left.names) + per_arc * choice.room.sum() + per_witness * witnesses
        return float(cost) + self._tuning.round_overhead

    def _crossing(self, left: Remainder, task: Task) -> float:
        """A guess at what a batch would spend on this top, which is shallower as it is smaller."""
        top, hops = len(left.names), task.profile.depth / self._usual_length
        passes = min(hops / 2 * sqrt(top / self._network.vertices), top)
        rows = max(passes, self._tuning.fewest_passes) * (top + left.arcs)
        return rows * Phast.row_cost(top, self._tuning)

    @lazy
    def _usual_length(self) -> float:
        """The median of some arcs, but for those of length zero."""
        weights = self._network.forward.weights
        some = [] if weights is None else weights[:: len(weights) // 64 + 1].tolist()
        lengths = sorted(filter(None, some)) or [1]
        return float(lengths[len(lengths) // 2])

    def _cap(self, task: Task, longest_arc: float = 0) -> np.generic:
        longest = self._tuning.depth_margin * task.profile.depth + longest_arc
        return cap_above(longest, self._network.forward.unreached, self._tuning)

    def _batches(self, task: Task) -> int:
        return ceil(task.sources * self._cap(task).itemsize / ROW_BYTES)

    def _sweeps(self, task: Task, crossing: float) -> float:
        pairs = task.sources * task.profile.vertices
        each = Phast.descent_cost(self._network, task.tally, self._batches(task), pairs)
        return self._batches(task) * crossing + each

    def _laid_out(self, left: Remainder, task: Task) -> Contracted:
        """The hierarchy, and what a trial batch spends on its top. A long trial is cut short."""
        self._check()
        hierarchy, n, tuning = Hierarchy.of(left, self._ways), self._network.vertices, self._tuning
        cap, crossing = self._cap(task, hierarchy.longest), 0.0
        sweeper = Sweeper(hierarchy, cap, tuning)
        batch = np.linspace(0, n - 1, min(sweeper.lanes, n), dtype=np.uint32)
        for read in sweeper.up(FORWARD, batch):
            self._check()
            if crossing > tuning.contraction_stake * task.rival:
                crossing = max(2 * crossing, self._crossing(left, task))
                break
            crossing += read * Phast.row_cost(hierarchy.tree.top, tuning)
        return Contracted(hierarchy, cap, crossing)
