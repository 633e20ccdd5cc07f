"""The Kolmogorov test of counts against the Poisson law with their own rate (Frazza's section 3.5).

Where exposures differ, each count has a law of its own. It is then spread evenly between P(N < count) and
P(N ≤ count), and the mixture of them all is compared with the uniform law: the non-randomized probability integral
transform. With equal exposures that gives Frazza's distance.
"""

import math

import numpy as np
from scipy import special

from engine.core.arrays import FloatArray, IntArray
from engine.core.progress import UNWATCHED, Progress
from engine.fielddata.models.count_laws import count_cdf
from engine.stats.batches import full_batches, seeded_batches

SIMULATIONS = 999
"""With the record itself they make 1,000, so the p-value comes in thousandths."""
_CRITICAL_VALUE = 1.36
"""Of √k times the distance at the 5% level, for a continuous law that is given in advance."""
_MAX_SIMULATED_MEAN = 10_000.0
"""Beyond it the counts are as good as continuous, and the distance no longer depends on the mean."""
_REACH_IN_DEVIATIONS, _REACH_IN_COUNTS = 7, 8
"""Simulated counts keep within the sum of these of their mean. The second covers the long tail of a small mean."""
_CELLS_IN_A_BLOCK = 20_000
"""So many Poisson chances are worked out between two checks for Cancel."""
_MAX_UNEQUAL_COMPARED = 20_000
"""Of more unequal intervals than this, so many are compared, taken evenly through the record."""
_SIMULATED_INTERVALS, _SIMULATED_PAIRS = (120, 2000), 100
"""A long record of unequal intervals is simulated by a shorter one, since √k times the distance settles to one law.
It has settled once so many pairs of failures share an interval. The length is kept within these bounds."""
_LEAST_CHANCE = 1e-9
"""A count that is rarer is spread over this width, so that its density stays finite."""
_TIE = 1e-9
"""Distances that differ by a smaller share are the same but for rounding."""


def kolmogorov_distance(counts: IntArray, exposures: FloatArray, progress: Progress = UNWATCHED) -> float:
    """The largest gap between the counts' distribution and the Poisson. It lies at a count seen, or just below."""
    if np.ptp(exposures):
        expected = exposures * (counts.sum() / exposures.sum())
        compared = _evenly(len(counts), _MAX_UNEQUAL_COMPARED)
        return float(_distances_from_uniform(counts[None, compared], expected[compared])[0])
    mean = float(counts.mean())
    seen, frequencies = np.unique(counts, return_counts=True)
    shares = np.append(0, np.cumsum(frequencies)) / len(counts)
    distance = 0.0
    for start in range(0, len(seen), _CELLS_IN_A_BLOCK):
        progress.check()
        block = slice(start, start + _CELLS_IN_A_BLOCK)
        gaps_at = shares[1:][block] - count_cdf(seen[block], mean)
        gaps_below = shares[:-1][block] - count_cdf(seen[block] - 1, mean)
        distance = max(distance, float(abs(gaps_at).max()), float(abs(gaps_below).max()))
    return distance


def kolmogorov_limit(intervals: int) -> float:
    """Frazza's limit for the distance, which is too lenient for counts with a fitted mean."""
    return _CRITICAL_VALUE / math.sqrt(intervals)


def kolmogorov_p_value(distance: float, expected: FloatArray, seed: int, progress: Progress = UNWATCHED) -> float:
    """How often Poisson counts with these means stray as far from the law fitted to them, by simulation."""
    if np.ptp(expected):
        simulated = _simulate_unequal(expected[_evenly(len(expected), _MAX_UNEQUAL_COMPARED)], seed, progress)
    else:
        simulated = _simulate_equal(len(expected), float(expected[0]), seed, progress)
    return (1 + int((simulated >= distance * (1 - _TIE)).sum())) / (1 + SIMULATIONS)


def _simulate_equal(intervals: int, mean: float, seed: int, progress: Progress) -> FloatArray:
    """A parametric bootstrap. Each record is drawn as its frequencies, so the cost does not grow with its length."""
    mean = min(mean, _MAX_SIMULATED_MEAN)
    reach = _REACH_IN_DEVIATIONS * math.sqrt(mean) + _REACH_IN_COUNTS
    counts = np.arange(max(math.floor(mean - reach), 0), math.ceil(mean + reach))
    law = _poisson_chances(counts, np.array(mean))
    distances = []
    for batch in seeded_batches(full_batches(SIMULATIONS, _CELLS_IN_A_BLOCK // len(counts)), seed, progress):
        frequencies = batch.random.multinomial(intervals, law / law.sum(), batch.size)
        fitted_means = frequencies @ counts / intervals
        excess = frequencies / intervals - _poisson_chances(counts, fitted_means[:, None])
        distances.append(abs(np.cumsum(excess, axis=1)).max(axis=1))
    return np.concatenate(distances)


def _simulate_unequal(expected: FloatArray, seed: int, progress: Progress) -> FloatArray:
    """Each record deals the same total among the intervals, so all have the same fitted laws."""
    mean = float(expected.mean())
    enough = int(np.clip(2 * _SIMULATED_PAIRS / mean**2, *_SIMULATED_INTERVALS))
    means = np.sort(expected)[_evenly(len(expected), enough)] * min(_MAX_SIMULATED_MEAN / mean, 1)
    shares, total = means / means.sum(), max(round(means.sum()), 1)
    distances = [
        _distances_from_uniform(batch.random.multinomial(total, shares, batch.size), total * shares)
        for batch in seeded_batches(full_batches(SIMULATIONS, _CELLS_IN_A_BLOCK // len(means)), seed, progress)
    ]
    return np.concatenate(distances) * math.sqrt(len(means) / len(expected))


def _distances_from_uniform(records: IntArray, expected: FloatArray) -> FloatArray:
    """For each row of counts. The mixture's distribution is straight between the ends of the counts' spreads."""
    below = count_cdf(records - 1, expected)
    widths = np.maximum(count_cdf(records, expected) - below, _LEAST_CHANCE)
    ends = np.hstack([below, below + widths])
    order = np.argsort(ends, axis=1)
    ends = np.take_along_axis(ends, order, axis=1)
    densities = np.cumsum(np.take_along_axis(np.hstack([1 / widths, -1 / widths]), order, axis=1), axis=1)
    shares = np.cumsum(densities[:, :-1] * np.diff(ends), axis=1) / len(expected)
    return np.asarray(np.maximum(abs(shares - ends[:, 1:]).max(axis=1), ends[:, 0]))


def _evenly(size: int, most: int) -> IntArray:
    """All the indices, or the middle one of each of `most` equal parts."""
    parts = min(size, most)
    return (2 * np.arange(parts) + 1) * size // (2 * parts)


def _poisson_chances(counts: IntArray, means: FloatArray) -> FloatArray:
    return np.asarray(np.exp(special.xlogy(counts, means) - means - special.gammaln(counts + 1)))
