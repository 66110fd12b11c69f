"""A long list of ids as numbers, without a look-up in a dict for each.

Once a dict has outgrown the cache, a look-up takes 0.8 microseconds, which was half of the time to
read 5 million edges. The compiled table of labels fetches ahead, so the dict sees each id once.
"""

from typing import Any

import numpy as np

from diameter_cli.io.documents.declarations import Numbering
from diameter_cli.io.streams.fields import Fields
from diameter_cli.kernels.arrays import Vertices
from diameter_cli.kernels.labels import TextLabels
from diameter_cli.kernels.parsing.label_codes import DIRECT
from diameter_cli.kernels.parsing.label_collector import LabelCollector

BATCH = 2**15  # ids; fewer do not repay compiling the table


def number_ids(ids: list[Any], numbering: Numbering) -> Vertices:
    """`[numbering[each] for each in ids]`"""
    if len(ids) <= BATCH or set(map(type, ids)) not in ({str}, {int}):
        return _look_up(ids, numbering)
    table, ranks = LabelCollector(), np.empty(len(ids), np.uint32)
    for start in range(0, len(ids), BATCH):
        batch = slice(start, start + BATCH)
        ranks[batch] = table.codes(_as_words(ids[batch]).mentions()) - DIRECT
    # Ranks are handed out in order, so each is first met where the greatest so far reaches it.
    greatest = np.maximum.accumulate(ranks)
    firsts = greatest.searchsorted(np.arange(greatest[-1] + 1, dtype=np.uint32))
    return _look_up([ids[first] for first in firsts.tolist()], numbering)[ranks]


def _look_up(ids: list[Any], numbering: Numbering) -> Vertices:
    return np.fromiter(map(numbering.__getitem__, ids), np.uint32, len(ids))


def _as_words(ids: list[Any]) -> Fields:
    """In UTF-32, where no id passes for a number, and each takes four bytes a character."""
    texts = list(map(str, ids))
    data = np.frombuffer("".join(texts).encode("utf-32-le", "surrogatepass"), np.uint8)
    lengths = np.fromiter(map(len, ["", *texts]), np.int64, len(texts) + 1)
    return Fields.of(TextLabels(data, 4 * lengths.cumsum()))
