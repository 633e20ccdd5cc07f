"""The drawdown of a war reserve that keeps every unit at strength, and the opening stock that covers it."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from engine.carf.models.exposure import Exposure
from engine.core.arrays import FloatArray, IntArray
from engine.core.progress import UNWATCHED, Progress
from engine.stats.checked_blocks import blockwise, checked_blocks
from engine.stats.demand import DemandLaw, Stock

CARF_DAYS = 30
"""The period that a published CARF is for."""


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

    def losses(self, exposure: Exposure, progress: Progress) -> FloatArray:
        """The expected losses so far."""
        return _at_rates(self.loss_rate, self.assault_loss_rate, exposure, progress)

    def damage(self, exposure: Exposure, progress: Progress) -> FloatArray:
        """The expected repairable damage so far."""
        return _at_rates(self.damage_rate, self.damage_rate, exposure, progress)


def _at_rates(sustained: FloatArray, in_assault: FloatArray, exposure: Exposure, progress: Progress) -> FloatArray:
    def of_items(rows: slice) -> FloatArray:
        return sustained[rows, None] * exposure.sustained[rows] + in_assault[rows, None] * exposure.assault[rows]

    return blockwise(of_items, exposure.sustained.shape, progress)


def running_total_at(totals: FloatArray, times: FloatArray) -> FloatArray:
    """Each row of `totals` at that row's own `times`, straight between whole days, and 0 before day 0."""
    times = np.maximum(times, 0.0)
    before = np.minimum(times.astype(np.int64), totals.shape[1] - 2)
    rows = np.arange(len(totals))[:, None]
    earlier, later = totals[rows, before], totals[rows, before + 1]
    return np.asarray(earlier + (times - before) * (later - earlier))


def mean_drawdown(losses: FloatArray, damage: FloatArray, repair_days: FloatArray, progress: Progress) -> FloatArray:
    """E[N(t)]: all the losses so far, and the damage of the last `repair_days`."""
    days = np.arange(damage.shape[1])

    def of_items(rows: slice) -> FloatArray:
        repaired = running_total_at(damage[rows], days - repair_days[rows, None])
        return np.asarray(losses[rows] + np.maximum(damage[rows] - repaired, 0.0))

    return blockwise(of_items, losses.shape, progress)


def delivered_by_day(
    item: IntArray, day: FloatArray, quantity: FloatArray, items: int, days: int, progress: Progress
) -> FloatArray:
    """D(t): the deliveries whose day is before t."""
    in_time = day < days
    arrivals = np.zeros((items, days + 1))
    np.add.at(arrivals, (item[in_time], day[in_time].astype(np.int64) + 1), quantity[in_time])
    return blockwise(lambda rows: np.cumsum(arrivals[rows], axis=1), arrivals.shape, progress)


@dataclass(frozen=True)
class StoppableDemandLaw(DemandLaw):
    """It checks for Cancel at each step of its search for a stock, which takes many where the rates are uncertain."""

    progress: Progress = UNWATCHED

    def chance_above(self, mean: FloatArray, stock: Stock) -> FloatArray:
        """P(N > stock)."""
        self.progress.check()
        return super().chance_above(mean, stock)


class Cover(NamedTuple):
    """How well an opening stock holds."""

    covered_days: IntArray
    """For each item, the last day up to which the chance of being short has never passed the risk."""
    days_short: FloatArray
    """The number of days on which each item is expected to be short."""
    items_short: FloatArray
    """The number of items that are expected to be short on each day."""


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

        def of_items(rows: slice) -> IntArray:
            mean, delivered = self.mean[rows], self.delivered[rows]
            is_peak = np.ones(mean.shape, dtype=bool)
            is_peak[:, :-1] = (np.diff(mean) < 0) | (np.diff(delivered) > 0)
            is_peak[:, period_ends] = True
            needed = np.zeros(mean.shape)
            needed[is_peak] = self.law.least_stock(mean[is_peak], risk) - delivered[is_peak]
            return np.maximum.accumulate(needed, axis=1)[:, period_ends].astype(np.int64)

        return blockwise(of_items, self.mean.shape, self.progress)

    def cover(self, items: IntArray, stock: IntArray, risk: float) -> Cover:
        """How well `items` are covered, from P(N(t) > stock + D(t)) on each day. `stock` has an entry for each."""
        days = self.mean.shape[1]
        cover = Cover(np.zeros_like(items), np.zeros(len(items)), np.zeros(days))
        for block in checked_blocks(len(items), self.progress, days):
            rows = items[block]
            chances = self.law.chance_above(self.mean[rows], stock[block, None] + self.delivered[rows])
            cover.covered_days[block] = np.logical_and.accumulate(chances[:, 1:] <= risk, axis=1).sum(axis=1)
            cover.days_short[block] = chances.sum(axis=1)
            cover.items_short[:] += chances.sum(axis=0)
        return cover


def least_stocks(law: DemandLaw, mean: FloatArray, risk: float, progress: Progress) -> IntArray:
    """For each item and day, the drawdown that is exceeded only with the chance `risk`."""
    return blockwise(lambda rows: law.least_stock(mean[rows], risk), mean.shape, progress)
