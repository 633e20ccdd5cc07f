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
_STEPS_IN_A_LIFE = 200
_MIN_STEPS = 2**13
_PADDING = 4
_DAMPING = 1e-12
_NEGLIGIBLE = 1e-13


class TooManyRenewalsError(ValueError):
    """Lives are too short, beside the period, for the lattice to resolve them."""


class RenewalCount:
    """The number of losses N(t), for t up to `days`, when `lost_by` is the distribution of one life."""

    def __init__(self, lost_by: LossProbability, days: float) -> None:
        ages = np.geomspace(1e-12 * days, days, 400)
        mean_life = float(np.trapezoid(1 - lost_by(ages), ages))
        if days > MAX_RENEWALS * mean_life:
            raise TooManyRenewalsError
        self._steps = max(_MIN_STEPS, 1 << int(_STEPS_IN_A_LIFE * days / mean_life).bit_length())
        step = days / (self._steps - 0.5)  # The last cell is centred on the last day.
        self._times = step * (np.arange(self._steps) + 0.5)
        self._size = _PADDING * self._steps
        self._tilt = _DAMPING ** (np.arange(self._steps) / self._size)
        masses = np.diff(_cell_means(lost_by, step, self._steps), prepend=0.0)
        self._life = np.fft.rfft(masses * self._tilt, self._size)

    def expected(self, day: FloatArray, most: int | None = None) -> FloatArray:
        """E[N(day)], or E[min(N(day), most)]."""
        beyond = 0.0 if most is None else self._life**most
        density = np.fft.irfft(self._life * (1 - beyond) / (1 - self._life), self._size)[: self._steps]
        totals = np.clip(np.cumsum(density / self._tilt), 0.0, most)
        return np.asarray(np.interp(day, np.append(0.0, self._times), np.append(0.0, totals)))

    @cached_property
    def chances_of_at_least(self) -> FloatArray:
        """P(N(days) ≥ k) for k = 1, 2, ... until it is negligible."""
        weights = np.conj(np.fft.rfft(1 / self._tilt, self._size)) * (2 / self._size)
        weights[[0, -1]] /= 2
        life, terms = self._life, weights * self._life
        chances = [float(terms.real.sum())]
        while chances[-1] > _NEGLIGIBLE:
            alive = np.abs(terms) > 1e-20
            life = life[alive]
            terms = terms[alive] * life
            chances.append(float(terms.real.sum()))
        return np.minimum.accumulate(np.clip(chances, 0.0, 1.0))


def _cell_means(lost_by: LossProbability, step: float, steps: int) -> FloatArray:
    """The mean of the distribution function over each cell, by two-point Gauss quadrature."""
    nodes = 0.5 + np.array([[-0.5], [0.5]]) / np.sqrt(3)
    means: FloatArray = lost_by(step * (np.arange(steps) + nodes)).mean(axis=0)
    edges = np.append(0.0, np.geomspace(1e-12, 1.0, 200))  # The first cell may hold an infinite density.
    widths = np.diff(edges)
    means[0] = widths @ lost_by(step * (edges[:-1] + widths * nodes)).mean(axis=0)
    return means
