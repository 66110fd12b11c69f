"""The forms that list each vertex's neighbours, matrices and trees among them.

Each function gives None for a value of another form.
"""

import math
from collections.abc import Iterable
from itertools import chain
from typing import Any

from diameter_cli.io import memory
from diameter_cli.io.formats.json_graph.document import check_room
from diameter_cli.io.formats.json_graph.listing import (
    NO_ATTRIBUTES,
    Listing,
    Position,
    all_are,
    details,
    ids_of,
    is_id,
    key_named,
)

ADJACENCY, MATRIX, TREE = "adjacency", "matrix", "tree"

_NEIGHBOUR = "target to nodeto destination dest dst node neighbor neighbour vertex id nodeid name"
_AS_MATRIX = "The numbers were read as an adjacency matrix: 0, -1 and Infinity are no edge."
_BLANKS = 0, -1, None, math.inf
_EDGE_COST = 64  # bytes, listed and then stored; a cell of a matrix may take two in the text


def from_map(table: dict[str, Any]) -> Listing | None:
    """`{"a": ["b"]}`, or `{"a": {"b": 2}}`"""
    rows = list(table.values())
    if not (listing := _from_lists(list(table), table, rows)):
        return None
    if not all_are(dict, rows) or not any(_is_blank(cell) for row in rows for cell in row.values()):
        return listing
    count = len(table)
    if 2 * len(listing.sources) < count * (count - 1) or not table.keys() >= set(listing.targets):
        listing.notes.append("A neighbour with the value 0 counts too. Remove it if it is none.")
        return listing
    # Every pair has a cell, in one order at least. pandas writes columns, so no way is implied.
    matrix = Listing(MATRIX, listing.nodes, notes=[_AS_MATRIX])
    for source, row in table.items():
        for target, cell in row.items():
            if not _is_blank(cell):
                matrix.add(source, target, details([cell]), row)
    return matrix


def from_rows(nodes: list[Any], rows: Iterable[Any], key: str | None = None) -> Listing | None:
    """The neighbours of each of these nodes in turn. A record has its neighbour under `key`."""
    return _from_lists(nodes, map(Position, range(len(nodes))), list(rows), key)


def from_matrix(rows: list[list[Any]]) -> Listing | None:
    if any(len(row) != len(rows) for row in rows):
        return None
    if not set(map(type, chain.from_iterable(rows))) <= {int, float, bool, type(None)}:
        return None
    edges = len(rows) ** 2 - sum(row.count(blank) for row in rows for blank in _BLANKS)
    check_room(edges * _EDGE_COST, memory.available())
    listing = Listing(MATRIX, list(range(len(rows))), directed=True, notes=[_AS_MATRIX])
    positions = list(map(Position, listing.nodes))
    for source, row in zip(positions, rows, strict=True):
        for target, cell in zip(positions, row, strict=True):
            if not _is_blank(cell):
                listing.add(source, target, details([cell]), row)
    return listing


def from_tree(root: dict[str, Any]) -> Listing | None:
    """`{"name": "a", "children": [{"name": "b"}]}`"""
    listing = Listing(TREE, [root], notes=["Each object is a vertex, joined to its `children`."])
    for place, node in enumerate(listing.nodes):  # which grows meanwhile
        if children := node.get("children"):
            if not all_are(dict, children):
                return None
            for child in children:
                listing.add(Position(place), Position(len(listing.nodes)), child, child)
                listing.nodes.append(child)
    return listing if listing.sources else None


def _is_blank(cell: Any) -> bool:
    return cell in _BLANKS


def _weights_come_first(nodes: list[Any], rows: list[Any]) -> bool:
    """Whether the neighbours are written `[2, "b"]`, as for a heap: only the second is a node."""
    pairs = []
    for item in chain.from_iterable(row for row in rows if isinstance(row, list)):
        match item:
            case [int() | float(), str()]:
                pairs.append(item)
            case _:
                return False
    ids = set(map(str, ids_of(nodes))) if pairs else set()
    return any(name in ids for _, name in pairs) and not any(str(n) in ids for n, _ in pairs)


def _from_lists(
    nodes: list[Any], owners: Iterable[Any], rows: list[Any], key: str | None = None
) -> Listing | None:
    """A neighbour is an id, a pair with its weight, a record, or a key whose value is that."""
    listing = Listing(ADJACENCY, nodes)
    end = int(_weights_come_first(nodes, rows))
    for node, neighbours in zip(owners, rows, strict=True):
        if isinstance(neighbours, dict):
            for target, value in neighbours.items():
                if isinstance(value, str | list):
                    return None
                listing.add(node, target, details([value]), neighbours)
        elif isinstance(neighbours, list) and set(map(type, neighbours)) <= {str, int}:
            listing.add_row(node, neighbours)
        elif isinstance(neighbours, list):
            for item in neighbours:
                if is_id(item):
                    listing.add(node, item, NO_ATTRIBUTES, neighbours)
                elif isinstance(item, dict) and (key := key or key_named(item, _NEIGHBOUR)) in item:
                    listing.add(node, item[key], item, item)
                elif isinstance(item, list) and len(item) == 2 and is_id(item[end]):
                    listing.add(node, item[end], details([item[1 - end]]), item)
                else:
                    return None
        elif neighbours is not None:
            return None
    listing.ends = (key,) if key else ()
    return listing
