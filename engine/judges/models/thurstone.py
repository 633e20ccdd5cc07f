"""Thurstone's case V by least squares (Lindsay 1985, appendix B)."""

import numpy as np
from scipy.special import ndtri

from engine.core.arrays import BoolArray, FloatArray
from engine.core.progress import UNWATCHED, Progress
from engine.judges.models.panel import AnswerWeights, Panel

MIN_SHARE = 0.02
"""Lindsay drops a pair on which fewer judges than this dissent, since its deviate would swamp the others."""
_ROUNDING = 1e-12


def proportions(f: FloatArray) -> FloatArray:
    """p[i, j]: the share of those who compared them who put j above i. NaN where nobody did."""
    total = f + f.T
    p: FloatArray = np.divide(f, total, out=np.full(f.shape, np.nan), where=total > 0)
    return p


def kept_pairs(f: FloatArray) -> BoolArray:
    """The pairs on which the judges disagree enough to measure a distance."""
    is_enough = proportions(f) >= MIN_SHARE - _ROUNDING
    return is_enough & is_enough.T


def dropped_share(f: FloatArray) -> float:
    """The share of the compared pairs that are not kept, or 0 if none was compared."""
    compared = (f + f.T > 0).sum()
    dropped = compared - kept_pairs(f).sum()
    return float(dropped / compared) if compared else 0.0


def deviates(f: FloatArray) -> FloatArray:
    """z = Φ⁻¹(p), with NaN for the pairs that are dropped."""
    return np.where(kept_pairs(f), ndtri(proportions(f)), np.nan)


class Thurstone:
    """The least-squares `scores` of a block that its kept pairs connect (Lindsay's equation 20)."""

    def __init__(self, panel: Panel, f: FloatArray, progress: Progress = UNWATCHED) -> None:
        self._panel = panel
        kept = kept_pairs(f)
        self._rows, self._columns = np.nonzero(np.triu(kept))
        laplacian = np.diag(kept.sum(axis=0)) - kept
        self._inverse = np.linalg.inv(laplacian + 1 / len(f))  # The added term fixes the mean at zero.
        self.scores: FloatArray = self._least_squares(f[None])[0]

    def reweighted_scores(self, weights: AnswerWeights, progress: Progress = UNWATCHED) -> FloatArray:
        """A row of scores for each row of weights, all from the pairs that the unweighted fit kept."""
        return self._least_squares(self._panel.weighted_frequencies(weights, progress))

    def _least_squares(self, f: FloatArray) -> FloatArray:
        """A row of scores for each of a stack of f arrays."""
        column_wins = f[:, self._rows, self._columns]
        row_wins = f[:, self._columns, self._rows]
        p = np.clip(column_wins / (column_wins + row_wins), _ROUNDING, 1 - _ROUNDING)
        z = np.zeros_like(f)
        z[:, self._rows, self._columns] = ndtri(p)
        scores: FloatArray = (z.sum(axis=1) - z.sum(axis=2)) @ self._inverse
        return scores
