"""From a JSON text to a draft."""

import gc
import re
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from diameter_cli.io.draft import Draft
from diameter_cli.io.formats.json_graph.document import Document
from diameter_cli.io.formats.json_graph.forms import listing_of
from diameter_cli.io.formats.json_graph.listing import Listing, Misfit, key_named
from diameter_cli.io.formats.json_graph.neighbours import ADJACENCY
from diameter_cli.io.formats.json_graph.vertices import number_ends
from diameter_cli.io.formats.json_graph.weights import sample_of, weight_key, weights_of
from diameter_cli.io.options import Edition, Options
from diameter_cli.io.streams.text import Text
from diameter_cli.io.tables.names import is_graph
from diameter_cli.io.tables.signs import merged_graphs
from diameter_cli.kernels.arrays import Flags
from diameter_cli.kernels.errors import InputError

_BATCH = _GRAPH_SAMPLE = 2**16  # edges
# Keys by which an edge gives its own direction, and what `true` says of its being one-way.
_DIRECTIONS = {"directed": True, "oneway": True, "undirected": False, "bidirectional": False}


def fits(text: Text, _: Options) -> bool:
    return bool(re.match(r'\s*(\{\s*["}]|\[\s*([\[{"\]]|$)|\{\s*$)', text.opening))


@contextmanager
def _without_collection() -> Iterator[None]:
    """JSON has no cycles, and each search for some would walk all of its millions of objects."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


@_without_collection()
def read(text: Text, draft: Draft) -> None:
    document = Document(text.source)
    try:
        _fill(listing_of(document.root, draft.options), document, draft)
    except Misfit as misfit:
        raise InputError(misfit.cause, line=document.line_of(misfit.origin)) from None


def _fill(listing: Listing, document: Document, draft: Draft) -> None:
    draft.format = f"JSON {listing.form}"
    for note in listing.notes:
        draft.note(note)
    if len(listing.ends) == 2:
        draft.guessed(columns=listing.ends)
    ends = number_ends(listing, draft)
    if listing.form == ADJACENCY and len(ends) and ends[1::2].min() >= len(listing.nodes):
        draft.suspect(
            "the JSON was read as vertices with their neighbours, but no neighbour is a vertex "
            "with a list of its own",
            "If it is a graph in another form, save the edges as CSV",
        )
    _doubt_merged_graphs(listing, draft)
    one_way = _directions(listing, draft)
    name = weight_key(listing, draft)
    for start in range(0, len(listing.sources), _BATCH):
        batch = slice(start, start + _BATCH)
        weights = weights_of(listing, batch, name, document, draft) if name else None
        draft.add(ends[2 * start : 2 * batch.stop], weights, one_way[batch])


def _doubt_merged_graphs(listing: Listing, draft: Draft) -> None:
    keys = [key for key in (listing.attributes or [{}])[0] if is_graph(key)]
    columns = [sample_of(listing, key, _GRAPH_SAMPLE) for key in keys]
    ends = ([*map(str, end[:_GRAPH_SAMPLE])] for end in (listing.sources, listing.targets))
    if columns and (sign := merged_graphs(columns, next(ends), next(ends), unseen=False)):
        draft.suspect(*sign)


def _directions(listing: Listing, draft: Draft) -> Flags:
    """Which edges are one-way: each by its own word, or else by the graph's."""
    one_way = np.full(len(listing.sources), bool(listing.directed))
    if draft.options.directed is not None:
        return one_way
    said = np.full(len(one_way), listing.directed is not None)
    keys = set[str]().union(*listing.attributes)
    for name, meaning in _DIRECTIONS.items():
        if key := key_named(keys, name):
            values = [edge.get(key) for edge in listing.attributes]
            for value in (True, False):
                chosen = np.array([given in (value, str(value).lower()) for given in values])
                if _is_heeded(name, listing, draft.options):
                    one_way[chosen], said[chosen] = value == meaning, True
                elif chosen.any() and listing.directed != (value == meaning):
                    draft.note(
                        f"The graph says that it is {'un' * (not listing.directed)}directed, so "
                        f"the attribute {key!r} of its edges was not taken for a direction."
                    )
    if not said.all():
        draft.no_direction()
    return one_way


def _is_heeded(name: str, listing: Listing, options: Options) -> bool:
    """`oneway` describes a street, and a graph that gives its direction has allowed for that."""
    if listing.directed is None or options.edition < Edition.THIRD:
        return True
    return not listing.uniform and name != "oneway"
