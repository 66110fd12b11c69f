"""An adjacency matrix as text, with or without names in its margins.

A cell that is not zero, blank or a word such as `inf` is an arc from its row to its column.
A matrix that is not square, or whose margins name different things, is a bipartite graph.
"""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import compress
from typing import NamedTuple

import numpy as np

from diameter_cli.io.draft import TO_PROJECT, Draft
from diameter_cli.io.options import Options
from diameter_cli.io.rows.preamble import Preamble
from diameter_cli.io.streams.fields import Chunk, Fields, Rows, shown
from diameter_cli.io.streams.text import Text
from diameter_cli.io.tables.grid import CELL_WORDS, Grid, is_numbering, name_key
from diameter_cli.io.tables.matrices import assume_grid, find_grid
from diameter_cli.io.tables.sample import is_number
from diameter_cli.kernels.arrays import Flags, Integers, Vertices, Weights
from diameter_cli.kernels.labels import NumberLabels, TextLabels
from diameter_cli.kernels.parsing.number_fields import NOT_A_NUMBER, whole_numbers
from diameter_cli.kernels.parsing.octets import ZERO

_TOTALS = ("sum", "total", "totals", "all", "grandtotal")  # as R, pandas and Excel name them
_OTHERWISE = "If the rows are edges, use --format edgelist"


class _Cells(NamedTuple):
    """The edges in some rows, which count from the first of those."""

    rows: Integers
    columns: Integers
    weights: Weights | None
    widths: Integers
    names: list[str]


def fits(text: Text, options: Options) -> bool:
    if options.columns or (Preamble.of(text).origin and not options.format):
        return False
    return find_grid(text, options) is not None


def read(text: Text, draft: Draft) -> None:
    options = draft.options
    grid, rule = find_grid(text, options) or (assume_grid(text, options), None)
    if rule:
        rule.record(draft)
    draft.guessed(delimiter=grid.delimiter, header=grid.header is not None)
    draft.format = "adjacency matrix"
    reader = _Reader(grid, draft)
    text.skip_past(grid.start - 1)
    text.scan(reader.parse, reader.commit, draft.pool)
    height, width = reader.shape()
    for title in grid.titles:
        if title.cells[0].isdecimal() and not title.has_letters and len(title.cells[0]) < 19:
            draft.expect(int(title.cells[0]), height, "rows")
        draft.note(f"{text.cite(title.line)} was skipped, as it stands above the matrix.")
    side, top = reader.names, reader.top
    order = _column_order(side, top, grid) if height == width else None
    one_set = order is not None and (grid.triangle or (len(order) and not is_numbering(side)))
    if one_set and options.project and options.format != "bipartite":
        raise draft.one_sided(
            "a triangular matrix"
            if grid.triangle
            else "a matrix whose margins name the same things",
            "Use --format bipartite if its rows and columns are different things",
        )
    if order is None or options.two_sided:
        _label_sides(side, top, (height, width), grid, draft)
    else:
        _label_vertices(side, top, height, order, draft)
        reader.note_direction()


class _Reader:
    def __init__(self, grid: Grid, draft: Draft) -> None:
        self.grid, self.draft = grid, draft
        self.names: list[str] = []
        self.height = self.filled = self.width = 0  # `filled` leaves out the last blank rows
        self.above = self.below = False  # whether any edge is on that side of the diagonal
        self.totals = () if draft.options.format == "matrix" else _TOTALS
        self.summed = bool(grid.columns) and self._is_total(grid.columns[-1])
        self.top = grid.columns[: -1 if self.summed else None]
        self.blank_row = re.compile(rb"(?m)^%b+\r?$" % re.escape(grid.delimiter.encode()))
        numbers = {cell for cell in grid.written if is_number(cell) and cell.strip("0.")}
        # Among numbers an x or a star strikes a cell out, and without them it ticks one.
        self.words = CELL_WORDS | dict.fromkeys("x*", not numbers)
        self.stand_in = None if draft.options.format == "matrix" else grid.stand_in()
        if self.stand_in:
            draft.note(
                f"A cell of {self.stand_in} was read as no edge. Use --format matrix if it is one."
            )
        elif grid.full() and grid.width > 3 and not draft.options.weighted:
            draft.full_matrix()
        if not self.stand_in and (signed := min((n for n in numbers if n[0] == "-"), default="")):
            draft.note(f"A cell of {signed} was read as an edge. Write 0 where there is none.")
        draft.sole_weights(draft.options.weighted or any(n.strip("0.e+") != "1" for n in numbers))

    def _is_total(self, name: str) -> bool:
        if total := name_key(name) in self.totals:
            self.draft.note(
                f"The margin {shown(name)} was skipped as totals. Use --format matrix to keep it."
            )
        return total

    def parse(self, chunk: Chunk) -> _Cells:
        grid = self.grid
        if grid.blanks and not grid.named:  # a row of blank cells must still be counted
            starts = [row.start() for row in self.blank_row.finditer(chunk.part(0, chunk.size))]
            chunk.text[starts] = ZERO
        rows = chunk.rows(ord(grid.delimiter))
        names = [*map(rows.cells(0).string, range(len(rows)))] if grid.named else []
        if names:
            kept = [not self._is_total(name) for name in names]
            rows, names = rows[np.array(kept)], [*compress(names, kept)]
        self._check(rows, rows.widths - grid.named)
        if self.summed:
            rows = replace(rows, widths=np.minimum(rows.widths, len(self.top) + grid.named))
        cells, widths = rows.rest(int(grid.named))
        places = np.flatnonzero(self._present(cells))
        stops = widths.cumsum()
        sources = stops.searchsorted(places, side="right")
        weights = cells[places].weights(self.draft.marks) if self.draft.options.weighted else None
        return _Cells(sources, places - (stops - widths)[sources], weights, widths, names)

    def _check(self, rows: Rows, widths: Integers) -> None:
        grid = self.grid
        if grid.columns or not (grid.triangle or grid.blanks):
            odd = widths > grid.width if grid.triangle or grid.blanks else widths != grid.width
            cause = f"the row {{row}} does not have the matrix's {grid.width:,} cells. Mend it"
            rows.refuse(odd, f"{cause}. {_OTHERWISE}")

    def _present(self, cells: Fields) -> Flags:
        values = np.empty(len(cells), np.int64)
        whole_numbers(cells.text, cells.spans, 0, values)
        present = values != 0
        if self.stand_in:
            present &= values != int(self.stand_in.partition(".")[0])
        if len(places := np.flatnonzero(values == NOT_A_NUMBER)):
            words = cells[places]
            present[places], known = words.truths(self.words)
            words.refuse(~known, f"the cell {{field}} is not a number. Mend it. {_OTHERWISE}")
        return present

    def commit(self, cells: _Cells) -> None:
        rows = cells.rows + self.height
        self.height += len(cells.widths)
        self.width = max(self.width, int(cells.widths.max(initial=0)))
        self.names += cells.names
        self.draft.reserve(self.height + self.width, self.draft.store.edges, growing=True)
        if len(rows):
            self.filled = int(rows[-1]) + 1
            self.above |= bool((rows < cells.columns).any())
            self.below |= bool((rows > cells.columns).any())
            ends = np.column_stack([rows, cells.columns]).astype(np.uint32).ravel()
            self.draft.add(ends, cells.weights, one_way=True)

    def shape(self) -> tuple[int, int]:
        """Where blanks may stand for cells, the last rows and columns need not show."""
        grid, height = self.grid, self.height
        width = len(self.top) or self.width
        if grid.triangle and not grid.columns:
            width = max(width, height)
        elif grid.blanks and not grid.named:
            size = max(width, self.filled)
            fits = size <= height and size <= (len(self.top) or grid.fields)
            height, width = (size, size) if fits else (self.filled, width)
            if not grid.columns and self.height == grid.fields:
                height = width = self.height
        elif grid.blanks and not grid.columns and width <= height <= grid.fields:
            width = height
        return height, width

    def note_direction(self) -> None:
        draft, grid = self.draft, self.grid
        half = self.above != self.below
        if draft.options.directed is not None:
            return
        if half and (grid.triangle or not any(map(_is_zero, self._other_half()))):
            draft.two_way = True
            draft.note(
                "Half of the matrix is left empty, so it was read as undirected. "
                "Use --directed if each cell is an arc from its row to its column."
            )
        elif half:
            draft.half_matrix()
        elif draft.options.format is None:
            draft.note(
                "The table was read as an adjacency matrix, each cell being an arc from its row to "
                f"its column. Use --undirected to ignore that. {_OTHERWISE}."
            )

    def _other_half(self) -> list[str]:
        """The sampled cells on the side of the diagonal that has no edge."""
        rows = enumerate(row.cells[self.grid.named :] for row in self.grid.body)
        return [cell for i, row in rows for cell in (row[:i] if self.above else row[i + 1 :])]


def _is_zero(cell: str) -> bool:
    return bool(is_number(cell)) or cell.lower() in ("false", "inf", "infinity", "∞")


def _column_order(side: Sequence[str], top: Sequence[str], grid: Grid) -> Vertices | None:
    """The row that each column of a square matrix stands for, or None if they are other things.

    It is empty if each stands for the row of its own place.
    """
    straight = np.empty(0, np.uint32)
    if not (side and top):
        return straight
    for simplify in (str, name_key):
        rows = {simplify(name): row for row, name in enumerate(side)}
        columns = [*map(simplify, top)]
        if len(rows) == len(side) and rows.keys() == set(columns):
            return np.array([rows[name] for name in columns], np.uint32)
    alike = sum(name_key(a) == name_key(b) for a, b in zip(side, top, strict=True))
    counted = is_numbering(side) or is_numbering(top)
    return (
        straight
        if counted or 2 * alike > len(side) or (grid.hollow() and grid.symmetric())
        else None
    )


def _labels(names: Sequence[str], size: int) -> NumberLabels | TextLabels:
    """Names if they all differ, and otherwise numbers from 1."""
    if len(set(names) - {""}) < size:
        return NumberLabels(range(1, size + 1))
    return TextLabels.pack(names, all(re.fullmatch("0|[1-9][0-9]{0,17}", name) for name in names))


def _label_vertices(
    side: list[str], top: list[str], size: int, order: Vertices, draft: Draft
) -> None:
    names = top if not side or (top and is_numbering(side) and not is_numbering(top)) else side
    draft.labels = _labels(names, size)
    if names and isinstance(draft.labels, NumberLabels):
        draft.note("The vertices go by their rows, from 1, as their names repeat or are missing.")

    def renumber(ends: Vertices) -> None:
        ends[1::2] = order[ends[1::2]]

    if len(order):
        draft.renumber = renumber


def _label_sides(
    side: list[str], top: list[str], shape: tuple[int, int], grid: Grid, draft: Draft
) -> None:
    height, width = shape
    left, right = _labels(side, height), _labels(top, width)
    shared = set(side) & set(top)
    if draft.options.format != "bipartite":
        worded = bool(shared) and not (is_numbering(side) or is_numbering(top))
        if worded and side == top[:height]:
            draft.expect(width, height, "rows")
        if worded and not (draft.options.project or all(map(is_number, shared))):
            draft.suspect(
                f"{shown(min(shared))} names a row and a column, but the margins differ, and so "
                "it became two vertices",
                "Give both margins the same names, or use --format bipartite to confirm",
            )
        elif not top and any(
            not any(cells) for cells in zip(*(row.cells for row in grid.body), strict=False)
        ):
            draft.suspect(
                "a column of the matrix is blank, and was counted as a vertex",
                "Remove it if it is only a gap, or put one delimiter between cells",
            )
        elif (
            height != width
            and min(len(grid.body), width) > 3
            and grid.hollow()
            and grid.symmetric()
        ):
            draft.suspect(
                f"the matrix opens as a square one does, but has {height:,} rows and {width:,} "
                "columns",
                "Check that it is whole, or use --format bipartite to confirm",
            )
        draft.note(
            f"The table was read as a matrix between {height:,} rows and {width:,} columns, which "
            f"are different vertices. {_OTHERWISE}."
        )
    if isinstance(left, TextLabels) and isinstance(right, TextLabels) and not shared:
        draft.labels, draft.sides = left + right, (left, right)
        if not draft.options.project:
            draft.note(f"The graph has two sides. {TO_PROJECT}")
    else:
        draft.two_sides(left, right)

    def renumber(ends: Vertices) -> None:
        ends[1::2] += np.uint32(height)

    draft.renumber, draft.two_way = renumber, draft.options.directed is None
