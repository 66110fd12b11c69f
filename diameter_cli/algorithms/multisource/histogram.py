"""The tally of the pairs at each distance."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from diameter_cli.algorithms.multisource.bins import Bins
from diameter_cli.algorithms.multisource.network import Network
from diameter_cli.kernels.arrays import (
    Distance,
    Distances,
    Flags,
    Indices,
    Integers,
    Vertices,
    aligned_rows,
)
from diameter_cli.kernels.multisource import histograms
from diameter_cli.kernels.multisource.counters import counters_for
from diameter_cli.kernels.multisource.events import WIDTH
from diameter_cli.kernels.multisource.histograms import ALL, SampleRanks
from diameter_cli.kernels.multisource.lengths import HALF, LengthCounts
from diameter_cli.kernels.reduction.folds import DEEPEST
from diameter_cli.kernels.runtime.lanes import MOST_LANES

BLOCK = 1024  # the distances among this many of a sample are kept, to judge its error by


@dataclass(eq=False)
class PairCounts:
    """Row ALL is about every pair; row CROSSED is about those among the vertices of a sample."""

    counts: Integers = field(default_factory=lambda: np.zeros((2, 1), np.int64))  # by bin
    longest: Distance = 0
    block: Distances | None = None  # a row for each of the sample's first, a column for each source
    # Only with weights: each source's part of `sums`, and the sum of all distances, if whole.
    parts: list[NDArray[np.float64]] = field(default_factory=list)
    total: int = 0
    target: int | None = None  # if only some count: one to which a distance is the `longest`

    @property
    def sums(self) -> NDArray[np.float64]:
        """Those of d / width and of 1 / d, for each row. The order of the jobs changes no digit."""
        with np.errstate(over="ignore"):  # the inverses of tiny weights
            return np.sort(np.concatenate([np.zeros((1, 2, 2)), *self.parts]), axis=0).sum(axis=0)

    def doubled(self) -> "PairCounts":
        """With the reverse of each pair."""
        with np.errstate(over="ignore"):
            parts = [2 * part for part in self.parts]
        return PairCounts(2 * self.counts, self.longest, None, parts, 2 * self.total)

    def __iadd__(self, other: "PairCounts") -> Self:
        if (more := other.counts.shape[1] - self.counts.shape[1]) > 0:
            self.counts = np.pad(self.counts, [(0, 0), (0, more)])
        self.counts[: len(other.counts), : other.counts.shape[1]] += other.counts
        if self.target is None or other.longest > self.longest:
            self.target = other.target
        self.longest = max(self.longest, other.longest)
        self.parts += other.parts
        self.total += other.total
        return self


class Binning(NamedTuple):
    """Gives `PairCounts`. The step's sources may be those of a `sample`, from rank `earlier` on."""

    bins: Bins
    sample: Vertices = np.empty(0, np.uint32)
    earlier: int = 0
    near: float = 0.0  # see `LengthCounts`
    summed: bool = True  # likewise
    halved: bool = False  # see `Tally`
    targets: Flags | None = None  # if only the pairs to these count
    takes_pairs: bool = True
    bulky: bool = False

    @classmethod
    def exact(cls, bins: Bins, targets: Flags | None = None) -> "Binning":
        """For a census, which needs no sums if the counts give them, or if it is a recount."""
        return cls(bins, summed=not (bins.are_units or bins.origin), targets=targets)

    def nothing(self) -> PairCounts:
        return PairCounts()

    def one_way(self) -> "Binning":
        return self._replace(halved=True)

    def open(self, network: Network, sources: Vertices, first: int) -> Any:
        sample, count = self._ranks(network, self.earlier + first, len(sources)), len(sources)
        cells = aligned_rows(1, MOST_LANES, np.int32)[0]
        farthest = np.empty(0, network.forward.unreached.dtype)
        if self.targets is not None:
            farthest = self.targets.astype(farthest.dtype) - 1
        if network.weighted:
            return self._lengths(sample, count, cells, farthest)
        counts = np.zeros((2, network.vertices + 2 * DEEPEST + 1), np.int64)
        if len(self.sample) or len(farthest) or network.contracted:
            return histograms.SampleCounts(counts, sample, aligned_rows(1), cells, farthest)
        laden = np.zeros(count + -count % WIDTH, np.bool_)
        laden[:count] = network.loads[0].depths(sources) >= 0
        masks = np.packbits(laden, bitorder="little").view("<u8").astype(np.uint64).reshape(-1, 8)
        counters = counters_for(network.loads[1].depth + 1)
        mirrored = not network.directed
        return histograms.LoadCounts(counts, sources, *network.loads, mirrored, masks, counters)

    def _lengths(
        self, sample: SampleRanks, sources: int, cells: Indices, farthest: Distances
    ) -> LengthCounts:
        bins, room = self.bins, MOST_LANES + sources + -sources % 8  # in whole cache lines
        return LengthCounts(
            np.zeros((2 if len(self.sample) else 1, bins.count), np.int64),
            sample,
            bins.origin,
            bins.width,
            float(self.near),
            self.summed,
            sums=aligned_rows(4, room, np.float64).reshape(2, 2, room),
            halves=aligned_rows(2, room, np.int64),
            recent=np.zeros(bins.count + 1, np.int32),
            cells=cells,
            farthest=farthest,
        )

    def _ranks(self, network: Network, earlier: int, count: int) -> SampleRanks:
        so_far = self.sample[: earlier + count]
        ranks = np.full(network.vertices if len(so_far) else 0, histograms.UNSAMPLED, np.uint32)
        ranks[so_far] = np.arange(len(so_far), dtype=np.uint32)
        noted = min(len(so_far), BLOCK) if earlier < BLOCK else 0
        return SampleRanks(ranks, earlier, np.full((noted, count), network.forward.unreached))

    def close(self, kept: Any, longest: Distance) -> PairCounts:
        block = kept.sample.block if len(self.sample) else None
        target = None
        if self.targets is not None:
            target = int(kept.farthest.argmax())
            longest = kept.farthest[target].item()
        if isinstance(kept, LengthCounts):
            # A step holds the results of all its jobs, and fresh memory is slow to come by.
            kept.counts[ALL] += kept.recent[:-1]
            counts = kept.counts.astype(np.min_scalar_type(-1 - kept.counts.max()))
            low, high = kept.halves.sum(axis=1, dtype=object)
            total = (high << HALF) + low
            sums = kept.sums.transpose(2, 0, 1)[kept.sums.any(axis=(0, 1))].copy()
            return PairCounts(counts, longest, block, [sums], total, target)
        longest = int(np.flatnonzero(kept.counts[ALL, : longest + 2 * DEEPEST + 1]).max(initial=0))
        return PairCounts(kept.counts[:, : longest + 1].copy(), longest, block, target=target)
