"""One-at-a-time sensitivity analysis: each parameter is moved down and up alone, and the CARF is worked again."""

from dataclasses import dataclass, replace

import numpy as np

from engine.carf.models.mixture import GroupMixture
from engine.core.arrays import FloatArray, IntArray
from engine.core.progress import UNWATCHED, Progress
from engine.lifetimes.phases import Schedule, spans

RELATIVE_STEP = 0.2
"""How far each parameter is moved, as a share of itself. It is the same for all, so that their swings compare."""
_FACTORS = np.array([[1 - RELATIVE_STEP], [1 + RELATIVE_STEP]])
_MIN_RELATIVE_SWING = 1e-9
"""A smaller difference between the two CARFs is only rounding."""

SWUNG_PARAMETERS = ("rate", "mttl", "shape", "from_day", "share")
"""Those of a phase, and then the one of a group."""


@dataclass(frozen=True, eq=False)
class CarfSwings:
    """The CARF, in percent, with one parameter lowered and with it raised. Each array has an entry for each swing."""

    group: IntArray
    phase: IntArray
    """Its index in the group's schedule. It is 0 for the group's share."""
    parameter: IntArray
    """Its index in `SWUNG_PARAMETERS`."""
    lowered: FloatArray
    raised: FloatArray

    def __len__(self) -> int:
        return len(self.group)


def carf_swings(force: GroupMixture, days: float, progress: Progress = UNWATCHED) -> CarfSwings:
    """The swing of every parameter that moves the CARF, widest first, as in a tornado diagram."""
    carfs = 100 * force.loss_chances(np.array([days]), progress)[:, 0]
    total = float(force.shares @ carfs)
    by_group = []
    for group, (share, schedule) in enumerate(zip(force.shares, force.schedules, strict=True)):
        progress.check()
        from_others = max(total - share * carfs[group], 0.0)
        of_phases = from_others - 100 * share * np.expm1(-_hazard_swings(schedule, days))
        of_share = np.full((2, of_phases.shape[1]), total)
        if 0 < share < 1:  # The other groups make up the difference, in proportion.
            moved = np.minimum(share * _FACTORS, 1.0)
            of_share[:, :1] = moved * carfs[group] + (1 - moved) * from_others / (1 - share)
        lowered, raised = np.dstack([of_phases, of_share])
        moves = np.abs(raised - lowered) > _MIN_RELATIVE_SWING * np.maximum(raised, lowered)
        phase, parameter = np.nonzero(moves)
        by_group.append((np.full_like(phase, group), phase, parameter, lowered[moves], raised[moves]))
    *places, lowered, raised = map(np.concatenate, zip(*by_group, strict=True))
    progress.check()
    order = np.argsort(-np.abs(raised - lowered), kind="stable")
    progress.check()
    return CarfSwings(*(column[order] for column in (*places, lowered, raised)))


def _hazard_swings(schedule: Schedule, days: float) -> FloatArray:
    """The period's total hazard, by direction (lowered, raised), phase and parameter.

    A parameter that a phase does not have gives the same hazard both ways.
    """
    phases, ends = spans(schedule, days)
    hazards = phases.hazard_until(ends)
    with np.errstate(over="ignore"):
        earlier = np.append(0.0, np.cumsum(hazards[:-1]))
        later = np.append(np.cumsum(hazards[:0:-1])[::-1], 0.0)
        by_rate = hazards * np.where(phases.follows("rate"), _FACTORS, 1.0)
        by_mttl = replace(phases, mttl=phases.mttl * _FACTORS).hazard_until(ends)
        by_shape = replace(phases, shape=phases.shape * _FACTORS).hazard_until(ends)
        by_change = np.zeros_like(by_rate)
        by_change[:, 1:] = earlier[:-1] + _hazard_of_pairs(phases, ends) + later[1:]
        return np.dstack([*(earlier + moved + later for moved in (by_rate, by_mttl, by_shape)), by_change])


def _hazard_of_pairs(phases: Schedule, ends: FloatArray) -> FloatArray:
    """The hazard of each two neighbouring phases, with the day of their change moved as far as they allow."""
    first, second = phases[:-1], phases[1:]
    change_day = np.clip(second.from_day * _FACTORS, first.from_day, ends[1:])
    return first.hazard_until(change_day) + replace(second, from_day=change_day).hazard_until(ends[1:])
