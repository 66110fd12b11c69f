"""A sample of targets. A search back from each adds to the sums of every vertex that reaches it."""

import numpy as np

from diameter_cli.algorithms.closeness.intervals import Certainties, VertexIntervals
from diameter_cli.algorithms.closeness.known import Known
from diameter_cli.algorithms.closeness.summing import FoundSums, Summing
from diameter_cli.algorithms.counting.sample import Sample
from diameter_cli.algorithms.directions import BACKWARD
from diameter_cli.algorithms.engine.structure import Structure
from diameter_cli.algorithms.multisource.executors import JobResult
from diameter_cli.algorithms.multisource.planner import Planner
from diameter_cli.kernels.arrays import Flags, Reals, Vertices, vertices_in
from diameter_cli.kernels.lazy import lazy
from diameter_cli.kernels.multisource.terms import SAMPLE_COLUMNS


class TargetSample(Sample):
    """Once it holds all the `targets`, its sums are exact."""

    directions = (BACKWARD,)

    def __init__(
        self,
        structure: Structure,
        planner: Planner,
        known: Known,
        targets: Flags,
        longest: float,
        seed: int,
    ) -> None:
        """`longest` is a bound on the distances."""
        super().__init__(planner, seed)
        self._structure, self._known, self._targets = structure, known, targets
        self._longest, self.most_growth = longest, self._tuning.sample_leap
        self._found = FoundSums()
        self._intervals: tuple[int, VertexIntervals] | None = None

    def population(self) -> Vertices:
        return vertices_in(self._targets)

    def tally(self, goal: int) -> Summing:
        return Summing(self._known.terms, sample=True)

    def enter(self, each_way: list[JobResult]) -> None:
        self._found += each_way[0].found

    @property
    def sums(self) -> Reals:
        sums = self._found.of_targets
        return np.zeros((len(self._targets), SAMPLE_COLUMNS)) if sums is None else sums

    @lazy
    def _certain(self) -> Certainties:
        structure, arcs, targets = self._structure, self._structure.graph.forward, self._targets
        others, reached = float(np.count_nonzero(targets)) - targets, None
        if structure.connected:
            reached = others
        elif not structure.graph.directed:
            components = structure.weak.index
            sizes = np.bincount(components, targets).astype(float)
            reached = sizes[components] - targets
        nearest = np.ones(arcs.vertices)
        if arcs.weights is not None and arcs.arcs:
            tails = arcs.degrees() > 0
            nearest[tails] = np.minimum.reduceat(arcs.weights, arcs.offsets[:-1][tails].astype(int))
        return Certainties(others, reached, nearest, float(self._longest))

    def intervals(self) -> VertexIntervals:
        if self._intervals is None or self._intervals[0] != self.size:
            drawn = np.full(len(self._targets), float(self.size))
            drawn[self.order[: self.size]] -= 1
            found = VertexIntervals(self._known.terms, self.sums, drawn, self._certain)
            self._intervals = self.size, found
        return self._intervals[1]

    def shortfalls(self, error: float) -> Reals:
        """For each vertex: how many times as large a sample it needs. Zero if it is known."""
        found = self.intervals()
        with np.errstate(divide="ignore"):
            times = np.maximum(found.shortfalls(error), self._tuning.fewest_met / found.met)
        return np.where(self._known.flags, 0, np.minimum(times, len(self.order) / self.size))

    def reach(self) -> Reals:
        """A guess at how many vertices each one reaches, which errs upwards."""
        return (self.intervals().met + 1) * (len(self._targets) / (self.size + 1))

    def guess(self, error: float) -> float:
        return self._tuning.vertex_sample_guess / error / error

    def growth(self, error: float) -> float:
        """The cheapest, if each vertex for which it is still too small gets a search of its own."""
        network, each = self.planner.network, self.plan.cost
        per_vertex = network.search_cost(1, network.forward.arcs / network.vertices)
        quarters = np.ceil(4 * np.log2(np.maximum(self.shortfalls(error), 1))).astype(int)
        own = np.bincount(quarters, np.minimum(self.reach() * per_vertex, each))
        factors = 2 ** (np.arange(len(own)) / 4)
        return float(factors[np.argmin(factors * self.size * each - own.cumsum())])
