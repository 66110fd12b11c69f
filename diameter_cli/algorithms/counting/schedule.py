"""When to sample, when to count every pair, and when to stop.

A pilot of a search or a few tells what searches cost. An estimate then grows its sample in rounds,
until it is as close as was asked or the census would be no dearer than the next round. A long
census keeps a sample growing beside it, from which it answers if it is stopped.
"""

import math
from contextlib import suppress

from diameter_cli.algorithms.counting.census import Census
from diameter_cli.algorithms.counting.censuses import Censuses
from diameter_cli.algorithms.counting.sample import Sample
from diameter_cli.algorithms.counting.steps import Stage, Steps, Stopped
from diameter_cli.algorithms.multisource.executors import Halted, never
from diameter_cli.algorithms.multisource.tallies import Additive
from diameter_cli.algorithms.multisource.task import Task
from diameter_cli.algorithms.multisource.traversals import Phast

_SAMPLING = "sample the pairs"


class Schedule:
    def __init__(self, steps: Steps, sample: Sample) -> None:
        self._steps, self._sample, self._graph = steps, sample, steps.graph
        self._budget, self._tuning = steps.budget, steps.tuning
        self.censuses = Censuses(steps, sample.planner)

    def run(self, tally: Additive, exact: bool, error: float | None, usual: float) -> Census | None:
        """A finished census, or None if the sample is within the error: if none is given, `usual`.

        It raises `Stopped` at a limit.
        """
        censuses = self.censuses
        try:
            self._pilot()
            plain = censuses.plain(tally)
            if error is None and not exact:
                censuses.prepare(plain, self._tuning.exact_cost)
            quick = error is None and censuses.best(plain).cost <= self._tuning.exact_cost
            wanted = exact or quick or not self._graph.edges
            error = 0.0 if exact else error or usual
            if not (wanted and censuses.affords(plain)) and self._narrow(plain, error):
                return None
            censuses.prepare(plain, math.inf)
            census = censuses.best(plain)
            return censuses.take(census, lambda: self._sample_beside(census))
        except Stopped:
            self._top_up()
            raise

    def grow_to(self, size: int) -> None:
        """Take a sample of just this size, and no census."""
        sample = self._sample
        self._prepare_sample(size, math.inf)
        self._steps.stage = Stage("search from each target", size * len(sample.directions))
        cheap = sample.cost(size) <= self._tuning.trivial_cost
        self._grow(size, never if cheap else self._budget.halted)

    def _prepare_sample(self, size: float, rival: float) -> None:
        """Contract, if that pays for a sample that is expected to grow to `size`."""
        sample, planner = self._sample, self._sample.planner
        searches = len(sample.directions) * (min(size, self._graph.vertices) - sample.size)
        searches = min(searches, self._budget.searches_left)
        rival = min(searches * sample.plan.cost, rival)
        self._steps.contract(
            Task(planner.network, planner.profile, sample.tally(0), searches, rival)
        )

    def _pilot(self) -> None:
        """Search until much of the graph was visited, or it is plain that little will be."""
        sample, graph, tuning = self._sample, self._graph, self._tuning
        cost = sample.planner.network.search_cost(graph.vertices, graph.forward.arcs)
        if graph.vertices * cost <= tuning.trivial_cost:
            return
        most = min(tuning.longest_pilot, graph.vertices // 32 + 1)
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
        """Grow the sample until it is within `error`, or a census is the better way (False).

        With an `error` of zero, only a limit ends it.
        """
        sample, factor, n = self._sample, 1.0 if error else math.inf, self._graph.vertices
        censuses = self.censuses
        stage = self._steps.stage = Stage(_SAMPLING)
        while sample.size < n:
            guess = sample.guess(error) if error else n
            self._prepare_sample(max(guess, (sample.size or 1) * factor), census.cost)
            goal = self._next_round(min(factor, sample.most_growth))
            dearer = 2 * goal > n or sample.cost(goal) >= censuses.best(census).cost
            if error and dearer and censuses.affords(census):
                return False
            ahead = min(n, max(goal, (sample.size or 1) * factor)) - sample.size
            searches = min(ahead * len(sample.directions), self._budget.searches_left)
            stage.needed = stage.searched + int(searches)
            self._steps.report()
            self._grow(goal, self._budget.halted)
            if error and (factor := sample.growth(error)) <= 1:
                return True
        raise Stopped("time-limit" if censuses.affords(census) else "max-bfs")

    def _grow(self, goal: int, halted: Halted, aside: bool = False) -> None:
        sample = self._sample
        allowed = int(min(goal, sample.size + self._budget.searches_left / len(sample.directions)))
        while sample.size < allowed:
            self._steps.take(sample, lambda: sample.step(allowed, halted), halted, aside)
        if allowed < goal:
            raise Stopped("max-bfs")

    def _top_up(self) -> None:
        """A stopped run that has no sample to speak of takes one, if that is quickly done."""
        sample, goal, self._steps.stage = self._sample, self._next_round(1), Stage(_SAMPLING)
        quick = sample.cost(goal) <= self._tuning.unstoppable_cost
        if quick and sample.size < self._tuning.first_round:
            with suppress(Stopped):
                self._grow(goal, never)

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
                break
            self._grow(goal, budget.halted, aside=True)
        if (self._steps.stage.seconds_left or 0) > 3 * budget.seconds_left > 0:
            self._narrow(census, 0.0)  # it cannot finish in time, which the sample can use
