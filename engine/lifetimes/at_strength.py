"""The losses of a force that is kept at strength: each lost item is replaced at once by a new one, which fights too."""

import math

import numpy as np

from engine.core.arrays import FloatArray
from engine.core.progress import UNWATCHED, Progress
from engine.lifetimes import laws
from engine.lifetimes.laws import LifeLaw
from engine.lifetimes.phases import LIFE_LAWS, Phases, Schedule, spans
from engine.stats.checked_blocks import checked_blocks

_STEPS_IN_A_LIFE = 24
"""The resolution that is aimed at: steps in one MTTL."""
_STEP_COUNTS = (8, 32, 128)
"""For the renewal equation. Each row takes the first that gives it so many steps in a life, or else the last."""
_MIN_STEPS, _MAX_STEPS = 60, 400
"""Over a period in phases: enough to follow a long life, and few enough to follow an edit."""
_MAX_COHORTS = 400
"""Beyond this, neighbours are merged, so that a step costs no more when there are very many phases."""
_MIN_SURVIVAL = 1e-100
"""Keeps the count finite under a law so extreme that no item outlasts a step."""
_MAX_HAZARD = 1e300
"""Stands for an infinite hazard that is to be subtracted, since inf - inf is no number."""


def renewal_function(law: LifeLaw, lives: FloatArray, shape: FloatArray, progress: Progress = UNWATCHED) -> FloatArray:
    """The expected losses for each item in use, in a period of so many MTTLs, from the renewal equation.

    At a constant risk that is `lives` itself.
    """
    if law == "exponential":
        return lives
    losses = np.empty(len(lives))
    grid_of_row = np.minimum(np.searchsorted(_STEP_COUNTS, _STEPS_IN_A_LIFE * lives), len(_STEP_COUNTS) - 1)
    for grid, steps in enumerate(_STEP_COUNTS):
        rows = np.flatnonzero(grid_of_row == grid)
        for part in checked_blocks(len(rows), progress, cells_in_a_row=steps):
            block = rows[part]
            losses[block] = _solve_renewal_equation(law, lives[block], shape[block], steps)
    return losses


def _solve_renewal_equation(law: LifeLaw, lives: FloatArray, shape: FloatArray, steps: int) -> FloatArray:
    """Solve ∫ S(t − u) dM(u) = F(t) for M, taken as straight within a step. That keeps its long-run slope exact."""
    ends = np.outer(np.arange(1, steps + 1), lives / steps)
    lost = -np.expm1(-laws.cumulative_hazard(law, ends, 1.0, shape))
    mean_survival = np.diff(laws.limited_mean_life(law, ends, 1.0, shape), axis=0, prepend=0.0) / ends[0]
    within_own_step = np.maximum(mean_survival[0], _MIN_SURVIVAL)
    replaced = np.zeros_like(ends)
    for step in range(steps):
        still_in_use = np.einsum("sr,sr->r", replaced[:step], mean_survival[step:0:-1])
        replaced[step] = np.maximum(lost[step] - still_in_use, 0.0) / within_own_step
    return np.asarray(replaced.sum(axis=0))


def losses_by_phase(schedule: Schedule, days: float, progress: Progress = UNWATCHED) -> FloatArray:
    """The expected losses in each phase that begins within the period, for each item in use.

    The phases keep to the battle's calendar, and a life law acts on each item's own age. Where age plays no part, the
    losses are the hazard. One law throughout has its renewal function. Anything else is stepped through by age cohort.
    """
    phases, ends = spans(schedule, days)
    if not phases.has_shape.any():
        return phases.hazard_until(ends)
    if len(phases) == 1:
        return renewal_function(LIFE_LAWS[phases.law[0]], days / phases.mttl, phases.shape, progress)

    steps = np.clip(_STEPS_IN_A_LIFE * days / np.nanmin(phases.mttl), _MIN_STEPS, _MAX_STEPS)
    cohorts = _AgeCohorts(progress)
    losses = np.zeros(len(phases))
    for index, is_a_rate in enumerate(phases.follows("rate")):
        start, end = phases.from_day[index], ends[index]
        edges = np.linspace(start, end, 1 + math.ceil(steps * (end - start) / days))
        if is_a_rate:
            losses[index] = cohorts.integrate_rate(phases[index : index + 1], edges)
        else:
            law = LIFE_LAWS[phases.law[index]]
            losses[index] = cohorts.integrate_law(law, phases.mttl[index], phases.shape[index], edges)
    return losses


class _AgeCohorts:
    """The items in use, as shares by the step in which they joined."""

    def __init__(self, progress: Progress) -> None:
        self._progress = progress
        self._ages = np.zeros(1)
        self._shares = np.ones(1)

    def integrate_rate(self, phase: Phases, edges: FloatArray) -> float:
        """Step from edge to edge at a rate that is the same for every age, and return the losses."""
        step = _step_of(edges)
        hazards = np.maximum(np.diff(phase.hazard_until(edges)), 0.0)
        for hazard in hazards:
            self._replace(hazard, step)
        return float(hazards.sum())

    def integrate_law(self, law: LifeLaw, mttl: float, shape: float, edges: FloatArray) -> float:
        """Step from edge to edge, with each cohort at the hazard of its own age, and return the losses."""
        step = _step_of(edges)
        if not step:
            return 0.0
        lost = 0.0
        for _ in edges[1:]:
            before, after = laws.cumulative_hazard(law, [self._ages, self._ages + step], mttl, shape)
            hazard = np.where(np.isinf(after), np.inf, after - np.minimum(before, _MAX_HAZARD))
            lost += self._replace(hazard, step)
        # Only this share of the replacements that join within a step is still in use at its end.
        surviving = float(laws.limited_mean_life(law, step, mttl, shape)) / step
        return lost / max(surviving, _MIN_SURVIVAL)

    def _replace(self, hazard: FloatArray, step: float) -> float:
        """Age the cohorts by a step with this hazard, and return the share that a new cohort replaces."""
        self._progress.check()
        lost = self._shares * -np.expm1(-np.maximum(hazard, 0.0))
        self._ages = np.append(self._ages + step, step / 2)
        self._shares = np.append(self._shares - lost, lost.sum())
        if len(self._ages) > _MAX_COHORTS:
            self._merge_neighbours()
        return float(lost.sum())

    def _merge_neighbours(self) -> None:
        """Make one cohort of each pair, at their mean age."""
        pairs = np.arange(0, len(self._ages), 2)
        shares = np.add.reduceat(self._shares, pairs)
        self._ages = np.add.reduceat(self._ages * self._shares, pairs) / np.maximum(shares, _MIN_SURVIVAL)
        self._shares = shares


def _step_of(edges: FloatArray) -> float:
    return float(edges[-1] - edges[0]) / max(len(edges) - 1, 1)
