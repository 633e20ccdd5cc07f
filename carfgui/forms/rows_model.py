"""The rows of an input table, as Qt's views see them."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QAbstractItemModel, QAbstractTableModel, Qt, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QComboBox, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from carfgui.forms.editor import Edit, FieldSource, Problems
from carfgui.forms.single import choice_box
from carfgui.widgets import cells
from carfgui.widgets.cells import NO_PARENT, Index
from carfgui.widgets.row_query import ColumnCells
from carfgui.widgets.text import tooltip
from carfgui.widgets.theme import current_theme
from engine.core.inputs import FieldSpec, Form, applies
from engine.core.raw import Raw, as_shown, from_text, to_text

_SHOWN_DIGITS = 6


class RowsModel(QAbstractTableModel):
    edited = Signal(Edit)

    def __init__(self, spec: FieldSpec) -> None:
        super().__init__()
        self._fields = spec.children
        self.columns = list(self._fields.values())
        self.rows: list[Raw] = []
        self._problems: Problems = {}
        self.source_of: Callable[[int, str], FieldSource | None] = lambda _row, _name: None
        """What a cell follows, if it is linked."""

    def show_rows(self, rows: list[Raw]) -> None:
        """Rows come and go at the end, so that the view keeps its place and its current cell."""
        old, new = len(self.rows), len(rows)
        if new > old:
            self.beginInsertRows(NO_PARENT, old, new - 1)
            self.rows = rows
            self.endInsertRows()
        elif new < old:
            self.beginRemoveRows(NO_PARENT, new, old - 1)
            self.rows = rows
            self.endRemoveRows()
        else:
            self.rows = rows

    def show_problems(self, problems: Problems) -> None:
        self._problems = problems

    def column_cells(self, column: int) -> ColumnCells:
        spec = self.columns[column]
        numbers = [as_shown(spec, row.get(spec.name, spec.default)) for row in self.rows] if spec.is_numeric else ()
        return ColumnCells([self._display(spec, row) for row in self.rows], numbers)

    def rowCount(self, /, parent: Index = NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, /, parent: Index = NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def flags(self, index: Index, /) -> Qt.ItemFlag:
        is_linked = index.isValid() and self.source_of(index.row(), self.columns[index.column()].name)
        return cells.READ_ONLY if is_linked else cells.EDITABLE

    def headerData(self, section: int, orientation: Qt.Orientation, /, role: int = cells.DISPLAY) -> Any:
        if orientation == Qt.Orientation.Vertical:
            return section + 1 if role == cells.DISPLAY else None
        if role == cells.DISPLAY:
            return cells.two_lines(self.columns[section].caption)
        return tooltip(self.columns[section].about.help) if role == cells.TOOLTIP else None

    def data(self, index: Index, /, role: int = cells.DISPLAY) -> Any:
        spec, row = self.columns[index.column()], self.rows[index.row()]
        if role == cells.DISPLAY:
            return self._display(spec, row)
        if role == cells.EDIT:
            return to_text(spec, row.get(spec.name))
        if role == cells.ALIGNMENT:
            return cells.RIGHT if spec.is_numeric else cells.LEFT
        if role == cells.FOREGROUND and not (spec.name in row and applies(spec, self._fields, row)):
            return QColor(current_theme().muted)
        if role in (cells.BACKGROUND, cells.TOOLTIP) and (marking := self._marking(index.row(), spec)):
            return tooltip(marking[0]) if role == cells.TOOLTIP else QColor(marking[1])
        return None

    def _marking(self, index: int, spec: FieldSpec) -> tuple[str, str] | None:
        """The tip and the colour of a cell that is wrong, unused or linked."""
        within = (each for path, each in self._problems.items() if path[:2] == (index, spec.name))
        if problem := self._problems.get((index, spec.name)) or (spec.about.read and next(within, None)):
            return problem.sentence(), current_theme().error_wash
        if not applies(spec, self._fields, self.rows[index]):
            return "Not used in this row.", current_theme().window
        if source := self.source_of(index, spec.name):
            return f"{source.tip} Double-click to go there.", current_theme().link_wash
        return None

    def setData(self, index: Index, value: Any, /, role: int = cells.EDIT) -> bool:
        """`value` is typed text, or the option chosen from a list."""
        spec = self.columns[index.column()]
        if value != self.data(index, cells.EDIT):  # Opening a cell and leaving it must not round it.
            raw = from_text(spec, value) if isinstance(value, str) else value
            self.edited.emit(Edit((index.row(), spec.name), raw, f"change {spec.about.label}"))
        return True

    def _display(self, spec: FieldSpec, row: Raw) -> str:
        value = row.get(spec.name)
        if value is None:
            return to_text(spec, spec.default) if applies(spec, self._fields, row) else ""
        return cell_text(spec, value)


def cell_text(spec: FieldSpec, value: Any) -> str:
    """As a cell shows a value until it is opened."""
    if isinstance(value, float) and abs(value) < 1000:
        value = float(f"{value:.{_SHOWN_DIGITS}g}")
    return to_text(spec, value)


class CellDelegate(QStyledItemDelegate):
    """A list for choices, and a plain text box for everything else."""

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index, /) -> QWidget:
        model = index.model()
        assert isinstance(model, RowsModel)
        spec = model.columns[index.column()]
        if spec.form not in (Form.CHOICE, Form.FLAG):
            return super().createEditor(parent, option, index)
        box = choice_box(spec, parent)
        box.activated.connect(lambda: self.commitData.emit(box))
        return box

    def setEditorData(self, editor: QWidget, index: Index, /) -> None:
        if isinstance(editor, QComboBox):
            editor.setCurrentIndex(editor.findText(index.data()))
        else:
            super().setEditorData(editor, index)

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index, /) -> None:
        if not isinstance(editor, QComboBox):
            super().setModelData(editor, model, index)
        elif editor.currentIndex() >= 0 and editor.currentText() != index.data():
            model.setData(index, editor.currentData())
