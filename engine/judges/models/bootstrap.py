"""The Bayesian bootstrap of a scale: the scores again under random weights for the judges.

No weight is zero, so every block holds together in every resample and none has to be thrown away.
"""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from engine.core.arrays import BoolArray, FloatArray
from engine.core.progress import UNWATCHED, Progress
from engine.judges.models.panel import AnswerWeights, Panel
from engine.judges.models.readings import MIN_JUDGES_TO_RESAMPLE, CountedFit, Recount, readings_of
from engine.judges.models.scaling import FittedScale, ScalingMethod
from engine.stats.batches import full_batches, seeded_batches

MIN_RESAMPLES = 100
"""With fewer, each end of an interval would rest on a handful."""

_USUAL_RESAMPLES = 1000
_MAX_WORK = 3e10
"""In the units of `_work_of_a_resample`. It takes a few seconds."""
_MAX_CELLS_IN_A_BATCH = 2_000_000
"""Of f arrays and weights, which then take 16 MB."""
_MIN_WEIGHT = 1e-6
"""As a share of a pair's count. The gamma variate of a tiny count can underflow to zero."""


class Resamples(NamedTuple):
    """The scores that other panels of such judges might have given."""

    readings: list[FloatArray]
    """For each reading of the answers, resamples by items."""
    has_enough_judges: BoolArray
    """Whether each item is on a scale, and was judged often enough for its resamples to mean anything."""


def affordable_resamples(panel: Panel, method: ScalingMethod) -> int:
    """1,000, or down to 100 in whole hundreds where that would take more than a few seconds."""
    hundreds = int(_MAX_WORK / MIN_RESAMPLES / _work_of_a_resample(panel, method))
    return min(MIN_RESAMPLES * max(hundreds, 1), _USUAL_RESAMPLES)


def resampled_scores(
    scale: FittedScale,
    recounts: Sequence[Recount],
    resamples: int,
    confidence: float,
    seed: int,
    progress: Progress = UNWATCHED,
) -> Resamples:
    """The scores under each reading and each random weighting. Raises NoConvergenceError."""
    by_reading: dict[int, FloatArray] = defaultdict(lambda: np.full((resamples, len(scale.scores)), np.nan))
    has_enough_judges = np.zeros(len(scale.scores), bool)
    scaled_items = sum(len(fit.items) for fit in scale.fits)
    items_done = 0
    for block, fit in enumerate(scale.fits):
        block_progress = progress.part(items_done / scaled_items, (items_done + len(fit.items)) / scaled_items)
        readings, judges = readings_of(fit, recounts, tail_chance(confidence), progress)
        has_enough_judges[fit.items] = judges >= MIN_JUDGES_TO_RESAMPLE
        for number, reading in enumerate(readings):
            part = block_progress.part(number / len(readings), (number + 1) / len(readings))
            random = np.random.default_rng([seed, block])  # The same for each, so that they do not differ by luck.
            scores = _resampled(reading, resamples, random, part)
            progress.check()
            by_reading[number][:, fit.items] = scores
        items_done += len(fit.items)
    return Resamples(list(by_reading.values()), has_enough_judges)


def tail_chance(confidence: float) -> float:
    """What a two-sided interval leaves out at each end."""
    return (1 - confidence) / 2


def _resampled(reading: CountedFit, resamples: int, random: np.random.Generator, progress: Progress) -> FloatArray:
    """Resamples by the items of one block."""
    panel = reading.panel
    scores = np.empty((resamples, panel.item_count))
    cells = panel.item_count**2 + panel.judge_count + len(panel.pairs.counts)
    for batch in seeded_batches(full_batches(resamples, max(1, _MAX_CELLS_IN_A_BATCH // cells)), random, progress):
        weights = _random_weights(panel, batch.size, random)
        progress.check()
        scores[batch.trials] = reading.model.reweighted_scores(weights, batch.progress)
    progress.check()
    return reading.corrected(scores)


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
