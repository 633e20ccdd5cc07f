"""Song's rule for an unknown life law: try three at the same MTTLs, and plan on the largest CARF."""

from dataclasses import dataclass, replace

import numpy as np

from engine.carf.models.mixture import GroupMixture
from engine.core.arrays import FloatArray
from engine.core.progress import Progress
from engine.lifetimes.laws import LifeLaw
from engine.lifetimes.phases import LAW_CODES, Schedule, spans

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


def compare_laws(force: GroupMixture, days: float, default_shape: float, progress: Progress) -> LawComparison | None:
    """The force's CARF under each law, or None if it meets only loss rates, and so has no MTTL to keep."""
    mean_mttl = _mean_mttl(force, days)
    if mean_mttl is None:
        return None
    forces = {
        law: replace(force, schedules=[_under(law, schedule, default_shape) for schedule in force.schedules])
        for law in SONGS_LAWS
    }
    carfs = {law: forces[law].carf_in(days, progress) for law in SONGS_LAWS}
    most_cautious = max(SONGS_LAWS, key=lambda law: float(f"{carfs[law]:.{_TIE_DIGITS}g}"))
    return LawComparison(mean_mttl, forces, carfs, most_cautious)


def shapes_for_comparison(schedule: Schedule, default_shape: float) -> FloatArray:
    """The shapes to use under Song's laws: a Weibull or gamma shape is kept, and any other gives way to the default."""
    return np.where(schedule.follows("weibull") | schedule.follows("gamma"), schedule.shape, default_shape)


def _mean_mttl(force: GroupMixture, days: float) -> float | None:
    """Each phase's MTTL counts by its length and by its group's share."""
    periods = [spans(schedule, days) for schedule in force.schedules]
    mttls = np.concatenate([phases.mttl for phases, _ in periods])
    weights = np.concatenate(
        [share * (ends - phases.from_day) for share, (phases, ends) in zip(force.shares, periods, strict=True)]
    )
    counts = np.isfinite(mttls) & (weights > 0)
    return float((weights[counts] / weights[counts].sum()) @ mttls[counts]) if counts.any() else None


def _under(law: LifeLaw, schedule: Schedule, default_shape: float) -> Schedule:
    """The schedule with this law in place of every life law."""
    laws = np.where(schedule.follows("rate"), schedule.law, LAW_CODES[law])
    return replace(schedule, law=laws, shape=shapes_for_comparison(schedule, default_shape))
