"""Counts from reports at regular times, each of which gives a count or a running total."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from engine.core.arrays import BoolArray, IntArray
from engine.fielddata.models.silences import Silence, long_silences

SAME_LENGTH = 0.12
"""Spans that differ by no more than this share are taken as equal. Months do."""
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
    """The day of each or, with no dates, its row."""
    step: float
    """The usual time on that clock from one to the next."""
    is_cumulative: bool

    @classmethod
    def of(cls, rows: IntArray, figures: IntArray, days: IntArray | None, *, is_cumulative: bool) -> Self:
        """The reports sorted by their days, if they have any."""
        if days is None:
            return cls(rows, figures, rows, 1.0, is_cumulative)
        order = np.argsort(days, kind="stable")
        return cls(rows[order], figures[order], days[order], _usual_step(days), is_cumulative)

    @property
    def failures(self) -> int:
        """All that were reported, including those in intervals that cannot be tested."""
        return int(self.figures[-1] - self.figures[0] if self.is_cumulative else self.figures.sum())

    @property
    def steps_covered(self) -> float:
        """The time over which those failures came, in usual steps."""
        if self.is_cumulative:
            return float(np.ptp(self.clock)) / self.step
        return float(len(np.unique(self.clock)))

    def counts(self) -> tuple[IntArray, IntArray]:
        """The reports that close an interval that can be tested, and the failures in each.

        A running total that falls, or that comes early or late, closes none.
        """
        if not self.is_cumulative:
            return np.arange(len(self.rows)), self.figures
        rises = np.diff(self.figures)
        kept = np.flatnonzero((rises >= 0) & self._is_on_time())
        return kept + 1, rises[kept]

    def late(self) -> IntArray:
        """The reports that come more than the usual step after the last."""
        return np.flatnonzero(~self._is_on_time() & (np.diff(self.clock) > self.step)) + 1

    def early(self) -> IntArray:
        """The reports that come less than the usual step after the last."""
        return np.flatnonzero(~self._is_on_time() & (np.diff(self.clock) < self.step)) + 1

    def corrected(self) -> IntArray:
        """The running totals that are lower than the last."""
        if not self.is_cumulative:
            return np.zeros(0, dtype=np.int64)
        return np.flatnonzero(np.diff(self.figures) < 0) + 1

    def silences(self) -> list[Silence]:
        """The long runs of intervals with no failure. Each one's neighbour is a report."""
        closing, counts = self.counts()
        active = np.flatnonzero(counts)
        found = long_silences(active, len(counts)) if len(active) else []
        return [silence._replace(neighbour=int(closing[active[silence.neighbour]])) for silence in found]

    def look_cumulative(self) -> bool:
        """Whether figures that were given as counts mostly rise and hardly ever fall, as running totals do."""
        if self.is_cumulative or len(self.figures) < _MIN_COUNTS_TO_SUSPECT:
            return False
        changes = np.diff(self.figures)
        share_rising, share_falling = float((changes > 0).mean()), float((changes < 0).mean())
        return share_rising > max(_RISES_TO_A_FALL * share_falling, 0.5)

    def _is_on_time(self) -> BoolArray:
        """For each report after the first."""
        return abs(np.diff(self.clock) - self.step) <= SAME_LENGTH * self.step


def _usual_step(days: IntArray) -> float:
    """The mean of the spans that are about as long as the commonest."""
    spans = np.diff(np.unique(days))
    if not len(spans):
        return 1.0
    commonest = np.bincount(spans).argmax()
    return float(spans[abs(spans - commonest) <= SAME_LENGTH * commonest].mean())
