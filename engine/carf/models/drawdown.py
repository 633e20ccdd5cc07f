"""The drawdown of a war reserve that keeps every unit at strength, and the opening stock that covers it."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from engine.carf.models.exposure import Exposure
from engine.core.arrays import FloatArray, IntArray
from engine.core.progress import Progress
from engine.stats.demand import DemandLaw

CARF_DAYS = 30
"""The period that a published CARF is for."""
_CELLS_IN_A_BLOCK = 50_000
"""Item-days between two checks for Cancel."""


def rate_at_strength(percent: FloatArray) -> FloatArray:
    """The daily rate at which a force kept at strength loses this percentage of its allowance in 30 days."""
    return percent / (100 * CARF_DAYS)


def rate_from_chance(percent: FloatArray) -> FloatArray:
    """The daily rate at which an item has this chance of being lost within 30 days (Lindsay 1985, eq. 3)."""
    return -np.log1p(-percent / 100) / CARF_DAYS


@dataclass(frozen=True, eq=False)
class Attrition:
    """Each item's rates, for one item-day of combat at intensity 1."""

    loss_rate: FloatArray
    assault_loss_rate: FloatArray
    damage_rate: FloatArray
    repair_days: FloatArray

    def losses(self, exposure: Exposure) -> FloatArray:
        """The expected losses so far."""
        return self.loss_rate[:, None] * exposure.sustained + self.assault_loss_rate[:, None] * exposure.assault

    def damage(self, exposure: Exposure) -> FloatArray:
        """The expected repairable damage so far."""
        return self.damage_rate[:, None] * (exposure.sustained + exposure.assault)


def running_total_at(totals: FloatArray, times: FloatArray) -> FloatArray:
    """Each row of `totals` at that row's own `times`, straight between whole days, and 0 before day 0."""
    times = np.maximum(times, 0.0)
    before = np.minimum(times.astype(np.int64), totals.shape[1] - 2)
    rows = np.arange(len(totals))[:, None]
    earlier, later = totals[rows, before], totals[rows, before + 1]
    return np.asarray(earlier + (times - before) * (later - earlier))


def mean_drawdown(losses: FloatArray, damage: FloatArray, repair_days: FloatArray) -> FloatArray:
    """E[N(t)]: all the losses so far, and the damage of the last `repair_days`."""
    drawdown = losses.copy()
    damaged = np.flatnonzero(damage[:, -1])
    repaired = running_total_at(damage[damaged], np.arange(damage.shape[1]) - repair_days[damaged, None])
    drawdown[damaged] += np.maximum(damage[damaged] - repaired, 0.0)
    return drawdown


def delivered_by_day(item: IntArray, day: FloatArray, quantity: FloatArray, items: int, days: int) -> FloatArray:
    """D(t): the deliveries whose day is before t."""
    in_time = day < days
    arrivals = np.zeros((items, days + 1))
    np.add.at(arrivals, (item[in_time], day[in_time].astype(np.int64) + 1), quantity[in_time])
    return np.cumsum(arrivals, axis=1)


@dataclass(frozen=True, eq=False)
class Drawdown:
    """Every item's demand on the reserve, N(t), and its deliveries, D(t)."""

    mean: FloatArray
    delivered: FloatArray
    law: DemandLaw
    progress: Progress

    def requirement(self, risk: float, period_ends: IntArray) -> IntArray:
        """For each item and period, the least opening stock s with P(N(t) > s + D(t)) ≤ `risk` on every day so far.

        A day needs no test if the next one has as much demand and no delivery, so only the peaks are tested.
        """
        requirement = np.zeros((len(self.mean), len(period_ends)), dtype=np.int64)
        for block in self._blocks():
            mean, delivered = self.mean[block], self.delivered[block]
            is_peak = np.ones(mean.shape, dtype=bool)
            is_peak[:, :-1] = (np.diff(mean) < 0) | (np.diff(delivered) > 0)
            is_peak[:, period_ends] = True
            needed = np.zeros(mean.shape)
            needed[is_peak] = self.law.least_stock(mean[is_peak], risk) - delivered[is_peak]
            requirement[block] = np.maximum.accumulate(needed, axis=1)[:, period_ends]
        return requirement

    def chance_short(self, stock: IntArray) -> FloatArray:
        """P(N(t) > stock + D(t)) for each item and day."""
        chances = np.empty(self.mean.shape)
        for block in self._blocks():
            chances[block] = self.law.chance_above(self.mean[block], stock[block, None] + self.delivered[block])
        return chances

    def need(self, risk: float) -> IntArray:
        """For each item and day, the drawdown that is exceeded only with the chance `risk`."""
        return np.vstack([self.law.least_stock(self.mean[block], risk) for block in self._blocks()])

    def of(self, items: IntArray) -> "Drawdown":
        """That of some of the items."""
        return Drawdown(self.mean[items], self.delivered[items], self.law, self.progress)

    def _blocks(self) -> Iterator[slice]:
        items, days = self.mean.shape
        size = max(_CELLS_IN_A_BLOCK // days, 1)
        for first in range(0, items, size):
            self.progress.check()
            yield slice(first, first + size)


def covered_days(chance_short: FloatArray, risk: float) -> IntArray:
    """For each item, the last day up to which the chance of being short has never passed `risk`."""
    return np.asarray(np.logical_and.accumulate(chance_short[:, 1:] <= risk, axis=1).sum(axis=1))
