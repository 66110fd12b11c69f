"""The data of a DL file. Every layout stands for matrices, in which 0 is no tie.

A tie runs from its row to its column, but in a half matrix and between two modes. Several matrices
are merged, as Pajek's relations are, unless one is chosen.
"""

from functools import partial

import numpy as np

from diameter_cli.io.draft import Draft
from diameter_cli.io.formats.dl.header import MATRICES, Header, read_header
from diameter_cli.io.formats.dl.margins import Margins
from diameter_cli.io.streams.fields import Fields, Rows, shown
from diameter_cli.io.streams.sheets import find_sheet
from diameter_cli.io.streams.text import Text
from diameter_cli.io.streams.words import BLANKS, words_of
from diameter_cli.kernels.arrays import Flags, Integers, Vertices, Weights
from diameter_cli.kernels.errors import InputError
from diameter_cli.kernels.parsing.number_fields import whole_numbers

_MOST_MATRICES = 2**20
# The last three are how UCINET itself stores a missing value.
_MISSING = dict.fromkeys((".", "?", "-", "na", "nan", "1e38", "1e+38", "1e+0038"), True)


def read(text: Text, draft: Draft) -> None:
    header = read_header(text)
    draft.format = f"UCINET DL {header.layout}"
    draft.sole_weights(draft.options.weighted)
    margins = Margins(header, draft)
    data = (_Lists if "list" in header.layout else _Matrices)(header, margins, draft)
    text.scan(partial(words_of, separators=BLANKS + b","), data.commit, draft.pool)
    data.finish()
    margins.finish()


class _Data:
    """What all layouts share: the choice of a matrix, and the meaning of a value."""

    def __init__(self, header: Header, margins: Margins, draft: Draft) -> None:
        self.header, self.draft = header, draft
        self.rows, self.columns, self.ends = margins.rows, margins.columns, margins.ends
        self.matrices = header.sizes[MATRICES]
        self.chosen = self._choose()
        self.missing = 0

    def _choose(self) -> int | None:
        asked = self.draft.options.sheet
        if self.matrices == 1 and asked is None:
            return None
        if self.matrices > _MOST_MATRICES:
            raise InputError(f"NM may be {_MOST_MATRICES:,} at most. Mend the header")
        labels = self.header.names(MATRICES)
        names = [labels.string(i) if labels else f"{i + 1}" for i in range(self.matrices)]
        if asked is not None:
            return find_sheet(asked, names, "matrix", "matrices")
        self.draft.note(
            f"The file's {self.matrices:,} matrices were merged, so a tie in any is an edge. "
            f"Use --sheet to choose one of {shown(', '.join(names))}."
        )
        return None

    def wanted(self, matrices: Integers) -> Flags:
        return np.ones(len(matrices), np.bool_) if self.chosen is None else matrices == self.chosen

    def are_ties(self, values: Fields) -> Flags:
        """An empty value is a tie, as a list may leave it out."""
        ties = ~values.equal(b"0")
        unclear = np.flatnonzero(ties & ~values.equal(b"1") & (values.lengths > 0))
        missing = values[unclear].truths(_MISSING)[0]
        self.missing += int(missing.sum())
        ties[unclear[missing]] = False
        numbers = unclear[~missing]
        ties[numbers] = values[numbers].nonzero()
        if ties[numbers].any():
            self.draft.unused_weights()
        return ties

    def add(
        self, sources: Integers | Vertices, targets: Integers | Vertices, weights: Weights | None
    ) -> None:
        ends = np.column_stack([sources, targets]).astype(np.uint32, copy=False)
        self.draft.add(ends.ravel(), weights, one_way=not self.header.layout.endswith("half"))

    def finish(self) -> None:
        if self.missing:
            self.draft.note(
                f"Missing values were read as no tie ({self.missing:,} in all). "
                "Write a number for each that is one."
            )


class _Matrices(_Data):
    """The words are one stream, in which line ends mean nothing.

    Each matrix is the labels of its columns, if embedded, and then its rows. Row i starts at word
    `starts[i]` of the matrix, with its label if embedded, and its first cell is in `firsts[i]`.
    """

    def __init__(self, header: Header, margins: Margins, draft: Draft) -> None:
        super().__init__(header, margins, draft)
        height, width = self.rows.size, self.columns.size
        self.hollow = not header.diagonal and height == width
        self.firsts, stops = np.zeros(height, np.int64), np.full(height, width)
        if header.layout == "upperhalf":
            self.firsts = np.arange(height)
        elif header.layout == "lowerhalf":
            stops = np.arange(height) + 1
        lengths = stops - self.firsts - self.hollow + self.rows.embedded
        self.starts = np.concatenate([[width * self.columns.embedded], lengths]).cumsum()
        self.period = int(self.starts[-1])
        self.words = 0
        self.crossing = 0  # ties that are no loops

    def commit(self, rows: Rows) -> None:
        words, done = rows.rest(0)[0], self.words
        self.words += len(words)
        if self.words > (most := self.period * self.matrices):
            cause = f"{{field}} is past the {most:,} values and labels that the header declares"
            raise words.fault(most - done, f"{cause}. Mend the header, or remove what is too much")
        if not len(words):
            return
        labelled = self.rows.embedded or self.columns.embedded
        places = np.flatnonzero(labelled | ~words.equal(b"0"))
        words, (matrices, places) = words[places], np.divmod(done + places, self.period)
        sources = self.starts.searchsorted(places, "right") - 1
        cells = places - self.starts[sources] - self.rows.embedded
        above, beside = sources < 0, (sources >= 0) & (cells < 0)
        self.columns.name(words[above], places[above], matrices[above] == 0)
        self.rows.name(words[beside], sources[beside], matrices[beside] == 0)
        kept = np.flatnonzero(~above & ~beside & (words.lengths > 0) & self.wanted(matrices))
        kept = kept[self.are_ties(words[kept])]
        sources, targets = sources[kept], self.firsts[sources[kept]] + cells[kept]
        targets += self.hollow & (targets >= sources)
        self.crossing += int(((sources != targets) | (self.rows.size != self.columns.size)).sum())
        weighted = self.draft.options.weighted
        self.add(sources, targets, words[kept].weights(self.draft.marks) if weighted else None)

    def finish(self) -> None:
        super().finish()
        draft, height, width = self.draft, self.rows.size, self.columns.size
        draft.expect(self.period * self.matrices, self.words, "values and labels")
        pairs = height * (width - (height == width)) // (1 + self.header.one_mode)
        alone = self.matrices == 1 or self.chosen is not None
        if alone and self.crossing >= pairs and height > 3 and not draft.options.weighted:
            draft.full_matrix()


class _Lists(_Data):
    """A row is an edge, or a vertex and its neighbours. A line with just ! ends a matrix."""

    def __init__(self, header: Header, margins: Margins, draft: Draft) -> None:
        super().__init__(header, margins, draft)
        self.ended = self.read = 0  # matrices, and rows
        self.zeros = self.unweighed = 0

    def commit(self, rows: Rows) -> None:
        firsts = rows.cells(0)
        dividers = (rows.widths == 1) & (firsts.equal(b"!") | firsts.equal(b"|"))
        rows, matrices = rows[~dividers], (self.ended + dividers.cumsum())[~dividers]
        self.ended += int(dividers.sum())
        places = self.read + np.arange(len(rows))
        self.read += len(rows)
        if self.header.layout == "nodelist1b":
            matrices = places // self.rows.size
        rows.refuse(
            matrices >= self.matrices,
            "the row {row} is past the last matrix that the header declares. Mend N or NM",
        )
        if self.header.layout.startswith("edgelist"):
            self._edges(rows, self.wanted(matrices))
        else:
            self._neighbours(rows, self.wanted(matrices), places)

    def _edges(self, rows: Rows, wanted: Flags) -> None:
        rows.refuse(
            (rows.widths < 2) | (rows.widths > 3),
            "the row {row} is not two vertices and perhaps a value. "
            "Mend it, and put a label that has spaces in double quotes",
        )
        sources, targets = self.ends(rows.cells(0, 1), np.tile([True, False], len(rows)))
        kept, values, before = np.flatnonzero(wanted), rows.cells(2), self.missing
        ties = self.are_ties(values[kept])
        self.zeros += int((~ties).sum()) - (self.missing - before)
        kept = kept[ties]
        self.add(sources[kept], targets[kept], self._weights(values[kept]))

    def _weights(self, values: Fields) -> Weights | None:
        if not self.draft.options.weighted:
            return None
        given = values.lengths > 0
        written = values[given].weights(self.draft.marks)
        weights = np.ones(len(values), written.dtype)
        weights[given] = written
        self.unweighed += len(values) - len(written)
        return weights

    def _neighbours(self, rows: Rows, wanted: Flags, places: Integers) -> None:
        """In nodelist1b, a row opens with a count, and its vertex is known by its place."""
        neighbours, counts = rows.rest(1)
        if self.header.layout == "nodelist1b":
            declared = np.empty(len(rows), np.int64)
            whole_numbers(rows.text, rows.cells(0).spans, 0, declared)
            rows.refuse(
                declared != counts,
                "the row {row} does not open with the count of its neighbours. Mend it",
            )
            sources = (places % self.rows.size).astype(np.uint32)
            targets = self.columns.places(neighbours)
        else:
            opens = np.zeros(len(rows) + len(neighbours), np.bool_)
            opens[rows.widths.cumsum() - rows.widths] = True
            sources, targets = self.ends(rows.rest(0)[0], opens)
        kept, weights = wanted.repeat(counts), None
        if self.header.layout.startswith("ranklist"):
            self.draft.unused_weights("ranks")
            ranks = np.arange(len(targets)) - (counts.cumsum() - counts).repeat(counts) + 1
            weights = ranks[kept] if self.draft.options.weighted else None
        else:
            self.draft.sole_weights(present=False)
        self.add(sources.repeat(counts)[kept], targets[kept], weights)

    def finish(self) -> None:
        super().finish()
        draft = self.draft
        if self.header.layout == "nodelist1b":
            draft.expect(self.rows.size * self.matrices, self.read, "rows")
        elif self.ended + 1 < self.matrices:
            draft.expect(self.matrices, self.ended + 1, "matrices")
        if self.zeros:
            draft.note(
                f"A pair whose value is 0 is no edge, as in UCINET ({self.zeros:,} in all). "
                "Give it another value if it is one."
            )
        if self.unweighed:
            draft.sole_weights(present=self.unweighed < draft.store.edges)
            draft.note(f"Edges with no value count as 1, as in UCINET ({self.unweighed:,} in all).")
