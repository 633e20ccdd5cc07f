"""A form with an editor for each field of an `Inputs` model."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QGridLayout, QLabel, QTabWidget, QToolButton, QWidget

from carfgui.forms.editor import Edit, Editor, Problems, Surroundings, problems_under
from carfgui.forms.side_by_side import SideBySide
from carfgui.forms.single import ChoiceEditor, FlagEditor, ReferenceEditor, TextEditor
from carfgui.forms.slider import SliderEditor
from carfgui.forms.table import TableEditor
from carfgui.widgets.controls import STRETCH, TAKES_THE_ROOM, action, button, column, panel, row
from carfgui.widgets.text import label, set_or_hide, tooltip
from engine.core.inputs import FieldSpec, Form, applies
from engine.core.raw import Raw

Widget = TypeVar("Widget", bound=QWidget)


def editor_for(spec: FieldSpec, surroundings: Surroundings) -> Editor:
    if spec.about.editor:
        return surroundings.editors[spec.about.editor](spec, surroundings)
    if spec.is_table:
        return TableEditor(spec, surroundings)
    if spec.form is Form.ROWS:
        return CardsEditor(spec, surroundings)
    if spec.form is Form.SECTION:
        return FormEditor(spec.children, surroundings, spec.about.label)
    if spec.form is Form.CHOICE:
        return ChoiceEditor(spec)
    if spec.about.refers_to:
        return ReferenceEditor(spec)
    if spec.about.slider:
        return SliderEditor(spec)
    return FlagEditor(spec) if spec.form is Form.FLAG else TextEditor(spec)


@dataclass(frozen=True)
class _Line:
    """One field's widgets."""

    editor: Editor
    complaint: QLabel
    companions: list[QWidget]


class FormEditor(Editor):
    stands_beside_label = False

    def __init__(self, fields: Mapping[str, FieldSpec], surroundings: Surroundings, heading: str = "") -> None:
        super().__init__()
        self._fields, self._surroundings = fields, surroundings
        self._raw: Raw = {}
        self._problems: Problems = {}
        self._lines: dict[str, _Line] = {}
        self._group_headings: dict[tuple[bool, str], QLabel] = {}
        """By whether they are among the rare settings, and by their text."""
        self._tall: dict[int, QWidget] = {}
        """The widgets that can use spare height, by their rows of the grid."""
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setVerticalSpacing(4)
        self._grid.setColumnMinimumWidth(0, 150)
        self._grid.setColumnStretch(1, 1)
        self.more = QToolButton(self, autoRaise=True)
        self.more.setCheckable(True)
        self.more.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.more.toggled.connect(self._show_what_applies)

        if heading:
            self._add_wide(label(heading, "heading"))
        for spec in sorted(fields.values(), key=lambda spec: (spec.about.rare, spec.group_order)):
            if spec.about.rare and self._grid.indexOf(self.more) < 0:
                self._grid.addWidget(self.more, self._grid.rowCount(), 0, Qt.AlignmentFlag.AlignLeft)
            if spec.group and (group := (spec.about.rare, spec.group)) not in self._group_headings:
                self._group_headings[group] = self._add_wide(label(spec.group, "group"))
            if neighbours := [other for other in fields.values() if other.about.beside == spec.name]:
                self._add_side_by_side([spec, *neighbours], surroundings)
            elif not spec.about.beside:
                self._add_field(spec, editor_for(spec, surroundings))
        self._grid.setRowStretch(self._grid.rowCount(), 1)

    def editor(self, name: str) -> Editor:
        return self._lines[name].editor

    @property
    def imported_tables(self) -> list[TableEditor]:
        """Those that came from files, with the latest last."""
        tables = {table.name: table for table in self.findChildren(TableEditor)}
        return [tables[name] for name in self._surroundings.sources if name in tables]

    def refresh_files(self) -> None:
        for table in self.imported_tables[-1:]:
            table.refresh_files()

    def show_value(self, value: Any) -> None:
        self._raw = value or {}
        for name, line in self._lines.items():
            if isinstance(line.editor, ReferenceEditor):
                table = self._fields[self._fields[name].about.refers_to]
                line.editor.offer(table, self._raw.get(table.name))
            line.editor.show_value(self._raw.get(name))
        self._show_what_applies()

    def show_problems(self, problems: Problems) -> None:
        self._problems = problems
        for name, line in self._lines.items():
            own = problems_under(problems, name)
            line.editor.show_problems(own)
            set_or_hide(line.complaint, f"{own[()].label} {own[()].reason}." if () in own else "")
        self._show_what_applies()

    def _add_field(self, spec: FieldSpec, editor: Editor) -> None:
        companions: list[QWidget] = []
        if editor.stands_beside_label:
            caption, index = label(spec.caption), self._grid.rowCount()
            self._grid.addWidget(caption, index, 0)
            self._grid.addWidget(editor, index, 1)
            for widget in (caption, editor):
                widget.setToolTip(tooltip(spec.about.help))
            companions.append(caption)
        else:
            self._add_wide(editor)
        if editor.annex:
            companions.append(self._add_wide(panel(column(editor.annex))))
        self._add_line(spec, editor, companions)

    def _add_side_by_side(self, sections: Sequence[FieldSpec], surroundings: Surroundings) -> None:
        block = self._add_wide(SideBySide(sections, lambda spec: editor_for(spec, surroundings)))
        for spec, editor in zip(sections, block.sections, strict=True):
            self._add_line(spec, editor, [])

    def _add_line(self, spec: FieldSpec, editor: Editor, companions: list[QWidget]) -> None:
        complaint = self._add_wide(label(role="error", wrap=True))
        complaint.hide()
        if spec.about.explain:
            companions.append(self._add_wide(label(spec.about.help, "hint", wrap=True)))
        editor.setObjectName(spec.name)
        self.pass_on(editor, spec.name)
        self._lines[spec.name] = _Line(editor, complaint, companions)

    def _add_wide(self, widget: Widget) -> Widget:
        if isinstance(widget, (TableEditor, QTabWidget)):
            self._tall[self._grid.rowCount()] = widget
        self._grid.addWidget(widget, self._grid.rowCount(), 0, 1, 2)
        return widget

    def _show_what_applies(self) -> None:
        """A field that is wrong is always shown, even if it is folded away or unused."""
        used = {name for name, spec in self._fields.items() if applies(spec, self._fields, self._raw)}
        wrong = {path[0] for path in self._problems if path}
        unfolded = {name for name in used if self.more.isChecked() or not self._fields[name].about.rare}
        shown = (unfolded | wrong) & self._lines.keys()
        for name, line in self._lines.items():
            for widget in (line.editor, *line.companions):
                widget.setVisible(name in shown)
        for index, widget in self._tall.items():
            self._grid.setRowStretch(index, TAKES_THE_ROOM * widget.isVisibleTo(self))
        groups = {(spec.about.rare, spec.group) for name, spec in self._fields.items() if name in shown}
        for group, heading in self._group_headings.items():
            heading.setVisible(group in groups)
        rare = [spec for name, spec in self._fields.items() if spec.about.rare and name in used]
        changed = sum(self._raw.get(spec.name) not in (None, spec.default) for spec in rare)
        self.more.setText(f"More settings ({changed} changed)" if changed else "More settings")
        self.more.setArrowType(Qt.ArrowType.DownArrow if self.more.isChecked() else Qt.ArrowType.RightArrow)
        self.more.setVisible(bool(rare))


class CardsEditor(Editor):
    """A list whose entries are too deep for a table: each is a small form of its own."""

    stands_beside_label = False

    def __init__(self, spec: FieldSpec, surroundings: Surroundings) -> None:
        super().__init__()
        self._spec, self._surroundings = spec, surroundings
        self._entries: list[Raw] = []
        self._cards: list[QFrame] = []
        self.forms: list[FormEditor] = []
        self._stack = column()
        tip = "It starts as a copy of the last one."
        self.add = action(self, f"Add {spec.about.row_name}", self._add, tip=tip)
        heading = label(spec.about.label, "heading")
        heading.setToolTip(tooltip(spec.about.help))
        self.setLayout(column(row(heading, STRETCH, button(self.add)), self._stack))

    def show_value(self, value: Any) -> None:
        self._entries = value or []
        while len(self._cards) > len(self._entries):
            self.forms.pop()
            card = self._cards.pop()
            # Left to Qt, the layout's item would be freed behind PySide's back, which later corrupts memory.
            self._stack.takeAt(len(self._cards))
            card.hide()
            card.deleteLater()
        for index in range(len(self._cards), len(self._entries)):
            self._add_card(index)
        for form, entry in zip(self.forms, self._entries, strict=True):
            form.show_value(entry)

    def show_problems(self, problems: Problems) -> None:
        for index, form in enumerate(self.forms):
            form.show_problems(problems_under(problems, index))

    def _add_card(self, index: int) -> None:
        card, form = QFrame(), FormEditor(self._spec.children, self._surroundings)
        name = self._spec.about.row_name
        remove = action(card, f"Remove {name}", lambda: self._remove(index))
        card.setFrameShape(QFrame.Shape.StyledPanel)
        title = row(label(f"{name.capitalize()} {index + 1}", "hint"), STRETCH, button(remove))
        card.setLayout(column(title, form, margin=6, spacing=4))
        self.pass_on(form, index)
        self._stack.addWidget(card)
        card.show()  # At once, so that it can take the focus.
        self._cards.append(card)
        self.forms.append(form)

    def _add(self) -> None:
        copy = {key: value for key, value in (self._entries or [{}])[-1].items() if key != "name"}
        self.edited.emit(Edit((), [*self._entries, copy], f"add {self._spec.about.row_name}"))
        if self.forms:
            self.forms[-1].editor(next(iter(self._spec.children))).setFocus()

    def _remove(self, index: int) -> None:
        rest = [*self._entries[:index], *self._entries[index + 1 :]]
        self.edited.emit(Edit((), rest, f"remove {self._spec.about.row_name}"))
