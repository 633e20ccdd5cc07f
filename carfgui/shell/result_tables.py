"""A report's tables and its method, beneath the figure."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QPoint, Qt, Signal
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QPlainTextEdit, QStackedWidget, QWidget

from carfgui.briefing.clipboard import copy_table
from carfgui.briefing.prompts import prompt_to_export_tables
from carfgui.forms.editor import Surroundings
from carfgui.forms.row_edits import sorting_order
from carfgui.widgets import cells
from carfgui.widgets.cells import NO_PARENT, CellView, Index
from carfgui.widgets.controls import action, button, column, panel, row
from carfgui.widgets.dialogs import announce
from carfgui.widgets.find_bar import FindBar
from carfgui.widgets.full_window import Enlargeable
from carfgui.widgets.pickers import ListPicker, TabPicker
from carfgui.widgets.row_query import ColumnCells
from carfgui.widgets.text import tooltip
from engine.catalog import analysis_for
from engine.core.input_tables import about_table, backing_tables
from engine.core.report import Report, values_table
from engine.core.table import Column, Table, Value, plain
from engine.core.wording import counted, exact

_METHOD = "method"


class ResultModel(QAbstractTableModel):
    def __init__(self) -> None:
        super().__init__()
        self.table: Table | None = None

    def show_table(self, table: Table | None) -> None:
        self.beginResetModel()
        self.table = table
        self.endResetModel()

    def column_cells(self, index: int) -> ColumnCells:
        assert self.table is not None
        source, rows = self.table.columns[index], range(self.table.row_count)
        values = [
            100 * cell if source.style_at(row).percent and isinstance(cell, (int, float)) else cell
            for row, cell in enumerate(source.plain_cells())
        ]
        return ColumnCells(list(map(source.text_at, rows)), values)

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
        self._sorting: tuple[str, int, bool] | None = None
        """The table's key, the column, and whether it descends."""
        self._order: Sequence[int] = ()
        """For each row on show, its index in the report's table."""
        self.page_picker, self.picker = TabPicker("Tables or method"), ListPicker("Table")
        self.page_picker.offer({"tables": "Tables", _METHOD: "Method and assumptions"})
        self.page_picker.picked.connect(self._show_picked)
        self.picker.picked.connect(self._show_picked)
        self.model, self.view = ResultModel(), CellView()
        self.view.setModel(self.model)
        self.view.setAccessibleName("Result table")
        self.view.verticalHeader().hide()
        self.view.horizontalHeader().sectionClicked.connect(self.sort_by)
        self.find_bar, self.frame = FindBar(self.view, self.model.column_cells), Enlargeable()
        self.method = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self._pages = QStackedWidget()
        self._pages.addWidget(panel(column(self.find_bar, self.view, spacing=3)))
        self._pages.addWidget(self.method)
        self.copy = action(self, "Copy", self._copy_all, tip="Copy all the rows on show, as cells.")
        self.export = action(self, "Export…", self._export, tip="Save the table as a workbook or as CSV.")
        action(self.view, "Copy cells", self._copy_selection, QKeySequence.StandardKey.Copy)
        self.view.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.view.customContextMenuRequested.connect(self._ask_for_menu)
        trace = action(
            self, "Where from?", self.trace_wanted.emit, tip="Trace these results to what was typed or imported."
        )
        actions = trace, self.copy, self.export, self.find_bar.open, self.frame.toggle
        bar = row(self.page_picker, self.picker, *map(button, actions), spacing=3)
        self.frame.hold(panel(column(bar, self._pages, spacing=0)))
        self.setLayout(column(self.frame))

    def show_report(self, report: Report | None, comparison: Table | None = None) -> None:
        self._report = report
        tables = [*filter(None, [comparison]), *report.tables, values_table(report)] if report else []
        self._tables = {table.key: table for table in tables}
        self.picker.offer({table.key: table.title for table in tables})
        if self.method.toPlainText() != (text := report.method.text if report else ""):
            self.method.setPlainText(text)
        self._show_picked()

    def sort_by(self, index: int) -> None:
        """Again reverses the order, and a third time restores the report's own."""
        ascending, descending = (self.picker.key, index, False), (self.picker.key, index, True)
        self._sorting = None if self._sorting == descending else descending if self._sorting == ascending else ascending
        self._show_picked()

    def go_to_row(self, key: str, index: int) -> None:
        self.page_picker.pick("tables")
        self.picker.pick(key)
        self.find_bar.go_to_row(self._order.index(index))

    def _sorted(self, table: Table) -> Table:
        self._order = range(table.row_count)
        key, index, descending = self._sorting or ("", 0, False)
        is_sorted = key == table.key and index < len(table.columns)
        header = self.view.horizontalHeader()
        header.setSortIndicatorShown(is_sorted)
        if not is_sorted:
            return table
        header.setSortIndicator(index, Qt.SortOrder.DescendingOrder if descending else Qt.SortOrder.AscendingOrder)
        self._order = sorting_order(table.columns[index].plain_cells(), descending=descending)
        return _part_of(table, self._order)

    def _show_picked(self) -> None:
        on_method = self.page_picker.key == _METHOD
        table, before = None if on_method else self._tables.get(self.picker.key), self.model.table
        scrolled = self.view.verticalScrollBar().value() if table and before and table.key == before.key else 0
        self.model.show_table(table and self._sorted(table))
        self.view.fit_columns()
        self.find_bar.rows_changed()
        self.find_bar.open.setEnabled(not on_method)
        self.view.verticalScrollBar().setValue(scrolled)
        self._pages.setCurrentIndex(int(on_method))
        self.picker.setVisible(not on_method)

    def _ask_for_menu(self, at: QPoint) -> None:
        """Each row of “All results” is a named result, as the cells of other tables are not."""
        index = self.view.currentIndex().row()
        if self._report and self.picker.key == "results" and index >= 0:
            values = [value for value in self._report.values if value.value is not None]
            self.menu_wanted.emit(values[self._order[index]], self.view.viewport().mapToGlobal(at))

    def _on_show(self) -> Table | None:
        """The table to copy or export, which for the method is its statements."""
        if self._report is None or not self.isEnabled():  # Greyed results are not current.
            return None
        return self.model.table or about_table(self._report)

    def _copy_all(self) -> None:
        if (table := self._on_show()) and self.model.table and self.find_bar.is_filtering:
            rows = self.view.shown_among(range(table.row_count))
            copy_table(_part_of(table, rows))
            announce(self, f"Copied {len(rows):,} of {counted(table.row_count, 'row')}. The filter hides the rest.")
        elif table:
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


def _part_of(table: Table, rows: Sequence[int], columns: Sequence[int] = ()) -> Table:
    """These rows of these columns, or of all."""

    def cut(whole: Column) -> Column:
        return replace(whole, cells=[whole.cells[row] for row in rows], style=list(map(whole.style_at, rows)))

    return replace(table, columns=[cut(table.columns[index]) for index in columns or range(len(table.columns))])
