"""Thurstone's case V by least squares (Lindsay 1985, appendix B)."""

import numpy as np
from scipy.special import ndtri

from engine.core.arrays import BoolArray, FloatArray
from engine.core.progress import Progress
from engine.judges.panel import Panel, Weights

LEAST_SHARE = 0.02


def proportions(f: FloatArray) -> FloatArray:
    """p[i, j]: the share of those who compared them who put j above i. NaN where nobody did."""
    total = f + f.T
    p: FloatArray = np.divide(f, total, out=np.full(f.shape, np.nan), where=total > 0)
    return p


def kept_pairs(f: FloatArray) -> BoolArray:
    """The pairs on which the judges disagree enough to measure a distance."""
    enough = proportions(f) >= LEAST_SHARE - 1e-12
    return enough & enough.T


def deviates(f: FloatArray) -> FloatArray:
    """The z array, with NaN for the pairs that are dropped."""
    return np.where(kept_pairs(f), ndtri(proportions(f)), np.nan)


class Thurstone:
    """Solves equation 20 for a block that its kept pairs connect. Every resample keeps the same pairs."""

    def __init__(self, panel: Panel, f: FloatArray, progress: Progress) -> None:
        self._panel, self._progress = panel, progress
        kept = kept_pairs(f)
        self._rows, self._columns = np.nonzero(np.triu(kept))
        laplacian = np.diag(kept.sum(axis=0)) - kept
        self._inverse = np.linalg.inv(laplacian + 1 / len(f))  # The added term fixes the mean at zero.
        self.scores: FloatArray = self._solve(f[None])[0]

    def resampled(self, weights: Weights) -> FloatArray:
        return self._solve(self._panel.weighted_frequencies(weights, self._progress))

    def _solve(self, f: FloatArray) -> FloatArray:
        up, down = f[:, self._rows, self._columns], f[:, self._columns, self._rows]
        z = np.zeros_like(f)
        z[:, self._rows, self._columns] = ndtri(np.clip(up / (up + down), 1e-12, 1 - 1e-12))
        scores: FloatArray = (z.sum(axis=1) - z.sum(axis=2)) @ self._inverse
        return scores
