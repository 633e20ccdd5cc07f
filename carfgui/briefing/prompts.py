"""Exporting from the window: ask where, write, and say so if that fails."""

from collections.abc import Callable, Sequence
from pathlib import Path

from PySide6.QtWidgets import QWidget

from carfgui.briefing.files import FIGURE_FORMATS, TABLE_FORMATS, export_figure, export_tables
from carfgui.widgets import dialogs
from carfgui.widgets.dialogs import announce
from carfgui.widgets.waiting import wait_for
from engine.core.figure import Figure
from engine.core.table import Table
from engine.study.atomic import write_failure


def prompt_to_export_figure(parent: QWidget, figure: Figure, marking: str) -> None:
    if path := dialogs.choose_target(parent, "Export figure", figure.title, FIGURE_FORMATS):
        _attempt(parent, path, lambda: export_figure(figure, path, marking))


def prompt_to_export_tables(parent: QWidget, tables: Sequence[Table], marking: str) -> None:
    """The first table is the one asked for. A workbook has room for the others beside it."""
    if path := dialogs.choose_target(parent, "Export table", tables[0].title, TABLE_FORMATS):
        _attempt(parent, path, lambda: wait_for(parent, "Exporting…", lambda: export_tables(tables, path, marking)))


def prompt_to_export_workbook(parent: QWidget, name: str, tables: Callable[[], Sequence[Table]], marking: str) -> None:
    """For tables that belong together, and so cannot go into a CSV file."""
    if path := dialogs.choose_target(parent, "Save a workbook", name, {".xlsx": TABLE_FORMATS[".xlsx"]}):
        _attempt(parent, path, lambda: wait_for(parent, "Exporting…", lambda: export_tables(tables(), path, marking)))


def _attempt(parent: QWidget, path: Path, write: Callable[[], None]) -> None:
    try:
        write()
    except OSError as error:
        dialogs.tell(parent, write_failure(path, error))
    else:
        announce(parent, f"Exported to {path}")
