"""Text and tables on a slide, sized so that they fit."""

import unicodedata
from collections.abc import Sequence
from typing import Any

from pptx.dml.color import RGBColor
from pptx.enum.text import MSO_ANCHOR, MSO_AUTO_SIZE, PP_ALIGN
from pptx.slide import Slide
from pptx.util import Pt

from carfgui.briefing.paging import Ruler, TablePiece
from carfgui.briefing.slide_template import NAVY, Box
from engine.core.wording import printable

_INSET = 7.2
_NARROW, _WIDE = frozenset(" .,:;'|!ijltfrI()-/"), frozenset("mwMW%@")


def ruler_for(size: float) -> Ruler:
    """A generous estimate for a bold sans-serif, since the font is the reader's and not ours."""

    def ems(letter: str) -> float:
        if letter in _WIDE or unicodedata.east_asian_width(letter) in "WF":
            return 1.0
        return 0.34 if letter in _NARROW else 0.74 if letter.isupper() else 0.6

    return Ruler(lambda text: size * sum(map(ems, text)), line=1.2 * size, padding=6)


def fit_text(shape: Any, text: str, box: Box, largest: int, smallest: int = 14) -> None:
    """Put text in a shape at the largest size that fits, shortening it only as a last resort."""

    def fits(size: int) -> bool:
        ruler = ruler_for(size)
        return len(ruler.wrap(text, box.width - 2 * _INSET)) * ruler.line <= max(box.height - _INSET, ruler.line)

    text = printable(text[:1000])
    size = next(filter(fits, range(largest, smallest, -1)), smallest)
    while not fits(size) and len(text) > 10:
        text = text[: int(0.95 * len(text)) - 1] + "…"
    frame = shape.text_frame
    frame.word_wrap, frame.auto_size, frame.text = True, MSO_AUTO_SIZE.NONE, text
    for run in frame.paragraphs[0].runs:
        run.font.size = Pt(size)


def add_text(
    slide: Slide, box: Box, text: str, size: int, *, bold: bool = False, align: PP_ALIGN = PP_ALIGN.LEFT
) -> None:
    """In the template's own text colour."""
    if text:
        shape = slide.shapes.add_textbox(*box.in_emu)
        fit_text(shape, text, box, size, smallest=min(size, 12))
        paragraph = shape.text_frame.paragraphs[0]
        paragraph.alignment, paragraph.runs[0].font.bold = align, bold


def add_table(slide: Slide, box: Box, piece: TablePiece, size: int) -> None:
    left, top = box.left + _INSET, box.top
    frame = Box(left, top, sum(piece.widths), sum(piece.heights)).in_emu
    table: Any = slide.shapes.add_table(len(piece.rows), len(piece.widths), *frame).table
    for column, width in zip(table.columns, piece.widths, strict=True):
        column.width = Pt(width)
    for row_index, (row, texts, height) in enumerate(zip(table.rows, piece.rows, piece.heights, strict=True)):
        row.height = Pt(height)
        _fill_row(row.cells, texts, piece.numeric, size, row_index)


def _fill_row(cells: Any, texts: Sequence[str], numeric: Sequence[bool], size: int, row_index: int) -> None:
    padding = ruler_for(size).padding
    paper, ink = (NAVY, "FFFFFF") if row_index == 0 else ("FFFFFF" if row_index % 2 else "EDF1F5", "1B2228")
    for cell, text, is_number in zip(cells, texts, numeric, strict=True):
        cell.margin_left = cell.margin_right = Pt(padding)
        cell.margin_top = cell.margin_bottom = Pt(padding / 2)
        cell.vertical_anchor = MSO_ANCHOR.BOTTOM if row_index == 0 else MSO_ANCHOR.MIDDLE
        cell.fill.solid()
        cell.fill.fore_color.rgb = RGBColor.from_string(paper)
        paragraph = cell.text_frame.paragraphs[0]
        paragraph.alignment = PP_ALIGN.RIGHT if is_number else PP_ALIGN.LEFT
        run = paragraph.add_run()
        run.text = text or " "  # An empty cell would take the default size, and swell its row.
        run.font.size, run.font.color.rgb = Pt(size), RGBColor.from_string(ink)
