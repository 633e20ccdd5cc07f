"""A rate that may change over time, in steps, ramps and Taylor's power laws."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np

from engine.core.arrays import FloatArray, IntArray

MAX_DAYS = 1e9
"""The latest day that a battle or a schedule may name."""
_MIN_OFFSET = 1e-30
"""A power law with a smaller offset is integrated as if it had none, since the general form divides by it."""

Amount = float | FloatArray
"""One number, or one for each of many battles."""


class RateRow(NamedTuple):
    """From day `start` the rate is level + growth (t + offset)^power, t days into the row."""

    start: float
    level: float = 0.0
    growth: float = 0.0
    offset: float = 0.0
    power: float = 1.0


def ramp_rows(start: float, end: float, opening: float, closing: float) -> list[RateRow]:
    """A straight run from one rate to another: one row, or two if it passes through 0."""
    slope = (closing - opening) / (end - start)
    rows = [RateRow(start, level=opening, growth=slope)]
    if opening * closing < 0 and start < (crossing := start - opening / slope) < end:
        rows.append(RateRow(crossing, growth=slope))
    return rows


@dataclass(frozen=True, eq=False)
class PiecewiseRate:
    """A schedule of `RateRow`s held by column, multiplied by `scale` and put off by `delay` days.

    Row 0 is the time before the schedule begins, and no row changes sign. A constant is a schedule of 1, with its value
    as the scale, so that `scale` and `delay` are all that differ between the battles of a sweep.
    """

    starts: FloatArray
    level: FloatArray
    growth: FloatArray
    offset: FloatArray
    power: FloatArray
    scale: Amount = 1.0
    delay: Amount = 0.0

    @classmethod
    def scheduled(cls, rows: Sequence[RateRow]) -> Self:
        """The rate that is 0 until the first of the rows, and then follows each until the next."""
        starts, level, growth, offset, power = np.array([RateRow(start=0.0), *rows], dtype=float).T
        return cls(starts, level, growth, offset, power)

    @classmethod
    def constant(cls, value: float) -> Self:
        """The rate that is `value` from day 0."""
        return replace(cls.scheduled([RateRow(start=0.0, level=1.0)]), scale=value)

    @property
    def is_constant(self) -> bool:
        """Whether the schedule is one level row from day 0."""
        return bool(len(self.starts) == 2 and self.starts[1] == 0 and self.growth[1] == 0)

    @property
    def is_stepwise(self) -> bool:
        """Whether every row is level."""
        return not self.growth.any()

    @property
    def is_ever_negative(self) -> bool:
        """Whether some row of a single battle's rate is below 0, as in a withdrawal."""
        return bool((self.scale * self._signs < 0).any())

    def row_at(self, day: Amount) -> IntArray:
        """The index of the row in force on `day`."""
        return np.searchsorted(self.starts[1:], np.asarray(day - self.delay), side="right")

    def at(self, day: Amount, row: IntArray | None = None) -> FloatArray:
        """The rate on `day`. Name the `row` to stay within it at its very ends."""
        if row is None:
            row = self.row_at(day)
        if self.is_stepwise:
            return np.asarray(self.scale * self.level[row])
        since = np.maximum(day - self.delay - self.starts[row], 0) + self.offset[row]
        return np.asarray(self.scale * (self.level[row] + self.growth[row] * since ** self.power[row]))

    def formula(self, day: float) -> Callable[[float], float]:
        """The row in force on `day` as a plain function of the day, which an integrator can call cheaply."""
        row = int(self.row_at(day))
        level = float(self.scale) * float(self.level[row])
        growth = float(self.scale) * float(self.growth[row])
        if growth == 0:
            return lambda _: level
        start = float(self.starts[row] + self.delay)
        offset, power = float(self.offset[row]), float(self.power[row])
        return lambda t: level + growth * math.pow(max(t - start, 0) + offset, power)

    def total(self, day: Amount) -> FloatArray:
        """The integral of the rate from day 0 to `day`, in closed form."""
        return np.asarray(self.scale * (self._unscaled_total(day - self.delay) - self._unscaled_total(0 - self.delay)))

    def unscaled_peak(self, last_day: float) -> float:
        """The largest size of the schedule itself. Each row is monotonic, so that is at the start or the end of one."""
        unscaled = replace(self, scale=1.0)
        rows = np.arange(len(self.starts))
        ends = np.append(self.starts[1:], last_day)
        return max(float(np.abs(unscaled.at(days, rows)).max()) for days in (self.starts, ends))

    def positive_span(self) -> tuple[float, float] | None:
        """From the first row in which the unscaled schedule is above 0 to the end of the last, before any delay."""
        rows = np.flatnonzero(self._signs > 0)
        if not rows.size:
            return None
        ends = np.append(self.starts[1:], np.inf)
        return float(self.starts[rows[0]]), float(ends[rows[-1]])

    def last_positive_run(self) -> float:
        """The day from which the unscaled schedule stays above 0, if its last row is, before any delay."""
        last_gap = np.flatnonzero(self._signs <= 0)[-1]
        return float(self.starts[last_gap + 1])

    def positive_part(self) -> Self:
        """The rate with 0 wherever it is negative, such as the arrivals without the withdrawals."""
        if np.ndim(self.scale) == 0 and self.scale < 0:  # Only a constant has a negative scale.
            return replace(self, scale=0.0)
        is_kept = self._signs > 0
        return replace(self, level=self.level * is_kept, growth=self.growth * is_kept)

    @property
    def _signs(self) -> FloatArray:
        """Of each row of the unscaled schedule. One that starts from 0 has the sign of its growth."""
        return np.sign(np.where(self.level != 0, self.level, self.growth))

    def _unscaled_total(self, day: Amount) -> FloatArray:
        row_lengths = np.diff(self.starts, append=np.inf)
        days_in_row = np.clip(np.asarray(day)[..., None] - self.starts, 0, row_lengths)
        if self.is_stepwise:
            return np.asarray((self.level * days_in_row).sum(axis=-1))
        order = self.power + 1
        with np.errstate(all="ignore"):  # Every form is worked out for every row, and only the one that fits is kept.
            logs = np.log1p(days_in_row / self.offset)
            from_offset = np.where(order == 0, logs, self.offset**order * np.expm1(order * logs) / order)
            power_integral = np.where(self.offset > _MIN_OFFSET, from_offset, days_in_row**order / order)
        return np.asarray((self.level * days_in_row + self.growth * power_integral).sum(axis=-1))
