"""The steady state of machines that share one repair bay: the M/G/1//N queue (Shanthikumar and Chandra 1982)."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import expit, gammainccinv, gammaincinv, gammaln

from engine.core.arrays import FloatArray
from engine.core.progress import UNWATCHED, Progress
from engine.stats.counts import CountDistribution

_NEGLIGIBLE_CV = 1e-6
"""Below this, the repair time is taken as fixed."""
_NEGLIGIBLE_TAIL = 1e-18
"""The chance that the quadrature leaves out at each end, which is below the rounding of a double."""
_NODES_PER_FEATURE = 2
_MAX_FEATURE_WIDTH = 0.3
"""In log time. The gamma density falls too steeply on its right for a coarser grid, however wide it is."""
_NODES_PER_BLOCK = 128
"""Bounds the memory in use, and the wait for Cancel."""


@dataclass(frozen=True)
class FiniteSourceQueue:
    """Machines that fail at a constant rate, and one server with gamma repair times."""

    machines: int
    load: float
    """The failure rate of one machine times the mean repair time."""
    cv: float
    """The repair time's standard deviation over its mean."""


@dataclass(frozen=True, eq=False)
class QueueSteadyState:
    """Averages over a long time."""

    down: CountDistribution
    utilization: float
    expected_up: float


def steady_state(queue: FiniteSourceQueue, progress: Progress = UNWATCHED) -> QueueSteadyState:
    """Time averages by level crossing: each level is crossed as often by a failure as by a repair (eq. 51)."""
    at_departures = _embedded_chain(queue, progress)
    utilization = 1 / (1 + float(at_departures[0]) / (queue.machines * queue.load))
    expected_up = min(utilization / queue.load, queue.machines)
    some_up = expected_up * at_departures / np.arange(queue.machines, 0, -1)
    none_up = max(1 - some_up.sum(), 0)
    return QueueSteadyState(CountDistribution(0, np.append(some_up, none_up)), utilization, expected_up)


def mean_up(queue: FiniteSourceQueue) -> float:
    """The expected number up alone, far more quickly, from Takács's formula for the share of time that is idle."""
    others = np.arange(1, queue.machines)
    log_none_fail = _log_none_fail(queue, others)
    log_ratios = np.log((queue.machines - others) / others) + np.log(-np.expm1(log_none_fail)) - log_none_fail
    log_series = np.logaddexp.reduce(np.append(0.0, np.cumsum(log_ratios)))
    log_odds_of_busy = math.log(queue.machines * queue.load) + log_series
    return min(float(expit(log_odds_of_busy)) / queue.load, queue.machines)


def _embedded_chain(queue: FiniteSourceQueue, progress: Progress) -> FloatArray:
    """The stationary chance that the end of a repair leaves 0, 1, 2... machines down.

    That number falls below j only from j, in a repair during which nothing fails. Balancing this against the flow
    upwards gives each chance from those before it, with no subtraction.
    """
    count = queue.machines
    chances = np.zeros(count)
    chances[0] = 1
    if count == 1:
        return chances
    failures = _failures_in_a_repair(queue, count - 1, progress)
    flow_to_or_above = _at_least(failures)
    none_fail_by_level = np.exp(_log_none_fail(queue, np.arange(count - 1, 0, -1)))
    for down, none_fail in enumerate(progress.each(none_fail_by_level), start=1):
        rescale = 1 / (none_fail + flow_to_or_above[down])
        chances[:down] *= none_fail * rescale
        chances[down] = flow_to_or_above[down] * rescale
        flow_to_or_above *= none_fail * rescale
        flow_to_or_above[down - 1 :] += chances[down] * _at_least(failures)
        failures = _with_one_machine_fewer(failures)
    return chances


def _at_least(chances: FloatArray) -> FloatArray:
    return np.cumsum(chances[::-1])[::-1]


def _with_one_machine_fewer(failures: FloatArray) -> FloatArray:
    """The distribution of failures in a repair, if one of the running machines is left out at random."""
    running = len(failures) - 1
    failed = np.arange(running, dtype=float)
    return (failures[:-1] * (running - failed) + failures[1:] * (failed + 1)) / running


def _log_none_fail(queue: FiniteSourceQueue, running: ArrayLike) -> FloatArray:
    """The log of the chance that no running machine fails during a repair, which is a Laplace transform."""
    mean_failures = np.multiply(running, queue.load)
    if queue.cv < _NEGLIGIBLE_CV:
        return np.asarray(-mean_failures)
    return np.asarray(-np.log1p(mean_failures * queue.cv**2) / queue.cv**2)


def _failures_in_a_repair(queue: FiniteSourceQueue, running: int, progress: Progress) -> FloatArray:
    """The chance that 0, 1, 2... of the running machines fail: a binomial law, averaged over the repair time."""
    failed = np.arange(1, running + 1)
    log_ways = gammaln(running + 1) - gammaln(failed + 1) - gammaln(running - failed + 1)
    times, log_weights = _repair_time_quadrature(queue)
    some_fail = np.zeros(running)
    for first in range(0, len(times), _NODES_PER_BLOCK):
        progress.check()
        block = slice(first, first + _NODES_PER_BLOCK)
        hazard = queue.load * times[block, None]
        log_chances = log_ways + failed * np.log(-np.expm1(-hazard)) - (running - failed) * hazard
        some_fail += np.exp(log_chances + log_weights[block, None]).sum(axis=0)
    log_none_fail = float(_log_none_fail(queue, running))
    normalizer = -math.expm1(log_none_fail) / some_fail.sum()
    return np.append(math.exp(log_none_fail), some_fail * normalizer)


def _repair_time_quadrature(queue: FiniteSourceQueue) -> tuple[FloatArray, FloatArray]:
    """Times, in mean repairs, and their log weights up to a constant: the trapezoid rule in log time."""
    if queue.cv < _NEGLIGIBLE_CV:
        return np.ones(1), np.zeros(1)
    shape = queue.cv**-2
    too_short_to_matter = _NEGLIGIBLE_TAIL * min(1, 1 / (queue.machines * queue.load))
    shortest = max(gammaincinv(shape, _NEGLIGIBLE_TAIL) / shape, too_short_to_matter)
    longest = gammainccinv(shape, _NEGLIGIBLE_TAIL) / shape
    narrowest_feature = min(queue.cv, 1 / math.sqrt(queue.machines), _MAX_FEATURE_WIDTH)
    log_times = np.arange(math.log(shortest), math.log(longest), narrowest_feature / _NODES_PER_FEATURE)
    return np.exp(log_times), shape * (log_times - np.expm1(log_times))
