"""Intervention analysis: the effect of each change on readiness, allowing for activity and for ARIMA noise."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from engine.core.arrays import FloatArray
from engine.core.progress import UNWATCHED, Progress
from engine.fielddata.models.arima_regression import GlsFit
from engine.fielddata.models.inference import t_multiplier
from engine.fielddata.models.intervention_design import DECAY, InterventionDesign, with_decay

_DECAY_RANGE = (0.0, 0.97)
"""Nearer to 1, activity would add up for good, and could not be told from a drift."""
_ROUNDS = 3
"""Of fitting the decay and the noise in turn. They are all but independent, so a few rounds settle both."""


@dataclass(frozen=True)
class TermEffect:
    """One term's estimate, with its t interval and test."""

    term: str
    estimate: float
    standard_error: float
    freedom: float
    confidence: float

    @property
    def interval(self) -> tuple[float, float]:
        """The low and the high end."""
        margin = self.standard_error * t_multiplier(self.confidence, self.freedom)
        return self.estimate - margin, self.estimate + margin

    @property
    def p_value(self) -> float:
        """Two-sided, against no effect."""
        return 2 * float(special.stdtr(self.freedom, -abs(self.estimate) / self.standard_error))

    @property
    def is_significant(self) -> bool:
        """Whether the interval keeps clear of zero."""
        return self.p_value < 1 - self.confidence


@dataclass(frozen=True, eq=False)
class InterventionFit:
    """The estimated terms and noise."""

    effects: list[TermEffect]
    """In the order of the design's terms, and then any decay."""
    partials: FloatArray
    """The partial autocorrelations that give the noise."""
    gls: GlsFit
    explained: FloatArray
    """What all the terms add in each period."""


def fit_interventions(design: InterventionDesign, confidence: float, progress: Progress = UNWATCHED) -> InterventionFit:
    """Every effect by restricted likelihood. Raises NumPy's LinAlgError if the noise cannot be fitted."""
    decay, partials = _decay_and_noise(design, progress)
    terms = design.terms(decay or 0.0)
    keys, columns = list(terms), list(terms.values())
    estimates = design.regression(columns, progress).fit(partials).estimates[: len(keys)]
    explained = np.column_stack(columns) @ estimates
    if decay is not None:  # To first order the decay is one more term, whose doubt widens the others' intervals.
        of_activity = len(design.changes) + np.arange(design.activity_lags + 1)
        added_by_activity = np.asarray(sum(estimates[index] * columns[index] for index in of_activity))
        keys.append(design.key_of(DECAY))
        columns.append(np.append(0, with_decay(added_by_activity, decay)[:-1]))
        estimates = np.append(estimates, decay)

    regression = design.regression(columns, progress)
    gls = regression.fit(partials)
    errors = np.sqrt(np.diag(gls.covariance))
    freedoms = regression.degrees_of_freedom(partials)
    effects = [
        TermEffect(key, float(estimates[index]), float(errors[index]), float(freedoms[index]), confidence)
        for index, key in enumerate(keys)
    ]
    return InterventionFit(effects, partials, gls, explained)


def _decay_and_noise(design: InterventionDesign, progress: Progress) -> tuple[float | None, FloatArray]:
    """The decay, if there is one, and the noise's partial autocorrelations, each fitted with the other held."""
    partials = design.regression(design.terms().values(), progress).likeliest_noise()
    if design.activity is None or not design.has_decay:
        return None, partials

    from scipy.optimize import minimize_scalar

    def variance(decay: float) -> float:
        return design.regression(design.terms(decay).values(), progress).fit(partials).variance

    for _ in progress.each(range(_ROUNDS)):
        decay = float(minimize_scalar(variance, bounds=_DECAY_RANGE).x)
        partials = design.regression(design.terms(decay).values(), progress).likeliest_noise()
    return decay, partials
