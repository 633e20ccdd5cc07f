"""The four life laws, each given by its mean time to loss (MTTL) and its shape.

Everything is worked in logs, so that both tails keep their digits. Arguments broadcast against one another.
"""

import math
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from engine.core.arrays import FloatArray

LifeLaw = Literal["exponential", "weibull", "gamma", "lognormal"]

MIN_MTTL, MAX_MTTL = 1e-6, 1e18
"""In days. Between them, every function here stays finite."""


def cumulative_hazard(law: LifeLaw, age: ArrayLike, mttl: ArrayLike, shape: ArrayLike) -> FloatArray:
    """Minus the log of the chance of surviving to `age`."""
    relative, k = _as_arrays(np.divide(age, mttl), shape)
    with np.errstate(divide="ignore", over="ignore"):
        if law == "weibull":
            return np.exp(k * (np.log(relative) + special.gammaln(1 + 1 / k)))
        if law == "gamma":
            return -_log_upper_gamma(k, k * relative)
        if law == "lognormal":
            return -special.log_ndtr(-(np.log(relative) / k + k / 2))
    return relative


def loss_rate(law: LifeLaw, age: ArrayLike, mttl: ArrayLike, shape: ArrayLike) -> FloatArray:
    """The hazard: losses a day for each item that has survived to `age`, which must be above zero."""
    relative, k = _as_arrays(np.divide(age, mttl), shape)
    hazard = cumulative_hazard(law, relative, 1.0, k)
    with np.errstate(over="ignore"):
        if law == "weibull":
            per_log_age = k * hazard
        elif law == "gamma":
            per_log_age = np.exp(k * np.log(k * relative) - k * relative - special.gammaln(k) + hazard)
        elif law == "lognormal":
            score = np.log(relative) / k + k / 2
            per_log_age = np.sqrt(2 / np.pi) / special.erfcx(score / np.sqrt(2)) / k
        else:
            per_log_age = relative
        return np.asarray(per_log_age / np.multiply(relative, mttl))


def limited_mean_life(law: LifeLaw, age: ArrayLike, mttl: float, shape: ArrayLike) -> FloatArray:
    """E[min(life, age)], in closed form: the time in use, up to an `age` above zero."""
    relative, k = _as_arrays(np.divide(age, mttl), shape)
    hazard = cumulative_hazard(law, relative, 1.0, k)
    if law == "weibull":
        of_the_lost = special.gammainc(1 + 1 / k, hazard)
    elif law == "gamma":
        of_the_lost = special.gammainc(k + 1, k * relative)
    elif law == "lognormal":
        of_the_lost = special.ndtr(np.log(relative) / k - k / 2)
    else:
        of_the_lost = special.gammainc(2, relative)
    return np.asarray(mttl * (relative * np.exp(-hazard) + of_the_lost))


def mttl_for_loss(law: LifeLaw, age: float, chance: ArrayLike, shape: ArrayLike) -> FloatArray:
    """The MTTL with which an item is lost by `age` with the given chance, which lies in (0, 1)."""
    lost, k = _as_arrays(chance, shape)
    with np.errstate(divide="ignore", over="ignore"):
        if law == "weibull":
            return age * np.exp(special.gammaln(1 + 1 / k) - np.log(-np.log1p(-lost)) / k)
        if law == "gamma":
            return age * k / special.gammaincinv(k, lost)
        if law == "lognormal":
            return age * np.exp(k * (k / 2 - special.ndtri(lost)))
        return age / -np.log1p(-lost)


def loss_over_period(chance: float, from_days: float, to_days: float) -> float:
    """A chance of loss carried to another period, under the exponential law."""
    return 1.0 if chance >= 1 else -math.expm1(math.log1p(-chance) * to_days / from_days)


def _as_arrays(first: ArrayLike, second: ArrayLike) -> tuple[FloatArray, FloatArray]:
    one, other = np.broadcast_arrays(np.asarray(first, dtype=float), np.asarray(second, dtype=float))
    return one, other


def _log_upper_gamma(k: FloatArray, x: FloatArray) -> FloatArray:
    """ln Q(k, x), the regularized upper incomplete gamma function, where Q is near 1 or underflows too."""
    upper = special.gammaincc(k, x)
    result: FloatArray = np.where(upper > 0.5, np.log1p(-np.minimum(special.gammainc(k, x), 1.0)), np.log(upper))
    far = upper < 1e-280
    if far.any():
        k, x = k[far], x[far]
        tail = np.zeros_like(x)
        for term in range(40, 0, -1):  # Legendre's continued fraction, summed from its far end.
            tail = term * (term - k) / (x + 2 * term + 1 - k - tail)
        result[far] = k * np.log(x) - x - special.gammaln(k) - np.log(x + 1 - k - tail)
    return result
