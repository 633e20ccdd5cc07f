"""The allocation of a budget, and of a limit on weight, among spares, by Lagrange multipliers."""

import math
from dataclasses import dataclass

import numpy as np

from engine.availability.models.plans.rules import AllocationRule, equal_money_rule, proportional_rule
from engine.core.arrays import FloatArray, IntArray
from engine.stats.bisection import bisect_boundary

_SLACK = 1 + 1e-12
"""Lets a plan that is just at a limit fit it, whatever the rounding of its sum."""
_MAX_LOG_MULTIPLIER = 200.0
"""On either side of zero. Its exponential is far beyond any ratio of the allowed budgets and costs."""
_HALVINGS = 34
"""They fix the multiplier to a few parts in 100 million, far closer than one spare in the largest stock."""
_ROUGH_HALVINGS = 15
"""They fix it to about 1%, which is enough to tell whether money or weight runs out first."""
_MAX_LOG_PRICE_OF_WEIGHT, _HALVINGS_FOR_WEIGHT = 8.0, 7
"""The price of weight is sought within a factor of 3,000 of the budget over the limit, and found to about 10%."""
_MAX_PASSES = 4
"""Each spends the change from the one before, and little is left after a few."""
_MAX_TYPES_ENUMERATED = 12
_MAX_PARTIAL_PLANS = 1000
"""Beyond either of these, listing the plans is given up: there would be too many to simulate."""


def with_added(plan: IntArray, index: int, count: int) -> IntArray:
    """A copy of the plan with `count` more of one type, or fewer if it is negative."""
    changed = plan.copy()
    changed[index] += count
    return changed


@dataclass(frozen=True, eq=False)
class SparesAllocator:
    """Makes plans that fit a budget, from each type's unit cost and weight and the most that may be added of it."""

    costs: FloatArray
    max_plan: IntArray
    weights: FloatArray
    max_weight: float = np.inf

    @property
    def empty_plan(self) -> IntArray:
        """The plan that adds nothing."""
        return np.zeros_like(self.max_plan)

    def cost(self, plan: IntArray) -> float:
        """What all of a plan's spares cost."""
        return float(plan @ self.costs)

    def is_too_heavy(self, plan: IntArray) -> bool:
        return bool(plan @ self.weights > self.max_weight * _SLACK)

    def affordable(self, plan: IntArray, budget: float) -> IntArray:
        """How many more of each type, taken alone, fit in the budget and the limit on weight."""
        money, weight = self._left(plan, budget)
        room = np.minimum(money // self.costs, self.max_plan - plan)
        if weight < np.inf:
            room = np.minimum(room, np.divide(weight, self.weights, out=room.copy(), where=self.weights > 0))
        return np.array(room, dtype=np.int64)

    def allocate(self, plan: IntArray, budget: float, rule: AllocationRule) -> IntArray:
        """The plan with spares added by a rule, at prices that allow for their weight if that is limited."""
        return self._fill(plan, budget, rule, self._prices(plan, budget, rule))

    def rules_of_thumb(self, budget: float, failure_rates: FloatArray) -> tuple[IntArray, IntArray]:
        """The plan that spreads the budget evenly, and the one that buys in proportion to the failure rates."""
        even = self._fill(self.empty_plan, budget, equal_money_rule, self.costs)
        proportional = self._fill(self.empty_plan, budget, proportional_rule(self.costs, failure_rates), self.costs)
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

    def _left(self, plan: IntArray, budget: float) -> tuple[float, float]:
        """The money and the weight that a plan leaves."""
        money, weight = budget * _SLACK - self.cost(plan), self.max_weight * _SLACK - float(plan @ self.weights)
        return max(money, 0), max(weight, 0)

    def _prices(self, plan: IntArray, budget: float, rule: AllocationRule) -> FloatArray:
        """The costs, with weight priced in so that the rule reaches both limits together, as nearly as it can."""
        (money, weight), room = self._left(plan, budget), self.affordable(plan, budget)
        if room @ self.weights <= weight:
            return self.costs

        def with_weight(log_price: float) -> FloatArray:
            return self.costs + math.exp(log_price) * money / weight * self.weights

        def weight_binds(prices: FloatArray) -> bool:
            _, wanted_next = self._purchase(room, money, weight, rule, prices, _ROUGH_HALVINGS)
            return bool(np.clip(wanted_next, 0, room).astype(np.int64) @ self.weights > weight)

        if not weight_binds(self.costs):
            return self.costs
        low, high = -_MAX_LOG_PRICE_OF_WEIGHT, _MAX_LOG_PRICE_OF_WEIGHT
        _, log_price = bisect_boundary(lambda each: weight_binds(with_weight(each)), low, high, _HALVINGS_FOR_WEIGHT)
        return with_weight(log_price)

    def _fill(self, plan: IntArray, budget: float, rule: AllocationRule, prices: FloatArray) -> IntArray:
        """Buy by the rule. The change buys one each of what is wanted next, and what is left of it goes round again."""
        for _ in range(_MAX_PASSES):
            room = self.affordable(plan, budget)
            if not room.any():
                break
            bought, wanted_next = self._purchase(room, *self._left(plan, budget), rule, prices, _HALVINGS)
            plan = plan + bought
            money, weight = self._left(plan, budget)
            next_first = np.argsort(bought - wanted_next, kind="stable")
            for index in next_first[self.affordable(plan, budget)[next_first] > 0]:
                if self.costs[index] <= money and self.weights[index] <= weight:
                    plan[index] += 1
                    money, weight = money - self.costs[index], weight - self.weights[index]
        return plan

    def _purchase(
        self, room: IntArray, money: float, weight: float, rule: AllocationRule, prices: FloatArray, halvings: int
    ) -> tuple[IntArray, FloatArray]:
        """Bisect on the multiplier until the purchase just fits. Also returns what the rule wants just beyond that."""
        log_prices = np.log(prices)

        def wanted(log_multiplier: float) -> IntArray:
            return np.minimum(np.maximum(rule(log_prices + log_multiplier), 0), room).astype(np.int64)

        def is_too_much(log_multiplier: float) -> bool:
            bought = wanted(log_multiplier)
            return self.cost(bought) > money or (weight < np.inf and float(bought @ self.weights) > weight)

        too_low, fitting = bisect_boundary(is_too_much, -_MAX_LOG_MULTIPLIER, _MAX_LOG_MULTIPLIER, halvings)
        bought = wanted(fitting) if fitting < _MAX_LOG_MULTIPLIER else self.empty_plan
        return bought, rule(log_prices + too_low)
