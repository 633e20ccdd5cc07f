"""A rate: a number with its slider, or a schedule in a small table."""

from dataclasses import replace
from typing import Any

from PySide6.QtWidgets import QMenu

from carfgui.forms.dialog import FormDialog
from carfgui.forms.editor import Edit, Editor, Problems, Surroundings
from carfgui.forms.slider import SliderEditor
from carfgui.forms.table import TableEditor
from carfgui.widgets.cells import finish_typing
from carfgui.widgets.controls import action, menu_button, row
from carfgui.widgets.text import label, tooltip
from engine.core.inputs import FieldSpec
from engine.core.numerals import significant
from engine.core.wording import given
from engine.lanchester.battle.inputs.gunnery import Gunnery


class RateEditor(Editor):
    def __init__(self, spec: FieldSpec, surroundings: Surroundings) -> None:
        super().__init__()
        self._spec = spec
        self._value: Any = None
        self.number = SliderEditor(spec.holding(0))
        self.annex = self.table = TableEditor(replace(spec.holding([]), name="schedule"), surroundings)
        self.table.hide()
        self._pointer = label("Schedule below", "hint")
        for editor in (self.number, self.table):
            self.adopt(editor)
            editor.edited.connect(self.edited)

        self.scheduled = action(self, "Changes over time", self._switch)
        self.scheduled.setCheckable(True)
        self.menu = QMenu(self)
        self.menu.addAction(self.scheduled)
        more = menu_button("", self.menu)
        more.setText("…")
        more.setStyleSheet("QToolButton::menu-indicator { image: none; }")
        more.setAccessibleName(f"Other ways to give {spec.about.label}")
        more.setToolTip(tooltip("Other ways to give this rate, such as a schedule."))
        line = row(self.number, self._pointer, more, spacing=3)
        line.setStretchFactor(self.number, 1)
        line.setStretchFactor(self._pointer, 1)
        self.setLayout(line)

    def show_value(self, value: Any) -> None:
        self._value, is_schedule = value, isinstance(value, list)
        (self.table if is_schedule else self.number).show_value(value)
        self.scheduled.setChecked(is_schedule)
        self.number.setVisible(not is_schedule)
        self._pointer.setVisible(is_schedule)
        self.table.setVisible(is_schedule)

    def show_problems(self, problems: Problems) -> None:
        self.table.show_problems(problems)
        self.number.show_problems(problems)

    def _switch(self) -> None:
        """A schedule starts from the number, and a number from the schedule's first row."""
        finish_typing(self.table)
        name = self._spec.about.label
        if isinstance(self._value, list):
            self.edited.emit(Edit((), (self._value or [{}])[0].get("value"), f"make {name} constant"))
        else:
            self.edited.emit(Edit((), [{"at": 0, "value": self._value or 0}], f"give {name} a schedule"))
            self.table.setFocus()


class KillRateEditor(RateEditor):
    def __init__(self, spec: FieldSpec, surroundings: Surroundings) -> None:
        super().__init__(spec, surroundings)
        self._dialog: FormDialog | None = None
        self.from_gunnery = action(self, "Work out from rate of fire…", self._work_out)
        self.menu.addAction(self.from_gunnery)

    def _work_out(self) -> None:
        """The dialog is kept, so that it opens on what was last typed."""
        self._dialog = self._dialog or FormDialog(self, self._spec.about.label, Gunnery, "Use this rate", _kill_rate)
        if self._dialog.exec():
            rate = significant(self._dialog.answers.kill_rate)
            self.edited.emit(Edit((), rate, f"work out {self._spec.about.label}"))


def _kill_rate(gunnery: Gunnery) -> str:
    return f"Kill rate: {given(significant(gunnery.kill_rate))} per day"
