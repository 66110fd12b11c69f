"""What a traversal tells a tally: a named tuple that defines these methods, to keep what it wants.

A source is given by its `place` in the job's list of sources. Each pair of a source and another
vertex that it reaches is told just once: by `add_pair` or, in MS-BFS, by `add_arrivals`. A tally
may leave out the other two methods.
"""

from typing import Any, TypeAlias

from diameter_cli.kernels.arrays import Distance
from diameter_cli.kernels.runtime.intrinsics import Row
from diameter_cli.kernels.runtime.jit import method

WIDTH = 512  # the sources in a batch of MS-BFS, which are the bits of a `Row`

# What one call of a traversal did: the sources that it finished; the vertices and the arcs that
# plain searches would have visited; the longest distance; and the work, in a unit of its own.
Stride: TypeAlias = tuple[int, int, int, Distance, int]


@method
def add_source(tally: Any, place: int, eccentricity: Distance) -> None:
    """The search from a source has ended."""


@method
def add_pair(tally: Any, place: int, vertex: int, distance: Distance) -> None:
    """A source reaches `vertex`."""
    raise NotImplementedError


@method
def add_arrivals(tally: Any, first: int, vertex: int, arrivals: Row, level: int) -> None:
    """The source at `first` + b reaches `vertex` in `level` hops, for each bit b of `arrivals`.

    `first` is a multiple of WIDTH. There may be no such bit.
    """
    raise NotImplementedError


@method
def end_level(tally: Any, first: int, level: int, last: bool) -> None:
    """All arrivals of this level have been told."""
