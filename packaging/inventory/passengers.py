"""Libraries that travel inside other people's packages, and without their own terms."""

import re
from functools import cache
from pathlib import Path

from PySide6.QtCore import qVersion

from inventory.component import Component, kept_text

QT_LICENCE = "LGPL-3.0-only"
"""Of the three that Qt offers, the one that this program takes."""
QT_COPYRIGHT = "Copyright (C) The Qt Company Ltd. and other contributors."


def passenger_for(source: Path) -> Component | None:
    if re.fullmatch(r"(msvcp|vcruntime)140.*\.dll", source.name, re.IGNORECASE):
        return _visual_cpp_runtime()
    if "PySide6" not in source.parts:
        return None
    if icu := re.fullmatch(r"libicu\w+\.so\.(\d+)", source.name):
        return Component("ICU", icu[1], "Unicode-DFS-2016", f"pkg:generic/icu@{icu[1]}", terms=kept_text("ICU"))
    if {"Qt", "plugins"} & set(source.parts[source.parts.index("PySide6") :]) or source.name.startswith("Qt6"):
        return _qt()
    return None


@cache
def _visual_cpp_runtime() -> Component:
    terms = kept_text("Microsoft-Visual-C++-Runtime")
    return Component("Microsoft Visual C++ Runtime", "14", "Microsoft Software License Terms", terms=terms)


@cache
def _qt() -> Component:
    incorporated = kept_text("Qt-incorporated")
    headings = re.findall(r"^##### (.+) \[(.+)\]$", incorporated, re.MULTILINE)
    parts = tuple(Component(name, licence=licence) for name, licence in headings)
    terms = f"{QT_COPYRIGHT}\n\nDepending on the system, Qt contains the following.\n\n{incorporated}"
    return Component("Qt", qVersion(), QT_LICENCE, f"pkg:generic/qt@{qVersion()}", terms=terms, parts=parts)
