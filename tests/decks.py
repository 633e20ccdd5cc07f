"""Opening a deck as a strict reader would, from the zip file and not through python-pptx."""

import posixpath
import zipfile
from collections import Counter
from itertools import combinations
from xml.etree import ElementTree

import pptx
from pptx.util import Pt

from carfgui.briefing.slide import Box
from carfgui.briefing.slide_charts import add_chart

LEFTOVER = "OLD PRIVATE"
"""In everything of a test's template that must not reach a deck."""
_LINK = "{http://schemas.openxmlformats.org/officeDocument/2006/relationships}"
_MAIN_TYPE = "application/vnd.openxmlformats-officedocument.presentationml.presentation.main+xml"


def checked_deck(path):
    """Every test opens a deck through this."""
    assert faults_in(path) == []
    return pptx.Presentation(path)


def charts_on(slides):
    return [shape.chart for slide in slides for shape in slide.shapes if shape.has_chart]


def chart_of(figure):
    """The native chart of one figure."""
    deck = pptx.Presentation()
    slide = deck.slides.add_slide(deck.slide_layouts[6])
    add_chart(slide, Box(0, 0, 600, 360), figure)
    return charts_on([slide])[0]


def tables_on(slides):
    tables = (shape.table for slide in slides for shape in slide.shapes if shape.has_table)
    return [[[cell.text for cell in row.cells] for row in table.rows] for table in tables]


def texts_on(slide):
    """All its words but those of its charts, a line for each box and cell."""
    cells = (cell for table in tables_on([slide]) for row in table for cell in row)
    return "\n".join([*(shape.text for shape in slide.shapes if shape.has_text_frame), *cells])


def before_the_backup(deck):
    slides = list(deck.slides)
    return slides[: [slide.shapes.title.text for slide in slides].index("Backup")]


def layout_faults(slide):
    """Shapes that run off a slide of our own size, or over one another by more than a text box's margin."""
    boxes = [(s.name, s.left, s.top, s.left + s.width, s.top + s.height) for s in slide.shapes if not s.is_placeholder]
    faults = [
        f"{name} runs off"
        for name, left, top, right, bottom in boxes
        if min(left, top) < 0 or right > Pt(961) or bottom > Pt(541)
    ]
    for one, other in combinations(boxes, 2):
        across, down = (min(one[end + 2], other[end + 2]) - max(one[end], other[end]) for end in (1, 2))
        if min(across, down) > Pt(7):
            faults.append(f"{one[0]} covers {other[0]} on {slide.shapes.title.text}")
    return faults


def faults_in(path):
    with zipfile.ZipFile(path) as package:
        names = Counter(name.lower() for name in package.namelist())
        parts = {name: package.read(name) for name in package.namelist()}
    faults = [f"{name} is there twice" for name, count in names.items() if count > 1]
    faults += [f"{name} holds the template's text" for name, data in parts.items() if LEFTOVER.encode() in data]
    faults += [f"{name} is the template's" for name in parts if "thumbnail" in name or "vbaProject" in name]
    return [*faults, *_broken_links(parts), *_wrong_types(parts), *_unlisted_parts(parts)]


def _links_of(name, parts):
    """The parts that this one links to, by id. A link out of the file has None."""
    folder, leaf = posixpath.split(name)
    links = ElementTree.fromstring(parts.get(posixpath.join(folder, "_rels", f"{leaf}.rels"), "<none/>"))
    return {
        link.get("Id"): None
        if link.get("TargetMode") == "External"
        else posixpath.normpath(posixpath.join("/", folder, link.get("Target")))[1:]
        for link in links
    }


def _broken_links(parts):
    for name in ["", *parts]:
        links = _links_of(name, parts)
        yield from (f"{name} links to the missing {to}" for to in links.values() if to and to not in parts)
        if name.endswith(".xml"):
            elements = list(ElementTree.fromstring(parts[name]).iter())
            used = {value for each in elements for key, value in each.items() if key.startswith(_LINK) and value}
            yield from (f"{name} uses the dangling id {each}" for each in used - links.keys())
            for tags in (each for each in elements if each.tag.endswith("}tags")):
                if "/tags/" not in links.get(tags.get(f"{_LINK}id"), ""):
                    yield f"{name} takes another part for its tags"
            shapes = Counter(each.get("id") for each in elements if each.tag.endswith("}cNvPr"))
            yield from (f"{name} has two shapes with id {each}" for each, count in shapes.items() if count > 1)


def _wrong_types(parts):
    declared = list(ElementTree.fromstring(parts["[Content_Types].xml"]))
    types = {each.get("PartName") or each.get("Extension").lower(): each.get("ContentType") for each in declared}
    if len(types) < len(declared):
        yield "a type is declared twice"
    if types["/ppt/presentation.xml"] != _MAIN_TYPE:
        yield f"its type is {types['/ppt/presentation.xml']}"
    yield from (f"{name} has no type" for name in parts if not {f"/{name}", name.split(".")[-1].lower()} & types.keys())


def _unlisted_parts(parts):
    root, links = ElementTree.fromstring(parts["ppt/presentation.xml"]), _links_of("ppt/presentation.xml", parts)
    for folder, tag in (("slides", "sldId"), ("notesMasters", "notesMasterId")):
        listed = [links.get(each.get(f"{_LINK}id")) for each in root.findall(f".//{{*}}{tag}")]
        if Counter(listed) != Counter(name for name in parts if posixpath.dirname(name) == f"ppt/{folder}"):
            yield f"the list of {folder} is not those in the file"
    order = [child.tag.partition("}")[2] for child in root]
    if order[:2] != ["sldMasterIdLst", "notesMasterIdLst"]:
        yield f"its lists are in the order {order}"
