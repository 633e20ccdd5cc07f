"""Shorthand for actions, buttons and layouts."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QAction, QGuiApplication, QKeyEvent, QKeySequence, QWheelEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QComboBox,
    QHBoxLayout,
    QLayout,
    QLineEdit,
    QMenu,
    QScrollArea,
    QTabWidget,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from carfgui.widgets.text import tooltip

Shortcut = str | QKeySequence.StandardKey
STRETCH = None
"""In a row or column, the place that takes up the spare room."""
TAKES_THE_ROOM = 1000
"""The stretch factor of a widget that grows as far as it can, before any `STRETCH` beside it does."""


def action(owner: QWidget, text: str, do: Callable[[], object], shortcut: Shortcut = "", tip: str = "") -> QAction:
    """An action whose shortcut works while the focus is inside `owner`."""
    made = QAction(text, owner)
    made.triggered.connect(lambda: do())
    made.setToolTip(tooltip(tip))
    made.setShortcuts([QKeySequence(shortcut)] if isinstance(shortcut, str) else QKeySequence.keyBindings(shortcut))
    made.setShortcutContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
    owner.addAction(made)
    return made


def button(does: QAction) -> QToolButton:
    made = QToolButton()
    made.setDefaultAction(does)
    return made


def menu_button(text: str, menu: QMenu) -> QToolButton:
    made = QToolButton()
    made.setText(f"{text}  ")
    made.setMenu(menu)
    made.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
    return made


def row(*members: QWidget | QLayout | None, margin: int = 0, spacing: int = 6) -> QBoxLayout:
    return _filled(QHBoxLayout(), members, margin, spacing)


def column(*members: QWidget | QLayout | None, margin: int = 0, spacing: int = 6) -> QBoxLayout:
    return _filled(QVBoxLayout(), members, margin, spacing)


def panel(layout: QLayout) -> QWidget:
    widget = QWidget()
    widget.setLayout(layout)
    return widget


def _filled(layout: QBoxLayout, members: tuple[QWidget | QLayout | None, ...], margin: int, spacing: int) -> QBoxLayout:
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(spacing)
    for member in members:
        if member is STRETCH:
            layout.addStretch(1)
        elif isinstance(member, QLayout):
            layout.addLayout(member)
        elif member is not None:
            layout.addWidget(member)
    return layout


def scroll_to(widget: QWidget) -> None:
    """Bring a widget into view, with its page of any tabs in front. Qt scrolls only when Tab moves the focus."""
    outer = widget.parentWidget()
    while outer is not None and not isinstance(outer, QScrollArea):
        if isinstance(outer, QTabWidget):
            pages = (outer.widget(index) for index in range(outer.count()))
            outer.setCurrentWidget(next(page for page in pages if page and page.isAncestorOf(widget)))
        outer = outer.parentWidget()
    if outer is not None:
        outer.ensureWidgetVisible(widget)


def is_undo_shortcut(event: QEvent) -> bool:
    """Whether Qt is asking a text box if it wants the undo keys, which belong to the study."""
    keys = QKeySequence.StandardKey
    asking = isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride
    return asking and isinstance(event, QKeyEvent) and (event.matches(keys.Undo) or event.matches(keys.Redo))


class StudyLineEdit(QLineEdit):
    """A text box that leaves undo to the study's own history."""

    def event(self, event: QEvent, /) -> bool:
        return False if is_undo_shortcut(event) else super().event(event)


class Choice(QComboBox):
    """A drop-down list that does not change because the page was scrolled over it."""

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(12)

    def wheelEvent(self, event: QWheelEvent, /) -> None:
        event.ignore()


def is_dragging() -> bool:
    return bool(QGuiApplication.mouseButtons() & Qt.MouseButton.LeftButton)
