"""The long-run state of machines that share one repair bay: the M/G/1//N queue (Shanthikumar and Chandra 1982)."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import expit, gammainccinv, gammaincinv, gammaln

from engine.core.arrays import FloatArray
from engine.core.progress import Progress
from engine.stats.counts import CountDistribution

_AS_GOOD_AS_FIXED = 1e-6
_TAIL = 1e-18
_BLOCK = 128


@dataclass(frozen=True)
class Shop:
    machines: int
    load: float
    """The failure rate of one machine times the mean repair time."""
    cv: float
    """The repair time's standard deviation over its mean."""


@dataclass(frozen=True, eq=False)
class ShopState:
    down: CountDistribution
    utilization: float
    expected_up: float


def long_run(shop: Shop, progress: Progress) -> ShopState:
    """Time averages. Each level is crossed as often by a failure as by the end of a repair (eq. 51)."""
    left_behind = _at_departures(shop, progress)
    utilization = 1 / (1 + float(left_behind[0]) / (shop.machines * shop.load))
    expected_up = min(utilization / shop.load, shop.machines)
    chances = expected_up * left_behind / np.arange(shop.machines, 0, -1)
    return ShopState(CountDistribution(0, np.append(chances, max(1 - chances.sum(), 0))), utilization, expected_up)


def mean_up(shop: Shop) -> float:
    """The expected number up alone, far more quickly, from Takács's formula for the share of time that is idle."""
    others = np.arange(1, shop.machines)
    log_quiet = _log_none_fail(shop, others)
    log_terms = np.cumsum(np.log((shop.machines - others) / others) + np.log(-np.expm1(log_quiet)) - log_quiet)
    log_odds_of_busy = math.log(shop.machines * shop.load) + np.logaddexp.reduce(np.append(0.0, log_terms))
    return min(float(expit(log_odds_of_busy)) / shop.load, shop.machines)


def _at_departures(shop: Shop, progress: Progress) -> FloatArray:
    """The chance that the end of a repair leaves 0, 1, 2... machines down.

    That number falls below j only from j, in a repair during which nothing fails. Balancing this against the flow
    upwards gives each chance from those before it, with no subtraction.
    """
    count = shop.machines
    chances, flow_to_or_above = np.zeros(count), np.zeros(count)
    chances[0] = 1
    if count == 1:
        return chances
    failures = _failures_in_a_repair(shop, count - 1, progress)
    flow_to_or_above += _at_least(failures)
    for down, quiet in enumerate(np.exp(_log_none_fail(shop, np.arange(count - 1, 0, -1))), start=1):
        progress.advance(down / count)
        rescale = 1 / (quiet + flow_to_or_above[down])
        chances[:down] *= quiet * rescale
        chances[down] = flow_to_or_above[down] * rescale
        flow_to_or_above *= quiet * rescale
        flow_to_or_above[down - 1 :] += chances[down] * _at_least(failures)
        failures = _with_one_machine_fewer(failures)
    return chances


def _at_least(chances: FloatArray) -> FloatArray:
    return np.cumsum(chances[::-1])[::-1]


def _with_one_machine_fewer(failures: FloatArray) -> FloatArray:
    running = len(failures) - 1
    failed = np.arange(running, dtype=float)
    return (failures[:-1] * (running - failed) + failures[1:] * (failed + 1)) / running


def _log_none_fail(shop: Shop, running: ArrayLike) -> FloatArray:
    """The log of the chance that none of the running machines fails during a repair."""
    failures = np.multiply(running, shop.load)
    return np.asarray(-failures if shop.cv < _AS_GOOD_AS_FIXED else -np.log1p(failures * shop.cv**2) / shop.cv**2)


def _failures_in_a_repair(shop: Shop, running: int, progress: Progress) -> FloatArray:
    """The chance that 0, 1, 2... of the running machines fail: a binomial law, averaged over the repair time."""
    failed = np.arange(1, running + 1)
    log_ways = gammaln(running + 1) - gammaln(failed + 1) - gammaln(running - failed + 1)
    times, log_weights = _repair_times(shop)
    some = np.zeros(running)
    for first in range(0, len(times), _BLOCK):
        progress.check()
        hazard, log_weight = shop.load * times[first : first + _BLOCK, None], log_weights[first : first + _BLOCK, None]
        log_chances = log_ways + failed * np.log(-np.expm1(-hazard)) - (running - failed) * hazard
        some += np.exp(log_chances + log_weight).sum(axis=0)
    log_none = float(_log_none_fail(shop, running))
    return np.append(math.exp(log_none), some * (-math.expm1(log_none) / some.sum()))


def _repair_times(shop: Shop) -> tuple[FloatArray, FloatArray]:
    """Times, in mean repairs, and their log weights up to a constant: the trapezoid rule in log time."""
    if shop.cv < _AS_GOOD_AS_FIXED:
        return np.ones(1), np.zeros(1)
    shape = shop.cv**-2
    too_short_to_matter = _TAIL * min(1, 1 / (shop.machines * shop.load))
    shortest = max(gammaincinv(shape, _TAIL) / shape, too_short_to_matter)
    step = 0.5 * min(shop.cv, 1 / math.sqrt(shop.machines), 0.3)
    logs = np.arange(math.log(shortest), math.log(gammainccinv(shape, _TAIL) / shape), step)
    return np.exp(logs), shape * (logs - np.expm1(logs))
