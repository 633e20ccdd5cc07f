"""A figure as a native PowerPoint chart, which the analyst can edit, where PowerPoint has its form."""

import io
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import xlsxwriter
from pptx.chart.data import CategoryChartData, XyChartData
from pptx.dml.color import RGBColor
from pptx.enum.chart import XL_AXIS_CROSSES, XL_CHART_TYPE, XL_LEGEND_POSITION, XL_MARKER_STYLE, XL_TICK_LABEL_POSITION
from pptx.enum.dml import MSO_LINE
from pptx.oxml import parse_xml
from pptx.oxml.ns import nsdecls
from pptx.util import Pt

from carfgui.briefing.slide_template import Box
from carfgui.briefing.workbook import write_text
from carfgui.plots.marks import extent
from carfgui.plots.scales import Scale, positions, scale_for
from carfgui.widgets.theme import LIGHT
from engine.core.figure import Axis, Band, Bars, Figure, Line, Mark, Numbers, Points, Rule
from engine.core.wording import brief, exact, given, shortened

TEXT_SIZE = 14
_MAX_NAME_LETTERS = 60
_HEIGHT_UNDER_BARS, _MIN_NAME_SIZE = 70, 7
"""In points."""
_LINE_SPACING = 1.35
_DASHES = (MSO_LINE.SOLID, MSO_LINE.DASH, MSO_LINE.SQUARE_DOT, MSO_LINE.DASH_DOT, MSO_LINE.LONG_DASH)
_MARKERS = (XL_MARKER_STYLE.CIRCLE, XL_MARKER_STYLE.DIAMOND, XL_MARKER_STYLE.SQUARE, XL_MARKER_STYLE.TRIANGLE)


def has_native_form(figure: Figure) -> bool:
    return _is_xy(figure) or _is_bars(figure)


def add_chart(slide: Any, box: Box, figure: Figure) -> None:
    chart, listed = (_add_xy if _is_xy(figure) else _add_bars)(slide, box, figure)
    chart.has_title, chart.font.size, chart.has_legend = False, Pt(TEXT_SIZE), any(listed)
    if chart.has_legend:
        chart.legend.position, chart.legend.include_in_layout = XL_LEGEND_POSITION.BOTTOM, False
        for index in reversed([index for index, shown in enumerate(listed) if not shown]):
            entry = f'<c:legendEntry {nsdecls("c")}><c:idx val="{index}"/><c:delete val="1"/></c:legendEntry>'
            chart.legend._element.insert(1, parse_xml(entry))


def _is_xy(figure: Figure) -> bool:
    plain_axes = not (figure.x.categories or figure.y.categories)
    return plain_axes and bool(figure.marks) and all(isinstance(m, (Line, Points, Band, Rule)) for m in figure.marks)


def _is_bars(figure: Figure) -> bool:
    """Bars from one base. A rule can be done without if it is only a detail, or if it marks that base."""
    bases = {mark.base for mark in figure.marks if isinstance(mark, Bars) and len(mark.positions)}
    others = [mark for mark in figure.marks if not isinstance(mark, Bars)]
    spare = all(isinstance(mark, Rule) and (mark.detail or {mark.x, mark.y} & bases) for mark in others)
    return len(bases) == 1 and spare and not (figure.x.log or figure.y.log)


class _TextStaysText:
    """python-pptx would write a name such as =1+1 into the chart's workbook as a formula."""

    _workbook_writer: Any

    @property
    def xlsx_blob(self) -> bytes:
        data = io.BytesIO()
        with xlsxwriter.Workbook(data, {"in_memory": True}) as book:
            sheet = book.add_worksheet()
            sheet.add_write_handler(str, write_text)
            self._workbook_writer._populate_worksheet(book, sheet)
        return data.getvalue()


class _XyData(_TextStaysText, XyChartData):
    pass


class _BarData(_TextStaysText, CategoryChartData):
    pass


@dataclass(frozen=True)
class _Trace:
    mark: Mark
    name: str
    x: Numbers
    y: Numbers
    listed: bool


def _traces(mark: Mark, x: Scale, y: Scale) -> Iterator[_Trace]:
    name, listed = mark.name or y.axis.label, bool(mark.name)
    if isinstance(mark, (Line, Points)):
        yield _Trace(mark, name, mark.x, mark.y, listed)
    elif isinstance(mark, Band):  # An XY chart cannot fill between curves, so a band is its two edges.
        yield _Trace(mark, name, mark.x, mark.low, listed)
        yield _Trace(mark, f"{name}, upper edge", mark.x, mark.high, False)
    elif isinstance(mark, Rule):
        across, up = (_limits(scale)[:2] if at is None else [at, at] for scale, at in ((x, mark.x), (y, mark.y)))
        yield _Trace(mark, name, across, up, listed)


def _points(trace: _Trace, x: Scale, y: Scale) -> list[tuple[float, float | None]]:
    placed, known = np.isfinite(positions(x.axis, trace.x)), np.isfinite(positions(y.axis, trace.y))
    return [(float(trace.x[at]), float(trace.y[at]) if known[at] else None) for at in np.flatnonzero(placed).tolist()]


def _add_xy(slide: Any, box: Box, figure: Figure) -> tuple[Any, list[bool]]:
    x, y = _scales(figure)
    traces = [trace for mark in figure.marks for trace in _traces(mark, x, y) if len(trace.x)]
    data: Any = _XyData()  # type: ignore[no-untyped-call]
    points = [_points(trace, x, y) for trace in traces]
    for index, (trace, own) in enumerate(zip(traces, points, strict=True)):
        series = data.add_series(shortened(trace.name, _MAX_NAME_LETTERS))
        blanks = max(map(len, points[index:])) - len(own)  # LibreOffice loses a series that a longer one follows.
        for across, up in own + [(across, None) for across, _ in own[-1:]] * blanks:
            series.add_data_point(across, up)
    chart = slide.shapes.add_chart(XL_CHART_TYPE.XY_SCATTER_LINES, *box.in_emu, data).chart
    for series, trace in zip(chart.plots[0].series, traces, strict=True):
        _style_trace(series, trace.mark)
    _style_value_axis(chart.category_axis, x)
    _style_value_axis(chart.value_axis, y)
    return chart, [trace.listed for trace in traces]


def _style_trace(series: Any, mark: Mark) -> None:
    line, marker, is_band = series.format.line, series.marker, isinstance(mark, Band)
    series.smooth = False
    if isinstance(mark, Points):
        line.fill.background()
        marker.style, marker.size = _MARKERS[mark.pattern_number % len(_MARKERS)], 9 if len(mark.x) < 100 else 4
        marker.format.fill.solid()
        marker.format.fill.fore_color.rgb = marker.format.line.color.rgb = _colour(mark)
        return
    marker.style = XL_MARKER_STYLE.NONE
    line.color.rgb = _colour(mark, 0.45 if is_band else 1.0)
    line.width = Pt(2.75 if isinstance(mark, Line) and mark.colour is not None else 1.25)
    line.dash_style = MSO_LINE.SOLID if is_band else _DASHES[mark.pattern_number % len(_DASHES)]


def _add_bars(slide: Any, box: Box, figure: Figure) -> tuple[Any, list[bool]]:
    marks = [mark for mark in figure.marks if isinstance(mark, Bars) and len(mark.positions)]
    across, along = _scales(figure)[:: -1 if figure.is_sideways else 1]
    names, slots, side_by_side = _slots(across.axis, marks)
    data: Any = _BarData()  # type: ignore[no-untyped-call]
    data.categories = names
    for mark, own_slots in zip(marks, slots, strict=True):
        known = {
            index: float(value) for index, value in zip(own_slots, mark.values, strict=True) if math.isfinite(value)
        }
        data.add_series(
            shortened(mark.name or along.axis.label, _MAX_NAME_LETTERS), list(map(known.get, range(len(names))))
        )
    form = XL_CHART_TYPE.BAR_CLUSTERED if figure.is_sideways else XL_CHART_TYPE.COLUMN_CLUSTERED
    chart = slide.shapes.add_chart(form, *box.in_emu, data).chart
    plot, categories = chart.plots[0], chart.category_axis
    plot.vary_by_categories, plot.gap_width, plot.overlap = False, 40, 0 if side_by_side else 100
    for series, mark in zip(plot.series, marks, strict=True):
        series.invert_if_negative = False
        series.format.fill.solid()
        series.format.fill.fore_color.rgb = _colour(mark, 0.35 if mark.pattern_number else 1.0)
        series.format.line.color.rgb = _colour(mark)
    _style_axis(categories, across.axis)
    _style_value_axis(chart.value_axis, along)
    categories.reverse_order = figure.is_sideways
    if figure.is_sideways:  # With the first name at the top, the numbers would move up there too.
        chart.value_axis.tick_label_position = XL_TICK_LABEL_POSITION.NEXT_TO_AXIS
        chart.value_axis._element.crosses.val = XL_AXIS_CROSSES.MAXIMUM
        fitting = int((box.height - _HEIGHT_UNDER_BARS) / len(names) / _LINE_SPACING)
        if _MIN_NAME_SIZE <= fitting < TEXT_SIZE:  # Otherwise every other name would be left out.
            categories.tick_labels.font.size = Pt(fitting)
            _label_every(categories, 1)
    elif not across.axis.categories:
        _label_every(categories, math.ceil(len(names) / 14))
    chart.value_axis.crosses_at = marks[0].base
    return chart, [bool(mark.name) for mark in marks]


def _label_every(categories: Any, step: int) -> None:
    skip = parse_xml(f'<c:tickLblSkip {nsdecls("c")} val="{step}"/>')
    categories._element.insert_element_before(skip, "c:tickMarkSkip", "c:noMultiLvlLbl", "c:extLst")


def _slots(axis: Axis, marks: Sequence[Bars]) -> tuple[list[str], list[list[int]], bool]:
    """The categories, the category of each bar of each mark, and whether the marks stand side by side."""
    drawn = [np.asarray(mark.positions, dtype=float) for mark in marks]
    at = [np.round(each) if axis.categories or axis.whole else each for each in drawn]
    side_by_side = any((one != other).any() for one, other in zip(drawn, at, strict=True))
    positions = np.arange(len(axis.categories)) if axis.categories else np.unique(np.concatenate(at))
    names = [brief(name, _MAX_NAME_LETTERS) for name in axis.categories] or [given(float(index)) for index in positions]
    return names, [np.searchsorted(positions, each).tolist() for each in at], side_by_side


def _scales(figure: Figure) -> tuple[Scale, Scale]:
    across, up = zip(*(extent(mark, figure) for mark in figure.marks), strict=True)
    return scale_for(figure.x, across, padding=0), scale_for(figure.y, up, padding=0)


def _limits(scale: Scale) -> tuple[float, float, float | None]:
    """The ends and the step of an axis. PowerPoint counts its ticks from the low end, so that must be round."""
    if scale.axis.log:
        return 10.0 ** math.floor(scale.low), 10.0 ** math.ceil(scale.high), None
    ticks = [at for at, _ in scale.ticks(7)]
    step = ticks[1] - ticks[0] if len(ticks) > 1 else max(scale.high - scale.low, float(scale.axis.whole))
    step = float(f"{step:.3g}")  # Or the labels would read 1.74999999.
    low, high = step * math.floor(scale.low / step + 1e-9), step * math.ceil(scale.high / step - 1e-9)
    return float(exact(low)), float(exact(high)), step


def _style_value_axis(target: Any, scale: Scale) -> None:
    _style_axis(target, scale.axis)
    low, high, step = _limits(scale)
    target.minimum_scale, target.maximum_scale, target.major_unit = low, high, step
    target.has_major_gridlines = True
    target.major_gridlines.format.line.color.rgb = RGBColor.from_string(LIGHT.grid[1:])
    target.tick_labels.number_format = _tick_format(step, max(-low, high))
    target.crosses = XL_AXIS_CROSSES.MINIMUM
    if scale.axis.log:
        target._element.scaling.insert(0, parse_xml(f'<c:logBase {nsdecls("c")} val="10"/>'))


def _tick_format(step: float | None, largest: float) -> str:
    """Long numbers are written as in the window, such as 160M. Each comma after the digits divides by 1,000."""
    if not step or step % 1:
        return "General"
    for size, suffix in ((1e9, ',,,"B"'), (1e6, ',,"M"')):
        if largest >= size and step % (size / 10) == 0:
            digits = ("#,##0.0" if step % size else "#,##0") + suffix
            return f"{digits};-{digits};0"
    return "#,##0"


def _style_axis(target: Any, axis: Axis) -> None:
    target.tick_label_position = XL_TICK_LABEL_POSITION.LOW
    target.has_title = bool(axis.caption)
    if axis.caption:
        target.axis_title.text_frame.text = shortened(axis.caption, _MAX_NAME_LETTERS)
        font = target.axis_title.text_frame.paragraphs[0].runs[0].font
        font.size, font.bold = Pt(TEXT_SIZE), False


def _colour(mark: Mark, strength: float = 1.0) -> Any:
    return RGBColor.from_string(LIGHT.blend(LIGHT.colour(mark.colour), strength).name()[1:])
