"""How an edge list is laid out, judged from its first lines: delimiter, titles and header."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from diameter_cli.io.draft import Draft
from diameter_cli.io.options import DELIMITERS, Options
from diameter_cli.io.streams.text import Text
from diameter_cli.io.tables.counts import leading_counts
from diameter_cli.io.tables.lookalikes import refuse_notation
from diameter_cli.io.tables.names import (
    describes_vertices,
    heads_columns,
    heads_labels,
    is_filler,
    is_relation,
    named_ends,
    named_pairs,
    plain,
)
from diameter_cli.io.tables.sample import (
    MAX_TITLES,
    SampleRow,
    TableSample,
    is_number,
    is_value,
    split,
    usual_width,
)

_COMMENTS_TRIED = 3  # above the first row, for the names of the columns


class Layout(NamedTuple):
    delimiter: str
    titles: list[SampleRow]
    header: SampleRow | None
    names: list[str]  # of the columns: from the header, from a comment, or none
    body: list[SampleRow]
    width: int  # of most rows
    counts: Sequence[SampleRow] = ()  # lone numbers above the body

    @property
    def dictionaries(self) -> bool:
        """Whether the rows end in NetworkX's attributes."""
        return bool(self.body) and self.body[0].cells[-1] == "{}" and not self.names


def study(text: Text, draft: Draft) -> Layout:
    """Find the layout, and leave `text` at the first row of its body."""
    options = draft.options
    delimiter, rows, rival = TableSample.of(text, options)
    if rival:
        draft.note(
            f"The fields were split at each {DELIMITERS[delimiter]}, though every row also has a "
            f"{DELIMITERS[rival]}. Use --delimiter to choose."
        )
    if not rows:
        text.skip_past(len(text.lines))
        return Layout(delimiter, [], None, [], [], 2)
    if counts := leading_counts(rows) if options.header is not False else []:
        rows, options = rows[len(counts) :], replace(options, header=None)
    named = named_ends(rows[0].cells) and len(rows[0].cells) >= len(rows[-1].cells)
    if not (named or options.columns or options.delimiter):
        refuse_notation({row.line: row.cells for row in rows})
    titles, headed = _opening(rows, delimiter, options)
    header, body = rows[titles] if headed else None, rows[titles + headed :]
    if header and options.header is None and _gives_units(body):
        draft.note(f"{text.cite(body.pop(0).line)} was skipped as the units. Use --header if not.")
    text.skip_past(body[0].line - 1 if body else rows[-1].line)
    names = header.cells if header else _commented_names(text, rows, delimiter, options)
    if header and body and _has_row_names(header, body, text, delimiter):
        names = ["", *names]
        if not (options.columns or text.lines[body[0].line - 1].startswith('"')):
            draft.note(
                "The rows have one field more than the header, and the first was skipped as the "
                "row's name. Use --columns 1,2 if it is the source."
            )
    if titles:
        draft.note(
            f"{text.cite(rows[0].line)} was skipped as a title"
            + f", and so were {titles - 1} more" * (titles > 1)
            + ". Use --no-header if the edges start there."
        )
    return Layout(delimiter, rows[:titles], header, names, body, usual_width(body), counts)


def _opening(rows: list[SampleRow], delimiter: str, options: Options) -> tuple[int, bool]:
    """How many rows are titles, and whether a header follows them."""
    if options.header is False:
        return 0, False
    width = usual_width(rows[min(len(rows) // 2, MAX_TITLES) :])
    asked = _asked_names(options)

    def is_title(row: SampleRow, below: SampleRow) -> bool:
        stands_out = sum(map(bool, row.cells)) != width or below.line > row.line + 1
        return (stands_out or width < 2) and not row.numeric and row.has_letters

    def may_head(row: SampleRow) -> bool:
        too_wide = delimiter == " " and len(row.cells) > width
        return len(row.cells) > 1 and row.cells[-1] != "{}" and not too_wide

    most = 0
    while most < min(MAX_TITLES, len(rows) - 1) and is_title(rows[most], rows[most + 1]):
        most += 1
    candidates = [at for at in range(most + 1) if may_head(rows[at])]
    for at in candidates:
        if named_ends(rows[at].cells) or (asked and asked <= set(map(plain, rows[at].cells))):
            return at, True
    for at in reversed(candidates):
        if _heads_numbers(rows[at], rows[at + 1 :]) or _heads_words(rows[at], rows[at + 1 :]):
            return at, True
    if options.header:
        return 0, True
    return most if all(row.numeric for row in rows[most:]) else 0, False


def _asked_names(options: Options) -> set[str]:
    return {plain(c) for c in (*(options.columns or ()), options.weight) if isinstance(c, str)}


def _heads_words(row: SampleRow, below: list[SampleRow]) -> bool:
    """Whether these are names, though the rows below may be words as well."""
    cells = [other.cells for other in below]
    if not below or not row.has_letters or any(map(is_number, row.cells)):
        return False
    if heads_labels(row.cells, cells) or heads_columns(row.cells, cells):
        return True
    telling = describes_vertices(*row.cells[:2]) or is_relation(row.cells[1])
    return telling and not any(set(row.cells[:2]).intersection(other) for other in cells)


def _heads_numbers(row: SampleRow, below: list[SampleRow]) -> bool:
    """Whether these are words above numbers, or pandas' names beside the gap above its index."""
    if below and len(row.cells) > 2 and not row.cells[0] and all(r.cells[0] for r in below):
        return True
    below = [other for other in below if other.cells != row.cells]
    if not below or any(map(is_value, row.cells)) or not row.has_letters:
        return False
    if sum(other.numeric for other in below) >= 0.9 * len(below):
        return True
    return any(
        name and all(is_value("".join(other.cells[i : i + 1])) for other in below)
        for i, name in enumerate(row.cells)
        if i > 1 or len(below) > 2
    )


def _gives_units(body: list[SampleRow]) -> bool:
    """Whether the first row is all words, above columns that are otherwise all numbers."""
    if len(body) < 5 or any(map(is_number, body[0].cells)):
        return False
    columns = zip(*(row.cells for row in body), strict=False)
    return sum(bool(top) and all(map(is_number, cells)) for top, *cells in columns) > 2


def _commented_names(
    text: Text, rows: list[SampleRow], delimiter: str, options: Options
) -> list[str]:
    """The names in a comment just above the first row, as SNAP, BioGRID and NumPy write them."""
    if options.header is False:
        return []
    widths = {usual_width(rows), max(len(row.cells) for row in rows)}
    labels, asked = {cell for row in rows for cell in row.cells[:3]}, _asked_names(options)
    for line in reversed(text.lines[: rows[0].line - 1][-_COMMENTS_TRIED:]):
        comment = line.strip().lstrip("#% ")
        for mark, spaced in ((delimiter, comment), (" ", comment.replace(",", " "))):
            names = next((row.cells for row in split([(0, spaced)], mark)), [])
            if len(names) not in widths or (mark == " " and _is_phrase(names)):
                continue
            if named_ends(names) or (asked and asked <= set(map(plain, names))):
                return names
            # Any sentence splits at spaces, so there the names must be known ones.
            tabulated = mark != " " and len(names) > 2 and f"{mark} " not in comment
            fresh = labels.isdisjoint(names) and not any(map(is_number, names))
            if fresh and (tabulated or named_pairs(names)):
                return names
    return []


def _is_phrase(words: list[str]) -> bool:
    """Whether words such as `u -> v` or `edges: u v` name the ends, but not in their places."""
    if not (pairs := named_pairs(words)):
        return False
    ends = pairs[0].ends
    others = [word for place, word in enumerate(words[: max(ends)]) if place not in ends]
    return not all(re.fullmatch(r"\w[\w./-]*", word) and not is_filler(word) for word in others)


def _counts_rows(rows: list[SampleRow]) -> bool:
    """Whether the first of three or more columns counts from 0 or 1, and not along a path."""
    if len(rows) < 2 or any(len(row.cells) < 3 for row in rows):
        return False
    start = int(rows[0].cells[0] == "1")
    return all(row.cells[0] == str(i) for i, row in enumerate(rows, start)) and any(
        row.cells[1] != str(i + 1) for i, row in enumerate(rows[:-1], start)
    )


def _has_row_names(header: SampleRow, body: list[SampleRow], text: Text, delimiter: str) -> bool:
    """R's write.table and pandas give each row a name, and give that column none."""
    names = [row.cells[0] for row in body]
    above, below = (text.lines[row.line - 1][0] for row in (header, body[0]))
    return (
        all(len(row.cells) == len(header.cells) + 1 for row in body)
        and len(set(names)) == len(names)
        and all(name.isdigit() for name in names)
        and (
            below == '"'
            or above == delimiter != below
            or (delimiter in " \t" and _counts_rows(body))
        )
    )
