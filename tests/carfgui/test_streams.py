import errno
import io
import os
import subprocess
import sys
from pathlib import Path

import pytest

from carfgui.cli import main

CARF = [sys.executable, "-m", "carfgui.cli"]
NAMES = ["Żubr Łoś", "Λέων", "戦車"]


@pytest.fixture
def equipment(tmp_path):
    rows = "".join(f"{name},10,50\n" for name in NAMES)
    (path := tmp_path / "sprzęt ź.csv").write_text(f"Name,Quantity,MTTL\n{rows}", "utf-8")
    return path


def test_redirected_output_keeps_every_letter_whatever_the_code_page(equipment):
    western = os.environ | {"PYTHONIOENCODING": "cp1252"}
    done = subprocess.run([*CARF, "run", "equipment-list", "--data", equipment], env=western, capture_output=True)
    assert [name for name in NAMES if name in done.stdout.decode("utf-8")] == NAMES
    done = subprocess.run([*CARF, "study", equipment], env=western, capture_output=True)
    assert equipment.name in done.stderr.decode("utf-8")


@pytest.mark.parametrize("arguments", [["list"], ["--help"], ["run", "war-reserve", "--json"]], ids=" ".join)
def test_a_reader_that_has_gone_is_no_error(arguments):
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([*CARF, *arguments], stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert done.returncode == 0
    assert b"Error" not in done.stderr


class FailingOutput(io.StringIO):
    def __init__(self, error):
        super().__init__()
        self.error = error

    def write(self, text):
        raise self.error


def test_nor_is_it_when_windows_calls_it_an_invalid_argument(monkeypatch):
    monkeypatch.setattr(sys, "stdout", FailingOutput(OSError(errno.EINVAL, "Invalid argument")))
    assert main(["list"]) == 0


def test_an_invalid_file_name_is_not_taken_for_a_reader_that_has_gone(monkeypatch):
    monkeypatch.setattr(sys, "stdout", FailingOutput(OSError(errno.EINVAL, "Invalid argument", "a?b")))
    with pytest.raises(OSError, match="Invalid argument"):
        main(["list"])


@pytest.mark.skipif(sys.platform != "linux", reason="Only there is a device that is always full")
def test_a_full_disk_is_one_message():
    with Path("/dev/full").open("wb") as full:
        done = subprocess.run([*CARF, "list"], stdout=full, stderr=subprocess.PIPE)
    assert (done.returncode, done.stderr) == (2, b"carf: Cannot write the output: No space left on device.\n")
