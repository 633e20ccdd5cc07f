"""The Judges tab's whole form, a page for each step."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QTabWidget, QWidget

from carfgui.forms.editor import Edit, Editor, Problems, Surroundings, problems_under
from carfgui.forms.form import FormEditor
from carfgui.tabs.judges.item_choices import ItemChoice
from carfgui.tabs.judges.judges_page import JudgesPage
from carfgui.tabs.judges.roster import Roster
from carfgui.widgets.controls import STRETCH, action, button, column, panel, row
from engine.core.inputs import FieldSpec

_PAGES = {
    "Items": ("ranked_by", "criterion", "items"),
    "Judges": ("rankings",),
    "Pair counts": ("comparisons", "panel_size"),
    "Method and anchors": ("method", "anchors", "anchor_scale", "exclude", "confidence", "resamples", "seed"),
}


class JudgesForm(Editor):
    stands_beside_label = False

    def __init__(self, fields: Mapping[str, FieldSpec], surroundings: Surroundings) -> None:
        super().__init__()
        self._roster, self._surroundings = Roster({}), surroundings
        self.judges = JudgesPage(surroundings)
        self.judges.edited.connect(self.edited)
        self.pages = QTabWidget()
        self._forms = {
            title: FormEditor({name: fields[name] for name in names}, surroundings)
            for title, names in _PAGES.items()
            if title != "Judges"
        }
        for form in self._forms.values():
            form.edited.connect(self._pass_up)
        tip = "Remove the items, the judges and the anchors. Undo brings them back."
        afresh = action(self, "Start a new panel", lambda: self.edited.emit(self._roster.emptied()), tip=tip)
        for title in _PAGES:
            parts: list[Any] = [self._forms[title], STRETCH] if title in self._forms else [self.judges]
            if title == "Items":
                parts.insert(1, row(STRETCH, button(afresh)))
            self.pages.addTab(panel(column(*parts, margin=5)), title)
        self._turn_to("Judges")
        self.setLayout(column(self.pages))

    def sizeHint(self) -> QSize:
        """As tall as there is room for, so that the board shows all the cards it can."""
        return QSize(super().sizeHint().width(), self.screen().size().height())

    def hasHeightForWidth(self) -> bool:
        return False

    def editor(self, name: str) -> QWidget:
        """The editor of one field, with its page turned to."""
        title = next(title for title, names in _PAGES.items() if name in names)
        self._turn_to(title)
        return self._forms[title].editor(name) if title in self._forms else self.judges

    def show_value(self, value: Any) -> None:
        if value is self._roster.raw:
            return
        self._roster = Roster(value or {})
        self.judges.show_roster(self._roster)
        for choice in self.findChildren(ItemChoice):
            choice.roster = self._roster
        for form in self._forms.values():
            form.show_value(value)

    def show_problems(self, problems: Problems) -> None:
        self.judges.show_problems(problems_under(problems, "rankings"))
        for form in self._forms.values():
            form.show_problems(problems)
        wrong = {path[0] for path in problems if path}
        for place, (title, names) in enumerate(_PAGES.items()):
            self.pages.setTabText(place, title + ("" if wrong.isdisjoint(names) else " (!)"))

    def import_files(self, paths: Sequence[Path] = ()) -> None:
        self._turn_to("Judges")
        self.judges.import_files(paths)

    def refresh_files(self) -> None:
        if "rankings" in self._surroundings.sources:
            self._turn_to("Judges")
            self.judges.refresh_files()
        else:
            for form in [form for form in self._forms.values() if form.imported_tables][:1]:
                form.refresh_files()

    def _turn_to(self, title: str) -> None:
        self.pages.setCurrentIndex(list(_PAGES).index(title))

    def _pass_up(self, edit: Edit) -> None:
        """An item that is given a new code keeps its place in every ranking."""
        codes = [str(each.get("item", "")) for each in self._roster.items]
        match edit.path:
            case ("items", int(place), "item") if codes[place] and codes.count(codes[place]) == 1:
                if edit.value and edit.value not in codes:
                    edit = self._roster.recoded(place, edit.value)
        self.edited.emit(edit)
