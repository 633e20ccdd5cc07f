"""Point and interval estimates of one item's CARF, each as a percentage for the same period."""

import math
from collections.abc import Collection
from dataclasses import dataclass

from engine.lifetimes.laws import LifeLaw, cumulative_hazard, loss_over_period
from engine.stats.binomial import clopper_pearson_interval
from engine.stats.garwood import garwood_limits

MAX_INTERVAL_POINTS = 50
"""A wider interval allows most of the CARFs that there can be."""
MAX_INTERVAL_RATIO = 10
"""An interval whose ends are further apart does not give even the order of magnitude. Two losses or fewer do that."""


@dataclass(frozen=True)
class CarfEstimate:
    """A CARF, with whichever ends of an interval are known."""

    carf: float
    low: float | None = None
    high: float | None = None

    @property
    def least(self) -> float:
        """The low end, or the CARF itself if there is none."""
        return self.carf if self.low is None else self.low

    @property
    def greatest(self) -> float:
        """The high end, or the CARF itself if there is none."""
        return self.carf if self.high is None else self.high

    def allows(self, carf: float) -> bool:
        """Whether the interval holds this CARF."""
        return self.least <= carf <= self.greatest

    def disagrees_with(self, current: float, tolerance: float) -> bool:
        """Whether `current` is both more than a factor of `tolerance` away, and outside the interval."""
        return far_apart(self.carf, current, tolerance) and not self.allows(current)

    def contradicts(self, other: "CarfEstimate", tolerance: float) -> bool:
        """Whether the two are more than a factor of `tolerance` apart, with no CARF that both intervals hold."""
        overlap = self.least <= other.greatest and other.least <= self.greatest
        return far_apart(self.carf, other.carf, tolerance) and not overlap

    def tells_nothing(self, current: float | None, rivals: Collection["CarfEstimate"]) -> bool:
        """Whether it is too loose to choose between the current CARF and the rival estimates.

        One that rules out the current CARF always tells something. So does one of moderate width that rules out a
        firm rival, as 0 lost of 50 rules out 12%.
        """
        if self._is_firm(current):
            return False
        firm_rivals = [rival.carf for rival in rivals if rival._is_firm(current)]
        return self._allows_most_carfs or all(map(self.allows, firm_rivals))

    def _is_firm(self, current: float | None) -> bool:
        is_loose = self._allows_most_carfs or self.greatest > MAX_INTERVAL_RATIO * self.least
        return not is_loose or (current is not None and not self.allows(current))

    @property
    def _allows_most_carfs(self) -> bool:
        return self.greatest - self.least > MAX_INTERVAL_POINTS


def far_apart(one: float, other: float, tolerance: float) -> bool:
    """Whether either CARF is more than `tolerance` times the other."""
    return one > tolerance * other or other > tolerance * one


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


def estimate_from_replaced_losses(
    lost: int, in_use: int, observed_days: float, days: float, confidence: float
) -> CarfEstimate:
    """The losses for each item-day, with Garwood's Poisson interval, as a chance of loss: 1 − exp(−rate × days)."""

    def carf_at(losses: float) -> float:
        daily_rate = losses / (in_use * observed_days)
        return -100 * math.expm1(-daily_rate * days)

    low, high = map(float, garwood_limits(lost, confidence))
    return CarfEstimate(carf_at(lost), carf_at(low), carf_at(high))
