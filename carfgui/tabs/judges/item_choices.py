"""Editors that pick from the items: the two anchors, and the items to leave out."""

from typing import Any

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QListWidget, QListWidgetItem

from carfgui.forms.editor import Edit, Editor, Problems, Surroundings, problems_under
from carfgui.forms.single import TextEditor
from carfgui.tabs.judges.roster import Roster
from carfgui.widgets.controls import Choice, column, row
from carfgui.widgets.text import label, set_or_hide
from engine.core.inputs import FieldSpec
from engine.core.raw import Raw, with_value
from engine.core.wording import listed

_UNITS = {"chance_of_loss": "a chance, from 0 to 1", "carf": "a CARF, in percent", "mttl": "in days"}


class ItemChoice(Editor):
    """It must be shown the roster before its value."""

    stands_beside_label = False
    roster = Roster({})


class AnchorsEditor(ItemChoice):
    def __init__(self, spec: FieldSpec, surroundings: Surroundings) -> None:
        super().__init__()
        self._help = spec.about.help
        self._anchors: list[Raw] = []
        self.items = [Choice(), Choice()]
        self.values = [TextEditor(spec.children["value"]) for _ in self.items]
        self._hint, self._complaint = label(role="hint", wrap=True), label(role="error", wrap=True)
        lines = []
        for place, (box, value) in enumerate(zip(self.items, self.values, strict=True)):
            box.setAccessibleName(f"Anchor {place + 1}")
            box.activated.connect(lambda _, place=place: self._pick(place))
            value.edited.connect(lambda edit, place=place: self._set(place, "value", edit.value, edit.gesture))
            self.adopt(value, place, "value")
            value.box.setFixedWidth(100)
            lines.append(row(box, label("is known to be"), value))
            lines[-1].setStretch(0, 1)
        self.setLayout(column(label(spec.about.label, "heading"), *lines, self._hint, self._complaint, spacing=3))
        self._complaint.hide()

    def show_value(self, value: Any) -> None:
        self._anchors = [*(value or []), {}, {}][:2]
        unit = _UNITS.get(self.roster.raw.get("ranked_by", ""))
        self._hint.setText(self._help + (f" Each value is {unit}." if unit else ""))
        for anchor, box, number in zip(self._anchors, self.items, self.values, strict=True):
            chosen = str(anchor.get("item", ""))
            codes = list(dict.fromkeys(["", *self.roster.names, chosen]))
            box.clear()
            for code in codes:
                box.addItem(self.roster.label(code) or "(none)", code)
            box.setCurrentIndex(codes.index(chosen))
            number.show_value(anchor.get("value"))

    def show_problems(self, problems: Problems) -> None:
        for place, value in enumerate(self.values):
            value.show_problems(problems_under(problems_under(problems, place), "value"))
        set_or_hide(self._complaint, next((problem.sentence() for path, problem in problems.items() if path), ""))

    def _pick(self, place: int) -> None:
        """Without one of its anchors the other is of no use, so "(none)" clears both."""
        if code := self.items[place].currentData():
            self._set(place, "item", code)
        else:
            self.edited.emit(Edit((), None, "remove the anchors"))

    def _set(self, place: int, field: str, value: Any, gesture: object = None) -> None:
        anchors = with_value(self._anchors, (place, field), value)
        self.edited.emit(Edit((), anchors if any(anchors) else None, "change an anchor", gesture))


class ExcludeEditor(ItemChoice):
    def __init__(self, spec: FieldSpec, surroundings: Surroundings) -> None:
        super().__init__()
        self._labels: dict[str, str] = {}
        self._heading, self._title = label(role="heading", wrap=True), spec.about.label
        self.list = QListWidget()
        self.list.setAccessibleName(spec.about.label)
        self.list.setFixedHeight(10 * self.fontMetrics().height())
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.itemChanged.connect(self._tick)
        self.setLayout(column(self._heading, self.list, spacing=3))
        self.setFocusProxy(self.list)

    def show_value(self, value: Any) -> None:
        roster = self.roster
        labels = {code: roster.label(code) for code in (*roster.names, *roster.excluded)}
        with QSignalBlocker(self.list):
            if list(labels.items()) != list(self._labels.items()):
                self._labels = labels
                self.list.clear()
                self.list.addItems(list(labels.values()))
            for place, code in enumerate(labels):
                is_out = code in roster.excluded
                self.list.item(place).setCheckState(Qt.CheckState.Checked if is_out else Qt.CheckState.Unchecked)
        self.list.viewport().update()
        self._heading.setText(f"{self._title}: {listed(map(roster.label, roster.excluded), most=3) or 'none'}")

    def _tick(self, item: QListWidgetItem) -> None:
        code = list(self._labels)[self.list.row(item)]
        others = [each for each in self.roster.excluded if each != code]
        codes = [*others, code] if item.checkState() == Qt.CheckState.Checked else others
        self.edited.emit(Edit((), codes or None, "change the items left out"))
