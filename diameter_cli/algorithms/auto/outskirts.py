"""Components: the one way in which they are handled, whatever the question.

The *core* is a large strong component, which is searched where it lies. The *outskirts* are
vertices that do not reach it, and so are closed under the arcs followed. Their strong components
are taken with successors first, and each is bounded from those (Akiba, Iwata and Kawata, 2015); on
an undirected graph, a spanning tree bounds each. `Settler` closes what that leaves open.
"""

from math import inf
from operator import attrgetter
from typing import TYPE_CHECKING

import numpy as np

from diameter_cli.algorithms.auto.goal import Goal
from diameter_cli.algorithms.directions import FORWARD, Direction, EachWay
from diameter_cli.algorithms.engine.condensation import Condensation
from diameter_cli.algorithms.engine.ledger import Finished
from diameter_cli.algorithms.engine.run import Run
from diameter_cli.algorithms.engine.searcher import Search, strong_component
from diameter_cli.algorithms.engine.vertex_bounds import VertexBounds
from diameter_cli.kernels.arrays import Distance, Distances, Flags
from diameter_cli.kernels.pruning.spanning import span_components
from diameter_cli.kernels.runtime.jit import starting_up
from diameter_cli.kernels.search.components import Components, strong_components

if TYPE_CHECKING:
    from diameter_cli.algorithms.auto.settler import Settler

STEP = "bounds over the components"


def search_core(bounds: VertexBounds) -> EachWay[Search] | None:
    """Search each way from a hub of the core. None if there is no core, and all is outskirts."""
    run, structure = bounds.run, bounds.run.structure
    large = run.tuning.small_component
    if structure.connected or not run.graph.directed or structure.hub_component.sum() >= large:
        searches = run.search_hub()
    else:
        largest = structure.strong[int(structure.strong.sizes.argmax())]
        hub = int(largest[structure.traffic()[largest].argmax()])
        searches = run.search_hub() if structure.hub_component[hub] else run.search_both(hub)
    if structure.connected or _is_core(run, searches):
        return searches
    for search in searches:
        bounds.learn_lows(search)
    return None


def _is_core(run: Run, searches: EachWay[Search]) -> bool:
    """A step in the core passes over all the vertices, which a search must reach enough of."""
    n, reached = run.graph.vertices, max(len(search.order) for search in searches)
    size = np.count_nonzero(strong_component(searches)) if run.graph.directed else reached
    return bool(
        size >= min(run.tuning.small_component, n / 2) and reached >= run.tuning.core_reach * n
    )


class Outskirts:
    """Some `members` that no arc in `direction` leaves; by default, all the vertices.

    Making it finds `bound`, which none of their eccentricities exceeds.
    """

    def __init__(self, bounds: VertexBounds, direction: Direction, members: Flags | None) -> None:
        self.bounds, self.direction, self.whole = bounds, direction, members is None
        bounds.run.count_pass()
        self._condensation: Condensation | None = None
        self._high = self._condense(members) if bounds.run.graph.directed else self._span(members)
        self.bound: Distance = self._high.max().item()

    def _condense(self, members: Flags | None) -> Distances:
        run, direction, high = self.bounds.run, self.direction, self.bounds.high[self.direction]
        graph = run.graph if direction is FORWARD else run.graph.reversed()
        strong = (
            run.structure.strong if members is None else strong_components(graph.forward, members)
        )
        if members is None and direction is not FORWARD:
            strong = strong.reversed()
        self._condensation = Condensation(graph, strong, run.searcher.degrees[direction])
        self._condensation.tighten(FORWARD, high)
        self._members, self._starts = strong.members, strong.starts
        return high[strong.members]

    def _span(self, members: Flags | None) -> Distances:
        """This is nearly always all that the other components need, so it writes little."""
        arcs = self.bounds.run.graph.forward
        waiting = np.ones(arcs.vertices, np.bool_) if members is None else members.copy()
        size = np.count_nonzero(waiting)
        listed, starts = np.empty(size, np.uint32), np.empty(size + 1, np.int32)
        high = np.empty(size, arcs.unreached.dtype)
        count = span_components(arcs.arrays, waiting, listed, starts, high)
        self._members, self._starts = listed, starts[: count + 1]
        return high

    def _settler(self, goal: Goal, rest: Distance) -> "Settler":
        with starting_up():  # the bounds alone often suffice
            from diameter_cli.algorithms.auto.settler import Settler

        if self._condensation:
            components = self._condensation.components
        else:
            high = self.bounds.high[FORWARD]
            components = Components.listed(len(high), self._members, self._starts)
            high[components.members] = np.minimum(high[components.members], self._high)
        return Settler(self.bounds, self.direction, components, self._condensation, goal, rest)

    def close(self, goal: Goal, rest: Distance = inf) -> None:
        """Close every member. `rest` bounds the pairs that no member's eccentricity does."""
        run = self.bounds.run
        if goal.diameter and self.bound > run.ledger.ceiling:
            # The highest bound is the best guess at a longer path.
            run.report(STEP, len(self._high), max(self.bound, rest))
            source = int(self._members[self._high.argmax()])
            search = run.search(self.direction, source)
            self.bounds.learn_exact(self.direction, search.order[:1], search.eccentricity)
        if goal.diameter and self.bound <= run.ledger.ceiling:
            run.report(STEP, 0, max(self.bound, rest))
            return
        ways = [self._settler(goal, rest)]
        try:
            self._close_either(ways, goal, rest)
        except Finished:
            if goal.diameter and run.ledger.diameter.wanted:
                for way in ways:
                    way.review()
                    way.report(STEP)
            raise

    def _close_either(self, ways: list["Settler"], goal: Goal, rest: Distance) -> None:
        """The eccentricities of either direction give the diameter, and one may cost far less.

        The one that seems to need less is taken. That is a guess, so the other keeps a small share.
        """
        run, way = self.bounds.run, ways[0]
        reversible = goal.diameter and self.whole and run.graph.directed
        while goal.wanted(self.bounds) and not way.done:
            way, idle = (
                min(ways, key=attrgetter("needs")),
                min(ways, key=attrgetter("workload.spent")),
            )
            if idle.workload.spent < run.tuning.idle_share * way.workload.spent:
                way = idle
            way.step()
            if reversible and way.needs > run.tuning.second_way * run.searcher.size:
                reversible = False
                turned = Outskirts(self.bounds, self.direction.opposite, None)
                ways.append(turned._settler(goal, rest))
        if goal.diameter:
            way.review()
            way.report(STEP)
            self.bound = way.bound
