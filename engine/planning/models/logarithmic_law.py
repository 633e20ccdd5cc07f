"""The logarithmic law of requisition sizes (Nahmias and Demmy 1982)."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import expm1, log1p

from engine.core.arrays import FloatArray, IntArray
from engine.planning.models.fourier_inversion import Circle, ComplexArray
from engine.stats.bisection import root_between

_MIN_ODDS = 1e-12
"""They stand for requisitions of exactly one unit."""
_MAX_ODDS_OVER_MEAN = 100
"""That ratio is ln(1 + odds), so this brackets the odds of any mean below 1e41."""
_ODDS_TOLERANCE = 1e-15
"""A thousandth of the least odds."""
_LOG_TAIL = 32
"""Sizes are followed until θ to their power is below exp(−this)."""
_CHERNOFF_GRID = np.append(np.geomspace(1e-12, 0.5, 200), 1 - np.geomspace(0.5, 1e-4, 30))
"""Shares of the way from 1 to the greatest z allowed. The best bound may lie very near either end."""


@dataclass(frozen=True)
class LogarithmicSizes:
    """The law is held as its odds, θ / (1 − θ), which stay accurate when θ is near 1."""

    odds: float

    @classmethod
    def with_theta(cls, theta: float) -> "LogarithmicSizes":
        """The law with this θ, kept above 0."""
        return cls(max(theta / (1 - theta), _MIN_ODDS))

    @classmethod
    def with_mean(cls, mean: float) -> "LogarithmicSizes":
        """The law with this mean size, by Brent's method. For a sample's mean, that is maximum likelihood (eq. 3)."""

        def excess(odds: float) -> float:
            return cls(odds).moment(1) - mean

        if excess(_MIN_ODDS) >= 0:
            return cls(_MIN_ODDS)
        return cls(root_between(excess, _MIN_ODDS, _MAX_ODDS_OVER_MEAN * mean, _ODDS_TOLERANCE))

    @property
    def theta(self) -> float:
        """The parameter θ."""
        return self.odds / (1 + self.odds)

    def chances(self, sizes: IntArray) -> FloatArray:
        """The chance of each size x, −θ^x / (x ln(1 − θ)) (eq. 1)."""
        return np.asarray(np.exp(-sizes * math.log1p(1 / self.odds)) / (sizes * math.log1p(self.odds)))

    def moment(self, order: int) -> float:
        """The mean of the size to a power from 1 to 4. The first is −θ / ((1 − θ) ln(1 − θ))."""
        odds = self.odds
        over_mean = (1, 1 + odds, (1 + odds) * (1 + 2 * odds), (1 + odds) * (1 + 6 * odds + 6 * odds**2))
        return odds / math.log1p(odds) * over_mean[order - 1]

    def undershoot_chances(self, last: int) -> FloatArray:
        """The chance of an undershoot k from 0, which is P(size > k) / mean, until it is negligible or at `last`."""
        last = min(last, math.ceil(_LOG_TAIL * (1 + self.odds)))
        no_larger = np.append(0.0, np.cumsum(self.chances(np.arange(1, last + 1))))
        return np.asarray(np.maximum(1 - no_larger, 0) / self.moment(1))

    def generating_less_one(self, circle: Circle) -> ComplexArray:
        """The probability generating function less 1, which is ln(1 − θz) / ln(1 − θ) − 1."""
        return np.asarray(-log1p(-self.odds * expm1(circle.log_z)) / math.log1p(self.odds))

    def chernoff_points(self, ceiling: float) -> tuple[FloatArray, FloatArray]:
        """The logs of some z above 1, and at each the generating function less 1, which is below `ceiling`."""
        log_scale = math.log1p(self.odds)
        z_less_one = -math.expm1(-ceiling * log_scale) / self.odds * _CHERNOFF_GRID
        return np.log1p(z_less_one), -np.log1p(-self.odds * z_less_one) / log_scale
