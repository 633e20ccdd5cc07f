import io
import math
import zipfile
from xml.etree import ElementTree

import openpyxl
import pypdf
import pytest
from pptx.util import Inches
from PySide6.QtCore import Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import engine
from carfgui.briefing.contents import gather
from carfgui.briefing.files import export_briefing, export_tables
from carfgui.briefing.subjects import run_scenarios
from carfgui.bundled import EXAMPLE_STUDY
from carfgui.cli import main
from engine.core.progress import Progress
from engine.study.briefing import Topic
from engine.study.format import load_study, save_study
from engine.study.model import Scenario, Study
from tests.decks import charts_on, checked_deck, tables_on, texts_on
from tests.helpers import force, phase

NAMES = ["=1+1", "<b>x</b>", "Véhicule blindé"]
ITEMS = [{"item": name, "quantity": 10, "mttl": 20 + row} for row, name in enumerate([*NAMES, *map(str, range(37))])]
MARKING = "UNCLASSIFIED & <plain>"
STUDY = Study(
    "<i>Study</i>",
    MARKING,
    (
        Scenario("carf", NAMES[0], force((1, [phase(mttl=100)]), quantity=58), "My reasons.", True, "first"),
        Scenario("carf", NAMES[1], force((1, [phase(mttl=50)]), quantity=58), overlaid=True, id="second"),
        Scenario("equipment-list", NAMES[2], {"items": ITEMS}, id="list"),
        Scenario("carf", "Half done", {"days": "soon"}, id="broken"),
    ),
)


@pytest.fixture(scope="module")
def briefed(application, tmp_path_factory):
    folder, contents = tmp_path_factory.mktemp("briefing"), gather(STUDY, run_scenarios(STUDY))
    for suffix in (".pptx", ".xlsx", ".pdf"):
        export_briefing(contents, folder / f"brief{suffix}", Progress())
    return folder


@pytest.fixture(scope="module")
def slides(briefed):
    return list(checked_deck(briefed / "brief.pptx").slides)


def test_the_deck_opens_with_a_title_a_summary_and_a_finding(slides):
    headline = "Expect to replace 15 of 58 items (CARF 25.9% in 30 days). "
    headline += "Staying at strength takes 17, since replacements are lost too."
    lost = sum(10 * -math.expm1(-30 / row["mttl"]) for row in ITEMS)
    decision = f"Plan to replace about {lost:.0f} items in 30 days."
    assert [slide.shapes.title.text for slide in slides[:3]] == ["<i>Study</i>", decision, headline]
    _decisions, findings = tables_on(slides[1:2])
    assert findings[1] == ["How many of these items will we lose? (=1+1)", headline]
    assert "Left out: “Half done” has invalid inputs" in texts_on(slides[1])
    notes = slides[2].notes_slide.notes_text_frame.text
    assert all(
        text in notes for text in ("My reasons.", "Quantity in use: 58", "Assumption:", "Song (1985)", "Program:")
    )


def test_every_slide_is_marked_and_keeps_within_its_edges(slides):
    for slide in slides:
        marks = sorted(shape.top for shape in slide.shapes if shape.has_text_frame and shape.text == MARKING)
        assert marks[0] < Inches(0.3) < Inches(7) < marks[1]
        assert all(s.left + s.width <= Inches(13.34) and s.top + s.height <= Inches(7.5) for s in slide.shapes)


def test_native_charts_hold_the_numbers_and_names_as_text(slides):
    first, *_, bars, both = charts_on(slides)
    assert first.plots[1].series[0].values[-1] == pytest.approx(58 * -math.expm1(-0.3))
    assert list(bars.plots[0].categories)[:3] == NAMES
    assert bars.plots[0].series[0].values[0] == pytest.approx(100 * -math.expm1(-1.5))
    for chart in (bars, both):
        sheet = openpyxl.load_workbook(io.BytesIO(chart.part.chart_workbook.xlsx_part.blob)).active
        cells = [cell for row in sheet for cell in row]
        assert {"=1+1", "<b>x</b>"} <= {cell.value for cell in cells}
        assert "f" not in {cell.data_type for cell in cells}


def test_a_long_table_continues_under_its_header(slides):
    pieces = tables_on([slide for slide in slides if slide.shapes.title.text.startswith(f"{NAMES[2]}: Items")])
    assert len(pieces) > 1
    assert {piece[0][0] for piece in pieces} == {"Item"}
    assert [row[0] for piece in pieces for row in piece[1:]] == [row["item"] for row in ITEMS]


def test_the_workbook_holds_figure_data_and_inputs_that_import_again(briefed):
    book = openpyxl.load_workbook(briefed / "brief.xlsx")
    for sheet in book:
        assert sheet["A1"].value == sheet.cell(sheet.max_row, 1).value == MARKING
        assert sheet.freeze_panes == "A4"
        assert "f" not in {cell.data_type for row in sheet for cell in row}
    curve = [row for row in book["1 Losses over time (figure)"].values if row[0] == "Expected losses"]
    assert [row[2] for row in curve] == pytest.approx([58 * -math.expm1(-row[1] / 100) for row in curve])
    assert engine.run("equipment-list", data=briefed / "brief.xlsx").inputs["items"] == ITEMS


def test_the_pdf_is_marked_text_with_vector_figures(briefed):
    pages = pypdf.PdfReader(briefed / "brief.pdf").pages
    texts = [" ".join(page.extract_text().split()) for page in pages]
    assert {text.count(MARKING) for text in texts} == {2}
    assert all(word in " ".join(texts) for word in (*NAMES, "Half done", "25.9% in 30 days", "Day of combat"))
    assert not any(page.images for page in pages)


@pytest.mark.parametrize("marking", ["R&G ONLY", "&G&[Picture]&P", "&" * 200])
def test_a_marking_is_printed_on_every_page_of_a_workbook_as_it_was_typed(tmp_path, marking):
    export_tables(engine.run("carf", STUDY.scenarios[0].inputs).tables[:1], tmp_path / "book.xlsx", marking)
    with zipfile.ZipFile(tmp_path / "book.xlsx") as book:
        header, footer = ElementTree.fromstring(book.read("xl/worksheets/sheet1.xml")).find("{*}headerFooter")
    assert header.text == footer.text == "&C&B" + marking[:125].replace("&", "&&")
    assert len(header.text) <= 255


@pytest.mark.parametrize(
    ("study", "arguments", "status", "message"),
    [
        (STUDY, ["--export", "out.pdf"], 0, "left out: “Half done”"),
        (STUDY, ["--export", "out.doc"], 2, "end the name with .pptx, .xlsx or .pdf"),
        (STUDY, ["--export", "missing/out.xlsx"], 2, "Cannot write"),
        (STUDY, ["--export", "out.pptx", "--template", "study.carf"], 2, "not a PowerPoint template"),
        (Study(scenarios=STUDY.scenarios[3:]), ["--export", "out.pdf"], 2, "“Half done” has invalid inputs"),
    ],
)
def test_the_command_names_what_goes_wrong(
    application, tmp_path, monkeypatch, capsys, study, arguments, status, message
):
    monkeypatch.chdir(tmp_path)
    save_study(study, tmp_path / "study.carf")
    assert main(["brief", "study.carf", *arguments]) == status
    assert message in capsys.readouterr().err
    assert len(list(tmp_path.iterdir())) == (1 if status else 2)


def test_the_example_deck_has_native_charts_and_tables(application, tmp_path):
    assert main(["brief", str(EXAMPLE_STUDY), "--export", str(tmp_path / "deck.pptx")]) == 0
    deck = list(checked_deck(tmp_path / "deck.pptx").slides)
    findings = deck[: [slide.shapes.title.text for slide in deck].index("Backup")]
    assert min(len(charts_on(findings)), len(tables_on(findings))) >= 4


def test_the_analyst_ticks_and_orders_and_the_study_remembers(analyst, qtbot, tmp_path):
    analyst.window.document.reset(STUDY, None)

    def choose(dialog):
        qtbot.waitUntil(dialog.export_buttons[".pptx"].isEnabled)
        assert "Half done" in dialog.status.text()
        dialog.tree.setCurrentItem(dialog.tree.topLevelItem(0))
        QTest.keyClick(dialog.tree, Qt.Key.Key_Space)
        dialog.tree.setCurrentItem(equipment := dialog.tree.topLevelItem(2))
        for _ in range(2):
            analyst.click("Move up", dialog)
        dialog.tree.setCurrentItem(equipment.child(1))
        analyst.click("Move up", dialog)
        analyst.click("PowerPoint", dialog)

    with analyst.answering(choose, tmp_path / "deck.pptx"):
        analyst.menu("Briefing", "Export…")
    chosen = (Topic("list", exhibits=("table:items", "figure:carf")), Topic("first", included=False))
    assert analyst.study.briefing.topics[:2] == chosen
    assert tables_on(list(checked_deck(tmp_path / "deck.pptx").slides)[2:3])[0][1][0] == "=1+1"
    save_study(analyst.study, tmp_path / "study.carf")
    assert load_study(tmp_path / "study.carf") == analyst.study


def test_a_cancelled_export_leaves_the_folder_as_it_was(analyst, qtbot, tmp_path):
    analyst.window.document.reset(STUDY, None)
    impatient = QTimer(interval=0)
    impatient.timeout.connect(
        lambda: hasattr(notice := QApplication.activeModalWidget(), "canceled") and analyst.click("Cancel", notice)
    )

    def export(dialog):
        qtbot.waitUntil(dialog.export_buttons[".pdf"].isEnabled)
        impatient.start()
        analyst.click("PDF", dialog)
        impatient.stop()
        assert dialog.status.text() == "Cancelled. Nothing was written."
        dialog.reject()

    with analyst.answering(export, tmp_path / "report.pdf"):
        analyst.menu("Briefing", "Export…")
    assert not list(tmp_path.glob("*report*"))
