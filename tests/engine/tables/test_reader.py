import codecs
import datetime
import json
import zipfile
from typing import Annotated

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import engine
from engine.core.inputs import About, Inputs, fields_of
from engine.tables.formats.text import grid_from_text
from engine.tables.options import ReadOptions
from engine.tables.reader import read_table
from tests.helpers import SAMPLES, refusal

CLEAN = "Item,Quantity,MTTL,Current CARF,Unit cost\nVéhicule blindé,58,60.5,6.5,18500\n007,1200,350,,\n"
ROWS = [
    {"item": "Véhicule blindé", "quantity": 58, "mttl": 60.5, "current_carf": 6.5, "unit_cost": 18500},
    {"item": "007", "quantity": 1200, "mttl": 350},
]
CELLS = [["Item", "Quantity", "MTTL", "Current CARF", "Unit cost"], *(list(row.values()) for row in ROWS)]


@pytest.fixture
def file(tmp_path):
    def write(content, name="list.csv"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


@pytest.fixture
def workbook(tmp_path):
    def write(sheets, adjust=lambda sheet: None):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for name, rows in sheets.items():
            sheet = book.create_sheet(name)
            for row in rows:
                sheet.append(row)
        adjust(sheet)
        book.save(tmp_path / "list.xlsx")
        return tmp_path / "list.xlsx"

    return write


def imported(path, **options):
    return engine.run("equipment-list", data=path, **options).inputs["items"]


def notes(path, **options):
    return "\n".join(engine.run("equipment-list", data=path, **options).warnings)


SAVED_AS = {
    "clean": CLEAN,
    "byte-order mark": codecs.BOM_UTF8 + CLEAN.encode(),
    "Excel's Unicode text": CLEAN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "unmarked UTF-16": CLEAN.encode("utf-16-be"),
    "Windows code page": CLEAN.encode("cp1252"),
    "old Mac lines": CLEAN.replace("\n", "\r"),
    "semicolons and decimal commas": CLEAN.replace(",", ";").replace(".", ",").replace("18500", "18.500 €"),
    "declared separator": "sep=|\n" + CLEAN.replace(",", "|"),
    "dressed numbers": CLEAN.replace("6.5,18500", '6.5%,"$18,500.00"').replace("1200", '"1,200"'),
    "titles, gaps and a total": "Force list\nAs of May,,\n\n" + CLEAN.replace("\n", "\n,,,,\n") + "Total,1258\n\nDraft",
    "other headers": " NAME ,Qty.,Mean time to loss (days),CARF [%],Price $\n" + CLEAN.partition("\n")[2],
    "missing values spelt out": CLEAN.replace("350,,", "350,N/A,-"),
    "header repeated": CLEAN.replace("007", CLEAN.partition("\n")[0] + "\n007"),
}


@pytest.mark.parametrize("way", SAVED_AS)
def test_every_way_of_saving_gives_the_same_rows(file, way):
    assert imported(file(SAVED_AS[way])) == ROWS


@pytest.mark.parametrize("suffix", [".xls", ".ods"])
def test_older_and_open_workbooks(suffix):
    assert imported(SAMPLES / f"equipment_list{suffix}") == imported(SAMPLES / "equipment_list.csv")


def test_whatever_is_left_out_or_assumed_is_declared(file):
    said = notes(file(SAVED_AS["titles, gaps and a total"]))
    assert all(text in said for text in ("‘Force list’", "‘Total 1258’", "‘Draft’"))
    assert "encoding=cp1252" in notes(file(SAVED_AS["Windows code page"]))
    assert "‘N/A’ on line 3" in notes(file(SAVED_AS["missing values spelt out"]))
    assert "Columns not used: ‘Owner’" in notes(file("Item,Qty,MTTL,Owner\nTank,1,9,G4"))


def test_another_code_page_can_be_named(file):
    path = file("Item,Qty,MTTL\nТанк,1,9".encode("cp1251"))
    assert imported(path, answers={"encoding": "cp1251"})[0]["item"] == "Танк"


@pytest.mark.parametrize("text", ['Item,Qty,MTTL\nTank,2,"1,500"', "Item;Qty;MTTL\nTank;2;1,500"])
def test_an_ambiguous_number_is_never_guessed(file, text):
    assert "‘1,500’ on line 2" in refusal("equipment-list", {}, data=file(text))
    assert imported(file(text), answers={"decimal": "point"})[0]["mttl"] == 1500
    assert imported(file(text), answers={"decimal": "comma"})[0]["mttl"] == 1.5


def test_the_rest_of_a_column_settles_its_style(file):
    assert [row["mttl"] for row in imported(file("Item;Qty;MTTL\nA;2;1,500\nB;2;2,25"))] == [1.5, 2.25]


def test_units_in_headers_are_converted_and_declared(file):
    path = file("Item,Qty,MTTL (hours),Unit cost ($000)\nTank,2,48,4.5")
    assert imported(path) == [{"item": "Tank", "quantity": 2, "mttl": 2, "unit_cost": 4500}]
    assert "‘MTTL (hours)’ was multiplied" in notes(path)


def test_columns_can_be_named(file):
    path = file("Was,Wieviel,Dauer\nTank,2,48")
    assert "No column was found for Item (item)" in refusal("equipment-list", {}, data=path)
    columns = {"item": "Was", "quantity": "wieviel", "mttl": "Dauer"}
    assert imported(path, columns=columns) == [{"item": "Tank", "quantity": 2, "mttl": 48}]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "list.csv is empty"),
        ("Item,Qty,MTTL\n", "no rows"),
        ("Title\n\nItem,Qty,MTTL\nA,1,9\nB,1,soon", "Row 2 (line 5 of list.csv): MTTL (mttl) must be a number"),
        ("Item,Qty,MTTL\nTruck, cargo,1,9", "Line 2 has 4 cells, but the header has 3"),
        ('Item,Qty,MTTL\n"Truck,1,9\nTank,1,9', "quotation mark on line 2 is never closed"),
        ("Item,Qty,MTTL,MTTL\nA,1,9,8", "could be ‘MTTL column 3’ or ‘MTTL column 4’"),
        ("Item,Qty,MTTL,Law\nA,1,9,normal", "must be exponential, weibull, gamma or lognormal, not ‘normal’"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not a text table"),
        ("Item,Qty,MTTL\nÉté é é é,1,9\n".encode() + b"\xeb,1,9", "line 3 holds a byte"),
        (b"PK\x03\x04 and no more", "damaged"),
        ("Item\n" + "A\n" * 1_000_002, "more than 1,000,000 rows"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_bad_files_are_refused_with_the_cause(file, content, message):
    assert message in refusal("equipment-list", {}, data=file(content))


def test_oversized_files_are_refused_unread(file, tmp_path):
    with (path := file("")).open("wb") as sparse:
        sparse.truncate(101 * 2**20)
    assert "larger than 100 MB" in refusal("equipment-list", {}, data=path)
    with zipfile.ZipFile(tmp_path / "packed.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.write(path, "xl/workbook.xml")
    assert "unpacks to more than 100 MB" in refusal("equipment-list", {}, data=tmp_path / "packed.xlsx")


def test_a_workbook_is_read_as_excel_shows_it(workbook):
    def as_percentage(sheet):
        sheet["D2"].value, sheet["D2"].number_format = 0.065, "0.0%"

    assert imported(workbook({"Read me": [["Invented"]], "List": CELLS}, as_percentage)) == ROWS


def test_an_error_cell_is_not_taken_for_a_blank(workbook):
    path = workbook({"List": [*CELLS, ["Mast", 1, 9, "#DIV/0!"]]})
    assert "Cell D4, under ‘Current CARF’, shows the error #DIV/0!" in refusal("equipment-list", {}, data=path)


def test_a_stray_far_cell_is_refused_before_it_fills_the_memory(workbook):
    path = workbook({"List": CELLS}, lambda sheet: sheet.cell(900_000, 16_000, "x"))
    assert "stray cell" in refusal("equipment-list", {}, data=path)


def test_two_sheets_that_fit_are_asked_about(workbook):
    path = workbook({"May": CELLS, "June": CELLS[:2]})
    assert "sheet=June" in refusal("equipment-list", {}, data=path)
    assert imported(path, answers={"sheet": "June"}) == ROWS[:1]


class Event(Inputs):
    date: Annotated[datetime.date, About("Date")]
    share: Annotated[float, About("Share", percent=True)] = 0


class Log(Inputs):
    events: Annotated[list[Event], About("Events")]


def events(text, **answers):
    return read_table([grid_from_text(text)], fields_of(Log)["events"], ReadOptions(answers=answers))


@pytest.mark.parametrize(
    "text",
    ["2024-03-31", "31/03/2024", "3/31/24", "31.3.2024 14:30", "31 Mar 2024", "March 31st, 2024", "31MAR24", "45382"],
)
def test_dates_as_people_write_them(text):
    assert events(f"Date\tShare\n{text}\t1").rows[0]["date"] == "2024-03-31"


def test_a_columns_dates_settle_their_order_or_are_asked_about():
    assert events("Date\n03/04/2024\n25/04/2024").rows[0] == {"date": "2024-04-03"}
    assert "‘03/04/2024’ on line 2" in events("Date\n03/04/2024").open_questions[0].text
    assert events("Date\n03/04/2024", dates="month-first").rows == [{"date": "2024-03-04"}]


@pytest.mark.parametrize(("header", "cell"), [("Share", "0.07"), ("Share", "7%"), ("Share, %", "7"), ("Share", "7")])
def test_a_share_is_a_fraction_however_it_is_written(header, cell):
    assert events(f"Date\t{header}\n2024-01-01\t{cell}").rows[0]["share"] == 0.07


@given(data=st.data(), suffix=st.sampled_from([".csv", ".ods", ".xls"]))
def test_a_damaged_file_gives_a_report_or_a_refusal(tmp_path, data, suffix):
    content = bytearray((SAMPLES / f"equipment_list{suffix}").read_bytes())
    for _ in range(3):
        place = data.draw(st.integers(0, len(content) - 1))
        content[place : place + 2] = data.draw(st.binary(max_size=3))
    (tmp_path / "damaged").write_bytes(content)
    try:
        outcome = json.dumps(engine.run("equipment-list", data=tmp_path / "damaged").to_dict(), allow_nan=False)
    except engine.InputError as error:
        outcome = str(error)
    assert "damaged" in outcome or "equipment-list" in outcome
