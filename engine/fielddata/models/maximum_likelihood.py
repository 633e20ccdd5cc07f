"""The maximum-likelihood fit of each life law, by a search for the shape with the best scale for each."""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np

from engine.core.arrays import FloatArray
from engine.core.progress import UNWATCHED, Progress
from engine.fielddata.models.life_likelihood import cumulative_hazard_at_z, log_likelihood, z_of_mean, z_of_quantile
from engine.fielddata.models.life_sample import LifeSample
from engine.fielddata.models.line_search import first_root, maximize
from engine.lifetimes.laws import LifeLaw

LOG_SHAPE_RANGES = {"weibull": (-9.0, 12.0), "gamma": (-9.0, 19.0), "lognormal": (-12.0, 8.0)}
"""The shapes that are searched. They reach from lives that are all but equal to lives of any spread."""
MAX_LOG_TIME = 230.0
"""A time beyond e to this power, which is 1e100, is reported as having no limit."""
_BELOW_BOUND, _FIRST_STEP, _SHAPE_TOLERANCE = 0.01, 0.5, 1e-12
"""In the log of the Weibull shape. Its equation is smooth, so the root can be had to nearly every digit."""
_FIRST_SCALE_BRACKET = (0, 0.3)
"""In standard deviations of a log life, from the scale's first guess. The search widens it as it needs."""
_TIMES_BETWEEN_CHECKS = 20_000
"""For Cancel: the gamma law's survival at a million times can take seconds."""


@dataclass(frozen=True)
class LawFit:
    """A life law with its estimated parameters. Times that are too long to hold are infinite."""

    law: LifeLaw
    shape: float
    log_scale: float
    log_likelihood: float

    @property
    def scale(self) -> float:
        """For the lognormal law, exp(μ)."""
        return time_from_log(self.log_scale)

    @property
    def log_mttl(self) -> float:
        """The log of the mean time to loss, which is finite even where that is not."""
        return self.log_scale + z_of_mean(self.law, self.shape)

    @property
    def mttl(self) -> float:
        """The mean time to loss."""
        return time_from_log(self.log_mttl)

    @property
    def aic(self) -> float:
        """Akaike's information criterion."""
        parameters = 1 if self.law == "exponential" else 2
        return 2 * parameters - 2 * self.log_likelihood

    def quantile(self, share_failed: float) -> float:
        """The age by which this share of the items has failed."""
        return time_from_log(self.log_scale + z_of_quantile(self.law, self.shape, share_failed))

    def cumulative_hazard(self, ages: FloatArray) -> FloatArray:
        """Minus the log of the chance of surviving to each age."""
        return cumulative_hazard_at_z(self.law, np.log(ages) - self.log_scale, self.shape)


def time_from_log(log_time: float) -> float:
    """e to this power, or infinity beyond `MAX_LOG_TIME`."""
    return math.exp(log_time) if log_time < MAX_LOG_TIME else math.inf


def fit_law(law: LifeLaw, sample: LifeSample, progress: Progress = UNWATCHED) -> LawFit:
    """The likeliest shape and scale. The sample must hold failures at two or more different times."""
    if law in ("exponential", "weibull"):
        shape = 1.0 if law == "exponential" else _weibull_shape(sample, progress)
        log_scale = _best_log_scale(law, sample, shape)
    else:
        shape = _likeliest_shape(law, sample.condensed, progress)
        log_scale = _best_log_scale(law, sample.condensed, shape)
    height = 0.0
    for part in sample.parts(_TIMES_BETWEEN_CHECKS):
        progress.check()
        height += log_likelihood(law, part, log_scale, shape)
    return LawFit(law, shape, log_scale, height)


def shape_profile(law: LifeLaw, sample: LifeSample, log_shape: float) -> float:
    """The profile log-likelihood of a shape: the greatest that any scale gives with it."""
    shape = math.exp(log_shape)
    return log_likelihood(law, sample, _best_log_scale(law, sample, shape), shape)


def _likeliest_shape(law: LifeLaw, sample: LifeSample, progress: Progress) -> float:
    def profile(log_shape: float) -> float:
        progress.check()
        return shape_profile(law, sample, log_shape)

    log_shape, _ = maximize(profile, *LOG_SHAPE_RANGES[law])
    return math.exp(log_shape)


def _weibull_shape(sample: LifeSample, progress: Progress) -> float:
    """The root of Cohen's likelihood equation: Σ tᵏ ln t / Σ tᵏ − 1/k = the mean of ln t over the failures."""
    longest = sample.logs.max()
    logs = sample.logs - longest
    failed_mean = sample.failed.counts @ (sample.failed.logs - longest) / sample.failed.total
    weighted_logs = sample.counts * logs
    powers = np.empty_like(logs)

    @cache  # The search comes back to the ends of its bracket.
    def score(log_shape: float) -> float:
        progress.check()
        np.multiply(logs, math.exp(log_shape), out=powers)
        np.exp(powers, out=powers)
        weighted_mean = powers @ weighted_logs / (powers @ sample.counts)
        return -float(weighted_mean - math.exp(-log_shape) - failed_mean)

    lower_bound = -math.log(-failed_mean)  # The weighted mean of the logs is never above zero.
    return math.exp(first_root(score, lower_bound - _BELOW_BOUND, _FIRST_STEP, tolerance=_SHAPE_TOLERANCE))


def _best_log_scale(law: LifeLaw, sample: LifeSample, shape: float) -> float:
    """In closed form for the Weibull law or a complete sample, and otherwise by Brent's method."""
    failed = sample.failed
    if law in ("exponential", "weibull"):
        longest = sample.logs.max()
        sum_of_powers = sample.counts @ np.exp(shape * (sample.logs - longest))
        return float(longest + math.log(sum_of_powers / failed.total) / shape)
    if law == "gamma":
        guess = _best_log_scale("exponential", sample, 1.0) - math.log(shape)
    else:
        guess = float(failed.counts @ failed.logs) / failed.total
    if not len(sample.running.logs):
        return guess

    from scipy.optimize import minimize_scalar

    deviation = shape if law == "lognormal" else 1 / math.sqrt(shape)
    found = minimize_scalar(
        lambda move: -log_likelihood(law, sample, guess + deviation * move, shape), bracket=_FIRST_SCALE_BRACKET
    )
    return guess + deviation * float(found.x)
