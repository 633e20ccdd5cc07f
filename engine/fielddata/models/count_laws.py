"""The Poisson and negative binomial laws of a count, and how a record's counts lie against them."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from engine.core.arrays import FloatArray, IntArray
from engine.core.progress import UNWATCHED, Progress
from engine.fielddata.models.inference import SIGNIFICANCE

_NEGLIGIBLE_EXCESS = 1e-9
"""With a variance-to-mean ratio this near 1, the negative binomial law is the Poisson and its formula loses digits."""
_HISTOGRAM_TAIL = 0.001
"""A histogram covers the counts seen, and all of the Poisson law but this much at each end."""
_MAX_LAWS_MIXED = 200
"""A histogram of intervals with more different means than this is drawn from so many quantiles of them."""
_LOOKUPS_IN_A_BLOCK, _QUANTILES_IN_A_BLOCK = 100_000, 1000
"""So many are worked out between two checks for Cancel."""


def count_cdf(count: ArrayLike, mean: float | FloatArray, vmr: float = 1.0) -> FloatArray:
    """P(N ≤ count) under the Poisson law or, for a variance-to-mean ratio above 1, under the negative binomial."""
    next_count = np.maximum(np.add(count, 1.0), 0)
    if vmr <= 1 + _NEGLIGIBLE_EXCESS:
        chance = special.gammaincc(next_count, mean)
    else:
        chance = special.betainc(np.divide(mean, vmr - 1), np.maximum(next_count, 1), 1 / vmr)
    return np.where(next_count > 0, chance, 0.0)


def count_quantiles(chance: float, means: FloatArray, vmr: float = 1.0) -> IntArray:
    """For each mean, the least count that is not exceeded with this chance, by bisection within Chebyshev's bounds."""
    deviations = np.sqrt(means * max(vmr, 1))
    low = np.maximum(means - deviations / math.sqrt(chance), 0).astype(np.int64)
    high = np.ceil(means + deviations / math.sqrt(1 - chance)).astype(np.int64)
    while (low < high).any():
        middle = (low + high) // 2
        is_enough = count_cdf(middle, means, vmr) >= chance
        low, high = np.where(is_enough, low, middle + 1), np.where(is_enough, middle, high)
    return high


def count_quantile(chance: float, mean: float, vmr: float = 1.0) -> int:
    """The least count that is not exceeded with this chance."""
    return int(count_quantiles(chance, np.array([mean]), vmr)[0])


@dataclass(frozen=True, eq=False)
class ExpectedCounts:
    """The mean count of each interval. Few of them differ, so a law is worked out once for each that does."""

    means: FloatArray
    """The different ones, in rising order."""
    indices: IntArray
    """For each interval, an index into `means`."""

    @classmethod
    def of(cls, expected: FloatArray, progress: Progress = UNWATCHED) -> Self:
        """From the mean of each interval in turn."""
        means = np.unique(expected)
        blocks = np.array_split(expected, math.ceil(len(expected) / _LOOKUPS_IN_A_BLOCK))
        return cls(means, np.concatenate([np.searchsorted(means, block) for block in progress.each(blocks)]))

    @property
    def are_equal(self) -> bool:
        """Whether every interval has the same exposure."""
        return len(self.means) == 1

    def mixed_cdf(self, counts: IntArray, vmr: float = 1.0) -> FloatArray:
        """P(N ≤ count) in an interval that is picked at random."""
        means, weights = self.means, np.bincount(self.indices) / len(self.indices)
        if len(means) > _MAX_LAWS_MIXED:
            shares = (np.arange(_MAX_LAWS_MIXED) + 0.5) / _MAX_LAWS_MIXED
            means = means[np.searchsorted(np.cumsum(weights), shares)]
            weights = np.full(_MAX_LAWS_MIXED, 1 / _MAX_LAWS_MIXED)
        return count_cdf(counts[:, None], means, vmr) @ weights


@dataclass(frozen=True, eq=False)
class PoissonBand:
    """The counts within which each interval keeps in at least 95% of Poisson records, as on a control chart."""

    low: IntArray
    high: IntArray
    seen_outside: int
    expected_outside: float

    @classmethod
    def of(cls, counts: IntArray, expected: ExpectedCounts, progress: Progress = UNWATCHED) -> Self:
        """The band between the Poisson quantiles, and how many of the counts fall outside it."""
        blocks = np.array_split(expected.means, math.ceil(len(expected.means) / _QUANTILES_IN_A_BLOCK))
        lows, highs, chances_outside = [], [], []
        for means in progress.each(blocks):
            lows.append(count_quantiles(SIGNIFICANCE / 2, means))
            highs.append(count_quantiles(1 - SIGNIFICANCE / 2, means))
            chances_outside.append(1 - count_cdf(highs[-1], means) + count_cdf(lows[-1] - 1, means))
        low, high = np.concatenate(lows)[expected.indices], np.concatenate(highs)[expected.indices]
        seen = int(((counts < low) | (counts > high)).sum())
        return cls(low, high, seen, float(np.bincount(expected.indices) @ np.concatenate(chances_outside)))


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
    def of(cls, counts: IntArray, expected: ExpectedCounts, vmr: float, max_bins: int) -> Self:
        """The histogram with the narrowest bins of whole counts that number at most `max_bins`."""
        first = min(int(counts.min()), count_quantile(_HISTOGRAM_TAIL, expected.means[0]))
        last = max(int(counts.max()), count_quantile(1 - _HISTOGRAM_TAIL, expected.means[-1]))
        width = math.ceil((last - first + 1) / max_bins)
        edges = np.arange(first, last + width + 1, width)
        middles = edges[:-1].astype(float) + (width - 1) / 2
        seen = np.bincount((counts - first) // width, minlength=len(middles)) / len(counts)
        poisson = np.diff(expected.mixed_cdf(edges - 1))
        negative_binomial = np.diff(expected.mixed_cdf(edges - 1, vmr)) if vmr > 1 else None
        return cls(middles, width, seen, poisson, negative_binomial)
