"""The presentation that slides are added to: our own plain one, or a unit's template."""

import copy
import io
from dataclasses import dataclass, replace
from itertools import count
from pathlib import Path
from typing import Any

import pptx
from pptx.enum.shapes import PP_PLACEHOLDER
from pptx.enum.text import MSO_ANCHOR
from pptx.opc.constants import RELATIONSHIP_TYPE
from pptx.presentation import Presentation
from pptx.util import Pt

from carfgui.briefing.deck_package import design_of, remove_dangling
from carfgui.briefing.slide import NAVY, Box, SlideFrame
from engine.core.errors import InputError
from engine.tables.files import read_bytes

WIDTH, HEIGHT, MARGIN = 960, 540, 36
"""In points, like every length on a slide here."""

_TITLES = (PP_PLACEHOLDER.TITLE, PP_PLACEHOLDER.CENTER_TITLE)
_FURNITURE = (PP_PLACEHOLDER.DATE, PP_PLACEHOLDER.FOOTER, PP_PLACEHOLDER.SLIDE_NUMBER)


@dataclass(frozen=True)
class Template:
    presentation: Presentation
    cover: Any
    page: Any
    """The layout for findings: a title, and otherwise as little as possible."""

    @property
    def frame(self) -> SlideFrame:
        cover_title = box_of(_title_of(self.cover))
        places = (
            shape for shape in self.cover.placeholders if shape.placeholder_format.type == PP_PLACEHOLDER.SUBTITLE
        )
        subtitle = next(map(box_of, places), replace(cover_title, top=cover_title.bottom, height=40))
        return SlideFrame(self.whole, box_of(_title_of(self.page)), self.body, cover_title, subtitle)

    @property
    def whole(self) -> Box:
        return Box(0, 0, (self.presentation.slide_width or 0) / Pt(1), (self.presentation.slide_height or 0) / Pt(1))

    @property
    def body(self) -> Box:
        """The room between the title and the footers."""
        whole, title = self.whole, box_of(_title_of(self.page))
        footers = [box_of(shape).top for shape in self.page.placeholders if shape.placeholder_format.type in _FURNITURE]
        bottom = min([whole.height - 26, *(top for top in footers if top > 0.8 * whole.height)])
        return Box(MARGIN, title.bottom, whole.width - 2 * MARGIN, bottom - title.bottom - 4)


def in_emu(box: Box) -> tuple[Pt, Pt, Pt, Pt]:
    return Pt(box.left), Pt(box.top), Pt(box.width), Pt(box.height)


def box_of(shape: Any) -> Box:
    return Box(*((length or 0) / Pt(1) for length in (shape.left, shape.top, shape.width, shape.height)))


def open_template(path: Path | None) -> Template:
    """A unit's template, with no slides, or our own. Raises InputError for one that cannot be used."""
    if path is None:
        return _own_template()
    data = read_bytes(path)
    try:
        presentation = design_of(data)
        layouts = [layout for master in presentation.slide_masters for layout in master.slide_layouts]
        titled = [layout for layout in layouts if (title := _title_of(layout)) and title.height]
        _make_room_for_notes(presentation)
    except InputError:
        raise
    except Exception:  # A damaged package can fail in any of zipfile, lxml and python-pptx.
        raise InputError(f"{path.name} is damaged, or is not a PowerPoint template (.potx or .pptx).") from None
    third = (presentation.slide_height or 0) / Pt(1) / 3
    pages = [layout for layout in titled if box_of(_title_of(layout)).bottom < third]
    if not pages:
        raise InputError(f"{path.name} has no layout with a title at the top. Add one, such as Title Only.")
    page = min(pages, key=lambda layout: (_is_cover(layout), _count_of_content(layout)))
    cover = next(filter(_is_cover, titled), page)
    for layout in (cover, page):
        _number_title_first(layout)
    return Template(presentation, cover, page)


def _title_of(layout: Any) -> Any:
    return next((shape for shape in layout.placeholders if shape.placeholder_format.type in _TITLES), None)


def _is_cover(layout: Any) -> bool:
    return bool(_title_of(layout).placeholder_format.type == PP_PLACEHOLDER.CENTER_TITLE)


def _count_of_content(layout: Any) -> int:
    return sum(shape.placeholder_format.type not in _FURNITURE for shape in layout.placeholders)


def _number_title_first(layout: Any) -> None:
    """python-pptx takes the placeholder whose index is 0 for the title, but a template may number it otherwise."""
    title, indices = _title_of(layout), [shape.placeholder_format.idx for shape in layout.placeholders]
    unused = (index for index in count(1) if index not in indices)
    for shape in layout.placeholders:
        if shape == title:
            shape.element.ph.idx = 0
        elif shape.placeholder_format.idx == 0:
            shape.element.ph.idx = next(unused)


def _make_room_for_notes(presentation: Presentation) -> None:
    """A notes master with no place for the notes gets the usual one."""
    master: Any = presentation.notes_master
    if _notes_place(master) is None:
        add_copy(_notes_place(pptx.Presentation().notes_master), master)


def _notes_place(master: Any) -> Any:
    return next((shape for shape in master.placeholders if shape.placeholder_format.type == PP_PLACEHOLDER.BODY), None)


def add_copy(placeholder: Any, slide: Any) -> None:
    """Add a placeholder from another part, without its links, whose ids mean nothing outside that part."""
    element = copy.deepcopy(placeholder.element)
    remove_dangling(element, link_ids=())
    for emptied_fill in element.xpath(".//a:blipFill"):
        emptied_fill.getparent().remove(emptied_fill)
    ids = slide.element.xpath(".//p:cNvPr/@id")
    element.xpath(".//p:cNvPr")[0].set("id", str(max(map(int, ids)) + 1))
    slide.shapes.element.insert_element_before(element, "p:extLst")


def _own_template() -> Template:
    """python-pptx's default, widened to 16:9 and cut down to two layouts."""
    pptx.Presentation().save(default := io.BytesIO())
    presentation = design_of(default.getvalue())
    presentation.slide_width, presentation.slide_height = Pt(WIDTH), Pt(HEIGHT)
    presentation.element.sldSz.attrib.pop("type", None)
    master, cover, page = presentation.slide_master, presentation.slide_layouts[0], presentation.slide_layouts[5]
    for layout in [each for each in presentation.slide_layouts if each not in (cover, page)]:
        presentation.slide_layouts.remove(layout)
    inner = WIDTH - 2 * MARGIN
    boxes = {
        PP_PLACEHOLDER.TITLE: Box(MARGIN, 26, inner, 66),
        PP_PLACEHOLDER.BODY: Box(MARGIN, 110, inner, 390),
        PP_PLACEHOLDER.CENTER_TITLE: Box(2 * MARGIN, 150, WIDTH - 4 * MARGIN, 130),
        PP_PLACEHOLDER.SUBTITLE: Box(2 * MARGIN, 290, WIDTH - 4 * MARGIN, 60),
        PP_PLACEHOLDER.DATE: Box(MARGIN, 514, 120, 22),
        PP_PLACEHOLDER.FOOTER: Box(330, 514, 300, 22),
        PP_PLACEHOLDER.SLIDE_NUMBER: Box(WIDTH - MARGIN - 60, 514, 60, 22),
    }
    shapes: list[Any] = [*master.placeholders, *cover.placeholders]
    for shape in shapes:
        shape.left, shape.top, shape.width, shape.height = in_emu(boxes[shape.placeholder_format.type])
    _title_of(cover).text_frame.vertical_anchor = MSO_ANCHOR.BOTTOM
    (title_style,) = master.element.xpath("p:txStyles/p:titleStyle/a:lvl1pPr")
    title_style.set("algn", "l")
    title_style.find("{*}defRPr").attrib.update({"b": "1", "sz": "2400"})
    colour = title_style.find(".//{*}schemeClr")
    colour.tag, colour.attrib["val"] = colour.tag.replace("schemeClr", "srgbClr"), NAVY[1:].upper()
    for subtitle_style in cover.element.xpath(".//a:lvl1pPr[@algn='ctr']"):
        subtitle_style.set("algn", "l")
    theme: Any = master.part.part_related_by(RELATIONSHIP_TYPE.THEME)
    theme.blob = theme.blob.replace(b'"Calibri"', b'"Arial"')  # Every system has Arial or a twin of it.
    return Template(presentation, cover, page)
