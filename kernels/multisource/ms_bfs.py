"""MS-BFS: breadth-first search from a batch of 512 sources at once, a bit for each.

Row v of `seen` has a bit for each source that has reached v. A level first lists the candidates for
a change, with their new rows side by side in `offers`, and then updates them. A thin level is
pushed from the rows that changed. A wide one is pulled by the rows that still lack a bit, each of
which stops at the neighbour that completes it. Until its first pull, a batch costs only what it
reaches.

Then et al. (2014), "The more the merrier: efficient multi-source graph traversal".
"""

from typing import Any, NamedTuple

import numpy as np

from diameter_cli.kernels.adjacency import ArcLists
from diameter_cli.kernels.arrays import Integers, Offsets, Vertices, Words, aligned_rows
from diameter_cli.kernels.multisource.events import (
    WIDTH,
    Stride,
    add_arrivals,
    add_source,
    end_level,
    expect,
    gives_up,
)
from diameter_cli.kernels.runtime.casts import int64, uint64
from diameter_cli.kernels.runtime.intrinsics import (
    any_bits,
    count_bits,
    difference,
    load_row,
    prefetch,
    store_row,
    trailing_zeros,
    union,
)
from diameter_cli.kernels.runtime.jit import inline, kernel

ROW_WORK = 6  # what it costs to change a row, in arcs that are pulled
_PUSH_WORK = 3  # and to push an arc
_AHEAD = 56  # the arcs whose rows are prefetched
_CACHED_ROWS = 40_000  # on fewer rows than this, prefetching costs more than it saves

# The rows of `lists`, and the cells of `state` that hold their lengths; then its other cells.
FRONTIER, CANDIDATES, UNFINISHED, TOUCHED, LEVEL, FRONTIER_ARCS, UNFINISHED_ARCS = range(7)
# The rows of `masks`: no source, those that the last level moved, and those that it ended.
NONE, MOVING, ENDED = range(3)


class BitWorkspace(NamedTuple):
    """One thread's buffers, about 150 bytes a vertex. Each batch leaves them fit for the next."""

    seen: Words
    offers: Words  # row i + 1 is for candidate i, and row 0 is empty
    lists: Vertices
    slots: Vertices  # during a push, a vertex's row of `offers`
    masks: Words
    state: Integers


def bit_workspace(n: int) -> BitWorkspace:
    lists, slots = np.empty((4, n + 1), np.uint32), np.zeros(n, np.uint32)
    masks, state = aligned_rows(3), np.zeros(7, np.int64)
    return BitWorkspace(aligned_rows(n), aligned_rows(n + 2), lists, slots, masks, state)


@inline
def _covers(row: Any, part: Any) -> bool:
    return not any_bits(difference(union(row, part), row))


@inline
def _push(arcs: ArcLists, workspace: BitWorkspace) -> None:
    offsets, targets, _ = arcs
    seen, offers, lists, slots, _, state = workspace
    one, size, count = uint64(1), uint64(state[FRONTIER]), uint64(0)
    for place in range(size):
        ahead = lists[FRONTIER, min(place + uint64(8), size - one)]
        prefetch(seen[ahead], 0)
        prefetch(targets, offsets[ahead])
        vertex = lists[FRONTIER, place]
        row = load_row(seen, vertex)
        for arc in range(uint64(offsets[vertex]), uint64(offsets[vertex + one])):
            neighbour = targets[arc]
            slot = uint64(slots[neighbour])
            offer = union(load_row(offers, slot), row)
            lists[CANDIDATES, count] = neighbour
            count += uint64(slot == 0)
            slots[neighbour] = slot = slot + count * uint64(slot == 0)
            store_row(offers, slot, offer)
    for place in range(count):
        slots[lists[CANDIDATES, place]] = 0
    state[CANDIDATES] = count


@inline
def _pull(reverse: ArcLists, workspace: BitWorkspace) -> None:
    offsets, sources, _ = reverse
    seen, offers, lists, _, masks, state = workspace
    one, two, four = uint64(1), uint64(2), uint64(4)
    moving, final = load_row(masks, MOVING), uint64(max(len(sources), 1) - 1)
    large = len(seen) > _CACHED_ROWS
    count = kept = arcs = uint64(0)
    for place in range(uint64(state[UNFINISHED])):
        vertex = lists[UNFINISHED, place]
        before = after = load_row(seen, vertex)
        first, last = uint64(offsets[vertex]), uint64(offsets[vertex + one])
        arc = first
        while arc + four <= last and not _covers(after, moving):
            for ahead in range(_AHEAD, _AHEAD + 4 * large):
                prefetch(seen[sources[min(arc + uint64(ahead), final)]], 0)
            left = union(load_row(seen, sources[arc]), load_row(seen, sources[arc + one]))
            arc += two
            right = union(load_row(seen, sources[arc]), load_row(seen, sources[arc + one]))
            arc += two
            after = union(after, union(left, right))
        if arc + four > last:
            for rest in range(arc, last):
                if large:
                    prefetch(seen[sources[min(rest + uint64(_AHEAD), final)]], 0)
                after = union(after, load_row(seen, sources[rest]))
        store_row(offers, count + one, after)
        lists[CANDIDATES, count] = lists[UNFINISHED, kept] = vertex
        count += uint64(any_bits(difference(after, before)))
        lacking = uint64(not _covers(after, moving))
        kept += lacking
        arcs += lacking * (last - first)
    state[CANDIDATES], state[UNFINISHED], state[UNFINISHED_ARCS] = count, kept, arcs


@inline
def _update(offsets: Offsets, first: int, tally: Any, workspace: BitWorkspace) -> tuple[int, int]:
    """Tell the tally what has arrived at the candidates. Those that changed are the new frontier.

    Returns the vertices and the arcs that plain searches would have visited.
    """
    seen, offers, lists, _, masks, state = workspace
    one, level, moving = uint64(1), state[LEVEL], load_row(masks, NONE)
    changed, touched, arcs = uint64(0), uint64(state[TOUCHED]), 0
    size, visited, scanned = uint64(state[CANDIDATES]), 0, 0
    for place in range(size):
        soon = lists[CANDIDATES, min(place + uint64(16), size - one)]
        prefetch(seen[soon], 0)
        expect(tally, soon)
        vertex = lists[CANDIDATES, place]
        before = load_row(seen, vertex)
        after = union(before, load_row(offers, place + one))
        store_row(seen, vertex, after)
        arrivals = difference(after, before)
        moving = union(moving, arrivals)
        number, degree = count_bits(arrivals), int64(offsets[vertex + one]) - int64(offsets[vertex])
        lists[FRONTIER, changed] = lists[TOUCHED, touched] = vertex
        changed += uint64(number > 0)
        touched += uint64(not any_bits(before))
        arcs += degree * (number > 0)
        visited, scanned = visited + number, scanned + number * degree
        add_arrivals(tally, first, vertex, arrivals, level)
    state[FRONTIER], state[TOUCHED], state[FRONTIER_ARCS] = changed, touched, arcs
    end_level(tally, first, level, not changed)
    store_row(masks, ENDED, difference(load_row(masks, MOVING), moving))
    store_row(masks, MOVING, moving)
    for word in range(8):
        ended = masks[ENDED, word]
        while ended:
            add_source(tally, first + 64 * word + trailing_zeros(ended), level - 1)
            ended &= ended - one
    if gives_up(tally, first, level):
        state[FRONTIER] = 0
    return visited, scanned


@inline
def _begin(offsets: Offsets, batch: Vertices, workspace: BitWorkspace) -> None:
    """Clear the rows of the last batch, and give each source its bit."""
    seen, _, lists, _, masks, state = workspace
    none, everywhere = load_row(masks, NONE), 4 * state[TOUCHED] > len(seen)
    store_row(masks, MOVING, none)
    for place in range(len(seen) if everywhere else state[TOUCHED]):
        store_row(seen, place if everywhere else int64(lists[TOUCHED, place]), none)
    arcs = 0
    for place, source in enumerate(batch):
        word, bit = place // 64, uint64(1) << uint64(place % 64)
        seen[source, word] = bit
        masks[MOVING, word] |= bit
        lists[FRONTIER, place] = lists[TOUCHED, place] = source
        arcs += int64(offsets[source + 1]) - int64(offsets[source])
    state[FRONTIER] = state[TOUCHED] = len(batch)
    state[UNFINISHED], state[UNFINISHED_ARCS] = -1, offsets[len(seen)]
    state[LEVEL], state[FRONTIER_ARCS] = 0, arcs


@kernel
def ms_bfs(
    arcs: ArcLists,
    reverse: ArcLists,
    sources: Vertices,
    first: int,
    tally: Any,
    workspace: BitWorkspace,
    resume: bool,
    effort: int,
) -> Stride:
    """Search from the batch that starts at `sources[first]`, whose vertices are distinct.

    After `effort`, in arcs pulled, it returns with no source finished. Call it again to `resume`.
    """
    seen, _, lists, _, _, state = workspace
    batch, vertices, scanned, work = sources[first : first + WIDTH], 0, 0, 0
    if not resume:
        _begin(arcs.offsets, batch, workspace)
        vertices, scanned = len(batch), state[FRONTIER_ARCS]
    while state[FRONTIER] and work < effort:
        state[LEVEL] += 1
        unfinished = len(seen) if state[UNFINISHED] < 0 else state[UNFINISHED]
        push_work = _PUSH_WORK * state[FRONTIER_ARCS]
        pull_work = state[UNFINISHED_ARCS] + 2 * unfinished
        if push_work < pull_work:
            _push(arcs, workspace)
        else:
            if state[UNFINISHED] < 0:
                state[UNFINISHED] = unfinished
                for vertex in range(unfinished):
                    lists[UNFINISHED, vertex] = vertex
            _pull(reverse, workspace)
        work += min(push_work, pull_work) + ROW_WORK * state[CANDIDATES]
        visited, more = _update(arcs.offsets, first, tally, workspace)
        vertices, scanned = vertices + visited, scanned + more
    return 0 if state[FRONTIER] else len(batch), vertices, scanned, state[LEVEL] - 1, work
