"""The scenario at the start of a link, and the numbers that it has to give."""

from dataclasses import dataclass, field, replace
from typing import Any

from engine.core.analysis import Analysis, Run
from engine.core.columns import ColumnCache
from engine.core.on_demand import OnDemand
from engine.core.progress import Progress
from engine.core.raw import Raw
from engine.core.report import Report
from engine.core.table import plain


@dataclass(frozen=True, eq=False)
class Sender:
    """It works out only what is asked of it. Anything may raise InputError, if its inputs are wrong."""

    name: str
    analysis: Analysis
    raw: Raw
    progress: Progress = field(default_factory=Progress)
    report: Report | None = None
    """Of these very inputs, if they have been run already."""
    earlier_run: Run | None = None
    """The one that made that report, if it was kept."""
    columns: ColumnCache | None = None

    @OnDemand
    def run(self) -> Run:
        return self.earlier_run or self.analysis.start(self.raw, self.progress, self.columns)

    @property
    def inputs(self) -> Any:
        """Validated, with their defaults filled in."""
        return self.run.inputs

    @property
    def result(self) -> Any:
        return self.run.result

    def value(self, key: str) -> Any:
        """One of its outputs, or None if that does not exist."""
        if self.report:
            return next((plain(value.value) for value in self.report.values if value.key == key), None)
        return plain(self.run.value(key))

    def rows(self, key: str) -> list[dict[str, Any]]:
        """One of its report's tables."""
        return next((table.to_records() for table in self._whole_report.tables if table.key == key), [])

    def over(self, days: float) -> "Sender":
        """The same scenario for another period."""
        if days == self.inputs.days:
            return self
        return replace(self, raw={**self.raw, "days": days}, report=None, earlier_run=None)

    @OnDemand
    def _whole_report(self) -> Report:
        return self.report or self.run.report()
