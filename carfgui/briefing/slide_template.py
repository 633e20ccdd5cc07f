"""The presentation that slides are added to: our own plain one, or a unit's template."""

import io
import zipfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pptx
from pptx.enum.shapes import PP_PLACEHOLDER
from pptx.enum.text import MSO_ANCHOR
from pptx.opc.constants import RELATIONSHIP_TYPE
from pptx.presentation import Presentation
from pptx.util import Pt

from engine.core.errors import InputError
from engine.tables.files import read_bytes
from engine.tables.grid import MAX_BYTES

WIDTH, HEIGHT, MARGIN = 960, 540, 36
"""In points, like every length on a slide here."""
NAVY = "0B3A5B"

_FURNITURE = (PP_PLACEHOLDER.DATE, PP_PLACEHOLDER.FOOTER, PP_PLACEHOLDER.SLIDE_NUMBER)


@dataclass(frozen=True)
class Box:
    left: float
    top: float
    width: float
    height: float

    @property
    def bottom(self) -> float:
        return self.top + self.height

    @property
    def in_emu(self) -> tuple[Pt, Pt, Pt, Pt]:
        return Pt(self.left), Pt(self.top), Pt(self.width), Pt(self.height)


@dataclass(frozen=True)
class Template:
    presentation: Presentation
    cover: Any
    page: Any
    """The layout for findings: a title, and otherwise as little as possible."""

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


def box_of(shape: Any) -> Box:
    return Box(*((length or 0) / Pt(1) for length in (shape.left, shape.top, shape.width, shape.height)))


def open_template(path: Path | None) -> Template:
    if path is None:
        return _own_template()
    data = read_bytes(path)
    try:
        presentation = pptx.Presentation(_as_presentation(data))
        layouts = [layout for master in presentation.slide_masters for layout in master.slide_layouts]
    except InputError:
        raise
    except Exception:  # A damaged package can fail in any of zipfile, lxml and python-pptx.
        raise InputError(f"{path.name} is damaged, or is not a PowerPoint template (.potx or .pptx).") from None
    slides = presentation.element.get_or_add_sldIdLst()
    for slide in list(slides):
        presentation.part.drop_rel(slide.rId)
        slides.remove(slide)
    for sections in presentation.element.xpath(".//*[local-name() = 'sectionLst']/.."):  # They list the old slides.
        sections.getparent().remove(sections)
    third = (presentation.slide_height or 0) / Pt(1) / 3
    pages = [each for each in layouts if (title := _title_of(each)) and title.height and box_of(title).bottom < third]
    if not pages:
        raise InputError(f"{path.name} has no layout with a title at the top. Add one, such as Title Only.")
    page = min(pages, key=lambda layout: sum(p.placeholder_format.type not in _FURNITURE for p in layout.placeholders))
    covers = (each for each in layouts if _title_of(each, (PP_PLACEHOLDER.CENTER_TITLE,)))
    return Template(presentation, next(covers, page), page)


def _title_of(layout: Any, types: tuple[PP_PLACEHOLDER, ...] = (PP_PLACEHOLDER.TITLE,)) -> Any:
    return next((shape for shape in layout.placeholders if shape.placeholder_format.type in types), None)


def _as_presentation(data: bytes) -> io.BytesIO:
    """python-pptx refuses a .potx, which differs from a .pptx only in one declared type."""
    copy = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(copy, "w") as target:
        if sum(member.file_size for member in source.infolist()) > MAX_BYTES:
            raise InputError(f"The template unpacks to more than {MAX_BYTES // 2**20} MB, which is the limit.")
        for name in source.namelist():
            part = source.read(name)
            is_index = name == "[Content_Types].xml"
            target.writestr(name, part.replace(b".template.main+", b".presentation.main+") if is_index else part)
    return copy


def _own_template() -> Template:
    """python-pptx's default, widened to 16:9 and cut down to two layouts."""
    presentation = pptx.Presentation()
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
        shape.left, shape.top, shape.width, shape.height = boxes[shape.placeholder_format.type].in_emu
    _title_of(cover, (PP_PLACEHOLDER.CENTER_TITLE,)).text_frame.vertical_anchor = MSO_ANCHOR.BOTTOM
    (title_style,) = master.element.xpath("p:txStyles/p:titleStyle/a:lvl1pPr")
    title_style.set("algn", "l")
    title_style.find("{*}defRPr").attrib.update({"b": "1", "sz": "2400"})
    colour = title_style.find(".//{*}schemeClr")
    colour.tag, colour.attrib["val"] = colour.tag.replace("schemeClr", "srgbClr"), NAVY
    for subtitle_style in cover.element.xpath(".//a:lvl1pPr[@algn='ctr']"):
        subtitle_style.set("algn", "l")
    theme: Any = master.part.part_related_by(RELATIONSHIP_TYPE.THEME)
    theme.blob = theme.blob.replace(b'"Calibri"', b'"Arial"')  # Every system has Arial or a twin of it.
    return Template(presentation, cover, page)
