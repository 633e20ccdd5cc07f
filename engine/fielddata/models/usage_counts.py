"""Counts of failures by usage, pooled over the items that ran far enough (Frazza's section 3.3)."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from engine.core.arrays import BoolArray, FloatArray, IntArray
from engine.fielddata.models.removal_log import FailureLog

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

    @property
    def counts(self) -> IntArray:
        """The failures in each interval that is tested."""
        return np.bincount(self.indices, minlength=self.tested)


@dataclass(frozen=True, eq=False)
class UsageHistories:
    """The failures whose usage can be trusted, item by item."""

    usage: FloatArray
    """Since the item's first removal."""
    items: IntArray
    units: IntArray
    reaches: FloatArray
    """For each item, the usage at its last removal."""

    @classmethod
    def of(cls, log: FailureLog) -> Self:
        """A history starts at its first reading. It ends before one that is missing, or that the next contradicts."""
        is_read = ~np.isnan(log.usage)
        has_begun = _count_so_far(is_read, log.serials) > 0
        is_doubted = has_begun & ~is_read
        _, contradicted = log.backward_readings()
        is_doubted[contradicted] = True
        is_kept = has_begun & (_count_so_far(is_doubted, log.serials) == 0)
        if not is_kept.any():
            raise NoRisingUsageError
        readings = log.usage[is_kept]
        is_first = np.diff(log.serials[is_kept], prepend=-1) > 0
        items = np.cumsum(is_first) - 1
        usage = readings - readings[is_first][items]
        reaches = np.maximum.reduceat(usage, np.flatnonzero(is_first))
        if reaches.max() < _MIN_REACH:
            raise NoRisingUsageError
        return cls(usage, items, log.units[is_kept], reaches)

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
        is_tested = self._has_reached(total)[self.items] & (indices >= skipped) & (indices < whole)
        return UsageIntervals(is_tested, indices[is_tested].astype(np.int64) - skipped, skipped, whole - skipped)

    def _has_reached(self, total: float) -> BoolArray:
        return self.reaches >= total * (1 - ROUNDING)


def _count_so_far(is_marked: BoolArray, serials: IntArray) -> IntArray:
    """How many are marked up to and including each entry, within its own serial."""
    through = np.cumsum(is_marked, dtype=np.int64)
    before = through - is_marked
    return through - before[np.searchsorted(serials, serials)]
