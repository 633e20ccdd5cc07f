"""Making the Tab key follow the layout. Left alone, it follows the order in which widgets were made."""

from collections.abc import Iterator

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QLayout, QMainWindow, QScrollArea, QSplitter, QTabWidget, QWidget

from carfgui.widgets.full_window import WindowCover


def move_focus(window: QWidget, *, forward: bool) -> None:
    """To the next control on show, or the one before, and round again at the end."""
    focused = window.focusWidget()
    covers = [cover for cover in window.findChildren(WindowCover) if cover.isVisible()]
    stops = list(_stops(covers[0] if covers else window))[:: 1 if forward else -1]
    holders = (index for index, stop in enumerate(stops) if focused and (stop is focused or stop.isAncestorOf(focused)))
    after = next(holders, -1) + 1
    for stop in (*stops[after:], *stops[:after]):
        if stop.isVisible() and stop.isEnabled():
            stop.setFocus(Qt.FocusReason.TabFocusReason if forward else Qt.FocusReason.BacktabFocusReason)
            return


class OrderedDialog(QDialog):
    """For a dialog that gains controls as it is used."""

    def focusNextPrevChild(self, forward: bool, /) -> bool:
        move_focus(self, forward=forward)
        return True


def _stops(widget: QWidget | None) -> Iterator[QWidget]:
    if isinstance(widget, QMainWindow):
        yield from _stops(widget.centralWidget())
    elif isinstance(widget, QScrollArea):
        yield from _stops(widget.widget())
    elif isinstance(widget, (QSplitter, QTabWidget)):
        if isinstance(widget, QTabWidget):
            yield widget.tabBar()
        for index in range(widget.count()):
            yield from _stops(widget.widget(index))
    elif widget is not None:
        if widget.focusPolicy().value & Qt.FocusPolicy.TabFocus.value and widget.focusProxy() is None:
            yield widget
        else:
            yield from _stops_in(widget.layout())


def _stops_in(layout: QLayout | None) -> Iterator[QWidget]:
    for index in range(layout.count() if layout else 0):
        if layout and (item := layout.itemAt(index)):
            yield from _stops(item.widget())
            yield from _stops_in(item.layout())
