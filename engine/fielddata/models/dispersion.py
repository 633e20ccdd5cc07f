"""The index-of-dispersion test of whether counts in equal intervals are Poisson (Frazza's section 3.4)."""

from dataclasses import dataclass
from typing import Self

from scipy import special

from engine.core.arrays import IntArray
from engine.fielddata.models.inference import SIGNIFICANCE

MIN_FAILURES = 2
"""With one failure the ratio is 1 wherever it falls."""


@dataclass(frozen=True)
class DispersionTest:
    """For k Poisson counts, the variance-to-mean ratio (VMR) is distributed as χ²(k − 1) / (k − 1)."""

    intervals: int
    mean: float
    vmr: float
    low: float
    """The ratio of 95% of Poisson records lies between this and `high`."""
    high: float

    @classmethod
    def of(cls, counts: IntArray) -> Self:
        """The test of two or more counts, not all of them zero."""
        mean = float(counts.mean())
        freedom = len(counts) - 1
        low, high = special.chdtri(freedom, [1 - SIGNIFICANCE / 2, SIGNIFICANCE / 2]) / freedom
        return cls(len(counts), mean, float(counts.var(ddof=1)) / mean, float(low), float(high))

    @property
    def is_bunched(self) -> bool:
        """Whether the counts are overdispersed: they vary more than Poisson counts do."""
        return self.vmr > self.high

    @property
    def is_rejected(self) -> bool:
        """Whether the counts vary too much or too little to be Poisson."""
        return not self.low <= self.vmr <= self.high

    @property
    def p_value(self) -> float:
        """Twice the smaller tail of the χ² law."""
        freedom = self.intervals - 1
        statistic = freedom * self.vmr
        return 2 * float(min(special.chdtr(freedom, statistic), special.chdtrc(freedom, statistic)))

    @property
    def variance_inflation(self) -> float:
        """The factor on a Poisson variance that allows for bunches: the ratio, if they are shown, and otherwise 1."""
        return self.vmr if self.is_bunched else 1.0

    @property
    def expected_pairs(self) -> float:
        """How many pairs of Poisson failures would share an interval. The χ² law is rough if they are few."""
        return self.intervals * self.mean**2 / 2
