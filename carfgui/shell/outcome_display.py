"""Putting what has come of a scenario, and of those ticked beside it, into a tab's results."""

from collections.abc import Sequence

from PySide6.QtCore import QObject, QTimer, Signal

from carfgui.forms.editor import Editor
from carfgui.shell.results import ResultsPane
from carfgui.shell.states import notice_of
from engine.core.comparison import Compared
from engine.core.errors import InputError
from engine.core.report import Report
from engine.study.evaluator import Evaluator
from engine.study.job import Outcome
from engine.study.model import Scenario

_MILLISECONDS_FOR_COMPANIONS = 60
"""One edit may rerun several ticked scenarios. Drawing each as it finished would flicker."""


class OutcomeDisplay(QObject):
    waited = Signal()
    """It put off drawing, and should now be asked again."""

    def __init__(self, results: ResultsPane, evaluator: Evaluator) -> None:
        super().__init__(results)
        self._results, self._evaluator = results, evaluator
        self._drawn: Sequence[object] = ()
        self._results_of = ""
        self._has_waited = False
        self._patience = QTimer(self, singleShot=True, interval=_MILLISECONDS_FOR_COMPANIONS)
        self._patience.timeout.connect(self.waited)

    def show(self, scenario: Scenario, siblings: Sequence[Scenario], form: Editor) -> None:
        """`siblings` are all the scenarios of its kind, whose order gives each its colour."""
        outcome = self._evaluator.outcome(scenario) or Outcome(cancelled=True)  # It was asked for, and never began.
        results = self._results
        if self._results_of != scenario.id and outcome.report is None:
            results.mark_stale(at_once=False)
            if not outcome.running:  # Another scenario's results must not stand here, even greyed.
                results.show_report(None)
        if outcome.report or not outcome.running:
            problems = outcome.error.problems if isinstance(outcome.error, InputError) else ()
            form.show_problems({problem.path: problem for problem in problems})
            offer_run, has_culprit = outcome.cancelled or outcome.awaits_run, outcome.held_up_by is not None
            results.show_notice(notice_of(outcome), offer_run=offer_run, has_culprit=has_culprit)
        if outcome.report is None:
            self._drawn, self._has_waited = (), False
            results.mark_stale(at_once=not outcome.running)
        else:
            self._show_reports(scenario, outcome.report, siblings)

    def _show_reports(self, scenario: Scenario, report: Report, siblings: Sequence[Scenario]) -> None:
        compared, warnings, is_short = [], [], False
        for colour, each in enumerate(siblings):
            outcome = self._evaluator.outcome(each) if each.overlaid or each is scenario else None
            if outcome and outcome.report:
                compared.append(Compared(each.name, colour, outcome.report))
            elif outcome and outcome.running:
                is_short = True
            elif outcome:
                warnings.append(f"“{each.name}” is ticked but not drawn: {_why_not(outcome)}.")
        if is_short and not self._results.is_current and self._is_worth_waiting():
            return
        self._patience.stop()
        if (drawn := [report, compared, warnings]) != self._drawn:
            self._drawn, self._results_of = drawn, scenario.id
            self._results.show_report(report, compared, warnings)

    def _is_worth_waiting(self) -> bool:
        if not self._has_waited:
            self._has_waited = True
            self._patience.start()
        return self._patience.isActive()


def _why_not(outcome: Outcome) -> str:
    if outcome.held_up_by:
        return f"it is held up by “{outcome.held_up_by.name}”"
    return "its inputs need mending" if outcome.error else "it has not been run"
