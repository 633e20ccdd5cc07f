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
from engine.core.progress import Progress

_GRID = 129
_ZOOMS = 5
_FARTHEST = 50
"""In mean times between removals. So far ahead of its limit, a part is sure to have another chance."""


@dataclass(frozen=True)
class Engine:
    mean_time_between_removals: float
    forced_removal_cost: float
    access_probability: float = 1
    access_cost: float = 0


@dataclass(frozen=True)
class Disk:
    cost: float
    life_limit: float
    remaining: float


@dataclass(frozen=True, eq=False)
class Outlook:
    """What some cut-offs lead to. Each array has a row for each part."""

    forced: FloatArray
    """The chance that the part forces a removal."""
    life: FloatArray
    cost: FloatArray

    @property
    def cost_rate(self) -> FloatArray:
        return np.asarray((self.cost / self.life).sum(axis=0))


def lone_outlook(engine: Engine, disk: Disk, closed: ArrayLike, exposed: ArrayLike) -> Outlook:
    """For one part, with a cut-off for visits that leave it closed in and one for those that expose it (eq. 1, 2)."""
    mean, access = engine.mean_time_between_removals, engine.access_probability
    between = np.atleast_2d(np.subtract(exposed, closed))
    not_exposed, no_visit = np.exp(-between * access / mean), np.exp(-np.divide(closed, mean))
    opened = -np.expm1(-np.divide(closed, mean))
    extra = (1 - access) * opened * engine.access_cost + no_visit * engine.forced_removal_cost
    waited = between * exprel(-between * access / mean) + not_exposed * mean * opened
    return Outlook(
        not_exposed * no_visit, disk.life_limit - np.asarray(exposed) + waited, disk.cost + not_exposed * extra
    )


def lone_cutoffs(engine: Engine, disk: Disk) -> tuple[float, float]:
    """The best closed and exposed cut-offs for one part.

    Given what an hour of life is worth, each is where waiting and replacing cost the same. The cost rate that they
    give is a better figure for that worth, and so on (Dinkelbach's iteration).
    """
    mean, access, opening = engine.mean_time_between_removals, engine.access_probability, engine.access_cost
    closed = exposed = 0.0
    rate = math.inf
    while (lower := lone_outlook(engine, disk, closed, exposed).cost_rate.item()) < rate:
        rate = lower
        closed = mean * math.log1p((engine.forced_removal_cost - opening) / (access * opening + rate * mean))
        further = mean / access * math.log1p(access * opening / (rate * mean)) if access > 1e-12 else opening / rate
        closed, exposed = min(closed, disk.life_limit), min(closed + further, disk.life_limit)
    return closed, exposed


def outlook(engine: Engine, disks: Sequence[Disk], cutoffs: Sequence[ArrayLike]) -> Outlook:
    """For parts in order of remaining life, all exposed at every visit. For two, these are equations 3 to 9.

    The first part leads: it comes out at the first visit after it reaches its cut-off, or else at its limit. Those
    behind it come out too, as far as the first that has not reached its own cut-off, which then leads in its turn.
    A cut-off may be an array of candidates.
    """
    mean = engine.mean_time_between_removals
    limits = np.array([[disk.remaining] for disk in disks], dtype=float)
    due = limits - np.array(np.broadcast_arrays(*map(np.atleast_1d, cutoffs)))
    leads, life, all_due = np.zeros_like(due), np.zeros_like(due), due.copy()
    for place, disk in enumerate(disks):
        ahead = slice(place + 1)
        all_due[ahead] = np.maximum(all_due[ahead], due[place])
        window = limits[ahead] - all_due[ahead]
        goes_with = np.exp((due[ahead] - all_due[ahead]) / mean) * (window >= 0)
        leads[place] = np.maximum(1 - (leads[ahead] * goes_with).sum(axis=0), 0)
        removed_at = all_due[ahead] - mean * np.expm1(-np.maximum(window, 0) / mean)
        life[place] = (leads[ahead] * goes_with * (disk.life_limit - disk.remaining + removed_at)).sum(axis=0)
    forced = leads * np.exp((due - limits) / mean)
    costs = np.array([[disk.cost] for disk in disks]) + forced * engine.forced_removal_cost
    return Outlook(forced, np.maximum(life, 1e-100), costs)


def best_cutoffs(engine: Engine, disks: Sequence[Disk], progress: Progress) -> list[float]:
    """From the last part back to the first, each as if it led those behind it (statement 3)."""
    cutoffs = [lone_cutoffs(engine, disks[-1])[1]]
    for place in reversed(range(len(disks) - 1)):
        low, high = 0.0, min(disks[place].life_limit, _FARTHEST * engine.mean_time_between_removals)
        for _ in range(_ZOOMS):
            progress.advance(len(cutoffs) / len(disks))
            candidates = np.linspace(low, high, _GRID)
            best = int(outlook(engine, disks[place:], [candidates, *cutoffs]).cost_rate.argmin())
            low, high = candidates[max(best - 1, 0)], candidates[min(best + 1, _GRID - 1)]
        cutoffs.insert(0, float(candidates[best]))
    return cutoffs
