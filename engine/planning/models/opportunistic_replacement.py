"""When to replace a life-limited part early, because its engine is in the shop anyway (Epstein and Wilamowsky 1982).

A cut-off is a remaining life: at a shop visit, a part with less than that is replaced.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import exprel

from engine.core.arrays import FloatArray
from engine.core.progress import UNWATCHED, Progress

_GRID_POINTS = 129
_REFINEMENTS = 5
"""Each grid is 64 times finer than the last, so five find a cut-off to a billionth of its range."""
_MAX_CUTOFF = 50
"""In mean times between removals. So far ahead of its limit, a part is sure to have another chance."""
_NEGLIGIBLE_ACCESS = 1e-12
"""Below this chance of access, the formula that divides by it gives way to its limit."""
_MIN_LIFE = 1e-100
"""Keeps the cost rate finite for a part that would be replaced when new."""


@dataclass(frozen=True)
class EngineMaintenance:
    """How often an engine visits the shop at random, and what it costs to reach its life-limited parts."""

    mean_time_between_removals: float
    forced_removal_cost: float
    access_probability: float = 1
    access_cost: float = 0


@dataclass(frozen=True)
class Disk:
    """A life-limited part. The paper's are the disks of a jet engine."""

    cost: float
    life_limit: float
    remaining: float


@dataclass(frozen=True, eq=False)
class DiskForecast:
    """What some cut-offs lead to. Each array has a row for each part, and a column for each candidate cut-off."""

    forced_probability: FloatArray
    """The chance that the part forces a removal."""
    expected_life: FloatArray
    expected_cost: FloatArray

    @property
    def cost_rate(self) -> FloatArray:
        """The long-run cost an hour of all the parts, for each candidate, by the renewal-reward theorem."""
        return np.asarray((self.expected_cost / self.expected_life).sum(axis=0))


def single_part_forecast(engine: EngineMaintenance, disk: Disk, closed: ArrayLike, exposed: ArrayLike) -> DiskForecast:
    """The forecast with one cut-off for visits that leave the part closed in, and one for the rest (eq. 1, 2)."""
    mean, access = engine.mean_time_between_removals, engine.access_probability
    between = np.atleast_2d(np.subtract(exposed, closed))
    never_exposed = np.exp(-between * access / mean)
    no_late_visit = np.exp(-np.divide(closed, mean))
    late_visit = -np.expm1(-np.divide(closed, mean))
    surcharge = (1 - access) * late_visit * engine.access_cost + no_late_visit * engine.forced_removal_cost
    life_past_cutoff = between * exprel(-between * access / mean) + never_exposed * mean * late_visit
    return DiskForecast(
        forced_probability=never_exposed * no_late_visit,
        expected_life=disk.life_limit - np.asarray(exposed) + life_past_cutoff,
        expected_cost=disk.cost + never_exposed * surcharge,
    )


def single_part_cutoffs(engine: EngineMaintenance, disk: Disk) -> tuple[float, float]:
    """The best closed and exposed cut-offs for one part, by Dinkelbach's iteration.

    Each cost rate gives cut-offs with a lower one, until it falls no further.
    """
    closed, exposed = 0.0, 0.0
    last_rate = math.inf
    rate = single_part_forecast(engine, disk, closed, exposed).cost_rate.item()
    while rate < last_rate:
        closed, exposed = _break_even_cutoffs(engine, disk, rate)
        last_rate = rate
        rate = single_part_forecast(engine, disk, closed, exposed).cost_rate.item()
    return closed, exposed


def _break_even_cutoffs(engine: EngineMaintenance, disk: Disk, rate: float) -> tuple[float, float]:
    """The closed and exposed cut-offs at which waiting and replacing cost the same, if an hour is worth `rate`."""
    mean, access, opening = engine.mean_time_between_removals, engine.access_probability, engine.access_cost
    closed = mean * math.log1p((engine.forced_removal_cost - opening) / (access * opening + rate * mean))
    if access > _NEGLIGIBLE_ACCESS:
        between = mean / access * math.log1p(access * opening / (rate * mean))
    else:
        between = opening / rate
    return min(closed, disk.life_limit), min(closed + between, disk.life_limit)


def forecast(engine: EngineMaintenance, disks: Sequence[Disk], cutoffs: Sequence[ArrayLike]) -> DiskForecast:
    """The forecast for parts in order of remaining life, all exposed at every visit. For two, this is eq. 3 to 9.

    The first part leads: it comes out at the first visit after it reaches its cut-off, or else at its limit. Those
    behind it come out too, as far as the first that has not reached its own cut-off, which then leads in its turn.
    A cut-off may be an array of candidates.
    """
    mean = engine.mean_time_between_removals
    candidates = np.array(np.broadcast_arrays(*map(np.atleast_1d, cutoffs)))
    limit_at = np.array([[disk.remaining] for disk in disks], dtype=float)
    due_at = limit_at - candidates
    group_due_at = due_at.copy()  # For each leader, when every part from it to the present one is due.
    chance_to_lead = np.zeros_like(due_at)
    life = np.zeros_like(due_at)
    for index, disk in enumerate(disks):
        leaders = slice(index + 1)
        group_due_at[leaders] = np.maximum(group_due_at[leaders], due_at[index])
        window = limit_at[leaders] - group_due_at[leaders]
        leader_lasts = np.exp((due_at[leaders] - group_due_at[leaders]) / mean)
        goes_with_leader = np.where(window >= 0, leader_lasts, 0.0)
        follows_another = (chance_to_lead[leaders] * goes_with_leader).sum(axis=0)
        chance_to_lead[index] = np.maximum(1 - follows_another, 0)
        removed_at = group_due_at[leaders] - mean * np.expm1(-np.maximum(window, 0) / mean)
        age_at_removal = disk.life_limit - disk.remaining + removed_at
        life[index] = (chance_to_lead[leaders] * goes_with_leader * age_at_removal).sum(axis=0)
    forced = chance_to_lead * np.exp((due_at - limit_at) / mean)
    costs = np.array([[disk.cost] for disk in disks]) + forced * engine.forced_removal_cost
    return DiskForecast(forced, np.maximum(life, _MIN_LIFE), costs)


def best_cutoffs(engine: EngineMaintenance, disks: Sequence[Disk], progress: Progress = UNWATCHED) -> list[float]:
    """A cut-off for each part, chosen from the last back to the first as if it led those behind it (statement 3)."""
    _, last_cutoff = single_part_cutoffs(engine, disks[-1])
    cutoffs = [last_cutoff]
    for index in progress.each(range(len(disks) - 2, -1, -1)):
        cutoffs.insert(0, _best_leading_cutoff(engine, disks[index:], cutoffs, progress))
    return cutoffs


def _best_leading_cutoff(
    engine: EngineMaintenance, disks: Sequence[Disk], later_cutoffs: Sequence[float], progress: Progress
) -> float:
    """The first part's cut-off with the least cost rate, by a grid search that is refined about its best point."""
    low, high = 0.0, min(disks[0].life_limit, _MAX_CUTOFF * engine.mean_time_between_removals)
    for _ in range(_REFINEMENTS):
        progress.check()
        candidates = np.linspace(low, high, _GRID_POINTS)
        best = int(forecast(engine, disks, [candidates, *later_cutoffs]).cost_rate.argmin())
        low = candidates[max(best - 1, 0)]
        high = candidates[min(best + 1, _GRID_POINTS - 1)]
    return float(candidates[best])


def hours_until_due(disks: Sequence[Disk], cutoffs: Sequence[float]) -> FloatArray:
    """The time until each part is within its cut-off, and so are all those ahead of it."""
    remaining = np.array([disk.remaining for disk in disks])
    return np.maximum.accumulate(np.maximum(remaining - cutoffs, 0))
