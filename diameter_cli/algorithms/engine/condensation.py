"""Upper bounds on eccentricities over the DAG of strong components. See `pruning/dag.py`."""

import numpy as np

from diameter_cli.algorithms.directions import BACKWARD, FORWARD, Direction, arcs_of
from diameter_cli.kernels.arrays import Distances
from diameter_cli.kernels.graph import Graph
from diameter_cli.kernels.pruning.dag import PivotTrees, carry_bounds, choose_pivots, grow_trees
from diameter_cli.kernels.search.components import Components


class Condensation:
    """The strong components of `graph`, each with a pivot: its vertex of greatest `merit`."""

    def __init__(self, graph: Graph, components: Components, merit: np.ndarray) -> None:
        self.graph, self.components = graph, components
        count, kind = len(components), graph.forward.unreached.dtype
        self.pivots = np.empty(count, np.uint32)
        choose_pivots(components.members, components.starts, merit.astype(np.float64), self.pivots)
        self._exits = np.full(count, -1, np.promote_types(kind, np.int64))
        self._scratch = np.empty(max(len(components.members), 1), np.uint32)
        outward = self._grow(FORWARD)
        self._depths = outward, self._grow(BACKWARD) if graph.directed else outward

    def _grow(self, direction: Direction) -> Distances:
        arcs = arcs_of(self.graph, direction)
        depths = np.full(arcs.vertices, -1, arcs.unreached.dtype)
        grow_trees(arcs.arrays, self.components.arrays, self.pivots, depths, self._scratch)
        return depths

    def trees(self, direction: Direction = FORWARD) -> PivotTrees:
        depths = self._depths[direction], self._depths[direction.opposite]
        return PivotTrees(*depths, self._exits, self._scratch)

    def tighten(self, direction: Direction, high: Distances, done: int = 0) -> None:
        """Lower the bounds of the components' vertices, but for the first `done` components."""
        parts, arcs = self.components, arcs_of(self.graph, direction)
        order = (done, 1) if direction is FORWARD else (len(parts) - 1 - done, -1)
        carry_bounds(arcs.arrays, parts.arrays, self.trees(direction), high, *order)
