"""A dialog for choosing one of a study's numbers, with a search."""

from collections.abc import Callable, Iterable
from itertools import islice
from typing import Any, NamedTuple

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QWidget

from carfgui.widgets.controls import column
from carfgui.widgets.search_list import SearchList, has_every_word
from carfgui.widgets.text import label

_MAX_SHOWN = 400


class Pick(NamedTuple):
    scenario: str
    label: str
    sort: str
    """Such as "Result" or "Input"."""
    value: str
    subject: Any
    """What the caller gets back."""


class NumberPicker(QDialog):
    def __init__(self, parent: QWidget, title: str, hint: str, picks: Callable[[str], Iterable[Pick]]) -> None:
        """`picks` is given the search, since only that can bring out a late row of a long table."""
        super().__init__(parent)
        self.setWindowTitle(title)
        self._picks = picks
        self.list = SearchList("Numbers", ["Scenario", "Number", "What it is", "Now"], "Search, such as: tanks mttl")
        self.list.searched.connect(self._search)
        self.list.current_changed.connect(self.show_choice)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.choose = buttons.addButton("Choose", QDialogButtonBox.ButtonRole.AcceptRole)
        self.choose.setDefault(True)
        self.list.activated.connect(self.choose.click)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.below = column()
        self.setLayout(column(label(hint, "hint", wrap=True), self.list, self.below, buttons, margin=12, spacing=8))
        self.resize(820, 520)
        for index, width in enumerate((190, 350, 100)):
            self.list.tree.setColumnWidth(index, width)

    @property
    def chosen(self) -> Any:
        return self.list.current

    def exec(self) -> int:
        self._search("")
        return super().exec()

    def show_choice(self) -> None:
        self.choose.setEnabled(self.chosen is not None)

    def _search(self, text: str) -> None:
        found = (pick for pick in self._picks(text) if has_every_word(" ".join(pick[:3]), text))
        self.list.show_rows((pick[:4], pick.subject) for pick in islice(found, _MAX_SHOWN))
        self.show_choice()
