"""Python itself, and the libraries that came with it from conda or from Debian."""

import json
import platform
import shutil
import subprocess
import sys
import sysconfig
from functools import cache
from pathlib import Path
from urllib.parse import quote

from inventory.component import Component, kept_text, read_terms

_PYTHON_HOME, _STANDARD_LIBRARY = Path(sys.base_prefix), Path(sysconfig.get_path("stdlib"))
_PYTHON_PACKAGES = ("python", "libpython")
"""Conda and Debian package Python too, under names that begin like these."""


def python_for(source: Path) -> Component | None:
    home = _STANDARD_LIBRARY if _PYTHON_HOME.name == "usr" else _PYTHON_HOME  # The whole system shares /usr.
    return _python() if source.resolve().is_relative_to(home.resolve()) or "libpython" in source.name else None


@cache
def _python() -> Component:
    licence = next(path for place in (_STANDARD_LIBRARY, _PYTHON_HOME) for path in place.glob("LICENSE*.txt"))
    terms = f"{read_terms(licence)}\n\n{kept_text('Python-incorporated')}"
    version = platform.python_version()
    return Component("Python", version, "Python-2.0", f"pkg:generic/python@{version}", terms=terms)


def conda_package_for(source: Path) -> Component | None:
    """By the file's name, since a library may have been copied from the place where conda put it."""
    return _conda_libraries().get(source.name.lower()) if source.is_relative_to(_PYTHON_HOME) else None


@cache
def _conda_libraries() -> dict[str, Component]:
    owners: dict[str, Component] = {}
    for path in _PYTHON_HOME.glob("conda-*/*.json"):
        record = json.loads(path.read_bytes())
        libraries = [Path(file).name.lower() for file in record["files"] if _is_library(Path(file))]
        if libraries and not record["name"].startswith(_PYTHON_PACKAGES):
            places = path.with_suffix(".licences"), Path(record["extracted_package_dir"], "info", "licenses")
            texts = [text for place in places for text in sorted(place.rglob("*")) if text.is_file()]
            name, version = record["name"], record["version"]
            package = Component(
                name, version, record["license"], f"pkg:conda/{name}@{version}", terms=read_terms(*texts)
            )
            owners |= dict.fromkeys(libraries, package)
    return owners


def debian_package_for(source: Path) -> Component | None:
    if not (_is_library(source) and shutil.which("dpkg-query")):
        return None
    real = source.resolve().as_posix()
    found = _ask_dpkg("--search", real, real.removeprefix("/usr"))  # Older packages know /usr/lib as /lib.
    name = found.partition(":")[0]
    return _debian_package(name) if name and not name.startswith(_PYTHON_PACKAGES) else None


@cache
def _debian_package(name: str) -> Component:
    version = _ask_dpkg("--show", "--showformat=${Version}\n", name).partition("\n")[0]
    vendor = platform.freedesktop_os_release()["ID"]
    terms = read_terms(*Path("/usr/share/doc", name).glob("copyright"))
    purl = f"pkg:deb/{vendor}/{quote(name)}@{quote(version, safe=':')}"
    return Component(name, version, "See its terms in the notices", purl, terms=terms)


def _ask_dpkg(*question: str) -> str:
    return subprocess.run(["dpkg-query", *question], capture_output=True, text=True, check=False).stdout


def _is_library(path: Path) -> bool:
    return bool({".dll", ".so", ".dylib"} & set(path.suffixes))
