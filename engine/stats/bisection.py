"""Searches within a bracket: bisection on whole numbers and on real ones, and Brent's method for a root."""

from collections.abc import Callable

import numpy as np

from engine.core.arrays import BoolArray, IntArray

Test = Callable[[IntArray, IntArray], BoolArray]

_MAX_BRENT_STEPS = 500
"""SciPy's own 100 are too few for a function that spans a hundred orders of magnitude."""


def bisect_boundary(holds: Callable[[float], bool], low: float, high: float, halvings: int) -> tuple[float, float]:
    """The bracket that is left after so many halvings, for a test that holds up to some point and not beyond it.

    The two ends are never tested, and an end that does not move comes back as it was given.
    """
    for _ in range(halvings):
        middle = (low + high) / 2
        low, high = (middle, high) if holds(middle) else (low, middle)
    return low, high


def root_between(function: Callable[[float], float], low: float, high: float, tolerance: float = 2e-12) -> float:
    """Where a function that changes sign between `low` and `high` is zero, by Brent's method."""
    from scipy.optimize import brentq  # It takes half a second to import, and most runs never need it.

    return float(brentq(function, low, high, xtol=tolerance, maxiter=_MAX_BRENT_STEPS))


def least_that_holds(holds: Test, low: IntArray, high: IntArray) -> IntArray:
    """For each problem, the least number from `low` to `high` for which a test holds, or `high` if there is none.

    `holds(problems, numbers)` tests one number for each of the problems with those indices. Once it holds for a
    number, it must hold for all above.
    """
    low, high = low.copy(), high.copy()
    problems = np.flatnonzero(low < high)
    while len(problems):
        _narrow(holds, problems, (low[problems] + high[problems]) // 2, low, high)
        problems = problems[low[problems] < high[problems]]
    return high


def least_that_holds_near(holds: Test, guess: IntArray, low: IntArray, high: IntArray) -> IntArray:
    """What `least_that_holds` returns, by exponential search, which takes fewer tests where `guess` is close.

    Steps away from the guess double until they pass the answer, and bisection then finishes.
    """
    low, high = low.copy(), high.copy()
    problems = np.flatnonzero(low < high)
    trial, step = np.clip(guess, low, high - 1)[problems], 1
    while len(problems):
        passed = _narrow(holds, problems, trial, low, high)
        trial = np.where(passed, trial - step, trial + step)
        is_inside = (low[problems] <= trial) & (trial < high[problems])
        problems, trial, step = problems[is_inside], trial[is_inside], 2 * step
    return least_that_holds(holds, low, high)


def _narrow(holds: Test, problems: IntArray, trial: IntArray, low: IntArray, high: IntArray) -> BoolArray:
    """Test one number for each of `problems`, move `low` or `high` up to it in place, and return where it passed."""
    passed = holds(problems, trial)
    high[problems[passed]] = trial[passed]
    low[problems[~passed]] = trial[~passed] + 1
    return passed
