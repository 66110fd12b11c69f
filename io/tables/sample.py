"""The first rows of a table, split in Python, and the delimiter that splits them best."""

import csv
import re
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from diameter_cli.io.options import DELIMITERS, Options
from diameter_cli.io.streams.encoding import decode
from diameter_cli.io.streams.text import Text
from diameter_cli.io.tables.names import named_ends

MAX_TITLES = 10
# Among a few thousand rows, the two ends of a graph of millions of vertices have some in common.
_DEEP_ROWS, _DEEP_BYTES = 2000, 2**18

is_number = re.compile(r"[-+]?(\d+([.,]\d*)?|[.,]\d+)([eE][-+]?\d+)?").fullmatch
_MOMENT = r"(\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.]\d{4})([ T]\d.*)?|\d\d?:\d\d(:[\d.]+)?"
_WORD = re.compile(r'"((?:[^"]|"")*)"(?!\S)|(\S+)', re.ASCII)
_REMARK = re.compile(r'(\s#\s|(?<=\d) #)[^"]*+$')
_DICTIONARY = re.compile(r"""(?<=[\s,;|])\{(\}\s*|'.*|".*)$""")


class SampleRow(NamedTuple):
    line: int
    cells: list[str]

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

    @classmethod
    def of(cls, text: Text, options: Options) -> "TableSample":
        delimiter = options.delimiter
        lines = [(n, _bare(text.lines[n - 1])) for n, _ in text.content()]
        if lines and (declared := re.fullmatch(r'"?sep=([^\w"])"?', lines[0][1])):  # Excel's hint
            delimiter = delimiter or declared[1]
            del lines[0]
        return cls(delimiter, split(lines, delimiter)) if delimiter else _best_split(lines)


def is_value(cell: str) -> bool:
    """Whether it is a number, a date or a time."""
    return bool(is_number(cell) or (cell[:1].isdigit() and re.fullmatch(_MOMENT, cell)))


def deeper_rows(text: Text, delimiter: str) -> list[list[str]]:
    """Many more rows than the sample has, from where `text` stands."""
    head = text.source.peek(_DEEP_BYTES)
    lines = head.splitlines()[: None if len(head) < _DEEP_BYTES else -1][:_DEEP_ROWS]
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
        ended = (f"{line}\n" for _, line in lines)
        reader = csv.reader(ended, delimiter=delimiter, skipinitialspace=True)
        done = 0
        with suppress(csv.Error):
            for cells in reader:
                rows.append(SampleRow(lines[done][0], [cell.strip() for cell in cells]))
                done = reader.line_num
    for row in rows:
        while row.cells and not row.cells[-1]:
            row.cells.pop()
    return [row for row in rows if row.cells]


def usual_width(rows: Sequence[SampleRow]) -> int:
    widths = Counter(len(row.cells) for row in rows)
    return max(widths, key=lambda width: (widths[width], width), default=2)


def _best_split(lines: list[tuple[int, str]]) -> TableSample:
    present = [mark for mark in DELIMITERS if mark == " " or any(mark in line for _, line in lines)]
    tables = {mark: split(lines, mark) for mark in present}
    if len(present) == 1:
        return TableSample(" ", tables[" "])
    past_titles = lines[min(len(lines) // 2, MAX_TITLES)][0]
    untitled = {row.line for rows in tables.values() for row in rows[:MAX_TITLES] if row.numeric}

    def merit(mark: str) -> tuple[bool, float, bool, bool, bool]:
        rows = [row for row in tables[mark] if row.line >= past_titles or row.line in untitled]
        full = [row for row in rows if len(row.cells) > 1]
        return (
            mark != " " and any(named_ends(row.cells) for row in tables[mark][:MAX_TITLES]),
            len(full) / max(len(rows), 1),
            all(row.numeric for row in full),
            len({len(row.cells) for row in full}) == 1,
            all(all(row.cells[:2]) for row in full if row.line > lines[0][0]),
        )

    merits = {mark: merit(mark) for mark in present}
    best = max(present, key=merits.__getitem__)
    named, covered, numeric = merits[best][:3]
    rivals = (
        mark
        for mark in present
        if merits[mark][1] >= covered > 0 and tables[mark] != tables[best] and mark != " "
    )
    return TableSample(best, tables[best], None if named or numeric else next(rivals, None))
