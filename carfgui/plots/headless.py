"""Drawing figures where there is no display."""

import os
import sys

from PySide6.QtWidgets import QApplication


def ensure_application() -> QApplication:
    """Start Qt, if it is not running, in a way that needs no display."""
    if isinstance(running := QApplication.instance(), QApplication):
        return running
    native = sys.platform in ("win32", "darwin")  # There the offscreen platform finds no fonts.
    os.environ.setdefault("QT_LOGGING_RULES", "default.warning=false")  # It lists what it cannot do, endlessly.
    return QApplication(["carf"] if native else ["carf", "-platform", "offscreen"])
