"""Follows the manual's tour. With the variable TOUR_PICTURES set, it also takes the tour's pictures afresh."""

import os
import re

from PIL import Image
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from carfgui.bundled import DOCS

TOUR = (DOCS / "tour.md").read_text("utf-8")


def test_the_window_does_what_the_tour_says(analyst):
    headlines, pictures = [], []

    def look(picture=None):
        headlines.append(analyst.report["headline"])
        if picture:
            photograph(picture)

    def photograph(picture, window=None):
        analyst.settle()
        pictures.append(picture)
        if os.environ.get("TOUR_PICTURES"):
            QTest.qWait(300)
            (window or analyst.window).grab().save(path := str(DOCS / "images" / f"{picture}.png"))
            Image.open(path).quantize(method=Image.Quantize.MEDIANCUT).save(path, optimize=True)

    look("carf")
    analyst.menu("View", "Overview")
    photograph("overview")
    analyst.click("Reserve for 90 days", analyst.window.overview.map)
    look("war-reserve")
    analyst.window.show_scenario("baseline")
    analyst.set_cell(analyst.field("groups", 0, "phases"), 0, "mttl", "15")
    look()
    analyst.window.show_scenario("reserve")
    look()
    analyst.menu("View", "What if")
    look("what-if")

    analyst.window.show_kind("judges")
    analyst.settle().click("Add judge")
    QTest.keyClicks(analyst.window.focusWidget(), "41 40=42 13")
    look("judges")
    analyst.press(Qt.Key.Key_Return)
    assert analyst.report["values"]["judges"] == 24
    analyst.window.show_kind("lanchester")
    look("lanchester")
    analyst.window.show_kind("carf")
    analyst.choose(analyst.tab.question, "Do independent estimates bear out the current CARFs?")
    look("cross-check")
    analyst.window.show_kind("availability")
    look("availability")

    with analyst.answering("Don't save"):
        analyst.menu("File", "New")
    analyst.window.show_kind("life-fit")
    with analyst.settle().answering("Replace the table"):
        analyst.paste(analyst.field("observations"), re.search(r"```text\n(.*?)```", TOUR, re.S)[1])
    look("life-fit")
    assert analyst.report["values"]["failures"] == 4

    def brief(dialog):
        analyst.qtbot.waitUntil(dialog.export_buttons[".pptx"].isEnabled, timeout=120_000)
        QTest.keyClicks(dialog.slides.so_what.box, "Without the reserve, the tanks run short after three weeks.")
        assert dialog.slides.preview.slide.title.text.startswith("Buy 91 items to fill the war reserve")
        dialog.resize(1240, 700)
        photograph("briefing", dialog)
        dialog.reject()

    with analyst.answering("Don't save", brief):
        analyst.menu("File", "Open the example")
        analyst.menu("Briefing", "Export…")

    assert set(re.findall(r"^> (.*)", TOUR, re.M)) <= set(headlines)
    assert re.findall(r"images/(.*)\.png", TOUR) == pictures


def test_its_pictures_fit_the_manuals_window(analyst):
    manual = analyst.window.manual
    manual.show_page("tour.md")
    QTest.qWait(50)
    assert manual.browser.document().size().height() > 6 * 400
    assert manual.browser.horizontalScrollBar().maximum() == 0
