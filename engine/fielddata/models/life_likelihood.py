"""The likelihood of censored lives under each law.

A law is given here by the log of its scale, since the search passes through laws whose mean would overflow. For
any one shape, the log-likelihood is concave in the log of the scale. Throughout, z is the log of an age over the scale.
"""

import math

import numpy as np
from scipy import special

from engine.core.arrays import FloatArray
from engine.fielddata.models.life_sample import LifeSample
from engine.lifetimes.laws import LifeLaw, cumulative_hazard

_MAX_EXPONENT = 200.0
"""e to this power can still be summed over any sample, and squared by a search."""
_TINY_Z = -40.0
"""Below this, the first term of its series gives the gamma distribution function to the last digit."""


def log_likelihood(law: LifeLaw, sample: LifeSample, log_scale: float, shape: float) -> float:
    """The log density of the failures plus the log survival of the rest, with no combinatorial constant.

    The exponential law is the Weibull law of shape 1.
    """
    failed, running = sample.failed, sample.running
    total = failed.counts @ (_log_density_of_z(law, failed.logs - log_scale, shape) - failed.logs)
    if len(running.logs):
        total -= running.counts @ cumulative_hazard_at_z(law, running.logs - log_scale, shape)
    return float(total)


def _log_density_of_z(law: LifeLaw, z: FloatArray, shape: float) -> FloatArray:
    if law == "gamma":
        return shape * z - _safe_exp(z) - math.lgamma(shape)
    if law == "lognormal":
        return -0.5 * (z / shape) ** 2 - math.log(shape * math.sqrt(2 * math.pi))
    return math.log(shape) + shape * z - _safe_exp(shape * z)


def cumulative_hazard_at_z(law: LifeLaw, z: FloatArray, shape: float) -> FloatArray:
    """Minus the log of the chance of surviving to each age."""
    if law == "lognormal":
        return np.asarray(-special.log_ndtr(-z / shape))
    if law != "gamma":
        return _safe_exp(shape * z)
    hazard = cumulative_hazard("gamma", _safe_exp(z), shape, shape)
    is_tiny = z < _TINY_Z
    if is_tiny.any():  # The age may underflow where a small power of it does not.
        hazard[is_tiny] = -np.log1p(-np.exp(shape * z[is_tiny] - math.lgamma(shape + 1)))
    return hazard


def z_of_mean(law: LifeLaw, shape: float) -> float:
    """The log of the mean life over the scale."""
    if law == "gamma":
        return math.log(shape)
    if law == "lognormal":
        return shape**2 / 2
    return math.lgamma(1 + 1 / shape)


def z_of_quantile(law: LifeLaw, shape: float, share: float) -> float:
    """The log, over the scale, of the age by which this share has failed."""
    if law == "gamma":
        near_zero = (math.log(share) + math.lgamma(shape + 1)) / shape
        return near_zero if near_zero < _TINY_Z else math.log(special.gammaincinv(shape, share))
    if law == "lognormal":
        return shape * float(special.ndtri(share))
    return math.log(-math.log1p(-share)) / shape


def _safe_exp(exponent: FloatArray) -> FloatArray:
    """Short of overflow it goes on rising in a straight line, so that a search can find its way back."""
    capped = np.minimum(exponent, _MAX_EXPONENT)
    return np.exp(capped) * (1 + (exponent - capped))
