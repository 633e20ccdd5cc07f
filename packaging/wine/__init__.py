"""A stand-in for Windows on Debian: Wine, with a Windows Python and a copy of the checkout on its drive C.

All of it lives in one cache outside the checkout, which may be deleted at any time.
"""

import os
import platform
import shutil
import sys
from pathlib import Path

from steps import DIST, ROOT
from system_libraries import install_packages, missing_for_a_venv
from wine.debian_root import CACHE, DRIVE_C, make_root, run_in_root
from wine.missing_libraries import add_missing_libraries
from wine.windows_python import download_wheels, install_python

CHECKOUT = DRIVE_C / "Dépôt in Łódź"
"""The spaces, the accents and a letter outside the Western code page are there so that every run tries them."""
_KEPT_BETWEEN_RUNS = (".venv", ".*_cache", ".hypothesis", "build", "dist")
_HOST_PROGRAMS = {"debootstrap": "debootstrap", "ld": "binutils", "unshare": "util-linux"}


def prepare() -> None:
    """Do whatever is not yet done, and bring the copy of the checkout up to date."""
    if lacking := what_is_lacking():
        sys.exit("\n  - ".join(["To use Wine in place of Windows, this needs:", *lacking]))
    missing = [package for program, package in _HOST_PROGRAMS.items() if not shutil.which(program)]
    install_packages([*missing, *missing_for_a_venv()])
    print(f"Wine is kept in {CACHE}")
    make_root()
    add_missing_libraries()
    install_python()
    download_wheels()
    _copy_checkout()


def what_is_lacking() -> list[str]:
    if sys.platform != "linux" or platform.machine() != "x86_64" or not shutil.which("apt-get"):
        return ["Debian on an x86-64 processor. Or run it on Windows itself."]
    lacking = []
    if os.geteuid() != 0:
        lacking.append('root, to enter a small Debian system. Put `sudo env "PATH=$PATH"` before the command.')
    if not shutil.which("micromamba"):
        lacking.append("micromamba on the PATH, to fetch Python for Windows from conda-forge.")
    return lacking


def run(*command: str | Path, on_screen: bool = False) -> None:
    """Run a Windows program in the copy of the checkout. Stop if it fails."""
    run_in_root("wine", *command, folder=CHECKOUT, on_screen=on_screen)


def give_results_to_user() -> None:
    """After sudo they would be root's, and the user's next build could not write beside them."""
    if sys.platform == "linux" and "SUDO_UID" in os.environ:
        for path in (DIST, *filter(Path.is_file, DIST.iterdir())):
            os.chown(path, int(os.environ["SUDO_UID"]), int(os.environ["SUDO_GID"]))


def _copy_checkout() -> None:
    CHECKOUT.mkdir(exist_ok=True)
    for old in CHECKOUT.iterdir():
        if not any(map(old.match, _KEPT_BETWEEN_RUNS)):
            shutil.rmtree(old) if old.is_dir() else old.unlink()
    ignored = shutil.ignore_patterns(".git", "__pycache__", *_KEPT_BETWEEN_RUNS)
    shutil.copytree(ROOT, CHECKOUT, ignore=ignored, dirs_exist_ok=True)
    (CHECKOUT / "dist").mkdir(exist_ok=True)
    for built in filter(Path.is_file, DIST.glob("*")):
        shutil.copy(built, CHECKOUT / "dist")
