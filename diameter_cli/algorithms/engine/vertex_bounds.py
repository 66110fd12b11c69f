"""A lower and an upper bound on every vertex's eccentricity, in each direction.

Invariant: low[d][v] <= e_d(v) <= high[d][v]. On an undirected graph the two directions are the same
arrays, so code written for both serves it too.
"""

from collections.abc import Callable

import numpy as np

from diameter_cli.algorithms.directions import FORWARD, Direction, EachWay
from diameter_cli.algorithms.engine.condensation import Condensation
from diameter_cli.algorithms.engine.ledger import CLOSE
from diameter_cli.algorithms.engine.run import Run
from diameter_cli.algorithms.engine.searcher import Search
from diameter_cli.kernels.arrays import Distance, Distances, Flags, Vertices
from diameter_cli.kernels.lazy import lazy
from diameter_cli.kernels.pruning.triangle_bounds import bound_through, raise_lows, select

GREATEST, LEAST = 1, -1


class VertexBounds:
    def __init__(self, run: Run) -> None:
        self.run = run
        self.unreached = run.graph.forward.unreached
        self.low = self._each(lambda: np.zeros(run.graph.vertices, self.unreached.dtype))
        # The sums of the distances to the sources searched so far: high at the periphery.
        self.totals = self._each(lambda: np.zeros(run.graph.vertices, np.float32))

    @lazy
    def high(self) -> tuple[Distances, Distances]:
        n, longest = self.run.graph.vertices, self.run.ledger.longest
        return self._each(lambda: np.full(n, longest, self.unreached.dtype))

    def _each(self, make: Callable[[], Distances]) -> tuple[Distances, Distances]:
        forward = make()
        return forward, make() if self.run.graph.directed else forward

    def learn_lows(self, search: Search) -> None:
        """Take in what a search says of lower bounds."""
        other, eccentricity = search.direction.opposite, search.eccentricity
        mirror = eccentricity * 0 if self.run.graph.directed else eccentricity
        raise_lows(search.distances, self.unreached, mirror, self.low[other], self.totals[other])
        self.low[search.direction][search.source] = eccentricity

    def learn(self, search: Search) -> Search:
        """Take in all that one search says."""
        self.learn_lows(search)
        if not self.run.graph.directed:
            self._through(search, search)
        self.high[search.direction][search.source] = search.eccentricity
        return search

    def learn_both(self, searches: EachWay[Search]) -> None:
        """Take in the searches each way from one source, which bound its whole strong component."""
        for search in searches:
            self.learn(search)
        if len(searches) == 2:
            for outward, inward in searches.with_opposites():
                self._through(outward, inward)

    def _through(self, outward: Search, inward: Search) -> None:
        graph, direction, far = self.run.graph, outward.direction, outward.eccentricity
        # On a digraph, e(c) - d(c, v) can be tiny beside e(c), and in floats mostly rounding error.
        mirror = 0.0 if graph.directed and graph.tolerance else far
        low, high = self.low[direction], self.high[direction]
        bound_through(outward.distances, inward.distances, self.unreached, far, mirror, low, high)

    def learn_exact(self, direction: Direction, vertices: Vertices, found: Distances) -> None:
        self.low[direction][vertices] = self.high[direction][vertices] = found

    def step(self, direction: Direction, source: int) -> Search:
        return self.learn(self.run.search(direction, source))

    def condense(self, merit: np.ndarray) -> Condensation:
        """AllCCUpperBound: bound every vertex over the component DAG, from pivots of high merit."""
        self.run.count_pass()
        condensation = Condensation(self.run.graph, self.run.structure.strong, merit)
        for direction in self.run.directions:
            condensation.tighten(direction, self.high[direction])
        return condensation

    def bound_past(self, searches: EachWay[Search], condensation: Condensation) -> None:
        """Lemma 4.2 of Borassi et al., for the source q of a search each way.

        A vertex v that reaches q gets to whatever q reaches within d(v, q) + e(q), and to the rest
        by paths that avoid all that q reaches.
        """
        for outward, inward in searches.with_opposites():
            high = self.high[outward.direction]
            avoiding = np.where(outward.reached(), -1, high)
            condensation.tighten(outward.direction, avoiding)
            upstream = inward.order
            wide = np.promote_types(high.dtype, np.int64)
            through = inward.distances[upstream].astype(wide) + outward.eccentricity
            high[upstream] = np.minimum(high[upstream], np.maximum(through, avoiding[upstream]))
            condensation.tighten(outward.direction, high)

    def undecided(self, direction: Direction, share: float = CLOSE) -> Flags:
        """The vertices whose eccentricity is not known yet, to a `share` of the tolerance."""
        return self.high[direction] > self.run.ledger.widened(self.low[direction], share)

    def too_high(self, direction: Direction) -> Flags:
        """The vertices that might raise the diameter."""
        return self.high[direction] > self.run.ledger.ceiling

    def too_low(self) -> Flags:
        """The radial vertices that might lower the radius."""
        ledger, radial = self.run.ledger, self.run.radial
        if radial is None:
            return np.zeros(self.run.graph.vertices, np.bool_)
        return (
            radial.copy() if ledger.center is None else radial & (self.low[FORWARD] < ledger.floor)
        )

    def most_peripheral(self, direction: Direction, candidates: Flags) -> int:
        """The candidate of greatest upper bound; -1 if there is none."""
        return select(candidates, self.high[direction], self.totals[direction], GREATEST)

    def most_central(self, direction: Direction, candidates: Flags) -> int:
        """The candidate of least lower bound; -1 if there is none."""
        return select(candidates, self.low[direction], self.totals[direction], LEAST)

    def greatest_total(self, direction: Direction) -> int:
        """The undecided vertex farthest from the sources so far; -1 if there is none."""
        keys = self.totals[direction], self.high[direction]
        return select(self.undecided(direction), *keys, GREATEST)

    def diameter_high(self) -> Distance:
        return min(self.high[direction].max().item() for direction in self.run.directions)

    def radius_low(self) -> Distance:
        if self.run.radial is None:
            return 0
        least = self.most_central(FORWARD, self.run.radial)
        return np.inf if least < 0 else self.low[FORWARD][least].item()

    def open_vertices(self) -> int:
        """Definition 4.4 of Borassi et al., for the measures still wanted."""
        ledger, count = self.run.ledger, 0
        if ledger.diameter.wanted:
            count += min(int(np.count_nonzero(self.too_high(way))) for way in self.run.directions)
        return int(count + (np.count_nonzero(self.too_low()) if ledger.radius.wanted else 0))

    def report(self, step: str, open_vertices: int | None = None) -> None:
        count = self.open_vertices() if open_vertices is None else open_vertices
        self.run.report(step, count, self.diameter_high(), self.radius_low())
