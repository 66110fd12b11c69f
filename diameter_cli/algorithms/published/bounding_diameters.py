"""`bounding-diameters`: the diameter and radius of a weakly connected graph.

A search from c gives max(d, e(c) - d) <= e(v) <= e(c) + d for a vertex v at distance d. Sources
alternate between the least lower bound and the greatest upper bound, and degree breaks ties. The
published method is for undirected graphs; on a digraph each source is searched both ways, and its
bounds hold in its strong component.

Cost: tens of searches on real graphs, and O(n) at worst. Takes and Kosters (2011, 2013).
"""

from itertools import cycle

import numpy as np

from diameter_cli.algorithms.directions import FORWARD
from diameter_cli.algorithms.engine.run import Run
from diameter_cli.algorithms.engine.vertex_bounds import GREATEST, LEAST, VertexBounds
from diameter_cli.kernels.pruning.triangle_bounds import select


def bounding_diameters(run: Run) -> None:
    bounds = VertexBounds(run)
    low, high = bounds.low[FORWARD], bounds.high[FORWARD]
    degrees = run.searcher.degrees[FORWARD].astype(np.float32)
    searches = run.search_both(int(degrees.argmax()))
    bounds.learn_both(searches)
    if not run.structure.connected:
        bounds.bound_past(searches, bounds.condense(degrees))
    step = "search from the highest degree"
    for peripheral in cycle((True, False)):
        bounds.report(step)
        if not bounds.open_vertices():
            return
        # As published, a vertex whose search can lower others' upper bounds stays a candidate.
        candidates = bounds.too_low() if run.ledger.radius.wanted else np.zeros(len(low), np.bool_)
        if run.ledger.diameter.wanted:
            useful = bounds.undecided(FORWARD) & (low < run.ledger.diameter.high / 2)
            candidates |= bounds.too_high(FORWARD) | useful
        if peripheral:
            step, source = (
                "search from the highest bound",
                select(candidates, high, degrees, GREATEST),
            )
        else:
            step, source = "search from the lowest bound", select(candidates, low, -degrees, LEAST)
        bounds.learn_both(run.search_both(source))
