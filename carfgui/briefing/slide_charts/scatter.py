"""Lines, points and intervals as an XY chart. Intervals are error bars, and names down the side are data labels."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from carfgui.briefing.slide import Box, ruler_for
from carfgui.briefing.slide_charts.axes import plain_axis, reach_of, scales_of, value_axis
from carfgui.briefing.slide_charts.bars import HEIGHT_UNDER_ROWS, LINE_SPACING, MIN_NAME_SIZE
from carfgui.briefing.slide_charts.book import MAX_NAME_LETTERS, TEXT_SIZE, ChartBook, Options, font, literal
from carfgui.briefing.slide_charts.looks import NOTHING, colour_of, series_look
from carfgui.plots.scales import Scale, positions
from engine.core.arrays import FloatArray
from engine.core.figure import Bars, Figure, Intervals, Line, Mark, Numbers, Points, Rule
from engine.core.wording import brief

_MAX_SHARE_FOR_NAMES = 0.42
_LEGEND_KEY_WIDTH, _MARGIN = 60, 12
"""In points."""
_WIDTH_OF_A_KEY = 8
"""In points. A bar's own line would be far too broad for the legend, so a second series stands there for it."""


def is_scatter(figure: Figure) -> bool:
    """Bars can stand behind intervals that lie on their sides, as broad lines."""
    forms = {type(mark) for mark in figure.marks}
    allowed = {Line, Points, Intervals, Rule} | ({Bars} if figure.is_sideways and Intervals in forms else set())
    return bool(forms) and forms <= allowed and not figure.x.categories


@dataclass(frozen=True)
class _Trace:
    """One series of the chart."""

    name: str
    x: FloatArray
    y: FloatArray
    options: Options = field(default_factory=dict)
    in_legend: bool = False


def scatter_chart(book: ChartBook, figure: Figure, box: Box) -> Any:
    x, y = scales_of(figure)
    chart = book.new_chart(type="scatter", subtype="straight_with_markers")
    rows = _NamedRows(figure, box) if figure.is_sideways else None
    traces = [each for mark in figure.marks for each in _traces(book, mark, x, y, rows) if len(each.x)]
    if rows:
        traces.append(rows.names_at(reach_of(x).low))
        chart.set_plotarea({"layout": rows.layout, "fill": NOTHING})
    for index, trace in enumerate(traces):
        blanks = max(len(each.x) for each in traces[index:]) - len(
            trace.x
        )  # LibreOffice loses a series that a longer one follows.
        across = book.column(x.axis.caption, np.pad(trace.x, (0, blanks), "edge"))
        up = np.pad(trace.y, (0, blanks), constant_values=np.nan)
        book.add_series(chart, trace.name, up, {"categories": across, **trace.options}, in_legend=trace.in_legend)
    chart.set_x_axis(value_axis(x) | ({"label_position": "next_to"} if rows else {}))
    chart.set_y_axis(rows.axis(y) if rows else value_axis(y))
    return chart


class _NamedRows:
    """The layout of a figure with names down its side. The chart must be told what room to leave for them."""

    def __init__(self, figure: Figure, box: Box) -> None:
        entries = [ruler_for(TEXT_SIZE).width_of(mark.name) + _LEGEND_KEY_WIDTH for mark in figure.marks if mark.name]
        legend = len(entries) * max(entries, default=0)  # Its columns are all as wide.
        under = HEIGHT_UNDER_ROWS - _MARGIN + LINE_SPACING * TEXT_SIZE * float(np.ceil(legend / box.width))
        height, count = max(box.height - under - _MARGIN, _MARGIN), len(figure.y.categories)
        self.row_height = height / (count + 0.2)
        self._size = min(max(int(self.row_height / 1.1), MIN_NAME_SIZE), TEXT_SIZE)
        self._every = int(np.ceil(self._size / self.row_height))
        ruler = ruler_for(self._size)
        letters = min(int(_MAX_SHARE_FOR_NAMES * box.width / ruler.width_of("n")), MAX_NAME_LETTERS)
        self._names = [brief(name, letters) for name in figure.y.categories]
        left = min(max(map(ruler.width_of, self._names)) + _MARGIN, box.width / 2)
        width = box.width - left - 2 * _MARGIN
        self.layout = {
            "x": left / box.width,
            "y": _MARGIN / 2 / box.height,
            "width": width / box.width,
            "height": height / box.height,
        }

    def names_at(self, edge: float) -> _Trace:
        rows, look = np.arange(0.0, len(self._names), self._every), font(self._size)
        names = [{"value": literal(name) or " ", "font": look} for name in self._names[:: self._every]]
        labels = {"value": True, "position": "left", "font": look, "custom": names}
        return _Trace(
            "Row", np.full(len(rows), edge), rows, {"line": NOTHING, "marker": {"type": "none"}, "data_labels": labels}
        )

    def axis(self, scale: Scale) -> Options:
        ends = {"min": scale.low, "max": scale.high, "reverse": True, "crossing": "max"}
        hidden = {"label_position": "none", "major_tick_mark": "none", "major_gridlines": {"visible": False}}
        return plain_axis("") | ends | hidden


def _traces(book: ChartBook, mark: Mark, x: Scale, y: Scale, rows: _NamedRows | None) -> Iterator[_Trace]:
    name, is_listed = mark.name or (x if rows else y).axis.label, bool(mark.name)
    if isinstance(mark, (Line, Points)):
        is_placed = np.isfinite(positions(x.axis, mark.x))
        up = np.where(np.isfinite(positions(y.axis, mark.y)), mark.y, np.nan)
        yield _Trace(name, np.asarray(mark.x, dtype=float)[is_placed], up[is_placed], series_look(mark), is_listed)
    elif isinstance(mark, Rule):
        across, along = (
            np.array(_ends(scale) if at is None else (at, at), dtype=float) for scale, at in ((x, mark.x), (y, mark.y))
        )
        if np.isfinite(positions(x.axis, across) + positions(y.axis, along)).all():
            yield _Trace(name, across, along, series_look(mark), is_listed)
    elif isinstance(mark, Intervals):
        yield _intervals(book, mark, name, x if rows else y, is_sideways=bool(rows))
    elif isinstance(mark, Bars) and rows:
        ends, at = _stretches(np.full(len(mark.values), mark.base), mark.values, mark.positions, x)
        for width, points in ((max(mark.width * rows.row_height, 1), slice(None)), (_WIDTH_OF_A_KEY, slice(1))):
            look = {"line": {"color": colour_of(mark), "transparency": 70, "width": width}, "marker": {"type": "none"}}
            yield _Trace(name, ends[points], at[points], look, is_listed and points.stop == 1)


def _intervals(book: ChartBook, mark: Intervals, name: str, scale: Scale, *, is_sideways: bool) -> _Trace:
    """An error bar from each end to the other. A line joins them too, since LibreOffice draws no sideways bars."""
    ends, at = _stretches(mark.low, mark.high, mark.positions, scale)
    plus, minus = np.zeros(len(ends)), np.zeros(len(ends))
    plus[0::3] = minus[1::3] = ends[1::3] - ends[0::3]
    line = {"color": colour_of(mark), "width": 1.5}
    bars = book.error_bars(name, line, has_caps=True, plus=plus.tolist(), minus=minus.tolist())
    look = {"line": line, "marker": {"type": "none"}, "x_error_bars" if is_sideways else "y_error_bars": bars}
    if is_sideways:
        return _Trace(name, ends, at, look, bool(mark.name))
    return _Trace(name, np.repeat(at[::3], 3), np.where(np.isnan(at), np.nan, ends), look, bool(mark.name))


def _stretches(low: Numbers, high: Numbers, places: Numbers, scale: Scale) -> tuple[FloatArray, FloatArray]:
    """The two ends of each with its place, and then a point with no place, which keeps it from the next."""
    low, high = (np.clip(np.asarray(each, dtype=float), *_ends(scale)) for each in (low, high))
    is_known, at = np.isfinite(low + high), np.asarray(places, dtype=float)
    ends, at = np.column_stack([low, high, high]), np.column_stack([at, at, np.full(len(at), np.nan)])
    return ends[is_known].ravel(), at[is_known].ravel()


def _ends(scale: Scale) -> tuple[float, float]:
    return (scale.low, scale.high) if scale.axis.categories else reach_of(scale)[:2]
