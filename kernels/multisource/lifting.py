"""Lifting each vertex's sums from a reduced graph.

While the folds are replayed, a link of a load's chain stands for all the vertices at its depth, and
what is added to its sums is added to theirs. When a link is merged into another, it keeps only how
its sums differ from that one's. The sums of `terms` are exact, so nothing is lost by that.
"""

from typing import NamedTuple

import numpy as np

from diameter_cli.kernels.arrays import Indices, Integers, Reals, Vertices
from diameter_cli.kernels.multisource.terms import COLUMNS, Terms, add_terms, split
from diameter_cli.kernels.reduction.folds import NONE, Folds
from diameter_cli.kernels.reduction.loads import replayed
from diameter_cli.kernels.runtime.casts import int64
from diameter_cli.kernels.runtime.jit import inline, kernel


class _LinkSums(NamedTuple):
    terms: Terms
    sums: Reals
    merges: Indices  # rows of a link and its owner
    merged: Integers  # one cell: how many

    @inline
    def add_links(self, link: int, sources: int, targets: int, distance: int) -> None:
        add_terms(self.sums[link], split(self.terms, distance), targets)

    @inline
    def merge_links(self, owner: int, link: int) -> None:
        for column in range(COLUMNS):
            self.sums[link, column] -= self.sums[owner, column]
        self.merges[self.merged[0], 0], self.merges[self.merged[0], 1] = link, owner
        self.merged[0] += 1


@kernel
def _hand_down(links: _LinkSums, deeper: Indices, sources: Vertices, found: Reals) -> None:
    _, sums, merges, merged = links
    slot = 0
    for source in sources:
        link = int64(source)
        while link != NONE:
            for column in range(COLUMNS):
                sums[link, column] += found[slot, column]
            link, slot = int64(deeper[link]), slot + 1
    for merge in range(merged[0] - 1, -1, -1):
        for column in range(COLUMNS):
            sums[merges[merge, 0], column] += sums[merges[merge, 1], column]


def lifted(folds: Folds, terms: Terms, sources: Vertices, found: Reals) -> Reals:
    """The sums of every vertex. `found` has a row for each depth of each kept source's load."""
    n = len(folds.fates)
    links = _LinkSums(
        terms, np.zeros((n, COLUMNS)), np.empty((n, 2), np.int32), np.zeros(1, np.int64)
    )
    _, deeper = replayed(folds, links)
    _hand_down(links, deeper[0], sources, found)
    return links.sums
