"""A war reserve's figures by item, period and unit. Each is worked out when it is first asked for."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from engine.carf.models.best_buy import BestBuy, best_buy
from engine.carf.models.drawdown import Attrition, Cover, Drawdown, least_stocks
from engine.carf.models.exposure import Exposure
from engine.carf.models.marginal_analysis import Purchase, PurchaseProblem, efficient_curve
from engine.carf.models.strength import STRENGTH_CELLS_IN_A_BLOCK, strength_by_day
from engine.carf.war_reserve.inputs import ReserveInputs
from engine.carf.war_reserve.solve.force import Force
from engine.core.arrays import BoolArray, FloatArray, IntArray
from engine.core.on_demand import OnDemand
from engine.core.progress import Progress
from engine.stats.checked_blocks import blockwise

_CURVE_POINTS, _CURVE_POINTS_IF_LARGE = 20, 11
_LARGE_FORCE = 10_000
"""Items times periods. Beyond this the curve of shortage is smooth, and each of its points is costly."""
_CURVE_REACH = 1.1
_MAX_CELLS_DRAWN = 60_000
"""The need of a large force is worked out for fewer days than all, since each item-day takes a search."""
_MAX_DAYS_DRAWN = 200


class NeedAndSupply(NamedTuple):
    days: IntArray
    expected: FloatArray
    need: FloatArray
    """The drawdown that is not exceeded, with the confidence asked for."""
    supply: FloatArray
    """On hand and delivered."""
    met: FloatArray
    """The need that its own item's supply meets. One item's surplus does not meet another's need."""


@dataclass(frozen=True, eq=False)
class Reserve:
    inputs: ReserveInputs
    force: Force
    attrition: Attrition
    unit_exposure: Exposure
    losses: FloatArray
    """Expected so far, by item and day, with every unit kept at strength."""
    damage: FloatArray
    drawdown: Drawdown
    progress: Progress

    @property
    def risk(self) -> float:
        return 1 - self.inputs.confidence

    @OnDemand
    def on_hand(self) -> IntArray:
        return self.inputs.items.numbers("on_hand").astype(np.int64)

    @OnDemand
    def period_ends(self) -> IntArray:
        """The last period is shorter where the days do not divide evenly."""
        return np.append(np.arange(0, self.inputs.days, self.inputs.period_days)[1:], self.inputs.days)

    @property
    def period_starts(self) -> IntArray:
        return np.append(0, self.period_ends[:-1])

    @OnDemand
    def losses_by_period(self) -> FloatArray:
        return np.diff(self.losses[:, self.period_ends], prepend=0.0)

    @OnDemand
    def requirement_by_period(self) -> IntArray:
        """The opening stock that lasts to the end of each period."""
        return self.drawdown.requirement(self.risk, self.period_ends)

    @OnDemand
    def shortfall_by_period(self) -> IntArray:
        return np.asarray(np.maximum(self.requirement_by_period - self.on_hand[:, None], 0))

    @property
    def requirement(self) -> IntArray:
        return self.requirement_by_period[:, -1]

    @property
    def shortfall(self) -> IntArray:
        return self.shortfall_by_period[:, -1]

    @OnDemand
    def shortfall_share(self) -> FloatArray:
        """By item and period, as a share of the item's allowance."""
        allowance = self.force.allowance
        return np.asarray(self.shortfall_by_period / np.where(allowance > 0, allowance, np.inf)[:, None])

    @OnDemand
    def cover_on_hand(self) -> Cover:
        return self._cover(self.on_hand)

    @OnDemand
    def cover_at_requirement(self) -> Cover:
        """With the shortfall made good."""
        return self._cover(self.on_hand + self.shortfall)

    @OnDemand
    def cover_after_buy(self) -> Cover:
        return self._cover(self.on_hand + self.bought)

    @OnDemand
    def covered_days_after_buy(self) -> IntArray | None:
        """Only the items of which some, but too few, are bought need to be tested again."""
        if self.buy is None:
            return None
        is_short = self.bought < self.shortfall
        days = np.where(is_short, self.cover_on_hand.covered_days, self.inputs.days)
        in_part = np.flatnonzero(is_short & (self.bought > 0))
        days[in_part] = self.drawdown.cover(in_part, (self.on_hand + self.bought)[in_part], self.risk).covered_days
        return days

    @OnDemand
    def worst_first(self) -> IntArray:
        """The items in use, by days of supply, and then by their weighted shortage."""
        order = np.lexsort((-self.no_purchase.shortages, self.cover_on_hand.covered_days))
        return order[self.force.allowance[order] > 0]

    @OnDemand
    def strength(self) -> FloatArray:
        def of_items(rows: slice) -> FloatArray:
            supply = self.on_hand[rows, None] + self.drawdown.delivered[rows]
            allowance, repair_days = self.force.allowance[rows], self.attrition.repair_days[rows]
            return strength_by_day(allowance, supply, self.losses[rows], self.damage[rows], repair_days, self.progress)

        return blockwise(of_items, self.losses.shape, self.progress, STRENGTH_CELLS_IN_A_BLOCK)

    @OnDemand
    def lowest_strength(self) -> FloatArray:
        return np.asarray(self.strength.min(axis=1))

    @OnDemand
    def mean_strength(self) -> FloatArray:
        """For each day, over the items in use, each counting once."""
        return np.asarray(self.strength.mean(axis=0, where=self.force.allowance[:, None] > 0))

    @OnDemand
    def no_purchase(self) -> Purchase:
        return self._purchases.purchase(np.zeros_like(self.on_hand))

    @OnDemand
    def buy(self) -> BestBuy | None:
        budget = self.inputs.budget
        return None if budget is None else best_buy(self._purchases, self._most_of_any_use, budget)

    @property
    def bought(self) -> IntArray:
        return (self.buy.purchase if self.buy else self.no_purchase).bought

    @OnDemand
    def dearest_buys(self) -> IntArray:
        """The items of which any are bought, by the money spent on them."""
        order = np.argsort(-self.by_item(self.bought, "unit_cost"), kind="stable")
        return order[self.bought[order] > 0]

    @OnDemand
    def shortfall_after_buy(self) -> IntArray | None:
        return np.maximum(self.shortfall - self.bought, 0) if self.buy else None

    @OnDemand
    def shortage_curve(self) -> tuple[FloatArray, FloatArray]:
        """Budgets, up to a little beyond the whole shortfall or the buy, and the least weighted shortage for each."""
        points = _CURVE_POINTS if self._purchases.mean.size <= _LARGE_FORCE else _CURVE_POINTS_IF_LARGE
        plans = efficient_curve(self._purchases, self._most_of_any_use, points)
        costs, shortages = np.array([(plan.cost, plan.shortage) for plan in plans]).T
        reach = _CURVE_REACH * max(self.shortfall_bought.cost, self.buy.purchase.cost if self.buy else 0.0)
        budgets = np.append(costs[costs < reach], reach)
        return budgets, np.interp(budgets, costs, shortages)

    @OnDemand
    def shortfall_bought(self) -> Purchase:
        """The purchase of the whole shortfall, as far as it has prices."""
        return self._purchases.purchase(self.shortfall * self._purchases.can_buy, self.no_purchase)

    def total(self, counts: FloatArray | IntArray, field: str) -> FloatArray | None:
        """The cost, weight or size of so many of each item, leaving out those that have none. None if all do."""
        each = self.inputs.items.numbers(field)
        return None if np.isnan(each).all() else np.asarray(np.nan_to_num(each) @ counts)

    def by_item(self, counts: IntArray, field: str) -> FloatArray:
        """The same for each item, with NaN for one that has none."""
        return np.asarray(counts * self.inputs.items.numbers(field))

    def lacking(self, field: str, counts: FloatArray | IntArray) -> BoolArray:
        """The items that the total of so many leaves out."""
        return np.asarray(np.isnan(self.inputs.items.numbers(field)) & (counts > 0))

    def lift_by_period(self, each: FloatArray) -> tuple[FloatArray, FloatArray]:
        """The expected losses, and the shortfall that falls due, with an item counting as `each` says."""
        return each @ self.losses_by_period, np.diff(each @ self.shortfall_by_period, prepend=0.0)

    @OnDemand
    def unit_allowance(self) -> FloatArray:
        held = self.force.allowances
        return np.bincount(held.unit, held.quantity, len(self.force.units)).astype(float)

    @OnDemand
    def units_in_use(self) -> IntArray:
        return np.flatnonzero(self.unit_allowance > 0)

    @OnDemand
    def first_day(self) -> FloatArray:
        """On which each unit is in combat, or NaN if it never is."""
        spells, first = self.force.spells, np.full(len(self.force.units), np.nan)
        np.fmin.at(first, spells.unit, spells.start)
        return first[self.force.timetable]

    @property
    def combat_days(self) -> FloatArray:
        """For each unit, weighted by intensity."""
        return np.asarray(self.unit_exposure.sustained[:, -1] + self.unit_exposure.assault[:, -1])

    def losses_by_unit(self, each: FloatArray) -> FloatArray:
        """Every unit's expected losses, with an item counting as `each` says: as 1, or as its cost or its weight."""
        self.progress.check()
        held, rates, exposure = self.force.allowances, self.attrition, self.unit_exposure
        sustained = rates.loss_rate[held.item] * exposure.sustained[held.unit, -1]
        in_assault = rates.assault_loss_rate[held.item] * exposure.assault[held.unit, -1]
        lost = held.quantity * (sustained + in_assault) * np.nan_to_num(each)[held.item]
        return np.bincount(held.unit, lost, len(self.force.units)).astype(float)

    def need_and_supply(self, items: IntArray, each: FloatArray) -> NeedAndSupply:
        """Over time, summed over some items, with every one counting as `each` says."""
        count = int(np.clip(_MAX_CELLS_DRAWN // len(items), 10, _MAX_DAYS_DRAWN))
        days = np.unique(np.linspace(0, self.inputs.days, count + 1).round().astype(np.int64))
        mean, delivered = self.drawdown.mean[np.ix_(items, days)], self.drawdown.delivered[np.ix_(items, days)]
        need = least_stocks(self.drawdown.law, mean, self.risk, self.progress)
        supply = self.on_hand[items, None] + delivered
        return NeedAndSupply(days, each @ mean, each @ need, each @ supply, each @ np.minimum(need, supply))

    def _cover(self, stock: IntArray) -> Cover:
        return self.drawdown.cover(np.arange(len(stock)), stock, self.risk)

    @OnDemand
    def _purchases(self) -> PurchaseProblem:
        """The shortage is a mean over the period ends, and over the items in use by their priority."""
        allowance, price, ends = self.force.allowance, self.inputs.items.numbers("unit_cost"), self.period_ends
        priority = self.inputs.items.numbers("priority") * (allowance > 0)
        divisor = allowance * priority.sum() * len(ends)
        return PurchaseProblem(
            mean=self.drawdown.mean[:, ends],
            supply=self.on_hand[:, None] + self.drawdown.delivered[:, ends],
            weight=np.divide(priority, divisor, out=np.zeros_like(divisor), where=divisor > 0),
            price=np.nan_to_num(price),
            can_buy=~np.isnan(price),
            law=self.drawdown.law,
            progress=self.progress,
        )

    @OnDemand
    def _most_of_any_use(self) -> IntArray:
        return self._purchases.most_of_any_use()
