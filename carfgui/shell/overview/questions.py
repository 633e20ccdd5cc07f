"""Every question that the program answers, with a search."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QHeaderView

from carfgui.widgets.search_list import SearchList, has_every_word
from engine.catalog import CATALOG, WHAT_IF


class CatalogList(SearchList):
    chosen = Signal(str)
    """The kind of analysis."""

    def __init__(self) -> None:
        super().__init__("Questions", ["Question", "Tab"], "Search, such as: spares")
        self.tree.header().setStretchLastSection(False)
        self.tree.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.tree.header().setSectionResizeMode(1, QHeaderView.ResizeMode.ResizeToContents)
        self.searched.connect(self._search)
        self.activated.connect(lambda: self.chosen.emit(self.current))
        self._search("")

    def _search(self, text: str) -> None:
        entries = (*CATALOG, WHAT_IF)
        found = (e for e in entries if has_every_word(f"{e.question} {e.family} {e.kind} {e.keywords}", text))
        self.show_rows(((entry.question, entry.family), entry.kind) for entry in found)
