"""Latin hypercube draws from triangular laws (McKay, Beckman and Conover 1979), and what drives a result's spread."""

import numpy as np

from engine.core.arrays import FloatArray

_MIN_DRAWS_IN_A_BIN = 10
_MAX_BINS = 40


def latin_hypercube(samples: int, inputs: int, seed: int) -> FloatArray:
    """A row for each draw. Each column has one value in each of `samples` equal parts of the range from 0 to 1."""
    random = np.random.default_rng(seed)
    strata = random.permuted(np.tile(np.arange(samples), (inputs, 1)), axis=1).T
    return np.asarray((strata + random.random((samples, inputs))) / samples)


def triangular_quantile(share: FloatArray, low: float, likely: float, high: float) -> FloatArray:
    """The value below which this share of a triangular law lies."""
    rising = low + np.sqrt(share * (high - low) * (likely - low))
    falling = high - np.sqrt((1 - share) * (high - low) * (high - likely))
    return np.where(rising <= likely, rising, falling)


def first_order_share(draws: FloatArray, results: FloatArray) -> float:
    """The share of the results' variance that one input explains alone, whether or not they move one way with it.

    It is the correlation ratio over bins of the input, less what chance alone would give (Kelley's ε²).
    """
    bins = min(max(len(draws) // _MIN_DRAWS_IN_A_BIN, 2), _MAX_BINS)
    edges = np.quantile(draws, np.arange(1, bins) / bins)
    _, bin_of, sizes = np.unique(np.searchsorted(edges, draws), return_inverse=True, return_counts=True)
    if len(draws) <= len(sizes) or not np.ptp(results):
        return 0.0
    within = results - (np.bincount(bin_of, results) / sizes)[bin_of]
    return max(1 - float(within @ within) / (len(draws) - len(sizes)) / float(results.var(ddof=1)), 0.0)


def rank_correlation(draws: FloatArray, results: FloatArray) -> float:
    """Spearman's, with ties at their mean rank. It is 0 if either does not vary."""
    if not (np.ptp(draws) and np.ptp(results)):
        return 0.0
    return float(np.corrcoef(_ranks(draws), _ranks(results))[0, 1])


def _ranks(values: FloatArray) -> FloatArray:
    _, group, sizes = np.unique(values, return_inverse=True, return_counts=True)
    return np.asarray((np.cumsum(sizes) - (sizes - 1) / 2)[group])
