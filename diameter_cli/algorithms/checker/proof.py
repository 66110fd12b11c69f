"""Prove that no distance exceeds a ceiling, and that no radial eccentricity is below a floor.

The listed sources are hints and nothing more. Their searches are repeated, the rules of
`kernels/checker/rules.py` and `pair_rule.py` clear what they can, and every vertex left over is
searched. So bad hints cost time, and cannot make a false claim pass.

Why the ceiling then holds for each pair (s, t) with a path. Let B be the vertices that reach the
landmarks, and F those that they reach. If s is outside B, its forward eccentricity was bounded. If
t is outside F, its backward one was. Otherwise a landmark cleared the pair, or one of those two
eccentricities was bounded. On an undirected graph this goes for each component with landmarks.
Where B or F is small, every eccentricity of one direction is bounded instead.
"""

from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from diameter_cli.algorithms.checker.kosaraju import radial_set, strong_components
from diameter_cli.algorithms.checker.lanes import Lanes
from diameter_cli.algorithms.checker.pair_rule import uncleared
from diameter_cli.kernels.arrays import Distance, Distances, Flags, Integers
from diameter_cli.kernels.checker.duties import Duty
from diameter_cli.kernels.graph import Graph

FORWARD, BACKWARD = 0, 1

# The first hints of each direction are always repeated; later ones only if they are still open.
REPEATED = 256
# The distances kept for landmarks: 256 MB a direction, but never fewer than this many rows.
TABLE_CELLS, LEAST_LANDMARKS = 2**25, 8


@dataclass
class TooFar(Exception):
    """A shortest path that is longer than the ceiling."""

    source: int
    target: int
    distance: Distance


@dataclass
class TooCentral(Exception):
    """A radial vertex whose eccentricity is below the floor."""

    vertex: int
    eccentricity: Distance


class Checker:
    """Distances are int64 in the units of the graph's weights, or float64 if those are."""

    def __init__(
        self,
        graph: Graph,
        radial: str | Integers,
        progress: Callable[[int], None] | None = None,
        threads: int | None = None,
    ) -> None:
        self.unreached = np.float64(np.inf) if graph.tolerance else np.int64(2**61)
        self._parts = strong_components(graph)
        self.radial = radial_set(graph, self._parts, radial)
        self._lanes = Lanes(graph, self._parts, self.unreached, threads)
        self._sides = self._lanes.first.sides
        self._directions = (FORWARD, BACKWARD) if graph.directed else (FORWARD,)
        self._progress = progress or (lambda searches: None)

    @property
    def searches(self) -> int:
        return self._lanes.searches

    def distances(self, source: int, direction: int = FORWARD) -> Distances:
        """Search. The array is overwritten by the next search."""
        distances = self._lanes.first.distances(direction, source)
        self._progress(self.searches)
        return distances

    def eccentricity(self, vertex: int) -> Distance:
        self.distances(vertex)
        return self._sides[FORWARD].upper[vertex]

    def warm_up(self) -> None:
        """Search in a crowd, which only a long proof would otherwise compile."""
        if (lane := self._lanes.first).has_crowds:
            duty = Duty(np.arange(1), self.unreached, self.unreached, 0, 1, 1)
            lane.close(FORWARD, duty, 0, crowds=True)

    def prove(self, hints: tuple[Integers, Integers], floor: Distance, ceiling: Distance) -> None:
        """Raise TooFar or TooCentral, unless both limits hold. `unreached` is no ceiling."""
        self._floor, self._ceiling = floor, ceiling
        landmarks = self._landmarks(hints)
        tables = [self._table(landmarks, direction) for direction in self._directions]
        reach = min(np.count_nonzero(table[:1] < self.unreached) for table in tables)
        is_central = not self._parts.directed or reach >= len(self.radial) / 4
        for direction in self._directions:
            self._refute(direction, landmarks)
            if is_central or floor > 0:
                others = _distinct(hints[direction][~np.isin(hints[direction], landmarks)])
                self._close(direction, others[:REPEATED], ceiling=-1)
        if ceiling < self.unreached and is_central:
            self._prove_by_pairs(landmarks, tables, hints)
        elif ceiling < self.unreached:
            self._prove_one_way()
        self._close(FORWARD, np.flatnonzero(self.radial), floor=floor, ceiling=self.unreached)

    def _prove_by_pairs(
        self, landmarks: Integers, tables: list[Distances], hints: tuple[Integers, Integers]
    ) -> None:
        for direction in self._directions:
            self._close(direction, _distinct(hints[direction]), ceiling=self._ceiling)
        left = self._left_by_pairs(landmarks, tables)
        for direction in self._directions:
            self._close(direction, np.flatnonzero(left[direction]), ceiling=self._ceiling)

    def _prove_one_way(self) -> None:
        """Either direction will do, and one can be far cheaper. The first to finish ends both."""
        everything = np.arange(len(self.radial))
        races = (self._rounds(way, everything, 0, self._ceiling) for way in self._directions)
        deque(zip(*races, strict=False), 0)

    def _landmarks(self, hints: tuple[Integers, Integers]) -> Integers:
        """The first hints of the largest components. On a digraph, of one component alone."""
        listed = _distinct(np.concatenate((hints[0][np.isin(hints[0], hints[1])], *hints)))
        sizes = np.diff(self._parts.starts)[self._parts.of[listed]]
        listed = listed[np.argsort(-sizes, kind="stable")]
        if self._parts.directed:
            listed = listed[self._parts.of[listed] == self._parts.of[listed[:1]]]
        return listed[: min(REPEATED, max(LEAST_LANDMARKS, TABLE_CELLS // len(self.radial)))]

    def _table(self, landmarks: Integers, direction: int) -> Distances:
        table = np.empty((len(landmarks), len(self.radial)), self.unreached.dtype)
        for _ in self._lanes.tabulate(direction, landmarks, table):
            self._progress(self.searches)
        return table

    def _left_by_pairs(self, landmarks: Integers, tables: list[Distances]) -> Flags:
        """For each direction, the vertices whose eccentricities must still be bounded."""
        left = np.ones((2, len(self.radial)), np.bool_)
        forward, backward = (side.upper > self._ceiling for side in self._sides)
        outward, inward = tables[0], tables[-1]  # one table, on an undirected graph
        for part in np.unique(self._parts.of[landmarks]):
            rows = np.flatnonzero(self._parts.of[landmarks] == part)
            sources = np.flatnonzero(forward & (inward[rows[0]] < self.unreached))
            targets = np.flatnonzero(backward & (outward[rows[0]] < self.unreached))
            near, far = inward.T[np.ix_(sources, rows)], outward.T[np.ix_(targets, rows)]
            left[FORWARD, sources] = uncleared(near, far, self._ceiling)
            left[BACKWARD, targets] = False
            if self._parts.directed:  # either end of the open pairs will do: take the fewer
                open_targets = uncleared(far, near, self._ceiling)
                if open_targets.sum() < left[FORWARD, sources].sum():
                    left[FORWARD, sources], left[BACKWARD, targets] = False, open_targets
        return left

    def _close(
        self, direction: int, vertices: Integers, *, floor: Distance = 0, ceiling: Distance
    ) -> None:
        """Afterwards each vertex is within these limits or was searched, and refutes no claim."""
        deque(self._rounds(direction, vertices, floor, ceiling), 0)

    def _rounds(
        self, direction: int, vertices: Integers, floor: Distance, ceiling: Distance
    ) -> Iterator[None]:
        # The component rule leans on the bounds of the components that arcs lead to.
        order = self._parts.of[vertices] * (1 if direction == FORWARD else -1)
        vertices = vertices[np.argsort(order, kind="stable")]
        limits = self.unreached.dtype.type(floor), self.unreached.dtype.type(ceiling)
        for stretch in self._lanes.close(direction, vertices, *limits):
            self._progress(self.searches)
            self._refute(direction, stretch)
            yield

    def _refute(self, direction: int, vertices: Integers) -> None:
        side = self._sides[direction]
        for v in vertices[side.lower[vertices] > self._ceiling][:1].tolist():
            distances = self.distances(v, direction)
            w = int(np.where(distances < self.unreached, distances, -1).argmax())
            raise TooFar(v, w, distances[w]) if direction == FORWARD else TooFar(w, v, distances[w])
        if direction == FORWARD:
            below = self.radial[vertices] & (side.upper[vertices] < self._floor)
            for v in vertices[below][:1].tolist():
                raise TooCentral(v, self.eccentricity(v))


def _distinct(vertices: Integers) -> Integers:
    """In order of first appearance."""
    return vertices[np.sort(np.unique(vertices, return_index=True)[1])]
