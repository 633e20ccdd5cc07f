"""Seasonal ARIMA noise: its orders, its coefficients, and the transform that takes its correlation out."""

from dataclasses import dataclass

import numpy as np
from scipy import linalg

from engine.core.arrays import FloatArray
from engine.core.progress import UNWATCHED, Progress
from engine.fielddata.models.autocorrelation import durbin_step, lag_filter

_COLUMNS_BETWEEN_CHECKS = 32
"""For Cancel. A record has a column for each missing period, and hundreds take a good part of a second."""


@dataclass(frozen=True, kw_only=True)
class ArimaOrder:
    """Box and Jenkins's (p, d, q)(P, D, Q), with the length of a season.

    The noise is given by partial autocorrelations, one for each term: any between −1 and 1 make it stationary and
    invertible.
    """

    ar: int
    differences: int
    ma: int
    season: int
    seasonal_ar: int
    seasonal_differences: int
    seasonal_ma: int

    @property
    def terms_by_factor(self) -> tuple[int, int, int, int]:
        """p, q, P and Q, which is the order in which the partial autocorrelations are held."""
        return self.ar, self.ma, self.seasonal_ar, self.seasonal_ma

    @property
    def terms(self) -> int:
        """The number of coefficients to estimate."""
        return sum(self.terms_by_factor)

    @property
    def longest_lag(self) -> int:
        """How far back the autoregression or the moving average reaches."""
        return max(self.ar + self.season * self.seasonal_ar, self.ma + self.season * self.seasonal_ma)

    @property
    def difference_lags(self) -> list[int]:
        """The lag of each difference that is taken."""
        return [1] * self.differences + [self.season] * self.seasonal_differences

    def differenced(self, series: FloatArray) -> FloatArray:
        """The series, or each column, after every difference."""
        for lag in self.difference_lags:
            series = series[lag:] - series[:-lag]
        return series

    def coefficients(self, partials: FloatArray) -> list[FloatArray]:
        """The φ, θ, Φ and Θ of factors (1 − φB − ...), from partial autocorrelations by Durbin's recursion."""
        factors = []
        for own_partials in np.split(partials, np.cumsum(self.terms_by_factor)[:-1]):
            coefficients = np.zeros(0)
            for partial in own_partials:
                coefficients = durbin_step(coefficients, partial)
            factors.append(coefficients)
        return factors

    def polynomials(self, partials: FloatArray) -> tuple[FloatArray, FloatArray]:
        """The autoregressive and the moving-average polynomial in the lag, each with its seasonal factor."""
        ar, ma, seasonal_ar, seasonal_ma = self.coefficients(partials)
        return self._product(ar, seasonal_ar), self._product(ma, seasonal_ma)

    def _product(self, plain: FloatArray, seasonal: FloatArray) -> FloatArray:
        seasonal_factor = np.zeros(self.season * len(seasonal) + 1)
        seasonal_factor[:: self.season] = np.append(1, -seasonal)
        return np.convolve(np.append(1, -plain), seasonal_factor)


def whitened(
    ar: FloatArray, ma: FloatArray, columns: FloatArray, progress: Progress = UNWATCHED
) -> tuple[FloatArray, float]:
    """Columns with the ARMA correlation taken out, and the log of its determinant (Ansley 1979).

    After the first p periods, the AR polynomial leaves a moving average, so the covariance is a narrow band.
    """
    p = len(ar) - 1
    cholesky = linalg.cholesky_banded(_covariance_band(ar, ma, len(columns)), lower=True)
    white = np.empty_like(columns)
    for first in range(0, columns.shape[1], _COLUMNS_BETWEEN_CHECKS):
        progress.check()
        some = slice(first, first + _COLUMNS_BETWEEN_CHECKS)
        transformed = np.concatenate([columns[:p, some], lag_filter(ar, columns[:, some])])
        white[:, some], _ = linalg.lapack.dtbtrs(cholesky, transformed, uplo="L")
    return white, 2 * float(np.log(cholesky[0]).sum())


def _covariance_band(ar: FloatArray, ma: FloatArray, periods: int) -> FloatArray:
    """The covariance of the first p values of the noise and of the moving average after them, by lag and period."""
    p = len(ar) - 1
    width = max(len(ar), len(ma))
    lags = np.arange(width)
    ar = np.append(ar, np.zeros(width - len(ar)))
    ma = np.append(ma, np.zeros(width - len(ma)))
    psi_weights = np.linalg.solve(np.tril(ar[lags[:, None] - lags]), ma)
    within_average = np.correlate(ma, ma, "full")[width - 1 :]
    noise_with_average = np.correlate(ma, psi_weights, "full")[width - 1 :]
    yule_walker = np.zeros((width, width))
    np.add.at(yule_walker, (lags[:, None], abs(lags[:, None] - lags)), ar)
    within_noise = np.linalg.solve(yule_walker, noise_with_average)

    band = np.repeat(within_average[:, None], periods, axis=1)
    are_both_noise = lags[:, None] + np.arange(p) < p
    band[:, :p] = np.where(are_both_noise, within_noise[:, None], noise_with_average[:, None])
    return band[:periods]
