"""The distribution over all pairs: counted, or estimated, as the schedule decides."""

import numpy as np

from diameter_cli.algorithms.counting.census import Census, ReducedCensus
from diameter_cli.algorithms.counting.schedule import Schedule
from diameter_cli.algorithms.counting.steps import Steps, Stopped
from diameter_cli.algorithms.distances.facts import Facts
from diameter_cli.algorithms.distances.measures import Measures, exact_measures, refinements
from diameter_cli.algorithms.distances.sample import CrossedSample
from diameter_cli.algorithms.multisource.bins import Bins
from diameter_cli.algorithms.multisource.histogram import Binning, PairCounts
from diameter_cli.algorithms.results import Stop
from diameter_cli.kernels.arrays import Distance

ERROR = 0.001  # of the mean, unless another is asked for


class AllPairs:
    def __init__(self, steps: Steps, facts: Facts, quantile: float | None, seed: int) -> None:
        self._graph, self._quantile = steps.graph, quantile
        self._bins = Bins.up_to(facts.longest, self._graph)
        self.sample = CrossedSample(facts, self._bins, quantile, seed, steps.context)
        self._schedule = Schedule(steps, self.sample)
        self.longest: Distance | None = None  # of all distances, once they are counted
        self.stopped: Stop | None = None

    def run(self, exact: bool, error: float | None) -> Measures:
        measures, most = None, self.sample.facts.most_pairs
        try:
            if census := self._schedule.run(Binning.exact(self._bins), exact, error, ERROR):
                counts = _counts_of(census)
                self.longest = counts.longest
                measures = exact_measures(self._graph, counts, self._bins, self._quantile, most)
                for finer in refinements(self._graph, measures, counts, self._bins, self._recount):
                    measures = finer
        except Stopped as stopped:
            self.stopped = stopped.reason
        return measures or self.sample.estimate()

    def _recount(self, bins: Bins, doubt: float) -> PairCounts | None:
        censuses = self._schedule.censuses
        census = censuses.best(censuses.plain(Binning.exact(bins)))
        return _counts_of(censuses.take(census)) if censuses.repays(census, doubt) else None


def _counts_of(census: Census) -> PairCounts:
    found: PairCounts = census.found
    if isinstance(census, ReducedCensus):
        within = np.trim_zeros(census.groups.within, "b")
        found += PairCounts(np.array([within, 0 * within]), max(len(within) - 1, 0))
    return found.doubled() if census.tally.halved else found
