"""Letting a table or a figure fill the window for a while."""

from PySide6.QtCore import QEvent, QObject, Signal
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QMainWindow, QWidget

from carfgui.widgets.controls import STRETCH, action, button, column, row
from carfgui.widgets.icons import drawn_icon
from carfgui.widgets.text import label


class WindowCover(QWidget):
    """It lies over all of a window but its menus and its status bar."""

    def __init__(self, window: QWidget) -> None:
        self._covered = (window.centralWidget() if isinstance(window, QMainWindow) else None) or window
        super().__init__(window)
        self.setAutoFillBackground(True)
        self._covered.installEventFilter(self)
        self._fit()

    def eventFilter(self, watched: QObject, event: QEvent, /) -> bool:
        if event.type() in (QEvent.Type.Resize, QEvent.Type.Move):
            self._fit()
        return False

    def _fit(self) -> None:
        self.setGeometry(self._covered.rect() if self._covered.isWindow() else self._covered.geometry())


class Enlargeable(QWidget):
    """It keeps its place in the layout while what it holds is lent to a cover."""

    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._layout, self._room = column(), column()
        self._held: QWidget | None = None
        self._cover: WindowCover | None = None
        self.setLayout(self._layout)
        self.toggle = action(self, "Fill the window", self._toggle, tip="Fill the window, or go back (F11).")
        self.toggle.setIcon(drawn_icon("enlarge"))
        self.is_enlarged = False

    def hold(self, widget: QWidget) -> None:
        self._held = widget
        self._layout.addWidget(widget)
        action(widget, "", self._toggle, "F11")

    def restore(self) -> None:
        if self.is_enlarged:
            self._toggle()

    def hideEvent(self, event: QHideEvent, /) -> None:
        """The cover must not outlast the page that it was lent from."""
        if not event.spontaneous():
            self.restore()

    def changeEvent(self, event: QEvent, /) -> None:
        """Results that are out of date are greyed, wherever they stand."""
        if event.type() == QEvent.Type.EnabledChange and self._held:
            self._held.setEnabled(self.isEnabled() or not self.is_enlarged)

    def _toggle(self) -> None:
        if self._held is None:
            return
        focused = self.window().focusWidget()
        cover = self._cover = self._cover or self._new_cover()
        self.is_enlarged = not self.is_enlarged
        source, target = (self._layout, self._room) if self.is_enlarged else (self._room, self._layout)
        source.takeAt(0)
        target.addWidget(self._held)
        self._held.setEnabled(self.isEnabled() or not self.is_enlarged)
        self._held.show()
        cover.setVisible(self.is_enlarged)
        cover.raise_()
        (focused if focused and self._held.isAncestorOf(focused) else self._held).setFocus()
        self.changed.emit()

    def _new_cover(self) -> WindowCover:
        cover = WindowCover(self.window())
        back = action(cover, "Back", self.restore, "Esc", "Back to the inputs and results (Esc).")
        layout = column(row(button(back), label("Esc also goes back.", "hint"), STRETCH), self._room, margin=8)
        layout.setStretchFactor(self._room, 1)
        cover.setLayout(layout)
        return cover
