"""Maximum likelihood for each law, with intervals from the profile likelihood.

Every search is in one dimension and keeps its answer bracketed, so that heavy censoring cannot lead it astray.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy import optimize, special

from engine.core.arrays import FloatArray
from engine.fielddata.common import t_multiplier
from engine.fielddata.lives.likelihood import log_likelihood, log_mean, log_quantile, total_hazard
from engine.fielddata.lives.sample import Lives
from engine.lifetimes.laws import LifeLaw

_LOG_SHAPES = {"weibull": (-9.0, 12.0), "gamma": (-9.0, 19.0), "lognormal": (-12.0, 8.0)}
_FARTHEST_LOG = 230.0
"""A time beyond e to this power, which is 1e100, is reported as having no limit."""


@dataclass(frozen=True)
class Fit:
    law: LifeLaw
    shape: float
    log_scale: float
    log_likelihood: float

    @property
    def scale(self) -> float:
        return _time(self.log_scale)

    @property
    def log_mttl(self) -> float:
        return self.log_scale + log_mean(self.law, self.shape)

    @property
    def mttl(self) -> float:
        return _time(self.log_mttl)

    @property
    def aic(self) -> float:
        return 2 * (1 if self.law == "exponential" else 2) - 2 * self.log_likelihood

    def age_at(self, share_failed: float) -> float:
        return _time(self.log_scale + log_quantile(self.law, self.shape, share_failed))

    def hazard(self, ages: FloatArray) -> FloatArray:
        return total_hazard(self.law, np.log(ages) - self.log_scale, self.shape)


@dataclass(frozen=True)
class Limits:
    """NaN or infinite where the data set none."""

    shape: tuple[float, float]
    mttl: tuple[float, float]


def fit_law(law: LifeLaw, lives: Lives) -> Fit:
    """The lives must hold failures at two or more different times."""
    if law in ("exponential", "weibull"):
        shape = 1.0 if law == "exponential" else _weibull_shape(lives)
        log_scale = _best_log_scale(law, lives, shape)
    else:
        shape = math.exp(highest(lambda s: _shape_profile(law, lives.condensed, s), *_LOG_SHAPES[law])[0])
        log_scale = _best_log_scale(law, lives.condensed, shape)
    return Fit(law, shape, log_scale, log_likelihood(law, lives, log_scale, shape))


def _weibull_shape(lives: Lives) -> float:
    """The root of Cohen's likelihood equation, whose left side rises with the shape."""
    top = lives.logs.max()
    logs, failed_mean = lives.logs - top, lives.failed.counts @ (lives.failed.logs - top) / lives.failed.total
    weighted, powers = lives.counts * logs, np.empty_like(logs)

    @cache  # The search comes back to the ends of its bracket.
    def excess(log_shape: float) -> float:
        np.exp(np.multiply(logs, math.exp(log_shape), out=powers), out=powers)
        return float(powers @ weighted / (powers @ lives.counts) - math.exp(-log_shape) - failed_mean)

    least = -math.log(-failed_mean)  # The weighted mean of the logs is never above zero.
    return math.exp(crossing(lambda log_shape: -excess(log_shape), least - 0.01, 0.5, tolerance=1e-12))


def _best_log_scale(law: LifeLaw, lives: Lives, shape: float) -> float:
    failed = lives.failed
    if law in ("exponential", "weibull"):
        top = lives.logs.max()
        return float(top + math.log(lives.counts @ np.exp(shape * (lives.logs - top)) / failed.total) / shape)
    if law == "gamma":
        uncensored = _best_log_scale("exponential", lives, 1.0) - math.log(shape)
    else:
        uncensored = float(failed.counts @ failed.logs) / failed.total
    if not len(lives.running.logs):
        return uncensored
    step = shape if law == "lognormal" else 1 / math.sqrt(shape)
    found = optimize.minimize_scalar(
        lambda move: -log_likelihood(law, lives, uncensored + step * move, shape), bracket=(0, 0.3)
    )
    return uncensored + step * float(found.x)


def _shape_profile(law: LifeLaw, lives: Lives, log_shape: float) -> float:
    shape = math.exp(log_shape)
    return log_likelihood(law, lives, _best_log_scale(law, lives, shape), shape)


def limits_of(fit: Fit, lives: Lives, confidence: float) -> Limits:
    """The shapes and the means that are not much less likely than the best.

    How much less is the amount that is exact for the mean of a normal sample as large as the number of failures.
    The usual χ² amount, which it approaches, gives intervals that are too short when failures are few.
    """
    law, failures, lives = fit.law, lives.failed.total, lives.condensed
    if law == "exponential":
        tails = np.array([1 + confidence, 1 - confidence]) / 2
        shortest, longest = fit.mttl * failures / special.gammaincinv(failures, tails)
        return Limits((math.nan, math.nan), (float(shortest), float(longest)))
    drop = failures / 2 * math.log1p(t_multiplier(confidence, failures - 1) ** 2 / (failures - 1))
    floor = log_likelihood(law, lives, fit.log_scale, fit.shape) - drop
    step, (least, most) = 1.5 / math.sqrt(failures), _LOG_SHAPES[law]

    def shape_limit(direction: int, bound: float) -> float:
        start = math.log(fit.shape)
        found = crossing(lambda s: _shape_profile(law, lives, s) - floor, start, direction * step, bound)
        return min(max(found, least), most)

    low, high = shape_limit(-1, least), shape_limit(1, most)

    def mean_profile(log_mttl: float) -> float:
        def at(log_shape: float) -> float:
            shape = math.exp(log_shape)
            return log_likelihood(law, lives, log_mttl - log_mean(law, shape), shape)

        # The fitted shape is tried as well: where the ridge is narrow, the search may step over it.
        return max(highest(at, low, high)[1], at(math.log(fit.shape))) - floor

    means = [crossing(mean_profile, fit.log_mttl, way * step, way * _FARTHEST_LOG) for way in (-1, 1)]
    return Limits((math.exp(low), math.exp(high)), (_time(means[0]), _time(means[1])))


def highest(curve: Callable[[float], float], low: float, high: float) -> tuple[float, float]:
    """Where a curve with one peak is highest between two points, and its height there."""
    found = optimize.minimize_scalar(lambda x: -curve(x), bounds=(low, high), options={"xatol": 1e-7})
    return float(found.x), -float(found.fun)


def crossing(
    curve: Callable[[float], float], start: float, step: float, bound: float | None = None, tolerance: float = 1e-6
) -> float:
    """Where a curve that is above zero at `start` falls to zero, going the way of `step`. Infinite beyond `bound`."""
    near = start
    while bound is None or (bound - near) * step > 0:
        if curve(far := near + step) <= 0:
            return float(optimize.brentq(curve, near, far, xtol=tolerance)) if curve(near) > 0 else near
        near, step = far, 2 * step
    return math.copysign(math.inf, step)


def _time(log_time: float) -> float:
    return math.exp(log_time) if log_time < _FARTHEST_LOG else math.inf
