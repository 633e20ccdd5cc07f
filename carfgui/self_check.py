"""`carf self-check`: does this copy of the program work on this machine?"""

import tempfile
from collections.abc import Iterator
from pathlib import Path

from PySide6.QtCore import QEventLoop, QSettings
from PySide6.QtWidgets import QApplication

import engine
from carfgui.app import collect_garbage_here, prepare
from carfgui.briefing.contents import gather
from carfgui.briefing.files import (
    BRIEFING_FORMATS,
    FIGURE_FORMATS,
    TABLE_FORMATS,
    export_briefing,
    export_figure,
    export_tables,
)
from carfgui.briefing.subjects import run_scenarios
from carfgui.bundled import EXAMPLE_STUDY
from carfgui.plots.headless import ensure_application
from carfgui.shell.window import MainWindow
from engine.catalog import WHAT_IF, analysis_for
from engine.core.helper_process import HelperProcess
from engine.core.progress import Progress
from engine.study.format import load_study, save_study
from engine.study.model import Scenario, Study
from engine.tables.book_export import filled_tables
from engine.what_if.solve.inquiry import Inquiry


def self_check() -> Iterator[str]:
    """Yields a line for each check that passes. The first to fail raises. The user's files are not touched."""
    with tempfile.TemporaryDirectory() as scratch:
        QSettings.setDefaultFormat(QSettings.Format.IniFormat)
        QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, scratch)
        prepare(application := ensure_application())
        collect_garbage_here(application)
        yield from _analyses(Path(scratch))
        yield from _workbooks(Path(scratch))
        yield from _briefings(Path(scratch))
        yield from _helper()
        yield from _tabs(Path(scratch))


def _analyses(folder: Path) -> Iterator[str]:
    for kind in engine.kinds():
        report, *_ = [engine.run(kind, preset.inputs) for preset in analysis_for(kind).presets]
        for suffix in FIGURE_FORMATS:
            export_figure(report.figures[0], folder / f"figure{suffix}")
        for suffix in TABLE_FORMATS:
            export_tables(report.tables, folder / f"tables{suffix}")
        yield f"{kind} runs and exports"


def _workbooks(folder: Path) -> Iterator[str]:
    for kind in (kind for kind in engine.kinds() if analysis_for(kind).sheets()):
        analysis = analysis_for(kind)
        inputs, sheets = analysis.example.inputs, analysis.sheets()
        export_tables(filled_tables(sheets, inputs), folder / "inputs.xlsx")
        read = engine.run(kind, {name: inputs[name] for name in inputs.keys() - sheets}, folder / "inputs.xlsx")
        _require(read.headline == engine.run(kind, inputs).headline, f"{kind} misreads its own workbook")
        yield f"{kind} reads its tables from a workbook"


def _briefings(folder: Path) -> Iterator[str]:
    save_study(load_study(EXAMPLE_STUDY), folder / "example.carf")
    study = load_study(folder / "example.carf")
    contents = gather(study, run_scenarios(study))
    _require(not contents.left_out, f"the example study leaves out: {' '.join(contents.left_out)}")
    for suffix, name in BRIEFING_FORMATS.items():
        export_briefing(contents, folder / f"briefing{suffix}", Progress())
        yield f"the example study is briefed as {name}"


def _helper() -> Iterator[str]:
    """A what-if would still be right without one, and only slower, so nothing else would show that it cannot start."""
    scenario = Scenario("carf", "Example", analysis_for("carf").example.inputs)
    inquiry = Inquiry(Study(scenarios=(scenario,)), scenario.id, "carf_percent", [(scenario.id, ("days",))])
    with HelperProcess() as helper:
        helper.prepare(inquiry.answerer)
        answers = helper.ask([[10]])
    _require(answers == [inquiry.answer(inquiry.chain(Progress()), [10])], "another core gives another answer")
    yield "a what-if runs on another core"


def _tabs(folder: Path) -> Iterator[str]:
    window = MainWindow(folder)
    window.show()
    window.start()
    try:
        for kind in (*engine.kinds(), WHAT_IF.kind):
            window.show_kind(kind)
            window.tab.results.run_asked.emit()
            while window.runner.evaluator.fraction_done is not None:
                QApplication.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
            _require(window.tab.results.is_current and not window.grab().isNull(), f"{kind} shows no results")
            yield f"{kind} shows in the window"
        window.find_a_question()
        _require(window.overview.table.rowCount() > 0 and not window.grab().isNull(), "the overview is empty")
        yield "the overview shows"
        window.manual.show_page("README.md")
        _require(bool(window.manual.browser.toPlainText()), "the manual is missing")
        yield "the manual opens"
    finally:
        window.close()


def _require(holds: bool, fault: str) -> None:
    if not holds:
        raise RuntimeError(f"Self-check failed: {fault}.")
