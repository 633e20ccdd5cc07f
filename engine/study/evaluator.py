"""Running a study's scenarios, for the window, the briefing and the command line alike."""

import threading
from collections import deque
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass
from functools import partial

from engine.catalog import analysis_for
from engine.core.columns import ColumnCache
from engine.core.errors import InputError
from engine.core.measures import UNSTATED, Measures
from engine.core.report import Report
from engine.study.job import Job, Outcome
from engine.study.model import Scenario, Study

MAX_WORKERS = 4
"""Python's threads take turns, so more would be no faster, and each may hold a large table."""
_MAX_REMEMBERED = 4
"""Finished reports that are kept, so that an undo or a copy of a scenario needs no new run."""
_SECONDS_TO_STOP = 5


@dataclass(frozen=True)
class Watcher:
    """Whoever follows scenarios that run in the background."""

    post: Callable[[Callable[[], None]], None]
    """Called from a worker, to have a function called soon on the thread that owns the evaluator."""
    on_outcome: Callable[[str, Outcome], None]
    """The scenario with this id has a new outcome."""
    on_activity: Callable[[], None]
    """Work has begun, advanced or ended."""
    give_way: Callable[[], None] = lambda: None
    """Called from a worker that has just posted a result so far. It may hold the worker back while that is drawn."""


class Evaluator:
    """It hands out only the results of the very inputs that are asked about. One thread owns it, so it needs no lock.

    With a watcher, scenarios run on at most `MAX_WORKERS` threads, one to a scenario. A newer request for a scenario
    cancels the older, and starts when that has stopped. With no watcher, each request is run before it returns.
    """

    def __init__(self, watcher: Watcher | None = None) -> None:
        self._watcher = watcher
        self._measures = UNSTATED
        self._latest: dict[str, Job] = {}
        self._waiting: list[Job] = []
        self._at_work: dict[Job, threading.Thread] = {}
        self._columns: dict[str, ColumnCache] = {}
        self._remembered: deque[Report] = deque(maxlen=_MAX_REMEMBERED)
        self._is_shut_down = False

    @property
    def fraction_done(self) -> float | None:
        """Of the slowest run, or None if nothing is running."""
        return min((job.fraction for job in self._latest.values() if job.outcome.running), default=None)

    def outcome(self, scenario: Scenario) -> Outcome | None:
        """None unless these very inputs have been asked for."""
        job = self._latest.get(scenario.id)
        return job.outcome if job and job.scenario.inputs is scenario.inputs else None

    def request(self, scenario: Scenario, *, demanded: bool = False, on_show: bool = False) -> None:
        """Run a scenario, unless that is done or in hand. A search waits until it is `demanded`.

        The one `on_show` does not queue. If every worker is busy, the run that began last gives way and starts again.
        """
        if self._is_shut_down:
            return
        if demanded or self.outcome(scenario) is None:
            self._enqueue(scenario, demanded)
        if on_show and (job := self._latest[scenario.id]) in self._waiting:
            self._put_first(job)
        self._start_waiting()

    def use_measures(self, measures: Measures) -> None:
        """Forget the results that are worded in another currency or in other units."""
        if measures != self._measures:
            self._measures = measures
            for job in list(self._latest.values()):
                if analysis_for(job.scenario.kind).is_measured:
                    self._forget(job.scenario.id)

    def keep_only(self, current: Collection[Scenario]) -> None:
        """Stop and forget the work on inputs that are no longer anyone's."""
        inputs = {scenario.id: scenario.inputs for scenario in current}
        for job in list(self._latest.values()):
            if inputs.get(job.scenario.id) is not job.scenario.inputs:
                self._forget(job.scenario.id)
        self._columns = {scenario_id: cache for scenario_id, cache in self._columns.items() if scenario_id in inputs}
        self._announce_activity()

    def cancel(self) -> None:
        """Stop every run, and keep what each has finished."""
        for job in self._latest.values():
            job.progress.cancel()

    def shut_down(self) -> None:
        """For good. A closing window can still report an edit, and its run would outlive the window."""
        self._is_shut_down = True
        self.keep_only([])
        for thread in self._at_work.values():
            thread.join(_SECONDS_TO_STOP)

    def _enqueue(self, scenario: Scenario, demanded: bool) -> None:
        self._forget(scenario.id)
        columns = self._columns.setdefault(scenario.id, ColumnCache())
        job = self._latest[scenario.id] = Job(scenario, demanded, self._measures, columns)
        self._waiting.append(job)
        self._announce_activity()

    def _put_first(self, job: Job) -> None:
        self._waiting.remove(job)
        self._waiting.insert(0, job)
        if len(self._at_work) == MAX_WORKERS and all(each.is_wanted for each in self._at_work):
            youngest = next(reversed(self._at_work))
            self._enqueue(youngest.scenario, youngest.demanded)

    def _forget(self, scenario_id: str) -> None:
        if job := self._latest.pop(scenario_id, None):
            job.abandon()
            self._waiting = [each for each in self._waiting if each is not job]

    def _start_waiting(self) -> None:
        for job in list(self._waiting):
            is_free = all(each.scenario.id != job.scenario.id for each in self._at_work)
            if is_free and len(self._at_work) < MAX_WORKERS:
                self._waiting.remove(job)
                self._start(job)

    def _start(self, job: Job) -> None:
        if self._watcher is None:
            self._receive(job, job.work(tuple(self._remembered)))
            return
        watcher, remembered = self._watcher, tuple(self._remembered)

        def tell(news: float | Outcome) -> None:
            watcher.post(partial(self._receive, job, news))
            if isinstance(news, Outcome) and news.running:
                watcher.give_way()

        self._at_work[job] = threading.Thread(target=lambda: tell(job.work(remembered, tell)), daemon=True)
        self._at_work[job].start()

    def _receive(self, job: Job, news: float | Outcome) -> None:
        if not isinstance(news, Outcome):
            job.fraction = news
            self._announce_activity()
            return
        job.outcome = news
        if not news.running:
            self._finish(job)
        self._announce_activity()
        if self._watcher and job.is_wanted:
            self._watcher.on_outcome(job.scenario.id, news)

    def _finish(self, job: Job) -> None:
        job.progress.keep(None)  # Let go of its partial results.
        if job.outcome.report and job.outcome.report.complete:
            self._remembered.append(job.outcome.report)
        self._at_work.pop(job, None)
        self._start_waiting()

    def _announce_activity(self) -> None:
        if self._watcher:
            self._watcher.on_activity()


def evaluate(study: Study, scenarios: Iterable[Scenario]) -> dict[str, Report | InputError]:
    """Each scenario's report or the fault in its inputs, by its id. They run in turn on this thread, searches too."""
    evaluator = Evaluator()
    evaluator.use_measures(study.measures)
    found: dict[str, Report | InputError] = {}
    for scenario in scenarios:
        evaluator.request(scenario, demanded=True)
        match evaluator.outcome(scenario):
            case Outcome(report=Report() as result) | Outcome(error=InputError() as result):
                found[scenario.id] = result
            case Outcome(error=Exception() as fault):
                raise fault
    return found
