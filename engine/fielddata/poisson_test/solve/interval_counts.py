"""What every kind of record is turned into: counts in intervals, overall and for each unit or serial."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from engine.core.arrays import FloatArray, IntArray
from engine.core.progress import Progress
from engine.fielddata.models.dispersion import DispersionTest
from engine.fielddata.models.failure_rates import LaplaceTest

MIN_INTERVALS = 3
"""Two counts give a variance with one degree of freedom, which rules out next to nothing."""


@dataclass(frozen=True, eq=False)
class RecordTotals:
    """All the failures, including any outside the intervals that are tested, and the exposure that gave them."""

    failures: int
    days: float | None = None
    platforms: float | None = None
    """In use on an average day."""
    telling_share: float = 1.0
    """The share of the failures whose exposure is known. The days of the others are estimated at that rate."""
    possible_excess: float = 1.0
    """The rate is this many times too high if a guess about the exposure is wrong."""


class GroupCounts(NamedTuple):
    """The intervals of one unit or serial."""

    name: str
    counts: IntArray
    exposures: FloatArray


class ModuleCounts(NamedTuple):
    """The failures of each module, and the variance over the mean of their counts."""

    names: list[str]
    """Empty if the record names none. The arrays then have one entry, for all removals."""
    failures: IntArray
    vmr: FloatArray
    freedom: float
    """Of those ratios."""


@dataclass(frozen=True, eq=False, kw_only=True)
class IntervalCounts:
    """Failures in intervals. Each kind of record has a subclass, with what was noticed while counting it."""

    counts: IntArray
    exposures: FloatArray
    """The time or usage that each interval holds, where 1 is that of the usual one."""
    positions: FloatArray
    """Where each interval lies: in days, usage or rows."""
    totals: RecordTotals
    interval: float | None
    """The length of the usual one, if it is known."""
    items: int | None = None
    """How many items' usage the usual interval holds, where it is usage."""

    def counts_by_group(self, progress: Progress) -> Iterator[GroupCounts]:
        """The counts of each unit or serial, where there are several."""
        return iter(())

    def counts_by_module(self, dispersion: DispersionTest, progress: Progress) -> ModuleCounts:
        """Each module's failures, and their bunching in the intervals that are tested."""
        return ModuleCounts([], np.array([self.totals.failures]), np.array([dispersion.vmr]), dispersion.freedom)

    def counts_for_daily_rates(self, by_module: ModuleCounts) -> ModuleCounts:
        """The same by the calendar, since it is that bunching which makes a rate by the day uncertain."""
        return by_module

    def counts_in_order(self) -> tuple[IntArray, FloatArray, FloatArray]:
        """The counts, their positions and their exposures, along the time in which a trend would show."""
        return self.counts, self.positions, self.exposures

    def trend(self, dispersion: DispersionTest) -> LaplaceTest:
        """The test of whether the rate rises or falls."""
        return LaplaceTest.of(self.counts, self.positions, self.exposures, dispersion)

    def usage_between_failures(self) -> float | None:
        """How far one item runs to a failure, where the intervals are of usage."""
        if not self.items or not self.interval:
            return None
        return self.items * self.interval * float(self.exposures.sum() / self.counts.sum())

    def waits(self) -> FloatArray | None:
        """The times between failures, where they are known."""
        return None
