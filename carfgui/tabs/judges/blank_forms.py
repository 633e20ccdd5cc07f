"""Blank ranking forms to send out: a PDF to print, and a workbook that imports again once it is filled in."""

import io

from PySide6.QtCore import QBuffer, QMarginsF, QRectF, Qt
from PySide6.QtGui import QFont, QPageLayout, QPageSize, QPainter, QPdfWriter

from carfgui.tabs.judges.roster import Roster
from engine.judges.files.headed import NAME_PROMPT
from engine.version import PROGRAM, VERSION

_HOW = (
    "Give rank 1 to the highest, 2 to the next, and so on. Give items the same rank if you cannot tell them apart. "
    "Leave an item blank if you do not know it well enough. Please work alone."
)
_HOW_ON_PAPER = (
    "Write the codes in the list on the right, with the highest at the top. Put items on one line if you cannot "
    "tell them apart. Leave an item out if you do not know it well enough. Please work alone."
)
_LINES_ON_A_PAGE = 28
_LINE = 25
_WRAPPED = Qt.TextFlag.TextWordWrap.value
_MIDDLE = Qt.AlignmentFlag.AlignVCenter.value


def instruction(roster: Roster) -> str:
    meaning = {"mttl": " The highest is the safest.", "other": ""}
    is_unsaid = roster.quantity.words == "value"
    task = (
        "Rank the items, highest first." if is_unsaid else f"Rank the items by {roster.quantity.words}, highest first."
    )
    return task + meaning.get(roster.raw.get("ranked_by") or "other", " The highest is the most at risk.")


def blank_workbook(roster: Roster, marking: str) -> bytes:
    import xlsxwriter  # Kept out of the tab's start-up.

    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"in_memory": True}) as book:
        sheet = book.add_worksheet("Ranking")
        heading = book.add_format({"bold": True, "text_wrap": True, "valign": "top"})
        plain = book.add_format({"text_wrap": True, "valign": "top"})
        blank = book.add_format({"border": 1, "bg_color": "#FFF3D1", "align": "left"})

        def write(row: int, column: int, text: str, look: object) -> None:
            sheet.write_string(row, column, f"{text} " if text.endswith("</r>") else text, look)  # Or it is raw XML.

        for row, (text, look, height) in enumerate(
            [(marking, heading, 16), (instruction(roster), heading, 32), (_HOW, plain, 50)]
        ):
            sheet.merge_range(row, 0, row, 2, "", look)
            sheet.set_row(row, height)
            write(row, 0, text, look)
        write(3, 0, NAME_PROMPT, heading)
        sheet.write_blank(3, 1, None, blank)
        for column, (title, width) in enumerate([("Code", 14), ("Name", 48), ("Rank", 10)]):
            write(5, column, title, heading)
            sheet.set_column(column, column, width)
        for row, (code, name) in enumerate(roster.names.items(), start=6):
            write(row, 0, code, plain)
            write(row, 1, name, plain)
            sheet.write_blank(row, 2, None, blank)
        last = len(roster.names)
        rule = {"validate": "integer", "criteria": "between", "minimum": 1, "maximum": last}
        sheet.data_validation(6, 2, 5 + last, 2, {**rule, "error_message": f"Give a whole number from 1 to {last}."})
        banner = "&C&B" + marking[:100].replace("&", "&&")
        sheet.set_header(banner)
        sheet.set_footer(banner)
        sheet.set_selection(3, 1, 3, 1)
        sheet.fit_to_pages(1, 0)
    return data.getvalue()


def blank_pdf(roster: Roster, marking: str) -> bytes:
    """The judge writes a list of codes, which quick entry takes as it stands. It fits both Letter and A4."""
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setResolution(96)
    writer.setPageSize(QPageSize(QPageSize.PageSizeId.Letter))
    writer.setPageMargins(QMarginsF(20, 12, 20, 12), QPageLayout.Unit.Millimeter)
    writer.setTitle("Ranking form")
    writer.setCreator(f"{PROGRAM} {VERSION}")
    with QPainter(writer) as painter:
        for first in range(0, len(roster.names), _LINES_ON_A_PAGE):
            if first:
                writer.newPage()
            _paint_page(painter, QRectF(0, 0, writer.width(), writer.height()), roster, first, marking)
    return bytes(buffer.data().data())


def _paint_page(painter: QPainter, page: QRectF, roster: Roster, first: int, marking: str) -> None:
    def write(box: QRectF, text: str, flags: int = _MIDDLE, *, size: int = 13, bold: bool = False) -> None:
        font = QFont()
        font.setPixelSize(size)
        font.setBold(bold)
        painter.setFont(font)
        if flags == _MIDDLE:
            text = painter.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, int(box.width()))
        painter.drawText(box, flags, text)

    width, middle = page.width(), 0.6 * page.width()
    for top in (0, page.height() - 20):
        write(QRectF(0, top, width, 20), marking, Qt.AlignmentFlag.AlignCenter.value, bold=True)
    write(QRectF(0, 28, width, 48), instruction(roster), _WRAPPED, size=17, bold=True)
    write(QRectF(0, 78, width, 52), _HOW_ON_PAPER, _WRAPPED)
    write(QRectF(0, 134, 90, _LINE), NAME_PROMPT, bold=True)
    painter.drawLine(90, 156, int(middle) - 20, 156)
    items = list(roster.names.items())[first : first + _LINES_ON_A_PAGE]
    write(QRectF(0, 176, middle, _LINE), "The items", bold=True)
    write(QRectF(middle, 176, width - middle, _LINE), "Your list, continued" if first else "Highest", bold=True)
    for line, (code, name) in enumerate(items):
        top = 201 + line * _LINE
        indent = 60 if name and len(code) < 7 else 150 if name else middle
        write(QRectF(0, top, indent - 8, _LINE), code, bold=True)
        write(QRectF(indent, top, middle - indent - 8, _LINE), name)
        write(QRectF(middle, top, 34, _LINE), f"{first + line + 1}.")
        painter.drawLine(int(middle) + 34, top + _LINE - 3, int(width), top + _LINE - 3)
    if first + len(items) == len(roster.names):
        write(QRectF(middle, 203 + len(items) * _LINE, width - middle, _LINE), "Lowest", bold=True)
