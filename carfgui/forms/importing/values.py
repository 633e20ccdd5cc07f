"""One column's values: which rows to keep, and what each value means."""

from collections import Counter
from collections.abc import Callable, Mapping
from typing import Any

from PySide6.QtCore import QAbstractItemModel, QAbstractTableModel, Qt, QTimer
from PySide6.QtWidgets import QHeaderView, QLineEdit, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from carfgui.forms.importing.questions import AnswerBox
from carfgui.widgets.cells import ALIGNMENT, DISPLAY, EDIT, NO_PARENT, RIGHT, CellView, Index
from carfgui.widgets.controls import Choice, action, button, column, row
from carfgui.widgets.text import label, tooltip
from engine.core.inputs import FieldSpec
from engine.tables.flags import meaning_options
from engine.tables.options import EVERY_VALUE, KEEP, MEANS, OMIT, ReadOptions, values_answer, values_in
from engine.tables.reading import Reading
from engine.tables.row_choice import SPAN

_MAX_LISTED = 2000
_VALUE, _ROWS, _MEANING = range(3)
_CHECK = Qt.ItemDataRole.CheckStateRole.value
_RULES = {OMIT: "Leave out the unticked values", KEEP: "Keep only the ticked values"}


class ValuePanel(QWidget):
    def __init__(self, choose: Callable[[ReadOptions], None]) -> None:
        """`choose` is called with the options as the analyst has changed them."""
        super().__init__()
        self._choose = choose
        self._reading, self._options = Reading(), ReadOptions()
        self._fields: Mapping[str, FieldSpec] = {}
        self.model: _ValueModel = _ValueModel(self)
        self.column_box, self.rule, self.span = AnswerBox(14), AnswerBox(14), QLineEdit()
        self.column_box.setAccessibleName("Column whose values are listed")
        self.column_box.answered.connect(self._show_values)
        self.rule.setAccessibleName("What the ticks mean")
        self.rule.setToolTip(tooltip("The two differ for a value that only a later file has."))
        self.rule.answered.connect(lambda rule: self._keep(self.model.kept, rule))
        self.span.setAccessibleName("Span to keep")
        self.span.setPlaceholderText("10..50 or 2024-01-01..")
        self.span.editingFinished.connect(self._keep_span)
        self.view = CellView()
        self.view.setAccessibleName("Values")
        self.view.setModel(self.model)
        self.view.setItemDelegateForColumn(_MEANING, _MeaningDelegate(self.view))
        self.view.setEditTriggers(self.view.editTriggers() | CellView.EditTrigger.SelectedClicked)
        self.view.verticalHeader().hide()
        self.view.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.view.horizontalHeader().setSectionResizeMode(_ROWS, QHeaderView.ResizeMode.Fixed)
        self.view.setColumnWidth(_ROWS, 64)
        self.only = action(self, "Only this", self._keep_only_current, tip="Keep only the rows with the chosen value.")
        top, bottom = row(self.column_box, button(self.only)), row(label("Or keep the span"), self.span)
        self.setLayout(column(top, self.view, self.rule, bottom, margin=4, spacing=4))

    def show_reading(self, reading: Reading, fields: Mapping[str, FieldSpec], options: ReadOptions) -> None:
        self._reading, self._fields, self._options = reading, fields, options
        headers = list(reading.headers)
        self.column_box.offer({each: each for each in headers}, self._header if self._header in headers else None)
        self.column_box.setCurrentIndex(max(self.column_box.currentIndex(), 0))
        if self.isVisible():
            self._show_values()

    def showEvent(self, event: Any, /) -> None:
        """A long column is counted only when it is looked at."""
        super().showEvent(event)
        self._show_values()

    @property
    def _header(self) -> str:
        return str(self.column_box.currentData() or "")

    @property
    def _field(self) -> FieldSpec | None:
        index = self.column_box.currentIndex()
        return next((self._fields[name] for name, each in self._reading.columns.items() if each == index), None)

    def _show_values(self) -> None:
        index, answers, field = self.column_box.currentIndex(), self._options.answers, self._field
        tally = self._reading.source.tally(index) if index >= 0 else Counter()
        rule = KEEP if answers.get(KEEP + self._header, EVERY_VALUE) != EVERY_VALUE else OMIT
        answer = answers.get(rule + self._header)
        named = set() if answer is None else {value.casefold() for value in values_in(answer)}
        is_span = answer is not None and SPAN in answer and named.isdisjoint(map(str.casefold, tally))
        kept = {value for value in tally if is_span or (value.casefold() in named) == (rule == KEEP)}
        meanings = self._options.under(f"{MEANS}{field.name}:") if field else {}
        self.model.show_values(tally, kept, meanings, field)
        self.rule.offer(_RULES, rule)
        self.span.setText(answer if is_span else "")

    def tick(self, value: str, *, is_kept: bool) -> None:
        self._keep(self.model.kept | {value} if is_kept else self.model.kept - {value}, self.rule.currentData())

    def explain(self, value: str, meaning: str) -> None:
        if field := self._field:
            self._change(self._options.answering(f"{MEANS}{field.name}:{value}", meaning or None))

    def _keep_only_current(self) -> None:
        if (current := self.view.currentIndex()).isValid():
            self._keep({self.model.values[current.row()]}, KEEP)

    def _keep(self, kept: set[str], rule: str) -> None:
        named = [value for value in self.model.tally if (value in kept) == (rule == KEEP)]
        self._change(self._without_a_rule().answering(rule + self._header, values_answer(named) if named else None))

    def _keep_span(self) -> None:
        if self.span.isModified():
            self.span.setModified(False)
            self._change(self._without_a_rule().answering(KEEP + self._header, self.span.text().strip() or None))

    def _without_a_rule(self) -> ReadOptions:
        return self._options.answering(KEEP + self._header, None).answering(OMIT + self._header, None)

    def _change(self, options: ReadOptions) -> None:
        """The list is about to be filled again, so the edit in it must end first."""
        QTimer.singleShot(0, self, lambda: self._choose(options))


class _ValueModel(QAbstractTableModel):
    def __init__(self, panel: ValuePanel) -> None:
        super().__init__(panel)
        self._panel = panel
        self.tally: Counter[str] = Counter()
        self.values: list[str] = []
        self.kept: set[str] = set()
        self.meanings: Mapping[str, str] = {}
        self.field: FieldSpec | None = None

    def show_values(
        self, tally: Counter[str], kept: set[str], meanings: Mapping[str, str], field: FieldSpec | None
    ) -> None:
        """The same values keep their place in the list, and so does the selection."""
        values = [value for value, _ in tally.most_common(_MAX_LISTED)]
        is_new = values != self.values
        if is_new:
            self.beginResetModel()
        self.tally, self.values, self.kept, self.meanings, self.field = tally, values, kept, meanings, field
        if is_new:
            self.endResetModel()
        elif values:
            self.dataChanged.emit(self.index(0, 0), self.index(len(values) - 1, _MEANING))

    def rowCount(self, parent: Index = NO_PARENT, /) -> int:
        return 0 if parent.isValid() else len(self.values)

    def columnCount(self, parent: Index = NO_PARENT, /) -> int:
        return 0 if parent.isValid() else 3

    def headerData(self, section: int, orientation: Qt.Orientation, /, role: int = DISPLAY) -> Any:
        return (
            ("Value", "Rows", "Means")[section]
            if role == DISPLAY and orientation == Qt.Orientation.Horizontal
            else None
        )

    def flags(self, index: Index, /) -> Qt.ItemFlag:
        flags = super().flags(index)
        if index.column() == _MEANING and self.field:
            return flags | Qt.ItemFlag.ItemIsEditable
        return flags | Qt.ItemFlag.ItemIsUserCheckable if index.column() == _VALUE else flags

    def data(self, index: Index, /, role: int = DISPLAY) -> Any:
        value = self.values[index.row()]
        meaning = self.meanings.get(value, "")
        if role == DISPLAY:
            in_words = meaning_options(self.field).get(meaning, meaning) or "as read…" if self.field else ""
            return (value or "(blank)", f"{self.tally[value]:,}", in_words)[index.column()]
        if role == _CHECK and index.column() == _VALUE:
            return Qt.CheckState.Checked if value in self.kept else Qt.CheckState.Unchecked
        return meaning if role == EDIT else RIGHT if role == ALIGNMENT and index.column() == _ROWS else None

    def setData(self, index: Index, value: Any, /, role: int = EDIT) -> bool:
        if role == _CHECK:
            self._panel.tick(self.values[index.row()], is_kept=Qt.CheckState(value) == Qt.CheckState.Checked)
        elif value != self.data(index, EDIT):
            self._panel.explain(self.values[index.row()], value)
        return True


class _MeaningDelegate(QStyledItemDelegate):
    """A meaning is chosen from a list or, where the field takes any value, typed."""

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index, /) -> QWidget:
        model, box = index.model(), Choice(parent)
        assert isinstance(model, _ValueModel)
        assert model.field
        options = meaning_options(model.field)
        box.setEditable("yes" not in options and not model.field.about.choices)
        box.setInsertPolicy(Choice.InsertPolicy.NoInsert)
        for meaning, words in {"": "" if box.isEditable() else "as read", **options}.items():
            box.addItem(words, meaning)
        box.activated.connect(lambda: self.commitData.emit(box))
        return box

    def setEditorData(self, editor: QWidget, index: Index, /) -> None:
        assert isinstance(editor, Choice)
        editor.setCurrentIndex(found := editor.findData(index.data(EDIT)))
        if found < 0:
            editor.setCurrentText(index.data(EDIT))

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index, /) -> None:
        assert isinstance(editor, Choice)
        found = editor.findText(editor.currentText())
        model.setData(index, editor.itemData(found) if found >= 0 else editor.currentText().strip())
