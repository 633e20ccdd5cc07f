import pytest
from PySide6.QtCore import QPoint, Qt, QUrl
from PySide6.QtWidgets import QApplication

from carfgui.bundled import DOCS
from carfgui.shell.manual.search import all_sections, sections_with

Key = Qt.Key


@pytest.fixture
def manual(analyst, qtbot):
    analyst.menu("Help", "Manual")
    qtbot.waitUntil(analyst.window.manual.isActiveWindow)
    return analyst.window.manual


@pytest.fixture
def search(manual, qtbot):
    def by_keyboard(words, *keys):
        qtbot.keyClick(QApplication.focusWidget(), Key.Key_F, Qt.KeyboardModifier.ControlModifier)
        qtbot.keyClicks(QApplication.focusWidget(), words)
        for key in keys:
            qtbot.keyClick(QApplication.focusWidget(), key)

    return by_keyboard


def top_line(browser):
    return browser.cursorForPosition(QPoint(30, 10)).block().text()


def highlighted(browser):
    return {selection.cursor.selectedText().lower() for selection in browser.extraSelections()}


def is_a_highlight_in_view(browser):
    view = browser.viewport().rect()
    return any(view.contains(browser.cursorRect(selection.cursor)) for selection in browser.extraSelections())


def test_f1_opens_at_the_question_on_show(analyst):
    analyst.window.show_kind("war-reserve")
    analyst.menu("Help", "Help on this tab")
    assert top_line(analyst.window.manual.browser) == "What must a whole force stock, ship and buy?"
    analyst.window.show_kind("carf")
    analyst.menu("Help", "Help on this tab")
    assert top_line(analyst.window.manual.browser) == "How many of these items will we lose?"


def test_a_heading_that_is_not_there_opens_the_top_of_the_page(manual):
    manual.show_page("carf.md", "What mean time to loss does a CARF imply?")
    manual.show_page("carf.md", "No such heading")
    assert manual.browser.verticalScrollBar().value() == 0


@pytest.mark.parametrize(
    ("link", "heading"), [("links.md#send-to", "Send to"), ("reference.md#routes-of-send-to", "Routes of Send to")]
)
def test_a_link_to_a_heading_goes_there(manual, link, heading):
    manual.browser.setSource(QUrl(link))
    assert top_line(manual.browser) == heading


def test_a_search_goes_to_its_hit_and_highlights_the_words(manual, search):
    search("Latin HYPERCUBE", Key.Key_Return)
    first = manual.search.tree.topLevelItem(0)
    assert (first.text(0), first.text(1)) == ("What if", "What if an input were different? › Method and limits")
    assert manual.browser.source().fileName() == "whatif.md"
    assert highlighted(manual.browser) == {"latin", "hypercube"}
    assert is_a_highlight_in_view(manual.browser)


def test_a_hit_far_down_a_long_table_is_brought_into_view(manual, search):
    search("priority_exponent", Key.Key_Return)
    assert manual.browser.source().fileName() == "reference.md"
    assert is_a_highlight_in_view(manual.browser)


def test_the_arrow_keys_step_through_the_hits(manual, search):
    search("breakpoint", Key.Key_Down)
    second = sections_with("breakpoint")[1]
    start = manual.browser.headings()[second.number].position()
    assert manual.search.current == second
    assert min(each.cursor.position() for each in manual.browser.extraSelections()) > start


def test_escape_ends_the_search_and_then_closes_the_manual(manual, search, qtbot):
    search("breakpoint", Key.Key_Return, Key.Key_Escape)
    assert (manual.isVisible(), manual.search.tree.isVisible(), highlighted(manual.browser)) == (True, False, set())
    qtbot.keyClick(QApplication.focusWidget(), Key.Key_Escape)
    assert not manual.isVisible()


def test_the_window_can_be_closed_during_a_search(manual, search):
    search("breakpoint")
    assert manual.close()


@pytest.mark.parametrize("words", ["<b>zebra</b>", ".*(zebra[", "zebra\\"])
def test_what_is_typed_is_neither_markup_nor_a_pattern(manual, search, words):
    search(words, Key.Key_Return)
    assert (manual.search.box.text(), manual.tally.text()) == (words, "Nothing found.")
    assert manual.browser.source().fileName() == "README.md"


def test_the_guides_come_before_the_reference_and_the_developers_pages():
    pages = [section.page for section in sections_with("what-if")]
    assert pages.index("whatif.md") < pages.index("reference.md") < pages.index("architecture.md")


def test_the_address_of_a_link_is_not_searched():
    assert [section.page for section in sections_with("importing.md#units")] == []


def test_the_search_and_the_browser_see_the_same_headings(manual):
    for page in DOCS.glob("*.md"):
        manual.show_page(page.name)
        indexed = [section.headings[-1] for section in all_sections() if section.page == page.name]
        assert [block.text() for block in manual.browser.headings()] == indexed
