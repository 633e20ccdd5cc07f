"""How often to serve each food, when people tire of what they ate lately (Balintfy and Melachrinoudis 1982)."""

import heapq
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from engine.core.arrays import FloatArray, IntArray


@dataclass(frozen=True)
class Appetite:
    top_preference: float
    best_interval: float

    def after(self, gap: ArrayLike) -> FloatArray:
        """The preference for one serving, `gap` days after the last: the paper's f(t)."""
        return np.asarray(self.top_preference * (1 - self.best_interval / (2 * np.asarray(gap))))

    def total(self, servings: ArrayLike, days: float) -> FloatArray:
        """The preference for all the servings, evenly spaced: the paper's g(x)."""
        count = np.asarray(servings)
        return np.asarray(self.top_preference * count * (1 - count * self.best_interval / (2 * days)))

    def gain(self, served: int, days: float) -> float:
        """What one more serving adds to the total."""
        return self.top_preference * (1 - (served + 0.5) * self.best_interval / days)


def share_meals(appetites: Sequence[Appetite], meals: int, days: float) -> IntArray:
    """Give each meal to the food that gains most by it. Every total is concave, so this is the exact optimum."""
    servings = [0] * len(appetites)
    offers = [(-appetite.gain(0, days), food) for food, appetite in enumerate(appetites)]
    heapq.heapify(offers)
    for _ in range(meals):
        food = offers[0][1]
        servings[food] += 1
        heapq.heapreplace(offers, (-appetites[food].gain(servings[food], days), food))
    return np.array(servings)


def serving_order(servings: IntArray) -> IntArray:
    """The food for each meal, with each food's servings spread about evenly through the cycle."""
    foods = np.repeat(np.arange(len(servings)), servings)
    turns = np.concatenate([np.arange(count) for count in servings])
    staggered = (turns + (foods + 0.5) / len(servings)) / servings[foods]
    return foods[np.argsort(staggered, kind="stable")]
