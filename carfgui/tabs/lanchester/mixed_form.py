"""The form of a mixed battle: its two tables, and a page that shows the fire as grids."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from carfgui.forms.book_form import BookForm
from carfgui.forms.editor import Edit, Problems, Surroundings, problems_under
from carfgui.tabs.lanchester.kill_grid import GridContent, KillGrid
from carfgui.widgets.controls import TAKES_THE_ROOM, Choice, button, column, panel, row
from carfgui.widgets.full_window import Enlargeable
from carfgui.widgets.text import label, set_or_hide
from engine.core.inputs import FieldSpec
from engine.core.joins import folded
from engine.lanchester.fields import side_names

_CONTENTS = {
    "Aimed fire: targets that one firer kills in a day": GridContent("kill_rate", "aimed"),
    "Area fire: share of the targets that one firer kills in a day": GridContent("kill_rate", "area"),
    "Preference among the aimed targets": GridContent("preference", "aimed"),
}
_HINT = "Firers are down the side, and targets across the top. Leave a cell blank if the firer cannot hit that target."


class MixedForm(BookForm):
    def __init__(self, fields: Mapping[str, FieldSpec], surroundings: Surroundings) -> None:
        super().__init__(fields, surroundings)
        self.content = Choice()
        self.content.setAccessibleName("What the grids hold")
        self.content.addItems(list(_CONTENTS))
        self.content.currentIndexChanged.connect(self._show_grids)
        self.grids = [KillGrid(fields["fire"], side) for side in "xy"]
        self._titles = [label(role="heading") for _ in self.grids]
        self._complaint = label(role="error", wrap=True)
        frame = Enlargeable()
        page = column(row(self.content, button(frame.toggle)), self._complaint, margin=2, spacing=3)
        for title, grid in zip(self._titles, self.grids, strict=True):
            grid.grid.edited.connect(self.edited)
            page.addWidget(title)
            page.addWidget(grid, TAKES_THE_ROOM)
        page.addWidget(label(_HINT, "hint", wrap=True))
        page.addStretch(1)
        self._complaint.hide()
        frame.hold(panel(page))
        self.add_view(1, frame, "Kill rates", of_table="fire")

    def show_value(self, value: Any) -> None:
        super().show_value(value)
        self._show_grids()

    def show_problems(self, problems: Problems) -> None:
        super().show_problems(problems)
        of_fire = problems_under(problems, "fire")
        set_or_hide(self._complaint, next((f"Fire: {problem.sentence()}" for problem in of_fire.values()), ""))
        for grid in self.grids:
            grid.grid.problems = of_fire
            grid.viewport().update()

    def with_consequences(self, edit: Edit) -> Edit:
        """A type keeps its fire when it is renamed, and takes it along when it is deleted."""
        units = self._raw.get("units") or []
        if edit.path != ("units",) or edit.origin or len(edit.value) >= len(units):
            return self.with_name_followed(edit, ("units", "name"), "fire", ["firer", "target"])
        before, after = ({folded(str(unit.get("name"))) for unit in rows} for rows in (units, edit.value))
        fire = [
            each
            for each in self._raw.get("fire") or []
            if (before - after).isdisjoint(folded(str(each.get(key))) for key in ("firer", "target"))
        ]
        return replace(edit, path=(), value=self._raw | {"units": edit.value, "fire": fire})

    def _show_grids(self) -> None:
        names = side_names(str(self._raw.get("x_name") or ""), str(self._raw.get("y_name") or ""))
        for side, (title, grid) in enumerate(zip(self._titles, self.grids, strict=True)):
            title.setText(f"{names[side]} fires at {names[1 - side]}")
            grid.show_inputs(self._raw, _CONTENTS[self.content.currentText()])
