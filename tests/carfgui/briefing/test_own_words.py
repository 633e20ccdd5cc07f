"""The analyst's titles and lines: written in the dialog, kept by the study, and marked when the numbers move."""

from dataclasses import replace

import openpyxl
import pypdf
import pytest
from PySide6.QtTest import QTest

from carfgui.briefing.contents import gather
from carfgui.briefing.files import export_briefing
from carfgui.briefing.subjects import run_scenarios
from carfgui.cli import main
from engine.core.progress import Progress
from engine.study.briefing import PartKey, SlideWords
from engine.study.format import load_study, save_study
from engine.study.model import Scenario, Study
from engine.study.own_text import STALE_MARK, OwnText
from tests.decks import checked_deck, layout_faults, texts_on
from tests.helpers import SAMPLES, force, phase

TANKS = Scenario("carf", "Tanks", force((1, [phase(mttl=100)]), quantity=58), id="tanks")
TRUCKS = Scenario("carf", "Trucks", force((1, [phase(mttl=300)]), quantity=200), id="trucks")
STUDY = Study("Study", scenarios=(TANKS, TRUCKS))
LOSSES, SUMMARY = PartKey("tanks", "figure:losses"), PartKey("", "summary")
TITLE, SO_WHAT, BOTTOM_LINE = "=We lose <b>15</b> & more", "Order them now", "Fund it"


def contents_of(study):
    return gather(study, run_scenarios(study))


def written_on(study, keys, title=TITLE, so_what=SO_WHAT):
    briefing = study.briefing
    for page in contents_of(study).pages:
        if keys is None or page.key in keys:
            briefing = briefing.with_words(
                page.key, SlideWords(OwnText(title, page.basis), OwnText(so_what, page.basis))
            )
    return replace(study, briefing=briefing)


def with_inputs(study, scenario, **changes):
    return study.with_scenario(replace(scenario, inputs=scenario.inputs | changes))


def exported_texts(study, folder):
    for suffix in (".pptx", ".pdf", ".xlsx"):
        export_briefing(contents_of(study), folder / f"brief{suffix}", Progress())
    yield "\n".join(map(texts_on, checked_deck(folder / "brief.pptx").slides))
    yield " ".join(" ".join(page.extract_text() for page in pypdf.PdfReader(folder / "brief.pdf").pages).split())
    cells = [cell for sheet in openpyxl.load_workbook(folder / "brief.xlsx") for row in sheet for cell in row]
    assert "f" not in {cell.data_type for cell in cells}
    yield "\n".join(str(cell.value) for cell in cells)


def in_the_dialog(analyst, do):
    def once_ready(dialog):
        analyst.qtbot.waitUntil(dialog.export_buttons[".pptx"].isEnabled)
        do(dialog)
        dialog.reject()

    with analyst.answering(once_ready):
        analyst.menu("Briefing", "Export…")


def test_the_analyst_writes_on_slides_and_the_study_keeps_it(analyst, tmp_path):
    analyst.window.document.reset(STUDY, None)

    def write(dialog):
        slides = dialog.slides
        assert slides.so_what.caption.text() == "Bottom line"
        QTest.keyClicks(slides.so_what.box, BOTTOM_LINE + "\r")
        analyst.click("Next", dialog)
        assert dialog.tree.currentItem().text(0) == "Losses over time"
        before = slides.preview.grab().toImage()
        QTest.keyClicks(slides.title.box, TITLE)
        QTest.keyClicks(slides.so_what.box, SO_WHAT)
        assert slides.preview.slide.title.text == TITLE
        assert slides.preview.grab().toImage() != before

    in_the_dialog(analyst, write)
    save_study(analyst.study, tmp_path / "study.carf")
    saved = load_study(tmp_path / "study.carf")
    assert saved == analyst.study
    for text in exported_texts(saved, tmp_path):
        assert all(words in text for words in (TITLE, SO_WHAT, BOTTOM_LINE, "Expect to replace 15 of 58"))
        assert STALE_MARK not in text
    assert checked_deck(tmp_path / "brief.pptx").slides[2].shapes.title.text == TITLE
    analyst.menu("Edit", "Undo")
    assert analyst.study == STUDY


def test_the_preview_leafs_through_the_very_slides_of_the_deck(analyst, tmp_path):
    analyst.window.document.reset(STUDY, None)
    export_briefing(contents_of(STUDY), tmp_path / "deck.pptx", Progress())
    titles, seen = [slide.shapes.title.text for slide in checked_deck(tmp_path / "deck.pptx").slides], []

    def leaf(dialog):
        analyst.click("Previous", dialog)
        for _ in titles:
            seen.append(dialog.slides.preview.slide.title.text)
            analyst.click("Next", dialog)

    in_the_dialog(analyst, leaf)
    assert seen == titles


def test_words_are_marked_in_every_export_once_their_numbers_change(application, tmp_path, capsys):
    changed = with_inputs(written_on(STUDY, [LOSSES]), TANKS, quantity=59)
    for text in exported_texts(changed, tmp_path):
        assert f"{STALE_MARK} {TITLE}" in text
        assert f"{STALE_MARK} {SO_WHAT}" in text
    save_study(changed, tmp_path / "study.carf")
    assert main(["brief", str(tmp_path / "study.carf"), "--export", str(tmp_path / "again.pdf")]) == 0
    assert f"have changed since this was written: ‘{SO_WHAT}’" in capsys.readouterr().err


def test_only_words_whose_own_numbers_changed_are_marked(application):
    study = written_on(STUDY, [LOSSES, SUMMARY])

    def stale(changed):
        return [page.key for page in contents_of(changed).pages if page.stale_texts]

    assert stale(with_inputs(study, TRUCKS, quantity=201)) == [SUMMARY]
    assert stale(with_inputs(study, TANKS, confidence=0.99)) == [SUMMARY, LOSSES]
    assert stale(study.with_scenario(replace(TANKS, name="Tanks 2", notes="New notes."))) == []
    assert stale(replace(study, scenarios=(TRUCKS, TANKS), title="Other")) == []
    assert stale(with_inputs(study, TANKS, quantity=58.0)) == []


def test_the_dialog_leads_to_a_stale_title_and_the_analyst_confirms_it(analyst):
    analyst.window.document.reset(with_inputs(written_on(STUDY, [LOSSES]), TANKS, days=45), None)

    def confirm(dialog):
        assert "On 1 page, the numbers have changed" in dialog.status.text()
        analyst.click("Go to it", dialog)
        assert dialog.slides.preview.slide.title.text == f"{STALE_MARK} {TITLE}"
        analyst.click("It still holds", dialog.slides.title)
        assert dialog.slides.preview.slide.title.text == TITLE
        assert dialog.status.isVisible()  # The line under it has yet to be looked at.
        dialog.slides.so_what.box.selectAll()
        QTest.keyClicks(dialog.slides.so_what.box, "Order more")
        assert not dialog.status.isVisible()

    in_the_dialog(analyst, confirm)
    assert contents_of(analyst.study).stale_texts == []


@pytest.mark.parametrize("text", ["Wide Words MMM " * 16, "戦車" * 60], ids=["latin", "wide"])
def test_the_longest_words_fit_every_slide_with_their_mark(application, tmp_path, text):
    study = with_inputs(written_on(replace(STUDY, scenarios=(TANKS,)), None, text.strip(), text.strip()), TANKS, days=5)
    export_briefing(contents_of(study), tmp_path / "deck.pptx", Progress())
    for slide in checked_deck(tmp_path / "deck.pptx").slides:
        assert STALE_MARK in slide.shapes.title.text
        assert layout_faults(slide) == []


def test_words_on_a_deleted_scenario_leave_the_file(application, tmp_path):
    save_study(written_on(STUDY, [LOSSES]).without("tanks"), tmp_path / "study.carf")
    assert SO_WHAT not in (tmp_path / "study.carf").read_text("utf-8")


def test_words_and_axes_that_were_saved_still_open(application):
    contents = contents_of(load_study(SAMPLES / "format-2-briefing.carf"))
    page = contents.sections[0].pages[0]
    texts = contents.summary[0].so_what, page.title, page.so_what, page.figure.own_title
    assert [text.removeprefix(STALE_MARK).strip() for text in texts] == [BOTTOM_LINE, TITLE, SO_WHAT, "Tank losses"]
    assert (page.figure.x.limits, page.figure.y.log) == ((5, 20), True)
