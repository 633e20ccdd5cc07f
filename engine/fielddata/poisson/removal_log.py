"""From a log of removals to failures, and their counts by calendar time (Frazza's sections 2.4, 2.5 and 3.2)."""

import datetime
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from operator import attrgetter

import numpy as np

from engine.core.arrays import BoolArray, FloatArray, IntArray
from engine.core.errors import FieldError
from engine.core.figure import Axis
from engine.core.wording import brief, counted, given, quoted
from engine.fielddata.poisson.inputs import Event, PoissonInputs
from engine.fielddata.poisson.tally import (
    MAX_FAULTS,
    MAX_INTERVALS,
    MIN_INTERVALS,
    Exposure,
    Fault,
    Faults,
    Tally,
    coded,
    largest_groups,
    silences,
)

_WEEK = 7


@dataclass(frozen=True, eq=False)
class Log:
    """One entry for each failure, in order of serial and then of date."""

    events: Sequence[Event]
    rows: IntArray
    serials: IntArray
    days: IntArray
    """Counted from `start`."""
    usage: FloatArray
    """NaN where no reading was given."""
    units: IntArray
    unit_names: list[str]
    start: datetime.date
    length: int
    exposure: Exposure
    notes: list[str]

    def fault(self, failure: int, what: str) -> Fault:
        event = self.events[row := int(self.rows[failure])]
        return Fault(row, f"{brief(event.serial)}, {event.date}", what)

    def day(self, number: int) -> datetime.date:
        return self.start + datetime.timedelta(number)

    def by_unit(self, units: IntArray, cells: IntArray, size: int) -> dict[str, IntArray]:
        """Each unit's counts, from the unit and the interval of every failure."""
        codes = largest_groups(units) if len(self.unit_names) > 1 else []
        codes.sort(key=lambda code: self.unit_names[code].casefold())
        return {self.unit_names[c] or "(none)": np.bincount(cells[units == c], minlength=size) for c in codes}

    def backwards(self) -> tuple[IntArray, IntArray]:
        """The failures whose reading is lower than the same serial's last, and those last ones."""
        read = np.flatnonzero(~np.isnan(self.usage))
        falls = np.flatnonzero((np.diff(self.serials[read]) == 0) & (np.diff(self.usage[read]) < 0))
        return read[falls + 1], read[falls]

    def odometer_faults(self, remedy: str) -> Faults:
        later, earlier = self.backwards()
        first = [
            self.fault(
                now, f"reads {given(self.usage[now])} after {given(self.usage[last])} in row {self.rows[last] + 1:,}"
            )
            for now, last in zip(later[:MAX_FAULTS], earlier, strict=False)
        ]
        return Faults("Odometer runs backwards", len(later), first, remedy)

    def reporting_gaps(self, remedy: str) -> Faults:
        found, codes = [], largest_groups(self.units)
        for code in codes:
            own = np.flatnonzero(self.units == code)
            active, firsts = np.unique(self.days[own], return_index=True)
            whose = f" from {quoted(brief(self.unit_names[code]))}" if len(codes) > 1 else ""
            for place, quiet in silences(active, self.length, len(codes)):
                side = "follows" if place < len(active) else "is followed by"
                failure = own[firsts[min(place, len(active) - 1)]]
                found.append(self.fault(failure, f"{side} {counted(quiet, 'day')} with no failure{whose}"))
        return Faults("Gap in reporting", len(found), found[:MAX_FAULTS], remedy)


def read_log(inputs: PoissonInputs) -> Log:
    """Unscheduled removals in the period. Several from one serial on one day are one failure."""
    events = inputs.events or []
    dates, usage, scheduled, *texts = (
        list(map(attrgetter(name), events)) for name in ("date", "usage", "scheduled", "serial", "unit", "module")
    )
    (serials, serial_names), (units, unit_names), (modules, module_names) = map(coded, texts)
    start, end = inputs.start or min(dates), inputs.end or max(dates)
    days = np.fromiter(map(datetime.date.toordinal, dates), np.int64) - start.toordinal()
    length, planned = (end - start).days + 1, np.array(scheduled)
    inside = (days >= 0) & (days < length)
    rows = np.flatnonzero(inside & ~planned)
    if not len(rows):
        raise FieldError(("events",), f"must include failures, but none from {start} to {end} is unscheduled")

    keys = serials[rows] * length + days[rows]
    order = np.argsort(keys, kind="stable")
    rows, is_first = rows[order], np.diff(keys[order], prepend=-1) > 0
    firsts = rows[is_first]
    readings = np.fmax.reduceat(np.array(usage, dtype=float)[rows], np.flatnonzero(is_first))
    pairs = np.sort(np.cumsum(is_first) * len(module_names) + modules[rows])
    pairs = pairs[np.diff(pairs, prepend=-1) > 0]  # `unique` would hash them, which is slow in a long log.
    removed = np.bincount(pairs % len(module_names), minlength=len(module_names))
    by_module = {name or "(not named)": int(count) for name, count in zip(module_names, removed, strict=True) if count}
    exposure = Exposure(len(firsts), length, len(serial_names), by_module if any(module_names) else {})
    notes = list(_screening(planned, inside, len(rows) - len(firsts), len(firsts)))
    return Log(
        events,
        rows=firsts,
        serials=serials[firsts],
        days=days[firsts],
        usage=readings,
        units=units[firsts],
        unit_names=unit_names,
        start=start,
        length=length,
        exposure=exposure,
        notes=notes,
    )


def _screening(planned: BoolArray, inside: BoolArray, repeats: int, failures: int) -> Iterator[str]:
    dropped = {
        "scheduled": int((planned & inside).sum()),
        "outside the period": int((~inside).sum()),
        "on the same serial and date as another": repeats,
    }
    if parts := [f"{count:,} {why}" for why, count in dropped.items() if count]:
        rows = counted(len(planned), "row")
        yield f"The {rows} give {counted(failures, 'failure')}. Not counted: {'; '.join(parts)}."


def by_calendar(inputs: PoissonInputs) -> Tally:
    log, interval = read_log(inputs), inputs.interval or _WEEK
    if interval % 1:
        raise FieldError(("interval",), "must be a whole number of days, since the log holds only dates")
    size, spare = divmod(log.length, int(interval))
    period = f"the {counted(log.length, 'day')} from {log.start} to {log.day(log.length - 1)}"
    if size < MIN_INTERVALS:
        reason = f"must fit at least {MIN_INTERVALS} times into {period}. Shorten it, or give a longer log"
        raise FieldError(("interval",), reason)
    if size > MAX_INTERVALS:
        raise FieldError(("interval",), f"must fit at most {MAX_INTERVALS:,} times into {period}. Check those dates")
    cells = log.days // int(interval)
    kept = cells < size
    notes = list(log.notes)
    if not kept.all():
        left = f"{counted(spare, 'day')}, with {counted(int((~kept).sum()), 'failure')}"
        notes.append(f"What remains after the last whole interval ({left}) counts in the rates, but not in the test.")
    return Tally(
        counts=np.bincount(cells[kept], minlength=size),
        positions=(np.arange(size) + 0.5) * interval,
        axis=Axis(f"Time from {log.start}", "days", include=[0]),
        exposure=log.exposure,
        interval=interval,
        groups=log.by_unit(log.units[kept], cells[kept], size),
        between=np.diff(np.sort(log.days)).astype(float),
        faults=[
            log.reporting_gaps("Such gaps look like bunching. If reports are missing, set the first and last day."),
            log.odometer_faults("This does not affect the test by calendar."),
        ],
        notes=notes,
    )
