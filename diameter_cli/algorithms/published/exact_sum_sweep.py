"""`exact-sum-sweep`: the diameter and radius of a weakly connected graph.

After a few SumSweep searches, it bounds every vertex's eccentricities, each time by the technique
that last closed the most vertices. Invariant: that of `VertexBounds`. The diameter is settled when
no forward, or no backward, upper bound is above the longest path found; the radius, when no radial
vertex has a lower bound below the least eccentricity found.

Cost: tens of searches on real graphs, and O(n) at worst.
Borassi, Crescenzi, Habib, Kosters, Marino and Takes (2015), sections 3 and 4.
"""

from collections.abc import Callable
from functools import partial

import numpy as np

from diameter_cli.algorithms.directions import BACKWARD, FORWARD, Direction
from diameter_cli.algorithms.engine.run import Run
from diameter_cli.algorithms.engine.searcher import Search
from diameter_cli.algorithms.engine.vertex_bounds import LEAST, VertexBounds
from diameter_cli.kernels.pruning.trees import bound_by_branches
from diameter_cli.kernels.pruning.triangle_bounds import select

# The searches of the SumSweep opening. The paper gives no number; the least counts in its tables
# fit these.
UNDIRECTED_OPENING, DIRECTED_OPENING = 3, 6


def exact_sum_sweep(run: Run) -> None:
    bounds = VertexBounds(run)
    start = int(run.searcher.degrees[FORWARD].argmax())
    _sum_sweep(bounds, start, DIRECTED_OPENING if run.graph.directed else UNDIRECTED_OPENING)
    techniques = _techniques(run)
    utility = dict.fromkeys(techniques, float(run.graph.vertices))
    open_vertices = bounds.open_vertices()
    while open_vertices:
        name = max(utility, key=utility.__getitem__)
        if not techniques[name](bounds):
            del utility[name]  # it has no vertex left to search
            continue
        bounds.report(name)
        before, open_vertices = open_vertices, bounds.open_vertices()
        for other in utility:
            utility[other] += 2 / run.ledger.bfs
        utility[name] = before - open_vertices


def _sum_sweep(bounds: VertexBounds, start: int, searches: int) -> None:
    """Search from `start`, then each way in turn from the vertex farthest from the sources."""
    _step(bounds, FORWARD, start)
    bounds.report("SumSweep")
    for turn in range(1, searches):
        if _step_from_greatest_sum(bounds, Direction(turn % 2)):
            bounds.report("SumSweep")


def _techniques(run: Run) -> dict[str, Callable[[VertexBounds], bool]]:
    """The steps of section 4.6. Each says whether it found a vertex to search."""
    techniques: dict[str, Callable[[VertexBounds], bool]] = {"SingleCCUpperBound": _single_cc}
    for way in run.directions:
        name = f"Step{way.name.title()} from the highest bound"
        techniques[name] = partial(_step_from_highest, direction=way)
    if run.radial is not None:
        techniques["StepForward from the lowest bound"] = _step_from_lowest
    techniques["StepBackward from the greatest sum"] = partial(
        _step_from_greatest_sum, direction=BACKWARD
    )
    return techniques


def _step(bounds: VertexBounds, direction: Direction, source: int) -> bool:
    if source < 0:
        return False
    search = bounds.step(direction, source)
    if not bounds.run.graph.directed:
        _bound_by_branches(bounds, search)
    return True


def _bound_by_branches(bounds: VertexBounds, search: Search) -> None:
    parents = bounds.run.searcher.parents(search)
    bound_by_branches(
        search.distances, search.order, parents, np.empty_like(parents), bounds.high[FORWARD]
    )


def _step_from_highest(bounds: VertexBounds, direction: Direction) -> bool:
    return _step(bounds, direction, bounds.most_peripheral(direction, bounds.undecided(direction)))


def _step_from_lowest(bounds: VertexBounds) -> bool:
    return _step(bounds, FORWARD, bounds.most_central(FORWARD, bounds.too_low()))


def _step_from_greatest_sum(bounds: VertexBounds, direction: Direction) -> bool:
    return _step(bounds, direction, bounds.greatest_total(direction))


def _single_cc(bounds: VertexBounds) -> bool:
    """Upper bounds for all vertices, from a central pivot in each strong component."""
    run = bounds.run
    undecided = bounds.undecided(FORWARD) | bounds.undecided(BACKWARD)
    if not undecided.any():
        return False
    lows = bounds.low[FORWARD] / 2 + bounds.low[BACKWARD] / 2
    totals = bounds.totals[FORWARD] + bounds.totals[BACKWARD]
    if not run.graph.directed:
        return _step(bounds, FORWARD, select(undecided, lows, totals, LEAST))
    if run.structure.connected:
        bounds.learn_both(run.search_both(select(undecided, lows, totals, LEAST)))
        return True
    index = run.structure.strong.index
    open_now = min(map(bounds.too_high, run.directions), key=np.count_nonzero) | bounds.too_low()
    main = np.bincount(index[undecided], 1e-9 + open_now[undecided]).argmax()
    searches = run.search_both(select(undecided & (index == main), lows, totals, LEAST))
    bounds.learn_both(searches)
    bounds.bound_past(searches, bounds.condense(np.where(undecided, -lows, -np.inf)))
    return True
