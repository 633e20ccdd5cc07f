"""How many items are lost: sums of binomial counts, and a Poisson count cut off at the stock."""

import math
from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special

from engine.core.arrays import FloatArray, IntArray
from engine.core.progress import UNWATCHED, Progress
from engine.stats.counts import CountDistribution

MAX_MEAN_LOSSES = 1e300
"""Stands for an infinite mean, which would give inf × 0."""
_REACH_IN_DEVIATIONS, _MIN_REACH = 9, 20
"""Counts further from the mean than these two together are negligible. The second is for small, skewed counts."""
_SURE_TO_RUN_OUT_FACTOR, _SURE_TO_RUN_OUT_MARGIN = 2, 200
"""A Poisson count whose mean passes this multiple of the stock by this margin is never below the stock."""
_UNLIKELY_TAIL = 1e-5
"""The chance at either end that `likely_losses` leaves out."""


@dataclass(frozen=True, eq=False)
class LikelyLosses:
    """A distribution of losses without its unlikely tails, and the stock that covers them."""

    counts: IntArray
    chances: FloatArray
    cumulative: FloatArray
    stock: int
    """The least that is enough with the confidence asked for."""
    support_size: int
    """How many counts the distribution has with its tails."""


def total_losses(items: Sequence[int], chances: FloatArray, progress: Progress = UNWATCHED) -> CountDistribution:
    """Losses when each of `items[g]` items is lost, independently, with `chances[g]` (Lindsay, eq. 2).

    The groups are added in pairs, and then those sums in pairs, so that few of the convolutions are long.
    """
    sums = deque(map(_binomial, items, chances))
    while len(sums) > 1:
        progress.check()
        sums.append(sums.popleft().plus(sums.popleft()))
    return sums[0]


def loss_quantiles(
    items: Sequence[int], chances_by_day: FloatArray, tail: float, progress: Progress = UNWATCHED
) -> tuple[IntArray, IntArray]:
    """The `tail` and 1 − `tail` quantiles of `total_losses` on each day. The chances have a column for each day."""
    days = chances_by_day.shape[1]
    low, high = np.zeros((2, days), dtype=np.int64)
    for day in progress.each(range(days)):
        losses = total_losses(items, chances_by_day[:, day], progress)
        low[day] = losses.quantile(tail)
        high[day] = losses.quantile(1 - tail)
    return low, high


def likely_losses(losses: CountDistribution, confidence: float) -> LikelyLosses:
    """The distribution between two far quantiles, which always take in the one at `confidence`."""
    low = losses.quantile(min(_UNLIKELY_TAIL, confidence))
    high = losses.quantile(max(1 - _UNLIKELY_TAIL, confidence))
    kept = np.arange(low, high + 1) - losses.first
    return LikelyLosses(
        counts=losses.counts[kept],
        chances=losses.chances[kept],
        cumulative=losses.cumulative[kept],
        stock=losses.quantile(confidence),
        support_size=len(losses.chances),
    )


def poisson_losses(mean: float, stock: int) -> CountDistribution:
    """min(N, stock) for a Poisson count N (Lindsay, eq. 9)."""
    if mean > _SURE_TO_RUN_OUT_FACTOR * stock + _SURE_TO_RUN_OUT_MARGIN:
        return CountDistribution(stock, np.ones(1))
    counts = _support(mean, mean, stock)
    chances = np.exp(special.xlogy(counts, mean) - mean - special.gammaln(counts + 1))
    if counts[-1] == stock:
        chances[-1] = special.gammainc(stock, mean)
    return CountDistribution(int(counts[0]), chances)


def expected_poisson_losses(mean: FloatArray | float, stock: FloatArray | int) -> FloatArray:
    """E[min(N, stock)] for a Poisson count N (Lindsay, eq. 10, summed in closed form)."""
    finite = np.minimum(mean, MAX_MEAN_LOSSES)
    at_least_two_left = np.where(np.greater(stock, 1), special.gammaincc(np.maximum(stock - 1, 1), finite), 0.0)
    expected: FloatArray = finite * at_least_two_left + stock * special.gammainc(stock, finite)
    return expected


def _binomial(trials: int, chance: float) -> CountDistribution:
    counts = _support(trials * chance, trials * chance * (1 - chance), trials)
    logs = special.xlogy(counts, chance) + special.xlog1py(trials - counts, -chance)
    logs -= special.gammaln(counts + 1) + special.gammaln(trials - counts + 1)
    weights = np.exp(logs - logs.max())
    return CountDistribution(int(counts[0]), weights / weights.sum())


def _support(mean: float, variance: float, max_count: int) -> FloatArray:
    """The counts from 0 to `max_count` whose chances are not negligible."""
    reach = _REACH_IN_DEVIATIONS * math.sqrt(variance) + _MIN_REACH
    first = min(max(0, math.floor(mean - reach)), max_count)
    last = min(math.ceil(mean + reach), max_count)
    return np.arange(first, last + 1.0)
