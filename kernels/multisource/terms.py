"""The terms of a vertex's sums, in a form that adds up to the same in any order.

Each term is split into a multiple of some power of two, and a small rest. Either part then adds up
without rounding, so equal vertices tie to the last bit, whatever traversal, reduction or threads
found their distances. Where the terms span too many digits for that, the rests are rounded, and
the sum is still no worse than a plain one.

Demmel and Nguyen (2013), "Fast reproducible floating-point summation".
"""

import math
from typing import Any, NamedTuple, Self

import numpy as np

from diameter_cli.kernels.adjacency import Adjacency
from diameter_cli.kernels.arrays import Distance, Reals
from diameter_cli.kernels.runtime.casts import float64, int64
from diameter_cli.kernels.runtime.jit import inline
from diameter_cli.kernels.runtime.lanes import MOST_LANES, Lanes, cast_lanes, where

# The columns of a vertex's sums. An estimate needs the last two as well, which are plain sums.
REACHED, TOTAL, TOTAL_REST, INVERSES, INVERSES_REST, SQUARES, INVERSE_SQUARES = range(7)
COLUMNS, SAMPLE_COLUMNS = 5, 8  # the latter fill a cache line
# With this numerator, the inverses of small distances are whole, and 1/3 + 1/6 ties with 1/2.
_MULTIPLE = float(math.lcm(*range(1, 23)))
PLAIN_BLUR = 1e-12  # the share by which plain sums of floats may differ with their order


class Terms(NamedTuple):
    numerator: float  # of every inverse
    least: float  # the shortest distance above zero
    unit: float  # of the distances that are squared: a power of two amid the weights
    # Adding one of these to a term, and taking it away again, leaves the term's upper part.
    total_shift: float
    inverse_shift: float

    @classmethod
    def of(cls, arcs: Adjacency) -> Self:
        n, weights, least, most = arcs.vertices, arcs.weights, 1.0, 1.0
        if weights is not None and weights.any():
            most = float(weights.max())
            least = float(weights.min(initial=weights.max(), where=weights > 0))
        unit = math.ldexp(1, max((math.frexp(least)[1] + math.frexp(most)[1]) // 2 - 1, -1000))
        if arcs.unreached.dtype.kind == "f":
            return cls(1.0, least, unit, _shift(n * n * most), _shift(n / least))
        # Whole totals are exact up to 2**106 / n, which is beyond 2**75.
        return cls(
            _MULTIPLE, least, unit, 1.5 * 2 ** (105 - n.bit_length()), _shift(n * _MULTIPLE / least)
        )

    def totals(self, sums: Reals) -> Reals:
        return sums[:, TOTAL] + sums[:, TOTAL_REST]

    def inverses(self, sums: Reals) -> Reals:
        """The rest of an infinite one is NaN."""
        upper = sums[:, INVERSES]
        return np.where(upper < math.inf, upper + sums[:, INVERSES_REST], upper) / self.numerator

    def blur(self, inverses: Reals, vertices: int) -> Reals:
        """The share by which rounding may part sums of inverses that are truly equal.

        Each inverse is rounded, and a sum that lies mostly in the rests is a plain one.
        """
        rests = vertices * self.inverse_shift / self.numerator / 2**52
        return 1e-15 + PLAIN_BLUR * rests / np.maximum(inverses, rests)


def _shift(most: float) -> float:
    """For sums of up to `most`. Zero leaves the terms whole."""
    return math.ldexp(3, math.frexp(most)[1]) if most < 1e300 else 0.0


@inline
def split(terms: Terms, distance: Distance) -> tuple[float, float, float, float]:
    """The two parts of a distance, and those of its inverse."""
    real = float64(distance)
    slip = int64(min(distance, 1 << 61)) - int64(min(real, 1 << 61))  # lost in becoming a float
    inverse = terms.numerator / real if distance else 0.0
    upper = real + terms.total_shift - terms.total_shift
    upper_inverse = inverse + terms.inverse_shift - terms.inverse_shift
    return upper, real - upper + slip, upper_inverse, inverse - upper_inverse


@inline
def has_upper_parts(terms: Terms, lanes: int) -> bool:
    """Whether a row's distances can. Not in 16 bits, nor in 32 if those parts step by 2**32."""
    return 4 * lanes == MOST_LANES or (2 * lanes == MOST_LANES and terms.total_shift < 2.0**84)


@inline
def split_lanes(terms: Terms, lengths: Lanes, lanes: int) -> tuple[Lanes, Lanes, Lanes, Lanes]:
    """`split` of each, in a piece of a row that has so many `lanes`."""
    reals = cast_lanes(lengths, float64)
    inverses = where(lengths > 0, terms.numerator / reals, 0)
    upper = reals + terms.total_shift - terms.total_shift
    upper_inverses = inverses + terms.inverse_shift - terms.inverse_shift
    rests = reals
    if 4 * lanes == MOST_LANES:  # of 64 bits, which a float may not hold
        rests = cast_lanes(lengths - cast_lanes(upper, lengths), float64)
    elif has_upper_parts(terms, lanes):
        rests = reals - upper
    return upper, rests, upper_inverses, inverses - upper_inverses


@inline
def add_terms(sums: Any, parts: tuple[float, float, float, float], times: int) -> None:
    """To one vertex's sums."""
    sums[REACHED] += times
    sums[TOTAL] += times * parts[0]
    sums[TOTAL_REST] += times * parts[1]
    sums[INVERSES] += times * parts[2]
    sums[INVERSES_REST] += times * parts[3]
