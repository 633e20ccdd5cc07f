"""A right-censored sample of lives, as distinct log times with the number of items at each."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

import numpy as np

from engine.core.arrays import BoolArray, FloatArray
from engine.core.on_demand import OnDemand

_BINS = 400
"""Of equal width, and as many of equal numbers of times, when a sample is condensed."""


@dataclass(frozen=True, eq=False)
class LogTimes:
    """The logarithms of distinct times in rising order, and how many items have each."""

    logs: FloatArray
    counts: FloatArray

    @classmethod
    def of(cls, times: FloatArray, counts: FloatArray) -> Self:
        """Equal times merged, and those of no item left out."""
        if (counts == 1).all():  # Sorting is several times as fast if it need not say where each time went.
            logs, totals = np.unique(np.log(times), return_counts=True)
            return cls(logs, totals.astype(float))
        has_items = counts > 0
        logs, indices = np.unique(np.log(times[has_items]), return_inverse=True)
        return cls(logs, np.bincount(indices, counts[has_items]).astype(float))

    @OnDemand
    def total(self) -> float:
        """The number of items."""
        return float(self.counts.sum())

    @property
    def spread(self) -> float:
        """The standard deviation of the logs."""
        return float(np.sqrt(np.cov(self.logs, aweights=self.counts, ddof=0)))

    def reaching(self, log_ages: FloatArray) -> FloatArray:
        """The number of items whose time is at least each of these."""
        return np.asarray(self.total - np.append(0, np.cumsum(self.counts))[np.searchsorted(self.logs, log_ages)])

    def condensed(self) -> "LogTimes":
        """Close neighbours merged at their mean. A bin is narrow both in time and in its share of the times."""
        size = len(self.logs)
        if size <= 2 * _BINS:
            return self
        by_time = np.searchsorted(self.logs, np.linspace(self.logs[0], self.logs[-1], _BINS))
        by_rank = np.arange(_BINS) * size // _BINS
        starts = np.union1d(by_time, by_rank)
        counts = np.add.reduceat(self.counts, starts)
        return LogTimes(np.add.reduceat(self.counts * self.logs, starts) / counts, counts)


@dataclass(frozen=True, eq=False)
class LifeSample:
    """The ages at which items failed, and those at which the others were last seen running."""

    failed: LogTimes
    running: LogTimes

    @classmethod
    def of(cls, times: FloatArray, has_failed: BoolArray, counts: FloatArray) -> Self:
        """From rows that each stand for `counts` items."""
        failed = LogTimes.of(times[has_failed], counts[has_failed])
        running = LogTimes.of(times[~has_failed], counts[~has_failed])
        return cls(failed, running)

    @OnDemand
    def logs(self) -> FloatArray:
        """The log times of the failed, and then of the running."""
        return np.concatenate([self.failed.logs, self.running.logs])

    @OnDemand
    def counts(self) -> FloatArray:
        """The number of items at each of `logs`."""
        return np.concatenate([self.failed.counts, self.running.counts])

    @property
    def longest(self) -> float:
        """The greatest age on record."""
        return float(np.exp(self.logs.max()))

    def parts(self, size: int) -> Iterator["LifeSample"]:
        """Samples that together make up this one, each with at most so many failed times and as many running."""
        failed, running = self.failed, self.running
        for first in range(0, max(len(failed.logs), len(running.logs)), size):
            some = slice(first, first + size)
            yield LifeSample(
                LogTimes(failed.logs[some], failed.counts[some]), LogTimes(running.logs[some], running.counts[some])
            )

    @OnDemand
    def condensed(self) -> "LifeSample":
        """The sample in bins, for searches, which then take no longer for a million lives than for a thousand."""
        return LifeSample(self.failed.condensed(), self.running.condensed())
