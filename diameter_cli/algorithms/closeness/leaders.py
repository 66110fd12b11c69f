"""The K best vertices, exactly, without the sums of all.

Each vertex has a *ceiling* on its score, and the *goal* is the K-th best score that is known. A
vertex is open until its sums are known, or its ceiling is under the goal. Those that may tie stay
open, so the K best of the known are the K best of all.

Ceilings come from counts of walks in hops, from landmarks where paths are long, and from searches
that are cut short. If they leave too much open, it is quicker to find the sums of all.
"""

from collections.abc import Callable
from functools import partial
from math import inf

import numpy as np

from diameter_cli.algorithms.closeness.ceilings import by_landmark, by_walks, most_reached
from diameter_cli.algorithms.closeness.known import Known
from diameter_cli.algorithms.closeness.summing import Cutting, Summing
from diameter_cli.algorithms.counting.census import Census, ReducedCensus
from diameter_cli.algorithms.counting.censuses import Censuses
from diameter_cli.algorithms.counting.steps import Stage, Steps
from diameter_cli.algorithms.directions import FORWARD
from diameter_cli.algorithms.multisource.planner import Plan, work_of
from diameter_cli.algorithms.multisource.task import Task
from diameter_cli.algorithms.multisource.traversals import MsBfs
from diameter_cli.kernels.arrays import Reals, Vertices, vertices_in
from diameter_cli.kernels.lazy import lazy
from diameter_cli.kernels.multisource.events import WIDTH
from diameter_cli.kernels.multisource.ordering import balls_among

_SLACK = 1e-8  # a ceiling must be under the goal by this share, which covers rounding and ties


class Leaders:
    def __init__(self, steps: Steps, known: Known, top: int, harmonic: bool) -> None:
        self._steps, self._known, self._top, self._harmonic = steps, known, top, harmonic
        self._graph, self._tuning, self._planner = steps.graph, steps.tuning, steps.planner()
        self._censuses, self._summing = Censuses(steps, self._planner), Summing(known.terms)
        self._census = self._censuses.plain(self._summing)
        self._deep = self._graph.weighted or self._planner.profile.is_deep(self._planner.network)
        self._best = np.zeros(min(top, int(known.flags.sum())))  # ascending; at first, the sinks'
        self._open, self.searched = vertices_in(~known.flags), 0
        self._whole_cost = 0.0  # of a search that is not cut short, once that is measured
        self._cut_share = 1.0  # of that, which the latest searches took

    @lazy
    def _reach(self) -> Reals:
        return most_reached(self._steps.structure)

    @lazy
    def _ceilings(self) -> Reals:
        return by_walks(self._graph, self._reach, self._harmonic, self._tuning.walk_levels)

    def run(self) -> Census | None:
        """Close every vertex, or else finish a census. It raises `Stopped` at a limit."""
        steps, censuses = self._steps, self._censuses
        if not self._prefers_census():
            core = 2 * steps.structure.hub_component.sum() > self._graph.vertices
            if self._deep and core and not self._harmonic:
                self._bound_by_landmarks()
            steps.stage = Stage("search from those that may win")
            while len(self._open) and not self._prefers_census():
                self._take(self._search)
        if not len(self._open):
            return None
        censuses.prepare(self._census, inf)
        return censuses.take(censuses.best(self._census))

    def _take(self, step: Callable[[], None]) -> None:
        steps = self._steps
        steps.stage.needed = steps.stage.searched + len(self._open)
        steps.take(self, step, steps.budget.exhausted)

    @property
    def _goal(self) -> float:
        return float(self._best[0]) * (1 - _SLACK) if len(self._best) == self._top else 0.0

    def _enter(self, vertices: Vertices, sums: Reals) -> None:
        self._known.enter(vertices, sums)
        scores = np.append(self._best, self._known.scores(sums, self._harmonic))
        self._best = np.sort(scores)[-self._top :]

    def _close(self) -> None:
        stay = (self._ceilings[self._open] >= self._goal) & ~self._known.flags[self._open]
        self._open = self._open[stay]

    def _prefers_census(self) -> bool:
        """At first, if it costs little more than setting a goal; later, than closing the rest."""
        census, tuning, n = self._census, self._tuning, self._graph.vertices
        if not self._censuses.affords(census):
            return False
        if not self.searched:
            plan = self._planner.plan(self._summing, n, nearby=self._deep, threads=1)
            first = plan.cost * max(plan.batch.size, self._top)
            return tuning.census_bias * census.cost <= tuning.first_leaders * first
        share = len(self._open) / n * self._cut_share / tuning.census_bias
        if share < tuning.least_reduced:  # which spares finding the reduction
            return False
        return share > (census.share if isinstance(census, ReducedCensus) else 1)

    def _bound_by_landmarks(self) -> None:
        """While they are cheap beside what is open, or the last third closed more than it cost."""
        steps, tuning, (vertices, arcs, _) = self._steps, self._tuning, self._planner.profile
        threads, ways = steps.context.pool.size, len(steps.structure.directions)
        search = self._planner.network.search_cost(vertices, arcs)
        cost = threads * (ways * search + tuning.landmark_cost * vertices) + tuning.round_overhead
        each = self._censuses.outlook(self._census) / self._graph.vertices  # that stays open
        steps.stage, sizes = Stage("search from landmarks"), [len(self._open)]
        random = np.random.default_rng(0)
        while len(self._open) and steps.budget.searches_left >= threads * ways:
            rounds, late = len(sizes), len(sizes) // 3
            cheap = rounds * cost <= tuning.landmark_stake * sizes[-1] * each
            if not cheap and (sizes[-1 - late] - sizes[-1]) * each <= late * cost:
                return
            # Random ones cover the open vertices better than those with the highest ceilings do.
            self._take(
                lambda: self._search_landmarks(np.unique(random.choice(self._open, threads)))
            )
            sizes.append(len(self._open))

    def _search_landmarks(self, chosen: Vertices) -> None:
        structure, lowest = self._steps.structure, self._ceilings
        search = partial(by_landmark, structure, self._summing)
        ceilings, sums = zip(*self._steps.context.pool.map(search, chosen.tolist()), strict=True)
        for each in ceilings:
            np.minimum(lowest, each, out=lowest)
        self.searched += len(chosen) * len(structure.directions)
        self._enter(chosen, np.concatenate(sums))
        self._close()

    def _plan(self) -> Plan:
        """A first step is one batch for each thread. A later one may contract the graph."""
        planner, sources = self._planner, len(self._open)
        # In a small world, cuts make MS-BFS the best even for a few. The model knows of none.
        few = MsBfs if sources < WIDTH and not self._deep else None
        choose = partial(planner.plan, self._summing, sources, nearby=self._deep, prefer=few)
        plan = choose()
        if not self.searched:
            return plan._replace(job=plan.batch.size)
        rival = sources * plan.cost
        self._steps.contract(Task(planner.network, planner.profile, self._summing, sources, rival))
        return choose()

    def _search(self) -> None:
        """From the open vertices with the highest ceilings: as many as make one step."""
        self._open = self._open[np.argsort(-self._ceilings[self._open], kind="stable")]
        plan, budget = self._plan(), self._steps.budget
        wanted = max(plan.job * plan.threads, self._top * (not self._goal))
        chosen = self._open[: int(min(wanted, budget.searches_left))]
        if plan.traversal is MsBfs:
            self._search_with_cuts(plan, chosen)
        else:
            for sources, found, _ in self._planner.run(plan, chosen, [FORWARD], budget.halted):
                self.searched += len(sources)
                self._enter(sources, *found.of_sources)
        self._close()

    def _search_with_cuts(self, plan: Plan, chosen: Vertices) -> None:
        if plan.batch.ball:
            chosen = balls_among(self._graph.backward, self._open, len(chosen))
        goal = self._goal
        cutting = Cutting(self._summing, self._harmonic, goal, self._reach[chosen])
        plan = plan._replace(batch=plan.batch._replace(tally=cutting))
        results = self._planner.run(plan, chosen, [FORWARD], self._steps.budget.halted)
        for sources, found, _ in results:
            self.searched += len(sources)
            self._ceilings[sources] = np.minimum(self._ceilings[sources], found.ceilings)
            self._enter(sources[found.finished], found.sums[found.finished])
        if results:
            cost = work_of(results).cost / len(chosen)
            self._whole_cost = self._whole_cost if goal else cost
            self._cut_share = cost / (self._whole_cost or plan.cost)
