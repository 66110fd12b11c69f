"""Direction is a value, so that code is written once for a graph and its reverse."""

from collections.abc import Iterator
from enum import IntEnum
from typing import TypeVar

from diameter_cli.kernels.adjacency import Adjacency
from diameter_cli.kernels.graph import Graph

Item = TypeVar("Item")


class Direction(IntEnum):
    FORWARD = 0
    BACKWARD = 1

    @property
    def opposite(self) -> "Direction":
        return BACKWARD if self is FORWARD else FORWARD


FORWARD, BACKWARD = Direction


def arcs_of(graph: Graph, direction: Direction) -> Adjacency:
    return graph.backward if direction else graph.forward


class EachWay(tuple[Item, ...]):
    """An item for each direction. An undirected graph has a single one, which serves as both."""

    @property
    def forward(self) -> Item:
        return self[0]

    @property
    def backward(self) -> Item:
        return self[-1]

    @property
    def reversed(self) -> "EachWay[Item]":
        return EachWay(self[::-1])

    def with_opposites(self) -> Iterator[tuple[Item, Item]]:
        """Each item, beside that of the other direction."""
        return zip(self, self.reversed, strict=True)
