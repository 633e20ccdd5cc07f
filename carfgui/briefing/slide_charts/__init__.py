"""A figure as a native PowerPoint chart, which the analyst can edit, where PowerPoint has its form.

XlsxWriter writes each chart and its data, since python-pptx has no error bars and cannot mix areas with lines.
"""

from collections.abc import Callable
from typing import Any

from pptx.enum.chart import XL_CHART_TYPE

from carfgui.briefing.slide import Box
from carfgui.briefing.slide_charts.axes import reach_of, scales_of
from carfgui.briefing.slide_charts.banded import banded_chart, is_banded
from carfgui.briefing.slide_charts.bars import bar_chart, is_bars
from carfgui.briefing.slide_charts.book import ChartBook
from carfgui.briefing.slide_charts.defaults import spell_out_defaults
from carfgui.briefing.slide_charts.scatter import is_scatter, scatter_chart
from carfgui.briefing.slide_template import in_emu
from engine.core.figure import Figure

ChartMaker = Callable[[ChartBook, Figure, Box], Any]
_FORMS: tuple[tuple[Callable[[Figure], bool], ChartMaker], ...] = (
    (is_bars, bar_chart),
    (is_banded, banded_chart),
    (is_scatter, scatter_chart),
)


def has_native_form(figure: Figure) -> bool:
    """PowerPoint numbers a log axis only at every tenfold step, so a shorter one would have a single number."""
    if not any(suits(figure) for suits, _ in _FORMS):
        return False
    reaches = (reach_of(scale) for scale in scales_of(figure) if scale.axis.log)
    return all(high / low > 9.99 for low, high, _ in reaches)


def add_chart(slide: Any, box: Box, figure: Figure) -> None:
    make, book = next(make for suits, make in _FORMS if suits(figure)), ChartBook()
    book.finish(make(book, figure, box))
    frame = slide.shapes.add_chart(XL_CHART_TYPE.XY_SCATTER, *in_emu(box), book)
    spell_out_defaults(frame.chart.element)
