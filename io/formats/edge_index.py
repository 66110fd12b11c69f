"""An edge_index as text: a row of sources, and below it a row of their targets."""

import re

import numpy as np

from diameter_cli.io.draft import Draft
from diameter_cli.io.draft_labels import DraftLabels
from diameter_cli.io.options import Edition, Options
from diameter_cli.io.rows.preamble import Preamble
from diameter_cli.io.rows.third_values import SAMPLE, weigh_by_third
from diameter_cli.io.streams.fields import Chunk, Fault, Fields
from diameter_cli.io.streams.text import Text
from diameter_cli.io.tables.evidence import WHOLE, SampleColumn
from diameter_cli.io.tables.grid import is_numbering
from diameter_cli.io.tables.sample import TableSample
from diameter_cli.kernels.arrays import Vertices, Weights
from diameter_cli.kernels.errors import InputError

_LONG = 8  # columns, which no edge is likely to have
_VERY_LONG = 32
_BATCH = 2**18  # fields
_SHAPE = "An edge_index has a row of sources, one of targets, and perhaps one of weights"


def fits(text: Text, options: Options) -> bool:
    """Whether it is two rows of vertices, rather than two edges with many numbers each."""
    if text.rows.count("\n") > 3 or Preamble.of(text).origin:
        return False
    rows = [row.cells for row in TableSample.of(text, options).rows]
    if len(rows) == 1:  # whose end the sample did not reach
        return (
            not text.whole and len(rows[0]) > 1000 and SampleColumn("", rows[0][:-1]).kind == WHOLE
        )
    rows = [row[_has_index(rows) :] for row in rows[_has_header(rows) :]]
    if len(rows) not in (2, 3) or (text.whole and len(set(map(len, rows))) > 1):
        return False
    width = min(map(len, rows)) - (not text.whole)
    sources, targets = (SampleColumn("", row[:width]) for row in rows[:2])
    if width < (4 if len(rows) == 2 else _LONG) or not sources.kind == targets.kind == WHOLE:
        return False
    loops = sum(u == v for u, v in zip(sources.cells, targets.cells, strict=True))
    zeros = sources.cells.count("0") + targets.cells.count("0")
    varied = 2 * loops < width and (not loops or 3 * zeros < 2 * width)
    if width >= _VERY_LONG:
        return varied
    numbers = set(map(int, sources.values | targets.values))
    if max(numbers) > 100 * max(width, min(numbers)):  # a time, perhaps
        return False
    if width >= _LONG:
        return varied
    arcs = set(zip(sources.cells, targets.cells, strict=True))
    return (
        not loops
        and len(arcs) == width
        and min(numbers) in (0, 1)
        and len(numbers) == max(numbers) - min(numbers) + 1
    )


def is_long(text: Text, options: Options) -> bool:
    """Whether it fits beyond doubt: its few long rows are the whole file, and have one width.

    Other formats would study every cell of them, or misjudge them by how the sample cuts them.
    """
    if options.edition < Edition.THIRD or options.columns or text.whole or not fits(text, options):
        return False
    size = sum(map(len, text.raw_lines))
    if len(text.source.peek(size + 1)) > size:
        return False
    delimiter, rows, *_ = TableSample.of(text, options)
    mark = None if delimiter == " " else delimiter.encode()
    widths = {len(text.raw_lines[row.line - 1].split(mark)) for row in rows}
    values = {cell for row in rows[-2:] for cell in row.cells}  # a matrix has few
    return len(widths) == 1 and len(values) > _VERY_LONG


def _has_index(rows: list[list[str]]) -> bool:
    """Whether pandas has numbered the rows, and the columns too."""
    return [row[0] for row in rows] == ["", "0", "1"] and is_numbering(rows[0][1:-1])


def _has_header(rows: list[list[str]]) -> bool:
    """Whether pandas has numbered the columns. A path's sources count too, but lead no further."""
    if _has_index(rows):
        return True
    if len(rows) != 3 or len(rows[0]) < _LONG or not is_numbering(rows[0][:-1]):
        return False
    last = SampleColumn("", rows[2][:-1])
    return last.kind == WHOLE and rows[1][:-2] != rows[0][1 : len(rows[1]) - 1]


def read(text: Text, draft: Draft) -> None:
    draft.format = "edge_index"
    options, sample = draft.options, TableSample.of(text, draft.options)
    cells = [row.cells for row in sample.rows]
    headed, indexed = _has_header(cells) and options.header is None, _has_index(cells)
    if sample.rows and (headed or options.header):
        draft.note(
            f"{text.cite(sample.rows[0].line)} was read as a header. Use --no-header if not."
        )
        text.skip_past(sample.rows[0].line)
    elif any(re.match(r'"?sep=', line) for line in text.lines[:1]):
        text.skip_past(1)
    draft_labels = DraftLabels(draft)
    ends: list[Vertices] = []
    weights: list[Weights | None] = []
    thirds: list[str] = []

    def take(fields: Fields) -> None:
        if not len(fields):
            return
        if ends and len(fields) != len(ends[0]):
            cause = f"this row has {len(fields):,} fields, and the first has {len(ends[0]):,}"
            raise Fault(f"{cause}. {_SHAPE}", fields.spans[0, 0])
        if weights:
            raise Fault(f"this is a fourth row. {_SHAPE}", fields.spans[0, 0])
        if len(ends) == 2:
            thirds.extend(map(fields.string, range(min(len(fields), SAMPLE))))
            weights.append(fields.weights(draft.marks) if options.weighted else None)
            return
        fields.refuse(fields.lengths == 0, "an end of an edge is missing. Mend the row")
        batches = (fields[at : at + _BATCH] for at in range(0, len(fields), _BATCH))
        codes = [draft_labels.codes(batch.mentions(), len(ends)) for batch in batches]
        ends.append(np.concatenate(codes))

    def commit(chunk: Chunk) -> None:
        draft.reserve(0, 0, extra=10 * chunk.size)
        rows = chunk.rows(ord(sample.delimiter))
        for first, width in zip(rows.first.tolist(), rows.widths.tolist(), strict=True):
            take(Fields(rows.text, rows.spans[first + indexed : first + width]))

    text.scan(lambda chunk: chunk, commit, draft.pool)
    if len(ends) < 2:
        raise InputError(f"there is no row of targets. {_SHAPE}")
    weigh_by_third(thirds, draft)
    draft.add(np.column_stack(ends).ravel(), weights[0] if weights else None, one_way=True)
    draft_labels.finish(draft_labels.so_far())
    if options.format is None:
        draft.note(
            "The first two rows were read as sources and targets. "
            "Use --format edgelist if each is one edge."
        )
    if options.directed is None:
        draft.note("Each column was read as an arc. Use --undirected if it runs both ways.")
