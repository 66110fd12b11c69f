"""The vertices that a caller means by labels."""

from collections.abc import Hashable, Iterable, Sequence
from typing import Any

import numpy as np

from diameter_cli.algorithms.engine.structure import find_vertex
from diameter_cli.kernels.arrays import Flags, Vertices
from diameter_cli.kernels.errors import UsageError
from diameter_cli.kernels.graph import Graph
from diameter_cli.kernels.labels import NumberLabels

_FEW = 32  # `Labels.find` scans arrays, and this many scans cost less than a dict of every label


def look_up(graph: Graph, labels: Sequence[Hashable]) -> Iterable[int | None]:
    """`Labels.find` for each label, in a time that grows with their number plus the graph's."""
    find = graph.labels.find
    if len(labels) <= _FEW or isinstance(graph.labels, NumberLabels):
        return map(find, labels)
    every = graph.labels.of(np.arange(graph.vertices, dtype=np.uint32))
    numbers = range(graph.vertices)
    known: dict[Hashable, int] = dict(zip(map(str, every[::-1]), numbers[::-1], strict=True))
    known.update(zip(every, numbers, strict=True))
    keys = (label if label in known else str(label) for label in labels)
    return (known[key] if key in known else find(key) for key in keys)


def vertices_of(graph: Graph, labels: Sequence[Any]) -> Vertices:
    """The vertex of each label. An unknown one is refused, with the labels that are near it."""
    try:
        set(labels)
    except TypeError as error:
        raise UsageError(f"A label must be hashable: {error}") from None
    found = zip(labels, look_up(graph, labels), strict=True)
    vertices = np.fromiter(
        (find_vertex(graph, label) if vertex is None else vertex for label, vertex in found),
        np.uint32,
    )
    switches = [place for place, label in enumerate(labels) if _is_switch(label)]
    if not all(map(_is_switch, graph.labels.of(vertices[switches]))):
        raise _mask_error()
    return vertices


def chosen_vertices(graph: Graph, chosen: Any, name: str) -> Flags:
    """Flags for the labels that were given as the argument `name`; for every vertex, if None."""
    flags = np.full(graph.vertices, chosen is None)
    if chosen is not None:
        flags[listed_vertices(graph, chosen, name)] = True
    return flags


def listed_vertices(graph: Graph, chosen: Any, name: str) -> Vertices:
    if isinstance(chosen, str | bytes) or not np.iterable(chosen):
        wanted = "a name or a list" if name == "radial" else "a list"
        raise UsageError(f"{name} must be {wanted} of labels, not {chosen!r:.60}")
    if not (labels := list(chosen)):
        members = "radial vertices" if name == "radial" else name
        raise UsageError(f"The list of {members} is empty. Name at least one.")
    switches = chosen.values() if isinstance(chosen, dict) else labels
    if all(map(_is_switch, switches)) and (switches is not labels or len(labels) > 2):
        raise _mask_error()
    return vertices_of(graph, labels)


def _is_switch(value: object) -> bool:
    return isinstance(value, bool | np.bool_)


def _mask_error() -> UsageError:
    """A mask is not taken as one, since only its maker knows what order it is in."""
    return UsageError(
        "True and False are not labels of this graph. "
        "In place of a mask, give the labels that it picks."
    )
