"""A slide painted by Qt, for the preview."""

from dataclasses import replace

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QColor, QFont, QPainter
from PySide6.QtWidgets import QApplication

from carfgui.briefing.slide import INK, INSET, NAVY, STRIPE, Box, Slide, SlideFigure, SlideTable, SlideText, ruler_for
from carfgui.plots import pictures
from carfgui.widgets.theme import LIGHT

_ALIGN = Qt.AlignmentFlag
_WRAPPED = Qt.TextFlag.TextWordWrap.value


def paint_slide(painter: QPainter, slide: Slide, whole: Box) -> None:
    """In the painter's units, which must be points."""
    painter.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.TextAntialiasing)
    painter.fillRect(_area(whole), LIGHT.paper)
    _paint_text(painter, slide.title, NAVY, _ALIGN.AlignBottom if slide.subtitle else _ALIGN.AlignVCenter)
    if slide.subtitle:
        _paint_text(painter, slide.subtitle, LIGHT.muted)
    for part in slide.parts:
        if isinstance(part, SlideText):
            _paint_text(painter, part, INK)
        elif isinstance(part, SlideTable):
            _paint_table(painter, part)
        else:
            _paint_figure(painter, part)


def picture_size(box: Box) -> QSize:
    """In pixels of 1/96 inch, at which a figure's text is as large as a native chart's."""
    return QSize(round(box.width * 4 / 3), round(box.height * 4 / 3))


def briefing_font(size: int, *, bold: bool = False) -> QFont:
    font = QFont(["Arial", "Liberation Sans", QApplication.font().family()])
    font.setPixelSize(size)
    font.setBold(bold)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    return font


def _area(box: Box) -> QRectF:
    return QRectF(box.left, box.top, box.width, box.height)


def _paint_text(painter: QPainter, text: SlideText, colour: str, upright: Qt.AlignmentFlag = _ALIGN.AlignTop) -> None:
    if text.wash:
        painter.fillRect(_area(text.box), QColor(text.wash))
    painter.setFont(briefing_font(text.size, bold=text.bold))
    painter.setPen(QColor(colour))
    flags = (upright | (_ALIGN.AlignHCenter if text.centred else _ALIGN.AlignLeft)).value | _WRAPPED
    inner = _area(text.box).adjusted(INSET, INSET / 2, -INSET, -INSET / 2)
    painter.drawText(inner, flags | Qt.TextFlag.TextDontClip.value, text.text)


def _paint_table(painter: QPainter, table: SlideTable) -> None:
    piece, padding, top = table.piece, ruler_for(table.size).padding, table.box.top
    for index, (texts, height) in enumerate(zip(piece.rows, piece.heights, strict=True)):
        left = table.box.left + INSET
        if index % 2 == 0:
            painter.fillRect(QRectF(left, top, sum(piece.widths), height), QColor(STRIPE if index else NAVY))
        painter.setFont(briefing_font(table.size, bold=not index))
        painter.setPen(QColor(INK if index else LIGHT.paper))
        for text, width, is_number in zip(texts, piece.widths, piece.numeric, strict=True):
            flags = (_ALIGN.AlignVCenter | (_ALIGN.AlignRight if is_number else _ALIGN.AlignLeft)).value | _WRAPPED
            painter.drawText(QRectF(left + padding, top, width - 2 * padding, height), flags, text)
            left += width
        top += height


def _paint_figure(painter: QPainter, part: SlideFigure) -> None:
    size = picture_size(part.box)
    painter.save()
    painter.translate(part.box.left, part.box.top)
    painter.scale(part.box.width / size.width(), part.box.height / size.height())
    pictures.paint_figure(painter, replace(part.figure, finding="", own_title=""), size=size)
    painter.restore()
