"""Regression with ARIMA noise, by the exact restricted likelihood (REML).

The restricted likelihood allows for the terms that the regression uses up. Without that, a step soaks up part of
the noise's memory, and its interval comes out too short.
"""

import math
from dataclasses import dataclass

import numpy as np

from engine.core.arrays import FloatArray
from engine.core.progress import UNWATCHED, Progress
from engine.fielddata.models.arima import ArimaOrder, whitened

_MAX_PARTIAL = 0.995
"""Partial autocorrelations keep within this, so that the noise is stationary and invertible."""
_SECOND_START = 0.6
"""The first partial autocorrelation of each factor, for a search from well away from white noise."""
_UNFIT_DEVIANCE = 1e3
"""For each period. It is worse than any real fit's, and turns the search back from noise that cannot be factored."""
_ROUNDING, _MIN_VARIANCE = 1e-20, 1e-300
"""A perfect fit is given this share of the response's mean square as its variance, and at least the second.

Otherwise an estimate that is only binary rounding would be tested against a standard error that is the same.
"""
_DIFFERENCE_STEP = 1e-3
"""Of a partial autocorrelation, for derivatives. Two such steps from `_MAX_PARTIAL` stay below 1."""
_MIN_FREEDOM = 2.0
"""Below this Satterthwaite's approximation fails, and the t interval grows without bound."""


@dataclass(frozen=True, eq=False)
class GlsFit:
    """Generalized least squares, for given noise."""

    estimates: FloatArray
    covariance: FloatArray
    residuals: FloatArray
    """The innovations, which are independent if the noise is right."""
    variance: float
    deviance: float
    """Minus twice the restricted log-likelihood, less a constant."""


@dataclass(frozen=True, eq=False)
class ArimaRegression:
    """A response and the columns that are to explain it, both already differenced."""

    order: ArimaOrder
    regressors: FloatArray
    response: FloatArray
    progress: Progress = UNWATCHED

    def fit(self, partials: FloatArray) -> GlsFit:
        """The fit for noise with these partial autocorrelations, by QR on the whitened columns."""
        ar, ma = self.order.polynomials(partials)
        white, log_determinant = whitened(ar, ma, np.column_stack([self.regressors, self.response]), self.progress)
        regressors, response = white[:, :-1], white[:, -1]
        self.progress.check()
        factor = np.asarray(np.linalg.qr(white, mode="r"))
        triangle, projection = factor[:-1, :-1], factor[:-1, -1]
        inverse = np.linalg.inv(triangle)
        estimates = inverse @ projection
        residuals = response - regressors @ estimates
        freedom = len(response) - regressors.shape[1]
        squares, rounding = float(residuals @ residuals), _ROUNDING * float(response @ response)
        if squares < rounding:
            squares, residuals = rounding, np.zeros_like(residuals)
        variance = max(squares / freedom, _MIN_VARIANCE)
        log_information = 2 * float(np.log(abs(np.diag(triangle))).sum())
        deviance = freedom * math.log(variance) + log_determinant + log_information
        return GlsFit(estimates, variance * inverse @ inverse.T, residuals, variance, deviance)

    def likeliest_noise(self) -> FloatArray:
        """The partial autocorrelations with the least deviance, by L-BFGS-B.

        Moving averages can have several peaks, so they get a second start.
        """
        order = self.order
        if not order.terms:
            return np.zeros(0)

        from scipy.optimize import minimize

        def mean_deviance(partials: FloatArray) -> float:
            try:
                return self.fit(partials).deviance / len(self.response)
            except np.linalg.LinAlgError:  # Several roots all but on the unit circle.
                return _UNFIT_DEVIANCE

        starts = [np.zeros(order.terms)]
        if order.ma or order.seasonal_ma:
            starts.append(np.concatenate([_SECOND_START * np.eye(1, terms)[0] for terms in order.terms_by_factor]))
        bounds = [(-_MAX_PARTIAL, _MAX_PARTIAL)] * order.terms
        searches = [minimize(mean_deviance, start, method="L-BFGS-B", bounds=bounds) for start in starts]
        return np.asarray(min(searches, key=lambda search: search.fun).x)

    def degrees_of_freedom(self, partials: FloatArray) -> FloatArray:
        """Satterthwaite's, for each regressor: 2 over the variance of the log of its estimate's variance.

        That variance is uncertain because the noise was estimated. The delta method gives how much, by central
        differences in the partial autocorrelations that are not at their bounds.
        """
        periods, regressors = self.regressors.shape
        uncertainty = np.full(regressors, 2 / (periods - regressors))
        moves = _DIFFERENCE_STEP * np.eye(len(partials))[abs(partials) < _MAX_PARTIAL]
        if len(moves):
            slopes = np.array([self._log_variance_slopes(partials, move) for move in moves])
            information = np.array([[self._information(partials, one, other) for other in moves] for one in moves])
            uncertainty += abs((slopes * (np.linalg.pinv(information, hermitian=True) @ slopes)).sum(axis=0))
        return np.asarray(np.maximum(2 / uncertainty, _MIN_FREEDOM))

    def _log_variance_slopes(self, partials: FloatArray, move: FloatArray) -> FloatArray:
        ahead = np.log(np.diag(self.fit(partials + move).covariance))
        behind = np.log(np.diag(self.fit(partials - move).covariance))
        return np.asarray((ahead - behind) / 2)

    def _information(self, partials: FloatArray, one: FloatArray, other: FloatArray) -> float:
        """Half the second derivative of the deviance along two moves, from its values at the four corners."""
        corners = [a * b * self.fit(partials + a * one + b * other).deviance for a in (1, -1) for b in (1, -1)]
        return sum(corners) / 8
