"""Ceilings on a vertex's *score*: its sum of 1 / d, or else r² / total, which orders closeness.

Bergamini, Borassi, Crescenzi, Marino and Meyerhenke (2019), "Computing top-k closeness centrality
faster in unweighted graphs".
"""

from typing import NamedTuple

from diameter_cli.kernels.adjacency import ArcLists
from diameter_cli.kernels.arrays import Distance, Distances, Flags, Indices, Reals, Vertices
from diameter_cli.kernels.runtime.casts import float64, uint64
from diameter_cli.kernels.runtime.jit import inline, kernel
from diameter_cli.kernels.search.components import ComponentLists

_ROUNDING = 1e-6  # more than a sum of 2**31 floats can lose, as a share of its terms


class Outlook(NamedTuple):
    """The best that a search could find, in hops, as far as some level."""

    reached: float
    total: float
    harmonic: float
    closeness: float  # the greatest r² / total, if it may end anywhere up to there


@inline
def filled(outlook: Outlook, level: int, size: float, most: float) -> Outlook:
    """With up to `size` more vertices at this level, but `most` in all.

    While a level fills, r² / total is convex in r. So it is greatest at one end.
    """
    reached, total, harmonic, closeness = outlook
    size = min(size, most - reached)
    after, farther = reached + size, total + size * level
    closeness = max(closeness, reached * reached / max(total, 1), after * after / max(farther, 1))
    return Outlook(after, farther, harmonic + size / level, closeness)


@kernel
def bound_reach(
    arcs: ArcLists, components: ComponentLists, common: Flags, counts: Reals, stamps: Indices
) -> None:
    """Bound the vertices that each strong component reaches, its own included, in `counts[0]`.

    That is at most what its successors reach, added up. So that it is added just once, `common` is
    all that some hub reaches, and `counts[1]` leaves it out. `stamps` comes negative.
    """
    (offsets, targets, _), (owners, members, starts) = arcs, components
    n, shared = float64(len(owners)), 0
    for inside in common:
        shared += inside
    for component in range(len(starts) - 1):
        own, stamps[component] = members[starts[component] : starts[component + 1]], component
        every, beside = float64(len(own)), float64(0 if common[own[0]] else len(own))
        for vertex in own:
            for arc in range(uint64(offsets[vertex]), uint64(offsets[vertex + uint64(1)])):
                onward = owners[targets[arc]]
                if stamps[onward] != component:
                    stamps[onward] = component
                    every, beside = every + counts[0, onward], beside + counts[1, onward]
        counts[1, component] = min(beside, n - shared)
        counts[0, component] = min(every, shared + counts[1, component])


@kernel
def bound_by_walks(
    arcs: ArcLists, back: int, reach: Reals, harmonic: bool, sizes: Reals, ceilings: Reals
) -> None:
    """In hops. A vertex's level k is no larger than the levels k - 1 of its successors together.

    `sizes` gets a row for each of the first levels. `back` is 1 if each successor leads back.
    """
    offsets, targets, _ = arcs
    for level in range(len(sizes)):
        for vertex in range(len(reach)):
            first, last = uint64(offsets[vertex]), uint64(offsets[vertex + 1])
            size = float64(last - first)
            if level and sizes[level - 1, vertex] >= reach[vertex]:
                size = reach[vertex]
            elif level:
                size *= -back * (level == 1)
                for arc in range(first, last):
                    size += sizes[level - 1, targets[arc]]
            sizes[level, vertex] = min(size, reach[vertex])
    for vertex, most in enumerate(reach):
        best = Outlook(0.0, 0.0, 0.0, 0.0)
        for level in range(len(sizes) + 1):
            best = filled(
                best, level + 1, sizes[level, vertex] if level < len(sizes) else most, most
            )
        ceilings[vertex] = best.harmonic if harmonic else best.closeness


@kernel
def bound_by_landmark(
    order: Vertices, outward: Distances, inward: Distances, unreached: Distance, ceilings: Reals
) -> None:
    """Lower the ceilings on closeness in a landmark's strong component, by its two searches.

    `order` is that of the `outward` search from c, and holds just what those vertices reach. For a
    w that is after v in it, d(v, w) >= d(c, w) - d(c, v). For the others, d(v, w) >= d(v, c) -
    d(w, c), if w reaches c.
    """
    after = before = returning = size = 0.0
    for vertex in order:
        after += outward[vertex]
        size = max(size, outward[vertex], inward[vertex] if inward[vertex] != unreached else 0)
    for place, vertex in enumerate(order):
        out, back = float64(outward[vertex]), float64(inward[vertex])
        if inward[vertex] != unreached:
            total = after - (len(order) - place) * out + returning * back - before
            total -= _ROUNDING * len(order) * size
            if total > 0:
                ceilings[vertex] = min(ceilings[vertex], (len(order) - 1.0) ** 2 / total)
            before, returning = before + back, returning + 1
        after -= out
