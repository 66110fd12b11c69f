"""What a hierarchy would cost and save, before it is built. The model is that of `traversals`."""

from dataclasses import dataclass
from math import ceil, sqrt

import numpy as np

from diameter_cli.algorithms.multisource.network import Network, Profile
from diameter_cli.algorithms.multisource.sweeper import cap_above
from diameter_cli.algorithms.multisource.tallies import Tally
from diameter_cli.algorithms.multisource.traversals import Phast
from diameter_cli.kernels.lazy import lazy
from diameter_cli.kernels.reduction.remainder import Choice, Remainder
from diameter_cli.kernels.runtime.lanes import ROW_BYTES


def setup_cost(network: Network) -> float:
    """That of contracting it, if it is like a road map."""
    per_vertex, per_arc, _ = network.tuning.round_costs
    arcs = network.forward.arcs * (1 + network.directed)
    return network.tuning.expected_rounds * (per_vertex * network.vertices + per_arc * arcs)


def round_cost(network: Network, left: Remainder, choice: Choice) -> float:
    per_vertex, per_arc, per_witness = network.tuning.round_costs
    paths = np.minimum(choice.room[0] * choice.room[-1], network.tuning.witness_paths)
    witnesses = len(choice.room) * paths.sum() / 2  # many shortcuts are the same
    cost = per_vertex * len(left.names) + per_arc * choice.room.sum() + per_witness * witnesses
    return float(cost) + network.tuning.round_overhead


@dataclass(eq=False)
class Task:
    """The searches that a hierarchy would serve."""

    network: Network
    profile: Profile
    tally: Tally
    sources: float
    rival: float  # what they would all cost without it

    def cap(self, longest_arc: float = 0) -> np.generic:
        """That of the lanes in which they are likely to fit."""
        tuning = self.network.tuning
        longest = tuning.depth_margin * self.profile.depth + longest_arc
        return cap_above(longest, self.network.forward.unreached, tuning)

    @lazy
    def batches(self) -> int:
        return ceil(self.sources * self.cap().itemsize / ROW_BYTES)

    def cost(self, crossing: float) -> float:
        """That of all the sweeps, if each batch spends this much before it descends."""
        pairs = self.sources * self.profile.vertices
        descents = Phast.descent_cost(self.network, self.tally, self.batches, pairs)
        return self.batches * crossing + descents

    def crossing(self, left: Remainder) -> float:
        """A guess at what a batch would spend on this top, which is shallower as it is smaller."""
        top, tuning = len(left.names), self.network.tuning
        passes = min(self._hops / 2 * sqrt(top / self.network.vertices), top)
        return max(passes, tuning.fewest_passes) * (top + left.arcs) * Phast.row_cost(top, tuning)

    @lazy
    def _hops(self) -> float:
        """Those of a long path, judged by the median of some arcs that are longer than zero."""
        weights = self.network.forward.weights
        some = [] if weights is None else weights[:: len(weights) // 64 + 1].tolist()
        lengths = sorted(filter(None, some)) or [1]
        return min(self.profile.depth / lengths[len(lengths) // 2], self.network.vertices)
