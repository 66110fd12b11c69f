"""Every forward eccentricity, or just enough of them to name the center or the periphery.

With B the vertices that reach the core and F those that it reaches, target pruning settles the
distances from B to F. A shortest path from a source outside B never enters B, and one to a target
outside F never enters F. So the graph without B and the graph without F are the same problem
again, and on an undirected graph both are the other components.

Invariant: that of `VertexBounds`. Cost: at worst a search for each vertex, in bulk.
"""

import numpy as np

from diameter_cli.algorithms.auto.diameter import close_diameter
from diameter_cli.algorithms.auto.goal import Goal, goal_for
from diameter_cli.algorithms.auto.outskirts import Outskirts, search_core
from diameter_cli.algorithms.auto.radius import close_radius
from diameter_cli.algorithms.auto.target_pruning import TargetPruning
from diameter_cli.algorithms.directions import FORWARD, EachWay
from diameter_cli.algorithms.engine.condensation import Condensation
from diameter_cli.algorithms.engine.ledger import CLOSE, EQUAL, Finished
from diameter_cli.algorithms.engine.run import UNKNOWN_OUTSIDE
from diameter_cli.algorithms.engine.searcher import Search
from diameter_cli.algorithms.engine.vertex_bounds import VertexBounds
from diameter_cli.kernels.arrays import Distances, Flags, vertices_in


def may_be_central(bounds: VertexBounds) -> Flags:
    ledger, radial = bounds.run.ledger, bounds.run.radial
    assert radial is not None
    return radial & (bounds.low[FORWARD] <= ledger.widened(ledger.radius.high, EQUAL))


def may_be_peripheral(bounds: VertexBounds) -> Flags:
    ledger = bounds.run.ledger
    return bounds.high[FORWARD] >= ledger.widened(ledger.diameter.low, -EQUAL)


def exact_goal(bounds: VertexBounds, among: Flags | None = None) -> Goal:
    return goal_for(bounds, _close_core, among)


def close_eccentricities(bounds: VertexBounds, only: str | None) -> None:
    try:
        _close_set(bounds, only)
    except Finished:
        run = bounds.run
        if not run.structure.connected:  # some vertices may not have been bounded at all yet
            strong = Condensation(run.graph, run.structure.strong, run.structure.traffic())
            strong.tighten(FORWARD, bounds.high[FORWARD])
        raise


def _close_set(bounds: VertexBounds, only: str | None) -> None:
    ledger = bounds.run.ledger
    searches = search_core(bounds)
    if searches:
        bounds.learn_both(searches)
    goal = exact_goal(bounds, bounds.run.radial if only == "center" else None)
    if only == "center":
        close_radius(bounds, searches, missed=searches.forward if searches else None)
        goal = goal._replace(cutoff=ledger.next_to(ledger.radius.high, 1))
    elif only == "periphery":
        close_diameter(bounds, searches)
        goal.enough.fill(ledger.next_to(ledger.diameter.low, -1))
    _close(bounds, searches, goal, bounds.run.tuning.nesting)
    _confirm(bounds, only)


def _close(
    bounds: VertexBounds, searches: EachWay[Search] | None, goal: Goal, nesting: int
) -> None:
    if searches is None:
        Outskirts(bounds, FORWARD, None).close(goal)
        return
    n, (ahead, behind) = bounds.run.graph.vertices, (searches.forward, searches.backward)
    if len(ahead.order) + len(behind.order) < n:
        nesting = 0  # the two parts overlap so much that dividing them would multiply the work
    if len(behind.order) < n:
        _close_outskirts(bounds, ~behind.reached(), goal, nesting)
    through = TargetPruning(bounds, searches, goal).prune()
    if len(ahead.order) < n and bounds.run.graph.directed:
        _close_side_ways(bounds, ~ahead.reached(), through, goal, nesting)


def _close_side_ways(
    bounds: VertexBounds, members: Flags, through: Distances, goal: Goal, nesting: int
) -> None:
    """Find out whether the sources in B get farther outside F, among `members`, than `through`."""
    waiting = (goal.open(bounds) & (through < bounds.unreached))[members]
    if waiting.any():
        enough = np.where(waiting, goal.thresholds(bounds)[members], bounds.unreached)
        part = _part(bounds, members)
        _close_part(part, goal._replace(enough=enough), nesting)
        _merge(bounds, members, part.low[FORWARD], np.maximum(through[members], part.high[FORWARD]))


def _close_outskirts(bounds: VertexBounds, members: Flags, goal: Goal, nesting: int) -> None:
    """Those of a digraph may have a core of their own, and share batches better in a copy."""
    if not (goal.open(bounds) & members).any():
        return
    if (
        not bounds.run.graph.directed
        or np.count_nonzero(members) < 2 * bounds.run.tuning.small_component
    ):
        Outskirts(bounds, FORWARD, members).close(goal)
        return
    part = _part(bounds, members)
    part.low[FORWARD][:] = bounds.low[FORWARD][members]
    part.high[FORWARD][:] = bounds.high[FORWARD][members]
    try:
        _close_part(part, goal._replace(enough=goal.enough[members]), nesting)
    finally:
        _merge(bounds, members, part.low[FORWARD], part.high[FORWARD])


def _part(bounds: VertexBounds, members: Flags) -> VertexBounds:
    return VertexBounds(bounds.run.within(vertices_in(members), UNKNOWN_OUTSIDE))


def _close_part(part: VertexBounds, goal: Goal, nesting: int) -> None:
    searches = None
    if nesting and part.run.graph.vertices >= 2 * part.run.tuning.small_component:
        searches = search_core(part)
    if searches:
        part.learn_both(searches)
    _close(part, searches, goal, nesting - 1)


def _merge(bounds: VertexBounds, members: Flags, low: Distances, high: Distances) -> None:
    bounds.low[FORWARD][members] = np.maximum(bounds.low[FORWARD][members], low)
    bounds.high[FORWARD][members] = np.minimum(bounds.high[FORWARD][members], high)


def _close_core(bounds: VertexBounds, searches: EachWay[Search], goal: Goal) -> None:
    TargetPruning(bounds, searches, goal).prune()


def _confirm(bounds: VertexBounds, only: str | None) -> None:
    """Search from the extreme vertices, if only bounds have decided them, for their witnesses."""
    run, ledger, low = bounds.run, bounds.run.ledger, bounds.low[FORWARD]
    if only != "center" and low.max() > ledger.widened(ledger.diameter.low, CLOSE / 2):
        bounds.step(FORWARD, int(low.argmax()))
    if run.radial is not None:
        center = bounds.most_central(FORWARD, run.radial)
        if ledger.center is None or low[center] < ledger.floor:
            bounds.step(FORWARD, center)
    bounds.report("every vertex decided", 0)
