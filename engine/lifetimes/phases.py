"""A schedule of phases, each under its own law, and the hazard that an item meets on its way through."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from engine.core.arrays import FloatArray
from engine.lifetimes import laws
from engine.lifetimes.laws import LifeLaw

ROUNDING_ALLOWANCE = 1e-6
"""How far a loss rate may dip below zero, as a share of its peak."""
_CURVE_STEPS = 120
"""Over the whole period. So many make a curve look smooth."""
_FIRST_STEP_SHARE = 0.25
"""Some laws have no finite rate on day 0, so their curve begins this far into its first step."""


@dataclass(frozen=True)
class LifeLawPhase:
    """A phase in which a life law acts on the item's age."""

    from_day: float
    law: LifeLaw
    mttl: float
    shape: float = 1.0

    def hazard_until(self, day: ArrayLike, mttl_factor: ArrayLike = 1.0) -> FloatArray:
        """The hazard from the start of the phase to `day`, ln S(start) − ln S(day), at `mttl_factor` times the MTTL."""
        end = np.maximum(np.asarray(day, dtype=float), self.from_day)
        mttl = np.multiply(self.mttl, mttl_factor)
        at_end = laws.cumulative_hazard(self.law, end, mttl, self.shape)
        at_start = laws.cumulative_hazard(self.law, self.from_day, mttl, self.shape)
        added = np.maximum(at_end - np.minimum(at_start, np.finfo(float).max), 0.0)  # Never inf - inf.
        return np.where(end > self.from_day, added, 0.0)


@dataclass(frozen=True)
class LossRatePhase:
    """A phase whose loss rate is rate + slope × u + curvature × u², u days into it."""

    from_day: float
    rate: float = 0.0
    slope: float = 0.0
    curvature: float = 0.0

    def hazard_until(self, day: ArrayLike, mttl_factor: ArrayLike = 1.0) -> FloatArray:
        """The integral of the rate from the start of the phase to `day`. There is no MTTL for the factor to scale."""
        elapsed = np.maximum(np.asarray(day, dtype=float), self.from_day) - self.from_day
        mean_rate = self.rate + elapsed * (self.slope / 2 + elapsed * self.curvature / 3)
        return np.asarray(elapsed * mean_rate).clip(min=0.0)

    def rate_after(self, elapsed: FloatArray) -> FloatArray:
        """The loss rate so many days into the phase. It may be negative."""
        return self.rate + elapsed * (self.slope + elapsed * self.curvature)

    def day_of_negative_rate(self, end: float) -> float | None:
        """The day up to `end` on which the rate is lowest, if it is then below zero: an end, or the vertex."""
        length = end - self.from_day
        vertex = -self.slope / (2 * self.curvature) if self.curvature else 0.0
        elapsed = np.array([0.0, min(max(vertex, 0.0), length), length])
        rates = self.rate_after(elapsed)
        if rates.min() < -ROUNDING_ALLOWANCE * max(rates.max(), 0.0):
            return self.from_day + float(elapsed[rates.argmin()])
        return None


HazardPhase = LifeLawPhase | LossRatePhase
Schedule = Sequence[HazardPhase]
"""Phases in order of their first days. The first begins on day 0, and each lasts until the next."""


@dataclass(frozen=True, eq=False)
class LossRateCurve:
    """The loss rate on each of `days`. A day where phases meet comes twice, so that a jump is upright."""

    days: FloatArray
    rates: FloatArray


def spans(schedule: Schedule, days: float) -> Iterator[tuple[HazardPhase, float]]:
    """Each phase that begins within the period, with the day on which it ends."""
    ends = [*(phase.from_day for phase in schedule[1:]), days]
    for phase, end in zip(schedule, ends, strict=True):
        if phase.from_day < days:
            yield phase, min(end, days)


def cumulative_hazard(schedule: Schedule, day: ArrayLike, mttl_factor: ArrayLike = 1.0) -> FloatArray:
    """The hazard that an item has met by `day`. It keeps its age across phases (Song 1985, eq. 4.3)."""
    total = np.zeros(np.broadcast_shapes(np.shape(day), np.shape(mttl_factor)))
    last_day = float(np.max(np.asarray(day)))
    with np.errstate(over="ignore"):
        for phase, end in spans(schedule, last_day):
            total += phase.hazard_until(np.minimum(day, end), mttl_factor)
    return total


def loss_probability(schedule: Schedule, day: ArrayLike, mttl_factor: ArrayLike = 1.0) -> FloatArray:
    """The chance that an item is lost by `day`: 1 − exp(−H), for the cumulative hazard H."""
    return -np.expm1(-cumulative_hazard(schedule, day, mttl_factor))


def loss_rate_curve(schedule: Schedule, days: float) -> LossRateCurve:
    """The hazard rate over the period, on evenly spaced days within each phase."""
    all_days, all_rates = [], []
    for phase, end in spans(schedule, days):
        inner_points = int(_CURVE_STEPS * (end - phase.from_day) / days)
        day = np.linspace(phase.from_day, end, 2 + inner_points)
        if isinstance(phase, LossRatePhase):
            rate = np.maximum(phase.rate_after(day - phase.from_day), 0.0)
        else:
            if day[0] == 0:
                day[0] = _FIRST_STEP_SHARE * day[1]
            rate = laws.loss_rate(phase.law, day, phase.mttl, phase.shape)
        all_days.append(day)
        all_rates.append(rate)
    return LossRateCurve(np.concatenate(all_days), np.concatenate(all_rates))
