"""Stratified sampling: how many to inspect, and what the sample then says (Lieberman, Olkin and Riddle 1982)."""

import math
from dataclasses import dataclass

import numpy as np

from engine.core.arrays import BoolArray, FloatArray, IntArray

_ROUNDING = 1e-9


@dataclass(frozen=True, eq=False)
class Plan:
    minimum: int
    shares: FloatArray
    """Each stratum's part of the minimum, before rounding."""
    whole: BoolArray
    """The strata whose share would have exceeded their size."""


def plan_for(sizes: IntArray, sds: FloatArray, standard_error: float) -> Plan:
    """The least sample whose total has this standard error (equations 1 and 3).

    A stratum that is taken whole adds no error, so the formula is worked again over the others.
    """
    whole = np.zeros(len(sizes), dtype=bool)
    while True:
        weights = np.where(whole, 0.0, sizes * sds)
        if not weights.any():
            return Plan(int(sizes[whole].sum()), np.where(whole, sizes, 0.0), whole)
        rest = max(math.ceil(weights.sum() ** 2 / (standard_error**2 + weights @ sds) - _ROUNDING), 1)
        shares = rest * (weights / weights.sum())
        if not (over := shares > sizes + _ROUNDING).any():
            return Plan(int(sizes[whole].sum()) + rest, np.where(whole, sizes, shares), whole)
        whole |= over


def rounded_up(shares: FloatArray, sizes: IntArray, periods: int) -> IntArray:
    """To a multiple of `periods`, and never above the size. No stratum goes unseen."""
    each_period = np.maximum(np.ceil(shares / periods - _ROUNDING), 1).astype(np.int64)
    return np.minimum(periods * each_period, sizes)


def variances(sizes: IntArray, sds: FloatArray, samples: IntArray) -> FloatArray:
    """What each stratum adds to the variance of the estimated total (equation 5, for one stage of sampling)."""
    return np.asarray((sizes * sds) ** 2 / samples * (1 - samples / sizes))


@dataclass(frozen=True, eq=False)
class Estimate:
    counts: IntArray
    means: FloatArray
    sds: FloatArray
    total: float
    standard_error: float
    freedom: float
    """Satterthwaite's degrees of freedom."""


def estimate_total(sizes: IntArray, planned_sds: FloatArray, strata: IntArray, values: FloatArray) -> Estimate:
    """Equation 4, from at least one value in every stratum. One alone shows no spread, so the planned one is used."""
    counts = np.bincount(strata)
    means = np.bincount(strata, values) / counts
    freedoms = np.maximum(counts - 1, 1)
    sds = np.where(counts > 1, np.sqrt(np.bincount(strata, (values - means[strata]) ** 2) / freedoms), planned_sds)
    parts = variances(sizes, sds, counts)
    variance = float(parts.sum())
    freedom = 1 / float(((parts / variance) ** 2 / freedoms).sum()) if variance else 1.0
    return Estimate(counts, means, sds, float(sizes @ means), math.sqrt(variance), freedom)
