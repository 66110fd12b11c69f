"""The tally of the longest distance from each source and, if wanted, to each target."""

from typing import NamedTuple

from diameter_cli.kernels.arrays import Distance, Distances
from diameter_cli.kernels.runtime.intrinsics import Row, any_bits
from diameter_cli.kernels.runtime.jit import inline
from diameter_cli.kernels.runtime.lanes import Lanes, greatest_lane, where


class Maxima(NamedTuple):
    of_sources: Distances  # by place
    of_targets: Distances  # by vertex. It comes zero, or empty if it is not wanted

    @inline
    def add_source(self, place: int, eccentricity: Distance) -> None:
        self.of_sources[place] = eccentricity

    @inline
    def add_pair(self, place: int, vertex: int, distance: Distance) -> None:
        if len(self.of_targets):
            self.of_targets[vertex] = max(self.of_targets[vertex], distance)

    @inline
    def add_row(self, first: int, vertex: int, distances: Lanes, told: Lanes) -> None:
        if len(self.of_targets):
            farthest = greatest_lane(where(told, distances, 0))
            self.of_targets[vertex] = max(self.of_targets[vertex], farthest)

    @inline
    def add_arrivals(self, first: int, vertex: int, arrivals: Row, level: int) -> None:
        if len(self.of_targets):
            self.of_targets[vertex] = max(self.of_targets[vertex], level * any_bits(arrivals))
