"""A briefing as a PowerPoint deck: a cover, a summary, one finding a slide, and the backup."""

import datetime
import io
import re
from dataclasses import replace
from pathlib import Path
from typing import Any

from pptx.enum.shapes import PP_PLACEHOLDER
from pptx.enum.text import PP_ALIGN
from PySide6.QtCore import QSize

from carfgui.briefing.contents import Contents, Section, Source
from carfgui.briefing.deck_package import list_notes_master
from carfgui.briefing.paging import TablePiece, paged
from carfgui.briefing.slide_charts import add_chart, has_native_form
from carfgui.briefing.slide_template import Box, add_copy, box_of, open_template
from carfgui.briefing.slide_text import add_table, add_text, fit_text, ruler_for
from carfgui.plots import pictures
from engine.core.figure import Figure
from engine.core.progress import Progress
from engine.core.table import Table
from engine.core.wording import counted, printable, shortened
from engine.version import PROGRAM, VERSION

MAX_SLIDES_FOR_A_TABLE = 12
MAX_SLIDES_FOR_AN_INPUT_TABLE = 3
_TABLE_SIZES = (18, 16, 14)
_BACKUP_SIZES = (14, 12)
_LINE = 26
_PANEL_WIDTH = 200
_MAX_BYLINE_LETTERS = 130
_MAX_ROWS_IN_NOTES = 40


def deck_bytes(contents: Contents, progress: Progress, template: Path | None = None) -> bytes:
    deck = _Deck(contents, template)
    deck.add_cover(contents.title, contents.byline)
    deck.add_summary()
    steps = len(contents.sections) + len(contents.sources)
    for done, section in enumerate(contents.sections):
        progress.advance(done / steps)
        deck.add_section(section, progress)
    deck.add_cover("Backup", "Inputs, warnings, methods and sources")
    for done, source in enumerate(contents.sources, start=len(contents.sections)):
        progress.advance(done / steps)
        deck.add_backup(source)
    return deck.to_bytes()


class _Deck:
    def __init__(self, contents: Contents, template: Path | None) -> None:
        self._contents, self._template = contents, open_template(template)
        body = self._template.body
        self._byline = replace(body, height=_LINE)
        self._room = replace(body, top=body.top + _LINE + 4, height=body.height - _LINE - 4)

    def add_cover(self, title: str, subtitle: str) -> None:
        slide = self._slide(self._template.cover, title, 38, keep=PP_PLACEHOLDER.SUBTITLE)
        if placeholders := [
            shape for shape in slide.placeholders if shape.placeholder_format.type == PP_PLACEHOLDER.SUBTITLE
        ]:
            fit_text(placeholders[0], subtitle, box_of(placeholders[0]), 20)
        else:
            title_box = box_of(slide.shapes.title)
            add_text(slide, replace(title_box, top=title_box.bottom, height=40), subtitle, 20)

    def add_summary(self) -> None:
        """Always one slide. Where the findings do not fit, it says how many more there are."""
        body, table = self._template.body, self._contents.summary
        for size in (*_TABLE_SIZES, 13, 12):
            pieces, cut = paged(table, ruler_for(size), body.width - 15, body.height - _LINE, 1)
            if not cut:
                break
        slide = self._slide(self._template.page, "Summary")
        add_table(slide, body, pieces[0], size)
        if cut:
            more = counted(table.row_count + 1 - len(pieces[0].rows), "more line")
            left_out = f" {counted(len(self._contents.left_out), 'part')} left out." if self._contents.left_out else ""
            add_text(slide, replace(body, top=body.bottom - _LINE, height=_LINE), f"{more} in the notes.{left_out}", 14)
        slide.notes_slide.notes_text_frame.text = _lines_of(table, table.row_count)

    def add_section(self, section: Section, progress: Progress) -> None:
        """The first slide carries the headline. Each later one is titled by its own finding."""
        notes = "\n\n".join(map(_notes_on, section.sources))
        alone = len(section.sources) == 1
        if not section.exhibits:
            self._add_panel(self._page(section.headline, section.name, notes), section)
        for index, exhibit in enumerate(section.exhibits):
            progress.check()
            if isinstance(exhibit, Table):
                name = f"{section.name}: {exhibit.title}" if alone else section.name
                title, byline = (name, _opening(section.headline)) if index else (section.headline, name)
                self._add_table(exhibit, title, byline, notes)
            elif index:
                self._add_figure(self._page(exhibit.finding, section.name, notes), self._room, exhibit)
            else:
                slide = self._page(
                    section.headline, f"{section.name}. {exhibit.finding}" if alone else section.name, notes
                )
                self._add_figure(slide, self._add_panel(slide, section), exhibit)

    def add_backup(self, source: Source) -> None:
        """Narrow input tables share a slide, in two columns."""
        name, room, ruler = source.scenario.name, self._room, ruler_for(_BACKUP_SIZES[-1])
        half = replace(room, width=room.width / 2)
        slide, free = None, half
        for table in source.inputs:
            pieces, cut = paged(table, ruler, half.width - 20, half.height - _LINE, 4)
            if cut or len(pieces[0].widths) < len(table.columns):
                limit = MAX_SLIDES_FOR_A_TABLE if table.key == "inputs" else MAX_SLIDES_FOR_AN_INPUT_TABLE
                self._add_table(table, f"{name}: {table.title}", "Backup", "", _BACKUP_SIZES, limit)
                continue
            for piece in pieces:
                needed = _LINE + sum(piece.heights)
                if free.top + needed > room.bottom and free.left == room.left:
                    free = replace(half, left=room.left + half.width)
                if slide is None or free.top + needed > room.bottom:
                    slide, free = self._page(f"{name}: Inputs", "Backup", ""), half
                heading = table.title if piece is pieces[0] else f"{table.title}, continued"
                add_text(slide, replace(free, height=_LINE), heading, 13, bold=True)
                add_table(slide, replace(free, top=free.top + _LINE), piece, _BACKUP_SIZES[-1])
                free = replace(free, top=free.top + needed + 8)
        for table in (*source.lineage, source.statements):
            self._add_table(table, f"{name}: {table.title}", "Backup", "", _BACKUP_SIZES)

    def to_bytes(self) -> bytes:
        presentation, data = self._template.presentation, io.BytesIO()
        properties = presentation.core_properties
        properties.title = shortened(self._contents.title, 255)
        properties.author = properties.last_modified_by = f"{PROGRAM} {VERSION}"
        properties.created = properties.modified = datetime.datetime.now(datetime.UTC)
        list_notes_master(presentation)
        presentation.save(data)
        return data.getvalue()

    def _slide(self, layout: Any, title: str, size: int = 24, keep: PP_PLACEHOLDER | None = None) -> Any:
        slide: Any = self._template.presentation.slides.add_slide(layout)
        for shape in list(slide.placeholders):
            if shape != slide.shapes.title and shape.placeholder_format.type != keep:
                shape.element.getparent().remove(shape.element)
        fit_text(slide.shapes.title, title, box_of(slide.shapes.title), size)
        whole = self._template.whole
        for top in (2, whole.height - 25):
            strip = Box(100, top, whole.width - 200, 23)
            add_text(slide, strip, self._contents.marking, 12, bold=True, align=PP_ALIGN.CENTER)
        return slide

    def _page(self, title: str, byline: str, notes: str) -> Any:
        slide = self._slide(self._template.page, title)
        add_text(slide, self._byline, byline, 14)
        for shape in self._template.page.placeholders:
            if shape.placeholder_format.type == PP_PLACEHOLDER.SLIDE_NUMBER:
                add_copy(shape, slide)
        if notes:
            marking = printable(self._contents.marking)
            slide.notes_slide.notes_text_frame.text = "\n".join(filter(None, (marking, notes, marking)))
        return slide

    def _add_panel(self, slide: Any, section: Section) -> Box:
        """The main numbers down the right. Returns the room that is left."""
        room = self._room
        if not section.values and not section.warnings:
            return room
        panel = Box(room.left + room.width - _PANEL_WIDTH, room.top + 6, _PANEL_WIDTH, _LINE)
        step = min(72.0, (room.height - 50) / max(len(section.values), 1))
        for value in section.values:
            add_text(slide, panel, value.label, 14)
            add_text(slide, replace(panel, top=panel.top + _LINE, height=step - _LINE - 6), value.text, 21, bold=True)
            panel = replace(panel, top=panel.top + step)
        if section.warnings:
            add_text(
                slide, replace(panel, height=42), f"{counted(len(section.warnings), 'warning')}: see the backup.", 14
            )
        return replace(room, width=room.width - _PANEL_WIDTH - 10)

    def _add_figure(self, slide: Any, room: Box, figure: Figure) -> None:
        if has_native_form(figure):
            add_chart(slide, room, figure)
        else:
            size = QSize(round(room.width * 4 / 3), round(room.height * 4 / 3))
            picture = pictures.png_of(pictures.image(replace(figure, finding=""), size=size))
            slide.shapes.add_picture(io.BytesIO(picture), *room.in_emu)
        slide.shapes[-1].element.xpath(".//p:cNvPr")[0].set("descr", printable(figure.finding))

    def _add_table(
        self,
        table: Table,
        title: str,
        byline: str,
        notes: str,
        sizes: tuple[int, ...] = _TABLE_SIZES,
        limit: int = MAX_SLIDES_FOR_A_TABLE,
    ) -> None:
        """At the largest size that keeps it to one slide, and otherwise at the smallest, continued."""
        room = self._room
        for size in sizes:
            pieces, cut = paged(table, ruler_for(size), room.width - 15, room.height, limit if size == sizes[-1] else 1)
            if not cut:
                break
        stacks: list[list[tuple[float, TablePiece]]] = []
        top = room.bottom
        for piece in pieces:  # The parts of a wide, short table can stand one above the other.
            if top + sum(piece.heights) > room.bottom:
                stacks.append([])
                top = room.top
            stacks[-1].append((top, piece))
            top += sum(piece.heights) + _LINE
        for index, stack in enumerate(stacks, start=1):
            count = f" ({index} of {len(stacks)})" if len(stacks) > 1 else ""
            slide = self._page(title + count, cut if cut and index == len(stacks) else byline, notes)
            for top, piece in stack:
                add_table(slide, replace(room, top=top), piece, size)


def _opening(headline: str) -> str:
    """As many whole sentences of a headline as fit the line under a title, and at least one."""
    ends = [found.end() for found in re.finditer(r"\.(?= |$)", headline)] or [len(headline)]
    return headline[: max((end for end in ends if end <= _MAX_BYLINE_LETTERS), default=ends[0])]


def _notes_on(source: Source) -> str:
    parts = [_lines_of(source.statements, source.statements.row_count)]
    parts += [f"{printable(table.title)}\n{_lines_of(table, _MAX_ROWS_IN_NOTES)}" for table in source.inputs]
    return "\n\n".join([printable(source.scenario.name), *parts])


def _lines_of(table: Table, limit: int) -> str:
    """A table in prose: "name: value" for two columns, and with the headers for more."""
    is_pairs = len(table.columns) == 2 and table.key in ("about", "inputs", "summary")
    rows = [[column.text_at(row) for column in table.columns] for row in range(min(table.row_count, limit))]
    headers = [] if is_pairs else [[column.caption for column in table.columns]]
    lines = [printable((": " if is_pairs else " | ").join(row)) for row in (*headers, *rows)]
    return "\n".join(lines + [f"… and {table.row_count - limit:,} more rows"] * (table.row_count > limit))
