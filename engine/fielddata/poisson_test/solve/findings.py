"""The rows of the result's tables and figures: stock, groups and rates."""

from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from engine.core.arrays import BoolArray, FloatArray, IntArray
from engine.core.progress import Progress
from engine.fielddata.models.count_laws import count_quantile
from engine.fielddata.models.dispersion import MIN_FAILURES, DispersionTest, suggests_bunches, variance_inflation
from engine.fielddata.models.failure_rates import RateEstimates, garwood_intervals
from engine.fielddata.models.kolmogorov import kolmogorov_distance
from engine.fielddata.poisson_test.solve.interval_counts import GroupCounts, IntervalCounts
from engine.stats.checked_blocks import checked_blocks

ALL_REMOVALS = "All removals"
"""Stands for the module, where the record names none."""
_MODULES_IN_A_BLOCK = 5000
"""So many intervals are worked out between two checks for Cancel."""


class IntervalStock(NamedTuple):
    """The stock that meets all of one interval's demands with the chance `protection`."""

    protection: float
    poisson: int
    covered: float
    """The share of the record's intervals that the Poisson stock, in proportion to exposure, would have covered."""
    bunched: int | None
    """Under the negative binomial law, if the counts vary more than Poisson counts do."""

    @classmethod
    def of(cls, protection: float, record: IntervalCounts, test: DispersionTest) -> Self:
        """The quantiles of the two laws. The stock's margin over the mean grows as the root of the exposure."""
        poisson = count_quantile(protection, test.mean)
        bunched = count_quantile(protection, test.mean, test.vmr) if test.vmr > 1 else None
        stocks = test.mean * record.exposures + (poisson - test.mean) * np.sqrt(record.exposures)
        return cls(protection, poisson, float((record.counts <= stocks.round()).mean()), bunched)


@dataclass(frozen=True)
class GroupTest:
    """The counts of one unit or serial, tested by themselves."""

    intervals: int
    failures: int
    mean: float
    dispersion: DispersionTest | None
    """None, like the distance, if there are too few to test."""
    kolmogorov: float | None

    @classmethod
    def of(cls, group: GroupCounts, progress: Progress) -> Self:
        """The test of their dispersion, and their Kolmogorov distance from the Poisson law."""
        _, counts, exposures = group
        failures, mean = int(counts.sum()), float(counts.mean())
        if len(counts) < 2 or failures < MIN_FAILURES:
            return cls(len(counts), failures, mean, None, None)
        dispersion = DispersionTest.of(counts, exposures)
        progress.check()
        return cls(len(counts), failures, mean, dispersion, kolmogorov_distance(counts, exposures, progress))


class ModuleRates(NamedTuple):
    """Failures a day, with the module that fails most first. They are NaN where the exposure is not known."""

    modules: list[str]
    """Empty if the record names none. The arrays then have one entry, for all removals."""
    failures: IntArray
    per_platform: RateEstimates
    whole_fleet: RateEstimates
    vmr: FloatArray
    """In the intervals that are tested. It is NaN for a module with no failure in them."""
    suggests_bunches: BoolArray
    usage_between_failures: FloatArray
    """That of all failures, over the module's share of them. It is NaN unless the intervals are of usage."""

    @classmethod
    def of(cls, record: IntervalCounts, test: DispersionTest, confidence: float, progress: Progress) -> Self:
        """Garwood's intervals, widened for any bunches and for any exposure that is only estimated or guessed."""
        as_tested = record.counts_by_module(test, progress)
        modules, totals = record.counts_for_daily_rates(as_tested), record.totals
        progress.check()
        inflation = variance_inflation(modules.vmr, modules.freedom, confidence) / totals.telling_share
        blocks = []
        for block in checked_blocks(len(inflation), progress, cells_in_a_block=_MODULES_IN_A_BLOCK):
            blocks.append(garwood_intervals(modules.failures[block], confidence, inflation[block]))
        lows = np.concatenate([each.low for each in blocks]) / totals.possible_excess
        highs = np.concatenate([each.high for each in blocks])
        whole_fleet = RateEstimates(modules.failures.astype(float), lows, highs).per(totals.days or np.nan)
        return cls(
            modules.names,
            modules.failures,
            whole_fleet.per(totals.platforms or np.nan),
            whole_fleet,
            vmr=as_tested.vmr,
            suggests_bunches=suggests_bunches(as_tested.vmr, as_tested.freedom),
            usage_between_failures=(record.usage_between_failures() or np.nan) * totals.failures / modules.failures,
        )


class RateOverRecord(NamedTuple):
    """Failures in one interval, for one item where items are pooled."""

    middles: FloatArray
    by_stretch: RateEstimates
    overall: float
