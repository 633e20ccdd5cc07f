"""Siswadi and Quesenberry's (1982) invariant statistics for choosing a law, as logarithms. The largest wins."""

import math
from collections.abc import Callable

import numpy as np
from scipy import integrate

from engine.fielddata.lives.fitting import Fit, crossing, highest
from engine.fielddata.lives.likelihood import log_likelihood
from engine.fielddata.lives.sample import Lives, Times

_NEGLIGIBLE = 25.0
"""An integrand is followed until its log has fallen this far."""


def scale_invariant(fit: Fit, lives: Lives) -> float:
    """The likelihood at the fitted shape, integrated over the log of the scale (their equation 4.2)."""

    def at(log_scale: float) -> float:
        return log_likelihood(fit.law, lives.condensed, log_scale, fit.shape)

    return fit.log_likelihood + _log_width(at, fit.log_scale)


def scale_shape_invariant(fit: Fit, failed: Times) -> float:
    """Their table 2, for a sample in which every item failed. The Weibull statistic is the gamma one at shape 1."""
    n = failed.total
    logs = failed.logs - failed.counts @ failed.logs / n  # The statistics do not depend on the unit.
    squares = float(failed.counts @ logs**2)
    if fit.law == "lognormal":
        return math.lgamma((n - 1) / 2) - (n - 1) / 2 * math.log(math.pi * squares) - math.log(2 * math.sqrt(n))
    shape = fit.shape if fit.law == "gamma" else 1.0

    def at(log_power: float) -> float:
        power = math.exp(log_power)
        log_sum = power * logs[-1] + math.log(failed.counts @ np.exp(power * (logs - logs[-1])))
        return float((n - 1) * log_power - n * shape * log_sum)

    guess = -math.log(shape * squares / n) / 2
    peak, height = highest(at, guess - 12, guess + 12)
    return math.lgamma(n * shape) - n * math.lgamma(shape) + height + _log_width(at, peak)


def _log_width(log_curve: Callable[[float], float], peak: float) -> float:
    """The log of the area under a curve with one peak, over the height of that peak."""
    top, area = log_curve(peak), 0.0
    for step in (-0.5, 0.5):
        end = crossing(lambda x: max(log_curve(x) - top + _NEGLIGIBLE, -_NEGLIGIBLE), peak, step, tolerance=1e-9)
        # Asking for the full output keeps SciPy from warning of round-off, which a huge sample cannot avoid.
        found = integrate.quad(lambda x: math.exp(min(log_curve(x) - top, 1)), peak, end, epsrel=1e-6, full_output=True)
        area += abs(found[0])
    return math.log(area)
