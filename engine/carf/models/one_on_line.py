"""Losses when one item is on line and the others wait in safety: a Poisson process, or a renewal process."""

from typing import Literal, Protocol

import numpy as np

from engine.carf.models.losses import expected_poisson_losses, poisson_losses
from engine.core.arrays import FloatArray
from engine.core.progress import Progress
from engine.lifetimes.phases import Schedule, cumulative_hazard, loss_probability
from engine.lifetimes.renewal import RenewalCount
from engine.stats.counts import CountDistribution

ReplacementClock = Literal["battle", "new"]
"""Whether a replacement takes up the schedule on the day that the battle has reached, or at day 0."""


class LossProcess(Protocol):
    """N(t): the losses by day t if replacements never ran out."""

    def expected(self, day: FloatArray, stock: int | None = None) -> FloatArray:
        """E[N(day)], or E[min(N(day), stock)]."""

    def expected_by_stock(self, stocks: FloatArray) -> FloatArray:
        """E[min(N, stock)] at the end of the period, for each stock."""

    def distribution(self, stock: int) -> CountDistribution:
        """min(N, stock) at the end of the period."""


def loss_process(schedule: Schedule, days: float, clock: ReplacementClock, progress: Progress) -> LossProcess:
    """The Poisson process for the battle's clock or a constant risk, and otherwise the renewal process.

    Raises `TooManyRenewalsError` if replacements start anew and their lives are very short.
    """
    is_constant = len(schedule) == 1 and schedule.follows("exponential")[0]
    if clock == "battle" or is_constant:
        return _PoissonLosses(schedule, days)
    return _RenewalLosses(schedule, days, progress)


def exact_carf(process: LossProcess, days: float, quantity: int) -> float:
    """100 E[min(N, n)] / n, for n items in all."""
    return 100 * float(process.expected(np.array([days]), quantity)[0]) / quantity


def unlimited_spares_carf(process: LossProcess, days: float, quantity: int) -> float:
    """100 E[N] / n: the papers' short form, which can pass 100%."""
    return 100 * float(process.expected(np.array([days]))[0]) / quantity


class _PoissonLosses:
    """The risk belongs to the battle, so N is Poisson with the cumulative hazard as its mean (Song, eq. 5.6)."""

    def __init__(self, schedule: Schedule, days: float) -> None:
        self._schedule = schedule
        self._mean = float(cumulative_hazard(schedule, np.array([days]))[0])

    def expected(self, day: FloatArray, stock: int | None = None) -> FloatArray:
        mean = cumulative_hazard(self._schedule, day)
        return mean if stock is None else expected_poisson_losses(mean, stock)

    def expected_by_stock(self, stocks: FloatArray) -> FloatArray:
        return expected_poisson_losses(self._mean, stocks)

    def distribution(self, stock: int) -> CountDistribution:
        return poisson_losses(self._mean, stock)


class _RenewalLosses(RenewalCount):
    """The risk belongs to the item, so N is a renewal count."""

    def __init__(self, schedule: Schedule, days: float, progress: Progress) -> None:
        super().__init__(lambda age: loss_probability(schedule, age), days, progress)

    def expected_by_stock(self, stocks: FloatArray) -> FloatArray:
        totals = np.cumsum(self.chances_of_at_least)
        return np.interp(stocks, np.arange(1, len(totals) + 1), totals)

    def distribution(self, stock: int) -> CountDistribution:
        at_least = np.concatenate([[1.0], self.chances_of_at_least[:stock], [0.0]])
        return CountDistribution(0, -np.diff(at_least))
