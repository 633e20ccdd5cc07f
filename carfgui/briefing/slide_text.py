"""Text and tables on a slide of PowerPoint."""

from collections.abc import Sequence
from typing import Any

from pptx.dml.color import RGBColor
from pptx.enum.text import MSO_ANCHOR, MSO_AUTO_SIZE, PP_ALIGN
from pptx.util import Pt

from carfgui.briefing.slide import INK, INSET, NAVY, STRIPE, Box, SlideTable, SlideText, ruler_for
from carfgui.briefing.slide_template import in_emu


def fill_text(shape: Any, text: SlideText) -> None:
    frame = shape.text_frame
    frame.word_wrap, frame.auto_size, frame.text = True, MSO_AUTO_SIZE.NONE, text.text
    for run in frame.paragraphs[0].runs:
        run.font.size = Pt(text.size)


def add_text(slide: Any, text: SlideText) -> None:
    """In the template's own text colour, unless it has a wash behind it."""
    if not text.text:
        return
    shape = slide.shapes.add_textbox(*in_emu(text.box))
    fill_text(shape, text)
    paragraph = shape.text_frame.paragraphs[0]
    paragraph.alignment, paragraph.runs[0].font.bold = PP_ALIGN.CENTER if text.centred else PP_ALIGN.LEFT, text.bold
    if text.wash:
        shape.fill.solid()
        shape.fill.fore_color.rgb, paragraph.runs[0].font.color.rgb = _rgb(text.wash), _rgb(INK)


def _rgb(colour: str) -> Any:
    return RGBColor.from_string(colour[1:])


def add_table(slide: Any, placed: SlideTable) -> None:
    box, piece, size = placed
    frame = in_emu(Box(box.left + INSET, box.top, sum(piece.widths), sum(piece.heights)))
    table: Any = slide.shapes.add_table(len(piece.rows), len(piece.widths), *frame).table
    for column, width in zip(table.columns, piece.widths, strict=True):
        column.width = Pt(width)
    for row_index, (row, texts, height) in enumerate(zip(table.rows, piece.rows, piece.heights, strict=True)):
        row.height = Pt(height)
        _fill_row(row.cells, texts, piece.numeric, size, row_index)


def _fill_row(cells: Any, texts: Sequence[str], numeric: Sequence[bool], size: int, row_index: int) -> None:
    padding = ruler_for(size).padding
    paper, ink = (NAVY, "#ffffff") if row_index == 0 else ("#ffffff" if row_index % 2 else STRIPE, INK)
    for cell, text, is_number in zip(cells, texts, numeric, strict=True):
        cell.margin_left = cell.margin_right = Pt(padding)
        cell.margin_top = cell.margin_bottom = Pt(padding / 2)
        cell.vertical_anchor = MSO_ANCHOR.BOTTOM if row_index == 0 else MSO_ANCHOR.MIDDLE
        cell.fill.solid()
        cell.fill.fore_color.rgb = _rgb(paper)
        paragraph = cell.text_frame.paragraphs[0]
        paragraph.alignment = PP_ALIGN.RIGHT if is_number else PP_ALIGN.LEFT
        run = paragraph.add_run()
        run.text = text or " "  # An empty cell would take the default size, and swell its row.
        run.font.size, run.font.color.rgb = Pt(size), _rgb(ink)
