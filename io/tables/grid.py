"""The first rows of a table, taken as a matrix with given margins."""

import math
import re
from collections.abc import Sequence

from diameter_cli.io.streams.text import Text
from diameter_cli.io.tables.names import plain
from diameter_cli.io.tables.sample import SampleRow, TableSample, is_number, usual_width
from diameter_cli.kernels.lazy import lazy

# What a cell may hold besides a number, and whether that is an edge.
CELL_WORDS = dict.fromkeys(
    ("", "inf", "na", "nan", "false", "-", "null", "none", "infinity", "∞", "n/a", "#n/a", "."),
    False,
) | {"true": True, "x": True, "*": True, "\\": False}

_BLOCK, _NAMES = 120, 2000  # columns of the sample, and names in a margin, that are looked at
_is_stand_in = re.compile(r"(-1|9{3,}|10{6,}|2147483647|9223372036854775807)(\.0*)?").fullmatch


def is_numbering(names: Sequence[str]) -> bool:
    """Whether they only count, as 0, 1, 2 from pandas and V1, V2, V3 from R do."""
    numbers = [re.sub(r"^[VX]|\.0$", "", name) for name in names]
    return numbers in ([str(i + start) for i in range(len(names))] for start in (0, 1))


def name_key(name: str) -> str:
    """A name as it is matched with the other margin, where R turns `1st Av` into `X1st.Av`."""
    return plain(re.sub(r"^X(?=\d)|(?<=\d)\.0$", "", name)) or name


def is_cell(cell: str) -> bool:
    return cell.lower() in CELL_WORDS or bool(is_number(cell))


def are_words(names: Sequence[str]) -> bool:
    """One word among many numbers is more likely a damaged cell."""
    return 3 * sum(not is_cell(name) for name in names[:_NAMES]) > len(names[:_NAMES])


def _value(cell: str) -> float:
    if is_number(cell):
        return float(cell.replace(",", "."))
    return float(CELL_WORDS.get(cell.lower(), True))


class Grid:
    """The sampled rows from row `at` on: with or without a header, and names for the rows."""

    def __init__(self, text: Text, sample: TableSample, at: int, headed: bool, named: bool) -> None:
        self.delimiter, self.whole, self.named = sample.delimiter, text.whole, named
        self.titles, rows = sample.rows[:at], sample.rows[at:]
        self.header, self.body = rows[0] if headed else None, rows[headed:]
        self.start = rows[0].line + headed  # the first line that may hold cells
        self.side = [row.cells[0] for row in self.body] if named else []
        self.columns, self.corner = self.header.cells if self.header else [], ""
        widths = [len(row.cells) - named for row in self.body]
        if self.header and named:
            first = self.columns[0]
            repeated = first == self.side[0] and not is_number(first)
            if not (first and (repeated or max(widths) == len(self.columns))):
                self.corner, *self.columns = self.columns
        # One row that is too short or too long is damage, which the reader will point to.
        usual = usual_width(self.body) - named
        damaged = len(widths) > 3 and widths[0] == usual and widths.count(usual) == len(widths) - 1
        self.width = len(self.columns) or max(widths)
        marks = {text.raw_lines[row.line - 1].count(self.delimiter.encode()) for row in self.body}
        self.fields = min(marks) + 1 - named
        self.triangle = len(widths) > 3 and widths == [*range(widths[0], widths[0] + len(widths))]
        self.triangle &= widths[0] <= 1
        gaps = set(widths) != {self.width} or any("" in row.cells for row in self.body)
        self.blanks = gaps and self.delimiter != " " and self.fields >= self.width
        if self.blanks and not named:
            self._add_blank_rows(text)
        self.even = max(widths) <= self.width and (self.blanks or self.triangle or not gaps)
        if damaged and not self.even and usual == (len(self.columns) or usual):
            self.width, self.even = usual, True
        self.height = len(self.body)

    def _add_blank_rows(self, text: Text) -> None:
        """A vertex with no edge leaves a row of nothing but delimiters, which a sample omits."""
        while self.start > 1 and not (self.header or self.titles):
            if set(text.lines[self.start - 2]) != {self.delimiter}:
                break
            self.start -= 1
        lines = enumerate(text.lines[self.start - 1 :], self.start)
        blank = [SampleRow(number, [""]) for number, line in lines if set(line) == {self.delimiter}]
        self.body = sorted([*self.body, *blank[: max(self.fields - len(self.body), 0)]])
        if not self.columns and self.width < len(self.body) == self.fields:
            self.width = self.fields

    @lazy
    def written(self) -> set[str]:
        return {cell for row in self.body for cell in row.cells[self.named :][:_BLOCK]}

    @lazy
    def block(self) -> list[list[float]]:
        """The values in the top left corner, with 0 for no edge."""
        values, width = {cell: _value(cell) for cell in self.written}, min(self.width, _BLOCK)
        rows = ([values[cell] for cell in row.cells[self.named :][:width]] for row in self.body)
        return [row + [0.0] * (width - len(row)) for row in rows]

    def hollow(self) -> bool:
        return not any(row[i] for i, row in enumerate(self.block[: min(self.width, _BLOCK)]))

    def symmetric(self, error: float = 0) -> bool:
        """Whether each cell and its mirror image differ by at most this much."""
        block = self.block[: min(self.width, _BLOCK)]
        pairs = ((row[j], block[j][i]) for i, row in enumerate(block) for j in range(i))
        return all(math.isclose(*pair, rel_tol=error / 1000, abs_tol=error) for pair in pairs)

    def full(self) -> bool:
        """Whether every cell off the diagonal is an edge."""
        return all(v for i, row in enumerate(self.block) for j, v in enumerate(row) if i != j)

    def stand_in(self) -> str | None:
        """The number, such as -1 or 9999, that marks no edge in a matrix that has no other gaps."""
        values = sorted({value for row in self.block for value in row})
        for cell in sorted(filter(_is_stand_in, self.written)) if values[2:] else ():
            lowest = _value(cell) == values[0] < 0 <= values[1]
            if self.full() and (lowest or _value(cell) == values[-1] > 5 * values[-2]):
                return cell
        return None

    def square(self) -> bool:
        """Whether it is square, or may turn out to be."""
        promised = not self.whole or any(row.cells == [str(self.width)] for row in self.titles)
        return self.height == self.width or (self.height < self.width and promised) or self.triangle

    def valued(self) -> bool:
        """Whether the cells are values, but perhaps for one, which the reader will refuse."""
        odd = [cell for cell in self.written if not is_cell(cell)]
        if len(odd) != 1 or min(self.height, self.width) < 4:
            return not odd
        return sum(row.cells.count(odd[0]) for row in self.body) == 1

    def binary(self) -> bool:
        return all(_value(cell) in (0, 1) for cell in self.written)

    def sparse(self) -> bool:
        return 3 * sum(row.count(0) for row in self.block) >= self.height * len(self.block[0])

    def matched(self) -> bool:
        """Whether the rows have the names of the columns."""
        keys = set(map(name_key, self.columns))
        return sum(name_key(name) in keys for name in self.side) > max(len(self.side) / 2, 1)
