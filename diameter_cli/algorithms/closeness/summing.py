"""The tallies of each vertex's sums. `kernels/multisource/terms.py` names their columns."""

from dataclasses import dataclass, field
from typing import NamedTuple, Self

import numpy as np

from diameter_cli.algorithms.counting.census import Census, ReducedCensus
from diameter_cli.algorithms.multisource.network import Network
from diameter_cli.kernels.arrays import Distance, Flags, Reals, Vertices, aligned_rows
from diameter_cli.kernels.multisource.counters import counters_for
from diameter_cli.kernels.multisource.cutoff import Cutoff
from diameter_cli.kernels.multisource.lifting import lifted
from diameter_cli.kernels.multisource.sums import Sums
from diameter_cli.kernels.multisource.terms import COLUMNS, REACHED, SAMPLE_COLUMNS, Terms
from diameter_cli.kernels.runtime.lanes import MOST_LANES


@dataclass(eq=False)
class FoundSums:
    of_sources: list[Reals] = field(default_factory=lambda: [np.zeros((0, COLUMNS))])  # in order
    of_targets: Reals | None = None  # by vertex

    def __iadd__(self, other: "FoundSums") -> Self:
        self.of_sources += other.of_sources
        if self.of_targets is None:
            self.of_targets = other.of_targets
        elif other.of_targets is not None:
            with np.errstate(over="ignore", invalid="ignore"):  # the inverses of tiny weights
                self.of_targets += other.of_targets
        return self


class Summing(NamedTuple):
    """Gives `FoundSums`: those of the sources or, for a `sample`, of what they reach."""

    terms: Terms
    wanted: Flags = np.empty(0, np.bool_)  # see `Sums`
    sample: bool = False
    halved: bool = False  # see `Tally`
    takes_pairs: bool = True

    @property
    def bulky(self) -> bool:
        return self.sample or self.halved

    def one_way(self) -> "Summing":
        return self._replace(halved=True)

    def nothing(self) -> FoundSums:
        return FoundSums()

    def open(self, network: Network, sources: Vertices, first: int) -> Sums:
        own, others = network.loads
        slots = np.append(0, np.cumsum(np.maximum(own.depths(sources), 0) + 1, dtype=np.int64))
        room = MOST_LANES + int(slots[-1]) // 8 * 8 + 8  # in whole cache lines
        columns = SAMPLE_COLUMNS if self.sample else COLUMNS
        return Sums(
            self.terms,
            of_sources=aligned_rows(0 if self.sample else COLUMNS, room, np.float64),
            rows=aligned_rows(1, room, np.int32)[0],
            of_targets=aligned_rows(network.vertices * self.bulky, columns, np.float64),
            wanted=self.wanted,
            loads=others,
            slots=slots,
            counters=counters_for(others.depth + 1),
        )

    def close(self, kept: Sums, longest: Distance) -> FoundSums:
        if self.sample:
            return FoundSums([], kept.of_targets)
        kept.of_sources[REACHED] += kept.rows
        sums = kept.of_sources[:, : kept.slots[-1]].T
        return FoundSums([sums], kept.of_targets if self.halved else None)


class Verdicts(NamedTuple):
    """What a job of `Cutting` found, by source."""

    sums: Reals
    finished: Flags  # those whose sums are whole
    ceilings: Reals


class Cutting(NamedTuple):
    """Gives `Verdicts`. MS-BFS cuts short the searches that cannot reach the `goal`."""

    summing: Summing
    harmonic: bool
    goal: float
    reach: Reals  # a bound for each source of the step
    takes_pairs: bool = True
    halved: bool = False
    bulky: bool = False

    def open(self, network: Network, sources: Vertices, first: int) -> Cutoff:
        return Cutoff(
            self.summing.open(network, sources, first),
            network.forward.offsets,
            back=int(not network.directed),
            arcs=counters_for(1),
            harmonic=self.harmonic,
            goal=self.goal,
            reach=self.reach[first : first + len(sources)].copy(),
            ceilings=np.full(len(sources), np.inf),
            finished=np.zeros(len(sources), np.bool_),
        )

    def close(self, kept: Cutoff, longest: Distance) -> Verdicts:
        [sums] = self.summing.close(kept.sums, longest).of_sources
        return Verdicts(sums, kept.finished, kept.ceilings)


def sums_of(census: Census, terms: Terms) -> tuple[Vertices, Reals]:
    """The vertices whose sums a census has found, and those.

    One that is reduced or halved must be finished.
    """
    found, order = np.ascontiguousarray(np.concatenate(census.found.of_sources)), census.order
    if isinstance(census, ReducedCensus):
        sums = lifted(census.groups.folds, terms, order, found)
        return np.arange(len(sums), dtype=np.uint32), sums
    if census.found.of_targets is not None:
        with np.errstate(over="ignore", invalid="ignore"):
            found += census.found.of_targets[order]
    return order[: census.searched], found
