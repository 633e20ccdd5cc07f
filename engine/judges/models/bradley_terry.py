"""The Bradley-Terry model: j is put above i with chance w_j / (w_i + w_j). Scores are ln w."""

import numpy as np

from engine.core.arrays import FloatArray, IntArray
from engine.core.progress import UNWATCHED, Progress
from engine.judges.models.bfgs import FIT_TOLERANCE, RESAMPLE_TOLERANCE, Gradient, maximize
from engine.judges.models.panel import AnswerWeights, Panel

_ROUGH_TOLERANCE = 0.01
"""This near the maximum, the exact Hessian serves for the rest of the search and for every resample."""


class BradleyTerry:
    """The maximum-likelihood `scores` of a block in which a chain of wins leads from every item to every other."""

    def __init__(self, panel: Panel, f: FloatArray, progress: Progress = UNWATCHED) -> None:
        self._panel = panel
        gradient = _gradient(f[None])
        start = np.zeros(len(f))
        rough = maximize(gradient, start, _inverse_hessian(f, start), 1, _ROUGH_TOLERANCE, progress).scores[0]
        self._inverse_hessian = _inverse_hessian(f, rough)
        self.scores: FloatArray = maximize(gradient, rough, self._inverse_hessian, 1, FIT_TOLERANCE, progress).scores[0]

    def reweighted_scores(self, weights: AnswerWeights, progress: Progress = UNWATCHED) -> FloatArray:
        """A row of scores for each row of weights, by BFGS from the unweighted fit."""
        f = self._panel.weighted_frequencies(weights, progress)
        return maximize(_gradient(f), self.scores, self._inverse_hessian, len(f), RESAMPLE_TOLERANCE, progress).scores


def _win_chances(scores: FloatArray) -> FloatArray:
    """[..., i, j]: the chance that j is put above i."""
    worths = np.exp(scores)
    chances: FloatArray = worths[..., None, :] / (worths[..., None, :] + worths[..., :, None])
    return chances


def _gradient(f: FloatArray) -> Gradient:
    """Of the log-likelihood of each of a stack of f arrays."""

    def gradient(scores: FloatArray, problems: IntArray) -> FloatArray:
        upsets = f[problems] * _win_chances(-scores)  # Each win, by the chance that it would have gone the other way.
        slopes: FloatArray = np.einsum("rij->rj", upsets) - np.einsum("rij->ri", upsets)
        return slopes

    return gradient


def _inverse_hessian(f: FloatArray, scores: FloatArray) -> FloatArray:
    """Of the negative log-likelihood. That Hessian is a graph Laplacian, which an added constant makes invertible."""
    chances = _win_chances(scores)
    variances = (f + f.T) * chances * chances.T
    laplacian = np.diag(variances.sum(axis=0)) - variances
    return np.linalg.inv(laplacian + variances.mean()).astype(np.float64)
