"""A report's warnings. A click on one that names a row goes there."""

from collections.abc import Callable, Sequence
from itertools import accumulate

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QLabel, QWidget

from carfgui.widgets.controls import action, button, column, row
from carfgui.widgets.text import label, set_or_hide, tooltip

_LETTERS_SHOWN, _LEAST_LETTERS_OF_A_LINE = 380, 100
"""So many leave the figure its room."""
_MAX_LETTERS_OF_ONE = 600
_KEYS_THAT_CLICK = (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Space)


class WarningList(QWidget):
    """It shows a few at a time, and a button leads on to the rest."""

    row_clicked = Signal(object)
    """The warning's text."""

    def __init__(self) -> None:
        super().__init__()
        self.has_row: Callable[[str], bool] = lambda _: False
        self._warnings: Sequence[str] = ()
        self._first = self._end = 0
        self.lines = [label(role="warning", wrap=True) for _ in range(_LETTERS_SHOWN // _LEAST_LETTERS_OF_A_LINE)]
        for line in self.lines:
            line.setFocusPolicy(Qt.FocusPolicy.TabFocus)
            line.installEventFilter(self)
        self.more = button(action(self, "", self._turn))
        lines = column(*self.lines, spacing=0)
        layout = row(lines, self.more)
        layout.setStretchFactor(lines, 1)
        self.setLayout(layout)

    def text(self) -> str:
        return "\n".join(line.text() for line in self.lines if line.text())

    def show_warnings(self, warnings: Sequence[str]) -> None:
        self._first = self._first if warnings == self._warnings else 0
        self._warnings = warnings
        self._show()

    def eventFilter(self, watched: QObject, event: QEvent, /) -> bool:
        if not isinstance(watched, QLabel) or (index := self._first + self.lines.index(watched)) >= self._end:
            return False
        is_key = (
            isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress and event.key() in _KEYS_THAT_CLICK
        )
        if event.type() == QEvent.Type.Enter:
            leads_on = self.has_row(self._warnings[index])
            watched.setCursor(Qt.CursorShape.PointingHandCursor if leads_on else Qt.CursorShape.ArrowCursor)
            watched.setToolTip(tooltip("Click to go to its row, and again for the next." if leads_on else ""))
        elif is_key or event.type() == QEvent.Type.MouseButtonRelease:
            self.row_clicked.emit(self._warnings[index])
        return False

    def _turn(self) -> None:
        self._first = self._end % len(self._warnings)
        self._show()

    def _show(self) -> None:
        rest = self._warnings[self._first :]
        lengths = accumulate(max(len(warning), _LEAST_LETTERS_OF_A_LINE) for warning in rest)
        shown = rest[: max(1, sum(total <= _LETTERS_SHOWN for total in lengths))]
        self._end = self._first + len(shown)
        for index, line in enumerate(self.lines):
            set_or_hide(line, f"⚠ {shown[index][:_MAX_LETTERS_OF_ONE]}" if index < len(shown) else "")
        left = len(self._warnings) - self._end
        self.more.defaultAction().setText(f"{left} more…" if left else "The first")
        self.more.setVisible(len(shown) < len(self._warnings))
        self.setVisible(bool(shown))
