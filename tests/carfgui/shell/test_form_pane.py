import pytest
from PySide6.QtGui import QFont
from PySide6.QtWidgets import QApplication, QScrollArea


@pytest.fixture
def larger_font(application):
    usual = application.font()
    larger = QFont(usual)
    larger.setPointSizeF(usual.pointSizeF() * 1.2)
    application.setFont(larger)
    yield
    application.setFont(usual)


def cut_off(analyst):
    return analyst.tab.findChild(QScrollArea).horizontalScrollBar().maximum()


@pytest.mark.parametrize("kind", ["judges", "war-reserve"])
def test_a_larger_font_on_a_small_screen_cuts_off_no_form(larger_font, analyst, qtbot, kind):
    analyst.window.resize(1280, 640)  # What is left of 1920 by 1080 at 150%.
    analyst.window.show_kind(kind)
    analyst.settle()
    qtbot.waitUntil(lambda: cut_off(analyst) == 0)
    assert analyst.results.width() > 0.4 * analyst.window.width()


def test_a_pane_stays_where_the_user_put_it(analyst):
    analyst.window.show_kind("judges")
    analyst.settle().tab.moveSplitter(1, 1)
    width = analyst.tab.sizes()[0]
    QApplication.processEvents()
    analyst.settle()
    assert cut_off(analyst) > 0
    assert analyst.tab.sizes()[0] == width
