"""Whether a table is an adjacency matrix, and which of its margins hold names."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product

from diameter_cli.io.options import Options
from diameter_cli.io.streams.encoding import decode
from diameter_cli.io.streams.text import Text
from diameter_cli.io.tables.names import named_ends, plain
from diameter_cli.io.tables.sample import SampleRow, TableSample, is_number, split, usual_width
from diameter_cli.kernels.errors import InputError
from diameter_cli.kernels.lazy import lazy

# What a cell may hold besides a number, and whether that is an edge.
CELL_WORDS = dict.fromkeys(
    ("", "inf", "na", "nan", "false", "-", "null", "none", "infinity", "∞", "n/a", "#n/a", "."),
    False,
) | {"true": True, "x": True, "*": True, "\\": False}

MAX_ROW = 2**21  # bytes; a square matrix of such rows would take over 100 GB
_MOST_TITLES = 3
_LONG_LINE = 2**15  # bytes; the sample of a text may have cut it
_BLOCK = 120  # columns of the sample that are looked at
_is_stand_in = re.compile(r"(-1|9{3,}|10{6,}|2147483647|9223372036854775807)(\.0*)?").fullmatch


def is_numbering(names: Sequence[str]) -> bool:
    """Whether they only count, as 0, 1, 2 from pandas and V1, V2, V3 from R do."""
    numbers = [re.sub(r"^[VX]|\.0$", "", name) for name in names]
    return numbers in ([str(i + start) for i in range(len(names))] for start in (0, 1))


def name_key(name: str) -> str:
    """A name as it is matched with the other margin, where R turns `1st Av` into `X1st.Av`."""
    return plain(re.sub(r"^X(?=\d)|(?<=\d)\.0$", "", name)) or name


def _is_cell(cell: str) -> bool:
    return cell.lower() in CELL_WORDS or bool(is_number(cell))


def _are_words(names: Sequence[str]) -> bool:
    """One word among many numbers is more likely a damaged cell."""
    return 3 * sum(not _is_cell(name) for name in names) > len(names)


def _value(cell: str) -> float:
    if is_number(cell):
        return float(cell.replace(",", "."))
    return float(CELL_WORDS.get(cell.lower(), True))


class Grid:
    """One way to read the sampled rows: with or without a header, and names for the rows."""

    def __init__(
        self, text: Text, sample: TableSample, titles: int, headed: bool, named: bool
    ) -> None:
        self.delimiter, self.whole, self.named = sample.delimiter, text.whole, named
        self.titles, rows = sample.rows[:titles], sample.rows[titles:]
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
        self._even = max(widths) <= self.width and (self.blanks or self.triangle or not gaps)
        if damaged and not self._even and usual == (len(self.columns) or usual):
            self.width, self._even = usual, True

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

    @property
    def _diagonal(self) -> range:
        return range(min(len(self.body), self.width, _BLOCK))

    @property
    def hollow(self) -> bool:
        return not any(self.block[i][i] for i in self._diagonal)

    @property
    def symmetric(self) -> bool:
        return all(self.block[i][j] == self.block[j][i] for i in self._diagonal for j in range(i))

    @property
    def full(self) -> bool:
        """Whether every cell off the diagonal is an edge."""
        return all(v for i, row in enumerate(self.block) for j, v in enumerate(row) if i != j)

    @property
    def stand_in(self) -> str | None:
        """The number, such as -1 or 9999, that marks no edge in a matrix that has no other gaps."""
        values = sorted({value for row in self.block for value in row})
        for cell in sorted(filter(_is_stand_in, self.written)) if self.full and values[2:] else ():
            lowest = _value(cell) == values[0] < 0 <= values[1]
            if lowest or _value(cell) == values[-1] > 5 * values[-2]:
                return cell
        return None

    @property
    def _square(self) -> bool:
        """Whether it is square, or may turn out to be."""
        rows = len(self.body)
        promised = not self.whole or any(row.cells == [str(self.width)] for row in self.titles)
        return rows == self.width or (rows < self.width and promised) or self.triangle

    @property
    def _valued(self) -> bool:
        """Whether the cells are values, but perhaps for one, which the reader will refuse."""
        odd = [cell for cell in self.written if not _is_cell(cell)]
        if len(odd) != 1 or min(len(self.body), self.width) < 4:
            return not odd
        return sum(row.cells.count(odd[0]) for row in self.body) == 1

    @property
    def _binary(self) -> bool:
        return all(_value(cell) in (0, 1) for cell in self.written)

    @property
    def _sparse(self) -> bool:
        return 3 * sum(row.count(0) for row in self.block) >= len(self.block) * len(self.block[0])

    @property
    def _matched(self) -> bool:
        """Whether the rows have the names of the columns."""
        keys = set(map(name_key, self.columns))
        return sum(name_key(name) in keys for name in self.side) > max(len(self.side) / 2, 1)

    @property
    def _mirrored(self) -> bool:
        """Whether the rows repeat the words of the header in order, below a blank corner."""
        if not self.header or self.header.cells[0] or self.width < 3 or not _are_words(self.side):
            return False
        return self.columns[: len(self.side)] == self.side and (len(self.side) > 2 or self._valued)

    def is_possible(self) -> bool:
        """Whether the cells are values, and any numbers in the margins are believable as names."""
        if self._mirrored:
            return True
        if not (self._even and self.width > 1 and self._valued):
            return False
        for names in (self.columns, self.side):
            if not _are_words(names) and len(set(names) - {""}) < len(names):
                return False
        numbered = bool(self.side) and not _are_words(self.side)
        if self.header and not self.columns:  # a title
            return False
        if not self.header:
            corner, *top = self.body[0].cells
            if not corner and len(top) > 2 and is_numbering(top):
                return False
            if not numbered:
                return True
            counts = is_numbering(self.side) or (self.width > 5 and self._sparse)
            return counts and self._square and any(row != self.block[0] for row in self.block)
        if _are_words(self.columns):
            cornered = not self.corner or is_numbering(self.side) or self._binary
            return not numbered or cornered or self._matched
        if not self.named:
            counts = is_numbering(self.columns) and (self._square or self._binary)
            return counts or (self.whole and self._square and self.hollow and self.width > 3)
        if is_number(self.corner):  # or else the margins are the weights of a vertex of its own
            counts = is_numbering(self.side) and self.width > 3
            filled = any(map(any, self.block)) and not self.full
            return self._matched and filled and (counts or (self._binary and self.width > 5))
        return not (numbered and self.blanks) or is_numbering(self.side) or self._binary

    def is_evident(self) -> bool:
        """Whether no list of edges would look like this."""
        rows, width = len(self.body), self.width
        worded = _are_words(self.side)
        if self._mirrored:
            return True
        if self._matched and (worded or (self._square and width > 3)):
            return True
        if "weight" in map(plain, self.columns):
            return False
        margins = worded and self.header is not None
        if self._binary and margins and not self.corner:
            return True
        if width < 3 or rows < 2:
            return False
        if not any(row.cells[0] for row in self.body):  # or else edges beside an empty column
            return self._square and self.hollow
        if self._binary:
            return rows > 2 or width > 4 or margins
        if self._square and rows > 2 and self.hollow:
            loop = not any(self.block[0][:2]) or not any(self.block[1][:2])
            fractions = not all(value.is_integer() for row in self.block for value in row[:2])
            return width > 3 or self.symmetric or loop or fractions or worded or self.blanks
        if self._square and rows > 3 and self.symmetric:
            return True
        return self._sparse and (rows > 2 or margins) and self._has_gaps_for_ends(margins)

    def _has_gaps_for_ends(self, margins: bool) -> bool:
        """Whether the columns that would be the ends of edges are as sparse as the others."""
        first, second = ([row[place] for row in self.block].count(0) for place in (0, 1))
        if margins:
            return not self.corner or (self.width > 3 and 5 * first >= len(self.block))
        both = sum(not any(row[:2]) for row in self.block)
        square = self._square and first > 1 and (second > 1 or self.header is not None)
        return self.width > 3 and (square or both >= max(2, len(self.block) // 10))


def find_grid(text: Text, options: Options, insist: bool = False) -> Grid | None:
    """The matrix that the text evidently is. If `insist`, the one that it may be at all."""
    if max(map(len, text.raw_lines), default=0) > MAX_ROW:
        if insist:
            raise InputError(
                f"a row is longer than {MAX_ROW >> 20} MiB, the most that a matrix may have. "
                "Save it as Matrix Market"
            )
        return None
    sample, header = _sample(text, options), options.header
    if not insist and any(named_ends(row.cells) for row in sample.rows[: _MOST_TITLES + 1]):
        return None
    grids = (grid for grid in _grids(text, sample) if header in (None, bool(grid.header)))
    evident = next((grid for grid in grids if grid.is_possible() and grid.is_evident()), None)
    if evident or not (insist and sample.rows):
        return evident
    # With nothing to go by, only words and a blank corner make a margin.
    rows = sample.rows
    named = not all(_is_cell(row.cells[0]) for row in rows[1:]) or not rows[0].cells[0]
    if header is None:
        header = not (rows[0].cells[0] and all(map(_is_cell, rows[0].cells[1:])))
    return Grid(text, sample, 0, header and len(rows) > 1, named)


def _sample(text: Text, options: Options) -> TableSample:
    """Its rows are whole, however long, and keep the blank cells between their tabs."""
    delimiter, rows, _ = TableSample.of(text, options)
    raw = [(row.line, text.raw_lines[row.line - 1]) for row in rows]
    if delimiter == " " and not options.delimiter:
        tabbed = [line.rstrip(b"\r\n").split(b"\t") for _, line in raw[-20:]]
        patterns = {tuple(map(bool, cells)) for cells in tabbed}
        if len(patterns) > 1 == len(set(map(len, tabbed))):
            return _sample(text, replace(options, delimiter="\t"))
    if not text.whole and any(len(line) > _LONG_LINE for _, line in raw):
        rows = split([(number, decode(line).rstrip("\r\n")) for number, line in raw], delimiter)
    return TableSample(delimiter, rows)


def _grids(text: Text, sample: TableSample) -> Iterator[Grid]:
    for titles in range(min(_MOST_TITLES + 1, len(sample.rows) - 1)):
        if titles and not _is_title(sample.rows[titles - 1], sample.rows[-1]):
            return
        for headed, named in product((True, False), repeat=2):
            yield Grid(text, sample, titles, headed, named)


def _is_title(row: SampleRow, last: SampleRow) -> bool:
    """Whether it is words, or the size of the matrix."""
    if len(row.cells) == len(last.cells) and "weight" in map(plain, row.cells):
        return False
    if row.has_letters:
        return 2 * sum(map(_is_cell, filter(None, row.cells))) < len(row.cells)
    return len(row.cells) < min(3, len(last.cells)) and row.cells[0].isdecimal()
