"""The rows and the columns of a DL file: which vertex each is, and its label."""

from dataclasses import replace

import numpy as np

from diameter_cli.io.draft import Draft
from diameter_cli.io.formats.dl.header import COLUMNS, ROWS, Header
from diameter_cli.io.roster import Roster, first_mentions, spellings, told_apart
from diameter_cli.io.streams.fields import Fields
from diameter_cli.kernels.arrays import Flags, Integers, Vertices
from diameter_cli.kernels.errors import InputError
from diameter_cli.kernels.labels import NumberLabels, TextLabels
from diameter_cli.kernels.lazy import lazy

_NUMBERED = "The vertices go by their numbers, as their labels repeat."


class Margin:
    """The rows or the columns. In a list with embedded labels, they are known only `by_name`."""

    def __init__(self, header: Header, axis: str, draft: Draft) -> None:
        self.axis, self.draft, self.size = axis, draft, header.sizes.get(axis, 0)
        self.embedded = axis in header.embedded
        self.by_name = self.embedded and "list" in header.layout
        self.roster = Roster()
        self.merged: Vertices | None = None  # the vertex of each spelling, if some are one
        if self.by_name or not self.embedded:
            names = header.names(axis, complete=not self.by_name)
            if names is not None:
                self.roster.places(names)

    def places(self, ends: Fields) -> Vertices:
        """Of these ends in a list."""
        if not self.by_name:
            return ends.vertices(self.size)
        self.draft.reserve(0, self.draft.store.edges, extra=self.roster.nbytes, growing=True)
        return self.roster.places(ends)

    @lazy
    def _codes(self) -> Vertices:
        return np.zeros(self.size, np.uint32)

    def name(self, labels: Fields, places: Integers, first: Flags) -> None:
        """Take embedded labels. Those of later matrices must repeat those of the `first`."""
        codes = self.roster.places(labels)
        self._codes[places[first]] = codes[first]
        labels.refuse(
            codes != self._codes[places],
            "the first matrix has another label in the place of {field}. Give all the same labels",
        )

    @lazy
    def labels(self) -> NumberLabels | TextLabels:
        """Once all the data are read."""
        if self.by_name:
            return self._listed()
        if len(self.roster) == self.size:
            return self.roster.labels()
        if self.roster:
            self.draft.note(_NUMBERED)
        return NumberLabels(range(1, self.size + 1))

    def _listed(self) -> TextLabels:
        """UCINET ignores case, but other writers do not: the count in the header tells which."""
        labels, draft = self.roster.labels(), self.draft
        if len(labels) != self.size:
            places = spellings(_folded(labels))
            firsts = first_mentions(places).astype(np.uint32)
            if len(firsts) < len(labels):
                self.merged, labels = places, labels.select(firsts).as_text()
                draft.note(
                    "Labels that differ only in case are one vertex, as in UCINET. "
                    "If they are not, make the header count them all."
                )
        if 0 < self.size < len(labels):
            raise InputError(
                f"the header declares {self.size:,} {self.axis}, but the data have {len(labels):,} "
                "labels for them. Mend the count, or a label that is misspelled"
            )
        if len(labels) >= self.size:
            return labels
        draft.note(
            f"The header declares {self.size:,} {self.axis}, and only {len(labels):,} are named. "
            "The others are isolated vertices, unless the file is cut short."
        )
        offsets = np.pad(labels.offsets, (0, self.size - len(labels)), "edge")
        return told_apart(Fields.of(replace(labels, offsets=offsets)), np.diff(offsets) > 0)


class Margins:
    """An end is stored as its place among the rows or the columns, and made a vertex at the end."""

    def __init__(self, header: Header, draft: Draft) -> None:
        self.header, self.draft = header, draft
        height, width = header.sizes.get(ROWS, 0), header.sizes.get(COLUMNS, 0)
        self.two_mode = height != width or header.layout.endswith("2")
        if draft.options.project:
            self._allow_projection()
        draft.declare(height + width * self.two_mode, 0)
        self.rows, self.columns = Margin(header, ROWS, draft), Margin(header, COLUMNS, draft)
        if self.rows.by_name or self.columns.by_name:
            self.two_mode |= header.two_sizes and not header.one_mode
            if not self.two_mode:
                self._share_names()

    def _allow_projection(self) -> None:
        if self.header.one_mode:
            raise self.draft.one_sided(f"the layout {self.header.layout}")
        self.two_mode = True

    def _share_names(self) -> None:
        if self.rows.by_name != self.columns.by_name or self.header.layout.endswith("b"):
            raise InputError(
                "one end of each edge is a label and the other a number, which cannot match. "
                "Export the data as edgelist1, with all labels embedded or none"
            )
        self.columns = self.rows

    def ends(self, words: Fields, are_rows: Flags) -> tuple[Vertices, Vertices]:
        """Labels are taken in the file's order, so that no vertex depends on where a chunk ends."""
        if self.rows is self.columns:
            places = self.rows.places(words)
            return places[are_rows], places[~are_rows]
        return self.rows.places(words[are_rows]), self.columns.places(words[~are_rows])

    def finish(self) -> None:
        """Label the draft, and tell it the vertex of each end."""
        draft, rows, columns = self.draft, self.rows, self.columns
        left, right, matched = rows.labels, columns.labels, None
        named = isinstance(left, TextLabels) and isinstance(right, TextLabels)
        if rows is not columns and named and len(left) == len(right):
            matched = _matched(left.as_text(), right.as_text())
        alike = matched is not None or rows is columns
        if self.two_mode or (self.header.two_sizes and not alike and not self.header.one_mode):
            self._two_modes(alike)
            targets = np.arange(len(right), dtype=np.uint32) + np.uint32(len(left))
            targets = targets if columns.merged is None else targets[columns.merged]
            self._renumber(rows.merged, targets)
            return
        draft.labels = left if isinstance(left, TextLabels) else right
        self._renumber(rows.merged, columns.merged if matched is None else matched)
        if named and not alike:
            draft.suspect(
                "the rows and the columns have different labels, and were matched by their order",
                "Write NR= and NC= for N= if they are two kinds of vertex",
            )
        elif matched is not None and (matched[1:] < matched[:-1]).any():
            draft.note("The columns are in another order than the rows, and were matched by label.")

    def _two_modes(self, alike: bool) -> None:
        draft = self.draft
        if alike and draft.options.project and not self.header.layout.endswith("2"):
            raise draft.one_sided("a matrix whose rows and columns have the same labels")
        if not self.two_mode:
            draft.note(
                "The header has NR and NC, so the rows and the columns are two kinds of vertex. "
                "Write N= if they are the same."
            )
        draft.two_sides(self.rows.labels, self.columns.labels)
        draft.two_way = not draft.options.directed

    def _renumber(self, sources: Vertices | None, targets: Vertices | None) -> None:
        def renumber(ends: Vertices) -> None:
            for side, vertices in enumerate((sources, targets)):
                if vertices is not None:
                    ends[side::2] = vertices[ends[side::2]]

        self.draft.renumber = renumber


def _folded(labels: TextLabels) -> Fields:
    return Fields.of(replace(labels, data=np.frombuffer(labels.data.tobytes().lower(), np.uint8)))


def _matched(rows: TextLabels, columns: TextLabels) -> Vertices | None:
    """The row that has each column's label, if the two have the same labels."""
    for spelled in (Fields.of, _folded):
        roster = Roster()
        roster.places(spelled(rows))
        if len(roster) == len(rows):
            places = roster.places(spelled(columns))
            if len(roster) == len(rows) and np.bincount(places, minlength=1).max() == 1:
                return places
    return None
