"""Points on other cores, points so far, and Cancel."""

import sys

import pytest

from engine.catalog import analysis_for
from engine.core import helper_process
from engine.core.progress import CancelledError, Progress
from engine.study.chain import raw_for_run
from engine.study.model import Study
from engine.what_if.solve import points
from engine.what_if.solve.inquiry import Inquiry
from tests.engine.what_if.test_modes import lost, vary, what_if
from tests.studies import MTTL, tanks

STUDY = Study(scenarios=(tanks(),))
INQUIRY = Inquiry(STUDY, "tanks", "expected_losses", [("tanks", MTTL)])
POINTS = [(float(mttl),) for mttl in range(40)]


@pytest.fixture
def helpers(monkeypatch):
    """Two cores, with a helper started at once. Lists the helpers."""
    started = []

    class Listed(helper_process.HelperProcess):
        def __init__(self):
            super().__init__()
            started.append(self._process)

    monkeypatch.setattr(helper_process, "usable_cores", lambda: 2)
    for name, value in {
        "_SECONDS_THAT_PAY": 0,
        "_SECONDS_TO_JUDGE": 0,
        "HelperProcess": Listed,
    }.items():
        monkeypatch.setattr(points, name, value)
    return started


def run_slowly_here(runner, until, progress=None):
    """After its first point, this thread does no more until something is so."""

    def wait():
        while not until() and not runner._is_over.wait(0.005):
            pass

    return runner.run(INQUIRY.chain(Progress()), progress or Progress(), wait)


def assert_all_right(answers):
    assert [answer.value for answer in answers[1:]] == pytest.approx([lost(mttl) for mttl in range(1, 40)])
    assert "must be at least" in answers[0].fault


def test_a_helper_gives_the_same_answers_and_is_gone_afterwards(helpers):
    runner = points.PointRunner(INQUIRY, POINTS)
    answers = run_slowly_here(runner, lambda: runner.answers[-1])
    assert runner._done_here == 1
    assert answers == [INQUIRY.answer(INQUIRY.chain(Progress()), point) for point in POINTS]
    assert_all_right(answers)
    assert helpers[0].wait(10) is not None


def test_the_points_of_a_helper_that_dies_are_run_here(helpers, monkeypatch):
    script = (
        "import pickle, sys; pickle.load(sys.stdin.buffer);"
        "pickle.dump('ready', sys.stdout.buffer); sys.stdout.flush(); pickle.load(sys.stdin.buffer)"
    )
    monkeypatch.setattr(helper_process, "_command", lambda: [sys.executable, "-c", script])
    assert_all_right(
        run_slowly_here(points.PointRunner(INQUIRY, POINTS), lambda: helpers and helpers[0].poll() is not None)
    )


def test_cancel_stops_the_helper(helpers):
    progress = Progress()
    progress.cancel()
    with pytest.raises(CancelledError):
        run_slowly_here(points.PointRunner(INQUIRY, POINTS), lambda: helpers, progress)
    assert helpers[0].wait(10) is not None


@pytest.mark.parametrize("mode", ["sweep", "goal", "tornado", "uncertainty"])
def test_a_cancelled_run_keeps_its_points_and_is_labelled_partial(mode):
    progress = Progress()
    ask = what_if(mode, "expected_losses", vary(MTTL, 20, 100), target=30)
    run = analysis_for("what-if").start(raw_for_run(ask, STUDY), progress)
    progress.listen(None, lambda _: progress.cancel())
    with pytest.raises(CancelledError):
        run.report()
    report = run.cancelled_report()
    assert (report.complete, report.to_dict()["values"]["points"], report.to_dict()["values"]["solution"]) == (
        False,
        1,
        None,
    )
    assert report.headline.startswith("Partial (1 ")
