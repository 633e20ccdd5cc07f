import os
import platform
import shutil
import subprocess
import sys

import pytest

import wine
from wine.debian_root import THROUGH_A_PIPE

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="Wine is set up only there")


def pretend(monkeypatch, user, programs):
    monkeypatch.setattr(os, "geteuid", lambda: user, raising=False)
    monkeypatch.setattr(platform, "machine", lambda: "x86_64")
    monkeypatch.setattr(shutil, "which", lambda name: name if name in programs else None)


@on_linux
@pytest.mark.parametrize(
    ("user", "programs", "named"),
    [(1000, ["micromamba"], ["root"]), (0, [], ["micromamba"]), (1000, [], ["root", "micromamba"])],
)
def test_it_says_all_that_it_lacks_before_it_does_anything(monkeypatch, user, programs, named):
    pretend(monkeypatch, user, ["apt-get", *programs])
    with pytest.raises(SystemExit) as stop:
        wine.prepare()
    assert [need for need in ("root", "micromamba") if need in str(stop.value)] == named


def test_another_system_is_told_where_it_can_be_done(monkeypatch):
    pretend(monkeypatch, 0, ["micromamba"])
    with pytest.raises(SystemExit, match="Debian on an x86-64 processor"):
        wine.prepare()


@on_linux
def test_a_command_ends_although_a_program_that_it_left_behind_holds_its_output(tmp_path):
    os.mkfifo(release := tmp_path / "release")
    script = 'cat "$0" & test -p /dev/stdout && echo piped; exit 7'
    with subprocess.Popen([*THROUGH_A_PIPE, "sh", "-c", script, release], stdout=subprocess.PIPE) as command:
        try:
            assert command.wait(timeout=60) == 7
        finally:
            release.write_text("left behind")
        assert command.stdout.read() == b"piped\nleft behind"
