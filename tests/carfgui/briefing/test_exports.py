import os
import subprocess
import sys
from xml.etree import ElementTree

import openpyxl
import pytest
from PySide6.QtCore import QLocale, Qt
from PySide6.QtWidgets import QApplication, QLabel

import engine
from carfgui.briefing.clipboard import copy_table
from carfgui.briefing.files import export_tables
from carfgui.plots import pictures
from carfgui.widgets.theme import DARK, apply_theme
from engine.catalog import analysis_for
from engine.core.input_tables import rows_table
from engine.core.inputs import fields_of
from engine.core.table import Column, Table

NAMES = ["=1+1", "<b>x</b>", "Véhicule blindé", "@SUM(A1)", "007", "'=quoted", "<r>a & b</r>", 'a,"b"']
ROWS = [{"item": name, "quantity": 3, "mttl": 1.125, "law": "weibull", "shape": 2} for name in NAMES]
ITEMS = fields_of(analysis_for("equipment-list").inputs)["items"]


@pytest.fixture
def report():
    return engine.run("equipment-list", {"items": ROWS})


def test_names_stay_text_in_a_workbook(report, tmp_path):
    export_tables(report.tables, tmp_path / "items.xlsx", "=MARKING")
    cells = [cell for cell in openpyxl.load_workbook(tmp_path / "items.xlsx").active["A"] if cell.value]
    assert [cell.value for cell in cells] == ["=MARKING", "Item", *NAMES, "=MARKING"]
    assert {cell.data_type for cell in cells} == {"s"}


def test_long_names_that_differ_only_at_their_ends_stay_apart_in_a_picture(application):
    stem = "Actuator assembly, flight control, hydraulic, with position sensor and manifold, part number"
    modules = [{"name": f"{stem} {number}", "mtbf": 50, "repair_days": 1} for number in (4401, 4402)]
    report = engine.run("availability", {"platforms": 9, "days": 9, "modules": modules})
    drawing = pictures.svg(next(figure for figure in report.figures if figure.key == "modules"))
    labels = [text.strip() for text in ElementTree.fromstring(drawing).itertext() if text.strip().startswith("Act")]
    assert sorted(label[-4:] for label in labels) == ["4401", "4402"]


def test_names_stay_text_in_a_picture(report, application):
    drawing = pictures.svg(report.figures[0])
    assert set(NAMES) <= {text.strip() for text in ElementTree.fromstring(drawing).itertext()}
    assert b"non-scaling-stroke" not in drawing
    assert b"<image" not in drawing


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_an_exported_input_table_imports_unchanged(tmp_path, suffix):
    export_tables([rows_table(ITEMS, ROWS)], tmp_path / f"items{suffix}", "UNCLASSIFIED")
    assert engine.run("equipment-list", data=tmp_path / f"items{suffix}").inputs["items"] == ROWS


def test_copied_cells_hold_no_formula_and_suit_the_locale(application):
    QLocale.setDefault(QLocale("de_DE"))
    copy_table(Table("t", "T", [Column("a", "Name", ["=1+1"]), Column("b", "Number", [-2.5])]))
    QLocale.setDefault(QLocale.system())
    assert QApplication.clipboard().text().splitlines() == ["Name\tNumber", "'=1+1\t-2,5"]


def test_no_label_in_the_window_reads_markup(analyst):
    analyst.type_in(analyst.field("item"), "<b>x</b>")
    assert "<b>x</b>" in analyst.settle().results.summary.headline.text()
    assert {label.textFormat() for label in analyst.window.findChildren(QLabel)} == {Qt.TextFormat.PlainText}


def test_a_figure_is_copied_on_white_from_a_dark_window(analyst):
    analyst.menu("View", "Theme", "Dark")
    on_screen = analyst.settle().results.figures.view.grab().toImage().pixelColor(2, 2).name()
    analyst.click("Copy", analyst.results.figures.view.parent())
    apply_theme("light")
    assert on_screen == DARK.paper
    assert QApplication.clipboard().image().pixelColor(2, 2).name() == "#ffffff"
    QApplication.clipboard().clear()


QUIT_AFTER_COPYING = """
import sys
from PySide6.QtCore import QTimer
from carfgui import app

def copy_and_quit(window):
    if window.tab.results.is_current:
        window.tab.results.figures.copy.trigger()
        app.QApplication.clipboard().clear()  # The offscreen one would outlive Python.
        window.close()

def start(window, path, start=app.MainWindow.start):
    start(window, path)
    QTimer(window, interval=20, timeout=lambda: copy_and_quit(window)).start()

app.MainWindow.start = start
sys.exit(app.main([]))
"""


@pytest.mark.skipif(sys.platform != "linux", reason="Only there can the user's folders be set aside")
def test_the_program_quits_cleanly_after_drawing_for_export(tmp_path):
    """Freed memory is overwritten, so that any later use of it crashes every time."""
    strict = {"PYTHONMALLOC": "malloc_debug", "MALLOC_PERTURB_": "7"}
    folders = {"XDG_CONFIG_HOME": str(tmp_path), "XDG_DATA_HOME": str(tmp_path)}
    ended = subprocess.run([sys.executable, "-c", QUIT_AFTER_COPYING], env=os.environ | strict | folders, timeout=120)
    assert ended.returncode == 0
