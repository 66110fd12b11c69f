"""Searches from many vertices of a run at once, for when there is little left to prune."""

from collections.abc import Iterator

import numpy as np

from diameter_cli.algorithms.directions import Direction, arcs_of
from diameter_cli.algorithms.engine.run import Run
from diameter_cli.algorithms.multisource.contractor import STEP, Contractor
from diameter_cli.algorithms.multisource.network import Network, Profile
from diameter_cli.algorithms.multisource.planner import Plan, Planner, work_of
from diameter_cli.algorithms.multisource.tallies import Farthest
from diameter_cli.algorithms.multisource.task import Task
from diameter_cli.algorithms.multisource.traversals import MsBfs, Repeated
from diameter_cli.kernels.arrays import Distances, Flags, Vertices, vertices_in
from diameter_cli.kernels.multisource.ordering import balls_among


class Bulk:
    """If `part` is given, that network is searched, and the sources keep the caller's order."""

    def __init__(self, run: Run, part: Network | None = None) -> None:
        self.run, self._network, self._in_order = run, part or run.structure.network, bool(part)
        context = run.ledger.context
        self._planner = Planner(self._network, self._profile(), context.executor)
        self._contractor = (
            Contractor(part, context.pool, context.budget)
            if part
            else run.structure.contractor(context.budget)
        )
        self._certain = False  # whether every candidate is going to be searched

    def _profile(self) -> Profile:
        run, n = self.run, self.run.graph.vertices
        share = run.visits / run.searcher.size
        return Profile(share * n, share * run.graph.forward.arcs, run.depth or n)

    def plan(self, sources: int, targets: bool = False) -> Plan:
        """Its cost is that with a hierarchy, if `search` is going to build one."""
        plan = self._plan(sources, targets)
        if (task := self._task(plan, sources)) is None:
            return plan
        contractor, threads = self._contractor, self._planner.executor.threads
        hoped = contractor.outlook(task) + self.run.tuning.contraction_doubt * contractor.setup
        return plan._replace(cost=min(plan.cost, hoped / sources * plan.threads / threads))

    def _plan(self, sources: int, targets: bool) -> Plan:
        """On a road map or a mesh, a batch takes sources that lie close together."""
        profile = self._planner.profile = self._profile()
        nearby = profile.is_deep(self._network) and not self._in_order
        return self._planner.plan(Farthest(targets), sources, nearby=nearby)

    def _task(self, plan: Plan, sources: int) -> Task | None:
        """What a hierarchy would be for; None while it is too early to tell."""
        ledger, profile, contractor = self.run.ledger, plan.batch.profile, self._contractor
        spent = ledger.bfs * self._network.search_cost(profile.vertices, profile.arcs)
        wait = self.run.tuning.contraction_wait * contractor.setup
        if spent < wait and not (self._certain or contractor.forced):
            return None
        sources = int(max(min(sources, ledger.context.budget.searches_left), 1))
        return Task(self._network, profile, plan.batch.tally, sources, sources * plan.cost)

    def visits(self, plan: Plan) -> float:
        """The time that each source takes, in the visits of a plain search, as pruning counts."""
        each = max(self._network.visit_cost(), self.run.tuning.least_visit_cost)
        return plan.cost / plan.threads / each

    def search(
        self, direction: Direction, candidates: Vertices, lows: Distances | None = None
    ) -> tuple[Vertices, Distances]:
        """Search from the first `candidates`, or some near them: as many as make one step.

        Returns those and their eccentricities. `lows` is raised to the distances from them.
        """
        run, ledger = self.run, self.run.ledger
        spare = ledger.allowance() - 1  # one search is held back, to trace a witness
        wanted, targets = int(min(len(candidates), max(spare, 1))), lows is not None
        plan = self._plan(wanted, targets)
        if task := self._task(plan, wanted):
            self._contractor.contract(task, lambda: ledger.announce(STEP))
            plan = self._plan(wanted, targets)
        # On a dense graph, the run's own searches skip most arcs, and so beat repeated ones.
        if not spare or (plan.traversal is Repeated and 2 * run.searcher.work < run.visits):
            return self._singly(
                direction, candidates[: int(min(4 * plan.threads, spare + 1))], lows
            )
        count = int(min(plan.step(run.tuning.pruning_step), len(candidates), spare))
        chosen = candidates[:count]
        if plan.batch.ball and plan.traversal is MsBfs:
            chosen = balls_among(arcs_of(run.graph, direction.opposite), candidates, count)
        results = self._planner.run(plan, chosen, [direction], ledger.halted, whole=False)
        if not results:  # they were given up, and `allowance` ends the run if that still holds
            return self.search(direction, candidates, lows)
        self._planner.learn(plan, work_of(results))
        vertices, arcs, run.depth = self._planner.profile
        run.visits = vertices + arcs
        sources = np.concatenate([result.sources for result in results])
        found = np.concatenate([each.found.of_sources[: len(each.sources)] for each in results])
        if lows is not None:
            for result in results:
                np.maximum(lows, result.found.of_targets, out=lows)
        run.count(direction, sources)
        run.offer_centers(direction, sources, found)
        if ledger.question.diameter and (found.max() > ledger.diameter.low or ledger.path is None):
            run.enter(run.searcher.search(direction, int(sources[found.argmax()])))
        return sources, found

    def _singly(
        self, direction: Direction, sources: Vertices, lows: Distances | None
    ) -> tuple[Vertices, Distances]:
        searches = self.run.search_all([(direction, source) for source in sources.tolist()])
        if lows is not None:
            for search in searches:
                np.maximum(lows, search.distances, out=lows, where=search.reached())
        return sources.copy(), np.array([each.distances[each.farthest] for each in searches])

    def search_all(
        self, direction: Direction, waiting: Flags
    ) -> Iterator[tuple[Vertices, Distances]]:
        """Repeat `search` until no vertex is `waiting`. It clears their flags."""
        self._certain = True
        while len(candidates := vertices_in(waiting)):
            sources, found = self.search(direction, candidates)
            waiting[sources] = False
            yield sources, found
