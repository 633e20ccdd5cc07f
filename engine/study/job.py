"""One run of one scenario, and what has come of it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

from engine.catalog import analysis_for
from engine.core.analysis import Run
from engine.core.columns import ColumnCache
from engine.core.errors import InputError
from engine.core.measures import Measures
from engine.core.progress import CancelledError, Progress
from engine.core.report import Report
from engine.study.model import Scenario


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


Tell = Callable[[float | Outcome], None]
"""Is told the share of the work that is done, or an outcome so far."""


@dataclass(eq=False)
class Job:
    scenario: Scenario
    demanded: bool
    measures: Measures
    columns: ColumnCache
    progress: Progress = field(default_factory=Progress)
    outcome: Outcome = field(default_factory=lambda: Outcome(running=True))
    fraction: float = 0.0
    is_wanted: bool = True

    def abandon(self) -> None:
        """Stop, and keep nothing."""
        self.is_wanted = False
        self.progress.cancel()

    def work(self, remembered: Sequence[Report], tell: Tell | None = None) -> Outcome:
        """The final outcome, from a remembered report of equal inputs if there is one. Safe on a worker's thread."""
        try:
            return self._work(remembered, tell)
        except InputError as error:
            return Outcome(error=InputError(str(error), error.problems))  # Without the frames that it holds.
        except CancelledError:  # While its inputs were being checked.
            return Outcome(cancelled=True)
        except Exception as error:
            return Outcome(error=error)
        finally:
            self.progress.listen(None, None)

    def _work(self, remembered: Sequence[Report], tell: Tell | None) -> Outcome:
        analysis = analysis_for(self.scenario.kind)
        run = analysis.start(analysis.with_measures(self.scenario.inputs, self.measures), self.progress, self.columns)
        for report in remembered:
            if report.kind == self.scenario.kind and report.inputs == run.raw:
                return Outcome(replace(report, inputs=run.raw))
        if analysis.on_demand and not self.demanded:
            return Outcome(awaits_run=True)
        if tell:
            self.progress.listen(tell, lambda so_far: tell(Outcome(run.interim_report(so_far), running=True)))
        return self._run_to_the_end(run)

    def _run_to_the_end(self, run: Run) -> Outcome:
        try:
            return Outcome(run.report())
        except CancelledError:
            return Outcome(run.cancelled_report() if self.is_wanted else None, cancelled=True)
