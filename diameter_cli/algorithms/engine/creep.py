"""When to jump to another part of the open set, because the usual choice creeps along it.

On a long one-way chain, the best source by its bounds is next to the last one, and closes little
but itself. One from the middle closes all on one side of it. Undirected graphs gain nothing by
jumping, and some small-world ones took five times as many searches.
"""

from diameter_cli.algorithms.engine.run import Run
from diameter_cli.kernels.arrays import Vertices

GOLDEN = (5**0.5 - 1) / 2  # its multiples spread evenly, however many are taken


class Creep:
    def __init__(self, run: Run) -> None:
        self._directed, self._tuning = run.graph.directed, run.tuning
        self._were_open = float("inf")
        self._steps = 0  # that crept

    def should_jump(self, open_vertices: int) -> bool:
        """True after every second step that creeps. Ask once before each."""
        closed, self._were_open = self._were_open - open_vertices, open_vertices
        slow = closed < self._tuning.creep_share * open_vertices
        if not (self._directed and slow and open_vertices > self._tuning.creep_fewest):
            return False
        self._steps += 1
        return self._steps % 2 == 0

    def landing(self, candidates: Vertices) -> int:
        """Where to jump to; -1 if there are no candidates."""
        if not len(candidates):
            return -1
        return int(candidates[int(self._steps // 2 * GOLDEN % 1 * len(candidates))])
