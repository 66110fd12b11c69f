"""The exact count: a search from every vertex of the graph or, in hops, of its reduction.

Sources come in whatever order is fastest, so half a census says nothing about the whole. A run
that is stopped answers from its sample.
"""

import numpy as np

from diameter_cli.algorithms.directions import FORWARD
from diameter_cli.algorithms.multisource.bins import Bins
from diameter_cli.algorithms.multisource.executors import Halted
from diameter_cli.algorithms.multisource.histogram import Binning, PairCounts
from diameter_cli.algorithms.multisource.network import Network
from diameter_cli.algorithms.multisource.planner import Planner, work_of
from diameter_cli.algorithms.multisource.traversals import MsBfs
from diameter_cli.kernels.arrays import Flags, Vertices, vertices_in
from diameter_cli.kernels.graph import Graph
from diameter_cli.kernels.lazy import lazy
from diameter_cli.kernels.multisource.ordering import batch_orders
from diameter_cli.kernels.reduction.loads import Groups
from diameter_cli.kernels.reduction.reduced import Reduction
from diameter_cli.kernels.search.components import strong_components


class Census:
    def __init__(self, graph: Graph, bins: Bins, pilot: Planner) -> None:
        """`pilot` plans for the whole graph, and knows what its searches are like."""
        self._graph, self._tally, self._pilot = graph, Binning(bins), pilot
        self._found = PairCounts()
        self.searched = 0

    @lazy
    def _reduction(self) -> Reduction:
        return Reduction(self._graph)

    @lazy
    def _groups(self) -> Groups:
        return Groups(self._reduction.folds)

    @lazy
    def _is_source(self) -> Flags:
        if self._graph.weighted:
            return self._graph.forward.degrees() > 0
        return self._reduction.kept & (self._reduction.folds.degrees[0] > 0)

    @lazy
    def sources(self) -> int:
        """How many searches it takes."""
        return int(np.count_nonzero(self._is_source))

    @lazy
    def cost(self) -> float:
        graph, n = self._graph, self._graph.vertices
        each = self._pilot.plan(self._tally, n, nearby=True, threads=1).cost
        if not graph.weighted and 4 * graph.edges < 5 * n:  # so like a forest that little is kept
            return self.sources * np.count_nonzero(self._reduction.kept) / n * each
        return n * each

    @lazy
    def _searches(self) -> tuple[Planner, Vertices]:
        """The planner for what is searched, and the sources in the order in which to take them."""
        network, profile = self._pilot.network, self._pilot.profile
        if not self._graph.weighted:
            # Without a pilot, the best guess at the depth is the diameter's bound.
            profile = profile._replace(depth=min(profile.depth, self._tally.bins.count))
            network, sources = self._reduced(profile.is_deep(network))
        elif network.components:  # neighbours in topological order reach much the same
            order = network.components[FORWARD].members
            sources = order[self._is_source[order]]
        else:
            sources = vertices_in(self._is_source)
        return Planner(network, profile, self._pilot.executor), sources

    def _reduced(self, deep: bool) -> tuple[Network, Vertices]:
        reduction, groups, whole = self._reduction, self._groups, self._pilot.network
        rows, sources = batch_orders(self._graph.backward, reduction, groups.laden, deep)
        smaller = reduction.smaller(rows)
        loads = groups.loads(0, rows)
        both = loads, groups.loads(-1, rows) if smaller.directed else loads
        strong = {FORWARD: strong_components(smaller.forward)} if whole.components else {}
        return Network(smaller, whole.tuning, strong, both), sources

    def step(self, halted: Halted) -> None:
        planner, sources = self._searches
        # Sources in this order share far more than the model can promise, so MS-BFS gets a trial.
        trial = None if self.searched else MsBfs
        plan = planner.plan(self._tally, len(sources), nearby=True, prefer=trial)
        taken = sources[self.searched :][: plan.step(planner.network.tuning.counting_step)]
        if results := planner.run(plan, taken, [FORWARD], halted):
            planner.learn(plan, work_of(results))
        for result in results:
            self._found += result.found
            self.searched += len(result.sources)

    def found(self) -> PairCounts:
        """All the pairs, once every source is searched."""
        if self._graph.weighted:
            return self._found
        within = np.trim_zeros(self._groups.within, "b")
        whole = PairCounts(np.array([within, 0 * within]), max(len(within) - 1, 0))
        whole += self._found
        return whole
