"""Tests of whether counts in equal intervals are Poisson (Frazza's sections 3.4 and 3.5), and stock to cover them."""

import math
from bisect import bisect_left
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from engine.core.arrays import FloatArray, IntArray
from engine.fielddata.common import SIGNIFICANCE

SIMULATIONS = 999
_LARGEST_SIMULATED_MEAN = 10_000.0
"""Beyond it the counts are as good as continuous, and the distance no longer depends on the mean."""


def vmr_range(intervals: int) -> tuple[float, float]:
    """The variance-to-mean ratios that 95% of Poisson records keep within."""
    low, high = special.chdtri(intervals - 1, [1 - SIGNIFICANCE / 2, SIGNIFICANCE / 2]) / (intervals - 1)
    return float(low), float(high)


def kolmogorov_limit(intervals: int) -> float:
    """Frazza's limit, which is too lenient for counts with a fitted mean."""
    return 1.36 / math.sqrt(intervals)


@dataclass(frozen=True)
class Dispersion:
    intervals: int
    mean: float
    vmr: float
    low: float
    high: float

    @classmethod
    def of(cls, counts: IntArray) -> Self:
        """From two or more counts, not all of them zero."""
        mean = float(counts.mean())
        return cls(len(counts), mean, float(counts.var(ddof=1)) / mean, *vmr_range(len(counts)))

    @property
    def is_bunched(self) -> bool:
        return self.vmr > self.high

    @property
    def is_rejected(self) -> bool:
        return not self.low <= self.vmr <= self.high

    @property
    def verdict(self) -> str:
        return "bunched" if self.is_bunched else "too regular" if self.is_rejected else "Poisson"

    @property
    def p_value(self) -> float:
        freedom = self.intervals - 1
        return 2 * float(min(special.chdtr(freedom, freedom * self.vmr), special.chdtrc(freedom, freedom * self.vmr)))


def chance_up_to(count: ArrayLike, mean: float, vmr: float = 1.0) -> FloatArray:
    """Under the Poisson law or, for a ratio above 1, under the negative binomial law with that ratio."""
    beyond = np.maximum(np.add(count, 1.0), 0)
    if vmr <= 1 + 1e-9:
        chance = special.gammaincc(beyond, mean)
    else:
        chance = special.betainc(mean / (vmr - 1), np.maximum(beyond, 1), 1 / vmr)
    return np.where(beyond > 0, chance, 0.0)


def stock_for(protection: float, mean: float, vmr: float = 1.0) -> int:
    """The least stock that meets all of one interval's demands with this chance."""
    ample = math.ceil(mean + math.sqrt(mean * max(vmr, 1) / (1 - protection)))  # By Chebyshev's inequality.
    return bisect_left(range(ample), True, key=lambda stock: bool(chance_up_to(stock, mean, vmr) >= protection))


def kolmogorov(counts: IntArray) -> float:
    """The largest gap between the counts' distribution and the Poisson. It lies at a count seen, or just below."""
    seen, times = np.unique(counts, return_counts=True)
    mean, shares = float(counts.mean()), np.cumsum(times) / len(counts)
    at, below = shares - chance_up_to(seen, mean), np.append(0, shares[:-1]) - chance_up_to(seen - 1, mean)
    return float(max(abs(at).max(), abs(below).max()))


def kolmogorov_p_value(distance: float, intervals: int, mean: float, seed: int) -> float:
    """How often Poisson counts stray as far from the law fitted to them, by simulation."""
    mean = min(mean, _LARGEST_SIMULATED_MEAN)
    reach = 7 * math.sqrt(mean) + 8
    grid = np.arange(max(math.floor(mean - reach), 0), math.ceil(mean + reach))

    def chances(means: FloatArray) -> FloatArray:
        return np.asarray(np.exp(special.xlogy(grid, means[:, None]) - means[:, None] - special.gammaln(grid + 1)))

    law = chances(np.array([mean]))[0]
    tallies = np.random.default_rng(seed).multinomial(intervals, law / law.sum(), SIMULATIONS)
    distances = abs(np.cumsum(tallies / intervals - chances(tallies @ grid / intervals), axis=1)).max(axis=1)
    return (1 + int((distances >= distance - 1e-12).sum())) / (1 + SIMULATIONS)


def laplace(counts: IntArray, positions: FloatArray, records: IntArray | None = None) -> float:
    """Laplace's statistic for counts: standard normal under a steady rate, and positive if the rate rises.

    Where the intervals come from several `records`, each is judged against its own rate.
    """
    records = np.zeros(len(counts), dtype=np.int64) if records is None else records
    sizes = np.maximum(np.bincount(records), 1)
    offsets = positions - (np.bincount(records, positions) / sizes)[records]
    variance = float((np.bincount(records, counts) / sizes)[records] @ offsets**2)
    return float(counts @ offsets) / math.sqrt(variance) if variance else 0.0


def count_limits(count: ArrayLike, confidence: float, vmr: ArrayLike = 1.0) -> tuple[FloatArray, FloatArray]:
    """Garwood's exact limits for the mean of a Poisson count. A bunched count tells as much as one `vmr` times less."""
    worth, tail = np.divide(count, vmr), (1 - confidence) / 2
    low = np.where(worth > 0, special.gammaincinv(np.where(worth > 0, worth, 1), tail), 0.0)
    return np.multiply(low, vmr), np.multiply(special.gammaincinv(worth + 1, 1 - tail), vmr)
