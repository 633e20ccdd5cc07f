"""The parts and links inside a PowerPoint file: taking a template's design without any of its content."""

import io
import re
import zipfile
from collections.abc import Collection
from typing import Any

import pptx
from pptx.opc.constants import CONTENT_TYPE, NAMESPACE, RELATIONSHIP_TYPE
from pptx.opc.oxml import serialize_part_xml
from pptx.opc.package import XmlPart
from pptx.oxml import parse_xml
from pptx.oxml.ns import nsdecls
from pptx.presentation import Presentation

from engine.core.errors import InputError
from engine.tables.grid import MAX_BYTES

_ANY_MAIN_TYPE = re.compile(
    rb"application/vnd\.[\w.-]+\.(presentation|template|slideshow)(\.macroEnabled)?\.main\+xml", re.IGNORECASE
)
_KEPT_OF_THE_FILE = (RELATIONSHIP_TYPE.OFFICE_DOCUMENT, RELATIONSHIP_TYPE.CUSTOM_PROPERTIES, "/classificationlabels")
"""The last two hold a unit's sensitivity labels. Not kept: the thumbnail, the list of slide titles, signatures."""
_KEPT_OF_THE_PRESENTATION = (
    RELATIONSHIP_TYPE.SLIDE_MASTER,
    RELATIONSHIP_TYPE.NOTES_MASTER,
    RELATIONSHIP_TYPE.HANDOUT_MASTER,
    RELATIONSHIP_TYPE.THEME,
    RELATIONSHIP_TYPE.TABLE_STYLES,
    RELATIONSHIP_TYPE.FONT,
    RELATIONSHIP_TYPE.PRES_PROPS,
    RELATIONSHIP_TYPE.VIEW_PROPS,
)
"""Not kept: slides, macros, the authors of comments, the history of edits, and what add-ins have stored."""
_KEPT_NOWHERE = (RELATIONSHIP_TYPE.SLIDE, RELATIONSHIP_TYPE.NOTES_SLIDE)
_NAMES_OLD_SLIDES = (
    "//*[local-name() = 'custShowLst' or local-name() = 'showPr' or starts-with(@action, 'ppaction://customshow')]"
    " | //*[local-name() = 'sectionLst']/.."
)


def design_of(data: bytes) -> Presentation:
    """A presentation with this file's masters, layouts and themes, and no trace of its slides.

    Only parts that something links to are saved, so cutting every link to a part removes it.
    """
    presentation = pptx.Presentation(_as_plain_presentation(data))
    package = presentation.part.package
    for links, kept in ((package._rels, _KEPT_OF_THE_FILE), (presentation.part.rels, _KEPT_OF_THE_PRESENTATION)):
        for link_id in [link.rId for link in links.values() if not link.reltype.endswith(kept)]:
            links.pop(link_id)
    for part in list(package.iter_parts()):
        for link_id in [link.rId for link in part.rels.values() if link.reltype in _KEPT_NOWHERE]:
            part.rels.pop(link_id)
        if isinstance(part, XmlPart):
            _forget_slides(part._element, part.rels)
        elif ".presentationml." in part.content_type and part.content_type.endswith("+xml"):
            _forget_slides(root := parse_xml(part.blob), part.rels)
            part.blob = serialize_part_xml(root)
    return presentation


def remove_dangling(root: Any, link_ids: Collection[str]) -> None:
    """Remove each element that refers to a link other than these, such as a hyperlink to a slide that is gone."""
    for element in list(root.iter("{*}*")):
        ids = [value for name, value in element.items() if name.startswith(f"{{{NAMESPACE.OFC_RELATIONSHIPS}}}")]
        if any(link_id and link_id not in link_ids for link_id in ids):
            element.getparent().remove(element)


def list_notes_master(presentation: Presentation) -> None:
    """python-pptx makes a notes master but does not list it, and some programs then refuse the file."""
    part, root = presentation.part, presentation.element
    link_id = part.relate_to(part.notes_master_part, RELATIONSHIP_TYPE.NOTES_MASTER)
    for old_list in root.findall("{*}notesMasterIdLst"):
        root.remove(old_list)
    namespaces = nsdecls("p", "r")
    new_list = parse_xml(f'<p:notesMasterIdLst {namespaces}><p:notesMasterId r:id="{link_id}"/></p:notesMasterIdLst>')
    root.get_or_add_sldMasterIdLst().addnext(new_list)


def _forget_slides(root: Any, link_ids: Collection[str]) -> None:
    remove_dangling(root, link_ids)
    for element in root.xpath(_NAMES_OLD_SLIDES):
        element.getparent().remove(element)


def _as_plain_presentation(data: bytes) -> io.BytesIO:
    """A template, a show or a file with macros differs from a .pptx in one declared type."""
    copy, plain_type = io.BytesIO(), CONTENT_TYPE.PML_PRESENTATION_MAIN.encode()
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(copy, "w") as target:
        if sum(member.file_size for member in source.infolist()) > MAX_BYTES:
            raise InputError(f"The template unpacks to more than {MAX_BYTES // 2**20} MB, which is the limit.")
        for name in dict.fromkeys(source.namelist()):
            part = source.read(name)
            target.writestr(name, _ANY_MAIN_TYPE.sub(plain_type, part) if name == "[Content_Types].xml" else part)
    return copy
