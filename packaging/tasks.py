"""Set up, run, test, build and benchmark CARF Workbench. Needs only Python 3.11 or later.

python packaging/tasks.py run [STUDY.carf]
python packaging/tasks.py test [pytest arguments]
python packaging/tasks.py build
python packaging/tasks.py bench [pytest arguments]
"""

import hashlib
import os
import platform
import shutil
import subprocess
import sys
import venv
from collections.abc import Callable
from pathlib import Path

from system_libraries import ensure_system_libraries, has_display

ROOT = Path(__file__).resolve().parent.parent
PACKAGING = ROOT / "packaging"
VENV = ROOT / ".venv"
PROGRAMS = VENV / ("Scripts" if os.name == "nt" else "bin")
EXECUTABLE = ROOT / "dist" / "carf-workbench"
RUNTIME_PINS, DEVELOPMENT_PINS = PACKAGING / "requirements.txt", PACKAGING / "requirements-dev.txt"


def call(program: str | Path, *arguments: str | Path, cwd: Path = ROOT) -> None:
    """Run a program of the virtual environment, or one given by its whole path. Stop if it fails."""
    sys.stdout.flush()
    if status := subprocess.call([PROGRAMS / program, *arguments], cwd=cwd):
        sys.exit(status)


def set_up(pins: Path, *, window: bool) -> None:
    """Make `.venv` and install the pinned versions, unless that was done for these very files."""
    ensure_system_libraries(window=window)
    recipe = b"".join(path.read_bytes() for path in (ROOT / "pyproject.toml", RUNTIME_PINS, pins))
    wanted = hashlib.sha256(recipe + os.fsencode(ROOT)).hexdigest()
    stamp = VENV / f"{pins.stem}.installed"
    if stamp.exists() and stamp.read_text() == wanted:
        return
    if not shutil.which("pip", path=PROGRAMS):
        print("Making .venv")
        venv.create(VENV, with_pip=True)
    print("Installing the pinned packages. The first time, this takes a few minutes.")
    call("python", "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "-r", pins, "-e", ROOT)
    stamp.write_text(wanted)


def run(arguments: list[str]) -> None:
    set_up(RUNTIME_PINS, window=has_display())
    if has_display():
        call("carfgui", *arguments, cwd=Path.cwd())
        return
    exports = ROOT / "example-exports"
    print("There is no display, so the window cannot open. Here is what the example study finds.\n")
    call("python", "-m", "carfgui.preview", exports)


def test(arguments: list[str]) -> None:
    set_up(DEVELOPMENT_PINS, window=False)
    call("ruff", "check", ".")
    call("ruff", "format", "--check", ".")
    call("mypy")
    call("lint-imports", "--no-logo")
    call("python", "-m", "pytest", *arguments)


def build(_: list[str]) -> None:
    set_up(DEVELOPMENT_PINS, window=True)  # The window's libraries are bundled only if they are here.
    call("pyinstaller", "--noconfirm", "--log-level", "WARN", PACKAGING / "carf-workbench.spec")
    name = f"{EXECUTABLE}-{platform.system().lower()}-{platform.machine().lower()}"
    archive = shutil.make_archive(name, "zip" if os.name == "nt" else "gztar", EXECUTABLE.parent, EXECUTABLE.name)
    print(f"Built {EXECUTABLE} and {archive}")


def bench(arguments: list[str]) -> None:
    set_up(DEVELOPMENT_PINS, window=False)
    call("python", "-m", "pytest", "-q", "tests/benchmarks", *arguments)


TASKS: dict[str, Callable[[list[str]], None]] = {"run": run, "test": test, "build": build, "bench": bench}

if __name__ == "__main__":
    if sys.version_info[:2] < (3, 11):  # noqa: UP036 - this file is the first that an old Python meets.
        sys.exit("CARF Workbench needs Python 3.11 or later.")
    if len(sys.argv) < 2 or sys.argv[1] not in TASKS:
        sys.exit(__doc__)
    TASKS[sys.argv[1]](sys.argv[2:])
