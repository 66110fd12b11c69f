"""The vertices whose sums are known exactly."""

import numpy as np

from diameter_cli.kernels.arrays import Reals, Vertices
from diameter_cli.kernels.graph import Graph
from diameter_cli.kernels.multisource.terms import COLUMNS, REACHED, Terms


class Known:
    def __init__(self, graph: Graph) -> None:
        self.terms = Terms.of(graph.forward)
        self.flags = graph.forward.degrees() == 0  # a sink needs no search
        self.sums = np.zeros((graph.vertices, COLUMNS))

    def enter(self, vertices: Vertices, sums: Reals) -> None:
        self.flags[vertices], self.sums[vertices] = True, sums

    def scores(self, sums: Reals, harmonic: bool) -> Reals:
        """What `kernels/pruning/centrality.py` bounds."""
        if harmonic:
            return self.terms.inverses(sums)
        return ratio(sums[:, REACHED] ** 2, self.terms.totals(sums), 0)


def ratio(above: Reals, below: Reals, otherwise: float) -> Reals:
    """`above / below`, or `otherwise` where that is zero."""
    with np.errstate(over="ignore"):  # weights may be near zero
        return np.divide(above, below, out=np.full(len(below), float(otherwise)), where=below != 0)
