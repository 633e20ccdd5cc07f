"""An axis's range and ticks, worked out from the data that it must show."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from carfgui.plots.date_ticks import date_text, date_ticks
from engine.core.arrays import BoolArray, FloatArray
from engine.core.figure import Axis, Numbers
from engine.core.rounding import round_step
from engine.core.wording import given, in_unit, number

_FARTHEST = 1e150
"""Values beyond this are not drawn: Qt's geometry would overflow."""
_LEAST_SHARE_SHOWN = 1e-7
"""Of the data's span. Narrower limits are not followed, for the same reason."""


@dataclass(frozen=True)
class Scale:
    """Positions are the values themselves or, on a log axis, their logarithms."""

    axis: Axis
    low: float
    high: float
    drops_values: bool = False
    """It is logarithmic, and some of the data are 0 or less."""
    crops_values: bool = False
    """Some of the data lie beyond the ends that the analyst gave it."""

    @property
    def caption(self) -> str:
        return self.axis.caption + " (log scale, without 0 or less)" * self.drops_values

    def value_at(self, position: float) -> float:
        return 10 ** min(position, math.log10(_FARTHEST)) if self.axis.log else position

    def holds(self, placed: FloatArray) -> BoolArray:
        slack = 1e-9 * (self.high - self.low)
        return (self.low - slack <= placed) & (placed <= self.high + slack)

    def ticks(self, max_ticks: int) -> list[tuple[float, str]]:
        if self.axis.categories:
            return [(row, name) for row, name in enumerate(self.axis.categories) if self.low <= row <= self.high]
        max_ticks = max(max_ticks, 3)
        if self.axis.dates:
            return date_ticks(self.low, self.high, max_ticks)
        if self.axis.log and self.high - self.low > 0.8:
            return [(math.log10(value), tick_text(value)) for value in _log_ticks(self.low, self.high, max_ticks)]
        if self.axis.log:
            values = _round_ticks(10**self.low, 10**self.high, max_ticks, whole=False)
            return [(math.log10(value), tick_text(value)) for value in values]
        values = _round_ticks(self.low, self.high, max_ticks, self.axis.whole)
        return [(value, tick_text(value, max(map(abs, values)))) for value in values]

    def covering(self, earlier: "Scale") -> "Scale":
        """This scale, widened to hold an earlier one of the same quantity."""
        mine, theirs = ((axis.caption, axis.log, axis.limits) for axis in (self.axis, earlier.axis))
        if self.axis.categories or mine != theirs:
            return self
        return replace(self, low=min(self.low, earlier.low), high=max(self.high, earlier.high))

    def describe(self, value: float) -> str:
        """A value on this axis, for the read-out."""
        names = self.axis.categories
        if names:
            return names[min(max(round(value), 0), len(names) - 1)]
        if self.axis.dates:
            return date_text(value)
        text = given(value) if value == round(value) else number(value)
        return in_unit(text, self.axis.unit)


def positions(axis: Axis, values: Numbers) -> FloatArray:
    """Where values lie along an axis, with NaN for those that cannot be drawn."""
    placed = np.asarray(values, dtype=float)
    placed = np.where(np.abs(placed) < _FARTHEST, placed, np.nan)
    return np.log10(np.where(placed > 1 / _FARTHEST, placed, np.nan)) if axis.log else placed


def scale_for(axis: Axis, data: Iterable[Numbers], padding: float) -> Scale:
    """A scale that holds the data, except where the axis has limits of its own."""
    values = np.concatenate([np.empty(0), *(np.asarray(each, dtype=float) for each in data)])
    placed = positions(axis, values)
    placed = placed[np.isfinite(placed)]
    scale = _within_limits(_holding(axis, placed, padding))
    return replace(
        scale, drops_values=bool(axis.log and (values <= 0).any()), crops_values=not scale.holds(placed).all()
    )


def _within_limits(scale: Scale) -> Scale:
    """An end that is left free gives way if the other has passed it. A limit that cannot be drawn is left free."""
    low, high = positions(scale.axis, np.array(scale.axis.limits, dtype=float)).tolist()
    span = scale.high - scale.low
    if math.isnan(low) and math.isnan(high):
        return scale
    if math.isnan(low):
        low = scale.low if scale.low < high else high - span
    elif math.isnan(high):
        high = scale.high if scale.high > low else low + span
    can_be_drawn = high - low > max(_LEAST_SHARE_SHOWN * span, 1e-9 * abs(high))
    return replace(scale, low=low, high=high) if can_be_drawn else scale


def _holding(axis: Axis, data: FloatArray, padding: float) -> Scale:
    """It is padded, except where it ends on a value that the axis includes."""
    if axis.categories:
        return Scale(axis, -0.6, len(axis.categories) - 0.4)
    pinned = positions(axis, axis.include)
    placed = np.concatenate([pinned, data])
    placed = placed[np.isfinite(placed)]
    low, high = (float(placed.min()), float(placed.max())) if placed.size else (0.0, 1.0)
    if high - low <= max(1e-9 * abs(high), 1 / _FARTHEST):
        reach = 0.3 if axis.log else abs(high) / 2 if abs(high) > 1 / _FARTHEST and not axis.dates else 1.0
        return Scale(axis, low if low in pinned else low - reach, high + reach)
    margin = padding * (high - low)
    return Scale(axis, low if low in pinned else low - margin, high + margin)


def _round_ticks(low: float, high: float, max_ticks: int, whole: bool) -> list[float]:
    step = round_step(high - low, max_ticks)
    step = max(step, 1.0) if whole else step
    return [count * step for count in range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)]


def _log_ticks(low: float, high: float, max_ticks: int) -> list[float]:
    leads = (1, 2, 5) if 3 * (high - low) <= max_ticks or high - low < 2 else (1,)
    powers = range(math.floor(low), math.ceil(high) + 1, math.ceil((high - low) / max_ticks))
    return [lead * 10.0**power for power in powers for lead in leads if low <= power + math.log10(lead) <= high]


def tick_text(value: float, largest: float = 0.0) -> str:
    """In the same multiple as the largest tick of its axis."""
    for size, word in ((1e12, "T"), (1e9, "B"), (1e6, "M")):
        if value and size <= max(abs(value), largest) < 1000 * size and value % (size / 100) == 0:
            return f"{given(value / size)}{word}".replace("-", "−")
    return given(value).replace("-", "−")
