"""Demand in a lead time: the logarithmic-Poisson-gamma distribution of Nahmias and Demmy (1982).

The logarithmic law of sizes is held as its odds, θ / (1 − θ), which stay accurate when θ is near 1.
"""

import math
from bisect import bisect_left
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.special import betainc, expm1, log1p, ndtr, ndtri

from engine.core.arrays import FloatArray, IntArray
from engine.core.progress import Progress
from engine.stats.counts import CountDistribution

LEAST_ODDS = 1e-12
"""They stand for requisitions of exactly one unit."""

_LOG_TAIL = 32
"""Demand is followed until the chance of more is below exp(−this)."""
_BLOCK = 1 << 16


def mean_size(odds: float) -> float:
    return odds / math.log1p(odds)


def odds_for(mean: float) -> float:
    """The odds that give this mean size, which for a sample's mean are the most likely ones (eq. 3)."""
    from scipy.optimize import brentq

    if mean <= mean_size(LEAST_ODDS):
        return LEAST_ODDS
    return float(brentq(lambda odds: mean_size(odds) - mean, LEAST_ODDS, 100 * mean, xtol=1e-15))


def size_chances(odds: float, sizes: IntArray) -> FloatArray:
    return np.asarray(np.exp(-sizes * math.log1p(1 / odds)) / (sizes * math.log1p(odds)))


class Moments(NamedTuple):
    mean: float
    variance: float
    skewness: float
    kurtosis: float


@dataclass(frozen=True)
class LeadTimeDemand:
    requisitions: float
    """The mean number in a lead time."""
    odds: float
    shape: float
    """Of the gamma law of the lead time."""

    @property
    def moments(self) -> Moments:
        """From the cumulants of demand in a fixed time, k, compounded with those of the lead time, g."""
        w = self.odds
        k1 = self.requisitions * mean_size(w)
        k2, k3, k4 = k1 * (1 + w), k1 * (1 + w) * (1 + 2 * w), k1 * (1 + w) * (1 + 6 * w + 6 * w**2)
        g2, g3, g4 = 1 / self.shape, 2 / self.shape**2, 6 / self.shape**3
        variance = k2 + g2 * k1**2
        third = k3 + 3 * g2 * k1 * k2 + g3 * k1**3
        fourth = k4 + g2 * (4 * k1 * k3 + 3 * k2**2) + 6 * g3 * k1**2 * k2 + g4 * k1**4
        return Moments(k1, variance, third / variance**1.5, 3 + fourth / variance**2)

    @property
    def reach(self) -> int:
        """A demand that is all but never exceeded, by Chernoff's bound."""
        pole = -math.expm1(-1 / self._intensity) / self.odds
        beyond_one = pole * np.append(np.geomspace(1e-12, 0.5, 200), 1 - np.geomspace(0.5, 1e-4, 30))
        return math.ceil(float(np.min((self._log_generating(-beyond_one) + _LOG_TAIL) / np.log1p(beyond_one))))

    def distribution(self, progress: Progress) -> CountDistribution:
        """The generating function, taken round the unit circle and inverted by a Fourier transform."""
        size = 1 << max(self.reach, 8).bit_length()
        angles = np.arange(size // 2 + 1) * (-2j * np.pi / size)
        spectrum = np.empty_like(angles)
        for first in range(0, len(angles), _BLOCK):
            progress.advance(first / len(angles))
            block = slice(first, first + _BLOCK)
            spectrum[block] = np.exp(self._log_generating(-expm1(angles[block])))
        chances = np.fft.irfft(spectrum, size)[: self.reach + 1]
        return CountDistribution(0, np.where(chances > 1e-15 * chances.max(), chances, 0.0))

    def normal_cumulative(self, units: IntArray) -> FloatArray:
        return np.asarray(ndtr((units - self.moments.mean) / math.sqrt(self.moments.variance)))

    def normal_quantile(self, chance: float) -> int:
        return max(0, math.ceil(self.moments.mean + float(ndtri(chance)) * math.sqrt(self.moments.variance)))

    def scaled_cumulative(self, units: IntArray) -> FloatArray:
        """The paper's scaled negative binomial (eq. 25), joined by straight lines as in its table 4."""
        lump = 1 + self.odds
        lumps = self.moments.mean / lump
        below = np.floor(units / lump - 0.5)
        low, high = (
            np.where(count < 0, 0.0, betainc(self.shape, np.maximum(count, 0) + 1, self.shape / (self.shape + lumps)))
            for count in (below, below + 1)
        )
        start, end = np.where(below < 0, -1.0, lump * (below + 0.5)), lump * (below + 1.5)
        return np.asarray(low + (high - low) * (units - start) / (end - start))

    def scaled_quantile(self, chance: float) -> int:
        stocks = range(1 << 40)
        return bisect_left(stocks, chance, key=lambda stock: float(self.scaled_cumulative(np.array([stock]))[0]))

    @property
    def _intensity(self) -> float:
        """The paper's c / β."""
        return self.requisitions / self.shape / math.log1p(self.odds)

    def _log_generating(self, one_less_z: NDArray[Any]) -> NDArray[Any]:
        return np.asarray(-self.shape * log1p(self._intensity * log1p(self.odds * one_less_z)))


def expected_shortage(demand: CountDistribution, stock: int) -> float:
    beyond = demand.chances[stock + 1 :]
    return float(beyond @ np.arange(1, len(beyond) + 1))
