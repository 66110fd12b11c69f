"""Pair pruning for the diameter: the greatest distance of a pair that the core connects.

This module chooses the searches; `open_pairs.py` has the invariant. Every pair's threshold is the
lower bound L, which is the answer once no pair is open. On an undirected graph the sources and the
targets are one set.

Cost: a handful of searches on real graphs, and at worst one for each vertex, in bulk. Memory
is a few words a vertex.
"""

import numpy as np

from diameter_cli.algorithms.auto.open_pairs import OpenPairs
from diameter_cli.algorithms.auto.open_set import OpenSet
from diameter_cli.algorithms.directions import FORWARD, EachWay
from diameter_cli.algorithms.engine.creep import Creep
from diameter_cli.algorithms.engine.searcher import Request, Search, strong_component
from diameter_cli.algorithms.engine.vertex_bounds import VertexBounds
from diameter_cli.kernels.arrays import Distance, Flags, vertices_in
from diameter_cli.kernels.lazy import lazy
from diameter_cli.kernels.pruning.landmarks import select_central, select_far


class PairPruning:
    def __init__(self, bounds: VertexBounds, hub_searches: EachWay[Search], rest: Distance) -> None:
        """`rest` bounds the other pairs of the graph."""
        self.bounds, self.run, self.ledger = bounds, bounds.run, bounds.run.ledger
        self.hub_searches, self.rest = hub_searches, rest
        self._pairs: OpenPairs | None = None
        # A bound on the pairs that are not in `_pairs`: at first, all.
        self._high = hub_searches.forward.eccentricity + hub_searches.backward.eccentricity
        self._searches = self._closed_at = 0
        self._creep = Creep(self.run)

    @lazy
    def core(self) -> Flags:
        return strong_component(self.hub_searches)

    @lazy
    def _untried(self) -> Flags:
        return self.core.copy()

    def high(self) -> Distance:
        """A bound on all the pairs."""
        return self._high if self._pairs is None else max(self._high, self._pairs.high())

    def prune(self) -> None:
        """Close every pair, unless the diameter is settled first."""
        run = self.run
        pairs, far = self._open()
        while pairs and self.ledger.diameter.wanted:
            if pairs.pace.stalled(len(pairs)):
                self._search_in_bulk(pairs)
                step = "searches in bulk"
            elif not far or (central := self._next_landmark(pairs, far)) < 0:
                far = EachWay(run.search_all(self._far_requests(pairs)))
                self._learn(pairs, far, landmark=not run.graph.directed)
                step = "search from a far vertex"
            elif run.searcher.side_by_side and not run.graph.directed:
                # The second thread is idle, so it takes the next far vertex on the chance.
                requests = dict.fromkeys([(FORWARD, central), *self._far_requests(pairs)])
                searches = run.search_all(list(requests))
                for search in searches:
                    self._learn(pairs, EachWay([search]), landmark=True)
                far, step = EachWay(searches[1:]), "searches from a central and a far vertex"
            else:
                self._learn(pairs, run.search_both(central), landmark=True)
                far, step = EachWay(), "search from a central vertex"
            self._close(pairs, step)

    def _open(self) -> tuple[OpenPairs, EachWay[Search]]:
        """Search from the hub's far ends, and open the vertices that the hub cannot then close.

        On many small-world graphs that is the end, and no pass over the vertices is ever made.
        """
        run, hub = self.run, self.hub_searches
        self._report("search from the hub", min(len(search.order) for search in hub))
        ends = [(outward.direction, inward.farthest) for outward, inward in hub.with_opposites()]
        far = EachWay(run.search_all(ends))
        step = "search from a far vertex"
        if self._high <= self.ledger.ceiling:
            self._report(step, 0)
        searched = [*hub, *far]
        landmarks = [hub] if run.graph.directed else [hub, far]
        for search in searched:
            self._note(search)
        members = self._beyond(hub)
        if (count := int(min(map(np.count_nonzero, members)))) > max(run.graph.vertices // 2, 1):
            # The hub is off-centre, as on a road map. A better landmark will spare a large table.
            self._report(step, count)
            self._untried[[searches.forward.source for searches in landmarks]] = False
            if (central := self._central(far)) >= 0:
                searches, far = run.search_both(central), EachWay()
                for search in searches:
                    self._note(search)
                members = list(map(np.logical_and, members, self._beyond(searches)))
                landmarks.append(searches)
                searched += searches
                step = "search from a central vertex"
        self._high = min(self._high, self.ledger.ceiling)
        sides = EachWay(
            OpenSet(run, direction, vertices_in(flags))
            for direction, flags in zip(run.directions, members, strict=True)
        )
        pairs = self._pairs = OpenPairs(run, sides)
        for searches in landmarks:
            self._tabulate(pairs, searches)
        for search in searched:
            sides[search.direction].bound(search.source, search.eccentricity)
        self._close(pairs, step)
        return pairs, far

    def _beyond(self, landmark: EachWay[Search]) -> list[Flags]:
        """For each side, the vertices that this landmark's eccentricities leave open."""
        return [
            inward.reached() & (inward.distances > self.ledger.ceiling - outward.eccentricity)
            for outward, inward in landmark.with_opposites()
        ]

    def _far_requests(self, pairs: OpenPairs) -> list[Request]:
        """Each side's open vertex of highest bound, whose search may raise L."""
        totals = self.bounds.totals
        return [
            (side.direction, select_far(side.vertices, side.high, totals[side.direction]))
            for side in pairs.sides
        ]

    def _next_landmark(self, pairs: OpenPairs, far: EachWay[Search]) -> int:
        if self._creep.should_jump(len(pairs)):
            vertices = min(pairs.sides, key=len).vertices
            if (landing := self._creep.landing(vertices[self._untried[vertices]])) >= 0:
                return landing
        return self._central(far)

    def _central(self, far: EachWay[Search]) -> int:
        """A central vertex that might close those like the far ones; -1 if there is none."""
        low, totals = self.bounds.low, self.bounds.totals
        ends = far.forward.distances, far.backward.distances
        return select_central(
            self._untried, *ends, *low, *totals, self._searches, self.ledger.ceiling
        )

    def _note(self, search: Search) -> None:
        self.bounds.learn_lows(search)
        self._searches += 1

    def _learn(self, pairs: OpenPairs, searches: EachWay[Search], *, landmark: bool) -> None:
        """On an undirected graph every search makes a landmark; on a digraph that takes two."""
        if landmark:
            self._tabulate(pairs, searches)
        for search in searches:
            self._note(search)
            pairs.sides[search.direction].bound(search.source, search.eccentricity)

    def _tabulate(self, pairs: OpenPairs, searches: EachWay[Search]) -> None:
        self._untried[searches.forward.source] = False
        pairs.add_landmark(searches.backward.distances, searches.forward.distances)

    def _search_in_bulk(self, pairs: OpenPairs) -> None:
        side = min(pairs.sides, key=len)
        sources, found, high = pairs.search_in_bulk(side, self.core)
        np.minimum(side.high, high[side.vertices], out=side.high)
        self.bounds.learn_exact(side.direction, sources, found)

    def _close(self, pairs: OpenPairs, step: str) -> None:
        pairs.close(self.ledger.ceiling, self._searches - self._closed_at)
        self._closed_at = self._searches
        self._report(step, len(pairs), self.bounds.radius_low() if self.ledger.radius.wanted else 0)

    def _report(self, step: str, open_vertices: int, radius_low: Distance = 0) -> None:
        self.run.report(step, open_vertices, max(self.high(), self.rest), radius_low)
