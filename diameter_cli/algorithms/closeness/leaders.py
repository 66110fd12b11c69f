"""The K best vertices, exactly, without the sums of all.

Each vertex has a *ceiling* on its score, and the *goal* is the K-th best score that is known. A
vertex is open until its sums are known, or its ceiling is under the goal. Those that may tie stay
open, so the K best of the known are the K best of all.

Ceilings come from counts of walks in hops, from landmarks where paths are long, and from searches
that are cut short. If they leave too much open, it is quicker to find the sums of all.
"""

from math import inf

import numpy as np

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
from diameter_cli.kernels.multisource.events import WIDTH
from diameter_cli.kernels.multisource.ordering import balls_among
from diameter_cli.kernels.multisource.repeated import retell
from diameter_cli.kernels.pruning import centrality

_SLACK = 1e-8  # a ceiling must be under the goal by this share, which covers rounding and ties


class Leaders:
    def __init__(self, steps: Steps, known: Known, top: int, harmonic: bool) -> None:
        self._steps, self._known, self._top, self._harmonic = steps, known, top, harmonic
        self._graph, self._tuning, self._planner = steps.graph, steps.tuning, steps.planner()
        self._summing, self.searched = Summing(known.terms), 0
        self._deep = self._graph.weighted or self._planner.profile.is_deep(self._planner.network)
        self._best = np.zeros(min(top, int(known.flags.sum())))  # the sinks' scores
        self._reach, self._ceilings = self._bound_reach(), np.full(self._graph.vertices, inf)
        self._open = vertices_in(~known.flags)
        self._random = np.random.default_rng(0)
        # What a search costs if it runs to its end, and what it last cost to close a vertex.
        self._whole_cost = self._closing_cost = 1.0

    def run(self) -> Census | None:
        """Close every vertex, or else finish a census. It raises `Stopped` at a limit."""
        steps, censuses = self._steps, Censuses(self._steps, self._planner)
        census = censuses.plain(self._summing)
        if not (self._is_small(census) and censuses.affords(census)):
            if not self._graph.weighted:
                self._bound_by_walks()
            core = 2 * steps.structure.hub_component.sum() > self._graph.vertices
            if self._deep and core and not self._harmonic:
                self._bound_by_landmarks(censuses.outlook(census) / self._graph.vertices)
            steps.stage = Stage("search from those that may win")
            while len(self._open) and not (self._is_dearer(census) and censuses.affords(census)):
                steps.stage.needed = steps.stage.searched + len(self._open)
                steps.take(self, self._search, steps.budget.exhausted)
        if not len(self._open):
            return None
        censuses.prepare(census, inf)
        return censuses.take(censuses.best(census))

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

    def _bound_reach(self) -> Reals:
        """For each vertex, a bound on the others that it reaches."""
        structure, n = self._steps.structure, self._graph.vertices
        if structure.connected:
            return np.full(n, n - 1.0)
        strong = structure.strong
        if not self._graph.directed:
            return strong.sizes[strong.index] - 1.0
        counts, stamps = np.empty((2, len(strong))), np.full(len(strong), -1, np.int32)
        common = structure.hub_searches.forward.reached()
        centrality.bound_reach(
            self._graph.forward.unweighted, strong.arrays, common, counts, stamps
        )
        return counts[0][strong.index] - 1

    def _bound_by_walks(self) -> None:
        arcs, back = self._graph.forward.unweighted, int(not self._graph.directed)
        sizes = np.empty((self._tuning.walk_levels, self._graph.vertices))
        centrality.bound_by_walks(arcs, back, self._reach, self._harmonic, sizes, self._ceilings)

    def _bound_by_landmarks(self, each: float) -> None:
        """While they are cheap beside what is open, or the last third closed more than it cost.

        A vertex that stays open is expected to cost `each`.
        """
        steps, tuning, (vertices, arcs, _) = self._steps, self._tuning, self._planner.profile
        ways, sizes = len(steps.structure.directions), [len(self._open)]
        threads = steps.context.pool.size
        search = self._planner.network.search_cost(vertices, arcs)
        cost = threads * (ways * search + tuning.landmark_cost * vertices) + tuning.round_overhead
        steps.stage = Stage("search from landmarks")
        while len(self._open) and steps.budget.searches_left >= threads * ways:
            rounds, late = len(sizes), len(sizes) // 3
            cheap = rounds * cost <= tuning.landmark_stake * sizes[-1] * each
            if not cheap and (sizes[-1 - late] - sizes[-1]) * each <= late * cost:
                return
            steps.stage.needed = steps.stage.searched + len(self._open)
            steps.take(self, self._search_landmarks, steps.budget.halted)
            sizes.append(len(self._open))

    def _search_landmarks(self) -> None:
        """Random ones cover the open vertices better than those with the highest ceilings do."""
        pool = self._steps.context.pool
        chosen = np.unique(self._random.choice(self._open, pool.size))
        sums, ceilings = zip(*pool.map(self._landmark, chosen), strict=True)
        self._enter(chosen, np.concatenate(sums))
        for each in ceilings:
            np.minimum(self._ceilings, each, out=self._ceilings)
        self.searched += len(chosen) * len(self._steps.structure.directions)
        self._close()

    def _landmark(self, source: np.uint32) -> tuple[Reals, Reals]:
        """Its sums, and the ceilings that it gives."""
        structure, network = self._steps.structure, self._planner.network
        searches = [
            structure.searcher.search(way, int(source), alone=True) for way in structure.directions
        ]
        outward, ceilings = searches[0], np.full(network.vertices, inf)
        tally = self._summing.open(network, np.array([source]), 0)
        retell(outward.order, outward.distances, 0, tally)
        given = outward.order, outward.distances, searches[-1].distances, network.forward.unreached
        centrality.bound_by_landmark(*given, ceilings)
        return self._summing.close(tally, 0).of_sources[0], ceilings

    def _plan(self) -> Plan:
        """In a small world, cuts make MS-BFS the best even for a few. The model knows of none."""
        few = MsBfs if len(self._open) < WIDTH and not self._deep else None
        return self._planner.plan(self._summing, len(self._open), nearby=self._deep, prefer=few)

    def _is_small(self, census: Census) -> bool:
        """Whether the census costs little more than the searches that would set a goal."""
        plan = self._planner.plan(self._summing, self._graph.vertices, nearby=self._deep, threads=1)
        first = plan.cost * max(plan.batch.size, self._top)
        return self._tuning.census_bias * census.cost <= self._tuning.first_leaders * first

    def _is_dearer(self, census: Census) -> bool:
        """Whether closing the open vertices, at the latest pace, is dearer than the census."""
        share = len(self._open) / self._graph.vertices * self._closing_cost / self._whole_cost
        share /= self._tuning.census_bias
        if not self.searched or share < self._tuning.least_reduced:
            return False
        return share > (census.share if isinstance(census, ReducedCensus) else 1)

    def _search(self) -> None:
        """From the open vertices with the highest ceilings: as many as make one step."""
        planner, budget, goal, before = (
            self._planner,
            self._steps.budget,
            self._goal,
            len(self._open),
        )
        self._open = self._open[np.argsort(-self._ceilings[self._open], kind="stable")]
        if goal:
            rival = before * self._plan().cost
            self._steps.contract(
                Task(planner.network, planner.profile, self._summing, before, rival)
            )
        plan = self._plan()
        if not goal:
            plan = plan._replace(job=plan.batch.size)
        count = int(min(max(plan.job * plan.threads, self._top), before, budget.searches_left))
        chosen, cut = self._open[:count], plan.traversal is MsBfs
        if cut and plan.batch.ball:
            chosen = balls_among(self._graph.backward, self._open, count)
        if cut:
            cutting = Cutting(self._summing, self._harmonic, goal, self._reach[chosen])
            plan = plan._replace(batch=plan.batch._replace(tally=cutting))
        results = planner.run(plan, chosen, [FORWARD], budget.halted)
        for sources, found, _ in results:
            self.searched += len(sources)
            if cut:
                self._ceilings[sources] = np.minimum(self._ceilings[sources], found.ceilings)
                self._enter(sources[found.finished], found.sums[found.finished])
            else:
                self._enter(sources, *found.of_sources)
        self._close()
        if results and cut:
            self._closing_cost = work_of(results).cost / count
            self._whole_cost = self._whole_cost if goal else self._closing_cost
