"""Searches along one variable that keep their answer bracketed, so that heavy censoring cannot lead them astray."""

import math
from collections.abc import Callable

from engine.stats.bisection import root_between

Curve = Callable[[float], float]

_PEAK_TOLERANCE = 1e-7
"""A peak is flat, so a float holds its place to only half the digits of its height."""
_ROOT_TOLERANCE = 1e-6
"""The variables are logarithms, so this gives six digits."""


def maximize(curve: Curve, low: float, high: float) -> tuple[float, float]:
    """Where a curve with one peak is highest between two points, and its height there, by Brent's method."""
    from scipy.optimize import minimize_scalar

    found = minimize_scalar(lambda x: -curve(x), bounds=(low, high), options={"xatol": _PEAK_TOLERANCE})
    return float(found.x), -float(found.fun)


def first_root(
    curve: Curve, start: float, step: float, bound: float | None = None, tolerance: float = _ROOT_TOLERANCE
) -> float:
    """Where a curve that is above zero at `start` falls to zero, going the way of `step`. Infinite beyond `bound`.

    The step doubles until it passes the root, and Brent's method then finishes.
    """
    near = start
    while bound is None or (bound - near) * step > 0:
        far = near + step
        if curve(far) <= 0:
            return root_between(curve, near, far, tolerance) if curve(near) > 0 else near
        near = far
        step *= 2
    return math.copysign(math.inf, step)
