"""Counts from a removal log, by calendar or by usage (Frazza's sections 3.2 and 3.3)."""

import datetime
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from engine.core.arrays import FloatArray, IntArray
from engine.core.columns import Columns
from engine.core.errors import FieldError
from engine.core.result import OnDemand
from engine.core.wording import counted, given
from engine.fielddata.models.dispersion import MIN_FAILURES, DispersionTest
from engine.fielddata.models.removal_log import FailureLog, NoFailuresError, RemovalLog, failures_in
from engine.fielddata.models.silences import Silence
from engine.fielddata.models.usage_counts import ROUNDING, NoRisingUsageError, UsageHistories, UsageIntervals
from engine.fielddata.poisson_test.inputs import PoissonInputs, Removal
from engine.fielddata.poisson_test.solve.interval_counts import (
    MIN_INTERVALS,
    UNNAMED_GROUP,
    UNNAMED_MODULE,
    IntervalCounts,
    RecordTotals,
    code_names,
    largest_groups,
)

_MAX_INTERVALS = 100_000
"""Each unit has a count for every interval, so this bounds the memory. More suggests a mistyped date."""
_DEFAULT_DAYS = 7
"""A week, which evens out weekends."""
_DEFAULT_USAGE_INTERVALS = 40
"""The middle one of the numbers of intervals that are tabulated."""
_TRIED_INTERVALS = (10, 20, 40, 100, 200)
_TRIED_TOTALS = (0.25, 0.5, 1, 1.5, 2)
"""As multiples of the total that is tested. The verdict depends on both choices, as Frazza's tables 2 to 4 show."""


@dataclass(frozen=True, eq=False)
class NamedLog:
    """The failures of a log, with the names and dates for which their codes stand."""

    removals: Columns[Removal]
    failures: FailureLog
    start: datetime.date
    end: datetime.date
    unit_names: list[str]
    totals: RecordTotals

    @OnDemand
    def backward_readings(self) -> tuple[IntArray, IntArray]:
        """The failures whose reading is lower than the same serial's last, and those last ones."""
        return self.failures.backward_readings()

    @OnDemand
    def without_reading(self) -> IntArray:
        """The failures that have no usage."""
        return np.flatnonzero(np.isnan(self.failures.usage))

    @OnDemand
    def silences(self) -> dict[str, list[Silence]]:
        """The long runs of days with no failure, for every unit that was searched."""
        units = largest_groups(self.failures.units)
        return {self.unit_names[unit]: self.failures.silences(unit, searches=len(units)) for unit in units}

    def counts_by_unit(self, units: IntArray, indices: IntArray, intervals: int) -> dict[str, IntArray]:
        """Each unit's counts in order of name, from the unit and the interval of every failure that is tested."""
        if len(self.unit_names) == 1:
            return {}
        codes = sorted(largest_groups(units), key=lambda code: self.unit_names[code].casefold())
        return {
            self.unit_names[code] or UNNAMED_GROUP: np.bincount(indices[units == code], minlength=intervals)
            for code in codes
        }


@dataclass(frozen=True, eq=False, kw_only=True)
class CalendarCounts(IntervalCounts):
    """Failures in whole intervals of days from the start of the log."""

    log: NamedLog
    indices: IntArray
    """The interval of each failure. Those after the last whole one are not tested."""
    days_left_over: int
    failures_left_over: int

    def counts_by_group(self) -> dict[str, IntArray]:
        is_tested = self.indices < len(self.counts)
        return self.log.counts_by_unit(self.log.failures.units[is_tested], self.indices[is_tested], len(self.counts))

    def waits(self) -> FloatArray:
        return np.diff(np.sort(self.log.failures.days)).astype(float)


class UsageChoice(NamedTuple):
    """The test by usage, for one total and one length of interval."""

    total: float
    items: int
    interval: float
    dispersion: DispersionTest


@dataclass(frozen=True, eq=False, kw_only=True)
class UsageCounts(IntervalCounts):
    """Failures in intervals of usage from each item's first removal, pooled over the items that ran `total`."""

    log: NamedLog
    histories: UsageHistories
    total: float
    cut: UsageIntervals

    def counts_by_group(self) -> dict[str, IntArray]:
        return self.log.counts_by_unit(self.histories.units[self.cut.is_tested], self.cut.indices, self.cut.tested)

    def waits(self) -> FloatArray:
        return np.diff(np.sort(self.histories.usage[self.cut.is_tested]))

    def other_choices(self) -> list[UsageChoice]:
        """The test again for other totals and intervals, wherever they leave enough failures."""
        choices = []
        for multiple in _TRIED_TOTALS:
            total = self.total * multiple
            items = self.histories.items_reaching(total)
            for intervals in _TRIED_INTERVALS:
                counts = self.histories.cut(total, total / intervals).counts
                if counts.sum() >= MIN_FAILURES:
                    choices.append(UsageChoice(total, items, total / intervals, DispersionTest.of(counts)))
        return choices


def count_by_calendar(inputs: PoissonInputs) -> CalendarCounts:
    """The log's failures in each whole interval of days."""
    log = _read_log(inputs)
    interval = inputs.interval or _DEFAULT_DAYS
    if interval % 1:
        raise FieldError(("interval",), "must be a whole number of days, since the log holds only dates")
    intervals, days_left_over = divmod(log.failures.period_days, int(interval))
    period = f"the {counted(log.failures.period_days, 'day')} from {log.start} to {log.end}"
    if intervals < MIN_INTERVALS:
        reason = f"must fit at least {MIN_INTERVALS} times into {period}. Shorten it, or give a longer log"
        raise FieldError(("interval",), reason)
    if intervals > _MAX_INTERVALS:
        raise FieldError(("interval",), f"must fit at most {_MAX_INTERVALS:,} times into {period}. Check those dates")
    indices = log.failures.days // int(interval)
    is_tested = indices < intervals
    return CalendarCounts(
        counts=np.bincount(indices[is_tested], minlength=intervals),
        positions=(np.arange(intervals) + 0.5) * interval,
        totals=log.totals,
        interval=interval,
        log=log,
        indices=indices,
        days_left_over=days_left_over,
        failures_left_over=int((~is_tested).sum()),
    )


def count_by_usage(inputs: PoissonInputs) -> UsageCounts:
    """The log's failures in each interval of usage, but for the first tenth."""
    log = _read_log(inputs)
    try:
        histories = UsageHistories.of(log.failures)
    except NoRisingUsageError:
        reason = "must give a rising usage at two or more removals of one serial, for a test by usage"
        raise FieldError(("events",), reason) from None
    total = inputs.total_usage or histories.best_total()
    items = histories.items_reaching(total)
    if not items:
        farthest = given(histories.reaches.max())
        raise FieldError(("total_usage",), f"must be at most {farthest}, the farthest that any item ran")
    interval = inputs.interval or total / _DEFAULT_USAGE_INTERVALS
    fewest = MIN_INTERVALS + 1  # The first is left out.
    if not fewest <= total / interval + ROUNDING <= _MAX_INTERVALS + 1:
        times = f"from {fewest} to {_MAX_INTERVALS:,} times"
        raise FieldError(("interval",), f"must fit {times} into the usage tested, which is {given(total)}")
    cut = histories.cut(total, interval)
    return UsageCounts(
        counts=cut.counts,
        positions=(cut.skipped + np.arange(cut.tested) + 0.5) * interval,
        totals=log.totals,
        interval=interval,
        items=items,
        log=log,
        histories=histories,
        total=total,
        cut=cut,
    )


def _read_log(inputs: PoissonInputs) -> NamedLog:
    removals = inputs.events
    assert removals is not None
    serials = code_names(removals.texts("serial"))
    units = code_names(removals.texts("unit"))
    modules = code_names(removals.texts("module"))
    dates = removals.dates("date")
    start: datetime.date = inputs.start or dates.min().item()
    end: datetime.date = inputs.end or dates.max().item()
    log = RemovalLog(
        serials=serials.codes,
        days=(dates - np.datetime64(start)).astype(np.int64),
        usage=removals.numbers("usage"),
        units=units.codes,
        modules=modules.codes,
        is_scheduled=removals.flags("scheduled"),
    )
    try:
        failures = failures_in(log, (end - start).days + 1)
    except NoFailuresError:
        raise FieldError(("events",), f"must include failures, but none from {start} to {end} is unscheduled") from None
    by_module = {}
    if any(modules.names):
        removed = zip(modules.names, failures.failures_by_module.tolist(), strict=True)
        by_module = {name or UNNAMED_MODULE: count for name, count in removed if count}
    totals = RecordTotals(len(failures.rows), failures.period_days, len(serials.names), by_module)
    return NamedLog(removals, failures, start, end, units.names, totals)
