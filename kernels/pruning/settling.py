"""Bound and search one strong component after another, at the cost of what each search reaches.

Invariant: low[v] <= e(v) <= high[v]. A vertex is open while `low` is under `cutoff`, and `high` is
above `ceiling`, `enough[v]` and `low[v] * stretch`. Within a component the rule is that of Dragan,
Habib and Viennot: search from the open vertex of least lower bound and, if that bound was not
tight, back from the vertex farthest from it. For the diameter, that alternates with the vertex of
greatest upper bound, as in BoundingDiameters.
"""

from typing import NamedTuple

from diameter_cli.kernels.adjacency import ArcLists
from diameter_cli.kernels.arrays import Distance, Distances, Offsets, Vertices
from diameter_cli.kernels.pruning.dag import PivotTrees, bound_from_successors
from diameter_cli.kernels.runtime.casts import int64, uint64
from diameter_cli.kernels.runtime.jit import inline, kernel
from diameter_cli.kernels.search.arc_lengths import arc_length
from diameter_cli.kernels.search.components import ComponentLists
from diameter_cli.kernels.search.short import SearchWorkspace, search_from


class Bounds(NamedTuple):
    low: Distances
    high: Distances
    enough: Distances


class SettleLimits(NamedTuple):
    """What closes a vertex, and the best eccentricities known, which may tighten that."""

    stretch: Distance  # 1, plus what float weights allow
    ceiling: Distance
    cutoff: Distance
    rising: bool  # whether `ceiling` follows the greatest lower bound, once that is above `longest`
    longest: Distance
    least: (
        Distance  # `cutoff` follows the least upper bound under this, of the vertices that matter
    )


class Effort(NamedTuple):
    """How far one call goes. Work is counted in vertices and arcs visited."""

    work: int  # after this much, open vertices of small components are listed for bulk search
    small: int  # the most vertices of such a component
    # An open component is stubborn if it has `large` vertices, or has taken `tries` and `patience`.
    large: int
    tries: int
    patience: int


class SettleWorkspace(NamedTuple):
    """Each call leaves the first two as they came."""

    outward: Distances  # `unreached` on the components' members, and -1 elsewhere
    inward: Distances  # all -1
    search: SearchWorkspace


@inline
def _choose(
    offsets: Offsets,
    group: Vertices,
    bounds: Bounds,
    limits: SettleLimits,
    far: bool,
    helping: bool,
) -> int:
    """The open vertex of least `low` and then greatest degree or, if `far`, of greatest `high`.

    If `helping`, any undecided vertex will do. Returns -1 if none is open.
    """
    (low, high, enough), (stretch, ceiling, cutoff, _, _, _) = bounds, limits
    best, lead, tie, waiting = int64(-1), ceiling, 0, False
    for vertex in group:
        if high[vertex] <= low[vertex] * stretch:
            continue
        matters = (high[vertex] > max(ceiling, enough[vertex])) & (low[vertex] < cutoff)
        waiting |= matters
        key = -high[vertex] if far else low[vertex]
        if (matters or helping) and (best < 0 or key <= lead):
            degree = int64(offsets[vertex + uint64(1)]) - int64(offsets[vertex])
            if best < 0 or key < lead or degree > tie:
                best, lead, tie = int64(vertex), key, degree
    return best if waiting else -1


@inline
def _bound_from_below(arcs: ArcLists, vertex: int, low: Distances) -> None:
    """For a vertex on no cycle: every path from it starts with its arc, if it has just one."""
    offsets, targets, weights = arcs
    first, last = int64(offsets[vertex]), int64(offsets[vertex + 1])
    if last == first + 1:
        low[vertex] = max(low[vertex], arc_length(weights, first) + low[targets[first]])
    elif weights is None and last > first:
        low[vertex] = max(low[vertex], 1)


@kernel
def settle(
    arcs: ArcLists,
    reverse: ArcLists,
    directed: bool,
    components: ComponentLists,
    trees: PivotTrees,
    bounds: Bounds,
    limits: SettleLimits,
    effort: Effort,
    workspace: SettleWorkspace,
    component: int,
    log: Vertices,
    batch: Vertices,
) -> tuple[int, bool, int, int, int, int, int, int]:
    """Close the components from `component` on, successors first, up to the first stubborn one.

    `log` gets the sources of forward searches from its start, and of backward ones from its end.
    `batch` gets the vertices that are left for bulk search. The call ends when either is full.

    Returns the next component and whether it is stubborn; the forward searches, the backward ones
    and the size of the batch; the work; and the witnesses of `longest` and `least`, or -1.
    """
    (_, members, starts), (low, high, enough) = components, bounds
    stretch, ceiling, cutoff, rising, longest, least = limits
    outward, inward, search = workspace
    order, unreached = search.order, search.heap.unreached
    mirrored = stretch == 1 or not directed  # else e(c) - d(c, v) may be all rounding error
    ahead = behind = filled = work = back_work = 0
    far = near = int64(-1)
    turn, began, antipode = 0, 0, int64(-1)  # within the component
    while component < len(starts) - 1:
        group = members[starts[component] : starts[component + 1]]
        if directed and not turn:
            bound_from_successors(arcs, components, group, trees, high)
            if len(group) == 1:
                _bound_from_below(arcs, int64(group[0]), low)
        if rising or least >= 0:
            for vertex in group:
                if rising and low[vertex] > longest:
                    far, longest = int64(vertex), low[vertex]
                    ceiling = max(ceiling, longest * stretch)
                if high[vertex] < least and enough[vertex] < unreached:
                    near, least = int64(vertex), high[vertex]
                    cutoff = min(cutoff, least * (2 - stretch))
        now, odd = SettleLimits(stretch, ceiling, cutoff, rising, longest, least), turn % 2 == 1
        source = _choose(arcs.offsets, group, bounds, now, rising and odd, rising and not odd)
        if source >= 0 and work >= effort.work and not turn:
            if filled + len(group) > len(batch) and (len(group) <= effort.small or not len(batch)):
                break
            if len(group) <= effort.small:
                for vertex in group:
                    batch[filled] = vertex
                    filled += high[vertex] > max(low[vertex] * stretch, ceiling, enough[vertex])
                source = -1
            elif work > effort.work + 16 * effort.patience:
                break
        if source < 0:
            component, turn, began, antipode = component + 1, 0, work, int64(-1)
            continue
        if len(group) >= effort.large or (turn >= effort.tries and work - began > effort.patience):
            return component, True, ahead, behind, filled, work, far, near
        if ahead + behind == len(log):
            break

        source, hoped = antipode if antipode >= 0 else source, max(low[source], ceiling)
        count, scanned = search_from(arcs, source, outward, search)
        log[ahead], farthest = source, int64(order[count - 1])
        eccentricity = outward[farthest]
        ahead, work, turn = ahead + 1, work + count + scanned + 3 * len(group), turn + 1
        for vertex in group:
            low[vertex] = max(low[vertex], eccentricity - outward[vertex] if mirrored else 0)
            if not directed:
                low[vertex] = max(low[vertex], outward[vertex])
                high[vertex] = min(high[vertex], outward[vertex] + eccentricity)
        for place in range(uint64(count)):
            outward[order[place]] = unreached
        low[source] = high[source] = eccentricity
        missed = eccentricity > hoped * stretch
        if not directed:
            antipode = farthest if missed and antipode < 0 else int64(-1)
            continue

        if len(group) > 1 and ahead + behind < len(log):
            for vertex in group:
                inward[vertex] = unreached
            count, scanned = search_from(reverse, source, inward, search)
            for vertex in group:
                low[vertex] = max(low[vertex], inward[vertex])
                high[vertex] = min(high[vertex], inward[vertex] + eccentricity)
                inward[vertex] = -1
            behind, work = behind + 1, work + count + scanned
            log[-behind] = source
        # Far more may lie upstream than downstream, so these searches are rationed.
        if (
            missed
            and ahead + behind < len(log)
            and back_work <= work // (2 if len(group) > effort.small else 8)
        ):
            count, scanned = search_from(reverse, farthest, outward, search)
            if rising and outward[order[count - 1]] > longest:
                far, longest = int64(order[count - 1]), outward[order[count - 1]]
                ceiling = max(ceiling, longest * stretch)
            for place in range(uint64(count)):
                vertex = order[place]
                low[vertex], outward[vertex] = max(low[vertex], outward[vertex]), unreached
            behind, work = behind + 1, work + count + scanned
            back_work += count + scanned
            log[-behind] = farthest
    return component, False, ahead, behind, filled, work, far, near
