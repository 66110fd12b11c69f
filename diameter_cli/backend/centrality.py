"""NetworkX's closeness, harmonic centrality and barycenter, on graphs of two nodes or more."""

from collections.abc import Hashable
from typing import Any

import networkx as nx

from diameter_cli.algorithms.results import Length
from diameter_cli.api.closeness import Centrality, closeness
from diameter_cli.backend.converted import Converted

_NEAR = 1 + 1e-9  # NetworkX's sums of floats are within this factor of ours


def closeness_centrality(
    held: Converted, u: Any = None, wf_improved: Any = True
) -> float | dict[Hashable, float]:
    """A node that is not in the graph is left to NetworkX, by `policy`."""

    def value(row: Centrality) -> float:
        share = row.reached / (len(held.nodes) - 1) if wf_improved else 1
        return row.reached / row.total * share if row.total else 0.0

    sources = None if u is None else [held.numbers[u]]
    rows = _rows(held, backward=held.original.is_directed(), sources=sources)
    values = {held.nodes[vertex]: value(row) for vertex, row in rows.items()}
    return values if u is None else values[u]


def harmonic_centrality(
    held: Converted, nbunch: Any = None, sources: Any = None
) -> dict[Hashable, Length]:
    """Where nothing is added, NetworkX leaves the integer 0."""
    nodes, others = (set(held.original.nbunch_iter(each)) for each in (nbunch, sources))
    if not (nodes and others):
        return dict.fromkeys(nodes, 0)
    ends = [[held.numbers[node] for node in each] for each in (nodes, others)]
    some = None if len(nodes) == len(others) == len(held.nodes) else ends
    # NetworkX searches from the smaller set, and an undirected view's weights may differ by end.
    backward = held.original.is_directed() or len(nodes) >= len(others)
    rows = _rows(held, backward=backward, sources=some and some[0], targets=some and some[1])
    return {node: rows[held.numbers[node]].harmonic or 0 for node in nodes}


def barycenter(held: Converted, attr: Hashable | None = None) -> list[Hashable]:
    graph = held.original
    if not held.is_connected():
        raise nx.NetworkXNoPath(
            f"Input graph {graph} is disconnected, so every induced subgraph "
            "has infinite barycentricity."
        )
    totals: dict[int, Any] = {vertex: row.total for vertex, row in _rows(held).items()}
    least = min(totals.values())
    best = [
        vertex
        for vertex, total in totals.items()
        if total <= least * (_NEAR if held.graph.tolerance else 1)
    ]
    plain = held.weight is None and attr is None and not graph.is_directed()
    if plain and len(best) == 2 and hasattr(nx.tree, "centroid") and nx.is_tree(graph):
        return list(nx.tree.centroid(graph))  # in the order of NetworkX's shortcut for trees
    if held.graph.tolerance and len(best) > 1:  # the order of NetworkX's additions decides
        for vertex in best:
            lengths = nx.single_source_dijkstra_path_length(
                graph, held.nodes[vertex], None, held.weight
            )
            totals[vertex] = sum(lengths.values())
        least = min(totals[vertex] for vertex in best)
    if attr is not None:
        for vertex, total in totals.items():
            graph.nodes[held.nodes[vertex]][attr] = float(total) if held.floats else total
        (getattr(graph, "__networkx_cache__", None) or {}).clear()
    return [held.nodes[vertex] for vertex in best if totals[vertex] == least]


def _rows(held: Converted, **options: Any) -> dict[int, Centrality]:
    """By vertex, in order."""
    found = closeness(held.graph, exact=True, **options)
    return dict(sorted(zip(found.labels, found.rows, strict=True)))  # type: ignore[arg-type]
