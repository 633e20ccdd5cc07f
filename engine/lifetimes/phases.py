"""A schedule of phases, each under its own law, and the hazard that an item meets on its way through."""

from collections.abc import Iterator, Sequence
from typing import Annotated, Literal, Self

import numpy as np
from numpy.typing import ArrayLike
from pydantic import model_validator

from engine.core.arrays import FloatArray
from engine.core.errors import FieldError, FieldPath
from engine.core.inputs import About, Inputs
from engine.core.wording import given, number
from engine.lifetimes import laws
from engine.lifetimes.fields import LAW_HELP, LAW_NAMES, ShapeField
from engine.lifetimes.laws import MAX_MTTL, MIN_MTTL

ROUNDING_ALLOWANCE = 1e-6
"""How far a loss rate may dip below zero, as a share of its peak."""

_LIFE_LAWS = ("law", tuple(LAW_NAMES))
_RATE_LAW = ("law", ("rate",))


def _mttl_bound(label: str, which: str) -> About:
    return About(
        label,
        "days",
        f"The {which} mean time to loss that you would believe. It gives the CARF a range.",
        at_least=MIN_MTTL,
        at_most=MAX_MTTL,
        when=_LIFE_LAWS,
        optional=True,
        rare=True,
    )


def _rate_term(label: str, unit: str, meaning: str) -> About:
    formula = "Loss rate = rate + slope × u + curvature × u², u days into the phase."
    return About(label, unit, f"{meaning} {formula}", at_least=-1e6, at_most=1e6, when=_RATE_LAW)


class Phase(Inputs):
    from_day: Annotated[
        float,
        About(
            "From day",
            help="A phase lasts until the next one begins. The first begins on day 0.",
            at_least=0,
            at_most=1e6,
            synonyms=("day", "start", "start day", "from"),
        ),
    ]
    law: Annotated[
        Literal["exponential", "weibull", "gamma", "lognormal", "rate"],
        About(
            "Law",
            help=f"{LAW_HELP} Loss rate: give the rate itself; 0 is a safe reserve.",
            choices={**LAW_NAMES, "rate": "Loss rate"},
        ),
    ] = "exponential"
    mttl: Annotated[
        float | None,
        About(
            "Mean time to loss",
            "days",
            "MTTL: how long an item would last, on average, if this phase went on for ever.",
            at_least=MIN_MTTL,
            at_most=MAX_MTTL,
            when=_LIFE_LAWS,
        ),
    ] = None
    shape: ShapeField = None
    rate: Annotated[float, _rate_term("Rate", "per day", "0.01 loses 1% of the survivors a day.")] = 0
    slope: Annotated[float, _rate_term("Slope", "per day²", "How fast the loss rate grows.")] = 0
    curvature: Annotated[float, _rate_term("Curvature", "per day³", "Below 0 it bends the rate down.")] = 0
    mttl_low: Annotated[float | None, _mttl_bound("Low MTTL", "shortest")] = None
    mttl_high: Annotated[float | None, _mttl_bound("High MTTL", "longest")] = None

    @model_validator(mode="after")
    def _range_holds_the_mttl(self) -> Self:
        if self.law != "rate" and self.mttl is not None:
            if self.mttl_low is not None and self.mttl_low > self.mttl:
                raise FieldError(("mttl_low",), f"must be at most the likely MTTL, {given(self.mttl)}")
            if self.mttl_high is not None and self.mttl_high < self.mttl:
                raise FieldError(("mttl_high",), f"must be at least the likely MTTL, {given(self.mttl)}")
        return self

    @property
    def has_range(self) -> bool:
        return self.law != "rate" and (self.mttl_low is not None or self.mttl_high is not None)


PhasesField = Annotated[
    list[Phase],
    About(
        "Phases",
        help="An item keeps its age from phase to phase: only the law that acts on it changes.",
        rows=(1, 1000),
        row_name="phase",
    ),
]


def spans(phases: Sequence[Phase], days: float) -> Iterator[tuple[Phase, float]]:
    """Each phase that begins within the period, with the day on which it ends."""
    ends = [*(phase.from_day for phase in phases[1:]), days]
    for phase, end in zip(phases, ends, strict=True):
        if phase.from_day < days:
            yield phase, min(end, days)


def check_schedule(phases: Sequence[Phase], days: float, path: FieldPath) -> None:
    """Refuse phases that are out of order, or whose loss rate turns negative. `path` leads to the list."""
    if phases[0].from_day != 0:
        raise FieldError((*path, 0, "from_day"), "must be 0, because this is the first phase")
    for row in range(1, len(phases)):
        if phases[row].from_day <= (before := phases[row - 1].from_day):
            reason = f"must be later than day {given(before)}, when the phase above begins"
            raise FieldError((*path, row, "from_day"), reason)
    for row, (phase, end) in enumerate(spans(phases, days)):
        if (day := day_of_negative_rate(phase, end)) is not None:
            culprit = "rate" if phase.rate < 0 else "curvature" if phase.curvature < 0 else "slope"
            reason = f"makes the loss rate negative by day {number(day)}: raise it, or end the phase sooner"
            raise FieldError((*path, row, culprit), reason)


def day_of_negative_rate(phase: Phase, end: float) -> float | None:
    """The day on which a phase's loss rate is lowest, if it is then below zero."""
    if phase.law != "rate":
        return None
    length = end - phase.from_day
    turn = -phase.slope / (2 * phase.curvature) if phase.curvature else 0.0
    elapsed = np.array([0.0, min(max(turn, 0.0), length), length])
    rates = _polynomial_rate(phase, elapsed)
    negative = rates.min() < -ROUNDING_ALLOWANCE * max(rates.max(), 0.0)
    return phase.from_day + float(elapsed[rates.argmin()]) if negative else None


def hazard_in_phase(phase: Phase, until: ArrayLike, mttl_factor: ArrayLike = 1.0) -> FloatArray:
    """The hazard met from the start of a phase to `until`, with its MTTL multiplied by `mttl_factor`."""
    day = np.maximum(np.asarray(until, dtype=float), phase.from_day)
    if phase.law == "rate":
        u = day - phase.from_day
        return np.asarray(u * (phase.rate + u * (phase.slope / 2 + u * phase.curvature / 3))).clip(min=0.0)
    mttl, shape = np.multiply(phase.mttl or 0.0, mttl_factor), phase.shape or 1.0
    at_end = laws.cumulative_hazard(phase.law, day, mttl, shape)
    at_start = laws.cumulative_hazard(phase.law, phase.from_day, mttl, shape)
    added = np.maximum(at_end - np.minimum(at_start, np.finfo(float).max), 0.0)  # Never inf - inf.
    return np.where(day > phase.from_day, added, 0.0)


def cumulative_hazard(phases: Sequence[Phase], day: ArrayLike, mttl_factor: ArrayLike = 1.0) -> FloatArray:
    """The hazard that an item has met by `day`. It keeps its age across phases (Song 1985, eq. 4.3)."""
    total = np.zeros(np.broadcast_shapes(np.shape(day), np.shape(mttl_factor)))
    with np.errstate(over="ignore"):
        for phase, end in spans(phases, float(np.max(np.asarray(day)))):
            total += hazard_in_phase(phase, np.minimum(day, end), mttl_factor)
    return total


def loss_probability(phases: Sequence[Phase], day: ArrayLike, mttl_factor: ArrayLike = 1.0) -> FloatArray:
    """The chance that an item is lost by `day`."""
    return -np.expm1(-cumulative_hazard(phases, day, mttl_factor))


def loss_rate_curve(phases: Sequence[Phase], days: float, points: int = 120) -> tuple[FloatArray, FloatArray]:
    """Days and the loss rate on each. A day where phases meet comes twice, so that a jump is upright."""
    all_days, all_rates = [], []
    for phase, end in spans(phases, days):
        day = np.linspace(phase.from_day, end, 2 + int(points * (end - phase.from_day) / days))
        if phase.law == "rate":
            rate = np.maximum(_polynomial_rate(phase, day - phase.from_day), 0.0)
        else:
            day[0] = day[0] or day[1] / 4  # Some laws have no finite rate on day 0.
            rate = laws.loss_rate(phase.law, day, phase.mttl or 0.0, phase.shape or 1.0)
        all_days.append(day)
        all_rates.append(rate)
    return np.concatenate(all_days), np.concatenate(all_rates)


def at_extreme(phases: Sequence[Phase], bound: Literal["mttl_low", "mttl_high"]) -> list[Phase]:
    """The phases with every MTTL that has this bound moved to it."""
    return [phase.model_copy(update={"mttl": getattr(phase, bound) or phase.mttl}) for phase in phases]


def _polynomial_rate(phase: Phase, elapsed: FloatArray) -> FloatArray:
    return phase.rate + elapsed * (phase.slope + elapsed * phase.curvature)
