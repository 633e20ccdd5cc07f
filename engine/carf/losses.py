"""How many items are lost: sums of binomial counts, and a Poisson count cut off at the stock."""

import math
from collections.abc import Sequence
from functools import reduce

import numpy as np
from scipy import special

from engine.core.arrays import FloatArray
from engine.stats.counts import CountDistribution


def share_out(quantity: int, shares: Sequence[float]) -> list[int]:
    """Whole items in proportion to `shares`, by largest remainder. A tie goes to the first listed."""
    quotas = np.round(quantity * np.array(shares) / math.fsum(shares), 8)
    items = np.floor(quotas).astype(int)
    by_remainder = np.argsort(np.round(items - quotas, 8), kind="stable")
    items[by_remainder[: quantity - items.sum()]] += 1
    return [int(count) for count in items]


def total_losses(items: Sequence[int], chances: FloatArray) -> CountDistribution:
    """Losses when each of `items[g]` items is lost, independently, with `chances[g]` (Lindsay, eq. 2)."""
    return reduce(CountDistribution.plus, map(_binomial, items, chances))


def poisson_losses(mean: float, stock: int) -> CountDistribution:
    """min(N, stock) for a Poisson count N (Lindsay, eq. 9)."""
    if mean > 2 * stock + 200:
        return CountDistribution(stock, np.ones(1))
    counts = _likely_counts(mean, mean, stock)
    chances = np.exp(special.xlogy(counts, mean) - mean - special.gammaln(counts + 1))
    if counts[-1] == stock:
        chances[-1] = special.gammainc(stock, mean)
    return CountDistribution(int(counts[0]), chances)


def expected_poisson_losses(mean: FloatArray | float, stock: FloatArray | int) -> FloatArray:
    """E[min(N, stock)] for a Poisson count N (Lindsay, eq. 10, summed in closed form)."""
    finite = np.minimum(mean, 1e300)
    at_least_two_left = np.where(np.greater(stock, 1), special.gammaincc(np.maximum(stock - 1, 1), finite), 0.0)
    expected: FloatArray = finite * at_least_two_left + stock * special.gammainc(stock, finite)
    return expected


def _binomial(trials: int, chance: float) -> CountDistribution:
    counts = _likely_counts(trials * chance, trials * chance * (1 - chance), trials)
    logs = special.xlogy(counts, chance) + special.xlog1py(trials - counts, -chance)
    logs -= special.gammaln(counts + 1) + special.gammaln(trials - counts + 1)
    weights = np.exp(logs - logs.max())
    return CountDistribution(int(counts[0]), weights / weights.sum())


def _likely_counts(mean: float, variance: float, most: int) -> FloatArray:
    reach = 9 * math.sqrt(variance) + 20
    return np.arange(min(max(0, math.floor(mean - reach)), most), min(most, math.ceil(mean + reach)) + 1.0)
