"""The evaluator with no window: the test's own thread owns it, and takes its news from a queue."""

import queue
import threading
from dataclasses import replace

import pytest

from engine.carf import exposed
from engine.core.columns import ColumnCache
from engine.core.comparison import Compared, comparison_table, overlay
from engine.core.errors import InputError
from engine.core.input_tables import about_table
from engine.study.evaluator import Evaluator, evaluate
from engine.study.job import RunJob
from engine.study.model import Scenario, Study
from engine.study.workers import MAX_WORKERS, Watcher

REAL = exposed.ANALYSIS


def tanks(quantity):
    return Scenario("carf", f"{quantity} tanks", {**REAL.example.inputs, "quantity": quantity})


class Desk:
    """A `carf` of under 100 items offers its result so far, and then works on until the gate opens."""

    def __init__(self):
        self.gate, self.news, self.begun = threading.Event(), queue.Queue(), []
        self.at_work, self.most_at_work = set(), 0
        self.evaluator = Evaluator(Watcher(self.news.put, lambda *_: None, lambda: None))

    def solve(self, inputs, progress):
        self.at_work.add(inputs.quantity)
        self.most_at_work = max(self.most_at_work, len(self.at_work))
        try:
            result = REAL.solve(inputs, progress)
            progress.offer(result.so_far)
            self.begun.append(inputs.quantity)
            while inputs.quantity < 100 and not self.gate.wait(0.002):
                progress.advance(0.5)
            return result
        finally:
            self.at_work.discard(inputs.quantity)

    def wait_until(self, is_so):
        while not is_so():
            self.news.get(timeout=60)()

    def finish(self):
        self.gate.set()
        self.wait_until(lambda: self.evaluator.fraction_done is None)


@pytest.fixture
def desk(monkeypatch):
    desk = Desk()
    monkeypatch.setattr(exposed, "ANALYSIS", replace(REAL, solve=desk.solve))
    yield desk
    desk.evaluator.shut_down()


def fill_the_workers(desk, count):
    scenarios = [tanks(quantity) for quantity in range(1, count + 1)]
    for scenario in scenarios:
        desk.evaluator.request(scenario)
    desk.wait_until(lambda: len(desk.begun) >= min(count, MAX_WORKERS))
    return scenarios


def test_many_scenarios_share_a_few_workers_and_all_finish(desk):
    scenarios = fill_the_workers(desk, 5 * MAX_WORKERS)
    desk.finish()
    assert desk.most_at_work == MAX_WORKERS
    for scenario in scenarios:
        assert desk.evaluator.outcome(scenario).report.to_dict() == REAL.run(scenario.inputs).to_dict()


def test_the_scenario_on_show_does_not_wait_behind_long_runs_and_none_of_those_is_lost(desk):
    long_runs, quick = fill_the_workers(desk, 2 * MAX_WORKERS), tanks(500)
    for _ in range(3):
        desk.evaluator.request(quick, on_show=True)
    desk.wait_until(lambda: not desk.evaluator.outcome(quick).running)
    assert all(desk.evaluator.outcome(each).running for each in long_runs)
    desk.finish()
    assert all(desk.evaluator.outcome(each).report.complete for each in (quick, *long_runs))
    assert (desk.most_at_work, len(desk.begun)) == (MAX_WORKERS, len(long_runs) + 2)


def test_a_worker_gives_way_after_a_result_so_far_and_not_after_the_last(desk):
    pauses = []
    desk.evaluator = Evaluator(Watcher(desk.news.put, lambda *_: None, lambda: None, lambda: pauses.append("paused")))
    fill_the_workers(desk, 1)
    desk.finish()
    assert pauses == ["paused"]


def test_of_many_quick_edits_only_the_last_is_run(desk):
    (first,) = fill_the_workers(desk, 1)
    edits = [replace(first, inputs=tanks(quantity).inputs) for quantity in (200, 300, 400)]
    for edited in edits:
        desk.evaluator.request(edited, on_show=True)
    desk.finish()
    assert desk.begun == [1, 400]
    assert [desk.evaluator.outcome(each) is not None for each in (first, *edits)] == [False, False, False, True]


def test_a_cancelled_run_is_labelled_partial_everywhere_and_one_that_was_waiting_has_nothing(desk):
    first, *_, waiting = fill_the_workers(desk, MAX_WORKERS + 1)
    desk.evaluator.cancel()
    desk.wait_until(lambda: desk.evaluator.fraction_done is None)
    assert (desk.evaluator.outcome(waiting).cancelled, desk.evaluator.outcome(waiting).report) == (True, None)
    report = desk.evaluator.outcome(first).report
    assert all(text.startswith("Partial (") for text in (report.headline, *(f.finding for f in report.figures)))
    assert "partial" in about_table(report).columns[1].cells[1]
    compared = [Compared("Cut short", 0, report), Compared("Whole", 1, REAL.run(first.inputs))]
    assert [column.label for column in comparison_table(compared).columns[2:]] == ["Cut short (partial)", "Whole"]
    assert "Cut short (partial) and Whole" in overlay(report.figures[0], compared).finding


def test_equal_inputs_are_not_run_again_but_a_partial_report_is_not_reused(desk):
    (cancelled,) = fill_the_workers(desk, 1)
    desk.evaluator.cancel()
    desk.wait_until(lambda: desk.evaluator.fraction_done is None)
    for scenario in (tanks(200), tanks(1), tanks(200), tanks(1)):
        desk.evaluator.request(scenario)
        desk.finish()
        assert desk.evaluator.outcome(scenario).report.complete
    assert desk.begun == [1, 200, 1]
    assert not desk.evaluator.outcome(cancelled).report.complete


def test_true_is_not_taken_for_a_remembered_1():
    one, true = tanks(1), tanks(True)
    found = evaluate(Study(), [one, true])
    assert "of 1 " in found[one.id].headline
    assert isinstance(found[true.id], InputError)


def test_with_no_watcher_a_fault_in_the_program_is_raised(monkeypatch):
    monkeypatch.setattr(exposed, "ANALYSIS", replace(REAL, solve=lambda *_: 1 / 0))
    with pytest.raises(ZeroDivisionError):
        evaluate(Study(), [tanks(5)])


def test_a_job_that_is_cancelled_while_its_inputs_are_checked_is_no_error():
    job = RunJob(tanks(58), Study(), True, ColumnCache())
    job.progress.cancel()
    outcome = job.work()
    assert (outcome.cancelled, outcome.error, outcome.report) == (True, None, None)
