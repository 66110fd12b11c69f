"""Cytoscape's SIF: each row is a vertex, the type of an interaction, and one or more partners.

A vertex alone in its row has none. If the file has tabs, labels may hold spaces.
"""

import re

from diameter_cli.io.draft import Draft
from diameter_cli.io.options import Options
from diameter_cli.io.streams.fields import shown
from diameter_cli.io.streams.text import Text
from diameter_cli.io.tables.names import named_ends
from diameter_cli.io.tables.neighbour_rows import read_rows, split_lists
from diameter_cli.io.tables.preamble import Preamble
from diameter_cli.io.tables.sample import TableSample, is_number

_TYPES = {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp"}  # those that Cytoscape's manual lists


def fits(text: Text, options: Options) -> bool:
    """By its name, its usual types, or rows of many lengths whose second word is no vertex."""
    if text.source.suffix != ".sif" and (options.tabular or Preamble.of(text).origin):
        return False
    rows = list(split_lists(text, _delimiter(text)).values())
    linked = [row for row in rows if len(row) > 1]
    if not linked or any(len(row) == 2 for row in linked):
        return text.source.suffix == ".sif" and any(len(row) > 2 for row in linked)
    if text.source.suffix == ".sif":
        return True
    types = {row[1] for row in linked}
    labels = {label for row in rows for label in (row[0], *row[2:])}
    if types & labels or not all(re.match(r"[^\W\d]", name) for name in types):
        return False
    further = {label for row in linked for label in row[3:]}
    firsts = {label for row in rows for label in row[:3:2]}
    if any(map(is_number, further - firsts)):  # weights or times
        return False
    if types <= _TYPES:
        return True
    # A header may be the one odd row, and the spaces may lie within the fields of a CSV file.
    table = TableSample.of(text, options)
    if table.delimiter not in " \t" or named_ends(table.rows[0].cells):
        return False
    ragged = len(set(map(len, rows[1:]))) > 1 and 2 * len(types) <= len(linked)
    partners = bool(further & firsts) if further else len({row[0] for row in rows} & labels) > 1
    return ragged and partners and len(labels) > 2 * len(types)


def _delimiter(text: Text) -> str:
    return "\t" if any("\t" in line for _, line in text.content()) else " "


def read(text: Text, draft: Draft) -> None:
    draft.format = "SIF"
    options = draft.options
    draft.sole_weights(present=False)
    mark = options.delimiter or _delimiter(text)
    rows = split_lists(text, mark)
    line, first = next(iter(rows.items()), (0, []))
    if options.header or (options.header is None and named_ends(first)):
        draft.note(f"{text.cite(line)} was read as a header. Use --no-header if it is an edge.")
        text.skip_past(line)
    elif options.format is None and text.source.suffix != ".sif":
        draft.note(
            "Each row was read as a vertex, a type of interaction and its partners. "
            "Use --columns to choose two ends instead."
        )
    further = [cell for row in rows.values() for cell in row[3:] if is_number(cell)]
    if further and ("." in further[0] or not any(is_number(row[0]) for row in rows.values())):
        draft.suspect(
            f"the number {shown(further[0])} was read as a vertex, since SIF has no weights",
            "Use --columns 1,3 if each row is one edge",
        )
    read_rows(text, draft, mark, typed=True)
