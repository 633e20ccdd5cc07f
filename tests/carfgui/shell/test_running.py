import sys
import threading
from dataclasses import replace

import pytest

from carfgui.shell.faults import FaultReporter
from engine.carf import exposed


@pytest.fixture
def slow(analyst, monkeypatch):
    """From now on `carf` offers its result so far, then waits for the gate. Notes each run that gets past it."""
    analyst.menu("File", "New")
    analyst.settle()
    gate, finished = threading.Event(), []
    real = exposed.ANALYSIS

    def solve(inputs, progress):
        result = real.solve(inputs, progress)
        progress.offer(result.so_far)
        while not gate.wait(0.002):
            progress.advance(0.5)
        progress.check()
        finished.append(inputs.quantity)
        return result

    monkeypatch.setattr(exposed, "ANALYSIS", replace(real, solve=solve))
    yield gate, finished
    gate.set()


def test_an_edit_cancels_the_run_before_it(analyst, slow):
    gate, finished = slow
    analyst.type_in(analyst.field("quantity"), "123")
    assert not analyst.results.is_current
    gate.set()
    assert "of 123 tanks" in analyst.report["headline"]
    assert finished == [123]


def test_cancel_keeps_the_partial_results_and_says_so(analyst, slow, qtbot):
    analyst.type_in(analyst.field("quantity"), "5")
    qtbot.waitUntil(lambda: analyst.window.activity.isVisible() and analyst.results.is_current)
    analyst.click("Cancel", analyst.window.activity)
    assert analyst.report["headline"].startswith("Partial (cancelled before the end). Expect")
    assert analyst.results.notice.text() == "Cancelled. These are the results so far."
    slow[0].set()
    analyst.menu("Edit", "Run")
    assert "of 5 tanks" in analyst.report["headline"]


def test_a_search_checks_its_inputs_but_waits_for_run(analyst, monkeypatch):
    monkeypatch.setattr(exposed, "ANALYSIS", replace(exposed.ANALYSIS, on_demand=True))
    analyst.type_in(analyst.field("quantity"), "0")
    assert "at least 1" in analyst.settle().results.notice.text()
    analyst.type_in(analyst.field("quantity"), "9")
    assert not analyst.settle().results.is_current
    analyst.click("Run", analyst.results)
    assert "of 9 tanks" in analyst.report["headline"]


def test_closing_stops_a_long_run(analyst, slow):
    before = set(threading.enumerate())
    analyst.type_in(analyst.field("quantity"), "5")
    with analyst.answering("Don't save"):
        assert analyst.window.close()
    assert not [thread for thread in set(threading.enumerate()) - before if type(thread) is threading.Thread]


def test_no_run_starts_once_the_window_is_closing(analyst):
    analyst.window.runner.evaluator.shut_down()
    analyst.field("quantity").report(7)
    assert analyst.window.runner.evaluator.outcome(analyst.tab.scenario) is None


def test_an_unexpected_exception_is_shown_and_logged_and_the_study_stays(analyst, monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "excepthook", sys.excepthook)
    monkeypatch.setattr(threading, "excepthook", threading.excepthook)
    analyst.menu("File", "New")
    FaultReporter(analyst.settle().window, tmp_path / "errors.log")
    with monkeypatch.context() as fault, analyst.answering("OK"):
        fault.setattr(exposed, "ANALYSIS", replace(exposed.ANALYSIS, solve=lambda *_: 1 / 0))
        analyst.field("quantity").report(7)
        analyst.settle()
    assert "ZeroDivisionError" in analyst.messages[0]
    assert "Traceback" in (tmp_path / "errors.log").read_text("utf-8")
    analyst.type_in(analyst.field("days"), "10")
    assert "of 7 tanks" in analyst.report["headline"]
