"""Whether a table is an adjacency matrix, and which of its margins hold names."""

from dataclasses import replace
from itertools import product

from diameter_cli.io.options import THIRD, Options
from diameter_cli.io.rules import Guess, Rule, since
from diameter_cli.io.streams.encoding import decode
from diameter_cli.io.streams.text import Text
from diameter_cli.io.tables.grid import Grid, are_words, is_cell, is_numbering
from diameter_cli.io.tables.names import is_series, named_ends, plain
from diameter_cli.io.tables.sample import SampleRow, TableSample, is_number, split
from diameter_cli.kernels.errors import InputError

MAX_ROW = 2**21  # bytes; a square matrix of such rows would take over 100 GB
_MOST_TITLES = 3
_LONG_LINE = 2**15  # bytes; the sample of a text may have cut it
_ROUNDING = 0.011  # two figures that were printed to two places differ by less


class IsMatrix(Guess[bool], subject="matrix"):
    """Whether the rows are a matrix with these margins, as no list of edges would look."""

    def __init__(self, grid: Grid) -> None:
        self.grid, self.worded = grid, are_words(grid.side)
        self.counted, self.margins = is_numbering(grid.side), self.worded and bool(grid.header)

    def mirrored_margins(self) -> bool | None:
        """The rows repeat the words of the header in order, below a blank corner.
        Example: ,p,q,r / p,0,2,0 / q,2,0,3 / r,0,3,0"""
        g = self.grid
        if not (g.header and not g.header.cells[0] and g.width > 2 and self.worded):
            return None
        return (g.columns[: len(g.side)] == g.side and (len(g.side) > 2 or g.valued())) or None

    def no_cells(self) -> bool | None:
        """A matrix has even rows of values. Example: a b c / b c d / c d e"""
        return None if self.grid.even and self.grid.width > 1 and self.grid.valued() else False

    def misplaced_margins(self) -> bool | None:
        """Numbers that repeat are no names, a lone cell is no header, and a blank before 0, 1, 2
        is no row. Example: 1 1 0 0 / 0 1 1 0 / 0 0 0 1"""
        g, (corner, *top) = self.grid, self.grid.body[0].cells
        repeats = any(len({*n} - {""}) < len(n) and not are_words(n) for n in (g.columns, g.side))
        astray = not g.columns if g.header else not corner and top[2:] and is_numbering(top)
        return False if repeats or astray else None

    def numbers_at_the_side(self) -> bool | None:
        """Numbers name the rows only if they count them, match the header, or stand beside cells
        that could not be ends. Example: 7 1 5 / 9 2 3 / 8 1 4"""
        g = self.grid
        if self.worded or not g.side:
            return None
        if not g.header:
            counts = self.counted or (g.width > 5 and g.sparse())
            names = counts and g.square() and any(row != g.block[0] for row in g.block)
        elif are_words(g.columns):
            names = self.counted or g.binary() or not g.corner or g.matched()
        else:
            names = self.counted or g.binary() or not g.blanks or bool(is_number(g.corner))
        return None if names else False

    def numbers_at_the_top(self) -> bool | None:
        """Numbers name the columns only if they count them, or leave a matrix with an empty
        diagonal or the same names at its side. Example: 7 1 5 / 9 2 3 / 8 1 4"""
        g = self.grid
        if not g.header or are_words(g.columns) or (g.named and not is_number(g.corner)):
            return None
        if g.named:  # or else the margins are the weights of a vertex of its own
            sure = (self.counted and g.width > 3) or (g.binary() and g.width > 5)
            names = sure and g.matched() and any(map(any, g.block)) and not g.full()
        else:
            counts = is_numbering(g.columns) and (g.square() or g.binary())
            names = counts or (g.whole and g.square() and g.hollow() and g.width > 3)
        return None if names else False

    def matching_margins(self) -> bool | None:
        """The rows have the names of the columns. Example: town,p,q / q,2,0 / p,0,2"""
        g = self.grid
        return (g.matched() and (self.worded or (g.square() and g.width > 3))) or None

    def column_of_weights(self) -> bool | None:
        """Only a list of edges has a column `weight`. Example: p,q,weight / 0,1,1 / 1,0,1"""
        return False if "weight" in map(plain, self.grid.columns) else None

    def ticks_within_margins(self) -> bool | None:
        """Cells of 0 and 1 lie within two margins of words. Example: ,x1,x2 / ann,1,0 / bo,1,1"""
        return (self.grid.binary() and self.margins and not self.grid.corner) or None

    def too_small(self) -> bool | None:
        """Two columns, or one row, are edges. Example: a 0 1 / b 1 0"""
        return False if self.grid.width < 3 or self.grid.height < 2 else None

    def blank_first_column(self) -> bool | None:
        """It is an empty column beside edges, unless the table is square with an empty diagonal.
        Example: ,2,, / ,,3, / ,,,5 / ,,,"""
        g = self.grid
        return None if any(row.cells[0] for row in g.body) else g.square() and g.hollow()

    def zeros_and_ones(self) -> bool | None:
        """As edges, they would join just two vertices. Example: 0 1 0 / 1 0 1 / 0 1 0"""
        g = self.grid
        return g.height > 2 or g.width > 4 or self.margins if g.binary() else None

    def empty_diagonal(self) -> bool | None:
        """It is square, with an empty diagonal. Three rows of three must also make poor edges.
        Example: 0 2 0 / 2 0 3 / 0 3 0"""
        g = self.grid
        if not (g.square() and g.height > 2 and g.hollow()):
            return None
        loop = not any(g.block[0][:2]) or not any(g.block[1][:2])
        fractions = not all(value.is_integer() for row in g.block for value in row[:2])
        return g.width > 3 or g.symmetric() or loop or fractions or self.worded or g.blanks

    def symmetry(self) -> bool | None:
        """It is square and symmetric. Example: 9 2 3 4 / 2 9 5 6 / 3 5 9 7 / 4 6 7 9"""
        return (self.grid.square() and self.grid.height > 3 and self.grid.symmetric()) or None

    @since(THIRD)
    def fractions(self) -> bool | None:
        """It is square and has fractions, which are no labels: in every column, or in cells that
        are symmetric but for rounding. Example: 1 .3 .2 / .30001 1 .4 / .2 .4 1"""
        g = self.grid
        named = not g.header or are_words(g.columns) or is_numbering(g.columns)
        if not (named and g.square() and g.height > 2 and g.body[0].cells[0]):
            return None
        parted = [not all(map(float.is_integer, column)) for column in zip(*g.block, strict=True)]
        return (parted[0] and g.symmetric(_ROUNDING)) or (all(parted) and g.height > 3) or None

    def gaps_for_ends(self) -> bool:
        """The columns that would be the ends of edges are as sparse as the others.
        Example: plant,b1,b2,b3,b4 / ivy,9,0,0,0 / fig,0,4,0,7"""
        g = self.grid
        first, second = ([row[place] for row in g.block].count(0) for place in (0, 1))
        if self.margins:
            return g.sparse() and (not g.corner or (g.width > 3 and 5 * first >= g.height))
        both = sum(not any(row[:2]) for row in g.block) >= max(2, g.height // 10)
        square = g.square() and first > 1 and (second > 1 or g.header is not None)
        return g.sparse() and g.height > 2 and g.width > 3 and (square or both)


def find_grid(text: Text, options: Options) -> tuple[Grid, Rule] | None:
    """The matrix that the text evidently is, and the rule by which it is."""
    if max(map(len, text.raw_lines), default=0) > MAX_ROW:
        return None
    rows = (sample := _sample(text, options)).rows
    # The columns of a matrix may be called id1, id2, id3 and so on.
    tops = (row.cells for row in rows[: _MOST_TITLES + 1])
    tops = (top for top in tops if options.edition < THIRD or not is_series(top[1:]))
    if options.format != "matrix" and any(map(named_ends, tops)):
        return None
    for titles in range(min(_MOST_TITLES + 1, len(rows) - 1)):
        if titles and not _is_title(rows[titles - 1], rows[-1]):
            break
        # The fullest margins come first. A sample may be short of square, as more rows may follow.
        for headed, named in product((True, False), repeat=2):
            if options.header in (None, headed):
                grid = Grid(text, sample, titles, headed, named)
                rule, evident = IsMatrix(grid).ruling(options.edition)
                if rule and evident:
                    return grid, rule
    return None


def assume_grid(text: Text, options: Options) -> Grid:
    """With nothing to go by, only words and a blank corner make a margin."""
    if max(map(len, text.raw_lines), default=0) > MAX_ROW:
        limit = f"{MAX_ROW >> 20} MiB, the most that a matrix may have"
        raise InputError(f"a row is longer than {limit}. Save it as Matrix Market")
    if not (rows := (sample := _sample(text, options)).rows):
        raise InputError("it has no rows, so there is nothing to measure")
    named = not all(is_cell(row.cells[0]) for row in rows[1:]) or not rows[0].cells[0]
    if (header := options.header) is None:
        header = not (rows[0].cells[0] and all(map(is_cell, rows[0].cells[1:])))
    return Grid(text, sample, 0, header and len(rows) > 1, named)


def _sample(text: Text, options: Options) -> TableSample:
    """Its rows are whole, however long, and keep the blank cells between their tabs."""
    delimiter, rows, *_ = TableSample.of(text, options)
    raw = [(row.line, text.raw_lines[row.line - 1]) for row in rows]
    if delimiter == " " and not options.delimiter:
        tabbed = [line.rstrip(b"\r\n").split(b"\t") for _, line in raw[-20:]]
        patterns = {tuple(map(bool, cells)) for cells in tabbed}
        if len(patterns) > 1 == len(set(map(len, tabbed))):
            return _sample(text, replace(options, delimiter="\t"))
    if not text.whole and any(len(line) > _LONG_LINE for _, line in raw):
        rows = split([(number, decode(line).rstrip("\r\n")) for number, line in raw], delimiter)
    return TableSample(delimiter, rows)


def _is_title(row: SampleRow, last: SampleRow) -> bool:
    """Whether it is words, or the size of the matrix."""
    if len(row.cells) == len(last.cells) and "weight" in map(plain, row.cells):
        return False
    if row.has_letters:
        return 2 * sum(map(is_cell, filter(None, row.cells))) < len(row.cells)
    return len(row.cells) < min(3, len(last.cells)) and row.cells[0].isdecimal()
