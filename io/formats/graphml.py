"""GraphML: nodes and edges in a <graph>, with <data> that each <key> names.

A nested graph is flattened: its nodes, and the node that holds it, are all vertices.
"""

import re
from contextlib import suppress

from diameter_cli.io.documents.declarations import Declarations
from diameter_cli.io.documents.elements import Element, choice, walk
from diameter_cli.io.draft import Draft
from diameter_cli.io.streams.text import Text
from diameter_cli.kernels.errors import InputError

_DEFAULTS = {"directed": True, "undirected": False}
_BOOLEANS = {"true": True, "1": True, "false": False, "0": False}
_is_serial = re.compile(r"n[0-9]+").fullmatch  # the ids of igraph, whose names are in <data>
_is_hexadecimal = re.compile(r"(?ai)\s*[-+]?0x[0-9a-f]++(\.[0-9a-f]*+)?p[-+]?[0-9]+\s*").fullmatch


def read(text: Text, draft: Draft) -> None:
    draft.format = "GraphML"
    declared = Declarations(draft)
    names: dict[str, str] = {}  # of each key
    defaults: dict[str, str] = {}  # of the edges' attributes

    def key(element: Element) -> None:
        identifier = element.attributes.get("id", "")
        names[identifier] = element.attributes.get("attr.name", identifier)
        if "" in element.values and element.attributes.get("for", "all") in ("edge", "all"):
            defaults[names[identifier]] = element.values[""]

    def value(element: Element) -> None:
        if element.parent:
            identifier = element.attributes.get("key")
            name = "" if identifier is None else names.get(identifier, identifier)
            written = "".join(element.text)
            is_name = element.parent.name == "node"
            element.parent.values[name] = written if is_name else _decimal(written)

    def node(element: Element) -> None:
        if element.within("graph"):
            identifier, values = element.attributes.get("id"), element.values
            name = (
                values.get("name") or values.get("label") if _is_serial(identifier or "") else None
            )
            declared.node(identifier, name, element.line)

    def edge(element: Element) -> None:
        if graph := element.within("graph"):
            one_way = choice(element, "directed", _BOOLEANS)
            if one_way is None and (one_way := choice(graph, "edgedefault", _DEFAULTS)) is None:
                draft.no_direction()
            ends = element.attributes.get("source"), element.attributes.get("target")
            declared.edge(*ends, bool(one_way), defaults | element.values, element.line)

    def graph(element: Element) -> None:
        if element.within("graphml"):
            declared.graph(element.line)
        else:
            draft.note("Nested graphs were flattened: a group is a vertex, as its members are.")

    def hyperedge(element: Element) -> None:
        raise InputError("a hyperedge has no length. Replace it by edges", line=element.line)

    closed = {"key": key, "default": value, "data": value, "node": node, "edge": edge}
    walk(text, "graphml", closed | {"hyperedge": hyperedge}, opened={"graph": graph})
    declared.finish()


def _decimal(written: str) -> str:
    """graph-tool writes a float as C's %a does. Python's shortest decimal is the same float."""
    if _is_hexadecimal(written):
        with suppress(OverflowError):
            return repr(float.fromhex(written))
    return written
