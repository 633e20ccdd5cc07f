"""The manual under F1: the same pages as in docs/."""

from typing import Any

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QImage, QTextCursor, QTextDocument
from PySide6.QtWidgets import QDialog, QTextBrowser, QWidget

from carfgui.bundled import DOCS
from carfgui.widgets.controls import STRETCH, action, button, column, row
from engine.tables.headers import simplified
from engine.version import PROGRAM

CONTENTS = "README.md"
_PICTURE_WIDTH = 920
_ANY = QTextDocument.ResourceType.UnknownResource


class _Browser(QTextBrowser):
    def doSetSource(self, name: QUrl | str, /, type: QTextDocument.ResourceType = _ANY) -> None:  # noqa: A002
        """Qt leaves no room above a heading, and does not follow a link to one."""
        super().doSetSource(name, type)
        document = self.document()
        block = document.begin()
        while (block := block.next()).isValid():
            if (look := block.blockFormat()).headingLevel():
                look.setTopMargin(20)
                QTextCursor(block).setBlockFormat(look)
                if simplified(block.text()) == simplified(QUrl(name).fragment()):
                    self.verticalScrollBar().setValue(int(document.documentLayout().blockBoundingRect(block).top()))

    def loadResource(self, kind: int, name: QUrl | str, /) -> Any:
        """A picture is shrunk to the page, which Qt would not do."""
        if kind != QTextDocument.ResourceType.ImageResource.value:
            return super().loadResource(kind, name)
        picture = QImage(DOCS / "images" / QUrl(name).fileName())
        density = self.devicePixelRatioF()
        picture = picture.scaledToWidth(round(_PICTURE_WIDTH * density), Qt.TransformationMode.SmoothTransformation)
        picture.setDevicePixelRatio(density)
        return picture


class Manual(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.setWindowTitle(f"{PROGRAM} manual")
        self.browser = _Browser(searchPaths=[str(DOCS)])
        self.browser.document().setDocumentMargin(16)
        back = action(self, "Back", self.browser.backward, "Alt+Left")
        contents = action(self, "Contents", lambda: self.show_page(CONTENTS))
        self.setLayout(column(row(button(back), button(contents), STRETCH), self.browser, margin=6))
        self.resize(1000, 640)

    def show_page(self, name: str) -> None:
        page = DOCS / name if (DOCS / name).is_file() else DOCS / CONTENTS
        self.browser.setSource(QUrl.fromLocalFile(page))
        self.show()
        self.raise_()
