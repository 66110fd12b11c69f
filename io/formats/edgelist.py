"""Edge lists: a row for each edge, with any delimiter and any labels.

SNAP, KONECT, Network Repository, CSV from Gephi, pandas, R or Excel, and NetworkX's dicts. The
first row may be a header or a size line. Only the whole file can tell, so it waits until the end.
"""

import re
from dataclasses import dataclass

import numpy as np

from diameter_cli.io.columns import Columns, choose_columns, plain
from diameter_cli.io.draft import Draft
from diameter_cli.io.fields import DIRECTIONS, Chunk, Fault, Fields, Rows, shown
from diameter_cli.io.labelling import Labelling
from diameter_cli.io.layout import Layout, Row, is_number, study
from diameter_cli.io.options import DELIMITERS
from diameter_cli.io.preamble import Preamble
from diameter_cli.io.text import Text
from diameter_cli.kernels.arrays import Flags, Weights
from diameter_cli.kernels.errors import InputError
from diameter_cli.kernels.labels import NumberLabels, TextLabels
from diameter_cli.kernels.naming import Mentions, Naming
from diameter_cli.kernels.numbering import DIRECT
from diameter_cli.kernels.octets import NEWLINE
from diameter_cli.kernels.splitting import DICTIONARIES


@dataclass(frozen=True)
class _Edges:
    ends: Mentions
    weights: Weights | None
    one_way: bool | Flags
    widths: tuple[int, ...]  # the least and the greatest
    comments: int = 0


def read(text: Text, draft: Draft) -> None:
    preamble = Preamble.of(text)
    layout = study(text, draft)
    reader = _Reader(text, layout, preamble, draft)
    first = layout.header if draft.options.header is None else None
    if draft.options.header is None and not layout.header and _may_be_size_line(layout):
        first = layout.body[0]
        text.skip_past(first.line)
    text.scan(reader.parse, reader.commit, draft.pool)
    namings = reader.labelling.so_far()
    if not (reader.rows or first) or (layout.header and not reader.rows):
        raise InputError("it has no edges: " + _emptiness(text, layout))
    if first and not (reader.is_header if layout.header else reader.is_size_line)(first, namings):
        reader.restore(first)
        namings = reader.labelling.so_far()
    reader.labelling.finish(namings)
    reader.note_oddities()
    preamble.compare(reader.rows, draft)
    dialect = {",": "CSV", ";": "CSV", "\t": "TSV"}.get(layout.delimiter)
    draft.format = f"{preamble.origin or dialect or ''} edge list".strip()
    if layout.dictionaries:
        draft.format = "NetworkX edge list"


def _emptiness(text: Text, layout: Layout) -> str:
    if layout.header:
        return "there is only a header. Use --no-header if that row is an edge"
    return "there are only comments" if "".join(text.lines).strip() else "the file is empty"


def _may_be_size_line(layout: Layout) -> bool:
    cells = layout.body[0].cells if len(layout.body) > 1 else []
    return len(cells) > 1 and all(re.fullmatch(r"[0-9]{1,18}", cell) for cell in cells[:2])


class _Reader:
    def __init__(self, text: Text, layout: Layout, preamble: Preamble, draft: Draft) -> None:
        self.text, self.layout, self.draft = text, layout, draft
        self.delimiter = ord(layout.delimiter)
        self.labelling = Labelling(draft, preamble.bipartite or draft.options.format == "bipartite")
        self.one_way = bool(preamble.directed)
        self.kind = self._direction_column()
        self.attribute: str | None = None
        self.columns = self._attributes() if layout.dictionaries else self._columns()
        self.rows, self.comments = 0, 0
        self.widths: set[int] = set()
        if preamble.directed is None and self.kind is None:
            draft.no_direction()

    def _direction_column(self) -> int | None:
        """Gephi's Type."""
        for place, name in enumerate(self.layout.names):
            values = [value.lower() for value in self.layout.column(place)]
            if plain(name) == "type" and any(value in DIRECTIONS for value in values):
                return place
        return None

    def _columns(self) -> Columns:
        layout = self.layout
        places = range(min(max(layout.width, len(layout.names)), 1000))
        cells = {i: layout.column(i) for i in places if i != self.kind}
        used = [i for i in cells if cells[i] or "".join(layout.names[i : i + 1])]
        numeric = [i for i in used if any(map(is_number, cells[i]))]
        return choose_columns(layout.names, used, numeric, self.draft)

    def _attributes(self) -> Columns:
        options = self.draft.options
        if isinstance(options.weight, int):
            raise InputError("the edges have named attributes. Give --weight one of the names")
        if options.weighted:
            self.attribute = options.weight or "weight"
        elif any("'weight'" in line for line in self.text.lines):
            self.draft.unused_weights()
        return Columns((0, 1), 2 if options.weighted else None)

    def parse(self, chunk: Chunk) -> _Edges:
        weight, width = self.columns.weight, self.layout.width
        if self.columns.ends == (0, 1) and self.kind is None and not self.layout.dictionaries:
            found = chunk.pairs(width, delimiter=self.delimiter, chosen=weight or -1)
            if found and found[0].max(initial=0) < DIRECT:
                weights = found[1].weights(self.draft.commas) if weight else None
                return _Edges(Mentions(found[0]), weights, self.one_way, (width,))
        rules = DICTIONARIES * self.layout.dictionaries
        rows = chunk.rows(self.delimiter, rules, max(self.columns.ends))
        ends = self._ends(rows, b'"' in chunk)
        weights = None
        if weight is not None:
            cells = rows.cells(weight)
            cells = cells.attribute(self.attribute) if self.attribute else cells
            weights = cells.weights(self.draft.commas)
        widths = (int(rows.widths.min()), int(rows.widths.max())) if len(rows) else ()
        return _Edges(ends.mentions(), weights, self._directions(rows), widths, rows.comments)

    def _ends(self, rows: Rows, quoted: bool) -> Fields:
        layout = self.layout
        mark = DELIMITERS.get(layout.delimiter, repr(layout.delimiter))
        rows.refuse(
            rows.widths == 1,
            f"the row {{row}} has one field, and an edge needs two. Fields were split at each "
            f"{mark}: mend the row, or use --delimiter or --format",
        )
        ends = rows.cells(*self.columns.ends)
        ends.refuse(ends.lengths == 0, "an end of the edge is missing. Mend or remove the row")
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
        if quoted:
            lines = np.flatnonzero(rows.text == NEWLINE).searchsorted(ends.spans)
            ends.refuse(
                lines[:, 0] != lines[:, 1], "the label {field} has a line break or lacks a quote"
            )
        return ends

    def _directions(self, rows: Rows) -> bool | Flags:
        if self.kind is None or self.draft.options.directed is not None:
            return self.one_way
        cells = rows.cells(self.kind)
        directed, known = cells.directions()
        cells.refuse(
            ~known,
            "the type {field} is neither Directed nor Undirected. "
            "Mend it, or use --directed or --undirected",
        )
        return directed

    def commit(self, edges: _Edges) -> None:
        self.draft.add(self.labelling.codes(edges.ends), edges.weights, edges.one_way)
        self.rows += len(edges.ends.codes) // 2
        self.comments += edges.comments
        self.widths.update(edges.widths)

    def restore(self, row: Row) -> None:
        """Add the row that waited as an edge after all."""
        chunk = Chunk(self.text.raw_lines[row.line - 1].rstrip(b"\r\n"), b"\n")
        chunk.count_lines()
        try:
            self.commit(self.parse(chunk))
        except Fault as fault:
            raise InputError(fault.cause, line=row.line) from None

    def is_header(self, row: Row, namings: list[Naming]) -> bool:
        names = [name for i in self.columns.ends for name in self.layout.names[i : i + 1]]
        words = [name for name in names if not is_number(name)]
        recurring = [
            w for w in words if any(n.labels.find(w) is not None for n in namings if len(n.labels))
        ]
        line = f"Line {row.line}, {shown(self.text.lines[row.line - 1])},"
        if not recurring or self.draft.options.columns:
            self.draft.note(f"{line} was read as a header. Use --no-header if it is an edge.")
            return True
        if self.columns.ends != (0, 1) or self.kind is not None or self.layout.titles:
            raise InputError(
                f"this looks like a header, but {shown(recurring[0])} is also a label below. "
                "Use --header or --no-header",
                line=row.line,
            )
        self.draft.note(
            f"{line} was read as an edge, since {shown(recurring[0])} is also a label below. "
            "Use --header if it is a header."
        )
        return False

    def is_size_line(self, row: Row, namings: list[Naming]) -> bool:
        """Whether it is `n m ...`, or the `n n m` of a Matrix Market file that lost its banner."""
        vertices, second = int(row.cells[0]), int(row.cells[1])
        as_matrix = row.cells[2:] == [str(self.rows)] and (
            vertices == second or self.layout.width == 2
        )
        if second != self.rows and not as_matrix:
            return False
        labels = [naming.labels for naming in namings]
        highest = [int(n.numbers[-1]) for n in labels if isinstance(n, NumberLabels) and len(n)]
        line = f"Line {row.line}, {shown(self.text.lines[row.line - 1])},"
        if vertices in (sum(map(len, labels)), *highest):
            self.draft.note(f"{line} was skipped as a size line. Use --no-header if it is an edge.")
            return True
        if vertices > sum(map(len, labels)) or len(row.cells) != self.layout.width:
            self.draft.note(f"{line} was read as an edge. Use --header if it is a size line.")
        return False

    def note_oddities(self) -> None:
        draft, layout = self.draft, self.layout
        worded = isinstance(draft.labels, TextLabels)
        if len(self.widths) > 1 and not layout.names and not layout.dictionaries:
            draft.note(
                f"The rows have from {min(self.widths)} to {max(self.widths)} fields, and each was "
                "read as one edge. Use --format adjlist if they list neighbours, or --delimiter."
            )
        if self.comments and worded:
            draft.note(
                f"Lines among the edges that start with # or % were skipped as comments "
                f"({self.comments:,} in all). Put a label that starts so in quotes."
            )
        if worded and not layout.header and draft.options.header is None and len(layout.body) > 2:
            first, *others = layout.body
            below = {cell for row in others for cell in row.cells}
            if below.isdisjoint(first.cells[:2]) and not first.numeric:
                draft.note(
                    f"Line {first.line}, {shown(self.text.lines[first.line - 1])}, was read as an "
                    "edge. Use --header if it names the columns."
                )
