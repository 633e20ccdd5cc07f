"""An unexpected exception is logged and shown, and the study stays open."""

import logging
import sys
import threading
import traceback
from logging.handlers import RotatingFileHandler
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QWidget

from carfgui.widgets import dialogs
from engine.version import VERSION


class FaultReporter(QObject):
    """Takes over Python's exception hooks."""

    _caught = Signal(str, str)

    def __init__(self, window: QWidget, log: Path) -> None:
        super().__init__(window)
        self._window, self._log = window, log
        self._is_showing = False
        self._caught.connect(self._show, Qt.ConnectionType.QueuedConnection)  # Never from inside a repaint.
        self._handler = _log_to(log)
        sys.excepthook = self._catch
        threading.excepthook = lambda fault: self._catch(fault.exc_type, fault.exc_value, fault.exc_traceback)

    def _catch(self, kind: type[BaseException], error: BaseException | None, trace: TracebackType | None) -> None:
        details = "".join(traceback.format_exception(kind, error, trace))
        logging.getLogger("carfgui").error("Unexpected error in version %s\n%s", VERSION, details)
        if not self._is_showing:
            self._is_showing = True
            self._caught.emit(f"{kind.__name__}: {error}"[:300], details)

    def _show(self, summary: str, details: str) -> None:
        logged = f"The details are in {self._log}." if self._handler else "No log could be written."
        text = f"The program met an unexpected error. Your study is still open, and you can save it.\n\n{summary}"
        dialogs.tell(self._window, f"{text}\n\n{logged}", details)
        self._is_showing = False


def _log_to(path: Path) -> logging.Handler | None:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError:
        return None
    handler = RotatingFileHandler(path, maxBytes=1_000_000, backupCount=1, encoding="utf-8", delay=True)
    handler.setFormatter(logging.Formatter("%(asctime)s %(message)s"))
    logging.getLogger("carfgui").addHandler(handler)
    return handler
