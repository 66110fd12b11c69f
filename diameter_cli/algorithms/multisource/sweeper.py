"""One thread's rows for the sweep of a hierarchy, and the strides by which a batch goes through."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from diameter_cli.algorithms.directions import Direction
from diameter_cli.algorithms.tuning import Tuning
from diameter_cli.kernels.arrays import Distance, Distances, Vertices, aligned_rows
from diameter_cli.kernels.multisource import phast
from diameter_cli.kernels.multisource.phast import BLANK, GREATEST, HEARD, Stack, Trail
from diameter_cli.kernels.reduction.hierarchy import Hierarchy
from diameter_cli.kernels.runtime.lanes import ROW_BYTES


def cap_above(longest: Distance, unreached: np.generic, tuning: Tuning) -> np.generic:
    """What stands for no path in the narrowest lanes that hold `longest`. It has their type."""
    if unreached.dtype.kind == "f":
        return unreached
    caps = np.uint16(tuning.lane_caps[0]), np.uint32(tuning.lane_caps[1])
    widest = unreached if unreached.itemsize == 8 else np.uint32(unreached.item())
    return next((cap for cap in caps if longest < int(cap)), widest)


class Sweeper:
    """A batch goes `up`, and then `down`. No arc of the hierarchy may be as long as `cap`."""

    def __init__(self, hierarchy: Hierarchy, cap: np.generic, tuning: Tuning) -> None:
        self._hierarchy, self._tuning, self._cap = hierarchy, tuning, cap
        self.lanes, height = ROW_BYTES // cap.itemsize, hierarchy.height
        changed = np.zeros(height, np.bool_)
        self._stack = Stack(self._rows(height), changed, self._rows(3), cap.item())
        self._stack.spare[BLANK] = cap
        # Room for every ancestor of every source. What no climb uses is never paged in.
        room = min(len(hierarchy.numbers), self.lanes * (height - hierarchy.tree.top)) + 1
        self._climbed = np.zeros(room, np.int64), self._rows(room), np.zeros(2, np.int64)
        self._climbed[0][0] = -1

    def _rows(self, count: int) -> Distances:
        return aligned_rows(count, self.lanes, self._cap.dtype, cleared=False)

    def up(self, direction: Direction, batch: Vertices) -> Iterator[int]:
        """Climb, and cross the top. Yields the rows read in each stride."""
        hierarchy, stack = self._hierarchy, self._stack
        numbers = hierarchy.numbers[batch].astype(np.int64)
        lanes = np.argsort(numbers).astype(np.int64)
        self._trail = Trail(np.append(numbers[lanes], -1), lanes, *self._climbed)
        stack.rows[:], stack.changed[:] = self._cap, False
        lists = hierarchy.arcs(direction)
        effort = int(self._tuning.stride / self._tuning.row_costs[0]) + 1
        climbed, settled = phast.climb(lists, hierarchy.tree, stack, self._trail), False
        while not settled:
            settled, read = phast.cross(lists, hierarchy.tree.top, stack, effort)
            yield read + climbed
            climbed = 0

    def down(
        self, direction: Direction, kept: Any, first: int, halved: bool
    ) -> Iterator[tuple[int, int]]:
        """Tell a tally of the batch at `first`. Yields the rows and pairs met in each stride."""
        tree, stack, trail = self._hierarchy.tree, self._stack, self._trail
        stack.spare[HEARD], stack.spare[GREATEST] = self._cap, 0
        given = self._hierarchy.arcs(direction.opposite), tree, stack, trail, kept, first, halved
        # Any path from a source may cross the whole top, which must therefore count in `longest`.
        end = max(int(trail.sources.max()) + 1, tree.top) if halved else len(tree.vertices)
        rows = int(self._tuning.stride / self.lanes) + 1
        for start in range(0, end, rows):
            stop = min(start + rows, end)
            yield stop - start, phast.descend(*given, start, stop)

    @property
    def longest(self) -> Distance:
        """Of the distances that the last batch found."""
        return self._stack.spare[GREATEST].max().item()

    def widened(self, unreached: np.generic) -> "Sweeper | None":
        """One with wider lanes, if the last batch may have lost a distance in these."""
        cap = cap_above(self.longest + self._hierarchy.longest, unreached, self._tuning)
        if cap.item() <= self._cap.item():
            return None
        return Sweeper(self._hierarchy, cap, self._tuning)
