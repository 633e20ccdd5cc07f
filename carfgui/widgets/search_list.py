"""A search box above a list."""

from collections.abc import Iterable, Sequence
from typing import Any

from PySide6.QtCore import QEvent, QObject, QSignalBlocker, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QApplication, QLineEdit, QTreeWidget, QTreeWidgetItem, QWidget

from carfgui.widgets.controls import column
from carfgui.widgets.text import tooltip

_KEYS_FOR_THE_LIST = (Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_PageUp, Qt.Key.Key_PageDown)


def has_every_word(text: str, search: str) -> bool:
    folded = text.casefold()
    return all(word in folded for word in search.casefold().split())


class SearchList(QWidget):
    """Its owner does the searching. The arrow keys and Enter work the list from within the box."""

    searched = Signal(str)
    activated = Signal()
    current_changed = Signal()

    def __init__(self, name: str, headers: Sequence[str], hint: str) -> None:
        super().__init__()
        self._subjects: list[Any] = []
        self.box = QLineEdit(placeholderText=hint, clearButtonEnabled=True)
        self.box.setAccessibleName(f"Search the {name.lower()}")
        self.box.textChanged.connect(self.searched)
        self.box.installEventFilter(self)
        self.tree = QTreeWidget()
        self.tree.setRootIsDecorated(False)
        self.tree.setUniformRowHeights(True)
        self.tree.setAccessibleName(name)
        self.tree.setHeaderLabels(list(headers))
        self.tree.itemActivated.connect(self.activated)
        self.tree.currentItemChanged.connect(self.current_changed)
        self.setLayout(column(self.box, self.tree, spacing=4))
        self.setFocusProxy(self.box)

    @property
    def current(self) -> Any:
        """The subject of the current row, or None."""
        index = self.tree.currentIndex().row()
        return self._subjects[index] if index >= 0 else None

    def show_rows(self, rows: Iterable[tuple[Sequence[str], Any]]) -> None:
        """Each is its texts, and the subject that it stands for."""
        with QSignalBlocker(self.tree):
            self.tree.clear()
            self._subjects = []
            for texts, subject in rows:
                item = QTreeWidgetItem(self.tree, list(texts))
                for index, text in enumerate(texts):
                    item.setToolTip(index, tooltip(text))
                self._subjects.append(subject)
            self.tree.setCurrentIndex(self.tree.model().index(0, 0))

    def eventFilter(self, watched: QObject, event: QEvent, /) -> bool:
        if not (isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress):
            return False
        if event.key() in _KEYS_FOR_THE_LIST:
            return QApplication.sendEvent(self.tree, event)
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self.current is not None:
            self.activated.emit()
            return True
        return False
