"""Adjacency lists: each row is a vertex, then its neighbours, if any.

A row may be written `1: 2, 3`, and a neighbour may carry a weight, as in `80,982`.
Rows that list each other may omit their vertex, and numbered rows may stand below their count.
"""

import re

import numpy as np

from diameter_cli.io.draft import Draft
from diameter_cli.io.options import DELIMITERS, FIRST, Options
from diameter_cli.io.rows.neighbour_rows import read_rows, split_lists
from diameter_cli.io.streams.fields import Chunk
from diameter_cli.io.streams.text import Text
from diameter_cli.io.tables.lookalikes import refuse_notation
from diameter_cli.io.tables.names import named_ends
from diameter_cli.io.tables.sample import TableSample, deeper_rows
from diameter_cli.kernels.arrays import MAX_VERTICES, Integers, Vertices
from diameter_cli.kernels.errors import InputError
from diameter_cli.kernels.labels import NumberLabels
from diameter_cli.kernels.parsing.number_fields import whole_numbers
from diameter_cli.kernels.parsing.splitting import KEEP_BLANK_ROWS

_LABEL = r"[^\s:,\[\]'\"]++"
_COLONS = rf"{_LABEL} ?:(\s++\[?({_LABEL}((, ?{_LABEL})++|(\s++{_LABEL})*+))?,?\]?)?"
_WEIGHED = r"[^\s,:]+{}-?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?"


def fits(text: Text, options: Options) -> bool:
    """Whether the rows are too ragged to be edges, and no two open with the same vertex."""
    if options.tabular:
        return False
    rows = list(split_lists(text, _delimiter(text)[0] if _has_banner(text) else " ").values())
    widths = {len(row) for row in rows}
    if rows and _has_banner(text) and any("{" in line for line in text.lines[3:]):
        return "{" not in "".join(rows[0])  # the multiline kind, which `read` refuses
    dialects = options.edition > FIRST
    if dialects and (_has_colons(text) or _first_number(text) is not None):
        return True
    counted = _count(text) and len({len(row) for row in rows[1:]} - {1}) > 1
    if dialects and (counted or _lists_vertices(text, options)):
        return True
    if len({row[0] for row in rows}) < len(rows) or not rows:
        return False
    if _has_banner(text) or (dialects and max(widths) > 2 and _joint(text)):
        return True
    numbers = all(cell.isdecimal() for row in rows for cell in row)
    named = text.source.suffix == ".adj" and max(widths) > 1
    return named or (numbers and len(widths) > 2 and max(widths) > 3)


def _lists_vertices(text: Text, options: Options) -> bool:
    """Whether rows of many lengths open with new labels, which the ends of other rows repeat."""
    delimiter, sample, *_ = TableSample.of(text, options)
    if len({len(row.cells) for row in sample}) < 3 or named_ends(sample[0].cells):
        return False
    rows = deeper_rows(text, delimiter)
    heads, further = {row[0] for row in rows}, {cell for row in rows for cell in row[2:]}
    filled = all(map(all, rows)) and delimiter == _delimiter(text)[0]
    return (
        filled
        and len(heads) > 0.98 * len(rows)
        and 8 * len(further & heads) > max(len(further), 16)
    )


def _has_banner(text: Text) -> bool:
    """Whether it opens with the three comments that NetworkX writes."""
    return len(text.lines) > 2 and text.lines[1].startswith("# GMT ")


def _count(text: Text) -> int | None:
    """A lone n above the rows, if those are numbered from 0 or 1 and name only n vertices."""
    top, *lines = [line for _, line in text.content()] or [""]
    if not re.fullmatch("[0-9]{1,10}", top) or len(lines) < 2 or _has_banner(text):
        return None
    count, rows = int(top), [re.findall(_LABEL, line) for line in lines]
    if len(rows) > count or (text.whole and len(rows) < count) or not all(rows):
        return None
    if not all(cell.isdecimal() and len(cell) < 19 for row in rows for cell in row):
        return None
    vertices = range(1, count + 1) if int(rows[0][0]) else range(count)
    numbered = all(int(row[0]) == vertex for row, vertex in zip(rows, vertices, strict=False))
    return count if numbered and all(int(v) in vertices for row in rows for v in row) else None


def _has_colons(text: Text) -> bool:
    """Whether the rows are like `1: 2, 3` or `a: [b, c]`, and their labels have no spaces."""
    lines = [line for _, line in text.content()][bool(_count(text)) :]
    if not lines or not all(":" in line and re.fullmatch(_COLONS, line) for line in lines):
        return False
    rows = [re.findall(_LABEL, line) for line in lines]
    if all(label.isdecimal() for row in rows for label in row):
        return any(row[1:] for row in rows)
    heads = {row[0] for row in rows}
    return text.whole and len(heads) == len(rows) and any(heads & {*row[1:]} for row in rows)


def _joint(text: Text) -> str:
    """The mark between each neighbour and its weight, if they have one."""
    rows = split_lists(text, " ").values()
    cells = [cell for row in rows for cell in row[1 : None if text.whole else 1000]]
    for joint in ",:" if cells else "":
        if not any(joint in row[0] for row in rows) and all(
            map(re.compile(_WEIGHED.format(joint)).fullmatch, cells)
        ):
            # One host at two ports is two vertices. A weighted list has rows for its neighbours.
            heads = {row[0] for row in rows}
            apart = joint == ":" and heads.isdisjoint(cell.partition(":")[0] for cell in cells)
            return "" if apart and any(map(_repeats_a_name, rows)) else joint
    return ""


def _repeats_a_name(row: list[str]) -> bool:
    return len({cell.partition(":")[0] for cell in row[1:]}) < len(set(row[1:]))


def _first_number(text: Text) -> int | None:
    """The vertex of the first row, 0 or 1, if the rows list each other by their own numbers."""
    rows = [line.split() for line in text.lines if not line.lstrip().startswith(("#", "%"))]
    if len(set(map(len, filter(None, rows)))) < 3 or _has_banner(text):
        return None
    if not all(cell.isdecimal() and len(cell) < 10 for row in rows for cell in row):
        return None
    for first in (0, 1):
        arcs = {(u, int(v) - first) for u, row in enumerate(rows) for v in row}
        inner = [(u, v) for u, v in arcs if text.whole or v < len(rows)]
        if len(inner) > 6 and all(u != v and (v, u) in arcs for u, v in inner):
            return first
    return None


def _delimiter(text: Text) -> tuple[str, str | None]:
    """The likeliest delimiter, and its rival if the choice is a guess."""
    lines = [line for _, line in text.content()]
    mark = next((mark for mark in "\t,;" if any(mark in line for line in lines)), " ")
    rows = split_lists(text, mark).values()
    # A row with spaces and no mark is a single label if another row has that as a neighbour.
    lone = {row[0] for row in rows if len(row) == 1 and " " in row[0]}
    if not lone or any(lone.intersection(row[1:]) for row in rows):
        return mark, None
    numbers = all(label.replace(" ", "").isdecimal() for label in lone)
    return (" ", mark) if numbers or 2 * len(lone) > len(rows) else (mark, " ")


def read(text: Text, draft: Draft) -> None:
    draft.format = "adjacency list"
    options = draft.options
    guessed = options.format is None and text.source.suffix != ".adjlist"
    dialects = options.edition > FIRST
    weighable = dialects and not (_has_banner(text) or options.delimiter in (",", ":"))
    joint = _joint(text) if weighable else ""
    draft.sole_weights(present=bool(joint))
    if dialects and guessed and (number := _first_number(text)) is not None:
        _read_unnamed(text, draft, number)
        return
    if guessed:
        draft.note(
            "Each row was read as a vertex and its neighbours. "
            "Use --format edgelist if each is one edge."
        )
    if joint:
        draft.note(f"Each field such as 2{joint}7 was read as a neighbour and a weight.")
    blanks = b":,[]" if dialects and not (joint or options.delimiter) and _has_colons(text) else b""
    if not (mark := options.delimiter or " " * bool(joint or blanks)):
        mark, rival = _delimiter(text)
        refuse_notation(split_lists(text, mark))
        if rival:
            draft.note(
                f"The labels were split at each {DELIMITERS[mark]}, though some rows have a "
                f"{DELIMITERS[rival]}. Use --delimiter to choose."
            )
    first = next(text.content(), (1, ""))[0]
    comments = len(text.disguised(4 if _has_banner(text) else 1, first))
    if count := _count(text) if dialects and options.header is None else None:
        draft.note(
            f"{text.cite(first)} was skipped as the count of the rows. "
            "Use --format adjlist --no-header if it is a vertex."
        )
    text.skip_past(first if options.header or count else first - 1)
    rows = read_rows(text, draft, mark, joint=joint, blanks=blanks, comments=comments)
    if count:
        draft.expect(count, rows, "rows")


def _read_unnamed(text: Text, draft: Draft, first: int) -> None:
    """Row v lists the neighbours of vertex v, and a blank row is a vertex with none."""
    draft.note(
        f"The rows were read as the neighbours of the vertices {first}, {first + 1} and so on. "
        "Use --format adjlist if each opens with its own vertex."
    )
    done = size = 0

    def parse(chunk: Chunk) -> tuple[Vertices, Integers]:
        cells, counts = chunk.rows(rules=KEEP_BLANK_ROWS).rest(0)
        numbers = np.empty(len(cells), np.int64)
        whole_numbers(cells.text, cells.spans, 0, numbers)
        bad = (numbers < first) | (numbers >= MAX_VERTICES)
        cells.refuse(bad, "{field} is not the number of a vertex")
        return (numbers - first).astype(np.uint32), counts

    def commit(parsed: tuple[Vertices, Integers]) -> None:
        nonlocal done, size
        targets, counts = parsed
        sources = np.arange(done, done + len(counts), dtype=np.uint32).repeat(counts)
        ends = np.column_stack([sources, targets]).ravel()
        done, size = done + len(counts), max(size, int(ends.max(initial=0)) + 1)
        draft.add(ends, None, one_way=True)

    text.scan(parse, commit, draft.pool)
    if size > done:
        raise InputError(f"vertex {size - 1 + first:,} has no row. The file may be cut short")
    draft.labels = NumberLabels(range(first, first + size))
