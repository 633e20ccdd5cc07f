"""Intervals for scores and ranges for ranks, which must hold under every reading of the answers."""

from collections.abc import Iterable

import numpy as np
from scipy.special import betainc, ndtri

from engine.core.arrays import BoolArray, FloatArray
from engine.core.progress import UNWATCHED, Progress
from engine.judges.models.blocks import transitive_closure
from engine.judges.models.bootstrap import Resamples, tail_chance
from engine.judges.models.scaling import MIN_SCORE_GAP, FittedScale, ItemBounds
from engine.stats.checked_blocks import checked_blocks

_MAX_SCORES_AT_ONCE = 500_000
"""So many are sorted, or multiplied out, well within the wait for Cancel."""


def percentile_interval(
    estimates: FloatArray, readings: Iterable[FloatArray], confidence: float, progress: Progress = UNWATCHED
) -> ItemBounds:
    """For each item, the least interval that holds its estimate and the middle `confidence` of every reading."""
    tail = tail_chance(confidence)
    low, high = estimates.copy(), estimates.copy()
    for resampled in readings:
        for items in checked_blocks(len(estimates), progress, len(resampled), _MAX_SCORES_AT_ONCE):
            lows, highs = np.quantile(resampled[:, items], [tail, 1 - tail], axis=0)
            low[items], high[items] = np.minimum(low[items], lows), np.maximum(high[items], highs)
    return ItemBounds(low, high)


def sure_order(
    scale: FittedScale, f: FloatArray, resamples: Resamples | None, confidence: float, progress: Progress = UNWATCHED
) -> BoolArray:
    """[i, j]: whether the panel can tell that j is above i, directly or through other items.

    Two items on one scale are told apart by the resamples of their difference. Any others need the sign test.
    """
    tail = tail_chance(confidence)
    block = scale.blocks.of_item
    on_one_scale = block[:, None] == block
    is_fitted_above = np.where(on_one_scale, scale.scores - scale.scores[:, None] > MIN_SCORE_GAP, scale.blocks.above)
    is_resampled = np.zeros_like(on_one_scale)
    is_sure = np.zeros_like(on_one_scale)
    if resamples:
        is_resampled = on_one_scale & np.outer(resamples.has_enough_judges, resamples.has_enough_judges)
        is_sure = is_fitted_above & is_resampled
        for resampled in resamples.readings:
            is_sure &= _difference_test(resampled, tail, progress)
    for row, is_tested in enumerate(is_fitted_above & ~is_resampled):
        progress.check()
        is_sure[row, is_tested] = _sign_test(f[row, is_tested], f[is_tested, row], tail)
    return transitive_closure(is_sure, progress) & is_fitted_above


def rank_ranges(is_surely_above: BoolArray) -> ItemBounds:
    """Each item's best rank is after all that are surely above it, and its worst is before all surely below it."""
    best = 1.0 + is_surely_above.sum(axis=1)
    worst = float(len(is_surely_above)) - is_surely_above.sum(axis=0)
    return ItemBounds(best, worst)


def _difference_test(resampled: FloatArray, tail: float, progress: Progress) -> BoolArray:
    """[i, j]: whether the normal interval of S_j − S_i, with the resamples' variance, lies above zero."""
    means = resampled.mean(axis=0)
    covariances = np.zeros((len(means), len(means)))
    for rows in checked_blocks(len(resampled), progress, len(means), _MAX_SCORES_AT_ONCE):
        deviations = resampled[rows] - means
        covariances += deviations.T @ deviations / len(resampled)
    variances = np.diag(covariances)
    errors = np.sqrt(np.maximum(variances[:, None] + variances - 2 * covariances, 0))
    is_above: BoolArray = means - means[:, None] > -ndtri(tail) * errors
    return is_above


def _sign_test(wins: FloatArray, losses: FloatArray, tail: float) -> BoolArray:
    """Whether tossed coins would give so many wins with a chance of at most `tail`."""
    is_sure: BoolArray = (wins > losses) & (betainc(wins, losses + 1, 0.5) <= tail)
    return is_sure
