import gc

import pytest
from PySide6.QtCore import QEvent, QPointF, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QWidgetItem
from shiboken6 import Shiboken

from tests.analyst import CONTROL


@pytest.fixture
def equipment(analyst):
    analyst.window.show_kind("equipment-list")
    return analyst.settle().field("items")


def names(analyst):
    return [row.get("item") for row in analyst.inputs["items"]]


def test_a_wrong_value_stays_is_marked_and_takes_the_results_away(analyst):
    days = analyst.field("days")
    analyst.type_in(days, "3o")
    analyst.settle().press(Qt.Key.Key_Tab)
    assert (days.box.text(), days.box.property("wrong")) == ("3o", True)
    assert "Period must be a number, not ‘3o’" in analyst.results.notice.text()
    assert not analyst.results.figures.view.isEnabled()
    analyst.menu("Briefing", "Export the figure")  # Neither opens a dialog.
    analyst.menu("Briefing", "Export the table")
    analyst.type_in(days, "2,5")
    assert analyst.report["headline"].endswith("in 2.5 days).")
    assert not days.box.property("wrong")


def test_a_typed_number_is_one_step_to_undo(analyst):
    analyst.type_in(analyst.field("quantity"), "1234")
    analyst.press(Qt.Key.Key_Z, CONTROL)
    assert analyst.field("quantity").box.text() == "58"
    assert not analyst.window.isWindowModified()
    analyst.press(Qt.Key.Key_Y, CONTROL)
    assert analyst.inputs["quantity"] == 1234


def test_undo_from_the_menu_takes_back_a_cell_that_is_still_open(analyst):
    analyst.type_in(analyst.field("quantity"), "9")
    before = analyst.settle().study
    analyst.set_cell(analyst.field("groups", 0, "phases"), 0, "mttl", "77", enter=False)
    analyst.menu("Edit", "Undo")
    assert analyst.settle().study == before


def test_arrow_keys_step_a_number(analyst):
    analyst.focus(analyst.field("confidence").box)
    analyst.press(Qt.Key.Key_Up)
    assert analyst.inputs["confidence"] == 0.91


def test_every_edit_undoes_and_redoes_and_shows_its_place(analyst):
    scenarios, history = analyst.tab.scenario_list, [analyst.study]

    def rename():
        analyst.click("Rename", scenarios)
        QTest.keyClicks(editor := scenarios.list.indexWidget(scenarios.list.currentIndex()), "Mine")
        QTest.keyClick(editor, Qt.Key.Key_Return)

    for step in (
        lambda: analyst.click("Copy", scenarios),
        rename,
        lambda: QTest.keyClicks(scenarios.notes, "A note. "),
        lambda: QTest.keyClick(scenarios.list, Qt.Key.Key_Space),
        lambda: analyst.click("Add group"),
        lambda: analyst.click("Remove group"),
        lambda: scenarios.presets.actions()[1].trigger(),
        lambda: analyst.click("Delete", scenarios),
        lambda: (analyst.window.show_kind("implied-mttl"), analyst.choose(analyst.field("law").box, "Gamma")),
    ):
        step()
        assert analyst.settle().study != history[-1]
        history.append(analyst.study)
    for earlier in reversed(history[:-1]):
        analyst.menu("Edit", "Undo")
        assert analyst.study == earlier
    assert analyst.tab.kind == "carf"
    for later in history[1:]:
        analyst.menu("Edit", "Redo")
        assert analyst.study == later
    assert analyst.tab.kind == "implied-mttl"


def test_ticked_scenarios_are_overlaid_and_a_broken_one_is_named(analyst):
    legend, scenarios = analyst.results.figures.view.drawing.legend, analyst.tab.scenario_list.list
    assert {"Baseline", "With reserve"} <= set(legend.names)
    analyst.type_in(analyst.field("days"), "-1")
    scenarios.setCurrentRow(1)
    assert "“Baseline” is ticked but not drawn" in analyst.settle().results.summary.warnings.text()
    assert "Expected losses" in legend.names


def test_the_pointer_reads_the_curve(analyst):
    drawing = analyst.results.figures.view.drawing
    at = drawing.plot.getViewBox().mapViewToScene(QPointF(5, 10.51))  # 58 (1 - exp(-5 / 25))
    QTest.mouseMove(analyst.window.windowHandle(), drawing.view.viewport().mapTo(analyst.window, at.toPoint()))
    assert analyst.results.figures.read_out.text() == "Baseline  ·  Day of combat: 5  ·  Losses so far: 10.5 tanks"


def test_the_tab_key_follows_the_form(analyst):
    analyst.click("Add group")
    analyst.focus(analyst.field("groups", 0, "phases").view)
    visited = []
    for _ in range(4):
        analyst.press(Qt.Key.Key_Tab)
        visited.append(QApplication.focusWidget())
    assert visited[1:3] == [analyst.field("groups", 1, "name").box, analyst.field("groups", 1, "share").box]


def test_cells_from_excel_land_at_the_selection_and_extend_the_table(analyst, equipment):
    analyst.select_cell(equipment, 5, "item")
    analyst.paste(equipment, 'Truck, 5" gun\t1 200\t90,5\tWeibull\t2\r\n007\t3\t40\t\t\r\n')
    assert analyst.inputs["items"][5:] == [
        {"item": 'Truck, 5" gun', "quantity": 1200, "mttl": 90.5, "law": "weibull", "shape": 2}
        | {"current_carf": 0.035, "unit_cost": 27000},
        {"item": "007", "quantity": 3, "mttl": 40},
    ]


def test_an_ambiguous_paste_is_asked_about(analyst, equipment):
    analyst.select_cell(equipment, 0, "mttl")
    with analyst.answering("It is 1 500"):
        analyst.paste(equipment, "MTTL\n1,500\n2,250\n")
    assert [row["mttl"] for row in analyst.inputs["items"][:2]] == [1500, 2250]


def test_the_preview_matches_columns_and_asks(analyst, equipment):
    def settle_it(preview):
        assert not preview.replace_button.isEnabled()
        analyst.choose(preview.view.roles.column_boxes["mttl"], "Lasts")
        assert not preview.replace_button.isEnabled()
        analyst.choose(preview.view.questions.boxes["decimal"], "it is 1.5")
        assert "Line 3: Quantity must be a number" in preview.view.notes.toPlainText()
        analyst.click("Add to the table", preview)

    with analyst.answering(settle_it):
        analyst.paste(equipment, "Name\tQty\tLasts\nMast\t4\t1,500\nBoat\tmany\t20\n")
    assert analyst.inputs["items"][6:] == [
        {"item": "Mast", "quantity": 4, "mttl": 1.5},
        {"item": "Boat", "quantity": "many", "mttl": 20},
    ]
    analyst.settle()
    assert equipment.complaint.text() == "Row 8: Quantity must be a number, not ‘many’."


def test_rows_are_sorted_added_cleared_and_deleted(analyst, equipment):
    header = equipment.view.horizontalHeader()
    at = QPointF(header.sectionViewportPosition(2) + 20, 10).toPoint()
    QTest.mouseClick(header.viewport(), Qt.MouseButton.LeftButton, pos=at)
    assert [row["quantity"] for row in analyst.inputs["items"]] == [24, 58, 94, 96, 310, 420]
    equipment.sort_by(2)
    assert names(analyst)[:2] == ["Radios", "Trucks"]
    analyst.select_cell(equipment, 0, "item")
    analyst.click("Add row")
    assert names(analyst)[:3] == ["Radios", None, "Trucks"]
    analyst.click("Delete", equipment)
    analyst.press(Qt.Key.Key_Delete)
    assert names(analyst)[:3] == ["Radios", None, "Generators"]


def test_looking_into_a_cell_does_not_round_it(analyst):
    analyst.tab.scenario_list.presets.actions()[5].trigger()
    analyst.set_cell(analyst.field("groups", 0, "phases"), 0, "slope", "")
    assert analyst.inputs["groups"][0]["phases"][0]["slope"] == 1 / 150


def test_lines_keep_their_weight_on_a_dense_screen(analyst, monkeypatch):
    view = analyst.results.figures.view
    usual = [item.pen().widthF() for item in view.drawing.items]
    monkeypatch.setattr(view, "devicePixelRatioF", lambda: 2.0)
    QApplication.sendEvent(view, QEvent(QEvent.Type.DevicePixelRatioChange))
    assert [item.pen().widthF() / 2 for item in view.drawing.items] == usual


def test_a_removed_card_leaves_no_handle_on_freed_memory(analyst):
    def handles_after_a_round():
        analyst.click("Add group")
        analyst.click("Remove group")
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
        gc.collect()
        return sum(isinstance(each, QWidgetItem) for each in Shiboken.getAllValidWrappers())

    assert handles_after_a_round() == handles_after_a_round()
