"""The study's evaluator, with its news as Qt signals on the GUI thread."""

import sys
import threading
from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from engine.core.errors import InputError
from engine.study.evaluator import Evaluator
from engine.study.job import Outcome
from engine.study.workers import Watcher

_MILLISECONDS_TO_PAINT = 10
"""Qt paints a few turns of its event loop after a figure has changed, and does not say when it has."""
_MILLISECONDS_OF_A_PAUSE = 150
"""Between edits. After one so long, they flow on to the scenarios that are not on show."""
_MAX_SECONDS_TO_GIVE_WAY = 0.15
"""A window that is busy with something else must not hold up the run."""


class Runner(QObject):
    updated = Signal(str)
    """The outcome of the scenario with this id has changed."""
    activity_changed = Signal()
    arrived = Signal(object)
    """A scenario, with the new inputs that its links have brought."""
    _posted = Signal(object)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        watcher = Watcher(
            self._posted.emit,
            self._announce,
            self.activity_changed.emit,
            self._give_way,
            self.arrived.emit,
            self._when_idle,
        )
        self.evaluator = Evaluator(watcher)
        self._posted.connect(self._call, Qt.ConnectionType.QueuedConnection)
        self._held: list[threading.Event] = []
        self._painting = QTimer(self, singleShot=True, interval=_MILLISECONDS_TO_PAINT)
        self._painting.timeout.connect(self._release_workers)
        self._when_paused: Callable[[], None] = lambda: None
        self._pause = QTimer(self, singleShot=True, interval=_MILLISECONDS_OF_A_PAUSE)
        self._pause.timeout.connect(lambda: self._when_paused())

    def _when_idle(self, do: Callable[[], None]) -> None:
        self._when_paused = do
        self._pause.start()

    def _call(self, posted: Callable[[], None]) -> None:
        posted()

    def _give_way(self) -> None:
        """Hold this worker until its news is painted. Sharing Python's lock with it would double the painting time."""
        painted = threading.Event()
        self._posted.emit(partial(self._hold, painted))
        painted.wait(_MAX_SECONDS_TO_GIVE_WAY)

    def _hold(self, painted: threading.Event) -> None:
        self._held.append(painted)
        self._painting.start()

    def _release_workers(self) -> None:
        while self._held:
            self._held.pop().set()

    def _announce(self, scenario_id: str, outcome: Outcome) -> None:
        self.updated.emit(scenario_id)
        if outcome.error and not isinstance(outcome.error, InputError):
            sys.excepthook(type(outcome.error), outcome.error, outcome.error.__traceback__)
