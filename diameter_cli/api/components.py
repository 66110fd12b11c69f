"""The size, diameter and radius of each component."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from diameter_cli.algorithms import records
from diameter_cli.algorithms.auto.each_component import measure_components
from diameter_cli.algorithms.directions import FORWARD
from diameter_cli.algorithms.engine.context import Context
from diameter_cli.algorithms.engine.ledger import Question, lengths_of
from diameter_cli.algorithms.results import Length, short_repr
from diameter_cli.api.inputs import GraphLike, as_graph
from diameter_cli.api.runs import start_run
from diameter_cli.kernels.arguments import checked
from diameter_cli.kernels.graph import Graph, Outline


class Component(NamedTuple):
    """A weak component, with what `solve` gives for it alone."""

    vertex: Hashable  # the label of its first vertex
    vertices: int
    edges: int
    diameter: Length
    radius: Length


@dataclass(frozen=True, eq=False, repr=False)
class ComponentTable:
    """The outcome of `components`: a sequence of `Component`, largest first, kept by column.

    Components of equal size are in the order of their first vertices.
    """

    vertex: list[Hashable]
    vertices: NDArray[np.int64]
    edges: NDArray[np.int64]
    diameter: NDArray[Any]  # int64, or float64 when the weights are not whole numbers
    radius: NDArray[Any]
    index: NDArray[np.int32]  # the row of each vertex of the graph
    connected: bool  # strongly
    bfs: int
    notes: tuple[str, ...]
    seconds: float
    graph: Outline

    def __len__(self) -> int:
        return len(self.vertex)

    def __getitem__(self, row: int) -> Component:
        sizes = self.vertices[row].item(), self.edges[row].item()
        return Component(
            self.vertex[row], *sizes, self.diameter[row].item(), self.radius[row].item()
        )

    def __iter__(self) -> Iterator[Component]:
        columns = self.vertices, self.edges, self.diameter, self.radius
        return map(Component, self.vertex, *(column.tolist() for column in columns))

    def to_dict(self) -> records.Record:
        """The record that `diameter components --json` prints."""
        record = records.graph_record(self.graph, connected=self.connected)
        notes = record.pop("notes")
        numbers = map(
            records.plain_lengths, (self.vertices, self.edges, self.diameter, self.radius)
        )
        return record | {
            "components": [
                {"vertex": str(v), "vertices": n, "edges": m, "diameter": longest, "radius": least}
                for v, n, m, longest, least in zip(self.vertex, *numbers, strict=True)
            ],
            "relative_error": self.graph.tolerance,
            "bfs": self.bfs,
            "seconds": records.timings(startup=0, load=0, solve=self.seconds),
            "notes": [*notes, *self.notes],
        }

    def __repr__(self) -> str:
        return short_repr(self, self.graph, components=len(self), largest=self[0])


@checked
def components(
    graph: GraphLike,
    *,
    weighted: bool = False,
    weight: Hashable | None = None,
    threads: int | None = None,
) -> ComponentTable:
    """Find the exact diameter and radius of each weak component.

    >>> from diameter_cli import Graph
    >>> table = components(Graph.from_edges([("a", "b"), ("x", "y"), ("y", "z")], directed=False))
    >>> table[0]
    Component(vertex='x', vertices=3, edges=2, diameter=2, radius=1)
    >>> table.diameter.tolist()
    [2, 1]
    """
    graph = as_graph(graph, weighted, weight)
    with Context(threads) as context:
        return components_in(context, graph)


def components_in(context: Context, graph: Graph) -> ComponentTable:
    """`components`, as one part of a run."""
    run = start_run(context, graph, Question(diameter=False, exhaustive=True))
    diameters, radii = measure_components(run)
    weak, ledger = run.structure.weak, run.ledger
    connected = len(weak) == 1 and run.structure.connected
    firsts, order = weak.starts[:-1], np.argsort(-weak.sizes, kind="stable")
    arcs = np.add.reduceat(run.searcher.degrees[FORWARD][weak.members], firsts, dtype=np.int64)
    rows = np.empty(len(order), np.int32)
    rows[order] = np.arange(len(order))
    return ComponentTable(
        graph.labels.of(weak.members[firsts[order]]),
        weak.sizes[order].astype(np.int64),
        arcs[order] // (1 if graph.directed else 2),
        lengths_of(graph, diameters[order]),
        lengths_of(graph, radii[order]),
        rows[weak.index],
        connected,
        ledger.bfs,
        tuple(ledger.notes),
        context.budget.seconds,
        graph.outline,
    )
