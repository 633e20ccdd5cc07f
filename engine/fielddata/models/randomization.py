"""Fisher's randomization test for paired differences (Deutsch and Schmeiser 1982).

If nothing changed, each difference was as likely to have the other sign. Changing the signs of a subset gives a
sum at least as large as the one seen exactly when that subset's own sum is not above zero. So the test works with
the sums of subsets. Differences of zero are left out beforehand, since their signs do not matter.
"""

import math

import numpy as np

from engine.core.arrays import FloatArray
from engine.core.progress import UNWATCHED, Progress
from engine.fielddata.models.inference import TailChances
from engine.stats.batches import full_batches, seeded_batches

MAX_EXACT = 25
"""Up to so many differences, every sign change is counted."""
_MAX_LISTED = 16
"""Up to so many, all the subsets are fewer than a sample of them would be."""
_MAX_DRAWS, _MIN_DRAWS = 99_999, 1_999
"""With the signs that were seen, they make round numbers."""
_MAX_SIGNS = 50_000_000
"""In all the draws, as far as `_MIN_DRAWS` allows. It bounds the time that many pairs take."""
_MAX_SIGNS_IN_A_BATCH = 2_000_000
"""It bounds the memory, and the time between two chances to stop."""


def subset_sums(differences: FloatArray, seed: int, progress: Progress = UNWATCHED) -> FloatArray:
    """The sums of all the subsets of a few differences, or of random subsets of more."""
    size = len(differences)
    if size <= _MAX_LISTED:
        return _all_subset_sums(differences)
    draws = min(max(_MAX_SIGNS // size, _MIN_DRAWS), _MAX_DRAWS)
    batch_sizes = full_batches(draws, max(_MAX_SIGNS_IN_A_BATCH // size, 1))
    sums = np.empty(draws)
    for batch in seeded_batches(batch_sizes, seed, progress):
        random_bytes = batch.random.integers(256, size=(batch.size, math.ceil(size / 8)), dtype=np.uint8)
        sums[batch.trials] = np.unpackbits(random_bytes, axis=1, count=size) @ differences
    return sums


def exact_tails(differences: FloatArray, tolerance: float) -> TailChances:
    """The shares of all sign changes whose sum is as high, and as low. Sums within `tolerance` tie, and count."""
    return TailChances(
        _share_of_subsets_up_to(differences, tolerance), _share_of_subsets_up_to(-differences, tolerance)
    )


def sampled_tails(sums: FloatArray, tolerance: float) -> TailChances:
    """The same from the sums of random subsets. The signs seen count as one more draw, which keeps the test's level."""
    as_high = 1 + int((sums <= tolerance).sum())
    as_low = 1 + int((sums >= -tolerance).sum())
    return TailChances(as_high / (1 + len(sums)), as_low / (1 + len(sums)))


def min_differences(level: float, sides: int) -> int:
    """The fewest differences with which the test can be significant, even if all have one sign."""
    return math.ceil(math.log2(sides / level))


def sampling_error(level: float, sides: int, draws: int) -> float:
    """The standard error of a sampled p-value that lies near a small `level`."""
    return sides * math.sqrt(level / sides / draws)


def _all_subset_sums(values: FloatArray) -> FloatArray:
    sums = np.zeros(1)
    for value in values:
        sums = np.concatenate([sums, sums + value])
    return sums


def _share_of_subsets_up_to(values: FloatArray, limit: float) -> float:
    """The share of all subsets whose sum is at most `limit`, by meeting in the middle."""
    one_half = _all_subset_sums(values[::2])
    other_half = np.sort(_all_subset_sums(values[1::2]))
    within_limit = int(np.searchsorted(other_half, limit - one_half, side="right").sum())
    return within_limit / 2.0 ** len(values)
