"""The progress of a long run, with its Cancel button, in the status bar."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QProgressBar, QWidget

from carfgui.shell.runner import Runner
from carfgui.widgets.controls import action, button, row

_MILLISECONDS_BEFORE_SHOWING = 250


class Activity(QWidget):
    def __init__(self, runner: Runner) -> None:
        super().__init__()
        self._evaluator = runner.evaluator
        self._bar = QProgressBar()
        self._bar.setMaximumWidth(220)
        self.cancel = action(
            self, "Cancel", runner.evaluator.cancel, tip="Stop the run, and keep what it has finished."
        )
        self.setLayout(row(self._bar, button(self.cancel)))
        self._delay = QTimer(self, singleShot=True, interval=_MILLISECONDS_BEFORE_SHOWING)
        self._delay.timeout.connect(self.show)
        runner.activity_changed.connect(self._follow)

    def _follow(self) -> None:
        fraction = self._evaluator.fraction_done
        if fraction is None:
            self._delay.stop()
            self.hide()
            return
        self._bar.setMaximum(100 if fraction else 0)
        self._bar.setValue(round(100 * fraction))
        if self.isHidden() and not self._delay.isActive():
            self._delay.start()
