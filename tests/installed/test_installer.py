"""The Windows installer, run for real. These change the user's Start menu and registry, and put them back."""

import os
import subprocess
import sys
from contextlib import contextmanager, suppress
from pathlib import Path

import pytest

from tests.helpers import SAMPLES

winreg = pytest.importorskip("winreg")

INSTALLER = Path(__file__).parents[2] / "dist" / "carf-workbench-setup.exe"
LISTING = r"Software\Microsoft\Windows\CurrentVersion\Uninstall\CARF Workbench"
STUDIES, STUDY_TYPE = r"Software\Classes\.carf", r"Software\Classes\CARFWorkbench.Study"
SHORTCUT = Path(os.environ["APPDATA"], "Microsoft/Windows/Start Menu/Programs/CARF Workbench.lnk")


def registered(key, name=""):
    with suppress(FileNotFoundError), winreg.OpenKey(winreg.HKEY_CURRENT_USER, key) as opened:
        return winreg.QueryValueEx(opened, name)[0]


pytestmark = [
    pytest.mark.skipif(not INSTALLER.exists(), reason="The installer has not been built"),
    pytest.mark.skipif(
        bool(registered(LISTING, "InstallLocation") or registered(STUDIES)), reason="It would replace a real copy"
    ),
]


def install(folder=None):
    """NSIS takes the folder last and without quotes."""
    return subprocess.call(f'"{INSTALLER}" /S' + (f" /D={folder}" if folder else ""))


def uninstall(folder):
    """With `_?=` it can be waited for, but cannot delete itself."""
    if not (status := subprocess.call(f'"{folder / "uninstall.exe"}" /S _?={folder}')):
        (folder / "uninstall.exe").unlink()
    return status


@pytest.fixture
def folder(tmp_path):
    yield tmp_path / "Programmes de Zoë Łoś"
    if left := registered(LISTING, "InstallLocation"):
        uninstall(Path(left))
    with suppress(FileNotFoundError):
        winreg.DeleteKey(winreg.HKEY_CURRENT_USER, STUDIES)


@contextmanager
def running(program):
    """A helper waits for as long as its input is open."""
    with subprocess.Popen([program, "--helper"], stdin=subprocess.PIPE) as process:
        yield
        assert process.poll() is None


@contextmanager
def settings_and_unsaved_work():
    """Beside the user's own, if there are any. They must be unchanged at the end."""
    settings = r"Software\CARF Workbench\CARF Workbench\installer test"
    unsaved = Path(os.environ["LOCALAPPDATA"], "CARF Workbench", "installer test.carf")
    winreg.SetValue(winreg.HKEY_CURRENT_USER, settings, winreg.REG_SZ, "kept")
    unsaved.parent.mkdir(exist_ok=True)
    unsaved.write_text("kept")
    try:
        yield
        assert (registered(settings), unsaved.read_text()) == ("kept", "kept")
    finally:
        winreg.DeleteKey(winreg.HKEY_CURRENT_USER, settings)
        unsaved.unlink()


def test_it_installs_a_working_program_and_takes_away_only_that(folder):
    assert install(folder) == 0
    assert SHORTCUT.exists()
    assert registered(STUDIES) == "CARFWorkbench.Study"
    assert registered(rf"{STUDY_TYPE}\shell\open\command") == f'"{folder / "carfgui.exe"}" "%1"'
    assert b"58 tanks" in subprocess.check_output([folder / "carf.exe", "study", SAMPLES / "format-1.carf"]).lower()
    own = [folder / "_internal", folder / "_internal" / "notes.txt", folder / "my study.carf"]
    for path in own[1:]:
        path.write_text("mine")
    with settings_and_unsaved_work():
        assert uninstall(folder) == 0
    assert sorted(folder.rglob("*")) == own
    assert not SHORTCUT.exists()
    assert [registered(LISTING, "DisplayName"), registered(STUDIES), registered(STUDY_TYPE)] == [None] * 3


def test_an_upgrade_keeps_the_folder_the_settings_and_unsaved_work(folder):
    winreg.SetValue(winreg.HKEY_CURRENT_USER, STUDIES, winreg.REG_SZ, "Other.Program")
    install(folder)
    (folder / "carf.exe").write_text("An earlier version")
    with settings_and_unsaved_work():
        assert install() == 0
    assert subprocess.check_output([folder / "carf.exe", "--version"]).startswith(b"CARF Workbench")
    uninstall(folder)
    assert registered(STUDIES) == "Other.Program"


def test_an_upgrade_to_another_folder_leaves_nothing_in_the_first(folder, tmp_path):
    install(folder)
    assert install(tmp_path / "second") == 0
    assert not folder.exists()
    assert registered(LISTING, "InstallLocation") == str(tmp_path / "second")


def test_a_running_program_is_neither_closed_nor_changed(folder):
    install(folder)
    before = sorted(folder.rglob("*"))
    with running(folder / "carf.exe"):
        assert (install(), uninstall(folder)) == (3, 3)
    assert sorted(folder.rglob("*")) == before


def test_another_program_s_files_are_not_overwritten(folder):
    (theirs := folder / "_internal" / f"python3{sys.version_info.minor}.dll").parent.mkdir(parents=True)
    theirs.write_text("theirs")
    assert install(folder) == 4
    assert (theirs.read_text(), registered(LISTING, "DisplayName")) == ("theirs", None)
