"""The program as a whole. A launch is timed in a process of its own, so that imports count."""

import os
import subprocess
import sys
from functools import partial

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from carfgui.bundled import EXAMPLE_STUDY
from engine.study.model import Scenario, Study

BARE_WINDOW = """
import os, pyqtgraph
window = pyqtgraph.plot([1, 3, 2])
pyqtgraph.mkQApp().processEvents()
os._exit(0)
"""
OUR_WINDOW = """
import os, time
from carfgui import app

def until_done(application):
    window = next(each for each in application.topLevelWidgets() if isinstance(each, app.MainWindow))
    while not ({done}):
        application.processEvents()
        time.sleep(0.002)
    os._exit(0)

app.QApplication.exec = until_done
app.main([])
"""
BARE_DECK = """
import sys, pptx
from pptx.chart.data import XyChartData
from pptx.enum.chart import XL_CHART_TYPE

deck, data = pptx.Presentation(), XyChartData()
series = data.add_series("Line")
for x in range(100):
    series.add_data_point(x, x * x)
for _ in range(20):
    deck.slides.add_slide(deck.slide_layouts[5]).shapes.add_chart(XL_CHART_TYPE.XY_SCATTER, 0, 0, 10**6, 10**6, data)
deck.save(sys.argv[1])
"""


@pytest.fixture
def python(tmp_path):
    folders = {"XDG_CONFIG_HOME": str(tmp_path), "XDG_DATA_HOME": str(tmp_path)}

    def run(*arguments):
        subprocess.run([sys.executable, *arguments], env=os.environ | folders, check=True, capture_output=True)

    return run


@pytest.mark.skipif(sys.platform != "linux", reason="Only there can the user's folders be set aside")
def test_the_window_soon_appears(bench, python):
    shown, answered = (OUR_WINDOW.format(done=done) for done in ("window.isVisible()", "window.tab.results.is_current"))
    bare, shown, answered = (bench.seconds(partial(python, "-c", each), 7) for each in (BARE_WINDOW, shown, answered))
    assert bench.record("Launch to window", shown, "a bare pyqtgraph window", bare) < 1.5
    bench.record("Launch to the example's results", answered, "a bare pyqtgraph window", bare)


def test_the_example_deck(bench, python, tmp_path):
    ours = bench.seconds(partial(python, "-m", "carfgui.cli", "brief", EXAMPLE_STUDY, "--export", tmp_path / "a.pptx"))
    baseline = bench.seconds(partial(python, "-c", BARE_DECK, tmp_path / "bare.pptx"))
    bench.record("The example deck, with its runs", ours, "20 charts by python-pptx alone", baseline)
    assert ours < 10


def test_filtering_and_zooming(bench, analyst):
    items = [{"item": f"Item {row}", "quantity": 10 + row, "mttl": 50 + row} for row in range(5000)]
    analyst.window.document.reset(Study(scenarios=(Scenario("equipment-list", "List", {"items": items}),)), None)
    table, figure = analyst.settle().field("items"), analyst.results.figures.view
    table.find_bar.open.trigger()

    def filter_afresh():
        table.find_bar.box.clear()
        table.find_bar.rows_changed()
        table.find_bar.box.setText("42")
        table.view.grab()

    def zoom():
        QTest.keyClick(figure, Qt.Key.Key_Plus)
        figure.grab()

    filtering, zooming = bench.seconds(filter_afresh), bench.seconds(zoom)
    bench.record("Filter 5,000 rows, and paint", filtering, "painting alone", bench.seconds(table.view.grab))
    bench.record("A step of zoom, and paint", zooming, "painting alone", bench.seconds(figure.grab))
    assert max(filtering, zooming) < 0.1
