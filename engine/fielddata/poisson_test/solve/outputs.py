"""The result of the `poisson-test` analysis: its declared outputs, and the numbers behind its tables and figures."""

from dataclasses import dataclass

from engine.core.on_demand import OnDemand
from engine.core.result import Result, output
from engine.fielddata.models.count_laws import CountHistogram, ExpectedCounts, PoissonBand
from engine.fielddata.models.dispersion import DispersionTest, variance_inflation
from engine.fielddata.models.failure_rates import LaplaceTest, rates_by_stretch
from engine.fielddata.models.kolmogorov import kolmogorov_distance, kolmogorov_limit, kolmogorov_p_value
from engine.fielddata.models.waiting_times import WaitingTimes
from engine.fielddata.poisson_test.inputs import PoissonInputs
from engine.fielddata.poisson_test.solve.findings import GroupTest, IntervalStock, ModuleRates, RateOverRecord
from engine.fielddata.poisson_test.solve.from_log import UsageChoice, UsageCounts
from engine.fielddata.poisson_test.solve.interval_counts import IntervalCounts

_USUAL_PROTECTIONS = (0.8, 0.9, 0.95, 0.99)
"""The stock is tabulated for these, beside the analyst's own."""
_MAX_HISTOGRAM_BINS = 50
"""More bars would be too thin to compare with the laws."""
_MAX_STRETCHES = 9
"""Few enough for each stretch of the record to have a useful interval for its rate."""


@dataclass(frozen=True, eq=False)
class PoissonResult(Result):
    """A record's counts in intervals, their tests against the Poisson law, and the stock that they call for."""

    inputs: PoissonInputs
    record: IntervalCounts
    dispersion: DispersionTest

    @output("Variance over mean", "", "The counts' variance divided by their mean, which is 1 for Poisson failures.")
    def vmr(self) -> float:
        return self.dispersion.vmr

    @output("Mean count", "", "The mean number of failures in one interval of the usual length.")
    def mean(self) -> float:
        return self.dispersion.mean

    @output("Intervals", "", "The number of intervals whose counts are tested.")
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
        self.progress.check()
        return kolmogorov_distance(self.record.counts, self.record.exposures, self.progress)

    @output(
        "Frazza's limit for the Kolmogorov distance", "", "The distance above which Frazza's report rejects Poisson."
    )
    def kolmogorov_limit(self) -> float:
        return kolmogorov_limit(self.intervals)

    @output("p-value of the Kolmogorov distance", "", "The share of simulated Poisson records that stray as far.")
    def kolmogorov_p(self) -> float:
        self.progress.check()
        return kolmogorov_p_value(self.kolmogorov, self.mean * self.record.exposures, self.inputs.seed, self.progress)

    @output("Laplace's trend statistic", "", "It is standard normal if the rate is steady, and positive if it rises.")
    def laplace(self) -> float:
        return self.trend.statistic

    @output("p-value of the trend", "", "The chance of so strong a trend under a steady rate, allowing for bunches.")
    def trend_p(self) -> float:
        return self.trend.p_value

    @output(
        "Length of an interval", "days or usage", "The time or the usage that a usual count covers, if it is known."
    )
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
        mean_size = self.record.totals.platforms
        return max(round(mean_size), 1) if mean_size else None

    @output("Mean usage between failures", "units of usage", "How far one item runs to a failure, if usage is counted.")
    def usage_between_failures(self) -> float | None:
        return self.record.usage_between_failures()

    @OnDemand
    def trend(self) -> LaplaceTest:
        """The test of whether the rate rises or falls."""
        self.progress.check()
        return self.record.trend(self.dispersion)

    @OnDemand
    def stock(self) -> IntervalStock:
        """The stock for the protection that the analyst asked for."""
        self.progress.check()
        return IntervalStock.of(self.inputs.protection, self.record, self.dispersion)

    @OnDemand
    def stocks(self) -> list[IntervalStock]:
        """The stock for that protection and for the usual ones, in rising order."""
        protections = sorted({*_USUAL_PROTECTIONS, self.inputs.protection})
        return [IntervalStock.of(each, self.record, self.dispersion) for each in self.progress.each(protections)]

    @OnDemand
    def groups(self) -> dict[str, GroupTest]:
        """The test of each unit or serial by its name, where there are several."""
        self.progress.check()
        return {group.name: GroupTest.of(group, self.progress) for group in self.record.counts_by_group(self.progress)}

    @OnDemand
    def overall(self) -> GroupTest:
        """The test of all the counts, in the form of a group's."""
        return GroupTest(self.intervals, self.dispersion.failures, self.mean, self.dispersion, self.kolmogorov)

    @OnDemand
    def usage_choices(self) -> list[UsageChoice]:
        """The test for other totals and intervals, if it is by usage."""
        return self.record.other_choices(self.progress) if isinstance(self.record, UsageCounts) else []

    @OnDemand
    def module_rates(self) -> ModuleRates:
        """Each module's failure rate, with its interval."""
        self.progress.check()
        return ModuleRates.of(self.record, self.dispersion, self.inputs.confidence, self.progress)

    @OnDemand
    def expected(self) -> ExpectedCounts:
        """The mean of each interval's count, at the record's rate."""
        self.progress.check()
        return ExpectedCounts.of(self.mean * self.record.exposures, self.progress)

    @OnDemand
    def band(self) -> PoissonBand:
        """The counts that are usual for Poisson failures."""
        return PoissonBand.of(self.record.counts, self.expected, self.progress)

    @OnDemand
    def histogram(self) -> CountHistogram:
        """The distribution of the counts, beside the two laws."""
        self.progress.check()
        return CountHistogram.of(self.record.counts, self.expected, self.vmr, _MAX_HISTOGRAM_BINS)

    @OnDemand
    def waiting_times(self) -> WaitingTimes | None:
        """The distribution of the times between failures, if they are known and vary enough."""
        self.progress.check()
        waits = self.record.waits()
        self.progress.check()
        return None if waits is None else WaitingTimes.of(waits, in_whole_days=self.inputs.basis == "calendar")

    @OnDemand
    def rate_over_record(self) -> RateOverRecord:
        """The failure rate in each stretch of the record."""
        confidence, items = self.inputs.confidence, self.record.items or 1
        inflation = float(variance_inflation(self.trend.vmr, self.trend.freedom, confidence))
        self.progress.check()
        middles, pooled = rates_by_stretch(*self.record.counts_in_order(), _MAX_STRETCHES, confidence, inflation)
        return RateOverRecord(middles, pooled.per(items), self.mean / items)
