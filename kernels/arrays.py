"""Names for the array types that kernels take."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import DTypeLike, NDArray

Vertices: TypeAlias = NDArray[np.uint32]  # unsigned, so that indexing pays no wraparound check
Offsets: TypeAlias = NDArray[Any]  # uint32, or int64 when the arcs need it
Weights: TypeAlias = NDArray[Any]  # int64 or float64
Distances: TypeAlias = NDArray[Any]  # int32 hops, or the type of the weights
Flags: TypeAlias = NDArray[np.bool_]
Words: TypeAlias = NDArray[np.uint64]  # sets of 64 bits
Indices: TypeAlias = NDArray[np.int32]
Integers: TypeAlias = NDArray[np.int64]
Reals: TypeAlias = NDArray[np.floating[Any]]
Bytes: TypeAlias = NDArray[np.uint8]
Spans: TypeAlias = NDArray[np.int64]  # shape (k, 2): where each of k fields starts and stops
Distance: TypeAlias = Any  # one element of Distances

MAX_VERTICES = 2**31 - 2


def vertices_in(flags: Flags) -> Vertices:
    return np.flatnonzero(flags).astype(np.uint32)


def aligned_rows(
    rows: int, width: int = 8, kind: DTypeLike = np.uint64, cleared: bool = True
) -> NDArray[Any]:
    """An array that starts at a cache line. By default it is zero, and a row is one line."""
    size = rows * width * np.dtype(kind).itemsize
    memory = (np.zeros if cleared else np.empty)(size + 64, np.uint8)
    return memory[-memory.ctypes.data % 64 :][:size].view(kind).reshape(rows, width)
