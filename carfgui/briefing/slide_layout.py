"""Laying a page of a briefing out on as many slides as it takes."""

from collections.abc import Sequence
from dataclasses import replace

from carfgui.briefing.pages import Page
from carfgui.briefing.paging import TablePiece, paged
from carfgui.briefing.slide import (
    Box,
    Slide,
    SlideFigure,
    SlideFrame,
    SlideTable,
    SlideText,
    fitted,
    height_of,
    ruler_for,
)
from carfgui.widgets.theme import LIGHT
from engine.core.table import Table, Value
from engine.core.wording import counted

MAX_SLIDES_FOR_A_TABLE = 12
MAX_SLIDES_FOR_AN_INPUT_TABLE = 3
_TABLE_SIZES = {"summary": (18, 16, 14, 13, 12), "finding": (18, 16, 14), "inputs": (14, 12), "backup": (14, 12)}
_LINE, _GAP, _PANEL_WIDTH = 26, 6, 200
_BYLINE_SIZE, _SO_WHAT_SIZE, _WARNING_SIZE = 14, 16, 13
_MAX_BYLINE_HEIGHT, _MAX_SO_WHAT_HEIGHT = 58, 66
_MAX_SHARE_FOR_WARNINGS = 0.3
"""Of a slide's room. Those that do not fit follow on the next slide."""


def slides_of(page: Page, frame: SlideFrame, marking: str) -> list[Slide]:
    slides = [_cover(page, frame)] if page.form == "cover" else _PageLayout(page, frame).slides()
    whole = frame.whole
    for slide in slides if marking else ():
        for top in (2, whole.height - 25):
            slide.parts.append(
                fitted(Box(100, top, whole.width - 200, 23), marking, 12, bold=True)._replace(centred=True)
            )
    return slides


def _cover(page: Page, frame: SlideFrame) -> Slide:
    slide = Slide(
        fitted(frame.cover_title, page.own_title or page.finding, 38, 14, bold=True),
        fitted(frame.subtitle, page.detail, 20, 14),
    )
    if page.so_what:
        room = replace(frame.subtitle, top=min(frame.subtitle.bottom, frame.body.bottom - _MAX_SO_WHAT_HEIGHT))
        slide.parts.append(_strip(room, page.so_what, _SO_WHAT_SIZE, _MAX_SO_WHAT_HEIGHT, LIGHT.link_wash, bold=True))
    return slide


def _strip(room: Box, text: str, size: int, most_height: float, wash: str = "", *, bold: bool = False) -> SlideText:
    """Across the top of the room, and no taller than it needs to be."""
    box = replace(room, height=min(height_of(text, size, room.width, bold=bold), most_height))
    return fitted(box, text, size, bold=bold)._replace(wash=wash)


class _PageLayout:
    def __init__(self, page: Page, frame: SlideFrame) -> None:
        self._page, self._frame = page, frame
        self._slides: list[Slide] = []
        self._free = self._under_the_byline = frame.body
        """What is left of the latest slide."""

    def slides(self) -> list[Slide]:
        page = self._page
        self._turn()
        self._add_so_what()
        later_warnings = self._add_warnings_at_the_foot()
        self._add_key_figures(page.values)
        if page.figure:
            self._slides[-1].parts.append(SlideFigure(self._free, page.figure))
        elif page.form == "inputs":
            self._add_inputs(page.printed_tables)
        else:
            for table in page.printed_tables:
                self._add_table(table)
        self._add_later_warnings(later_warnings)
        for number, slide in enumerate(self._slides if len(self._slides) > 1 else (), start=1):
            slide.title = self._title(f" ({number} of {len(self._slides)})")
        return self._slides

    def _title(self, ending: str = "") -> SlideText:
        return fitted(self._frame.title, self._page.title + ending, 24, 14, bold=True)

    def _turn(self) -> None:
        self._slides.append(Slide(self._title()))
        self._free = self._frame.body
        if byline := self._page.byline:
            self._put_at_the_top(_strip(self._free, byline, _BYLINE_SIZE, _MAX_BYLINE_HEIGHT))
        self._under_the_byline = self._free

    def _put_at_the_top(self, text: SlideText, gap: float = _GAP) -> None:
        self._slides[-1].parts.append(text)
        self._free = self._free.without_top(text.box.height + gap)

    def _put_at_the_foot(self, texts: Sequence[SlideText]) -> None:
        top = self._free.bottom - sum(text.box.height for text in texts)
        self._free = replace(self._free, height=top - self._free.top - _GAP * bool(texts))
        for text in texts:
            self._slides[-1].parts.append(text._replace(box=replace(text.box, top=top)))
            top += text.box.height

    def _add_so_what(self) -> None:
        """A bottom line is read first, and a "so what" last."""
        page = self._page
        if page.so_what:
            text = f"{page.so_what_label}: {page.so_what}"
            strip = _strip(self._free, text, _SO_WHAT_SIZE, _MAX_SO_WHAT_HEIGHT, LIGHT.link_wash, bold=True)
            if page.form == "summary":
                self._put_at_the_top(strip)
            else:
                self._put_at_the_foot([strip])

    def _warning(self, text: str) -> SlideText:
        return _strip(self._free, text, _WARNING_SIZE, self._frame.body.height / 2, LIGHT.warning_wash)

    def _add_warnings_at_the_foot(self) -> Sequence[str]:
        """Returns those for which there is no room."""
        warnings = self._page.labelled_warnings
        strips, allowed = list(map(self._warning, warnings)), _MAX_SHARE_FOR_WARNINGS * self._free.height
        shown = len(strips)
        while shown > 1 and sum(strip.box.height for strip in strips[:shown]) > allowed - _LINE * (shown < len(strips)):
            shown -= 1
        pointer = [self._warning(f"And {counted(len(strips) - shown, 'more warning')}, after this slide.")]
        self._put_at_the_foot([*strips[:shown], *pointer * (shown < len(strips))])
        return warnings[shown:]

    def _add_later_warnings(self, warnings: Sequence[str]) -> None:
        for index, text in enumerate(warnings):
            if not index or self._warning(text).box.height > self._free.height:
                self._turn()
            self._put_at_the_top(self._warning(text), gap=2)

    def _add_key_figures(self, values: Sequence[Value]) -> None:
        """Down the right."""
        if not values:
            return
        room = self._free
        step = min(68.0, room.height / len(values))
        for index, value in enumerate(values):
            cell = Box(room.left + room.width - _PANEL_WIDTH, room.top + index * step, _PANEL_WIDTH, step)
            label = _strip(cell, value.label, 14, max(step - _LINE, step / 2))
            figure = cell.without_top(label.box.height - 4)
            size = min(21, max(int(figure.height - 10), 13))
            self._slides[-1].parts += [label, fitted(figure, value.text, size, bold=True)]
        self._free = replace(room, width=room.width - _PANEL_WIDTH - 10)

    def _add_table(self, table: Table, limit: int = MAX_SLIDES_FOR_A_TABLE) -> None:
        """At the largest size at which it fits the room that is left, and otherwise at the smallest, continued."""
        sizes, width = _TABLE_SIZES[self._page.form], self._free.width - 15
        if len(self._page.tables) > 1:
            sizes = sizes[2:]  # Each must leave room for the other.
        for size in sizes:
            pieces, cut = paged(table, ruler_for(size), width, self._frame.body.height, 3)
            if not cut and _stacked_height(pieces) <= self._free.height and (len(pieces) == 1 or size == sizes[-1]):
                break
        else:
            whole = self._under_the_byline.height - _LINE  # A line is kept for saying that it is cut short.
            pieces, cut = paged(table, ruler_for(size), width, whole, limit, min(max(self._free.height, 1), whole))
        for piece in pieces:  # The parts of a wide, short table can stand one above the other.
            if sum(piece.heights) > self._free.height + 0.01:
                self._turn()
            self._slides[-1].parts.append(SlideTable(self._free, piece, size))
            self._free = self._free.without_top(sum(piece.heights) + 2 * _GAP)
        if cut:
            self._put_at_the_top(fitted(replace(self._free, top=self._free.top - _GAP, height=_LINE), cut, 12))

    def _add_inputs(self, tables: Sequence[Table]) -> None:
        """Narrow tables share a slide, in two columns. Each of the others starts a slide of its own."""
        size, room = _TABLE_SIZES["inputs"][-1], self._free
        half, wide = replace(room, width=room.width / 2), []
        self._free = half
        for table in tables:
            pieces, cut = paged(table, ruler_for(size), half.width - 20, half.height - _LINE, 4)
            if cut or len(pieces[0].widths) < len(table.columns):
                wide.append(table)
                continue
            for piece in pieces:
                if _LINE + sum(piece.heights) > self._free.height + 0.01:
                    self._next_column(half)
                self._add_heading(table.title if piece is pieces[0] else f"{table.title}, continued")
                self._slides[-1].parts.append(SlideTable(self._free, piece, size))
                self._free = self._free.without_top(sum(piece.heights) + _GAP)
        for table in wide:
            self._turn()
            self._add_heading(table.title)
            self._add_table(table, MAX_SLIDES_FOR_A_TABLE if table.key == "inputs" else MAX_SLIDES_FOR_AN_INPUT_TABLE)

    def _next_column(self, half: Box) -> None:
        if self._free.left == half.left:
            self._free = replace(half, left=half.left + half.width)
        else:
            self._turn()
            self._free = half

    def _add_heading(self, text: str) -> None:
        self._put_at_the_top(fitted(replace(self._free, height=_LINE), text, 13, bold=True), gap=0)


def _stacked_height(pieces: Sequence[TablePiece]) -> float:
    return sum(sum(piece.heights) + 2 * _GAP for piece in pieces) - 2 * _GAP
