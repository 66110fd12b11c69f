"""Excel and OpenDocument: the sheet that holds the graph, as text for the readers of tables."""

import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import Any

from diameter_cli.io.draft import Draft
from diameter_cli.io.options import Edition
from diameter_cli.io.streams.fields import shown
from diameter_cli.io.streams.sheet_markup import Markup, column_name
from diameter_cli.io.streams.sheets import find_sheet
from diameter_cli.io.streams.source import Source
from diameter_cli.io.streams.text import Text
from diameter_cli.io.streams.workbooks import Workbook, open_workbook
from diameter_cli.io.tables.columns import find_column
from diameter_cli.io.tables.names import describes_vertices, is_key, named_pairs
from diameter_cli.io.tables.sample import split
from diameter_cli.kernels.errors import InputError

_GRAPH = re.compile(r"edge|link|relation|connection|interaction|adjacen|matri|\barcs?\b|\bties\b")
_ASIDE = re.compile(r"node|vert|element|attribute|read ?me|note|legend|about|info|meta|summary")
_FIRST_ROWS, _MOST_TRIED = 200, 20
_RECALCULATE = "Open the workbook in a spreadsheet program, and save it again"


def read(source: Source, draft: Draft, read_text: Callable[[Text, Draft], None]) -> None:
    with open_workbook(source) as book:
        sheet, given = _choose(book, draft), draft.options
        place = f"sheet {book.sheets[sheet][0]!r}"
        draft.guessed(sheet=book.sheets[sheet][0])
        markup = book.markup(sheet) if given.edition >= Edition.THIRD else None
        try:
            text = Text(Source(book.text(sheet, markup=markup), "", source.meter), "utf-8")
            draft.options = replace(
                given,
                format=None if given.format == "excel" else given.format,
                delimiter="\t" if any("\t" in line for line in text.lines) else given.delimiter,
            )
            read_text(text, draft)
        except InputError as error:
            others = ". Use --sheet to read another sheet" * (len(book.sheets) > 1)
            if markup and markup.unsaved:
                others = f". Also, {_unsaved(markup, min(markup.unsaved))}. {_RECALCULATE}{others}"
            raise InputError(error.cause + others, place, error.line) from None
        if markup and markup.unsaved:
            needed = [c for c in markup.unsaved if _is_read(c - book.left, text, draft)]
            cause = _unsaved(markup, column := min(needed or markup.unsaved))
            if needed:
                raise InputError(f"{cause}. {_RECALCULATE}", place, markup.unsaved[column] + 1)
            draft.note(f"In a column that was not read, {cause}.")
    kind = draft.format.removeprefix("TSV ")
    draft.format = ", ".join([f"{kind} in the {book.kind} {place}", *source.layers])


def _unsaved(markup: Markup, column: int) -> str:
    return f"the formula in {column_name(column)}{markup.unsaved[column] + 1} has no saved value"


def _is_read(place: int, text: Text, draft: Draft) -> bool:
    """Whether the graph depends on a column of the text. Of a matrix or a list, all count."""
    said: dict[str, Any] = vars(draft.options) | draft.guesses
    if not said["columns"]:
        return True
    rows = [row.cells for row in split([*enumerate(text.lines)], "\t")]
    used = set()
    for column in filter(None, (*said["columns"], said["weight"])):
        for row in rows:
            with suppress(InputError):  # a title stands above the header
                used.add(find_column(column, row))
                break
    blank = place < 0 or not any(cell for row in rows for cell in row[place : place + 1])
    passed_over = blank and "columns" in draft.guesses and place < max(used)
    return place in used or passed_over


def _choose(book: Workbook, draft: Draft) -> int:
    names, asked = [name for name, _ in book.sheets], draft.options.sheet
    if asked is not None:
        return find_sheet(asked, names)
    visible = [place for place, (_, shows) in enumerate(book.sheets) if shows]
    if len(visible) == 1:
        return visible[0]
    merits = {place: merit for place in visible[:_MOST_TRIED] if (merit := _merit(book, place))}
    if not merits:
        raise InputError("no sheet of the workbook has any rows")
    best = max(merits, key=merits.__getitem__)
    if others := [names[p] for p in [*merits, *visible[_MOST_TRIED:]] if p != best]:
        draft.note(
            f"The sheet {shown(names[best])} was read, and not {shown(', '.join(others))}. "
            "Use --sheet to choose."
        )
    return best


def _merit(book: Workbook, place: int) -> tuple[bool, ...]:
    """How much a sheet looks like a graph, by its name and its first rows. Empty if it is."""
    lines = b"".join(book.text(place, _FIRST_ROWS)).decode().split("\n")
    if not (rows := [row.cells for row in split([*enumerate(lines)], "\t")]):
        return ()
    name, top = book.sheets[place][0].lower(), [row for row in rows[:5] if len(row) > 1]
    vertices = any(is_key(row[0]) and describes_vertices(*row[:2]) for row in top)
    named = any(pair.roles or pair.stem for row in top for pair in named_pairs(row))
    aside = bool(_ASIDE.search(name)) or vertices
    return bool(top), named, bool(_GRAPH.search(name)), not aside
