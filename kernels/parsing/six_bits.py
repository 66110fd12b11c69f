"""The lines of graph6, sparse6 and digraph6, as in the `formats.txt` of McKay's nauty.

Each letter from ? to ~ holds six bits, the highest first. A line is a mark of its kind, the number
of vertices, and then the cells of a matrix or, in sparse6, a list of edges.
"""

# Numba compiles `c in (a, b)` to a loop.
# ruff: noqa: SIM109

from diameter_cli.kernels.arrays import MAX_VERTICES, Bytes, Flags, Vertices
from diameter_cli.kernels.parsing.octets import NEWLINE, SPACE, byte
from diameter_cli.kernels.runtime.casts import int64
from diameter_cli.kernels.runtime.jit import inline, kernel

# Why decoding stopped short.
STRAY_LETTER, CUT_SHORT, TOO_LONG, INCREMENTAL = 1, 2, 3, 4

# GAP's Digraphs once wrote digraph6 with a plus sign, and column by column.
_SPARSE, _BY_ROWS, _BY_COLUMNS, _INCREMENT = b":&+;"
_FIRST, _LAST, _HEADER, _HEADER_END = b"?~><"


@inline
def _six(text: Bytes, at: int) -> int:
    return byte(text, at) - _FIRST


@inline
def _past_header(text: Bytes, at: int) -> int:
    """Past a header such as >>graph6<<. Files that were joined have one on a later line too."""
    if byte(text, at) != _HEADER or byte(text, at + 1) != _HEADER:
        return at
    end = at + 2
    while byte(text, end) > SPACE and byte(text, end) != _HEADER_END:
        end += 1
    return end + 2 if byte(text, end) == byte(text, end + 1) == _HEADER_END else at


@inline
def _order(text: Bytes, at: int) -> tuple[int, int]:
    """The number of vertices, in one, three or six letters, and where it ends."""
    letters = 1
    if byte(text, at) == _LAST:
        letters = 6 if byte(text, at + 1) == _LAST else 3
        at += letters // 3
    order = 0
    for place in range(at, at + letters):
        order = order * 64 + _six(text, place)
    return order, at + letters


@inline
def _put(ends: Vertices, edge: int, source: int, target: int) -> int:
    if 2 * edge < len(ends):
        ends[2 * edge], ends[2 * edge + 1] = source, target
    return edge + 1


@inline
def _matrix(
    text: Bytes, at: int, stop: int, kind: int, order: int, base: int, ends: Vertices, edges: int
) -> tuple[int, int]:
    """Row v has all the cells in a digraph, and otherwise the v cells before the diagonal."""
    square = kind == _BY_ROWS or kind == _BY_COLUMNS
    cells = order * order if square else order * (order - 1) // 2
    if stop - at != (cells + 5) // 6:
        return edges, CUT_SHORT if stop - at < (cells + 5) // 6 else TOO_LONG
    row = row_start = 0
    for letter in range(stop - at):
        bits = _six(text, at + letter)
        for cell in range(6 * letter, min(6 * letter + 6, cells) if bits else 0):
            if bits >> (6 * letter + 5 - cell) & 1:
                while cell >= row_start + (order if square else row):
                    row_start += order if square else row
                    row += 1
                u, v = base + cell - row_start, base + row
                edges = _put(ends, edges, v, u) if kind == _BY_ROWS else _put(ends, edges, u, v)
    return edges, 0


@inline
def _sparse(
    text: Bytes, at: int, stop: int, order: int, base: int, ends: Vertices, edges: int
) -> tuple[int, int]:
    """An item is a bit that steps v, and a vertex: a neighbour of v or, if greater, the next v."""
    if order < 2:  # writers differ on the width of its items, which can only be loops
        return edges, 0
    width = 1
    while 1 << width < order:
        width += 1
    v = bits = held = 0
    while at < stop or held > width:
        if held <= width:
            bits, held, at = bits << 6 | _six(text, at), held + 6, at + 1
            continue
        rest = held - width - 1
        v += bits >> (rest + width)
        u = bits >> rest & ((1 << width) - 1)
        if u >= order or v >= order:
            break
        bits, held = bits & ((1 << rest) - 1), rest
        if u > v:
            v = u
        else:
            edges = _put(ends, edges, base + u, base + v)
    # What is left must be padding: ones, but perhaps for its first bit.
    ones = (1 << max(held - 1, 0)) - 1
    while at < stop and byte(text, at) == _LAST:
        at += 1
    return edges, TOO_LONG if at < stop else CUT_SHORT if bits & ones != ones else 0


@kernel
def decode_graphs(
    text: Bytes, size: int, ends: Vertices, one_way: Flags
) -> tuple[int, int, int, int, int]:
    """Decode `text[:size]`, which ends a line. Each graph's vertices follow those of the last.

    The edges go to `ends` and `one_way` as far as they fit, so empty arrays only count them.
    Returns the graphs, vertices and edges, why it stopped short (or 0), and where. It also stops
    once the vertices are more than MAX_VERTICES.
    """
    at = graphs = vertices = edges = int64(0)
    while at < size:
        at = _past_header(text, at)
        kind = byte(text, at)
        if kind <= SPACE:
            at += 1
            continue
        if kind == _INCREMENT:
            return graphs, vertices, edges, INCREMENTAL, at
        directed = kind == _BY_ROWS or kind == _BY_COLUMNS
        start = stop = at + (directed or kind == _SPARSE)
        while _FIRST <= byte(text, stop) <= _LAST:
            stop += 1
        line_end = stop
        while byte(text, line_end) != NEWLINE:
            if not 0 < byte(text, line_end) <= SPACE:
                return graphs, vertices, edges, STRAY_LETTER, stop
            line_end += 1
        order, start = _order(text, start)
        if start > stop:
            return graphs, vertices, edges, CUT_SHORT, at
        if vertices + order > MAX_VERTICES:
            return graphs, vertices + order, edges, 0, at
        before = edges
        if kind == _SPARSE:
            edges, problem = _sparse(text, start, stop, order, vertices, ends, edges)
        else:
            edges, problem = _matrix(text, start, stop, kind, order, vertices, ends, edges)
        if problem:
            return graphs, vertices, edges, problem, at
        for edge in range(before, min(edges, len(one_way))):
            one_way[edge] = directed
        at, graphs, vertices = line_end, graphs + 1, vertices + order
    return graphs, vertices, edges, 0, size
