"""What is kept of the distances that a job finds.

A tally makes the arrays that a traversal's kernel fills, which `kernels/multisource/events.py`
describes, and afterwards turns them into the job's result.
"""

from typing import Any, NamedTuple, Protocol

import numpy as np

from diameter_cli.algorithms.multisource.network import Network
from diameter_cli.kernels.arrays import Distance, Vertices
from diameter_cli.kernels.multisource.maxima import Maxima


class Tally(Protocol):
    @property
    def takes_pairs(self) -> bool:
        """Whether it spends time on every pair."""

    @property
    def halved(self) -> bool:
        """Whether it is told of each pair from one end only: the later in a hierarchy's order."""

    @property
    def bulky(self) -> bool:
        """Whether a job's result has a row for every vertex, which only a long job repays."""

    def open(self, network: Network, sources: Vertices, first: int) -> Any:
        """The kernel's tally, for a job whose sources start at `first` of those of its step."""

    def close(self, kept: Any, longest: Distance) -> Any:
        """The result, from the kernel's tally."""


class Additive(Tally, Protocol):
    """A tally whose results add up, by `+=`."""

    def nothing(self) -> Any:
        """The result of no search."""

    def one_way(self) -> "Additive":
        """One that is `halved`, if it can make do with that."""


class Farthest(NamedTuple):
    """The longest distance from each source and, if `targets`, to each vertex: a `Maxima`."""

    targets: bool = False
    halved: bool = False
    bulky: bool = False

    @property
    def takes_pairs(self) -> bool:
        return self.targets

    def open(self, network: Network, sources: Vertices, first: int) -> Maxima:
        kind = network.forward.unreached.dtype
        return Maxima(np.zeros(len(sources), kind), np.zeros(network.vertices * self.targets, kind))

    def close(self, kept: Maxima, longest: Distance) -> Maxima:
        return kept
