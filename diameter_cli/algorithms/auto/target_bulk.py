"""Searches back from many targets, which raise the lower bounds of the sources that reach them.

They yield a distance for every vertex, so they run on this machine's threads, never on a cluster.
"""

import numpy as np

from diameter_cli.algorithms.engine.bulk import BulkSearcher, Share
from diameter_cli.algorithms.engine.directions import BACKWARD, FORWARD
from diameter_cli.algorithms.engine.vertex_bounds import VertexBounds
from diameter_cli.kernels.arrays import Vertices
from diameter_cli.kernels.search.bit_parallel import WIDTH

PLAIN_SHARE = 4  # the plain searches of one thread in a step, each of which keeps its distances


class TargetBulk:
    def __init__(self, bounds: VertexBounds) -> None:
        self.bounds, self.run, self.pool = bounds, bounds.run, bounds.run.searcher.pool
        graph = self.run.graph
        self._searchers = [
            BulkSearcher(graph.backward, graph.forward) for _ in range(self.pool.size)
        ]

    def cost(self, targets: int, search_cost: float) -> float:
        """The time for each of so many targets, given that of a single search."""
        plan = self.run.plan(targets)
        return (plan.cost if plan.bit_parallel else search_cost) / min(plan.lanes, self.pool.size)

    def raise_lows(self, targets: Vertices) -> int:
        """Search from the first of `targets`, as many as make one step. Returns how many."""
        run, plan = self.run, self.run.plan(len(targets))
        lanes = min(plan.lanes, self.pool.size)
        if plan.bit_parallel and run.ledger.allowance() > 1:
            return len(
                run.search_shares(BACKWARD, targets[: lanes * WIDTH], lanes, self._passes)[0]
            )
        requests = [
            (run.directions[-1], target) for target in targets[: lanes * PLAIN_SHARE].tolist()
        ]
        for search in run.search_all(requests):
            self.bounds.learn_lows(search)
        return len(requests)

    def _passes(self, parts: list[Vertices]) -> list[Share]:
        low = self.bounds.low[FORWARD]
        hops = np.zeros((len(parts), len(low)), low.dtype)
        shares = self.pool.map(
            lambda lane: self._searchers[lane].farthest(parts[lane], hops[lane]), range(len(parts))
        )
        np.maximum(low, hops.max(axis=0), out=low)
        return shares
