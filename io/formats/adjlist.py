"""Adjacency lists, as NetworkX writes them: each row is a vertex, then its neighbours, if any."""

import numpy as np

from diameter_cli.io.draft import Draft
from diameter_cli.io.fields import Chunk
from diameter_cli.io.labelling import Labelling
from diameter_cli.io.text import Text
from diameter_cli.kernels.arrays import Integers
from diameter_cli.kernels.naming import Mentions


def fits(text: Text) -> bool:
    """Whether the rows are too ragged to be edges, and no two open with the same vertex."""
    rows = [line.partition(" #")[0].split() for _, line in text.content()]
    widths = {len(row) for row in rows}
    if len({row[0] for row in rows}) < len(rows) or not rows:
        return False
    if len(text.lines) > 2 and text.lines[1].startswith("# GMT "):  # NetworkX's own comment
        return not any("{" in line for line in text.lines[3:])
    numbers = all(cell.isdecimal() for row in rows for cell in row)
    named = text.source.suffix == ".adj" and max(widths) > 1
    return named or (numbers and len(widths) > 2 and max(widths) > 3)


def read(text: Text, draft: Draft) -> None:
    draft.format = "adjacency list"
    draft.sole_weights(present=False)
    draft.no_direction()
    if draft.options.format is None and text.source.suffix != ".adjlist":
        draft.note(
            "Each row was read as a vertex and its neighbours. "
            "Use --format edgelist if each is one edge."
        )
    lines = [line for _, line in text.content()]
    usual = (mark for mark in "\t,;" if any(mark in line for line in lines))
    mark = next(usual, " ")
    if mark != " " and any(" " in line and mark not in line for line in lines):
        mark = " "
    delimiter = ord(draft.options.delimiter or mark)
    if draft.options.header and lines:
        text.skip_past(next(text.content())[0])
    labelling = Labelling(draft)

    def parse(chunk: Chunk) -> tuple[Mentions, Integers]:
        rows = chunk.rows(delimiter, remark_from=0)
        labels, counts = rows.rest(0)
        labels.refuse(labels.lengths == 0, "a label is missing. Mend the row")
        heads = rows.cells(0)
        heads.refuse(
            heads.end_with(b":") | heads.start_with(b"{"),
            "{field} is not a bare label. A row must be a vertex and its neighbours, and no more",
        )
        return labels.mentions(), counts

    def commit(parsed: tuple[Mentions, Integers]) -> None:
        codes, counts = labelling.codes(parsed[0]), parsed[1]
        heads = counts.cumsum() - counts
        ends = np.column_stack([codes[heads].repeat(counts - 1), np.delete(codes, heads)])
        draft.add(ends.ravel(), None, one_way=False)

    text.scan(parse, commit, draft.pool)
    labelling.finish(labelling.so_far())
