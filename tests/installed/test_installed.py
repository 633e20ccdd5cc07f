"""The program as users get it, run outside the checkout. Run `tasks.py build` first."""

import os
import shutil
import subprocess
import sys
import sysconfig
import time
import venv
from pathlib import Path

import pytest

import engine
from engine.study.format import load_study
from tests.helpers import SAMPLES, save_workbook

ROOT = Path(__file__).parents[2]
BIN = "Scripts" if os.name == "nt" else "bin"


def environment_with(folder, requirement):
    """A new environment with only this project installed. Its dependencies are borrowed from ours."""
    venv.create(folder)
    python = shutil.which("python", path=folder / BIN)
    pip = [sys.executable, "-m", "pip", "--python", python, "install", "--quiet", "--no-deps"]
    subprocess.run([*pip, requirement], check=True)
    packages = sysconfig.get_path("purelib", "venv", {"base": folder})
    Path(packages, "borrowed.pth").write_text(f"import sys; sys.path.append({sysconfig.get_path('purelib')!a})")
    return folder / BIN


@pytest.fixture(scope="module", params=["wheel", "git", "executable"])
def programs(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp(request.param)
    if request.param == "executable":
        return Path(shutil.copytree(ROOT / "dist" / "carf-workbench", folder / "Program Files é", symlinks=True))
    if request.param == "git":
        if not shutil.which("git"):
            pytest.skip("There is no git")
        return environment_with(folder / "env", f"git+{ROOT.as_uri()}")
    subprocess.run([sys.executable, "-m", "pip", "wheel", "--quiet", "--no-deps", "-w", folder, ROOT], check=True)
    return environment_with(folder / "env", next(folder.glob("*.whl")))


def carf(programs, folder, *arguments):
    command = [shutil.which("carf", path=programs), *arguments]
    return subprocess.run(command, cwd=folder, check=True, stdout=subprocess.PIPE).stdout


def test_the_example_study_ships_with_it(programs, tmp_path):
    carf(programs, tmp_path, "example", "example.carf")
    assert load_study(tmp_path / "example.carf").scenarios


def test_it_passes_its_self_check(programs, tmp_path):
    printed = carf(programs, tmp_path, "self-check").decode()
    assert all(f"ok: {kind} shows in the window" in printed for kind in engine.kinds())
    assert printed.strip().endswith("passed its self-check.")


def test_it_reads_a_workbook(programs, tmp_path):
    printed = carf(programs, tmp_path, "run", "equipment-list", "--data", SAMPLES / "equipment_list.ods")
    assert b"Towed howitzer" in printed


def test_it_works_out_a_war_reserve_from_a_workbook(programs, tmp_path):
    items, holdings = (
        [["Item", "CARF", "On hand"], ["Tank", 39.02, 60]],
        [["Item", "1st Bn", "2nd Bn"], ["Tank", 42, 58]],
    )
    save_workbook(tmp_path / "force.xlsx", {"Items": items, "Holdings": holdings})
    assert b"a reserve of 254 items" in carf(programs, tmp_path, "run", "war-reserve", "--data", "force.xlsx")


@pytest.mark.skipif(sys.platform != "linux", reason="Only there can the user's folders be set aside")
def test_the_window_opens_and_stays_open(programs, tmp_path):
    settings = tmp_path / "CARF Workbench" / "CARF Workbench.conf"
    folders = {"XDG_CONFIG_HOME": str(tmp_path), "XDG_DATA_HOME": str(tmp_path)}
    window = subprocess.Popen([programs / "carfgui", SAMPLES / "format-1.carf"], cwd=tmp_path, env=os.environ | folders)
    try:
        deadline = time.monotonic() + 120
        while not settings.exists() and window.poll() is None and time.monotonic() < deadline:
            time.sleep(0.1)
        assert "format-1.carf" in settings.read_text()  # It has joined the recent files.
        assert window.poll() is None
        assert not list(tmp_path.rglob("errors.log"))
    finally:
        window.kill()
        window.wait()
