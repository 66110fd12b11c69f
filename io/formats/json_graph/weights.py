"""Which attribute of the edges is their weight, and its values."""

from collections.abc import Iterable

from diameter_cli.io.documents.declarations import (
    guess_weight,
    lacks_weight,
    parse_weights,
    requested_weight,
    weight_name,
)
from diameter_cli.io.draft import Draft
from diameter_cli.io.formats.json_graph.document import Document
from diameter_cli.io.formats.json_graph.listing import Listing, Misfit
from diameter_cli.io.formats.json_graph.neighbours import TREE
from diameter_cli.io.tables.evidence import SampleColumn
from diameter_cli.kernels.arrays import Weights

_SAMPLE = 100  # edges
_SERIALS = {"id", "key", "index", "_gvid", "SUID"}  # that programs give to any edge


def weight_key(listing: Listing, draft: Draft) -> str | None:
    """The attribute to measure by, if any: one named like a weight, or else the only number."""
    first = listing.attributes[0] if listing.attributes else {}
    if draft.options.weighted and (name := requested_weight(draft)):
        spellings = (key for key in first if key.casefold() == name.casefold())
        return name if name in first else next(spellings, name)
    keys = [key for key in first if key != "w" or "v" not in first]  # graphlib's target is `w`
    named = weight_name(keys)
    name = named or _only_number(listing, keys)
    stamps = name and sample_of(listing, name).stamps
    if name and listing.origins and type(listing.origins[0]) is list:  # the third value has no name
        stamps = stamps or SampleColumn("", sample_of(listing, name).written).stamps
    if not draft.options.weighted:
        if name and not stamps:
            draft.unused_weights(f"attribute {name!r}")
        return None
    if stamps:
        draft.suspect(
            f"the weights are the attribute {name!r}, which looks like {stamps}, not lengths",
            "Use --weight to confirm or choose, or leave out --weighted",
        )
    elif name and not named:
        draft.note(f"The weights are the attribute {name!r}, the only number that could be one.")
    draft.guessed(weight=name)
    return name if name and not named else guess_weight(draft, keys)


def _only_number(listing: Listing, keys: Iterable[str]) -> str | None:
    """Dates and ids count only if there is nothing else."""
    if listing.form == TREE:  # whose numbers describe its nodes
        return None
    numbers = [
        key
        for key in keys
        if key not in (*listing.ends, *_SERIALS)
        and any(type(edge.get(key)) in (int, float) for edge in listing.attributes[:_SAMPLE])
    ]
    lengths = [key for key in numbers if not sample_of(listing, key).stamps] or numbers
    return lengths[0] if len(lengths) == 1 else None


def sample_of(listing: Listing, key: str, size: int = _SAMPLE) -> SampleColumn:
    values = (edge.get(key) for edge in listing.attributes[:size])
    return SampleColumn(key, ["" if value is None else str(value) for value in values])


def weights_of(
    listing: Listing, batch: slice, name: str, document: Document, draft: Draft
) -> Weights:
    edges, origins = listing.attributes[batch], listing.origins[batch]
    try:
        written = ["" if edge[name] is None else str(edge[name]) for edge in edges]
    except KeyError:
        index = next(i for i, edge in enumerate(edges) if name not in edge)
        raise Misfit(lacks_weight(name, edges[index]), origins[index]) from None
    return parse_weights(draft, written, lambda index: document.line_of(origins[index]))
