"""The exact count: a search from every vertex, in one of three ways, or from some that are chosen.

Sources come in whatever order is fastest, so half a census says nothing about the whole. A run
that is stopped answers from its sample.
"""

from collections.abc import Sequence
from copy import copy

import numpy as np

from diameter_cli.algorithms.directions import FORWARD, Direction
from diameter_cli.algorithms.multisource.executors import Halted
from diameter_cli.algorithms.multisource.network import Network
from diameter_cli.algorithms.multisource.planner import Planner, work_of
from diameter_cli.algorithms.multisource.tallies import Additive
from diameter_cli.algorithms.multisource.traversals import (
    PLAIN,
    TRAVERSALS,
    MsBfs,
    Phast,
    Traversal,
)
from diameter_cli.kernels.arrays import Flags, Vertices, vertices_in
from diameter_cli.kernels.graph import Graph
from diameter_cli.kernels.lazy import lazy
from diameter_cli.kernels.multisource.ordering import balls_among, batch_orders
from diameter_cli.kernels.reduction.loads import Groups
from diameter_cli.kernels.reduction.reduced import Reduction
from diameter_cli.kernels.runtime.lanes import MOST_LANES
from diameter_cli.kernels.search.components import strong_components


class Census:
    """A search of the graph as it is, from each vertex that has an arc."""

    among: Sequence[type[Traversal]] = PLAIN
    # Sources in its order share far more than the model can promise, so this gets the first step.
    trial: type[Traversal] | None = MsBfs
    direction = FORWARD

    def __init__(self, graph: Graph, tally: Additive, pilot: Planner) -> None:
        """`pilot` plans for the whole graph, and knows what its searches are like."""
        self._graph, self._pilot, self.tally = graph, pilot, tally
        self.found, self.searched = tally.nothing(), 0

    @lazy
    def _is_source(self) -> Flags:
        return self._graph.forward.degrees() > 0

    @lazy
    def sources(self) -> int:
        """How many searches it takes."""
        return int(np.count_nonzero(self._is_source))

    @lazy
    def cost(self) -> float:
        return self._graph.vertices * self._each

    @property
    def _each(self) -> float:
        n = self._graph.vertices
        return self._pilot.plan(self.tally, n, nearby=True, threads=1, among=self.among).cost

    @lazy
    def _searches(self) -> tuple[Network, Vertices]:
        """What is searched, and the sources in the order in which to take them."""
        network = self._pilot.network
        if not network.components:
            return network, vertices_in(self._is_source)
        order = network.components[self.direction].members  # neighbours in it reach much the same
        return network, order[self._is_source[order]]

    @property
    def order(self) -> Vertices:
        """The sources, in the order in which they add to `found`."""
        return self._searches[1]

    @lazy
    def _planner(self) -> Planner:
        return Planner(self._searches[0], self._pilot.profile, self._pilot.executor)

    def step(self, halted: Halted, most: float) -> None:
        """Search from the next sources, and from at `most` so many."""
        planner, (network, sources) = self._planner, self._searches
        trial = None if self.searched else self.trial
        plan = planner.plan(self.tally, len(sources), nearby=True, prefer=trial, among=self.among)
        taken = sources[self.searched :][: int(min(plan.step(network.tuning.counting_step), most))]
        if results := planner.run(plan, taken, [self.direction], halted):
            planner.learn(plan, work_of(results))
        for result in results:
            self.found += result.found
            self.searched += len(result.sources)


class ReducedCensus(Census):
    """In hops: a search of what is left once trees and twins are folded.

    What it finds leaves out the pairs within each of the `groups`.
    """

    @lazy
    def _reduction(self) -> Reduction:
        return Reduction(self._graph)

    @lazy
    def groups(self) -> Groups:
        return Groups(self._reduction.folds)

    @lazy
    def _is_source(self) -> Flags:
        return self._reduction.kept & (self._reduction.folds.degrees[0] > 0)

    @property
    def share(self) -> float:
        """Of the pairs, about this share is left to search."""
        return self.sources * np.count_nonzero(self._reduction.kept) / self._graph.vertices**2

    @lazy
    def cost(self) -> float:
        n = self._graph.vertices
        sparse = 4 * self._graph.edges < 5 * n  # so like a forest that little is kept
        return n * self._each * (self.share if sparse else 1)

    @lazy
    def _orders(self) -> tuple[Vertices, Vertices]:
        deep = self._pilot.profile.is_deep(self._pilot.network)
        return batch_orders(self._graph.backward, self._reduction, self.groups.laden, deep)

    @lazy
    def _searches(self) -> tuple[Network, Vertices]:
        (rows, sources), whole = self._orders, self._pilot.network
        smaller, loads = self._reduction.smaller(rows), self.groups.loads(0, rows)
        both = loads, self.groups.loads(-1, rows) if smaller.directed else loads
        strong = {FORWARD: strong_components(smaller.forward)} if whole.components else {}
        return Network(smaller, whole.tuning, strong, both), sources

    @property
    def order(self) -> Vertices:
        rows, sources = self._orders
        return rows[sources]


class SweptCensus(Census):
    """The sweeps of a hierarchy. On an undirected graph, they may meet a pair just once."""

    among = (Phast,)

    def __init__(self, graph: Graph, tally: Additive, pilot: Planner) -> None:
        super().__init__(graph, tally if graph.directed else tally.one_way(), pilot)

    @lazy
    def _searches(self) -> tuple[Network, Vertices]:
        """A batch is of neighbours in the hierarchy's order, which share their climb.

        A late one may sweep more than an early one, so they are mixed, to keep the pace even.
        """
        # The order must hold, even if the pilot contracts further.
        network = copy(self._pilot.network)
        assert network.contracted
        order = network.contracted.hierarchy.tree.vertices
        order = order[self._is_source[order]]
        batches = order[: len(order) // MOST_LANES * MOST_LANES].reshape(-1, MOST_LANES)
        batches[:] = np.random.default_rng(0).permutation(batches)
        return network, order


class ChosenCensus(Census):
    """A search in either direction from each `chosen` vertex that has an arc, by any traversal."""

    among, trial = TRAVERSALS, None

    def __init__(
        self, graph: Graph, tally: Additive, pilot: Planner, chosen: Flags, way: Direction = FORWARD
    ) -> None:
        super().__init__(graph, tally, pilot)
        self._chosen, self.direction = chosen, way

    @lazy
    def _is_source(self) -> Flags:
        return self._chosen & (self._pilot.network.ways(self.direction)[0].degrees() > 0)

    @lazy
    def cost(self) -> float:
        sources = max(self.sources, 1)
        return sources * self._pilot.plan(self.tally, sources, nearby=True, threads=1).cost

    @lazy
    def _searches(self) -> tuple[Network, Vertices]:
        network, sources = self._pilot.network, vertices_in(self._is_source)
        return network, balls_among(network.ways(self.direction)[1], sources, len(sources))
