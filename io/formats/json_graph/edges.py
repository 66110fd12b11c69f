"""The forms that list edges: as records, as columns, or as pairs.

Each function gives None for a value of another form. `columns` is the option of that name.
"""

from collections.abc import Sequence
from itertools import chain
from typing import Any, TypeAlias

from diameter_cli.io.formats.json_graph.listing import (
    NESTS,
    Listing,
    Misfit,
    all_are,
    details,
    flat,
    ids_of,
    is_id,
    key_named,
)
from diameter_cli.io.tables.names import LIKELY, named_pairs

EndKeys: TypeAlias = Sequence[str | int] | None

USUAL = ("source", "target")

_PARENTS = "parent parentid"
_SHORT_ENDS = (("v", "w"), ("start", "end"), ("s", "t"), ("a", "b"), ("i", "j"))
_SAMPLE = 100  # edges, or columns


def from_records(records: list[Any], columns: EndKeys, nodes: Sequence[Any] = ()) -> Listing | None:
    """`[{"source": "a", "target": "b"}]`. Keys of other names are known by the ids of `nodes`."""
    if not records:
        return None
    ends = _end_keys(list(flat(records[0])), columns)
    if not (ends := ends or (None if columns else _keys_with_ids(records, nodes))):
        return None
    nested = any(isinstance(records[0].get(key), dict) for key in NESTS)
    attributes: list[Any] = list(map(flat, records)) if nested else records
    try:
        sources, targets = ([edge[key] for edge in attributes] for key in ends)
    except KeyError as error:
        lacking = next(i for i, edge in enumerate(attributes) if error.args[0] not in edge)
        raise Misfit(f"the edge has no {error.args[0]!r}", records[lacking]) from None
    listing = Listing("node-link", [], sources, targets, attributes, records, ends=tuple(ends))
    if not columns and listing.ends not in (USUAL, ("from", "to")):
        listing.notes.append(ends_note(ends))
    return listing


def ends_note(ends: Sequence[str]) -> str:
    return f"The edges run from {ends[0]!r} to {ends[1]!r}. Use --columns to choose other keys."


def from_parents(records: list[Any], columns: EndKeys) -> Listing | None:
    """`[{"id": 1}, {"id": 2, "parent": 1}]`, as d3.stratify takes it. A root may lack the key."""
    keys = dict.fromkeys(chain.from_iterable(records[:_SAMPLE]))
    parent = key_named(keys, _PARENTS)
    ends = [*map(str, columns)] if columns else [parent, key_named(keys, "id name")]
    if parent is None or parent not in ends or not all(end in keys for end in ends):
        return None
    if listing := from_records([{parent: None} | record for record in records], ends):
        listing.origins, listing.notes = records, [] if columns else [ends_note(ends)]
    if not listing or columns:
        return listing
    ids = {str(child) for child in listing.targets}
    return listing if any(str(end) in ids for end in listing.sources) else None


def from_elements(elements: list[Any], columns: EndKeys) -> Listing | None:
    """The same, or else Cytoscape's nodes and edges in one array, each with its `data`."""
    if not isinstance(elements[0].get("data"), dict):
        return from_records(elements, columns)
    nodes: list[Any] = []
    edges: list[Any] = []
    for element in elements:
        is_edge = element.get("group") == "edges" or flat(element).keys() >= {"source", "target"}
        (edges if is_edge else nodes).append(element)
    if listing := from_records(edges, columns):
        listing.nodes = nodes
    return listing


def from_object(table: dict[str, Any], columns: EndKeys) -> Listing | None:
    """`{"source": ["a"], "target": ["b"]}`, or `{"e1": {"source": "a", "target": "b"}}`"""
    records = list(table.values())
    by_id = all_are(dict, records) and table.keys().isdisjoint(records[0])
    if by_id and _has_roles(flat(records[0]), columns):
        return from_records(records, columns)
    if _has_roles(table, columns) and (ends := _end_keys(list(table), columns)):
        return _from_columns(table, table[ends[0]], table[ends[1]], columns)
    return None


def _has_roles(table: dict[str, Any], columns: EndKeys) -> bool:
    """Whether two keys can only be ends. A map may have the vertices a and b, or n1 and n2."""
    if columns:
        return all(str(key) in table for key in columns)
    pairs = named_pairs(list(table)) if len(table) < _SAMPLE else []
    return any(pair.roles and pair.certainty <= LIKELY for pair in pairs)


def _from_columns(
    table: dict[str, Any], sources: Any, targets: Any, columns: EndKeys
) -> Listing | None:
    """A column is an array, or an object whose keys name the rows."""
    if not isinstance(sources, list | dict) or type(sources) is not type(targets):
        return None
    if len(sources) != len(targets) or any(str(end) in table for end in chain(sources, targets)):
        return None  # they are two vertices with such names
    cells = sources.values() if isinstance(sources, dict) else sources
    if not all(is_id(cell) or cell is None for cell in cells):
        return None
    rows = list(sources) if isinstance(sources, dict) else range(len(sources))
    alike = {k: v for k, v in table.items() if type(v) is type(sources) and len(v) == len(rows)}
    try:
        return from_records([{k: v[row] for k, v in alike.items()} for row in rows], columns)
    except KeyError:
        return None


def from_pairs(rows: list[list[Any]]) -> Listing | None:
    """`[["a", "b"], ["b", "c", 2]]`, or triples with the relation in the middle."""
    if min(map(len, rows)) < 2 or not all(map(is_id, rows[0][:2])):
        return None
    sources, targets = ([row[end] for row in rows] for end in (0, 1))
    listing = Listing("edge list", [], sources, targets, [details(r[2:]) for r in rows], rows)
    if all(len(row) == 3 and all_are(str, row) for row in rows):
        firsts, lasts = set(sources), [row[2] for row in rows]
        if firsts.isdisjoint(targets) and not firsts.isdisjoint(lasts):
            listing.targets, listing.attributes = lasts, [details([])] * len(rows)
            listing.notes.append("Each array was read as a source, a relation and a target.")
    return listing


def _end_keys(keys: list[str], columns: EndKeys) -> Sequence[str] | None:
    if columns:
        return list(map(str, columns)) if all(str(key) in keys for key in columns) else None
    if "_gvid" in keys and "tail" in keys:  # Graphviz's arrows point at their heads
        return "tail", "head"
    if pair := next((pair for pair in named_pairs(keys) if pair.certainty <= LIKELY), None):
        return [keys[end] for end in pair.ends]
    return next((ends for ends in _SHORT_ENDS if set(ends) <= set(keys)), None)


def _keys_with_ids(records: list[Any], nodes: Sequence[Any]) -> list[str] | None:
    """The keys whose values are ids of nodes, if there are just two."""
    ids, sample = ids_of(nodes), records[:_SAMPLE]
    keys = [
        key
        for key in records[0]
        if key != "id" and all(is_id(end := edge.get(key)) and end in ids for edge in sample)
    ]
    return keys if len(keys) == 2 else None
