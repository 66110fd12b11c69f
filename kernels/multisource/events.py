"""What a traversal tells a tally: a named tuple that defines these methods, to keep what it wants.

A source is given by its `place` in the job's list of sources. Each pair of a source and another
vertex that it reaches is told just once: by `add_pair`, by `add_row` or, in MS-BFS, by
`add_arrivals`. A tally must define the first and the last of those.
"""

from typing import Any, TypeAlias

from diameter_cli.kernels.arrays import Distance
from diameter_cli.kernels.runtime.intrinsics import Row
from diameter_cli.kernels.runtime.jit import inline, method
from diameter_cli.kernels.runtime.lanes import Lanes, lane_at, lane_count

WIDTH = 512  # the sources in a batch of MS-BFS, which are the bits of a `Row`

# What one call of a traversal did: the sources that it finished; the vertices and the arcs that
# plain searches would have visited; the longest distance; and the work, in a unit of its own.
Stride: TypeAlias = tuple[int, int, int, Distance, int]


@method
def add_source(tally: Any, place: int, eccentricity: Distance) -> None:
    """The search from a source has ended."""


@method
def expect(tally: Any, vertex: int) -> None:
    """A vertex is soon to be told of, so what is kept for it may be fetched."""


@method
def add_pair(tally: Any, place: int, vertex: int, distance: Distance) -> None:
    """A source reaches `vertex`."""
    raise NotImplementedError


@inline
def add_each(tally: Any, first: int, vertex: int, distances: Lanes, told: Lanes) -> None:
    """`add_row`, a pair at a time."""
    for lane in range(lane_count(told)):
        if lane_at(told, lane):
            add_pair(tally, first + lane, vertex, lane_at(distances, lane))


@method
def add_row(tally: Any, first: int, vertex: int, distances: Lanes, told: Lanes) -> None:
    """The source at `first` + k reaches `vertex`, for each lane k that is `told`.

    The lanes may be narrower than the graph's distances, and may run past the last source.
    """
    add_each(tally, first, vertex, distances, told)


@method
def add_arrivals(tally: Any, first: int, vertex: int, arrivals: Row, level: int) -> None:
    """The source at `first` + b reaches `vertex` in `level` hops, for each bit b of `arrivals`.

    `first` is a multiple of WIDTH. There may be no such bit.
    """
    raise NotImplementedError


@method
def end_level(tally: Any, first: int, level: int, last: bool) -> None:
    """All arrivals of this level have been told."""


@method
def gives_up(tally: Any, first: int, level: int) -> bool:
    """Whether MS-BFS should end the batch after this level, and leave the rest untold."""
    return False
