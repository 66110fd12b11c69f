"""Strong and weak components. Nothing here recurses."""

from typing import NamedTuple, Self

import numpy as np

from diameter_cli.kernels.adjacency import Adjacency, ArcLists
from diameter_cli.kernels.arrays import Flags, Indices, Vertices
from diameter_cli.kernels.runtime.casts import int64, uint64
from diameter_cli.kernels.runtime.jit import inline, kernel

OUTSIDE = -1
_SAMPLE = 256  # the arcs by which their general direction is judged


class ComponentLists(NamedTuple):
    """`Components`, as kernels take them."""

    owners: Indices  # the component of each vertex
    members: Vertices
    starts: Indices


class Components:
    """Component c is `members[starts[c]:starts[c + 1]]`, and `index[v]` is v's, or OUTSIDE.

    Strong components come in reverse topological order: an arc never leads to a later one.
    """

    def __init__(self, index: Indices, members: Vertices, starts: Indices) -> None:
        self.index, self.members, self.starts = index, members, starts

    @classmethod
    def listed(cls, vertices: int, members: Vertices, starts: Indices) -> Self:
        index = np.full(vertices, OUTSIDE, np.int32)
        index[members] = np.repeat(np.arange(len(starts) - 1, dtype=np.int32), np.diff(starts))
        return cls(index, members, starts)

    def __len__(self) -> int:
        return len(self.starts) - 1

    def __getitem__(self, component: int) -> Vertices:
        return self.members[self.starts[component] : self.starts[component + 1]]

    @property
    def arrays(self) -> ComponentLists:
        return ComponentLists(self.index, self.members, self.starts)

    def reversed(self) -> "Components":
        """Those of the reversed graph. Every vertex must be in one."""
        starts = self.starts[-1] - self.starts[::-1]
        return Components(np.int32(len(self) - 1) - self.index, self.members[::-1].copy(), starts)

    @property
    def sizes(self) -> Indices:
        return np.diff(self.starts)

    def largest(self) -> Vertices:
        """The vertices of all the components that tie for largest."""
        sizes = self.sizes
        return self.members[np.repeat(sizes == sizes.max(), sizes)]


@kernel
def _tarjan(
    arcs: ArcLists,
    roots: Flags,
    descending: bool,
    found: ComponentLists,
    rank: Indices,
    stack: Vertices,
    calls: Indices,
) -> int:
    """Tarjan's algorithm. Returns the number of components.

    `rank` comes zero; it holds v's place on `stack` plus one while v is there, then a value above
    all places. A row of `calls` is a vertex, the number of its arcs done, and its low link.
    """
    (offsets, targets, _), (index, members, starts), finished = arcs, found, 2**31 - 1
    count = placed = height = 0
    starts[0] = 0
    for turn in range(len(roots)):
        root = len(roots) - 1 - turn if descending else turn
        if not roots[root] or rank[root]:
            continue
        depth, vertex, arc, low = 0, root, int64(offsets[root]), 1
        stack[0] = root
        rank[root] = height = 1
        while depth >= 0:
            if arc < offsets[uint64(vertex + 1)]:
                neighbour = targets[uint64(arc)]
                arc += 1
                if rank[neighbour]:
                    low = min(low, rank[neighbour])
                    continue
                calls[depth, 0], calls[depth, 2] = vertex, low
                calls[depth, 1] = arc - offsets[vertex]
                stack[height] = neighbour
                depth, height = depth + 1, height + 1
                vertex, arc, low = int64(neighbour), int64(offsets[neighbour]), height
                rank[neighbour] = height
                continue
            if low == rank[vertex]:
                while height >= low:
                    height -= 1
                    member = stack[height]
                    index[member], rank[member], members[placed] = count, finished, member
                    placed += 1
                count += 1
                starts[count] = placed
            depth -= 1
            if depth >= 0:
                vertex, low = int64(calls[depth, 0]), min(low, calls[depth, 2])
                arc = int64(offsets[vertex]) + calls[depth, 1]
    return count


@inline
def _flood(arcs: ArcLists, vertex: int, index: Indices, members: Vertices, tail: int) -> int:
    offsets, targets, _ = arcs
    for arc in range(uint64(offsets[vertex]), uint64(offsets[vertex + 1])):
        if index[targets[arc]] == OUTSIDE:
            index[targets[arc]] = index[vertex]
            members[tail] = targets[arc]
            tail += 1
    return tail


@kernel
def _weak(arcs: ArcLists, reverse: ArcLists, directed: bool, found: ComponentLists) -> int:
    index, members, starts = found
    count = head = tail = 0
    starts[0] = 0
    for root in range(len(index)):
        if index[root] != OUTSIDE:
            continue
        index[root], members[tail] = count, root
        tail += 1
        while head < tail:
            vertex = int64(members[head])
            head += 1
            tail = _flood(arcs, vertex, index, members, tail)
            if directed:
                tail = _flood(reverse, vertex, index, members, tail)
        count += 1
        starts[count] = tail
    return count


@kernel
def list_reach(arcs: ArcLists, source: int, index: Indices, members: Vertices) -> int:
    """List in `members` what `source` reaches, and count it. `index` comes and is left OUTSIDE."""
    index[source], members[0] = 0, source
    head, tail = 0, int64(1)
    while head < tail:
        tail = _flood(arcs, int64(members[head]), index, members, tail)
        head += 1
    for member in members[:tail]:
        index[member] = OUTSIDE
    return tail


def _buffers(vertices: int) -> ComponentLists:
    index = np.full(vertices, OUTSIDE, np.int32)
    return ComponentLists(index, np.empty(vertices, np.uint32), np.empty(vertices + 1, np.int32))


def _leads_upward(arcs: Adjacency) -> bool:
    """Whether most arcs lead to a higher number, as in a citation graph that has been reversed.

    Starting from the end that they lead to keeps the components in the order of their numbers, and
    passes over them are then up to twice as fast.
    """
    if arcs.arcs < 64 * _SAMPLE:
        return False
    sample = np.arange(0, arcs.arcs, arcs.arcs // _SAMPLE, dtype=arcs.offsets.dtype)
    return bool(np.mean(arcs.targets[sample] >= arcs.offsets.searchsorted(sample, "right")) > 0.75)


def strong_components(arcs: Adjacency, roots: Flags | None = None) -> Components:
    """The strong components that can be reached from `roots`; by default, all."""
    n = arcs.vertices
    index, members, starts = found = _buffers(n)
    roots = np.ones(n, np.bool_) if roots is None else roots
    scratch = np.zeros(n, np.int32), np.empty(n, np.uint32), np.empty((n, 3), np.int32)
    count = _tarjan(arcs.unweighted, roots, _leads_upward(arcs), found, *scratch)
    return Components(index, members[: starts[count]], starts[: count + 1])


def weak_components(forward: Adjacency, backward: Adjacency) -> Components:
    index, members, starts = found = _buffers(forward.vertices)
    count = _weak(forward.unweighted, backward.unweighted, forward is not backward, found)
    return Components(index, members, starts[: count + 1])
