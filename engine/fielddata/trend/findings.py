"""Everything that `readiness-trend` works out, before it is put into words."""

from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np
from scipy import optimize, special

from engine.core.arrays import FloatArray
from engine.core.errors import FieldError
from engine.core.progress import Progress
from engine.fielddata.trend.arima import Regression, degrees_of_freedom, filtered, fit_noise
from engine.fielddata.trend.design import Design, carried, design_of
from engine.fielddata.trend.inputs import TrendInputs

DECAY = "activity decay"
_DECAYS = (0.0, 0.97)
_ROUNDS = 3
_MAX_LAGS, _MAX_CROSS_LAGS, _MAX_WHITENING_TERMS = 24, 12, 13


@dataclass(frozen=True)
class Effect:
    term: str
    estimate: float
    error: float
    freedom: float
    confidence: float

    @property
    def limits(self) -> tuple[float, float]:
        reach = self.error * float(special.stdtrit(self.freedom, (1 + self.confidence) / 2))
        return self.estimate - reach, self.estimate + reach

    @property
    def p_value(self) -> float:
        return 2 * float(special.stdtr(self.freedom, -abs(self.estimate) / self.error))

    @property
    def is_shown(self) -> bool:
        return self.p_value < 1 - self.confidence


@dataclass(frozen=True, eq=False)
class Findings:
    design: Design
    effects: list[Effect]
    """The changes come first."""
    partials: FloatArray
    regression: Regression
    explained: FloatArray
    """What all the terms add in each period."""

    @property
    def changes(self) -> list[Effect]:
        return self.effects[: len(self.design.changes)]

    @cached_property
    def changed_by(self) -> FloatArray:
        """What the changes add in each period."""
        return np.column_stack(list(self.design.changes.values())) @ [each.estimate for each in self.changes]

    @cached_property
    def residuals(self) -> FloatArray:
        """For each period, in standard deviations. NaN where there is none."""
        found = self.regression.residuals / np.sqrt(self.regression.variance)
        return np.where(
            self.design.missing, np.nan, np.append(np.full(len(self.explained) - len(found), np.nan), found)
        )

    @cached_property
    def autocorrelations(self) -> FloatArray:
        """Of the residuals, from lag 1."""
        residuals = self.regression.residuals
        return _correlations(residuals, residuals, np.arange(1.0, min(_MAX_LAGS, max(len(residuals) // 4, 2)) + 1))

    @property
    def ljung_box_p(self) -> float | None:
        size, found = len(self.regression.residuals), self.autocorrelations
        statistic = size * (size + 2) * float((found**2 / (size - 1 - np.arange(len(found)))).sum())
        freedom = len(found) - len(self.partials)
        return float(special.chdtrc(freedom, statistic)) if freedom > 0 else None

    @cached_property
    def cross_correlations(self) -> tuple[FloatArray, FloatArray, int] | None:
        """The lags, the correlation of readiness with the activity that many periods before, and the periods used.

        Both series pass through the filter that makes the activity white (Box and Jenkins), since two series with
        long memories would seem related at every lag. The changes are first taken out of readiness.
        """
        design = self.design
        if design.activity is None:
            return None
        rest, places = design.readiness - self.changed_by, np.arange(design.line.length)
        rest = np.interp(places, places[~design.missing], rest[~design.missing])
        activity, rest = (each - each.mean() for each in map(design.as_fitted, (design.activity, rest)))
        whitening = _whitening_filter(activity)
        activity, rest = filtered(whitening, activity), filtered(whitening, rest)
        reach = min(_MAX_CROSS_LAGS, len(activity) // 4)
        lags = np.arange(-reach, reach + 1.0)
        return lags, _correlations(activity, rest, lags), len(activity)


def _correlations(earlier: FloatArray, later: FloatArray, lags: FloatArray) -> FloatArray:
    earlier, later = earlier - earlier.mean(), later - later.mean()
    products = np.correlate(later, earlier, "full")[len(earlier) - 1 + lags.astype(int)]
    return np.asarray(products / max(float(np.linalg.norm(earlier) * np.linalg.norm(later)), 1e-300))


def _whitening_filter(series: FloatArray) -> FloatArray:
    """The autoregression with the least AIC, by Durbin's recursion."""
    size = len(series)
    correlations = _correlations(series, series, np.arange(1.0, min(_MAX_WHITENING_TERMS, size // 5) + 1))
    found, variance, choices = np.zeros(0), 1.0, [(0.0, np.zeros(0))]
    for order, correlation in enumerate(correlations):
        last = (correlation - found @ correlations[:order][::-1]) / variance
        found, variance = np.append(found - last * found[::-1], last), variance * (1 - last**2)
        choices.append((size * np.log(variance) + 2 * len(found), found))
    return np.append(1, -min(choices, key=lambda choice: choice[0])[1])


def examine(inputs: TrendInputs, progress: Progress) -> Findings:
    try:
        return _examine(design_of(inputs), progress)
    except np.linalg.LinAlgError:
        raise FieldError(("noise",), "cannot be fitted to this record. Use fewer terms, or take a difference") from None


def _examine(design: Design, progress: Progress) -> Findings:
    inputs, response = design.inputs, design.response
    decay, partials = _decay_and_noise(design, progress)
    terms = design.terms(decay or 0.0)
    names, columns = list(terms), list(terms.values())
    estimates = Regression.of(inputs.noise, partials, design.matrix(columns), response).estimates[: len(names)]
    explained = np.column_stack(columns) @ estimates
    if decay is not None:  # To first order the decay is one more term, whose doubt widens the others' intervals.
        felt = sum(
            size * terms[name]
            for name, size in zip(names, estimates, strict=True)
            if name not in {*design.changes, "drift"}
        )
        columns.append(np.append(0, carried(np.asarray(felt), decay)[:-1]))
        names, estimates = [*names, DECAY], np.append(estimates, decay)
    regress = partial(Regression.of, inputs.noise, terms=design.matrix(columns), response=response)
    regression = regress(partials)
    errors, freedoms = np.sqrt(np.diag(regression.covariance)), degrees_of_freedom(regress, partials)
    effects = [
        Effect(name, float(estimates[place]), float(errors[place]), float(freedoms[place]), inputs.confidence)
        for place, name in enumerate(names)
    ]
    return Findings(design, effects, partials, regression, explained)


def _decay_and_noise(design: Design, progress: Progress) -> tuple[float | None, FloatArray]:
    """Each is fitted in turn with the other held. They are all but independent, so a few rounds settle both."""
    noise, response = design.inputs.noise, design.response

    def matrix(decay: float) -> FloatArray:
        return design.matrix(list(design.terms(decay).values()))

    def variance(decay: float) -> float:
        progress.check()
        return Regression.of(noise, partials, matrix(decay), response).variance

    partials = fit_noise(noise, matrix(0.0), response, progress)
    if design.activity is None or not design.inputs.activity_decay:
        return None, partials
    for done in range(_ROUNDS):
        progress.advance(done / _ROUNDS)
        decay = float(optimize.minimize_scalar(variance, bounds=_DECAYS).x)
        partials = fit_noise(noise, matrix(decay), response, progress)
    return decay, partials
