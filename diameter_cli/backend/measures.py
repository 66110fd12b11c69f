"""NetworkX's functions, with its errors and result types, on graphs of two nodes or more."""

import math
from collections.abc import Hashable
from typing import Any, Literal

import networkx as nx

from diameter_cli.algorithms.results import Length
from diameter_cli.api.distances import Distribution, distances
from diameter_cli.api.eccentricities import eccentricities
from diameter_cli.api.solving import solve
from diameter_cli.backend.converted import Converted


def diameter(held: Converted, usebounds: Any = False) -> Length:
    return _extreme(held, "periphery", usebounds)


def radius(held: Converted, usebounds: Any = False) -> Length:
    return _extreme(held, "center", usebounds)


def center(held: Converted, usebounds: Any = False) -> list[Hashable]:
    _require_connected(held, usebounds)
    return [held.nodes[vertex] for vertex in _members(held, "center")[0]]


def periphery(held: Converted, usebounds: Any = False) -> list[Hashable]:
    _require_connected(held, usebounds)
    return [held.nodes[vertex] for vertex in _members(held, "periphery")[0]]


def eccentricity(held: Converted, v: Any = None) -> Length | dict[Hashable, Length]:
    """A digraph need not be strongly connected, so long as each of `v` reaches every node."""
    nodes = list(held.original.nbunch_iter(v))
    vertices = [held.numbers[node] for node in nodes]
    if v is None and not held.graph.tolerance:
        _require_connected(held)
        found = eccentricities(held.graph).lower[vertices].tolist()
    elif (found := held.search(vertices)) is None:
        raise _not_connected(held)
    values = dict(zip(nodes, map(held.typed, found, vertices), strict=True))
    return values[v] if v in held.original else values


def average_shortest_path_length(held: Converted) -> float:
    if not held.is_connected():
        strongly = "strongly " if held.original.is_directed() else ""
        raise nx.NetworkXError(f"Graph is not {strongly}connected.")
    return _sum(held) / (len(held.nodes) * (len(held.nodes) - 1))


def wiener_index(held: Converted) -> Length:
    if not held.is_connected():
        return math.inf
    total = _sum(held)
    if not held.original.is_directed():
        return total / 2
    if held.mixed and total % 1 == 0:  # a float as soon as one of NetworkX's paths has a float
        rows = nx.all_pairs_dijkstra_path_length(held.original, weight=held.weight)
        floats = any(isinstance(each, float) for _, row in rows for each in row.values())
        return float(total) if floats else int(total)
    return float(total) if held.floats else total


def global_efficiency(held: Converted) -> float:
    efficiency = _count(held).efficiency
    assert efficiency
    return float(efficiency.value)


def harmonic_diameter(held: Converted) -> float:
    efficiency = global_efficiency(held)
    return 1 / efficiency if efficiency else math.inf


def _count(held: Converted) -> Distribution:
    return distances(held.graph, exact=True, diameter=False, quantile=None)


def _sum(held: Converted) -> Length:
    """Of the distances between all ordered pairs."""
    total = _count(held).sum
    assert total is not None
    return total


def _extreme(held: Converted, which: Literal["center", "periphery"], usebounds: Any) -> Length:
    _require_connected(held, usebounds)
    if held.graph.tolerance or held.mixed:
        vertices, length = _members(held, which)
        return held.typed(length, vertices[0])
    result = solve(held.graph, diameter=which == "periphery")
    measure = result.diameter or result.radius
    assert measure and measure.exact
    return held.typed(measure.lower)


def _members(held: Converted, which: Literal["center", "periphery"]) -> tuple[list[int], Length]:
    """The vertices of a set, in order, and their eccentricity."""
    found = eccentricities(held.graph, only=which)
    vertices: list[int] = getattr(found, which)
    if not held.graph.tolerance:
        return vertices, found.lower[vertices[0]].item()
    # Those are all within the tolerance, which is far wider than rounding. The last bit decides.
    lengths = held.search(vertices)
    assert lengths
    best = min(lengths) if which == "center" else max(lengths)
    return [v for v, length in zip(vertices, lengths, strict=True) if length == best], best


def _require_connected(held: Converted, usebounds: Any = False) -> None:
    if not held.is_connected():
        raise _not_connected(held, usebounds)


def _not_connected(held: Converted, usebounds: Any = False) -> Exception:
    if held.original.is_directed():
        cause = "Found infinite path length because the digraph is not strongly connected"
    elif usebounds is True:
        cause = "Cannot compute metric because graph is not connected."
    else:
        cause = "Found infinite path length because the graph is not connected"
    return nx.NetworkXError(cause)
