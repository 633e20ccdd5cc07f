"""The logarithmic law of requisition sizes, and its fit to observed ones (Nahmias and Demmy 1982).

The law is held as its odds, θ / (1 − θ), which stay accurate when θ is near 1.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine.core.arrays import FloatArray, IntArray
from engine.planning.models.curves import whole_grid
from engine.stats.bisection import root_between

MIN_ODDS = 1e-12
"""They stand for requisitions of exactly one unit."""

_MAX_ODDS_OVER_MEAN = 100
"""That ratio is ln(1 + odds), so this brackets the odds of any mean below 1e41."""
_ODDS_TOLERANCE = 1e-15
"""A thousandth of the least odds."""
_KOLMOGOROV_5_PERCENT = 1.36
"""A true law strays from a large sample by more than this over √n one time in twenty."""


def odds_for_theta(theta: float) -> float:
    """The odds θ / (1 − θ), kept above 0."""
    return max(theta / (1 - theta), MIN_ODDS)


def odds_for_mean(mean: float) -> float:
    """The odds with this mean size, by Brent's method. For a sample's mean, that is maximum likelihood (eq. 3)."""
    if mean <= mean_size(MIN_ODDS):
        return MIN_ODDS
    return root_between(lambda odds: mean_size(odds) - mean, MIN_ODDS, _MAX_ODDS_OVER_MEAN * mean, _ODDS_TOLERANCE)


def mean_size(odds: float) -> float:
    """The law's mean, −θ / ((1 − θ) ln(1 − θ))."""
    return odds / math.log1p(odds)


def size_chances(odds: float, sizes: IntArray) -> FloatArray:
    """The chance of each size x, −θ^x / (x ln(1 − θ)) (eq. 1)."""
    return np.asarray(np.exp(-sizes * math.log1p(1 / odds)) / (sizes * math.log1p(odds)))


@dataclass(frozen=True, eq=False)
class SizeFit:
    """The share of requisitions of some sizes or less, as observed and by the law."""

    requisitions: int
    sizes: IntArray
    observed: FloatArray
    fitted: FloatArray
    distance: float
    """Kolmogorov's statistic: the greatest difference between the two shares at any size."""
    critical_distance: float
    """The distance at which Kolmogorov's test rejects the law at the 5% level."""


def size_fit(odds: float, sizes: Sequence[int], counts: Sequence[int]) -> SizeFit:
    """The law's cumulative chances beside those of a tally, on a grid from 1 to the tally's largest size."""
    tally = np.bincount(sizes, counts)[1:]
    requisitions = int(tally.sum())
    every_size = np.arange(1, len(tally) + 1)
    observed = np.cumsum(tally) / requisitions
    fitted = np.cumsum(size_chances(odds, every_size))
    grid = whole_grid(0, len(tally) - 1)
    return SizeFit(
        requisitions,
        every_size[grid],
        observed[grid],
        fitted[grid],
        distance=float(np.abs(observed - fitted).max()),
        critical_distance=_KOLMOGOROV_5_PERCENT / math.sqrt(requisitions),
    )
