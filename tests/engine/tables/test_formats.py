"""A workbook, a web page or an XML file is read as a spreadsheet program shows it."""

import zipfile

import openpyxl
import pytest
import xlsxwriter

import engine
from engine.catalog import analysis_for
from engine.core.inputs import fields_of
from engine.tables.files import read_grids
from engine.tables.options import ReadOptions
from engine.tables.reader import read_table
from tests.helpers import SAMPLES, refusal, save_workbook

EVERY_WORKBOOK = pytest.mark.parametrize("suffix", [".xlsx", ".xls", ".ods"])
LIVES = [["Hours", "Status"], [120, "F"], [340, "F"], [300, "S"]]
READ_LIVES = [{"time": 120, "failed": True}, {"time": 340, "failed": True}, {"time": 300, "failed": False}]


def read(path, kind="life-fit", **answers):
    analysis, options = analysis_for(kind), ReadOptions(answers=answers)
    return read_table(read_grids(path, options), fields_of(analysis.inputs)[analysis.main_table], options)


@EVERY_WORKBOOK
def test_merged_cells_are_filled(suffix):
    found = read(SAMPLES / f"marks{suffix}", sheet="Merged")
    assert [row["failed"] for row in found.rows] == [True, True, False, False]
    assert "Merged cells" in " ".join(found.notes)


@EVERY_WORKBOOK
def test_an_error_is_refused_by_its_cell_unless_it_is_explained(suffix):
    path = SAMPLES / f"marks{suffix}"
    assert "Cell C3, under ‘Count’, shows the error #DIV/0!" in read(path, sheet="Error").obstacles[0]
    found = read(path, **{"sheet": "Error", "means:count:#DIV/0!": "4"})
    assert ([row["count"] for row in found.rows], found.obstacles) == ([2, 4, 5], [])


@EVERY_WORKBOOK
def test_hidden_rows_are_declared_and_can_be_left_out(suffix):
    found = read(SAMPLES / f"marks{suffix}", sheet="Hidden")
    assert (len(found.rows), "1 row hidden or filtered out" in " ".join(found.notes)) == (4, True)
    assert read(SAMPLES / f"marks{suffix}", sheet="Hidden", hidden="visible").left_out == {4: "as hidden"}


@EVERY_WORKBOOK
def test_zeros_percentages_and_a_formula_that_is_truly_0(suffix):
    found = read(SAMPLES / f"marks{suffix}", "equipment-list", sheet="Formats")
    assert (found.obstacles, found.open_questions) == ([], [])
    assert found.rows[0] == {"item": "Truck", "code": "00007", "quantity": 0, "current_carf": 0.5}


@EVERY_WORKBOOK
def test_durations_are_hours(suffix):
    assert read(SAMPLES / f"marks{suffix}", sheet="Durations").rows == [{"time": 120.5}, {"time": 7.25}]


def test_a_stock_number_keeps_its_dashes(tmp_path):
    book = openpyxl.Workbook()
    for row in (["Item", "NSN", "Quantity", "MTTL"], ["Radio", 582001000003, 1, 9]):
        book.active.append(row)
    book.active["B2"].number_format = r"0000\-00\-000\-0000"
    book.save(tmp_path / "list.xlsx")
    assert read(tmp_path / "list.xlsx", "equipment-list").rows[0]["code"] == "0582-00-100-0003"


def test_a_formula_with_no_value_is_refused_only_where_it_is_used(tmp_path):
    rows = [["Item", "Quantity", "MTTL", "Check"], ["A", 1, 9, "=B2*2"], ["B", 2, 9], ["Total all", "=SUM(B2:B3)"]]
    assert not read(save_workbook(tmp_path / "a.xlsx", {"List": rows}), "equipment-list").obstacles
    path = save_workbook(tmp_path / "b.xlsx", {"List": [*rows[:2], ["=A2", "=1+1", "=9"]]})
    assert "Cell B3, under ‘Quantity’, is a formula" in refusal("equipment-list", {}, data=path)


@pytest.mark.parametrize(("other", "is_refused"), [(0, True), (7, False)])
def test_a_placeholder_0(tmp_path, other, is_refused):
    with xlsxwriter.Workbook(path := tmp_path / "list.xlsx") as book:
        sheet = book.add_worksheet()
        for index, row in enumerate([["Item", "Quantity", "MTTL"], ["A", "=20+30", 9], ["B", 1, 9]]):
            sheet.write_row(index, 0, row)
        sheet.write_formula("B3", "=3+4", None, other)
    found = read(path, "equipment-list")
    assert "formula" in " ".join(found.obstacles if is_refused else found.notes)
    assert bool(found.obstacles) == is_refused


def test_a_record_that_is_merged_over_two_rows_is_asked_about(tmp_path):
    book = openpyxl.Workbook()
    for row in (["Item", "Qty", "MTTL", "Remark"], ["A", 5, 9, "one"], [None, None, None, "two"], ["B", 1, 9]):
        book.active.append(row)
    for letter in "ABC":
        book.active.merge_cells(f"{letter}2:{letter}3")
    book.save(path := tmp_path / "list.xlsx")
    assert [question.key for question in read(path, "equipment-list").open_questions] == ["merged"]
    assert [row["quantity"] for row in read(path, "equipment-list", merged="once").rows] == [5, 1]


def test_a_far_cell_on_a_hidden_sheet_does_no_harm(tmp_path):
    book = openpyxl.load_workbook(path := save_workbook(tmp_path / "lives.xlsx", {"Lives": LIVES, "Scratch": []}))
    book["Scratch"].cell(900_000, 16_000, "x")
    book.save(path)
    assert "The sheet ‘Scratch’ spans" in refusal("life-fit", {}, data=path)
    book["Scratch"].sheet_state = "hidden"
    book.save(path)
    assert read(path).rows == READ_LIVES


def test_a_password_is_named(tmp_path):
    assert "password" in refusal("life-fit", {}, data=SAMPLES / "password.xlsx")
    with zipfile.ZipFile(path := tmp_path / "lives.ods", "w") as archive:
        archive.writestr("META-INF/manifest.xml", "<manifest><file-entry><encryption-data/></file-entry></manifest>")
        archive.writestr("content.xml", b"\x8f\x01")
    assert "password" in refusal("life-fit", {}, data=path)


PAGE = (
    "<table><tr><th>Hours<th>Status<tr><td>120<td rowspan=2><b>F</b>"
    '<tr><td x:num="340">3.4E2<tr><td>&nbsp;300<td>S<script>1</script></table>'
)
EXCEL_XML = """<?xml version="1.0"?><Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet"
 xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet"><Worksheet ss:Name="Lives"><Table>
<Row ss:Index="2"><Cell ss:Index="2"><Data ss:Type="String">Hours</Data></Cell><Cell><Data>Status</Data></Cell></Row>
<Row><Cell/><Cell><Data ss:Type="Number">120</Data></Cell><Cell ss:MergeDown="1"><Data>F</Data></Cell></Row>
<Row><Cell/><Cell><Data ss:Type="Number">340</Data></Cell></Row>
<Row><Cell/><Cell><Data ss:Type="Number">300</Data></Cell><Cell><Data>S</Data></Cell></Row>
</Table></Worksheet></Workbook>"""
RECORDS = "".join(f"<Life><Hours>{hours}</Hours><Status>{status}</Status></Life>" for hours, status in LIVES[1:])
ATTRIBUTES = "".join(f'<row Hours="{hours}" Status="{status}"/>' for hours, status in LIVES[1:])


@pytest.mark.parametrize(
    "content",
    [
        PAGE,
        f"<!DOCTYPE html><html><body><table><tr><td>Report<tr><td>{PAGE}</table></body></html>",
        f'MIME-Version: 1.0\nContent-Type: multipart/related; boundary="b"\n\n'
        f"--b\nContent-Type: text/html\n\n{PAGE}\n--b--",
        EXCEL_XML,
        f'<?xml version="1.0"?><dataroot generated="2024-05-01">{RECORDS}</dataroot>',
        f"<xml><data>{ATTRIBUTES}</data></xml>",
    ],
    ids=["a bare table", "a table in a table", "a web archive", "Excel 2003", "records", "attributes"],
)
def test_a_page_or_xml_that_is_called_a_workbook(tmp_path, content):
    (path := tmp_path / "lives.xls").write_text(content)
    assert read(path).rows == READ_LIVES


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("<html><body>Please log in</body></html>", "web page with no table"),
        (PAGE.removesuffix("</table>"), "cut short"),
        (EXCEL_XML[:-20], "XML, but is damaged"),
        ('<?xml version="1.0"?><!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>', "entities"),
    ],
)
def test_one_that_holds_no_whole_table_is_refused(tmp_path, content, message):
    (path := tmp_path / "lives.xls").write_text(content)
    with pytest.raises(engine.InputError, match=message):
        read(path)
