"""Bisection on whole numbers, for many problems at once."""

from collections.abc import Callable

import numpy as np

from engine.core.arrays import BoolArray, IntArray


def least_that_holds(holds: Callable[[IntArray, IntArray], BoolArray], low: IntArray, high: IntArray) -> IntArray:
    """For each problem, the least number from `low` to `high` for which a test holds, or `high` if there is none.

    `holds(problems, numbers)` tests one number for each of the problems with those indices. Once it holds for a
    number, it must hold for all above.
    """
    low, high = low.copy(), high.copy()
    problems = np.flatnonzero(low < high)
    while len(problems):
        middle = (low[problems] + high[problems]) // 2
        passed = holds(problems, middle)
        high[problems[passed]] = middle[passed]
        low[problems[~passed]] = middle[~passed] + 1
        problems = problems[low[problems] < high[problems]]
    return high
