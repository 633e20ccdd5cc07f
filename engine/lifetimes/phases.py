"""A schedule of phases, each under its own law, and the hazard that an item meets on its way through."""

from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from typing import Self, get_args

import numpy as np
from numpy.typing import ArrayLike

from engine.core.arrays import BoolArray, FloatArray, IntArray
from engine.lifetimes import laws
from engine.lifetimes.laws import LifeLaw

LIFE_LAWS: tuple[LifeLaw, ...] = get_args(LifeLaw)
LAW_CODES: dict[str, int] = {law: code for code, law in enumerate((*LIFE_LAWS, "rate"))}
"""How `Phases` holds each law."""
ROUNDING_ALLOWANCE = 1e-6
"""How far a loss rate may dip below zero, as a share of its peak."""
_CURVE_STEPS = 120
"""Over the whole period. So many make a curve look smooth."""
_FIRST_STEP_SHARE = 0.25
"""Some laws have no finite rate on day 0, so their curve begins this far into its first step."""

_LawFunction = Callable[[LifeLaw, ArrayLike, ArrayLike, ArrayLike], FloatArray]


@dataclass(frozen=True, eq=False)
class Phases:
    """Phases, held by column. Every method works phase by phase, and its days broadcast against the columns.

    In a phase, either a life law acts on the item's age, or the loss rate is rate + slope × u + curvature × u²,
    u days into it. Those three terms are 0 under a life law, and the MTTL is NaN under a loss rate.
    """

    from_day: FloatArray
    law: IntArray
    mttl: FloatArray
    shape: FloatArray
    rate: FloatArray
    slope: FloatArray
    curvature: FloatArray

    @classmethod
    def of_one_law(cls, law: LifeLaw, mttl: float, shape: float) -> Self:
        """A single phase from day 0."""
        zero = np.zeros(1)
        return cls(zero, np.array([LAW_CODES[law]]), np.array([mttl]), np.array([shape]), zero, zero, zero)

    def __len__(self) -> int:
        return len(self.from_day)

    def __getitem__(self, which: slice | IntArray) -> Self:
        return type(self)(*(getattr(self, column.name)[which] for column in fields(self)))

    def follows(self, law: str) -> BoolArray:
        """Which phases have this law, which may be "rate"."""
        return np.asarray(self.law == LAW_CODES[law])

    @property
    def has_shape(self) -> BoolArray:
        """Which phases are under a law in which the item's age matters."""
        return ~(self.follows("rate") | self.follows("exponential"))

    def hazard_until(self, day: ArrayLike) -> FloatArray:
        """The hazard from the start of the phase to `day`: ln S(start) − ln S(day), or the integral of the rate."""
        end = np.maximum(day, self.from_day)
        at_end = self._under_life_laws(laws.cumulative_hazard, end)
        at_start = self._under_life_laws(laws.cumulative_hazard, self.from_day)
        by_law = at_end - np.minimum(at_start, np.finfo(float).max)  # Never inf - inf.
        elapsed = end - self.from_day
        by_rate = elapsed * (self.rate + elapsed * (self.slope / 2 + elapsed * self.curvature / 3))
        return np.where(elapsed > 0, np.maximum(by_law + by_rate, 0.0), 0.0)

    def loss_rate_on(self, day: FloatArray) -> FloatArray:
        """The hazard rate on a day, which must be above zero under a life law."""
        return self._under_life_laws(laws.loss_rate, day) + np.maximum(self._rate_after(day - self.from_day), 0.0)

    def day_of_negative_rate(self, end: FloatArray) -> FloatArray:
        """The day up to `end` on which the rate is lowest (an end, or the vertex) if it is then below zero, or NaN."""
        length = end - self.from_day
        with np.errstate(over="ignore"):
            vertex = np.divide(-self.slope, 2 * self.curvature, out=np.zeros_like(length), where=self.curvature != 0)
        elapsed = np.array([np.zeros_like(length), np.clip(vertex, 0.0, length), length])
        rates = self._rate_after(elapsed)
        is_negative = rates.min(axis=0) < -ROUNDING_ALLOWANCE * np.maximum(rates.max(axis=0), 0.0)
        return np.where(is_negative, self.from_day + np.choose(rates.argmin(axis=0), elapsed), np.nan)

    def _rate_after(self, elapsed: FloatArray) -> FloatArray:
        return self.rate + elapsed * (self.slope + elapsed * self.curvature)

    def _under_life_laws(self, function: _LawFunction, age: FloatArray) -> FloatArray:
        """One of the functions of `laws`, under each phase's own law, and 0 under a loss rate."""
        phases_by_law = np.bincount(self.law, minlength=len(LAW_CODES))
        present = [law for law in LIFE_LAWS if phases_by_law[LAW_CODES[law]]]
        if len(present) == 1 and not phases_by_law[LAW_CODES["rate"]]:
            return function(present[0], age, self.mttl, self.shape)
        codes, age, mttl, shape = np.broadcast_arrays(self.law, age, self.mttl, self.shape)
        values = np.zeros(age.shape)
        for law in present:
            cells = codes == LAW_CODES[law]
            values[cells] = function(law, age[cells], mttl[cells], shape[cells])
        return values


Schedule = Phases
"""Phases in order of their first days. The first begins on day 0, and each lasts until the next."""


@dataclass(frozen=True, eq=False)
class LossRateCurve:
    """The loss rate on each of `days`. A day where phases meet comes twice, so that a jump is upright."""

    days: FloatArray
    rates: FloatArray


def spans(schedule: Schedule, days: float) -> tuple[Schedule, FloatArray]:
    """The phases that begin within the period, and the day on which each ends."""
    within = schedule[: int(np.searchsorted(schedule.from_day, days))]
    return within, np.append(within.from_day[1:], days)


def cumulative_hazard(schedule: Schedule, days: FloatArray) -> FloatArray:
    """The hazard that an item has met by each of `days`. It keeps its age across phases (Song 1985, eq. 4.3)."""
    if len(schedule) == 1:
        return schedule.hazard_until(days)
    phase = np.searchsorted(schedule.from_day, days, side="right") - 1
    with np.errstate(over="ignore"):
        before = np.append(0.0, np.cumsum(schedule[:-1].hazard_until(schedule.from_day[1:])))
        return np.asarray(before[phase] + schedule[phase].hazard_until(days))


def loss_probability(schedule: Schedule, days: FloatArray) -> FloatArray:
    """The chance that an item is lost by each of `days`: 1 − exp(−H), for the cumulative hazard H."""
    return -np.expm1(-cumulative_hazard(schedule, days))


def loss_probability_by_mttl(schedule: Schedule, days: float, factors: FloatArray) -> FloatArray:
    """The chance of loss within the period, with all the MTTLs multiplied by each of `factors` in turn."""
    phases, ends = spans(schedule, days)
    scaled = replace(phases, mttl=np.outer(factors, phases.mttl))
    with np.errstate(over="ignore"):
        return np.asarray(-np.expm1(-scaled.hazard_until(ends).sum(axis=1)))


def loss_rate_curve(schedule: Schedule, days: float) -> LossRateCurve:
    """The hazard rate over the period, on evenly spaced days within each phase."""
    phases, ends = spans(schedule, days)
    points = 2 + (_CURVE_STEPS * (ends - phases.from_day) / days).astype(np.int64)
    phase = np.repeat(np.arange(len(phases)), points)
    place_in_phase = np.arange(len(phase)) - (np.cumsum(points) - points)[phase]
    share = place_in_phase / (points[phase] - 1)
    day = (1 - share) * phases.from_day[phase] + share * ends[phase]
    if not phases.follows("rate")[0]:
        day[0] = _FIRST_STEP_SHARE * day[1]
    return LossRateCurve(day, phases[phase].loss_rate_on(day))
