"""Thurstone's case V by maximum likelihood: j is put above i with chance Φ(S_j − S_i).

Unlike least squares it uses the unanimous pairs, so a small panel does not squeeze its scale. It serves the intervals.
"""

import numpy as np
from scipy.special import erfcx

from engine.core.arrays import FloatArray, IntArray
from engine.core.progress import UNWATCHED, Progress
from engine.judges.models.bfgs import RESAMPLE_TOLERANCE, maximize
from engine.judges.models.panel import AnswerWeights, Panel


class Probit:
    """The maximum-likelihood `scores` of a block in which a chain of wins leads from every item to every other."""

    def __init__(self, panel: Panel, f: FloatArray, progress: Progress = UNWATCHED) -> None:
        def gradient(scores: FloatArray, _problems: IntArray) -> FloatArray:
            pulls = f * _mills_ratios(scores[0])
            return np.atleast_2d(pulls.sum(axis=0) - pulls.sum(axis=1))

        start = np.zeros(len(f))
        maxima = maximize(gradient, start, _inverse_hessian(f, start), 1, RESAMPLE_TOLERANCE, progress)
        self.scores: FloatArray = maxima.scores[0]
        self._inverse_hessian = _inverse_hessian(f, self.scores)
        self._pairs = panel.pairs
        ratios = _mills_ratios(self.scores)
        self._slopes_by_pair = ratios[panel.pairs.lower, panel.pairs.higher]
        self._slopes_by_judge = np.zeros(panel.ranks.shape)
        for judges, preferences in panel.preference_matrices(progress):
            pulls = preferences.reshape(-1, *f.shape) * ratios.astype(np.float32)
            self._slopes_by_judge[judges] = pulls.sum(axis=1) - pulls.sum(axis=2)

    def reweighted_scores(self, weights: AnswerWeights, progress: Progress = UNWATCHED) -> FloatArray:
        """A row of scores for each row of weights, by one Newton step from the unweighted fit."""
        slopes = weights.judges @ self._slopes_by_judge
        if len(self._slopes_by_pair):
            for row, pulls in zip(slopes, weights.pairs * self._slopes_by_pair, strict=True):
                row += np.bincount(self._pairs.higher, pulls, len(row))
                row -= np.bincount(self._pairs.lower, pulls, len(row))
        scores: FloatArray = self.scores + slopes @ self._inverse_hessian
        return scores


def _mills_ratios(scores: FloatArray) -> FloatArray:
    """[i, j]: φ(d) / Φ(d) at d = S_j − S_i, which is the slope in S_j of the log of the chance that j is above i."""
    ratios: FloatArray = np.sqrt(2 / np.pi) / erfcx((scores[:, None] - scores) / np.sqrt(2))
    return ratios


def _inverse_hessian(f: FloatArray, scores: FloatArray) -> FloatArray:
    """Of the negative log-likelihood. That Hessian is a graph Laplacian, which an added constant makes invertible."""
    ratios = _mills_ratios(scores)
    curvatures = f * ratios * (ratios + scores - scores[:, None])
    curvatures += curvatures.T
    laplacian = np.diag(curvatures.sum(axis=0)) - curvatures
    return np.linalg.inv(laplacian + curvatures.mean()).astype(np.float64)
