"""Counts that were given as such, or as running totals."""

import datetime
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.core.arrays import IntArray
from engine.core.columns import Columns
from engine.core.errors import FieldError
from engine.core.result import OnDemand
from engine.core.wording import counted
from engine.fielddata.models.periodic_reports import SAME_LENGTH, PeriodicReports
from engine.fielddata.models.silences import Silence
from engine.fielddata.poisson_test.inputs import CountReport, PoissonInputs
from engine.fielddata.poisson_test.solve.interval_counts import MIN_INTERVALS, IntervalCounts, RecordTotals

_DECIMALS_OF_DAYS = 6
"""Enough to rid the length of the record of binary rounding."""


class IrregularReports(NamedTuple):
    """The reports that deserve a second look, by their indices in order of time."""

    corrected: IntArray
    late: IntArray
    early: IntArray
    silences: list[Silence]


@dataclass(frozen=True, eq=False, kw_only=True)
class ReportedCounts(IntervalCounts):
    """Failures in the intervals between reports, or in several of those together."""

    reports: PeriodicReports
    dates: NDArray[np.datetime64] | None
    """Of the reports, if they have any."""
    has_unused_totals: bool
    """There are running totals as well as counts."""
    reports_left_over: int = 0
    """Those that do not fill one of the longer intervals that were asked for."""

    def date_of(self, report: int) -> datetime.date | None:
        """The date of the report with this index."""
        return None if self.dates is None else self.dates[report].item()

    @OnDemand
    def irregular(self) -> IrregularReports:
        """The totals that fall, the reports that are out of step, and the long silences."""
        reports = self.reports
        return IrregularReports(reports.corrected(), reports.late(), reports.early(), reports.silences())

    @OnDemand
    def look_cumulative(self) -> bool:
        """Whether running totals seem to have been given as counts."""
        return self.reports.look_cumulative()


def count_reports(inputs: PoissonInputs) -> ReportedCounts:
    """The counts as given or, with none, the rises of the running total. Dated ones are added up to the interval."""
    table = inputs.counts
    assert table is not None
    filled = [field for field in ("count", "cumulative") if not np.isnan(table.numbers(field)).all()]
    if not filled:
        raise FieldError(("counts",), "must have figures in the column Count or Running total")
    reports, dates = _read_reports(table, filled[0])
    closing, counts = reports.counts()
    if len(counts) < MIN_INTERVALS:
        reason = f"must cover at least {MIN_INTERVALS} whole intervals, and 20 or more for a test worth having"
        raise FieldError(("counts",), reason)
    if reports.failures < 0:
        raise FieldError(("counts",), "must have running totals that rise, with the earliest first")

    is_dated = dates is not None
    step_days = reports.step if is_dated else inputs.interval
    days = round(reports.steps_covered * step_days, _DECIMALS_OF_DAYS) if step_days else None
    positions = reports.clock[closing] - reports.clock[0] if is_dated else reports.rows[closing] + 1
    record = ReportedCounts(
        counts=counts,
        positions=positions.astype(float),
        totals=RecordTotals(reports.failures, days),
        interval=round(reports.step, 1) if is_dated else inputs.interval,
        reports=reports,
        dates=dates,
        has_unused_totals=len(filled) > 1,
    )
    return _added_up(record, inputs.interval) if is_dated and inputs.interval else record


def _read_reports(table: Columns[CountReport], field: str) -> tuple[PeriodicReports, NDArray[np.datetime64] | None]:
    """The rows with a figure in `field`, in order of time, and their dates if they have any."""
    rows = np.flatnonzero(~np.isnan(table.numbers(field)))
    figures = table.numbers(field)[rows].astype(np.int64)
    is_cumulative = field == "cumulative"
    dates = table.dates("date")
    is_undated = np.isnat(dates[rows])
    if is_undated.all():
        return PeriodicReports.of(rows, figures, None, is_cumulative=is_cumulative), None
    if is_undated.any():
        raise FieldError(("counts", int(rows[is_undated][0]), "date"), "is needed, since other rows have one")
    reports = PeriodicReports.of(rows, figures, dates[rows].astype(np.int64), is_cumulative=is_cumulative)
    return reports, dates[reports.rows]


def _added_up(record: ReportedCounts, interval: float) -> ReportedCounts:
    """Dated counts added up into longer intervals. One that lacks a report is left out."""
    usual = record.interval or 1.0
    reports_in_each = round(interval / usual)
    if reports_in_each < 1 or abs(interval - reports_in_each * usual) > SAME_LENGTH * usual:
        raise FieldError(("interval",), f"must be blank, or a multiple of the {counted(usual, 'day')} between reports")
    if reports_in_each == 1:
        return record
    steps = record.positions / record.reports.step
    indices = np.round(steps - steps[0]).astype(np.int64) // reports_in_each
    whole = np.flatnonzero(np.bincount(indices) == reports_in_each)
    if len(whole) < MIN_INTERVALS:
        raise FieldError(("interval",), f"must be short enough for the reports to fill it {MIN_INTERVALS} times")
    return replace(
        record,
        counts=np.bincount(indices, record.counts)[whole].astype(np.int64),
        positions=np.bincount(indices, record.positions)[whole] / reports_in_each,
        interval=interval,
        reports_left_over=len(indices) - reports_in_each * len(whole),
    )
