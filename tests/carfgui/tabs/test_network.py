"""The supply network in the window."""

import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QTreeWidgetItemIterator

from carfgui.forms.editor import Edit
from tests.engine.availability.network.plain import PlainNetwork
from tests.engine.availability.network.test_inputs import NETWORK, PARTS, SITES
from tests.helpers import save_workbook


@pytest.fixture
def planner(analyst):
    analyst.menu("File", "New")
    analyst.window.show_kind("spares-network")
    return analyst.settle()


def click_on(analyst, x, y):
    drawing = analyst.results.figures.view.drawing
    at = drawing.plot.getViewBox().childGroup.sceneTransform().map(QPointF(x, y))
    QTest.mouseClick(drawing.view.viewport(), Qt.MouseButton.LeftButton, pos=at.toPoint())


def test_a_click_on_the_curve_picks_that_plan_and_undo_takes_it_back(planner):
    before, point = planner.inputs, planner.report["tables"]["curve"][20]
    click_on(planner, point["cost"], 100 * point["availability"])
    assert planner.inputs == {**before, "budget": point["cost"]}
    assert planner.report["values"]["availability"] == pytest.approx(point["availability"], abs=0.003)
    planner.menu("Edit", "Undo")
    assert planner.inputs == before
    click_on(planner.settle(), point["cost"], 65)
    assert planner.inputs == before


def test_the_button_checks_the_plan_on_show(planner):
    planner.tab.form.edited.emit(Edit(("replications",), 5, "change Replications"))
    plan = planner.report["tables"]["buy"]
    planner.click("Check by simulation", planner.results)
    assert (planner.report["tables"]["buy"], len(planner.study.scenarios)) == (plan, 1)
    assert planner.report["tables"]["check"][0]["replications"] == 5


def lines_of(trees):
    items, lines = QTreeWidgetItemIterator(trees), {}
    while item := items.value():
        lines[item.text(0)] = item
        items += 1
    return lines


def test_a_dropped_workbook_shows_its_trees_and_a_circle_leads_to_its_row(analyst, tmp_path):
    analyst.menu("File", "New")
    analyst.window.show_kind("availability")
    with analyst.answering("Import"):
        analyst.drop(save_workbook(tmp_path / "network.xlsx", {"Sites": SITES, "Parts": PARTS}))
    form = analyst.tab.form
    analyst.choose(analyst.field("goal").box, "Judge")
    assert analyst.report["values"]["backorders"] == pytest.approx(PlainNetwork({**NETWORK, "stock": []}).backorders())
    form.tabs.setCurrentIndex(1)
    analyst.set_cell(analyst.field("parts"), 1, "parent", "Fan")
    assert "goes round in a circle: 007 → Fan → 007" in analyst.settle().results.notice.text()
    form.tabs.setCurrentWidget(form.trees)
    lines = lines_of(form.trees)
    assert (lines["South"].parent().text(0), lines["Card"].parent().text(0)) == ("Depot", "⚠ 007 is in a circle")
    form.trees.itemActivated.emit(lines["⚠ Fan is in a circle"], 0)
    assert (form.tabs.currentIndex(), analyst.field("parts").view.currentIndex().data()) == (1, "007")


def test_a_site_is_sent_to_a_fleet_with_the_plans_stock(planner):
    def one_crew_at_the_ship(dialog):
        planner.choose(dialog.form.editor("site").box, "Ship")
        dialog.form.editor("crews").report(1)
        planner.click("Send", dialog)

    levels = planner.report["tables"]["stock_levels"]
    at_the_ship = {row["part"]: row["spares"] for row in levels if row["site"] == "Ship"}
    with planner.answering(one_crew_at_the_ship):
        planner.menu("Edit", "Send to", "Availability", "A new scenario")
    fleet = planner.inputs
    assert (planner.tab.kind, fleet["platforms"], fleet["crews"]) == ("availability", 4, 1)
    assert all(module["spares"] == at_the_ship.get(module["name"], 0) for module in fleet["modules"])
    assert 0 < planner.report["values"]["expected_up"] < 4
