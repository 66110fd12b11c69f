"""Edge lists: a row for each edge, with any delimiter and any labels.

SNAP, KONECT, Network Repository, CSV from Gephi, pandas, R or Excel, and NetworkX's dicts.
"""

from typing import NamedTuple

from diameter_cli.io.draft import Draft
from diameter_cli.io.draft_labels import DraftLabels
from diameter_cli.io.options import DELIMITERS, FIRST
from diameter_cli.io.rows.blank_ends import BlankEnds, Gaps
from diameter_cli.io.rows.counts import check_counts
from diameter_cli.io.rows.editions import columns_of
from diameter_cli.io.rows.preamble import Preamble
from diameter_cli.io.streams.fields import Chunk, Fault, Fields, Rows, shown
from diameter_cli.io.streams.text import Text
from diameter_cli.io.tables.columns import Columns
from diameter_cli.io.tables.evidence import WEIGHT_NAMES, Table
from diameter_cli.io.tables.first_row import FirstRow, IsEdge, Scanned
from diameter_cli.io.tables.layout import Layout, study
from diameter_cli.io.tables.lookalikes import note_thousands
from diameter_cli.io.tables.names import named_pairs
from diameter_cli.io.tables.sample import deeper_rows, split
from diameter_cli.io.tables.signs import review
from diameter_cli.kernels.arrays import Flags, Weights
from diameter_cli.kernels.errors import InputError
from diameter_cli.kernels.labels import TextLabels
from diameter_cli.kernels.parsing.label_codes import DIRECT
from diameter_cli.kernels.parsing.label_collector import Mentions
from diameter_cli.kernels.parsing.octets import HASH, NEWLINE, SPACE, TAB, ZERO
from diameter_cli.kernels.parsing.splitting import DICTIONARIES

_DIALECTS = {",": "CSV", ";": "CSV", "\t": "TSV"}


class _Edges(NamedTuple):
    ends: Mentions
    weights: Weights | None
    one_way: bool | Flags
    widths: tuple[int, ...]  # the least and the greatest
    comments: int = 0
    clipped: str | None = None  # a label that a remark follows, and may be part of
    gaps: Gaps | None = None  # if some rows lack an end


def read(text: Text, draft: Draft) -> None:
    preamble = Preamble.of(text)
    unordered = preamble.directed is False and not preamble.bipartite
    if draft.options.project and unordered and draft.options.format != "bipartite":
        raise draft.one_sided(
            "an edge list that says it is undirected",
            "Use --format bipartite if each column is a side",
        )
    if preamble.dynamic and draft.options.edition > FIRST:
        from diameter_cli.io.formats import events

        events.read(text, draft, preamble)
        return
    layout = study(text, draft)
    reader = _Reader(text, layout, preamble, draft)
    first = FirstRow.hold(text, layout, draft)
    scanned_from = text.line
    text.scan(reader.parse, reader.commit, draft.pool)
    reader.blanks.finish(reader.rows, text)
    if not reader.rows:
        raise InputError("it has no edges: " + _emptiness(text, layout))
    maps = reader.draft_labels.so_far()
    sides = [each.labels for each in maps]
    scanned = Scanned(layout, reader.columns, preamble.origin, preamble.edges, reader.rows, sides)
    skipped = bool(layout.header)
    if first and not (skipped := IsEdge(first, scanned, draft).decide(draft) is False):
        reader.restore(first)
        scanned_from = first.row.line
        maps = reader.draft_labels.so_far()
    elif first and not layout.header:
        reader.table = Table(layout.names, reader.table.rows[1:])
    # A comment's names, and the counts above the rows, are found only if --header is not given.
    open_ended = layout.counts or (layout.names and not layout.header)
    draft.guessed(delimiter=layout.delimiter, header=None if open_ended else skipped)
    reader.draft_labels.finish(maps)
    if layout.counts:
        check_counts(layout.counts, reader.rows, draft)
    reader.note_oddities(scanned_from)
    if not layout.dictionaries:
        review(reader.table, reader.columns, reader.rows, draft)
    preamble.compare(reader.rows, draft)
    dialect = "NetworkX" if layout.dictionaries else _DIALECTS.get(layout.delimiter, "")
    draft.format = f"{preamble.origin or dialect} edge list".strip()


def _emptiness(text: Text, layout: Layout) -> str:
    if layout.header:
        return "there is only a header. Use --no-header if that row is an edge"
    return "there are only comments" if "".join(text.lines).strip() else "the file is empty"


def _has_listing(text: Text) -> bool:
    """Whether a lone # parts rows that each open with a new id from rows that join only those."""
    if "#" not in text.lines[3:]:
        return False
    rows, at = [*text.content()], text.lines.index("#", 3)
    ids = [row.split()[0] for line, row in rows if line <= at]
    ends = {end for line, row in rows if line > at for end in row.split()[:2]}
    return len({*ids}) == len(ids) > 2 and {*ids} >= ends != set()


def _clipped(ends: Fields) -> str | None:
    """The first label, other than a number, that ends where " #" opens a remark."""
    text, (starts, stops) = ends.text, ends.spans.T
    cut = (text[stops] == SPACE) & (text[stops + 1] == HASH) & (text[starts] - ZERO > 9)
    return ends.string(int(cut.argmax())) if cut.any() else None


class _Reader:
    def __init__(self, text: Text, layout: Layout, preamble: Preamble, draft: Draft) -> None:
        self.text, self.layout, self.draft = text, layout, draft
        self.delimiter = ord(layout.delimiter)
        bipartite = preamble.bipartite or draft.options.format == "bipartite"
        self.draft_labels = DraftLabels(draft, bipartite)
        self.blanks = blanks = BlankEnds(layout, draft)
        self.table = Table(
            layout.names,
            blanks.cleared([row.cells for row in layout.body]),
            lambda: [] if text.whole else blanks.cleared(deeper_rows(text, layout.delimiter)),
        )
        self.attribute: str | None = None
        self.columns = self._attributes() if layout.dictionaries else self._columns(preamble)
        self.rows, self.comments = 0, 0
        self.widths: set[int] = set()
        self.clipped: str | None = None
        self.header = layout.header and text.raw_lines[layout.header.line - 1].rstrip(b"\r\n")
        self.one_way = self.columns.one_way if preamble.directed is None else preamble.directed
        # Whether rows of plain numbers may go the quick way.
        special = self.columns.direction or layout.dictionaries or draft.options.missing
        self.plain = self.columns.ends == (0, 1) and not special
        if preamble.directed is None and not (self.columns.direction or self.one_way):
            draft.no_direction()

    def _columns(self, preamble: Preamble) -> Columns:
        layout = self.layout
        places = range(max(layout.width, len(layout.names)))
        columns = columns_of(self.table, places, self.draft, declared=bool(preamble.origin))
        self._check(columns)
        if layout.header and layout.body and layout.width > len(layout.names):
            if layout.delimiter == "," and columns.weight == len(layout.names) - 1:
                raise InputError(
                    "the rows have more fields than the header, as if the weights had decimal "
                    "commas. Write them with points, or name every column",
                    line=layout.body[0].line,
                )
            self.draft.note(
                "The rows have more fields than the header, whose names were matched from the "
                "left. Use --columns with numbers if the rows open with an index."
            )
        return columns

    def _check(self, columns: Columns) -> None:
        """Look at what the first rows have in these columns."""
        layout, draft = self.layout, self.draft
        width = max([2, len(layout.names), *(len(row.cells) for row in layout.body)])
        for place, use, remedy in (
            (max(columns.ends), "an end of the edge", "Mend --columns, or use --delimiter"),
            (columns.weight or 0, "the weights", "Leave out --weighted to count hops"),
        ):
            if place >= width and layout.body and layout.width > 1:
                raise InputError(
                    f"there is no column {place + 1} for {use}: the rows have {width}. {remedy}",
                    line=(layout.header or layout.body[0]).line,
                )
        if columns.weight is not None:
            weights = [*filter(None, self.table[columns.weight].written)]
            note_thousands(weights, layout.delimiter, draft)

    def _attributes(self) -> Columns:
        options = self.draft.options
        if isinstance(options.weight, int):
            raise InputError("the edges have named attributes. Give --weight one of the names")
        sample = "\n".join(self.text.lines)
        name = next((name for name in WEIGHT_NAMES if f"'{name}':" in sample), None)
        if options.weighted:
            self.attribute = options.weight or name or "weight"
            if self.attribute not in (options.weight, "weight"):
                self.draft.note(
                    f"The weights are the attribute {name!r}. Use --weight for another."
                )
        elif name:
            self.draft.unused_weights("weights" if name == "weight" else f"attribute {name!r}")
        return Columns((0, 1), 2 if options.weighted else None)

    def parse(self, chunk: Chunk) -> _Edges:
        weight, width = self.columns.weight, self.layout.width
        if self.plain:
            found = chunk.pairs(width, delimiter=self.delimiter, chosen=weight or -1)
            if found and found[0].max(initial=0) < DIRECT:
                weights = found[1].weights(self.draft.marks) if weight else None
                return _Edges(Mentions(found[0]), weights, self.one_way, (width,))
        if self.header and (at := chunk.find_line(self.header)) is not None:
            raise Fault(
                "the header is repeated here, as if files had been joined. "
                "Remove this row, or use --no-header if both are edges",
                at,
            )
        rows = self._rows(chunk)
        ends, gaps = self._ends(rows, b'"' in chunk)
        labels = (gaps.labels if gaps else ends).mentions()
        rows = rows[gaps.edges] if gaps else rows
        weights = None
        if weight is not None:
            cells = rows.cells(weight)
            cells = cells.attribute(self.attribute) if self.attribute else cells
            weights = cells.weights(self.draft.marks)
        widths = (int(rows.widths.min()), int(rows.widths.max())) if len(rows) else ()
        clipped = _clipped(ends) if self.delimiter != SPACE and b"#" in chunk else None
        one_way = self._directions(rows)
        return _Edges(labels, weights, one_way, widths, rows.comments, clipped, gaps)

    def _rows(self, chunk: Chunk) -> Rows:
        layout, last = self.layout, max(self.columns.ends)
        rules = DICTIONARIES * layout.dictionaries
        rows = chunk.rows(self.delimiter, rules, last)
        if self.delimiter == TAB and self.blanks.typed_with_spaces(rows):
            spaced = chunk.rows(SPACE, rules, last)
            if (spaced.widths == layout.width).all():
                return spaced
        return rows

    def _ends(self, rows: Rows, quoted: bool) -> tuple[Fields, Gaps | None]:
        layout = self.layout
        mark = DELIMITERS.get(layout.delimiter, repr(layout.delimiter))
        ends = rows.cells(*self.columns.ends)
        if layout.names[:1] == ["_id"]:  # Neo4j lists the vertices too, in rows with no ends
            lone = ~ends.lengths.reshape(-1, 2).any(axis=1).repeat(2)
            ends.spans[lone] = rows.cells(0, 0).spans[lone]
            if self.draft.options.project:  # such a row does not say which side its vertex is on
                ends, rows = ends[~lone], rows[~lone[::2]]
        gaps = self.blanks.find(rows, ends)
        if layout.dictionaries:
            rows.refuse(
                rows.widths > 3,
                "the row {row} has more than two labels before its attributes. "
                "Write the file with a delimiter that no label holds",
            )
        elif layout.header and layout.delimiter != " ":
            rows.refuse(
                rows.widths > max(len(layout.names), layout.width),
                f"the row {{row}} has more fields than the header. Put a field that holds a {mark} "
                "in quotes",
            )
        if quoted and (broken := ends.counts(NEWLINE) > 0).any():
            # Two stray quotes would take in the delimiters of the rows between them.
            ends.refuse(
                broken & (ends.counts(self.delimiter) >= layout.width - 1),
                "the label {field} has a line break and runs into the next row. Mend its quotes",
            )
        return ends, gaps

    def _directions(self, rows: Rows) -> bool | Flags:
        direction = self.columns.direction
        if direction is None or self.draft.options.directed is not None:
            return self.one_way
        cells = rows.cells(direction.place)
        directed, known = cells.truths(direction.meanings)
        cells.refuse(~known, f"the direction {{field}} {direction.complaint}")
        return directed

    def commit(self, edges: _Edges) -> None:
        codes = self.draft_labels.codes(edges.ends, edges.gaps.sides if edges.gaps else None)
        ends = self.blanks.commit(codes, edges.gaps)
        self.draft.add(ends, edges.weights, edges.one_way)
        self.rows += len(ends) // 2
        self.comments += edges.comments
        self.widths.update(edges.widths)
        self.clipped = self.clipped or edges.clipped

    def restore(self, first: FirstRow) -> None:
        """Add the row that waited as an edge after all."""
        self.header = None
        if self.layout.header:
            self.table = Table([], [first.row.cells, *self.table.rows])
        chunk = Chunk(first.raw.rstrip(b"\r\n"), b"\n")
        chunk.count_lines()
        try:
            self.commit(self.parse(chunk))
        except Fault as fault:
            raise InputError(fault.cause, line=first.row.line) from None

    def note_oddities(self, scanned_from: int) -> None:
        draft, layout = self.draft, self.layout
        worded = isinstance(draft.labels, TextLabels)
        if self.text.source.suffix == ".graph" and draft.options.format is None:
            draft.note("Each row was read as one edge. Use --format metis if it lists neighbours.")
        if _has_listing(self.text) and draft.options.format is None:
            draft.suspect(
                "the rows above the line # may list vertices, but were read as edges",
                "Use --format tgf if they do, or --format edgelist to confirm",
            )
        ragged = len(self.widths) > 1 and max(self.widths) > len(layout.names)
        if ragged and not layout.dictionaries:
            least, most = min(self.widths), max(self.widths)
            found = f"rows have from {least} to {most} fields, and each was read as one edge"
            remedy = "Use --format adjlist if they list neighbours, or --delimiter"
            if most - least > 1 and not layout.names:
                draft.suspect(f"the {found}", remedy)
            else:
                draft.note(f"The {found}. {remedy}.")
        if worded or layout.header or layout.delimiter not in " \t":
            start = layout.header.line if layout.header else 1 if worded else layout.body[0].line
            early = split(self.text.disguised(start, scanned_from), layout.delimiter)
            fitting = [row.cells for row in early if len(row.cells) == layout.width]
            edges = [cells for cells in fitting if cells != layout.names and not named_pairs(cells)]
            draft.skipped_comments(self.comments + len(edges))
        if self.clipped:
            draft.note(
                f"The # after the label {shown(self.clipped)} was read as the start of a comment. "
                "Put the label in quotes if it goes on."
            )
        if worded and not layout.names and draft.options.header is None and len(layout.body) > 2:
            first, *others = layout.body
            below = {cell for row in others for cell in row.cells}
            if below.isdisjoint(first.cells[:2]) and not first.numeric:
                draft.note(
                    f"{self.text.cite(first.line)} was read as an edge. "
                    "Use --header if it names the columns."
                )
