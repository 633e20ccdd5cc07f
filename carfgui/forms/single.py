"""Editors of one value."""

from itertools import zip_longest
from typing import Any

from PySide6.QtCore import QEvent, QObject, QStringListModel, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QCheckBox, QMenu, QToolButton, QWidget

from carfgui.forms.editor import Edit, Editor, FieldGuide, Problems
from carfgui.widgets.controls import Choice, StudyLineEdit, row
from carfgui.widgets.text import tooltip, without_shortcut
from engine.core.inputs import FieldSpec, Form
from engine.core.raw import from_text, to_text
from engine.core.wording import shortened
from engine.tables.book import directory_of


class SingleEditor(Editor):
    def __init__(self, spec: FieldSpec, control: QWidget) -> None:
        super().__init__()
        self.spec = spec
        control.setAccessibleName(spec.caption)
        self.line = row(control)
        self.setLayout(self.line)
        self.setFocusProxy(control)

    def report(self, value: Any, gesture: object = None) -> None:
        self.edited.emit(Edit((), value, f"change {self.spec.about.label}", gesture))


class TextEditor(SingleEditor):
    """For numbers and dates too, so that what was typed can stay even when it is wrong."""

    def __init__(self, spec: FieldSpec) -> None:
        self.box = StudyLineEdit()
        super().__init__(spec, self.box)
        self._value: Any = None
        self._gesture = object()
        hint = "2024-03-31" if spec.form is Form.DATE else ""
        self.box.setPlaceholderText(to_text(spec, spec.default) or hint)
        self.box.textEdited.connect(lambda text: self.report(from_text(spec, text), self._gesture))
        self.box.editingFinished.connect(self._finish)
        self.box.installEventFilter(self)
        self.box.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.box.customContextMenuRequested.connect(lambda at: self.context_menu().popup(self.box.mapToGlobal(at)))
        self.source_button: QToolButton | None = None

    def context_menu(self) -> QMenu:
        menu = QMenu(self)
        menu.aboutToHide.connect(menu.deleteLater)
        if self.guide:
            self.guide.add_field_entries(menu, self.path)
        for text, do in (("Cut", self.box.cut), ("Copy", self.box.copy), ("Paste", self.box.paste)):
            menu.addAction(text, do).setEnabled(text == "Copy" or not self.box.isReadOnly())
        return menu

    def show_links(self, guide: FieldGuide) -> None:
        super().show_links(guide)
        source = guide.source_of(self.path)
        if self.box.isReadOnly() != (source is not None):
            self.box.setReadOnly(source is not None)
            self.box.style().polish(self.box)
        if source and self.source_button is None:
            self.source_button = QToolButton(self, autoRaise=True)
            self.source_button.setProperty("role", "link")
            self.source_button.clicked.connect(lambda: guide.go_to_source(self.path))
            self.line.addWidget(self.source_button)
        if self.source_button:
            self.source_button.setVisible(source is not None)
            self.source_button.setText(without_shortcut(f"← {shortened(source.name, 18)}") if source else "")
            self.source_button.setToolTip(tooltip(source.tip if source else ""))

    def show_value(self, value: Any) -> None:
        self._value = value
        if from_text(self.spec, self.box.text()) != value:
            self.box.setText(to_text(self.spec, value))

    def show_problems(self, problems: Problems) -> None:
        if bool(self.box.property("wrong")) != bool(problems):
            self.box.setProperty("wrong", bool(problems))
            self.box.style().polish(self.box)

    def eventFilter(self, watched: QObject, event: QEvent, /) -> bool:
        """The up and down keys step a number by one."""
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress and self.spec.is_numeric:
            step = {Qt.Key.Key_Up.value: 1, Qt.Key.Key_Down.value: -1}.get(event.key())
            current = self.spec.default if self._value is None else self._value
            if step and isinstance(current, (int, float)) and not self.box.isReadOnly():
                self.report(stepped(self.spec, current, step), self._gesture)
                return True
        return False

    def _finish(self) -> None:
        """Show the number as it was understood."""
        self._gesture = object()
        self.box.setText(to_text(self.spec, self._value))


class ChoiceEditor(SingleEditor):
    def __init__(self, spec: FieldSpec) -> None:
        self.box = choice_box(spec)
        super().__init__(spec, self.box)
        self.box.activated.connect(lambda: self.report(self.box.currentData()))

    def show_value(self, value: Any) -> None:
        chosen, options = self.spec.default if value is None else value, list(self.spec.about.choices)
        self.box.setCurrentIndex(options.index(chosen) if chosen in options else -1)


class ReferenceEditor(SingleEditor):
    """Picks one entry of a table beside it, by its name or, where names repeat, by its code."""

    def __init__(self, spec: FieldSpec) -> None:
        self.box = Choice()
        super().__init__(spec, self.box)
        self._rows: object = ()
        self._names = QStringListModel(self)
        self.box.setModel(self._names)
        self.box.activated.connect(lambda index: self.report(self.box.currentText() if index else None))

    def offer(self, table: FieldSpec, rows: object) -> None:
        if rows is not self._rows:
            self._rows = rows
            directory = directory_of(table, rows)
            pairs = zip_longest(directory.names, directory.codes, fillvalue="")
            names = (code if code and len(directory.find(name)) > 1 else name for name, code in pairs)
            self._names.setStringList(["(automatic)", *sorted(set(filter(None, names)), key=str.casefold)])

    def show_value(self, value: Any) -> None:
        self.box.setPlaceholderText(to_text(self.spec, value))
        self.box.setCurrentIndex(self.box.findText(str(value)) if value else 0)


class FlagEditor(SingleEditor):
    def __init__(self, spec: FieldSpec) -> None:
        self.box = QCheckBox()
        super().__init__(spec, self.box)
        self.box.clicked.connect(lambda: self.report(self.box.isChecked()))

    def show_value(self, value: Any) -> None:
        self.box.setChecked(bool(self.spec.default if value is None else value))


def choice_box(spec: FieldSpec, parent: QWidget | None = None) -> Choice:
    box = Choice(parent)
    options: dict[Any, str] = {True: "yes", False: "no"} if spec.form is Form.FLAG else {**spec.about.choices}
    for value, name in options.items():
        box.addItem(name, value)
    box.view().setMinimumWidth(box.view().sizeHintForColumn(0) + 24)  # The box may be in a narrow cell.
    return box


def stepped(spec: FieldSpec, value: float, direction: int) -> Any:
    """The number one step up or down: by 1, or for a number below 1 by a unit of its leading digit."""
    shown = float(to_text(spec, value))
    size = 1.0 if spec.form is Form.WHOLE or not 0 < abs(shown) < 1 else 10.0 ** int(f"{shown:e}".split("e")[1])
    return from_text(spec, f"{shown + direction * size:.12g}")
