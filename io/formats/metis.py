"""METIS graphs: `n m [fmt [ncon]]`, and then row v lists the neighbours of vertex v.

The three digits of fmt say whether a row opens with a size, whether ncon vertex weights come next,
and whether a weight follows each neighbour. A blank row is a vertex with no neighbour.

Two challenges bend it. To the 10th DIMACS one, fmt 100 is a multigraph, with no sizes. PACE 2022
has digraphs, with fmt 0, whose m counts the arcs.
"""

import re
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from diameter_cli.io.draft import Draft
from diameter_cli.io.options import FIRST, Options
from diameter_cli.io.streams.fields import Chunk, Rows
from diameter_cli.io.streams.text import Text
from diameter_cli.kernels.arrays import Integers, Vertices, Weights, Words
from diameter_cli.kernels.errors import InputError
from diameter_cli.kernels.parsing.octets import SPACE
from diameter_cli.kernels.parsing.splitting import KEEP_BLANK_ROWS

_SUFFIXES = (".graph", ".mgraph", ".metis", ".chaco")
_HEADER = re.compile(r"(\d{1,30})\s+(\d{1,30})(?:\s+0*([01]{1,3})(?:\s+(\d{1,9}))?)?", re.ASCII)
_OTHERWISE = "If this is not a METIS file, use --format edgelist"


@dataclass(frozen=True)
class _Header:
    line: int
    vertices: int
    edges: int
    lead: int  # fields before the first neighbour
    step: int  # fields for each neighbour
    fmt: str
    multigraph: bool = False

    @classmethod
    def of(cls, text: Text, options: Options) -> Self | None:
        line, content = next(text.content(), (0, ""))
        if not (found := _HEADER.fullmatch(content)):
            return None
        size, vertex_weights, edge_weights = map(int, (found[3] or "").zfill(3))
        lead = size + vertex_weights * max(int(found[4] or 1), 1)
        header = cls(line, int(found[1]), int(found[2]), lead, 1 + edge_weights, found[3] or "")
        if header.fmt != "100" or options.edition == FIRST:
            return header
        multigraph, rows = replace(header, lead=0, multigraph=True), header.rows(text)
        sized = text.whole and sum(map(len, rows)) == header.vertices + 2 * header.edges
        return header if sized or _mutual_arcs(rows, multigraph) is None else multigraph

    def rows(self, text: Text) -> list[list[str]]:
        """The fields of the sampled rows."""
        return [line.split() for line in text.lines[self.line :] if not line.startswith("%")]


def fits(text: Text, options: Options) -> bool:
    """Whether the sampled rows list each other as METIS's must, or else the name decides."""
    if options.tabular or not (header := _Header.of(text, options)):
        return False
    rows = header.rows(text)
    if options.edition > FIRST and _fits_digraph(rows, header, text.whole):
        return True
    arcs = _mutual_arcs(rows, header)
    if text.source.suffix in _SUFFIXES:  # which edge lists have too
        return arcs is not None or {len(row) for row in rows if row} != {2} or header.step == 2
    if arcs is None:
        return False
    if text.whole:
        counted = header.multigraph or len(arcs) == 2 * header.edges > 0
        return len(rows) >= header.vertices > 2 and counted
    inner = sum(v <= len(rows) for _, v in arcs)
    return len(rows) < header.vertices and (inner > 20 or len(set(map(len, rows))) > 2)


def _fits_digraph(rows: list[list[str]], header: _Header, whole: bool) -> bool:
    if header.fmt != "0" or not (arcs := _arcs(rows, header)):
        return False
    if whole:
        return len(rows) >= header.vertices > 2 and len(arcs) == header.edges
    return len(rows) <= header.vertices and len(set(map(len, rows))) > 2


def _arcs(rows: list[list[str]], header: _Header) -> set[tuple[int, int]] | None:
    """The arcs of the first rows, if each names another vertex."""
    cells = [row[header.lead :: header.step] for row in rows]
    if not all(cell.isdecimal() and len(cell) < 19 for row in cells for cell in row):
        return None
    arcs = {(u, int(v)) for u, row in enumerate(cells, 1) for v in row}
    sound = all(0 < v <= header.vertices and (u != v or header.multigraph) for u, v in arcs)
    return arcs if sound else None


def _mutual_arcs(rows: list[list[str]], header: _Header) -> set[tuple[int, int]] | None:
    """The same, if they could also open a file of an undirected graph."""
    arcs = _arcs(rows, header)
    return None if arcs and any(v <= len(rows) and (v, u) not in arcs for u, v in arcs) else arcs


def read(text: Text, draft: Draft) -> None:
    if not (header := _Header.of(text, draft.options)):
        line = next(text.content(), (None, ""))[0]
        raise InputError(f"the header must be `n m [fmt [ncon]]`. {_OTHERWISE}", line=line)
    draft.format = "METIS"
    draft.declare(header.vertices, 2 * header.edges, header.line)
    draft.sole_weights(header.step == 2, header.line)
    if draft.options.format is None and text.source.suffix not in _SUFFIXES:
        draft.note("The rows fit the METIS format. Use --format edgelist if each is one edge.")
    text.skip_past(header.line)
    done = loops = arcs = skew = 0

    def parse(chunk: Chunk) -> tuple[Rows, Integers, Vertices, Weights | None]:
        rows = chunk.rows(SPACE, KEEP_BLANK_ROWS)
        fields, counts = rows.rest(header.lead)
        short = (rows.widths > 0) & (rows.widths < header.lead)
        rows.refuse(
            short | (counts % header.step > 0), f"the row {{row}} lacks a weight. {_OTHERWISE}"
        )
        weights = fields[1::2].weights(draft.marks) if draft.options.weighted else None
        return (
            rows,
            counts // header.step,
            fields[:: header.step].vertices(header.vertices),
            weights,
        )

    def commit(parsed: tuple[Rows, Integers, Vertices, Weights | None]) -> None:
        nonlocal done, loops, arcs, skew
        rows, counts, targets, weights = parsed
        extra = rows[max(header.vertices - done, 0) :]
        extra.refuse(
            extra.widths > 0,
            f"there are more rows than the {header.vertices:,} vertices declared. {_OTHERWISE}",
        )
        sources = np.arange(done, done + len(rows), dtype=np.uint32).repeat(counts)
        draft.add(np.column_stack([sources, targets]).ravel(), weights, one_way=True)
        done, arcs = done + len(rows), arcs + len(targets)
        loops += int(np.count_nonzero(sources == targets))
        skew = (skew + _skew(sources, targets, weights)) % 2**64

    text.scan(parse, commit, draft.pool)
    may_be_digraph = header.fmt == "0" or header.multigraph or draft.options.directed
    if may_be_digraph and arcs == header.edges > 0 and done >= header.vertices:
        if skew and draft.options.directed is None:
            draft.note("The header counts each neighbour once, so the rows were read as arcs.")
        return
    # Writers differ on whether a loop is an edge, half of one, or none.
    if 2 * header.edges not in (arcs, arcs + loops, arcs - loops):
        draft.expect(2 * header.edges, arcs, "neighbours (two for each edge)")
    if skew and draft.options.directed is None:
        raise InputError(
            "a vertex lists a neighbour that does not list it in turn, at the same weight. "
            "Use --directed or --undirected to read it even so, or --format edgelist"
        )


def _skew(sources: Vertices, targets: Vertices, weights: Weights | None) -> int:
    """A hash of arcs, which an arc's reverse cancels."""
    u, v = (_stir(ends.astype(np.uint64)) for ends in (sources, targets))
    terms = u * _stir(v) - v * _stir(u)
    if weights is not None:
        terms *= _stir(weights.astype(np.float64).view(np.uint64)) | np.uint64(1)
    return int(terms.sum())


def _stir(words: Words) -> Words:
    words = (words + np.uint64(1)) * np.uint64(0x9E3779B97F4A7C15)
    return words ^ words >> np.uint64(29)
