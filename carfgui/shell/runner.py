"""Running scenarios in the background, so that only results for the current inputs are ever handed out."""

import sys
import threading
from collections.abc import Collection
from dataclasses import dataclass, field, replace

from PySide6.QtCore import QObject, Qt, Signal

from engine.catalog import analysis_for
from engine.core.columns import ColumnCache
from engine.core.errors import InputError
from engine.core.measures import UNSTATED, Measures
from engine.core.progress import CancelledError, Progress
from engine.core.raw import Raw
from engine.core.report import Report
from engine.core.validation import validate
from engine.study.model import Scenario

_SECONDS_TO_STOP = 5


@dataclass(frozen=True)
class Outcome:
    """What has come of one set of inputs so far."""

    report: Report | None = None
    error: Exception | None = None
    running: bool = False
    cancelled: bool = False
    awaits_run: bool = False
    """The inputs are valid, and the analysis runs only on demand."""


@dataclass(eq=False)
class _Job:
    scenario: Scenario
    demanded: bool
    measures: Measures
    cache: ColumnCache
    progress: Progress = field(default_factory=Progress)
    thread: threading.Thread | None = None
    outcome: Outcome = field(default_factory=lambda: Outcome(running=True))
    fraction: float = 0.0


class Runner(QObject):
    """A scenario has at most one thread. A newer request cancels the older one and starts when it has stopped."""

    updated = Signal(str)
    """The outcome of the scenario with this id has changed."""
    activity_changed = Signal()
    _heard = Signal(object, object)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._latest: dict[str, _Job] = {}
        self._in_thread: dict[str, _Job] = {}
        self._measures = UNSTATED
        self._is_shut_down = False
        self._caches: dict[str, ColumnCache] = {}
        self._heard.connect(self._receive, Qt.ConnectionType.QueuedConnection)

    @property
    def fraction_done(self) -> float | None:
        """Of the slowest run, or None if nothing is running."""
        return min((job.fraction for job in self._latest.values() if job.outcome.running), default=None)

    def outcome(self, scenario: Scenario) -> Outcome | None:
        """None unless these very inputs have been asked for."""
        job = self._latest.get(scenario.id)
        return job.outcome if job and job.scenario.inputs is scenario.inputs else None

    def request(self, scenario: Scenario, *, demanded: bool = False) -> None:
        if not self._is_shut_down and (demanded or self.outcome(scenario) is None):
            self._forget(scenario.id)
            cache = self._caches.setdefault(scenario.id, ColumnCache())
            self._latest[scenario.id] = _Job(scenario, demanded, self._measures, cache)
            self._start_if_free(scenario.id)
            self.activity_changed.emit()

    def use_measures(self, measures: Measures) -> None:
        """Forget the results that are worded in another currency or in other units."""
        if measures != self._measures:
            self._measures = measures
            for job in list(self._latest.values()):
                if analysis_for(job.scenario.kind).is_measured:
                    self._forget(job.scenario.id)

    def keep_only(self, current: Collection[Scenario]) -> None:
        """Stop and forget the work on inputs that are no longer anyone's."""
        inputs: dict[str, Raw] = {scenario.id: scenario.inputs for scenario in current}
        for job in list(self._latest.values()):
            if inputs.get(job.scenario.id) is not job.scenario.inputs:
                self._forget(job.scenario.id)
        self._caches = {scenario_id: cache for scenario_id, cache in self._caches.items() if scenario_id in inputs}
        self.activity_changed.emit()

    def cancel(self) -> None:
        """Stop every run, and keep what each has finished."""
        for job in self._latest.values():
            job.progress.cancel()

    def shut_down(self) -> None:
        """For good. A closing window can still report an edit, and its run would outlive this object."""
        self._is_shut_down = True
        self.keep_only([])
        for job in self._in_thread.values():
            if job.thread:
                job.thread.join(_SECONDS_TO_STOP)

    def _forget(self, scenario_id: str) -> None:
        if job := self._latest.pop(scenario_id, None):
            job.progress.cancel()

    def _start_if_free(self, scenario_id: str) -> None:
        job = self._latest.get(scenario_id)
        if job and job.thread is None and scenario_id not in self._in_thread:
            job.thread = threading.Thread(target=self._work, args=(job,), daemon=True)
            self._in_thread[scenario_id] = job
            job.thread.start()

    def _work(self, job: _Job) -> None:
        """The only method that runs off the GUI thread."""
        job.progress.listen(
            on_advance=lambda fraction: self._heard.emit(job, fraction),
            on_partial=lambda report: self._heard.emit(job, Outcome(report, running=True)),
        )
        try:
            outcome = self._outcome_of(job)
        except Exception as error:
            outcome = Outcome(error=error)
        job.progress.listen(None, None)
        self._heard.emit(job, outcome)

    def _outcome_of(self, job: _Job) -> Outcome:
        scenario = job.scenario
        analysis = analysis_for(scenario.kind)
        try:
            if analysis.on_demand and not job.demanded:
                validate(analysis.inputs, scenario.inputs)
                return Outcome(awaits_run=True)
            return Outcome(analysis.run(analysis.with_measures(scenario.inputs, job.measures), job.progress, job.cache))
        except CancelledError:
            partial = job.progress.partial_report() if self._latest.get(scenario.id) is job else None
            return Outcome(partial and replace(partial, inputs=scenario.inputs, measures=job.measures), cancelled=True)
        except InputError as error:
            return Outcome(error=InputError(str(error), error.problems))  # Without the frames that it holds.

    def _receive(self, job: _Job, news: float | Outcome) -> None:
        scenario_id = job.scenario.id
        if isinstance(news, Outcome):
            job.outcome = news
            if not news.running:
                del self._in_thread[scenario_id]
                self._start_if_free(scenario_id)
        else:
            job.fraction = news
        self.activity_changed.emit()
        if isinstance(news, Outcome) and self._latest.get(scenario_id) is job:
            job.progress = job.progress if news.running else Progress()  # Let go of its partial results.
            self.updated.emit(scenario_id)
            if news.error and not isinstance(news.error, InputError):
                sys.excepthook(type(news.error), news.error, news.error.__traceback__)
