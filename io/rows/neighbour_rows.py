"""Rows of a vertex and its neighbours, as adjacency lists and SIF have them."""

from typing import NamedTuple

import numpy as np

from diameter_cli.io.draft import Draft
from diameter_cli.io.draft_labels import DraftLabels
from diameter_cli.io.streams.fields import Chunk, Fields
from diameter_cli.io.streams.text import Text
from diameter_cli.kernels.arrays import Flags, Integers, Weights
from diameter_cli.kernels.labels import TextLabels
from diameter_cli.kernels.parsing.label_collector import Mentions
from diameter_cli.kernels.parsing.octets import SPACE

_LONG_ROW, _ROW_COST = 2**23, 30  # bytes; and bytes of memory for each, while it is split
_NOT_BARE = "{field} is not a bare label. A row must be a vertex and its neighbours, and no more"


class _Lists(NamedTuple):
    labels: Mentions
    counts: Integers  # of each row's labels, its own included
    weights: Weights | None
    comments: int


def split_lists(text: Text, mark: str) -> dict[int, list[str]]:
    """The sampled rows, by line."""
    separator = None if mark == " " else mark
    return {
        number: [cell.strip() for cell in line.partition(" #")[0].split(separator)]
        for number, line in text.content()
    }


def read_rows(
    text: Text,
    draft: Draft,
    mark: str,
    *,
    typed: bool = False,
    rules: int = 0,
    joint: str = "",
    blanks: bytes = b"",
    comments: int = 0,
) -> int:
    """Read the rows, and count them.

    If `typed`, the second field is no vertex. A `joint` ties each neighbour to a weight.
    `blanks` are marks that count as spaces. `comments` counts the earlier ones that look like rows.
    """
    draft.no_direction()
    draft_labels, done = DraftLabels(draft), 0

    def parse(chunk: Chunk) -> _Lists:
        if chunk.size > _LONG_ROW:
            draft.reserve(0, 0, extra=_ROW_COST * chunk.size)
        for blank in blanks:
            chunk.text[chunk.text == blank] = SPACE
        rows = chunk.rows(ord(mark), rules, remark_from=0)
        labels, counts = rows.rest(0)
        if typed:
            rows.refuse(counts == 2, "the row {row} has a type but no partner. Mend it")
            types = (counts.cumsum() - counts + 1)[counts > 1]
            labels = Fields(labels.text, np.delete(labels.spans, types, axis=0))
            counts = counts - (counts > 1)
        weights = None
        if joint:
            neighbours = np.ones(len(labels), np.bool_)
            neighbours[counts.cumsum() - counts] = False
            cells = _cut_weights(labels, neighbours, joint)
            weights = cells.weights(draft.marks) if draft.options.weighted else None
        labels.refuse(labels.lengths == 0, "a label is missing. Mend the row")
        if not typed:
            heads = rows.cells(0)
            heads.refuse(heads.end_with(b":"), _NOT_BARE)
            if b"{" in chunk:
                labels.refuse(labels.start_with(b"{"), _NOT_BARE)
        return _Lists(labels.mentions(), counts, weights, rows.comments)

    def commit(lists: _Lists) -> None:
        nonlocal comments, done
        done += len(lists.counts)
        comments += lists.comments
        codes, counts = draft_labels.codes(lists.labels), lists.counts
        heads = counts.cumsum() - counts
        ends = np.column_stack([codes[heads].repeat(counts - 1), np.delete(codes, heads)])
        draft.add(ends.ravel(), lists.weights, one_way=False)

    text.scan(parse, commit, draft.pool)
    draft_labels.finish(draft_labels.so_far())
    if isinstance(draft.labels, TextLabels):
        draft.skipped_comments(comments)
    return done


def _cut_weights(labels: Fields, neighbours: Flags, joint: str) -> Fields:
    """Shorten each neighbour to what precedes its joint, and give what follows."""
    pairs = labels[neighbours]
    pairs.refuse(
        pairs.counts(ord(joint)) != 1, f"{{field}} is not written as neighbour{joint}weight"
    )
    joints = np.flatnonzero(labels.text == ord(joint))
    cuts = joints[joints.searchsorted(pairs.spans[:, 0])]
    labels.spans[neighbours, 1] = cuts
    return Fields(labels.text, np.column_stack([cuts + 1, pairs.spans[:, 1]]))
