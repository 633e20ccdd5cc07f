"""The power of tests on pairs: the chance of finding each shift, in standard deviations of a normal difference."""

import math

import numpy as np
from scipy import special

from engine.core.arrays import FloatArray, IntArray

POWER_TRIALS = 4000
"""They give a power with a standard error of at most 0.008."""
_MAX_PAIRS_SIMULATED = 100
"""With more, the randomization test has the power of the t test."""
_MAX_PAIRS_LISTED, _SAMPLED_SUBSETS = 11, 1023
"""A trial uses all the subsets of so many pairs, and of more a sample, which with the signs seen makes 1,024."""
_SUBSETS_DRAWN = 2048
"""Ample for that sample, once any empty ones are dropped."""
_ROUNDING = 1e-9
"""Keeps a level that allows a whole number of subsets from falling just short of it."""


def randomization_power(pairs: int, shifts: FloatArray, level: float, sides: int, seed: int) -> FloatArray:
    """The power of the randomization test, by simulation (Deutsch and Schmeiser 1982).

    In one trial the test rejects once the shift lifts all but a few subsets' means above zero. One order
    statistic of those means therefore settles every shift at once.
    """
    if pairs > _MAX_PAIRS_SIMULATED:
        return t_power(pairs, shifts, level, sides)
    random = np.random.default_rng(seed)
    members = _subsets(pairs, random)
    in_a_tail = math.floor(level / sides * (len(members) + 1) + _ROUNDING)
    if in_a_tail == 0:
        return np.zeros_like(shifts)
    weights = (members / members.sum(axis=1, keepdims=True)).astype(np.float32)
    means = random.standard_normal((POWER_TRIALS, pairs), dtype=np.float32) @ weights.T
    means.sort(axis=1)
    is_found = means[:, in_a_tail - 1, None] + shifts > 0
    if sides == 2:
        is_found |= means[:, -in_a_tail, None] + shifts < 0
    return np.asarray(is_found.mean(axis=0))


def t_power(pairs: int, shifts: FloatArray, level: float, sides: int) -> FloatArray:
    """The power of the t test, from the noncentral t distribution, which gives no number in its farthest tails."""
    critical = special.stdtrit(pairs - 1, level / sides)
    noncentrality = math.sqrt(pairs) * shifts
    power = np.nan_to_num(special.nctdtr(pairs - 1, -noncentrality, critical), nan=1.0)
    if sides == 2:
        power += np.nan_to_num(special.nctdtr(pairs - 1, noncentrality, critical), nan=0.0)
    return np.asarray(power)


def normal_power(pairs: int, shifts: FloatArray, level: float, sides: int) -> FloatArray:
    """The power if the standard deviation were known, which is the paper's parametric test."""
    critical = special.ndtri(level / sides)
    noncentrality = math.sqrt(pairs) * shifts
    power = special.ndtr(critical + noncentrality)
    if sides == 2:
        power += special.ndtr(critical - noncentrality)
    return np.asarray(power)


def _subsets(pairs: int, random: np.random.Generator) -> IntArray:
    """A row for each subset that is not empty, with a 1 for each pair in it."""
    if pairs <= _MAX_PAIRS_LISTED:
        binary_numbers = np.arange(1, 2**pairs)
        return (binary_numbers[:, None] >> np.arange(pairs)) & 1
    members = random.integers(2, size=(_SUBSETS_DRAWN, pairs))
    return members[members.any(axis=1)][:_SAMPLED_SUBSETS]
