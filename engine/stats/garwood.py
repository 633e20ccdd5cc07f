"""How sure a Poisson count is."""

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from engine.core.arrays import FloatArray


def garwood_limits(counts: ArrayLike, confidence: float) -> tuple[FloatArray, FloatArray]:
    """The exact two-sided limits for the mean of each Poisson count, from the quantiles of the gamma distribution."""
    counts = np.asarray(counts, dtype=float)
    tail = (1 - confidence) / 2
    low = np.where(counts > 0, special.gammaincinv(np.where(counts > 0, counts, 1), tail), 0.0)
    return low, np.asarray(special.gammainccinv(counts + 1, tail))
