"""The Poisson and negative binomial laws of a count, and how a record's counts lie against them."""

import math
from bisect import bisect_left
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from engine.core.arrays import FloatArray, IntArray
from engine.fielddata.models.inference import SIGNIFICANCE

_NEGLIGIBLE_EXCESS = 1e-9
"""With a variance-to-mean ratio this near 1, the negative binomial law is the Poisson and its formula loses digits."""
_HISTOGRAM_TAIL = 0.001
"""A histogram covers the counts seen, and all of the Poisson law but this much at each end."""


def count_cdf(count: ArrayLike, mean: float, vmr: float = 1.0) -> FloatArray:
    """P(N ≤ count) under the Poisson law or, for a variance-to-mean ratio above 1, under the negative binomial."""
    next_count = np.maximum(np.add(count, 1.0), 0)
    if vmr <= 1 + _NEGLIGIBLE_EXCESS:
        chance = special.gammaincc(next_count, mean)
    else:
        chance = special.betainc(mean / (vmr - 1), np.maximum(next_count, 1), 1 / vmr)
    return np.where(next_count > 0, chance, 0.0)


def count_quantile(chance: float, mean: float, vmr: float = 1.0) -> int:
    """The least count that is not exceeded with this chance, by bisection below Chebyshev's bound."""
    bound = math.ceil(mean + math.sqrt(mean * max(vmr, 1) / (1 - chance)))
    return bisect_left(range(bound), True, key=lambda count: bool(count_cdf(count, mean, vmr) >= chance))


@dataclass(frozen=True)
class PoissonBand:
    """The counts within which at least 95% of Poisson intervals keep, as on a control chart."""

    low: int
    high: int
    seen_outside: int
    expected_outside: float

    @classmethod
    def of(cls, counts: IntArray, mean: float) -> Self:
        """The band between the Poisson quantiles, and how many of the counts fall outside it."""
        low = count_quantile(SIGNIFICANCE / 2, mean)
        high = count_quantile(1 - SIGNIFICANCE / 2, mean)
        seen = int(((counts < low) | (counts > high)).sum())
        chance_outside = float(1 - count_cdf(high, mean) + count_cdf(low - 1, mean))
        return cls(low, high, seen, len(counts) * chance_outside)


@dataclass(frozen=True, eq=False)
class CountHistogram:
    """The share of intervals in each bin of counts: as seen, and under each law."""

    middles: FloatArray
    width: int
    seen: FloatArray
    poisson: FloatArray
    negative_binomial: FloatArray | None
    """None unless the variance exceeds the mean."""

    @classmethod
    def of(cls, counts: IntArray, mean: float, vmr: float, max_bins: int) -> Self:
        """The histogram with the narrowest bins of whole counts that number at most `max_bins`."""
        first = min(int(counts.min()), count_quantile(_HISTOGRAM_TAIL, mean))
        last = max(int(counts.max()), count_quantile(1 - _HISTOGRAM_TAIL, mean))
        width = math.ceil((last - first + 1) / max_bins)
        edges = np.arange(first, last + width + 1, width)
        middles = edges[:-1].astype(float) + (width - 1) / 2
        seen = np.bincount((counts - first) // width, minlength=len(middles)) / len(counts)
        poisson = np.diff(count_cdf(edges - 1, mean))
        negative_binomial = np.diff(count_cdf(edges - 1, mean, vmr)) if vmr > 1 else None
        return cls(middles, width, seen, poisson, negative_binomial)
