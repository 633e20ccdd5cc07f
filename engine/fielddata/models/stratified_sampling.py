"""Stratified sampling: how many to inspect, and what the sample then says (Lieberman, Olkin and Riddle 1982)."""

import math
from dataclasses import dataclass

import numpy as np

from engine.core.arrays import BoolArray, FloatArray, IntArray

_ROUNDING = 1e-9
"""Keeps a sample that is a whole number but for binary rounding from being rounded up."""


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
    stratum_totals: FloatArray
    total: float
    standard_error: float
    freedom: float
    """Satterthwaite's degrees of freedom."""


def estimate_total(
    sizes: IntArray, planned_sds: FloatArray, strata: IntArray, values: FloatArray
) -> StratifiedEstimate:
    """The sum of each stratum's size times its mean (equation 4), from at least one value in every stratum.

    One value alone shows no spread, so the planned standard deviation stands in for it.
    """
    inspected = np.bincount(strata)
    means = np.bincount(strata, values) / inspected
    freedoms = np.maximum(inspected - 1, 1)
    squares = np.bincount(strata, (values - means[strata]) ** 2)
    sds = np.where(inspected > 1, np.sqrt(squares / freedoms), planned_sds)
    variances = stratum_variances(sizes, sds, inspected)
    variance = float(variances.sum())
    freedom = 1 / float(((variances / variance) ** 2 / freedoms).sum()) if variance else 1.0
    return StratifiedEstimate(inspected, means, sds, sizes * means, float(sizes @ means), math.sqrt(variance), freedom)
