"""The index-of-dispersion test of whether counts are Poisson (Frazza's section 3.4), and the allowance for bunches."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from engine.core.arrays import BoolArray, FloatArray, IntArray
from engine.fielddata.models.count_laws import count_cdf, count_quantile
from engine.fielddata.models.inference import SIGNIFICANCE

MIN_FAILURES = 2
"""With one failure the ratio is 1 wherever it falls."""
_FEW_PAIRS = 5
"""Of failures that are expected to share an interval. It is the usual least expected count for a χ² test."""
_SUSPICION = 0.25
"""Bunches are allowed for at this one-sided level. The verdict's own would miss most of them in a short record."""
_ROUNDING = 1e-9
"""Two ways to work out one ratio may differ by this share."""


@dataclass(frozen=True)
class DispersionTest:
    """For k Poisson counts, the variance-to-mean ratio (VMR) is distributed as χ²(k − 1) / (k − 1)."""

    intervals: int
    failures: int
    mean: float
    """In an interval whose exposure is 1."""
    vmr: float
    freedom: float
    """Of the χ² law. It is k − 1, or less where some intervals are so short that one failure in them stands out."""
    low: float
    """The ratio of 95% of Poisson records lies between this and `high`."""
    high: float
    p_value: float
    """Twice the smaller tail."""

    @classmethod
    def of(cls, counts: IntArray, exposures: FloatArray) -> Self:
        """The test of two or more counts, not all of them zero, each against its own exposure.

        The ratio is Pearson's Σ (n − μ)² / μ over k − 1, which for equal exposures is the variance over the mean.
        Unequal ones add Σ 1/μ − k² / Σ μ to that sum's variance, and the χ² law is scaled to match. Where that law
        would call over one sparse Poisson record in 20 bunched, the upper tail is that of the pairs instead. Counts so
        few that chance often spreads them as evenly as can be are never called too regular.
        """
        intervals, failures = len(counts), int(counts.sum())
        mean = failures / float(exposures.sum())
        expected = mean * exposures
        vmr = float(((counts - expected) ** 2 / expected).sum()) / (intervals - 1)
        added_variance = float((1 / expected).sum()) - intervals**2 / failures if np.ptp(exposures) else 0.0
        freedom = (intervals - 1) / (1 + added_variance / (2 * (intervals - 1)))
        low, high = (special.chdtri(freedom, [1 - SIGNIFICANCE / 2, SIGNIFICANCE / 2]) / freedom).tolist()
        below, above = float(special.chdtr(freedom, freedom * vmr)), float(special.chdtrc(freedom, freedom * vmr))
        pairs = _SharedPairs(intervals, failures)
        if pairs.expected < _FEW_PAIRS and pairs.chance_of(math.ceil(pairs.giving(high))) > SIGNIFICANCE:
            high, above = pairs.high, pairs.chance_of(round(pairs.giving(vmr)))
        evenest_vmr, chance_of_evenest = _evenest_spread(intervals, failures)
        if evenest_vmr < low and chance_of_evenest > SIGNIFICANCE / 2 and not np.ptp(exposures):
            low, below = evenest_vmr * (1 - _ROUNDING), max(below, chance_of_evenest)
        p_value = min(2 * min(below, above), 1.0)
        return cls(intervals, failures, mean, vmr, freedom, low, high, p_value)

    @property
    def is_bunched(self) -> bool:
        """Whether the counts are overdispersed: they vary more than Poisson counts do."""
        return self.vmr > self.high

    @property
    def is_rejected(self) -> bool:
        """Whether the counts vary too much or too little to be Poisson."""
        return not self.low <= self.vmr <= self.high

    @property
    def is_rough(self) -> bool:
        """Whether so few failures share an interval that the test tells little."""
        return _SharedPairs(self.intervals, self.failures).expected < _FEW_PAIRS


@dataclass(frozen=True)
class _SharedPairs:
    """The pairs of failures that share one of k equal intervals. They fix the ratio, and are Poisson if few."""

    intervals: int
    failures: int

    @property
    def expected(self) -> float:
        return self.failures * (self.failures - 1) / (2 * self.intervals)

    @property
    def high(self) -> float:
        """The ratio midway between the most pairs that Poisson allows and one more."""
        pairs = count_quantile(1 - SIGNIFICANCE / 2, self.expected) + 0.5
        return (self.intervals * (1 + 2 * pairs / self.failures) - self.failures) / (self.intervals - 1)

    def giving(self, vmr: float) -> float:
        """How many give this ratio."""
        return ((vmr * (self.intervals - 1) + self.failures) / self.intervals - 1) * self.failures / 2

    def chance_of(self, pairs: int) -> float:
        """That there are at least so many."""
        return 1 - float(count_cdf(pairs - 1, self.expected))


def _evenest_spread(intervals: int, failures: int) -> tuple[float, float]:
    """The least ratio that so many failures can have in equal intervals, and its multinomial chance."""
    each, with_one_more = divmod(failures, intervals)
    others = intervals - with_one_more
    arrangements = math.lgamma(intervals + 1) - math.lgamma(with_one_more + 1) - math.lgamma(others + 1)
    orders = math.lgamma(failures + 1) - with_one_more * math.lgamma(each + 2) - others * math.lgamma(each + 1)
    vmr = with_one_more * others / (failures * (intervals - 1))
    return vmr, math.exp(min(arrangements + orders - failures * math.log(intervals), 0))


def suggests_bunches(vmr: ArrayLike, freedom: float) -> BoolArray:
    """Whether each ratio is high enough to be used in place of Poisson's 1."""
    return np.asarray(np.greater(vmr, max(special.chdtri(freedom, _SUSPICION) / freedom, 1)))


def variance_inflation(vmr: ArrayLike, freedom: float, confidence: float) -> FloatArray:
    """The factor on a Poisson variance that allows for bunches in an interval with this confidence.

    It is 1 unless the ratio suggests bunches. It is then the ratio, times (t / z)² since that is only an estimate.
    """
    level = (1 + confidence) / 2
    widening = (special.stdtrit(freedom, level) / special.ndtri(level)) ** 2
    return np.where(suggests_bunches(vmr, freedom), np.multiply(vmr, widening), 1.0)
