"""Counts that were given as such, or as running totals."""

import datetime
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.core.arrays import IntArray
from engine.core.columns import Columns
from engine.core.errors import FieldError
from engine.core.on_demand import OnDemand
from engine.core.progress import Progress
from engine.core.wording import counted
from engine.fielddata.models.failure_rates import short_ends
from engine.fielddata.models.periodic_reports import PeriodicReports
from engine.fielddata.models.report_periods import SAME_LENGTH
from engine.fielddata.models.silences import Silence, long_silences
from engine.fielddata.poisson_test.inputs import PoissonInputs
from engine.fielddata.poisson_test.inputs.tables import CountReport
from engine.fielddata.poisson_test.solve.interval_counts import MIN_INTERVALS, IntervalCounts, RecordTotals
from engine.fielddata.poisson_test.solve.reported_periods import ReportedPeriods, periods_of

_DECIMALS_OF_DAYS = 6
"""Enough to rid the length of the record of binary rounding."""


class IrregularReports(NamedTuple):
    """The reports that deserve a second look, by their indices in order of time."""

    corrected: IntArray
    late: IntArray
    early: IntArray
    silences: list[Silence]
    short_ends: list[int]
    """The first or the last, if it has so few failures that it may cover only part of a period."""


@dataclass(frozen=True, eq=False, kw_only=True)
class ReportedCounts(IntervalCounts):
    """Failures in the intervals between reports, or in several of those together."""

    reports: PeriodicReports
    periods: ReportedPeriods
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
        """The totals that fall, the reports that are out of step, the long silences, and the ends that fall short."""
        reports, periods = self.reports, self.periods
        active = np.flatnonzero(periods.counts)
        silences = long_silences(active, len(periods.counts))
        return IrregularReports(
            reports.corrected(),
            reports.late(),
            reports.early(),
            [silence._replace(neighbour=int(periods.reports[active[silence.neighbour]])) for silence in silences],
            periods.reports[short_ends(periods.counts, periods.exposures)].tolist(),
        )

    @OnDemand
    def look_cumulative(self) -> bool:
        """Whether running totals seem to have been given as counts."""
        return self.periods.latest_fleet is None and self.reports.look_cumulative()


def count_reports(inputs: PoissonInputs, progress: Progress) -> ReportedCounts:
    """The counts as given or, with none, the rises of the running total. Dated ones are added up to the interval."""
    table = inputs.counts
    assert table is not None
    filled = [field for field in ("count", "cumulative") if not np.isnan(table.numbers(field)).all()]
    if not filled:
        raise FieldError(("counts",), "must have figures in the column Count or Running total")
    reports, dates = _read_reports(table, filled[0])
    progress.check()
    periods = periods_of(reports, table, inputs.interval, progress)
    if reports.failures < 0:
        raise FieldError(("counts",), "must have running totals that rise, with the earliest first")

    progress.check()
    is_dated = dates is not None
    length = periods.usual_length
    if length >= 1 and length != inputs.interval:
        length = round(length, 1)
    positions = reports.clock[periods.reports] - reports.clock[0] if is_dated else reports.rows[periods.reports] + 1
    days = round(periods.days, _DECIMALS_OF_DAYS) if periods.are_in_days else None
    record = ReportedCounts(
        counts=periods.counts,
        exposures=periods.exposures,
        positions=positions.astype(float),
        totals=RecordTotals(reports.failures, days, periods.mean_fleet or inputs.platforms, periods.telling_share),
        interval=length if periods.are_in_days else None,
        reports=reports,
        periods=periods,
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
    """Dated counts added up into longer intervals. Where reports keep to a step, one that lacks any is left out."""
    since_first = record.positions - record.positions[0]
    if record.reports.is_regular:
        step = round(record.reports.step, 1)
        reports_in_each = float(round(interval / step))
        if reports_in_each < 1 or abs(interval - reports_in_each * step) > SAME_LENGTH * step:
            reason = f"must be blank, or a multiple of the {counted(step, 'day')} between reports"
            raise FieldError(("interval",), reason)
        if reports_in_each == 1:
            return record
        indices = (np.round(since_first / record.reports.step) // reports_in_each).astype(np.int64)
        sizes = np.bincount(indices)
        kept = np.flatnonzero(sizes == reports_in_each)
    else:
        reports_in_each = interval / record.periods.usual_length
        indices = (since_first // max(interval, 1)).astype(np.int64)
        sizes = np.bincount(indices)
        kept = np.flatnonzero(sizes)
    if len(kept) < MIN_INTERVALS:
        raise FieldError(("interval",), f"must be short enough for the reports to fill it {MIN_INTERVALS} times")
    return replace(
        record,
        counts=np.bincount(indices, record.counts)[kept].astype(np.int64),
        exposures=np.bincount(indices, record.exposures)[kept] / reports_in_each,
        positions=np.bincount(indices, record.positions)[kept] / sizes[kept],
        interval=interval,
        reports_left_over=len(indices) - int(sizes[kept].sum()),
    )
