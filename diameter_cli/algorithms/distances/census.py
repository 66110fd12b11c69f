"""The exact count: a search from every vertex, in one of three ways.

Sources come in whatever order is fastest, so half a census says nothing about the whole. A run
that is stopped answers from its sample.
"""

from collections.abc import Sequence
from copy import copy

import numpy as np

from diameter_cli.algorithms.directions import FORWARD
from diameter_cli.algorithms.multisource.bins import Bins
from diameter_cli.algorithms.multisource.executors import Halted
from diameter_cli.algorithms.multisource.histogram import Binning, PairCounts
from diameter_cli.algorithms.multisource.network import Network, Profile
from diameter_cli.algorithms.multisource.planner import Planner, work_of
from diameter_cli.algorithms.multisource.traversals import PLAIN, MsBfs, Phast, Traversal
from diameter_cli.kernels.arrays import Flags, Vertices, vertices_in
from diameter_cli.kernels.graph import Graph
from diameter_cli.kernels.lazy import lazy
from diameter_cli.kernels.multisource.ordering import batch_orders
from diameter_cli.kernels.reduction.loads import Groups
from diameter_cli.kernels.reduction.reduced import Reduction
from diameter_cli.kernels.runtime.lanes import MOST_LANES
from diameter_cli.kernels.search.components import strong_components


class Census:
    """A search of the graph as it is, from each vertex that has an arc."""

    among: Sequence[type[Traversal]] = PLAIN

    def __init__(self, graph: Graph, bins: Bins, pilot: Planner) -> None:
        """`pilot` plans for the whole graph, and knows what its searches are like."""
        self._graph, self._pilot = graph, pilot
        self.tally = Binning(bins, summed=not (bins.are_units or bins.origin))
        self._found = PairCounts()
        self.searched = 0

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
        order = network.components[FORWARD].members  # neighbours in it reach much the same
        return network, order[self._is_source[order]]

    @lazy
    def _profile(self) -> Profile:
        return self._pilot.profile

    @lazy
    def _planner(self) -> Planner:
        return Planner(self._searches[0], self._profile, self._pilot.executor)

    def step(self, halted: Halted) -> None:
        planner, (network, sources) = self._planner, self._searches
        # Sources in this order share far more than the model can promise, so MS-BFS gets a trial.
        trial = None if self.searched else MsBfs
        plan = planner.plan(self.tally, len(sources), nearby=True, prefer=trial, among=self.among)
        taken = sources[self.searched :][: plan.step(network.tuning.counting_step)]
        if results := planner.run(plan, taken, [FORWARD], halted):
            planner.learn(plan, work_of(results))
        for result in results:
            self._found += result.found
            self.searched += len(result.sources)

    def found(self) -> PairCounts:
        """All the pairs, once every source is searched."""
        return self._found


class ReducedCensus(Census):
    """In hops: a search of what is left once trees and twins are folded."""

    @lazy
    def _reduction(self) -> Reduction:
        return Reduction(self._graph)

    @lazy
    def _groups(self) -> Groups:
        return Groups(self._reduction.folds)

    @lazy
    def _is_source(self) -> Flags:
        return self._reduction.kept & (self._reduction.folds.degrees[0] > 0)

    @lazy
    def cost(self) -> float:
        n = self._graph.vertices
        if 4 * self._graph.edges < 5 * n:  # so like a forest that little is kept
            return self.sources * np.count_nonzero(self._reduction.kept) / n * self._each
        return n * self._each

    @lazy
    def _profile(self) -> Profile:
        """Without a pilot, the best guess at the depth is the diameter's bound."""
        profile = self._pilot.profile
        return profile._replace(depth=min(profile.depth, self.tally.bins.count))

    @lazy
    def _searches(self) -> tuple[Network, Vertices]:
        reduction, groups, whole = self._reduction, self._groups, self._pilot.network
        deep = self._profile.is_deep(whole)
        rows, sources = batch_orders(self._graph.backward, reduction, groups.laden, deep)
        smaller = reduction.smaller(rows)
        loads = groups.loads(0, rows)
        both = loads, groups.loads(-1, rows) if smaller.directed else loads
        strong = {FORWARD: strong_components(smaller.forward)} if whole.components else {}
        return Network(smaller, whole.tuning, strong, both), sources

    def found(self) -> PairCounts:
        within = np.trim_zeros(self._groups.within, "b")
        whole = PairCounts(np.array([within, 0 * within]), max(len(within) - 1, 0))
        whole += self._found
        return whole


class SweptCensus(Census):
    """The sweeps of a hierarchy. On an undirected graph, they meet each pair from one end only."""

    among = (Phast,)

    def __init__(self, graph: Graph, bins: Bins, pilot: Planner) -> None:
        super().__init__(graph, bins, pilot)
        self.tally = self.tally._replace(halved=not graph.directed)

    @lazy
    def _searches(self) -> tuple[Network, Vertices]:
        """A batch is of neighbours in the hierarchy's order, which share their climb.

        A late one sweeps more than an early one, so they are mixed, to keep the pace even.
        """
        # The order must hold, even if the pilot contracts further.
        network = copy(self._pilot.network)
        assert network.contracted
        order = network.contracted.hierarchy.tree.vertices
        order = order[self._is_source[order]]
        batches = order[: len(order) // MOST_LANES * MOST_LANES].reshape(-1, MOST_LANES)
        batches[:] = np.random.default_rng(0).permutation(batches)
        return network, order

    def found(self) -> PairCounts:
        return self._found.doubled() if self.tally.halved else self._found
