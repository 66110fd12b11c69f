"""Close the components of the outskirts, each at about what it would cost alone.

A kernel bounds and searches them in turn, so a million small ones take a few calls. It hands back
two kinds. A large or stubborn component is copied, with all that it reaches, and closed as a core.
Vertices on no cycle, or on a short one, go to bulk search when that is the cheaper.

Invariant: that of `VertexBounds`; and the components before `_next` have no open vertex.
"""

from math import inf

import numpy as np

from diameter_cli.algorithms.auto.goal import Goal
from diameter_cli.algorithms.auto.workload import Workload
from diameter_cli.algorithms.directions import FORWARD, Direction, arcs_of
from diameter_cli.algorithms.engine.condensation import Condensation
from diameter_cli.algorithms.engine.run import Outside
from diameter_cli.algorithms.engine.vertex_bounds import VertexBounds
from diameter_cli.kernels.arrays import Distance, Distances, Indices, Vertices
from diameter_cli.kernels.lazy import lazy
from diameter_cli.kernels.pruning.dag import PivotTrees
from diameter_cli.kernels.pruning.settling import (
    Bounds,
    Effort,
    SettleLimits,
    SettleWorkspace,
    settle,
)
from diameter_cli.kernels.search.components import OUTSIDE, Components, list_reach
from diameter_cli.kernels.search.short import search_workspace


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
        self.workload = Workload(self.run, direction, components)
        self._next = 0
        self._later: Distances | None = None  # the greatest bound from each of the members on
        self._closed: Distance = 0  # and that of the components before `_next`
        self._earlier_high = self.high[:0]  # the members' bounds at the last review
        if goal.diameter:
            self.review()

    @property
    def done(self) -> bool:
        return self._next == len(self.components)

    @property
    def needs(self) -> float:
        """A guess at the work that is left."""
        return 0 if self.done else self.workload.left * self.workload.cost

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
        self.run.report(step, 0 if self.done else self.workload.left, max(self.bound, self.rest))

    def review(self) -> None:
        """Carry what has been learnt to the components that wait, and count their open vertices."""
        if self.condensation and self.workload.spent:
            self.condensation.tighten(FORWARD, self.high, self._next)
        members = self.components.members
        if not self.goal.diameter:
            self.workload.review(int(self.goal.open(self.bounds, self.direction)[members].sum()))
            return
        high, ceiling = self.high[members], self.run.ledger.ceiling
        # What a higher ceiling closes is no sign of more to come, so the earlier count uses it too.
        earlier = int(np.count_nonzero(self._earlier_high > ceiling))
        self.workload.review(int(np.count_nonzero(high > ceiling)), earlier)
        self._earlier_high, self._later = high, np.maximum.accumulate(high[::-1])[::-1]
        # The kernel's own ceiling may differ from the ledger's by a rounding error.
        passed = high[: self.components.starts[self._next]]
        self._closed = min(passed.max(initial=0).item(), ceiling)

    def step(self) -> None:
        stubborn, batch = self._settle()
        if len(batch):
            sources, found = self.workload.bulk.search(self.direction, batch)
            self.low[sources] = self.high[sources] = found
            self._account(len(sources), len(sources) * self.workload.cost)
        elif stubborn:
            self._close_as_core(self.components[self._next])
            self._next += 1
        if not self.done and self.workload.review_is_due:
            self.review()
        self.report("searches in bulk" if len(batch) else "searches in small components")
        if not self.done:
            self.workload.plan()

    def _account(self, searches: int, work: float) -> None:
        waiting = len(self.components.members) - int(self.components.starts[self._next])
        self.workload.spend(searches, work, waiting)
        self._closed = self.run.ledger.ceiling

    @lazy
    def _workspace(self) -> SettleWorkspace:
        arcs, unreached = self.run.graph.forward, self.bounds.unreached
        outward = np.full(arcs.vertices, -1, unreached.dtype)
        inward = outward.copy() if self.condensation else outward
        outward[self.components.members] = unreached
        return SettleWorkspace(outward, inward, search_workspace(arcs))

    def _trees(self) -> PivotTrees:
        """An undirected graph has no use for them, but shares the compiled kernel."""
        if self.condensation:
            return self.condensation.trees()
        wide = np.promote_types(self.high.dtype, np.int64)
        return PivotTrees(self.high, self.high, np.empty(0, wide), np.empty(0, np.uint32))

    def _limits(self) -> SettleLimits:
        ledger, goal, unreached = self.run.ledger, self.goal, self.bounds.unreached.item()
        number: type[Distance] = type(unreached)  # so that the kernel is compiled once
        stretch, ceiling, cutoff = map(number, (ledger.widened(1), *goal.limits(self.bounds)))
        least = unreached if ledger.center is None else ledger.radius.high
        records = number(ledger.diameter.low), number(least if goal.radius else -1)
        return SettleLimits(stretch, ceiling, cutoff, goal.diameter, *records)

    def _settle(self) -> tuple[bool, Vertices]:
        """Call the kernel. Returns whether it met a stubborn component, and the batch for bulk."""
        run, direction, tuning = self.run, self.direction, self.run.tuning
        # One search is held back, to trace a witness.
        log = np.empty(
            int(max(min(run.ledger.allowance() - 1, tuning.most_searches), 1)), np.uint32
        )
        batch = np.empty(self.workload.batch, np.uint32)
        stubbornness = tuning.copy_size, tuning.tries, tuning.copy_effort
        component, stubborn, ahead, behind, filled, work, far, near = settle(
            arcs_of(run.graph, direction).arrays,
            arcs_of(run.graph, direction.opposite).arrays,
            run.graph.directed,
            self.components.arrays,
            self._trees(),
            Bounds(self.low, self.high, self.goal.enough),
            self._limits(),
            Effort(max(self.workload.effort, 0), tuning.tiny_component, *stubbornness),
            self._workspace,
            self._next,
            log,
            batch,
        )
        run.count(direction, log[:ahead].copy())
        run.count(direction.opposite, log[len(log) - behind :].copy())
        for witness in {far, near} - {-1}:
            run.search(direction, witness)
        if ahead:
            self.workload.observe(ahead + behind, work, self.high[log[:ahead]].max().item())
        self._next = int(self.components.index[batch[0]]) if filled else component
        self._account(ahead, work)
        return stubborn, batch[:filled]

    @lazy
    def _marks(self) -> tuple[Indices, Vertices]:
        n = self.run.graph.vertices
        return np.full(n, OUTSIDE, np.int32), np.empty(n, np.uint32)

    def _close_as_core(self, members: Vertices) -> None:
        """Close a component on a copy of what it reaches, where its vertices alone matter."""
        run, goal, direction, reached = self.run, self.goal, self.direction, members
        if self.condensation:
            arcs, (marks, listed) = arcs_of(run.graph, direction), self._marks
            count = list_reach(arcs.unweighted, int(members[0]), marks, listed)
            reached = listed[:count]
        reached = np.sort(reached)
        inside = self.components.index[reached] == self._next
        enough = np.where(inside, goal.enough[reached], self.bounds.unreached)
        others = max(self._bound_from(self._next + 1), self.rest)
        outside = Outside(others, 0, max(self.workload.left - len(members), 0))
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
        self._account(
            len(members), run.tuning.copy_effort + (run.ledger.bfs - before) * part.searcher.work
        )
