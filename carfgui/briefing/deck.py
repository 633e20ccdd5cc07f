"""A briefing as a PowerPoint deck: a cover, a summary, one finding a slide, and the backup."""

import datetime
import io
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

from pptx.enum.shapes import PP_PLACEHOLDER

from carfgui.briefing.contents import Contents
from carfgui.briefing.deck_package import list_notes_master
from carfgui.briefing.slide import Slide, SlideFigure, SlideTable, SlideText
from carfgui.briefing.slide_charts import add_chart, has_native_form
from carfgui.briefing.slide_layout import slides_of
from carfgui.briefing.slide_painting import picture_size
from carfgui.briefing.slide_template import Template, add_copy, in_emu, open_template
from carfgui.briefing.slide_text import add_table, add_text, fill_text
from carfgui.briefing.subjects import Source
from carfgui.plots import pictures
from engine.core.progress import Progress
from engine.core.table import Table
from engine.core.wording import printable, shortened
from engine.version import PROGRAM, VERSION

_MAX_ROWS_IN_NOTES = 40


def deck_bytes(contents: Contents, progress: Progress, template_path: Path | None = None) -> bytes:
    template, pages = open_template(template_path), contents.pages
    frame, marking, notes_on = template.frame, printable(contents.marking), cache(_notes_on)
    for done, page in enumerate(pages):
        progress.advance(done / len(pages))
        notes = "\n\n".join(map(notes_on, page.sources)) if page.form == "finding" else ""
        for laid_out in slides_of(page, frame, contents.marking):
            slide = _add_slide(template, laid_out)
            if notes:
                slide.notes_slide.notes_text_frame.text = "\n".join(filter(None, (marking, notes, marking)))
    return _saved(template.presentation, contents.cover.finding)


def _add_slide(template: Template, laid_out: Slide) -> Any:
    layout = template.cover if laid_out.subtitle else template.page
    slide: Any = template.presentation.slides.add_slide(layout)
    subtitle = laid_out.subtitle
    for shape in list(slide.placeholders):
        if shape == slide.shapes.title:
            fill_text(shape, laid_out.title)
        elif subtitle and shape.placeholder_format.type == PP_PLACEHOLDER.SUBTITLE:
            fill_text(shape, subtitle)
            subtitle = None
        else:
            shape.element.getparent().remove(shape.element)
    for part in (*filter(None, [subtitle]), *laid_out.parts):
        if isinstance(part, SlideText):
            add_text(slide, part)
        elif isinstance(part, SlideTable):
            add_table(slide, part)
        else:
            _add_figure(slide, part)
    for shape in () if laid_out.subtitle else layout.placeholders:
        if shape.placeholder_format.type == PP_PLACEHOLDER.SLIDE_NUMBER:
            add_copy(shape, slide)
    return slide


def _add_figure(slide: Any, part: SlideFigure) -> None:
    box, figure = part
    if has_native_form(figure):
        add_chart(slide, box, figure)
    else:
        picture = pictures.image(replace(figure, finding="", own_title=""), size=picture_size(box))
        slide.shapes.add_picture(io.BytesIO(pictures.png_of(picture)), *in_emu(box))
    slide.shapes[-1].element.xpath(".//p:cNvPr")[0].set("descr", printable(figure.heading))


def _saved(presentation: Any, title: str) -> bytes:
    data, properties = io.BytesIO(), presentation.core_properties
    properties.title = shortened(title, 255)
    properties.author = properties.last_modified_by = f"{PROGRAM} {VERSION}"
    properties.created = properties.modified = datetime.datetime.now(datetime.UTC)
    list_notes_master(presentation)
    presentation.save(data)
    return data.getvalue()


def _notes_on(source: Source) -> str:
    parts = [_lines_of(source.statements, source.statements.row_count)]
    parts += [f"{printable(table.title)}\n{_lines_of(table, _MAX_ROWS_IN_NOTES)}" for table in source.inputs]
    return "\n\n".join([printable(source.scenario.name), *parts])


def _lines_of(table: Table, limit: int) -> str:
    """A table in prose: "name: value" for two columns, and with the headers for more."""
    is_pairs = len(table.columns) == 2 and table.key in ("about", "inputs")
    rows = [[column.text_at(row) for column in table.columns] for row in range(min(table.row_count, limit))]
    headers = [] if is_pairs else [[column.caption for column in table.columns]]
    lines = [printable((": " if is_pairs else " | ").join(row)) for row in (*headers, *rows)]
    return "\n".join(lines + [f"… and {table.row_count - limit:,} more rows"] * (table.row_count > limit))
