"""Rows of `source target [weight]` over vertices that a header has numbered from 1."""

from typing import NamedTuple

from diameter_cli.io.draft import Draft
from diameter_cli.io.streams.fields import Chunk, Rows
from diameter_cli.kernels.arrays import Vertices, Weights


class Edges(NamedTuple):
    ends: Vertices
    weights: Weights | None


def quick_edges(
    chunk: Chunk, draft: Draft, width: int, counts: tuple[int, int], tag: int = 0
) -> Edges | None:
    """The edges of a chunk whose rows are all plain, and within `counts` sources and targets."""
    weighted = draft.options.weighted
    if not (found := chunk.pairs(width, tag=tag, least=1, chosen=2 if weighted else -1)):
        return None
    ends, weights = found
    if ends.max(initial=0) >= min(counts) and (
        ends[::2].max(initial=0) >= counts[0] or ends[1::2].max(initial=0) >= counts[1]
    ):
        return None
    return Edges(ends, weights.weights(draft.marks) if weighted else None)


def edges_of(rows: Rows, draft: Draft, counts: tuple[int, int], first: int = 0) -> Edges:
    """The same from any rows, whose edges start in column `first`."""
    cells = rows.cells(first, first + 1)
    ends = cells.vertices(max(counts))
    if counts[0] != counts[1]:
        cells[counts.index(min(counts)) :: 2].vertices(min(counts))
    weights = rows.cells(first + 2).weights(draft.marks) if draft.options.weighted else None
    return Edges(ends, weights)
