"""The few days that stand for a whole war in the search, since only the worst day counts."""

from dataclasses import dataclass

import numpy as np

from engine.availability.models.network.search.goal import JudgedPlan
from engine.core.arrays import FloatArray, IntArray

_MAX_DAYS = 4
_WEIGHT_OF_A_NEW_DAY = 0.5
_RESPONSE = 3.0
"""A day that is a third better than the worst loses all but 1/e of its weight."""
_LEAST_WEIGHT = 0.03


@dataclass(frozen=True, eq=False)
class KeyDays:
    days: IntArray
    weights: FloatArray
    """They add up to 1."""

    @classmethod
    def of(cls, plan: JudgedPlan) -> "KeyDays":
        """The worst day, and those on which the sites have their most backorders."""
        backorders = plan.course.site_backorders
        weights = np.zeros(len(plan.shortfalls))
        np.add.at(weights, backorders.argmax(axis=1), backorders.max(axis=1))
        weights /= weights.sum() or 1
        weights[plan.worst_day] += 1
        return cls._heaviest(weights)

    def after(self, plan: JudgedPlan) -> "KeyDays":
        """Multiplicative weights: the days on which this plan does worst count for more in the next."""
        weights = np.zeros(len(plan.shortfalls))
        weights[self.days] = self.weights
        weights[plan.worst_day] = weights[plan.worst_day] or _WEIGHT_OF_A_NEW_DAY
        return self._heaviest(weights * np.exp(_RESPONSE * (plan.shortfalls / (plan.shortfall or 1) - 1)))

    @classmethod
    def _heaviest(cls, weights: FloatArray) -> "KeyDays":
        days = np.sort(np.argsort(-weights, kind="stable")[:_MAX_DAYS])
        days = days[weights[days] >= _LEAST_WEIGHT * weights.max()]
        return cls(days, weights[days] / weights[days].sum())
