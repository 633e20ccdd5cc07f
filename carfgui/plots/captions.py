"""The words round a plot. They are painted as plain text, since pyqtgraph's own labels read markup."""

from collections.abc import Sequence

from pyqtgraph.graphicsItems.ScatterPlotItem import Symbols
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QTransform
from PySide6.QtWidgets import QGraphicsWidget, QStyleOptionGraphicsItem, QWidget

from carfgui.plots.eliding import elided
from carfgui.plots.marks import SYMBOL_SIZE, Look
from engine.core.figure import Band, Bars, Mark, Points, Spans

_SWATCH_WIDTH = 26
_GAP = 18
_MAX_LEGEND_ROWS = 4
_MAX_CAPTION_LINES = 3


class Caption(QGraphicsWidget):
    """Text wrapped to the width that it is given."""

    def __init__(self, alignment: Qt.AlignmentFlag) -> None:
        super().__init__()
        self._flags = alignment.value | Qt.TextFlag.TextWordWrap.value
        self._text, self._colour = "", QColor()

    def set_text(self, text: str, font: QFont, colour: str, width: float) -> float:
        """Returns the height that it needs."""
        self._text, self._colour = elided(text, font, 0.85 * _MAX_CAPTION_LINES * width), QColor(colour)
        self.setFont(font)
        needed = QFontMetricsF(font).boundingRect(QRectF(0, 0, width, 1000), self._flags, self._text).height()
        self.resize(width, needed + 2 if text else 0)
        self.update()
        return self.size().height()

    def paint(self, painter: QPainter, option: QStyleOptionGraphicsItem, /, widget: QWidget | None = None) -> None:
        painter.setFont(self.font())
        painter.setPen(self._colour)
        painter.drawText(self.rect(), self._flags | Qt.TextFlag.TextDontClip.value, self._text)


class Legend(QGraphicsWidget):
    """Entries in rows beneath the plot, where they can never cover data."""

    def __init__(self) -> None:
        super().__init__()
        self._entries: list[tuple[QPointF, str, Mark | None, Look]] = []
        self._colour = QColor()

    @property
    def names(self) -> list[str]:
        return [name for _, name, _, _ in self._entries]

    def set_entries(self, entries: Sequence[tuple[Mark, Look]], font: QFont, colour: str, width: float) -> float:
        """Returns the height that it needs."""
        metrics = QFontMetricsF(font)
        line = metrics.height() + 3
        self._entries, self._colour = [], QColor(colour)
        x, row = 0.0, 0
        for index, (mark, look) in enumerate(entries):
            name = elided(mark.name, font, 0.7 * width)
            needed = _SWATCH_WIDTH + 6 + metrics.horizontalAdvance(name)
            if row == _MAX_LEGEND_ROWS - 1 and x + needed + 120 > width and index < len(entries) - 1:
                self._entries.append((QPointF(x, (row + 0.5) * line), f"and {len(entries) - index} more", None, look))
                break
            if x and x + needed > width:
                x, row = 0.0, row + 1
            self._entries.append((QPointF(x, (row + 0.5) * line), name, mark, look))
            x += needed + _GAP
        self.setFont(font)
        self.resize(width, (row + 1) * line if entries else 0)
        self.update()
        return self.size().height()

    def paint(self, painter: QPainter, option: QStyleOptionGraphicsItem, /, widget: QWidget | None = None) -> None:
        painter.setFont(self.font())
        metrics = QFontMetricsF(self.font())
        for at, name, mark, look in self._entries:
            if mark is not None:
                _paint_swatch(painter, at, mark, look)
            painter.setPen(self._colour)
            painter.drawText(at + QPointF(_SWATCH_WIDTH + 6, (metrics.ascent() - metrics.descent()) / 2), name)


def _paint_swatch(painter: QPainter, at: QPointF, mark: Mark, look: Look) -> None:
    painter.setPen(look.pen)
    painter.setBrush(look.brush)
    if isinstance(mark, (Band, Bars, Spans)):
        painter.drawRect(QRectF(at.x() + 2, at.y() - 5, _SWATCH_WIDTH - 4, 10))
    elif isinstance(mark, Points):
        placing = QTransform(SYMBOL_SIZE, 0, 0, SYMBOL_SIZE, at.x() + _SWATCH_WIDTH / 2, at.y())
        painter.drawPath(placing.map(Symbols[look.symbol]))
    else:
        painter.drawLine(QLineF(at, at + QPointF(_SWATCH_WIDTH, 0)))
