"""The bins in which distances are counted."""

import math
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from diameter_cli.kernels.arrays import Distance
from diameter_cli.kernels.graph import Graph

MOST_BINS = 2**18
_ZOOM = 10**5


@dataclass(frozen=True)
class Bins:
    """Bin b holds the distances above `edge(b - 1)`, up to `edge(b)`. The outer bins are open."""

    origin: Distance
    width: Distance  # a power of ten
    count: int
    grain: int  # every distance is a multiple of this; 0 if the weights are floats

    @classmethod
    def up_to(cls, longest: Distance, graph: Graph) -> Self:
        """The finest that reaches `longest`. Hops always have a bin each."""
        if graph.forward.weights is None:
            return cls(0, 1, longest + 1, 1)
        power = math.ceil(math.log10(longest or 1) - math.log10(MOST_BINS))
        if graph.tolerance:
            width = 10.0 ** max(power, -307)
            return cls(0.0, width, math.ceil(longest / width) + 2, 0)
        width, grain = 10 ** max(power, 0), int(np.gcd.reduce(graph.forward.weights)) or 1
        return cls(0, width, longest // width + 2, grain)

    @property
    def are_units(self) -> bool:
        """Whether each inner bin holds one whole distance, so that the counts give all sums."""
        return self.width == 1 and self.grain > 0

    def edge(self, index: int) -> Distance:
        return self.origin + index * self.width

    def greatest(self, index: int) -> Distance:
        """The greatest distance that a bin can hold."""
        edge = self.edge(index)
        return edge - edge % self.grain if self.grain else edge

    def least(self, index: int) -> Distance:
        return self.greatest(index - 1) + self.grain if index else self.origin

    def bin_of(self, distance: Distance) -> int:
        above = distance - self.origin
        return -(-above // self.width) if self.grain else math.ceil(above / self.width)

    def within(self, index: int) -> Self:
        """Those that divide one of these, unless no number is smaller than its width."""
        width = max(self.width // _ZOOM, 1) if self.grain else max(self.width / _ZOOM, math.ulp(0))
        count = math.ceil(self.width / width) + 2
        return replace(self, origin=self.edge(index - 1), width=width, count=count)
