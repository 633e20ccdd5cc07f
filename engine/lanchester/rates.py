"""A rate that may change over time: as it is declared, and as a function."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Annotated, Literal

import numpy as np

from engine.core.arrays import FloatArray, IntArray
from engine.core.errors import FieldError
from engine.core.inputs import About, Inputs
from engine.core.wording import given

MAX_DAYS = 1e9
MAX_ROWS = 100

Amount = float | FloatArray
"""One number, or one for each of many battles."""


class Step(Inputs):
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
    offset: Annotated[float, About("Offset c", "days", at_least=0, at_most=MAX_DAYS, when=("shape", ["power"]))] = 0
    exponent: Annotated[float, About("Power μ", at_least=-5, at_most=5, when=("shape", ["power"]))] = 1


def check_schedule(name: str, steps: Sequence[Step], lowest: float, highest: float) -> None:
    for place, step in enumerate(steps):
        if place and step.at <= steps[place - 1].at:
            raise FieldError((name, place, "at"), f"must be after day {given(steps[place - 1].at)}, the row before")
        if not lowest <= step.value <= highest:
            reason = f"must be from {given(lowest)} to {given(highest)}, not {given(step.value)}"
            raise FieldError((name, place, "value"), reason)
        if step.shape == "ramp" and (place == len(steps) - 1 or steps[place + 1].at - step.at < 1e-9):
            raise FieldError((name, place, "shape"), "can be a ramp only if a later row says where it ends")
        if step.shape == "power" and step.exponent < 0 and step.offset < 1e-6:
            raise FieldError((name, place, "offset"), "must be at least 0.000001 when the power is negative")


@dataclass(frozen=True, eq=False)
class Rate:
    """From `starts[row]` it is `scale` (level + growth (t + offset)^power), t days into the row.

    Row 0 is the time before the schedule begins. A constant is a schedule of 1, with its value as the scale, so that
    `scale` and `delay` are all that differ between the battles of a sweep.
    """

    starts: FloatArray
    level: FloatArray
    growth: FloatArray
    offset: FloatArray
    power: FloatArray
    scale: Amount = 1.0
    delay: Amount = 0.0

    @classmethod
    def of(cls, declared: float | Sequence[Step]) -> "Rate":
        steps = declared if isinstance(declared, Sequence) else [Step(at=0, value=1)]
        rows = [(0.0, 0.0, 0.0, 0.0, 1.0)]
        for step, following in zip(steps, [*steps[1:], steps[-1]], strict=True):
            if step.shape == "power":
                rows.append((step.at, 0, step.value, step.offset, step.exponent))
            else:
                slope = (following.value - step.value) / (following.at - step.at) if step.shape == "ramp" else 0
                rows.append((step.at, step.value, slope, 0, 1))
        starts, level, growth, offset, power = np.array(rows, dtype=float).T
        return cls(starts, level, growth, offset, power, 1.0 if isinstance(declared, Sequence) else declared)

    @property
    def is_constant(self) -> bool:
        return len(self.starts) == 2 and not (self.starts[1] or self.growth[1])

    def row_at(self, day: Amount) -> IntArray:
        return np.searchsorted(self.starts[1:], np.asarray(day - self.delay), side="right")

    def at(self, day: Amount, row: IntArray | None = None) -> FloatArray:
        """The rate on `day`. Name the `row` to stay within it at its very ends."""
        row = self.row_at(day) if row is None else row
        if not self.growth.any():
            return np.asarray(self.scale * self.level[row])
        since = np.maximum(day - self.delay - self.starts[row], 0) + self.offset[row]
        return np.asarray(self.scale * (self.level[row] + self.growth[row] * since ** self.power[row]))

    def formula(self, day: float) -> Callable[[float], float]:
        """The row in force on `day` as a plain function, which an integrator can call cheaply."""
        row, scale = int(self.row_at(day)), float(self.scale)
        level, growth = scale * float(self.level[row]), scale * float(self.growth[row])
        start, offset, power = float(self.starts[row] + self.delay), float(self.offset[row]), float(self.power[row])
        return (lambda t: level + growth * math.pow(max(t - start, 0) + offset, power)) if growth else lambda _: level

    def total(self, day: Amount) -> FloatArray:
        """The integral of the rate from day 0."""
        return np.asarray(self.scale * (self._area(day - self.delay) - self._area(0 - self.delay)))

    def positive_span(self) -> tuple[float, float] | None:
        """From the first row in which the unscaled schedule is above 0 to the end of the last, before any delay."""
        ends = np.append(self.starts[1:], np.inf)
        closing = self.level + self.growth * np.minimum(ends - self.starts, MAX_DAYS)
        rows = np.flatnonzero((ends > self.starts) & ((self.level > 0) | (closing > 1e-12 * np.abs(self.level))))
        return (float(self.starts[rows[0]]), float(ends[rows[-1]])) if rows.size else None

    def _area(self, day: Amount) -> FloatArray:
        spans = np.clip(np.asarray(day)[..., None] - self.starts, 0, np.diff(self.starts, append=np.inf))
        order = self.power + 1
        with np.errstate(all="ignore"):
            logs = np.log1p(spans / self.offset)
            from_offset = np.where(order == 0, logs, self.offset**order * np.expm1(order * logs) / order)
            curved = np.where(self.offset > 1e-30, from_offset, spans**order / order)
        return np.asarray((self.level * spans + self.growth * curved).sum(axis=-1))
