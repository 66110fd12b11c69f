"""What a method works with: a graph to search, and the ledger in which every search is entered."""

from collections.abc import Callable, Iterator
from math import inf
from typing import NamedTuple

import numpy as np

from diameter_cli.algorithms.engine.bulk import Bulk, Share, bit_parallel_lanes
from diameter_cli.algorithms.engine.directions import FORWARD, Direction, EachWay
from diameter_cli.algorithms.engine.ledger import Ledger
from diameter_cli.algorithms.engine.searcher import Request, Search
from diameter_cli.algorithms.engine.structure import Structure
from diameter_cli.kernels.arrays import Distance, Distances, Flags, Vertices
from diameter_cli.kernels.search.bit_parallel import WIDTH


class Outside(NamedTuple):
    """What is known of the part of the whole graph that a run does not cover."""

    diameter_high: Distance = 0
    radius_low: Distance = inf
    open_vertices: int = 0


NOTHING_OUTSIDE, UNKNOWN_OUTSIDE = Outside(), Outside(inf, 0)


class Plan(NamedTuple):
    """How to search from many sources."""

    bit_parallel: bool
    lanes: int
    size: int  # the sources to take at once
    cost: float  # for each source, in vertices and arcs visited by one thread


class Run:
    """A run on the whole graph, or on a part whose vertices have these `numbers` in the whole."""

    def __init__(
        self,
        structure: Structure,
        ledger: Ledger,
        bulk: Bulk,
        radial: Flags | None = None,
        numbers: Vertices | None = None,
        outside: Outside = NOTHING_OUTSIDE,
    ) -> None:
        self.structure, self.ledger, self.bulk = structure, ledger, bulk
        self.radial, self.numbers, self._outside = radial, numbers, outside
        self.searcher, self.graph = structure.searcher, structure.graph
        self.directions = structure.directions
        # Of recent searches: the vertices and arcs that one visits, and its levels.
        self._work, self._depth = float(self.searcher.size), 0.0

    def within(self, vertices: Vertices, outside: Outside, radial: Flags | None = None) -> "Run":
        """A run on some vertices, ascending, which hold every shortest path between two of them.

        `outside` is what is known of the others. A vertex may be `radial` only if the part holds
        all that it reaches.
        """
        structure, numbers = self.structure.of(vertices), self._in_whole(vertices)
        return Run(structure, self.ledger, self.bulk, radial, numbers, self._beside(*outside))

    def _in_whole(self, vertices: Vertices) -> Vertices:
        return vertices if self.numbers is None else self.numbers[vertices]

    def _beside(self, diameter_high: Distance, radius_low: Distance, open_vertices: int) -> Outside:
        outside = self._outside
        return Outside(
            max(diameter_high, outside.diameter_high),
            min(radius_low, outside.radius_low),
            int(open_vertices) + outside.open_vertices,
        )

    def report(
        self, step: str, open_vertices: int, diameter_high: Distance = inf, radius_low: Distance = 0
    ) -> None:
        """Announce a step, with the bounds that now hold for this run's part of the graph."""
        high, low, count = self._beside(diameter_high, radius_low, open_vertices)
        self.ledger.report(step, count, high, low)

    def search(self, direction: Direction, source: int) -> Search:
        return self.search_all([(direction, source)])[0]

    def search_both(self, source: int) -> EachWay[Search]:
        return EachWay(self.search_all([(direction, source) for direction in self.directions]))

    def search_all(self, requests: list[Request]) -> list[Search]:
        """Search side by side."""
        if self.ledger.allowance() < len(requests):
            return [self.search(*request) for request in requests]
        return [self.enter(search) for search in self.searcher.search_all(requests)]

    def search_hub(self) -> EachWay[Search]:
        """`search_both` from the hub, whose searches may have been made already."""
        if self.ledger.allowance() < len(self.directions):
            return self.search_both(self.structure.hub)
        return EachWay(map(self.enter, self.structure.hub_searches))

    def enter(self, search: Search) -> Search:
        """Count a search, and keep it if it is a better witness."""
        ledger, eccentricity = self.ledger, search.eccentricity
        self.count(search.direction, search.order[:1].copy())
        if eccentricity > ledger.diameter.low or ledger.path is None:
            ledger.diameter.low = eccentricity
            ledger.path = lambda: self._in_whole(self.searcher.path(search, search.farthest))
        if self.radial is not None:
            self._offer_centers(
                search.direction, search.order[:1], search.distances[search.order[-1:]]
            )
        # One short search among long ones must not make them all look cheap.
        self._work = max(
            self.searcher.size * len(search.order) / self.graph.vertices, self._work / 2
        )
        self._depth = max(eccentricity, self._depth / 2)
        return search

    def _offer_centers(self, direction: Direction, sources: Vertices, found: Distances) -> None:
        if self.radial is None or (direction is not FORWARD and self.graph.directed):
            return
        ledger, radial = self.ledger, np.flatnonzero(self.radial[sources])
        if len(radial):
            best = radial[found[radial].argmin()]
            if found[best] < ledger.radius.high or ledger.center is None:
                ledger.radius.high = found[best].item()
                ledger.center = int(self._in_whole(sources)[best])

    def count(self, direction: Direction, sources: Vertices) -> None:
        self.ledger.count(direction, self._in_whole(sources))

    def expect(self, work: float, depth: Distance) -> None:
        """Tell `plan` of recent searches: the vertices and arcs that one visits, and its levels."""
        self._work, self._depth = work, depth

    def count_pass(self) -> None:
        """Count a search from the pivots of all components at once, as Borassi et al. do."""
        self.ledger.allowance()
        self.ledger.bfs += 1

    def plan(self, sources: int) -> Plan:
        """Choose between plain and bit-parallel searches, from what recent searches took."""
        n, lanes, effort = self.graph.vertices, self.bulk.lanes, self.bulk.effort
        plans = [Plan(False, lanes, lanes * max(1, int(effort // self._work)), self._work)]
        fit = min(lanes, bit_parallel_lanes(n))
        if fit and not self.graph.weighted and self._depth:
            # Measured against a plain search: clearing the rows, the flags of each level, and the
            # rows themselves, which change once a level or once a source, whichever is less often.
            width, levels = min(WIDTH, max(1, sources // fit)), self._depth + 2
            rows = min(levels * (0.4 * self.graph.forward.arcs + 5 * n), 6 * width * self._work)
            cost = 4 * n + levels * (n / 4 + 2000) + rows
            plans.append(Plan(True, fit, fit * WIDTH * max(1, int(effort // cost)), cost / width))
        return min(plans, key=lambda plan: plan.cost)

    def search_many(self, direction: Direction, sources: Vertices) -> tuple[Vertices, Distances]:
        """Find the eccentricities of some of `sources`: as many as make one step, at least one."""
        plan = self.plan(len(sources))
        sources, found, work = self.search_shares(
            direction,
            sources[: plan.size],
            plan.lanes,
            lambda parts: self.bulk.search(self.graph, direction, parts, plan.bit_parallel),
        )
        self.expect(work / len(sources), found.max().item())
        return sources, found

    def search_shares(
        self,
        direction: Direction,
        sources: Vertices,
        lanes: int,
        search: Callable[[list[Vertices]], list[Share]],
    ) -> tuple[Vertices, Distances, int]:
        """Share `sources` among `lanes`, as far as the limits allow, and enter what `search` finds.

        Returns the sources that were searched, their eccentricities, and the work.
        """
        spare = self.ledger.allowance() - 1  # one search is held back, to trace a witness
        if not spare:
            last = self.search(direction, int(sources[0]))
            return sources[:1].copy(), last.distances[last.order[-1:]], int(self._work)
        sources = sources[: int(min(len(sources), spare))]
        parts = np.array_split(sources, min(lanes, len(sources)))
        shares = search(parts)
        found = np.concatenate([share.eccentricities for share in shares])
        done = zip(parts, shares, strict=True)
        sources = np.concatenate([part[: len(share.eccentricities)] for part, share in done])
        self.count(direction, sources)
        self._offer_centers(direction, sources, found)
        longer = found.max() > self.ledger.diameter.low or self.ledger.path is None
        if longer and self.ledger.question.diameter:
            self.enter(self.searcher.search(direction, int(sources[found.argmax()])))
        return sources, found, sum(share.work for share in shares)

    def search_each(self, direction: Direction, sources: Vertices) -> Iterator[int]:
        """Repeat `search_many` over all `sources`, which it overwrites. Yields the number left."""
        while len(sources):
            taken = sources[: self.plan(len(sources)).size]
            done, _ = self.search_many(direction, taken)
            sources = sources[len(done) :]
            if len(done) < len(taken):
                sources[: len(taken) - len(done)] = np.setdiff1d(taken, done, assume_unique=True)
            yield len(sources)
