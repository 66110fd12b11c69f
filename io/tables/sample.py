"""The first rows of a table, split in Python, and the delimiter that splits them best."""

import csv
import re
from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import permutations
from typing import NamedTuple

from diameter_cli.io.options import DELIMITERS, FIRST, THIRD, Options
from diameter_cli.io.rules import Guess, Rule, since
from diameter_cli.io.streams.encoding import decode
from diameter_cli.io.streams.text import Text
from diameter_cli.io.tables.names import named_ends
from diameter_cli.kernels.lazy import lazy

MAX_TITLES = 10
# Among a few thousand rows, the two ends of a graph of millions of vertices have some in common.
_DEEP_ROWS, DEEP_BYTES = 2000, 2**18

is_number = re.compile(r"[-+]?(\d+([.,]\d*)?|[.,]\d+)([eE][-+]?\d+)?").fullmatch
is_count = re.compile(r"[0-9]{1,18}").fullmatch
_MOMENT = r"(\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.]\d{4})([ T]\d.*)?|\d\d?:\d\d(:[\d.]+)?"
_WORD = re.compile(r'"((?:[^"]|"")*)"(?!\S)|(\S+)', re.ASCII)
_REMARK = re.compile(r'(\s#\s|(?<=\d) #)[^"]*+$')
_DICTIONARY = re.compile(r"""(?<=[\s,;|])\{(\}\s*|'.*|".*)$""")


class SampleRow(NamedTuple):
    line: int
    cells: list[str]  # but for blank ones at the end
    fields: int = 0  # with those

    @property
    def numeric(self) -> bool:
        """Whether it opens with two numbers."""
        return sum(1 for cell in [*filter(None, self.cells)][:2] if is_number(cell)) == 2

    @property
    def has_letters(self) -> bool:
        return any(map(str.isalpha, "".join(self.cells)))


class TableSample(NamedTuple):
    delimiter: str
    rows: list[SampleRow]
    rival: str | None = None  # another delimiter that every row has
    rule: Rule | None = None  # that chose the delimiter

    @classmethod
    def of(cls, text: Text, options: Options) -> "TableSample":
        lines = [(n, _bare(text.lines[n - 1])) for n, _ in text.content()]
        hint = re.fullmatch(r'"?sep=([^\w"])"?', lines[0][1]) if lines else None  # Excel's
        if given := options.delimiter or (hint and hint[1]):
            return cls(given, split(lines[bool(hint) :], given))
        rule, mark = (guess := WhichDelimiter(lines, options)).ruling(options.edition)
        assert mark
        return cls(mark, guess.tables[mark], guess.rivals.get(mark), rule)


def is_value(cell: str) -> bool:
    """Whether it is a number, a date or a time."""
    return bool(is_number(cell) or (cell[:1].isdigit() and re.fullmatch(_MOMENT, cell)))


def deeper_rows(text: Text, delimiter: str) -> list[list[str]]:
    """Many more rows than the sample has, from where `text` stands."""
    head = text.source.peek(DEEP_BYTES)
    lines = head.splitlines()[: None if len(head) < DEEP_BYTES else -1][:_DEEP_ROWS]
    kept = [(0, _bare(decode(line))) for line in lines if not line.startswith((b"#", b"%"))]
    return [row.cells for row in split(kept, delimiter)]


def _bare(line: str) -> str:
    line = line.removeprefix("\ufeff")
    line = _REMARK.sub("", line) if "#" in line else line
    return _DICTIONARY.sub("{}", line) if "{" in line else line


def split(lines: Sequence[tuple[int, str]], delimiter: str) -> list[SampleRow]:
    """Much as `split_rows` does, but with no kernel to compile or load."""
    rows = []
    if delimiter == " ":
        for number, line in lines:
            words = [quoted or bare for quoted, bare in _WORD.findall(line)]
            remark = next((i for i, word in enumerate(words) if i > 1 and word[:1] == "#"), None)
            rows.append(SampleRow(number, words[:remark]))
    else:
        ended, done = (f"{line}\n" for _, line in lines), 0
        with suppress(csv.Error):
            for cells in (reader := csv.reader(ended, delimiter=delimiter, skipinitialspace=True)):
                rows.append(SampleRow(lines[done][0], [*map(str.strip, cells)], len(cells)))
                done = reader.line_num
    for row in rows:
        while row.cells and not row.cells[-1]:
            row.cells.pop()
    return [row for row in rows if row.cells]


def usual_width(rows: Sequence[SampleRow]) -> int:
    widths = Counter(len(row.cells) for row in rows)
    return max(widths, key=lambda width: (widths[width], width), default=2)


class WhichDelimiter(Guess[str], subject="delimiter"):
    """Each rule keeps the marks that do best by it, and decides if just one is left."""

    def __init__(self, lines: list[tuple[int, str]], options: Options) -> None:
        self.marks = [m for m in DELIMITERS if m == " " or any(m in line for _, line in lines)]
        self.tables = {mark: split(lines, mark) for mark in self.marks}
        self.rivals: dict[str, str] = {}
        self._lines, self._edition = lines, options.edition

    @lazy
    def _body(self) -> dict[str, list[SampleRow]]:
        """By each mark, the rows that cannot be titles."""
        start = self._lines[min(len(self._lines) // 2, MAX_TITLES)][0]
        early = {(r.line, m) for m in self.tables for r in self.tables[m][:MAX_TITLES] if r.numeric}
        if self._edition > FIRST:  # numbers by any mark show that a row is no title
            early = {(line, mark) for line, _ in early for mark in self.tables}
        return {
            mark: [row for row in rows if row.line >= start or (row.line, mark) in early]
            for mark, rows in self.tables.items()
        }

    def _full(self, mark: str) -> list[SampleRow]:
        return [row for row in self._body[mark] if len(row.cells) > 1]

    def _best(self, merit: Callable[[str], float]) -> str | None:
        best = max(merits := [*map(merit, self.marks)])
        self.marks = [mark for mark, its in zip(self.marks, merits, strict=True) if its == best]
        return None if self.marks[1:] else self.marks[0]

    def only_blanks(self) -> str | None:
        """No other delimiter is there. Example: a b / b c"""
        return " " if self.marks == [" "] else None

    def named_ends(self) -> str | None:
        """It sets the usual names of two ends apart. Example: from,to / a b,c d"""
        tops = {mark: rows[:MAX_TITLES] for mark, rows in self.tables.items() if mark != " "}
        return self._best(lambda mark: any(named_ends(row.cells) for row in tops.get(mark, ())))

    @since(THIRD)
    def blank_cells(self) -> str | None:
        """It alone gives every row as many fields, if those that are left blank count.
        Example: who,boss / Ann Lee, / Bo Ek,Ann Lee / Cy Day,"""
        fields = {mark: {row.fields for row in self._body[mark]} for mark in self.marks[:-1]}
        even = [mark for mark in fields if len(fields[mark]) == 1 < min(fields[mark], default=0)]
        # Tabs may only align words, and another mark may lie within the words or close a row.
        mark, words = "".join(even), {len(row.cells) for row in self.tables[" "]}
        if len(even) != 1 or (len(words) == 1 and (mark == "\t" or fields[mark] <= {2, *words})):
            return None
        numbers = mark != "\t" and all(row.numeric for row in self._body[" "])
        gaps = {(*map(bool, row.cells),) for row in self.tables[mark]}
        return mark if len(gaps) > 1 and self.tables[mark][0].fields > 1 and not numbers else None

    def most_rows(self) -> str | None:
        """It splits the most rows. Example: a b,c / c,d / d,e"""
        share = {mark: len(self._full(mark)) / max(len(self._body[mark]), 1) for mark in self.marks}
        best = self._best(share.__getitem__)
        for mark, rival in permutations(self.marks, 2):
            if rival != " " and not all(row.numeric for row in self._full(mark)):
                self.rivals.setdefault(mark, rival)
        return best

    def numbers(self) -> str | None:
        """It leaves two numbers at the start of each row. Example: 1 2 0,5 / 2 3 1,5"""
        return self._best(lambda mark: all(row.numeric for row in self._full(mark)))

    def even_rows(self) -> str | None:
        """It gives every row as many fields. Example: a b,c / c,d e / d e,f / f,g h i / a b,f j"""
        return self._best(lambda mark: len({len(row.cells) for row in self._full(mark)}) == 1)

    def filled_ends(self) -> str:
        """It leaves the first two fields filled. Of equals, a tab is the likeliest, and then a
        semicolon, a comma, a pipe and a space. Example: a b,c / c,d e"""
        top = self._lines[0][0]
        self._best(lambda mark: all(all(r.cells[:2]) for r in self._full(mark) if r.line > top))
        return self.marks[0]
