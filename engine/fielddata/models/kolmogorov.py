"""The Kolmogorov test of counts against the Poisson law with their own mean (Frazza's section 3.5)."""

import math

import numpy as np
from scipy import special

from engine.core.arrays import FloatArray, IntArray
from engine.fielddata.models.count_laws import count_cdf

SIMULATIONS = 999
"""With the record itself they make 1,000, so the p-value comes in thousandths."""
_CRITICAL_VALUE = 1.36
"""Of √k times the distance at the 5% level, for a continuous law that is given in advance."""
_MAX_SIMULATED_MEAN = 10_000.0
"""Beyond it the counts are as good as continuous, and the distance no longer depends on the mean."""
_REACH_IN_DEVIATIONS, _REACH_IN_COUNTS = 7, 8
"""Simulated counts keep within the sum of these of their mean. The second covers the long tail of a small mean."""
_RECORDS_IN_A_BLOCK = 100
"""Simulated records are fitted so many at a time, since with a large mean all at once take 40 MB."""
_TIE = 1e-12
"""Distances that differ by less are the same but for rounding."""


def kolmogorov_distance(counts: IntArray) -> float:
    """The largest gap between the counts' distribution and the Poisson. It lies at a count seen, or just below."""
    mean = float(counts.mean())
    seen, frequencies = np.unique(counts, return_counts=True)
    shares = np.cumsum(frequencies) / len(counts)
    gaps_at = shares - count_cdf(seen, mean)
    gaps_below = np.append(0, shares[:-1]) - count_cdf(seen - 1, mean)
    return float(max(abs(gaps_at).max(), abs(gaps_below).max()))


def kolmogorov_limit(intervals: int) -> float:
    """Frazza's limit for the distance, which is too lenient for counts with a fitted mean."""
    return _CRITICAL_VALUE / math.sqrt(intervals)


def kolmogorov_p_value(distance: float, intervals: int, mean: float, seed: int) -> float:
    """How often Poisson counts stray as far from the law fitted to them, by a parametric bootstrap.

    Each simulated record is drawn as its frequencies, so the cost does not grow with the number of intervals.
    """
    mean = min(mean, _MAX_SIMULATED_MEAN)
    reach = _REACH_IN_DEVIATIONS * math.sqrt(mean) + _REACH_IN_COUNTS
    counts = np.arange(max(math.floor(mean - reach), 0), math.ceil(mean + reach))
    law = _poisson_chances(counts, np.array([mean]))[0]
    frequencies = np.random.default_rng(seed).multinomial(intervals, law / law.sum(), SIMULATIONS)
    fitted_means = frequencies @ counts / intervals
    as_far = 0
    for start in range(0, SIMULATIONS, _RECORDS_IN_A_BLOCK):
        block = slice(start, start + _RECORDS_IN_A_BLOCK)
        excess = frequencies[block] / intervals - _poisson_chances(counts, fitted_means[block])
        distances = abs(np.cumsum(excess, axis=1)).max(axis=1)
        as_far += int((distances >= distance - _TIE).sum())
    return (1 + as_far) / (1 + SIMULATIONS)


def _poisson_chances(counts: IntArray, means: FloatArray) -> FloatArray:
    """The chance of each count, with a row for each mean."""
    return np.asarray(np.exp(special.xlogy(counts, means[:, None]) - means[:, None] - special.gammaln(counts + 1)))
