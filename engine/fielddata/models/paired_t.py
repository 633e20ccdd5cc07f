"""Student's t test and interval for the mean of paired differences."""

import math
from dataclasses import dataclass
from typing import Self

from scipy import special

from engine.fielddata.models.inference import TailChances, t_multiplier


@dataclass(frozen=True)
class PairedTTest:
    """The test that the differences are normal about zero, and the two-sided interval for their mean."""

    t: float
    tails: TailChances
    low: float
    high: float

    @classmethod
    def of(cls, pairs: int, mean: float, sd: float, confidence: float) -> Self:
        """From the differences' mean and their standard deviation, which must be above 0."""
        freedom = pairs - 1
        standard_error = sd / math.sqrt(pairs)
        t = mean / standard_error
        tails = TailChances(float(special.stdtr(freedom, -t)), float(special.stdtr(freedom, t)))
        margin = standard_error * t_multiplier(confidence, freedom)
        return cls(t, tails, mean - margin, mean + margin)
