"""`textbook`: a search from every vertex, by MS-BFS where that pays.

Cost: n searches. The first two go to the hub and the vertex farthest from it, so that a witness
seldom has to be searched again.
"""

import numpy as np

from diameter_cli.algorithms.directions import FORWARD
from diameter_cli.algorithms.engine.bulk import Bulk
from diameter_cli.algorithms.engine.run import Run


def textbook(run: Run) -> None:
    ledger = run.ledger
    waiting = np.ones(run.graph.vertices, np.bool_)
    if run.radial is not None and not ledger.diameter.wanted:
        waiting &= run.radial
    source = run.structure.hub
    for _ in range(2):
        if waiting[source]:
            waiting[source] = False
            source = run.search(FORWARD, source).farthest
    for _ in Bulk(run).search_all(FORWARD, waiting):
        run.report("searches in bulk", int(np.count_nonzero(waiting)))
    run.report("every vertex searched", 0, ledger.diameter.low, ledger.radius.high)
