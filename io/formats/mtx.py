"""Matrix Market: a banner, a size line, and then the entries.

Each entry of a coordinate file is an arc from its row to its column, even if its value is zero; in
an array file the entries that are not zero are. A matrix that is not square is a bipartite graph.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from diameter_cli.io.draft import Draft
from diameter_cli.io.rows.indexed_edges import Edges, edges_of, quick_edges
from diameter_cli.io.streams.fields import Chunk, Fields
from diameter_cli.io.streams.text import Text
from diameter_cli.kernels.errors import InputError
from diameter_cli.kernels.labels import NumberLabels

_BANNER = re.compile(r"\s*[%#]+ ?matrixmarket\s(.*)", re.IGNORECASE)
_VALUES = {"pattern": 0, "real": 1, "double": 1, "integer": 1, "unsigned-integer": 1, "complex": 2}
_SYMMETRIES = ("general", "symmetric", "skew-symmetric", "hermitian")


@dataclass(frozen=True)
class _Banner:
    dense: bool
    values: int  # fields of an entry, besides its row and column
    symmetry: str | None


def read(text: Text, draft: Draft) -> None:
    banner = _banner(text)
    (line, content), *entries = list(text.content()) or [(0, "")]
    if not re.fullmatch(rf"\d{{1,30}}(\s+\d{{1,30}}){{{2 - banner.dense}}}", content, re.ASCII):
        raise InputError(
            "a size line, `rows columns entries`, must come first. "
            "If this is not Matrix Market, use --format edgelist",
            line=line,
        )
    height, width, *declared = map(int, content.split())
    if height != width and banner.symmetry not in ("general", None):
        raise InputError(f"a {banner.symmetry} matrix must be square", line=line)
    if draft.options.project and banner.symmetry not in ("general", None):
        raise draft.one_sided(f"a {banner.symmetry} matrix")
    draft.format = "Matrix Market"
    sides = height != width or draft.options.two_sided
    draft.declare(height + width * sides, sum(declared), line)
    fields = len(entries[0][1].split()) if entries else 2 + banner.values
    if draft.options.weighted and (banner.values == 2 or banner.symmetry == "skew-symmetric"):
        raise InputError("complex or negative entries are no lengths. Leave out --weighted")
    draft.sole_weights(banner.dense or fields > 2 or banner.values > 0, line)
    if banner.symmetry is None:
        draft.no_direction()
    one_way = banner.symmetry == "general" and not sides
    text.skip_past(line)

    def commit(edges: Edges) -> None:
        if sides:
            edges.ends[1::2] += np.uint32(height)
        draft.add(*edges, one_way)

    def parse(chunk: Chunk) -> Edges:
        if draft.options.weighted:
            _respell_exponents(chunk)
        if edges := quick_edges(chunk, draft, fields, (height, width)):
            return edges
        rows = chunk.rows()
        rows.refuse(rows.widths > max(fields, 4), "the row {row} has too many fields for one entry")
        if banner.values and fields > 2:
            rows.refuse(rows.widths == 2, "the entry {row} has no value. The file may be cut short")
        return edges_of(rows, draft, (height, width))

    if banner.dense:
        _read_array(text, draft, banner, height, width, commit)
    else:
        text.scan(parse, commit, draft.pool)
        draft.expect(declared[0], draft.store.edges, "entries")
    if sides:
        draft.two_sides(NumberLabels(range(1, height + 1)), NumberLabels(range(1, width + 1)))


def _banner(text: Text) -> _Banner:
    for line, content in enumerate(text.lines, 1):
        if found := _BANNER.match(content):
            words = found[1].lower().split()
            thing, storage, field = [*words, "", "", ""][:3]
            symmetry = words[3] if len(words) > 3 else None
            known = storage in ("coordinate", "array") and field in _VALUES
            if thing != "matrix" or not known or symmetry not in (*_SYMMETRIES, None):
                raise InputError(
                    "the banner must be like `%%MatrixMarket matrix coordinate real general`",
                    line=line,
                )
            return _Banner(storage == "array", _VALUES[field], symmetry)
    return _Banner(False, 0, None)


def _read_array(
    text: Text, draft: Draft, banner: _Banner, height: int, width: int, add: Callable[[Edges], None]
) -> None:
    """The values come column by column; of a symmetric matrix, only those of the lower triangle."""
    if banner.values != 1:
        raise InputError("only an array of real numbers or integers can be read as a graph")
    tops = np.arange(width) + (banner.symmetry == "skew-symmetric")
    tops *= banner.symmetry not in ("general", None)
    starts = np.concatenate([[0], (height - tops).cumsum()])
    done = 0

    def parse(chunk: Chunk) -> Fields:
        _respell_exponents(chunk)
        return chunk.rows().rest(0)[0]

    def commit(values: Fields) -> None:
        nonlocal done
        present = values.nonzero()
        places = done + np.flatnonzero(present)
        done += len(values)
        if done <= starts[-1]:
            columns = starts.searchsorted(places, side="right") - 1
            ends = np.column_stack([places - starts[columns] + tops[columns], columns])
            weights = values[present].weights(draft.marks) if draft.options.weighted else None
            add(Edges(ends.astype(np.uint32).ravel(), weights))

    text.scan(parse, commit, draft.pool)
    draft.expect(int(starts[-1]), done, "entries")


def _respell_exponents(chunk: Chunk) -> None:
    """Fortran writes 1.5e3 as 1.5D+03."""
    if b"D" in chunk or b"d" in chunk:
        letters = np.flatnonzero(chunk.text | 0x20 == ord("d"))
        chunk.text[letters[np.isin(chunk.text[letters - 1], list(b"0123456789."))]] = ord("e")
