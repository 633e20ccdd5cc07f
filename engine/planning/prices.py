"""Lower bounds for the knapsack search, from putting a price on each limit (Lagrangian relaxation).

At any prices, the goal of a choice within the limits is at least its priced total less the priced limits. The
least priced total is easy to find, because each item then chooses alone. Every set of prices therefore gives a true
bound: good prices make the search fast, and poor ones cannot make it wrong.

Totals are scaled so that each limit is 1. The goal's own price is always 1.
"""

from collections.abc import Sequence

import numpy as np

from engine.core.arrays import FloatArray
from engine.planning.common import spread

_MAX_STEPS = 6000
"""Of the linear program, which cannot be interrupted."""
_GOAL_SCALE = 1000
"""It lifts small gains above the tolerances of the linear program."""
_PRICES_PER_LIMIT = 80


def best_prices(options: Sequence[FloatArray], goal: int) -> FloatArray:
    """Where there are too many options, rough prices from a few say which ones deserve a closer look."""
    most = max(_MAX_STEPS // len(options), 3)
    free = np.where(np.arange(options[0].shape[1]) == goal, 1.0, 0.0)
    prices = _shadow_prices([o if len(o) <= most else o[spread(0, len(o) - 1, most)] for o in options], goal, free)
    if max(map(len, options)) > most:
        prices = _shadow_prices([o[np.sort(np.argsort(o @ prices)[:most])] for o in options], goal, prices)
    return prices


def _shadow_prices(options: Sequence[FloatArray], goal: int, otherwise: FloatArray) -> FloatArray:
    """Those of the linear program in which the step from each option to the next may be taken in part."""
    from scipy.optimize import linprog

    steps = np.concatenate([np.diff(each, axis=0) for each in options])
    if not len(steps):
        return otherwise
    limited = np.arange(steps.shape[1]) != goal
    room = 1 - np.sum([each[0] for each in options], axis=0)
    gains, uses = _GOAL_SCALE * steps[:, goal], steps[:, limited].T
    result = linprog(gains, uses, room[limited], bounds=(0, 1), options={"presolve": False})
    if not result.success:
        return otherwise
    return np.insert(np.maximum(-result.ineqlin.marginals / _GOAL_SCALE, 0), goal, 1.0)


def prices_around(best: FloatArray, goal: int) -> FloatArray:
    """Columns of prices, near and far. A partial choice that strays from the best is bounded better by one of them."""
    count = _PRICES_PER_LIMIT * (len(best) - 1)
    strays = np.geomspace(0.01, 2, count) * np.random.default_rng(0).standard_normal((2, len(best), count))
    typical = np.delete(best, goal).mean()
    scaled = best[:, None] * np.exp(strays[0])
    prices = np.column_stack([best, np.where(best[:, None] > 0, scaled, typical * np.maximum(strays[1], 0))])
    prices[goal] = 1
    return prices


def priced_limits(prices: FloatArray) -> FloatArray:
    """What the limits are worth, at one set of prices or at each column of them."""
    return np.asarray(prices.sum(axis=0) - 1)
