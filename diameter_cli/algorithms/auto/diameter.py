"""`auto`: the diameter and radius of any graph, by whatever is exact and fastest.

Take a hub of the core, with B the vertices that reach it and F those that it reaches. A pair (s, t)
is of one of three kinds, and each kind is closed by its own means:

- s in B and t in F: pair pruning, through landmarks in the core;
- s outside B: forward eccentricities in the outskirts, which never enter B;
- t outside F: backward eccentricities there, likewise.

On an undirected graph the last two are one: the other components. The radius then starts from the
lower bounds that these searches leave.
"""

import numpy as np

from diameter_cli.algorithms.auto.goal import Goal, goal_for
from diameter_cli.algorithms.auto.outskirts import Outskirts, search_core
from diameter_cli.algorithms.auto.pair_pruning import PairPruning
from diameter_cli.algorithms.auto.radius import close_radius
from diameter_cli.algorithms.directions import FORWARD, EachWay
from diameter_cli.algorithms.engine.run import Run
from diameter_cli.algorithms.engine.searcher import Search
from diameter_cli.algorithms.engine.vertex_bounds import VertexBounds


def auto(run: Run) -> None:
    bounds = VertexBounds(run)
    searches = search_core(bounds)
    if run.ledger.diameter.wanted:
        close_diameter(bounds, searches)
        close_radius(bounds, searches)
    else:
        for search in searches or ():
            bounds.learn_lows(search)
        close_radius(bounds, searches, missed=searches.forward if searches else None)


def diameter_goal(bounds: VertexBounds) -> Goal:
    return goal_for(bounds, _close_core)._replace(diameter=True)


def close_diameter(bounds: VertexBounds, searches: EachWay[Search] | None) -> None:
    """Settle the diameter, given the searches each way from a hub of the core, if there is one."""
    run, n = bounds.run, bounds.run.graph.vertices
    if searches is None:
        Outskirts(bounds, FORWARD, None).close(diameter_goal(bounds), 0)
        return
    others = [
        Outskirts(bounds, direction, ~inward.reached())
        for direction, inward in zip(run.directions, searches.reversed, strict=True)
        if len(inward.order) < n
    ]
    pruning = PairPruning(bounds, searches, max((other.bound for other in others), default=0))
    pruning.prune()
    for other in others:
        if run.ledger.diameter.wanted:
            rest = (each.bound for each in others if each is not other)
            other.close(diameter_goal(bounds), max([pruning.high(), *rest]))


def _close_core(bounds: VertexBounds, searches: EachWay[Search], _: Goal) -> None:
    pruning = PairPruning(bounds, searches, 0)
    pruning.prune()
    bound = max(pruning.high(), bounds.run.ledger.diameter.low)
    for high in bounds.high:
        np.minimum(high, bound, out=high, where=pruning.core)
