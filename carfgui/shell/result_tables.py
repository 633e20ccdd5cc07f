"""A report's tables and its method, beneath the figure."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QPoint, Qt, Signal
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QPlainTextEdit, QStackedWidget, QWidget

from carfgui.briefing.clipboard import copy_table
from carfgui.briefing.prompts import announce, prompt_to_export_tables
from carfgui.forms.editor import Surroundings
from carfgui.widgets import cells
from carfgui.widgets.cells import NO_PARENT, CellView, Index
from carfgui.widgets.controls import action, button, column, row
from carfgui.widgets.pickers import ListPicker, TabPicker
from carfgui.widgets.text import tooltip
from engine.catalog import analysis_for
from engine.core.input_tables import about_table, backing_tables
from engine.core.report import Report, values_table
from engine.core.table import Column, Table, Value, plain
from engine.core.wording import exact

_METHOD = "method"


class ResultModel(QAbstractTableModel):
    def __init__(self) -> None:
        super().__init__()
        self.table: Table | None = None

    def show_table(self, table: Table | None) -> None:
        self.beginResetModel()
        self.table = table
        self.endResetModel()

    def rowCount(self, /, parent: Index = NO_PARENT) -> int:
        return self.table.row_count if self.table and not parent.isValid() else 0

    def columnCount(self, /, parent: Index = NO_PARENT) -> int:
        return len(self.table.columns) if self.table and not parent.isValid() else 0

    def headerData(self, section: int, orientation: Qt.Orientation, /, role: int = cells.DISPLAY) -> Any:
        if role != cells.DISPLAY or self.table is None:
            return None
        is_row = orientation == Qt.Orientation.Vertical
        return section + 1 if is_row else cells.two_lines(self.table.columns[section].caption)

    def data(self, index: Index, /, role: int = cells.DISPLAY) -> Any:
        if self.table is None or role not in (cells.DISPLAY, cells.ALIGNMENT, cells.TOOLTIP):
            return None
        source = self.table.columns[index.column()]
        if role == cells.DISPLAY:
            return source.text_at(index.row())
        cell = plain(source.cells[index.row()])
        if role == cells.ALIGNMENT:
            return cells.LEFT if isinstance(cell, (str, bool)) else cells.RIGHT
        return tooltip(exact(cell) if isinstance(cell, float) else source.text_at(index.row()))


class ResultTables(QWidget):
    menu_wanted = Signal(Value, QPoint)
    trace_wanted = Signal()

    def __init__(self, surroundings: Surroundings) -> None:
        super().__init__()
        self._surroundings = surroundings
        self._report: Report | None = None
        self._tables: dict[str, Table] = {}
        self.page_picker, self.picker = TabPicker("Tables or method"), ListPicker("Table")
        self.page_picker.offer({"tables": "Tables", _METHOD: "Method and assumptions"})
        self.page_picker.picked.connect(self._show_picked)
        self.picker.picked.connect(self._show_picked)
        self.model, self.view = ResultModel(), CellView()
        self.view.setModel(self.model)
        self.view.setAccessibleName("Result table")
        self.view.verticalHeader().hide()
        self.method = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self._pages = QStackedWidget()
        self._pages.addWidget(self.view)
        self._pages.addWidget(self.method)
        self.copy = action(self, "Copy", self._copy_all, tip="Copy the whole table as cells.")
        self.export = action(self, "Export…", self._export, tip="Save the table as a workbook or as CSV.")
        action(self.view, "Copy cells", self._copy_selection, QKeySequence.StandardKey.Copy)
        self.view.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.view.customContextMenuRequested.connect(self._ask_for_menu)
        trace = action(
            self, "Where from?", self.trace_wanted.emit, tip="Trace these results to what was typed or imported."
        )
        bar = row(self.page_picker, self.picker, *map(button, (trace, self.copy, self.export)), spacing=3)
        self.setLayout(column(bar, self._pages, spacing=0))

    def show_report(self, report: Report | None, comparison: Table | None = None) -> None:
        self._report = report
        tables = [*filter(None, [comparison]), *report.tables, values_table(report)] if report else []
        self._tables = {table.key: table for table in tables}
        self.picker.offer({table.key: table.title for table in tables})
        if self.method.toPlainText() != (text := report.method.text if report else ""):
            self.method.setPlainText(text)
        self._show_picked()

    def _show_picked(self) -> None:
        on_method = self.page_picker.key == _METHOD
        table, before = None if on_method else self._tables.get(self.picker.key), self.model.table
        scrolled = self.view.verticalScrollBar().value() if table and before and table.key == before.key else 0
        self.model.show_table(table)
        self.view.fit_columns()
        self.view.verticalScrollBar().setValue(scrolled)
        self._pages.setCurrentWidget(self.method if on_method else self.view)
        self.picker.setVisible(not on_method)

    def _ask_for_menu(self, at: QPoint) -> None:
        """Each row of “All results” is a named result, as the cells of other tables are not."""
        index = self.view.currentIndex().row()
        if self._report and self.picker.key == "results" and index >= 0:
            values = [value for value in self._report.values if value.value is not None]
            self.menu_wanted.emit(values[index], self.view.viewport().mapToGlobal(at))

    def _on_show(self) -> Table | None:
        """The table to copy or export, which for the method is its statements."""
        if self._report is None or not self.isEnabled():  # Greyed results are not current.
            return None
        return self.model.table or about_table(self._report)

    def _copy_all(self) -> None:
        if table := self._on_show():
            copy_table(table)
            announce(self, "Copied the table.")

    def _copy_selection(self) -> None:
        rows, columns = self.view.selected_block()
        if self.model.table and rows:
            copy_table(_part_of(self.model.table, rows, columns), header=False)

    def _export(self) -> None:
        if (table := self._on_show()) and self._report:
            backing = backing_tables(self._report, analysis_for(self._report.kind).inputs)
            others = [each for each in backing if each.title != table.title]
            prompt_to_export_tables(self, [table, *others], self._surroundings.marking)


def _part_of(table: Table, rows: range, columns: Sequence[int]) -> Table:
    def cut(whole: Column) -> Column:
        return replace(whole, cells=whole.cells[rows.start : rows.stop], style=list(map(whole.style_at, rows)))

    return replace(table, columns=[cut(table.columns[index]) for index in columns])
