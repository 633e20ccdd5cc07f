"""What is inside the executable's folder, for the people who must approve it. Each file is traced to its owner."""

import sys
from collections.abc import Iterable
from pathlib import Path

from inventory.bill_of_materials import bill_of_materials
from inventory.component import Component
from inventory.notices import notices
from inventory.passengers import passenger_for
from inventory.system import conda_package_for, debian_package_for, python_for
from inventory.wheels import wheel_for
from steps import ROOT

NOTICES, BILL_OF_MATERIALS = "THIRD-PARTY-NOTICES.txt", "carf-workbench.cdx.json"
_OWNER_FINDERS = (passenger_for, wheel_for, conda_package_for, debian_package_for, python_for)


def write_inventory(folder: Path, entries: Iterable[tuple[str, str, str]]) -> None:
    """`entries` are PyInstaller's: each file's name in the bundle, its source and its type."""
    binaries_of: dict[Component, list[str]] = {}
    for name, source, kind in entries:
        if kind != "SYMLINK" and source != "-" and (owner := _owner_of(Path(source))):
            binaries = binaries_of.setdefault(owner, [])
            if kind in ("BINARY", "EXTENSION"):
                binaries.append(Path("_internal", name).as_posix())
    binaries_of = dict(sorted(binaries_of.items(), key=lambda pair: pair[0].name.lower()))
    (folder / NOTICES).write_text(notices(list(binaries_of)), "utf-8")
    (folder / BILL_OF_MATERIALS).write_text(bill_of_materials(binaries_of), "utf-8")


def _owner_of(source: Path) -> Component | None:
    """None for the project's own files."""
    if source.is_relative_to(ROOT) and not source.is_relative_to(sys.prefix):
        return None
    for find in _OWNER_FINDERS:
        if owner := find(source):
            return owner
    print(f"Warning: the licence of {source} is not known. Add it before you hand this build on.", file=sys.stderr)
    return Component(source.name)
