"""Song's rule for an unknown life law: try three at the same MTTLs, and plan on the largest CARF."""

from dataclasses import dataclass, replace

import numpy as np

from engine.carf.models.mixture import GroupMixture
from engine.lifetimes.laws import LifeLaw
from engine.lifetimes.phases import HazardPhase, LifeLawPhase, LossRatePhase, spans

SONGS_LAWS: tuple[LifeLaw, ...] = ("exponential", "weibull", "gamma")
SONGS_SHAPE = 2.0
"""For the Weibull and gamma laws, where no other is given."""
_TIE_DIGITS = 10
"""CARFs that agree to so many digits are tied, so that rounding does not choose the law."""


@dataclass(frozen=True, eq=False)
class LawComparison:
    """One force under each of Song's laws."""

    mean_mttl: float
    """Its mean times to loss, averaged over its groups and days."""
    forces: dict[LifeLaw, GroupMixture]
    carf_percent: dict[LifeLaw, float]
    most_cautious: LifeLaw
    """The law with the largest CARF. A tie goes to the first."""


def compare_laws(force: GroupMixture, days: float, default_shape: float) -> LawComparison | None:
    """The force's CARF under each law, or None if it meets only loss rates, and so has no MTTL to keep."""
    mean_mttl = _mean_mttl(force, days)
    if mean_mttl is None:
        return None
    forces = {law: _force_under(law, force, default_shape) for law in SONGS_LAWS}
    carfs = {law: float(forces[law].carf_percent(days)) for law in SONGS_LAWS}
    most_cautious = max(SONGS_LAWS, key=lambda law: float(f"{carfs[law]:.{_TIE_DIGITS}g}"))
    return LawComparison(mean_mttl, forces, carfs, most_cautious)


def shape_for_comparison(phase_law: LifeLaw, phase_shape: float, default_shape: float) -> float:
    """The shape to use under Song's laws: a Weibull or gamma shape is kept, and any other gives way to the default."""
    return phase_shape if phase_law in ("weibull", "gamma") else default_shape


def _mean_mttl(force: GroupMixture, days: float) -> float | None:
    """Each phase's MTTL counts by its length and by its group's share."""
    weighted = []
    for share, schedule in zip(force.shares, force.schedules, strict=True):
        for phase, end in spans(schedule, days):
            weight = share * (end - phase.from_day)
            if isinstance(phase, LifeLawPhase) and weight > 0:
                weighted.append((phase.mttl, weight))
    if not weighted:
        return None
    mttls, weights = np.array(weighted).T
    return float((weights / weights.sum()) @ mttls)


def _force_under(law: LifeLaw, force: GroupMixture, default_shape: float) -> GroupMixture:
    def recast(phase: HazardPhase) -> HazardPhase:
        if isinstance(phase, LossRatePhase):
            return phase
        return replace(phase, law=law, shape=shape_for_comparison(phase.law, phase.shape, default_shape))

    return replace(force, schedules=[[recast(phase) for phase in schedule] for schedule in force.schedules])
