"""The axes of a native chart."""

import math
from typing import NamedTuple

from carfgui.briefing.slide_charts.book import Options, font, literal
from carfgui.plots.marks import extent
from carfgui.plots.scales import Scale, scale_for
from carfgui.widgets.theme import LIGHT
from engine.core.figure import Figure
from engine.core.rounding import round_step
from engine.core.wording import exact, shortened

_MAX_TICKS = 7
_MAX_CAPTION_LETTERS = 90
_STEPS_IN_DAYS = (1, 2, 7, 14, 28, 56, 91, 182, 365, 730, 1826, 3652)
_MAX_DATES = 6


class AxisReach(NamedTuple):
    low: float
    high: float
    step: float | None
    """None on a log axis."""


def scales_of(figure: Figure) -> tuple[Scale, Scale]:
    across, up = zip(*(extent(mark, figure) for mark in figure.marks), strict=True)
    return scale_for(figure.x, across, padding=0), scale_for(figure.y, up, padding=0)


def reach_of(scale: Scale) -> AxisReach:
    """PowerPoint counts its ticks from the low end, so an end is made round unless the analyst has set it."""
    ends = [scale.value_at(scale.low), scale.value_at(scale.high)]
    step = None if scale.axis.log else _step(scale)
    if step is None:
        rounded = [10.0 ** math.floor(scale.low + 1e-9), 10.0 ** math.ceil(scale.high - 1e-9)]
    elif scale.axis.dates:
        rounded = [math.floor(scale.low), math.ceil(scale.high)]
    else:
        rounded = [step * math.floor(scale.low / step + 1e-9), step * math.ceil(scale.high / step - 1e-9)]
    low, high = (rounded[end] if scale.axis.limits[end] is None else ends[end] for end in (0, 1))
    return AxisReach(float(exact(low)), float(exact(high)), step)


def plain_axis(caption: str) -> Options:
    options: Options = {"num_font": font(), "label_position": "low", "line": {"color": LIGHT.muted}}
    if caption:
        options |= {"name": literal(shortened(caption, _MAX_CAPTION_LETTERS)), "name_font": font()}
    return options


def value_axis(scale: Scale) -> Options:
    low, high, step = reach_of(scale)
    spacing = {"log_base": 10} if step is None else {"major_unit": step}
    look = {"major_gridlines": {"visible": True, "line": {"color": LIGHT.grid}}, "num_format": _tick_format(scale)}
    return plain_axis(scale.caption) | look | {"min": low, "max": high, "crossing": "min"} | spacing


def _step(scale: Scale) -> float:
    span = scale.high - scale.low
    if scale.axis.dates:
        return next((days for days in _STEPS_IN_DAYS if span / days <= _MAX_DATES), math.ceil(span / _MAX_DATES))
    step = max(round_step(span, _MAX_TICKS), float(scale.axis.whole))
    return float(f"{step:.3g}")  # Or the labels would read 1.74999999.


def _tick_format(scale: Scale) -> str:
    """Long numbers are written as in the window, such as 160M. Each comma after the digits divides by 1,000."""
    low, high, step = reach_of(scale)
    if scale.axis.dates:
        return "d mmm yyyy"
    if step is None:  # "General" would write 1E-06.
        return "[<1]0.############;#,##0" if low >= 1e-12 and math.log10(low).is_integer() else "General"
    if step % 1 or low % 1:
        return "General"
    for size, suffix in ((1e9, ',,,"B"'), (1e6, ',,"M"')):
        if max(-low, high) >= size and step % (size / 10) == 0 and low % (size / 10) == 0:
            digits = ("#,##0.0" if step % size or low % size else "#,##0") + suffix
            return f"{digits};-{digits};0"
    return "#,##0"
