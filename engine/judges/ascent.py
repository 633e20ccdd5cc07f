"""Maximising many concave log-likelihoods at once. SciPy's optimisers take them one at a time."""

from collections.abc import Callable

import numpy as np

from engine.core.arrays import FloatArray, IntArray
from engine.core.progress import Progress

Gradient = Callable[[FloatArray, IntArray], FloatArray]
"""Takes rows of scores, and which of the problems they belong to."""

FIT_TOLERANCE = 1e-8
RESAMPLE_TOLERANCE = 1e-3
_LONGEST_STEP = 2.0
_MAX_STEPS = 5000


class NoConvergenceError(ArithmeticError):
    """The maximum lies too far out for floating point."""


def climb(
    gradient: Gradient, start: FloatArray, inverse: FloatArray, count: int, tolerance: float, progress: Progress
) -> tuple[FloatArray, FloatArray]:
    """BFGS on `count` problems, all from the scores `start` and the guess `inverse` at the inverse curvature.

    Gives their scores with mean zero, and the inverse curvature that the last to finish has learnt. There is no
    line search: a step that overshoots is not taken, but it teaches the curvature that shortens the next.
    """
    active = np.arange(count)
    scores, inverses = np.tile(start, (count, 1)), np.tile(inverse, (count, 1, 1))
    found, slopes = scores.copy(), gradient(scores, active)
    for _ in range(_MAX_STEPS):
        progress.check()
        steps = np.matvec(inverses, slopes)
        steps -= steps.mean(axis=1, keepdims=True)
        lengths = np.abs(steps).max(axis=1)
        if not np.isfinite(lengths).all():
            break
        if not (going := lengths > tolerance).all():
            found[active[~going]] = (scores + steps)[~going]
            if not going.any():
                return found, inverses[0]
            active, scores, inverses = active[going], scores[going], inverses[going]
            slopes, steps, lengths = slopes[going], steps[going], lengths[going]
        steps *= np.minimum(1, _LONGEST_STEP / lengths)[:, None]
        with np.errstate(all="ignore"):
            ahead = gradient(scores + steps, active)
            _learn(inverses, steps, slopes - ahead)
        taken = np.vecdot(ahead, steps) > -0.8 * np.vecdot(slopes, steps)
        scores[taken] += steps[taken]
        slopes[taken] = ahead[taken]
    raise NoConvergenceError


def _learn(inverses: FloatArray, steps: FloatArray, changes: FloatArray) -> None:
    """The BFGS update, in place."""
    bend = np.vecdot(steps, changes)[:, None]
    scaled = np.where(bend > 0, steps / bend, 0)
    expected = np.matvec(inverses, changes)
    other = (bend + np.vecdot(changes, expected)[:, None]) * scaled / 2 - expected
    inverses += np.stack([scaled, other], axis=2) @ np.stack([other, scaled], axis=1)
