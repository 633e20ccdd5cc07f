"""A line in which the analyst writes about some results. It says so if they have changed since."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLineEdit, QWidget

from carfgui.widgets.controls import action, button, column, panel, row
from carfgui.widgets.text import label
from engine.study.own_text import OwnText

_MAX_LETTERS = 240
"""So many fit a slide whole, with the mark of a stale text before them."""


class OwnTextBox(QWidget):
    edited = Signal()

    def __init__(self, caption: str) -> None:
        super().__init__()
        self.text, self._basis = OwnText(), ""
        self.caption = label(caption)
        self.caption.setMinimumWidth(80)
        self.box = QLineEdit(clearButtonEnabled=True, maxLength=_MAX_LETTERS)
        self.box.setAccessibleName(caption)
        self.box.textEdited.connect(self._write)
        warning = label(
            "⚠ The numbers have changed since this was written. Every export says so.", "warning", wrap=True
        )
        confirm = action(self, "It still holds", lambda: self._write(self.text.text), tip="Take the mark off.")
        notice = row(warning, button(confirm))
        notice.setStretchFactor(warning, 1)
        self.stale_notice = panel(notice)
        self.setLayout(column(row(self.caption, self.box), self.stale_notice, spacing=3))

    def show_text(self, text: OwnText, basis: str, otherwise: str) -> None:
        """`basis` is the fingerprint of the results now, and `otherwise` is what stands there if nothing is written."""
        self.text, self._basis = text, basis
        if self.box.text().strip() != text.text:
            self.box.setText(text.text)
            self.box.setCursorPosition(0)
        self.box.setPlaceholderText(otherwise)
        self.stale_notice.setVisible(text.is_stale(basis))

    def _write(self, typed: str) -> None:
        self.text = OwnText(typed.strip(), self._basis) if typed.strip() else OwnText()
        self.stale_notice.hide()
        self.edited.emit()
