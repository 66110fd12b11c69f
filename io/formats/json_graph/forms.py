"""Where the graph is in a JSON value, and in which form: by its keys first, then by its shape."""

from collections.abc import Iterator
from itertools import chain
from typing import Any

from diameter_cli.io.formats.json_graph import dialects, edges, maps, neighbours
from diameter_cli.io.formats.json_graph.edges import EndKeys
from diameter_cli.io.formats.json_graph.listing import (
    Listing,
    all_are,
    ids_of,
    is_id,
    key_named,
    keys_named,
)
from diameter_cli.io.formats.json_graph.neighbours import MATRIX
from diameter_cli.io.options import Edition, Options
from diameter_cli.io.streams.fields import shown
from diameter_cli.kernels.errors import InputError

# Keys, the surest first, without their case and punctuation.
_NODES = "nodes vertices nodedataarray nodelist vertexes node objects"
_EDGES = (
    "links edges arcs relationships relations connections linkdataarray edgelist edgeindex "
    "link edge"
)
_NEIGHBOURS = (
    f"{_EDGES} adjacency adjacencylist adjacencymatrix adjacencies adjlist adj neighbors "
    "neighbours adjacent successors targets dst dependencies dependson deps imports parentids "
    "matrix graph"
)
_JGF_DEFAULT = (
    "JSON Graph Format is directed unless it says otherwise. "
    "Use --undirected if each edge runs both ways."
)
_WRAPPERS = 3  # levels of objects around a graph
_MOST_KEYS = 64  # of such an object; one with more maps vertices to their neighbours


def listing_of(root: Any, options: Options) -> Listing:
    current = options.edition >= Edition.THIRD
    if current:
        maps.refuse_other_maps(root)
    found = dict(_graphs(root, options, "", _WRAPPERS))
    if len(found) == 1:
        place, listing = found.popitem()
        if current and place.endswith("hyperedges"):
            raise InputError("a hyperedge has no length. Replace it by edges")
        if current and not options.columns:
            maps.refuse_geojson(root, listing)
        unsaid = listing.directed is None and options.directed is None
        if current and unsaid and dialects.is_json_graph_format(root, place, listing):
            listing.directed = True
            listing.notes.append(_JGF_DEFAULT)
        if place not in ("", "graph", "elements", "graphs[0]"):
            listing.notes.append(f"The graph is the part of the JSON under {shown(place)}.")
        return listing
    if current and not found:
        dialects.refuse_frame(root)
    if bare := _by_shape(root, options):
        return bare
    maps.refuse_geojson(root, None)
    if found:
        places = shown(", ".join(found))
        raise InputError(f"it holds several graphs: {places}. Save each to its own file")
    keys = f" Its keys are {shown(', '.join(root))}." if isinstance(root, dict) and root else ""
    raise InputError(
        f"this is JSON, but in no form of a graph that is known here.{keys} "
        "If it has edges as objects, give --columns the keys of their ends. Or save them as CSV"
    )


def _graphs(value: Any, options: Options, place: str, levels: int) -> Iterator[tuple[str, Listing]]:
    """The graphs that their keys mark as such, and where they are."""
    inner: dict[str, Any] = {}
    listing, columns = None, options.columns
    if options.edition >= Edition.THIRD and (known := dialects.from_dialect(value, columns)):
        listing = known
        if isinstance(value, dict):
            listing.directed = _direction(value, listing.directed)
    elif isinstance(value, dict) and len(value) <= _MOST_KEYS:
        listing = _by_keys(value, columns) or _keyed_nodes(value) or neighbours.from_tree(value)
        inner = {f"{place}.{key}".lstrip("."): item for key, item in value.items()}
    elif all_are(dict, value) and key_named(value[0], "nodes vertices graph elements"):
        inner = {f"{place}[{index}]": item for index, item in enumerate(value[:_MOST_KEYS])}
    elif all_are(dict, value):
        listing = edges.from_elements(value, columns) or _within_nodes(value)
        inner = {f"{place}[0]": value[0]} if len(value) == 1 else {}
    if listing:
        listing.uniform = dialects.is_networkx(value)
        yield place, listing
    elif levels:
        for inner_place, item in inner.items():
            for found_place, found in _graphs(item, options, inner_place, levels - 1):
                if found.directed is None and isinstance(value, dict):
                    found.directed = _direction(value, None)
                    found.uniform = dialects.is_networkx(value)
                yield found_place, found


def _by_keys(graph: dict[str, Any], columns: EndKeys) -> Listing | None:
    nodes = _node_list(graph.get(key_named(graph, _NODES)))
    if type(subgraphs := graph.get("_subgraph_cnt")) is int:  # Graphviz lists those first
        nodes = nodes[subgraphs:]
    listings = {
        key: listing
        for key in keys_named(graph, _NEIGHBOURS)
        if (listing := _under(graph, key, nodes, columns))
    }
    full = [key for key in listings if listings[key].sources]
    if full:
        listing = listings[full[0]]
        listing.notes += (
            f"The edges are those under {full[0]!r}. Those under {other!r} were left out."
            for other in full[1:]
        )
    elif within := _within_nodes(nodes):
        listing = within
    elif unnamed := _by_content(graph, nodes, columns):
        listing = unnamed
    elif listings and nodes:
        listing = listings.popitem()[1]
    else:
        return None
    listing.nodes = nodes or listing.nodes
    listing.directed = _direction(graph, listing.directed)
    return listing


def _under(graph: dict[str, Any], key: str, nodes: list[Any], columns: EndKeys) -> Listing | None:
    value, of_edges = graph[key], bool(key_named([key], _EDGES))
    if isinstance(value, dict) and value:
        if 2 * len(value.keys() & graph.keys()) > len(value) or (key == "graph" and not nodes):
            return None  # a vertex that has this name, or a wrapper
        return (of_edges and edges.from_object(value, columns)) or neighbours.from_map(value)
    if all_are(list, value):
        return _named_arrays(value, nodes, of_edges)
    if all_are(dict, value):
        if not of_edges:
            return edges.from_records(value, columns) if nodes else None
        return edges.from_records(value, columns, nodes)
    return Listing("node-link") if of_edges and value == [] else None


def _named_arrays(rows: list[list[Any]], nodes: list[Any], of_edges: bool) -> Listing | None:
    """An array of arrays, under a key for edges or else for neighbours."""
    listing = _arrays(rows) if of_edges else neighbours.from_matrix(rows)
    if of_edges and len(set(map(len, rows))) == 1:  # they may be edges with several attributes
        listing = listing or edges.from_pairs(rows)
    if not listing and len(nodes) == len(rows):
        return neighbours.from_rows(nodes, rows)
    listing = listing or _arrays(rows)
    return None if listing and listing.nodes and len(nodes) not in (0, len(rows)) else listing


def _by_content(graph: dict[str, Any], nodes: list[Any], columns: EndKeys) -> Listing | None:
    """Under a key of any name: the one set of edges whose ends are all ids of nodes."""
    records = (value for value in graph.values() if all_are(dict, value) and "id" in value[0])
    if not (ids := ids_of(nodes := nodes or next(records, []))):
        return None
    found = []
    for key, value in graph.items():
        rows = list(value.values()) if isinstance(value, dict) else value
        if all_are(dict, value):
            listing = edges.from_records(value, columns, nodes)
        elif isinstance(value, dict) and value.keys() <= ids:
            listing = neighbours.from_map(value)
        elif all_are(list, rows) and set(map(len, rows)) <= {2, 3} and len(rows) != len(nodes):
            listing = edges.from_pairs(rows)
        else:
            continue
        ends = [*listing.sources, *listing.targets] if listing else []
        if listing and ends and all(is_id(end) and end in ids for end in ends):
            listing.nodes = nodes
            listing.notes.append(f"The edges are those under {shown(key)}.")
            found.append(listing)
    return found[0] if len(found) == 1 else None


def _within_nodes(nodes: list[Any]) -> Listing | None:
    """`[{"id": "a", "neighbors": ["b"]}]`"""
    if not all_are(dict, nodes):
        return None
    for key in keys_named(set(chain.from_iterable(nodes)), _NEIGHBOURS):
        listing = neighbours.from_rows(nodes, (node.get(key) for node in nodes))
        # A neighbour that lists its own would lose them.
        if listing and listing.sources and not any(edge.get(key) for edge in listing.attributes):
            listing.notes.append(f"The edges run from each node to those under its {key!r}.")
            return listing
    return None


def _keyed_nodes(table: dict[str, Any]) -> Listing | None:
    """`{"a": {"neighbors": ["b"]}}`"""
    records = list(table.values())
    if not (all_are(dict, records) and key_named(set().union(*records[:_MOST_KEYS]), _NEIGHBOURS)):
        return None
    listing = _within_nodes(_node_list(table))
    return listing if listing and _leads_back(listing, table) else None


def _keyed_by_content(table: dict[str, Any]) -> Listing | None:
    """The same under a key of any name: the one that all have, and that lists only their names."""
    records = list(table.values())
    if not all_are(dict, records):
        return None
    nodes, found = _node_list(table), []
    for key in list(records[0])[:_MOST_KEYS]:
        if key in table or not all(key in record for record in records):
            continue
        listing = neighbours.from_rows(nodes, (record[key] for record in records))
        # Numbers are among any keys by chance.
        names = listing.targets if listing and all_are(str, listing.targets) else []
        if listing and table.keys() >= set(names) and not all(map(str.isdecimal, names)):
            listing.notes.append(f"The edges run from each node to those under its {shown(key)}.")
            found.append(listing)
    return found[0] if len(found) == 1 else None


def _leads_back(listing: Listing, table: dict[str, Any]) -> bool:
    """Much JSON is an object of objects. In a graph, some neighbour is a key in its turn."""
    return any(str(target) in table for target in listing.targets)


def _by_shape(root: Any, options: Options) -> Listing | None:
    if all_are(dict, root):
        return edges.from_parents(root, options.columns)
    if not isinstance(root, dict):
        return _arrays(root) if all_are(list, root) else None
    if listing := edges.from_object(root, options.columns):
        return listing
    listing = _keyed_nodes(root) or neighbours.from_map(root)
    if listing and listing.sources:
        lists = all_are(list, listing.origins) and not key_named(root, "nodes vertices")
        if lists or options.format or listing.form == MATRIX or _leads_back(listing, root):
            return listing
    if len(root) == 1:
        return _by_shape(next(iter(root.values())), options)
    return _keyed_by_content(root)


def _arrays(rows: list[list[Any]]) -> Listing | None:
    """An array of arrays, with no key to say what they are."""
    widths = set(map(len, rows))
    narrow = widths <= {2, 3}
    loopless = not any(row[i] for i, row in enumerate(rows[:3]) if i < len(row))
    if (loopless or not narrow) and (listing := neighbours.from_matrix(rows)):
        return listing
    if len(rows) == 2 and len(widths) == 1 and not narrow and len(set(map(type, rows[0]))) == 1:
        listing = edges.from_pairs([list(pair) for pair in zip(*rows, strict=True)])
        reading = "The two arrays were read as the sources and the targets of the edges."
    elif narrow and not _list_each_other(rows) and (listing := edges.from_pairs(rows)):
        reading = "Each array was read as an edge."
    else:
        listing = neighbours.from_rows(list(range(len(rows))), rows)
        reading = "Array number v, from 0, was read as the neighbours of vertex v."
        if not (listing and _plain_neighbours(listing)):
            return None
    if listing and not listing.notes:
        listing.notes.append(reading)
    return listing


def _list_each_other(rows: list[list[Any]]) -> bool:
    return all(
        type(v) is int and 0 <= v < len(rows) and v != u and u in rows[v]
        for u, row in enumerate(rows)
        for v in row
    )


def _plain_neighbours(listing: Listing) -> bool:
    """Whether the targets are places of nodes, and no vertex lists one twice."""
    return (
        all_are(int, listing.targets)
        and 0 <= min(listing.targets) <= max(listing.targets) < len(listing.nodes)
        and len(set(zip(listing.sources, listing.targets, strict=True))) == len(listing.targets)
    )


def _node_list(nodes: Any) -> list[Any]:
    if isinstance(nodes, dict):
        return [
            {**node, "id": key} if isinstance(node, dict) else key for key, node in nodes.items()
        ]
    return nodes if isinstance(nodes, list) else []


def _direction(graph: dict[str, Any], default: bool | None) -> bool | None:
    for settings in (graph, graph.get("options"), graph.get("graph")):
        if isinstance(settings, dict) and len(settings) <= _MOST_KEYS:
            said = settings.get(key_named(settings, "directed isdirected type"))
            if said in (True, "true", "directed", "mixed"):
                return True
            if said in (False, "false", "undirected"):
                return False
    return default
