"""What goes into the executable's folder, and what stays out. The PyInstaller recipe calls this."""

import filecmp
import re
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any

from engine.version import PROGRAM, VERSION

ROOT = Path(__file__).resolve().parent.parent

Entry = tuple[str, str, str]
"""PyInstaller's: the name in the bundle, the source, and the type."""

UNUSED_MODULES = [
    *("numba", "matplotlib", "pandas", "tkinter", "setuptools", "pytest", "hypothesis", "mypy", "rich", "pygments"),
    *("openpyxl", "pyqtgraph.opengl", "pyqtgraph.examples", "PySide6.QtNetwork", "PySide6.QtDBus"),
    *("scipy.stats", "scipy.signal", "scipy.ndimage", "lxml.objectify", "_hashlib"),
    *("PIL._avif", "PIL._webp", "PIL._imagingcms", "PIL._imagingtk", "PIL._imagingft", "ssl", "_ssl", "readline"),
]
_UNUSED_QT_PARTS = re.compile(
    r"PySide6.*(translations|platformthemes|egldeviceintegrations|generic|wayland|eglfs|linuxfb|vnc|vkkhr|minimal"
    r"|xcbglintegrations|tls|networkinformation|virtualkeyboard|imageformats.(lib)?q(?!svg|jpeg|ico))"
)


def trimmed(binaries: list[Entry], datas: list[Entry], scratch: Path) -> tuple[list[Entry], list[Entry]]:
    """Without the parts of Qt that are never used, nor the libraries that only they needed."""
    binaries, datas = ([e for e in entries if not _UNUSED_QT_PARTS.search(e[0])] for entries in (binaries, datas))
    if sys.platform != "linux":
        return binaries, datas
    needed = _needed_libraries(binaries)
    binaries = [_stripped(entry, scratch) for entry in binaries if Path(entry[0]).name in needed]
    return binaries, [entry for entry in datas if entry[2] != "SYMLINK" or Path(entry[0]).name in needed]


def _needed_libraries(binaries: list[Entry]) -> set[str]:
    from PyInstaller.depend.bindepend import get_imports

    roots = [entry for entry in binaries if entry[2] == "EXTENSION" or re.search("plugins|libpython", entry[0])]
    return {Path(name).name for name, _, _ in roots} | {
        Path(library).name for _, source, _ in roots for library, _ in get_imports(source)
    }


def _stripped(entry: Entry, scratch: Path) -> Entry:
    """Without its symbols. The libraries that wheels vendor are left alone, since stripping can break them."""
    name, source, kind = entry
    if not ((kind == "EXTENSION" or "libpython" in name) and shutil.which("strip")):
        return entry
    copy = scratch / f"stripped-{name.replace('/', '-')}"
    subprocess.run(["strip", "--strip-unneeded", "-o", copy, source], check=True)
    return name, str(copy), kind


def link_duplicates(folder: Path) -> None:
    """NumPy and SciPy each bring the same Fortran runtime."""
    first_of: dict[str, Path] = {}
    for library in sorted(folder.glob("_internal/*.libs/*")):
        first = first_of.setdefault(library.name, library)
        if first != library and filecmp.cmp(first, library, shallow=False):
            library.unlink()
            library.symlink_to(Path("..", first.parent.name, first.name))


def icon_file(scratch: Path) -> str:
    from PySide6.QtGui import QImage

    QImage(ROOT / "resources" / "icon.svg").save(path := str(scratch / "icon.ico"))
    return path


def version_resource() -> Any:
    """What Windows shows under a program's properties."""
    from PyInstaller.utils.win32 import versioninfo as info

    numbers = (*map(int, VERSION.split(".")), 0)
    names = {"ProductName": PROGRAM, "FileDescription": PROGRAM, "ProductVersion": VERSION, "FileVersion": VERSION}
    strings = info.StringFileInfo([info.StringTable("040904B0", [info.StringStruct(*pair) for pair in names.items()])])
    english = info.VarFileInfo([info.VarStruct("Translation", [0x0409, 1200])])
    return info.VSVersionInfo(info.FixedFileInfo(filevers=numbers, prodvers=numbers), [strings, english])
