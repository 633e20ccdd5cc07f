"""Find and filter, for any table. A filter only hides rows, so each keeps its number and is edited in place."""

from collections.abc import Callable

import numpy as np
from PySide6.QtCore import QEvent, QObject, QSignalBlocker, Qt, QTimer
from PySide6.QtGui import QKeyEvent, QKeySequence, QResizeEvent
from PySide6.QtWidgets import QBoxLayout, QCheckBox, QLineEdit, QSizePolicy, QTableView, QWidget

from carfgui.widgets.controls import Choice, action, button, column, row
from carfgui.widgets.icons import drawn_icon
from carfgui.widgets.row_query import ColumnCells, matching_rows
from carfgui.widgets.text import label, set_role
from engine.core.arrays import BoolArray

_ALL_COLUMNS = "Any column"
_LETTERS_FOR_ONE_LINE = 100
_MILLISECONDS_OF_A_PAUSE = 200
_ROWS_SEARCHED_AT_EACH_KEY = 10_000
"""A longer table is searched once the typing pauses."""


class FindBar(QWidget):
    """It is hidden until `open` is triggered. Closing it shows every row again."""

    def __init__(self, view: QTableView, cells_of: Callable[[int], ColumnCells] | None = None) -> None:
        """`cells_of` gives a whole column. Without it the model is asked for each cell, which suits a short table."""
        super().__init__()
        self._view, self._cells_of = view, cells_of or self._displayed_cells
        self._cells: dict[int, ColumnCells] = {}
        self._matches: BoolArray | None = None
        self._hidden = np.zeros(0, dtype=bool)
        self.box = QLineEdit(placeholderText="Words, or a test such as > 100", clearButtonEnabled=True)
        self.box.setAccessibleName("Find")
        self.column_choice, self.filter = Choice(), QCheckBox("Hide other rows")
        self.column_choice.setAccessibleName("Column to search")
        self.filter.setChecked(True)
        self.count = label(role="hint")
        self.count.setMinimumWidth(1)
        self.open = action(view, "Find and filter", self._open, tip="Find and filter (Ctrl+F).")
        self.open.setIcon(drawn_icon("find"))
        following = action(self, "Next", lambda: self._step(1), tip="The next row that fits (Enter).")
        close = action(self, "Close", self.close_bar, tip="Show every row again (Esc).")
        top, below = (
            row(self.box, self.column_choice, spacing=3),
            row(self.count, self.filter, *map(button, (following, close)), spacing=3),
        )
        top.setStretchFactor(self.box, 1)
        below.setStretchFactor(self.count, 1)
        self._lines = column(top, below, spacing=3)
        self._lines.setStretchFactor(top, 1)
        self.setLayout(self._lines)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        self.hide()

        self._pause = QTimer(self, singleShot=True, interval=_MILLISECONDS_OF_A_PAUSE)
        self._pause.timeout.connect(self._search)
        self.box.textChanged.connect(self._typed)
        self.column_choice.currentIndexChanged.connect(self._search)
        self.filter.toggled.connect(self._search)
        for each in (view, self.box):
            each.installEventFilter(self)

    @property
    def is_filtering(self) -> bool:
        return self.filter.isChecked() and bool(self.box.text().strip())

    def rows_changed(self, *, refilter: bool = True) -> None:
        """The table has new contents. Qt keeps the same rows hidden, even through a model's reset."""
        self._cells.clear()
        self._matches = None
        rows = self._view.model().rowCount()
        kept = self._hidden[:rows]
        self._hidden = np.concatenate([kept, np.zeros(rows - len(kept), dtype=bool)])
        if not self.isHidden():
            self._offer_columns()
            if refilter or not self.is_filtering:
                self._apply()

    def reveal(self, *rows: int) -> None:
        """Show these rows in spite of the filter."""
        for index in rows:
            if index < len(self._hidden) and self._hidden[index]:
                self._hidden[index] = False
                self._view.setRowHidden(index, False)
                self._show_count()

    def go_to_row(self, index: int) -> None:
        self.reveal(index)
        self._view.selectRow(index)
        self._view.scrollTo(self._view.currentIndex(), QTableView.ScrollHint.PositionAtCenter)

    def close_bar(self) -> None:
        self.box.clear()
        self._search()
        self._view.setFocus()
        self.hide()

    def resizeEvent(self, event: QResizeEvent, /) -> None:
        """One line is enough where the table is wide."""
        is_wide = self.width() > _LETTERS_FOR_ONE_LINE * self.fontMetrics().averageCharWidth()
        self._lines.setDirection(QBoxLayout.Direction.LeftToRight if is_wide else QBoxLayout.Direction.TopToBottom)

    def eventFilter(self, watched: QObject, event: QEvent, /) -> bool:
        """In a table, these keys are the bar's, whatever they do elsewhere in the window."""
        if not isinstance(event, QKeyEvent) or event.type() == QEvent.Type.KeyRelease:
            return False
        if (do := self._meaning_of(event, in_box=watched is self.box)) is None:
            return False
        if event.type() == QEvent.Type.KeyPress:
            do()
        event.accept()
        return True

    def _meaning_of(self, event: QKeyEvent, *, in_box: bool) -> Callable[[], None] | None:
        if event.matches(QKeySequence.StandardKey.Find):
            return self._open
        if in_box and event.key() == Qt.Key.Key_Escape:
            return self.close_bar
        if in_box and event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            return lambda: self._step(-1 if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else 1)
        return None

    def _open(self) -> None:
        self.show()
        self.rows_changed(refilter=False)
        self.box.setFocus()
        self.box.selectAll()

    def _offer_columns(self) -> None:
        """The chosen column stays chosen if the table still has it."""
        model, choice = self._view.model(), self.column_choice
        shown = (index for index in range(model.columnCount()) if not self._view.isColumnHidden(index))
        titles = {index: str(model.headerData(index, Qt.Orientation.Horizontal)).replace("\n", " ") for index in shown}
        offered = {choice.itemData(place): choice.itemText(place) for place in range(1, choice.count())}
        if titles != offered or not choice.count():
            chosen = choice.currentText()
            with QSignalBlocker(choice):
                choice.clear()
                choice.addItem(_ALL_COLUMNS)
                for index, title in titles.items():
                    choice.addItem(title, index)
                choice.setCurrentIndex(max(choice.findText(chosen), 0))

    def _typed(self) -> None:
        if len(self._hidden) > _ROWS_SEARCHED_AT_EACH_KEY:
            self._pause.start()
        else:
            self._search()

    def _search(self) -> None:
        self._pause.stop()
        self._view.clearSelection()
        self._apply()
        if self._matches is not None and self._matches.any():
            self._view.scrollTo(self._view.model().index(int(self._matches.argmax()), 0))

    def _apply(self) -> None:
        fault = ""
        try:
            self._matches = self._matching()
        except ValueError as error:
            self._matches, fault = None, str(error)
        is_filtering = self._matches is not None and self.filter.isChecked()
        self._hide(~self._matches if self._matches is not None and is_filtering else np.zeros_like(self._hidden))
        self._show_count(fault)

    def _matching(self) -> BoolArray | None:
        if not (query := self.box.text().strip()) or self.column_choice.count() < 2:
            return None
        choice = self.column_choice
        places = [choice.currentIndex()] if choice.currentIndex() else range(1, choice.count())
        columns = [choice.itemData(place) for place in places]
        self._cells |= {index: self._cells_of(index) for index in columns if index not in self._cells}
        return matching_rows(query, [self._cells[index] for index in columns])

    def _hide(self, hidden: BoolArray) -> None:
        header = self._view.verticalHeader()
        self._view.setUpdatesEnabled(False)  # Or the view would be laid out again after each row.
        for index in np.flatnonzero(hidden != self._hidden).tolist():
            header.setSectionHidden(index, bool(hidden[index]))
        self._view.setUpdatesEnabled(True)
        self._view.updateGeometries()
        self._hidden = hidden
        if self._view.isRowHidden(self._view.currentIndex().row()):  # Or typing would change a row that is unseen.
            self._view.selectionModel().clearCurrentIndex()

    def _show_count(self, fault: str = "") -> None:
        rows, text = len(self._hidden), fault
        if self.is_filtering and not fault:
            text = f"Showing {rows - int(self._hidden.sum()):,} of {rows:,} rows"
        elif self._matches is not None:
            text = f"Found in {int(self._matches.sum()):,} of {rows:,} rows"
        self.count.setText(text)
        set_role(self.count, "error" if fault else "hint")

    def _step(self, direction: int) -> None:
        """To the next row that fits, or the one before, and round again at the end."""
        if self._pause.isActive() or self._matches is None:
            self._search()
        if self._matches is not None and len(found := np.flatnonzero(self._matches)[::direction]):
            has_place = self._view.selectionModel().hasSelection()
            ahead = found[direction * (found - self._view.currentIndex().row()) > 0] if has_place else found
            self.go_to_row(int(ahead[0] if len(ahead) else found[0]))

    def _displayed_cells(self, index: int) -> ColumnCells:
        model = self._view.model()
        return ColumnCells([str(model.index(each, index).data() or "") for each in range(model.rowCount())])
