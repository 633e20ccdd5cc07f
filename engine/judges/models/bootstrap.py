"""The Bayesian bootstrap of a scale: the scores again under random weights for the judges, and percentile intervals.

No weight is zero, so every block holds together in every resample and none has to be thrown away.
"""

import numpy as np

from engine.core.arrays import FloatArray
from engine.core.progress import UNWATCHED, Progress
from engine.judges.models.panel import AnswerWeights, Panel
from engine.judges.models.scaling import FittedScale, ItemBounds, ScalingMethod
from engine.stats.batches import full_batches, seeded_batches

MIN_JUDGES_TO_RESAMPLE = 3
"""Weighing one or two judges at random says nothing of how another panel would answer."""
MIN_RESAMPLES = 100
"""With fewer, each end of an interval would rest on a handful."""

_USUAL_RESAMPLES = 1000
_MAX_WORK = 3e10
"""In the units of `_work_of_a_resample`. It takes a few seconds."""
_MAX_CELLS_IN_A_BATCH = 2_000_000
"""Of f arrays and weights, which then take 16 MB."""
_MIN_WEIGHT = 1e-6
"""As a share of a pair's count. The gamma variate of a tiny count can underflow to zero."""


def affordable_resamples(panel: Panel, method: ScalingMethod) -> int:
    """1,000, or down to 100 in whole hundreds where that would take more than a few seconds."""
    hundreds = int(_MAX_WORK / MIN_RESAMPLES / _work_of_a_resample(panel, method))
    return min(MIN_RESAMPLES * max(hundreds, 1), _USUAL_RESAMPLES)


def resampled_scores(scale: FittedScale, resamples: int, seed: int, progress: Progress = UNWATCHED) -> FloatArray:
    """Resamples by items: the scores under each random weighting. Raises NoConvergenceError."""
    random = np.random.default_rng(seed)
    scores = np.full((resamples, len(scale.scores)), np.nan)
    scaled_items = sum(len(fit.items) for fit in scale.fits)
    items_done = 0
    for items, panel, model in scale.fits:
        cells = len(items) ** 2 + panel.judge_count + len(panel.pairs.counts)
        sizes = full_batches(resamples, max(1, _MAX_CELLS_IN_A_BATCH // cells))
        block_progress = progress.part(items_done / scaled_items, (items_done + len(items)) / scaled_items)
        for batch in seeded_batches(sizes, random, block_progress):
            weights = _random_weights(panel, batch.size, batch.random)
            scores[batch.trials, items] = model.reweighted_scores(weights, batch.progress)
        items_done += len(items)
    return scores


def percentile_interval(resampled: FloatArray, confidence: float) -> ItemBounds:
    """The quantiles that hold the middle `confidence` of each column."""
    tail = tail_chance(confidence)
    low, high = np.quantile(resampled, [tail, 1 - tail], axis=0)
    return ItemBounds(low, high)


def rank_interval(scale: FittedScale, resampled: FloatArray, confidence: float) -> ItemBounds:
    """The percentile interval of each item's rank in whole ranks, widened to hold those that the fit itself allows."""
    tail = tail_chance(confidence)
    fitted = scale.rank_bounds(scale.scores)
    bests, worsts = scale.rank_bounds(resampled)
    best = np.quantile(bests, tail, axis=0, method="lower")
    worst = np.quantile(worsts, 1 - tail, axis=0, method="higher")
    return ItemBounds(np.minimum(fitted.low, best), np.maximum(fitted.high, worst))


def tail_chance(confidence: float) -> float:
    """What a two-sided interval leaves out at each end."""
    return (1 - confidence) / 2


def _random_weights(panel: Panel, resamples: int, random: np.random.Generator) -> AnswerWeights:
    """An exponential weight for each judge. A pooled count of k gets the sum of k such weights, which is gamma."""
    pairs, is_pooled = panel.pairs, panel.pairs.is_pooled
    of_judges = random.standard_exponential((resamples, panel.judge_count))
    of_pairs = np.empty((resamples, len(is_pooled)))
    of_pairs[:, ~is_pooled] = of_judges[:, pairs.judge[~is_pooled]] * pairs.counts[~is_pooled]
    of_pairs[:, is_pooled] = random.standard_gamma(pairs.counts[is_pooled], (resamples, int(is_pooled.sum())))
    return AnswerWeights(of_judges, np.maximum(of_pairs, _MIN_WEIGHT * pairs.counts))


def _work_of_a_resample(panel: Panel, method: ScalingMethod) -> int:
    """A rough cost, in which adding one judge to one cell of the f array counts as 1."""
    items, judges = panel.item_count, panel.judge_count
    of_rankings = {
        "thurstone": items**2 * (judges + 1000),
        "bradley_terry": items**2 * (judges + 3000),
        "plackett_luce": items * (judges + items) * 2000,
    }
    return of_rankings[method] + 1000 * len(panel.pairs.counts)
