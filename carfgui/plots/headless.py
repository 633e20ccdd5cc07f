"""Drawing figures where there is no display."""

import sys

from PySide6.QtWidgets import QApplication


def ensure_application() -> None:
    """Start Qt, if it is not running, in a way that opens no window."""
    if QApplication.instance() is None:
        native = sys.platform in ("win32", "darwin")  # There the offscreen platform finds no fonts.
        QApplication(["carf"] if native else ["carf", "-platform", "offscreen"])
