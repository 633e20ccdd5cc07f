"""The manual's pages cut into sections, and the search of them. It needs no Qt."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from carfgui.bundled import DOCS

_LATER_PAGES = (
    "README.md",
    "reference.md",
    "validation.md",
    "scripting.md",
    "benchmarks.md",
    "adding-an-analysis.md",
    "architecture.md",
)
"""Their hits follow those in the guides, in this order."""
_HEADING = re.compile(r"(#+) (.*)")
_MARKUP = re.compile(r"(?<=\])\([^)]*\)|[][*`\\]")
"""A link's address, and the marks that the page does not show."""


@dataclass(frozen=True)
class ManualSection:
    """A heading, and the text down to the next heading of any level."""

    page: str
    number: int
    """Its place among the page's headings, since several may read the same."""
    headings: tuple[str, ...]
    """From the page's title down to its own."""
    text: str
    """With its own heading, and folded for searching."""


def sections_with(search: str) -> list[ManualSection]:
    """Those that hold every word, with the best first. The headings above a section may supply all but one word."""
    phrase = _folded(search)
    words = phrase.split()

    def is_hit(section: ManualSection) -> bool:
        with_headings = f"{_folded(' '.join(section.headings))} {section.text}"
        return any(word in section.text for word in words) and all(word in with_headings for word in words)

    def rank(section: ManualSection) -> tuple[int, bool, bool, int]:
        lateness = _LATER_PAGES.index(section.page) if section.page in _LATER_PAGES else -1
        mentions = sum(section.text.count(word) for word in words)
        return lateness, phrase not in _folded(section.headings[-1]), phrase not in section.text, -mentions

    return sorted(filter(is_hit, all_sections()), key=rank)


@cache
def all_sections() -> list[ManualSection]:
    return [section for page in sorted(DOCS.glob("*.md")) for section in _sections_of(page)]


def _sections_of(page: Path) -> Iterator[ManualSection]:
    headings: tuple[str, ...] = ()
    for number, (level, lines) in enumerate(_cut_at_headings(page.read_text("utf-8"))):
        headings = (*headings[: level - 1], _MARKUP.sub("", lines[0]))
        yield ManualSection(page.name, number, headings, _folded(_MARKUP.sub("", "\n".join(lines))))


def _cut_at_headings(markdown: str) -> list[tuple[int, list[str]]]:
    """Each heading's level, and its lines, of which the first is the heading itself."""
    parts: list[tuple[int, list[str]]] = []
    is_code = False
    for line in markdown.splitlines():
        if line.startswith("```"):
            is_code = not is_code
        elif not is_code and (heading := _HEADING.fullmatch(line)):
            parts.append((len(heading[1]), [heading[2]]))
        elif parts:
            parts[-1][1].append(line)
    return parts


def _folded(text: str) -> str:
    """In lower case, and with single spaces, so that a phrase is found across the end of a line."""
    return " ".join(text.lower().split())
