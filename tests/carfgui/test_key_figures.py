from PySide6.QtWidgets import QLabel


def test_key_figures_take_more_lines_rather_than_be_cut_off(analyst):
    analyst.window.show_kind("lanchester")
    figures = analyst.settle().results.summary.key_figures
    values = [value for value in analyst.results.report.values if value.prominent]
    expected = {text for value in values for text in (value.label, value.text)}

    def lines_at(width):
        figures.setFixedWidth(width)
        analyst.qtbot.wait(20)
        shown = [each for each in figures.findChildren(QLabel) if each.isVisible()]
        assert {each.text() for each in shown} == expected
        assert all(each.width() >= each.sizeHint().width() for each in shown)
        assert all(figures.rect().contains(each.geometry()) for each in shown)
        return len({each.y() for each in shown})

    assert lines_at(900) == 2
    assert 2 < lines_at(350) < lines_at(200)
    assert lines_at(900) == 2
