"""Lives as arrays, and what they show before any law is fitted."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from engine.core.arrays import BoolArray, FloatArray

_BINS = 400


@dataclass(frozen=True, eq=False)
class Times:
    """Distinct times in rising order, and how many items have each."""

    logs: FloatArray
    counts: FloatArray

    @classmethod
    def of(cls, times: FloatArray, counts: FloatArray) -> Self:
        if (counts == 1).all():  # Sorting is several times as fast if it need not say where each time went.
            logs, totals = np.unique(np.log(times), return_counts=True)
            return cls(logs, totals.astype(float))
        logs, places = np.unique(np.log(times[counts > 0]), return_inverse=True)
        return cls(logs, np.bincount(places, counts[counts > 0]).astype(float))

    @cached_property
    def total(self) -> float:
        return float(self.counts.sum())

    def condensed(self) -> "Times":
        """Close neighbours merged at their mean. A bin is narrow both in time and in its share of the times."""
        size = len(self.logs)
        if size <= 2 * _BINS:
            return self
        by_time = np.searchsorted(self.logs, np.linspace(self.logs[0], self.logs[-1], _BINS))
        starts = np.union1d(by_time, np.arange(_BINS) * size // _BINS)
        counts = np.add.reduceat(self.counts, starts)
        return Times(np.add.reduceat(self.counts * self.logs, starts) / counts, counts)


@dataclass(frozen=True, eq=False)
class Lives:
    failed: Times
    running: Times

    @classmethod
    def of(cls, times: FloatArray, failed: BoolArray, counts: FloatArray) -> Self:
        return cls(Times.of(times[failed], counts[failed]), Times.of(times[~failed], counts[~failed]))

    @cached_property
    def logs(self) -> FloatArray:
        return np.concatenate([self.failed.logs, self.running.logs])

    @cached_property
    def counts(self) -> FloatArray:
        return np.concatenate([self.failed.counts, self.running.counts])

    @property
    def longest(self) -> float:
        return float(np.exp(self.logs.max()))

    @cached_property
    def condensed(self) -> "Lives":
        """For searches, which then take no longer for a million lives than for a thousand."""
        return Lives(self.failed.condensed(), self.running.condensed())


@dataclass(frozen=True, eq=False)
class Survival:
    """Kaplan and Meier's estimate, just after each time of failure."""

    times: FloatArray
    surviving: FloatArray
    at_risk: FloatArray
    log_variance: FloatArray
    """Greenwood's variance of its logarithm."""

    @classmethod
    def of(cls, lives: Lives) -> Self:
        """An item last seen running at the time of a failure was still at risk of it."""
        failed, running = lives.failed, lives.running
        gone = np.append(0, np.cumsum(running.counts))[np.searchsorted(running.logs, failed.logs)]
        at_risk = np.cumsum(failed.counts[::-1])[::-1] + running.total - gone
        left = at_risk - failed.counts
        terms = failed.counts / (at_risk * np.where(left > 0, left, np.nan))
        return cls(np.exp(failed.logs), np.cumprod(left / at_risk), at_risk, np.cumsum(terms))

    @property
    def hazards(self) -> FloatArray:
        """The total hazard in the middle of each step, which is where a failure is plotted."""
        return np.asarray(-np.log((self.surviving + np.append(1, self.surviving[:-1])) / 2))

    def limits(self, z: float) -> tuple[FloatArray, FloatArray]:
        """Worked on the log of the total hazard, so that they stay between 0 and 1. NaN once none survive."""
        hazard = -np.log(np.where(self.surviving > 0, self.surviving, np.nan))
        spread = np.exp(z * np.sqrt(self.log_variance) / hazard)
        return np.exp(-hazard * spread), np.exp(-hazard / spread)
