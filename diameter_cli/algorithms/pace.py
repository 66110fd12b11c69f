"""When to give up pruning and search from the open vertices in bulk.

The choice rests on vertices closed for work done, never on a clock, so that runs repeat.
"""

from collections import deque

from diameter_cli.algorithms.run import Run

WINDOW = 12  # single searches over which progress is measured


class Pace:
    def __init__(self, run: Run) -> None:
        self.run = run
        self._marks: deque[tuple[int, int]] = deque()  # (searches made, vertices open)
        self._started = run.ledger.bfs
        self._streak = 1
        self._owed = 0

    def stalled(self, open_vertices: int) -> bool:
        """Whether the next step should be a bulk one. Ask once before each step."""
        if self._owed:
            self._owed -= 1
            return True
        run, marks = self.run, self._marks
        marks.append((run.ledger.bfs, open_vertices))
        while len(marks) > 1 and run.ledger.bfs - marks[1][0] >= WINDOW:
            marks.popleft()
        searches, closed = run.ledger.bfs - marks[0][0], marks[0][1] - open_vertices
        if searches < WINDOW:
            return False
        plan = run.plan(open_vertices)
        single, bulk = self._single_cost(), plan.cost / plan.lanes
        # A lucky search may yet close the rest, so first spend on singles what a bulk step costs.
        patient = (run.ledger.bfs - self._started) * single < bulk * min(open_vertices, plan.size)
        if patient or closed * bulk >= searches * single:
            self._streak = 1
            return False
        # Single steps get another try after 1, 2, 4, ... bulk ones.
        self._owed, self._streak = self._streak - 1, 2 * self._streak
        marks.clear()
        return True

    def _single_cost(self) -> float:
        """A search with its bookkeeping, in the units of `Plan.cost`. Pulling skips most arcs."""
        graph = self.run.graph
        arcs = graph.forward.arcs if graph.weighted else min(graph.forward.arcs, 4 * graph.vertices)
        return 1.5 * graph.vertices + arcs + 20_000
