import datetime
import io

import numpy as np
import openpyxl
import pytest

from carfgui.briefing.slide_charts import has_native_form
from engine.core.figure import Axis, Band, Figure, Intervals, Line, Points, Rule
from engine.core.serial_dates import to_serial
from tests.decks import chart_of

pytestmark = pytest.mark.usefixtures("application")


def figure(*marks, x=None, y=None):
    return Figure("f", "", "", x or Axis("x"), y or Axis("y"), marks)


def numbers(chart, path):
    return [float(text) for text in chart.element.xpath(f"{path}//c:v/text()")]


def test_it_has_round_axes_and_no_series_shorter_than_the_next():
    chart = chart_of(
        figure(Line("Short", [0, 4], [1.41, 1.73]), Line("Long", range(5), [1.5] * 5), Rule("Limit", y=1.6))
    )
    axis, series = chart.value_axis, chart.plots[0].series
    assert (axis.minimum_scale, axis.maximum_scale, axis.major_unit) == (1.4, 1.75, 0.05)
    assert [list(each.values) for each in series] == [[1.41, 1.73, None, None, None], [1.5] * 5, [1.6, 1.6]]
    assert chart.element.xpath("//c:smooth/@val") == ["0"] * 3


@pytest.mark.parametrize(
    ("top", "written"),
    [(3.5, "General"), (700_000, "#,##0"), (3e6, '#,##0.0,,"M"'), (160e6, '#,##0,,"M"'), (6e9, '#,##0,,,"B"')],
)
def test_it_writes_millions_as_the_window_does(top, written):
    assert chart_of(figure(Line("", [0, 1], [0, top]))).value_axis.tick_labels.number_format.split(";")[0] == written


def test_two_bands_that_cross_are_filled_between_their_own_edges():
    x = np.array([0, 1, 7, 30])
    chart = chart_of(figure(Band("A", x, x - 5, x + 2), Band("B", x, 20 - x, 23 - x, colour=1), Line("Mean", x, x)))
    areas, lines = chart.plots
    along = np.linspace(0, 30, len(lines.series[0].values))
    edges = np.cumsum([series.values for series in areas.series], axis=0)
    assert edges == pytest.approx(np.array([along - 5, along + 2, 20 - along, 23 - along]))
    assert lines.series[0].values == pytest.approx(along)
    assert [bool(series._element.xpath("c:spPr/a:solidFill//a:alpha")) for series in areas.series] == [0, 1, 0, 1]
    assert [label for label in areas.categories if label] == ["0", "5", "10", "15", "20", "25", "30"]


def test_points_beside_a_band_keep_their_values_and_stay_within_a_lines_width():
    x = np.array([0, 0.37e6, 2.9875e6, 4e6])
    chart = chart_of(figure(Band("", x, x * 0, x * 0 + 1), Points("Plan", [2.9875e6], [0.4167])))
    values = chart.plots[1].series[0].values
    (step,) = [index for index, value in enumerate(values) if value is not None]
    assert values[step] == 0.4167
    assert step / (len(values) - 1) == pytest.approx(2.9875 / 4, abs=0.0025)


def test_points_too_close_for_the_steps_give_a_picture_and_are_not_lost():
    assert not has_native_form(figure(Band("", [0, 100], [0, 0], [1, 1]), Points("", [50, 50.001], [0.2, 0.8])))


def test_intervals_are_error_bars_beside_their_names():
    names = ["=1+1", "Go!A1", "<b>x</b>"]
    low, high = [1, 2, 4], [3, 7, 5]
    chart = chart_of(
        figure(Intervals("90%", range(3), low, high), Points("", [2, 3, 4.5], range(3)), y=Axis("", categories=names))
    )
    first = "//c:ser[1]"
    assert chart.element.xpath(f"{first}/c:errBars/c:errDir/@val") == ["x"]
    assert numbers(chart, f"{first}/c:xVal")[::3] == low
    assert numbers(chart, f"{first}/c:errBars/c:plus")[::3] == [2, 5, 1]
    assert [text.replace("\N{WORD JOINER}", "") for text in chart.element.xpath("//c:dLbl//a:t/text()")] == names
    sheet = openpyxl.load_workbook(io.BytesIO(chart.part.chart_workbook.xlsx_part.blob)).active
    assert "f" not in {cell.data_type for row in sheet for cell in row}


def test_the_analysts_ends_and_log_scale_are_the_charts():
    chart = chart_of(
        figure(Line("", [0, 50], [1, 900]), x=Axis("x", limits=(3, None)), y=Axis("y", log=True, limits=(None, 400)))
    )
    assert (chart.category_axis.minimum_scale, chart.category_axis.maximum_scale) == (3, 50)
    assert (chart.value_axis.minimum_scale, chart.value_axis.maximum_scale) == (1, 400)
    assert chart.element.xpath("//c:logBase/@val") == ["10"]


def test_dates_are_excels_own():
    days = [to_serial(datetime.date(2024, 1, 1)), to_serial(datetime.date(2024, 3, 1))]
    chart = chart_of(figure(Line("", days, [1, 2]), x=Axis("Date", dates=True)))
    assert [openpyxl.utils.datetime.from_excel(each).month for each in numbers(chart, "//c:xVal")] == [1, 3]
    assert chart.category_axis.tick_labels.number_format == "d mmm yyyy"


def test_a_log_axis_too_short_to_be_numbered_gives_a_picture():
    line = Line("", [100, 9000], [1, 2])
    assert has_native_form(figure(line, x=Axis("x", log=True, limits=(500, 5000))))
    assert not has_native_form(figure(line, x=Axis("x", log=True, limits=(500, 4000))))
