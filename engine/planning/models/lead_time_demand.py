"""Demand in a lead time: Poisson requisitions of random size, through a gamma lead time.

With logarithmic sizes, this is the logarithmic-Poisson-gamma distribution of Nahmias and Demmy (1982).
"""

import math
from bisect import bisect_left
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import betainc, log1p, ndtr, ndtri

from engine.core.arrays import FloatArray, IntArray
from engine.core.progress import UNWATCHED, Progress
from engine.planning.models.fourier_inversion import Circle, ComplexArray, all_chances, first_chances
from engine.planning.models.logarithmic_law import LogarithmicSizes
from engine.planning.models.observed_sizes import ObservedSizes
from engine.stats.counts import CountDistribution

SizeLaw = LogarithmicSizes | ObservedSizes

MAX_DEMAND = 4_000_000
"""No distribution is followed further. This bounds the time and the memory that its transform takes."""

_LOG_TAIL = 32
"""Demand is followed until the chance of more is below exp(−this)."""
_MAX_STOCK = 1 << 40
"""The end of the search for a quantile, far beyond any demand whose distribution fits in memory."""


@dataclass(frozen=True)
class DemandMoments:
    """The first four moments. The kurtosis of a normal law is 3."""

    mean: float
    variance: float
    skewness: float
    kurtosis: float


@dataclass(frozen=True, eq=False)
class DemandDistribution(CountDistribution):
    """The chance of each demand from 0, and what is known of a tail that goes on beyond `MAX_DEMAND`."""

    services: FloatArray
    """The cumulative chances. They are kept, since there may be millions."""
    chance_beyond: float = 0.0
    mean_beyond: float = 0.0
    """The part of the mean demand that comes from that tail."""

    @property
    def cumulative(self) -> FloatArray:
        return self.services

    def service_level(self, stocks: ArrayLike) -> FloatArray:
        """The chance that demand is no more than each stock."""
        return np.take(self.services, np.asarray(stocks), mode="clip")

    def expected_shortage(self, stock: int) -> float:
        """The mean of the demand beyond `stock`, by direct summation."""
        above = self.chances[stock + 1 :]
        return float(above @ np.arange(1.0, len(above) + 1)) + self.mean_beyond - stock * self.chance_beyond

    def service_with_undershoot(self, stock: int, sizes: SizeLaw) -> float:
        """The service of a reorder point, if the requisition that sets off the order may take the stock below it.

        That undershoot has the limiting law of renewal theory, which holds when an order covers many requisitions.
        """
        chances = sizes.undershoot_chances(stock)
        return float(chances @ self.services[stock::-1][: len(chances)])


@dataclass(frozen=True)
class LeadTimeDemand:
    """A compound Poisson demand, mixed over the gamma law of the lead time."""

    requisitions: float
    """The mean number in a lead time."""
    sizes: SizeLaw
    shape: float
    """Of the gamma law of the lead time."""

    @property
    def moments(self) -> DemandMoments:
        """The moments, from the cumulants of demand in a fixed time, k, compounded with those of the lead time, g."""
        k1, k2, k3, k4 = (self.requisitions * self.sizes.moment(order) for order in (1, 2, 3, 4))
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
        pole = self.shape / self.requisitions
        log_z, sizes_less_one = self.sizes.chernoff_points(pole)
        log_generating = -self.shape * np.log1p(-sizes_less_one / pole)
        return math.ceil(float(np.min((log_generating + _LOG_TAIL) / log_z)))

    def distribution(self, progress: Progress = UNWATCHED) -> DemandDistribution:
        """The exact distribution as far as `MAX_DEMAND`, by a Fourier transform of the generating function."""
        last = self.tail_bound
        if last <= MAX_DEMAND:
            chances = all_chances(self._generating, last, progress)
            return DemandDistribution(0, chances, _cumulative(chances, progress))
        chances = first_chances(self._generating, MAX_DEMAND, progress)
        services = _cumulative(chances, progress)
        mean_beyond = self.moments.mean - float(chances @ np.arange(float(len(chances))))
        chance_beyond = 1 - float(services[-1])
        return DemandDistribution(0, chances, services, chance_beyond, max(mean_beyond, MAX_DEMAND * chance_beyond))

    def risk_if_sizes_are_estimated(self, risk: float, sample: int) -> float:
        """What a planned risk becomes on average if the mean size comes from so many requisitions, by a normal law."""
        size_variance = max(self.sizes.moment(2) - self.sizes.moment(1) ** 2, 0)
        error_variance = self.requisitions**2 * size_variance / sample
        return float(ndtr(ndtri(risk) / math.sqrt(1 + error_variance / self.moments.variance)))

    def normal_cumulative(self, units: IntArray) -> FloatArray:
        """The chance of no more than `units`, by a normal law with the same mean and variance."""
        moments = self.moments
        return np.asarray(ndtr((units - moments.mean) / math.sqrt(moments.variance)))

    def normal_quantile(self, chance: float) -> int:
        """The least stock that covers demand with this chance, by that normal law."""
        moments = self.moments
        return max(0, math.ceil(moments.mean + float(ndtri(chance)) * math.sqrt(moments.variance)))

    def scaled_cumulative(self, units: IntArray) -> FloatArray:
        """The chance of no more than `units`, by the paper's scaled negative binomial (eq. 25).

        Demand comes in batches of the one size that keeps its mean and variance, which is 1 / (1 − θ) for logarithmic
        sizes. The steps are joined by straight lines as in the paper's table 4.
        """
        mean_size = self.sizes.moment(1)
        batch_size = self.sizes.moment(2) / mean_size
        mean_batches = self.requisitions * mean_size / batch_size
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

    def _generating(self, circle: Circle) -> ComplexArray:
        """The probability generating function, (1 + λ/β (1 − G(z)))^−α, where G is that of the sizes."""
        sizes_less_one = self.sizes.generating_less_one(circle)
        return np.asarray(np.exp(-self.shape * log1p(-self.requisitions / self.shape * sizes_less_one)))


def _cumulative(chances: FloatArray, progress: Progress) -> FloatArray:
    progress.check()
    cumulative = np.cumsum(chances)
    progress.check()
    return np.minimum(cumulative, 1.0, out=cumulative)


def _negative_binomial_cumulative(counts: FloatArray, mean: float, shape: float) -> FloatArray:
    cumulative = betainc(shape, np.maximum(counts, 0) + 1, shape / (shape + mean))
    return np.where(counts < 0, 0.0, cumulative)
