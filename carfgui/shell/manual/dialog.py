"""The manual's window: a page, and above it a search with its hits."""

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QDialog, QWidget

from carfgui.bundled import DOCS
from carfgui.shell.manual.browser import ManualBrowser
from carfgui.shell.manual.search import sections_with
from carfgui.widgets.controls import STRETCH, action, button, column, row
from carfgui.widgets.search_list import SearchList
from carfgui.widgets.text import label, set_or_hide
from engine.core.wording import counted
from engine.version import PROGRAM

CONTENTS = "README.md"
_HITS_HEIGHT = 150
_PAGE_COLUMN_WIDTH = 190


class Manual(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.setWindowTitle(f"{PROGRAM} manual")
        self.browser = ManualBrowser()
        self.search = SearchList("Manual", ["Page", "Section"], "Search the manual (Ctrl+F)")
        self.search.tree.setFixedHeight(_HITS_HEIGHT)
        self.search.tree.setColumnWidth(0, _PAGE_COLUMN_WIDTH)
        self.search.searched.connect(self._list_hits)
        for chosen in (self.search.activated, self.search.current_changed, self.search.tree.clicked):
            chosen.connect(self._show_hit)
        self.tally = label(role="hint", wrap=True)
        back = action(self, "Back", self.browser.backward, "Alt+Left")
        contents = action(self, "Contents", lambda: self.show_page(CONTENTS))
        action(self, "Search", self._start_search, "Ctrl+F")
        side = column(row(button(back), button(contents)), self.tally, STRETCH)
        top, whole = row(side, self.search), column(margin=6)
        top.setStretchFactor(self.search, 1)
        whole.addLayout(top)
        whole.addWidget(self.browser, 1)
        self.setLayout(whole)
        self.setTabOrder(self.search.tree, self.browser)
        self.resize(1000, 640)
        self._list_hits("")

    def show_page(self, name: str, heading: str = "") -> None:
        """At that heading, or else at the top."""
        self.search.box.clear()
        self.show()  # First, since the heading's place depends on the page's width.
        self._load(name if (DOCS / name).is_file() else CONTENTS)
        self.browser.go_to_heading(heading)
        self.browser.setFocus()
        self.raise_()
        self.activateWindow()

    def reject(self) -> None:
        """Escape ends a search, and otherwise closes the window."""
        if self.search.box.text():
            self.search.box.clear()
            self.browser.setFocus()
        else:
            super().reject()

    def closeEvent(self, event: QCloseEvent, /) -> None:
        self.search.box.clear()  # Qt closes a dialog by way of `reject`.
        super().closeEvent(event)

    def _load(self, name: str) -> None:
        if self.browser.source().fileName() != name:
            self.browser.setSource(QUrl.fromLocalFile(DOCS / name))

    def _start_search(self) -> None:
        self.search.box.setFocus()
        self.search.box.selectAll()

    def _list_hits(self, search: str) -> None:
        hits = sections_with(search) if search.strip() else []
        self.search.show_rows(([hit.headings[0], " › ".join(hit.headings[1:]) or "Opening"], hit) for hit in hits)
        self.search.tree.setVisible(bool(hits))
        tally = f"Found in {counted(len(hits), 'section')}. Use Enter, ↑ and ↓." if hits else "Nothing found."
        set_or_hide(self.tally, tally if search.strip() else "")
        self.browser.clear_highlights()

    def _show_hit(self) -> None:
        if hit := self.search.current:
            self._load(hit.page)
            self.browser.show_words(hit.number, self.search.box.text())
