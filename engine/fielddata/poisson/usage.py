"""Counts of failures by usage, pooled over the items that ran far enough (Frazza's section 3.3)."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

import numpy as np

from engine.core.arrays import BoolArray, FloatArray, IntArray
from engine.core.errors import FieldError
from engine.core.figure import Axis
from engine.core.wording import counted, given
from engine.fielddata.poisson.inputs import PoissonInputs
from engine.fielddata.poisson.removal_log import Log, read_log
from engine.fielddata.poisson.tally import MAX_FAULTS, MAX_INTERVALS, MIN_INTERVALS, Faults, Tally, Trial

_USUAL_INTERVALS = 40
_TRIED_INTERVALS = (10, 20, 40, 100, 200)
_TRIED_TOTALS = (0.25, 0.5, 1, 1.5, 2)
_ROUND_TOTALS = np.array([1, 1.2, 1.6, 2, 2.4, 3, 4, 5, 6, 8])
_ROUNDING = 1e-9
_CUT = "Each such serial's record is used only up to the reading before the doubt."


@dataclass(frozen=True, eq=False)
class _Runs:
    """The failures whose usage can be trusted."""

    usage: FloatArray
    """Since the item's first removal."""
    reach: FloatArray
    """The usage at the same item's last removal."""
    is_first: BoolArray
    units: IntArray

    @classmethod
    def of(cls, log: Log) -> Self:
        """A record starts at its first reading. It ends before one that is missing, or that the next contradicts."""
        read = ~np.isnan(log.usage)
        begun = _so_far(read, log.serials) > 0
        doubted = begun & ~read
        doubted[log.backwards()[1]] = True
        kept = begun & (_so_far(doubted, log.serials) == 0)
        usage, is_first = log.usage[kept], np.diff(log.serials[kept], prepend=-1) > 0
        if not len(usage):
            raise _too_few_readings()
        items = np.cumsum(is_first) - 1
        usage = usage - usage[is_first][items]
        return cls(usage, np.maximum.reduceat(usage, np.flatnonzero(is_first))[items], is_first, log.units[kept])

    @property
    def reaches(self) -> FloatArray:
        return self.reach[self.is_first]

    def best_total(self) -> float:
        """The round total that keeps the most usage in the test."""
        power = math.floor(math.log10(self.reaches.max()))
        totals = [float(f"{lead}e{each}") for each in range(power - 3, power + 1) for lead in _ROUND_TOTALS]
        return max(totals, key=lambda total: total * self.items_at(total))

    def items_at(self, total: float) -> int:
        return int((self.reaches >= total * (1 - _ROUNDING)).sum())

    def cells(self, total: float, interval: float) -> tuple[BoolArray, IntArray, int]:
        """The failures that are tested, the interval of each among those tested, and how many intervals those are."""
        whole = math.floor(total / interval + _ROUNDING)
        skipped = math.ceil(whole / 10)  # The first always holds the removal from which usage is measured.
        cells = np.floor(self.usage / interval + _ROUNDING)
        kept = (self.reach >= total * (1 - _ROUNDING)) & (cells >= skipped) & (cells < whole)
        return kept, cells[kept].astype(np.int64) - skipped, whole - skipped

    def trials(self, chosen: float) -> Iterator[Trial]:
        """As in Frazza's tables 2 to 4."""
        for total in (chosen * factor for factor in _TRIED_TOTALS):
            for interval in (total / count for count in _TRIED_INTERVALS):
                _, cells, size = self.cells(total, interval)
                if len(cells) > 1:
                    yield Trial(total, self.items_at(total), interval, np.bincount(cells, minlength=size))


def _so_far(marks: BoolArray, serials: IntArray) -> IntArray:
    """How many are marked up to and including each entry, within its own serial."""
    running = np.cumsum(marks, dtype=np.int64)
    return running - (running - marks)[np.searchsorted(serials, serials)]


def _too_few_readings() -> FieldError:
    return FieldError(
        ("events",), "must give a rising usage at two or more removals of one serial, for a test by usage"
    )


def by_usage(inputs: PoissonInputs) -> Tally:
    log = read_log(inputs)
    runs = _Runs.of(log)
    if (farthest := float(runs.reaches.max())) < 1e-6:
        raise _too_few_readings()
    total = inputs.total_usage or runs.best_total()
    interval, items = inputs.interval or total / _USUAL_INTERVALS, runs.items_at(total)
    if not items:
        raise FieldError(("total_usage",), f"must be at most {given(farthest)}, the farthest that any item ran")
    if not MIN_INTERVALS + 1 <= total / interval + _ROUNDING <= MAX_INTERVALS + 1:
        times = f"from {MIN_INTERVALS + 1} to {MAX_INTERVALS:,} times"
        raise FieldError(("interval",), f"must fit {times} into the usage tested, which is {given(total)}")
    kept, cells, size = runs.cells(total, interval)
    skipped = math.floor(total / interval + _ROUNDING) - size
    unread = np.flatnonzero(np.isnan(log.usage))
    span = f"{given(total)} {inputs.unit}".strip()
    return Tally(
        counts=np.bincount(cells, minlength=size),
        positions=(skipped + np.arange(size) + 0.5) * interval,
        axis=Axis("Usage since each item's first removal", inputs.unit, include=[0]),
        exposure=log.exposure,
        interval=interval,
        unit=inputs.unit,
        items=items,
        groups=log.by_unit(runs.units[kept], cells, size),
        between=np.diff(np.sort(runs.usage[kept])),
        trials=list(runs.trials(total)),
        faults=[
            log.odometer_faults(_CUT),
            Faults("No usage", len(unread), [log.fault(f, "has no reading") for f in unread[:MAX_FAULTS]], _CUT),
            log.reporting_gaps("This matters by usage only if the items ran on while nothing was reported."),
        ],
        notes=[
            f"The test pools {items:,} of {counted(log.exposure.serials or 0, 'serial')}: those that ran {span} "
            "after their first removal. The first tenth of that is left out.",
            *log.notes,
        ],
    )
