"""The arithmetic of the `ration-cycle` analysis."""

from dataclasses import dataclass

import numpy as np

from engine.core.arrays import FloatArray, IntArray
from engine.core.on_demand import OnDemand
from engine.core.progress import Progress
from engine.core.result import Result, output
from engine.planning.models.curves import SampledCurve
from engine.planning.models.repetitive_consumption import FoodPreference, allocate_meals, serving_order
from engine.planning.ration_cycle.inputs import RationInputs

_MAX_CURVES = 6
"""Only the foods that are served most get curves, since more cannot be told apart."""
_CURVE_POINTS = 80
"""Fewer than usual, since several curves share a figure."""
_MAX_HARMLESS_EXCESS = 0.5
"""Servings beyond those wanted. So much may come only from rounding to whole ones."""


@dataclass(frozen=True, eq=False)
class MealSchedule:
    """The day of each meal in the cycle, from 1, and the index of its food."""

    days: IntArray
    foods: IntArray


@dataclass(frozen=True, eq=False)
class RationResult(Result):
    """The best menu. Every array has an entry for each food, in the order given."""

    days: float
    preferences: list[FoodPreference]
    servings: IntArray

    @output("Total preference", "", "The preference for every serving in the cycle, added up.")
    def total_preference(self) -> float:
        return float(self.totals.sum())

    @output("Preference a meal", "", "The total preference over the number of meals.")
    def mean_preference(self) -> float:
        return self.total_preference / int(self.servings.sum())

    @output("Foods served", "", "The number of foods that are served at least once.")
    def foods_served(self) -> int:
        return int(np.count_nonzero(self.servings))

    @output("Meals at the best intervals", "", "The meals that it would take to serve each food as often as is wanted.")
    def meals_wanted(self) -> float:
        return float(self.wanted.sum())

    @OnDemand
    def wanted(self) -> FloatArray:
        """The servings at each food's best interval."""
        return np.array([self.days / preference.best_interval for preference in self.preferences])

    @OnDemand
    def meals_before_tiring(self) -> int:
        """The meals that these foods can fill with none served too often."""
        return int(self._welcome_servings.sum())

    @OnDemand
    def overserved(self) -> list[int]:
        """The indices of the foods that are served more often than is welcome, from the greatest excess."""
        excess = self.servings - self._welcome_servings
        return [int(food) for food in np.argsort(-excess, kind="stable") if excess[food] > 0]

    @OnDemand
    def totals(self) -> FloatArray:
        """The preference for all of each food's servings."""
        foods = zip(self.preferences, self.servings, strict=True)
        return np.array([preference.total(count, self.days) for preference, count in foods])

    @OnDemand
    def gaps(self) -> FloatArray:
        """The days between servings, or NaN for a food that is left out."""
        return self.days / self._servings_or_nan

    @OnDemand
    def preference_a_serving(self) -> FloatArray:
        """The preference for one serving at that gap, or NaN for a food that is left out."""
        return self.totals / self._servings_or_nan

    @OnDemand
    def most_served(self) -> list[int]:
        """The indices of the foods, from the most served to the least."""
        return [int(food) for food in np.argsort(-self.servings, kind="stable")]

    @OnDemand
    def schedule(self) -> MealSchedule:
        """An order of the meals that spaces each food about evenly."""
        foods = serving_order(self.servings)
        days_before = np.arange(len(foods)) * self.days // len(foods)
        return MealSchedule(days_before.astype(np.int64) + 1, foods)

    @OnDemand
    def frequency_curves(self) -> dict[int, SampledCurve]:
        """Total preference by servings, for the most served foods by index. It is back to 0 at twice those wanted."""
        curves = {}
        for food in self.most_served[:_MAX_CURVES]:
            counts = np.linspace(0, max(2 * self.wanted[food], self.servings[food]), _CURVE_POINTS)
            curves[food] = SampledCurve(counts, self.preferences[food].total(counts, self.days))
        return curves

    @OnDemand
    def gap_curves(self) -> dict[int, SampledCurve]:
        """Preference by gap, for the most served foods by index. It rises from 0 at half the best interval."""
        foods = [food for food in self.most_served[:_MAX_CURVES] if self.servings[food]]
        longest = max(max(self.gaps[food], self.preferences[food].best_interval) for food in foods)
        curves = {}
        for food in foods:
            preference = self.preferences[food]
            gaps = np.geomspace(min(preference.best_interval / 2, self.gaps[food]), 2 * longest, _CURVE_POINTS)
            curves[food] = SampledCurve(gaps, preference.after(gaps))
        return curves

    @property
    def _welcome_servings(self) -> FloatArray:
        return np.floor(self.wanted + _MAX_HARMLESS_EXCESS)

    @property
    def _servings_or_nan(self) -> FloatArray:
        return np.where(self.servings > 0, self.servings, np.nan)


def solve(inputs: RationInputs, progress: Progress) -> RationResult:
    """The whole servings with the greatest total preference, by marginal allocation."""
    preferences = [FoodPreference(food.top_preference, food.best_interval) for food in inputs.foods]
    return RationResult(inputs.days, preferences, allocate_meals(preferences, inputs.meals, inputs.days))
