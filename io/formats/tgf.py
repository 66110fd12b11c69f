"""Trivial Graph Format: rows `id [label]`, a line with just #, and then rows `id id [label]`.

An edge list with an empty comment in it has the same look, so `fits` asks for more than that.
"""

import re

import numpy as np

from diameter_cli.io.draft import Draft
from diameter_cli.io.options import Options
from diameter_cli.io.roster import Roster, joined, packed, spellings
from diameter_cli.io.streams.fields import Fields, Rows
from diameter_cli.io.streams.text import Text
from diameter_cli.io.streams.words import words_of
from diameter_cli.kernels.errors import InputError
from diameter_cli.kernels.labels import TextLabels
from diameter_cli.kernels.parsing.octets import QUOTE

LOOK = 2**22  # bytes in which the line # is sought, if the file is not named .tgf

_EDGES_TRIED = 1000
_MANY_PAIRS = 3  # an edge list hardly opens with so many leaves that no later row has
_AS_EDGES = "Use --format edgelist if every row is an edge"
_WORD = re.compile(rb'"[^"]*"(?!\S)|\S+')
_NUMBER = re.compile(rb"[-+]?[\d.]+([eE][-+]?\d+)?")


def fits(text: Text, options: Options) -> bool:
    """By its name; or by rows above the # that are no edges, and whose ids all rows below join."""
    if options.tabular or text.source.suffix in (".adjlist", ".sif"):
        return False
    head = text.source.peek(LOOK)
    body = re.sub(rb"\A(\s*+[#%][^\r\n]*+)*+\s*+", b"", head)
    if text.source.suffix == ".tgf":
        rows = _split(text.rows.encode().splitlines())
        return b"#" in body or (_is_listing(rows) and not _are_linked(rows))
    if b"#" not in body:
        return False
    above, *below = re.split(rb"[\r\n][ \t]*+#[ \t]*+[\r\n]", body, maxsplit=1)
    lines = b"".join(below).splitlines()[: -1 if len(head) == LOOK else None]
    if not (ends := [row[:2] for row in _split(lines[:_EDGES_TRIED]) if len(row) > 1]):
        return False
    vertices = _split(above.splitlines())
    ids = {row[0] for row in vertices}
    return all(map(ids.issuperset, ends)) and _are_vertices(vertices)


def _split(lines: list[bytes]) -> list[list[bytes]]:
    rows = map(_WORD.findall, lines)
    return [row for row in rows if row and not row[0].startswith(b"#") and row[0] != b"%"]


def _is_listing(rows: list[list[bytes]]) -> bool:
    return len({row[0] for row in rows}) == len(rows) > 0


def _are_linked(rows: list[list[bytes]]) -> bool:
    """Whether the second word of some row is the first of another."""
    ids = {row[0] for row in rows}
    return any(len(row) > 1 and row[1] != row[0] and row[1] in ids for row in rows)


def _are_vertices(rows: list[list[bytes]]) -> bool:
    """Whether the rows make no sense as edges. Two lone numbers may count those below them."""
    if len(rows) < 2 or not _is_listing(rows):
        return False
    if all(row[1:] in ([], row[:1]) for row in rows) or any(len(row) == 1 for row in rows[2:]):
        return True
    labels = [row[1] for row in rows if len(row) > 1 and row[1] != row[0]]
    if _are_linked(rows) or all(map(_NUMBER.fullmatch, labels)):
        return False
    numbered = all(_NUMBER.fullmatch(row[0]) for row in rows)
    ragged = len(set(map(len, rows))) > 1
    return numbered or ragged or len(set(labels)) == len(labels) >= _MANY_PAIRS


def read(text: Text, draft: Draft) -> None:
    draft.format = "Trivial Graph Format"
    draft.sole_weights(draft.options.weighted)
    if draft.options.format is None and text.source.suffix != ".tgf":
        draft.note(f"The rows above the line # were read as vertices, as in TGF. {_AS_EDGES}.")
    reader = _Reader(draft)
    text.scan(words_of, reader.commit, draft.pool)
    if not reader.divided:
        raise InputError(
            "no line with just # follows the vertices, so the file is cut short or is not TGF. "
            + _AS_EDGES
        )
    draft.skipped_comments(reader.disguised)
    draft.no_direction()
    draft.labels = reader.labels()


class _Reader:
    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        self.ids = Roster()
        self.names: list[TextLabels] = []
        self.divided = False
        self.disguised = 0  # comments that open as an id such as #1 would

    def commit(self, rows: Rows) -> None:
        firsts = rows.cells(0)
        bare = rows.text[firsts.spans[:, 0] - 1] != QUOTE
        comments = bare & (firsts.start_with(b"#") | firsts.equal(b"%"))
        self.disguised += int((comments & (firsts.lengths > 1)).sum())
        if not self.divided:
            begun = (np.cumsum(~comments) > 0) | bool(self.ids)
            dividers = np.flatnonzero(comments & firsts.equal(b"#") & (rows.widths == 1) & begun)
            self.divided = bool(len(dividers))
            stop = dividers[0] if self.divided else len(rows)
            self._vertices(rows[:stop][~comments[:stop]])
            rows, comments = rows[stop:], comments[stop:]
        if not comments.all():
            self._edges(rows[~comments])

    def _vertices(self, rows: Rows) -> None:
        self.ids.places(rows.cells(0))
        self.names.append(packed(_rest(rows, 1)))
        self.draft.reserve(len(self.ids), 0, extra=self.ids.nbytes)

    def _edges(self, rows: Rows) -> None:
        draft, declared, ids = self.draft, len(self.ids), rows.cells(0, 1)
        rows.refuse(rows.widths < 2, "the row {row} is no edge. Give it two ids, or remove it")
        ends = self.ids.places(ids)
        ids.refuse(ends >= declared, "there is no vertex {field} above the line #. Add it there")
        if draft.options.weighted:
            draft.add(ends, _rest(rows, 2).weights(draft.marks), one_way=False)
            return
        if not draft.store.edges and _NUMBER.fullmatch(_rest(rows[:1], 2).string(0).encode()):
            draft.unused_weights("labels of the edges")
        draft.add(ends, None, one_way=False)

    def labels(self) -> TextLabels:
        """The labels if each vertex has one of its own, and otherwise the ids."""
        names = joined(self.names)
        one_each = len(names) == len(self.ids) and np.diff(names.offsets).all()
        distinct = one_each and spellings(Fields.of(names))[-1] == len(names) - 1
        return names if distinct else self.ids.labels()


def _rest(rows: Rows, column: int) -> Fields:
    """Each row from this column on, as one field."""
    rest, longer = rows.cells(column), rows.widths > column + 1
    starts = rest.spans[longer, 0]
    stops = rows.spans[rows.first[longer] + rows.widths[longer] - 1, 1]
    # Quotes around one word of several are part of the label.
    rest.spans[longer, 0] = starts - (rows.text[starts - 1] == QUOTE)
    rest.spans[longer, 1] = stops + (rows.text[stops] == QUOTE)
    return rest
