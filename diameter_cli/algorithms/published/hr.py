"""`hr`: the radius of a weakly connected graph.

With x and y the ends of a long path, g(v) = max(d(v, x), d(v, y)) is at most e(v). Search from the
radial vertices in order of g, until the next g is no less than the least eccentricity found.

Cost: from tens to thousands of searches. Marino (2013), as section 5.2 of Borassi et al. gives it.
"""

import numpy as np

from diameter_cli.algorithms.directions import BACKWARD, FORWARD
from diameter_cli.algorithms.engine.run import Run
from diameter_cli.algorithms.published.sweeps import double_sweep


def hr(run: Run) -> None:
    assert run.radial is not None
    longest = double_sweep(run, int(run.searcher.degrees[FORWARD].argmax()))[0]
    known = longest.direction is BACKWARD or not run.graph.directed
    ends = longest if known else run.search(BACKWARD, longest.source)
    other = run.search(BACKWARD, longest.farthest)
    radial = np.flatnonzero(run.radial)
    g = np.maximum(*(np.where(end.reached(), end.distances, 0)[radial] for end in (ends, other)))
    order = g.argsort(kind="stable")
    radial, g = radial[order], g[order]
    for done, vertex in enumerate(radial):
        left = max(int(g.searchsorted(g.dtype.type(max(run.ledger.floor, 0)))) - done, 0)
        run.report("search in order of g", left, radius_low=g[done].item())
        if not left and run.ledger.center is not None:
            return
        run.search(FORWARD, int(vertex))
    run.report("every radial vertex searched", 0, radius_low=run.ledger.radius.high)
