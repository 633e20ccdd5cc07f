"""Counts from a series of reports, each of which gives a count or a running total."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from engine.core.arrays import BoolArray, IntArray
from engine.fielddata.models.report_periods import SAME_LENGTH, ReportDates, are_about
from engine.fielddata.models.sorting import stable_order

_MIN_COUNTS_TO_SUSPECT = 8
"""Fewer counts could all rise by chance."""
_RISES_TO_A_FALL = 20
"""Counts fall about as often as they rise, and running totals fall only when they are corrected."""


@dataclass(frozen=True, eq=False)
class PeriodicReports:
    """Reports in order of time. Other methods return indices into these arrays."""

    rows: IntArray
    """Of the table from which they came."""
    figures: IntArray
    clock: IntArray
    """The day of each, counted from 1970, or with no dates its row."""
    dates: ReportDates | None
    is_cumulative: bool

    @classmethod
    def of(cls, rows: IntArray, figures: IntArray, days: IntArray | None, *, is_cumulative: bool) -> Self:
        """The reports sorted by their days, if they have any."""
        if days is None:
            return cls(rows, figures, rows, None, is_cumulative)
        order = stable_order(days - days.min())
        return cls(rows[order], figures[order], days[order], ReportDates.of(days[order]), is_cumulative)

    @property
    def step(self) -> float:
        """The usual time on the clock from one to the next."""
        return self.dates.step if self.dates else 1.0

    @property
    def failures(self) -> int:
        """All that were reported, including those in intervals that cannot be tested."""
        return int(self.figures[-1] - self.figures[0] if self.is_cumulative else self.figures.sum())

    @property
    def is_regular(self) -> bool:
        """Whether they keep to a step."""
        return self.dates is None or self.dates.is_regular

    def close_an_interval(self) -> BoolArray:
        """For each running total after the first, whether it neither falls nor comes out of step."""
        spans = np.diff(self.clock)
        is_in_step = are_about(spans, self.step) if self.is_regular else spans > 0
        return is_in_step & (np.diff(self.figures) >= 0)

    def late(self) -> IntArray:
        """The reports that come more than the usual step after the last, if they keep to one."""
        most = (1 + SAME_LENGTH) * self.step if self.is_regular else np.inf
        return np.flatnonzero(np.diff(self.clock) > most) + 1

    def early(self) -> IntArray:
        """The reports that come less than the usual step after the last or, if they keep to none, on the same day."""
        least = (1 - SAME_LENGTH) * self.step if self.is_regular else 1
        return np.flatnonzero(np.diff(self.clock) < least) + 1

    def corrected(self) -> IntArray:
        """The running totals that are lower than the last."""
        if not self.is_cumulative:
            return np.zeros(0, dtype=np.int64)
        return np.flatnonzero(np.diff(self.figures) < 0) + 1

    def look_cumulative(self) -> bool:
        """Whether figures that were given as counts mostly rise and hardly ever fall, as running totals do."""
        if self.is_cumulative or len(self.figures) < _MIN_COUNTS_TO_SUSPECT:
            return False
        changes = np.diff(self.figures)
        share_rising, share_falling = float((changes > 0).mean()), float((changes < 0).mean())
        return share_rising > max(_RISES_TO_A_FALL * share_falling, 0.5)
