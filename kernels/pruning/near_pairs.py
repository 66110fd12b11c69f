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
def _join(tails: Vertices, heads: Vertices, parents: Indices, joined: Integers) -> None:
    """`joined` gets the ordered pairs that each arc joins. A root's parent is minus its size."""
    for arc in range(len(tails)):
        one, other = _root(parents, int64(tails[arc])), _root(parents, int64(heads[arc]))
        if one != other:
            large, small = (one, other) if parents[one] < parents[other] else (other, one)
            joined[arc] = 2 * int64(parents[large]) * parents[small]
            parents[large] += parents[small]
            parents[small] = large


class NearPairs:
    """At most `few` pairs are closer than `near` and yet apart, and with it there would be more.

    `least` is the lightest weight above zero, and `near` is no less.
    """

    def __init__(self, arcs: Adjacency, least: float, few: int) -> None:
        assert arcs.weights is not None
        order = np.argsort(arcs.weights)
        tails = np.repeat(np.arange(arcs.vertices, dtype=np.uint32), arcs.degrees())
        joined = np.zeros(arcs.arcs, np.int64)
        _join(tails[order], arcs.targets[order], np.full(arcs.vertices, -1, np.int32), joined)
        gaps, joined = arcs.weights[order[joined > 0]], joined[joined > 0]
        self._pairs = np.append(0, joined.cumsum())
        self.near = gaps[self._pairs[:-1] <= few].max(initial=least).item()
        with np.errstate(over="ignore"):  # the inverses of tiny weights
            self._inverses = np.append(0, (joined / np.maximum(gaps, self.near)).cumsum())

    def most(self, pairs: float) -> float:
        """A bound on the sum of 1 / max(d, `near`) over any set of this many pairs."""
        return float(np.interp(pairs, self._pairs, self._inverses))
