"""The result of the `poisson-test` analysis: its declared outputs, and the numbers behind its tables and figures."""

from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from engine.core.arrays import FloatArray, IntArray
from engine.core.result import OnDemand, Result, output
from engine.fielddata.models.count_laws import CountHistogram, PoissonBand, count_quantile
from engine.fielddata.models.dispersion import MIN_FAILURES, DispersionTest
from engine.fielddata.models.failure_rates import (
    RateEstimates,
    garwood_intervals,
    laplace_p_value,
    laplace_statistic,
    rates_by_stretch,
)
from engine.fielddata.models.kolmogorov import kolmogorov_distance, kolmogorov_limit, kolmogorov_p_value
from engine.fielddata.models.waiting_times import WaitingTimes
from engine.fielddata.poisson_test.inputs import PoissonInputs
from engine.fielddata.poisson_test.solve.from_log import UsageChoice, UsageCounts
from engine.fielddata.poisson_test.solve.interval_counts import IntervalCounts

_USUAL_PROTECTIONS = (0.8, 0.9, 0.95, 0.99)
"""The stock is tabulated for these, beside the analyst's own."""
_MAX_HISTOGRAM_BINS = 50
"""More bars would be too thin to compare with the laws."""
_MAX_STRETCHES = 9
"""Few enough for each stretch of the record to have a useful interval for its rate."""


class IntervalStock(NamedTuple):
    """The stock that meets all of one interval's demands with the chance `protection`."""

    protection: float
    poisson: int
    covered: float
    """The share of the record's intervals that the Poisson stock would have covered."""
    bunched: int | None
    """Under the negative binomial law, if the counts vary more than Poisson counts do."""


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
    def of(cls, counts: IntArray) -> Self:
        """The test of their dispersion, and their Kolmogorov distance from the Poisson law."""
        failures, mean = int(counts.sum()), float(counts.mean())
        if len(counts) < 2 or failures < MIN_FAILURES:
            return cls(len(counts), failures, mean, None, None)
        return cls(len(counts), failures, mean, DispersionTest.of(counts), kolmogorov_distance(counts))


class ModuleRates(NamedTuple):
    """Failures a day, with the module that fails most first. They are NaN where the exposure is not known."""

    modules: list[str]
    """Empty if the record names none. The arrays then have one entry, for all removals."""
    failures: IntArray
    per_platform: RateEstimates
    whole_fleet: RateEstimates


class RateOverRecord(NamedTuple):
    """Failures in one interval, for one item where items are pooled."""

    middles: FloatArray
    by_stretch: RateEstimates
    overall: float


@dataclass(frozen=True, eq=False)
class PoissonResult(Result):
    """A record's counts in equal intervals, their tests against the Poisson law, and the stock that they call for."""

    inputs: PoissonInputs
    record: IntervalCounts
    dispersion: DispersionTest

    @output("Variance over mean", "", "The counts' variance divided by their mean, which is 1 for Poisson failures.")
    def vmr(self) -> float:
        return self.dispersion.vmr

    @output("Mean count", "", "The mean number of failures in one interval.")
    def mean(self) -> float:
        return self.dispersion.mean

    @output("Intervals", "", "The number of equal intervals whose counts are tested.")
    def intervals(self) -> int:
        return self.dispersion.intervals

    @output("Stock by Poisson", "", "The least stock that is sure enough to last one interval, if demand is Poisson.")
    def stock_poisson(self) -> int:
        return self.stock.poisson

    @output("Stock allowing for bunches", "", "That stock by the negative binomial law, if the ratio is above 1.")
    def stock_bunched(self) -> int | None:
        return self.stock.bunched

    @output("Poisson is rejected", "", "Whether the variance over the mean lies outside the range that Poisson allows.")
    def poisson_rejected(self) -> bool:
        return self.dispersion.is_rejected

    @output("Least ratio that Poisson allows", "", "One Poisson record in 40 has a lower variance over its mean.")
    def vmr_low(self) -> float:
        return self.dispersion.low

    @output("Greatest ratio that Poisson allows", "", "One Poisson record in 40 has a higher variance over its mean.")
    def vmr_high(self) -> float:
        return self.dispersion.high

    @output("p-value of the ratio", "", "The chance that Poisson counts give so extreme a variance over their mean.")
    def vmr_p(self) -> float:
        return self.dispersion.p_value

    @output("Kolmogorov distance", "", "The largest gap between the distribution of the counts and the Poisson law.")
    def kolmogorov(self) -> float:
        return kolmogorov_distance(self.record.counts)

    @output("Frazza's limit for the Kolmogorov distance", "", "The distance above which his report rejects Poisson.")
    def kolmogorov_limit(self) -> float:
        return kolmogorov_limit(self.intervals)

    @output("p-value of the Kolmogorov distance", "", "The share of simulated Poisson records that stray as far.")
    def kolmogorov_p(self) -> float:
        self.progress.check()
        return kolmogorov_p_value(self.kolmogorov, self.intervals, self.mean, self.inputs.seed)

    @output("Laplace's trend statistic", "", "It is standard normal if the rate is steady, and positive if it rises.")
    def laplace(self) -> float:
        return laplace_statistic(self.record.counts, self.record.positions, self.record.records)

    @output("p-value of the trend", "", "The chance of so strong a trend under a steady rate, allowing for bunches.")
    def trend_p(self) -> float:
        return laplace_p_value(self.laplace, self.dispersion.variance_inflation)

    @output("Length of an interval", "days or usage", "The time or the usage that each count covers, if it is known.")
    def interval(self) -> float | None:
        return self.record.interval

    @output("Failures in all", "", "Every failure in the record, including any outside the intervals tested.")
    def failures(self) -> int:
        return self.record.totals.failures

    @output("Length of the record", "days", "The time over which all the failures came, if it is known in days.")
    def days(self) -> float | None:
        return self.record.totals.days

    @output("Platforms", "", "The size of the fleet as it was given, or else the number of serials in the record.")
    def platforms(self) -> int | None:
        return self.inputs.platforms or self.record.totals.serials

    @output("Mean usage between failures", "units of usage", "How far one item runs to a failure, if usage is counted.")
    def usage_between_failures(self) -> float | None:
        items, interval = self.record.items, self.record.interval
        if not items or not interval:
            return None
        rate = self.mean / (items * interval)
        return 1 / rate

    @OnDemand
    def stock(self) -> IntervalStock:
        """The stock for the protection that the analyst asked for."""
        return self._stock_for(self.inputs.protection)

    @OnDemand
    def stocks(self) -> list[IntervalStock]:
        """The stock for that protection and for the usual ones, in rising order."""
        return [self._stock_for(protection) for protection in sorted({*_USUAL_PROTECTIONS, self.inputs.protection})]

    @OnDemand
    def groups(self) -> dict[str, GroupTest]:
        """The test of each unit or serial by its name, where there are several."""
        self.progress.check()
        return {name: GroupTest.of(counts) for name, counts in self.record.counts_by_group().items()}

    @OnDemand
    def overall(self) -> GroupTest:
        """The test of all the counts, in the form of a group's."""
        return GroupTest(self.intervals, int(self.record.counts.sum()), self.mean, self.dispersion, self.kolmogorov)

    @OnDemand
    def usage_choices(self) -> list[UsageChoice]:
        """The test for other totals and intervals, if it is by usage."""
        self.progress.check()
        return self.record.other_choices() if isinstance(self.record, UsageCounts) else []

    @OnDemand
    def module_rates(self) -> ModuleRates:
        """Each module's failure rate, with Garwood's interval widened for any bunches."""
        totals = self.record.totals
        modules = sorted(totals.failures_by_module, key=lambda name: -totals.failures_by_module[name])
        failures = np.array([totals.failures_by_module[name] for name in modules] or [totals.failures])
        # A part that takes a share of bunched failures keeps that share of their excess variance.
        ratios = 1 + (self.dispersion.variance_inflation - 1) * failures / max(totals.failures, 1)
        in_all = garwood_intervals(failures, self.inputs.confidence, ratios)
        days = totals.days or np.nan
        platform_days = days * (self.platforms or np.nan)
        return ModuleRates(modules, failures, in_all.per(platform_days), in_all.per(days))

    @OnDemand
    def band(self) -> PoissonBand:
        """The counts that are usual for Poisson failures."""
        return PoissonBand.of(self.record.counts, self.mean)

    @OnDemand
    def histogram(self) -> CountHistogram:
        """The distribution of the counts, beside the two laws."""
        return CountHistogram.of(self.record.counts, self.mean, self.vmr, _MAX_HISTOGRAM_BINS)

    @OnDemand
    def waiting_times(self) -> WaitingTimes | None:
        """The distribution of the times between failures, if they are known and vary enough."""
        waits = self.record.waits()
        return None if waits is None else WaitingTimes.of(waits, in_whole_days=self.inputs.basis == "calendar")

    @OnDemand
    def rate_over_record(self) -> RateOverRecord:
        """The failure rate in each stretch of the record."""
        record, vmr = self.record, self.dispersion.variance_inflation
        middles, pooled = rates_by_stretch(record.counts, record.positions, _MAX_STRETCHES, self.inputs.confidence, vmr)
        items = record.items or 1
        return RateOverRecord(middles, pooled.per(items), self.mean / items)

    def _stock_for(self, protection: float) -> IntervalStock:
        poisson = count_quantile(protection, self.mean)
        bunched = count_quantile(protection, self.mean, self.vmr) if self.vmr > 1 else None
        return IntervalStock(protection, poisson, float((self.record.counts <= poisson).mean()), bunched)
