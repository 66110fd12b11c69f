"""Which pairs are very near, on a graph with weights, and what others can add to the sum of 1 / d.

Two vertices are at least as far apart as the arc that joins their sets in Kruskal's algorithm.
"""

import numpy as np

from diameter_cli.kernels.adjacency import Adjacency
from diameter_cli.kernels.arrays import Indices, Integers, Vertices
from diameter_cli.kernels.runtime.casts import int64
from diameter_cli.kernels.runtime.jit import inline, kernel


@inline
def _root(parents: Indices, vertex: int) -> int:
    while parents[vertex] >= 0:
        vertex = int64(parents[vertex])
    return vertex


@kernel
def _join(
    tails: Vertices, heads: Vertices, parents: Indices, inside: Integers, added: Integers
) -> None:
    """`added` gets two rows: the ordered pairs that each arc joins, and the visits that it adds.

    Those are the visits of a search from each vertex, which are its set's size times the arcs
    `inside`. A root's parent is minus its size.
    """
    for arc in range(len(tails)):
        one, other = _root(parents, int64(tails[arc])), _root(parents, int64(heads[arc]))
        large, small = (one, other) if parents[one] < parents[other] else (other, one)
        if large != small:
            added[0, arc] = 2 * int64(parents[large]) * parents[small]
            added[1, arc] = -parents[large] * inside[small] - parents[small] * inside[large]
            parents[large] += parents[small]
            inside[large] += inside[small]
            parents[small] = large
        inside[large] += 1
        added[1, arc] -= parents[large]


class NearPairs:
    """Few pairs are joined by arcs lighter than `near`, and searching them all is quick.

    `least` is the lightest weight above zero, and `near` is no less.
    """

    def __init__(self, arcs: Adjacency, least: float, few_pairs: int, few_visits: float) -> None:
        assert arcs.weights is not None
        order, n = np.argsort(arcs.weights), arcs.vertices
        tails = np.repeat(np.arange(n, dtype=np.uint32), arcs.degrees())
        weights, added = arcs.weights[order], np.zeros((2, arcs.arcs), np.int64)
        _join(
            tails[order],
            arcs.targets[order],
            np.full(n, -1, np.int32),
            np.zeros(n, np.int64),
            added,
        )
        few = (added[0].cumsum() <= few_pairs) & (added[1].cumsum(dtype=np.float64) <= few_visits)
        self.near = weights[: np.count_nonzero(few) + 1].max(initial=least).item()
        gaps, joined = weights[added[0] > 0], added[0, added[0] > 0]
        self._pairs = np.append(0, joined.cumsum())
        with np.errstate(over="ignore"):  # the inverses of tiny weights
            self._inverses = np.append(0, (joined / np.maximum(gaps, self.near)).cumsum())

    def most(self, pairs: float) -> float:
        """A bound on the sum of 1 / max(d, `near`) over any set of this many pairs."""
        return float(np.interp(pairs, self._pairs, self._inverses))
