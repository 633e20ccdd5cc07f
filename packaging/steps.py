"""What the tasks share: the project's places, running a program, and remembering that a slow step is done."""

import hashlib
import os
import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PACKAGING, DIST, VENV = ROOT / "packaging", ROOT / "dist", ROOT / ".venv"
PROGRAMS = VENV / ("Scripts" if os.name == "nt" else "bin")
RUNTIME_PINS, DEVELOPMENT_PINS = PACKAGING / "requirements.txt", PACKAGING / "requirements-dev.txt"


def call(*command: str | Path, cwd: Path = ROOT, variables: dict[str, str] | None = None) -> None:
    """Run a program, with any further environment variables. Stop if it fails."""
    sys.stdout.flush()
    if status := subprocess.call(command, cwd=cwd, env={**os.environ, **(variables or {})}):
        sys.exit(status)


def call_quietly(*command: str | Path) -> None:
    """Its output is shown only if it fails."""
    sys.stdout.flush()
    done = subprocess.run(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    if done.returncode:
        sys.stdout.buffer.write(done.stdout)
        sys.exit(done.returncode)


def make_venv(folder: Path = VENV) -> None:
    if not shutil.which("pip", path=folder / PROGRAMS.name):
        print(f"Making {folder.name}")
        venv.create(folder, with_pip=True)


def point_at_checkout(folder: Path = VENV) -> None:
    """Give an editable install its way to the checkout as a relative path, which has no accents.

    It writes the whole path in UTF-8. On Windows Python 3.11 reads that in a code page, and finds nothing or fails.
    """
    packages = Path(sysconfig.get_path("purelib", "venv", {"base": str(folder)}))
    for pointer in packages.glob("*carf_workbench*.pth"):
        pointer.write_text(os.path.relpath(folder.parent, packages))


def is_done(stamp: Path, recipe: str) -> bool:
    """Whether a step was finished, by this very recipe."""
    return stamp.exists() and stamp.read_text() == _digest(recipe)


def mark_done(stamp: Path, recipe: str) -> None:
    stamp.write_text(_digest(recipe))


def _digest(recipe: str) -> str:
    return hashlib.sha256(os.fsencode(recipe)).hexdigest()
