"""Searches from many vertices of a run at once, for when there is little left to prune."""

from collections.abc import Iterator

import numpy as np

from diameter_cli.algorithms.directions import Direction, arcs_of
from diameter_cli.algorithms.engine.run import Run
from diameter_cli.algorithms.multisource.network import Network, Profile
from diameter_cli.algorithms.multisource.planner import Plan, Planner, work_of
from diameter_cli.algorithms.multisource.tallies import Farthest
from diameter_cli.algorithms.multisource.traversals import MsBfs, search_cost
from diameter_cli.kernels.arrays import Distances, Flags, Vertices, vertices_in
from diameter_cli.kernels.multisource.ordering import CROSSABLE, SOURCE, gathered
from diameter_cli.kernels.search.components import Components


class Bulk:
    """If the sources will come from some `components` alone, they are taken in the order given."""

    def __init__(self, run: Run, components: dict[Direction, Components] | None = None) -> None:
        self.run, self._in_order, context = run, components is not None, run.ledger.context
        network = Network(
            run.graph, run.structure.small_components if components is None else components
        )
        self._planner = Planner(network, self._profile(), context.executor, run.tuning)

    def _profile(self) -> Profile:
        run, n = self.run, self.run.graph.vertices
        share = run.visits / run.searcher.size
        return Profile(share * n, share * run.graph.forward.arcs, run.depth or n)

    def plan(self, sources: int, targets: bool = False) -> Plan:
        """On a road map or a mesh, batches are balls. On a small world they would gain little."""
        profile = self._planner.profile = self._profile()
        nearby = profile.is_deep(self._planner.network, self.run.tuning) and not self._in_order
        return self._planner.plan(Farthest(targets), sources, nearby=nearby)

    def visits(self, plan: Plan) -> float:
        """The time that each source takes, in the visits of a plain search, as pruning counts."""
        graph, size = self.run.graph, self.run.searcher.size
        whole = search_cost(graph.weighted, graph.vertices, graph.forward.arcs, self.run.tuning)
        return plan.cost / plan.threads * size / whole

    def step(self, plan: Plan) -> int:
        """The sources that one call of `search` takes at most."""
        return self._planner.step(plan, self.run.tuning.pruning_step)

    def search(
        self, direction: Direction, candidates: Vertices, lows: Distances | None = None
    ) -> tuple[Vertices, Distances]:
        """Search from the first `candidates`, or some near them: as many as make one step.

        Returns those and their eccentricities. `lows` is raised to the distances from them.
        """
        run, ledger = self.run, self.run.ledger
        spare = ledger.allowance() - 1  # one search is held back, to trace a witness
        if not spare:
            last = run.search(direction, int(candidates[0]))
            if lows is not None:
                np.maximum(lows, last.distances, out=lows, where=last.reached())
            return last.order[:1].copy(), last.distances[last.order[-1:]]
        plan = self.plan(int(min(len(candidates), spare)), lows is not None)
        chosen = self._choose(plan, direction, candidates, int(min(self.step(plan), spare)))
        if not (
            results := self._planner.run(plan, chosen, [direction], ledger.halted, whole=False)
        ):
            ledger.allowance()  # which ends the run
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

    def _choose(
        self, plan: Plan, direction: Direction, candidates: Vertices, count: int
    ) -> Vertices:
        if not plan.batch.ball or plan.traversal is not MsBfs:
            return candidates[:count]
        roles = np.full(self.run.graph.vertices, CROSSABLE, np.uint8)
        roles[candidates] = SOURCE
        arcs = arcs_of(self.run.graph, direction.opposite)
        return gathered(arcs, candidates, roles, min(count, len(candidates)), balls=True)

    def search_all(
        self, direction: Direction, waiting: Flags
    ) -> Iterator[tuple[Vertices, Distances]]:
        """Repeat `search` until no vertex is `waiting`. It clears their flags."""
        while len(candidates := vertices_in(waiting)):
            sources, found = self.search(direction, candidates)
            waiting[sources] = False
            yield sources, found
