"""Orders of vertices in which MS-BFS runs faster.

A row changes on fewer levels when the sources of a batch lie close together, as in a ball.
"""

import numpy as np

from diameter_cli.kernels.adjacency import Adjacency, ArcLists
from diameter_cli.kernels.arrays import Bytes, Flags, Vertices, vertices_in
from diameter_cli.kernels.multisource.events import WIDTH
from diameter_cli.kernels.reduction.reduced import Reduction
from diameter_cli.kernels.runtime.casts import uint64
from diameter_cli.kernels.runtime.jit import kernel

# The role of a vertex. Sources and targets are listed; an absent vertex is not even crossed.
ABSENT, TARGET, SOURCE, CROSSABLE = range(4)


@kernel
def _gather(
    arcs: ArcLists, seeds: Vertices, roles: Bytes, balls: bool, scratch: Vertices, order: Vertices
) -> None:
    (offsets, targets, _), stamps, queue = arcs, scratch[0], scratch[1]
    placed = sources = 0
    # A ball also ends if it crosses this many vertices for each that it takes.
    stamp, detour = 1, max(16, len(roles) // max(len(order), 1))
    for seed in seeds:
        if roles[seed] == CROSSABLE:
            continue
        stamp += balls  # with a new one, a ball may cross those before it
        stamps[seed], queue[0] = stamp, seed
        head, tail, first = 0, 1, placed
        while head < tail and head <= detour * (placed - first):
            vertex = queue[head]
            head += 1
            role, roles[vertex] = roles[vertex], CROSSABLE
            if role != CROSSABLE:
                order[placed] = vertex
                placed, sources = placed + 1, sources + (role == SOURCE)
                if placed == len(order):
                    return
                if balls and role == SOURCE and sources % WIDTH == 0:
                    break
            for arc in range(uint64(offsets[vertex]), uint64(offsets[vertex + uint64(1)])):
                neighbour = targets[arc]
                if stamps[neighbour] != stamp and roles[neighbour] != ABSENT:
                    stamps[neighbour], queue[tail] = stamp, neighbour
                    tail += 1


def _gathered(arcs: Adjacency, seeds: Vertices, roles: Bytes, count: int, balls: bool) -> Vertices:
    """`count` of the `seeds`, which are the sources and targets, breadth first from each in turn.

    With `balls`, a search ends when the sources so far fill whole batches.
    """
    scratch, order = np.zeros((2, arcs.vertices), np.uint32), np.empty(count, np.uint32)
    _gather(arcs.unweighted, seeds, roles.copy(), balls, scratch, order)
    return order


def balls_among(reverse: Adjacency, candidates: Vertices, count: int) -> Vertices:
    """Choose `count` candidates, in batches: each is the first unused one, and those nearest it."""
    roles = np.full(reverse.vertices, CROSSABLE, np.uint8)
    roles[candidates] = SOURCE
    return _gathered(reverse, candidates, roles, count, True)


def batch_orders(
    reverse: Adjacency, reduction: Reduction, laden: Flags, deep: bool
) -> tuple[Vertices, Vertices]:
    """The best order that was found for the kept vertices; and, by those numbers, for the sources.

    On a small world, sources come as one search back from the hub meets them, so that those of a
    batch share neighbours. On a `deep` graph such as a road map, balls are 2.5 times as fast.
    """
    degrees = reduction.folds.degrees
    roles = np.where(degrees[0], np.uint8(SOURCE), np.uint8(TARGET))
    roles *= reduction.kept
    traffic = (degrees + np.float32(1)).prod(axis=0)
    seeds = _descending(vertices_in(reduction.kept), 4 * np.log2(traffic))
    rows = order = _gathered(reverse, seeds, roles, len(seeds), balls=False)
    if deep:
        rows = order = _gathered(reverse, order, roles, len(seeds), balls=True)
    else:
        # Rows that are alike make branches that the processor foresees, and one source with a load
        # slows a whole batch. Each grouping saves about 15%.
        lengths = np.minimum(degrees[-1], 4 + 2 * np.log2(degrees[-1] + np.float32(1)))
        rows = _descending(order, 2 * lengths.astype(np.uint8) + laden[-1])
        order = _descending(order, laden[0])
    numbers = np.empty(reverse.vertices, np.uint32)
    numbers[rows] = np.arange(len(rows), dtype=np.uint32)
    return rows, numbers[order[roles[order] == SOURCE]]


def _descending(vertices: Vertices, keys: np.ndarray) -> Vertices:
    """By the whole part of their keys, which are under 256. Equal ones keep their order."""
    return vertices[np.argsort(~keys.astype(np.uint8)[vertices], kind="stable")]
