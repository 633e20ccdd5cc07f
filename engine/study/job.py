"""The work that the evaluator hands out: one run of a scenario, or one delivery of what its links follow."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from engine.catalog import WHAT_IF, analysis_for
from engine.core.analysis import Run
from engine.core.columns import ColumnCache
from engine.core.errors import InputError
from engine.core.progress import CancelledError, Progress
from engine.core.report import Aside, Report
from engine.core.table import Table
from engine.study.chain import raw_for_run, sender_of
from engine.study.delivery import Delivered, LinkError, deliver
from engine.study.lineage import lineage_table
from engine.study.model import Scenario, Study
from engine.transfers.routes import routes_from
from engine.transfers.sender import Sender


@dataclass(frozen=True)
class Outcome:
    """What has come of one set of inputs so far."""

    report: Report | None = None
    error: Exception | None = None
    """An InputError, or else a fault in the program."""
    running: bool = False
    cancelled: bool = False
    awaits_run: bool = False
    """The inputs are valid, and the analysis runs only on demand."""
    held_up_by: Scenario | None = None
    """It is this scenario, which it depends on, that is wrong, awaits Run, or cannot give what a link wants."""

    @property
    def is_finished(self) -> bool:
        return self.report is not None and not (self.running or self.cancelled)


Tell = Callable[[float | Outcome], None]
"""Is told the share of the work that is done, or an outcome so far."""


@dataclass(eq=False)
class Job:
    scenario: Scenario
    study: Study
    """Its measures, and at least the scenarios that this one depends on."""
    progress: Progress = field(default_factory=Progress, init=False)
    outcome: Outcome = field(default_factory=lambda: Outcome(running=True), init=False)
    fraction: float = field(default=0.0, init=False)
    is_wanted: bool = field(default=True, init=False)

    def abandon(self) -> None:
        """Stop, and keep nothing."""
        self.is_wanted = False
        self.progress.cancel()

    def work(self, tell: Tell | None = None) -> Outcome:
        """The final outcome. Safe on a worker's thread."""
        try:
            return self._work(tell)
        except InputError as error:
            return Outcome(error=InputError(str(error), error.problems))  # Without the frames that it holds.
        except CancelledError:
            return Outcome(cancelled=True)
        except Exception as error:
            return Outcome(error=error)
        finally:
            self.progress.listen(None, None)

    def _work(self, tell: Tell | None) -> Outcome:
        raise NotImplementedError


@dataclass(eq=False)
class RunJob(Job):
    demanded: bool
    columns: ColumnCache
    remembered: Sequence[Report] = ()
    """Finished reports. If one is of equal inputs, there is no new run."""
    run: Run | None = field(default=None, init=False)
    """Kept with its result where a route could read that, so that a delivery need not solve it again."""

    def _work(self, tell: Tell | None) -> Outcome:
        raw = raw_for_run(self.scenario, self.study)
        run = analysis_for(self.scenario.kind).start(raw, self.progress, self.columns)
        self.run = run if routes_from(self.scenario.kind) else None
        remembered, self.remembered = self.remembered, ()
        for report in remembered:
            if report.kind == self.scenario.kind and report.inputs == run.raw:
                return Outcome(replace(report, inputs=run.raw))
        rerun = raw["study"].scenarios if self.scenario.kind == WHAT_IF.kind else [self.scenario]
        if not self.demanded and any(analysis_for(each.kind).on_demand for each in rerun):
            return Outcome(awaits_run=True)
        if tell:
            self.progress.listen(tell, lambda so_far: tell(Outcome(run.interim_report(so_far), running=True)))
        return self._run_to_the_end(run)

    def _run_to_the_end(self, run: Run) -> Outcome:
        try:
            return Outcome(run.report())
        except CancelledError:
            return Outcome(run.cancelled_report() if self.is_wanted else None, cancelled=True)


@dataclass(eq=False)
class DeliveryJob(Job):
    finished: Mapping[str, RunJob]
    """The runs of the sources whose results are needed."""
    delivery: Delivered | None = field(default=None, init=False)
    """This and the lineage may be read once the job has ended."""
    lineage: Table | None = field(default=None, init=False)

    @property
    def is_done(self) -> bool:
        return self.outcome == Outcome()

    def completed(self, report: Report) -> Report:
        """The scenario's report, with what its links have to say."""
        assert self.delivery is not None
        warnings = [*self.delivery.cautions, *report.warnings, *map(Aside, self.delivery.remarks)]
        return replace(report, warnings=warnings, lineage=self.lineage)

    def _work(self, tell: Tell | None) -> Outcome:
        self.progress.check()
        sources = filter(None, (self.study.find(link.source) for link in self.scenario.links))
        senders = {source.id: self._sender(source) for source in sources}
        try:
            self.delivery = deliver(self.scenario, senders)
        except LinkError as error:
            return Outcome(error=InputError(str(error)), held_up_by=self.study.find(error.source))
        arrived = self.delivery.scenario
        self.lineage = lineage_table(self.study.with_scenario(arrived), arrived)
        return Outcome()

    def _sender(self, source: Scenario) -> Sender:
        job = self.finished.get(source.id)
        known = {"report": job.outcome.report, "earlier_run": job.run} if job else {}
        return sender_of(source, self.study, self.progress, **known)
