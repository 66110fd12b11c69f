"""How an edge list is laid out, judged from its first lines: delimiter, titles and header."""

import re
from dataclasses import replace
from itertools import takewhile
from typing import NamedTuple

from diameter_cli.io.draft import Draft
from diameter_cli.io.options import DELIMITERS, FIRST, SECOND, THIRD, Options
from diameter_cli.io.rules import Guess, since
from diameter_cli.io.streams.encoding import decode
from diameter_cli.io.streams.text import Text
from diameter_cli.io.tables import names as naming
from diameter_cli.io.tables import sample
from diameter_cli.io.tables.lookalikes import refuse_notation
from diameter_cli.io.tables.names import is_known, named_ends, named_pairs, plain
from diameter_cli.io.tables.sample import MAX_TITLES, SampleRow, is_number, split, usual_width

Rows = list[SampleRow]

_COMMENTS_TRIED = 3  # above the first row, for the names of the columns


class Layout(NamedTuple):
    delimiter: str
    titles: Rows
    header: SampleRow | None
    names: list[str]  # of the columns: from the header, from a comment, or none
    body: Rows
    width: int  # of most rows
    counts: Rows  # lone numbers above the body

    @property
    def dictionaries(self) -> bool:
        """Whether the rows end in NetworkX's attributes."""
        return bool(self.body) and self.body[0].cells[-1] == "{}" and not self.names


def study(text: Text, draft: Draft) -> Layout:
    """Find the layout, and leave `text` at the first row of its body."""
    options = draft.options
    delimiter, rows, rival, rule = sample.TableSample.of(text, options)
    if rule:
        rule.record(draft)
    if rival:
        marks = f"each {DELIMITERS[delimiter]}, though every row also has a {DELIMITERS[rival]}"
        draft.note(f"The fields were split at {marks}. Use --delimiter to choose.")
    if not rows:
        text.skip_past(len(text.lines))
        return Layout(delimiter, [], None, [], [], 2, [])
    if counts := _leading_counts(rows) if options.header is not False else []:
        rows, options = rows[len(counts) :], replace(options, header=None)
    named = named_ends(rows[0].cells) and len(rows[0].cells) >= len(rows[-1].cells)
    if not (named or options.columns or options.delimiter or options.edition == FIRST):
        refuse_notation({row.line: row.cells for row in rows})
    titles, headed = _opening(text, rows, delimiter, options, draft)
    header, body = rows[titles] if headed else None, rows[titles + headed :]
    if header and options.header is None and options.edition > FIRST and _gives_units(body):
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
        more = f", and so were {titles - 1} more" * (titles > 1)
        skipped = f"{text.cite(rows[0].line)} was skipped as a title{more}"
        draft.note(f"{skipped}. Use --no-header if the edges start there.")
    return Layout(delimiter, rows[:titles], header, names, body, usual_width(body), counts)


def _leading_counts(rows: Rows) -> Rows:
    """One or two rows that are a lone number, if wider ones follow."""
    lone = [*takewhile(lambda row: len(row.cells) == 1, rows[:3])]
    counts = len(lone) < min(len(rows), 3) and all(sample.is_count(row.cells[0]) for row in lone)
    return lone if counts else []


def _opening(text: Text, rows: Rows, mark: str, options: Options, draft: Draft) -> tuple[int, bool]:
    """How many rows are titles, and whether a header follows them."""
    if options.header is False:
        return 0, False
    width = usual_width(rows[min(len(rows) // 2, MAX_TITLES) :])

    def is_title(row: SampleRow, below: SampleRow) -> bool:
        stands_out = sum(map(bool, row.cells)) != width or below.line > row.line + 1
        return (stands_out or width < 2) and not row.numeric and row.has_letters

    def may_head(row: SampleRow) -> bool:
        too_wide = mark == " " and len(row.cells) > width
        return len(row.cells) > 1 and row.cells[-1] != "{}" and not too_wide

    most = 0
    while most < min(MAX_TITLES, len(rows) - 1) and is_title(rows[most], rows[most + 1]):
        most += 1
    guesses = {at: IsHeader(text, rows, at, options) for at in range(most + 1)}
    for at in [*(at for at in guesses if guesses[at].usual_names()), *reversed(guesses)]:
        if may_head(rows[at]) and guesses[at].decide(draft):
            return at, True
    if options.header:
        return 0, True
    return most if all(row.numeric for row in rows[most:]) else 0, False


def _asked(names: list[str], options: Options) -> bool:
    """Whether the options name columns, and these have them all."""
    asked = {plain(c) for c in (*(options.columns or ()), options.weight) if isinstance(c, str)}
    return bool(asked) and asked <= set(map(plain, names))


class IsHeader(Guess[bool], subject="header"):
    """Whether row `at` names the columns, so that any above it are titles."""

    def __init__(self, text: Text, rows: Rows, at: int, options: Options) -> None:
        self.text, self.row, self.rows, self.options = text, rows[at], rows[at + 1 :], options
        self.names, self.below = self.row.cells, [row.cells for row in self.rows]
        self.opens = not any(all(row.cells[:2]) and row.cells[1:] for row in rows[:at])  # no edges

    def usual_names(self) -> bool | None:
        """It has the usual names of two ends, or those given as options. Example: from,to / a,b"""
        names = self.names if self.options.edition > FIRST else [*map(plain, self.names)]
        return bool(named_ends(names) or _asked(names, self.options)) or None

    def gap_above_an_index(self) -> bool | None:
        """Only this row opens with a blank, as pandas leaves one. Example: ,0,1 / 0,a,b / 1,b,c"""
        filled = {bool(cells[0]) for cells in self.below} == {True}
        return (filled and len(self.names) > 2 and not self.names[0]) or None

    def no_words(self) -> bool | None:
        """A row with a number, or with no word, is an edge. Example: a b 1 / b c 2"""
        worded = self.below and self.row.has_letters and not any(map(is_number, self.names))
        return None if worded else False

    def words_above_numbers(self) -> bool | None:
        """A column of numbers or dates has a word on top. Example: p,q,km / a,b,1"""
        valued = sample.is_value if self.options.edition > FIRST else is_number
        rows = [row for row in self.rows if row.cells != self.names]
        if not rows or any(map(valued, self.names)):
            return None
        named = (i for i, name in enumerate(self.names) if name and (i > 1 or len(rows) > 2))
        column = any(all(valued("".join(row.cells[i : i + 1])) for row in rows) for i in named)
        return column or sum(row.numeric for row in rows) >= 0.9 * len(rows) or None

    @since(SECOND)
    def paired_names(self) -> bool | None:
        """Two names differ in one word, and are unlike the labels. Example: gene1,gene2 / a,b"""
        return naming.heads_labels(self.names, self.below) or None

    @since(SECOND)
    def usual_words(self) -> bool | None:
        """Columns are often called so, and the labels are not. Example: actor,film / a,b"""
        telling = naming.describes_vertices(*self.names[:2]) or naming.is_relation(self.names[1])
        fresh = not any(set(self.names[:2]).intersection(cells) for cells in self.below)
        return (telling and fresh) or naming.heads_columns(self.names, self.below) or None

    @since(THIRD)
    def one_known_name(self) -> bool | None:
        """One of its names is a usual one, or it stands above codes such as c1, c2, c3; and its
        names do not recur. If the labels are usual names too, or never recur, it takes two.
        Example: tree,to / a,b / b,c"""
        names, labels = self.names[:2], [cell for row in self.below for cell in row[:2]]
        full = sum(map(bool, self.names)) >= max(map(len, self.below))
        if not (self.opens and full) or any(map(str.isdigit, "".join(names))):
            return None
        known, usual = sum(map(is_known, self.names[:3])), sum(map(is_known, labels)) / len(labels)
        needed = 2 if usual > 0.05 or len({*labels}) == len(labels) else 1
        columns = ([*{*labels[end::2]}] for end in (0, 1))
        coded = len(self.below) > 4 and any(map(naming.is_series, columns))
        if not coded and (known < needed or usual > 0.25):
            return None
        head = decode(self.text.source.peek(sample.DEEP_BYTES))
        alone = (rf"(?<![\w-]){re.escape(name)}(?![\w-])" for name in names)
        return all(len(re.findall(name, head)) == 1 for name in alone) or None


def _gives_units(body: Rows) -> bool:
    """Whether the first row is all words, above columns that are otherwise all numbers."""
    if len(body) < 5 or any(map(is_number, body[0].cells)):
        return False
    columns = zip(*(row.cells for row in body), strict=False)
    return sum(bool(top) and all(map(is_number, cells)) for top, *cells in columns) > 2


def _commented_names(text: Text, rows: Rows, delimiter: str, given: Options) -> list[str]:
    """The names in a comment just above the first row, as SNAP, BioGRID and NumPy write them."""
    widths, first = {usual_width(rows), max(len(row.cells) for row in rows)}, given.edition == FIRST
    labels = {cell for row in rows for cell in row.cells[:3]}
    above = text.lines[: rows[0].line - 1] * (given.header is not False)
    for line in reversed(above[-1 if first else -_COMMENTS_TRIED :]):
        comment = line.strip().lstrip("#% ")
        for mark, spaced in ((delimiter, comment), (" ", comment.replace(",", " "))):
            names = next((row.cells for row in split([(0, spaced)], mark)), [])
            if first:
                indexed = comment.startswith(delimiter) and _counts_rows(rows)
                if len(names) == usual_width(rows) and (indexed or named_ends(names)):
                    return names
            elif len(names) in widths and not (mark == " " and _is_phrase(names)):
                # Any sentence splits at spaces, so there the names must be known ones.
                tabulated = mark != " " and len(names) > 2 and f"{mark} " not in comment
                fresh = labels.isdisjoint(names) and not any(map(is_number, names))
                known = named_ends(names) or _asked(names, given)
                if known or (fresh and (tabulated or named_pairs(names))):
                    return names
    return []


def _is_phrase(words: list[str]) -> bool:
    """Whether words such as `u -> v` or `edges: u v` name the ends, but not in their places."""
    if not (pairs := named_pairs(words)):
        return False
    ends = pairs[0].ends
    others = [word for place, word in enumerate(words[: max(ends)]) if place not in ends]
    return any(naming.is_filler(word) or not re.fullmatch(r"\w[\w./-]*", word) for word in others)


def _counts_rows(rows: Rows) -> bool:
    """Whether the first of three or more columns counts from 0 or 1, and not along a path."""
    numbered = [*enumerate((row.cells for row in rows), int(rows[0].cells[0] == "1"))]
    counts = all(cells[2:] and cells[0] == str(i) for i, cells in numbered)
    return counts and any(cells[1] != str(i + 1) for i, cells in numbered[:-1])


def _has_row_names(header: SampleRow, body: Rows, text: Text, delimiter: str) -> bool:
    """R's write.table and pandas give each row a name, and give that column none."""
    names = [row.cells[0] for row in body]
    above, below = (text.lines[row.line - 1][0] for row in (header, body[0]))
    wider = all(len(row.cells) == len(header.cells) + 1 for row in body)
    marked = below == '"' or above == delimiter != below
    numbered = wider and len(set(names)) == len(names) and all(map(str.isdigit, names))
    return numbered and (marked or (delimiter in " \t" and _counts_rows(body)))
