"""Counts that were given as such, or as running totals."""

import datetime
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from engine.core.arrays import BoolArray, FloatArray, IntArray
from engine.core.errors import FieldError
from engine.core.figure import Axis
from engine.core.wording import counted, given
from engine.fielddata.poisson.inputs import Count, PoissonInputs
from engine.fielddata.poisson.tally import (
    MAX_FAULTS,
    MIN_INTERVALS,
    Doubt,
    Exposure,
    Fault,
    Faults,
    Tally,
    silences,
)

_SAME_LENGTH = 0.12
"""Months differ in length by less than this share."""
_LONG_ENOUGH_TO_SUSPECT = 8


@dataclass(frozen=True, eq=False)
class _Reports:
    """The rows that hold a figure, in order of date if they have dates."""

    table: Sequence[Count]
    rows: IntArray
    figures: IntArray
    clock: IntArray
    """The day of each or, with no dates, its row."""
    step: float
    """The usual time on that clock from one to the next."""
    is_dated: bool

    @classmethod
    def of(cls, table: Sequence[Count], field: str) -> Self:
        rows = np.array([row for row, each in enumerate(table) if getattr(each, field) is not None])
        dates = [table[row].date for row in rows]
        if any(dates) and None in dates:
            raise FieldError(("counts", int(rows[dates.index(None)]), "date"), "is needed, since other rows have one")
        clock = np.array([date.toordinal() for date in dates if date]) if any(dates) else rows
        order = np.argsort(clock, kind="stable")
        spans = np.diff(np.unique(clock))
        step = 1.0
        if any(dates) and len(spans):
            usual = np.bincount(spans).argmax()
            step = float(spans[abs(spans - usual) <= _SAME_LENGTH * usual].mean())
        figures = np.array([getattr(table[row], field) for row in rows[order]])
        return cls(table, rows[order], figures, clock[order], step, any(dates))

    @property
    def is_on_time(self) -> BoolArray:
        """For each report after the first."""
        return abs(np.diff(self.clock) - self.step) <= _SAME_LENGTH * self.step

    def faults(self, sort: str, found: Iterable[tuple[int, str]], remedy: str) -> Faults:
        every = [
            Fault(int(self.rows[place]), str(self.table[self.rows[place]].date or ""), what) for place, what in found
        ]
        return Faults(sort, len(every), every[:MAX_FAULTS], remedy)

    def timing_faults(self, remedy: str) -> list[Faults]:
        spans, odd = np.diff(self.clock), np.flatnonzero(~self.is_on_time).tolist()

        def described(place: int) -> tuple[int, str]:
            if not self.is_dated:
                return place + 1, f"follows {counted(int(spans[place]) - 1, 'blank row')}"
            usual = given(round(self.step))
            return place + 1, f"comes {counted(int(spans[place]), 'day')} after the last, where {usual} is usual"

        return [
            self.faults("Gap in reporting", (described(p) for p in odd if spans[p] > self.step), remedy),
            self.faults("Early or repeated report", (described(p) for p in odd if spans[p] < self.step), remedy),
        ]


def from_counts(inputs: PoissonInputs) -> Tally:
    table = inputs.counts or []
    fields = [name for name in ("count", "cumulative") if any(getattr(each, name) is not None for each in table)]
    if not fields:
        raise FieldError(("counts",), "must have figures in the column Count or Running total")
    reports = _Reports.of(table, fields[0])
    places, counts, faults = _as_given(reports) if fields[0] == "count" else _differenced(reports)
    interval = reports.step if reports.is_dated else inputs.interval
    if fields[0] == "count":
        failures, intervals = int(counts.sum()), float(len(np.unique(reports.clock)))
    else:
        failures, intervals = int(reports.figures[-1] - reports.figures[0]), float(np.ptp(reports.clock)) / reports.step
    if len(counts) < MIN_INTERVALS:
        reason = f"must cover at least {MIN_INTERVALS} whole intervals, and 20 or more for a test worth having"
        raise FieldError(("counts",), reason)
    if failures < 0:
        raise FieldError(("counts",), "must have running totals that rise, with the earliest first")
    quiet = silences(active := np.flatnonzero(counts), len(counts)) if counts.any() else []
    runs = (
        (int(places[active[min(before, len(active) - 1)]]), f"is next to {counted(length, 'interval')} with no failure")
        for before, length in quiet
    )
    faults.append(reports.faults("Long silence", runs, "If nothing was reported then, clear those cells."))
    elapsed = (reports.clock[places] - reports.clock[0]).astype(float)
    first = datetime.date.fromordinal(int(reports.clock[0])) if reports.is_dated else None
    tally = Tally(
        counts=counts,
        positions=elapsed if first else reports.rows[places].astype(float) + 1,
        axis=Axis(f"Time from {first}", "days") if first else Axis("Row", whole=True),
        exposure=Exposure(failures, round(intervals * interval, 6) if interval else None),
        interval=round(interval, 1) if interval and first else interval,
        faults=faults,
        doubts=_doubts(counts) if fields[0] == "count" else [],
        notes=["There are both counts and running totals. The counts were used."] if len(fields) > 1 else [],
    )
    return _regrouped(tally, elapsed / reports.step, inputs.interval) if first and inputs.interval else tally


def _as_given(reports: _Reports) -> tuple[IntArray, IntArray, list[Faults]]:
    remedy = "Each count is still taken to cover one usual interval."
    return np.arange(len(reports.rows)), reports.figures, reports.timing_faults(remedy)


def _differenced(reports: _Reports) -> tuple[IntArray, IntArray, list[Faults]]:
    totals, rises = reports.figures, np.diff(reports.figures)
    remedy = "Such an interval is left out of the test."
    lower = (np.flatnonzero(rises < 0) + 1).tolist()
    falls = ((place, f"falls from {totals[place - 1]:,} to {totals[place]:,}") for place in lower)
    kept = np.flatnonzero((rises >= 0) & reports.is_on_time)
    return (
        kept + 1,
        rises[kept],
        [reports.faults("Total corrected downward", falls, remedy), *reports.timing_faults(remedy)],
    )


def _doubts(counts: IntArray) -> list[Doubt]:
    rises, falls = (float((way * np.diff(counts) > 0).mean()) for way in (1, -1))
    if len(counts) < _LONG_ENOUGH_TO_SUSPECT or rises <= max(20 * falls, 0.5):
        return []
    warning = "These counts hardly ever fall. If they are running totals, put them in that column."
    return [Doubt("they look like running totals", warning)]


def _regrouped(tally: Tally, steps: FloatArray, interval: float) -> Tally:
    """Dated counts added up into longer intervals. One that lacks a report is left out."""
    usual = tally.interval or 1.0
    each = round(interval / usual)
    if each < 1 or abs(interval - each * usual) > _SAME_LENGTH * usual:
        raise FieldError(("interval",), f"must be blank, or a multiple of the {counted(usual, 'day')} between reports")
    if each == 1:
        return tally
    cells = np.round(steps - steps[0]).astype(np.int64) // each
    whole = np.flatnonzero(np.bincount(cells) == each)
    if len(whole) < MIN_INTERVALS:
        raise FieldError(("interval",), f"must be short enough for the reports to fill it {MIN_INTERVALS} times")
    left = len(cells) - each * len(whole)
    return replace(
        tally,
        counts=np.bincount(cells, tally.counts)[whole].astype(np.int64),
        positions=np.bincount(cells, tally.positions)[whole] / each,
        interval=interval,
        notes=[
            *tally.notes,
            *([f"Left out of the test for not filling an interval: {counted(left, 'report')}."] if left else []),
        ],
    )
