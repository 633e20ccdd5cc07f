"""The likelihood of censored lives under each law.

A law is given here by the log of its scale, since the search passes through laws whose mean would overflow. For
any one shape, the log-likelihood is concave in the log of the scale.
"""

import math

import numpy as np
from scipy import special

from engine.core.arrays import FloatArray
from engine.fielddata.lives.sample import Lives
from engine.lifetimes.laws import LifeLaw, cumulative_hazard

_LARGEST_LOG = 200.0
_TINY_LOG = -40.0


def log_likelihood(law: LifeLaw, lives: Lives, log_scale: float, shape: float) -> float:
    """With no combinatorial constant. The exponential law is the Weibull law of shape 1."""
    failed, running = lives.failed, lives.running
    total = failed.counts @ (_log_density(law, failed.logs - log_scale, shape) - failed.logs)
    if len(running.logs):
        total -= running.counts @ total_hazard(law, running.logs - log_scale, shape)
    return float(total)


def _log_density(law: LifeLaw, z: FloatArray, shape: float) -> FloatArray:
    """Of z, the log of a life over its scale."""
    if law == "gamma":
        return shape * z - _exp(z) - math.lgamma(shape)
    if law == "lognormal":
        return -0.5 * (z / shape) ** 2 - math.log(shape * math.sqrt(2 * math.pi))
    return math.log(shape) + shape * z - _exp(shape * z)


def total_hazard(law: LifeLaw, z: FloatArray, shape: float) -> FloatArray:
    """Minus the log of the chance of surviving to an age whose log, over the scale, is `z`."""
    if law == "lognormal":
        return np.asarray(-special.log_ndtr(-z / shape))
    if law != "gamma":
        return _exp(shape * z)
    hazard = cumulative_hazard("gamma", _exp(z), shape, shape)
    if (tiny := z < _TINY_LOG).any():  # The age may underflow where a small power of it does not.
        hazard[tiny] = -np.log1p(-np.exp(shape * z[tiny] - math.lgamma(shape + 1)))
    return hazard


def log_mean(law: LifeLaw, shape: float) -> float:
    """The log of the mean over the scale."""
    if law == "gamma":
        return math.log(shape)
    return shape**2 / 2 if law == "lognormal" else math.lgamma(1 + 1 / shape)


def log_quantile(law: LifeLaw, shape: float, share: float) -> float:
    """The log, over the scale, of the age by which this share has failed."""
    if law == "gamma":
        near_zero = (math.log(share) + math.lgamma(shape + 1)) / shape
        return near_zero if near_zero < _TINY_LOG else math.log(special.gammaincinv(shape, share))
    return shape * float(special.ndtri(share)) if law == "lognormal" else math.log(-math.log1p(-share)) / shape


def _exp(power: FloatArray) -> FloatArray:
    """Past the point of overflow it goes on rising in a straight line, so that a search can find its way back."""
    capped = np.minimum(power, _LARGEST_LOG)
    return np.exp(capped) * (1 + (power - capped))
