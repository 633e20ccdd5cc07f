"""How many items are lost one after another when each replacement starts its life anew.

A life is rounded onto a fine lattice in a way that keeps its mean, so the error falls with the square of
the step. Sums of lives are then powers of one Fourier transform. The lattice is damped before it is
transformed, which stops long sums from wrapping round (exponential tilting).
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from engine.core.arrays import FloatArray
from engine.core.on_demand import OnDemand
from engine.core.progress import UNWATCHED, Progress
from engine.stats.checked_blocks import checked_blocks

LossProbability = Callable[[FloatArray], FloatArray]

MAX_RENEWALS = 5_000
"""Lives in one period. The finest lattice still has 100 steps in each of so many."""
_STEPS_IN_A_LIFE = 200
"""The resolution that is aimed at, which puts the error near (1 / 200)²."""
_MIN_STEPS = 2**13
"""So that the phases of a life are resolved even where it is long beside the period."""
_MAX_STEPS = 2**19
"""A transform cannot be stopped, and that of a finer lattice would keep Cancel waiting."""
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

    def __init__(self, lost_by: LossProbability, days: float, progress: Progress = UNWATCHED) -> None:
        self._progress = progress
        self._totals_by_stock: dict[int | None, FloatArray] = {}
        ages = np.geomspace(_MIN_AGE_SHARE * days, days, _POINTS_FOR_MEAN_LIFE)
        mean_life = float(np.trapezoid(1 - lost_by(ages), ages))
        if days > MAX_RENEWALS * mean_life:
            raise TooManyRenewalsError
        steps_needed = int(_STEPS_IN_A_LIFE * days / mean_life)
        self._steps = min(max(_MIN_STEPS, 2 ** steps_needed.bit_length()), _MAX_STEPS)
        step = days / (self._steps - 0.5)  # The last cell is centred on the last day.
        self._times = np.append(0.0, step * (np.arange(self._steps) + 0.5))
        self._size = _PADDING * self._steps
        self._tilt = _DAMPING ** (np.arange(self._steps) / self._size)
        masses = np.diff(_cell_means(lost_by, step, self._steps, progress), prepend=0.0)
        self._transform = self._transformed(masses * self._tilt)

    def expected(self, day: FloatArray, stock: int | None = None) -> FloatArray:
        """E[N(day)], or E[min(N(day), stock)], by summing the powers of the transform as a geometric series."""
        if stock not in self._totals_by_stock:
            self._totals_by_stock[stock] = self._totals(stock)
        return np.asarray(np.interp(day, self._times, self._totals_by_stock[stock]))

    @OnDemand
    def chances_of_at_least(self) -> FloatArray:
        """P(N(days) ≥ k) for k = 1, 2, ... until it is negligible, from the k-th power by Parseval's identity."""
        weights = np.conj(self._transformed(1 / self._tilt)) * (2 / self._size)
        weights[[0, -1]] /= 2  # The other frequencies each stand for a conjugate pair.
        transform = self._transform
        terms = weights * transform
        chances = [float(terms.real.sum())]
        while chances[-1] > _NEGLIGIBLE_CHANCE:
            self._progress.check()
            kept = np.abs(terms) > _NEGLIGIBLE_TERM
            transform = transform[kept]
            terms = terms[kept] * transform
            chances.append(float(terms.real.sum()))
        return np.minimum.accumulate(np.clip(chances, 0.0, 1.0))

    def _totals(self, stock: int | None) -> FloatArray:
        """E[N], or E[min(N, stock)], at each of `_times`."""
        series = np.empty_like(self._transform)
        for block in checked_blocks(len(series), self._progress):
            transform = self._transform[block]
            beyond_stock = 0.0 if stock is None else transform**stock
            series[block] = transform * (1 - beyond_stock) / (1 - transform)
        damped = np.fft.irfft(series, self._size)[: self._steps]
        self._progress.check()
        return np.append(0.0, np.clip(np.cumsum(damped / self._tilt), 0.0, stock))

    def _transformed(self, lattice: FloatArray) -> NDArray[np.complex128]:
        """The padded Fourier transform. It is the longest single step, so Cancel is checked on both sides."""
        self._progress.check()
        transform = np.fft.rfft(lattice, self._size)
        self._progress.check()
        return transform


def _cell_means(lost_by: LossProbability, step: float, steps: int, progress: Progress) -> FloatArray:
    """The mean of the distribution function over each cell, by two-point Gauss quadrature."""
    nodes = 0.5 + np.array([[-0.5], [0.5]]) / np.sqrt(3)

    def mean_over(starts: FloatArray, widths: FloatArray | float) -> FloatArray:
        ages = step * (starts + widths * nodes)
        return np.asarray(lost_by(ages.ravel()).reshape(ages.shape).mean(axis=0))

    starts = np.arange(float(steps))
    means = np.concatenate([mean_over(starts[block], 1.0) for block in checked_blocks(steps, progress, len(nodes))])
    # The first cell may hold an infinite density, so it is divided further.
    edges = np.append(0.0, np.geomspace(_MIN_AGE_SHARE, 1.0, _POINTS_IN_FIRST_CELL))
    widths = np.diff(edges)
    means[0] = widths @ mean_over(edges[:-1], widths)
    return means
