"""Periodic replacement when a repair leaves a system as old as it was, and costs more with age (Boland 1982)."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from engine.core.arrays import FloatArray
from engine.stats.bisection import root_between

CostForm = Literal["exponential_in_hazard", "power_of_hazard", "power_of_age"]

_NEGLIGIBLE_GROWTH = 1e-12
"""A growth this near 0, or a power this near 1, differs from it only by rounding."""
_MAX_LOG = 300
"""Of a count or a cost. Anything greater is as good as infinite."""
_MAX_LOG_RATIO = 60
"""Of a nearly best interval to the best. A cost rate that is still nearly least so far off is as good as flat."""
_MIN_LOG_EXPONENT, _MAX_LOG_EXPONENT = -100, 6
"""They bracket the root of example 3 for any costs that are within 1e16 of each other."""
_LOG_EXPONENT_TOLERANCE = 1e-14
"""Near the rounding of a double, since a small shape magnifies the error."""


@dataclass(frozen=True)
class AgeingSystem:
    """A system with a Weibull failure rate, whose repairs grow dearer in one of three ways."""

    shape: float
    scale: float
    replacement_cost: float
    repair_cost: float
    cost_form: CostForm
    cost_growth: float

    def repairs(self, age: ArrayLike) -> FloatArray:
        """The mean number of repairs up to `age`, which is the cumulative hazard."""
        return _capped_exp(self.shape * np.log(np.divide(age, self.scale)))

    def repair_bill(self, age: ArrayLike) -> FloatArray:
        """The mean cost of all repairs up to `age` (theorem 1)."""
        if self._is_exponential:
            exponent = np.minimum(self.cost_growth * self.repairs(age), _MAX_LOG)
            return np.asarray(self.repair_cost / self.cost_growth * np.expm1(exponent))
        log_factor, power = self._power_law
        return _capped_exp(log_factor + power * np.log(np.divide(age, self.scale)))

    def cost_rate(self, interval: ArrayLike) -> FloatArray:
        """The long-run cost an hour: that of one replacement and one life's repairs, over the interval."""
        return np.asarray((self.replacement_cost + self.repair_bill(interval)) / np.asarray(interval))

    def total_cost(self, horizon: float, lives: ArrayLike) -> FloatArray:
        """The cost of a horizon that is cut into equal lives. Nothing is bought at its start or its end (remark 3)."""
        count = np.asarray(lives, dtype=float)
        return np.asarray((count - 1) * self.replacement_cost + count * self.repair_bill(horizon / count))

    def best_interval(self) -> float | None:
        """The age at which spending on repairs overtakes the mean cost an hour so far, or None if it never does."""
        if self._is_exponential:
            return float(self.scale * (self._best_exponent() / self.cost_growth) ** (1 / self.shape))
        log_factor, power = self._power_law
        if power <= 1 + _NEGLIGIBLE_GROWTH:
            return None
        return self.scale * math.exp((math.log(self.replacement_cost / (power - 1)) - log_factor) / power)

    def best_lives(self, horizon: float) -> int:
        """The number of equal lives with the least total cost.

        The cost rate has one minimum, so the best count is next to the one that the best interval gives.
        """
        ideal = horizon / (self.best_interval() or horizon)
        counts = (max(math.floor(ideal), 1), max(math.ceil(ideal), 1))
        return min(counts, key=lambda count: float(self.total_cost(horizon, count)))

    def cost_rate_if_never_replaced(self) -> float:
        """The limit of the cost an hour, for a system with no best interval."""
        log_factor, power = self._power_law
        return math.exp(log_factor) / self.scale if power >= 1 - _NEGLIGIBLE_GROWTH else 0.0

    def nearly_best_range(self, best: float, excess: float) -> tuple[float, float]:
        """The shortest and the longest interval that cost at most the share `excess` more, by Brent's method."""
        log_allowed = math.log((1 + excess) * float(self.cost_rate(best)))

        def overspend(log_ratio: float) -> float:
            return math.log(self.cost_rate(best * math.exp(log_ratio))) - log_allowed

        def end_towards(far: float) -> float:
            log_ratio = root_between(overspend, 0, far) if overspend(far) > 0 else far
            return best * math.exp(log_ratio)

        return end_towards(-_MAX_LOG_RATIO), end_towards(_MAX_LOG_RATIO)

    @property
    def bill_is_convex(self) -> bool:
        """Whether spending on repairs never slows with age, as remark 3 assumes."""
        if self._is_exponential:
            return self.shape >= 1
        _, power = self._power_law
        return power >= 1

    @property
    def _is_exponential(self) -> bool:
        return self.cost_form == "exponential_in_hazard" and self.cost_growth > _NEGLIGIBLE_GROWTH

    @property
    def _power_law(self) -> tuple[float, float]:
        """The repair bill is a factor times (age / scale) to a power: the log of the factor, and the power."""
        growth = 0 if self.cost_form == "exponential_in_hazard" else self.cost_growth
        if self.cost_form == "power_of_age":
            power = self.shape + growth
            return math.log(self.repair_cost * self.shape / power) + growth * math.log(self.scale), power
        return math.log(self.repair_cost / (1 + growth)), self.shape * (1 + growth)

    def _best_exponent(self) -> float:
        """The growth times the cumulative hazard at the best age: the one root of the equation in example 3."""
        cost_ratio = self.replacement_cost * self.cost_growth / self.repair_cost

        def residual(log_exponent: float) -> float:
            exponent = math.exp(log_exponent)
            return self.shape * exponent + math.expm1(-exponent) - cost_ratio * math.exp(-exponent)

        return math.exp(root_between(residual, _MIN_LOG_EXPONENT, _MAX_LOG_EXPONENT, _LOG_EXPONENT_TOLERANCE))


def _capped_exp(logs: FloatArray) -> FloatArray:
    return np.asarray(np.exp(np.minimum(logs, _MAX_LOG)))
