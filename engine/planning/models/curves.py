"""Curves that are sampled at a bounded number of points, however long their range."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from engine.core.arrays import FloatArray, IntArray
from engine.stats.counts import CountDistribution

MAX_CURVE_POINTS = 200
"""Enough for a curve to look smooth across a slide."""


@dataclass(frozen=True, eq=False)
class SampledCurve:
    """The values `y` of a function at the points `x`."""

    x: FloatArray | IntArray
    y: FloatArray


def whole_grid(first: int, last: int, max_points: int = MAX_CURVE_POINTS) -> IntArray:
    """The whole numbers from `first` to `last`, or `max_points` of them spread evenly, with both ends."""
    return np.unique(np.linspace(first, last, max_points).round().astype(np.int64))


def positive_grid(last: float, points: int = MAX_CURVE_POINTS) -> FloatArray:
    """Evenly spaced points above 0 and up to `last`, for a function that has no value at 0."""
    return np.linspace(0, last, points + 1)[1:]


def chance_curve(distribution: CountDistribution, first: int, last: int) -> SampledCurve:
    """The chance of each count from `first` to `last`, or if they are many, of the likeliest in each short stretch.

    An even grid could miss every peak of a count that comes in packs.
    """
    chances = distribution.chances[first - distribution.first : last + 1 - distribution.first]
    edges = whole_grid(0, len(chances), MAX_CURVE_POINTS + 1)
    likeliest = np.array([start + chances[start:stop].argmax() for start, stop in pairwise(edges)])
    return SampledCurve(first + likeliest, chances[likeliest])
