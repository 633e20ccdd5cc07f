"""One piece of other people's software, and its terms."""

from dataclasses import dataclass, field
from pathlib import Path

from steps import PACKAGING

LICENCES = PACKAGING / "licences"


@dataclass(frozen=True)
class Component:
    name: str
    version: str = ""
    licence: str = ""
    """As its owner states it, which is usually an SPDX expression."""
    purl: str = ""
    """Its package URL, by which a scanner looks up known faults."""
    authors: str = ""
    terms: str = field(default="", compare=False)
    """The whole text. Where there is none, the notices print the standard text of `licence`."""
    parts: tuple["Component", ...] = field(default=(), compare=False)
    """What is compiled into it."""

    @property
    def title(self) -> str:
        return f"{self.name} {self.version}".strip()


def kept_text(name: str) -> str:
    """One of the texts in `packaging/licences`."""
    return read_terms(LICENCES / f"{name}.txt")


def read_terms(*files: Path) -> str:
    """Each text once, since a package may hold several copies."""
    return "\n\n".join(dict.fromkeys(file.read_text("utf-8", "replace").strip("\n") for file in files))
