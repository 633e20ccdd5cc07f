"""Point and interval estimates of one item's CARF, each as a percentage for the same period."""

import math
from dataclasses import dataclass

from engine.lifetimes.laws import LifeLaw, cumulative_hazard, loss_over_period
from engine.stats.binomial import clopper_pearson_interval


@dataclass(frozen=True)
class CarfEstimate:
    """A CARF, with whichever ends of an interval are known."""

    carf: float
    low: float | None = None
    high: float | None = None

    def disagrees_with(self, current: float, tolerance: float) -> bool:
        """Whether `current` is both more than a factor of `tolerance` away, and outside the interval."""
        if current < self.carf:
            return current * tolerance < self.carf and (self.low is None or current < self.low)
        return current > self.carf * tolerance and (self.high is None or current > self.high)


def estimate_from_mttl(
    law: LifeLaw, shape: float, days: float, mttl: float, mttl_low: float | None, mttl_high: float | None
) -> CarfEstimate:
    """100 times the chance of loss under a life law. The high MTTL gives the low end, and the low MTTL the high."""

    def carf_at(mean_life: float) -> float:
        return -100 * math.expm1(-float(cumulative_hazard(law, days, mean_life, shape)))

    low = None if mttl_high is None else carf_at(mttl_high)
    high = None if mttl_low is None else carf_at(mttl_low)
    return CarfEstimate(carf_at(mttl), low, high)


def estimate_from_losses(lost: int, in_use: int, observed_days: float, days: float, confidence: float) -> CarfEstimate:
    """The share lost, with its Clopper-Pearson interval, carried to a period of `days` at a constant loss rate."""

    def carf_at(chance: float) -> float:
        return 100 * loss_over_period(chance, observed_days, days)

    low, high = clopper_pearson_interval(lost, in_use, confidence)
    return CarfEstimate(carf_at(lost / in_use), carf_at(low), carf_at(high))
