import os
import subprocess
import sys

import pytest
from PySide6.QtWidgets import QLineEdit

from carfgui.widgets.dialogs import file_stem
from engine.study.format import load_study, save_study
from engine.study.model import Study
from tests.helpers import SAMPLES

CRASH = """
import os, pathlib, sys
from PySide6.QtCore import QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication
from carfgui.shell.window import MainWindow

application, folder = QApplication([]), pathlib.Path(sys.argv[1])
window = MainWindow(folder)
window.show()
window.start()
QTest.keyClicks(window.tab.form.editor("quantity").box, "7")
watch = QTimer(interval=20)
watch.timeout.connect(lambda: any(folder.rglob("unsaved.carf")) and os._exit(9))
watch.start()
application.exec()
"""


def saved_as(analyst, path):
    with analyst.answering(path):
        analyst.menu("File", "Save as")
    return path


def test_unsaved_work_is_asked_about_even_in_a_cell_still_open(analyst, tmp_path):
    analyst.set_cell(analyst.field("groups", 0, "phases"), 0, "mttl", "77", enter=False)
    with analyst.answering("Cancel"):
        assert not analyst.window.close()
    with analyst.answering("Save", tmp_path / "kept.carf"):
        analyst.menu("File", "New")
    assert analyst.study == Study()
    assert "Each question shows an example" in analyst.window.statusBar().currentMessage()
    assert load_study(tmp_path / "kept.carf").scenarios[0].inputs["groups"][0]["phases"][0]["mttl"] == 77


def test_a_failed_save_keeps_the_work_open(analyst, tmp_path):
    (tmp_path / "stick").mkdir()
    path = saved_as(analyst, tmp_path / "stick" / "study.carf")
    path.unlink()
    path.parent.rmdir()
    analyst.type_in(analyst.field("quantity"), "5")
    with analyst.answering("Save", "OK"):
        assert not analyst.window.close()
    assert "Cannot write" in analyst.messages[-1]
    assert analyst.window.isWindowModified()


def test_saving_over_anothers_changes_is_asked_about(analyst, tmp_path):
    path = saved_as(analyst, tmp_path / "shared.carf")
    save_study(Study("Theirs"), path)
    with analyst.answering("Cancel"):
        analyst.menu("File", "Save")
    assert load_study(path).title == "Theirs"


def test_a_damaged_study_changes_nothing(analyst, tmp_path):
    (path := tmp_path / "bad.carf").write_text("{")
    before = analyst.study
    with analyst.answering(path, "OK"):
        analyst.menu("File", "Open…")
    assert "bad.carf is damaged" in analyst.messages[-1]
    assert (analyst.study, path.read_text()) == (before, "{")


def test_a_dropped_study_opens_and_a_dropped_table_imports(analyst):
    analyst.drop(SAMPLES / "format-1.carf")
    assert analyst.window.windowTitle() == "format-1[*] – CARF Workbench"
    with analyst.answering("Replace the table"):
        analyst.drop(SAMPLES / "equipment_list.ods")
    assert analyst.inputs["items"][0]["item"] == "Radio set"


def test_the_title_and_marking_can_be_set(analyst):
    def fill_in(dialog):
        dialog.findChildren(QLineEdit)[1].setText("OFFICIAL")
        analyst.click("OK", dialog)

    with analyst.answering(fill_in):
        analyst.menu("File", "Title and marking")
    assert analyst.study.marking == "OFFICIAL"


def test_unsaved_work_comes_back_after_a_crash(new_analyst, tmp_path):
    environment = {**os.environ, "XDG_CONFIG_HOME": str(tmp_path)}
    crashed = subprocess.run(
        [sys.executable, "-c", CRASH, tmp_path / "data"], env=environment, timeout=120, check=False
    )
    assert crashed.returncode == 9
    analyst = new_analyst()
    with analyst.answering("Recover"):
        analyst.start()
    assert analyst.inputs["quantity"] == 587
    assert analyst.window.isWindowModified()
    assert new_analyst().start().inputs["quantity"] == 58  # A living window's work is not offered to another.


@pytest.mark.parametrize(
    "lock",
    [b"", b"\0" * 80, b"4242\ncarfgui\nanother-name\n0123456789abcdef0123456789abcdef\nanother-boot\n"],
    ids=["empty", "zeroed", "another machine id"],
)
def test_work_is_offered_whatever_a_dead_windows_lock_says(new_analyst, tmp_path, lock):
    (folder := tmp_path / "data" / "recovery" / "crashed").mkdir(parents=True)
    save_study(Study("Unsaved"), folder / "unsaved.carf")
    (folder / "lock").write_bytes(lock)
    analyst = new_analyst()
    with analyst.answering("Recover"):
        analyst.start()
    assert (analyst.study.title, folder.exists()) == ("Unsaved", False)


def test_a_study_that_is_double_clicked_after_a_crash_opens_as_saved(new_analyst, tmp_path):
    (folder := tmp_path / "data" / "recovery" / "crashed").mkdir(parents=True)
    save_study(Study("Unsaved"), folder / "unsaved.carf")
    save_study(Study("Wanted"), tmp_path / "other.carf")
    analyst = new_analyst()
    with analyst.answering("Recover", "Don't save"):
        analyst.start(tmp_path / "other.carf")
    assert analyst.messages[-1] == "Save the changes to “Unsaved” before opening “other”?"
    assert (analyst.study.title, analyst.window.isWindowModified()) == ("Wanted", False)


def test_the_word_saved_goes_with_the_next_edit(analyst, tmp_path):
    with analyst.answering(tmp_path / "study.carf"):
        analyst.menu("File", "Save as")
    assert analyst.window.statusBar().currentMessage().startswith("Saved")
    analyst.type_in(analyst.field("quantity"), "7")
    assert not analyst.window.statusBar().currentMessage()


@pytest.mark.parametrize(
    ("title", "stem"),
    [("Example: a landing", "Example a landing"), ("Łoś 1/2?", "Łoś 1 2"), ("Aux", "Aux 1"), ("***", "Untitled")],
)
def test_a_title_is_offered_as_a_name_that_windows_allows(title, stem):
    assert file_stem(title) == stem
