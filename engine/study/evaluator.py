"""Running a study's scenarios through their links, for the window, the briefing and the command line alike."""

from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import replace

from engine.catalog import WHAT_IF, analysis_for
from engine.core.columns import ColumnCache
from engine.core.errors import InputError, first_fault
from engine.core.report import Report
from engine.core.wording import listed
from engine.study.graph import LinkGraph, sources_of
from engine.study.job import DeliveryJob, Job, Outcome, RunJob
from engine.study.model import Scenario, Study
from engine.study.workers import Watcher, Workers

_MAX_REMEMBERED = 8
"""Finished reports that are kept, so that an undo or a copy of a scenario needs no new run."""
_NOT_ASKED, _PENDING = Outcome(), Outcome(running=True)


class Evaluator:
    """It hands out only results that are current. One thread owns it, so it needs no lock.

    A scenario with links first has a delivery, once its sources are ready, and then a run. An edit drops the
    deliveries of all that depend on it. A run is dropped only if its own inputs then turn out to have changed.

    With a watcher, the work is done on threads. With none, each request is met before it returns.
    """

    def __init__(self, watcher: Watcher | None = None) -> None:
        self._watcher, self._workers = watcher, Workers(watcher, self._receive)
        self._study, self._graph = Study(), LinkGraph(())
        self._scenarios: dict[str, Scenario] = {}
        self._runs: dict[str, RunJob] = {}
        self._deliveries: dict[str, DeliveryJob] = {}
        self._asked: dict[str, bool] = {}
        """The scenarios whose runs have yet to begin, and whether each is demanded."""
        self._unreached: set[str] = set()
        """Those that an edit has yet to reach. They need a delivery, even if nobody asks for a run."""
        self._is_flowing = False
        """Whether those deliveries may begin. Until the edits pause, they would slow the scenario on show."""
        self._on_show = ""
        self._outcomes: dict[str, Outcome] = {}
        self._completed: dict[str, tuple[Outcome, DeliveryJob, Outcome]] = {}
        """For a linked scenario: its run's outcome, its delivery, and the two together."""
        self._columns: dict[str, ColumnCache] = {}
        self._remembered: deque[Report] = deque(maxlen=_MAX_REMEMBERED)
        self._is_shut_down = False

    @property
    def fraction_done(self) -> float | None:
        """Of the slowest job, or None if nothing is running."""
        fractions = (job.fraction for job in self._jobs() if job.outcome.running)
        return min(fractions, default=0.0 if self._unreached else None)

    def outcome(self, scenario: Scenario) -> Outcome | None:
        """None unless these very inputs have been asked for."""
        known, outcome = self._scenarios.get(scenario.id), self._outcomes.get(scenario.id, _NOT_ASKED)
        return outcome if known and known.inputs is scenario.inputs and outcome is not _NOT_ASKED else None

    def current(self, scenario_id: str) -> Scenario:
        """With whatever its links have brought."""
        return self._scenarios[scenario_id]

    def use(self, study: Study) -> None:
        """The study as it now is. Work on anything that has changed is stopped and forgotten."""
        self._take(study)
        self._advance(is_quiet=True)

    def request(self, scenario: Scenario, *, demanded: bool = False, on_show: bool = False) -> None:
        """Run a scenario and what it depends on, unless that is done or in hand. A search waits until it is `demanded`.

        The one `on_show` does not queue. If every worker is busy, the job that began last gives way and starts again.
        """
        if self._scenarios.get(scenario.id) is not scenario:
            self._take(self._study.with_scenario(scenario))
        for key in self._graph.chain_to(scenario.id) if demanded else ():
            for jobs in (self._runs, self._deliveries):
                if key in jobs and jobs[key].outcome.cancelled:
                    del jobs[key]
        self._asked[scenario.id] = demanded or self._asked.get(scenario.id, False)
        self._on_show = scenario.id if on_show else self._on_show
        self._advance()

    def cancel(self) -> None:
        """Stop every run, and keep what each has finished."""
        self._asked.clear()
        self._unreached.clear()
        for job in self._jobs():
            if job.outcome.running:
                job.progress.cancel()
        self._advance()

    def shut_down(self) -> None:
        """For good. A closing window can still report an edit, and its run would outlive the window."""
        self.use(Study())
        self._is_shut_down = True
        self._workers.join()

    def _jobs(self) -> list[Job]:
        return [*self._runs.values(), *self._deliveries.values()]

    def _take(self, study: Study) -> None:
        old, new = self._scenarios, {scenario.id: scenario for scenario in study.scenarios}
        changed = {key for key in old.keys() | new.keys() if not _is_same(old.get(key), new.get(key))}
        if study.measures != self._study.measures:
            remeasured = {key for key, each in new.items() if analysis_for(each.kind).is_measured}
            changed |= remeasured
            _drop(self._runs, remeasured)
        self._study, self._scenarios, self._graph = study, new, LinkGraph(study.scenarios)
        _drop(
            self._runs, [k for k, run in self._runs.items() if k not in new or new[k].inputs is not run.scenario.inputs]
        )
        _drop(self._deliveries, changed)
        self._outdate(self._graph.downstream(changed) | {k for k, s in new.items() if changed & set(sources_of(s))})
        self._unreached &= new.keys()
        if self._watcher and (edited := changed & old.keys()):
            self._unreached |= (edited | self._graph.downstream(edited)) & new.keys()
            self._is_flowing = self._watcher.when_idle is None
            if self._watcher.when_idle:
                self._watcher.when_idle(self._flow)
        self._asked = {key: is_demanded for key, is_demanded in self._asked.items() if key not in changed}
        self._columns = {key: cache for key, cache in self._columns.items() if key in new}

    def _flow(self) -> None:
        self._is_flowing = True
        self._advance()

    def _outdate(self, keys: set[str]) -> None:
        """Something that these depend on has changed."""
        keys = keys | self._graph.downstream(keys)
        _drop(self._deliveries, keys)
        _drop(self._runs, [key for key in keys if self._scenarios[key].kind == WHAT_IF.kind])

    def _advance(self, *, is_quiet: bool = False) -> None:
        """Start whatever can be started, and tell the watcher what has changed, unless it made that change itself."""
        if self._is_shut_down:
            return
        before = self._outcomes
        self._plan()
        if self._watcher is None:
            while job := self._workers.next_waiting():
                self._record(job, job.work())
                self._plan()
            return
        urgent = self._graph.chain_to(self._on_show) if self._on_show in self._scenarios else []
        if giving_way := self._workers.put_first(urgent):
            self._start_again(giving_way)
        self._workers.start_waiting()
        news = [key for key, outcome in self._outcomes.items() if not _says_the_same(before.get(key), outcome)]
        self._watcher.on_activity()
        for key in () if is_quiet else news:
            self._watcher.on_outcome(key, self._outcomes.get(key, _NOT_ASKED))

    def _start_again(self, job: Job) -> None:
        job.abandon()
        again = replace(job)
        if isinstance(again, RunJob):
            self._runs[job.scenario.id] = again
        elif isinstance(again, DeliveryJob):
            self._deliveries[job.scenario.id] = again
        self._workers.add(again)

    def _plan(self) -> None:
        """Work out each scenario's outcome from those of its sources, and queue the jobs that are due."""
        to_deliver, to_run = self._needs()
        self._outcomes = {}
        for key in self._graph.order:
            scenario = self._scenarios[key]
            hold_up = self._hold_up(scenario, is_needed=key in to_deliver)
            if hold_up is None and key in to_run:
                self._ensure_run(scenario, demanded=to_run[key])
            if hold_up is not _NOT_ASKED and not (hold_up and hold_up.running):
                self._unreached.discard(key)
            self._outcomes[key] = hold_up or self._outcome_of_run(key)
        self._completed = {key: each for key, each in self._completed.items() if key in self._runs}

    def _needs(self) -> tuple[set[str], dict[str, bool]]:
        """The scenarios whose linked inputs are needed, and those whose results are, with whether on demand."""
        needed = {**dict.fromkeys(self._unreached if self._is_flowing else (), False), **self._asked}
        to_run = dict(self._asked)
        for key in reversed(self._graph.order):
            for source in self._graph.sources[key] if key in needed else ():
                needed[source] = needed[key] or needed.get(source, False)
                if self._needs_results(self._scenarios[key], source):
                    to_run[source] = needed[source]
        return set(needed), to_run

    @staticmethod
    def _needs_results(scenario: Scenario, source: str) -> bool:
        return any(link.source == source and link.needs_results for link in scenario.links)

    def _hold_up(self, scenario: Scenario, *, is_needed: bool) -> Outcome | None:
        """Why its linked inputs are not up to date, or None if they are. Its delivery is queued if that is due."""
        if not sources_of(scenario):
            return None
        if circle := self._graph.circle_through(scenario.id):
            names = listed(f"“{self._scenarios[key].name}”" for key in circle)
            return Outcome(error=InputError(f"The links of {names} go round in a circle. Unlink one of them."))
        waits = [wait for key in self._graph.sources[scenario.id] if (wait := self._wait_for(scenario, key))]
        if blocked := next((wait for wait in waits if wait.held_up_by), None):
            return blocked
        if scenario.id not in self._deliveries and is_needed and not waits:
            sources = self._graph.sources[scenario.id]
            finished = {key: self._runs[key] for key in sources if self._needs_results(scenario, key)}
            self._deliveries[scenario.id] = DeliveryJob(scenario, self._study, finished)
            self._workers.add(self._deliveries[scenario.id])
        if job := self._deliveries.get(scenario.id):
            return None if job.is_done else job.outcome
        return _PENDING if is_needed else _NOT_ASKED

    def _wait_for(self, scenario: Scenario, key: str) -> Outcome | None:
        """What one source makes a scenario wait for, if anything: its results, or else only its linked inputs."""
        source, outcome = self._scenarios[key], self._outcomes.get(key, _PENDING)
        delivery = self._deliveries.get(key)
        if not self._needs_results(scenario, key) and (not sources_of(source) or (delivery and delivery.is_done)):
            return None
        if outcome.is_finished or outcome.running or outcome is _NOT_ASKED:
            return None if outcome.is_finished else _PENDING
        if outcome.held_up_by:
            return outcome
        error = outcome.error
        if error:
            fault = first_fault(error) if isinstance(error, InputError) else "The program failed on it."
            error = InputError(f"It depends on “{source.name}”, which cannot be run. {fault}")
        return Outcome(None, error, cancelled=outcome.cancelled, awaits_run=outcome.awaits_run, held_up_by=source)

    def _ensure_run(self, scenario: Scenario, *, demanded: bool) -> None:
        run = self._runs.get(scenario.id)
        if run is None or (demanded and run.outcome.awaits_run):
            columns = self._columns.setdefault(scenario.id, ColumnCache())
            run = self._runs[scenario.id] = RunJob(scenario, self._study, demanded, columns, tuple(self._remembered))
            self._workers.add(run)
        if run.demanded or not demanded or not run.outcome.running:  # Else it may yet turn out to await Run.
            self._asked.pop(scenario.id, None)

    def _outcome_of_run(self, key: str) -> Outcome:
        run, delivery = self._runs.get(key), self._deliveries.get(key)
        if run is None or run.outcome.report is None or delivery is None:
            return run.outcome if run else _NOT_ASKED
        last = self._completed.get(key)
        if last is None or last[0] is not run.outcome or last[1] is not delivery:
            whole = replace(run.outcome, report=delivery.completed(run.outcome.report))
            last = self._completed[key] = run.outcome, delivery, whole
        return last[2]

    def _receive(self, job: Job, news: float | Outcome) -> None:
        assert self._watcher is not None
        if not isinstance(news, Outcome):
            job.fraction = news
            self._watcher.on_activity()
            return
        if arrived := self._record(job, news):
            self._watcher.on_arrival(arrived)
        self._advance()

    def _record(self, job: Job, outcome: Outcome) -> Scenario | None:
        """Returns the scenario, if this was a delivery that changed it."""
        job.outcome = outcome
        if not outcome.running:
            job.progress.keep(None)  # Let go of its partial results.
        if outcome.report and outcome.report.complete and not outcome.running:
            self._remembered.append(outcome.report)
        if not (isinstance(job, DeliveryJob) and job.is_wanted and job.is_done and job.delivery):
            return None
        key, delivered = job.scenario.id, job.delivery.scenario
        if delivered is job.scenario:
            return None
        arrived = self._scenarios[key] = replace(self._scenarios[key], inputs=delivered.inputs, links=delivered.links)
        self._study = self._study.with_scenario(arrived)
        if delivered.inputs is not job.scenario.inputs:
            _drop(self._runs, [key])
            self._outdate(self._graph.downstream([key]))
        return arrived


def _is_same(old: Scenario | None, new: Scenario | None) -> bool:
    """As far as anything that follows it can tell. Its name and its files go into their warnings and lineage."""
    if old is None or new is None:
        return False
    return old.inputs is new.inputs and (old.links, old.name, old.sources) == (new.links, new.name, new.sources)


def _says_the_same(before: Outcome | None, now: Outcome) -> bool:
    """The reason why a scenario is held up is made afresh each time."""
    if before is None or before is now or before.report or now.report:
        return (before or _NOT_ASKED) is now
    return str(before.error) == str(now.error) and replace(before, error=None) == replace(now, error=None)


def _drop(jobs: dict[str, RunJob] | dict[str, DeliveryJob], keys: Iterable[str]) -> None:
    for key in list(keys):
        if job := jobs.pop(key, None):
            job.abandon()


def evaluate(study: Study, scenarios: Iterable[Scenario]) -> dict[str, Report | InputError]:
    """Each scenario's report or the fault in its inputs, by its id. They run in turn on this thread, searches too."""
    return dict(evaluate_in_turn(study, scenarios))


def evaluate_in_turn(study: Study, scenarios: Iterable[Scenario]) -> Iterator[tuple[str, Report | InputError]]:
    """What `evaluate` gives, one scenario at a time."""
    evaluator, wanted = Evaluator(), list(scenarios)
    for scenario in wanted:
        study = study.with_scenario(scenario)
    evaluator.use(study)
    for scenario in wanted:
        evaluator.request(evaluator.current(scenario.id), demanded=True)
        match evaluator.outcome(evaluator.current(scenario.id)):
            case Outcome(report=Report() as result) | Outcome(error=InputError() as result):
                yield scenario.id, result
            case Outcome(error=Exception() as fault):
                raise fault
