"""Shows one page of the manual, goes to a heading in it, and highlights words."""

from collections.abc import Iterator
from typing import Any

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QColor, QImage, QTextBlock, QTextCharFormat, QTextCursor, QTextDocument, QTextTable
from PySide6.QtWidgets import QTextBrowser, QTextEdit

from carfgui.bundled import DOCS
from engine.tables.headers import simplified

_PICTURE_WIDTH = 920
_ROOM_ABOVE_HEADING = 20
_CELL_PADDING = 3
_HIGHLIGHT_PAPER, _HIGHLIGHT_INK = "#ffe066", "#000000"
"""The same in both themes, as a highlighter pen is."""
_ANY = QTextDocument.ResourceType.UnknownResource


class ManualBrowser(QTextBrowser):
    def __init__(self) -> None:
        super().__init__(searchPaths=[str(DOCS)])
        self.setAccessibleName("Page of the manual")
        self.document().setDocumentMargin(16)
        self.sourceChanged.connect(self._prepare_page)

    def doSetSource(self, name: QUrl | str, /, type: QTextDocument.ResourceType = _ANY) -> None:  # noqa: A002
        """Qt does not follow a link to a heading."""
        super().doSetSource(name, type)
        self.go_to_heading(QUrl(name).fragment())

    def loadResource(self, kind: int, name: QUrl | str, /) -> Any:
        """A picture is shrunk to the page, which Qt would not do."""
        if kind != QTextDocument.ResourceType.ImageResource.value:
            return super().loadResource(kind, name)
        picture = QImage(DOCS / "images" / QUrl(name).fileName())
        density = self.devicePixelRatioF()
        picture = picture.scaledToWidth(round(_PICTURE_WIDTH * density), Qt.TransformationMode.SmoothTransformation)
        picture.setDevicePixelRatio(density)
        return picture

    def headings(self) -> list[QTextBlock]:
        return [block for block in self._blocks() if block.blockFormat().headingLevel()]

    def go_to_heading(self, text: str) -> None:
        """The first that reads so, whatever its case and punctuation. If there is none, the top of the page."""
        matches = (block for block in self.headings() if simplified(block.text()) == simplified(text))
        self._scroll_to(next(matches, self.document().begin()))

    def show_words(self, heading_number: int, search: str) -> None:
        """Go to a section and highlight the words in it. If the best line is far down, go on to that."""
        heading, *later = self.headings()[heading_number:]
        end = later[0].position() if later else self.document().characterCount()
        words = search.split()
        found = [cursor for word in words for cursor in self._find_all(word, heading.position(), end)]
        self.setExtraSelections([_highlighted(cursor) for cursor in found])
        self._scroll_to(heading)
        best = max(found, key=lambda cursor: _merit(cursor, words), default=None)
        if best is not None and (line := self.cursorRect(best)).bottom() > self.viewport().height():
            bar = self.verticalScrollBar()
            bar.setValue(bar.value() + line.top() - self.viewport().height() // 3)

    def clear_highlights(self) -> None:
        self.setExtraSelections([])

    def _prepare_page(self) -> None:
        """Qt leaves no room above a heading, or round the text in a table."""
        self.clear_highlights()
        edit = QTextCursor(self.document())
        edit.beginEditBlock()  # The page is then laid out once, and not for each change.
        for block in self.headings()[1:]:
            look = block.blockFormat()
            look.setTopMargin(_ROOM_ABOVE_HEADING)
            QTextCursor(block).setBlockFormat(look)
        for frame in self.document().rootFrame().childFrames():
            if isinstance(frame, QTextTable):
                cells = frame.format()
                cells.setCellPadding(_CELL_PADDING)
                frame.setFormat(cells)
        edit.endEditBlock()

    def _scroll_to(self, block: QTextBlock) -> None:
        layout = self.document().documentLayout()
        layout.documentSize()  # A long page is laid out lazily, and could not yet be scrolled so far.
        top = layout.blockBoundingRect(block).top() if block.position() else 0
        self.verticalScrollBar().setValue(int(top))

    def _blocks(self) -> Iterator[QTextBlock]:
        block = self.document().begin()
        while block.isValid():
            yield block
            block = block.next()

    def _find_all(self, word: str, start: int, end: int) -> Iterator[QTextCursor]:
        cursor = self.document().find(word, start)
        while not cursor.isNull() and cursor.position() < end:
            yield cursor
            cursor = self.document().find(word, cursor)


def _merit(cursor: QTextCursor, words: list[str]) -> tuple[bool, int, int]:
    """Best is the paragraph with the whole phrase, then that with most of the words, then the earliest."""
    paragraph = cursor.block().text().lower()
    return " ".join(words).lower() in paragraph, sum(word.lower() in paragraph for word in words), -cursor.position()


def _highlighted(cursor: QTextCursor) -> QTextEdit.ExtraSelection:
    look = QTextCharFormat()
    look.setBackground(QColor(_HIGHLIGHT_PAPER))
    look.setForeground(QColor(_HIGHLIGHT_INK))
    selection = QTextEdit.ExtraSelection()
    selection.cursor = cursor
    selection.format = look
    return selection
