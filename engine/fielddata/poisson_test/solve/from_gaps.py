"""Counts from the times between failures."""

from dataclasses import dataclass

import numpy as np

from engine.core.arrays import FloatArray, IntArray
from engine.core.errors import FieldError
from engine.core.result import OnDemand
from engine.core.rounding import round_above
from engine.core.wording import given
from engine.fielddata.models.failure_rates import BartlettTest
from engine.fielddata.models.interarrivals import InterarrivalTimes
from engine.fielddata.poisson_test.inputs import PoissonInputs
from engine.fielddata.poisson_test.solve.interval_counts import (
    MIN_INTERVALS,
    UNNAMED_GROUP,
    IntervalCounts,
    RecordTotals,
    code_names,
    largest_groups,
)

_MIN_GAPS = 5
"""Fewer seldom fill the intervals that the test needs."""
_MAX_INTERVALS = 2_000_000
"""Twice the rows of the longest table, whose default interval holds about one failure."""
_MIN_RANGE = 1e-9
"""Times that differ by less are equal but for rounding."""


@dataclass(frozen=True, eq=False, kw_only=True)
class GapCounts(IntervalCounts):
    """Failures in the intervals of each serial's own record."""

    times: InterarrivalTimes
    serial_names: list[str]

    def counts_by_group(self) -> dict[str, IntArray]:
        if self.records is None or len(self.serial_names) == 1:
            return {}
        groups = {}
        for serial in largest_groups(self.records):
            start, stop = np.searchsorted(self.records, [serial, serial + 1])
            groups[self.serial_names[serial] or UNNAMED_GROUP] = self.counts[start:stop]
        return groups

    def waits(self) -> FloatArray:
        return self.times.gaps

    @OnDemand
    def shared_rate(self) -> BartlettTest | None:
        """The test that all the serials fail at one rate, if there are several."""
        return BartlettTest.of(np.bincount(self.times.items), self.times.spans)


def count_gaps(inputs: PoissonInputs) -> GapCounts:
    """The failures in each whole interval of each serial's record. By default it is the mean gap, rounded up."""
    table = inputs.gaps
    assert table is not None
    gaps = table.numbers("gap")
    if len(gaps) < _MIN_GAPS:
        raise FieldError(("gaps",), f"must number at least {_MIN_GAPS}, and 30 or more for a test worth having")
    if np.ptp(gaps) < _MIN_RANGE:
        raise FieldError(("gaps",), "must differ, but all are equal. That is a schedule: give unscheduled failures")
    serials = code_names(table.texts("serial"))
    times = InterarrivalTimes.of(serials.codes, gaps)
    interval = inputs.interval or round_above(float(times.gaps.mean()))
    if not MIN_INTERVALS <= times.whole_intervals(interval).sum() <= _MAX_INTERVALS:
        allowed = f"from {MIN_INTERVALS} to {_MAX_INTERVALS:,} times"
        longest = given(times.spans.max())
        raise FieldError(("interval",), f"must fit {allowed} into the records, whose longest is {longest}")
    cut = times.cut(interval)
    is_in_days = inputs.unit.casefold() in ("day", "days")
    return GapCounts(
        counts=cut.counts,
        positions=cut.middles,
        totals=RecordTotals(
            failures=len(gaps),
            days=float(times.spans.mean()) if is_in_days else None,
            serials=len(serials.names) if any(serials.names) else None,
        ),
        interval=interval,
        items=1,
        records=cut.records,
        times=times,
        serial_names=serials.names,
    )
