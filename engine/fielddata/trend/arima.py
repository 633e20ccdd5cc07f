"""Regression with ARIMA noise, by the exact restricted likelihood.

The restricted likelihood allows for the terms that the regression uses up. Without that, a step soaks up part of
the noise's memory, and its interval comes out too short.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import linalg, optimize

from engine.core.arrays import FloatArray
from engine.core.progress import Progress
from engine.fielddata.trend.inputs import Noise

EDGE = 0.995
"""Partial autocorrelations keep within this, so that the noise is stationary and invertible."""
_STEP = 1e-3
_MIN_FREEDOM = 2.0


def filtered(polynomial: FloatArray, series: FloatArray) -> FloatArray:
    """A polynomial in the lag, applied wherever the series has enough past."""
    order, size = len(polynomial) - 1, len(series)
    terms = (polynomial[lag] * series[order - lag : size - lag] for lag in np.flatnonzero(polynomial))
    return sum(terms, np.zeros_like(series[order:]))


def differenced(noise: Noise, series: FloatArray) -> FloatArray:
    for lag in [1] * noise.differences + [noise.season] * noise.seasonal_differences:
        series = series[lag:] - series[:-lag]
    return series


def coefficients(noise: Noise, partials: FloatArray) -> list[FloatArray]:
    """The φ, θ, Φ and Θ of factors (1 − φB − ...), from partial autocorrelations by Durbin's recursion."""
    groups = []
    for group in np.split(partials, np.cumsum(noise.orders)[:-1]):
        found = np.zeros(0)
        for partial in group:
            found = np.append(found - partial * found[::-1], partial)
        groups.append(found)
    return groups


def _polynomial(plain: FloatArray, seasonal: FloatArray, season: int) -> FloatArray:
    spread = np.zeros(season * len(seasonal) + 1)
    spread[::season] = np.append(1, -seasonal)
    return np.convolve(np.append(1, -plain), spread)


def whitened(ar: FloatArray, ma: FloatArray, columns: FloatArray) -> tuple[FloatArray, float]:
    """Columns with the ARMA correlation taken out, and the log of its determinant (Ansley 1979).

    After the first p periods, the AR polynomial leaves a moving average, so the covariance is a narrow band.
    """
    p, q, size = len(ar) - 1, len(ma) - 1, len(columns)
    width = max(p, q) + 1
    ar_padded, ma_padded = (np.pad(each, (0, width - len(each))) for each in (ar, ma))
    weights = linalg.solve_triangular(linalg.toeplitz(ar_padded, np.zeros(width)), ma_padded, lower=True)
    mixed, late = (np.correlate(ma_padded, other, "full")[width - 1 :] for other in (weights, ma_padded))
    system, lags = np.zeros((width, width)), np.arange(width)
    np.add.at(system, (lags[:, None], abs(lags[:, None] - lags)), ar_padded)
    early = np.linalg.solve(system, mixed)
    band = np.repeat(late[:, None], size, axis=1)
    band[:, :p] = np.where(lags[:, None] + np.arange(p) < p, early[:, None], mixed[:, None])
    factor = linalg.cholesky_banded(band[:size], lower=True)
    moving = np.concatenate([columns[:p], filtered(ar, columns)])
    return linalg.solve_banded((len(factor) - 1, 0), factor, moving), 2 * float(np.log(factor[0]).sum())


@dataclass(frozen=True, eq=False)
class Regression:
    """Generalized least squares, for given noise."""

    estimates: FloatArray
    covariance: FloatArray
    residuals: FloatArray
    """The innovations, which are independent if the noise is right."""
    variance: float
    deviance: float
    """Minus twice the restricted log-likelihood, less a constant."""

    @classmethod
    def of(cls, noise: Noise, partials: FloatArray, terms: FloatArray, response: FloatArray) -> Self:
        ar, ma, seasonal_ar, seasonal_ma = coefficients(noise, partials)
        polynomials = _polynomial(ar, seasonal_ar, noise.season), _polynomial(ma, seasonal_ma, noise.season)
        white, log_determinant = whitened(*polynomials, np.column_stack([terms, response]))
        basis, triangle = np.linalg.qr(white[:, :-1])
        inverse, along = np.linalg.inv(triangle), basis.T @ white[:, -1]
        residuals, freedom = white[:, -1] - basis @ along, len(response) - terms.shape[1]
        variance = max(float(residuals @ residuals) / freedom, 1e-300)
        deviance = freedom * math.log(variance) + log_determinant + 2 * float(np.log(abs(np.diag(triangle))).sum())
        return cls(inverse @ along, variance * inverse @ inverse.T, residuals, variance, deviance)


def fit_noise(noise: Noise, terms: FloatArray, response: FloatArray, progress: Progress) -> FloatArray:
    """The likeliest partial autocorrelations. Moving averages can have several peaks, so they get more starts."""
    if not (size := sum(noise.orders)):
        return np.zeros(0)

    def deviance(partials: FloatArray) -> float:
        progress.check()
        try:
            return Regression.of(noise, partials, terms, response).deviance / len(response)
        except np.linalg.LinAlgError:  # Several roots all but on the unit circle.
            return 1e3

    starts = [np.zeros(size)]
    if noise.ma or noise.seasonal_ma:
        starts.append(np.concatenate([0.6 * np.eye(1, order)[0] for order in noise.orders]))
    found = [optimize.minimize(deviance, start, method="L-BFGS-B", bounds=[(-EDGE, EDGE)] * size) for start in starts]
    return np.asarray(min(found, key=lambda each: each.fun).x)


def degrees_of_freedom(regress: Callable[[FloatArray], Regression], partials: FloatArray) -> FloatArray:
    """Satterthwaite's, for each term: its standard error is itself uncertain, since the noise was estimated."""
    best = regress(partials)
    plain = len(best.residuals) - len(best.estimates)
    moves = _STEP * np.eye(len(partials))[abs(partials) < EDGE]
    doubt = np.full(len(best.estimates), 2 / plain)
    if len(moves):

        def log_variances(move: FloatArray) -> FloatArray:
            return np.asarray(np.log(np.diag(regress(partials + move).covariance)))

        def bend(one: FloatArray, other: FloatArray) -> float:
            corners = [a * b * regress(partials + a * one + b * other).deviance for a in (1, -1) for b in (1, -1)]
            return sum(corners) / 8

        slopes = np.array([log_variances(move) - log_variances(-move) for move in moves]) / 2
        information = np.array([[bend(one, other) for other in moves] for one in moves])
        doubt += abs((slopes * (np.linalg.pinv(information, hermitian=True) @ slopes)).sum(axis=0))
    return np.asarray(np.maximum(2 / doubt, _MIN_FREEDOM))
