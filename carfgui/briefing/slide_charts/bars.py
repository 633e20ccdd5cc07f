"""A figure of bars alone, as a bar or column chart."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from carfgui.briefing.slide import Box
from carfgui.briefing.slide_charts.axes import plain_axis, scales_of, value_axis
from carfgui.briefing.slide_charts.book import MAX_NAME_LETTERS, TEXT_SIZE, ChartBook, font
from carfgui.briefing.slide_charts.looks import colour_of
from engine.core.figure import Axis, Bars, Figure, Rule
from engine.core.wording import brief, given

HEIGHT_UNDER_ROWS, MIN_NAME_SIZE = 70, 7
"""In points."""
LINE_SPACING = 1.35
_MAX_NUMBERS_NAMED = 14


def is_bars(figure: Figure) -> bool:
    """Bars from one base. A rule can be done without if it is only a detail, or if it marks that base."""
    bases = {mark.base for mark in figure.marks if isinstance(mark, Bars) and len(mark.positions)}
    others = [mark for mark in figure.marks if not isinstance(mark, Bars)]
    spare = all(isinstance(mark, Rule) and (mark.detail or {mark.x, mark.y} & bases) for mark in others)
    across = figure.y if figure.is_sideways else figure.x
    return len(bases) == 1 and spare and not (figure.x.log or figure.y.log) and across.limits == (None, None)


def bar_chart(book: ChartBook, figure: Figure, box: Box) -> Any:
    marks = [mark for mark in figure.marks if isinstance(mark, Bars) and len(mark.positions)]
    across, along = scales_of(figure)[:: -1 if figure.is_sideways else 1]
    names, slots, side_by_side = _slots(across.axis, marks)
    chart = book.new_chart(type="bar" if figure.is_sideways else "column")
    layout = {"categories": book.column(across.caption, names), "gap": 40, "overlap": 0 if side_by_side else 100}
    for mark, own_slots in zip(marks, slots, strict=True):
        values = np.full(len(names), np.nan)
        values[own_slots] = mark.values
        look = {
            "fill": {"color": colour_of(mark, 0.35 if mark.pattern_number else 1.0)},
            "border": {"color": colour_of(mark)},
        }
        book.add_series(chart, mark.name or along.axis.label, values, layout | look, in_legend=bool(mark.name))

    categories, numbers = plain_axis(across.caption), value_axis(along) | {"crossing": marks[0].base}
    if figure.is_sideways:  # With the first name at the top, the numbers would move up there too.
        categories |= {"reverse": True, "crossing": "max"}
        numbers["label_position"] = "next_to"
        fitting = int((box.height - HEIGHT_UNDER_ROWS) / len(names) / LINE_SPACING)
        if MIN_NAME_SIZE <= fitting < TEXT_SIZE:  # Otherwise every other name would be left out.
            categories |= {"num_font": font(fitting), "interval_unit": 1}
    elif not across.axis.categories:
        categories["interval_unit"] = math.ceil(len(names) / _MAX_NUMBERS_NAMED)
    chart.set_x_axis(numbers if figure.is_sideways else categories)
    chart.set_y_axis(categories if figure.is_sideways else numbers)
    return chart


def _slots(axis: Axis, marks: Sequence[Bars]) -> tuple[list[str], list[list[int]], bool]:
    """The categories, the category of each bar of each mark, and whether the marks stand side by side."""
    drawn = [np.asarray(mark.positions, dtype=float) for mark in marks]
    at = [np.round(each) if axis.categories or axis.whole else each for each in drawn]
    side_by_side = any((one != other).any() for one, other in zip(drawn, at, strict=True))
    positions = np.arange(len(axis.categories)) if axis.categories else np.unique(np.concatenate(at))
    names = [brief(name, MAX_NAME_LETTERS) or " " for name in axis.categories] or [
        given(float(index)) for index in positions
    ]
    return names, [np.searchsorted(positions, each).tolist() for each in at], side_by_side
