"""Correlations between series at each lag, and the tests and filters that rest on them (Box and Jenkins)."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from engine.core.arrays import FloatArray

_MAX_LAG, _MAX_CROSS_LAG = 24, 12
"""Two years and one year of months."""
_PERIODS_FOR_A_LAG = 4
"""Box and Jenkins's rule: correlations beyond a quarter of the record are not worth estimating."""
_MAX_WHITENING_TERMS, _PERIODS_FOR_A_TERM = 13, 5
"""The filter can reach just past a year of months, if the record is long enough to estimate so many terms."""
_Z_95 = 1.96
"""The customary band of a correlogram, in standard errors."""
_TINY = 1e-300
"""Stands for the size of a constant series, which then has no correlation with anything."""


@dataclass(frozen=True, eq=False)
class Correlogram:
    """The correlation at each lag, from series of so many periods."""

    lags: FloatArray
    correlations: FloatArray
    periods: int

    @property
    def chance_limit(self) -> float:
        """The correlation that white noise exceeds at one lag in twenty."""
        return _Z_95 / math.sqrt(self.periods)


def lag_filter(polynomial: FloatArray, series: FloatArray) -> FloatArray:
    """A polynomial in the lag, applied wherever the series has enough past."""
    order, size = len(polynomial) - 1, len(series)
    filtered = np.zeros_like(series[order:])
    for lag in np.flatnonzero(polynomial):
        filtered += polynomial[lag] * series[order - lag : size - lag]
    return filtered


def durbin_step(coefficients: FloatArray, partial: float) -> FloatArray:
    """The coefficients of the autoregression of the next order, given its partial autocorrelation."""
    return np.append(coefficients - partial * coefficients[::-1], partial)


def autocorrelogram(series: FloatArray) -> Correlogram:
    """The sample autocorrelations from lag 1, of which there are at least two."""
    last_lag = min(_MAX_LAG, max(len(series) // _PERIODS_FOR_A_LAG, 2))
    lags = np.arange(1.0, last_lag + 1)
    return Correlogram(lags, _correlations(series, series, lags), len(series))


def ljung_box_p_value(residuals: Correlogram, fitted_terms: int) -> float | None:
    """The Ljung-Box test that the residuals are independent. None if the noise's terms use up all the lags.

    With m lags of n periods, the statistic's variance is about 1 + (2m − 5)/n times that of its χ² law, which would
    reject too often. The law is scaled to have that variance and the same mean.
    """
    freedom = len(residuals.lags) - fitted_terms
    if freedom <= 0:
        return None
    size = residuals.periods
    statistic = size * (size + 2) * float((residuals.correlations**2 / (size - residuals.lags)).sum())
    inflation = max(1 + (2 * len(residuals.lags) - 5) / size, 1)
    return float(special.chdtrc(freedom / inflation, statistic / inflation))


def prewhitened_correlogram(cause: FloatArray, effect: FloatArray) -> Correlogram:
    """The correlation of `effect` with `cause` so many periods before, at lags of either sign.

    Both series first pass through the filter that makes the cause white, since two series with long memories would
    seem related at every lag.
    """
    cause, effect = cause - cause.mean(), effect - effect.mean()
    whitening = _whitening_filter(cause)
    cause, effect = lag_filter(whitening, cause), lag_filter(whitening, effect)
    last_lag = min(_MAX_CROSS_LAG, len(cause) // _PERIODS_FOR_A_LAG)
    lags = np.arange(-last_lag, last_lag + 1.0)
    return Correlogram(lags, _correlations(cause, effect, lags), len(cause))


def _correlations(earlier: FloatArray, later: FloatArray, lags: FloatArray) -> FloatArray:
    earlier, later = earlier - earlier.mean(), later - later.mean()
    products = np.correlate(later, earlier, "full")[len(earlier) - 1 + lags.astype(int)]
    return np.asarray(products / max(float(np.linalg.norm(earlier) * np.linalg.norm(later)), _TINY))


def _whitening_filter(series: FloatArray) -> FloatArray:
    """The polynomial of the autoregression with the least AIC, by the Durbin-Levinson recursion."""
    size = len(series)
    max_order = min(_MAX_WHITENING_TERMS, size // _PERIODS_FOR_A_TERM)
    correlations = _correlations(series, series, np.arange(1.0, max_order + 1))
    coefficients, variance = np.zeros(0), 1.0
    best, least_aic = coefficients, 0.0
    for order, correlation in enumerate(correlations):
        partial = (correlation - coefficients @ correlations[:order][::-1]) / variance
        coefficients = durbin_step(coefficients, partial)
        variance *= 1 - partial**2
        aic = size * np.log(variance) + 2 * len(coefficients)
        if aic < least_aic:
            best, least_aic = coefficients, aic
    return np.append(1, -best)
