"""The rows of a record that deserve a second look, in words."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from engine.core.arrays import IntArray
from engine.core.wording import brief, counted, given, quoted
from engine.fielddata.poisson_test.solve.from_log import CalendarCounts, UsageCounts
from engine.fielddata.poisson_test.solve.from_reports import ReportedCounts
from engine.fielddata.poisson_test.solve.interval_counts import IntervalCounts
from engine.fielddata.poisson_test.solve.named_log import NamedLog

_MAX_FAULTS = 1000
"""Of one sort that are put into words. The rest are only counted."""


class RowFault(NamedTuple):
    """What is odd about one row."""

    row: int
    """Counted from 0."""
    entry: str
    """Its serial and its date, as far as it has them."""
    detail: str


@dataclass(frozen=True, eq=False)
class FaultList:
    """The faults of one sort."""

    sort: str
    total: int
    described: Sequence[RowFault]
    remedy: str
    """What was done about them, or what the analyst should do."""
    looks_like_bunching: bool = False


def faults_in(record: IntervalCounts) -> list[FaultList]:
    """Each sort of fault that the record has."""
    sorts: list[FaultList] = []
    if isinstance(record, CalendarCounts):
        sorts = [
            _log_gaps(record.log, by_calendar=True),
            _backward_readings(record.log, "This does not affect the test by calendar."),
        ]
    elif isinstance(record, UsageCounts):
        cut_short = "Each such serial's record is used only up to the reading before the doubt."
        sorts = [
            _backward_readings(record.log, cut_short),
            _missing_readings(record.log, cut_short),
            _log_gaps(record.log, by_calendar=False),
        ]
    elif isinstance(record, ReportedCounts):
        remedy = _remedy_for_reports(record)
        sorts = [
            _corrected_totals(record, remedy),
            _out_of_step(record, "Gap in reporting", record.irregular.late, remedy),
            _out_of_step(record, "Early or repeated report", record.irregular.early, remedy),
            _report_silences(record),
            _short_ends(record),
        ]
    return [faults for faults in sorts if faults.total]


def _in_log(log: NamedLog, failure: int, detail: str) -> RowFault:
    row = int(log.failures.rows[failure])
    serial = log.removals.text_at("serial", row)
    date = log.start + datetime.timedelta(int(log.failures.days[failure]))
    return RowFault(row, f"{brief(serial)}, {date}" if serial else str(date), detail)


def _backward_readings(log: NamedLog, remedy: str) -> FaultList:
    usage, rows = log.failures.usage, log.failures.rows
    lower, earlier = log.backward_readings
    described = [
        _in_log(log, failure, f"reads {given(usage[failure])} after {given(usage[last])} in row {rows[last] + 1:,}")
        for failure, last in zip(lower[:_MAX_FAULTS], earlier[:_MAX_FAULTS], strict=True)
    ]
    return FaultList("Odometer runs backwards", len(lower), described, remedy)


def _missing_readings(log: NamedLog, remedy: str) -> FaultList:
    described = [_in_log(log, failure, "has no reading") for failure in log.without_reading[:_MAX_FAULTS]]
    return FaultList("No usage", len(log.without_reading), described, remedy)


def _log_gaps(log: NamedLog, *, by_calendar: bool) -> FaultList:
    remedy = "This matters by usage only if the items ran on while nothing was reported."
    if by_calendar:
        remedy = "Such gaps look like bunching. If reports are missing, set the first and last day."
    gaps = [(unit, silence) for unit, silences in log.silences.items() for silence in silences]
    described = []
    for unit, silence in gaps[:_MAX_FAULTS]:
        side = "is followed by" if silence.is_at_end else "follows"
        whose = f" from {quoted(brief(unit))}" if len(log.silences) > 1 else ""
        detail = f"{side} {counted(silence.length, 'day')} with no failure{whose}"
        described.append(_in_log(log, silence.neighbour, detail))
    return FaultList("Gap in reporting", len(gaps), described, remedy, looks_like_bunching=by_calendar)


def _in_reports(record: ReportedCounts, report: int, detail: str) -> RowFault:
    return RowFault(int(record.reports.rows[report]), str(record.date_of(report) or ""), detail)


def _remedy_for_reports(record: ReportedCounts) -> str:
    if record.reports.is_cumulative:
        return "Such an interval is left out of the test, unless the total rose and Days covered is given."
    if record.periods.cover in ("since_last", "until_next"):
        return "The counts are taken to cover all the time between reports."
    return "A missing report is passed over. If a count covers an unusual time, give its Days covered."


def _corrected_totals(record: ReportedCounts, remedy: str) -> FaultList:
    totals, corrected = record.reports.figures, record.irregular.corrected
    described = [
        _in_reports(record, report, f"falls from {totals[report - 1]:,} to {totals[report]:,}")
        for report in corrected[:_MAX_FAULTS]
    ]
    return FaultList("Total corrected downward", len(corrected), described, remedy)


def _out_of_step(record: ReportedCounts, sort: str, reports: IntArray, remedy: str) -> FaultList:
    clock, usual = record.reports.clock, given(round(record.reports.step))
    described = []
    for report in reports[:_MAX_FAULTS]:
        span = int(clock[report] - clock[report - 1])
        if record.dates is None:
            detail = f"follows {counted(span - 1, 'blank row')}"
        else:
            detail = f"comes {counted(span, 'day')} after the last, where {usual} is usual"
        described.append(_in_reports(record, report, detail))
    return FaultList(sort, len(reports), described, remedy)


def _report_silences(record: ReportedCounts) -> FaultList:
    silences = record.irregular.silences
    described = [
        _in_reports(record, silence.neighbour, f"is next to {counted(silence.length, 'interval')} with no failure")
        for silence in silences[:_MAX_FAULTS]
    ]
    remedy = "If nothing was reported then, clear those cells."
    return FaultList("Long silence", len(silences), described, remedy, looks_like_bunching=True)


def _short_ends(record: ReportedCounts) -> FaultList:
    ends = record.irregular.short_ends
    described = [_in_reports(record, report, "has far fewer failures than the others") for report in ends]
    remedy = "If it covers only part of a period, give its Days covered."
    return FaultList("Short end", len(ends), described, remedy, looks_like_bunching=True)
