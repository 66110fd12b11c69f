"""Going through a list of vertices, and searching from those that the rules leave open."""

from typing import NamedTuple

from diameter_cli.kernels.arrays import Distance, Integers
from diameter_cli.kernels.checker.rules import (
    Partition,
    Side,
    component_rule,
    detour_rule,
    exit_rule,
    search_rule,
)
from diameter_cli.kernels.checker.traversal import Findings
from diameter_cli.kernels.runtime.jit import inline, kernel

_SMALL = 16  # a component for which the component rule is close enough


class Duty(NamedTuple):
    """One lane's part in proving floor <= e <= ceiling for `vertices`, grouped by component."""

    vertices: Integers
    floor: Distance
    ceiling: Distance
    lane: int
    lanes: int
    visits: int  # after this many, the kernel returns


@inline
def next_open(
    side: Side, opposite: Side, parts: Partition, duty: Duty, start: int, found: Findings
) -> int:
    """The index of the lane's next vertex that needs a search, or the length of the list."""
    for i in range(start, len(duty.vertices)):
        v = duty.vertices[i]
        part = parts.of[v]
        size = parts.starts[part + 1] - parts.starts[part]
        is_first = i == 0 or part != parts.of[duty.vertices[i - 1]]
        if is_first and component_rule(side, parts, part) and size > _SMALL:
            exit_rule(side, parts, v, found)
            detour_rule(side, opposite, parts, v, found)
        # Lanes share a large component, and take the others whole.
        turn = i if 8 * size > len(parts.of) else part
        is_open = side.lower[v] < duty.floor or side.upper[v] > duty.ceiling
        if is_open and turn % duty.lanes == duty.lane:
            return i
    return len(duty.vertices)


@kernel
def search_singly(
    side: Side, opposite: Side, parts: Partition, duty: Duty, start: int, found: Findings
) -> tuple[int, int]:
    """Search from the open vertices. Return the index at which to go on, and the visits made."""
    visits = 0
    while visits < duty.visits:
        start = next_open(side, opposite, parts, duty, start, found)
        if start == len(duty.vertices):
            break
        v = duty.vertices[start]
        start += 1
        maybe_less, maybe_more = side.lower[v] < duty.floor, side.upper[v] > duty.ceiling
        farthest = search_rule(side, opposite, parts, v, found)
        visits += found.tally[0]
        if maybe_more and parts.starts[parts.of[v] + 1] - parts.starts[parts.of[v]] > 1:
            detour_rule(side, opposite, parts, v, found)
            visits += found.tally[0] * parts.directed
        if maybe_less:  # what is far from v is likely to be far from many others
            search_rule(opposite, side, parts, farthest, found)
            visits += found.tally[0]
    return start, visits


@kernel
def gather(
    side: Side,
    opposite: Side,
    parts: Partition,
    duty: Duty,
    start: int,
    found: Findings,
    out: Integers,
) -> tuple[int, int]:
    """Fill `out` with open vertices. Return the index at which to go on, and their number."""
    for count in range(len(out)):
        start = next_open(side, opposite, parts, duty, start, found)
        if start == len(duty.vertices):
            return start, count
        out[count] = duty.vertices[start]
        start += 1
    return start, len(out)
