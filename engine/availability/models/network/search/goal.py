"""What a search is after, and a plan as judged by it."""

from dataclasses import dataclass

import numpy as np

from engine.availability.models.network.readiness import Readiness, readiness
from engine.availability.models.network.supply import SupplyNetwork
from engine.core.arrays import BoolArray, FloatArray, IntArray
from engine.core.progress import Progress

_TIE_BREAK = 1e-14
"""Where no platform is up whatever is bought, fewer backorders still count as better."""
_NEXT_TO_NONE = 1e-10
"""No money is spent to bring a shortfall below this."""
_ROUNDING_OF_A_SUM = 1e-12
_AS_BAD = 1 - 1e-10


@dataclass(frozen=True)
class Goal:
    """The least shortfall on the worst day for a budget, or else the least cost for a target availability."""

    by_backorders: bool
    budget: float | None = None
    target: float | None = None

    def shortfalls(self, course: Readiness) -> FloatArray:
        """By plan and day: the backorders, or 1 − availability."""
        shortfalls = course.backorders if self.by_backorders else 1 - course.availability
        return shortfalls + _TIE_BREAK * course.backorders

    @property
    def most_cost(self) -> float:
        return np.inf if self.budget is None else self.budget * (1 + _ROUNDING_OF_A_SUM)

    def allows(self, costs: FloatArray, shortfalls: FloatArray) -> BoolArray:
        return (costs <= self.most_cost) & (shortfalls <= (np.inf if self.target is None else 1 - self.target))

    def best_of(self, costs: FloatArray, shortfalls: FloatArray) -> int:
        """Of equals, the first. If none reaches the target, the one that comes nearest."""
        is_allowed, shortfalls = self.allows(costs, shortfalls), np.maximum(shortfalls, _NEXT_TO_NONE)
        aim = shortfalls if self.target is None else np.where(is_allowed, costs, shortfalls)
        return int(np.lexsort((costs, shortfalls, aim, ~is_allowed))[0])


@dataclass(frozen=True, eq=False)
class JudgedPlan:
    added: IntArray
    """By part and site."""
    cost: float
    course: Readiness
    """Of this plan alone, on every day."""
    shortfalls: FloatArray
    """By day."""

    @property
    def worst_day(self) -> int:
        """Of days that are as bad, such as while a site is all down, the first with the most backorders."""
        backorders = self.course.backorders * (self.shortfalls >= self.shortfall * _AS_BAD)
        return int(np.argmax(backorders >= backorders.max() * _AS_BAD))

    @property
    def shortfall(self) -> float:
        return float(self.shortfalls.max())

    @property
    def availability(self) -> float:
        return float(self.course.availability[self.worst_day])

    @property
    def backorders(self) -> float:
        return float(self.course.backorders[self.worst_day])


def judged(network: SupplyNetwork, goal: Goal, added: IntArray, progress: Progress) -> list[JudgedPlan]:
    """Several plans, on every day."""
    courses = readiness(network, network.held + added, network.days, progress)
    costs, shortfalls = network.cost_of(added), goal.shortfalls(courses)
    return [
        JudgedPlan(added[plan], float(costs[plan]), courses.of_plan(plan), shortfalls[plan])
        for plan in range(len(added))
    ]


def best_plan_of(goal: Goal, plans: list[JudgedPlan]) -> JudgedPlan:
    return plans[goal.best_of(np.array([plan.cost for plan in plans]), np.array([plan.shortfall for plan in plans]))]
