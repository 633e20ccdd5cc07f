"""The manual under F1: the same pages as in docs/."""

from PySide6.QtCore import Qt, QUrl
from PySide6.QtWidgets import QDialog, QTextBrowser, QWidget

from carfgui.bundled import DOCS
from carfgui.widgets.controls import STRETCH, action, button, column, row
from engine.version import PROGRAM

CONTENTS = "README.md"


class Manual(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.setWindowTitle(f"{PROGRAM} manual")
        self.browser = QTextBrowser(searchPaths=[str(DOCS)])
        self.browser.document().setDocumentMargin(16)
        back = action(self, "Back", self.browser.backward, "Alt+Left")
        contents = action(self, "Contents", lambda: self.show_page(CONTENTS))
        self.setLayout(column(row(button(back), button(contents), STRETCH), self.browser, margin=6))
        self.resize(900, 640)

    def show_page(self, name: str) -> None:
        page = DOCS / name if (DOCS / name).is_file() else DOCS / CONTENTS
        self.browser.setSource(QUrl.fromLocalFile(page))
        self.show()
        self.raise_()
