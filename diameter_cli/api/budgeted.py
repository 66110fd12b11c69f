"""The diameter, as a part of a longer run and within that run's limits."""

from contextlib import suppress
from dataclasses import replace

from diameter_cli.algorithms.auto.by_component import Method
from diameter_cli.algorithms.auto.diameter import auto
from diameter_cli.algorithms.engine.context import Context
from diameter_cli.algorithms.engine.ledger import Finished, Question
from diameter_cli.algorithms.results import Result
from diameter_cli.api.runs import result_of, start_run
from diameter_cli.kernels.arrays import Distance
from diameter_cli.kernels.graph import Graph


class BudgetedDiameter:
    """`auto` runs at once, with at most `searches` and half of the budget.

    If that leaves the bounds far apart, a survey gets as much of the rest. `finish` may take all.
    """

    def __init__(self, context: Context, graph: Graph, searches: int) -> None:
        self.run, self._budget = start_run(context, graph, Question()), context.budget
        self._bounds = bounds = self.run.ledger.diameter
        with self._budget.share(0.5, searches):
            self._attempt(auto)
        if bounds.high > 4 * bounds.low and 1 < searches < self._budget.searches_left:
            from diameter_cli.algorithms.published.heuristics import survey

            with self._budget.share(0.5, searches):
                self._attempt(survey)
        self._result = result_of(self.run, "auto")

    @property
    def distances(self) -> tuple[Distance, Distance]:
        """The bounds, in the graph's units."""
        low, high = self._bounds.low, self._bounds.high
        return low, low if self.run.ledger.exact(self._bounds) else high

    def finish(self, known: Distance | None) -> None:
        """If the diameter is `known`, all that may be missing is a path of that length."""
        ledger = self.run.ledger
        if ledger.exact(self._bounds):
            return
        if known is not None:
            ledger.know_diameter(known)
        if not (ledger.exact(self._bounds) or self._budget.exhausted()):
            self._attempt(auto)
        self._result = result_of(self.run, "auto")

    def _attempt(self, method: Method) -> None:
        """The ledger keeps what earlier attempts have proven."""
        with suppress(Finished):
            method(self.run)

    def result(self, wanted: bool) -> Result:
        """With the searches and the time of the whole run."""
        budget, diameter = self._budget, self._result.diameter if wanted else None
        stopped = budget.halted() or "max-bfs" if diameter and not diameter.exact else None
        return replace(
            self._result, diameter=diameter, bfs=budget.bfs, stopped=stopped, seconds=budget.seconds
        )
