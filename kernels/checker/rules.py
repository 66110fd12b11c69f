"""The rules by which the checker bounds a distance d or an eccentricity e.

Search      A search from c gives e(c). Each v it reaches has eccentricity at least d(c, v) in the
            opposite direction.
Detour      If v and c share a strong component, they reach alike: e(v) <= d(v, c) + e(c).
Component   A shortest path from v leaves each member of v's strong component by one arc at most,
            and the last member on it by no inner arc. So e(v) is at most the sum of each member's
            longest inner arc but the least, plus the greatest length + e(w) of an arc to some w
            outside.
Exit        A shortest path from c ends at a member u of its component, or leaves it last at one.
            So e(c) is at most the greatest d(c, u), or d(c, u) + length + e(w) for an arc from u
            to some w outside. A search inside the component finds those d(c, u).
Pair        d(s, t) <= d(s, c) + d(c, t), for any landmark c.
"""

from typing import NamedTuple

from diameter_cli.kernels.arrays import Distance, Distances, Flags, Integers
from diameter_cli.kernels.checker.traversal import ANYWHERE, Arcs, Findings, length, search
from diameter_cli.kernels.runtime.jit import inline, kernel


class Side(NamedTuple):
    """One direction of a graph, with proven bounds on each eccentricity in that direction."""

    arcs: Arcs
    lower: Distances
    upper: Distances


class Partition(NamedTuple):
    """Strong components. The members of c are `members[starts[c]:starts[c + 1]]`."""

    of: Integers
    members: Integers
    starts: Integers
    directed: bool


@kernel
def search_rule(side: Side, opposite: Side, parts: Partition, source: int, found: Findings) -> int:
    """Return a vertex farthest from `source`."""
    count = search(side.arcs, parts.of, ANYWHERE, source, found)
    for v in found.reached[:count]:
        opposite.lower[v] = max(opposite.lower[v], found.distance[v])
    farthest: int = found.reached[count - 1]
    side.lower[source] = side.upper[source] = found.distance[farthest]
    return farthest


@inline
def detour_rule(side: Side, opposite: Side, parts: Partition, via: int, found: Findings) -> None:
    """`found` holds the search from `via`. A digraph needs another, for the distances to it."""
    if parts.directed:
        search(opposite.arcs, parts.of, parts.of[via], via, found)
    for v in found.reached[: found.tally[0]]:
        side.upper[v] = min(side.upper[v], found.distance[v] + side.upper[via])


@inline
def _beyond(side: Side, parts: Partition, v: int) -> Distance:
    """A bound on the shortest paths that leave the component of v by their first arc."""
    farthest = 0
    for arc in range(side.arcs.offsets[v], side.arcs.offsets[v + 1]):
        w = side.arcs.targets[arc]
        if parts.of[w] != parts.of[v]:
            farthest = max(farthest, length(side.arcs, arc) + side.upper[w])
    return farthest


@inline
def component_rule(side: Side, parts: Partition, part: int) -> bool:
    """Return whether any arc leads on from the component."""
    members = parts.members[parts.starts[part] : parts.starts[part + 1]]
    inside = least = outside = 0
    for v in members:
        longest = 0
        for arc in range(side.arcs.offsets[v], side.arcs.offsets[v + 1]):
            if parts.of[side.arcs.targets[arc]] == part:
                longest = max(longest, length(side.arcs, arc))
        inside += longest
        least = longest if v == members[0] else min(least, longest)
        outside = max(outside, _beyond(side, parts, v))
    for v in members:
        side.upper[v] = min(side.upper[v], inside - least + outside)
    return outside > 0


@inline
def exit_rule(side: Side, parts: Partition, source: int, found: Findings) -> None:
    count = search(side.arcs, parts.of, parts.of[source], source, found)
    farthest = 0
    for u in found.reached[:count]:
        farthest = max(farthest, found.distance[u] + _beyond(side, parts, u))
    side.upper[source] = min(side.upper[source], farthest)


@inline
def _cleared(near: Distances, s: int, far: Distances, t: int, limit: Distance) -> bool:
    for c in range(near.shape[1]):  # noqa: SIM110 (Numba has no generator expressions)
        if near[s, c] + far[t, c] <= limit:
            return True
    return False


@kernel
def pair_rule(
    near: Distances, sources: Integers, far: Distances, limit: Distance, out: Flags
) -> None:
    """Set `out[i]` if for some row t of `far`, no landmark clears the pair (`sources[i]`, t)."""
    for i, s in enumerate(sources):
        t = 0
        while t < len(far) and _cleared(near, s, far, t, limit):
            t += 1
        out[i] = t < len(far)
