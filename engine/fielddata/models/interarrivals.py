"""Counts from the times between failures: each item's record is cut into equal intervals."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from engine.core.arrays import FloatArray, IntArray

_ROUNDING = 1e-9
"""A time that falls short of a boundary by less than this share of an interval has reached it."""


@dataclass(frozen=True, eq=False)
class RecordIntervals:
    """The whole intervals of every item's record, one record after another."""

    counts: IntArray
    records: IntArray
    """The item to which each interval belongs."""
    middles: FloatArray
    """From the start of its own record."""


@dataclass(frozen=True, eq=False)
class InterarrivalTimes:
    """The times between failures, sorted by item, and within each in the order in which they came."""

    items: IntArray
    gaps: FloatArray
    spans: FloatArray
    """The length of each item's record."""

    @classmethod
    def of(cls, items: IntArray, gaps: FloatArray) -> Self:
        """From rows in which the items, coded from 0, may be mixed."""
        order = np.argsort(items, kind="stable")
        items, gaps = items[order], gaps[order]
        return cls(items, gaps, np.bincount(items, gaps).astype(float))

    def whole_intervals(self, interval: float) -> FloatArray:
        """How many fit into each record. They are floats, since they may be too many for integers."""
        return np.floor(self.spans / interval + _ROUNDING)

    def cut(self, interval: float) -> RecordIntervals:
        """The failures in each whole interval. What follows a record's last is left out, with its failures."""
        sizes = self.whole_intervals(interval).astype(np.int64)
        starts = np.cumsum(sizes) - sizes
        indices = np.floor(self._ages() / interval + _ROUNDING).astype(np.int64)
        is_tested = indices < sizes[self.items]
        counts = np.bincount((starts[self.items] + indices)[is_tested], minlength=int(sizes.sum()))
        records = np.repeat(np.arange(len(sizes)), sizes)
        middles = (np.arange(len(counts)) - starts[records] + 0.5) * interval
        return RecordIntervals(counts, records, middles)

    def _ages(self) -> FloatArray:
        """The time of each failure from the start of its own record."""
        through = np.cumsum(self.gaps)
        before = through - self.gaps
        return np.maximum(through - before[np.searchsorted(self.items, self.items)], 0)
