"""When to sample, when to count every pair, and when to stop.

A pilot of a search or a few tells what searches cost. An estimate then grows its sample in rounds,
until the mean is as close as was asked or the census would be no dearer than the next round. A long
census keeps a sample growing beside it, from which it answers if it is stopped.
"""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace

from diameter_cli.algorithms.distances.census import Census, ReducedCensus, SweptCensus
from diameter_cli.algorithms.distances.facts import Facts
from diameter_cli.algorithms.distances.intervals import Intervals
from diameter_cli.algorithms.distances.measures import (
    Measures,
    effective_diameter,
    exact_measures,
    quantile_bin,
)
from diameter_cli.algorithms.distances.sample import Sample
from diameter_cli.algorithms.engine.context import Context
from diameter_cli.algorithms.multisource.bins import Bins
from diameter_cli.algorithms.multisource.contractor import STEP
from diameter_cli.algorithms.multisource.executors import Halted, never
from diameter_cli.algorithms.multisource.histogram import BLOCK, Binning, PairCounts
from diameter_cli.algorithms.multisource.task import Task
from diameter_cli.algorithms.multisource.traversals import Phast
from diameter_cli.algorithms.results import Stop
from diameter_cli.kernels.arrays import Distance

ERROR = 0.001  # of the mean, unless another is asked for


@dataclass
class Stage:
    """How far the census or the sample has come."""

    exact: bool
    needed: int = 0  # searches, as far as can be told
    searched: int = 0
    seconds: float = 0.0  # spent on those
    contracting: bool = False  # in order to make them

    @property
    def step(self) -> str:
        return (
            STEP if self.contracting else "count every pair" if self.exact else "sample the pairs"
        )

    @property
    def seconds_left(self) -> float | None:
        return self.seconds * (self.needed / self.searched - 1) if self.searched else None


class _Stopped(Exception):
    def __init__(self, reason: Stop) -> None:
        self.reason = reason


class Schedule:
    def __init__(
        self,
        facts: Facts,
        quantile: float | None,
        seed: int,
        context: Context,
        listener: Callable[["Schedule", Stage], None] | None,
    ) -> None:
        self._facts, self._graph, self._quantile = facts, facts.graph, quantile
        self._budget, self._tuning, self._listener = context.budget, context.tuning, listener
        self._bins = Bins.up_to(facts.longest, self._graph)
        self._sample = Sample(facts, self._bins, seed, context)
        self._contractor = facts.structure.contractor(context.budget)
        self._estimate: Measures | None = None
        self._stage = Stage(exact=False)
        self.longest: Distance | None = None  # of all distances, once they are counted
        self.stopped: Stop | None = None

    def run(self, exact: bool, error: float | None) -> Measures:
        try:
            self._pilot()
            plain = self._plain_census(self._bins)
            if error is None and not exact:
                self._prepare_census(plain, self._tuning.exact_cost)
            quick = error is None and self._best(plain).cost <= self._tuning.exact_cost
            wanted = exact or quick or not self._graph.edges
            error = 0.0 if exact else error or ERROR
            if not (wanted and self._affords(plain)) and self._narrow(plain, error):
                return self.estimate()
            self._prepare_census(plain, math.inf)
            counts = self._count(self._best(plain), sampling=True)
        except _Stopped as stopped:
            self.stopped = stopped.reason
            self._top_up()
            return self.estimate()
        self.longest = counts.longest
        measures = exact_measures(self._graph, counts, self._bins, self._quantile)
        return self._refined(measures, counts)

    def estimate(self) -> Measures:
        """What the sample says by now."""
        if self._estimate is None or self._estimate.sample != self._sample.size:
            self._estimate = Intervals(self._sample, self._facts).measures(self._quantile)
        return self._estimate

    def _plain_census(self, bins: Bins) -> Census:
        kind = Census if self._graph.weighted else ReducedCensus
        return kind(self._graph, bins, self._sample.planner)

    def _best(self, plain: Census) -> Census:
        """That census, or a better one by the hierarchy as it now stands."""
        if not self._sample.planner.can(Phast):
            return plain
        swept = SweptCensus(self._graph, plain.tally.bins, self._sample.planner)
        better = self._contractor.forced or swept.cost <= plain.cost
        return swept if better and self._affords(swept) else plain

    def _prepare_census(self, plain: Census, most: float) -> None:
        """Contract, if that pays and may bring the whole cost within `most`."""
        planner, rival = self._sample.planner, plain.cost
        if isinstance(plain, ReducedCensus):  # by its order and its twins, it may beat its model
            rival -= self._tuning.contraction_doubt * self._contractor.setup
        swept = SweptCensus(self._graph, self._bins, planner)
        task = Task(planner.network, planner.profile, swept.tally, self._graph.vertices, rival)
        if self._contractor.outlook(task) <= most and self._affords(swept):
            self._contract(task)

    def _prepare_sample(self, plain: Census, size: float) -> None:
        """Contract, if that pays for a sample that is expected to grow to `size`."""
        sample, planner = self._sample, self._sample.planner
        searches = len(sample.directions) * (min(size, self._graph.vertices) - sample.size)
        searches = min(searches, self._budget.searches_left)
        rival = min(searches * sample.plan.cost, plain.cost)
        self._contract(Task(planner.network, planner.profile, Binning(self._bins), searches, rival))

    def _contract(self, task: Task) -> None:
        stage, self._stage = self._stage, Stage(False, int(task.sources), contracting=True)
        self._contractor.contract(task, self._report)
        self._stage = stage

    def _affords(self, census: Census) -> bool:
        left = self._budget.searches_left
        return self._graph.vertices <= left or census.sources <= left

    def _pilot(self) -> None:
        """Search until much of the graph was visited, or it is plain that little will be."""
        sample, graph, tuning = self._sample, self._graph, self._tuning
        cost = sample.planner.network.search_cost(graph.vertices, graph.forward.arcs)
        if graph.vertices * cost <= tuning.trivial_cost:
            return
        most = min(BLOCK, graph.vertices // 32 + 1)
        halted = never if cost <= tuning.unstoppable_cost else self._budget.halted
        while sample.size < most and 2 * sample.work.arcs < graph.forward.arcs:
            self._grow(min(4 * sample.size or 1, most), halted)
            sample.planner.profile = sample.work.profile

    def _next_round(self, factor: float) -> int:
        """The size of a sample that is `factor` times as large, in whole batches."""
        sample, unit, searches = self._sample, 16, self._tuning.first_round
        plan = sample.plan
        if (size := plan.batch.size) > searches:
            unit, searches = size, 2 * size
        elif plan.traversal is Phast:
            unit = size
        first = searches // len(sample.directions)
        more = first if sample.size < first else max(sample.size * (factor - 1), 1)
        return min(sample.size + unit * math.ceil(more / unit), self._graph.vertices)

    def _narrow(self, census: Census, error: float) -> bool:
        """Grow the sample until the mean is within `error`, or a census is the better way (False).

        With an `error` of zero, only a limit ends it.
        """
        sample, factor, n = self._sample, 1.0 if error else math.inf, self._graph.vertices
        stage = self._stage = Stage(exact=False)
        while sample.size < n:
            guess = self._tuning.sample_guess / error if error else n
            self._prepare_sample(census, max(guess, (sample.size or 1) * factor))
            goal = self._next_round(min(factor, self._tuning.most_growth))
            dearer = 2 * goal > n or sample.cost(goal) >= self._best(census).cost
            if error and dearer and self._affords(census):
                return False
            ahead = min(n, max(goal, (sample.size or 1) * factor)) - sample.size
            searches = min(ahead * len(sample.directions), self._budget.searches_left)
            stage.needed = stage.searched + int(searches)
            self._report()
            self._grow(goal, self._budget.halted)
            if error and (mean := self.estimate().mean):
                if mean.error <= error:
                    return True
                factor = 1.1 * mean.error / error
        raise _Stopped("time-limit" if self._affords(census) else "max-bfs")

    def _grow(self, goal: int, halted: Halted) -> None:
        sample = self._sample
        allowed = int(min(goal, sample.size + self._budget.searches_left / len(sample.directions)))
        while sample.size < allowed:
            self._step(sample, lambda: sample.step(allowed, halted), halted)
        if allowed < goal:
            raise _Stopped("max-bfs")

    def _top_up(self) -> None:
        """A stopped run that has no sample to speak of takes one, if that is quickly done."""
        sample, goal, self._stage = self._sample, self._next_round(1), Stage(exact=False)
        quick = sample.cost(goal) <= self._tuning.unstoppable_cost
        if quick and sample.size < self._tuning.first_round:
            with suppress(_Stopped):
                self._grow(goal, never)

    def _count(self, census: Census, sampling: bool) -> PairCounts:
        budget = self._budget
        halted = never if census.cost <= self._tuning.trivial_cost else budget.halted
        stage = self._stage = Stage(exact=True, needed=self._graph.vertices)
        self._report()
        while True:
            if sampling:
                self._sample_beside(census)
            if census.searched == census.sources:
                return census.found()
            if sampling and (stage.seconds_left or 0) > 3 * budget.seconds_left > 0:
                self._narrow(census, 0.0)  # it cannot finish in time, which the sample can use
            stage.needed = census.sources
            self._step(census, lambda: census.step(halted), halted)

    def _sample_beside(self, census: Census) -> None:
        """Give the sample its share, but no search that the census may need."""
        sample, budget, tuning = self._sample, self._budget, self._tuning
        done = census.searched and census.searched / census.sources
        while done < 1 and (goal := self._next_round(1.5)) > sample.size:
            searches = 2 * (goal - sample.size) + self._graph.vertices - census.searched
            long = census.cost > tuning.exact_cost / 2
            urgent = long or sample.cost(goal) > tuning.unstoppable_cost
            first = urgent and sample.size < tuning.first_round // 2
            share = tuning.first_sample_share if first else (1 + done) * tuning.sample_share
            dear = sample.cost(goal) - sample.cost(0) > share * census.cost
            if dear or searches > budget.searches_left:
                return
            self._grow(goal, budget.halted)

    def _refined(self, measures: Measures, counts: PairCounts) -> Measures:
        """Count again within the quantile's bin, while that is cheap or the bin is coarse."""
        bins, tuning = self._bins, self._tuning
        while measures.resolution and (rough := measures.effective_diameter) and self._quantile:
            width, bins = bins.width, bins.within(quantile_bin(counts, self._quantile)[0])
            census = self._best(self._plain_census(bins))
            coarse = measures.resolution > tuning.coarse_quantile * rough.value
            worth = bins.width < width and (coarse or census.cost <= tuning.recount_cost)
            if not (worth and self._affords(census)):
                break
            try:
                counts = self._count(census, sampling=False)
            except _Stopped as stopped:
                self.stopped = stopped.reason
                break
            found, resolution = effective_diameter(self._graph, counts, bins, self._quantile)
            measures = replace(measures, effective_diameter=found, resolution=resolution)
        return measures

    def _step(self, work: Sample | Census, step: Callable[[], None], halted: Halted) -> None:
        """Take a step of some `work`, and enter it in the books."""
        if reason := halted():
            raise _Stopped(reason)
        budget, stage = self._budget, self._stage
        before, started = work.searched, budget.seconds
        step()
        budget.bfs += work.searched - before
        if stage.exact == isinstance(work, Census):
            stage.searched += work.searched - before
            stage.seconds += budget.seconds - started
        self._report()

    def _report(self) -> None:
        if self._listener and self._stage.needed and self._graph.edges:
            self._listener(self, self._stage)
