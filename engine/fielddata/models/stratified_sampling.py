"""Stratified sampling: how many to inspect, and what the sample then says (Lieberman, Olkin and Riddle 1982)."""

import math
from dataclasses import dataclass

import numpy as np

from engine.core.arrays import BoolArray, FloatArray, IntArray

_ROUNDING = 1e-9
"""Binary rounding: it must not round a whole sample up, or pass for a spread among equal values."""


@dataclass(frozen=True, eq=False)
class NeymanAllocation:
    """The least sample, shared among the strata in proportion to size times standard deviation."""

    minimum: int
    shares: FloatArray
    """Each stratum's part of the minimum, before rounding."""
    is_whole: BoolArray
    """The strata whose share would have exceeded their size."""


def neyman_allocation(sizes: IntArray, sds: FloatArray, standard_error: float) -> NeymanAllocation:
    """The least sample whose estimate of the total has this standard error (equations 1 and 3).

    A stratum that is taken whole adds no error, so the formula is worked again over the others.
    """
    is_whole = np.zeros(len(sizes), dtype=bool)
    while True:
        in_whole_strata = int(sizes[is_whole].sum())
        weights = np.where(is_whole, 0.0, sizes * sds)
        if not weights.any():
            return NeymanAllocation(in_whole_strata, np.where(is_whole, sizes, 0.0), is_whole)
        unrounded = weights.sum() ** 2 / (standard_error**2 + weights @ sds)
        in_others = max(math.ceil(unrounded - _ROUNDING), 1)
        shares = in_others * (weights / weights.sum())
        is_over = shares > sizes + _ROUNDING
        if not is_over.any():
            return NeymanAllocation(in_whole_strata + in_others, np.where(is_whole, sizes, shares), is_whole)
        is_whole |= is_over


def rounded_up(shares: FloatArray, sizes: IntArray, periods: int) -> IntArray:
    """Each share rounded up to a multiple of `periods`, and never above the size. No stratum goes unseen."""
    each_period = np.maximum(np.ceil(shares / periods - _ROUNDING), 1).astype(np.int64)
    return np.minimum(periods * each_period, sizes)


def stratum_variances(sizes: IntArray, sds: FloatArray, samples: IntArray) -> FloatArray:
    """What each stratum adds to the variance of the estimated total (equation 5, for one stage of sampling)."""
    return np.asarray((sizes * sds) ** 2 / samples * (1 - samples / sizes))


@dataclass(frozen=True, eq=False)
class StratifiedEstimate:
    """What a sample says of each stratum, and of the total."""

    inspected: IntArray
    means: FloatArray
    sds: FloatArray
    shows_spread: BoolArray
    """Whether a stratum's values differ. If not, its entry in `sds` is the planned one."""
    stratum_totals: FloatArray
    total: float
    standard_error: float
    freedom: float
    """Satterthwaite's degrees of freedom."""
    skewness: float
    """Of the estimated total. The t interval takes it to be 0."""


def estimate_total(
    sizes: IntArray, planned_sds: FloatArray, strata: IntArray, values: FloatArray
) -> StratifiedEstimate:
    """The sum of each stratum's size times its mean (equation 4), from at least one value in every stratum.

    One value, or several that are equal, show no spread, so the planned standard deviation stands in for it.
    """
    inspected = np.bincount(strata)
    means = np.bincount(strata, values) / inspected
    freedoms = np.maximum(inspected - 1, 1)
    deviations = values - means[strata]
    found_sds = np.sqrt(np.bincount(strata, deviations**2) / freedoms)
    shows_spread = found_sds > _ROUNDING * np.abs(means)
    sds = np.where(shows_spread, found_sds, planned_sds)
    variances = stratum_variances(sizes, sds, inspected)
    variance = float(variances.sum())
    freedom = 1 / float(((variances / variance) ** 2 / freedoms).sum()) if variance else 1.0
    error = math.sqrt(variance)
    skewness = _skewness(sizes, inspected, strata, deviations / error) if error else 0.0
    totals = sizes * means
    return StratifiedEstimate(
        inspected, means, sds, shows_spread, totals, float(totals.sum()), error, freedom, skewness
    )


def _skewness(sizes: IntArray, inspected: IntArray, strata: IntArray, scaled_deviations: FloatArray) -> float:
    """The third cumulant of the estimated total, from deviations in units of its standard error."""
    fractions = inspected / sizes
    weights = (1 - fractions) * (1 - 2 * fractions) / fractions**3
    is_sampled = (fractions < 1)[strata]
    deviations = scaled_deviations[is_sampled]
    return float(weights[strata[is_sampled]] @ (deviations * deviations * deviations))  # A power is far slower.
