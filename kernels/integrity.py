"""Checks of arrays that come from a file, in flat loops that the compiler vectorises."""

import numpy as np

from diameter_cli.kernels.arrays import Integers, Offsets, Vertices, Words
from diameter_cli.kernels.jit import kernel
from diameter_cli.kernels.octets import mix

TILE = 2048  # arcs whose sources are spelled out at a time
_GOLDEN = np.uint64(0x9E3779B97F4A7C15)
_HALF = np.uint64(32)


@kernel
def checksum(words: Words, start: int, stop: int) -> np.uint64:
    """A sum over `words[start:stop]` that any change to one word alters. Sums of parts add up."""
    total = np.uint64(0)
    for i in range(np.uint64(start), np.uint64(stop)):
        total += mix(words[i] + i * _GOLDEN)
    return total


@kernel
def survey_arcs(
    offsets: Offsets,
    targets: Vertices,
    weights: Integers | None,
    vertex: int,
    start: int,
    stop: int,
    seed: int,
    sources: Vertices,
) -> tuple[bool, np.uint64, np.uint64]:
    """Whether arcs `start` to `stop` ascend within their rows, in range and with no loop.

    Also the sum of their keyed hashes, and that of their reverses: two sets of arcs with the same
    sum under an unknown `seed` are the same set, but for a chance of about 2**-64. `offsets` are
    known to ascend, `vertex` is the source of arc `start - 1` or 0, and `sources` has TILE + 1 cells.
    """
    vertices, secret = len(offsets) - 1, np.uint64(seed)
    bad, along, against = False, np.uint64(0), np.uint64(0)
    source = np.uint32(vertex)
    for first in range(start, stop, TILE):
        size = min(TILE, stop - first)
        sources[0] = source  # that of the arc before the tile
        for i in range(size):
            sources[i + 1] = 0
        while vertex + 1 < vertices and offsets[vertex + 1] < first + size:
            vertex += 1
            sources[np.uint64(offsets[vertex] - first + 1)] = vertex
        for i in range(size):
            sources[i + 1] = source = max(source, sources[i + 1])
        for i in range(np.uint64(first == 0), np.uint64(size)):
            at = np.uint64(first) + i
            same_row = sources[i] == sources[i + np.uint64(1)]
            bad |= same_row & (targets[at - np.uint64(1)] >= targets[at])
        for i in range(np.uint64(size)):
            u, v = np.uint64(sources[i + np.uint64(1)]), np.uint64(targets[np.uint64(first) + i])
            bad |= (u == v) | (v >= np.uint64(vertices))
            salt = secret
            if weights is not None:
                salt = mix(np.uint64(weights[np.uint64(first) + i]) + secret)
            along += mix((u << _HALF | v) ^ salt)
            against += mix((v << _HALF | u) ^ salt)
    return not bad, along, against
