"""The `carfgui` command: the window."""

import argparse
import os
import sys
from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QSettings, QStandardPaths, QTimer
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

from carfgui.bundled import ICON
from carfgui.shell.faults import FaultReporter
from carfgui.shell.window import MainWindow
from carfgui.widgets.theme import apply_theme
from engine.version import PROGRAM, VERSION

_SECONDS_BETWEEN_THREAD_SWITCHES = 0.0001
"""Python's default of 5 ms makes the window wait that long, again and again, behind a running analysis.

Even half a millisecond starves it behind many quick what-if points, each of which starts that wait afresh.
"""


def prepare(application: QApplication) -> None:
    """Everything that the window needs of the application."""
    application.setOrganizationName(PROGRAM)
    application.setApplicationName(PROGRAM)
    application.setApplicationVersion(VERSION)
    application.setWindowIcon(QIcon(str(ICON)))
    application.setStyle("Fusion")
    apply_theme(str(QSettings().value("theme", "system")))
    sys.setswitchinterval(_SECONDS_BETWEEN_THREAD_SWITCHES)


def collect_garbage_here(application: QApplication) -> None:
    """Python's collector, if it ran in a worker thread, would destroy widgets there and crash the program.

    Call this before anything runs. It loads pyqtgraph, for which the window need not wait to appear.
    """
    from pyqtgraph.util.garbage_collector import GarbageCollector

    application.setProperty("collector", GarbageCollector(interval=1.0))


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="carfgui", description=f"The {PROGRAM} window.")
    parser.add_argument("study", nargs="?", type=Path, metavar="STUDY.carf", help="the study to open")
    parser.add_argument("--version", action="version", version=f"{PROGRAM} {VERSION}")
    study = parser.parse_args(arguments).study
    if sys.platform == "linux" and not any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"))):
        print("carfgui: there is no display to open a window on. `carf run` works without one.", file=sys.stderr)
        return 2

    application = QApplication(["carfgui"])
    prepare(application)
    data_folder = Path(QStandardPaths.writableLocation(QStandardPaths.StandardLocation.GenericDataLocation)) / PROGRAM
    window = MainWindow(data_folder)
    FaultReporter(window, data_folder / "errors.log")
    window.show()
    application.processEvents()

    def start() -> None:
        collect_garbage_here(application)
        window.start(study)

    QTimer.singleShot(0, window, start)
    return application.exec()


if __name__ == "__main__":
    sys.exit(main())
