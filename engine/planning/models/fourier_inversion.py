"""The chances of a count from its probability generating function, by a Fourier transform in short steps."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from engine.core.arrays import FloatArray
from engine.core.progress import UNWATCHED, Progress

ComplexArray = NDArray[np.complex128]

_POINTS_PER_BLOCK = 1 << 16
"""Bounds the wait for Cancel."""
_MIN_POINTS = 16
"""Gives the transform a few points even where the count is almost surely 0."""
_TRANSFORM_NOISE = 1e-15
"""A chance below this share of the greatest is only the transform's rounding."""
_LOG_DAMPING = 16
"""The transform wraps a tail that is cut off round onto the low counts. This shrinks it by exp(−this)."""


@dataclass(frozen=True)
class Circle:
    """Points z that are evenly spaced, clockwise round a circle about 0."""

    log_first: complex
    points: int

    @property
    def log_z(self) -> ComplexArray:
        """The log of each point. Its angle is kept within about half a turn, to keep its digits near z = 1."""
        return np.asarray(self.log_first - 2j * np.pi * np.fft.fftfreq(self.points), dtype=complex)


GeneratingFunction = Callable[[Circle], ComplexArray]


def all_chances(generating: GeneratingFunction, last: int, progress: Progress = UNWATCHED) -> FloatArray:
    """The chances of 0 to `last`, for a count that all but never exceeds it."""
    return _damped_chances(generating, max(1 << last.bit_length(), _MIN_POINTS), 0.0, last, progress)


def first_chances(generating: GeneratingFunction, last: int, progress: Progress = UNWATCHED) -> FloatArray:
    """The chances of 0 to `last`, for a count whose tail goes on beyond it, by exponential tilting."""
    points = max(2 << last.bit_length(), _MIN_POINTS)
    log_radius = -_LOG_DAMPING / points
    damped = _damped_chances(generating, points, log_radius, last, progress)
    return np.asarray(damped * np.exp(-log_radius * np.arange(last + 1)))


def _damped_chances(
    generating: GeneratingFunction, points: int, log_radius: float, last: int, progress: Progress
) -> FloatArray:
    """The chance of each count k up to `last`, times the radius to the power k.

    One long transform could not be cancelled, so Cooley and Tukey's rule splits it into rows and then columns. Half of
    the rows are enough, since the chances are real.
    """
    columns = min(points // 2, _POINTS_PER_BLOCK)
    rows = points // columns
    by_rows = np.empty((rows // 2 + 1, columns), dtype=complex)
    for row in progress.each(range(len(by_rows))):
        turn = 2j * np.pi * row / points
        spectrum = generating(Circle(log_radius - turn, columns))
        by_rows[row] = np.fft.ifft(spectrum) * np.exp(turn * np.arange(columns))
    by_columns = np.empty((rows, columns))
    width = _POINTS_PER_BLOCK // rows
    for first in range(0, columns, width):
        progress.check()
        block = slice(first, first + width)
        by_columns[:, block] = np.fft.irfft(by_rows[:, block], rows, axis=0)
    chances = by_columns.ravel()[: last + 1]
    chances[chances < _TRANSFORM_NOISE * chances.max()] = 0
    progress.check()
    return chances
