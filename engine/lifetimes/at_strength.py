"""The losses of a force that is kept at strength: each lost item is replaced at once by a new one, which fights too."""

import math
from collections.abc import Sequence

import numpy as np

from engine.core.arrays import FloatArray
from engine.core.progress import Progress
from engine.lifetimes import laws
from engine.lifetimes.laws import LifeLaw
from engine.lifetimes.phases import Phase, hazard_in_phase, spans

_STEPS_IN_A_LIFE = 24
_STEP_COUNTS = (8, 32, 128)
"""For the renewal equation. Each row takes the first that gives it so many steps in a life, or else the last."""
_MIN_STEPS, _MAX_STEPS = 60, 400
"""Over a period in phases."""
_MAX_COHORTS = 400
_ROWS_IN_A_BLOCK = 4000
_LEAST_SURVIVAL = 1e-100
"""Keeps the count finite under a law so extreme that no item outlasts a step."""


def renewal_function(law: LifeLaw, lives: FloatArray, shape: FloatArray, progress: Progress) -> FloatArray:
    """The expected losses for each item in use, in a period of so many MTTLs. At a constant risk that is `lives`."""
    if law == "exponential":
        return lives
    losses = np.empty(len(lives))
    sizes = np.minimum(np.searchsorted(_STEP_COUNTS, _STEPS_IN_A_LIFE * lives), len(_STEP_COUNTS) - 1)
    for size, steps in enumerate(_STEP_COUNTS):
        rows = np.flatnonzero(sizes == size)
        for first in range(0, len(rows), _ROWS_IN_A_BLOCK):
            progress.check()
            block = rows[first : first + _ROWS_IN_A_BLOCK]
            losses[block] = _solve_renewal_equation(law, lives[block], shape[block], steps)
    return losses


def _solve_renewal_equation(law: LifeLaw, lives: FloatArray, shape: FloatArray, steps: int) -> FloatArray:
    """Solve ∫ S(t − u) dM(u) = F(t) for M, taken as straight within a step. That keeps its long-run slope exact."""
    ends = np.outer(np.arange(1, steps + 1), lives / steps)
    lost = -np.expm1(-laws.cumulative_hazard(law, ends, 1.0, shape))
    mean_survival = np.diff(laws.limited_mean_life(law, ends, 1.0, shape), axis=0, prepend=0.0) / ends[0]
    within_own_step = np.maximum(mean_survival[0], _LEAST_SURVIVAL)
    replaced = np.zeros_like(ends)
    for step in range(steps):
        still_in_use = np.einsum("sr,sr->r", replaced[:step], mean_survival[step:0:-1])
        replaced[step] = np.maximum(lost[step] - still_in_use, 0.0) / within_own_step
    return np.asarray(replaced.sum(axis=0))


def losses_by_phase(phases: Sequence[Phase], days: float, progress: Progress) -> list[float]:
    """The expected losses in each phase, for each item in use.

    The phases keep to the battle's calendar, and a life law acts on each item's own age.
    """
    periods = list(spans(phases, days))
    if all(phase.law in ("exponential", "rate") for phase, _ in periods):
        return [float(hazard_in_phase(phase, end)) for phase, end in periods]
    shortest_life = min(phase.mttl for phase, _ in periods if phase.law != "rate" and phase.mttl)
    steps = min(max(_STEPS_IN_A_LIFE * days / shortest_life, _MIN_STEPS), _MAX_STEPS)
    if len(periods) == 1 and (only := phases[0]).law != "rate":
        return [
            float(renewal_function(only.law, np.array([days / shortest_life]), np.array([only.shape]), progress)[0])
        ]
    cohorts, losses = _Cohorts(), []
    for phase, end in periods:
        progress.check()
        edges = np.linspace(phase.from_day, end, 1 + math.ceil(steps * (end - phase.from_day) / days))
        losses.append(cohorts.fight(phase, edges))
    return losses


class _Cohorts:
    """The items in use, as shares by the step in which they joined."""

    def __init__(self) -> None:
        self._ages, self._shares = np.zeros(1), np.ones(1)

    def fight(self, phase: Phase, edges: FloatArray) -> float:
        """Go through a phase in even steps, and return its losses."""
        step = float(edges[-1] - edges[0]) / max(len(edges) - 1, 1)
        if phase.law == "rate":
            hazards = np.maximum(np.diff(hazard_in_phase(phase, edges)), 0.0)
            for hazard in hazards:
                self._replace(hazard, step)
            return float(hazards.sum())
        if not step:
            return 0.0
        mttl, shape, lost = phase.mttl or 0.0, phase.shape or 1.0, 0.0
        for _ in edges[1:]:
            before, after = laws.cumulative_hazard(phase.law, [self._ages, self._ages + step], mttl, shape)
            lost += self._replace(np.where(np.isinf(after), np.inf, after - np.minimum(before, 1e300)), step)
        # Only this share of the replacements that join within a step is still in use at its end.
        surviving = float(laws.limited_mean_life(phase.law, step, mttl, shape)) / step
        return lost / max(surviving, _LEAST_SURVIVAL)

    def _replace(self, hazard: FloatArray, step: float) -> float:
        """Age the cohorts by a step with this hazard, and return the share that a new cohort replaces."""
        lost = self._shares * -np.expm1(-np.maximum(hazard, 0.0))
        self._ages = np.append(self._ages + step, step / 2)
        self._shares = np.append(self._shares - lost, lost.sum())
        if len(self._ages) > _MAX_COHORTS:
            pairs = np.arange(0, len(self._ages), 2)
            shares = np.add.reduceat(self._shares, pairs)
            self._ages = np.add.reduceat(self._ages * self._shares, pairs) / np.maximum(shares, _LEAST_SURVIVAL)
            self._shares = shares
        return float(lost.sum())
