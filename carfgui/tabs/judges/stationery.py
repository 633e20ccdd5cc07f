"""What the blank forms for the judges share: a marking, an instruction, and a place for the judge's name."""

import io
import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

from PySide6.QtCore import QBuffer, QMarginsF, QRectF, Qt
from PySide6.QtGui import QFont, QPageLayout, QPageSize, QPainter, QPdfWriter
from PySide6.QtWidgets import QWidget

from carfgui.widgets import dialogs
from carfgui.widgets.dialogs import announce
from engine.judges.files.signature import NAME_PROMPT
from engine.study.atomic import write_atomically, write_failure
from engine.version import PROGRAM, VERSION

LINE = 25
"""The height of a line on paper, in points of a 96th of an inch."""
WRAPPED = Qt.TextFlag.TextWordWrap.value
_MIDDLE = Qt.AlignmentFlag.AlignVCenter.value
_SIZE = 13
_FIRST_ROW, _LINE_IN_A_SHEET, _LETTERS_TO_A_WIDTH = 6, 15, 0.85
_FORMATS = {".pdf": "PDF to print", ".xlsx": "Excel workbook"}


class Letterhead(NamedTuple):
    title: str
    marking: str
    instruction: str
    how: str


def prompt_to_save_form(parent: QWidget, name: str, suffix: str, make: Callable[[], bytes]) -> None:
    if path := dialogs.choose_target(parent, "Save a blank form", name, {suffix: _FORMATS[suffix]}):
        try:
            write_atomically(path, make())
        except OSError as error:
            dialogs.tell(parent, write_failure(path, error))
        else:
            announce(parent, f"Saved the form as {path}")


def form_workbook(
    head: Letterhead, widths: Mapping[str, int], rows: Sequence[Sequence[str]], rule: Mapping[str, Any]
) -> bytes:
    """`widths` are by header. The columns to the right of the given `rows` are left to be filled in, under `rule`."""
    import xlsxwriter  # Kept out of the tab's start-up.

    data, last_column = io.BytesIO(), len(widths) - 1
    with xlsxwriter.Workbook(data, {"in_memory": True}) as book:
        sheet = book.add_worksheet(head.title)
        heading = book.add_format({"bold": True, "text_wrap": True, "valign": "top"})
        plain = book.add_format({"text_wrap": True, "valign": "top"})
        blank = book.add_format({"border": 1, "bg_color": "#FFF3D1", "align": "left"})

        def write(row: int, column: int, text: str, look: object) -> None:
            sheet.write_string(row, column, f"{text} " if text.endswith("</r>") else text, look)  # Or it is raw XML.

        for row, (text, look, height) in enumerate(
            [(head.marking, heading, 16), (head.instruction, heading, 32), (head.how, plain, 50)]
        ):
            sheet.merge_range(row, 0, row, last_column, "", look)
            sheet.set_row(row, height)
            write(row, 0, text, look)
        write(3, 0, NAME_PROMPT, heading)
        sheet.write_blank(3, 1, None, blank)
        for column, (title, width) in enumerate(widths.items()):
            write(_FIRST_ROW - 1, column, title, heading)
            sheet.set_column(column, column, width)
        for row, texts in enumerate(rows, start=_FIRST_ROW):
            lines = (
                math.ceil(len(text) / (_LETTERS_TO_A_WIDTH * width))
                for text, width in zip(texts, widths.values(), strict=False)
            )
            sheet.set_row(row, _LINE_IN_A_SHEET * max(1, *lines) + 1)
            for column, text in enumerate(texts):
                write(row, column, text, plain)
            for column in range(len(texts), len(widths)):
                sheet.write_blank(row, column, None, blank)
        sheet.data_validation(_FIRST_ROW, len(rows[0]), _FIRST_ROW + len(rows) - 1, last_column, dict(rule))
        banner = "&C&B" + head.marking[:100].replace("&", "&&")
        sheet.set_header(banner)
        sheet.set_footer(banner)
        sheet.set_selection(3, 1, 3, 1)
        sheet.fit_to_pages(1, 0)
    return data.getvalue()


class PaperForm:
    """A PDF that fits both Letter and A4."""

    def __init__(self, head: Letterhead) -> None:
        self._head, self._pages = head, 0
        self._buffer = QBuffer()
        self._buffer.open(QBuffer.OpenModeFlag.WriteOnly)
        self._writer = QPdfWriter(self._buffer)
        self._writer.setResolution(96)
        self._writer.setPageSize(QPageSize(QPageSize.PageSizeId.Letter))
        self._writer.setPageMargins(QMarginsF(20, 12, 20, 12), QPageLayout.Unit.Millimeter)
        self._writer.setTitle(f"{head.title} form")
        self._writer.setCreator(f"{PROGRAM} {VERSION}")
        self.width, self.bottom = self._writer.width(), self._writer.height() - 30.0
        self.painter = QPainter()

    @contextmanager
    def painting(self) -> Iterator[None]:
        self.painter.begin(self._writer)
        try:
            yield
        finally:
            self.painter.end()

    @property
    def data(self) -> bytes:
        return bytes(self._buffer.data().data())

    def start_page(self) -> None:
        """The letterhead takes the top 170 points."""
        if self._pages:
            self._writer.newPage()
        self._pages += 1
        for top in (0, self._writer.height() - 20):
            self.write(
                QRectF(0, top, self.width, 20), self._head.marking, Qt.AlignmentFlag.AlignCenter.value, bold=True
            )
        self.write(QRectF(0, 28, self.width, 48), self._head.instruction, WRAPPED, size=17, bold=True)
        self.write(QRectF(0, 78, self.width, 52), self._head.how, WRAPPED)
        self.write(QRectF(0, 134, 90, LINE), NAME_PROMPT, bold=True)
        self.painter.drawLine(90, 156, int(0.6 * self.width) - 20, 156)

    def write(self, box: QRectF, text: str, flags: int = _MIDDLE, *, size: int = _SIZE, bold: bool = False) -> None:
        self._use_font(size, bold)
        if flags == _MIDDLE:
            text = self.painter.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, int(box.width()))
        self.painter.drawText(box, flags, text)

    def height_of(self, text: str, width: float) -> float:
        """Once it is wrapped."""
        self._use_font(_SIZE, False)
        return self.painter.boundingRect(QRectF(0, 0, width, self.bottom), WRAPPED, text).height()

    def _use_font(self, size: int, is_bold: bool) -> None:
        font = QFont()
        font.setPixelSize(size)
        font.setBold(is_bold)
        self.painter.setFont(font)
