"""The whole terms of everything in the executable's folder, as one text."""

import re
from pathlib import Path

from engine.version import PROGRAM, VERSION
from inventory.component import Component, kept_text, read_terms

_OPENING = f"""\
{PROGRAM} {VERSION} is built with the software below.

Qt, PySide6 and Shiboken6 are used under the GNU Lesser General Public License, version 3, as separate
libraries in _internal that you may replace. Their source is at https://download.qt.io.
Portions of this software are copyright The FreeType Project (https://freetype.org). All rights reserved.
This software is based in part on the work of the Independent JPEG Group."""

_STANDARD_LICENCES = (
    *("LGPL-3.0-only", "GPL-3.0-only", "LGPL-2.1-or-later", "GPL-2.0-only"),
    *("Apache-2.0", "BSD-3-Clause", "MIT", "Unicode-3.0", "Unicode-DFS-2016", "Zlib"),
)
"""Those that a component names without giving their text."""


def notices(components: list[Component]) -> str:
    contents = "\n".join(f"  {_line(component)}" for component in components)
    sections = [_section(component.title, _terms(component)) for component in components]
    standard = [_section(f"The licence {name}", kept_text(name)) for name in _STANDARD_LICENCES]
    cited = [_section(f"The licence in {path}", read_terms(path)) for path in _cited_by_debian(components)]
    return "\n\n".join([_OPENING, contents, *sections, *standard, *cited]) + "\n"


def _terms(component: Component) -> str:
    parts = [f"  {_line(part)}" for part in component.parts if part.version]
    return "\n".join([component.terms, *(["", "It contains:", *parts] if parts else [])])


def _line(component: Component) -> str:
    authors = f", by {component.authors}" if component.authors else ""
    return f"{component.title}{authors}: {component.licence or 'licence not known'}"


def _section(title: str, text: str) -> str:
    return f"{'=' * 100}\n{title}\n{'=' * 100}\n{text}"


def _cited_by_debian(components: list[Component]) -> list[Path]:
    """Debian's packages point to texts on the builder's disk. The GNU ones and Apache's are printed already."""
    names = {name for each in components for name in re.findall(r"/common-licenses/([\w.-]*\w)", each.terms)}
    paths = [Path("/usr/share/common-licenses", name) for name in sorted(names)]
    return [
        path for path in paths if path.is_file() and not re.fullmatch(r"L?GPL(-3)?|GPL-2|LGPL-2.1|Apache.*", path.name)
    ]
