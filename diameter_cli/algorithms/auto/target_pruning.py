"""Pair pruning for all eccentricities: the farthest that each source gets among the targets.

This module chooses the searches; `open_pairs.py` has the invariant. A source's threshold is its own
lower bound, which a search back from a target raises. On real graphs a few dozen targets are the
farthest of everyone, and the others close. On a road map, the rule of Dragan, Habib and Viennot
(arXiv:1803.04660) closes sources too: search from the open one of least lower bound. Each move is
taken as often as it pays.

Cost: at worst a search for each vertex, in bulk.
"""

from math import inf, log

import numpy as np

from diameter_cli.algorithms.auto.followers import Followers
from diameter_cli.algorithms.auto.goal import Goal
from diameter_cli.algorithms.auto.open_pairs import OpenPairs
from diameter_cli.algorithms.auto.open_set import OpenSet
from diameter_cli.algorithms.auto.radius import antipode
from diameter_cli.algorithms.directions import BACKWARD, FORWARD, EachWay
from diameter_cli.algorithms.engine.searcher import Search, strong_component
from diameter_cli.algorithms.engine.vertex_bounds import VertexBounds
from diameter_cli.kernels.arrays import Distance, Distances, vertices_in
from diameter_cli.kernels.lazy import lazy
from diameter_cli.kernels.multisource.events import WIDTH
from diameter_cli.kernels.pruning.landmarks import select_far


class TargetPruning:
    def __init__(self, bounds: VertexBounds, hub_searches: EachWay[Search], goal: Goal) -> None:
        """`bounds` has learnt from the hub's searches."""
        self.bounds, self.run, self.hub_searches, self.goal = bounds, bounds.run, hub_searches, goal
        self.low, self.high = bounds.low[FORWARD], bounds.high[FORWARD]
        self.core = strong_component(hub_searches)
        self._untried = self.core.copy()
        self.opened = goal.open(bounds) & hub_searches.backward.reached()
        self.sources = OpenSet(self.run, FORWARD, vertices_in(self.opened))
        reached = vertices_in(hub_searches.forward.reached())
        self.targets = OpenSet(self.run, BACKWARD, reached)
        self.pairs = OpenPairs(self.run, EachWay([self.sources, self.targets]))
        self._thresholds = np.zeros_like(self.low)  # by which the sources' distances are shifted
        self._zero = self.run.ledger.longest * 0
        self.followers: Followers | None = None
        self._searches = self._closed_at = 0

    def prune(self) -> Distances:
        """Close every source. Returns, for each, a bound on its distances to the targets."""
        try:
            self._prune()
        finally:
            through = self._conclude()
        return through

    def _prune(self) -> None:
        """A move is chosen by its recent gain, times the steps for which it has rested.

        The gain is the fall in the logarithms of the open sets, for each search.
        """
        pairs, idle = self.pairs, self.run.tuning.idle_gain
        self._tabulate(self.hub_searches)
        self._close("search from the hub")
        moves = self._from_gateway, self._from_central_source, self._from_far_target
        gains, rests = [inf] * len(moves), [0] * len(moves)
        while pairs:
            if pairs.pace.stalled(len(pairs), patient=self._patient()):
                self._close(self._in_bulk())
                continue
            turn = max(range(len(moves)), key=lambda i: (gains[i] + idle) * (1 + rests[i]))
            before, bfs = self._size(), self.run.ledger.bfs
            self._close(moves[turn]())
            gain = (before - self._size()) / (self.run.ledger.bfs - bfs)
            gains[turn] = gain if gains[turn] == inf else (gains[turn] + gain) / 2
            rests = [0 if i == turn else rest + 1 for i, rest in enumerate(rests)]

    def _patient(self) -> bool:
        """On a large graph, a batch that is half empty does not repay its memory."""
        few = len(self.pairs) <= WIDTH // 2 and self.followers is None
        return few and self.run.graph.vertices >= self.run.tuning.patient_vertices

    def _size(self) -> float:
        return log(1 + len(self.sources)) + log(1 + len(self.targets))

    @lazy
    def _at_once(self) -> int:
        """The searches that a move makes side by side."""
        searcher = self.run.searcher
        return min(searcher.pool.size, self.run.tuning.most_at_once) if searcher.side_by_side else 1

    @lazy
    def _quiet(self) -> Distances:
        """Negated traffic, so that the least is the busiest."""
        return -self.run.structure.traffic().astype(np.float32)

    def _from_central_source(self) -> str:
        """The open source of least lower bound and, if that was not tight, its antipode."""
        run, ways = self.run, len(self.run.directions)
        chosen = self.sources.least(self.low, self._quiet, max(self._at_once // ways, 1))
        hoped = run.ledger.widened(self.low[chosen])
        tried = zip(self._from_landmarks(chosen.tolist()), hoped, strict=True)
        missed = [search for search, low in tried if search.eccentricity > low]
        self._from_targets(sorted({antipode(self.bounds, search) for search in missed}))
        return "search from a central source"

    def _from_far_target(self) -> str:
        self._from_far_targets()
        return "search from a far target"

    def _from_gateway(self) -> str:
        """A far target, and then the busiest vertex on a shortest path to it from the hub."""
        run, hub = self.run, self.hub_searches.forward.distances
        gateways = set()
        for far in self._from_far_targets()[: max(self._at_once // len(run.directions), 1)]:
            on_the_way = far.distances <= run.ledger.widened(hub[far.source]) - hub
            if len(between := np.flatnonzero(self._untried & on_the_way)):
                gateways.add(int(between[self._quiet[between].argmin()]))
        self._from_landmarks(sorted(gateways))
        return "searches from a far target and on the way to it"

    def _from_far_targets(self) -> list[Search]:
        """The open targets of highest bound, and of those the farthest from all landmarks."""
        targets, totals = self.targets, self.bounds.totals[BACKWARD]
        high, chosen = targets.high.copy(), []
        for _ in range(min(self._at_once, len(targets))):
            chosen.append(select_far(targets.vertices, high, totals))
            high[targets.vertices == chosen[-1]] = 0
        return self._from_targets(chosen)

    def _from_targets(self, targets: list[int]) -> list[Search]:
        if not self.run.graph.directed:
            return self._from_landmarks(targets)
        searches = self.run.search_all([(BACKWARD, target) for target in targets])
        for search in searches:
            self._learn(search)
        return searches

    def _from_landmarks(self, vertices: list[int]) -> list[Search]:
        """Search each way from each. Returns the forward searches."""
        directions = self.run.directions
        found = self.run.search_all([(way, vertex) for vertex in vertices for way in directions])
        for start in range(0, len(found), len(directions)):
            self._learn_landmark(EachWay(found[start : start + len(directions)]))
        return found[:: len(directions)]

    def _learn(self, search: Search) -> None:
        """A search closes its vertex: as a source, as a target, or on an undirected graph both."""
        self.bounds.learn_lows(search)
        self._searches += 1
        if search.direction is FORWARD:
            self.high[search.source] = search.eccentricity
            self.sources.bound(search.source, self._zero)
        if search.direction is BACKWARD or not self.run.graph.directed:
            self.targets.bound(search.source, self._zero)

    def _learn_landmark(self, searches: EachWay[Search]) -> None:
        for search in searches:
            self._learn(search)
        if self.core[searches.forward.source]:
            self._tabulate(searches)

    def _tabulate(self, searches: EachWay[Search]) -> None:
        self._untried[searches.forward.source] = False
        inward = searches.backward.distances - self._thresholds
        self.pairs.add_landmark(inward, searches.forward.distances)

    def _in_bulk(self) -> str:
        if self.followers is None:
            waiting = np.zeros(self.run.graph.vertices, np.bool_)
            waiting[self.sources.vertices] = True
            self.followers = Followers(self.bounds, waiting, self.goal)
            self.sources.high[~self.followers.leads[self.sources.vertices]] = 0
            self.pairs.close(self._zero, 0)
            if not self.pairs:
                return "trees and twins"
        if self._sources_are_cheaper():
            searched, found, high = self.pairs.search_in_bulk(self.sources, self.core)
            self.bounds.learn_exact(FORWARD, searched, found)
            shifted = (high - self._thresholds)[self.sources.vertices]
            np.minimum(self.sources.high, shifted, out=self.sources.high)
            return "searches in bulk from sources"
        targets = self.targets
        candidates = targets.vertices[np.lexsort((targets.vertices, targets.high))[::-1]]
        searched, _ = self.pairs.pace.bulk.search(BACKWARD, candidates, self.low)
        targets.high[np.isin(targets.vertices, searched, kind="table")] = 0
        return "searches in bulk from targets"

    def _sources_are_cheaper(self) -> bool:
        bulk, sources, targets = self.pairs.pace.bulk, len(self.sources), len(self.targets)
        from_targets = targets * bulk.visits(bulk.plan(targets, targets=True))
        return (
            sources * bulk.visits(bulk.plan(sources)) <= self.run.tuning.target_bias * from_targets
        )

    def _close(self, step: str) -> None:
        ledger, pairs, goal = self.run.ledger, self.pairs, self.goal
        if pairs:
            limits = goal.enough, ledger.widened(self._zero + 1), goal.cutoff
            cells = self.sources.shift(self._thresholds, self.low, *limits)
            pairs.pace.spend(cells * self.run.tuning.cell_visits)
            pairs.close(self._zero, self._searches - self._closed_at)
        self._closed_at = self._searches
        radius_low = self.bounds.radius_low() if ledger.radius.wanted else 0
        self.run.report(step, len(pairs), self._diameter_high(), radius_low)

    @lazy
    def _rest(self) -> Distance:
        """A bound on the eccentricities that the pairs here do not account for in full."""
        return self.high.max(initial=0, where=~(self.opened & self.core)).item()

    def _diameter_high(self) -> Distance:
        """While the diameter is wanted nothing is `enough`, so a closed source is known exactly."""
        if not self.run.ledger.diameter.wanted or self.followers:
            return inf
        beyond = self._open_high().max(initial=0).item() if self.pairs else 0
        return max(self.run.ledger.widened(self.low.max().item()), beyond, self._rest)

    def _open_high(self) -> Distances:
        """For each open source, a bound on its distances to the open targets."""
        return self.sources.high + self._thresholds[self.sources.vertices]

    def _conclude(self) -> Distances:
        """Enter what is proven of each source: all of it if no pair is open, and else a part."""
        sources, unreached = self.sources, self.bounds.unreached
        proven = self.opened & (self.low < self.goal.cutoff)
        if self.followers:
            proven &= self.followers.leads
        through = np.where(proven, self.goal.thresholds(self.bounds), unreached)
        if self.pairs:
            through[sources.vertices] = np.maximum(through[sources.vertices], self._open_high())
        np.minimum(self.high, through, out=self.high, where=self.core)
        if self.followers:
            self.followers.follow(through)
        return through
