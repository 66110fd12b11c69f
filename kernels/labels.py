"""The names of the vertices, kept in arrays and turned into Python objects only on request."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Protocol

from diameter_cli.kernels.arrays import Vertices


class Labels(Protocol):
    """Labels read from a file are strings. Those given in Python stay what they were."""

    def __len__(self) -> int: ...

    def of(self, vertices: Vertices) -> list[Hashable]:
        """The labels of these vertices."""

    def select(self, vertices: Vertices) -> "Labels":
        """The labels of the subgraph on these vertices, which ascend."""

    def find(self, label: Hashable) -> int | None:
        """The vertex that has this label, or whose label is written this way."""

    def least(self, vertices: Vertices) -> int:
        """Which of these vertices has the least label."""


@dataclass(frozen=True)
class Numbering:
    """Each vertex is labelled by its own number."""

    count: int

    def __len__(self) -> int:
        return self.count

    def of(self, vertices: Vertices) -> list[Hashable]:
        return list(vertices.tolist())

    def select(self, vertices: Vertices) -> Labels:
        raise NotImplementedError

    def find(self, label: Hashable) -> int | None:
        return int(str(label))

    def least(self, vertices: Vertices) -> int:
        return int(vertices.min())
