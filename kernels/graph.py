"""The graph that every reader makes and every algorithm takes."""

from dataclasses import dataclass, replace

from diameter_cli.kernels.adjacency import Adjacency
from diameter_cli.kernels.arrays import Distance
from diameter_cli.kernels.labels import Labels

# The relative error allowed in an answer when the weights are floats that no power of ten makes whole.
FLOAT_TOLERANCE = 1e-9


@dataclass(frozen=True)
class Reading:
    """How a file was understood."""

    file: str | None = None
    format: str | None = None  # as a person would say it: "SNAP edge list, gzip"
    notes: tuple[str, ...] = ()  # each guess that could change the answer, with its override


@dataclass(frozen=True, eq=False)
class Graph:
    """An immutable graph on the vertices 0..n-1, with no loops and no parallel edges."""

    forward: Adjacency
    backward: Adjacency  # the same object as `forward` when the graph is undirected
    labels: Labels
    decimals: int = 0  # whole-number weights count units of 10**-decimals
    reading: Reading = Reading()

    @property
    def vertices(self) -> int:
        return self.forward.vertices

    @property
    def edges(self) -> int:
        return self.forward.arcs if self.directed else self.forward.arcs // 2

    @property
    def directed(self) -> bool:
        return self.forward is not self.backward

    @property
    def weighted(self) -> bool:
        return self.forward.weights is not None

    @property
    def tolerance(self) -> float:
        """The relative error of a distance: 0 unless the weights are kept as floats."""
        return FLOAT_TOLERANCE if self.forward.unreached.dtype.kind == "f" else 0.0

    def reversed(self) -> "Graph":
        return replace(self, forward=self.backward, backward=self.forward)

    def length(self, distance: Distance) -> int | float:
        """A distance in the units of the input."""
        if self.tolerance:
            return float(distance)
        whole, fraction = divmod(int(distance), 10**self.decimals)
        return int(distance) / 10**self.decimals if fraction else whole  # type: ignore[no-any-return]
