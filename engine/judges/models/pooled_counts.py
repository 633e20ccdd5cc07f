"""What pooled counts hide: the judges who tied a pair, and the answers that came from the same judge.

A judge who thinks highly of an item puts it higher in all its pairs, so totals tell less than as many independent
answers would. Such answers leave a trace: their totals fit one scale more closely than independent ones could.
"""

from dataclasses import replace

import numpy as np

from engine.core.arrays import FloatArray
from engine.judges.models.panel import POOLED, PairedComparisons, Panel

_MIN_ANSWERED_SHARE = 0.98
"""The two shares of a pair may add to a little under 1 once they are rounded."""
_MIN_ASKED_SHARE = 0.5
"""If no pair has answers from so much of the panel, the pairs were shared out among the judges."""
_MIN_DEVIATIONS_FOR_TIES = 1.645
"""A one-sided test at 5%."""
_MAX_CORRELATION = 1 / 3
"""Between two pairs that share an item, when every judge answers from one whole ranking of equal items."""


def with_the_rest_undecided(panel: Panel, panel_size: int | None) -> Panel:
    """Where a pair's pooled counts fall short of the panel's size, the other judges are taken to have tied it.

    With no size given, or one far beyond every total, the size is that of the most-asked pair, and the shortfalls
    must look like ties.
    """
    answers = np.triu(panel.pooled_answers)
    if panel_size and answers.max() < _MIN_ASKED_SHARE * panel_size:
        panel_size = None
    size = panel_size or answers.max()
    higher, lower = np.nonzero((answers > 0) & (answers < _MIN_ANSWERED_SHARE * size))
    if not len(higher) or not (panel_size or _close_pairs_have_fewer_answers(panel)):
        return panel
    rest = PairedComparisons(np.full(len(higher), POOLED), higher, lower, size - answers[higher, lower])
    return replace(panel, undecided=panel.undecided.joined(rest))


def design_effects(panel: Panel, f: FloatArray, chances: FloatArray) -> FloatArray:
    """For each item, Kish's 1 + ρ (k − 1): the factor on the variance of a score that rests on k equal pooled pairs.

    `chances[i, j]` is the fitted chance that j is put above i. The answers of named judges dilute the effect, since
    those are resampled together.
    """
    variance_of_an_answer = chances * chances.T
    pooled = panel.pooled_answers * variance_of_an_answer
    covariances = np.sqrt(pooled).sum(axis=0) ** 2 - pooled.sum(axis=0)
    variances = ((f + f.T) * variance_of_an_answer).sum(axis=0)
    effects: FloatArray = 1 + _correlation(f, chances) * covariances / variances
    return effects


def effective_judges(panel: Panel, effects: FloatArray) -> FloatArray:
    """For each item, its named judges and as many independent answers as its pooled counts are worth."""
    judges: FloatArray = panel.named_judges_by_item() + panel.pooled_answers.sum(axis=0) / effects
    return judges


def _close_pairs_have_fewer_answers(panel: Panel) -> bool:
    """Whether the pairs' totals rise with their majorities, by the normal test of a correlation."""
    is_compared = np.triu(panel.pooled_answers) > 0
    totals = panel.pooled_answers[is_compared]
    majorities = np.maximum(panel.pooled_counts, panel.pooled_counts.T)[is_compared] / totals
    covariance = np.mean((totals - totals.mean()) * (majorities - majorities.mean()))
    return bool(covariance * np.sqrt(len(totals)) > _MIN_DEVIATIONS_FOR_TIES * totals.std() * majorities.std())


def _correlation(f: FloatArray, chances: FloatArray) -> float:
    """ρ, from the scatter of the counts about the fit, which is 1 − 2ρ times that of independent answers.

    Where the fit leaves no freedom for any scatter, the judges are taken to have answered from rankings.
    """
    answers = f + f.T
    pairs = np.count_nonzero(answers) // 2
    freedom = pairs - (len(f) - 1)
    if not freedom:
        return _MAX_CORRELATION
    variances = (answers * chances * chances.T).sum() * freedom / pairs
    dispersion = ((f - answers * chances) ** 2).sum() / variances
    return float(np.clip((1 - dispersion) / 2, 0, _MAX_CORRELATION))
