"""What goes into the executable's folder, and what stays out. The PyInstaller recipe calls this."""

import filecmp
import re
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any

from engine.version import PROGRAM, VERSION
from steps import ROOT

Entry = tuple[str, str, str]
"""PyInstaller's: the name in the bundle, the source, and the type."""

UNUSED_MODULES = [
    *("numba", "matplotlib", "pandas", "tkinter", "setuptools", "pytest", "hypothesis", "mypy", "rich", "pygments"),
    *("openpyxl", "pyqtgraph.opengl", "pyqtgraph.examples", "PySide6.QtNetwork", "PySide6.QtDBus"),
    *("scipy.stats", "scipy.signal", "scipy.ndimage", "lxml.objectify", "_hashlib"),
    *("PIL._avif", "PIL._webp", "PIL._imagingcms", "PIL._imagingtk", "PIL._imagingft", "ssl", "_ssl", "readline"),
]
_UNUSED_FILES = re.compile(
    r"PySide6.*(translations|platformthemes|egldeviceintegrations|generic|wayland|eglfs|linuxfb|vnc|vkkhr|minimal"
    r"|xcbglintegrations|tls|networkinformation|virtualkeyboard|imageformats.(lib)?q(?!svg|jpeg|ico)"
    r"|direct2d|modernwindowsstyle)|^lxml.(html|isoschematron)|^pyqtgraph.colors.maps"
)
_PART_OF_WINDOWS = re.compile(r"(ucrtbase|api-ms-win-.*|icu.*|mscms)\.dll", re.IGNORECASE)
"""Windows 10 has its own. A copy from the builder's machine, or one made for Wine, would be loaded in its place."""
_ICON_SIZES = (16, 20, 24, 32, 40, 48, 64, 256)


def trimmed(binaries: list[Entry], datas: list[Entry]) -> tuple[list[Entry], list[Entry]]:
    """Without the parts that are never used, nor the libraries that only they needed."""
    binaries, datas = ([entry for entry in entries if _is_wanted(entry[0])] for entries in (binaries, datas))
    if sys.platform == "darwin":  # Its frameworks are named in another way.
        return binaries, datas
    needed = _needed_libraries(binaries)
    binaries = [entry for entry in binaries if _plain_name(entry[0]) in needed]
    return binaries, [entry for entry in datas if entry[2] != "SYMLINK" or _plain_name(entry[0]) in needed]


def _is_wanted(name: str) -> bool:
    return not (_UNUSED_FILES.search(name) or _PART_OF_WINDOWS.fullmatch(Path(name).name))


def _needed_libraries(binaries: list[Entry]) -> set[str]:
    """Python, its extensions and Qt's plugins, and all that they load."""
    from PyInstaller.depend.bindepend import get_imports

    waiting = {
        _plain_name(name) for name, _, kind in binaries if kind == "EXTENSION" or re.search("plugins|python3", name)
    }
    needed: set[str] = set()
    while waiting:
        needed |= waiting
        sources = [source for name, source, _ in binaries if _plain_name(name) in waiting]
        waiting = {_plain_name(library) for source in sources for library, _ in get_imports(source)} - needed
    return needed


def _plain_name(path: str) -> str:
    return Path(path).name.lower()


def stripped(entry: Entry, scratch: Path) -> Entry:
    """Without its symbols. The libraries that wheels vendor are left alone, since stripping can break them."""
    name, source, kind = entry
    if not (sys.platform == "linux" and (kind == "EXTENSION" or "libpython" in name) and shutil.which("strip")):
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
    """With a picture for each size that Windows shows, so that none is blurred."""
    from PIL import Image
    from PySide6.QtGui import QImage

    QImage(ROOT / "resources" / "icon.svg").save(str(scratch / "icon.png"))
    with Image.open(scratch / "icon.png") as picture:
        picture.save(scratch / "icon.ico", sizes=[(size, size) for size in _ICON_SIZES])
    return str(scratch / "icon.ico")


def version_resource() -> Any:
    """What Windows shows under a program's properties."""
    from PyInstaller.utils.win32 import versioninfo as info

    numbers = (*map(int, VERSION.split(".")), 0)
    names = {"ProductName": PROGRAM, "FileDescription": PROGRAM, "ProductVersion": VERSION, "FileVersion": VERSION}
    strings = info.StringFileInfo([info.StringTable("040904B0", [info.StringStruct(*pair) for pair in names.items()])])
    english = info.VarFileInfo([info.VarStruct("Translation", [0x0409, 1200])])
    return info.VSVersionInfo(info.FixedFileInfo(filevers=numbers, prodvers=numbers), [strings, english])
