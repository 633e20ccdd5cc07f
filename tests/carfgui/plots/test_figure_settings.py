"""Zooming a figure, and giving it a title and axes that the study keeps."""

import datetime
from xml.etree import ElementTree

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import engine
from carfgui.briefing.contents import gather
from carfgui.briefing.figure_data import figure_table
from carfgui.briefing.subjects import run_scenarios
from carfgui.plots.date_ticks import date_ticks
from carfgui.plots.scales import scale_for
from engine.catalog import analysis_for
from engine.core.figure import Axis
from engine.core.serial_dates import from_serial, to_serial
from engine.study.format import load_study, save_study
from engine.study.model import Scenario, Study
from engine.study.own_text import STALE_MARK
from tests.helpers import force, phase

LEFT, PLAIN = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
TANKS = Scenario("carf", "Tanks", force((1, [phase(mttl=100)]), quantity=58), id="tanks")


@pytest.fixture
def view(analyst):
    analyst.window.document.reset(Study(scenarios=(TANKS,)), None)
    return analyst.settle().results.figures.view


def ends(view):
    return [end for scale in view.drawing.scales for end in (scale.value_at(scale.low), scale.value_at(scale.high))]


def pixel_of(view, x, y):
    return view.drawing.plot.getViewBox().mapViewToScene(QPointF(x, y))


def turn_wheel(view, at, notches, keys=PLAIN):
    rest = QPoint(), QPoint(0, 120 * notches), Qt.MouseButton.NoButton, keys, Qt.ScrollPhase.NoScrollPhase, False
    QApplication.sendEvent(view.drawing.view.viewport(), QWheelEvent(at, at, *rest))


def set_figure(analyst, title="", x=("", ""), y=("", ""), log=False):
    def fill_in(dialog):
        QTest.keyClicks(dialog.title.box, title)
        for line, texts in ((dialog.x_line, x), (dialog.y_line, y)):
            line.low.setText(texts[0])
            line.high.setText(texts[1])
        dialog.y_line.log.setChecked(log)
        analyst.click("OK", dialog)
        analyst.messages.append(dialog.complaint.text())
        if dialog.isVisible():
            dialog.reject()

    with analyst.answering(fill_in):
        analyst.click("Title and axes")


def test_the_wheel_zooms_about_the_pointer_a_drag_pans_and_reset_shows_all(analyst, view):
    whole, viewport = ends(view), view.drawing.view.viewport()
    turn_wheel(view, pixel_of(view, 10, 5), 3)
    assert ends(view) == pytest.approx(
        [at + (end - at) / 1.25**3 for at, end in zip((10, 10, 5, 5), whole, strict=True)], abs=0.05
    )
    zoomed, start, end = ends(view), pixel_of(view, 12, 6).toPoint(), pixel_of(view, 10, 7).toPoint()
    QTest.mousePress(viewport, LEFT, pos=start)
    QTest.mouseMove(viewport, end)
    QTest.mouseRelease(viewport, LEFT, pos=end)
    assert ends(view) == pytest.approx(
        [old + shift for old, shift in zip(zoomed, (2, 2, -1, -1), strict=True)], abs=0.1
    )
    assert not analyst.window.document.is_modified
    analyst.click("Reset zoom")
    assert ends(view) == whole


def test_a_zoom_holds_through_an_edit_goes_into_the_export_and_ends_with_the_figure(analyst, view, tmp_path):
    turn_wheel(view, pixel_of(view, 25, 5), 8, Qt.KeyboardModifier.ShiftModifier)
    zoomed = ends(view)
    analyst.type_in(analyst.field("quantity"), "60")
    assert ends(analyst.settle().results.figures.view) == zoomed
    with analyst.answering(tmp_path / "figure.svg"):
        analyst.menu("Briefing", "Export the figure")
    words = {text.strip() for text in ElementTree.parse(tmp_path / "figure.svg").getroot().itertext()}
    assert {"22", "24"} <= words
    assert "30" not in words
    analyst.results.figures.picker.pick("distribution")
    assert not view.is_zoomed


def test_the_keyboard_zooms_pans_and_resets(analyst, view):
    whole = ends(view)
    analyst.focus(view)
    for key in (Qt.Key.Key_Plus, Qt.Key.Key_Right):
        analyst.press(key)
    span = whole[1] - whole[0]
    assert ends(view)[:2] == pytest.approx([whole[0] + 0.18 * span, whole[1] - 0.02 * span], abs=0.05)
    analyst.press(Qt.Key.Key_Home)
    assert ends(view) == whole


def test_a_title_and_axes_are_saved_undone_and_briefed(analyst, view, tmp_path):
    set_figure(analyst, "Tank <losses>", x=("5", "20"), y=("1", "1/0.01"), log=True)
    assert (view.figure.heading, ends(view)) == ("Tank <losses>", pytest.approx([5, 20, 1, 100]))
    assert "beyond the ends" in analyst.results.figures.read_out.text()
    save_study(analyst.study, tmp_path / "study.carf")
    saved = load_study(tmp_path / "study.carf")
    page = gather(saved, run_scenarios(saved)).sections[0].pages[0]
    assert (page.title, page.figure.x.limits, page.figure.y.limits, page.figure.y.log) == (
        "Tank <losses>",
        (5, 20),
        (1, 100),
        True,
    )
    analyst.menu("Edit", "Undo")
    assert view.figure.heading.startswith("By day 30")
    analyst.window.document.reset(saved, None)
    assert analyst.settle().results.figures.view.figure.heading == "Tank <losses>"


def test_a_title_is_marked_while_the_numbers_differ(analyst, view):
    set_figure(analyst, "We lose 15")
    analyst.type_in(analyst.field("quantity"), "80")
    assert analyst.settle().results.figures.view.figure.heading == f"{STALE_MARK} We lose 15"
    analyst.type_in(analyst.field("quantity"), "58")
    assert analyst.settle().results.figures.view.figure.heading == "We lose 15"


def test_the_title_of_scenarios_drawn_together_goes_to_their_comparison_alone(analyst):
    set_figure(analyst, "The reserve saves three")
    study = Study(scenarios=tuple(analyst.study.of_kind("carf")), briefing=analyst.study.briefing)
    titled = [page for page in gather(study, run_scenarios(study)).pages if page.figure and page.figure.own_title]
    assert [(page.key.subject, page.title) for page in titled] == [("compare:carf", "The reserve saves three")]


def test_a_worked_example_joins_the_study_with_its_title(analyst):
    analyst.window.show_kind("repair-shop")
    set_figure(analyst.settle(), "Our shop")
    assert [key.subject for key in analyst.study.briefing.figures] == [analyst.study.of_kind("repair-shop")[0].id]


@pytest.mark.parametrize(
    ("settings", "complaint"),
    [
        ({"x": ("20", "5")}, "Day of combat: the first end must come before the second."),
        ({"y": ("0", ""), "log": True}, "Losses so far: the ends of a log scale must be above 0."),
        ({"x": ("", "1,500")}, "Day of combat: an end is unclear as ‘1,500’: write 1500 or 1.5."),
    ],
)
def test_ends_that_cannot_be_are_refused_by_name(analyst, view, settings, complaint):
    set_figure(analyst, **settings)
    assert analyst.messages[-1] == complaint
    assert not analyst.study.briefing.figures


def test_an_end_beyond_the_data_and_a_log_scale_of_zeros_still_make_an_axis():
    beyond = scale_for(Axis("x", limits=(50, None)), [[0, 10]], padding=0)
    assert (beyond.low, beyond.high, beyond.crops_values) == (50, 60, True)
    assert "without 0 or less" in scale_for(Axis("x", log=True), [[0, 10, 100]], padding=0).caption


def test_dated_records_have_dates_on_the_axis_and_take_dates_as_its_ends(analyst):
    analyst.window.show_kind("poisson-test")
    set_figure(analyst.settle(), x=("03/04/2024", ""))
    assert "must be a date such as 5 Mar 2024" in analyst.messages[-1]
    set_figure(analyst, x=("1 Mar 2024", "2024-06-30"))
    across = analyst.results.figures.view.drawing.scales[0]
    assert [text for _, text in across.ticks(5)] == ["Mar 2024", "Apr 2024", "May 2024", "Jun 2024"]
    first_week = dict(
        zip(
            "sxy",
            next(row for row in figure_table(analyst.results.figures.view.figure).rows() if row[0] == "Failures"),
            strict=False,
        )
    )
    assert "2024-01-01" <= first_week["x"] <= "2024-01-07"


def test_monthly_readiness_lies_on_its_own_months():
    inputs = analysis_for("readiness-trend").example.inputs
    months = [datetime.date(2019 + index // 12, index % 12 + 1, 1) for index in range(len(inputs["series"]))]
    series = [row | {"period": f"{month:%b %Y}"} for row, month in zip(inputs["series"], months, strict=True)]
    changes = [{"name": "Change", "from_period": "May 2022"}]
    figure = engine.run("readiness-trend", inputs | {"series": series, "interventions": changes}).figures[0]
    assert figure.x.dates
    assert list(map(from_serial, figure.marks[0].x)) == months
    assert from_serial(figure.marks[-1].x) == datetime.date(2022, 5, 1)


@pytest.mark.parametrize("days", [0.5, 3, 40, 400, 4000, 40_000, 4e6])
def test_date_ticks_are_few_and_in_range(days):
    low = to_serial(datetime.date(2023, 12, 30))
    ticks = date_ticks(low, low + days, 6)
    assert 1 <= len(ticks) <= 7
    assert all(low <= at <= low + days and text.endswith(str(from_serial(at).year)) for at, text in ticks)
