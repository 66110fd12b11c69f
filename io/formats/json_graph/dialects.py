"""JSON that a known program or standard lays down, read by its rules and not by guesses.

Each function gives None for a value of another kind.
"""

from typing import Any

from diameter_cli.io.formats.json_graph import edges, neighbours
from diameter_cli.io.formats.json_graph.edges import EndKeys
from diameter_cli.io.formats.json_graph.listing import Listing, all_are, is_id, key_named
from diameter_cli.io.streams.fields import shown
from diameter_cli.io.tables.names import named_ends
from diameter_cli.kernels.errors import InputError

# The keys that JSON Graph Format allows.
_JGF_ANY = {"id", "type", "label", "metadata"}
_JGF_ROOT = {*_JGF_ANY, "graph", "graphs", "$schema"}
_JGF_GRAPH = {*_JGF_ANY, "directed", "nodes", "edges"}
_JGF_EDGE = {*_JGF_ANY, "source", "target", "relation", "directed"}


def from_dialect(value: Any, columns: EndKeys) -> Listing | None:
    if not isinstance(value, dict):
        return _headed_rows(value, columns)
    nodes = value.get("nodes", [])
    if isinstance(nodes, list) and (table := _headed_rows(value.get("edges"), columns)):
        table.nodes = nodes
        return table
    return _networkx(value, columns) or _graphviz(value, columns) or _split_frame(value, columns)


def is_networkx(graph: Any) -> bool:
    return isinstance(graph, dict) and all(
        type(graph.get(key)) is bool for key in ("directed", "multigraph")
    )


def _networkx(graph: dict[str, Any], columns: EndKeys) -> Listing | None:
    """The ends are `source` and `target`, or `id`. Any other key is the user's attribute."""
    nodes, keys = graph.get("nodes", []), graph.keys() & {"links", "edges", "adjacency"}
    if not (is_networkx(graph) and all_are(dict, nodes) and len(keys) == 1):
        return None
    rows, listing = graph[key := keys.pop()], None
    if key != "adjacency" and all_are(dict, rows):
        listing = edges.from_records(rows, columns or edges.USUAL)
    elif key == "adjacency" and all_are(list, rows) and len(rows) == len(nodes):
        records = all_are(dict, next(filter(None, rows), None))
        listing = neighbours.from_rows(nodes, rows, "id") if records else None
    if listing:
        listing.nodes = nodes
    return listing


def _graphviz(graph: dict[str, Any], columns: EndKeys) -> Listing | None:
    """`dot -Tjson` lists the subgraphs and then the nodes, and an end is the `_gvid` of one."""
    subgraphs, objects, records = (
        graph.get(key, []) for key in ("_subgraph_cnt", "objects", "edges")
    )
    if type(subgraphs) is not int or not all_are(dict, objects):
        return None
    numbered = ((node.get("_gvid"), node.get("name")) for node in objects[subgraphs:])
    names = {number: name for number, name in numbered if is_id(number) and is_id(name)}
    listing = Listing("node-link") if records == [] else None
    if all_are(dict, records):
        listing = edges.from_records(records, columns)
    if not listing or len(set(names.values())) < len(objects[subgraphs:]):
        return None
    try:
        listing.sources = [names[end] for end in listing.sources]
        listing.targets = [names[end] for end in listing.targets]
    except (KeyError, TypeError):
        return None
    listing.nodes, listing.notes = list(names.values()), []
    return listing


def refuse_frame(root: Any) -> None:
    """A table whose ends were not found would pass for three vertices and their neighbours."""
    if _is_frame(root):
        raise InputError(
            f"this is a table, with the columns {shown(', '.join(map(str, root['columns'])))}. "
            "Give --columns the two that hold the ends"
        )


def _is_frame(value: Any) -> bool:
    if not (isinstance(value, dict) and isinstance(names := value.get("columns"), list)):
        return False
    return len(names) > 1 and all(map(is_id, names)) and all_are(list, _rows(value))


def _rows(frame: dict[str, Any]) -> Any:
    return frame.get(key_named(frame, "data rows values"))


def _split_frame(frame: dict[str, Any], columns: EndKeys) -> Listing | None:
    """pandas' `{"columns": ["u", "v"], "index": [0], "data": [["a", "b"]]}`"""
    if not _is_frame(frame) or key_named(frame, "nodes vertices edges links"):
        return None
    names, index, rows = frame["columns"], frame.get("index"), _rows(frame)
    if any(len(row) != len(names) for row in rows):
        return None
    if isinstance(index, list) and not columns and _is_square(index, names):
        place = {name: at for at, name in enumerate(names)}
        order = [place[name] for name in index]
        if matrix := neighbours.from_matrix([[row[at] for at in order] for row in rows]):
            matrix.nodes = index
        return matrix
    names = list(map(str, names))
    listing = _table(names, rows, columns)
    if (
        not (listing or columns)
        and _opens_with_ends(rows)
        and (listing := _table(names, rows, (1, 2)))
    ):
        listing.notes.append(edges.ends_note(listing.ends))
    return listing


def _is_square(index: list[Any], names: list[Any]) -> bool:
    """Whether the rows have the names of the columns. Two or three edges may be numbered so too."""
    alike = all(map(is_id, index)) and len(index) == len(names) and set(index) == set(names)
    return alike and (len(names) > 3 or all_are(str, names))


def _headed_rows(rows: Any, columns: EndKeys) -> Listing | None:
    """`[["source", "target"], ["a", "b"]]`"""
    if not (isinstance(rows, list) and rows[1:2] and all_are(str, names := rows[0])):
        return None
    ends = [*map(str, columns)] if columns else [names[end] for end in named_ends(names) or ()]
    if not (ends and set(ends) <= set(names) and all_are(list, rows)):
        return None
    if any(end in row for row in rows[1:] for end in ends):
        return None
    if listing := _table(names, rows[1:], columns):
        listing.notes.append("The first array was read as the names of the columns.")
    return listing


def _table(names: list[str], rows: list[list[Any]], columns: EndKeys) -> Listing | None:
    records = [dict(zip(names, row, strict=False)) for row in rows]
    keys = [names[c - 1] if isinstance(c, int) and c <= len(names) else c for c in columns or ()]
    if listing := edges.from_records(records, keys or None):
        listing.form, listing.origins = "edge list", rows
    return listing


def _opens_with_ends(rows: list[list[Any]]) -> bool:
    """Whether the first two columns are all there is, or share labels."""
    sources, targets = ({row[end] for row in rows if is_id(row[end])} for end in (0, 1))
    return len(rows[0]) == 2 or not sources.isdisjoint(targets)


def is_json_graph_format(root: Any, place: str, listing: Listing) -> bool:
    """Its second version has a map of nodes. The first is known only by having no other keys."""
    if place not in ("graph", "graphs[0]") or not root.keys() <= _JGF_ROOT:
        return False
    graph = root["graph"] if place == "graph" else root["graphs"][0]
    if not (isinstance(graph, dict) and "edges" in graph and listing.ends == edges.USUAL):
        return False
    if isinstance(nodes := graph.get("nodes"), dict):
        return all_are(dict, list(nodes.values()))
    return (
        graph.keys() <= _JGF_GRAPH
        and all_are(dict, nodes)
        and set[str]().union(*listing.nodes) <= _JGF_ANY
        and set[str]().union(*listing.origins) <= _JGF_EDGE
        and all_are(str, listing.sources)
    )
