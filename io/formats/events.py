"""KONECT's dynamic networks: in `u v sign time`, +1 adds the edge and -1 removes it.

The graph is what stands at the end. A vertex stays even if all its edges have gone.
"""

from typing import NamedTuple

import numpy as np

from diameter_cli.io.draft import Draft
from diameter_cli.io.draft_labels import DraftLabels
from diameter_cli.io.rows.preamble import Preamble
from diameter_cli.io.streams.fields import Chunk, Fault, Fields, Marks
from diameter_cli.io.streams.text import Text
from diameter_cli.kernels.arrays import Flags, Vertices, Weights
from diameter_cli.kernels.parsing.label_collector import Mentions

_SIGNS = {"+1": True, "-1": False, "1": True}
_EVENT_COST = 64  # bytes, while they are sorted


class _Events(NamedTuple):
    ends: Vertices
    added: Flags
    times: Weights


def read(text: Text, draft: Draft, preamble: Preamble) -> None:
    draft.format = "KONECT dynamic edge list"
    options = draft.options
    draft.sole_weights(present=False)
    draft_labels = DraftLabels(draft, preamble.bipartite)
    timed = len(next(text.content(), (0, ""))[1].split()) > 3
    batches = [_Events(np.empty(0, np.uint32), np.empty(0, np.bool_), np.empty(0))]
    count = 0

    def parse(chunk: Chunk) -> tuple[Mentions, Flags, Weights]:
        rows = chunk.rows()
        rows.refuse(rows.widths < 3 + timed, "the row {row} lacks a field. Mend or remove it")
        signs = rows.cells(2)
        added, known = signs.truths(_SIGNS)
        signs.refuse(~known, "{field} is neither +1, which adds an edge, nor -1, which removes it")
        times = _times(rows.cells(3)) if timed else np.zeros(len(rows))
        return rows.cells(0, 1).mentions(), added, times

    def commit(parsed: tuple[Mentions, Flags, Weights]) -> None:
        nonlocal count
        batches.append(_Events(draft_labels.codes(parsed[0]), *parsed[1:]))
        count += len(parsed[1])
        draft.reserve(0, 0, extra=count * _EVENT_COST, growing=True)

    text.scan(parse, commit, draft.pool)
    events = _Events(*map(np.concatenate, zip(*batches, strict=True)))
    batches.clear()
    ordered = preamble.directed or preamble.bipartite or options.directed or options.project
    draft.add(_standing(events, not ordered), None, bool(preamble.directed))
    draft_labels.finish(draft_labels.so_far())
    preamble.compare(count, draft)
    if removals := count - int(np.count_nonzero(events.added)):
        draft.note(
            f"Some rows remove an edge ({removals:,} in all), so this is the graph as it stands at "
            "the end. Take `dynamic` out of the first line to keep every edge."
        )


def _times(cells: Fields) -> Weights:
    try:
        return cells.weights(Marks())
    except Fault as fault:
        raise Fault("the time is not a number of 0 or more. Mend the row", fault.at) from None


def _standing(events: _Events, symmetric: bool) -> Vertices:
    """The ends of the edges whose last event added them."""
    pairs = events.ends.reshape(-1, 2)
    if symmetric:
        pairs = np.column_stack([np.minimum(*pairs.T), np.maximum(*pairs.T)])
    keys = pairs.view(np.uint64).ravel()
    order = np.lexsort((events.times, keys))
    keys = keys[order]
    last = order[np.append(keys[1:] != keys[:-1], True)[: len(keys)]]
    return pairs[last[events.added[last]]].ravel()
