"""The first row of an edge list may be a header or a size line.

Only the whole file can tell, so the row waits until all the others are read.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

from diameter_cli.io.draft import Draft
from diameter_cli.io.options import FIRST
from diameter_cli.io.rules import Guess
from diameter_cli.io.streams.fields import shown
from diameter_cli.io.streams.text import Text
from diameter_cli.io.tables.columns import Columns
from diameter_cli.io.tables.layout import Layout
from diameter_cli.io.tables.sample import SampleRow, is_count, is_number
from diameter_cli.kernels.errors import InputError
from diameter_cli.kernels.labels import Labels, NumberLabels


class FirstRow(NamedTuple):
    row: SampleRow
    raw: bytes
    citation: str

    @classmethod
    def hold(cls, text: Text, layout: Layout, draft: Draft) -> "FirstRow | None":
        """Keep the row out of the scan, if it is in doubt."""
        rows = [layout.header, *layout.body] if layout.header else layout.body
        if draft.options.header is not None or len(rows) < 2:
            return None
        first, second = rows[:2]
        numbers = sum(1 for cell in first.cells[:2] if is_count(cell))
        if not layout.header and (numbers < 2 or layout.counts):
            return None
        text.skip_past(second.line - 1)
        raw = b"".join(text.raw_lines[first.line - 1 : second.line - 1])
        return cls(first, raw, text.cite(first.line))


class Scanned(NamedTuple):
    """What is known once the rows below the first are read."""

    layout: Layout
    columns: Columns
    origin: str | None  # SNAP or KONECT, if the comments say so
    declared: int | None  # their count of the edges
    rows: int
    sides: Sequence[Labels]


class IsEdge(Guess[bool], subject="first row"):
    def __init__(self, first: FirstRow, scanned: Scanned, draft: Draft) -> None:
        self.first, self.cells, self.draft = first, first.row.cells, draft
        self.layout, self.columns, self.origin, self.declared, self.below, self.sides = scanned

    def _noted(self, edge: bool, verdict: str) -> bool:
        self.draft.note(f"{self.first.citation} was {verdict}.")
        return edge

    def _recurs(self, label: str) -> bool:
        return any(side.find(label) is not None for side in self.sides)

    def recurring_names(self) -> bool | None:
        """A header's names are no labels. Example: from to / to bed"""
        layout, columns = self.layout, self.columns
        if not layout.header:
            return None
        names = [name for end in columns.ends for name in layout.names[end : end + 1]]
        again = [shown(name) for name in names if not is_number(name) and self._recurs(name)]
        if not again or self.draft.options.columns:
            return self._noted(False, "read as a header. Use --no-header if it is an edge")
        oddity = f"{again[0]} is also a label below"
        if columns.ends != (0, 1) or columns.weight is not None or layout.titles:
            cause = f"this looks like a header, but {oddity}. Use --header or --no-header"
            raise InputError(cause, line=self.first.row.line)
        return self._noted(True, f"read as an edge, since {oddity}. Use --header if it is a header")

    def declared_count(self) -> bool | None:
        """A comment counts it among the edges. Example: % asym / % 3 / 3 2 / 1 2 / 2 3"""
        return self.declared == self.below + 1 or None

    def column_numbers(self) -> bool | None:
        """A row 0,1,2 is an edge, though the rest may not bear it out. Example: 0,1 / a,b / b,c"""
        layout = self.layout
        if self.origin or self.cells != list(map(str, range(layout.width))):
            return None
        path = all(row.cells[:2] == [str(i), str(i + 1)] for i, row in enumerate(layout.body))
        opens_csv = self.first.row.line == 1 and layout.delimiter == "," and not path
        zero, one = self._recurs("0"), self._recurs("1")
        if (zero or one) and not (opens_csv and (layout.width > 2 or not zero)):
            return None
        return self._noted(True, "read as an edge. Use --header if it numbers the columns")

    def size_line(self) -> bool | None:
        """It counts the vertices and the rows below, as `n m`, `m n` or `n n m`. If it only nearly
        does, it is an edge. Example: 3 2 / 1 2 / 2 3"""
        cells, width, below = self.cells, self.layout.width, self.below
        # SNAP and KONECT have no size line, so their own count must vouch for one.
        allowed = not self.origin or self.declared == below
        first, second, vertices = int(cells[0]), int(cells[1]), sum(map(len, self.sides))
        last = [int(side.numbers[-1]) for side in self.sides if isinstance(side, NumberLabels)]
        sizes = (vertices, max(last, default=None))
        stray = max(last, default=math.inf) + 2  # from here on, an id would leave a gap below it
        misshapen = all(len(row.cells) != len(cells) for row in self.layout.body[1:])
        if second == below or (cells[2:] == [str(below)] and (first == second or width == 2)):
            fits = first in sizes
            doubtful = fits or first > vertices or len(cells) != width
        elif not allowed or below < 3 or self.draft.options.edition == FIRST:
            return None  # so few rows fit anything
        elif first == below and second >= vertices:
            # A path that is listed from its far end opens so too, but with neither of these signs.
            fits, doubtful = second in sizes and (misshapen or first >= stray), True
        else:  # the edges may be miscounted, or listed each way
            counted = second in (2 * below, below / 2) or second >= stray
            fits, doubtful = False, misshapen or (first in sizes and counted)
        if fits and allowed:
            return self._noted(False, "skipped as a size line. Use --no-header if it is an edge")
        verdict = "read as an edge. Use --header if it is a size line"
        return self._noted(True, verdict) if doubtful else None
