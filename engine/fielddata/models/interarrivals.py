"""Counts from the times between failures, allowing for where each item's record ends.

Poisson records that are laid end to end make one Poisson record, whether each stops at a set time or at a set number
of failures. If it stops at a time that is not known, all that comes before its last failure is still a Poisson record,
since failures before that one say nothing of when it came.
"""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import special

from engine.core.arrays import BoolArray, FloatArray, IntArray
from engine.core.progress import UNWATCHED, Progress
from engine.fielddata.models.failure_rates import exposure_by_age
from engine.fielddata.models.sorting import stable_order

_ROUNDING = 1e-9
"""A time that falls short of a boundary by less than this share of an interval has reached it."""
_MIN_Z = 2.6
"""Records that stop at set numbers of failures pass this once in 200 times."""
_CONVINCING = math.log(50)
"""The log of the likelihood ratio that shows a common window."""


@dataclass(frozen=True, eq=False)
class FailureRecords:
    """The failures of several items, sorted by item, and within each in the order in which they came."""

    items: IntArray
    ages: FloatArray
    """From the start of the item's own record."""
    spans: FloatArray
    """The length of each item's record."""
    idle_items: int = 0
    """Further items, which never failed."""
    idle_span: float = 0.0
    """How long each of those ran."""

    @classmethod
    def of(cls, items: IntArray, gaps: FloatArray, is_open: BoolArray, progress: Progress = UNWATCHED) -> Self:
        """From rows in which the items, coded from 0, may be mixed. An open gap ends in no failure."""
        order = stable_order(items)
        progress.check()
        items, gaps, is_failure = items[order], gaps[order], ~is_open[order]
        progress.check()
        through = np.cumsum(gaps)
        lasts = np.cumsum(np.bincount(items)) - 1
        ages = through - np.append(0, through[lasts])[items]
        return cls(items[is_failure], ages[is_failure], ages[lasts])

    @property
    def failures(self) -> IntArray:
        """Of each item."""
        return np.bincount(self.items, minlength=len(self.spans))

    @property
    def exposure(self) -> float:
        """The length of all the records together."""
        return float(self.spans.sum()) + self.idle_items * self.idle_span

    @property
    def mean_gap(self) -> float:
        """The exposure for each failure, which is infinite if there is none."""
        return self.exposure / len(self.ages) if len(self.ages) else math.inf

    def before_last_failures(self) -> Self:
        """Each record up to its last failure, which is not counted. Nothing is left of an item that never failed."""
        is_last = np.diff(self.items, append=len(self.spans)) > 0
        spans = np.bincount(self.items[is_last], self.ages[is_last], len(self.spans)).astype(float)
        return type(self)(self.items[~is_last], self.ages[~is_last], spans)

    def end_to_end(self, seed: int, progress: Progress = UNWATCHED) -> FloatArray:
        """The time of each failure when the records follow one another.

        Their order is shuffled, since a list with the worst items first would look bunched.
        """
        random, listed = np.random.default_rng(seed), len(self.spans)
        order = random.permutation(listed)
        progress.check()
        spans, starts = self.spans[order], np.empty(listed)
        starts[order] = np.cumsum(spans) - spans
        progress.check()
        if self.idle_items:
            shares = random.dirichlet(np.ones(listed + 1))
            progress.check()
            idle_before = np.cumsum(random.multinomial(self.idle_items, shares))[:-1]
            progress.check()
            starts[order] += idle_before * self.idle_span
        return np.asarray(starts[self.items] + self.ages)

    def ages_of(self, item: int) -> FloatArray:
        """The times of one item's failures."""
        start, stop = np.searchsorted(self.items, [item, item + 1])
        return self.ages[start:stop]

    def by_age(self, steps: int) -> tuple[IntArray, FloatArray, FloatArray]:
        """The failures, the middle and the time at risk of each of so many equal steps of age."""
        step = max(float(self.spans.max()), self.idle_span) / steps
        failures = np.bincount(np.minimum(self.ages / step, steps - 1).astype(np.int64), minlength=steps)
        idle = self.idle_items * exposure_by_age(np.array([self.idle_span]), step, steps)
        return failures, (np.arange(steps) + 0.5) * step, (exposure_by_age(self.spans, step, steps) + idle) * step

    def laplace_statistic(self) -> float:
        """At a steady rate, failures are uniform over their own record, but for one that ends it."""
        spans = self.spans[self.items]
        is_inside = self.ages < spans
        variance = float((spans[is_inside] ** 2).sum()) / 12
        return float((self.ages - spans / 2)[is_inside].sum()) / math.sqrt(variance) if variance else 0.0


def whole_intervals(span: float, interval: float) -> int:
    """How many fit into a record."""
    return math.floor(span / interval + _ROUNDING)


def counts_in(times: FloatArray, span: float, interval: float) -> IntArray:
    """The failures in each whole interval of a record. What follows the last is left out."""
    whole = whole_intervals(span, interval)
    indices = np.floor(times / interval + _ROUNDING).astype(np.int64)
    return np.bincount(indices[indices < whole], minlength=whole)


def look_cut_by_time(failures: IntArray, spans: FloatArray, gap_variation: float) -> bool:
    """Whether records with differing numbers of gaps stopped at set times, and not at set numbers of failures.

    At a set number n, a span is the sum of n gaps, whose variance over their squared mean is `gap_variation`. At set
    times, the items with more gaps have shorter ones. At one common time, the spans also crowd up against it.
    """
    failures, spans = failures[spans > 0], spans[spans > 0]
    if not np.ptp(failures):
        return False
    spans = spans * (failures.sum() / spans.sum())  # In mean gaps.
    return (
        _shortening(failures, spans, gap_variation) > _MIN_Z
        or _evidence_of_a_window(failures, spans, gap_variation) > _CONVINCING
    )


def _shortening(failures: IntArray, spans: FloatArray, gap_variation: float) -> float:
    """The score statistic for mean gaps that fall as their number rises, allowing for items of different rates."""
    offsets = failures - np.average(failures, weights=failures)
    shortfalls = failures - spans
    variation = max(gap_variation, float((shortfalls**2 / failures).sum()) / (len(spans) - 1))
    return float(offsets @ shortfalls) / math.sqrt(variation * float(offsets**2 @ failures))


def _evidence_of_a_window(failures: IntArray, spans: FloatArray, gap_variation: float) -> float:
    """The log-likelihood of each span as the last of n uniform times in one window, less that as n gamma gaps."""
    as_last_in_window = np.log(failures / spans) + failures * np.log(spans / spans.max())
    shapes, scaled = failures / gap_variation, spans / gap_variation
    as_sum_of_gaps = shapes * np.log(scaled) - scaled - special.gammaln(shapes) - np.log(spans)
    return float((as_last_in_window - as_sum_of_gaps).sum())
