"""Waiting for slow work, such as reading a large file, without freezing the window."""

from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager
from typing import TypeVar

from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtWidgets import QApplication, QProgressDialog, QWidget

from carfgui.widgets.text import label
from engine.core.progress import Progress
from engine.version import PROGRAM

Result = TypeVar("Result")

_UNNOTICED_SECONDS = 0.05
_MILLISECONDS_BEFORE_A_NOTICE = 400


def wait_for(parent: QWidget, doing: str, work: Callable[[], Result]) -> Result:
    """Do `work`, which must not touch Qt, in a thread. The window repaints meanwhile but takes no input."""
    with ThreadPoolExecutor(1) as pool:
        future = pool.submit(work)
        if wait([future], _UNNOTICED_SECONDS).not_done:
            notice = QProgressDialog(parent, minimum=0, maximum=0)
            notice.setWindowTitle(PROGRAM)
            notice.setLabel(label(doing))
            notice.setCancelButton(None)
            notice.setWindowModality(Qt.WindowModality.WindowModal)
            notice.setMinimumDuration(_MILLISECONDS_BEFORE_A_NOTICE)
            notice.setValue(0)
            loop, poll = QEventLoop(), QTimer(interval=10)
            poll.timeout.connect(lambda: loop.quit() if future.done() else None)
            poll.start()
            loop.exec(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
            poll.stop()
            notice.reset()
            notice.deleteLater()
        return future.result()


@contextmanager
def cancellable(parent: QWidget, doing: str) -> Iterator[Progress]:
    """For work that must stay on the GUI thread: a bar and a Cancel button, served whenever it advances."""
    progress, notice = Progress(), QProgressDialog(parent, minimum=0, maximum=100, minimumDuration=0)
    notice.setWindowTitle(PROGRAM)
    notice.setLabel(label(doing))
    notice.setWindowModality(Qt.WindowModality.WindowModal)
    notice.canceled.connect(progress.cancel)

    def advanced(fraction: float) -> None:
        notice.setValue(min(round(100 * fraction), 99))
        QApplication.processEvents()

    progress.listen(on_advance=advanced, on_partial=None)
    notice.show()
    try:
        progress.advance(0)
        yield progress
    finally:
        notice.hide()
        notice.deleteLater()
