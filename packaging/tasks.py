"""Set up, run, test, build and benchmark CARF Workbench. Needs only Python 3.11 or later.

python packaging/tasks.py run [STUDY.carf]
python packaging/tasks.py test [pytest arguments]
python packaging/tasks.py bench [pytest arguments]
python packaging/tasks.py freeze            the folder that runs without Python, for this system
python packaging/tasks.py build             that folder, its archive and their checksums
python packaging/tasks.py windows           the zip and the installer for Windows, on Windows or on Debian
python packaging/tasks.py wine COMMAND...   on Debian, a Windows command such as: python packaging/tasks.py test
"""

import os
import platform
import sys
from collections.abc import Callable
from pathlib import Path

if sys.version_info[:2] < (3, 11):  # noqa: UP036 - this file is the first that an old Python meets.
    sys.exit("CARF Workbench needs Python 3.11 or later.")

import wine
from installer import INSTALLER, make_installer
from release import FOLDER_NAME, make_archive, seal, write_checksums
from steps import (
    DEVELOPMENT_PINS,
    DIST,
    PACKAGING,
    PROGRAMS,
    ROOT,
    RUNTIME_PINS,
    VENV,
    call,
    is_done,
    make_venv,
    mark_done,
    point_at_checkout,
)
from system_libraries import ensure_system_libraries, has_display


def set_up(pins: Path, *, window: bool) -> None:
    """Make `.venv` and install the pinned versions, unless that was done for these very files."""
    ensure_system_libraries(window=window)
    recipe = "".join(path.read_text("utf-8") for path in (ROOT / "pyproject.toml", RUNTIME_PINS, pins)) + str(ROOT)
    stamp = VENV / f"{pins.stem}.installed"
    if is_done(stamp, recipe):
        return
    make_venv()
    print("Installing the pinned packages. The first time, this takes a few minutes.")
    call(PROGRAMS / "python", "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "-r", pins, "-e", ROOT)
    point_at_checkout()
    mark_done(stamp, recipe)


def run(arguments: list[str]) -> None:
    set_up(RUNTIME_PINS, window=has_display())
    if has_display():
        call(PROGRAMS / "carfgui", *arguments, cwd=Path.cwd())
        return
    print("There is no display, so the window cannot open. Here is what the example study finds.\n")
    call(PROGRAMS / "python", "-m", "carfgui.preview", ROOT / "example-exports")


def test(arguments: list[str]) -> None:
    set_up(DEVELOPMENT_PINS, window=False)
    call(PROGRAMS / "ruff", "check", ".")
    call(PROGRAMS / "ruff", "format", "--check", ".")
    call(PROGRAMS / "mypy")
    call(PROGRAMS / "lint-imports", "--no-logo")
    call(PROGRAMS / "python", "-m", "pytest", *arguments)


def bench(arguments: list[str]) -> None:
    set_up(DEVELOPMENT_PINS, window=False)
    call(PROGRAMS / "python", "-m", "pytest", "-q", "tests/benchmarks", *arguments)


def freeze(_: list[str]) -> None:
    set_up(DEVELOPMENT_PINS, window=True)  # The window's libraries are bundled only if they are here.
    call(PROGRAMS / "pyinstaller", "--noconfirm", "--log-level", "WARN", PACKAGING / "carf-workbench.spec")


def build(_: list[str]) -> None:
    freeze([])
    seal(folder := DIST / FOLDER_NAME)
    archive = make_archive(folder, platform.system().lower(), platform.machine().lower())
    write_checksums()
    print(f"Built dist/{folder.name} and dist/{archive.name}")


def windows(_: list[str]) -> None:
    if os.name == "nt":
        checkout = ROOT
        freeze([])
    else:
        wine.prepare()
        checkout = wine.CHECKOUT
        wine.run("python", "packaging/tasks.py", "freeze")
    seal(folder := checkout / "dist" / FOLDER_NAME)
    INSTALLER.unlink(missing_ok=True)  # If the new one cannot be made, an old one must not pass for it.
    print(f"Built dist/{make_archive(folder, 'windows', 'amd64').name}")
    try:
        make_installer(folder, checkout / "build" / FOLDER_NAME)
        print(f"Built dist/{INSTALLER.name}")
    finally:
        write_checksums()
        wine.give_results_to_user()


def under_wine(command: list[str]) -> None:
    if not command:
        sys.exit(__doc__)
    wine.prepare()
    wine.run(*command, on_screen="DISPLAY" in os.environ)


TASKS: dict[str, Callable[[list[str]], None]] = {
    **{task.__name__: task for task in (run, test, bench, freeze, build, windows)},
    "wine": under_wine,
}

if __name__ == "__main__":
    if len(sys.argv) < 2 or sys.argv[1] not in TASKS:
        sys.exit(__doc__)
    TASKS[sys.argv[1]](sys.argv[2:])
