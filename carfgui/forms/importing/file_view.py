"""The file as it stands, with what became of each line."""

from collections.abc import Sequence
from itertools import islice
from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt
from PySide6.QtGui import QPalette

from carfgui.widgets.cells import BACKGROUND, DISPLAY, FOREGROUND, NO_PARENT, TOOLTIP, CellView, Index
from carfgui.widgets.text import tooltip
from engine.core.wording import printable
from engine.tables.grid import column_letters, is_blank, text_of
from engine.tables.reading import Reading

_ROWS_MEASURED = 2000


class FileView(CellView):
    """Its rows and columns are numbered and lettered as a spreadsheet's are."""

    def __init__(self, name: str, *, only_left_out: bool) -> None:
        super().__init__()
        self.only_left_out = only_left_out
        self.lines = _LinesModel(self)
        self.setModel(self.lines)
        self.setAccessibleName(name)

    def show_reading(self, reading: Reading) -> None:
        self.lines.show_lines(reading, sorted(reading.left_out) if self.only_left_out else reading.source.grid.lines)
        self.fit_columns()
        if self.only_left_out:
            self.resizeColumnToContents(0)

    def selected_lines(self) -> Sequence[int]:
        """The lines that the selection touches."""
        rows = self.selected_block()[0]
        return self.lines.numbers[rows[0] : rows[-1] + 1] if rows else []

    def selected_range(self) -> str:
        """Such as B3:F40. One with nothing below it is left open, so that it takes in a longer file too."""
        lines = self.selected_lines()
        columns = [column - 1 for column in self.selected_block()[1] if column]
        if not (lines and columns):
            return ""
        end = "" if self.lines.is_blank_below(lines[-1], columns[0], columns[-1]) else lines[-1]
        return f"{column_letters(columns[0])}{lines[0]}:{column_letters(columns[-1])}{end}"


class _LinesModel(QAbstractTableModel):
    """The first column says what became of the line."""

    def __init__(self, view: FileView) -> None:
        super().__init__(view)
        self._view, self._reading, self._width = view, Reading(), 0
        self.numbers: Sequence[int] = ()

    def show_lines(self, reading: Reading, numbers: Sequence[int]) -> None:
        self.beginResetModel()
        self._reading, self.numbers = reading, numbers
        widths = map(len, islice(reading.source.grid.rows, _ROWS_MEASURED))
        self._width = max(widths, default=0)
        self.endResetModel()

    def is_blank_below(self, line: int, left: int, right: int) -> bool:
        grid = self._reading.source.grid
        return all(is_blank(row[left : right + 1]) for row in grid.rows[grid.lines.index(line) + 1 :])

    def rowCount(self, parent: Index = NO_PARENT, /) -> int:
        return 0 if parent.isValid() else len(self.numbers)

    def columnCount(self, parent: Index = NO_PARENT, /) -> int:
        return 0 if parent.isValid() else self._width + 1

    def headerData(self, section: int, orientation: Qt.Orientation, /, role: int = DISPLAY) -> Any:
        if role != DISPLAY:
            return None
        if orientation == Qt.Orientation.Vertical:
            return str(self.numbers[section])
        return column_letters(section - 1) if section else "Use"

    def data(self, index: Index, /, role: int = DISPLAY) -> Any:
        line, reading = self.numbers[index.row()], self._reading
        is_header, why = line in reading.source.header_lines, reading.left_out.get(line)
        if role == DISPLAY and index.column() == 0:
            reason = f" {why}" if self._view.only_left_out else ""
            return "Header" if is_header else "" if why is None else f"Left out{reason}"
        if role == DISPLAY:
            cells = reading.source.grid.row_at(line)[index.column() - 1 : index.column()]
            return printable(text_of(cells[0])) if cells else ""
        if role == TOOLTIP and why is not None:
            return tooltip(f"Left out {why}")
        if role == FOREGROUND and why is not None and not self._view.only_left_out:
            return self._view.palette().color(QPalette.ColorRole.PlaceholderText)
        return self._view.palette().color(QPalette.ColorRole.Window) if role == BACKGROUND and is_header else None
