"""However the tables are laid out in files, the answer is that of the same tables typed in, or a question."""

import csv

import openpyxl
import pytest

import engine
from carfgui.briefing.files import export_tables
from carfgui.cli import main
from engine.carf.war_reserve import ANALYSIS
from engine.core.measures import Measures
from engine.tables.book_export import blank_tables, filled_tables
from tests.helpers import refusal, save_workbook, table, values

KIND = "war-reserve"
ITEMS = [
    ["TAMCN", "Nomenclature", "CARF (%)", "On hand", "Unit cost"],
    ["E01", "Tank", 30, 10, 400],
    ["007", "Truck", 6, 50, 20],
    ["A03", "Radio", 12, 0, 1],
    ["A04", "Drone", 150, 5, 3],
]
MATRIX = [["Item", "Assault", "Reserve"], ["Tank", 14, 30], ["Truck", 20, None], ["Radio", 9, 41], ["Drone", 2, 7]]
LONG = [
    ["Unit", "Item", "Qty"],
    *([unit, row[0], row[at]] for at, unit in enumerate(MATRIX[0]) if at for row in MATRIX[1:] if row[at]),
]
SCHEDULE = [["Unit", "From day", "Intensity"], ["Assault", 0, 2], ["Reserve", 60, 1]]
DELIVERIES = [["Item", "Day", "Quantity"], ["Tank", 45, 5]]
# Each item's CARF × (2 × 6 months × the assault unit's allowance + 4 months × the reserve's).
LOSSES = pytest.approx([0.3 * (168 + 120), 0.06 * 240, 0.12 * (108 + 164), 1.5 * (24 + 28)])


def losses(data, **options):
    return [row["expected_losses"] for row in table("items", KIND, {}, data=data, **options)]


def book(folder, **sheets):
    return save_workbook(folder / "force.xlsx", {"Items": ITEMS, "Holdings": MATRIX, "Schedule": SCHEDULE} | sheets)


def save_csv(path, rows):
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows(rows)
    return path


def beside(rows, *columns):
    return [[*row, *cells] for row, *cells in zip(rows, *columns, strict=True)]


CODES, TOTALS = [row[0] for row in ITEMS], [44, 20, 50, 9]
HOLDINGS = {
    "matrix": MATRIX,
    "a row for each": LONG,
    "turned": list(map(list, zip(*MATRIX, strict=True))),
    "blank corner": [[None, *MATRIX[0][1:]], *MATRIX[1:]],
    "by code": [[code, *row[1:]] for code, row in zip(CODES, MATRIX, strict=True)],
    "code and another name": [[code, f"{row[0]}s", *row[1:]] for code, row in zip(CODES, MATRIX, strict=True)],
    "totals": [*beside(MATRIX, ["Total", *TOTALS]), ["Total", 45, 78, 123]],
    "titles": [["Equipment"], ["As of Monday"], [], *MATRIX],
    "numbered, with remarks": beside(MATRIX, ["No.", 1, 2, 3, 4], ["Remarks", "old", None, None, "new"]),
    "with the items' own figures": beside(MATRIX, ["Unit cost", 400, 20, 1, 3]),
    "dashes and zeros": beside([[cell or "-" for cell in row] for row in MATRIX], ["Depot", 0, 0, 0, 0]),
}


@pytest.mark.parametrize("holdings", HOLDINGS.values(), ids=HOLDINGS)
@pytest.mark.parametrize("is_named", [True, False])
def test_any_layout_of_holdings_on_any_sheet(holdings, is_named, tmp_path):
    titles = ("When", "Holdings", "Items", "Deliveries") if is_named else ("Sheet1", "Sheet2", "Sheet3", "Sheet4")
    path = save_workbook(tmp_path / "a.xlsx", dict(zip(titles, (SCHEDULE, holdings, ITEMS, DELIVERIES), strict=True)))
    assert losses(path) == LOSSES
    assert [row["delivered"] for row in table("items", KIND, {}, data=path)] == [5, 0, 0, 0]


def test_the_units_may_stand_beside_the_items(tmp_path):
    joined = [[*item, *held[1:]] for item, held in zip(ITEMS, MATRIX, strict=True)]
    assert losses(save_workbook(tmp_path / "a.xlsx", {"Force": joined, "Plan": SCHEDULE})) == LOSSES


def test_several_files_by_table_or_by_their_contents(tmp_path, capsys):
    tables = {"items": ITEMS, "holdings": MATRIX, "schedule": SCHEDULE}
    files = {name: save_csv(tmp_path / f"{at}.csv", rows) for at, (name, rows) in enumerate(tables.items())}
    assert losses(files) == losses(list(files.values())[::-1]) == LOSSES
    assert main(["run", KIND, *(f"--data={name}={path}" for name, path in files.items())]) == 0
    assert "Expected losses: 211 items" in capsys.readouterr().out
    assert "The tables that a file can fill are items, holdings" in refusal(KIND, {}, data={"units": files["items"]})


def test_a_file_fills_one_table_beside_those_that_are_typed(tmp_path):
    inputs = {"days": 30, "items": [{"item": row[1], "carf_percent": 10} for row in ITEMS[1:]]}
    found = values(KIND, inputs, data=save_csv(tmp_path / "a.csv", MATRIX))
    assert found["expected_losses"] == pytest.approx(sum(TOTALS) / 10)


def test_a_subtotal_that_is_not_called_one_is_asked(tmp_path):
    path = book(tmp_path, Holdings=beside(MATRIX, ["Brigade", *TOTALS]))
    assert "‘Brigade’ equals the sum of those beside it" in refusal(KIND, {}, data=path)
    assert losses(path, answers={"holdings.totals": "totals"}) == LOSSES
    assert values(KIND, {}, data=path, answers={"totals": "units"})["total_quantity"] == 2 * sum(TOTALS)


def test_two_sheets_for_one_table_are_asked(tmp_path):
    path = book(tmp_path, **{"Holdings last year": LONG[:3]})
    assert "Holdings could be in ‘Holdings’ or ‘Holdings last year’" in refusal(KIND, {}, data=path)
    assert losses(path, answers={"holdings.sheet": "Holdings", "deliveries.sheet": "none"}) == LOSSES


def test_a_left_over_sheet_that_names_items_is_asked_and_any_other_is_declared(tmp_path):
    path = book(tmp_path, Inbound=[["Item", "Lands", "Qty"], ["Tank", 45, 5]])
    assert "No sheet was found for Deliveries, and ‘Inbound’ is not used" in refusal(KIND, {}, data=path)
    found = table("items", KIND, {}, data=path, columns={"deliveries.day": "Lands"})
    assert found[0]["delivered"] == 5
    report = engine.run(KIND, {}, data=book(tmp_path, Notes=[["Checked on Monday"]]))
    assert report.warnings[-1] == "Not used: force.xlsx, sheet ‘Notes’."


def test_stock_under_an_unknown_header_is_asked_and_not_taken_as_none(tmp_path):
    path = book(tmp_path, Items=[[*ITEMS[0][:3], "WRM", "Unit cost"], *ITEMS[1:]])
    assert "No column was found for On hand (on_hand), and it could be ‘WRM’" in refusal(KIND, {}, data=path)
    assert values(KIND, {}, data=path, columns={"on_hand": "WRM"})["total_on_hand"] == 65
    assert values(KIND, {}, data=path, columns={"items.on_hand": ""})["total_on_hand"] == 0


def test_a_schedules_units_under_an_unknown_header_are_asked(tmp_path):
    path = book(tmp_path, Schedule=[["Who", *SCHEDULE[0][1:]], *SCHEDULE[1:]])
    assert "No column was found for Unit (unit), and it could be ‘Who’" in refusal(KIND, {}, data=path)
    assert losses(path, columns={"schedule.unit": "Who"}) == LOSSES


def test_a_holding_that_is_not_known_is_declared(tmp_path):
    report = engine.run(KIND, {}, data=book(tmp_path, Holdings=[*MATRIX[:2], ["Truck", 20, "n/a"], *MATRIX[3:]]))
    assert any(warning.endswith("read as none: Truck in Reserve.") for warning in report.warnings)


def test_a_schedule_with_last_days_takes_units_out_of_contact(tmp_path):
    path = book(tmp_path, Schedule=[["Unit", "Start day", "End day"], ["Assault", 0, 30], ["Reserve", 30, 90]])
    assert losses(path)[0] == pytest.approx(0.3 * (14 + 2 * 30))


def test_an_unknown_item_is_found_by_its_sheet_and_line(tmp_path):
    path = book(tmp_path, Holdings=[*MATRIX[:2], ["Truk", 20, None], *MATRIX[3:]])
    assert refusal(KIND, {}, data=path) == (
        "Holding 2 (line 3 of force.xlsx, sheet ‘Holdings’): Item (item) ‘Truk’ is not in Items: the nearest there is "
        "‘Truck’."
    )


def test_the_exported_workbook_imports_again(tmp_path):
    inputs, measures = ANALYSIS.example.inputs, Measures("EUR", "short tons")
    export_tables(filled_tables(ANALYSIS.sheets(measures), inputs), tmp_path / "a.xlsx", "UNCLASSIFIED")
    typed = engine.run(KIND, {**inputs, "measures": measures.stated})
    read = engine.run(KIND, {}, data=tmp_path / "a.xlsx")
    assert (read.headline, read.to_dict()["tables"], read.measures) == (
        typed.headline,
        typed.to_dict()["tables"],
        measures,
    )


@pytest.mark.parametrize("fills_holdings", [True, False])
def test_the_blank_workbook_can_be_filled_in(fills_holdings, tmp_path):
    export_tables(blank_tables(ANALYSIS.sheets()), tmp_path / "a.xlsx")
    assert "has a header but no rows" in refusal(KIND, {}, data=tmp_path / "a.xlsx")
    sheets = openpyxl.load_workbook(tmp_path / "a.xlsx")
    cells = {"Item": "Tank", "CARF, %": 30, "Quantity": None if fills_holdings else 10}
    sheets["Items"].append([cells.get(header.value) for header in sheets["Items"][1]])
    if fills_holdings:
        sheets["Holdings"].append(["Tank", 4, 6])
    sheets.save(tmp_path / "a.xlsx")
    assert losses(tmp_path / "a.xlsx") == pytest.approx([18])
    assert "Read me" not in " ".join(engine.run(KIND, {}, tmp_path / "a.xlsx").warnings)
