"""From a log of removals to the failures among them (Frazza's sections 2.4 and 2.5).

Serials, units and modules are given as codes that count from 0.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from engine.core.arrays import BoolArray, FloatArray, IntArray
from engine.core.progress import UNWATCHED, Progress
from engine.fielddata.models.silences import Silence, long_silences
from engine.fielddata.models.sorting import distinct, stable_order


class NoFailuresError(Exception):
    """No unscheduled removal lies within the period."""


@dataclass(frozen=True, eq=False)
class RemovalLog:
    """One entry for each row of the log."""

    serials: IntArray
    days: IntArray
    """Counted from the first day of the period, which is 0."""
    usage: FloatArray
    """NaN where no reading was given."""
    units: IntArray
    modules: IntArray
    is_scheduled: BoolArray


class RowsDropped(NamedTuple):
    """How many rows of the log are no failure of their own, by the reason."""

    scheduled: int
    outside_period: int
    repeated: int


class ModuleRemovals(NamedTuple):
    """One entry for each module at each failure. A module that is removed twice at one failure counts once."""

    modules: IntArray
    failures: IntArray
    """The index of its failure."""


@dataclass(frozen=True, eq=False)
class FailureLog:
    """One entry for each failure, in order of serial and then of date."""

    rows: IntArray
    """The first row of the removal log that tells of it."""
    serials: IntArray
    days: IntArray
    usage: FloatArray
    """The highest reading given that day, or NaN."""
    units: IntArray
    period_days: int
    removals: ModuleRemovals
    dropped: RowsDropped

    def backward_readings(self) -> tuple[IntArray, IntArray]:
        """The failures whose reading is lower than the same serial's last, and those last ones."""
        read = np.flatnonzero(~np.isnan(self.usage))
        is_same_serial = np.diff(self.serials[read]) == 0
        falls = np.flatnonzero(is_same_serial & (np.diff(self.usage[read]) < 0))
        return read[falls + 1], read[falls]

    def silences(self, unit: int, searches: int) -> list[Silence]:
        """One unit's long runs of days with no failure. Each one's neighbour is an entry of this log."""
        own = np.flatnonzero(self.units == unit)
        own = own[stable_order(self.days[own])]
        first_of_day = own[np.diff(self.days[own], prepend=-1) > 0]
        found = long_silences(self.days[first_of_day], self.period_days, searches)
        return [silence._replace(neighbour=int(first_of_day[silence.neighbour])) for silence in found]

    def vmr_by_module(self, indices: IntArray, exposures: FloatArray) -> FloatArray:
        """The variance-to-mean ratio of each module's counts in two or more intervals, by Pearson's sum.

        `indices` has each failure's interval, which lies beyond the last if it is not tested. A module with no failure
        that is tested has the ratio NaN.
        """
        intervals, modules, indices = len(exposures), self.removals.modules, indices[self.removals.failures]
        module_count = int(modules.max()) + 1
        cells, counts = np.unique((modules * intervals + indices)[indices < intervals], return_counts=True)
        totals = np.bincount(cells // intervals, counts, module_count)
        squares = np.bincount(cells // intervals, counts**2 / exposures[cells % intervals], module_count)
        return np.asarray((squares * exposures.sum() / np.where(totals, totals, np.nan) - totals) / (intervals - 1))


def failures_in(log: RemovalLog, period_days: int, progress: Progress = UNWATCHED) -> FailureLog:
    """The unscheduled removals within the period, with those from one serial on one day merged into one failure."""
    is_inside = (log.days >= 0) & (log.days < period_days)
    rows = np.flatnonzero(is_inside & ~log.is_scheduled)
    if not len(rows):
        raise NoFailuresError

    rows, starts_failure = _by_serial_and_day(log, rows, period_days)
    progress.check()
    module_count = int(log.modules.max()) + 1
    pairs = distinct((np.cumsum(starts_failure) - 1) * module_count + log.modules[rows])
    progress.check()
    usage = np.fmax.reduceat(log.usage[rows], np.flatnonzero(starts_failure))
    repeated = int((~starts_failure).sum())
    rows = rows[starts_failure]
    days = log.days[rows]
    progress.check()
    return FailureLog(
        rows=rows,
        serials=log.serials[rows],
        days=days,
        usage=usage,
        units=log.units[rows],
        period_days=period_days,
        removals=ModuleRemovals(pairs % module_count, pairs // module_count),
        dropped=RowsDropped(
            scheduled=int((log.is_scheduled & is_inside).sum()),
            outside_period=int((~is_inside).sum()),
            repeated=repeated,
        ),
    )


def _by_serial_and_day(log: RemovalLog, rows: IntArray, period_days: int) -> tuple[IntArray, BoolArray]:
    """The rows sorted in that order, and for each whether it is the first of its serial and day."""
    serial_days = log.serials[rows] * period_days + log.days[rows]
    order = stable_order(serial_days)
    return rows[order], np.diff(serial_days[order], prepend=-1) > 0
