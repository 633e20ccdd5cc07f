"""A figure with bands, as lines over stacked areas.

An XY chart cannot be filled, and an area chart needs evenly spaced categories. So the marks are read off at even steps.
Each of their own points goes to the nearest step with its value unchanged, and the steps between are interpolated.
"""

import math
from typing import Any

import numpy as np

from carfgui.briefing.slide import Box
from carfgui.briefing.slide_charts.axes import plain_axis, reach_of, scales_of, value_axis
from carfgui.briefing.slide_charts.book import ChartBook, Options
from carfgui.briefing.slide_charts.looks import NOTHING, colour_of, line_of, series_look
from carfgui.plots.date_ticks import date_text
from carfgui.plots.scales import Scale, positions, tick_text
from engine.core.arrays import FloatArray
from engine.core.figure import Band, Figure, Line, Numbers, Points, Rule

_LEAST_STEPS, _MOST_STEPS = 240, 1200
"""With the least, no point moves by more than a line's width."""
_TRANSPARENCY = 78


def is_banded(figure: Figure) -> bool:
    """Curves must run from left to right, and no two points of a series may share a step."""
    bands = [mark for mark in figure.marks if isinstance(mark, Band)]
    if not bands or figure.x.categories or figure.y.categories or (figure.y.log and len(bands) > 1):
        return False
    if not {type(mark) for mark in figure.marks} <= {Band, Line, Points, Rule}:
        return False
    if any((np.diff(mark.x) < 0).any() for mark in figure.marks if isinstance(mark, (Band, Line))):
        return False
    steps = _Steps(figure)
    points = (steps.nearest(mark.x) for mark in figure.marks if isinstance(mark, Points))
    return all(len(np.unique(each)) == len(each) for each in points)


class _Steps:
    """The categories along the horizontal axis."""

    def __init__(self, figure: Figure) -> None:
        self.scale = scales_of(figure)[0]
        low, high, tick = reach_of(self.scale)
        self._start, end = positions(self.scale.axis, [low, high]).tolist()
        ticks = (end - self._start) / (tick or 1)
        drawn = [positions(self.scale.axis, mark.x) for mark in figure.marks if isinstance(mark, (Band, Line, Points))]
        least = math.ceil(min(max(_LEAST_STEPS, 2 * max(map(len, drawn))), _MOST_STEPS) / ticks)
        in_ticks = (np.concatenate(drawn) - self._start) / (tick or 1)
        exact = (
            count
            for count in range(least, 2 * least + 1)
            if np.allclose(count * in_ticks, np.round(count * in_ticks), rtol=0, atol=1e-6)
        )
        self.to_a_tick = next(exact, least)
        self._width = (tick or 1) / self.to_a_tick
        self.count = math.ceil(ticks * self.to_a_tick - 1e-6) + 1

    @property
    def values(self) -> list[float]:
        return [float(f"{self.scale.value_at(self._start + step * self._width):.12g}") for step in range(self.count)]

    @property
    def labels(self) -> list[str]:
        """Blank between the ticks, since LibreOffice cannot be told to skip any."""
        ticks = self.values[:: self.to_a_tick]
        largest = 0 if self.scale.axis.log else max(map(abs, ticks))
        labels = [""] * self.count
        labels[:: self.to_a_tick] = [date_text(at) if self.scale.axis.dates else tick_text(at, largest) for at in ticks]
        return labels

    def nearest(self, x: Numbers) -> FloatArray:
        """The step of each. It may lie off the chart, or be NaN."""
        steps: FloatArray = np.round((positions(self.scale.axis, x) - self._start) / self._width)
        return steps

    def curve(self, x: Numbers, y: Numbers) -> FloatArray:
        """NaN beyond its ends, and in its gaps."""
        steps = self.nearest(x)
        is_placed = np.isfinite(steps)
        if not is_placed.any():
            return np.full(self.count, np.nan)
        values = np.asarray(y, dtype=float)[is_placed]
        return np.asarray(np.interp(np.arange(self.count), steps[is_placed], values, left=np.nan, right=np.nan))

    def points(self, x: Numbers, y: Numbers) -> FloatArray:
        steps, values = self.nearest(x), np.full(self.count, np.nan)
        is_on_show = (steps >= 0) & (steps < self.count)
        values[steps[is_on_show].astype(int)] = np.asarray(y, dtype=float)[is_on_show]
        return values


def banded_chart(book: ChartBook, figure: Figure, _box: Box) -> Any:
    steps, y = _Steps(figure), scales_of(figure)[1]
    book.column(steps.scale.axis.caption + ", as Excel counts days" * figure.x.dates, steps.values)
    categories = {"categories": book.column("Label", steps.labels)}
    areas = _areas(book, figure, steps, y, categories)
    if others := [mark for mark in figure.marks if not isinstance(mark, Band)]:
        lines = book.new_chart(type="line")
        for mark in others:
            values, options = _line_series(book, mark, steps, y)
            drawable = np.where(np.isfinite(positions(y.axis, values)), values, np.nan)
            book.add_series(lines, mark.name or y.axis.label, drawable, categories | options, in_legend=bool(mark.name))
        areas.combine(lines)
    spacing: Options = {"interval_unit": steps.to_a_tick, "major_tick_mark": "none", "position_axis": "on_tick"}
    across: Options = plain_axis(steps.scale.caption) | spacing | {"text_axis": True}
    across["num_font"] |= {"rotation": 360}  # XlsxWriter's way to ask for no turn at all.
    areas.set_x_axis(across)
    areas.set_y_axis(value_axis(y))
    return areas


def _areas(book: ChartBook, figure: Figure, steps: _Steps, y: Scale, categories: Options) -> Any:
    """Each band is stacked on an unseen area, which leads from the top of the last band to its own foot."""
    chart, (floor, ceiling, _) = book.new_chart(type="area", subtype="stacked"), reach_of(y)
    top = np.zeros(steps.count)
    for mark in (mark for mark in figure.marks if isinstance(mark, Band)):
        low, high = (np.clip(steps.curve(mark.x, edge), floor, ceiling) for edge in (mark.low, mark.high))
        is_known = np.isfinite(low + high)
        foot = np.interp(np.arange(steps.count), np.flatnonzero(is_known), low[is_known]) if is_known.any() else top
        depth, name = np.where(is_known, high - low, 0), mark.name or y.axis.label
        unseen = {"fill": NOTHING, "border": NOTHING}
        book.add_series(chart, f"Up to the foot of {name}", foot - top, categories | unseen, in_legend=False)
        filled = {"fill": {"color": colour_of(mark), "transparency": _TRANSPARENCY}, "border": NOTHING}
        book.add_series(chart, name, depth, categories | filled, in_legend=bool(mark.name))
        top = foot + depth
    return chart


def _line_series(book: ChartBook, mark: Any, steps: _Steps, y: Scale) -> tuple[FloatArray, Options]:
    """An upright rule is an error bar from the foot of the chart to its top."""
    if isinstance(mark, (Line, Points)):
        return (steps.curve if isinstance(mark, Line) else steps.points)(mark.x, mark.y), series_look(mark)
    if mark.x is None:
        return np.full(steps.count, mark.y, dtype=float), series_look(mark)
    low, high, _ = reach_of(y)
    height = book.error_bars("Height of a rule", line_of(mark), has_caps=False, plus=[high - low] * steps.count)
    return steps.points([mark.x], [low]), series_look(mark) | {"y_error_bars": height}
