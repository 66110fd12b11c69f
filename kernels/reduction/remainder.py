"""What is left of a graph after some rounds of contraction, and the rounds that led there."""

from collections.abc import Callable
from functools import partial
from itertools import pairwise
from typing import NamedTuple, Self

import numpy as np

from diameter_cli.kernels.adjacency import Adjacency
from diameter_cli.kernels.arrays import Distance, Integers, Vertices, vertices_in
from diameter_cli.kernels.reduction import contraction
from diameter_cli.kernels.reduction.contraction import CHOSEN, LooseLists
from diameter_cli.kernels.runtime.threads import Pool

_PIECES = 2**12, 2**17  # the arcs that repay waking a thread, and the most between two checks


class Level(NamedTuple):
    """The vertices that a round took out, and their arcs then. All have the graph's own numbers."""

    vertices: Vertices
    lists: list[LooseLists]  # for each direction


class Choice(NamedTuple):
    """The vertices of a round, and the most arcs that each other one will have, each way."""

    chosen: Vertices
    kept: Vertices
    room: Integers


class Remainder(NamedTuple):
    """Its vertices are as far apart as in the graph. An undirected graph has just one direction."""

    names: Vertices  # of its vertices, in the graph
    lists: list[LooseLists]  # for each direction
    degrees: Integers  # likewise
    unreached: Distance
    levels: tuple[Level, ...] = ()

    @classmethod
    def whole(cls, ways: list[Adjacency]) -> Self:
        names, lists = np.arange(ways[0].vertices, dtype=np.uint32), [*map(LooseLists.of, ways)]
        unreached = ways[0].unreached.astype(lists[0].lengths.dtype)
        return cls(names, lists, _degrees(lists), unreached)

    @property
    def arcs(self) -> int:
        return int(self.degrees[0].sum())

    @property
    def taken_arcs(self) -> int:
        """Those of the vertices that were taken out, in the direction that has more."""
        return max(sum(len(level.lists[way].heads) for level in self.levels) for way in (0, -1))

    def choose(self, share: float) -> Choice:
        """Among the `share` of the vertices that lie on the fewest paths, and their ties."""
        paths = np.minimum(self.degrees[0] * self.degrees[-1], 2**16 - 1).astype(np.uint16)
        order = np.argsort(paths, kind="stable").astype(np.uint32)
        candidates = order[: np.count_nonzero(paths <= paths[order[int(share * len(order))]])]
        states, room = np.zeros(len(order), np.uint8), self.degrees.copy()
        contraction.choose(self.lists[0], self.lists[-1], candidates, states, room)
        kept = vertices_in(states != CHOSEN)
        return Choice(vertices_in(states == CHOSEN), kept, room[:, kept])

    def without(
        self, choice: Choice, most_paths: float, pool: Pool, check: Callable[[], None]
    ) -> "Remainder":
        """The next one. No witness leads through a vertex with over `most_paths` of two arcs.

        `check` is called every few milliseconds, from any thread, and may raise.
        """
        (chosen, kept, rooms), count, kind = choice, len(choice.kept), self.unreached.dtype
        numbers = np.full(len(self.names), count, np.uint32)
        numbers[kept] = np.arange(count, dtype=np.uint32)
        joined = [LooseLists.empty(room, kind) for room in rooms]
        for old, new in zip(self.lists, joined, strict=True):
            fill = partial(contraction.bypass, old, kept, numbers, self.unreached)
            _share(fill, new, np.uint32(0), pool, check)
        degrees = _degrees(joined)
        middles = degrees[0] * degrees[-1] <= most_paths
        lists = [LooseLists.empty(room, kind) for room in degrees]
        for old, new in zip(joined, lists, strict=True):
            _share(
                partial(contraction.drop_witnessed, old, middles), new, kind.type(-1), pool, check
            )
        level = Level(self.names[chosen], [old.picked(chosen, self.names) for old in self.lists])
        levels = *self.levels, level
        return Remainder(self.names[kept], lists, _degrees(lists), self.unreached, levels)


def _degrees(lists: list[LooseLists]) -> Integers:
    return np.array([each.degrees() for each in lists])


def _share(
    fill: Callable[..., None],
    new: LooseLists,
    blank: np.generic,
    pool: Pool,
    check: Callable[[], None],
) -> None:
    """Let the threads `fill` the `new` lists, piece by piece. Their scratch starts `blank`."""
    count, arcs = len(new.starts), len(new.heads)
    size = min(max(arcs // (4 * pool.size), _PIECES[0]), _PIECES[1])
    pieces = [*pairwise([*np.searchsorted(new.starts, range(0, arcs + 1, size)).tolist(), count])]
    turns = iter(pieces)

    def work(_: int) -> None:
        scratch = np.full(count, blank)
        for piece in turns:
            check()
            fill(new, scratch, *piece)

    pool.map(work, range(min(pool.size, len(pieces))))
