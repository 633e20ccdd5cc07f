"""One-at-a-time sensitivity analysis: each parameter is moved down and up alone, and the CARF is worked again."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

from engine.carf.models.mixture import GroupMixture
from engine.core.progress import UNWATCHED, Progress
from engine.lifetimes.phases import HazardPhase, LossRatePhase, Schedule, spans

RELATIVE_STEP = 0.2
"""How far each parameter is moved, as a share of itself. It is the same for all, so that their swings compare."""
_FACTORS = (1 - RELATIVE_STEP, 1 + RELATIVE_STEP)
_MIN_RELATIVE_SWING = 1e-9
"""A smaller difference between the two CARFs is only rounding."""

SwungParameter = Literal["share", "rate", "mttl", "shape", "from_day"]


@dataclass(frozen=True)
class CarfSwing:
    """The CARF, in percent, with one parameter lowered and with it raised."""

    group: int
    phase: int | None
    """Its index in the group's schedule, or None for the group's share."""
    parameter: SwungParameter
    lowered: float
    raised: float


def carf_swings(force: GroupMixture, days: float, progress: Progress = UNWATCHED) -> list[CarfSwing]:
    """The swing of every parameter that moves the CARF, widest first, as in a tornado diagram."""
    carfs = 100 * force.loss_chances(days)
    total = float(force.shares @ carfs)
    swings = []
    for group, schedule in enumerate(force.schedules):
        progress.check()
        share, carf = force.shares[group], carfs[group]
        from_others = max(total - share * carf, 0.0)
        for phase, parameter, hazards in _hazard_swings(schedule, days):
            lowered, raised = [from_others - 100 * share * math.expm1(-hazard) for hazard in hazards]
            swings.append(CarfSwing(group, phase, parameter, lowered, raised))
        if 0 < share < 1:  # The other groups make up the difference, in proportion.
            moved_shares = [min(share * factor, 1.0) for factor in _FACTORS]
            lowered, raised = [moved * carf + (1 - moved) * from_others / (1 - share) for moved in moved_shares]
            swings.append(CarfSwing(group, None, "share", lowered, raised))
    moving = [swing for swing in swings if not math.isclose(swing.lowered, swing.raised, rel_tol=_MIN_RELATIVE_SWING)]
    return sorted(moving, key=lambda swing: -abs(swing.raised - swing.lowered))


def _hazard_swings(schedule: Schedule, days: float) -> Iterator[tuple[int, SwungParameter, list[float]]]:
    """Each phase's index and parameters, with the period's total hazard when that parameter is lowered and raised."""
    periods = list(spans(schedule, days))
    hazards = [float(phase.hazard_until(end)) for phase, end in periods]
    for index, (phase, end) in enumerate(periods):
        earlier = sum(hazards[:index])
        later = sum(hazards[index + 1 :])
        for parameter, moved_hazards in _swings_within(phase, end).items():
            yield index, parameter, [earlier + hazard + later for hazard in moved_hazards]
        if index > 0:
            previous = schedule[index - 1]
            outside_the_pair = sum(hazards[: index - 1]) + later
            pairs = [_hazard_of_pair(previous, phase, phase.from_day * factor, end) for factor in _FACTORS]
            yield index, "from_day", [outside_the_pair + hazard for hazard in pairs]


def _swings_within(phase: HazardPhase, end: float) -> dict[SwungParameter, list[float]]:
    """The hazard of one phase, with each parameter of its law lowered and raised."""
    if isinstance(phase, LossRatePhase):
        hazard = float(phase.hazard_until(end))
        return {"rate": [hazard * factor for factor in _FACTORS]}
    by_mttl = [float(phase.hazard_until(end, factor)) for factor in _FACTORS]
    if phase.law == "exponential":
        return {"mttl": by_mttl}
    reshaped = [replace(phase, shape=phase.shape * factor) for factor in _FACTORS]
    return {"mttl": by_mttl, "shape": [float(each.hazard_until(end)) for each in reshaped]}


def _hazard_of_pair(first: HazardPhase, second: HazardPhase, change_day: float, end: float) -> float:
    """The hazard of two neighbouring phases, if one gives way to the other as near `change_day` as they allow."""
    change_day = min(max(change_day, first.from_day), end)
    moved = replace(second, from_day=change_day)
    return float(first.hazard_until(change_day)) + float(moved.hazard_until(end))
