"""The Bradley-Terry model: j is put above i with chance w_j / (w_i + w_j). Scores are ln w."""

import numpy as np

from engine.core.arrays import FloatArray, IntArray
from engine.core.progress import Progress
from engine.judges.ascent import FIT_TOLERANCE, RESAMPLE_TOLERANCE, Gradient, climb
from engine.judges.panel import Panel, Weights


class BradleyTerry:
    """Maximum likelihood for a block in which a chain of wins leads from every item to every other."""

    def __init__(self, panel: Panel, f: FloatArray, progress: Progress) -> None:
        self._panel, self._progress = panel, progress
        start = np.zeros(len(f))
        rough = climb(_gradient(f[None]), start, _inverse_curvature(f, start), 1, 0.01, progress)[0][0]
        self._inverse = _inverse_curvature(f, rough)
        self.scores: FloatArray = climb(_gradient(f[None]), rough, self._inverse, 1, FIT_TOLERANCE, progress)[0][0]

    def resampled(self, weights: Weights) -> FloatArray:
        f = self._panel.weighted_frequencies(weights, self._progress)
        return climb(_gradient(f), self.scores, self._inverse, len(f), RESAMPLE_TOLERANCE, self._progress)[0]


def _chances(scores: FloatArray) -> FloatArray:
    """[..., i, j]: the chance that j is put above i."""
    worths = np.exp(scores)
    chances: FloatArray = worths[..., None, :] / (worths[..., None, :] + worths[..., :, None])
    return chances


def _gradient(f: FloatArray) -> Gradient:
    def gradient(scores: FloatArray, rows: IntArray) -> FloatArray:
        upsets = f[rows] * _chances(-scores)  # Each win, by the chance that it would have gone the other way.
        slopes: FloatArray = np.einsum("rij->rj", upsets) - np.einsum("rij->ri", upsets)
        return slopes

    return gradient


def _inverse_curvature(f: FloatArray, scores: FloatArray) -> FloatArray:
    chances = _chances(scores)
    spread = (f + f.T) * chances * chances.T
    laplacian = np.diag(spread.sum(axis=0)) - spread
    return np.linalg.inv(laplacian + spread.mean()).astype(np.float64)
