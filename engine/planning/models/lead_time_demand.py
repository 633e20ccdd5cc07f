"""Demand in a lead time: the logarithmic-Poisson-gamma distribution of Nahmias and Demmy (1982)."""

import math
from bisect import bisect_left
from dataclasses import dataclass
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.special import betainc, expm1, log1p, ndtr, ndtri

from engine.core.arrays import FloatArray, IntArray
from engine.core.progress import UNWATCHED, Progress
from engine.planning.models.logarithmic_law import mean_size
from engine.stats.counts import CountDistribution

RealOrComplex = TypeVar("RealOrComplex", np.float64, np.complex128)

_LOG_TAIL = 32
"""Demand is followed until the chance of more is below exp(−this)."""
_CHERNOFF_GRID = np.append(np.geomspace(1e-12, 0.5, 200), 1 - np.geomspace(0.5, 1e-4, 30))
"""Shares of the way from 1 to the generating function's pole. The best bound may lie very near either end."""
_MIN_SUPPORT = 8
"""Gives the transform a few points even where demand is almost surely 0."""
_POINTS_PER_BLOCK = 1 << 16
"""Bounds the wait for Cancel."""
_TRANSFORM_NOISE = 1e-15
"""A chance below this share of the greatest is only the transform's rounding."""
_MAX_STOCK = 1 << 40
"""The end of the search for a quantile, far beyond any demand whose distribution fits in memory."""


@dataclass(frozen=True)
class DemandMoments:
    """The first four moments. The kurtosis of a normal law is 3."""

    mean: float
    variance: float
    skewness: float
    kurtosis: float


@dataclass(frozen=True)
class LeadTimeDemand:
    """Poisson requisitions of logarithmic size, through a gamma lead time."""

    requisitions: float
    """The mean number in a lead time."""
    odds: float
    """Of the logarithmic law of sizes: θ / (1 − θ)."""
    shape: float
    """Of the gamma law of the lead time."""

    @property
    def moments(self) -> DemandMoments:
        """The moments, from the cumulants of demand in a fixed time, k, compounded with those of the lead time, g."""
        odds = self.odds
        k1 = self.requisitions * mean_size(odds)
        k2 = k1 * (1 + odds)
        k3 = k2 * (1 + 2 * odds)
        k4 = k2 * (1 + 6 * odds + 6 * odds**2)
        g2 = 1 / self.shape
        g3 = 2 / self.shape**2
        g4 = 6 / self.shape**3
        variance = k2 + g2 * k1**2
        third = k3 + 3 * g2 * k1 * k2 + g3 * k1**3
        fourth = k4 + g2 * (4 * k1 * k3 + 3 * k2**2) + 6 * g3 * k1**2 * k2 + g4 * k1**4
        return DemandMoments(k1, variance, third / variance**1.5, 3 + fourth / variance**2)

    @property
    def tail_bound(self) -> int:
        """A demand that is all but never exceeded, by Chernoff's bound."""
        pole_less_one = -math.expm1(-1 / self._intensity) / self.odds
        z_less_one = pole_less_one * _CHERNOFF_GRID
        bounds = (self._log_generating(-z_less_one) + _LOG_TAIL) / np.log1p(z_less_one)
        return math.ceil(float(np.min(bounds)))

    def distribution(self, progress: Progress = UNWATCHED) -> CountDistribution:
        """The exact distribution, by a Fourier transform of the generating function round the unit circle."""
        size = 1 << max(self.tail_bound, _MIN_SUPPORT).bit_length()
        log_z = np.arange(size // 2 + 1) * (-2j * np.pi / size)
        spectrum = np.empty_like(log_z)
        for first in progress.each(range(0, len(log_z), _POINTS_PER_BLOCK)):
            block = slice(first, first + _POINTS_PER_BLOCK)
            spectrum[block] = np.exp(self._log_generating(-expm1(log_z[block])))
        chances = np.fft.irfft(spectrum, size)[: self.tail_bound + 1]
        return CountDistribution(0, np.where(chances > _TRANSFORM_NOISE * chances.max(), chances, 0.0))

    def normal_cumulative(self, units: IntArray) -> FloatArray:
        """The chance of no more than `units`, by a normal law with the same mean and variance."""
        return np.asarray(ndtr((units - self.moments.mean) / math.sqrt(self.moments.variance)))

    def normal_quantile(self, chance: float) -> int:
        """The least stock that covers demand with this chance, by that normal law."""
        return max(0, math.ceil(self.moments.mean + float(ndtri(chance)) * math.sqrt(self.moments.variance)))

    def scaled_cumulative(self, units: IntArray) -> FloatArray:
        """The chance of no more than `units`, by the paper's scaled negative binomial (eq. 25).

        Demand comes in batches of one size, and the steps are joined by straight lines as in the paper's table 4.
        """
        batch_size = 1 + self.odds
        mean_batches = self.moments.mean / batch_size
        batches = np.floor(units / batch_size - 0.5)
        low = _negative_binomial_cumulative(batches, mean_batches, self.shape)
        high = _negative_binomial_cumulative(batches + 1, mean_batches, self.shape)
        start = np.where(batches < 0, -1.0, batch_size * (batches + 0.5))
        end = batch_size * (batches + 1.5)
        return np.asarray(low + (high - low) * (units - start) / (end - start))

    def scaled_quantile(self, chance: float) -> int:
        """The least stock that covers demand with this chance, by bisection on the scaled negative binomial."""

        def cumulative(stock: int) -> float:
            return float(self.scaled_cumulative(np.array([stock]))[0])

        return bisect_left(range(_MAX_STOCK), chance, key=cumulative)

    @property
    def _intensity(self) -> float:
        """The paper's c / β."""
        return self.requisitions / self.shape / math.log1p(self.odds)

    def _log_generating(self, one_less_z: NDArray[RealOrComplex]) -> NDArray[RealOrComplex]:
        """The log of the probability generating function at z. It takes 1 − z, which keeps its digits near z = 1."""
        return np.asarray(-self.shape * log1p(self._intensity * log1p(self.odds * one_less_z)))


def service_level(demand: CountDistribution, stocks: ArrayLike) -> FloatArray:
    """The chance that demand is no more than each stock."""
    return np.take(demand.cumulative, np.asarray(stocks), mode="clip")


def expected_shortage(demand: CountDistribution, stock: int) -> float:
    """The mean of the demand beyond `stock`, by direct summation."""
    beyond = demand.chances[stock + 1 :]
    return float(beyond @ np.arange(1, len(beyond) + 1))


def _negative_binomial_cumulative(counts: FloatArray, mean: float, shape: float) -> FloatArray:
    cumulative = betainc(shape, np.maximum(counts, 0) + 1, shape / (shape + mean))
    return np.where(counts < 0, 0.0, cumulative)
