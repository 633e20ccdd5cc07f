"""Wider intervals for a record whose misses are not independent and of one size: the delete-a-block jackknife."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import fdtrc

from engine.core.arrays import IntArray
from engine.core.progress import UNWATCHED, Progress
from engine.lanchester.models.regression import (
    EXPONENTS,
    FIXED_EXPONENTS,
    TERMS,
    AttritionFit,
    FreeAttritionFit,
    LossObservations,
)

_MIN_BLOCKS, _MAX_BLOCKS = 5, 50
"""Fewer leave too few degrees of freedom, and more add little to them."""
_STREAKS_IN_A_BLOCK = 4
"""Blocks so many times the length of a streak are nearly independent of each other."""
_MAX_CORRELATION = 0.99
"""Keeps the length of a streak finite."""
_MIN_INFORMATION_LEFT = 1e-9
"""A block that leaves the others a smaller share of the information on some term cannot be judged by them."""


@dataclass(frozen=True, eq=False)
class JackknifedFit(FreeAttritionFit):
    """The same terms, with the covariance that comes from leaving out each block of days in turn."""

    blocks: int

    @property
    def degrees_of_freedom(self) -> int:
        """Of the blocks."""
        return self.blocks - 1

    def p_value(self, law: AttritionFit) -> float:
        """The p-value of Wald's F test of a law's fixed exponents."""
        away = (law.terms - self.terms)[EXPONENTS]
        distance = away @ np.linalg.pinv(self.covariance[EXPONENTS, EXPONENTS]) @ away
        return float(fdtrc(FIXED_EXPONENTS, self.degrees_of_freedom, max(float(distance), 0) / FIXED_EXPONENTS))


def blocks_of(observed: LossObservations, serial_correlation: float) -> IntArray:
    """The block of each observation. A block is some rows on end, with both sides' losses, and outlasts a streak."""
    rows, places = np.unique(observed.row, return_inverse=True)
    correlation = min(max(serial_correlation, 0), _MAX_CORRELATION)
    streak = 2 * correlation / (1 - correlation)  # The sum of the correlations at all lags, before and after.
    count = math.floor(len(rows) / max(_STREAKS_IN_A_BLOCK * streak, 1))
    return places * min(max(count, _MIN_BLOCKS), _MAX_BLOCKS, len(rows)) // len(rows)


def jackknifed(
    observed: LossObservations, fit: FreeAttritionFit, blocks: IntArray, progress: Progress = UNWATCHED
) -> JackknifedFit:
    """The fit with the jackknife's covariance, which is raised to that of least squares wherever it is the lower.

    With the design as Q R, leaving out a block moves R times the terms by (I - Q'Q)⁻¹ Q'e, over that block's rows.
    """
    basis, triangle = np.linalg.qr(observed.design)
    count = int(blocks.max()) + 1
    shifts = np.empty((count, TERMS))
    for block in range(count):
        progress.check()
        inside = blocks == block
        information_left = np.eye(TERMS) - basis[inside].T @ basis[inside]
        inverse = np.linalg.pinv(information_left, rcond=_MIN_INFORMATION_LEFT, hermitian=True)
        shifts[block] = inverse @ basis[inside].T @ fit.residuals[inside]
    variances, axes = np.linalg.eigh(shifts.T @ shifts * (count - 1) / count)
    variances = np.maximum(variances, fit.sum_of_squares / fit.degrees_of_freedom)
    root = np.linalg.solve(triangle, axes * np.sqrt(variances))
    return JackknifedFit(fit.terms, fit.residuals, root @ root.T, count)
