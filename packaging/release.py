"""From a built folder to what is handed out: signed programs, an archive, and checksums of both."""

import hashlib
import os
import shutil
import subprocess
import sys
from collections.abc import Iterable
from pathlib import Path

from steps import DIST

FOLDER_NAME = "carf-workbench"
CHECKSUMS = "SHA256SUMS.txt"
SIGN_COMMAND = "CARF_SIGN_COMMAND"
"""The variable that holds the builder's own command for signing one file. See docs/approval.md."""
_SIGNED = (".exe", ".dll", ".pyd")


def seal(folder: Path) -> None:
    """Sign what Windows would load, if there is a command for that, and then list every file's checksum."""
    files = [path for path in sorted(folder.rglob("*")) if path.is_file() and path != folder / CHECKSUMS]
    for path in files:
        if path.suffix.lower() in _SIGNED and not is_signed(path):
            sign(path)
    _list_checksums(files, folder)


def sign(path: Path) -> None:
    if command := os.environ.get(SIGN_COMMAND):
        file = '"%CARF_FILE%"' if os.name == "nt" else '"$CARF_FILE"'  # The shell then takes any name as it is.
        if subprocess.call(f"{command} {file}", shell=True, env={**os.environ, "CARF_FILE": str(path)}):
            sys.exit(f"{SIGN_COMMAND} could not sign {path}")


def is_signed(path: Path) -> bool:
    """Whether a 64-bit Windows binary has a table of certificates, as its maker may have given it."""
    with path.open("rb") as file:
        start = file.read(4096)
    header = int.from_bytes(start[60:64], "little")
    size_of_table = start[header + 172 : header + 176]
    return any(size_of_table)


def make_archive(folder: Path, system: str, processor: str) -> Path:
    """A zip for Windows. Elsewhere a tar, which keeps links and the right to run."""
    name = DIST / f"{FOLDER_NAME}-{system}-{processor}"
    return Path(shutil.make_archive(str(name), "zip" if system == "windows" else "gztar", folder.parent, folder.name))


def write_checksums() -> None:
    """Of every archive and installer that has been built."""
    _list_checksums(sorted(DIST.glob(f"{FOLDER_NAME}-*.*")), DIST)


def _list_checksums(files: Iterable[Path], folder: Path) -> None:
    """In the form that `sha256sum --check` reads."""
    lines = [f"{_sha256(path)}  {path.relative_to(folder).as_posix()}\n" for path in files]
    (folder / CHECKSUMS).write_bytes("".join(lines).encode())


def _sha256(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


if __name__ == "__main__":  # The installer's compiler calls this for the uninstaller, which exists only while it runs.
    sign(Path(sys.argv[1]))
