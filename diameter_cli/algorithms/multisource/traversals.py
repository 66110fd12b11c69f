"""The ways to search from many sources, and the model of what each costs.

A cost is in nanoseconds of one core. An instance of a traversal is one thread's workspace.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from math import inf, log
from operator import add
from typing import Any, NamedTuple

import numpy as np

from diameter_cli.algorithms.directions import Direction
from diameter_cli.algorithms.multisource.network import Network, Profile
from diameter_cli.algorithms.multisource.sweeper import Sweeper
from diameter_cli.algorithms.multisource.tallies import Tally
from diameter_cli.algorithms.tuning import Tuning
from diameter_cli.kernels.arrays import Distance, Vertices, aligned_rows
from diameter_cli.kernels.multisource.events import WIDTH
from diameter_cli.kernels.multisource.ms_bfs import ROW_WORK, bit_workspace, ms_bfs
from diameter_cli.kernels.multisource.repeated import search_each
from diameter_cli.kernels.multisource.topological import LANES, SweepWorkspace, sweep_down
from diameter_cli.kernels.runtime.lanes import ROW_BYTES
from diameter_cli.kernels.search.short import search_workspace


class Batch(NamedTuple):
    """Some sources that are to be searched at once, as the cost model sees them."""

    size: int
    ball: float | None  # the vertices of a ball that holds them; None if they are scattered
    profile: Profile
    tally: Tally


class Shape(NamedTuple):
    width: int  # the sources in a full batch; 0 if the traversal takes no such network
    memory: int = 0  # in bytes, beyond what a plain search takes


class Work(NamedTuple):
    """What a traversal did."""

    sources: int = 0  # that it finished
    vertices: int = 0  # that plain searches would have visited
    arcs: int = 0
    longest: Distance = 0
    cost: float = 0

    def plus(self, other: "Work") -> "Work":
        summed = Work(*map(add, self, other))
        return summed._replace(longest=max(self.longest, other.longest))

    @property
    def profile(self) -> Profile:
        return Profile(self.vertices / self.sources, self.arcs / self.sources, max(self.longest, 1))


class StartAgain(Exception):
    """The rows proved too narrow, and are now wider. The job must start again, with a new tally."""


class Traversal(ABC):
    @abstractmethod
    def __init__(self, network: Network) -> None:
        """Make a workspace, for any network of this size, type of distance and hierarchy."""

    @staticmethod
    @abstractmethod
    def shape(network: Network) -> Shape:
        """That of a workspace."""

    @staticmethod
    @abstractmethod
    def cost(network: Network, batch: Batch) -> float:
        """For each source of the batch; infinite if it cannot search this network."""

    @abstractmethod
    def advance(self, network: Network, job: "SearchJob", kept: Any, done: int) -> Work:
        """Search from the sources after the first `done`, for a batch or about `tuning.stride`.

        `kept` is what the job's tally opened.
        """


class SearchJob(NamedTuple):
    """What one thread does at a time."""

    traversal: type[Traversal]
    tally: Tally
    direction: Direction
    sources: Vertices
    first: int  # the place of the first among the sources of the step
    limit: float  # the cost after which no further batch is begun


class Repeated(Traversal):
    """BFS or Dijkstra's search, from each source in turn."""

    def __init__(self, network: Network) -> None:
        self._distances = np.full(network.vertices, network.forward.unreached)
        self._workspace = search_workspace(network.forward)

    @staticmethod
    def shape(network: Network) -> Shape:
        return Shape(1)

    @staticmethod
    def cost(network: Network, batch: Batch) -> float:
        return network.search_cost(batch.profile.vertices, batch.profile.arcs)

    def advance(self, network: Network, job: SearchJob, kept: Any, done: int) -> Work:
        effort = 1 + int(network.tuning.stride / network.visit_cost())
        arcs, state = network.ways(job.direction)[0].arrays, (self._distances, self._workspace)
        work = Work(*search_each(arcs, job.sources, done, kept, *state, effort))
        return work._replace(cost=network.search_cost(work.vertices, work.arcs))


class MsBfs(Traversal):
    """BFS from 512 sources at once. Its unit of work, an arc that is pulled, costs about 1."""

    def __init__(self, network: Network) -> None:
        self._workspace = bit_workspace(network.vertices)
        self._unfinished: Any = None  # the tally of a batch that is under way

    @staticmethod
    def shape(network: Network) -> Shape:
        return Shape(0 if network.weighted else WIDTH, 128 * network.vertices)

    @staticmethod
    def cost(network: Network, batch: Batch) -> float:
        """A row changes on some levels or, if that is less often, once for each source.

        Scattered sources reach a vertex on about half of the levels. Those of a ball reach it on as
        many as the ball is wide, which follows from how the graph grows with depth.
        """
        vertices, arcs, depth = batch.profile
        n, thin = network.vertices, network.tuning.thin_level
        levels, clearing = thin * depth / 2, n
        if batch.ball:
            across = depth ** log(batch.ball, max(vertices, batch.ball))
            across *= thin if batch.profile.is_deep(network) else 1
            levels, clearing = min(levels, across), 0
        by_levels = max(levels, 1) * (network.forward.arcs + ROW_WORK * n) / batch.size
        return min(by_levels, thin * (arcs + ROW_WORK * vertices)) + clearing / batch.size

    def advance(self, network: Network, job: SearchJob, kept: Any, done: int) -> Work:
        arcs, reverse = network.ways(job.direction)
        given = arcs.arrays, reverse.arrays, job.sources, done, kept, self._workspace
        work = Work(*ms_bfs(*given, self._unfinished is kept, int(network.tuning.stride)))
        self._unfinished = None if work.sources else kept
        return work


class Topological(Traversal):
    """One pass in topological order. Hops are kept in bytes, until those prove too narrow."""

    def __init__(self, network: Network) -> None:
        narrow = np.uint8(network.tuning.byte_cap)
        self._make_rows(network, network.forward.unreached if network.weighted else narrow)

    def _make_rows(self, network: Network, cap: np.generic) -> None:
        rows = aligned_rows(network.vertices + 2, LANES[network.weighted], cap.dtype)
        states = np.zeros(network.vertices, np.uint8)
        self._workspace = SweepWorkspace(rows, states, rows[-2], rows[-1], cap.item())

    @staticmethod
    def shape(network: Network) -> Shape:
        lanes = LANES[network.weighted]
        return Shape(lanes, lanes * network.forward.unreached.itemsize * network.vertices)

    @staticmethod
    def cost(network: Network, batch: Batch) -> float:
        """A vertex that is reached has its row read twice, and an arc that of its head.

        A batch reaches what its sources do or, if that is less, all the members.
        """
        if not network.components:
            return inf
        vertices, arcs, _ = batch.profile
        members = max(len(each.members) for each in network.components.values())
        rows = members * (2 + network.forward.arcs / network.vertices) / batch.size
        rows = min(rows, 2 * vertices + arcs + members / 4 / batch.size)
        return Topological._price(network, rows, vertices * batch.tally.takes_pairs)

    @staticmethod
    def _price(network: Network, rows: float, pairs: float) -> float:
        per_row = network.tuning.sweep_costs[network.vertices > network.tuning.cached_rows]
        return rows * per_row + pairs * network.tuning.pair_costs[network.weighted]

    def advance(self, network: Network, job: SearchJob, kept: Any, done: int) -> Work:
        lists = network.ways(job.direction)[0].arrays, network.components[job.direction].arrays
        work = Work(*sweep_down(*lists, job.sources, done, kept, self._workspace))
        if self._workspace.rows.itemsize == 1 and work.longest >= self._workspace.cap - 1:
            self._make_rows(network, network.forward.unreached)
            raise StartAgain
        pairs = work.vertices * job.tally.takes_pairs
        return work._replace(cost=self._price(network, work.cost, pairs))


class Phast(Traversal):
    """The sweep of a contraction hierarchy. Its lanes widen whenever they may have been too narrow.

    It alone serves a tally that is `halved`.
    """

    def __init__(self, network: Network) -> None:
        assert network.contracted
        self._sweeper = Sweeper(
            network.contracted.hierarchy, network.contracted.cap, network.tuning
        )
        self._unfinished: tuple[Any, Iterator[Work]] | None = None  # a tally, and its batch

    @staticmethod
    def shape(network: Network) -> Shape:
        if not (contracted := network.contracted):
            return Shape(0)
        rows = network.vertices + contracted.hierarchy.height
        return Shape(ROW_BYTES // contracted.cap.itemsize, ROW_BYTES * rows)

    @staticmethod
    def cost(network: Network, batch: Batch) -> float:
        assert network.contracted
        descent = Phast.descent_cost(network, batch.tally, 1, batch.size * batch.profile.vertices)
        return (network.contracted.crossing + descent) / batch.size

    @staticmethod
    def row_cost(top: int, tuning: Tuning) -> float:
        """That of relaxing an arc in a top of so many vertices."""
        return tuning.row_costs[ROW_BYTES * top > tuning.cached_bytes]

    @staticmethod
    def descent_cost(network: Network, tally: Tally, batches: float, pairs: float) -> float:
        per_pair = network.tuning.lane_costs[network.weighted] * tally.takes_pairs
        rows = batches * network.vertices * network.tuning.descent_cost
        return (rows + pairs * per_pair) / (1 + tally.halved)

    def advance(self, network: Network, job: SearchJob, kept: Any, done: int) -> Work:
        known = self._unfinished
        strides = (
            known[1] if known and known[0] is kept else self._strides(network, job, kept, done)
        )
        work = next(strides)
        self._unfinished = None if work.sources else (kept, strides)
        return work

    def _strides(self, network: Network, job: SearchJob, kept: Any, done: int) -> Iterator[Work]:
        assert network.contracted
        sweeper, n = self._sweeper, network.vertices
        batch, halved = job.sources[done : done + sweeper.lanes], job.tally.halved
        per_row = self.row_cost(network.contracted.hierarchy.tree.top, network.tuning)
        for read in sweeper.up(job.direction, batch):
            yield Work(cost=read * per_row)
        for rows, pairs in sweeper.down(job.direction, kept, done, halved):
            rows, pairs = rows << halved, pairs << halved  # as if the other half were swept too
            cost = self.descent_cost(network, job.tally, rows / n, pairs)
            yield Work(vertices=pairs, arcs=pairs * network.forward.arcs // n, cost=cost)
        if wider := sweeper.widened(network.forward.unreached):
            self._sweeper = wider
            raise StartAgain
        yield Work(sources=len(batch), longest=sweeper.longest)


PLAIN: tuple[type[Traversal], ...] = (Repeated, MsBfs, Topological)  # these need no hierarchy
TRAVERSALS: tuple[type[Traversal], ...] = (*PLAIN, Phast)
