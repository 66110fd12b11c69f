"""What one search says of every vertex's eccentricity, and the choice of the next source.

`distances` are those of a search from c, `unreached` where there is no path. `totals`, the sums of
distances that break ties, are float32. The loops have no branches, so they vectorise.
"""

from diameter_cli.kernels.adjacency import ArcLists
from diameter_cli.kernels.arrays import Distance, Distances, Flags, Vertices
from diameter_cli.kernels.runtime.casts import float32, int64, uint64
from diameter_cli.kernels.runtime.jit import kernel
from diameter_cli.kernels.search.arc_lengths import arc_length


@kernel
def raise_lows(
    distances: Distances, unreached: Distance, mirror: Distance, low: Distances, totals: Distances
) -> None:
    """A vertex that c reaches has a backward eccentricity of at least d(c, v).

    On an undirected graph it is also at least e(c) - d(c, v): pass e(c) as `mirror`, or else 0.
    """
    for vertex in range(len(distances)):
        distance = distances[vertex]
        reached = distance != unreached
        low[vertex] = max(low[vertex], max(distance, mirror - distance) if reached else 0)
        totals[vertex] += float32(distance) if reached else float32(0)


@kernel
def bound_through(
    outward: Distances,
    inward: Distances,
    unreached: Distance,
    eccentricity: Distance,
    mirror: Distance,
    low: Distances,
    high: Distances,
) -> None:
    """For v in the strong component of c: e(c) - d(c, v) <= e(v) <= d(v, c) + e(c).

    `outward` holds d(c, v) and `inward` d(v, c). `mirror` is e(c), or 0 to forgo the lower bound.
    """
    for vertex in range(len(outward)):
        inside = max(outward[vertex], inward[vertex]) != unreached
        low[vertex] = max(low[vertex], mirror - outward[vertex] if inside else 0)
        high[vertex] = min(high[vertex], inward[vertex] + eccentricity if inside else unreached)


@kernel
def bound_neighbours(
    reverse: ArcLists, vertices: Vertices, eccentricities: Distances, high: Distances
) -> None:
    """From u, whatever v reaches is within length(u, v) + e(v)."""
    offsets, sources, weights = reverse
    for place, vertex in enumerate(vertices):
        for arc in range(uint64(offsets[vertex]), uint64(offsets[vertex + uint64(1)])):
            through = eccentricities[place] + arc_length(weights, arc)
            high[sources[arc]] = min(high[sources[arc]], through)


@kernel
def select(candidates: Flags, first: Distances, second: Distances, sign: int) -> int:
    """The candidate with the greatest (sign 1) or least (sign -1) key, `second` breaking ties.

    Returns -1 if there is no candidate.
    """
    best = 0
    while best < len(candidates) and not candidates[best]:
        best += 1
    if best == len(candidates):
        return -1
    lead, tie = sign * first[best], sign * second[best]
    for vertex in range(uint64(best), uint64(len(candidates))):
        key = sign * first[vertex]
        if candidates[vertex] & (key >= lead) and (key > lead or sign * second[vertex] > tie):
            best, lead, tie = int64(vertex), key, sign * second[vertex]
    return best
