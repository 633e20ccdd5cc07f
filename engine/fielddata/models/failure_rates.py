"""Failure rates: their exact intervals, and the tests of whether a rate is steady and is shared by all items."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from engine.core.arrays import FloatArray, IntArray


@dataclass(frozen=True, eq=False)
class RateEstimates:
    """Several rates, each with its interval."""

    estimate: FloatArray
    low: FloatArray
    high: FloatArray

    def per(self, exposure: float | IntArray) -> "RateEstimates":
        """The same, divided by the time or the number of items over which the failures came."""
        return RateEstimates(self.estimate / exposure, self.low / exposure, self.high / exposure)


def garwood_intervals(counts: ArrayLike, confidence: float, vmr: ArrayLike = 1.0) -> RateEstimates:
    """Garwood's exact limits for the mean of each Poisson count.

    A bunched count, with the variance-to-mean ratio `vmr`, tells as much as a Poisson count `vmr` times smaller.
    """
    effective = np.divide(counts, vmr)
    tail = (1 - confidence) / 2
    is_positive = effective > 0
    low = np.where(is_positive, special.gammaincinv(np.where(is_positive, effective, 1), tail), 0.0)
    high = special.gammaincinv(effective + 1, 1 - tail)
    return RateEstimates(np.asarray(counts, dtype=float), np.multiply(low, vmr), np.multiply(high, vmr))


def rates_by_stretch(
    counts: IntArray, positions: FloatArray, max_stretches: int, confidence: float, vmr: float
) -> tuple[FloatArray, RateEstimates]:
    """The middle of each of a few equal stretches of a record, and its failures per interval (Frazza's appendix C)."""
    distinct, ranks = np.unique(positions, return_inverse=True)
    stretches = ranks * min(max_stretches, len(distinct)) // len(distinct)
    intervals = np.bincount(stretches)
    middles = np.bincount(stretches, positions) / intervals
    return middles, garwood_intervals(np.bincount(stretches, counts), confidence, vmr).per(intervals)


def laplace_statistic(counts: IntArray, positions: FloatArray, records: IntArray | None = None) -> float:
    """Laplace's trend statistic for counts: standard normal under a steady rate, and positive if the rate rises.

    Where the intervals come from several `records`, each is judged against its own rate.
    """
    if records is None:
        records = np.zeros(len(counts), dtype=np.int64)
    intervals = np.maximum(np.bincount(records), 1)
    centres = np.bincount(records, positions) / intervals
    rates = np.bincount(records, counts) / intervals
    offsets = positions - centres[records]
    variance = float(rates[records] @ offsets**2)
    return float(counts @ offsets) / math.sqrt(variance) if variance else 0.0


def laplace_p_value(statistic: float, vmr: float) -> float:
    """The two-sided p-value. Bunches would pass for a trend, so the statistic is first divided by √`vmr`."""
    return 2 * float(special.ndtr(-abs(statistic) / math.sqrt(vmr)))


@dataclass(frozen=True)
class BartlettTest:
    """Bartlett's test that exponential times have one mean. Unequal rates look like bunching (Proschan 1963)."""

    p_value: float
    shortest_mean: float
    longest_mean: float

    @classmethod
    def of(cls, failures: IntArray, spans: FloatArray) -> Self | None:
        """The test from each item's failures and the time that they took. None unless two items ran at all."""
        has_run = spans > 0
        failures, spans = failures[has_run], spans[has_run]
        freedom = len(spans) - 1
        if freedom < 1:
            return None
        means = spans / failures
        pooled_mean = spans.sum() / failures.sum()
        statistic = 2 * float(failures @ (np.log(pooled_mean) - np.log(means)))
        correction = 1 + float((1 / failures).sum() - 1 / failures.sum()) / (6 * freedom)
        p_value = float(special.chdtrc(freedom, max(statistic, 0) / correction))
        return cls(p_value, float(means.min()), float(means.max()))
