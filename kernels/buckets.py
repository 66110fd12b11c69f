"""Arcs in any order into sorted rows, in linear time and with no copy beside the result.

A bucket is a run of 2**shift sources. An arc is written once, to its bucket's part of the final
array, as a key of 32 bits: the low bits of its source above the `bits` of its target. Buckets are few
enough for these writes to stream, and small enough to be sorted in the cache.

Weights travel as 64-bit patterns, which order non-negative floats as they do integers. An empty
array of weights means that there are none.
"""

import numpy as np

from diameter_cli.kernels.arrays import Integers, Vertices
from diameter_cli.kernels.jit import inline, kernel

FORWARD, BACKWARD = 1, 2  # the arcs that an edge gives; their sum is both
_FEW = 24  # keys, below which insertion sort beats four counting passes


@kernel
def count_arcs(ends: Vertices, ways: int, first: int, shift: int, counts: Integers) -> None:
    """Add the arcs of each bucket to `counts`. `ends` has two cells an edge. Loops give no arc.

    The first bucket starts at vertex `first`, and no arc leaves a vertex before that.
    """
    base = np.uint64(first)
    for i in range(len(ends) // 2):
        u, v = np.uint64(ends[2 * i]), np.uint64(ends[2 * i + 1])
        if ways & FORWARD:
            counts[(u - base) >> np.uint64(shift)] += u != v
        if ways & BACKWARD:
            counts[(v - base) >> np.uint64(shift)] += u != v


@inline
def _claim(cursors: Integers, bucket: np.uint64) -> np.uint64:
    at = cursors[bucket]
    cursors[bucket] = at + 1
    return np.uint64(at)


@kernel
def scatter_arcs(
    ends: Vertices,
    lengths: Integers,
    ways: int,
    first: int,
    shift: int,
    bits: int,
    cursors: Integers,
    keys: Vertices,
    weights: Integers,
) -> None:
    """Write each arc that `count_arcs` counted at its bucket's cursor, and advance that."""
    base, low = np.uint64(first), np.uint64((1 << shift) - 1)
    for i in range(len(ends) // 2):
        u, v = np.uint64(ends[2 * i]), np.uint64(ends[2 * i + 1])
        if ways & FORWARD and u != v:
            at = _claim(cursors, (u - base) >> np.uint64(shift))
            keys[at] = ((u - base) & low) << np.uint64(bits) | v
            if len(weights):
                weights[at] = lengths[i]
        if ways & BACKWARD and u != v:
            at = _claim(cursors, (v - base) >> np.uint64(shift))
            keys[at] = ((v - base) & low) << np.uint64(bits) | u
            if len(weights):
                weights[at] = lengths[i]


@inline
def _insertion_sort(keys: Vertices, weights: Integers, start: int, stop: int) -> None:
    for i in range(start + 1, stop):
        at = i
        while at > start and keys[at - 1] > keys[at]:
            keys[at - 1], keys[at] = keys[at], keys[at - 1]
            if len(weights):
                weights[at - 1], weights[at] = weights[at], weights[at - 1]
            at -= 1


@kernel
def sort_buckets(
    keys: Vertices,
    weights: Integers,
    bounds: Integers,
    most: int,
    spare_keys: Vertices,
    spare_weights: Integers,
    cursors: Integers,
) -> None:
    """Sort each `keys[bounds[b]:bounds[b + 1]]` of at most `most` keys, with its weights, by radix.

    The spare arrays hold such a bucket, and `cursors` has 256 cells.
    """
    for bucket in range(len(bounds) - 1):
        start, size = bounds[bucket], bounds[bucket + 1] - bounds[bucket]
        if size <= _FEW:
            _insertion_sort(keys, weights, start, start + size)
        elif size <= most:
            old, new, old_at, new_at = keys, spare_keys, start, 0
            old_weights, new_weights = weights, spare_weights
            for shift in range(0, 32, 8):  # an even number of passes ends where it began
                for digit in range(256):
                    cursors[digit] = 0
                for i in range(old_at, old_at + size):
                    cursors[np.uint64(old[np.uint64(i)] >> shift & 255)] += 1
                total = new_at
                for digit in range(256):
                    cursors[digit], total = total, total + cursors[digit]
                for i in range(old_at, old_at + size):
                    at = _claim(cursors, np.uint64(old[np.uint64(i)] >> shift & 255))
                    new[at] = old[np.uint64(i)]
                    if len(weights):
                        new_weights[at] = old_weights[np.uint64(i)]
                old, new, old_at, new_at = new, old, new_at, old_at
                old_weights, new_weights = new_weights, old_weights


@kernel
def unpack_buckets(
    keys: Vertices, weights: Integers, bounds: Integers, shift: int, bits: int, stops: Integers
) -> int:
    """Turn sorted keys into targets, in place and closing up, with the lightest of parallel arcs.

    `stops`, zero at first, has a cell for each source of these buckets, and gets the position after
    its last arc. Returns the position after them all.
    """
    out, mask = bounds[0], np.uint64((1 << bits) - 1)
    for bucket in range(len(bounds) - 1):
        base, opening = np.uint64(bucket << shift), out
        previous = np.uint64(1 << 32)
        for i in range(bounds[bucket], bounds[bucket + 1]):
            key = np.uint64(keys[np.uint64(i)])
            out += key != previous
            if len(weights):
                weights[out - 1] = min(weights[i], weights[out - 1 if key == previous else i])
            keys[np.uint64(out - 1)] = key & mask
            stops[base + (key >> np.uint64(bits))] = out
            previous = key
        for source in range(bucket << shift, min((bucket + 1) << shift, len(stops))):
            opening = max(opening, stops[np.uint64(source)])
            stops[np.uint64(source)] = opening
    return out  # type: ignore[no-any-return]
