"""Checks of arrays that come from a file, in flat loops that the compiler vectorises."""

import numpy as np

from diameter_cli.kernels.arrays import Integers, Offsets, Vertices, Words
from diameter_cli.kernels.jit import kernel
from diameter_cli.kernels.octets import STRIDE, fill_stride, int64, mix

_TILE = 2048  # arcs whose sources are spelled out at a time
SOURCES = _TILE + STRIDE + 1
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

    Also the sum of their keyed hashes, and that of their reverses: two sets of arcs with one sum
    under an unknown `seed` are the same set, but for a chance of about 2**-64. `offsets` must
    ascend, `vertex` is the source of arc `start - 1` or 0, and `sources` has SOURCES cells.
    """
    vertices, secret = len(offsets) - 1, np.uint64(seed)
    bad, along, against = False, np.uint64(0), np.uint64(0)
    for first in range(start, stop, _TILE):
        heads, tails = targets[first : min(first + _TILE, stop)], sources[1:]
        sources[0] = vertex  # that of the arc before the tile
        at = 0
        while True:
            end = min(int64(offsets[np.uint64(vertex + 1)]) - first, len(heads))
            while at < end:  # whole strides spare most rows a mispredicted branch
                fill_stride(tails, at, vertex)
                at += STRIDE
            if end == len(heads):
                break
            at, vertex = end, vertex + 1
        bad |= first > 0 and sources[0] == tails[0] and targets[first - 1] >= heads[0]
        for i in range(len(heads) - 1):
            bad |= (tails[i] == tails[i + 1]) & (heads[i] >= heads[i + 1])
        for i in range(len(heads)):
            u, v = np.uint64(tails[i]), np.uint64(heads[i])
            bad |= (u == v) | (v >= np.uint64(vertices))
            salt = secret
            if weights is not None:
                salt = mix(np.uint64(weights[np.uint64(first + i)]) + secret)
            along += mix((u << _HALF | v) ^ salt)
            against += mix((v << _HALF | u) ^ salt)
    return not bad, along, against
