"""The notices that go beside the programs in the executable's folder."""

import importlib.metadata
import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterator
from pathlib import Path

from bundle import ROOT, Entry

from engine.version import PROGRAM, VERSION


def notices_file(folder: Path, binaries: list[Entry]) -> None:
    """Write the version and the licences of everything bundled beside the programs."""
    opening = (
        f"{PROGRAM} {VERSION} is built with the software below.\n\n"
        "Qt, PySide6 and Shiboken6 are used under the GNU Lesser General Public License, version 3, as separate\n"
        "libraries in _internal that you may replace. Their source is at https://download.qt.io."
    )
    sections = [*_package_licences(), *_system_licences(binaries)]
    text = "\n\n".join([opening, *(f"{'=' * 100}\n{name}\n{'=' * 100}\n{terms}" for name, terms in sections)])
    (folder / "THIRD-PARTY-NOTICES.txt").write_text(text, "utf-8")
    shutil.copy(ROOT / "resources" / "icon.svg", folder / "carf-workbench.svg")


def _package_licences() -> Iterator[tuple[str, str]]:
    homes = Path(sysconfig.get_path("stdlib")), Path(sys.base_prefix)
    python = next((path for home in homes if (path := home / "LICENSE.txt").exists()), None)
    yield f"Python {sys.version.split()[0]}", _read(python) if python else "Python Software Foundation License"
    pins = re.findall(r"^([\w-]+)==", (ROOT / "packaging" / "requirements.txt").read_text(), re.MULTILINE)
    for package in map(importlib.metadata.distribution, [*pins, "pyinstaller"]):
        files = [file for file in package.files or () if re.search(r"dist-info/.*(licen|copying)", str(file), re.I)]
        stated = package.metadata["License-Expression"] or package.metadata["License"] or ""
        yield f"{package.name} {package.version}", "\n".join([stated, *(_read(Path(f.locate())) for f in files)])


def _system_licences(binaries: list[Entry]) -> Iterator[tuple[str, str]]:
    """On Debian and its kin, the system's libraries that were bundled, and the GNU licences that they and Qt cite."""
    names = [f"*/{Path(source).name}" for _, source, _ in binaries if source.startswith(("/lib", "/usr/lib"))]
    if names and shutil.which("dpkg-query"):
        owners = subprocess.run(["dpkg-query", "--search", *names], capture_output=True, text=True, check=False).stdout
        for package in sorted({line.partition(":")[0] for line in owners.splitlines()}):
            if (terms := Path("/usr/share/doc", package, "copyright")).exists():
                yield package, _read(terms)
    for name in ("LGPL-3", "GPL-3", "LGPL-2.1"):
        if (terms := Path("/usr/share/common-licenses", name)).exists():
            yield f"GNU {name}", _read(terms)


def _read(path: Path) -> str:
    return path.read_text("utf-8", "replace")
