"""A briefing as a paginated PDF report, with vector figures and selectable text."""

from PySide6.QtCore import QBuffer, QLocale, QMarginsF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPageSize, QPainter, QPdfWriter

from carfgui.briefing.contents import Contents
from carfgui.briefing.pages import Page
from carfgui.briefing.paging import Ruler, TablePiece, paged
from carfgui.briefing.slide import NAVY, STRIPE
from carfgui.briefing.slide_painting import briefing_font
from carfgui.briefing.summary import SUMMARY
from carfgui.plots import pictures
from carfgui.widgets.theme import LIGHT
from engine.core.figure import Figure
from engine.core.progress import Progress
from engine.core.table import Table
from engine.core.wording import printable, shortened
from engine.version import PROGRAM, VERSION

MAX_PAGES_FOR_A_TABLE = 25
_MARGIN = 68
"""In pixels of 1/96 inch, like every length here."""
_AMBER = "#8a4b00"


def report_bytes(contents: Contents, progress: Progress) -> bytes:
    def write(buffer: QBuffer) -> None:
        writer = QPdfWriter(buffer)
        writer.setResolution(96)
        american = QLocale().measurementSystem() == QLocale.MeasurementSystem.ImperialUSSystem
        writer.setPageSize(QPageSize(QPageSize.PageSizeId.Letter if american else QPageSize.PageSizeId.A4))
        writer.setPageMargins(QMarginsF())
        writer.setTitle(contents.cover.finding)
        writer.setCreator(f"{PROGRAM} {VERSION}")
        with QPainter(writer) as painter:
            _write(_Pages(writer, painter, contents.marking, progress), contents, progress)

    return pictures.captured(write)


def _write(pages: "_Pages", contents: Contents, progress: Progress) -> None:
    cover, (divider, *backup) = contents.cover, contents.backup
    pages.text(cover.own_title or cover.finding, 28, bold=True, colour=NAVY)
    pages.text(cover.detail, 13, colour=LIGHT.muted)
    pages.text(cover.so_what, 14, bold=True, colour=NAVY)
    for page in contents.summary:
        _write_page(pages, page, page.finding if page.key == SUMMARY else "")
    steps = len(contents.sections) + len(backup)
    for done, section in enumerate(contents.sections):
        progress.advance(done / steps)
        pages.heading(f"{done + 1}. {section.name}", keep_with=560 if section.pages[0].exhibits else 120)
        for page in section.pages:
            _write_page(pages, page, section.headline if page is section.pages[0] else "")
    pages.turn()
    pages.text(divider.own_title or f"{divider.finding}: {divider.detail.lower()}", 24, bold=True, colour=NAVY)
    pages.text(divider.so_what, 14, bold=True, colour=NAVY)
    for done, page in enumerate(backup, start=len(contents.sections)):
        progress.advance(done / steps)
        if page.form == "inputs":
            pages.heading(page.sources[0].scenario.name, keep_with=200)
        _write_page(pages, page, "")


def _write_page(pages: "_Pages", page: Page, headline: str) -> None:
    """The analyst's words and the headline, and then what bears them out."""
    if page.own_title or page.so_what:
        pages.keep_together(480 if page.figure else 200)
    pages.text(page.own_title, 17, bold=True, colour=NAVY)
    pages.text(headline, 15, bold=True)
    pages.text(page.so_what and f"{page.so_what_label}: {page.so_what}", 14, bold=True, colour=NAVY)
    pages.text("  ·  ".join(f"{value.label}: {value.text}" for value in page.values), 13)
    for warning in page.labelled_warnings:
        pages.text(warning, 12, colour=_AMBER)
    if page.figure:
        pages.figure(page.figure)
    for table in page.printed_tables:
        pages.table(table)


class _Pages:
    """Lays things down the page, and turns it when the next will not fit."""

    def __init__(self, writer: QPdfWriter, painter: QPainter, marking: str, progress: Progress) -> None:
        self._writer, self._painter, self._marking, self._progress = writer, painter, marking, progress
        self._body = QRectF(0, 0, writer.width(), writer.height()).adjusted(_MARGIN, _MARGIN, -_MARGIN, -_MARGIN)
        self._y, self._number = self._body.top(), 1
        self._stamp()

    def turn(self) -> None:
        self._progress.check()
        self._writer.newPage()
        self._y, self._number = self._body.top(), self._number + 1
        self._stamp()

    def heading(self, text: str, keep_with: float) -> None:
        self.keep_together(keep_with)
        self.text(text, 20, bold=True, colour=NAVY)

    def keep_together(self, height: float) -> None:
        """Leave a gap, and turn the page unless this much will fit after it."""
        self._y += 16 if self._y > self._body.top() else 0
        self._need(height)

    def text(self, text: str, size: int, *, bold: bool = False, colour: str = LIGHT.ink) -> None:
        ruler = self._use(size, bold=bold, colour=colour)
        for line in ruler.wrap(shortened(text, 3000), self._body.width()) if text else ():
            if self._need(ruler.line):
                self._use(size, bold=bold, colour=colour)
            self._draw_line(line, self._body.left(), self._y, ruler)
            self._y += ruler.line
        self._y += 6 if text else 0

    def figure(self, figure: Figure) -> None:
        scale = self._body.width() / pictures.SIZE.width()
        self._need(scale * pictures.SIZE.height() + 6)
        self._painter.save()
        self._painter.translate(self._body.left(), self._y + 6)
        self._painter.scale(scale, scale)
        pictures.paint_figure(self._painter, figure)
        self._painter.restore()
        self._y += scale * pictures.SIZE.height() + 12

    def table(self, table: Table) -> None:
        self._y += 10
        self._need(150)
        self.text(table.title, 14, bold=True)
        body, ruler = self._body, self._use(11, bold=True)
        pieces, cut = paged(table, ruler, body.width(), body.height(), MAX_PAGES_FOR_A_TABLE, body.bottom() - self._y)
        for piece in pieces:
            self._need(sum(piece.heights))
            self._draw_piece(piece, ruler)
        self.text(cut, 12, colour=LIGHT.muted)

    def _draw_piece(self, piece: TablePiece, ruler: Ruler) -> None:
        for index, (row, height) in enumerate(zip(piece.rows, piece.heights, strict=True)):
            x = self._body.left()
            if index % 2 == 0:
                self._painter.fillRect(QRectF(x, self._y, sum(piece.widths), height), QColor(STRIPE if index else NAVY))
            own = self._use(11, bold=index == 0, colour=LIGHT.ink if index else "#ffffff")
            for text, width, numeric in zip(row, piece.widths, piece.numeric, strict=True):
                for count, line in enumerate(ruler.wrap(text, width - 2 * ruler.padding)):
                    left = x + (width - ruler.padding - own.width_of(line) if numeric else ruler.padding)
                    self._draw_line(line, left, self._y + ruler.padding / 2 + count * ruler.line, ruler)
                x += width
            self._y += height
        self._y += 8

    def _need(self, height: float) -> bool:
        """Turn the page if this much will not fit, and say whether it was turned."""
        if full := self._y + height > self._body.bottom() + 0.01 and self._y > self._body.top():
            self.turn()
        return full

    def _use(self, size: int, *, bold: bool = False, colour: str = LIGHT.ink) -> Ruler:
        font = briefing_font(size, bold=bold)
        self._painter.setFont(font)
        self._painter.setPen(QColor(colour))
        return Ruler(QFontMetricsF(font, self._writer).horizontalAdvance, line=1.3 * size, padding=6)

    def _draw_line(self, text: str, left: float, top: float, ruler: Ruler) -> None:
        self._painter.drawText(QPointF(left, top + 0.77 * ruler.line), text)

    def _stamp(self) -> None:
        body, flags = self._body, Qt.AlignmentFlag
        self._use(12, bold=True)
        for top in (body.top() - 50, body.bottom() + 14):
            strip = QRectF(body.left() + 40, top, body.width() - 80, 36)
            self._painter.drawText(
                strip, flags.AlignCenter.value | Qt.TextFlag.TextWordWrap.value, printable(self._marking)
            )
        self._use(11, colour=LIGHT.muted)
        corner = QRectF(body.right() - 40, body.bottom() + 14, 40, 36)
        self._painter.drawText(corner, (flags.AlignRight | flags.AlignVCenter).value, str(self._number))
