"""How a `Settler` divides its work between its kernel's searches and bulk. Work is in visits.

Bulk is cheaper for each source, but one search may close much that lies upstream. So bulk waits
until searches close few, and its batches start small. The kernel keeps a share, as it alone raises
the lower bounds of other vertices.
"""

from typing import TYPE_CHECKING

from diameter_cli.algorithms.directions import Direction
from diameter_cli.algorithms.engine.run import Run
from diameter_cli.algorithms.engine.structure import are_small
from diameter_cli.kernels.arrays import Distance
from diameter_cli.kernels.lazy import lazy
from diameter_cli.kernels.runtime.jit import starting_up
from diameter_cli.kernels.search.components import Components

if TYPE_CHECKING:
    from diameter_cli.algorithms.engine.bulk import Bulk


class Workload:
    def __init__(self, run: Run, direction: Direction, components: Components) -> None:
        self._run, self._direction, self._components = run, direction, components
        self.left = len(components.members)  # a guess at the open vertices
        self.spent, self.cost = 0.0, 1.0  # in all; and to close a vertex, in the way now chosen
        self.effort, self.batch = run.tuning.first_effort, 0  # for the next step's kernel, and bulk
        self._search = 1.0  # the work of one of the kernel's searches
        self._yield = run.tuning.first_yield  # and the vertices that it closes
        # At the last review: the work spent, and the vertices open. Then the searches made since.
        self._reviewed, self._counted, self._searches = 0.0, self.left, 0

    @lazy
    def bulk(self) -> "Bulk":
        with starting_up():
            from diameter_cli.algorithms.engine.bulk import Bulk
            from diameter_cli.algorithms.multisource.network import Network

        run, strong = self._run, {self._direction: self._components}
        small = are_small(self._components, run.tuning)
        return Bulk(run, Network(run.graph, run.tuning, strong if small else {}))

    @property
    def review_is_due(self) -> bool:
        """Reviews come ever more seldom."""
        least, most = (
            passes * self._run.searcher.size for passes in self._run.tuning.review_pauses
        )
        return self.spent - self._reviewed > min(max(self._reviewed, least), most)

    def review(self, left: int, earlier: int | None = None) -> None:
        """Take the true count of the open vertices. `earlier` amends that of the last review."""
        if self._searches:
            closed = (self._counted if earlier is None else earlier) - left
            self._yield = max(closed / self._searches, 1)
        self.left, self._reviewed, self._counted, self._searches = left, self.spent, left, 0

    def observe(self, searches: int, work: int, depth: Distance) -> None:
        """Take in what a call of the kernel did."""
        self._search = (self._search + 3 * work / searches) / 4
        self._run.visits, self._run.depth = self._search, depth
        self.effort -= work * bool(self.batch)

    def spend(self, searches: int, work: float, waiting: int) -> None:
        """`waiting` is the vertices of the components that are not yet passed."""
        self.left = max(min(self.left - searches, waiting), 1)
        self.spent, self._searches = self.spent + work + 1, self._searches + searches

    def plan(self) -> None:
        tuning, closing = self._run.tuning, self._search / self._yield  # for each vertex closed
        if self._run.graph.directed and self._search > tuning.least_bulk_search and closing:
            plan = self.bulk.plan(max(self.left, 1))
            cost = self.bulk.visits(plan)
            # A source in bulk closes some others too, and the kernel's long searches are slow.
            if tuning.bulk_margin * cost < min(self._search, 4 * closing):
                debt = min(self.effort, 0) if self.batch else 0
                most = plan.step(tuning.pruning_step)
                batch = min(max(2 * self.batch, int(self.spent / cost)), most)
                self.batch = max(batch, plan.threads * plan.batch.size, tuning.tiny_component)
                self.cost, self.effort = cost, debt + int(self.batch * cost * tuning.kernel_share)
                return
        self.cost, self.batch = closing or self._search, 0
        self.effort = min(2 * max(self.effort, tuning.first_effort), tuning.most_effort)
