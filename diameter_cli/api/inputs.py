"""A `Graph` from whatever the caller holds. Every function of the API starts here."""

import sys
from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace
from os import PathLike
from typing import Any, TypeAlias

from diameter_cli.algorithms.engine.structure import check_name, keep_component
from diameter_cli.algorithms.names import COMPONENTS
from diameter_cli.io.options import TODAY, Edition
from diameter_cli.kernels.arguments import checked
from diameter_cli.kernels.errors import InputError, UsageError
from diameter_cli.kernels.graph import Graph

# A Graph, a NetworkX or igraph graph, a SciPy sparse matrix or a path. The libraries are optional,
# so their types cannot be named.
GraphLike: TypeAlias = Any

_DEFAULTS = {"weighted": False, "invert_weights": False, "reverse": False, "component": "all"}


@checked
def load(
    file: str | PathLike[str],
    *,
    directed: bool | None = None,
    reverse: bool = False,
    component: str = "all",
    weighted: bool = False,
    weight: str | int | None = None,
    invert_weights: bool = False,
    format: str | None = None,
    delimiter: str | None = None,
    columns: Sequence[str | int] | None = None,
    header: bool | None = None,
    encoding: str | None = None,
    sheet: str | int | None = None,
    project: str | None = None,
    missing: str | None = None,
    strict: bool = False,
    threads: int | None = None,
    progress: Callable[[int, int | None], None] | None = None,
) -> Graph:
    """Read a graph from a file, a folder of Parquet parts, or standard input if `file` is "-".

    The options are the command's. `progress` is given the bytes read, and their total if it is
    known. Every guess that was made is in the graph's `reading.notes`.

    >>> graph = load("examples/marino-directed.txt")
    >>> graph.vertices, graph.edges, graph.directed
    (12, 21, True)
    """
    return load_under(
        TODAY,
        file,
        directed=directed,
        reverse=reverse,
        component=component,
        weighted=weighted,
        weight=weight,
        invert_weights=invert_weights,
        format=format,
        delimiter=delimiter,
        columns=columns,
        header=header,
        encoding=encoding,
        sheet=sheet,
        project=project,
        missing=missing,
        strict=strict,
        threads=threads,
        progress=progress,
    )


def load_under(
    edition: Edition,
    file: str | PathLike[str],
    /,
    *,
    reverse: bool = False,
    component: str = "all",
    strict: bool = False,
    threads: int | None = None,
    progress: Callable[[int, int | None], None] | None = None,
    **given: Any,
) -> Graph:
    """`load`, by any edition of the rules of reading."""
    from diameter_cli.io.reading import read  # a graph in memory is spared the import

    check_name("component", component, COMPONENTS)
    if reverse and given.get("project") is not None:
        raise UsageError(
            "a projection has no arcs to turn around. Leave out --reverse: --project left or right "
            "chooses the side"
        )
    graph = read(file, **given, strict=strict, edition=edition, threads=threads, progress=progress)
    graph = keep_component(graph.reversed() if reverse else graph, component)
    if (columns := given.get("columns")) is not None:
        given["columns"] = tuple(columns)
    given |= {"reverse": reverse, "component": component}
    options = tuple((key, value) for key, value in given.items() if value != _DEFAULTS.get(key))
    return replace(graph, reading=replace(graph.reading, options=options))


def as_graph(graph: GraphLike, weighted: bool = False, weight: Hashable | None = None) -> Graph:
    """Convert a NetworkX or igraph graph or a SciPy sparse matrix, or read a file.

    Distances are hops unless `weighted` is set, or `weight` names an edge attribute or a column.
    A `Graph` comes back as it is, with the weights that it was made with.

    >>> import networkx as nx
    >>> roads = nx.Graph([("a", "b", {"km": 2.5}), ("b", "c", {"km": 4})])
    >>> as_graph(roads).weighted, as_graph(roads, weight="km").weighted
    (False, True)
    """
    if isinstance(graph, Graph):
        if weight is not None or (weighted and not graph.weighted):
            raise UsageError("A Graph has the weights that it was made with. Choose them there.")
        return graph
    if isinstance(graph, str | PathLike):
        if not isinstance(weight, str | int | None):
            raise UsageError(f"weight must be the name or number of a column, not {weight!r}")
        return load(graph, weighted=weighted, weight=weight)
    made = _converted(graph, weighted, weight)
    options = (("weighted", made.weighted), ("weight", weight)) if made.weighted else ()
    return replace(made, reading=replace(made.reading, options=options))


def _converted(graph: Any, weighted: bool, weight: Hashable | None) -> Graph:
    attribute = "weight" if weighted and weight is None else weight
    if _is(graph, "networkx", "Graph"):
        return Graph.from_networkx(graph, attribute)
    if _is(graph, "igraph", "Graph"):
        return Graph.from_igraph(graph, attribute)
    if hasattr(graph, "tocoo"):
        if weight is not None:
            raise UsageError("The weights of a matrix have no name. Use weighted=True.")
        return Graph.from_scipy(graph, weighted=weighted)
    raise InputError(f"a graph is needed, not {type(graph).__name__}. {_remedy(graph)}")


def _is(value: object, library: str, kind: str) -> bool:
    """Whoever holds a library's object has imported the library, so this need not."""
    return isinstance(value, getattr(sys.modules.get(library), kind, ()))


def _remedy(held: object) -> str:
    """Edges alone do not say whether they have a direction, nor an array whether it is a matrix."""
    if hasattr(held, "columns"):
        return "For a table of edges, use Graph.from_pandas(frame, source, target, directed=...)."
    if hasattr(held, "__iter__"):
        return (
            "For pairs, use Graph.from_edges(pairs, directed=...); "
            "for a dense adjacency matrix, scipy.sparse.csr_array(matrix)."
        )
    return "Give a Graph, a NetworkX or igraph graph, a SciPy sparse matrix or a path."
