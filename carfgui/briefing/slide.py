"""A slide as plain data, which the deck and the preview both draw. Lengths are in points."""

import unicodedata
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from carfgui.briefing.paging import Ruler, TablePiece
from engine.core.figure import Figure
from engine.core.wording import printable

NAVY, INK, STRIPE = "#0b3a5b", "#1b2228", "#edf1f5"
INSET = 7.2
"""PowerPoint's margin at the sides of a text box. Above and below it is half as much."""
_NARROW, _WIDE = frozenset(" .,:;'|!ijltfrI()-/"), frozenset("mwMW%@")
_MAX_LETTERS = 1200


@dataclass(frozen=True)
class Box:
    left: float
    top: float
    width: float
    height: float

    @property
    def bottom(self) -> float:
        return self.top + self.height

    def without_top(self, height: float) -> "Box":
        return replace(self, top=self.top + height, height=self.height - height)


class SlideFrame(NamedTuple):
    """Where a template has room."""

    whole: Box
    title: Box
    body: Box
    cover_title: Box
    subtitle: Box


class SlideText(NamedTuple):
    box: Box
    text: str
    size: int
    bold: bool = False
    centred: bool = False
    wash: str = ""
    """The colour behind it, if any."""


class SlideTable(NamedTuple):
    box: Box
    piece: TablePiece
    size: int


class SlideFigure(NamedTuple):
    box: Box
    figure: Figure


@dataclass(eq=False)
class Slide:
    title: SlideText
    subtitle: SlideText | None = None
    """Only a cover has one."""
    parts: list[SlideText | SlideTable | SlideFigure] = field(default_factory=list)


def ruler_for(size: float, *, bold: bool = True) -> Ruler:
    """A generous estimate for a sans-serif, since the font is the reader's and not ours."""

    def ems(letter: str) -> float:
        if letter in _WIDE or unicodedata.east_asian_width(letter) in "WF":
            return 1.0
        return (0.34 if letter in _NARROW else 0.74 if letter.isupper() else 0.6) * (1 if bold else 0.95)

    return Ruler(lambda text: size * sum(map(ems, text)), line=1.2 * size, padding=6)


def height_of(text: str, size: int, width: float, *, bold: bool = False) -> float:
    ruler = ruler_for(size, bold=bold)
    return len(ruler.wrap(text[:_MAX_LETTERS], width - 2 * INSET)) * ruler.line + INSET


def fitted(box: Box, text: str, largest: int, smallest: int = 12, *, bold: bool = False) -> SlideText:
    """At the largest size that fits. It is shortened only as a last resort."""

    def fits(size: int) -> bool:
        return height_of(text, size, box.width, bold=bold) <= max(box.height, height_of("", size, box.width)) + 0.01

    text = printable(text[:_MAX_LETTERS])
    size = next(filter(fits, range(largest, smallest, -1)), smallest)
    while not fits(size) and len(text) > 10:
        text = text[: int(0.95 * len(text)) - 1] + "…"
    return SlideText(box, text, size, bold)
