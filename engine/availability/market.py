"""Ways to spend money on spares. A plan holds the number to add of each type."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import special

from engine.availability.trials import Shortages
from engine.core.arrays import FloatArray, IntArray

_ROUNDING = 1 + 1e-12
_MAX_PASSES = 4
_MAX_PARTIAL_PLANS = 1000
_MAX_TYPES_LISTED = 12

Rule = Callable[[float], FloatArray]
"""How many more of each type are wanted at a level of eagerness, from -100 to 100. It rises with the level."""


@dataclass(frozen=True, eq=False)
class Market:
    costs: FloatArray
    most: IntArray
    """No plan adds more than this."""

    @property
    def nothing(self) -> IntArray:
        return np.zeros_like(self.most)

    def cost(self, plan: IntArray) -> float:
        return float(plan @ self.costs)

    def affordable(self, plan: IntArray, budget: float) -> IntArray:
        """How many more of each type, taken alone, fit in the budget."""
        left = max(budget * _ROUNDING - self.cost(plan), 0)
        return np.array(np.minimum(left // self.costs, self.most - plan), dtype=np.int64)

    def spend(self, plan: IntArray, budget: float, rule: Rule) -> IntArray:
        """Add to a plan by a rule, and spend what is left in the same way on the types that it can still buy."""
        for _ in range(_MAX_PASSES):
            if not (room := self.affordable(plan, budget)).any():
                break
            plan = plan + self._purchase(room, budget * _ROUNDING - self.cost(plan), rule)
        return plan

    def _purchase(self, room: IntArray, money: float, rule: Rule) -> IntArray:
        """As eagerly as the money allows. The change buys one each of whatever is next in line."""
        bought, low, high = self.nothing, -100.0, 100.0
        for _ in range(36):
            level = (low + high) / 2
            wanted = np.minimum(np.maximum(rule(level), 0), room).astype(np.int64)
            if self.cost(wanted) <= money:
                bought, low = wanted, level
            else:
                high = level
        money -= self.cost(bought)
        for place in np.argsort(bought - rule(high), kind="stable"):
            if self.costs[place] <= money and bought[place] < room[place]:
                bought[place] += 1
                money -= self.costs[place]
        return bought

    def evenly(self) -> Rule:
        """The same money for each type."""
        return lambda level: np.exp(level) / self.costs

    def in_proportion(self, rates: FloatArray) -> Rule:
        return lambda level: np.exp(level) * rates

    def against_gaps(self, shortages: Shortages, worth: FloatArray) -> Rule:
        """Buy while a spare's chance of being needed, times its worth, is high enough for its price."""
        log_price, sd = np.log(self.costs / worth), shortages.sd + 0.3
        return lambda level: shortages.mean + 0.5 - sd * special.ndtri_exp(np.minimum(log_price - level, 0))

    def against_scarcest(self, shortages: Shortages) -> Rule:
        """Level the shortages from the top. Where several types are as scarce, only buying them all helps."""
        log_price, sd = np.log(self.costs), shortages.sd.max() + 0.3
        return lambda level: shortages.mean + shortages.sd + sd * (level - log_price)

    def full_plans(self, budget: float, most_plans: int) -> IntArray | None:
        """Every plan that leaves too little for one more spare, or None if there are too many to try."""
        plans, on_offer = [self.nothing], np.flatnonzero(self.affordable(self.nothing, budget))
        if not 0 < len(on_offer) <= _MAX_TYPES_LISTED:
            return None
        *others, cheapest = on_offer[np.argsort(-self.costs[on_offer])]
        for place in others:
            counts = [self.affordable(plan, budget)[place] + 1 for plan in plans]
            if sum(counts) > _MAX_PARTIAL_PLANS:
                return None
            plans = [added(plan, place, n) for plan, count in zip(plans, counts, strict=True) for n in range(count)]
        plans = [added(plan, cheapest, self.affordable(plan, budget)[cheapest]) for plan in plans]
        full = [plan for plan in plans if not self.affordable(plan, budget).any()]
        return np.array(full) if len(full) <= most_plans else None


def added(plan: IntArray, place: int, count: int) -> IntArray:
    result = plan.copy()
    result[place] += count
    return result
