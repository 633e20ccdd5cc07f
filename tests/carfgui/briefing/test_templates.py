"""A unit's template lends its design, and nothing of its own slides."""

import io
import zipfile
from dataclasses import replace

import pptx
import pytest
from pptx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from pptx.opc.package import Part
from pptx.opc.packuri import PackURI
from pptx.oxml import parse_xml
from pptx.oxml.ns import nsdecls

from carfgui.briefing.contents import gather
from carfgui.briefing.files import export_briefing
from carfgui.briefing.subjects import run_scenarios
from carfgui.cli import main
from engine.core.progress import Progress
from engine.study.briefing import Briefing
from engine.study.format import save_study
from engine.study.model import Scenario, Study
from tests.decks import LEFTOVER, checked_deck, faults_in
from tests.helpers import force, phase

STUDY = Study("Our study", "", (Scenario("carf", "Tanks", force((1, [phase(mttl=100)]), quantity=58), "My reasons."),))
SPACES = nsdecls("a", "p", "r")
TITLE_ONLY = 5


def with_old_slides():
    deck = pptx.Presentation()
    deck.slide_layouts[TITLE_ONLY].name = "Unit page"
    deck.core_properties.subject = deck.core_properties.keywords = LEFTOVER
    for _ in range(2):
        slide = deck.slides.add_slide(deck.slide_layouts[1])
        slide.shapes.title.text = slide.notes_slide.notes_text_frame.text = LEFTOVER
    return deck


def link_to_slide(part, deck):
    return part.relate_to(deck.slides[1].part, RELATIONSHIP_TYPE.SLIDE)


def add_part(owner, name, content_type, link_type, xml):
    return owner.relate_to(Part(PackURI(name), content_type, owner.package, xml.encode()), link_type)


def custom_show(deck):
    slides = f'<p:sldLst><p:sld r:id="{deck.slides._sldIdLst[0].rId}"/></p:sldLst>'
    shows = f'<p:custShowLst {SPACES}><p:custShow name="{LEFTOVER}" id="0">{slides}</p:custShow></p:custShowLst>'
    deck.element.find("{*}notesSz").addnext(parse_xml(shows))


def sections(deck):
    section = f'<s:sectionLst xmlns:s="urn:sections"><s:section name="{LEFTOVER}"/></s:sectionLst>'
    deck.element.append(parse_xml(f'<p:extLst {SPACES}><p:ext uri="s">{section}</p:ext></p:extLst>'))


def buttons_that_go_to_a_slide(deck):
    for owner in (deck.slide_master, deck.slide_layouts[TITLE_ONLY], deck.notes_master):
        jump = f'action="ppaction://hlinksldjump" tooltip="{LEFTOVER}" r:id="{link_to_slide(owner.part, deck)}"'
        for name in owner.element.xpath("//p:sp//p:cNvPr"):
            name.append(parse_xml(f"<a:hlinkClick {SPACES} {jump}/>"))


def outline_view(deck):
    view = deck.part.part_related_by(RELATIONSHIP_TYPE.VIEW_PROPS)
    slides = f'<p:sldLst><p:sld r:id="{link_to_slide(view, deck)}" collapse="1"/></p:sldLst>'
    view.blob = f"<p:viewPr {SPACES}><p:outlineViewPr>{slides}</p:outlineViewPr></p:viewPr>".encode()


def tags_of_an_add_in(deck):
    layout = deck.slide_layouts[TITLE_ONLY]
    for number, properties in enumerate(layout.element.xpath("//p:sp//p:nvPr")):
        name, tags = f"/ppt/tags/tag{number}.xml", f"<p:tagLst {SPACES}/>"
        link = add_part(layout.part, name, CONTENT_TYPE.PML_TAGS, RELATIONSHIP_TYPE.TAGS, tags)
        properties.append(parse_xml(f'<p:custDataLst {SPACES}><p:tags r:id="{link}"/></p:custDataLst>'))


def titles_in_the_properties(deck):
    properties = deck.part.package.part_related_by(RELATIONSHIP_TYPE.EXTENDED_PROPERTIES)
    properties.blob = properties.blob.replace(b"Office Theme", LEFTOVER.encode())


def history_of_edits(deck):
    add_part(deck.part, "/ppt/changesInfos/changesInfo1.xml", "application/xml", "urn:changes", f"<a>{LEFTOVER}</a>")


def no_place_for_notes(deck):
    (body,) = deck.notes_master.element.xpath("//p:sp[.//p:ph/@type = 'body']")
    body.getparent().remove(body)


def titles_with_another_index(deck):
    for layout in deck.slide_layouts:
        for title in layout.element.xpath("//p:ph[@type = 'title' or @type = 'ctrTitle']"):
            title.set("idx", "4294967295")
    del deck.slide_layouts[0].element.xpath("//p:ph[@type = 'subTitle']")[0].attrib["idx"]


def macros(deck):
    add_part(deck.part, "/ppt/vbaProject.bin", "application/vnd.ms-office.vbaProject", "urn:vbaProject", LEFTOVER)


QUIRKS = [
    custom_show,
    sections,
    buttons_that_go_to_a_slide,
    outline_view,
    tags_of_an_add_in,
    titles_in_the_properties,
    history_of_edits,
    no_place_for_notes,
    titles_with_another_index,
    macros,
]


def saved(deck, path, main_type=CONTENT_TYPE.PML_PRESENTATION_MAIN):
    deck.save(data := io.BytesIO())
    with zipfile.ZipFile(data) as source, zipfile.ZipFile(path, "w") as target:
        for name in source.namelist():
            target.writestr(
                name, source.read(name).replace(CONTENT_TYPE.PML_PRESENTATION_MAIN.encode(), main_type.encode())
            )
    return path


@pytest.fixture(scope="module")
def contents(application):
    return gather(STUDY, run_scenarios(STUDY))


def assert_is_our_briefing(path):
    deck = checked_deck(path)
    cover, summary, finding, *_ = deck.slides
    assert [cover.shapes.title.text, summary.shapes.title.text] == [
        "Our study",
        run_scenarios(STUDY)[STUDY.scenarios[0].id].headline,
    ]
    assert (finding.slide_layout.name, finding.shapes.title.text[:23]) == ("Unit page", "Expect to replace 15 of")
    assert "My reasons." in finding.notes_slide.notes_text_frame.text
    assert all(shape.left + shape.width <= deck.slide_width for slide in deck.slides for shape in slide.shapes)


@pytest.mark.parametrize("quirks", [*([each] for each in QUIRKS), QUIRKS], ids=[*(q.__name__ for q in QUIRKS), "all"])
def test_nothing_of_a_templates_own_slides_stays(contents, tmp_path, quirks):
    theirs = with_old_slides()
    for add in quirks:
        add(theirs)
    export_briefing(contents, tmp_path / "deck.pptx", Progress(), saved(theirs, tmp_path / "unit.pptx"))
    assert_is_our_briefing(tmp_path / "deck.pptx")


@pytest.mark.parametrize(
    "main_type",
    [
        "application/vnd.openxmlformats-officedocument.presentationml.template.main+xml",
        "application/vnd.openxmlformats-officedocument.presentationml.slideshow.main+xml",
        "application/vnd.ms-powerpoint.presentation.macroEnabled.main+xml",
        "application/vnd.ms-powerpoint.template.macroEnabled.main+xml",
    ],
    ids=["potx", "ppsx", "pptm", "potm"],
)
def test_any_kind_of_template_beside_the_study_gives_a_plain_deck(application, tmp_path, main_type):
    saved(with_old_slides(), tmp_path / "unit.potx", main_type)
    save_study(replace(STUDY, briefing=Briefing(template=r"C:\Templates\unit.potx")), tmp_path / "study.carf")
    assert main(["brief", str(tmp_path / "study.carf"), "--export", str(tmp_path / "deck.pptx")]) == 0
    assert_is_our_briefing(tmp_path / "deck.pptx")


def test_a_deck_of_our_own_serves_as_the_next_ones_template(contents, tmp_path):
    export_briefing(
        gather(replace(STUDY, title=LEFTOVER), run_scenarios(STUDY)), tmp_path / "last month.pptx", Progress()
    )
    export_briefing(contents, tmp_path / "deck.pptx", Progress(), tmp_path / "last month.pptx")
    assert len(checked_deck(tmp_path / "deck.pptx").slides) == len(
        pptx.Presentation(tmp_path / "last month.pptx").slides
    )


def test_the_check_finds_what_merely_deleting_the_slides_leaves(tmp_path):
    theirs = with_old_slides()
    custom_show(theirs)
    theirs.slide_master.element.xpath("//p:cNvPr")[0].append(parse_xml(f'<a:hlinkClick {SPACES} r:id="rId99"/>'))
    for slide in list(theirs.slides._sldIdLst):
        theirs.part.drop_rel(slide.rId)
        slide.getparent().remove(slide)
    theirs.slides.add_slide(theirs.slide_layouts[0])
    with pytest.warns(UserWarning, match="Duplicate name"):
        theirs.save(tmp_path / "deck.pptx")
    faults = "\n".join(faults_in(tmp_path / "deck.pptx"))
    assert all(each in faults for each in ("slide1.xml is there twice", "dangling id rId99", "template's text"))
