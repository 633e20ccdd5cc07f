"""Sections with the same fields, in columns that share one set of labels."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from PySide6.QtWidgets import QGridLayout, QLabel, QSizePolicy, QWidget

from carfgui.forms.editor import Editor, Problems, problems_under
from carfgui.widgets.controls import row
from carfgui.widgets.text import label, set_or_hide, tooltip
from engine.core.inputs import FieldSpec, applies


class SectionColumn(Editor):
    """One section. It is itself only the column's heading: `SideBySide` lays out its fields."""

    def __init__(self, section: FieldSpec, make_editor: Callable[[FieldSpec], Editor]) -> None:
        super().__init__()
        self._fields, self._heading = section.children, section.about.label
        self._editors: dict[str, Editor] = {}
        self.complaints: dict[str, QLabel] = {}
        self.setLayout(row(label(self._heading, "heading")))
        for name, spec in self._fields.items():
            about = replace(spec.about, label=f"{self._heading} {spec.about.label.lower()}")
            editor = self._editors[name] = make_editor(replace(spec, about=about))
            editor.setObjectName(name)
            editor.setToolTip(tooltip(about.help))
            editor.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
            self.pass_on(editor, name)
            self.complaints[name] = label(role="error", wrap=True)
            self.complaints[name].hide()

    def editor(self, name: str) -> Editor:
        return self._editors[name]

    def show_value(self, value: Any) -> None:
        raw = value or {}
        for name, editor in self._editors.items():
            editor.show_value(raw.get(name))
            editor.setEnabled(name in raw or applies(self._fields[name], self._fields, raw))

    def show_problems(self, problems: Problems) -> None:
        for name, editor in self._editors.items():
            own = problems_under(problems, name)
            editor.show_problems(own)
            text = f"{self._heading}: {own[()].label} {own[()].reason}." if () in own else ""
            set_or_hide(self.complaints[name], text)


class SideBySide(QWidget):
    def __init__(self, sections: Sequence[FieldSpec], make_editor: Callable[[FieldSpec], Editor]) -> None:
        super().__init__()
        self.sections = [SectionColumn(section, make_editor) for section in sections]
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(4)
        grid.setColumnMinimumWidth(0, 150)
        for index, section in enumerate(self.sections, start=1):
            grid.addWidget(section, 0, index)
            grid.setColumnStretch(index, 1)
        for name, spec in sections[0].children.items():
            caption, line = label(spec.caption), grid.rowCount()
            caption.setToolTip(tooltip(spec.about.help))
            grid.addWidget(caption, line, 0)
            for index, section in enumerate(self.sections, start=1):
                grid.addWidget(section.editor(name), line, index)
            for section in self.sections:
                for wide in filter(None, (section.editor(name).annex, section.complaints[name])):
                    grid.addWidget(wide, grid.rowCount(), 0, 1, len(sections) + 1)
