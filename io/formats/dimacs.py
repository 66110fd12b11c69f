"""DIMACS and PACE: a problem line `p KIND n m`, and then m rows of edges.

Arcs are `a u v weight` and edges `e u v`; PACE's have no letter. A line that opens with `c` is a
comment, and those of `n`, `v`, `d`, `x` and `s` describe vertices, parameters or a solution.
"""

import re

import numpy as np

from diameter_cli.io.draft import Draft
from diameter_cli.io.rows.indexed_edges import Edges, edges_of, quick_edges
from diameter_cli.io.streams.fields import Chunk
from diameter_cli.io.streams.text import Text
from diameter_cli.kernels.errors import InputError
from diameter_cli.kernels.parsing.splitting import LETTER_COMMENTS

_PROBLEM = re.compile(
    r"p\s+(\w+)\s+(\d{1,30})\s+(\d{1,30})(?:\s+(\d{1,30}))?(\s.*)?", re.ASCII | re.I
)
_NO_GRAPHS = {"cnf": "a SAT formula", "wcnf": "a SAT formula", "hs": "a hypergraph"}
_ASIDES = (b"n", b"v", b"d", b"x", b"s")


def read(text: Text, draft: Draft) -> None:
    lines = [
        (number, line)
        for number, line in text.content(("c", "C", "#", "%"))
        if line.split()[0].lower().encode() not in _ASIDES
    ]
    line, content = lines[0] if lines else (0, "")
    if not (problem := _PROBLEM.fullmatch(content)):
        raise InputError("a line such as `p edge VERTICES EDGES` must come first", line=line)
    kind, vertices, declared = problem[1].lower(), int(problem[2]), int(problem[3])
    if kind in _NO_GRAPHS:
        raise InputError(f"this is {_NO_GRAPHS[kind]}, not a graph", line=line)
    ordered = kind == "ocr" and bool(problem[5])  # with a cutwidth, and the vertices in its order
    if kind == "ocr" and problem[4]:  # the sizes of two sides, and then the edges
        left, vertices, declared = vertices, vertices + declared, int(problem[4])
        draft.numbered_sides(left, vertices)
    draft.declare(vertices, declared, line)
    text.skip_past(line)
    samples = (row.lower().split() for _, row in lines[1:] if not (ordered and row.isdecimal()))
    sample = next(samples, ["1", "2"] if ordered else ["e"])
    tag = sample[0].encode() if sample[0] in ("a", "e") else b""
    one_way = tag == b"a" or kind in ("sp", "max", "min")
    width, counts = len(sample) - len(tag), (vertices, vertices)
    draft.format = f"{'DIMACS' if tag else 'PACE'} {kind}"
    if kind in ("max", "min") and draft.options.weighted:
        raise InputError("the arcs of a flow problem have capacities. Leave out --weighted")
    if kind not in ("max", "min"):
        draft.sole_weights(width > 2 or (draft.options.weighted and bool(tag)), line)

    def parse(chunk: Chunk) -> Edges:
        if edges := quick_edges(chunk, draft, width, counts, tag[0] if tag else 0):
            return edges
        rows = chunk.rows(rules=LETTER_COMMENTS)
        letters = rows.cells(0)
        kept = ~np.any([letters.equal(aside) for aside in _ASIDES], axis=0)
        kept &= ~letters.start_with(b"c")
        if ordered:
            kept &= rows.widths > 1
        if tag:
            cause = f"the row {{row}} should start with `{tag.decode()}`, as the first edge does"
            rows.refuse(kept & ~letters.equal(tag), cause)
        return edges_of(rows[kept], draft, counts, len(tag))

    text.scan(parse, lambda edges: draft.add(*edges, one_way), draft.pool)
    found = draft.store.edges
    # Colouring files list each edge once or both ways, and count it either way.
    if not one_way and found == 2 * declared > 0:
        draft.note(f"The header declares {declared:,} edges, and there are twice as many rows.")
    elif tag == b"e" and 2 * found == declared > 0:
        draft.note(
            f"The header declares {declared:,} edges, and there are half as many rows. It was "
            "taken to count each edge both ways. If it does not, the file is cut short."
        )
    else:
        draft.expect(declared, found, "edges")
