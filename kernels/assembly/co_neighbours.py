"""The one-mode projection of a two-sided graph: row u has all that share a neighbour with u.

The rows are gathered twice, first to count them and then to write them in place, so nothing the
size of the result is held beside it. A pass takes a step for each path of two edges. A crowd, which
is a vertex of the other side that meets a large share of this one, is kept as a set of bits, and
takes a step for every 64 vertices instead.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from diameter_cli.kernels.adjacency import Adjacency, offset_type
from diameter_cli.kernels.arrays import Indices, Integers, Vertices, Words
from diameter_cli.kernels.assembly.blocks import NO_WEIGHTS, sort_keys
from diameter_cli.kernels.runtime.intrinsics import ones, trailing_zeros
from diameter_cli.kernels.runtime.jit import inline, kernel
from diameter_cli.kernels.runtime.threads import Pool

BATCH_ROWS = 256  # enough to hide the cost of a call, and few enough to share out evenly
_NO_CROWD = -1


class _Incidence(NamedTuple):
    """The rows of both sides. Each side numbers its own vertices from 0."""

    kept: Integers  # offsets into `targets`
    other: Integers  # likewise
    targets: Vertices
    crowd_of: Indices  # for each vertex of the other side, its row of `crowds`, or _NO_CROWD
    crowds: Words  # shape (crowds, words): a bit for each kept vertex


class _Workspace(NamedTuple):
    """One thread's, for one pass."""

    last_row: Vertices  # for each kept vertex, the last row that listed it; at first, none
    row: Vertices  # a cell for each kept vertex
    bits: Words  # a bit for each


@inline
def _set_bits(sides: _Incidence, shared: int | np.int64, bits: Words) -> None:
    for at in range(sides.other[shared], sides.other[shared + 1]):
        v = np.uint64(sides.targets[np.uint64(at)])
        bits[v >> np.uint64(6)] |= np.uint64(1) << (v & np.uint64(63))


@kernel
def mark_crowds(sides: _Incidence) -> None:
    """Fill `sides.crowds`, which is zero at first."""
    for shared in range(len(sides.crowd_of)):
        if sides.crowd_of[shared] != _NO_CROWD:
            _set_bits(sides, shared, sides.crowds[sides.crowd_of[shared]])


@inline
def _meets_crowd(sides: _Incidence, u: int) -> bool:
    at, stop = sides.kept[u], sides.kept[u + 1]
    while at < stop and sides.crowd_of[sides.targets[np.uint64(at)]] == _NO_CROWD:
        at += 1
    return at < stop


@inline
def _gather_list(sides: _Incidence, u: int, last_row: Vertices, row: Vertices) -> int:
    """Put the row of u in `row`, in any order, and return its size."""
    size = 0
    last_row[u] = u
    for edge in range(sides.kept[u], sides.kept[u + 1]):
        shared = np.int64(sides.targets[np.uint64(edge)])
        for at in range(sides.other[shared], sides.other[shared + 1]):
            v = sides.targets[np.uint64(at)]
            row[np.uint64(size)] = v  # kept only if it is new, which a branch would guess badly
            size += last_row[v] != u
            last_row[v] = u
    return size


@inline
def _gather_bits(sides: _Incidence, u: int, bits: Words) -> int:
    """Put the row of u in `bits`, and return its size."""
    for word in range(len(bits)):
        bits[word] = 0
    for edge in range(sides.kept[u], sides.kept[u + 1]):
        shared = np.int64(sides.targets[np.uint64(edge)])
        if sides.crowd_of[shared] == _NO_CROWD:
            _set_bits(sides, shared, bits)
        else:
            crowd = sides.crowds[sides.crowd_of[shared]]
            for word in range(len(bits)):
                bits[word] |= crowd[word]
    bits[u >> 6] &= ~(np.uint64(1) << np.uint64(u & 63))
    size = 0
    for word in range(len(bits)):
        size += ones(bits[word])
    return size


@inline
def _list_bits(bits: Words, row: Vertices) -> None:
    size = 0
    for word in range(len(bits)):
        rest = bits[word]
        while rest:
            row[np.uint64(size)] = 64 * word + trailing_zeros(rest)
            rest &= rest - np.uint64(1)
            size += 1


@kernel
def gather_rows(
    sides: _Incidence, first: int, sizes: Integers, workspace: _Workspace, rows: Vertices
) -> int:
    """Give `sizes` those of the rows from `first` on, and return their sum.

    Unless `rows` is empty, it gets the rows themselves, end to end and unsorted.
    """
    total = 0
    for i in range(len(sizes)):
        u, row = first + i, rows[total:]
        if _meets_crowd(sides, u):
            size = _gather_bits(sides, u, workspace.bits)
            if len(rows):
                _list_bits(workspace.bits, row)
        else:
            size = _gather_list(sides, u, workspace.last_row, workspace.row)
            for at in range(size if len(rows) else 0):
                row[at] = workspace.row[at]
        sizes[i] = size
        total += size
    return total


class Projection:
    """Of an undirected graph whose edges all join a vertex below `split` to one that is not."""

    def __init__(self, graph: Adjacency, split: int, keep_left: bool, pool: Pool) -> None:
        offsets, targets = graph.offsets.astype(np.int64), graph.targets.copy()
        targets[: offsets[split]] -= np.uint32(split)
        left, right = offsets[: split + 1], offsets[split:]
        kept, other = (left, right) if keep_left else (right, left)
        self.other_degrees = np.diff(other)
        self._pool, self._sizes = pool, np.zeros(len(kept) - 1, np.int64)
        words = (len(self._sizes) + 63) // 64
        crowded = self.other_degrees >= 2 * words  # so its bits take no more room than its row
        crowd_of = np.where(crowded, crowded.cumsum() - 1, _NO_CROWD).astype(np.int32)
        crowds = np.zeros((np.count_nonzero(crowded), words), np.uint64)
        self._sides = _Incidence(kept, other, targets, crowd_of, crowds)
        mark_crowds(self._sides)

    def count(self, most: float) -> int:
        """The edges or, as soon as they are known to be more than `most`, a lower bound that is."""
        greatest = int(self.other_degrees.max(initial=0))
        if (clique := greatest * (greatest - 1) // 2) > most:
            return clique
        arcs, nowhere = [0] * self._pool.size, np.empty(0, np.uint32)

        def count_batch(thread: int, first: int, workspace: _Workspace) -> None:
            if sum(arcs) // 2 <= most:
                sizes = self._sizes[first : first + BATCH_ROWS]
                arcs[thread] += gather_rows(self._sides, first, sizes, workspace, nowhere)

        self._each_batch(count_batch)
        return max(sum(arcs) // 2, clique)

    def adjacency(self) -> Adjacency:
        """The rows, once `count` has found that they are not too many."""
        offsets = np.concatenate([[0], self._sizes.cumsum()])
        targets = np.empty(offsets[-1], np.uint32)
        key_bits = (len(self._sizes) - 1).bit_length()

        def write_batch(thread: int, first: int, workspace: _Workspace) -> None:
            sizes = self._sizes[first : first + BATCH_ROWS]
            bounds = offsets[first : first + BATCH_ROWS + 1]
            gather_rows(self._sides, first, sizes, workspace, targets[bounds[0] : bounds[-1]])
            sort_keys(targets, NO_WEIGHTS, bounds, key_bits)

        self._each_batch(write_batch)
        return Adjacency(offsets.astype(offset_type(len(targets)), copy=False), targets)

    def _each_batch(self, task: Callable[[int, int, _Workspace], None]) -> None:
        """Call `task` with a thread's number, the first row of a batch, and its workspace."""
        vertices, words = len(self._sizes), self._sides.crowds.shape[1]
        waiting = list(reversed(range(0, vertices, BATCH_ROWS)))

        def work(thread: int) -> None:
            last_row, row = np.full((2, vertices), vertices, np.uint32)
            workspace = _Workspace(last_row, row, np.empty(words, np.uint64))
            while True:
                try:
                    first = waiting.pop()
                except IndexError:
                    return
                task(thread, first, workspace)

        self._pool.map(work, range(min(self._pool.size, len(waiting))))
