"""What a sample of targets says of each vertex, with intervals that hold at least 95% of the time.

Each measure is the mean of some term over the targets. A sample's own spread would understate its
error, as it may miss a few targets whose terms lie far out. So a margin m is the one at which

    m = SPREADS * sqrt((variance + m * room) / count),

where `room` is how far a term can lie from the mean on that side. That is the variance if the
error were all due to such targets. For terms of 0 and 1, it is nearly Wilson's score interval.
"""

from typing import NamedTuple

import numpy as np

from diameter_cli.algorithms.closeness.known import ratio
from diameter_cli.kernels.arrays import Reals
from diameter_cli.kernels.lazy import lazy
from diameter_cli.kernels.multisource.terms import INVERSE_SQUARES, REACHED, SQUARES, Terms

# More than 1.96, since all vertices share one sample: when it is unlucky, many miss at once.
SPREADS = 2.25


class Ranges(NamedTuple):
    """Estimates, and the ends of their intervals."""

    value: Reals
    lower: Reals
    upper: Reals

    def times(self, factor: Reals | float) -> "Ranges":
        return Ranges(*(end * factor for end in self))


class Certainties(NamedTuple):
    """What is certain of each vertex."""

    targets: Reals  # other than itself
    reached: Reals | None  # of those, if known
    nearest: Reals  # no target is nearer
    longest: float  # or farther


class _Spread(NamedTuple):
    """The margin on a side is the m with m**2 = `shown` + 2 m times that side's term."""

    span: Ranges  # the mean, and the least and greatest that it can be
    shown: Reals
    below: Reals
    above: Reals

    def ranges(self) -> Ranges:
        (mean, least, most), shown, below, above = self
        with np.errstate(over="ignore", invalid="ignore"):
            lower = np.fmax(mean - below - np.sqrt(below**2 + shown), least)
            upper = np.fmin(mean + above + np.sqrt(above**2 + shown), most)
        return Ranges(mean, np.fmin(lower, mean), np.fmax(upper, mean))


class VertexIntervals:
    """`sums` are over the sample, which has `drawn` targets for each vertex."""

    def __init__(self, terms: Terms, sums: Reals, drawn: Reals, certain: Certainties) -> None:
        self._terms, self._sums, self._drawn, self._certain = terms, sums, drawn, certain
        self.met = sums[:, REACHED].copy()
        self._unseen = 1 - ratio(drawn, certain.targets, 1)  # as a share of the targets

    def _spread(self, total: Reals, squares: Reals, count: Reals, span: Ranges) -> _Spread:
        """`span` has the least and greatest of some terms, and a value for no terms."""
        with np.errstate(over="ignore", invalid="ignore", divide="ignore"):
            mean = np.where(count > 0, total / count, span.value)
            # Rounded, so that the order in which the squares were added changes no digit.
            digits, power = np.frexp(np.maximum(squares / count - mean**2, 0))
            variance = np.ldexp(digits.round(7), power)
            shown = SPREADS**2 * self._unseen * variance / (count - 1)
            below, above = (SPREADS**2 / 2 * abs(end - mean) / count for end in span[1:])
        return _Spread(span._replace(value=mean), shown, below, above)

    @lazy
    def _lengths(self) -> _Spread:
        unit, certain = self._terms.unit, self._certain
        with np.errstate(over="ignore"):
            span = Ranges(
                np.array(np.nan), certain.nearest / unit, np.array(certain.longest) / unit
            )
            total = self._terms.totals(self._sums) / unit
        return self._spread(total, self._sums[:, SQUARES], self.met, span)

    @lazy
    def mean(self) -> Ranges:
        """NaN for a vertex that has reached none of the sample."""
        return self._lengths.ranges().times(self._terms.unit)

    @lazy
    def reached(self) -> Ranges:
        certain, met = self._certain, self.met
        if certain.reached is not None:
            return Ranges(certain.reached, certain.reached, certain.reached)
        shares = self._spread(met, met, self._drawn, Ranges(*np.array([0.0, 0, 1]))).ranges()
        value, lower, upper = shares.times(certain.targets)
        most = met + certain.targets - self._drawn
        return Ranges(
            value.round(), np.maximum(np.floor(lower), met), np.minimum(np.ceil(upper), most)
        )

    @lazy
    def harmonic(self) -> Ranges:
        unit, certain, zero = self._terms.unit, self._certain, np.array(0.0)
        span = Ranges(zero, zero, unit / np.maximum(certain.nearest, self._terms.least))
        total, squares = self._terms.inverses(self._sums) * unit, self._sums[:, INVERSE_SQUARES]
        # If it is known how many targets a vertex reaches, the others need not blur its mean term.
        count, whole = (
            (self._drawn, certain.targets)
            if certain.reached is None
            else (self.met, certain.reached)
        )
        return self._spread(total, squares, count, span).ranges().times(whole / unit)

    @lazy
    def closeness(self) -> Ranges:
        """Its ends are from the least and the most favourable ends of the reach and the mean."""
        reached, mean = self.reached, self.mean
        share = Ranges(*(ratio(end, self._certain.targets, 0) for end in reached))
        value = np.nan_to_num(ratio(share.value, mean.value, 0), posinf=np.inf)
        # Where the mean may be zero, so may the closeness be; or else the total is one short arc.
        lower = ratio(share.lower, mean.upper, 0) * (mean.lower > 0)
        least = np.maximum(mean.lower, self._terms.least / np.maximum(reached.upper, 1))
        upper = ratio(share.upper, least, 0)
        return Ranges(value, np.minimum(lower, value), np.maximum(upper, value))

    def shortfalls(self, error: float) -> Reals:
        """How many times as large a sample would bring each mean's margin down to this share."""
        span, shown, below, above = self._lengths
        with np.errstate(over="ignore", invalid="ignore", divide="ignore"):
            margin = error * span.value
            times = (2 * np.maximum(below, above) + shown / margin) / margin
        return np.where(np.isnan(times), np.inf, times)
