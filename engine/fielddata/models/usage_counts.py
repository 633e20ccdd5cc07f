"""Counts of failures by usage, pooled over the items that ran far enough (Frazza's section 3.3).

Whether an item ran far enough depends only on its failures beyond the total, so keeping it biases nothing. The
exception is a log that stops at each item's nth failure: those that ran far are then those that failed seldom.
"""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from engine.core.arrays import BoolArray, FloatArray, IntArray
from engine.core.progress import UNWATCHED, Progress
from engine.fielddata.models.failure_rates import exposure_by_age
from engine.fielddata.models.removal_log import FailureLog
from engine.fielddata.models.sorting import distinct

ROUNDING = 1e-9
"""A usage that falls short of a boundary by less than this share has reached it."""
_MIN_REACH = 1e-6
"""The least usage that the analyst can ask to test."""
_SKIP_ONE_IN = 10
"""Frazza leaves out the first tenth of the intervals, as the first holds the removal from which usage is measured."""
_ROUND_LEADS = (1, 1.2, 1.6, 2, 2.4, 3, 4, 5, 6, 8)
"""The leading digits of totals that divide into round intervals."""
_DECADES_TRIED = 4
"""A total far below the longest run can be the best, where one item ran much farther than the rest."""
_MIN_ITEMS_ALIKE = 5
"""So many items hardly ever fail equally often by chance."""


class NoRisingUsageError(Exception):
    """No item has two readings that can be trusted and that rise."""


@dataclass(frozen=True, eq=False)
class UsageIntervals:
    """The failures of the items that ran some total, placed in equal intervals of it."""

    is_tested: BoolArray
    """For each failure of the histories."""
    indices: IntArray
    """For each failure that is tested, its interval among those that are tested."""
    skipped: int
    tested: int
    interval: float

    @property
    def counts(self) -> IntArray:
        """The failures in each interval that is tested."""
        return np.bincount(self.indices, minlength=self.tested)


@dataclass(frozen=True, eq=False)
class UsageHistories:
    """The failures whose usage can be trusted, item by item."""

    usage: FloatArray
    """Since the item's first removal."""
    failures: IntArray
    """The index of each in the log."""
    items: IntArray
    units: IntArray
    reaches: FloatArray
    """For each item, the usage at its last removal."""
    stop_at_a_count: bool
    """Every item has as many failures as the next. None is then left out: each counts for as far as it ran."""

    @classmethod
    def of(cls, log: FailureLog, progress: Progress = UNWATCHED) -> Self:
        """A history starts at its first reading. It ends before one that is missing, or that the next contradicts."""
        is_read = ~np.isnan(log.usage)
        has_begun = _count_so_far(is_read, log.serials) > 0
        is_doubted = has_begun & ~is_read
        progress.check()
        _, contradicted = log.backward_readings()
        is_doubted[contradicted] = True
        progress.check()
        is_kept = has_begun & (_count_so_far(is_doubted, log.serials) == 0)
        if not is_kept.any():
            raise NoRisingUsageError
        progress.check()
        readings = log.usage[is_kept]
        is_first = np.diff(log.serials[is_kept], prepend=-1) > 0
        items = np.cumsum(is_first) - 1
        usage = readings - readings[is_first][items]
        reaches = np.maximum.reduceat(usage, np.flatnonzero(is_first))
        if reaches.max() < _MIN_REACH:
            raise NoRisingUsageError
        failures = np.bincount(log.serials)
        failures = failures[failures > 0]
        stop_at_a_count = len(failures) >= _MIN_ITEMS_ALIKE and not np.ptp(failures)
        return cls(usage, np.flatnonzero(is_kept), items, log.units[is_kept], reaches, stop_at_a_count)

    def best_total(self) -> float:
        """The round total that keeps the most usage in the test."""
        top = math.floor(math.log10(self.reaches.max()))
        powers = range(top + 1 - _DECADES_TRIED, top + 1)
        totals = [float(f"{lead}e{power}") for power in powers for lead in _ROUND_LEADS]
        return max(totals, key=lambda total: total * self.items_reaching(total))

    def items_reaching(self, total: float) -> int:
        """How many items ran at least `total` after their first removal."""
        return int(self._has_reached(total).sum())

    def cut(self, total: float, interval: float) -> UsageIntervals:
        """The whole intervals within `total`, less the first tenth, and the failures that fall in them."""
        whole = math.floor(total / interval + ROUNDING)
        skipped = math.ceil(whole / _SKIP_ONE_IN)
        indices = np.floor(self.usage / interval + ROUNDING)
        is_tested = (indices >= skipped) & (indices < whole)
        if not self.stop_at_a_count:
            is_tested &= self._has_reached(total)[self.items]
        tested = indices[is_tested].astype(np.int64) - skipped
        return UsageIntervals(is_tested, tested, skipped, whole - skipped, interval)

    def exposures(self, cut: UsageIntervals, items: int, unit: int | None = None) -> FloatArray:
        """The usage that each interval holds, of all units or of one, where 1 is that of so many `items`."""
        if not self.stop_at_a_count:
            return np.ones(cut.tested)
        reaches = self.reaches
        if unit is not None:
            reaches = reaches[distinct(self.items[self.units == unit])]
        return exposure_by_age(reaches, cut.interval, cut.skipped + cut.tested)[cut.skipped :] / items

    def _has_reached(self, total: float) -> BoolArray:
        return self.reaches >= total * (1 - ROUNDING)


def _count_so_far(is_marked: BoolArray, serials: IntArray) -> IntArray:
    """How many are marked up to and including each entry, within its own serial."""
    through = np.cumsum(is_marked, dtype=np.int64)
    before = through - is_marked
    is_first = np.diff(serials, prepend=-1) > 0
    return through - np.maximum.accumulate(np.where(is_first, before, 0))
