"""Python for Windows, and the pinned packages for it."""

import re
import shutil

from steps import DEVELOPMENT_PINS, RUNTIME_PINS, call, is_done, make_venv, mark_done
from wine.conda import fetch
from wine.debian_root import CACHE, DRIVE_C

_VERSION = "3.11"
_PYTHON, _WHEELS = DRIVE_C / "python", DRIVE_C / "wheels"
_DOWNLOADER = CACHE / "pip"
"""The checkout's own `.venv` is not used, since root would then own it."""
_NEEDED_BY_EXTENSIONS = ("liblzma", "libbz2", "libexpat", "ffi-*", "libssl-*", "libcrypto-*", "sqlite3")
_FOR_INSTALLING_THE_PROJECT = ("hatchling", "editables")


def install_python() -> None:
    """Arranged as python.org's is, so that it works without conda's activation."""
    stamp, recipe = CACHE / "python.done", " ".join([_VERSION, *_NEEDED_BY_EXTENSIONS])
    if is_done(stamp, recipe):
        return
    print("Fetching Python for Windows")
    fetch(_PYTHON, f"python={_VERSION}")
    shutil.rmtree(_PYTHON / "lib", ignore_errors=True)  # Wine could take it for `Lib`. It holds only pip.
    (_PYTHON / "conda-meta").rename(_PYTHON / "conda-records")  # Or PyInstaller warns, over and over, about conda.
    for name in _NEEDED_BY_EXTENSIONS:
        for library in _PYTHON.glob(f"Library/bin/{name}.dll"):
            shutil.copy(library, _PYTHON / "DLLs")
    for part_of_windows in [*_PYTHON.rglob("ucrtbase.dll"), *_PYTHON.rglob("api-ms-win-*")]:
        part_of_windows.unlink()
    mark_done(stamp, recipe)


def download_wheels() -> None:
    """This machine's pip fetches them, since it is the one that knows the way to the index."""
    lines = (RUNTIME_PINS.read_text() + DEVELOPMENT_PINS.read_text()).splitlines()
    pins = [line.partition(";")[0].strip() for line in lines if re.fullmatch(r'[\w-]+==[^;]+(;.*"win32")?', line)]
    stamp, recipe = CACHE / "wheels.done", " ".join([_VERSION, *pins])
    if is_done(stamp, recipe):
        return
    print("Fetching the pinned packages for Windows")
    make_venv(_DOWNLOADER)
    shutil.rmtree(_WHEELS, ignore_errors=True)
    target = ["--platform", "win_amd64", "--python-version", _VERSION, "--only-binary=:all:", "--dest", str(_WHEELS)]
    call(
        _DOWNLOADER / "bin" / "python", "-m", "pip", "download", "--quiet", *target, *pins, *_FOR_INSTALLING_THE_PROJECT
    )
    mark_done(stamp, recipe)
