"""Close the components of the outskirts, each at about what it would cost alone.

A kernel bounds and searches them in turn, so a million small ones take a few calls. It hands back
two kinds. A large or stubborn component is copied, with all that it reaches, and closed as a core.
Vertices on no cycle, or on a short one, go to bulk search when that is the cheaper.

Invariant: that of `VertexBounds`; and the components before `_next` have no open vertex.
"""

from collections.abc import Callable
from functools import partial
from math import inf
from typing import TYPE_CHECKING

import numpy as np

from diameter_cli.algorithms.auto.goal import Goal
from diameter_cli.algorithms.engine.condensation import Condensation
from diameter_cli.algorithms.engine.directions import FORWARD, Direction, arcs_of
from diameter_cli.algorithms.engine.run import Outside
from diameter_cli.algorithms.engine.searcher import heap_buffers
from diameter_cli.algorithms.engine.vertex_bounds import VertexBounds
from diameter_cli.kernels.arrays import Distance, Distances, Indices, Vertices
from diameter_cli.kernels.lazy import lazy
from diameter_cli.kernels.pruning.settling import FEW, settle
from diameter_cli.kernels.search.bit_parallel import WIDTH
from diameter_cli.kernels.search.components import OUTSIDE, Components, list_reach

if TYPE_CHECKING:
    from diameter_cli.algorithms.engine.acyclic import AcyclicBulk

# From this many vertices, a component repays its copy by faster searches and a second thread.
CORE = 8192
# Work is counted in vertices and arcs visited. A copy and its first steps take about PATIENCE.
PATIENCE = 150_000
FIRST_EFFORT = 50_000
FIRST_YIELD = inf  # until a review has measured it, so that the kernel goes first
REVIEW = 2  # the passes over the graph that a review takes; they come ever more seldom
LONGEST_PAUSE = 64  # in such passes, so that the upper bound is seen to fall
KERNEL_SHARE = 32  # beside bulk search, the kernel gets this many times less work
LEAST_SHARED = 1000  # a shorter search gains too little from bulk to pay for collecting it
MOST_SEARCHES = 1 << 18  # in one call of the kernel

BulkSearch = Callable[[Vertices], tuple[Vertices, Distances]]


class Settler:
    def __init__(
        self,
        bounds: VertexBounds,
        direction: Direction,
        components: Components,
        condensation: Condensation | None,
        goal: Goal,
        rest: Distance,
    ) -> None:
        self.bounds, self.run, self.direction = bounds, bounds.run, direction
        self.components, self.condensation = components, condensation
        self.goal, self.rest = goal, rest
        self.low, self.high = bounds.low[direction], bounds.high[direction]
        self.spent = 0.0
        self._next, self._left, self._reviewed = 0, len(components.members), 0.0
        self._later: Distances | None = None  # the greatest bound from each of the members on
        self._closed: Distance = 0  # and that of the components before `_next`
        self._earlier_high = self.high[:0]  # the members' bounds at the last review
        self._work = self._cost = 1.0  # of a plain search, and for each source in the best way
        self._effort, self._batch = FIRST_EFFORT, 0
        self._counted, self._searches = self._left, 0  # open at the last review; made since
        self._yield = FIRST_YIELD  # the vertices that a search closed, between the last two reviews
        self._bulk: BulkSearch = partial(self.run.search_many, direction)
        if goal.diameter:
            self.review()

    @property
    def done(self) -> bool:
        return self._next == len(self.components)

    @property
    def needs(self) -> float:
        """A guess at the work that is left."""
        return 0 if self.done else self._left * self._cost

    @property
    def bound(self) -> Distance:
        """For the diameter: a bound on the eccentricity of every member."""
        return self._bound_from(self._next)

    def _bound_from(self, component: int) -> Distance:
        if self._later is None:
            return inf
        if component == len(self.components):
            return self._closed
        return max(self._closed, self._later[self.components.starts[component]].item())

    def report(self, step: str) -> None:
        self.run.report(step, 0 if self.done else self._left, max(self.bound, self.rest))

    def review(self) -> None:
        """Carry what has been learnt to the components that wait, and count their open vertices."""
        if self.condensation and self.spent:
            self.condensation.tighten(FORWARD, self.high, self._next)
        members = self.components.members
        if self.goal.diameter:
            high, ceiling = self.high[members], self.run.ledger.ceiling
            self._left = int(np.count_nonzero(high > ceiling))
            if self._later is not None:  # what a higher ceiling closes is no sign of more to come
                self._counted = int(np.count_nonzero(self._earlier_high > ceiling))
            self._earlier_high = high
            self._later = np.maximum.accumulate(high[::-1])[::-1]
            # The kernel's own ceiling may differ from the ledger's by a rounding error.
            passed = high[: self.components.starts[self._next]]
            self._closed = min(passed.max(initial=0).item(), ceiling)
        else:
            self._left = int(np.count_nonzero(self.goal.open(self.bounds, self.direction)[members]))
        if self._searches:
            self._yield = max((self._counted - self._left) / self._searches, 1)
        self._counted, self._searches, self._reviewed = self._left, 0, self.spent

    def step(self) -> None:
        stubborn, batch = self._settle()
        if len(batch):
            sources, found = self._bulk(batch)
            self.low[sources] = self.high[sources] = found
            self._account(len(sources), len(sources) * self._cost)
        elif stubborn:
            self._close_as_core(self.components[self._next])
            self._next += 1
        size = self.run.searcher.size
        pause = min(max(self._reviewed, REVIEW * size), LONGEST_PAUSE * size)
        if not self.done and self.spent - self._reviewed > pause:
            self.review()
        self.report("searches in bulk" if len(batch) else "searches in small components")
        self._plan()

    def _account(self, searches: int, work: float) -> None:
        waiting = len(self.components.members) - int(self.components.starts[self._next])
        self._left = max(min(self._left - searches, waiting), 1)
        self.spent, self._searches = self.spent + work + 1, self._searches + searches
        self._closed = self.run.ledger.ceiling

    @lazy
    def _buffers(self) -> tuple[Distances, Distances, Vertices, Distances, Vertices, Vertices]:
        arcs, unreached = self.run.graph.forward, self.bounds.unreached
        outward = np.full(arcs.vertices, -1, unreached.dtype)
        inward = outward.copy() if self.condensation else outward
        outward[self.components.members] = unreached
        return outward, inward, np.empty(arcs.vertices + 1, np.uint32), *heap_buffers(arcs)

    def _trees(self) -> tuple[Distances, Distances, Distances, Vertices]:
        """An undirected graph has no use for them, but shares the compiled kernel."""
        if self.condensation:
            return self.condensation.arrays()
        wide = np.promote_types(self.high.dtype, np.int64)
        return self.high, self.high, np.empty(0, wide), np.empty(0, np.uint32)

    def _settle(self) -> tuple[bool, Vertices]:
        """Call the kernel. Returns whether it met a stubborn component, and the batch for bulk."""
        run, ledger, goal, direction = self.run, self.run.ledger, self.goal, self.direction
        unreached = self.bounds.unreached.item()
        number: type[Distance] = type(unreached)  # so that the kernel is compiled once
        ceiling, cutoff = map(number, goal.limits(self.bounds))
        least = number(unreached if ledger.center is None else ledger.radius.high)
        # One search is held back, to trace a witness.
        log = np.empty(int(max(min(ledger.allowance() - 1, MOST_SEARCHES), 1)), np.uint32)
        batch = np.empty(self._batch, np.uint32)
        arcs, reverse = arcs_of(run.graph, direction), arcs_of(run.graph, direction.opposite)
        graph = *arcs.arrays, *reverse.arrays, run.graph.directed, *self.components.arrays
        state = *self._trees(), self.low, self.high, goal.enough, *self._buffers
        limits = unreached, number(ledger.widened(1)), ceiling, cutoff
        records = number(ledger.diameter.low), least if goal.radius else number(-1), goal.diameter
        pace = self._next, CORE, PATIENCE, max(self._effort, 0)
        arguments = *graph, *state, *limits, *records, *pace, log, batch
        component, stubborn, ahead, behind, filled, work, far, near = settle(*arguments)
        run.count(direction, log[:ahead].copy())
        run.count(direction.opposite, log[len(log) - behind :].copy())
        for witness in {far, near} - {-1}:
            run.search(direction, witness)
        if ahead:
            self._work = (self._work + 3 * work / (ahead + behind)) / 4
            run.expect(self._work, self.high[log[:ahead]].max().item())
        self._next = int(self.components.index[batch[0]]) if filled else component
        self._effort -= work * bool(self._batch)
        self._account(ahead, work)
        return stubborn, batch[:filled]

    @lazy
    def _acyclic(self) -> "AcyclicBulk | None":
        from diameter_cli.algorithms.engine.acyclic import AcyclicBulk, sweep_lanes

        lanes = sweep_lanes(self.run, self.components)
        return AcyclicBulk(self.run, self.direction, self.components, lanes) if lanes else None

    def _plan(self) -> None:
        """Choose between the kernel's searches and bulk.

        Bulk is cheaper for each source, but one search may close much that lies upstream. So bulk
        waits until searches close few, and its batches start small. The kernel keeps a share, as it
        alone raises the lower bounds of other vertices.
        """
        closing = self._work / self._yield  # the kernel's work for each vertex closed
        if self.condensation and self._work > LEAST_SHARED and closing and not self.done:
            cost, least, most, self._bulk = self._best_bulk()
            # A source in bulk closes some others too, and the kernel's long searches are slow.
            if 1.5 * cost < min(self._work, 4 * closing):
                debt = min(self._effort, 0) if self._batch else 0
                self._batch = max(min(max(2 * self._batch, int(self.spent / cost)), most), least)
                self._cost, self._effort = cost, debt + int(self._batch * cost / KERNEL_SHARE)
                return
        self._cost, self._batch = closing or self._work, 0
        self._effort = min(2 * max(self._effort, FIRST_EFFORT), self.run.bulk.effort)

    def _best_bulk(self) -> tuple[float, int, int, BulkSearch]:
        """The cost for each source, the least and the greatest batch, and how to search one."""
        run, left = self.run, self._left
        plan = run.plan(left)
        cost, least = plan.cost / plan.lanes, plan.lanes * WIDTH if plan.bit_parallel else FEW
        # A search must be clearly the cheaper, as changing to it takes new memory.
        acyclic = self._acyclic if left * cost > run.searcher.size else None
        if acyclic and 1.5 * acyclic.cost(left) < cost:
            return acyclic.cost(left), acyclic.width, acyclic.size(), acyclic.search_many
        return cost, least, plan.size, partial(run.search_many, self.direction)

    @lazy
    def _marks(self) -> tuple[Indices, Vertices]:
        n = self.run.graph.vertices
        return np.full(n, OUTSIDE, np.int32), np.empty(n, np.uint32)

    def _close_as_core(self, members: Vertices) -> None:
        """Close a component on a copy of what it reaches, where its vertices alone matter."""
        run, goal, direction, reached = self.run, self.goal, self.direction, members
        if self.condensation:
            arcs, (marks, listed) = arcs_of(run.graph, direction), self._marks
            count = list_reach(arcs.offsets, arcs.targets, int(members[0]), marks, listed)
            reached = listed[:count]
        reached = np.sort(reached)
        inside = self.components.index[reached] == self._next
        enough = np.where(inside, goal.enough[reached], self.bounds.unreached)
        others = max(self._bound_from(self._next + 1), self.rest)
        outside = Outside(others, 0, max(self._left - len(members), 0))
        part = run.within(reached, outside, enough < self.bounds.unreached if goal.radius else None)
        bounds = VertexBounds(part)
        bounds.low[direction][:], bounds.high[direction][:] = self.low[reached], self.high[reached]
        before = run.ledger.bfs
        try:
            searches = part.search_both(int(np.where(inside, part.structure.traffic(), 0).argmax()))
            bounds.learn_both(searches)
            goal.close_core(bounds, searches, goal._replace(enough=enough))
        finally:
            self.low[reached], self.high[reached] = bounds.low[direction], bounds.high[direction]
        self._account(len(members), PATIENCE + (run.ledger.bfs - before) * part.searcher.work)
