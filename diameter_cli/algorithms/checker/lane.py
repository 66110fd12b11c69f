"""One thread of the checker: its bounds, its buffers, and the searches that it can make."""

from collections.abc import Callable
from functools import cached_property, partial

import numpy as np

from diameter_cli.algorithms.checker.kosaraju import arcs_of
from diameter_cli.kernels.arrays import Distance, Distances, Integers
from diameter_cli.kernels.checker.crowd import BITS, DistanceRows, Words, by_bits, by_rows
from diameter_cli.kernels.checker.duties import Duty, gather, search_singly
from diameter_cli.kernels.checker.rules import Partition, Side, search_rule
from diameter_cli.kernels.checker.traversal import Findings
from diameter_cli.kernels.graph import Graph

_ROW_BYTES = 256  # of a vertex's distances in a pass over an acyclic graph

CrowdSearch = Callable[[Integers, Distances], int]


class Lane:
    def __init__(self, graph: Graph, parts: Partition, unreached: Distance) -> None:
        n = graph.vertices
        forward, backward = (
            Side(arcs_of(adjacency), np.zeros(n, type(unreached)), np.full(n, unreached))
            for adjacency in (graph.forward, graph.backward)
        )
        self.sides = forward, backward if graph.directed else forward
        reached, heap, place = np.empty((3, n), np.int64)
        tally = np.zeros(2, np.int64)
        self.found = Findings(np.full(n, unreached), reached, heap, place, tally, unreached)
        self._parts, self._weighted = parts, graph.weighted
        self._acyclic = len(parts.starts) > n
        self.has_crowds = self._acyclic or not graph.weighted

    def distances(self, direction: int, source: int) -> Distances:
        """Search. The array is overwritten by the next search."""
        search_rule(*self._facing(direction), int(source), self.found)
        return self.found.distance

    def close(self, direction: int, duty: Duty, start: int, crowds: bool) -> tuple[int, int]:
        """Return the index at which to go on, and the visits to vertices.

        A single search also tightens other bounds. One in a crowd is cheaper, but does not.
        """
        if not crowds:
            return search_singly(*self._facing(direction), duty, start, self.found)
        side, (width, searches), visits = self.sides[direction], self._crowds, 0
        room = np.empty(width, np.int64)
        while visits < duty.visits and start < len(duty.vertices):
            start, count = gather(*self._facing(direction), duty, start, self.found, room)
            visits += searches[direction](sources := room[:count], side.lower)
            side.upper[sources] = side.lower[sources]
            self.found.tally[1] += count
        return start, visits

    def _facing(self, direction: int) -> tuple[Side, Side, Partition]:
        return self.sides[direction], self.sides[1 - direction], self._parts

    @cached_property
    def _crowds(self) -> tuple[int, list[CrowdSearch]]:
        """How many sources make a crowd, and its search in each direction."""
        members = self._parts.members
        if not self._acyclic:
            words = Words(*np.zeros((6, len(members)), np.int64))
            return BITS, [partial(by_bits, side.arcs, words) for side in self.sides]
        unreached = self.found.unreached if self._weighted else np.int32(2**31 - 2)
        longest = np.empty(_ROW_BYTES, np.uint8).view(type(unreached))
        table = np.empty((len(members), len(longest)), longest.dtype)
        live = np.zeros(len(members), np.bool_)
        return len(longest), [
            partial(by_rows, side.arcs, DistanceRows(order, table, live, longest, unreached))
            for side, order in zip(self.sides, (members[::-1].copy(), members), strict=True)
        ]
