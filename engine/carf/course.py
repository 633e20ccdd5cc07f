"""How losses, and the rate of loss, run over the period."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine.carf.common import DAY_AXIS
from engine.carf.groups import CarfInputs, carf_percent, carf_range
from engine.carf.losses import total_losses
from engine.core.arrays import FloatArray, IntArray
from engine.core.figure import Axis, Band, Figure, Line, Mark
from engine.core.progress import Progress
from engine.core.table import AS_GIVEN, Column, Table
from engine.core.wording import given, number, percent, stated
from engine.lifetimes.phases import Phase, loss_probability, loss_rate_curve

_MAX_STEPS = 60


@dataclass(frozen=True, eq=False)
class Course:
    """Losses up to each of `days`: their expectation, and the counts between which they probably lie."""

    days: FloatArray
    carf_percent: FloatArray
    low: IntArray
    high: IntArray
    tail: float
    """The most chance that lies beyond each of `low` and `high`."""


def reporting_days(days: float) -> FloatArray:
    """Evenly spaced round days from 0, and the last day."""
    power = 10.0 ** math.floor(math.log10(days / _MAX_STEPS))
    step = next(power * size for size in (1, 2, 5, 10) if days / (power * size) <= _MAX_STEPS)
    if 20 <= days <= _MAX_STEPS:
        step = 1.0
    return np.append(np.round(np.arange(0, days - step * 1e-6, step), 9), days)


def course_of_losses(inputs: CarfInputs, items: Sequence[int], progress: Progress) -> Course:
    days = reporting_days(inputs.days)
    chances = np.array([loss_probability(group.phases, days) for group in inputs.groups])
    tail = min(inputs.confidence, 1 - inputs.confidence)
    limits = np.zeros((2, len(days)), dtype=np.int64)
    for step in range(len(days)):
        progress.advance(step / len(days))
        losses = total_losses(items, chances[:, step])
        limits[:, step] = losses.quantile(tail), losses.quantile(1 - tail)
    return Course(days, carf_percent(inputs.groups, days), limits[0], limits[1], tail)


def losses_figure(inputs: CarfInputs, course: Course) -> Figure:
    changes = [p.from_day for group in inputs.groups for p in group.phases if p.from_day < inputs.days]
    days = np.union1d(np.linspace(0, inputs.days, 121), changes)
    per_percent = inputs.quantity / 100
    coverage = f"{given(100 * (1 - 2 * course.tail))}%"
    marks: list[Mark] = [
        Line("Expected losses", days, per_percent * carf_percent(inputs.groups, days)),
        Band(f"{coverage} of outcomes", course.days, course.low, course.high),
    ]
    if extremes := carf_range(inputs.groups, days):
        marks.append(Line("Expected at the low MTTL", days, per_percent * extremes[1], colour=1, detail=True))
        marks.append(Line("Expected at the high MTTL", days, per_percent * extremes[0], colour=2, detail=True))
    return Figure(
        "losses",
        "Losses over time",
        f"By day {given(inputs.days)}, expect {number(per_percent * course.carf_percent[-1])} lost; at least "
        f"{coverage} of outcomes lie from {course.low[-1]:,} to {course.high[-1]:,}.",
        DAY_AXIS,
        Axis("Losses so far", inputs.item, include=(0,)),
        marks,
    )


def losses_table(inputs: CarfInputs, course: Course) -> Table:
    return Table(
        "losses",
        "Losses over time",
        [
            Column("day", "Day", course.days, style=AS_GIVEN),
            Column("lost_percent", "Lost by this day", course.carf_percent, "%"),
            Column("expected_losses", "Expected losses", inputs.quantity * course.carf_percent / 100, inputs.item),
            Column("low", f"Low ({stated(course.tail)} point)", course.low),
            Column("high", f"High ({given(100 * (1 - course.tail))}% point)", course.high),
        ],
    )


def rate_figure(schedules: Sequence[tuple[str, Sequence[Phase]]], days: float, axis: Axis = DAY_AXIS) -> Figure:
    """The loss rate under each named schedule of phases."""
    curves = [(name, *loss_rate_curve(phases, days)) for name, phases in schedules]
    name, day, rate = max(curves, key=lambda curve: curve[2].max())
    if all(np.allclose(rates, rate[0], rtol=1e-9, atol=0) for _, _, rates in curves):
        finding = f"The loss rate is constant, at {percent(rate[0])} a day."
    else:
        whose = f" ({name})" if len(curves) > 1 else ""
        peak = int(rate.argmax())
        when = f"on day {given(round(float(day[peak]), 1))}" if peak else "at the start"
        finding = f"The loss rate is highest {when}, at {percent(rate[peak])} a day{whose}."
    with np.errstate(over="ignore"):
        lines = [Line(n, x, 100 * y, colour=place) for place, (n, x, y) in enumerate(curves)]
    return Figure("loss_rate", "Loss rate", finding, axis, Axis("Loss rate", "% a day", include=(0,)), lines)
