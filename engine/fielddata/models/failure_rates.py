"""Failure rates: their exact intervals, and the tests of whether a rate is steady and is shared by all items."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from engine.core.arrays import FloatArray, IntArray
from engine.fielddata.models.dispersion import MIN_FAILURES, DispersionTest, suggests_bunches, variance_inflation
from engine.stats.garwood import garwood_limits

_ROUNDING = 1e-9
"""An interval that starts short of a stretch by less than this share of it belongs to it."""
_SHORT_END = 0.001
"""The chance with which a whole period at an end of a record is taken for part of one."""
_MIN_COUNTS_TO_JUDGE_ENDS = 5
"""The three between the ends give their rate and their spread."""


@dataclass(frozen=True, eq=False)
class RateEstimates:
    """Several rates, each with its interval."""

    estimate: FloatArray
    low: FloatArray
    high: FloatArray

    def per(self, exposure: float | FloatArray) -> "RateEstimates":
        """The same, divided by the time or the number of items over which the failures came."""
        return RateEstimates(self.estimate / exposure, self.low / exposure, self.high / exposure)


def garwood_intervals(counts: ArrayLike, confidence: float, vmr: ArrayLike = 1.0) -> RateEstimates:
    """Garwood's exact limits for the mean of each Poisson count.

    A bunched count, with the variance-to-mean ratio `vmr`, tells as much as a Poisson count `vmr` times smaller.
    """
    low, high = garwood_limits(np.divide(counts, vmr), confidence)
    return RateEstimates(np.asarray(counts, dtype=float), np.multiply(low, vmr), np.multiply(high, vmr))


def exposure_by_age(spans: FloatArray, interval: float, intervals: int) -> FloatArray:
    """How many records of these lengths run through each interval from 0. One that ends within it counts in part."""
    lengths = np.minimum(spans / interval, intervals)
    whole = lengths.astype(np.int64)
    running_on = len(spans) - np.cumsum(np.bincount(whole, minlength=intervals))
    return np.asarray(running_on + np.bincount(whole, lengths - whole, intervals), dtype=float)[:intervals]


def rates_by_stretch(
    counts: IntArray, positions: FloatArray, exposures: FloatArray, max_stretches: int, confidence: float, vmr: float
) -> tuple[FloatArray, RateEstimates]:
    """The middle of each of a few stretches of like exposure, and its failures per interval (Frazza's appendix C).

    The intervals are in order of position.
    """
    share_before = (np.cumsum(exposures) - exposures) / exposures.sum()
    stretches = (share_before * max_stretches + _ROUNDING).astype(np.int64)
    exposure = np.bincount(stretches, exposures).astype(float)
    is_used = exposure > 0
    middles = np.bincount(stretches, positions * exposures)[is_used] / exposure[is_used]
    failures = np.bincount(stretches, counts)[is_used]
    return middles, garwood_intervals(failures, confidence, vmr).per(exposure[is_used])


@dataclass(frozen=True)
class LaplaceTest:
    """Laplace's test for a trend in the failure rate."""

    statistic: float
    """Standard normal under a steady Poisson rate, and positive if the rate rises."""
    vmr: float
    """The variance-to-mean ratio of the counts, apart from any trend."""
    freedom: float
    """Of that ratio."""

    @classmethod
    def of(cls, counts: IntArray, positions: FloatArray, exposures: FloatArray, dispersion: DispersionTest) -> Self:
        """The score test for counts. Its statistic, squared, is one part of Pearson's sum, and the rest is noise."""
        offsets = positions - np.average(positions, weights=exposures)
        variance = dispersion.mean * float(exposures @ offsets**2)
        statistic = float(counts @ offsets) / math.sqrt(variance) if variance else 0.0
        rest = dispersion.vmr * (len(counts) - 1) - statistic**2
        freedom = max(len(counts) - 2, 1)
        return cls(statistic, rest / freedom, freedom)

    @property
    def p_value(self) -> float:
        """Two-sided. Bunches would pass for a trend, so where they are suggested it is a t test with their variance."""
        if suggests_bunches(self.vmr, self.freedom):
            return 2 * float(special.stdtr(self.freedom, -abs(self.statistic) / math.sqrt(self.vmr)))
        return 2 * float(special.ndtr(-abs(self.statistic)))


def short_ends(counts: IntArray, exposures: FloatArray) -> list[int]:
    """The indices of the first and the last count, where they are far too low for the rate of those between them."""
    between = slice(1, -1)
    if len(counts) < _MIN_COUNTS_TO_JUDGE_ENDS or counts[between].sum() < MIN_FAILURES:
        return []
    others = DispersionTest.of(counts[between], exposures[between])
    # A bunched count tells as much as a smaller Poisson one. Given its total with the others, that is binomial.
    inflation = float(variance_inflation(others.vmr, others.freedom, 1 - _SHORT_END))
    short = []
    for end in (0, len(counts) - 1):
        share = exposures[end] / (exposures[end] + exposures[between].sum())
        chance = special.betainc(others.failures / inflation, counts[end] / inflation + 1, 1 - share)
        if chance < _SHORT_END:
            short.append(end)
    return short


@dataclass(frozen=True)
class SharedRateTest:
    """A test that several items fail at one rate. Unequal rates look like bunching (Proschan 1963)."""

    p_value: float
    shortest_mean: float
    """Of the items' mean times between failures."""
    longest_mean: float

    @classmethod
    def for_set_numbers(cls, failures: IntArray, spans: FloatArray) -> Self | None:
        """Bartlett's test, from each item's failures and the time that they took. None unless two items ran at all."""
        failures, spans = failures[spans > 0], spans[spans > 0]
        freedom = len(spans) - 1
        if freedom < 1:
            return None
        means = spans / failures
        pooled_mean = spans.sum() / failures.sum()
        statistic = 2 * float(failures @ (np.log(pooled_mean) - np.log(means)))
        correction = 1 + float((1 / failures).sum() - 1 / failures.sum()) / (6 * freedom)
        p_value = float(special.chdtrc(freedom, max(statistic, 0) / correction))
        return cls(p_value, float(means.min()), float(means.max()))

    @classmethod
    def for_set_times(cls, failures: IntArray, spans: FloatArray) -> Self | None:
        """Pearson's test, from each item's failures in the time that it was watched. None unless two items failed."""
        failures, spans = failures[spans > 0], spans[spans > 0]
        means = spans[failures > 0] / failures[failures > 0]
        if len(means) < 2:
            return None
        test = DispersionTest.of(failures, spans)
        p_value = float(special.chdtrc(test.freedom, test.freedom * test.vmr))
        return cls(p_value, float(means.min()), float(means.max()))
