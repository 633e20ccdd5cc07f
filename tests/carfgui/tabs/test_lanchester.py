from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QScrollArea

from carfgui.plots.view import FigureView
from engine.core.figure import Axis, Figure, Line
from engine.lanchester.battle.presets import PRESETS

LEFT = Qt.MouseButton.LeftButton


@pytest.fixture
def commander(analyst):
    analyst.window.show_kind("lanchester")
    analyst.tab.scenario_list.presets.actions()[0].trigger()
    return analyst.settle()


def test_a_drag_moves_the_curves_keeps_the_axes_and_is_one_undo_step(commander):
    slider, view = commander.field("x", "strength").slider, commander.results.figures.view
    top, place, seen = view.drawing.scales[1].high, view.geometry(), []
    QTest.mousePress(slider, LEFT, pos=slider.rect().center())
    for pixels in (5, 10, 15):
        QTest.mouseMove(slider, slider.rect().center() - QPoint(pixels, 0))
        commander.settle()
        seen.append(view.figure.marks[0].y[0])
        assert (view.drawing.scales[1].high, view.geometry()) == (top, place)
    QTest.mouseRelease(slider, LEFT, pos=slider.rect().center() - QPoint(15, 0))
    assert 1000 > seen[0] > seen[1] > seen[2] == commander.inputs["x"]["strength"]
    commander.qtbot.waitUntil(lambda: view.drawing.scales[1].high < top)
    commander.menu("Edit", "Undo")
    assert commander.inputs["x"]["strength"] == 1000
    assert slider.value() == 50


def test_a_slider_works_by_keys_and_reaches_further_from_its_end(commander):
    editor = commander.field("y", "kill_rate").number
    commander.focus(editor.slider)
    commander.press(Qt.Key.Key_Right)
    assert editor.box.text() == "0.041"
    for expected in (0.1, 0.2):
        commander.press(Qt.Key.Key_End)
        assert commander.inputs["y"]["kill_rate"] == expected
    assert commander.report["values"]["winner"] == "y"


def test_the_tab_key_crosses_both_sides_of_a_line(commander):
    x, y, reached = commander.field("x", "strength"), commander.field("y", "strength"), []
    commander.focus(x.box)
    for _ in range(4):
        commander.press(Qt.Key.Key_Tab)
        reached.append(commander.window.focusWidget())
    assert reached == [x.slider, y.box, y.slider, commander.field("x", "kill_rate").number.box]


def test_a_percentage_slider_stops_short_of_its_limit(commander):
    commander.focus(commander.field("x", "breakpoint_share").slider)
    commander.press(Qt.Key.Key_End)
    assert commander.report["values"]["x_final"] == pytest.approx(990)


def test_a_rate_becomes_a_schedule_and_a_number_again(commander):
    rate = commander.field("y", "reinforcement")
    rate.scheduled.trigger()
    commander.set_cell(rate.table, 0, "at", "10")
    commander.set_cell(rate.table, 0, "value", "many")
    commander.settle()
    assert rate.table.complaint.text() == "Row 1: Rate must be a number, not ‘many’."
    assert "Side Y, reinforcement, row 1" in commander.results.notice.text()
    commander.paste(rate.table, "50")
    assert commander.inputs["y"]["reinforcement"] == [{"at": 10, "value": 50}]
    assert commander.report["values"]["winner"] == "y"
    rate.scheduled.trigger()
    assert (rate.number.box.text(), rate.table.isVisible()) == ("50", False)


def test_a_wrong_number_is_marked_on_its_own_side(commander):
    commander.type_in(commander.field("y", "kill_rate").number, "-2")
    commander.settle()
    assert commander.field("y").complaints["kill_rate"].text() == "Side Y: Kill rate must be at least 0, not -2."
    assert not commander.field("x").complaints["kill_rate"].isVisible()


def test_a_kill_rate_from_a_rate_of_fire(commander):
    def fill_in(dialog):
        for name, text in (("shots", "20"), ("hours", "2"), ("kill_probability", "0.5"), ("share_firing", "25")):
            dialog.form.editor(name).box.selectAll()
            QTest.keyClicks(dialog.form.editor(name).box, text)
        commander.click("Use this rate", dialog)

    with commander.answering(fill_in):
        commander.field("x", "kill_rate").from_gunnery.trigger()
    assert commander.inputs["x"]["kill_rate"] == 0.05


def test_the_map_stays_on_show_through_an_edit(commander):
    results, keys = commander.results, []
    results.figures.picker.pick("map")
    commander.window.runner.updated.connect(lambda: keys.append(results.figures.picker.key))
    commander.type_in(commander.field("duration"), "5")
    commander.settle()
    assert set(keys) == {"map"}
    assert results.figures.view.figure is results.report.figures[2]


def test_a_figure_that_is_awaited_keeps_its_picture_but_cannot_be_copied(application, qtbot):
    view, figure = FigureView(), Figure("key", "Title", "Finding", Axis("x"), Axis("y"), [Line("", [0, 1], [0, 1])])
    qtbot.addWidget(view)
    view.show_figure(figure)
    items = view.drawing.items
    view.show_figure(replace(figure, marks=[]))
    assert (view.drawing.items, view.figure) == (items, None)


def test_a_figure_is_drawn_again_only_if_it_looks_different(application, qtbot):
    def figure(top):
        return Figure("key", "Title", "Finding", Axis("x"), Axis("y"), [Line("", [0, 1], [0, top])])

    view = FigureView()
    qtbot.addWidget(view)
    view.show_figure(figure(1))
    items, twin = list(view.drawing.items), figure(1)
    view.show_figure(twin)
    assert (view.drawing.items, view.figure) == (items, twin)
    view.show_figure(figure(2))
    assert view.drawing.items != items


def test_every_preset_fits_the_form(commander):
    for preset in PRESETS:
        next(each for each in commander.tab.scenario_list.presets.actions() if each.text() == preset.name).trigger()
        assert commander.report["values"]["winner"] != "none"
        assert commander.tab.findChild(QScrollArea).horizontalScrollBar().maximum() == 0
