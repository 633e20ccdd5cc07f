"""The BFGS method, for many concave log-likelihoods at once. SciPy's optimizers take them one at a time."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from engine.core.arrays import FloatArray, IntArray
from engine.core.progress import UNWATCHED, Progress

Gradient = Callable[[FloatArray, IntArray], FloatArray]
"""Takes rows of scores, and the indices of the problems that they belong to."""

FIT_TOLERANCE = 1e-8
"""For the scores that are reported: finer than the gap at which two count as equal."""
RESAMPLE_TOLERANCE = 1e-3
"""For resamples, whose own scatter is far wider."""

_MAX_STEP_LENGTH = 2.0
"""In log-worth. Far from the maximum the likelihood is nearly flat, and a full step would overflow."""
_MAX_STEPS = 5000
"""A search that takes more is running off to infinity."""
_MAX_OVERSHOOT = 0.8
"""A step is taken unless the slope at its end points back this steeply, as a share of the slope at its start."""


class NoConvergenceError(ArithmeticError):
    """The maximum lies too far out for floating point."""


class BfgsMaxima(NamedTuple):
    """Where the searches ended."""

    scores: FloatArray
    """A row for each problem."""
    inverse_hessian: FloatArray
    """Of the negative log-likelihood, as the last search to finish has learnt it."""


def maximize(
    gradient: Gradient,
    start: FloatArray,
    inverse_hessian: FloatArray,
    problems: int,
    tolerance: float,
    progress: Progress = UNWATCHED,
) -> BfgsMaxima:
    """The maxima of several problems by BFGS, all from one `start` and one guess at the inverse Hessian.

    The scores keep the mean of `start`. A search ends once its step moves no score by more than `tolerance`. There
    is no line search: a step that overshoots is not taken, but it teaches the curvature that shortens the next.
    Raises NoConvergenceError.
    """
    active = np.arange(problems)
    scores = np.tile(start, (problems, 1))
    inverses = np.tile(inverse_hessian, (problems, 1, 1))
    slopes = gradient(scores, active)
    maxima = scores.copy()
    for _ in range(_MAX_STEPS):
        progress.check()
        steps = np.matvec(inverses, slopes)
        steps -= steps.mean(axis=1, keepdims=True)
        lengths = np.abs(steps).max(axis=1)
        if not np.isfinite(lengths).all():
            break
        goes_on = lengths > tolerance
        if not goes_on.all():
            maxima[active[~goes_on]] = (scores + steps)[~goes_on]
            if not goes_on.any():
                return BfgsMaxima(maxima, inverses[0])
            active, scores, inverses = active[goes_on], scores[goes_on], inverses[goes_on]
            slopes, steps, lengths = slopes[goes_on], steps[goes_on], lengths[goes_on]
        steps *= np.minimum(1, _MAX_STEP_LENGTH / lengths)[:, None]
        with np.errstate(all="ignore"):
            new_slopes = gradient(scores + steps, active)
            _update_inverse_hessians(inverses, steps, slopes - new_slopes)
        is_taken = np.vecdot(new_slopes, steps) > -_MAX_OVERSHOOT * np.vecdot(slopes, steps)
        scores[is_taken] += steps[is_taken]
        slopes[is_taken] = new_slopes[is_taken]
    raise NoConvergenceError


def _update_inverse_hessians(inverses: FloatArray, s: FloatArray, y: FloatArray) -> None:
    """The BFGS update in place, for steps s and falls y in the gradient. Where s·y is not positive there is none.

    It is H + u vᵀ + v uᵀ, with u = s / s·y and v = (s·y + y·Hy) u / 2 − Hy.
    """
    curvature = np.vecdot(s, y)[:, None]
    u = np.where(curvature > 0, s / curvature, 0)
    hy = np.matvec(inverses, y)
    v = (curvature + np.vecdot(y, hy)[:, None]) * u / 2 - hy
    inverses += np.stack([u, v], axis=2) @ np.stack([v, u], axis=1)
