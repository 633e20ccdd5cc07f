"""Demand on a stock: a Poisson count, or a negative binomial one where its rate is itself uncertain."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from engine.core.arrays import BoolArray, FloatArray, IntArray
from engine.stats.bisection import least_that_holds_near

MAX_MEAN = 1e10
"""Up to this mean the tails keep their digits, and every quantile fits a 64-bit integer."""
_NEGLIGIBLE_CV = 1e-7
"""Below this, the uncertainty of the rate adds under a ten-thousandth to the variance of any allowed mean."""

Stock = FloatArray | IntArray


@dataclass(frozen=True)
class DemandLaw:
    """A count N with mean μ and variance μ + (`rate_cv` μ)². Arguments broadcast, and stocks are whole numbers."""

    rate_cv: float = 0.0

    def chance_above(self, mean: FloatArray, stock: Stock) -> FloatArray:
        """P(N > stock)."""
        return self._chance_of_at_least(mean, stock + 1)

    def expected_shortage(self, mean: FloatArray, stock: Stock) -> FloatArray:
        """E[max(N − stock, 0)], the first-order loss function, in closed form."""
        size_biased = self._chance_of_at_least(mean, np.maximum(stock, 1), added_shape=1)
        shortage = mean * np.where(stock > 0, size_biased, 1.0) - stock * self.chance_above(mean, stock)
        return np.maximum(shortage, 0.0)

    def least_stock(self, mean: FloatArray, risk: float) -> IntArray:
        """The least stock with P(N > stock) ≤ `risk`, by an exact search between Cantelli's bounds."""
        means = mean.ravel()
        deviation = np.sqrt(means + (self.rate_cv * means) ** 2)
        odds = max((1 - risk) / risk, 1e-100)
        low = np.maximum(np.floor(means - deviation / np.sqrt(odds)), 0).astype(np.int64)
        high = np.ceil(means + deviation * np.sqrt(odds)).astype(np.int64)

        def is_enough(which: IntArray, stock: IntArray) -> BoolArray:
            return self.chance_above(means[which], stock) <= risk

        guess = self._rough_quantile(means, risk)
        return least_that_holds_near(is_enough, guess, low, high).reshape(mean.shape)

    def _rough_quantile(self, mean: FloatArray, risk: float) -> IntArray:
        """The Cornish-Fisher expansion, as far as the skewness."""
        excess = self.rate_cv**2 * mean
        z = -special.ndtri(min(risk, 1 - np.finfo(float).eps))
        quantile = mean + z * np.sqrt(mean * (1 + excess)) + (z**2 - 1) * (1 + 2 * excess) / 6
        return np.asarray(np.rint(quantile), dtype=np.int64)

    def _chance_of_at_least(self, mean: FloatArray, count: Stock, added_shape: int = 0) -> FloatArray:
        if self.rate_cv < _NEGLIGIBLE_CV:
            return np.asarray(special.gammainc(count, mean))
        shape = self.rate_cv**-2
        return np.asarray(special.betainc(count, shape + added_shape, mean / (mean + shape)))
