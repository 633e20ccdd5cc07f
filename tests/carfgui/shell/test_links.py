import math
from dataclasses import replace

import openpyxl
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from carfgui.briefing.contents import gather
from carfgui.briefing.files import export_briefing
from engine.core.progress import Progress
from engine.study.evaluator import evaluate
from engine.study.model import Study
from tests.studies import follows, tanks


def test_a_linked_field_shows_its_source_goes_there_and_can_be_unlinked(analyst):
    analyst.type_in(analyst.field("quantity"), "70")
    analyst.window.show_scenario("fleet")
    platforms = analyst.settle().field("platforms")
    analyst.type_in(platforms, "5")
    analyst.press(Qt.Key.Key_Up)
    assert (platforms.box.text(), analyst.inputs["platforms"], platforms.source_button.text()) == (
        "70",
        70,
        "← Baseline",
    )
    analyst.click("← Baseline")
    assert analyst.tab.scenario.id == "baseline"

    analyst.window.show_scenario("fleet")
    analyst.pick(platforms.context_menu(), "Unlink")
    assert (analyst.inputs["platforms"], platforms.source_button.isVisible()) == (70, False)
    analyst.type_in(platforms, "60")
    assert "of 60 platforms" in analyst.report["headline"]


def test_a_cell_follows_a_result_and_keeps_its_row_when_the_table_is_sorted(analyst):
    def choose_the_losses(dialog):
        QTest.keyClicks(dialog.list.box, "baseline expected")
        dialog.factor.selectAll()
        QTest.keyClicks(dialog.factor, "10")
        assert dialog.outcome.text() == "Quantity (Radios) will be 194."
        analyst.click("Choose", dialog)

    analyst.window.show_scenario("equipment")
    items = analyst.field("items")
    cell = analyst.select_cell(items, 4, "quantity")
    with analyst.answering(choose_the_losses):
        analyst.pick(items.context_menu(), "Follow")
    assert not items.model.flags(cell) & Qt.ItemFlag.ItemIsEditable
    items.sort_by(0)
    analyst.window.show_scenario("baseline")
    analyst.type_in(analyst.field("quantity"), "100")
    rows = {row["item"]: row["quantity"] for row in analyst.settle().study.find("equipment").inputs["items"]}
    assert (rows["Radios"], rows["Tanks"], rows["Trucks"]) == (round(-1000 * math.expm1(-0.2 - 25 / 120)), 100, 310)


def test_a_percentage_is_offered_to_a_fraction_at_a_hundredth(analyst):
    def choose_the_carf(dialog):
        QTest.keyClicks(dialog.list.box, "baseline carf result")
        assert (dialog.factor.text(), dialog.outcome.text()[:22]) == ("0.01", "Confidence will be 33.")
        dialog.reject()

    analyst.window.show_scenario("fleet")
    with analyst.settle().answering(choose_the_carf):
        analyst.pick(analyst.field("confidence").context_menu(), "Follow")


def test_a_source_that_is_wrong_is_named_and_nothing_stale_can_be_exported(analyst):
    analyst.window.show_scenario("with-reserve")
    analyst.type_in(analyst.field("days"), "soon")
    analyst.window.show_scenario("fleet")
    assert "“With reserve”, which cannot be run. Period must be a number" in analyst.settle().results.notice.text()
    assert not analyst.results.is_current

    def check_the_briefing(dialog):
        analyst.settle()
        assert "“Reserve for 90 days” has no results. It depends on “With reserve”" in dialog.status.text()
        dialog.reject()

    with analyst.answering(check_the_briefing):
        analyst.menu("Briefing", "Export")
    analyst.click("Go there", analyst.results)
    assert analyst.tab.scenario.id == "with-reserve"


def test_deleting_a_source_keeps_the_numbers_and_undo_brings_the_links_back(analyst):
    before = analyst.study
    analyst.click("Delete", analyst.tab.scenario_list)
    fleet = analyst.settle().study.find("fleet")
    assert (fleet.inputs["platforms"], [link.source for link in fleet.links]) == (58, ["with-reserve"])
    analyst.menu("Edit", "Undo")
    assert analyst.settle().study == before


def test_a_number_is_traced_to_where_it_was_typed(analyst):
    def go_to_the_tanks(dialog):
        found = dialog.tree.findItems("Typed", Qt.MatchFlag.MatchRecursive, 3)
        dialog.tree.setCurrentItem(
            next(item for item in found if (item.text(0), item.text(1)) == ("Quantity in use", "58"))
        )
        analyst.click("Go there", dialog)

    analyst.window.show_scenario("reserve")
    with analyst.settle().answering(go_to_the_tanks):
        analyst.click("Where from?")
    assert analyst.tab.scenario.id == "baseline"


def test_a_briefing_shows_what_the_links_brought_and_where_from(application, tmp_path):
    study = Study(
        scenarios=(tanks("=Source", quantity=7), tanks("Follower", follows("=Source", ("quantity",), "quantity")))
    )
    export_briefing(gather(study, evaluate(study, study.scenarios)), tmp_path / "a.xlsx", Progress())
    sheets = {sheet.title: list(sheet.values) for sheet in openpyxl.load_workbook(tmp_path / "a.xlsx")}
    assert ("Quantity in use", 7) in sheets["2 Inputs"]
    assert ("=Source", "Quantity in use: 7", "Typed") in sheets["2 Where the numbers come from"]


def test_the_overview_shows_every_scenario_and_leads_to_it(analyst):
    analyst.menu("View", "Overview")
    overview = analyst.settle().window.overview
    table = overview.table

    def states():
        return {table.item(row, 0).text(): table.item(row, 1).text() for row in range(table.rowCount())}

    analyst.qtbot.waitUntil(lambda: set(states().values()) == {"Current", "Waits for Run"})
    assert (len(states()), states()["Crews or spares for 3 million"]) == (len(analyst.study.scenarios), "Waits for Run")
    boxes = {key: box.geometry() for key, box in overview.map.boxes.items()}
    assert boxes["baseline"].right() < boxes["with-reserve"].left() < boxes["fleet"].left() < boxes["goal"].left()
    assert not any(one.intersects(boxes[key]) for name, one in boxes.items() for key in boxes if key != name)

    baseline = analyst.study.find("baseline")
    analyst.window.document.put(replace(baseline, inputs={**baseline.inputs, "quantity": "x"}), "")
    analyst.qtbot.waitUntil(lambda: states()["Baseline"] == "Needs mending" and states()["Present spares"] == "Held up")
    analyst.click("Lindsay", overview.map)
    assert analyst.tab.kind == "judges"


@pytest.mark.parametrize(
    ("search", "kind"), [("weibull", "life-fit"), ("MEAL", "ration-cycle"), ("tornado", "what-if")]
)
def test_a_question_is_found_by_a_search(analyst, search, kind):
    analyst.menu("View", "Find a question")
    box = analyst.window.overview.questions.box
    QTest.keyClicks(box, search)
    QTest.keyClick(box, Qt.Key.Key_Return)
    assert analyst.tab.kind == kind
