"""The pairs that might still be too far apart, for the diameter and for all eccentricities.

A landmark is a searched vertex c of the core, so d(s, t) <= d(s, c) + d(c, t) is finite for every
source s that reaches the core and every target t that the core reaches. Each source has a
threshold, and to beat it a pair must beat it through every landmark. For the diameter there is one
threshold for all, the `ceiling`. Otherwise each source's distances come less its own, and the
ceiling is 0.

Invariant: every pair that beats its threshold has its source in one open set and its target in the
other. A vertex is closed only when it has no such pair with a partner that is open at that moment,
so closing it keeps the invariant, as does raising a threshold. docs/algorithms.md has the proof.
"""

import numpy as np

from diameter_cli.algorithms.auto.open_set import OpenSet
from diameter_cli.algorithms.directions import EachWay, arcs_of
from diameter_cli.algorithms.engine.pace import Pace
from diameter_cli.algorithms.engine.run import Run
from diameter_cli.kernels.arrays import Distance, Distances, Flags, Vertices
from diameter_cli.kernels.pruning.triangle_bounds import bound_neighbours


class OpenPairs:
    """`sides` has the sources and then the targets, or one set that is both."""

    def __init__(self, run: Run, sides: EachWay[OpenSet]) -> None:
        self.run, self.sides = run, sides
        graph = run.graph
        # On random graphs, a source in bulk closes itself and up to half of its neighbours.
        self.pace = Pace(run, 1 if graph.weighted else min(1 + graph.edges / graph.vertices, 5))
        self.closed_high: Distance = 0  # no pair that a filter closed is farther apart
        self._were_open = graph.vertices  # after the last step
        self._searches = 0  # since the pair filter last ran, but for those in bulk
        self._price = 1  # doubled each time that it closes little

    def __len__(self) -> int:
        """The vertices of the smaller side."""
        return min(len(self.sides[0].vertices), len(self.sides[-1].vertices))

    def high(self) -> Distance:
        """A bound on all the pairs."""
        if not self:
            return self.closed_high
        return max(self.closed_high, min(side.high.item(side.high.argmax()) for side in self.sides))

    def add_landmark(self, inward: Distances, outward: Distances) -> None:
        """Tabulate the distances of the sources to a landmark, and from it to the targets."""
        if not self:
            return
        sources, targets = self.sides.forward, self.sides.backward
        row = len(sources.reach)
        if not (sources.has_room() and targets.has_room()):
            # Drop the landmark that is least central among the open pairs.
            row = int(np.argmax(sources.reach / 2 + targets.reach / 2))
        for side, distances in zip(self.sides, (inward, outward), strict=False):
            side.set_landmark(row, distances)

    def search_in_bulk(self, side: OpenSet, core: Flags) -> tuple[Vertices, Distances, Distances]:
        """Search from many vertices of one side. Each one in the `core` bounds its neighbours.

        Returns them, their eccentricities, and the upper bound that follows for every vertex.
        """
        run, direction = self.run, side.direction
        degrees = run.searcher.degrees[direction.opposite][side.vertices]
        # Those of highest degree come first. Vertices of nearby numbers tend to lie close together,
        # and then share a batch well.
        keys = (~degrees).astype(np.uint64) << np.uint64(32) | side.vertices
        sources, found = self.pace.bulk.search(direction, np.sort(keys).astype(np.uint32))
        high = np.full(run.graph.vertices, side.unreached)
        high[sources] = found
        inside = core[sources]
        reverse = arcs_of(run.graph, direction.opposite)
        bound_neighbours(reverse.arrays, sources[inside], found[inside], high)
        return sources, found, high

    def close(self, ceiling: Distance, searches: int) -> None:
        """Close what the landmarks can, after so many single `searches`."""
        self._searches += searches
        before = sum(map(len, self.sides))
        # Twice at most: run to a fixed point, the cheap filter can take a round for each level.
        self._cheap_filter(ceiling)
        if sum(map(len, self.sides)) < before:
            self._cheap_filter(ceiling)
        if self:
            self._pair_filter(ceiling)
        self._were_open = len(self)

    def _cheap_filter(self, ceiling: Distance) -> None:
        for side, partners in self.sides.with_opposites():
            if self:
                self._drop(side, partners, ceiling)

    def _drop(self, side: OpenSet, partners: OpenSet, ceiling: Distance) -> None:
        dropped, cells = side.close(partners, ceiling)
        self.closed_high = max(self.closed_high, dropped)
        self.pace.spend(cells * self.run.tuning.cell_visits)

    def _pair_filter(self, ceiling: Distance) -> None:
        """Close the vertices that have no partner left, if the searches since have paid for it."""
        landmarks, before = len(self.sides.forward.reach), len(self)
        read = 1 + landmarks / 10  # the cost of reading one point, as `Pace` counts
        least = self.run.tuning.filter_reads * read * sum(map(len, self.sides))
        credit = self._searches * self.pace.search_cost
        another_search_is_better = (
            least > self.pace.search_cost and 8 * before < 7 * self._were_open
        )
        if landmarks < 2 or self._price * least > credit or another_search_is_better:
            return
        for side, partners in self.sides.with_opposites():
            if self:
                budget = int(self.run.tuning.filter_overdraft * credit / read)
                self.pace.spend(read * side.bound_lonely(partners, ceiling, budget))
                self._drop(side, partners, ceiling)
        self._searches = 0
        self._price = 1 if 4 * len(self) < 3 * before else 2 * self._price
