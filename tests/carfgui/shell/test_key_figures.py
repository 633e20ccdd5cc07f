from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLabel

from engine.core.table import Value


def finish_layout(widget):
    """A change of size takes a pass of the event loop to reach each parent, however long those passes take."""
    while widget is not None:
        QApplication.processEvents()
        widget = widget.parentWidget()


def test_key_figures_take_more_lines_rather_than_be_cut_off(analyst):
    analyst.window.show_kind("lanchester")
    figures = analyst.settle().results.summary.key_figures
    values = [value for value in analyst.results.report.values if value.prominent]
    expected = {text for value in values for text in (value.label, value.text)}

    def lines_at(width):
        figures.setFixedWidth(width)
        finish_layout(figures)
        shown = [each for each in figures.findChildren(QLabel) if each.isVisible()]
        assert {each.text() for each in shown} == expected
        assert all(each.width() >= each.sizeHint().width() for each in shown)
        assert all(figures.rect().contains(each.geometry()) for each in shown)
        return len({each.y() for each in shown})

    assert lines_at(900) == 2
    assert 2 < lines_at(350) < lines_at(200)
    assert lines_at(900) == 2


def test_a_figure_that_comes_and_goes_does_not_move_the_plot_during_a_drag(analyst):
    figures = analyst.settle().results.summary.key_figures
    figures.setFixedWidth(150)

    def height_with(count):
        figures.show_values([Value("left", "Blue left at the end", 42.7)] * count)
        finish_layout(figures)
        return figures.height()

    low, high = height_with(1), height_with(2)
    assert low < high
    QTest.mousePress(figures, Qt.MouseButton.LeftButton)
    held = height_with(1)
    QTest.mouseRelease(figures, Qt.MouseButton.LeftButton)
    assert (held, height_with(1)) == (high, low)
