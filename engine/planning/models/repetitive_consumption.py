"""How often to serve each food, when people tire of what they ate lately (Balintfy and Melachrinoudis 1982)."""

import heapq
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from engine.core.arrays import FloatArray, IntArray


@dataclass(frozen=True)
class FoodPreference:
    """How the liking for one food recovers with the time since it was served."""

    top_preference: float
    best_interval: float

    def after(self, gap: ArrayLike) -> FloatArray:
        """The preference for one serving, `gap` days after the last: the paper's f(t)."""
        return np.asarray(self.top_preference * (1 - self.best_interval / (2 * np.asarray(gap))))

    def total(self, servings: ArrayLike, days: float) -> FloatArray:
        """The preference for all the servings, evenly spaced: the paper's g(x)."""
        count = np.asarray(servings)
        return np.asarray(self.top_preference * count * (1 - count * self.best_interval / (2 * days)))

    def marginal_gain(self, served: int, days: float) -> float:
        """What one more serving adds to the total: g(x + 1) − g(x)."""
        return self.top_preference * (1 - (served + 0.5) * self.best_interval / days)


def allocate_meals(preferences: Sequence[FoodPreference], meals: int, days: float) -> IntArray:
    """The servings of each food, by marginal allocation. Every total is concave, so this is the exact optimum."""
    servings = [0] * len(preferences)
    by_gain = [(-preference.marginal_gain(0, days), food) for food, preference in enumerate(preferences)]
    heapq.heapify(by_gain)
    for _ in range(meals):
        _, food = by_gain[0]
        servings[food] += 1
        heapq.heapreplace(by_gain, (-preferences[food].marginal_gain(servings[food], days), food))
    return np.array(servings)


def serving_order(servings: IntArray) -> IntArray:
    """The food for each meal. Each food's servings are evenly spaced, and each food starts at a phase of its own."""
    foods = np.repeat(np.arange(len(servings)), servings)
    turns = np.concatenate([np.arange(count) for count in servings])
    phases = (foods + 0.5) / len(servings)
    share_of_cycle = (turns + phases) / servings[foods]
    return foods[np.argsort(share_of_cycle, kind="stable")]
