"""Which node each end of an edge is: one with that id or name, or the one in that place."""

import re
from collections.abc import Sequence
from itertools import chain
from typing import Any

import numpy as np

from diameter_cli.io.documents.declarations import (
    VERTEX_COST,
    Numbering,
    labels_from,
    note_undeclared,
)
from diameter_cli.io.draft import Draft
from diameter_cli.io.formats.json_graph.ids import number_ids
from diameter_cli.io.formats.json_graph.listing import (
    Listing,
    Misfit,
    Position,
    flat,
    is_id,
    key_named,
    keys_named,
)
from diameter_cli.io.formats.json_graph.neighbours import ADJACENCY
from diameter_cli.io.options import Edition
from diameter_cli.io.streams.fields import shown
from diameter_cli.kernels.arrays import Vertices
from diameter_cli.kernels.labels import NumberLabels

_IDS = "id key nodeid gvid v name label title"
_NAMES = "name label title id"
_MOST_KEYS = 32  # of a node, that are tried as its id


def number_ends(listing: Listing, draft: Draft) -> Vertices:
    """The vertices at the ends of each edge in turn. The draft gets their labels."""
    paired = _fill_blank_ends(listing, draft)
    codes, distinct = np.empty(2 * len(listing.sources), np.uint32), Numbering()
    for side, column in enumerate((listing.sources, listing.targets)):
        codes[side::2] = number_ids(_ids(column, listing, draft), distinct)
    count = len(distinct) + len(listing.nodes)
    draft.reserve(count, len(listing.sources), extra=count * VERTEX_COST)
    ends = np.array(_match(list(distinct), listing, draft), np.uint32)[codes]
    if paired is None:
        return ends
    listing.keep(paired)
    return ends[np.repeat(paired, 2)]


def _fill_blank_ends(listing: Listing, draft: Draft) -> list[bool] | None:
    """In a table, a row with one blank end gives the other as a vertex, so that stands for both.

    Returns which rows had both ends, unless all had. Beside a list of nodes, no end may be blank.
    """
    if listing.nodes or draft.options.edition < Edition.THIRD:
        return None
    blanks: list[Any] = [None, ""]
    if (missing := draft.options.missing) is not None:
        blanks += (
            [missing, int(missing)] if re.fullmatch(r"0|-?[1-9][0-9]{0,99}", missing) else [missing]
        )
    columns = listing.sources, listing.targets
    plain = all(float not in set(map(type, column)) for column in columns)
    if plain and not any(blank in column for column in columns for blank in blanks):
        return None
    paired = []
    for row, (source, target) in enumerate(zip(*columns, strict=True)):
        given = [end for end in (source, target) if end not in blanks and end == end]  # not NaN
        if not given:
            raise Misfit(
                "both ends of the edge are missing. Mend or remove it", listing.origins[row]
            )
        listing.sources[row], listing.targets[row] = given[0], given[-1]
        paired.append(len(given) == 2)
    if not any(paired):
        raise Misfit("no edge has both its ends. Use --columns to choose other keys", None)
    draft.blank_ends(paired.count(False))
    return paired


def _ids(column: list[Any], listing: Listing, draft: Draft) -> list[Any]:
    """After a layout, D3 has put the node itself at each end. NetworkX writes a tuple as a list."""
    if set(map(type, column)) <= {str, int, Position}:
        return column
    first = next((end for end in column if isinstance(end, dict)), {})
    key = key_named(first, f"{_IDS} index")
    column = [end.get(key, end) if isinstance(end, dict) else end for end in column]
    if not listing.nodes and (array := next((e for e in column if isinstance(e, list)), None)):
        draft.suspect(
            f"an end is an array, {shown(_text(array))}, and was read as the id of one vertex",
            "If it lists several, write an edge for each",
        )
    column = [_text(end) if isinstance(end, list) else end for end in column]
    for end, origin in zip(column, listing.origins, strict=True):
        if not (is_id(end) or type(end) in (float, Position)) or end != end:
            raise Misfit("an end of the edge is missing, or is neither text nor a number", origin)
    return column


def _match(ends: list[Any], listing: Listing, draft: Draft) -> list[int]:
    """The vertex of each of these distinct ends."""
    nodes = list(map(_record, listing.nodes))
    given = [end for end in ends if not isinstance(end, Position)]
    ids, strangers = _best_ids(nodes, set(map(_text, given)))
    as_numbers = not any(isinstance(end, str) for end in given)
    misfits = strangers and (as_numbers or strangers == len(given))
    namesakes = ends and not given and len(set(ids)) < len(ids)
    if nodes and (not ids or misfits or namesakes):
        if (first := _first_place(given, len(nodes))) is not None:
            if first or (ids and strangers < len(given)):
                draft.note(f"The ends were read as places in the list of nodes, from {first}.")
            names = _column(nodes, key_named(nodes[0], _NAMES))
            unique = len(set(names)) == len(nodes)
            draft.labels = (
                labels_from(names) if unique else NumberLabels(range(first, first + len(nodes)))
            )
            return [e.node if isinstance(e, Position) else int(_text(e)) - first for e in ends]
        if not ids or (strangers == len(given) == len(ends)):
            raise _unmatched(given, listing)

    vertices = Numbering()
    declared = list(map(vertices.__getitem__, ids))
    if len(vertices) < len(ids):
        twin = next(ids[i] for i, vertex in enumerate(declared) if vertex != i)
        draft.note(f"Nodes that share an id, such as {shown(twin)}, were read as one vertex.")
    known = len(vertices)
    matched = [declared[e.node] if isinstance(e, Position) else vertices[_text(e)] for e in ends]
    keyed = listing.form == ADJACENCY and len(given) == len(ends)  # a sink needs no key
    if len(vertices) > known > 0 and not keyed:
        note_undeclared(draft, list(vertices)[known])
    draft.labels = labels_from(vertices)
    return matched


def _best_ids(nodes: list[dict[str, Any]], wanted: set[str]) -> tuple[list[str], int]:
    """The nodes' values under the key that has most of the `wanted`, and how many it lacks."""
    best: tuple[list[str], int] = [], len(wanted)
    keys = list(nodes[0])[:_MOST_KEYS] if nodes else []
    usual = keys_named(keys, _IDS)
    for key in dict.fromkeys(usual + keys):
        ids = _column(nodes, key)
        distinct = set(ids)
        # A group or a coordinate may have the same numbers as the places that the ends give.
        if ids and (key in usual or len(distinct) == len(ids)):
            lacking = len(wanted - distinct)
            if lacking < best[1] * (key in usual) or not lacking or (key in usual and not best[0]):
                best = ids, lacking
            if not lacking:
                break
    return best


def _first_place(ends: list[Any], count: int) -> int | None:
    """0 or 1, if these are places among `count` nodes when counted from there."""
    texts = list(map(_text, ends))
    if not all(text.isdecimal() and len(text) < 19 for text in texts):
        return None
    places = list(map(int, texts))
    least, most = min(places, default=0), max(places, default=0)
    return 0 if most < count else 1 if least > 0 and most == count else None


def _unmatched(ends: list[Any], listing: Listing) -> Misfit:
    count = len(listing.nodes)
    stray = next((end for end in ends if _first_place([end], count) != 0), ends[0])
    origins = zip(chain(listing.sources, listing.targets), listing.origins * 2, strict=True)
    return Misfit(
        f"{shown(_text(stray))} is neither the id of a node nor a place among the {count:,} nodes",
        next((origin for end, origin in origins if end == stray), None),
    )


def _record(node: Any) -> dict[str, Any]:
    if isinstance(node, dict):
        return flat(node)
    return {"id": node[0] if isinstance(node, list) and node else node}


def _column(nodes: Sequence[dict[str, Any]], key: str | None) -> list[str]:
    """Each node's value under this key, or nothing if one has no such id."""
    values = [node.get(key or "") for node in nodes]
    return list(map(_text, values)) if set(map(type, values)) <= {str, int, float, list} else []


def _text(value: Any) -> str:
    """An object's keys are always text, so 7, 7.0 and "7" are one id."""
    return str(int(value) if type(value) is float and value.is_integer() else value)
