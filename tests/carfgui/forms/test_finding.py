"""Find and filter, editing a filtered table, filling the window, and going from a bar or a warning to its row."""

import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from carfgui.widgets.row_query import ColumnCells, matching_rows
from engine.core.mentions import rows_named
from engine.study.model import Scenario, Study
from tests.analyst import CONTROL

SORTS = ("Truck", "Radio", "Pump")
ITEMS = [{"item": f"{SORTS[row % 3]} {row}", "quantity": 10 + row, "mttl": 400 - row} for row in range(300)]
ITEMS[200] |= {"current_carf": 0.14}  # A proportion: the CARF is 13.9%.
PUMPS = list(range(2, 300, 3))


@pytest.fixture
def table(analyst):
    analyst.window.document.reset(Study(scenarios=(Scenario("equipment-list", "List", {"items": ITEMS}),)), None)
    return analyst.settle().field("items")


def find(analyst, owner, text, column=None):
    analyst.focus(owner.view)
    analyst.press(Qt.Key.Key_F, CONTROL)
    if column:
        analyst.choose(owner.find_bar.column_choice, column)
    QTest.keyClicks(owner.find_bar.box, text)


def shown(owner):
    return [row for row in range(owner.model.rowCount()) if not owner.view.isRowHidden(row)]


def select(analyst, table, top, bottom, name):
    analyst.select_cell(table, top, name)
    while table.view.currentIndex().row() < bottom:
        analyst.press(Qt.Key.Key_Down, Qt.KeyboardModifier.ShiftModifier)


def changed(analyst):
    return {row: new for row, (old, new) in enumerate(zip(ITEMS, analyst.inputs["items"], strict=True)) if old != new}


def test_a_filter_hides_rows_and_changes_no_result(analyst, table):
    before = analyst.report
    find(analyst, table, "pUMP")
    assert shown(table) == PUMPS
    assert table.find_bar.count.text() == "Showing 100 of 300 rows"
    assert analyst.report == before
    assert not analyst.window.document.is_modified
    analyst.press(Qt.Key.Key_Escape)
    assert len(shown(table)) == 300


def test_an_edit_changes_the_row_that_is_seen_and_that_row_stays(analyst, table):
    find(analyst, table, "pump")
    analyst.set_cell(table, 5, "item", "Hose")
    assert changed(analyst) == {5: ITEMS[5] | {"item": "Hose"}}
    assert shown(table) == PUMPS
    analyst.menu("Edit", "Undo")
    assert changed(analyst) == {}


def test_copy_paste_and_clear_pass_over_hidden_rows(analyst, table):
    find(analyst, table, "pump")
    select(analyst, table, 2, 8, "quantity")
    analyst.press(Qt.Key.Key_C, CONTROL)
    assert QApplication.clipboard().text().split() == ["12", "15", "18"]
    analyst.paste(table, "7")
    assert {row: new["quantity"] for row, new in changed(analyst).items()} == {2: 7, 5: 7, 8: 7}
    analyst.select_cell(table, 8, "quantity")
    analyst.paste(table, "1\n2")
    assert {row: new["quantity"] for row, new in changed(analyst).items()} == {2: 7, 5: 7, 8: 1, 11: 2}
    select(analyst, table, 2, 5, "quantity")
    analyst.press(Qt.Key.Key_Delete)
    assert [row for row, new in changed(analyst).items() if "quantity" not in new] == [2, 5]


def test_delete_takes_only_rows_on_show_and_a_new_row_is_seen(analyst, table):
    find(analyst, table, "pump")
    select(analyst, table, 2, 8, "item")
    analyst.click("Delete", table)
    assert analyst.inputs["items"] == [each for row, each in enumerate(ITEMS) if row not in (2, 5, 8)]
    assert [analyst.inputs["items"][row]["item"] for row in shown(table)] == [f"Pump {row}" for row in PUMPS[3:]]
    analyst.click("Add row", table)
    assert analyst.inputs["items"][shown(table)[1]] == {}
    analyst.menu("Edit", "Undo")
    analyst.menu("Edit", "Undo")
    assert shown(table) == PUMPS


def test_sorting_keeps_the_filter_on_the_same_items(analyst, table):
    find(analyst, table, ">= 307", "Quantity")
    table.sort_by(0)
    assert {analyst.inputs["items"][row]["item"] for row in shown(table)} == {"Truck 297", "Radio 298", "Pump 299"}


def test_typing_cannot_change_a_row_that_the_filter_has_hidden(analyst, table):
    analyst.select_cell(table, 0, "quantity")
    find(analyst, table, "pump")
    QTest.keyClicks(table.view, "5\r")
    assert 0 not in changed(analyst)


def test_find_without_hiding_steps_through_the_rows(analyst, table):
    find(analyst, table, "radio 29", "Item")
    table.find_bar.filter.setChecked(False)
    visited = []
    for _ in range(5):
        QTest.keyClick(table.find_bar.box, Qt.Key.Key_Return)
        visited.append(table.view.currentIndex().row())
    assert (visited, len(shown(table))) == ([229, 292, 295, 298, 229], 300)


def test_a_result_table_is_filtered_and_sorted_through_an_edit(analyst, table):
    results = analyst.results.tables
    find(analyst, results, "> 25", "CARF, %")
    assert shown(results) == [296, 297, 298, 299]  # 1 − exp(−30 / MTTL) passes 25% below an MTTL of 104.3.
    analyst.set_cell(table, 0, "mttl", "50")
    assert shown(analyst.settle().results.tables) == [0, 296, 297, 298, 299]
    for _ in range(2):
        results.sort_by(2)
    analyst.click("Copy", results)
    copied = [line.split("\t")[0] for line in QApplication.clipboard().text().splitlines()]
    assert copied == ["Item", "Truck 0", "Pump 299", "Radio 298", "Truck 297", "Pump 296"]


@pytest.mark.parametrize(
    ("query", "rows"),
    [
        ("tank", [0, 1]),
        ("= tank", [0]),
        ("<> Tank", [1, 2]),
        ("1500", [0]),
        ("<1500", [1]),
        ("= 2.5", [1]),
        ("=", [2]),
        ("(a+", []),
    ],
)
def test_queries(query, rows):
    columns = [ColumnCells(["Tank", "Tank, light", "Boat"]), ColumnCells(["1,500", "2.50", ""], [1500, 2.5, None])]
    assert matching_rows(query, columns).nonzero()[0].tolist() == rows


def test_a_filter_follows_the_results_from_one_table_to_another(analyst, table):
    results = analyst.results.tables
    find(analyst, results, "r")
    for key in ("results", "items", "results", "items"):
        results.picker.pick(key)
        columns = results.model.table.columns
        texts = ["".join(each.text_at(row) for each in columns).lower() for row in range(results.model.rowCount())]
        assert shown(results) == [row for row, text in enumerate(texts) if "r" in text]


def test_a_test_that_cannot_be_made_says_why_and_hides_nothing(analyst, table):
    find(analyst, table, "> lots")
    assert table.find_bar.count.text() == "What follows > must be a number, not ‘lots’."
    assert len(shown(table)) == 300


def test_a_long_table_takes_the_free_height_and_a_short_one_does_not(analyst, table):
    before = table.view.height()
    analyst.window.resize(1366, 1000)
    analyst.qtbot.waitUntil(lambda: table.view.height() > before + 250)
    analyst.window.show_kind("spares-kit")
    QTest.qWait(30)
    assert analyst.field("parts").height() < 300


def test_a_table_fills_the_window_is_edited_there_and_goes_back(analyst, table):
    analyst.focus(table.view)
    analyst.press(Qt.Key.Key_F11)
    analyst.qtbot.waitUntil(lambda: table.view.width() > 1300 and table.view.height() > 520)
    analyst.set_cell(table, 1, "quantity", "99")
    assert changed(analyst) == {1: ITEMS[1] | {"quantity": 99}}
    analyst.press(Qt.Key.Key_Escape)
    analyst.qtbot.waitUntil(lambda: table.view.width() < 700)


def test_a_figure_that_fills_the_window_is_greyed_when_stale_and_leaves_with_its_tab(analyst, table):
    figures = analyst.results.figures
    analyst.click("Fill the window", figures)
    analyst.qtbot.waitUntil(lambda: figures.view.width() > 1300)
    table.model.setData(table.model.index(0, 2), "lots")
    analyst.qtbot.waitUntil(lambda: not figures.view.isEnabled())
    analyst.menu("View", "Planning")
    assert not figures.frame.is_enlarged
    assert not figures.view.isVisible()


def test_a_click_on_a_bar_goes_to_its_row_even_through_a_filter(analyst, table):
    find(analyst, table, "truck")
    view = analyst.results.figures.view
    at = view.drawing.plot.getViewBox().mapViewToScene(QPointF(5, 1)).toPoint()
    QTest.mouseClick(view.drawing.view.viewport(), Qt.MouseButton.LeftButton, pos=at)
    assert table.view.currentIndex().row() == analyst.results.tables.view.currentIndex().row() == 298
    assert 298 in shown(table)


def test_a_click_on_a_numbered_bar_goes_to_that_number(analyst):
    analyst.window.show_kind("repair-shop")
    analyst.settle().results.figures.picker.pick("down")
    view, tables = analyst.results.figures.view, analyst.results.tables
    at = view.drawing.plot.getViewBox().mapViewToScene(QPointF(3, 1)).toPoint()
    QTest.mouseClick(view.drawing.view.viewport(), Qt.MouseButton.LeftButton, pos=at)
    assert (tables.picker.key, tables.model.index(tables.view.currentIndex().row(), 0).data()) == ("down", "3")


def test_a_click_on_a_warning_goes_to_the_row_that_it_names(analyst, table):
    QTest.mouseClick(analyst.results.summary.warnings.lines[0], Qt.MouseButton.LeftButton)
    assert table.view.currentIndex().row() == analyst.results.tables.view.currentIndex().row() == 200


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("Tank", [0, 4]),
        ("Tank recovery (flagged)", [1]),
        ("Check Radio 12 and Tank, for 40 days.", [3, 0, 4]),
        ("Tankers are late.", []),
        ("Tank re…ery", [1]),
        ("40", [5]),
    ],
)
def test_look_alike_names_are_told_apart(text, rows):
    assert rows_named(text, [["Tank", "Tank recovery", "Radio 1", "Radio 12", "Tank", "40"]]) == rows
