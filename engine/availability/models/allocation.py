"""The allocation of a budget among spares, by a Lagrange multiplier. A plan holds the number to add of each type."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import special

from engine.availability.models.plan_simulation import NetBackorders
from engine.core.arrays import FloatArray, IntArray
from engine.stats.bisection import bisect_boundary

_BUDGET_SLACK = 1 + 1e-12
"""Lets a plan that costs just the budget fit it, whatever the rounding of its sum."""
_MAX_LOG_MULTIPLIER = 100.0
"""On either side of zero. Its exponential is far beyond any ratio of the allowed budgets and costs."""
_HALVINGS = 36
"""They fix the multiplier to a few parts in a billion, far closer than one spare in the largest stock."""
_MAX_PASSES = 4
"""Each spends the change from the one before, and little is left after a few."""
_MAX_TYPES_ENUMERATED = 12
_MAX_PARTIAL_PLANS = 1000
"""Beyond either of these, listing the plans is given up: there would be too many to simulate."""
_ADDED_SD = 0.3
"""About the sd of rounding to a whole number. It also gives a spread to a type that showed none."""

AllocationRule = Callable[[float], FloatArray]
"""How many more of each type are wanted, given the log of the multiplier on money. Fewer are wanted as it rises."""


def equal_money_rule(costs: FloatArray) -> AllocationRule:
    """The same money for each type."""
    return lambda log_multiplier: np.exp(-log_multiplier) / costs


def proportional_rule(rates: FloatArray) -> AllocationRule:
    """Spares in proportion to the rates."""
    return lambda log_multiplier: np.exp(-log_multiplier) * rates


def marginal_rule(costs: FloatArray, backorders: NetBackorders, worth: FloatArray) -> AllocationRule:
    """Marginal analysis: buy while a spare's chance of being needed, times its worth, exceeds multiplier × cost.

    The net backorders are taken as normal, with a continuity correction.
    """
    log_price = np.log(costs / worth)
    sd = backorders.sd + _ADDED_SD

    def wanted(log_multiplier: float) -> FloatArray:
        log_critical_chance = np.minimum(log_price + log_multiplier, 0)
        counts: FloatArray = backorders.mean + 0.5 - sd * special.ndtri_exp(log_critical_chance)
        return counts

    return wanted


def levelling_rule(costs: FloatArray, backorders: NetBackorders) -> AllocationRule:
    """Level the backorders from the top. Where several types are as scarce, only buying them all helps."""
    log_price = np.log(costs)
    sd = backorders.sd.max() + _ADDED_SD
    return lambda log_multiplier: backorders.mean + backorders.sd - sd * (log_multiplier + log_price)


def log_chance_needed(backorders: NetBackorders) -> FloatArray:
    """For each type, the log of the chance that one more spare would be used, by the normal approximation."""
    log_chance: FloatArray = special.log_ndtr((backorders.mean - 0.5) / (backorders.sd + _ADDED_SD))
    return log_chance


def with_added(plan: IntArray, index: int, count: int) -> IntArray:
    """A copy of the plan with `count` more of one type, or fewer if it is negative."""
    changed = plan.copy()
    changed[index] += count
    return changed


@dataclass(frozen=True, eq=False)
class SparesAllocator:
    """Makes plans that fit a budget, from each type's unit cost and the most that may be added of it."""

    costs: FloatArray
    max_plan: IntArray

    @property
    def empty_plan(self) -> IntArray:
        """The plan that adds nothing."""
        return np.zeros_like(self.max_plan)

    def cost(self, plan: IntArray) -> float:
        """What all of a plan's spares cost."""
        return float(plan @ self.costs)

    def affordable(self, plan: IntArray, budget: float) -> IntArray:
        """How many more of each type, taken alone, fit in the budget."""
        left = max(budget * _BUDGET_SLACK - self.cost(plan), 0)
        return np.array(np.minimum(left // self.costs, self.max_plan - plan), dtype=np.int64)

    def allocate(self, plan: IntArray, budget: float, rule: AllocationRule) -> IntArray:
        """The plan with spares added by a rule. The change is spent in the same way on the types it can still buy."""
        for _ in range(_MAX_PASSES):
            room = self.affordable(plan, budget)
            if not room.any():
                break
            plan = plan + self._purchase(room, budget * _BUDGET_SLACK - self.cost(plan), rule)
        return plan

    def rules_of_thumb(self, budget: float, failure_rates: FloatArray) -> tuple[IntArray, IntArray]:
        """The plan that spreads the budget evenly, and the one that buys in proportion to the failure rates."""
        even = self.allocate(self.empty_plan, budget, equal_money_rule(self.costs))
        proportional = self.allocate(self.empty_plan, budget, proportional_rule(failure_rates))
        return even, proportional

    def maximal_plans(self, budget: float, max_count: int) -> IntArray | None:
        """Every plan that leaves too little for one more spare, or None if there are none or more than `max_count`.

        It enumerates the counts of the dearer types, and gives what is left to the cheapest.
        """
        affordable_types = np.flatnonzero(self.affordable(self.empty_plan, budget))
        if not 0 < len(affordable_types) <= _MAX_TYPES_ENUMERATED:
            return None
        dearest_first = affordable_types[np.argsort(-self.costs[affordable_types])]
        plans = [self.empty_plan]
        for index in dearest_first[:-1]:
            choices = [self.affordable(plan, budget)[index] + 1 for plan in plans]
            if sum(choices) > _MAX_PARTIAL_PLANS:
                return None
            extended: list[IntArray] = []
            for plan, choice_count in zip(plans, choices, strict=True):
                extended.extend(with_added(plan, index, count) for count in range(choice_count))
            plans = extended
        cheapest = dearest_first[-1]
        plans = [with_added(plan, cheapest, self.affordable(plan, budget)[cheapest]) for plan in plans]
        maximal = [plan for plan in plans if not self.affordable(plan, budget).any()]
        return np.array(maximal) if len(maximal) <= max_count else None

    def _purchase(self, room: IntArray, money: float, rule: AllocationRule) -> IntArray:
        """Bisect on the multiplier until the purchase just fits the money. The change buys one each of what is next."""

        def wanted(log_multiplier: float) -> IntArray:
            return np.minimum(np.maximum(rule(log_multiplier), 0), room).astype(np.int64)

        def overspends(log_multiplier: float) -> bool:
            return self.cost(wanted(log_multiplier)) > money

        too_low, fitting = bisect_boundary(overspends, -_MAX_LOG_MULTIPLIER, _MAX_LOG_MULTIPLIER, _HALVINGS)
        bought = wanted(fitting) if fitting < _MAX_LOG_MULTIPLIER else self.empty_plan
        change = money - self.cost(bought)
        for index in np.argsort(bought - rule(too_low), kind="stable"):
            if self.costs[index] <= change and bought[index] < room[index]:
                bought[index] += 1
                change -= self.costs[index]
        return bought
