"""Losses when one item is on line and the others wait in safety, under either replacement clock."""

from collections.abc import Sequence
from typing import Protocol

import numpy as np

from engine.carf.common import Clock
from engine.carf.losses import expected_poisson_losses, poisson_losses
from engine.core.arrays import FloatArray
from engine.core.errors import FieldError
from engine.lifetimes.phases import Phase, cumulative_hazard, loss_probability
from engine.lifetimes.renewal import MAX_RENEWALS, RenewalCount
from engine.stats.counts import CountDistribution


class LossCount(Protocol):
    """N(t): the losses by day t if replacements never ran out."""

    def expected(self, day: FloatArray, most: int | None = None) -> FloatArray:
        """E[N(day)], or E[min(N(day), most)]."""

    def expected_by_stock(self, stocks: FloatArray) -> FloatArray:
        """E[min(N, stock)] at the end of the period, for each stock."""

    def distribution(self, stock: int) -> CountDistribution:
        """min(N, stock) at the end of the period."""


def loss_count(phases: Sequence[Phase], days: float, clock: Clock) -> LossCount:
    """Raises `TooManyRenewalsError` if replacements start anew and their lives are very short."""
    constant_risk = len(phases) == 1 and phases[0].law == "exponential"
    return _BattleClock(phases, days) if clock == "battle" or constant_risk else _OwnClock(phases, days)


def too_many_renewals() -> FieldError:
    return FieldError(
        ("replacement_clock",),
        f"cannot start anew when the period holds more than {MAX_RENEWALS:,} lives: shorten the period, "
        "or let the risk follow the battle",
    )


class _BattleClock:
    """The risk belongs to the battle, so N is Poisson with the cumulative hazard as its mean (Song, eq. 5.6)."""

    def __init__(self, phases: Sequence[Phase], days: float) -> None:
        self._phases = phases
        self._mean = float(cumulative_hazard(phases, days))

    def expected(self, day: FloatArray, most: int | None = None) -> FloatArray:
        mean = cumulative_hazard(self._phases, day)
        return mean if most is None else expected_poisson_losses(mean, most)

    def expected_by_stock(self, stocks: FloatArray) -> FloatArray:
        return expected_poisson_losses(self._mean, stocks)

    def distribution(self, stock: int) -> CountDistribution:
        return poisson_losses(self._mean, stock)


class _OwnClock(RenewalCount):
    """The risk belongs to the item, so N is a renewal count."""

    def __init__(self, phases: Sequence[Phase], days: float) -> None:
        super().__init__(lambda age: loss_probability(phases, age), days)

    def expected_by_stock(self, stocks: FloatArray) -> FloatArray:
        totals = np.cumsum(self.chances_of_at_least)
        return np.interp(stocks, np.arange(1, len(totals) + 1), totals)

    def distribution(self, stock: int) -> CountDistribution:
        at_least = np.concatenate([[1.0], self.chances_of_at_least[:stock], [0.0]])
        return CountDistribution(0, -np.diff(at_least))
