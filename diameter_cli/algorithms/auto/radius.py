"""The radius, by the rule of Dragan, Habib and Viennot (arXiv:1803.04660).

Search from the radial vertex of least lower bound. If the bound was not tight, the vertex farthest
from it is one that the bounds have not heard from: search back from there. The radius is settled
when no radial vertex has a lower bound below the least eccentricity found.

ExactSumSweep's rule searches back from the greatest sum of distances instead. In its place here,
that took as many searches on small-world graphs, and 12% more on road maps.

Cost: a handful of searches on real graphs, and at worst one for each radial vertex, as on a cycle.
"""

import numpy as np

from diameter_cli.algorithms.auto.goal import Goal, goal_for
from diameter_cli.algorithms.auto.outskirts import Outskirts
from diameter_cli.algorithms.directions import BACKWARD, FORWARD, EachWay
from diameter_cli.algorithms.engine.creep import Creep
from diameter_cli.algorithms.engine.pace import Pace
from diameter_cli.algorithms.engine.searcher import Search
from diameter_cli.algorithms.engine.vertex_bounds import VertexBounds
from diameter_cli.kernels.arrays import Flags, vertices_in


def antipode(bounds: VertexBounds, search: Search) -> int:
    """Of the vertices farthest from a search's source, the farthest from the other sources."""
    fringe = np.flatnonzero(search.distances == search.eccentricity)
    return int(fringe[bounds.totals[search.direction.opposite][fringe].argmax()])


def radius_goal(bounds: VertexBounds) -> Goal:
    return goal_for(bounds, _close_core, bounds.run.radial)._replace(radius=True)


def close_radius(
    bounds: VertexBounds, searches: EachWay[Search] | None, missed: Search | None = None
) -> None:
    """Settle the radius, given the searches each way from a hub of the core, if there is one.

    `missed` is a forward search whose antipode is to be searched first.
    """
    if not bounds.run.ledger.radius.wanted:
        return
    if searches is None or len(searches.backward.order) < bounds.run.graph.vertices:
        waiting = bounds.too_low()
        _close_outskirts(bounds, waiting & ~searches.backward.reached() if searches else waiting)
    _search_central(bounds, missed)


def _close_outskirts(bounds: VertexBounds, waiting: Flags) -> None:
    run = bounds.run
    if not waiting.any():
        return
    if (sinks := waiting & (run.searcher.degrees[FORWARD] == 0)).any():
        run.search(FORWARD, int(sinks.argmax()))
        return
    members = run.searcher.reach(FORWARD, vertices_in(waiting))
    Outskirts(bounds, FORWARD, members).close(radius_goal(bounds))


def _close_core(bounds: VertexBounds, searches: EachWay[Search], _: Goal) -> None:
    _search_central(bounds, searches.forward)


def _search_central(bounds: VertexBounds, missed: Search | None) -> None:
    run, low = bounds.run, bounds.low[FORWARD]
    pace, creep = Pace(run), Creep(run)
    step = "lower bounds from the searches so far"
    while True:
        candidates = bounds.too_low()
        count = int(np.count_nonzero(candidates))
        run.report(step, count, radius_low=bounds.radius_low())
        if not (count and run.ledger.radius.wanted):
            return
        if missed:
            bounds.learn_lows(run.search(BACKWARD, antipode(bounds, missed)))
            step, missed = "search from an antipode", None
        elif pace.stalled(count):
            bounds.learn_exact(FORWARD, *pace.bulk.search(FORWARD, vertices_in(candidates)))
            step = "searches in bulk"
        else:
            if creep.should_jump(count):
                source = creep.landing(vertices_in(candidates))
            else:
                source = bounds.most_central(FORWARD, candidates)
            hoped, search = low[source], run.search(FORWARD, source)
            bounds.learn_lows(search)
            step = "search from a central vertex"
            missed = search if search.eccentricity > run.ledger.widened(hoped) else None
