"""The study's evaluator, with its news as Qt signals on the GUI thread."""

import sys
from collections.abc import Callable

from PySide6.QtCore import QObject, Qt, Signal

from engine.core.errors import InputError
from engine.study.evaluator import Evaluator, Watcher
from engine.study.job import Outcome


class Runner(QObject):
    updated = Signal(str)
    """The outcome of the scenario with this id has changed."""
    activity_changed = Signal()
    _posted = Signal(object)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.evaluator = Evaluator(Watcher(self._posted.emit, self._announce, self.activity_changed.emit))
        self._posted.connect(self._call, Qt.ConnectionType.QueuedConnection)

    def _call(self, posted: Callable[[], None]) -> None:
        posted()

    def _announce(self, scenario_id: str, outcome: Outcome) -> None:
        self.updated.emit(scenario_id)
        if outcome.error and not isinstance(outcome.error, InputError):
            sys.excepthook(type(outcome.error), outcome.error, outcome.error.__traceback__)
