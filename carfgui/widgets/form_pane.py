"""The scrolling pane of a form, on the left of a splitter."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QFrame, QScrollArea, QSplitter, QWidget

_LARGEST_SHARE = 0.55
"""Of the splitter's width. The results need the rest."""


class FormPane(QScrollArea):
    """It widens itself for a form that the system's font or a small screen would cut off, until the user moves it."""

    def __init__(self, form: QWidget, splitter: QSplitter) -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setWidget(form)
        self._splitter = splitter
        self._was_moved = False
        self._once_laid_out = QTimer(self, singleShot=True, interval=0)
        self._once_laid_out.timeout.connect(self._widen)
        self.horizontalScrollBar().rangeChanged.connect(lambda: self._once_laid_out.start())
        splitter.splitterMoved.connect(self._leave_as_moved)

    def _leave_as_moved(self) -> None:
        self._was_moved = True

    def _widen(self) -> None:
        left, right = self._splitter.sizes()
        spare = int(_LARGEST_SHARE * (left + right)) - left
        gain = min(self.horizontalScrollBar().maximum(), spare)
        if gain > 0 and self.isVisible() and not self._was_moved:
            self._splitter.setSizes([left + gain, right - gain])
