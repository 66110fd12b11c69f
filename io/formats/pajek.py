"""Pajek: `*Vertices n [first mode]`, then any number of sections of arcs and edges.

`*Arcs` and `*Edges` have a pair in each row, `*Arcslist` and `*Edgeslist` a vertex and then its
neighbours, and `*Matrix` all the cells. Relations are merged; partitions and vectors are skipped.
A line that gives no weight weighs 1.
"""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from diameter_cli.io.draft import Draft
from diameter_cli.io.options import SIDES
from diameter_cli.io.streams.fields import Chunk, Fields, Rows
from diameter_cli.io.streams.text import Text
from diameter_cli.kernels.arrays import Vertices, Weights
from diameter_cli.kernels.errors import InputError
from diameter_cli.kernels.parsing.label_collector import LabelCollector

_DATA = ("*partition", "*vector", "*cluster", "*permutation", "*hierarchy")
# How to draw a line, as in `1 2 c Red`. Each takes a value.
_STYLES = b"w c p s a ap l lp lr lphi lc la fos font h1 h2 a1 a2 k1 k2".split()
_NUMBERED = "The vertices go by their numbers, as their names repeat or are missing."


def read(text: Text, draft: Draft) -> None:
    draft.format = "Pajek"
    draft.sole_weights(draft.options.weighted)
    reader = _Reader(draft)
    text.scan(Chunk.rows, reader.commit, draft.pool)
    reader.close_matrix()
    if draft.options.project:
        reader.name_sides()
    else:
        reader.name_vertices()
    if reader.unweighed:
        draft.sole_weights(present=reader.unweighed < draft.store.edges)
        draft.note(f"Edges with no weight count as 1, as in Pajek ({reader.unweighed:,} in all).")


class _Reader:
    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        self.vertices: int | None = None
        self.first_mode = 0
        self.section: Callable[[Rows], None] = self._stray
        self.aside = False  # within the data that a project file keeps beside its network
        self.cells: int | None = None  # read so far, within a matrix
        self.unweighed = 0  # edges that were given the weight 1
        self.collector = LabelCollector()
        self.named: list[tuple[Vertices, Vertices]] = []  # vertices, and the codes of their names

    def commit(self, rows: Rows) -> None:
        start = 0
        for stop in (*np.flatnonzero(rows.cells(0).start_with(b"*")).tolist(), len(rows)):
            if start < stop and not self.aside:
                self.section(rows[start:stop])
            if stop < len(rows):
                self._open(rows[stop : stop + 1].rest(0)[0])
            start = stop + 1

    def _open(self, words: Fields) -> None:
        self.close_matrix()
        name = words.string(0).lower().partition(":")[0]
        sections: dict[str, Callable[[Rows], None]] = {
            "*arcs": partial(self._pairs, one_way=True),
            "*edges": partial(self._pairs, one_way=False),
            "*arcslist": partial(self._lists, one_way=True),
            "*edgeslist": partial(self._lists, one_way=False),
            "*matrix": self._matrix,
        }
        if name == "*network" or name in _DATA:
            self.aside, self.section = name in _DATA, self._stray
        elif name == "*vertices":
            if not self.aside:
                self._declare(words)
        elif name not in sections:
            raise words.fault(0, "{field} is not a section of a Pajek network")
        elif self.vertices is None:
            raise words.fault(0, "a line `*Vertices COUNT` must come before {field}")
        else:
            self.aside, self.section = False, sections[name]
            self.cells = 0 if name == "*matrix" else None

    def _declare(self, words: Fields) -> None:
        if self.vertices is not None:
            raise words.fault(0, "a second network starts here. Save each to a file of its own")
        sizes = " ".join(words.string(i) for i in range(1, min(len(words), 3)))
        found = re.match(r"([0-9]{1,30})(?: ([0-9]{1,30}))?(?!\S)", sizes)
        if not found or int(found[2] or 0) > int(found[1]):
            raise words.fault(0, "this line must be `*Vertices COUNT [COUNT OF THE FIRST MODE]`")
        self.vertices, self.first_mode = int(found[1]), int(found[2] or 0)
        try:
            self.draft.declare(self.vertices, 0)
        except InputError as error:
            raise words.fault(0, error.cause) from None
        self.section = self._names
        if self.first_mode:
            self.draft.numbered_sides(self.first_mode, self.vertices)

    @property
    def _count(self) -> int:
        return self.vertices or 0

    def _stray(self, rows: Rows) -> None:
        rows.refuse(rows.widths > 0, "the row {row} comes before `*Vertices COUNT`")

    def _names(self, rows: Rows) -> None:
        vertices, names = rows.cells(0).vertices(self._count), rows.cells(1)
        given = names.lengths > 0
        self.named.append((vertices[given], self.collector.codes(names[given].mentions())))

    def _pairs(self, rows: Rows, one_way: bool) -> None:
        rows = _without_relation(rows)
        if rows.widths.max() > 2:
            self.draft.unused_weights()
        ends = rows.cells(0, 1).vertices(self._count)
        self.draft.add(ends, self._weights(rows) if self.draft.options.weighted else None, one_way)

    def _weights(self, rows: Rows) -> Weights:
        cells = rows.cells(2)
        given = rows.widths > 2
        if len(styled := np.flatnonzero(rows.widths > 3)):
            words = cells[styled]
            given[styled] = ~np.any([words.equal(style) for style in _STYLES], axis=0)
        written = cells[given].weights(self.draft.marks)
        weights = np.ones(len(rows), written.dtype)
        weights[given] = written
        self.unweighed += len(rows) - len(written)
        return weights

    def _lists(self, rows: Rows, one_way: bool) -> None:
        rows = _without_relation(rows)
        targets, counts = rows.rest(1)
        weights = None
        if self.draft.options.weighted:
            weights = np.ones(len(targets), np.int64)
            self.unweighed += len(targets)
        sources = rows.cells(0).vertices(self._count).repeat(counts)
        ends = np.column_stack([sources, targets.vertices(self._count)])
        self.draft.add(ends.ravel(), weights, one_way)

    @property
    def _shape(self) -> tuple[int, int]:
        return self.first_mode or self._count, self._count - self.first_mode

    def _matrix(self, rows: Rows) -> None:
        values, (height, width), done = rows.rest(0)[0], self._shape, self.cells or 0
        self.cells = done + len(values)
        if self.cells > height * width:
            raise values.fault(
                height * width - done, f"the matrix has over {height} by {width} cells"
            )
        present = values.nonzero()
        sources, targets = np.divmod(done + np.flatnonzero(present), width)
        ends = np.column_stack([sources, targets + self.first_mode]).astype(np.uint32)
        weights = None
        if self.draft.options.weighted:
            weights = values[present].weights(self.draft.marks)
        elif not values[present].equal(b"1").all():
            self.draft.unused_weights()
        self.draft.add(ends.ravel(), weights, one_way=not self.first_mode)

    def close_matrix(self) -> None:
        if self.cells is not None:
            self.draft.expect(self._shape[0] * self._shape[1], self.cells, "cells of a matrix")
        self.cells = None

    def name_vertices(self) -> None:
        """Use the names as labels, if each vertex has one of its own."""
        if not sum(len(vertices) for vertices, _ in self.named):
            return
        vertices, codes = map(np.concatenate, zip(*self.named, strict=True))
        vertex_map = self.collector.finish()
        if (
            len(vertex_map.labels) == len(vertices) == self._count
            and np.bincount(vertices).max() == 1
        ):
            vertex_map.renumber(codes)
            final = np.empty_like(codes)
            final[vertices] = codes
            self.draft.labels = vertex_map.labels
            self.draft.renumber = lambda ends: np.copyto(ends, final[ends])
        else:
            self.draft.note(_NUMBERED)

    def name_sides(self) -> None:
        """The same for each mode by itself, as the two may have a name in common."""
        draft = self.draft
        if draft.sides is None or not sum(len(vertices) for vertices, _ in self.named):
            return
        vertices, codes = map(np.concatenate, zip(*self.named, strict=True))
        vertex_map = self.collector.finish()
        vertex_map.renumber(codes)
        sides, final = list(draft.sides), np.arange(self._count, dtype=np.uint32)
        for side, first in enumerate((0, self.first_mode)):
            own = (vertices >= self.first_mode) == side
            names, places = np.unique(codes[own], return_inverse=True)
            if len(names) == len(places) == len(np.unique(vertices[own])) == len(sides[side]):
                sides[side], final[vertices[own]] = vertex_map.labels.select(names), first + places
            elif SIDES[side] == draft.options.project:
                draft.note(_NUMBERED)
        draft.sides = sides[0], sides[1]
        draft.renumber = lambda ends: np.copyto(ends, final[ends])


def _without_relation(rows: Rows) -> Rows:
    """A row may open with the number of its relation, as in `2: 5 7`."""
    prefixed = rows.cells(0).end_with(b":") & (rows.widths > 1)
    return replace(rows, first=rows.first + prefixed, widths=rows.widths - prefixed)
