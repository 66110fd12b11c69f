"""When to give up pruning and search from the open vertices in bulk.

The choice rests on vertices closed for work done, never on a clock, so that runs repeat. Work is
counted in visits, and progress is measured over the latter half of the single steps.
"""

from collections import deque
from typing import TYPE_CHECKING

from diameter_cli.algorithms.engine.run import Run
from diameter_cli.kernels.lazy import lazy
from diameter_cli.kernels.runtime.jit import starting_up

if TYPE_CHECKING:
    from diameter_cli.algorithms.engine.bulk import Bulk


class Pace:
    def __init__(self, run: Run, bulk_yield: float = 1) -> None:
        """`bulk_yield` guesses how many vertices a source in bulk closes, until it is measured."""
        self.run = run
        self.search_cost = run.searcher.work + run.graph.vertices / 2 + run.tuning.step_visits
        self._spent = 0.0  # on single steps
        self._resumed = 0.0  # what had been spent at the last bulk step
        self._bfs = run.ledger.bfs
        self._marks: deque[tuple[float, int]] = deque()  # (work spent, vertices open)
        self._bulk_from = 0  # the vertices open before the last step, if that was in bulk
        self._bulk_yield = bulk_yield
        self._streak = 1
        self._owed = 0

    @lazy
    def bulk(self) -> "Bulk":
        with starting_up():
            from diameter_cli.algorithms.engine.bulk import Bulk

        return Bulk(self.run)

    def spend(self, work: float) -> None:
        """Charge single steps with work other than searches."""
        self._spent += work

    def stalled(self, open_vertices: int, patient: bool = False) -> bool:
        """Whether the next step should be a bulk one. Ask once before each step.

        If `patient`, single steps go on however slow they are.
        """
        searches, self._bfs = self.run.ledger.bfs - self._bfs, self.run.ledger.bfs
        if self._bulk_from:
            self._bulk_yield = max((self._bulk_from - open_vertices) / searches, 1)
        else:
            self.spend(searches * self.search_cost)
        if not self._owed and self._too_slow(open_vertices) and not patient:
            # Single steps get another try after 1, 4, 16, ... bulk ones.
            self._owed, self._streak = self._streak, 4 * self._streak
            self._marks.clear()
            self._resumed = self._spent
        self._bulk_from = open_vertices if self._owed else 0
        self._owed = max(self._owed - 1, 0)
        return bool(self._bulk_from)

    def _too_slow(self, open_vertices: int) -> bool:
        marks, tuning = self._marks, self.run.tuning
        marks.append((self._spent, open_vertices))
        window = max(tuning.pace_window * self.search_cost, (self._spent - self._resumed) / 2)
        while len(marks) > 1 and self._spent - marks[1][0] >= window:
            marks.popleft()
        work, closed = self._spent - marks[0][0], marks[0][1] - open_vertices
        if work < window or self._spent < tuning.bulk_visits:
            return self._bfs >= tuning.bulk_after
        plan = self.bulk.plan(open_vertices)
        cost = self.bulk.visits(plan)
        least = max(
            min(open_vertices, plan.step(tuning.pruning_step)), tuning.pace_trial * open_vertices
        )
        margin = 1 if self.run.ledger.question.exhaustive else tuning.bulk_margin
        if self._spent < margin * cost * least + tuning.bulk_visits:
            return False
        return closed * cost < work * self._bulk_yield
