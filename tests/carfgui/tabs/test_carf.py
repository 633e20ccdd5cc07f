"""The war reserve in the window: from a dropped workbook to slides."""

import openpyxl
import pytest
from PySide6.QtWidgets import QComboBox
from scipy import stats

from engine.catalog import analysis_for
from engine.core.inputs import fields_of
from engine.core.measures import Measures
from engine.study.format import load_study
from tests.decks import checked_deck
from tests.helpers import save_workbook

# Invented figures.
ITEMS = [
    ["TAMCN", "Nomenclature", "CARF", "On hand", "Unit cost (EUR)", "Weight (kg)"],
    ["E1", "Tank", 30, 20, 4_000_000, 60_000],
    ["D2", "Truck", 6, 100, 150_000, 9_000],
]
MATRIX = [["Item", "1st Bn", "2nd Bn", "Total"], ["Tank", 20, 30, 50], ["Truck", 40, 60, 100]]
SCHEDULE = [["Unit", "From day"], ["1st Bn", 0], ["2nd Bn", 60]]


@pytest.fixture
def workbook(tmp_path):
    return save_workbook(tmp_path / "force.xlsx", {"Equipment": ITEMS, "By unit": MATRIX, "When": SCHEDULE})


def test_drop_a_workbook_type_a_budget_and_export_the_slides(analyst, workbook, tmp_path):
    def accept(dialog):
        assert "present rows will be removed" in dialog.notes.text()
        analyst.click("Import", dialog)

    analyst.menu("File", "New")
    with analyst.answering(accept):
        analyst.drop(workbook)
    assert (analyst.tab.kind, analyst.study.measures) == ("war-reserve", Measures("EUR", "kg"))
    assert (analyst.tab.scenario.notes, "deliveries" in analyst.inputs) == ("Imported from force.xlsx.", False)

    tanks = [int(stats.poisson.ppf(0.9, lost)) for lost in (6, 12, 27, 42, 57, 72)]
    covered = next(day for day in range(60, 180) if stats.poisson.cdf(20, 12 + 0.5 * (day + 1 - 60)) < 0.9)
    short = tanks[-1] - 20
    report = analyst.report
    assert f"The shortfall is {short}, costing {4 * short} million EUR" in analyst.results.summary.headline.text()
    assert f"First to run out: Tank, covered to day {covered}." in report["headline"]
    assert report["values"]["shortfall_weight"] == 60_000 * short
    analyst.results.tables.picker.pick("requirement_by_period")
    assert [analyst.results.tables.model.index(0, month).data() for month in range(1, 7)] == list(map(str, tanks))

    analyst.type_in(analyst.field("budget"), "41 000 000")
    assert [row["buy"] for row in analyst.report["tables"]["items"]] == [10, 0]  # No truck could be needed.

    def choose_slides(dialog):
        analyst.qtbot.waitUntil(dialog.export_buttons[".pptx"].isEnabled)
        analyst.click("PowerPoint", dialog)

    with analyst.answering(choose_slides, tmp_path / "reserve.pptx"):
        analyst.menu("Briefing", "Export")
    slides = checked_deck(tmp_path / "reserve.pptx").slides
    titles = [slide.shapes.title.text for slide in slides]
    assert titles[1] == "Buy 10 items for the war reserve, at a cost of 40 million EUR, which still falls short."
    assert analyst.report["headline"].startswith(titles[2])
    assert "Buy 10 items of 1 type. The most money goes on Tank." in titles
    tables = [shape.table for slide in slides for shape in slide.shapes if shape.has_table]
    assert {"Unit cost, EUR", "Budget, EUR"} <= {cell.text for table in tables for cell in table.iter_cells()}

    with analyst.answering(tmp_path / "reserve.carf"):
        analyst.menu("File", "Save")
    assert load_study(tmp_path / "reserve.carf") == analyst.study


def test_an_import_into_a_study_in_other_units_converts_or_asks_and_is_one_undo_step(analyst, workbook):
    before = analyst.study

    def take_the_files_currency(dialog):
        assert not dialog.import_button.isEnabled()
        analyst.choose(dialog.views["items"].questions.boxes["currency"], "make EUR")
        analyst.click("Import", dialog)

    with analyst.answering(take_the_files_currency):
        analyst.drop(workbook)
    assert (analyst.study.measures.currency, analyst.inputs["items"][0]["weight"]) == ("EUR", 60)
    assert (analyst.settle().tab.scenario.links, len(analyst.inputs["items"])) == ((), len(ITEMS) - 1)
    analyst.menu("Edit", "Undo")
    assert analyst.study == before


def test_one_table_is_imported_beside_the_others(analyst, tmp_path):
    analyst.menu("File", "New")
    analyst.window.show_kind("war-reserve")
    before = analyst.inputs
    (tmp_path / "ships.csv").write_text("Item,Day,Quantity\nX101,10,500\n")
    analyst.tab.form.tabs.setCurrentIndex(3)
    with analyst.answering(tmp_path / "ships.csv", "Import"):
        analyst.click("Import", analyst.field("deliveries"))
    assert analyst.inputs == {**before, "deliveries": [{"item": "X101", "day": 10, "quantity": 500}]}
    assert analyst.report["tables"]["items"][0]["shortfall"] == 0
    assert "Invented" in analyst.tab.scenario.notes


def test_an_unknown_name_is_marked_and_mended_by_one_click(analyst, tmp_path):
    analyst.menu("File", "New")
    misspelt = [*MATRIX[:2], ["Truk", 40, 60, 100]]
    with analyst.answering("Import"):
        analyst.drop(save_workbook(tmp_path / "a.xlsx", {"Items": ITEMS, "Holdings": misspelt}))
    form, holdings = analyst.settle().tab.form, analyst.field("holdings")
    assert form.tabs.tabText(form.tabs.currentIndex()) == "⚠ Holdings (4)"
    assert "‘Truk’ is not in Items: the nearest there is ‘Truck’" in holdings.complaint.text()
    analyst.click("Use ‘Truck’", holdings)
    assert analyst.report["values"]["total_quantity"] == 150


def test_the_chosen_item_is_drawn(analyst):
    analyst.menu("File", "New")
    analyst.window.show_kind("war-reserve")
    analyst.choose(analyst.field("chosen_item").box, "Small drone")
    analyst.settle().results.figures.picker.pick("item")
    assert analyst.results.figures.view.figure.finding.startswith("Small drone needs")


def test_the_blank_workbook_has_a_sheet_for_each_table(analyst, tmp_path):
    analyst.window.show_kind("war-reserve")
    with analyst.answering(tmp_path / "blank.xlsx"):
        analyst.click("Blank workbook")
    book = openpyxl.load_workbook(tmp_path / "blank.xlsx")
    assert book.sheetnames == ["Items", "Holdings", "Schedule", "Deliveries", "Read me"]
    assert "Unit cost, USD" in next(book["Items"].values)


def test_a_list_offers_the_war_reserve_and_a_new_currency_rewords_it(analyst):
    analyst.window.show_kind("equipment-list")
    analyst.type_in(analyst.field("days"), "180")
    at_strength = analyst.report["values"]["replacements_at_strength"]
    analyst.click("Work out the war reserve")
    assert analyst.report["values"]["expected_losses"] == pytest.approx(at_strength, rel=1e-5)

    def choose_pounds(dialog):
        dialog.findChild(QComboBox, "currency").setCurrentText("£")
        analyst.click("OK", dialog)

    with analyst.answering(choose_pounds):
        analyst.menu("File", "Currency and units")
    assert "costing £" in analyst.report["headline"]
    assert analyst.field("budget").spec.caption == "Budget, £"


def test_losses_above_the_number_in_use_are_mended_by_saying_that_they_were_replaced(analyst):
    analyst.window.show_kind("cross-check")
    editor = analyst.field("items")
    fields = list(fields_of(analysis_for("cross-check").inputs)["items"].children)
    row = next(row for row, item in enumerate(analyst.inputs["items"]) if "observed_losses" in item)
    for name, text in {"observed_in_use": "280", "observed_days": "21", "observed_losses": "294"}.items():
        editor.model.setData(editor.model.index(row, fields.index(name)), text)
    analyst.settle()
    assert "Observed replaced" in editor.complaint.text()
    editor.model.setData(editor.model.index(row, fields.index("observed_replaced")), "yes")
    item = analyst.report["tables"]["items"][row]  # 294 lost in 280 × 21 item-days is 5% a day.
    assert item["observed_carf"] == pytest.approx(100 * stats.expon.cdf(30, scale=20))
