"""The packages that pip installed, and what their makers compiled into them."""

import importlib.metadata
import json
import re
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from inventory.c_libraries import c_libraries_in
from inventory.component import Component, read_terms
from inventory.passengers import QT_COPYRIGHT, QT_LICENCE

_LICENCE_FILE = re.compile(r"licen[sc]e|copying", re.IGNORECASE)
_LONGEST_LICENCE_NAME = 60
"""Some packages put their whole text where the name should be."""
_BETTER_STATED = {"pyinstaller": "GPL-2.0-or-later WITH Bootloader-exception"}
"""Its classifier omits the exception, by which the GPL does not reach the programs that it builds."""


def wheel_for(source: Path) -> Component | None:
    name = _package_of_file().get(source.resolve())
    return _component(name) if name else None


@cache
def _package_of_file() -> dict[Path, str]:
    return {path.resolve(): package.name for package in importlib.metadata.distributions() for path in _files(package)}


def _files(package: importlib.metadata.Distribution) -> list[Path]:
    return [Path(file.locate()) for file in package.files or () if file.suffix != ".pyc"]


@cache
def _component(name: str) -> Component:
    package = importlib.metadata.distribution(name)
    purl = f"pkg:pypi/{name.lower().replace('_', '-')}@{package.version}"
    if name.lower().startswith(("pyside6", "shiboken6")):  # They bring no text, or only the commercial one.
        return Component(name, package.version, QT_LICENCE, purl, terms=QT_COPYRIGHT)
    texts = [Path(file.locate()) for file in package.files or () if _is_licence(file)]
    parts = (*c_libraries_in(name.lower()), *_rust_crates(package))
    return Component(name, package.version, _stated_licence(package), purl, terms=read_terms(*texts), parts=parts)


def _is_licence(file: importlib.metadata.PackagePath) -> bool:
    return bool(_LICENCE_FILE.search(str(file))) and file.suffix not in (".py", ".pyc")


def _stated_licence(package: importlib.metadata.Distribution) -> str:
    if package.name in _BETTER_STATED:
        return _BETTER_STATED[package.name]
    classifiers = [each for each in package.metadata.get_all("Classifier", []) if each.startswith("License ::")]
    stated = [*package.metadata.get_all("License-Expression", []), *package.metadata.get_all("License", [])]
    names = [*stated, *(each.rpartition(":: ")[2] for each in classifiers)]
    return next((name for name in names if len(name) <= _LONGEST_LICENCE_NAME), "")


def _rust_crates(package: importlib.metadata.Distribution) -> Iterator[Component]:
    """From the maker's own bill of materials."""
    for bill in (path for path in _files(package) if path.match("sboms/*.json")):
        for part in json.loads(bill.read_bytes()).get("components", []):
            if part.get("purl", "").startswith("pkg:cargo/") and part.get("scope") != "excluded":
                licence = " ".join(part["licenses"][0]["expression"].split())
                purl = part["purl"].partition("?")[0]
                yield Component(part["name"], part["version"], licence, purl, part.get("author", ""))
