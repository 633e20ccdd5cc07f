"""The judge's view: it fills the screen, hides the results and the other judges, and shuffles the items."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QDialog, QLineEdit, QPushButton, QWidget

from carfgui.forms.editor import Edit
from carfgui.tabs.judges.blank_forms import instruction
from carfgui.tabs.judges.board import Board
from carfgui.tabs.judges.pairs import PairAsker
from carfgui.tabs.judges.roster import Roster
from carfgui.widgets.controls import STRETCH, column, panel, row
from carfgui.widgets.text import label, set_or_hide

_WIDEST = 960


class JudgesView(QDialog):
    edited = Signal(Edit)
    next_asked = Signal()
    renamed = Signal(str)

    def __init__(self, parent: QWidget, marking: str, *, in_pairs: bool) -> None:
        super().__init__(parent)
        self.setWindowTitle("Judge's view")
        self._in_pairs = in_pairs
        self.entry = PairAsker() if in_pairs else Board(shuffles=True)
        self.entry.edited.connect(self.edited)
        self._task = label(role="headline", wrap=True)
        self.name = QLineEdit()
        self.name.setAccessibleName("Your name")
        self.name.editingFinished.connect(self._sign)
        self.name.returnPressed.connect(self.entry.setFocus)
        self._next, leave = QPushButton("&Done: next judge"), QPushButton("&Leave the judge's view")
        self._next.clicked.connect(self._hand_over)
        leave.clicked.connect(self.accept)
        for each in (self._next, leave):
            each.setAutoDefault(False)
        banner = label(role="heading")
        banner.setAlignment(Qt.AlignmentFlag.AlignCenter)
        signature, buttons = row(label("Your name"), self.name, STRETCH), row(leave, STRETCH, self._next)
        self.name.setMinimumWidth(280)
        page = column(banner, self._task, signature, self.entry, buttons, margin=12, spacing=8)
        page.setStretchFactor(self.entry, 1)
        middle = panel(page)
        middle.setMaximumWidth(_WIDEST)
        self.setLayout(row(middle))
        set_or_hide(banner, marking)
        self.setWindowState(Qt.WindowState.WindowFullScreen)

    def show_judge(self, roster: Roster, judge: int) -> None:
        name = roster.name(judge)
        if judge != self.entry.judge or not self.name.placeholderText():
            self.name.clear()
        self.name.setPlaceholderText(name)
        self.entry.show_judge(roster, judge)
        self._task.setText("Compare the items, two at a time." if self._in_pairs else instruction(roster))
        self._next.setEnabled(bool(roster.order(judge) or roster.answers(judge)))

    def keyPressEvent(self, event: QKeyEvent, /) -> None:
        """Escape must not uncover the results by accident."""
        if event.key() != Qt.Key.Key_Escape:
            super().keyPressEvent(event)

    def _sign(self) -> None:
        if (name := self.name.text().strip()) and self.name.isModified():
            self.name.setModified(False)
            self.renamed.emit(name)

    def _hand_over(self) -> None:
        self._sign()
        self.next_asked.emit()
        self.name.setFocus()
