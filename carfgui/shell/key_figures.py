"""A report's main numbers, each under its caption."""

from collections.abc import Sequence

from PySide6.QtCore import QPoint, Signal
from PySide6.QtGui import QContextMenuEvent, QResizeEvent
from PySide6.QtWidgets import QGridLayout, QWidget

from carfgui.widgets.controls import is_dragging
from carfgui.widgets.text import label, set_or_hide, tooltip
from engine.core.table import Value

_MAX_CARDS = 5
_GAP = 26


class KeyFigures(QWidget):
    """They stand side by side, and take more lines where they would be cut off."""

    menu_wanted = Signal(Value, QPoint)

    def __init__(self) -> None:
        super().__init__()
        self._cards = [(label(role="hint"), label(role="figure")) for _ in range(_MAX_CARDS)]
        self._values: Sequence[Value] = ()
        self._shown = self._across = 0
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setHorizontalSpacing(_GAP)
        self._grid.setVerticalSpacing(0)
        self._arrange()

    def show_values(self, values: Sequence[Value]) -> None:
        """A drag brings partial reports. The height is held through it, so that the plot below does not jump."""
        self.setMinimumHeight(self.height() if is_dragging() and self._shown else 0)
        self._values, self._shown = values, min(len(values), _MAX_CARDS)
        for index, (caption, figure) in enumerate(self._cards):
            set_or_hide(caption, values[index].label if index < len(values) else "")
            set_or_hide(figure, values[index].text if index < len(values) else "")
            caption.setToolTip(tooltip(caption.text()))
            figure.setToolTip(tooltip("Right-click to ask “what if”, or where it comes from."))
        self._arrange()

    def contextMenuEvent(self, event: QContextMenuEvent, /) -> None:
        for card, value in zip(self._cards, self._values, strict=False):
            if self.childAt(event.pos()) in card:
                self.menu_wanted.emit(value, event.globalPos())

    def resizeEvent(self, event: QResizeEvent, /) -> None:
        self._arrange()

    def _arrange(self) -> None:
        across = self._most_that_fit()
        if across == self._across:
            return
        self._across = across
        for index, card in enumerate(self._cards):
            line, column = divmod(index, across)
            self._grid.setColumnStretch(index, int(index == across - 1))
            for part, widget in enumerate(card):
                widget.setMinimumWidth(1)  # A long name must not widen the window.
                self._grid.removeWidget(widget)
                self._grid.addWidget(widget, 2 * line + part, column)

    def _most_that_fit(self) -> int:
        widths = [max(each.sizeHint().width() for each in card) for card in self._cards[: self._shown]]
        for across in range(len(widths), 1, -1):
            if sum(max(widths[column::across]) + _GAP for column in range(across)) - _GAP <= self.width():
                return across
        return 1
