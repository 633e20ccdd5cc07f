"""A rate as it is declared: one number, or a schedule of rows."""

from collections.abc import Sequence
from typing import Annotated, Literal

from annotated_types import Interval, Len

from engine.core.errors import FieldError, FieldPath
from engine.core.inputs import AS_NUMBER, AS_ROWS, NUMBER_OR_ROWS, About, Inputs
from engine.core.wording import given
from engine.lanchester.models.forces import MAX_ATTRITION_RATE, MAX_UNITS
from engine.lanchester.models.rates import MAX_DAYS, PiecewiseRate, RateRow, ramp_rows

MAX_ROWS = 100
"""Each row is one more piece in every battle of the goal seek and the outcome map."""
_MIN_RAMP_DAYS = 1e-9
"""A ramp's slope is divided by its length."""
_MIN_NEGATIVE_POWER_OFFSET = 1e-6
"""With no offset, a negative power would start from an infinite rate."""


class RateScheduleRow(Inputs):
    """One row of a schedule, which lasts until the next."""

    at: Annotated[
        float,
        About(
            "From day",
            help="Before the first row the rate is 0.",
            at_least=0,
            at_most=MAX_DAYS,
            synonyms=("day", "time", "start"),
        ),
    ]
    value: Annotated[float, About("Rate", "per day", help="The rate on that day, or the k of a power law.")]
    shape: Annotated[
        Literal["step", "ramp", "power"],
        About(
            "Then",
            help="A ramp runs straight to the next row's rate. A power law is k (t + c)^μ, t days into the row.",
            choices={"step": "stays level", "ramp": "ramps to the next", "power": "follows a power law"},
        ),
    ] = "step"
    offset: Annotated[
        float,
        About(
            "Offset c",
            "days",
            help="The c of the power law k (t + c)^μ: the days by which its clock is ahead when the row begins.",
            at_least=0,
            at_most=MAX_DAYS,
            when=("shape", ["power"]),
        ),
    ] = 0
    exponent: Annotated[
        float,
        About(
            "Power μ",
            help="The μ of the power law k (t + c)^μ. Above 0 the rate grows with time.",
            at_least=-5,
            at_most=5,
            when=("shape", ["power"]),
        ),
    ] = 1


_Schedule = Annotated[list[RateScheduleRow], Len(1, MAX_ROWS), AS_ROWS]
_AttritionNumber = Annotated[float, Interval(ge=0, le=MAX_ATTRITION_RATE), AS_NUMBER]
_FlowNumber = Annotated[float, Interval(ge=-MAX_UNITS, le=MAX_UNITS), AS_NUMBER]
AttritionRate = Annotated[_AttritionNumber | _Schedule, NUMBER_OR_ROWS]
FlowRate = Annotated[_FlowNumber | _Schedule, NUMBER_OR_ROWS]


def check_schedule(field: str, rows: Sequence[RateScheduleRow], lowest: float, highest: float) -> None:
    """Raise FieldError for the first row that is out of order, out of limits, or cannot have its shape."""
    for index, row in enumerate(rows):
        if index > 0 and row.at <= rows[index - 1].at:
            raise FieldError((field, index, "at"), f"must be after day {given(rows[index - 1].at)}, the row before")
        if not lowest <= row.value <= highest:
            reason = f"must be from {given(lowest)} to {given(highest)}, not {given(row.value)}"
            raise FieldError((field, index, "value"), reason)
        has_end = index + 1 < len(rows) and rows[index + 1].at - row.at >= _MIN_RAMP_DAYS
        if row.shape == "ramp" and not has_end:
            raise FieldError((field, index, "shape"), "can be a ramp only if a later row says where it ends")
        if row.shape == "power" and row.exponent < 0 and row.offset < _MIN_NEGATIVE_POWER_OFFSET:
            reason = f"must be at least {_MIN_NEGATIVE_POWER_OFFSET:f} when the power is negative"
            raise FieldError((field, index, "offset"), reason)


def check_power_laws(path: FieldPath, rows: Sequence[RateScheduleRow], last_day: float, highest: float) -> None:
    """Raise FieldError for the first power law that passes `highest` by `last_day`. Each peaks at one of its ends."""
    ends = [*(row.at for row in rows[1:]), last_day]
    for index, (row, end) in enumerate(zip(rows, ends, strict=True)):
        if row.shape != "power":
            continue
        days_in_force = max(min(end, last_day) - row.at, 0)
        peak = max(abs(row.value) * base**row.exponent for base in (row.offset, row.offset + days_in_force))
        if peak > highest:
            raise FieldError((*path, index, "exponent"), f"takes the rate past {given(highest)} within the battle")


def rate_of(declared: float | list[RateScheduleRow]) -> PiecewiseRate:
    """The rate as the models take it."""
    if not isinstance(declared, list):
        return PiecewiseRate.constant(declared)
    rows = []
    for index, row in enumerate(declared):
        match row.shape:
            case "step":
                rows.append(RateRow(row.at, level=row.value))
            case "ramp":
                following = declared[index + 1]
                rows += ramp_rows(row.at, following.at, row.value, following.value)
            case "power":
                rows.append(RateRow(row.at, growth=row.value, offset=row.offset, power=row.exponent))
    return PiecewiseRate.scheduled(rows)
