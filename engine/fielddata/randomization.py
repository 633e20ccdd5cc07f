"""The randomization test for pairs, the t test, and their power (Deutsch and Schmeiser 1982).

If nothing changed, each difference was as likely to have the other sign. Changing the signs of a subset gives a
sum at least as large as the one seen exactly when that subset's own sum is not above zero. Both the p-value and
the power are worked out from subsets in this way.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from engine.core.arrays import FloatArray
from engine.core.progress import Progress

MAX_EXACT = 25
_MAX_DRAWS, _MIN_DRAWS, _MAX_SIGNS, _SIGNS_IN_A_BLOCK = 99_999, 1_999, 50_000_000, 2_000_000
_MAX_LISTED = 16

POWER_TRIALS = 4000
_POWER_SUBSETS = 2**10
MAX_SIMULATED = 100
"""With more pairs than this, the randomization test has the power of the t test."""


@dataclass(frozen=True, eq=False)
class SignChanges:
    at_least: float
    """The share of sign changes whose sum is at least the one seen."""
    at_most: float
    draws: int | None
    """None if every sign change was counted."""
    sums: FloatArray
    """The sums under all sign changes, or under a sample of them."""


def change_signs(differences: FloatArray, tolerance: float, seed: int, progress: Progress) -> SignChanges:
    """Sums that differ by no more than `tolerance` are ties, and count as at least as extreme."""
    moved = differences[differences != 0]
    listed = len(moved) <= _MAX_LISTED
    subsets = _subset_sums(moved) if listed else _sampled_sums(moved, np.random.default_rng(seed), progress)
    sums = moved.sum() - 2 * subsets
    if len(moved) <= MAX_EXACT:
        return SignChanges(_share_up_to(moved, tolerance), _share_up_to(-moved, tolerance), None, sums)
    # The signs that were seen count as one more draw, which keeps the test's level.
    at_least, at_most = ((1 + int((side <= tolerance).sum())) / (1 + len(side)) for side in (subsets, -subsets))
    return SignChanges(at_least, at_most, len(subsets), sums)


def _subset_sums(values: FloatArray) -> FloatArray:
    sums = np.zeros(1)
    for value in values:
        sums = np.concatenate([sums, sums + value])
    return sums


def _share_up_to(values: FloatArray, limit: float) -> float:
    """The share of all subsets whose sum is at most `limit`, by matching the subsets of one half with the other's."""
    first, second = _subset_sums(values[::2]), np.sort(_subset_sums(values[1::2]))
    return int(np.searchsorted(second, limit - first, side="right").sum()) / 2.0 ** len(values)


def _sampled_sums(values: FloatArray, random: np.random.Generator, progress: Progress) -> FloatArray:
    size = len(values)
    draws = min(max(_MAX_SIGNS // size, _MIN_DRAWS), _MAX_DRAWS)
    sums, block = np.empty(draws), max(_SIGNS_IN_A_BLOCK // size, 1)
    for start in range(0, draws, block):
        progress.advance(start / draws)
        bits = random.integers(256, size=(min(block, draws - start), -(-size // 8)), dtype=np.uint8)
        sums[start : start + block] = np.unpackbits(bits, axis=1, count=size) @ values
    return sums


def randomization_power(pairs: int, shifts: FloatArray, level: float, sides: int, seed: int) -> FloatArray:
    """The chance of finding each shift, in standard deviations of a normal difference.

    In one trial the test rejects once the shift lifts all but a few subsets' means above zero. One order
    statistic of those means therefore settles every shift at once.
    """
    if pairs > MAX_SIMULATED:
        return t_power(pairs, shifts, level, sides)
    random = np.random.default_rng(seed)
    if 2**pairs <= 2 * _POWER_SUBSETS:
        members = np.arange(1, 2**pairs)[:, None] >> np.arange(pairs) & 1
    else:
        members = random.integers(2, size=(2 * _POWER_SUBSETS, pairs))
        members = members[members.any(axis=1)][: _POWER_SUBSETS - 1]
    allowed = math.floor(level / sides * (len(members) + 1) + 1e-9)
    if allowed == 0:
        return np.zeros_like(shifts)
    weights = (members / members.sum(axis=1, keepdims=True)).astype(np.float32)
    means = random.standard_normal((POWER_TRIALS, pairs), dtype=np.float32) @ weights.T
    means.sort(axis=1)
    found = means[:, allowed - 1, None] + shifts > 0
    if sides == 2:
        found |= means[:, -allowed, None] + shifts < 0
    return np.asarray(found.mean(axis=0))


def t_power(pairs: int, shifts: FloatArray, level: float, sides: int) -> FloatArray:
    limit, centres = special.stdtrit(pairs - 1, level / sides), math.sqrt(pairs) * shifts
    # The noncentral distribution gives no number in its farthest tails.
    right = np.nan_to_num(special.nctdtr(pairs - 1, -centres, limit), nan=1.0)
    return np.asarray(right + (sides - 1) * np.nan_to_num(special.nctdtr(pairs - 1, centres, limit)))


def normal_power(pairs: int, shifts: FloatArray, level: float, sides: int) -> FloatArray:
    """The power if the standard deviation were known, which is the paper's parametric test."""
    limit, centres = special.ndtri(level / sides), math.sqrt(pairs) * shifts
    return np.asarray(special.ndtr(limit + centres) + (sides - 1) * special.ndtr(limit - centres))
