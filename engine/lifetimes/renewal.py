"""How many items are lost one after another when each replacement starts its life anew.

A life is rounded onto a fine lattice in a way that keeps its mean, so the error falls with the square of
the step. Sums of lives are then powers of one Fourier transform. The lattice is damped before it is
transformed, which stops long sums from wrapping round (exponential tilting).
"""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from engine.core.arrays import FloatArray

LossProbability = Callable[[FloatArray], FloatArray]

MAX_RENEWALS = 5_000
"""Lives in one period. So many take a lattice of a million steps."""
_STEPS_IN_A_LIFE = 200
"""At least so many, which puts the error near (1 / 200)²."""
_MIN_STEPS = 2**13
"""So that the phases of a life are resolved even where it is long beside the period."""
_PADDING = 4
"""The transform is so many times as long as the lattice, so that undoing the damping costs only three digits."""
_DAMPING = 1e-12
"""What is left of a chance that wraps round the whole transform."""
_NEGLIGIBLE_CHANCE = 1e-13
"""A smaller chance is lost in the rounding of the transform."""
_NEGLIGIBLE_TERM = 1e-20
"""Even millions of such terms add up to less than a negligible chance."""
_MIN_AGE_SHARE = 1e-12
"""A geometric grid of ages cannot begin at 0, so it begins at this share of its range."""
_POINTS_FOR_MEAN_LIFE, _POINTS_IN_FIRST_CELL = 400, 200
"""On those grids, which then grow by 7% and by 15% a point."""


class TooManyRenewalsError(ValueError):
    """Lives are too short, beside the period, for the lattice to resolve them."""


class RenewalCount:
    """The number of losses N(t), for t up to `days`, when `lost_by` is the distribution of one life."""

    def __init__(self, lost_by: LossProbability, days: float) -> None:
        ages = np.geomspace(_MIN_AGE_SHARE * days, days, _POINTS_FOR_MEAN_LIFE)
        mean_life = float(np.trapezoid(1 - lost_by(ages), ages))
        if days > MAX_RENEWALS * mean_life:
            raise TooManyRenewalsError
        steps_needed = int(_STEPS_IN_A_LIFE * days / mean_life)
        self._steps = max(_MIN_STEPS, 2 ** steps_needed.bit_length())
        step = days / (self._steps - 0.5)  # The last cell is centred on the last day.
        self._times = step * (np.arange(self._steps) + 0.5)
        self._size = _PADDING * self._steps
        self._tilt = _DAMPING ** (np.arange(self._steps) / self._size)
        masses = np.diff(_cell_means(lost_by, step, self._steps), prepend=0.0)
        self._transform = np.fft.rfft(masses * self._tilt, self._size)

    def expected(self, day: FloatArray, stock: int | None = None) -> FloatArray:
        """E[N(day)], or E[min(N(day), stock)], by summing the powers of the transform as a geometric series."""
        beyond_stock = 0.0 if stock is None else self._transform**stock
        series = self._transform * (1 - beyond_stock) / (1 - self._transform)
        density = np.fft.irfft(series, self._size)[: self._steps] / self._tilt
        totals = np.clip(np.cumsum(density), 0.0, stock)
        return np.asarray(np.interp(day, np.append(0.0, self._times), np.append(0.0, totals)))

    @cached_property
    def chances_of_at_least(self) -> FloatArray:
        """P(N(days) ≥ k) for k = 1, 2, ... until it is negligible, from the k-th power by Parseval's identity."""
        weights = np.conj(np.fft.rfft(1 / self._tilt, self._size)) * (2 / self._size)
        weights[[0, -1]] /= 2  # The other frequencies each stand for a conjugate pair.
        transform = self._transform
        terms = weights * transform
        chances = [float(terms.real.sum())]
        while chances[-1] > _NEGLIGIBLE_CHANCE:
            kept = np.abs(terms) > _NEGLIGIBLE_TERM
            transform = transform[kept]
            terms = terms[kept] * transform
            chances.append(float(terms.real.sum()))
        return np.minimum.accumulate(np.clip(chances, 0.0, 1.0))


def _cell_means(lost_by: LossProbability, step: float, steps: int) -> FloatArray:
    """The mean of the distribution function over each cell, by two-point Gauss quadrature."""
    nodes = 0.5 + np.array([[-0.5], [0.5]]) / np.sqrt(3)
    means: FloatArray = lost_by(step * (np.arange(steps) + nodes)).mean(axis=0)
    # The first cell may hold an infinite density, so it is divided further.
    edges = np.append(0.0, np.geomspace(_MIN_AGE_SHARE, 1.0, _POINTS_IN_FIRST_CELL))
    widths = np.diff(edges)
    means[0] = widths @ lost_by(step * (edges[:-1] + widths * nodes)).mean(axis=0)
    return means
