"""Rows of an edge list that lack an end. A root has no parent, so such a row names a vertex."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from diameter_cli.io.draft import Draft
from diameter_cli.io.options import DELIMITERS, THIRD
from diameter_cli.io.streams.fields import Fields, Rows
from diameter_cli.io.streams.text import Text
from diameter_cli.io.tables.layout import Layout
from diameter_cli.kernels.arrays import Flags, Integers, Vertices
from diameter_cli.kernels.errors import InputError
from diameter_cli.kernels.parsing.octets import NEWLINE

_TOTALS = [f"{word}{colon}" for word in ("total", "totals", "sum") for colon in ("", ":")]
_TOTALS += ["grand total", "subtotal", "average"]


class Gaps(NamedTuple):
    """What is left of a chunk in which some rows are no edges."""

    labels: Fields  # the ends that are there, in the order of the file
    sides: Integers  # of each: 0 for a source, and 1 for a target
    paired: Flags  # of each: whether its row has both
    edges: Flags  # the same of each row
    totals: int  # rows
    unsure: bool  # whether the last row would look the same if it had been cut


class BlankEnds:
    def __init__(self, layout: Layout, draft: Draft) -> None:
        self.layout, self.draft, word = layout, draft, draft.options.missing
        # Where a column has blanks, pandas writes -1 as -1.0.
        self.missing = [word, *[f"{word}.0"] * word.lstrip("-").isdecimal()] if word else []
        self.vertices = self.totals = 0  # rows
        self.unsure = False

    def cleared(self, rows: list[list[str]]) -> Sequence[Sequence[str]]:
        """Sampled rows, with a blank for each cell that is written as --missing says."""
        if not self.missing:
            return rows
        return [["" if cell in self.missing else cell for cell in row] for row in rows]

    def typed_with_spaces(self, rows: Rows) -> bool:
        """Whether a row lacks the delimiter, and is not a lone vertex beside a blank."""
        lone = rows[rows.widths == 1]
        blanks = len(lone) and self.layout.names and self.draft.options.edition >= THIRD
        return bool((self._fields(lone) == 1).any() if blanks else len(lone))

    def find(self, rows: Rows, ends: Fields) -> Gaps | None:
        """Refuse the rows that are neither an edge, a vertex nor a row of totals."""
        written = (ends.lengths > 0).reshape(-1, 2)
        present = written.copy()
        for spelling in self.missing:
            present &= ~ends.spell(spelling).reshape(-1, 2)
        if present.all():
            return None
        edges, totals = present[:, 0] & present[:, 1], np.zeros(len(rows), np.bool_)
        places, whole = np.flatnonzero(~edges), written[:, 0] & written[:, 1]
        if self.layout.names:
            whole[places] |= self._fields(rows[places]) >= len(self.layout.names)
            for cells in (rows[places].cells(0), ends[2 * places], ends[2 * places + 1]):
                totals[places] |= cells.truths(dict.fromkeys(_TOTALS, True))[0] & whole[places]
        self._refuse(rows, ~(totals | (whole & present.any(axis=1))))
        kept = np.flatnonzero(present & ~totals[:, None])
        unsure = not (totals[-1] or written[-1].all())
        return Gaps(ends[kept], kept % 2, edges[kept // 2], edges, int(totals.sum()), unsure)

    def _fields(self, rows: Rows) -> Integers:
        """How many each row has, with the blank ones at its end, which splitting drops."""
        if self.layout.delimiter == " ":
            return rows.widths
        stops = rows.spans[rows.first + rows.widths - 1, 1]
        line_ends = np.flatnonzero(rows.text == NEWLINE)
        tails = np.column_stack([stops, line_ends[line_ends.searchsorted(stops)]])
        return rows.widths + Fields(rows.text, tails).counts(ord(self.layout.delimiter))

    def _refuse(self, rows: Rows, bad: Flags) -> None:
        if not bad.any():
            return
        layout = self.layout
        if self._fields(rows[bad][:1])[0] == 1:
            mark = DELIMITERS.get(layout.delimiter, repr(layout.delimiter))
            cause = (
                "the row {row} has one field, and an edge needs two. Fields were split at each "
                f"{mark}: mend the row, or use --delimiter, or --format adjlist for neighbour lists"
            )
        else:
            header = ", or use --header if the first row names the columns" * (not layout.names)
            cause = f"an end of the edge is missing. Mend or remove the row{header}"
        rows.refuse(bad, cause)

    def commit(self, codes: Vertices, gaps: Gaps | None) -> Vertices:
        """Of the codes of a chunk's labels, those that are the ends of edges."""
        self.unsure = bool(gaps and gaps.unsure)
        if not gaps:
            return codes
        self.vertices += int(np.count_nonzero(~gaps.paired))
        self.totals += gaps.totals
        return codes[gaps.paired]

    def finish(self, edges: int, text: Text) -> None:
        if self.unsure and text.unended:
            raise InputError(
                "the last row has a blank end and no line end, so the file may be cut short. "
                "If it is whole, end that line",
                line=text.line - 1,
            )
        if self.vertices and not edges:
            raise InputError("no row has both ends of an edge. Use --columns to choose others")
        self.draft.blank_ends(self.vertices)
        if self.totals:
            self.draft.note(f"A row of totals was skipped ({self.totals:,} in all).")
