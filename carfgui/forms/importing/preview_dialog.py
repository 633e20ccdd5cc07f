"""What every import dialog has in common."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QComboBox, QLineEdit, QWidget

from carfgui.widgets.tab_order import OrderedDialog

_USUAL_SIZE = QSize(1140, 660)


class PreviewDialog(OrderedDialog):
    def __init__(self, parent: QWidget, name: str, *, refreshes: bool) -> None:
        super().__init__(parent)
        self.verb = "refresh" if refreshes else "import"
        self.setWindowTitle(f"{self.verb.capitalize()} from {name}")
        self.resize(_USUAL_SIZE.boundedTo(self.screen().availableSize()))

    def keyPressEvent(self, event: QKeyEvent, /) -> None:
        """Enter ends what is being typed, and must not also import the table before it has been seen."""
        focus = self.focusWidget()
        is_typing = isinstance(focus, QLineEdit) or (isinstance(focus, QComboBox) and focus.isEditable())
        if not (is_typing and event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)):
            super().keyPressEvent(event)
