"""The exposure behind each reported count: the days that it covers, and the size of the fleet."""

from dataclasses import dataclass

import numpy as np

from engine.core.arrays import BoolArray, FloatArray, IntArray
from engine.core.columns import Columns
from engine.core.errors import FieldError
from engine.core.progress import Progress
from engine.fielddata.models.periodic_reports import PeriodicReports
from engine.fielddata.models.report_periods import Cover, usual_length
from engine.fielddata.poisson_test.inputs.tables import CountReport
from engine.fielddata.poisson_test.solve.interval_counts import MIN_INTERVALS


@dataclass(frozen=True, eq=False)
class ReportedPeriods:
    """The counts that can be tested, one for each report that gives one."""

    reports: IntArray
    counts: IntArray
    exposures: FloatArray
    """Where 1 is a period of the usual length, with the latest fleet."""
    usual_length: float
    are_in_days: bool
    """Otherwise lengths are in rows."""
    days: float
    """Over which all the failures came, including those that cannot be tested."""
    telling_share: float
    """The share of the failures whose days are known."""
    cover: Cover | None
    """How the dates of counts were read, if any length was taken from them."""
    lengths_differ: bool
    latest_fleet: float | None
    """None, like the mean, unless each report gives the fleet's size."""
    mean_fleet: float | None


def periods_of(
    reports: PeriodicReports, table: Columns[CountReport], interval: float | None, progress: Progress
) -> ReportedPeriods:
    """Each report's length is the one given, or else what the dates show, or else the `interval`."""
    first = int(reports.is_cumulative)  # The first running total closes no interval.
    rows = reports.rows[first:]
    stated, sizes = table.numbers("days_covered")[rows], _whole_column(table, "fleet_size", rows)
    fleets = np.ones(len(rows)) if sizes is None else sizes
    is_stated = ~np.isnan(stated)
    if not reports.dates and not interval:
        _whole_column(table, "days_covered", rows)
    unit = 1.0 if reports.dates else interval or 1.0
    cover = None
    if reports.is_cumulative:
        counts, lengths = np.diff(reports.figures), np.diff(reports.clock) * unit
        is_tested = reports.close_an_interval() | (is_stated & (counts >= 0))
    else:
        counts, lengths = reports.figures, np.full(len(rows), unit)
        if reports.dates and not is_stated.all():
            cover = reports.dates.likeliest_cover(counts, fleets, progress)
            lengths = reports.dates.lengths(cover)[reports.dates.indices]
        is_tested = is_stated | ~np.isnan(lengths)
    lengths = np.where(is_stated, stated, lengths)
    if is_tested.sum() < MIN_INTERVALS:
        reason = f"must cover at least {MIN_INTERVALS} whole intervals, and 20 or more for a test worth having"
        raise FieldError(("counts",), reason)

    progress.check()
    usual = interval if interval and not reports.dates else usual_length(lengths[is_tested])
    progress.check()
    is_known = ~np.isnan(lengths)
    known_failures = int(counts[is_known].sum())
    telling_share = known_failures / reports.failures if known_failures > 0 else 1.0
    known_days = _days_covered(reports, lengths, is_known)
    return ReportedPeriods(
        reports=np.flatnonzero(is_tested) + first,
        counts=counts[is_tested],
        exposures=(lengths / usual * (fleets / fleets[-1]))[is_tested],
        usual_length=usual,
        are_in_days=bool(reports.dates or interval or is_stated.any()),
        days=known_days / telling_share,
        telling_share=telling_share,
        cover=cover,
        lengths_differ=bool(np.ptp(lengths[is_tested])),
        latest_fleet=None if sizes is None else float(sizes[-1]),
        mean_fleet=None if sizes is None else float(lengths[is_known] @ sizes[is_known]) / known_days,
    )


def _whole_column(table: Columns[CountReport], field: str, rows: IntArray) -> FloatArray | None:
    """The numbers in these rows, or None if all are blank. Raises FieldError if only some are."""
    numbers = table.numbers(field)[rows]
    is_blank = np.isnan(numbers)
    if is_blank.all():
        return None
    if is_blank.any():
        raise FieldError(("counts", int(rows[is_blank][0]), field), "is needed, since other rows have it")
    return numbers


def _days_covered(reports: PeriodicReports, lengths: FloatArray, is_known: BoolArray) -> float:
    """Counts of the same date cover the same days."""
    if not reports.is_cumulative:
        is_known = is_known & np.append(True, np.diff(reports.clock) > 0)
    return float(lengths[is_known].sum())
