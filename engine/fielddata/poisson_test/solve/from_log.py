"""Counts from a removal log, by calendar or by usage (Frazza's sections 3.2 and 3.3)."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from engine.core.arrays import FloatArray, IntArray
from engine.core.errors import FieldError
from engine.core.progress import Progress
from engine.core.wording import counted, given
from engine.fielddata.models.dispersion import MIN_FAILURES, DispersionTest
from engine.fielddata.models.usage_counts import ROUNDING, NoRisingUsageError, UsageHistories, UsageIntervals
from engine.fielddata.poisson_test.inputs import PoissonInputs
from engine.fielddata.poisson_test.solve.interval_counts import MIN_INTERVALS, GroupCounts, IntervalCounts, ModuleCounts
from engine.fielddata.poisson_test.solve.named_log import NamedLog, read_log

_MAX_INTERVALS = 100_000
"""Each unit has a count for every interval, so this bounds the memory. More suggests a mistyped date."""
_DEFAULT_DAYS = 7
"""A week, which evens out weekends."""
_DEFAULT_USAGE_INTERVALS = 40
"""The middle one of the numbers of intervals that are tabulated."""
_TRIED_INTERVALS = (10, 20, 40, 100, 200)
_TRIED_TOTALS = (0.25, 0.5, 1, 1.5, 2)
"""As multiples of the total that is tested. The verdict depends on both choices, as Frazza's tables 2 to 4 show."""


@dataclass(frozen=True, eq=False, kw_only=True)
class CalendarCounts(IntervalCounts):
    """Failures in whole intervals of days from the start of the log."""

    log: NamedLog
    indices: IntArray
    """The interval of each failure. Those after the last whole one are not tested."""
    days_left_over: int
    failures_left_over: int

    def counts_by_group(self, progress: Progress) -> Iterator[GroupCounts]:
        is_tested = self.indices < len(self.counts)
        units, indices = self.log.failures.units[is_tested], self.indices[is_tested]
        for unit in progress.each(self.log.units_to_test(units)):
            counts = np.bincount(indices[units == unit], minlength=len(self.counts))
            yield GroupCounts(self.log.unit_names[unit], counts, self.exposures)

    def counts_by_module(self, dispersion: DispersionTest, progress: Progress) -> ModuleCounts:
        return self.log.counts_by_module_and_days(int(self.interval or _DEFAULT_DAYS))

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

    def counts_by_group(self, progress: Progress) -> Iterator[GroupCounts]:
        units = self.histories.units[self.cut.is_tested]
        for unit in progress.each(self.log.units_to_test(units)):
            counts = np.bincount(self.cut.indices[units == unit], minlength=self.cut.tested)
            exposures = self.histories.exposures(self.cut, self.items or 1, unit)
            has_run = exposures > 0
            if has_run.any():
                yield GroupCounts(self.log.unit_names[unit], counts[has_run], exposures[has_run])

    def counts_by_module(self, dispersion: DispersionTest, progress: Progress) -> ModuleCounts:
        indices = np.full(len(self.log.failures.rows), self.cut.tested)
        indices[self.histories.failures[self.cut.is_tested]] = self.cut.indices
        return self.log.counts_by_module(indices, self.exposures, dispersion.freedom)

    def counts_for_daily_rates(self, by_module: ModuleCounts) -> ModuleCounts:
        return self.log.counts_by_module_and_days(_DEFAULT_DAYS)

    def waits(self) -> FloatArray | None:
        if self.histories.stop_at_a_count:  # The waits would lengthen as items drop out.
            return None
        return np.diff(np.sort(self.histories.usage[self.cut.is_tested]))

    def other_choices(self, progress: Progress) -> list[UsageChoice]:
        """The test again for other totals and intervals, wherever they leave enough failures."""
        choices = []
        for multiple in _TRIED_TOTALS:
            total = self.total * multiple
            items = self.histories.items_reaching(total)
            for intervals in progress.each(_TRIED_INTERVALS if items else ()):
                cut = self.histories.cut(total, total / intervals)
                if len(cut.indices) >= MIN_FAILURES:
                    test = DispersionTest.of(cut.counts, self.histories.exposures(cut, items))
                    choices.append(UsageChoice(total, items, cut.interval, test))
        return choices


def count_by_calendar(inputs: PoissonInputs, progress: Progress) -> CalendarCounts:
    """The log's failures in each whole interval of days."""
    log = read_log(inputs, progress)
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
        exposures=np.ones(intervals),
        positions=(np.arange(intervals) + 0.5) * interval,
        totals=log.totals,
        interval=interval,
        log=log,
        indices=indices,
        days_left_over=days_left_over,
        failures_left_over=int((~is_tested).sum()),
    )


def count_by_usage(inputs: PoissonInputs, progress: Progress) -> UsageCounts:
    """The log's failures in each interval of usage, but for the first tenth."""
    log = read_log(inputs, progress)
    try:
        histories = UsageHistories.of(log.failures, progress)
    except NoRisingUsageError:
        reason = "must give a rising usage at two or more removals of one serial, for a test by usage"
        raise FieldError(("events",), reason) from None
    progress.check()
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
    progress.check()
    cut = histories.cut(total, interval)
    return UsageCounts(
        counts=cut.counts,
        exposures=histories.exposures(cut, items),
        positions=(cut.skipped + np.arange(cut.tested) + 0.5) * interval,
        totals=log.totals,
        interval=interval,
        items=items,
        log=log,
        histories=histories,
        total=total,
        cut=cut,
    )
