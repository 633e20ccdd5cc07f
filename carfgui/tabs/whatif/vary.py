"""The inputs that a what-if varies, each with its range."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtWidgets import QFrame, QWidget

from carfgui.forms.editor import Edit, Editor, Problems, Surroundings, problems_under
from carfgui.forms.number_picker import NumberPicker, Pick
from carfgui.forms.single import TextEditor
from carfgui.widgets.controls import STRETCH, action, button, column, panel, row
from carfgui.widgets.text import label, set_or_hide, tooltip
from engine.core.inputs import FieldSpec
from engine.core.raw import Raw
from engine.core.wording import brief
from engine.study.model import Scenario
from engine.study.numbers import StudyNumber, feeding, number_at, numbers_of
from engine.what_if.inputs import MAX_VARIED_IN
from engine.what_if.suggestions import varied

_ONLY_IN = {"likely": "uncertainty", "steps": "sweep"}
_HINT = "Any number of this scenario, or of one that feeds it. A whole column is varied by a factor."


class _Range(Editor):
    """One input: what it is, and its low and high."""

    def __init__(self, spec: FieldSpec) -> None:
        super().__init__()
        self._fields = spec.children
        self.title, self._complaint = label(wrap=True), label(role="error", wrap=True)
        self._complaint.hide()
        self.boxes = {name: TextEditor(self._fields[name]) for name in ("low", "likely", "high", "steps")}
        self.boxes["likely"].box.setPlaceholderText("as now")
        self._parts: dict[str, QWidget] = {}
        for name, box in self.boxes.items():
            self.pass_on(box, name)
            self._parts[name] = panel(row(label(self._fields[name].about.label), box, spacing=4))
            self._parts[name].setToolTip(tooltip(self._fields[name].about.help))
        self.buttons = row(spacing=3)
        top = row(self.title, self.buttons)
        top.setStretchFactor(self.title, 1)
        frame = QFrame(frameShape=QFrame.Shape.StyledPanel)
        frame.setLayout(column(top, row(*self._parts.values(), spacing=10), self._complaint, margin=5, spacing=3))
        self.setLayout(column(frame))

    def show_range(self, entry: Raw, number: StudyNumber | None, mode: object) -> None:
        is_percent = number is not None and number.place.is_percent
        self.title.setText(_described(entry, number))
        for name, box in self.boxes.items():
            spec = self._fields[name]
            box.spec = replace(spec, about=replace(spec.about, percent=is_percent and name != "steps"))
            box.show_value(entry.get(name))
            self._parts[name].setVisible(_ONLY_IN.get(name, mode) == mode)

    def show_problems(self, problems: Problems) -> None:
        for name, box in self.boxes.items():
            box.show_problems(problems_under(problems, name))
            if (name,) in problems:
                self._parts[name].show()
        set_or_hide(self._complaint, next((f"{each.label} {each.reason}." for each in problems.values()), ""))


def _described(entry: Raw, number: StudyNumber | None) -> str:
    if number is None:
        return "An input that is no longer there"
    place = number.place
    now = "times its present values" if place.is_column else f"now {place.text(place.value)}"
    name = f"{entry['name']}: " if entry.get("name") not in (None, place.label) else ""
    return f"{name}{place.label} in “{brief(number.scenario.name)}”, {now}"


class VaryEditor(Editor):
    stands_beside_label = False

    def __init__(self, spec: FieldSpec, surroundings: Surroundings) -> None:
        super().__init__()
        self._spec, self._surroundings = spec, surroundings
        self._entries: list[Raw] = []
        self.ranges: list[_Range] = []
        self._stack = column(spacing=4)
        self.add = action(self, "Add input…", lambda: self._pick(len(self._entries)))
        self.setLayout(column(row(label(spec.about.label, "heading"), STRETCH, button(self.add)), self._stack))

    @property
    def _asked_about(self) -> Scenario | None:
        return self._surroundings.study.find(str(self._surroundings.inputs.get("scenario")))

    def show_value(self, value: Any) -> None:
        self._entries, mode = value or [], self._surroundings.inputs.get("mode")
        for index in range(len(self.ranges), len(self._entries)):
            self._add_range(index)
        for index, each in enumerate(self.ranges):
            each.setVisible(index < len(self._entries))
        for each, entry in zip(self.ranges, self._entries, strict=False):
            each.show_range(entry, self._number_of(entry), mode)
        self.add.setEnabled(self._asked_about is not None and len(self._entries) < MAX_VARIED_IN.get(str(mode), 0))

    def show_problems(self, problems: Problems) -> None:
        for index, each in enumerate(self.ranges):
            each.show_problems(problems_under(problems, index))

    def _number_of(self, entry: Raw) -> StudyNumber | None:
        study, path = self._surroundings.study, entry.get("input")
        scenario = study.find(entry["scenario"]) if entry.get("scenario") else self._asked_about
        return number_at(study, scenario, tuple(path)) if scenario and isinstance(path, list) else None

    def _add_range(self, index: int) -> None:
        made = _Range(self._spec)
        made.buttons.addWidget(button(action(made, "Change…", partial(self._pick, index))))
        made.buttons.addWidget(button(action(made, "Remove", partial(self._put, index, []))))
        self.pass_on(made, index)
        self._stack.addWidget(made)
        self.ranges.append(made)

    def _pick(self, index: int) -> None:
        if (asked := self._asked_about) is None:
            return
        dialog = NumberPicker(self, "Which input?", _HINT, partial(self._picks, asked))
        if dialog.exec():
            mode = str(self._surroundings.inputs.get("mode"))
            self._put(index, [varied(asked, dialog.chosen, mode if mode in MAX_VARIED_IN else "sweep")])
        dialog.deleteLater()

    def _picks(self, asked: Scenario, search: str) -> Iterator[Pick]:
        study = self._surroundings.study
        for scenario in feeding(study, asked):
            for number in numbers_of(study, scenario, search):
                place = number.place
                sort = "Whole column" if place.is_column else "Linked input" if number.link else "Input"
                yield Pick(scenario.name, place.label, sort, "" if place.is_column else place.text(place.value), number)

    def _put(self, index: int, entries: list[Raw]) -> None:
        rows = [*self._entries[:index], *entries, *self._entries[index + 1 :]]
        self.edited.emit(Edit((), rows, "choose an input to vary" if entries else "remove an input to vary"))
