"""The ways to search from many sources, and the model of what each costs.

A cost is in nanoseconds of one core. An instance of a traversal is one thread's workspace.
"""

from abc import ABC, abstractmethod
from math import log
from typing import Any, NamedTuple

import numpy as np

from diameter_cli.algorithms.directions import Direction
from diameter_cli.algorithms.multisource.network import Network, Profile
from diameter_cli.algorithms.multisource.tallies import Tally
from diameter_cli.algorithms.tuning import Tuning
from diameter_cli.kernels.arrays import Distance, Vertices, aligned_rows
from diameter_cli.kernels.multisource.events import WIDTH
from diameter_cli.kernels.multisource.ms_bfs import ROW_WORK, bit_workspace, ms_bfs
from diameter_cli.kernels.multisource.repeated import search_each
from diameter_cli.kernels.multisource.topological import (
    HOP_LANES,
    WEIGHT_LANES,
    SweepWorkspace,
    sweep_down,
)
from diameter_cli.kernels.search.short import search_workspace


class Batch(NamedTuple):
    """Some sources that are to be searched at once, as the cost model sees them."""

    size: int
    ball: float | None  # the vertices of a ball that holds them; None if they are scattered
    profile: Profile
    tally: Tally


class Work(NamedTuple):
    """What a traversal did."""

    sources: int = 0  # that it finished
    vertices: int = 0  # that plain searches would have visited
    arcs: int = 0
    longest: Distance = 0
    cost: float = 0

    def plus(self, other: "Work") -> "Work":
        counts = (
            self.sources + other.sources,
            self.vertices + other.vertices,
            self.arcs + other.arcs,
        )
        return Work(*counts, max(self.longest, other.longest), self.cost + other.cost)

    @property
    def profile(self) -> Profile:
        return Profile(self.vertices / self.sources, self.arcs / self.sources, max(self.longest, 1))


class StartAgain(Exception):
    """A traversal has told the tally too little, and will do better if the job is begun again."""


def search_cost(weighted: bool, vertices: float, arcs: float, tuning: Tuning) -> float:
    """That of plain searches that visit so much."""
    per_vertex, per_arc = tuning.dijkstra_costs if weighted else tuning.bfs_costs
    return per_vertex * vertices + per_arc * arcs


class Traversal(ABC):
    @abstractmethod
    def __init__(self, network: Network, tuning: Tuning) -> None:
        """Make a workspace, which serves any network of this size and type of distance."""

    @staticmethod
    @abstractmethod
    def width(network: Network) -> int:
        """The sources in a full batch; 0 if it cannot search this network."""

    @staticmethod
    def row_bytes(network: Network) -> int:
        """What a workspace takes for each vertex, beyond that of a plain search."""
        return 0

    @staticmethod
    @abstractmethod
    def cost(network: Network, batch: Batch, tuning: Tuning) -> float:
        """For each source of the batch."""

    @abstractmethod
    def advance(self, task: "Task", first: int) -> Work:
        """Search on from `task.sources[first]`, for a batch or about `tuning.stride`."""


class Task(NamedTuple):
    """A job under way."""

    network: Network
    direction: Direction
    sources: Vertices
    tally: Tally
    kept: Any  # what the tally opened
    tuning: Tuning


class Repeated(Traversal):
    """BFS or Dijkstra's search, from each source in turn."""

    def __init__(self, network: Network, tuning: Tuning) -> None:
        self._distances = np.full(network.vertices, network.forward.unreached)
        self._workspace = search_workspace(network.forward)

    @staticmethod
    def width(network: Network) -> int:
        return 1

    @staticmethod
    def cost(network: Network, batch: Batch, tuning: Tuning) -> float:
        return search_cost(network.weighted, batch.profile.vertices, batch.profile.arcs, tuning)

    def advance(self, task: Task, first: int) -> Work:
        network, direction, sources, _, kept, tuning = task
        effort = 1 + int(tuning.stride / search_cost(network.weighted, 0.25, 0.75, tuning))
        arcs, state = network.ways(direction)[0].arrays, (self._distances, self._workspace)
        work = Work(*search_each(arcs, sources, first, kept, *state, effort))
        return work._replace(cost=search_cost(network.weighted, work.vertices, work.arcs, tuning))


class MsBfs(Traversal):
    """BFS from 512 sources at once. Its unit of work, an arc that is pulled, costs about 1."""

    def __init__(self, network: Network, tuning: Tuning) -> None:
        self._workspace = bit_workspace(network.vertices)
        self._unfinished: Task | None = None

    @staticmethod
    def width(network: Network) -> int:
        return 0 if network.weighted else WIDTH

    @staticmethod
    def row_bytes(network: Network) -> int:
        return 128

    @staticmethod
    def cost(network: Network, batch: Batch, tuning: Tuning) -> float:
        """A row changes on some levels or, if that is less often, once for each source.

        Scattered sources reach a vertex on about half of the levels. Those of a ball reach it on as
        many as the ball is wide, which follows from how the graph grows with depth.
        """
        (vertices, arcs, depth), n, thin = batch.profile, network.vertices, tuning.thin_level
        levels, clearing = thin * depth / 2, n
        if batch.ball:
            across = depth ** log(batch.ball, max(vertices, batch.ball))
            across *= thin if batch.profile.is_deep(network, tuning) else 1
            levels, clearing = min(levels, across), 0
        by_levels = max(levels, 1) * (network.forward.arcs + ROW_WORK * n) / batch.size
        return min(by_levels, thin * (arcs + ROW_WORK * vertices)) + clearing / batch.size

    def advance(self, task: Task, first: int) -> Work:
        arcs, reverse = task.network.ways(task.direction)
        given = arcs.arrays, reverse.arrays, task.sources, first, task.kept, self._workspace
        work = Work(*ms_bfs(*given, self._unfinished is task, int(task.tuning.stride)))
        self._unfinished = None if work.sources else task
        return work


class Topological(Traversal):
    """One pass in topological order, for 128 sources in hops or 16 with weights."""

    def __init__(self, network: Network, tuning: Tuning) -> None:
        cap = network.forward.unreached if network.weighted else np.uint8(tuning.byte_cap)
        self._make_rows(network, cap)

    def _make_rows(self, network: Network, cap: np.generic) -> None:
        rows = aligned_rows(network.vertices + 2, self.width(network), cap.dtype)
        states = np.zeros(network.vertices, np.uint8)
        self._workspace = SweepWorkspace(rows, states, rows[-2], rows[-1], cap.item())

    @staticmethod
    def width(network: Network) -> int:
        return (WEIGHT_LANES if network.weighted else HOP_LANES) * bool(network.components)

    @staticmethod
    def row_bytes(network: Network) -> int:
        return 128 if network.weighted else 512  # if bytes prove too narrow

    @staticmethod
    def cost(network: Network, batch: Batch, tuning: Tuning) -> float:
        """A vertex that a source reaches has its row read twice, and an arc that of its head."""
        vertices, arcs, _ = batch.profile
        members = max(len(each.members) for each in network.components.values())
        rows = members * (2 + network.forward.arcs / network.vertices) / batch.size
        rows = min(rows, 2 * vertices + arcs + members / 4 / batch.size)
        return Topological._price(network, rows, vertices * batch.tally.takes_pairs, tuning)

    @staticmethod
    def _price(network: Network, rows: float, pairs: float, tuning: Tuning) -> float:
        per_row = tuning.sweep_costs[network.vertices > tuning.cached_rows]
        return rows * per_row + pairs * tuning.pair_costs[network.weighted]

    def advance(self, task: Task, first: int) -> Work:
        network, direction, sources, tally, kept, tuning = task
        lists = network.ways(direction)[0].arrays, network.components[direction].arrays
        work = Work(*sweep_down(*lists, sources, first, kept, self._workspace))
        if self._workspace.rows.itemsize == 1 and work.longest >= self._workspace.cap - 1:
            self._make_rows(network, network.forward.unreached)
            raise StartAgain
        pairs = work.vertices * tally.takes_pairs
        return work._replace(cost=self._price(network, work.cost, pairs, tuning))


TRAVERSALS: tuple[type[Traversal], ...] = (Repeated, MsBfs, Topological)
