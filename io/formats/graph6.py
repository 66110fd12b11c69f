"""nauty's graph6, sparse6 and digraph6: a graph in each line, on the vertices from 0.

Several graphs are read as one, in which each has vertices of its own.
"""

import re

import numpy as np

from diameter_cli.io.draft import Draft
from diameter_cli.io.options import Options
from diameter_cli.io.streams.fields import Chunk, Fault
from diameter_cli.io.streams.text import Text
from diameter_cli.kernels.labels import NumberLabels
from diameter_cli.kernels.parsing import six_bits
from diameter_cli.kernels.parsing.six_bits import decode_graphs

_SUFFIXES = (".g6", ".s6", ".d6", ".graph6", ".sparse6", ".digraph6")
_HEADER = r">>((?:di)?graph6|sparse6)<<"
_KINDS = {":": "sparse6", "&": "digraph6", "+": "digraph6"}
_AGAIN = "Write or copy the file again"
_PROBLEMS = {
    six_bits.STRAY_LETTER: f"a graph may have only the letters from ? to ~. {_AGAIN}",
    six_bits.CUT_SHORT: f"the graph in this line is cut short. {_AGAIN}",
    six_bits.TOO_LONG: f"the line goes on past the end of its graph. {_AGAIN}",
    six_bits.INCREMENTAL: "this is incremental sparse6. Convert it with nauty's `copyg -s`",
}


def fits(text: Text, options: Options) -> bool:
    """By its header or its name, or by a first line that is as long as its first letter says."""
    if _is_declared(text):
        return True
    if options.tabular or text.source.suffix in (".adjlist", ".sif"):
        return False
    if not (found := re.fullmatch(r"([:&+]?)([?-~])([?-~]*)(\n[:;&+]?[?-~]*)*+", text.opening)):
        return False
    order = ord(found[2]) - ord("?")
    cells = order * order if found[1] else order * (order - 1) // 2
    return found[1] == ":" or found[2] == "~" or len(found[3]) == (cells + 5) // 6


def _is_declared(text: Text) -> bool:
    return text.source.suffix in _SUFFIXES or bool(re.match(_HEADER, text.opening))


def read(text: Text, draft: Draft) -> None:
    draft.format = _KINDS.get(re.sub(_HEADER, "", text.opening[:20]).lstrip()[:1], "graph6")
    draft.sole_weights(present=False)
    if not (_is_declared(text) or draft.options.format):
        draft.note(
            f"The file has no header, and was read as {draft.format} by its letters. "
            "Use --format adjlist if each line is the name of a vertex."
        )
    graphs = 0

    def commit(chunk: Chunk) -> None:
        nonlocal graphs
        graphs += _add_graphs(chunk, draft)

    text.scan(lambda chunk: chunk, commit, draft.pool)
    draft.labels = NumberLabels(range(len(draft.labels)))
    if graphs > 1:
        draft.note(
            f"The file has {graphs:,} graphs. They were read as one of many components, whose "
            "vertices are numbered on from line to line. Save a line by itself to measure it."
        )


def _add_graphs(chunk: Chunk, draft: Draft) -> int:
    """Count first, as a letter may hold six edges and a few letters a billion vertices."""
    ends, one_way, first = np.empty(0, np.uint32), np.empty(0, np.bool_), len(draft.labels)
    graphs, vertices, edges, problem, at = decode_graphs(chunk.text, chunk.size, ends, one_way)
    if problem:
        raise Fault(_PROBLEMS[problem], at)
    draft.declare(first + vertices, draft.store.edges + edges)
    draft.reserve(0, 0, extra=20 * edges)  # what is held here, even if the store is on disk
    ends, one_way = np.empty(2 * edges, np.uint32), np.empty(edges, np.bool_)
    decode_graphs(chunk.text, chunk.size, ends, one_way)
    ends += np.uint32(first)
    draft.add(ends, None, one_way if one_way.any() else False)
    return graphs
