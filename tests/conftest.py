import os
import sys

if sys.platform != "win32":  # There the offscreen platform finds no fonts, so real windows open.
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

import pytest
from hypothesis import HealthCheck, settings
from PySide6.QtCore import QCoreApplication, QSettings, Qt

from carfgui.app import collect_garbage_here, prepare
from carfgui.shell.window import MainWindow
from tests.analyst import Analyst

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=60, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")
QCoreApplication.setAttribute(Qt.ApplicationAttribute.AA_DontUseNativeDialogs)  # A test cannot fill in the system's.


@pytest.fixture(scope="session")
def application(qapp, tmp_path_factory):
    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(tmp_path_factory.mktemp("settings")))
    prepare(qapp)
    collect_garbage_here(qapp)
    return qapp


@pytest.fixture
def new_analyst(application, qtbot, tmp_path):
    """Opens windows that share one data folder. Each has yet to be started."""
    QSettings().clear()
    analysts = []

    def open_window():
        for earlier in analysts:
            earlier.look_away()
        analysts.append(Analyst(qtbot, MainWindow(tmp_path / "data")))
        return analysts[-1]

    yield open_window
    for analyst in analysts:
        analyst.leave()


@pytest.fixture
def analyst(new_analyst):
    """Someone at a window that shows the example study."""
    return new_analyst().start()
