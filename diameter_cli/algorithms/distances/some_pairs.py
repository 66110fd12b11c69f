"""The distribution over the pairs from one set of vertices to another, and the longest of them.

The vertices of the smaller set are the *starts*, and each is searched. With weights, the bins
depend on the longest distance, so the pairs may be counted again. The searches of a few starts are
kept for that, and for the path.
"""

import math
from dataclasses import replace

import numpy as np

from diameter_cli.algorithms.counting.census import Census
from diameter_cli.algorithms.counting.censuses import Censuses
from diameter_cli.algorithms.counting.steps import Stage, Steps, Stopped
from diameter_cli.algorithms.directions import BACKWARD, FORWARD, Direction
from diameter_cli.algorithms.distances.measures import (
    Estimate,
    Measures,
    exact_measures,
    refinements,
)
from diameter_cli.algorithms.engine.ledger import longest_path
from diameter_cli.algorithms.engine.searcher import Search
from diameter_cli.algorithms.multisource.bins import Bins
from diameter_cli.algorithms.multisource.histogram import Binning, PairCounts
from diameter_cli.algorithms.results import Diameter, Stop
from diameter_cli.kernels.arrays import Flags, vertices_in
from diameter_cli.kernels.lazy import lazy
from diameter_cli.kernels.multisource.repeated import retell


class SomePairs:
    def __init__(self, steps: Steps, sources: Flags, targets: Flags) -> None:
        self._steps, self._graph, self._searcher = steps, steps.graph, steps.structure.searcher
        self.sizes = int(sources.sum()), int(targets.sum())
        self.possible = math.prod(self.sizes) - int(np.count_nonzero(sources & targets))
        self._way = BACKWARD if self.sizes[1] < self.sizes[0] else FORWARD
        self._starts, self._ends = (targets, sources) if self._way else (sources, targets)
        cells = min(self.sizes) * max(self._graph.vertices, steps.tuning.step_visits)
        self._few = min(self.sizes) == 1 or cells <= steps.tuning.kept_distances
        self._kept: list[Search] = []
        self._left = 0  # the starts that a stopped count did not come to
        self.stopped: Stop | None = None
        self.diameter: Diameter | None = None

    @property
    def searched(self) -> int:
        return len(self._kept)

    def run(self, quantile: float | None, diameter: bool) -> Measures:
        graph, bins = self._graph, Bins.up_to(longest_path(self._graph), self._graph)
        counts = self._first_count(bins)
        measures = exact_measures(graph, counts, bins, quantile, self.possible)
        if self._left:
            return self._bounded(measures)
        try:
            if diameter:
                self.diameter = self._witness(counts)
            fit = Bins.up_to(counts.longest, graph)
            if fit.width < bins.width and (finer := self._recount(fit, math.inf)):
                counts, bins = finer, fit
                measures = exact_measures(graph, counts, bins, quantile, self.possible)
            for refined in refinements(graph, measures, counts, bins, self._recount):
                measures = refined
        except Stopped as stopped:
            self.stopped = stopped.reason
        return measures

    def _first_count(self, bins: Bins) -> PairCounts:
        """Of the starts that it comes to within the limits."""
        census = None if self._few else self._census(bins)
        try:
            if census:
                self._censuses.take(census)
            else:
                self._steps.stage = Stage("search from each", min(self.sizes))
                for start in vertices_in(self._starts).tolist():
                    self._keep(self._way, start)
        except Stopped as stopped:
            self.stopped = stopped.reason
        self._left = census.sources - census.searched if census else min(self.sizes) - self.searched
        return census.found if census else self._retold(bins)

    def _keep(self, way: Direction, start: int) -> None:
        def search() -> None:
            self._kept.append(self._searcher.search(way, start))

        self._steps.take(self, search, self._steps.budget.exhausted)

    @lazy
    def _censuses(self) -> Censuses:
        return Censuses(self._steps, self._steps.planner())

    def _census(self, bins: Bins) -> Census:
        return self._censuses.chosen(Binning.exact(bins, self._ends), self._starts, self._way)

    def _retold(self, bins: Bins) -> PairCounts:
        tally = Binning.exact(bins, self._ends)
        kept = tally.open(self._steps.structure.network, vertices_in(self._starts), 0)
        for place, search in enumerate(self._kept):
            retell(search.order, search.distances, place, kept)
        return tally.close(kept, 0)

    def _recount(self, bins: Bins, doubt: float) -> PairCounts | None:
        if self._few:
            return self._retold(bins)
        census = self._census(bins)
        return self._censuses.take(census).found if self._censuses.repays(census, doubt) else None

    def _witness(self, counts: PairCounts) -> Diameter:
        """The longest distance, with a path."""
        if not counts.longest:
            distance, path = 0, vertices_in(self._ends if self._way else self._starts)[:1]
        else:
            assert counts.target is not None
            if self._few:
                end = counts.target
                search = next(each for each in self._kept if each.distances[end] == counts.longest)
            else:
                self._keep(self._way.opposite, counts.target)
                search = self._kept.pop()
                end = int(search.order[self._starts[search.order]][-1])
            distance, path = search.distances[end].item(), self._searcher.path(search, end)
        length, labels = self._graph.length(distance), tuple(self._graph.labels.of(path))
        return Diameter(length, length, True, self._steps.budget.bfs, labels)

    def _bounded(self, seen: Measures) -> Measures:
        """The measures of the pairs that were counted, with bounds that hold for all."""
        graph, pairs = self._graph, seen.pairs.value
        others = min(self._left * max(self.sizes), self.possible - pairs)
        longest, share = graph.length(longest_path(graph)), others / (pairs + others or 1)
        mean = seen.mean.value if seen.mean else 0.0
        effective = min(seen.effective_diameter.value, longest) if seen.effective_diameter else 0
        efficiency = seen.efficiency and replace(seen.efficiency, upper=math.inf)
        return replace(
            seen,
            exact=False,
            pairs=Estimate(pairs, pairs, pairs + others),
            mean=Estimate(mean, mean * (1 - share), mean + (longest - mean) * share),
            effective_diameter=Estimate(effective, 0, longest) if seen.quantile else None,
            resolution=0,
            efficiency=efficiency,
            harmonic_diameter=efficiency and efficiency.inverse(),
            sum=None,
        )
