"""Readings of a block's answers: ways to count and fit them, between which the truth lies.

Resampling shows how a fit varies, and not how it errs. Leaving ties out stretches a scale, since a judge ties the
pairs that seem close, and splitting them evenly squeezes it. Dropping unanimous pairs squeezes a small panel's scale.
Where the judges list only their top items, ignoring the rest squeezes the scale, and putting them last stretches it.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import expit, ndtr, ndtri, stdtrit

from engine.core.arrays import FloatArray
from engine.core.progress import UNWATCHED, Progress
from engine.judges.models.panel import Panel
from engine.judges.models.pooled_counts import design_effects, effective_judges
from engine.judges.models.probit import Probit
from engine.judges.models.scaling import BlockFit, ScalingModel
from engine.judges.models.thurstone import Thurstone

MIN_JUDGES_TO_RESAMPLE = 3
"""Weighing one or two judges at random says nothing of how another panel would answer."""

Recount = Callable[[Panel], Panel]
"""Another way to count the same answers."""


@dataclass(frozen=True, eq=False)
class CountedFit:
    """One way to count a block's answers, and a model fitted to them."""

    panel: Panel
    model: ScalingModel | Probit
    widening: FloatArray
    """For each item, the factor by which random weights understate the scatter of its score."""

    def corrected(self, resampled: FloatArray) -> FloatArray:
        """The resamples, widened about the fit less its bias.

        A likelihood overstates a small panel's distances, and its resamples overstate them as much again. Least squares
        errs the other way from its resamples, so its fit is left as it is.
        """
        mean = resampled.mean(axis=0)
        bias = 0 if isinstance(self.model, Thurstone) else mean - self.model.scores
        scores: FloatArray = self.model.scores - bias + self.widening * (resampled - mean)
        return scores


def readings_of(
    fit: BlockFit, recounts: Sequence[Recount], tail: float, progress: Progress = UNWATCHED
) -> tuple[list[CountedFit], FloatArray]:
    """A block's readings, for intervals that leave out `tail` at each end, and the judges behind each of its items.

    They are a likelihood of the answers as they stand, one for each recount, and least squares if that is the method.
    Least squares needs no allowance for a small panel, whose split pairs already scatter it widely.
    """
    likelihood = Probit(fit.panel, fit.f, progress) if isinstance(fit.model, Thurstone) else fit.model
    law = ndtr if isinstance(likelihood, Probit) else expit
    progress.check()
    effects = design_effects(fit.panel, fit.f, law(likelihood.scores - likelihood.scores[:, None]))
    progress.check()
    judges = effective_judges(fit.panel, effects)
    widening = np.sqrt(effects) * _small_panel_widening(judges, tail)
    readings = [CountedFit(fit.panel, likelihood, widening)]
    for recount in recounts:
        progress.check()
        panel = recount(fit.panel)
        model = type(likelihood)(panel, panel.frequencies(progress), progress)
        readings.append(CountedFit(panel, model, widening))
    if isinstance(fit.model, Thurstone):
        readings.append(CountedFit(fit.panel, fit.model, np.sqrt(effects)))
    return readings, judges


def _small_panel_widening(judges: FloatArray, tail: float) -> FloatArray:
    """The factor that turns the percentile interval of a mean into Student's.

    Random weights give a mean of n answers (n − 1) / (n + 1) times its unbiased variance, and normal tails.
    """
    n = np.maximum(judges, MIN_JUDGES_TO_RESAMPLE)
    widening: FloatArray = np.sqrt((n + 1) / (n - 1)) * stdtrit(n - 1, tail) / ndtri(tail)
    return widening
