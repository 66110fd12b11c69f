"""Cytoscape's SIF: each row is a vertex, the type of an interaction, and one or more partners.

A vertex alone in its row has none. If the file has a tab anywhere, labels may hold spaces. SIF has
no comments, so #b is a label, but people add them: a lone # opens one, as may the first lines.
"""

import re

import numpy as np

from diameter_cli.io.draft import Draft
from diameter_cli.io.options import Edition, Options
from diameter_cli.io.rows.neighbour_rows import read_rows, split_lists
from diameter_cli.io.rows.preamble import Preamble
from diameter_cli.io.streams.encoding import decode
from diameter_cli.io.streams.fields import shown
from diameter_cli.io.streams.text import Text
from diameter_cli.io.tables.names import named_ends, named_pairs
from diameter_cli.io.tables.sample import TableSample, is_number, usual_width
from diameter_cli.kernels.labels import TextLabels
from diameter_cli.kernels.parsing.splitting import ANY_LABELS

_TYPES = {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp"}  # those that Cytoscape's manual lists
_TABBED_ROW = rb"(?m)^(?![#%]\s)[^\t\n]+\t([^\t\n]+)\t\S"
_MARKED_LABEL = r"([#%])(?!\1)[^\s=-]"


def fits(text: Text, options: Options) -> bool:
    """By its name, its usual types, or rows of many lengths whose second word is no vertex."""
    if text.source.suffix != ".sif" and (options.tabular or Preamble.of(text).origin):
        return False
    rows = list(_sample(text, _delimiter(text), options).values())
    linked = [row for row in rows if len(row) > 1]
    if text.source.suffix == ".sif":
        return any(len(row) > 2 for row in linked) or _has_rows_elsewhere(text, options)
    if not linked or any(len(row) == 2 for row in linked):
        return False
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


def _sample(text: Text, mark: str, options: Options) -> dict[int, list[str]]:
    """The sampled rows by line. A # may open a partner, once the file is known to be SIF."""
    rows = split_lists(text, mark)
    usual = all(row[1] in _TYPES for row in rows.values() if row[1:])
    if options.edition < Edition.THIRD or not (usual or text.source.suffix == ".sif"):
        return rows
    if mark != " ":
        return {n: [cell.strip() for cell in line.split(mark)] for n, line in text.content()}
    return {n: re.split(r" #(?![^\s#=-])", line)[0].split() for n, line in text.content()}


def _has_rows_elsewhere(text: Text, options: Options) -> bool:
    """Whether a file is SIF though its sample is all lone vertices, or rows that open with #."""
    if options.edition < Edition.THIRD or options.tabular:
        return False
    if rows := TableSample.of(text, options).rows:
        return usual_width(rows) == 1 or _later_type(text) is not None
    return any(re.match(_MARKED_LABEL, line) for line in text.lines)


def _delimiter(text: Text) -> str:
    return "\t" if any("\t" in line for _, line in text.content()) else " "


def _later_type(text: Text) -> str | None:
    """That of the first row with tabs, wherever in the file it is."""
    with text.source.preview() as source:
        for chunk in Text(source, "utf-8").chunks():
            chunk.count_lines()
            if b"\t" in chunk and (row := re.search(_TABBED_ROW, chunk.part(0, chunk.size))):
                return decode(row[1]).strip()
    return None


def _whole_delimiter(text: Text, draft: Draft) -> str:
    """A tab if any row has one, unless the rows above it are plainly split by spaces."""
    if (kind := _later_type(text)) is None:
        return _delimiter(text)
    untabbed = ((number, line.split()) for number, line in text.content() if "\t" not in line)
    edge = next((n for n, words in untabbed if words[2:] and words[1] in {kind, *_TYPES}), None)
    if edge is None:
        return "\t"
    if _delimiter(text) == " ":
        draft.note(
            "Rows were split at spaces, though some far down have tabs. "
            "Use --delimiter tab if labels hold spaces."
        )
    else:
        draft.suspect(
            f"line {edge} looks like an edge, but is one label, since other rows have tabs",
            "Use --delimiter space if no label holds one",
        )
    return _delimiter(text)


def _skip_heading(text: Text, mark: str) -> None:
    """Pass the first lines that open with # or %, up to one that is like the rows below."""
    separator = None if mark == " " else mark
    rows = {number: line.split(separator) for number, line in text.content(comments=())}
    marked = {n: row for n, row in rows.items() if row[0].startswith(("#", "%"))}
    types = _TYPES.union(*(row[1:2] for n, row in rows.items() if n not in marked))
    partners = {label for row in rows.values() for label in row[2:]}
    for number, row in rows.items():
        if number not in marked:
            return
        tabbed = mark != " " and row[2:] and not named_pairs(row)
        alike = tabbed or types.intersection(row[1:2]) or row[0] in partners
        if re.match(_MARKED_LABEL, row[0]) and (alike or len(marked) == len(rows)):
            return
        text.skip_past(number)


def read(text: Text, draft: Draft) -> None:
    draft.format = "SIF"
    options = draft.options
    draft.sole_weights(present=False)
    literal = options.edition >= Edition.THIRD
    mark = options.delimiter or (_whole_delimiter(text, draft) if literal else _delimiter(text))
    if literal:
        _skip_heading(text, mark)
    rows = _sample(text, mark, options)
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
    read_rows(text, draft, mark, typed=True, rules=ANY_LABELS * literal)
    if literal and isinstance(labels := draft.labels, TextLabels):
        marked = np.flatnonzero(np.isin(labels.data[labels.offsets[:-1]], list(b"#%")))
        for label in labels.of(marked[:1].astype(np.uint32)):
            draft.note(
                f"SIF has no comments, so {shown(str(label))} was read as a vertex. "
                "Put a space after the mark if it opens one."
            )
