"""An analyst's first hour, through the real widgets."""

import math

import openpyxl
import pytest
from PySide6.QtGui import QImage

from tests.helpers import SAMPLES


def plotted_losses(analyst):
    """Where the curve that is really on screen ends."""
    path = analyst.settle().results.figures.view.drawing.items[0].path()
    return path.elementAt(path.elementCount() - 1).y


def test_import_build_watch_save_reopen_and_export(analyst, new_analyst, tmp_path):
    analyst.menu("File", "New")
    with analyst.answering(SAMPLES / "equipment_list.csv", "Replace the table"):
        analyst.menu("File", "Import a table")
    shown = analyst.settle().results.tables.model
    assert [(shown.index(row, 0).data(), shown.index(row, 2).data()) for row in range(2)] == [
        ("Radio set", "8.21"),
        ("Tank", "17.8"),
    ]

    analyst.choose(analyst.tab.question, "How many of these items")
    analyst.type_in(analyst.field("quantity"), "100")
    assert plotted_losses(analyst) == pytest.approx(100 * -math.expm1(-30 / 100))

    landing = analyst.field("groups", 0, "phases")
    analyst.set_cell(landing, 0, "mttl", "20")
    assert plotted_losses(analyst) == pytest.approx(100 * -math.expm1(-30 / 20))
    analyst.click("Add phase")
    analyst.set_cell(landing, 1, "from_day", "5")
    analyst.set_cell(landing, 1, "mttl", "80")
    assault = -math.expm1(-5 / 20 - 25 / 80)
    assert plotted_losses(analyst) == pytest.approx(100 * assault)

    analyst.click("Add group")
    assert "add up to 200%" in analyst.settle().results.notice.text()
    analyst.type_in(analyst.field("groups", 0, "share"), "70")
    analyst.type_in(analyst.field("groups", 1, "share"), "30")
    analyst.type_in(analyst.field("groups", 1, "name"), "Reserve")
    reserve = analyst.field("groups", 1, "phases")
    analyst.set_cell(reserve, 0, "law", "Loss rate")
    analyst.set_cell(reserve, 1, "from_day", "10")
    expected = 70 * assault + 30 * -math.expm1(-20 / 80)
    assert plotted_losses(analyst) == pytest.approx(expected)
    assert analyst.results.summary.headline.text().startswith(
        "Expect to replace 37 of 100 tanks (CARF 36.8% in 30 days)."
    )

    with analyst.answering(tmp_path / "landing"):
        analyst.menu("File", "Save")
    assert not analyst.window.isWindowModified()
    saved, later = analyst.study, new_analyst().start()
    later.menu("File", "Open recent", str(tmp_path / "landing.carf"))
    assert later.study == saved
    assert plotted_losses(later) == pytest.approx(expected)

    with later.answering(tmp_path / "plot.png"):
        later.click("Export", later.results.figures.view.parent())
    assert QImage(str(tmp_path / "plot.png")).width() == 2880
    with later.answering(tmp_path / "table.xlsx"):
        later.click("Export", later.results.tables)
    groups = list(openpyxl.load_workbook(tmp_path / "table.xlsx").active.values)
    assert groups[2][:4] == ("Reserve", 0.3, 30, pytest.approx(100 * -math.expm1(-20 / 80)))
