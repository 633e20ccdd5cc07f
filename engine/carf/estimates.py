"""Independent estimates of one item's CARF, each as a percentage for the same period."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from scipy import special

from engine.carf.cross_check_inputs import CheckedItem
from engine.lifetimes.laws import cumulative_hazard, loss_over_period

SOURCES = {"mttl": "From the MTTL", "judges": "Judges", "battle": "Battle", "observed": "Observed"}


@dataclass(frozen=True)
class Estimate:
    source: str
    carf: float
    low: float | None = None
    high: float | None = None

    def disagrees_with(self, current: float | None, tolerance: float) -> bool:
        """The gap must be both large, and more than the estimate's own interval allows."""
        if current is None:
            return False
        if current < self.carf:
            return current * tolerance < self.carf and (self.low is None or current < self.low)
        return current > self.carf * tolerance and (self.high is None or current > self.high)


def estimates_of(item: CheckedItem, days: float, confidence: float) -> Iterator[Estimate]:
    def from_mttl(mttl: float) -> float:
        return -100 * math.expm1(-float(cumulative_hazard(item.law, days, mttl, item.shape or 1.0)))

    if item.mttl:
        low, high = (from_mttl(mttl) if mttl else None for mttl in (item.mttl_high, item.mttl_low))
        yield Estimate("mttl", from_mttl(item.mttl), low, high)
    if item.judges_carf is not None:
        yield Estimate("judges", item.judges_carf, item.judges_low, item.judges_high)
    if item.battle_carf is not None:
        yield Estimate("battle", item.battle_carf)
    if item.observed_losses is not None and item.observed_in_use:
        lost, in_use = item.observed_losses, item.observed_in_use
        chances = lost / in_use, *_exact_interval(lost, in_use, confidence)
        yield Estimate(
            "observed", *(100 * loss_over_period(each, item.observed_days or days, days) for each in chances)
        )


def _exact_interval(lost: int, in_use: int, confidence: float) -> tuple[float, float]:
    """The exact (Clopper-Pearson) interval for a binomial chance."""
    tail = (1 - confidence) / 2
    low = special.betaincinv(lost, in_use - lost + 1, tail) if lost else 0.0
    high = special.betaincinv(lost + 1, in_use - lost, 1 - tail) if lost < in_use else 1.0
    return float(low), float(high)
