"""A list of cards that can be picked up with the mouse."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from PySide6.QtCore import QPoint, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QColor, QFocusEvent, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QApplication, QListWidget, QStyle, QStyledItemDelegate, QStyleOptionViewItem

from carfgui.widgets.cells import LEFT, Index
from carfgui.widgets.text import tooltip
from carfgui.widgets.theme import current_theme

_EDGE = 0.27
"""The share of a card's height, at its top and at its bottom, where a drop goes beside it and not on it."""


class Card(NamedTuple):
    code: str
    text: str
    rank: str = ""
    tied_above: bool = False
    tied_below: bool = False
    is_wrong: bool = False


class Spot(NamedTuple):
    """Where a card would land."""

    row: int
    side: Literal["above", "on", "below"]


class CardList(QListWidget):
    """Dragging is done here and not by the desktop, so that a drop can tell a card's middle from its edges."""

    dragged = Signal(str, QPoint)
    dropped = Signal(str, QPoint)
    """Each with the card's code, and the pointer's place on the screen."""
    tabbed_to = Signal()

    def __init__(self, name: str, when_empty: str) -> None:
        super().__init__()
        self.cards: Sequence[Card] = ()
        self.spot: Spot | None = None
        self.when_empty = when_empty
        self._grip: tuple[str, QPoint] | None = None
        self._is_dragging = False
        self.setAccessibleName(name)
        self.setUniformItemSizes(True)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setItemDelegate(_CardPainter(self))
        self.setMinimumSize(145, 120)

    def sizeHint(self) -> QSize:
        return self.minimumSize()

    @property
    def code(self) -> str | None:
        return self.cards[self.currentRow()].code if 0 <= self.currentRow() < len(self.cards) else None

    def show_cards(self, cards: Sequence[Card]) -> None:
        """The current card stays so. If it has gone, the one that takes its place is current."""
        if cards == self.cards:
            return
        code, row, scrolled = self.code, max(self.currentRow(), 0), self.verticalScrollBar().value()
        self.clear()
        self.cards = cards
        self.addItems([card.text for card in cards])
        for place, card in enumerate(cards):
            self.item(place).setToolTip(tooltip(card.text))
        self.doItemsLayout()
        self.verticalScrollBar().setValue(scrolled)
        self.setAutoScroll(self.hasFocus())
        self.setCurrentRow(next((at for at, card in enumerate(cards) if card.code == code), min(row, len(cards) - 1)))
        self.setAutoScroll(True)

    def choose(self, code: str) -> None:
        self.setCurrentRow(next((row for row, card in enumerate(self.cards) if card.code == code), self.currentRow()))

    def spot_at(self, screen: QPoint) -> Spot | None:
        point = self.viewport().mapFromGlobal(screen)
        if not self.viewport().rect().contains(point):
            return None
        if not (index := self.indexAt(point)).isValid():
            return Spot(len(self.cards) - 1, "below")
        box = self.visualRect(index)
        depth = (point.y() - box.top()) / box.height()
        return Spot(index.row(), "above" if depth < _EDGE else "below" if depth > 1 - _EDGE else "on")

    def mark(self, spot: Spot | None) -> None:
        self.spot = spot
        self.viewport().update()

    def focusInEvent(self, event: QFocusEvent, /) -> None:
        super().focusInEvent(event)
        if event.reason() in (Qt.FocusReason.TabFocusReason, Qt.FocusReason.BacktabFocusReason):
            self.tabbed_to.emit()

    def mousePressEvent(self, event: QMouseEvent, /) -> None:
        super().mousePressEvent(event)
        index = self.indexAt(event.position().toPoint())
        if index.isValid() and event.button() == Qt.MouseButton.LeftButton:
            self._grip = self.cards[index.row()].code, event.globalPosition().toPoint()

    def mouseMoveEvent(self, event: QMouseEvent, /) -> None:
        if self._grip:
            code, start = self._grip
            point = event.globalPosition().toPoint()
            self._is_dragging |= (point - start).manhattanLength() >= QApplication.startDragDistance()
            if self._is_dragging:
                self.dragged.emit(code, point)

    def mouseReleaseEvent(self, event: QMouseEvent, /) -> None:
        grip, was_dragging = self._grip, self._is_dragging
        self._grip, self._is_dragging = None, False
        super().mouseReleaseEvent(event)
        if grip and was_dragging:
            self.dropped.emit(grip[0], event.globalPosition().toPoint())

    def paintEvent(self, event: QPaintEvent, /) -> None:
        super().paintEvent(event)
        theme = current_theme()
        with QPainter(self.viewport()) as painter:
            if not self.cards:
                painter.setPen(QColor(theme.muted))
                flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
                painter.drawText(self.viewport().rect().adjusted(12, 0, -12, 0), flags, self.when_empty)
            elif self.spot:
                box = self.visualRect(self.model().index(self.spot.row, 0))
                painter.setPen(QPen(theme.colour(1), 3))
                if self.spot.side == "on":
                    painter.drawRect(box.adjusted(2, 1, -2, -1))
                else:
                    level = box.top() if self.spot.side == "above" else box.bottom()
                    painter.drawLine(box.left(), level, box.right(), level)


class _CardPainter(QStyledItemDelegate):
    """Tied cards run together into one, under one rank."""

    def __init__(self, view: CardList) -> None:
        super().__init__(view)
        self._view = view

    def sizeHint(self, option: QStyleOptionViewItem, index: Index, /) -> QSize:
        return QSize(60, round(1.45 * self._view.fontMetrics().height()))

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index, /) -> None:
        card, theme, metrics = self._view.cards[index.row()], current_theme(), self._view.fontMetrics()
        is_current = bool(option.state & QStyle.StateFlag.State_Selected) and self._view.hasFocus()
        fill = theme.blend(theme.colour(0), 0.3 if card.tied_above or card.tied_below else 0.12)
        fill = QColor(theme.error_wash) if card.is_wrong else fill if card.rank else QColor(theme.window)
        box = QRectF(option.rect)
        painter.save()
        painter.setClipRect(box)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QColor(theme.grid))
        painter.setBrush(QColor(theme.accent) if is_current else fill)
        painter.drawRoundedRect(box.adjusted(2, -6 if card.tied_above else 1, -2, 6 if card.tied_below else -1), 4, 4)
        box.adjust(7, 0, -4, 0)
        if card.rank:
            painter.setPen(QColor("white" if is_current else theme.muted))
            painter.drawText(box, LEFT, card.rank)
            box.adjust(metrics.horizontalAdvance(f"{len(self._view.cards)}  0"), 0, 0, 0)
        painter.setPen(QColor("white" if is_current else theme.error if card.is_wrong else theme.ink))
        painter.drawText(box, LEFT, metrics.elidedText(card.text, Qt.TextElideMode.ElideRight, int(box.width())))
        painter.restore()
