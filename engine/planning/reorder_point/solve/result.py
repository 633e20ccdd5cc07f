"""The result of the `reorder-point` analysis."""

from dataclasses import dataclass

import numpy as np

from engine.core.arrays import FloatArray, IntArray
from engine.core.on_demand import OnDemand
from engine.core.result import Result, output
from engine.planning.models.curves import SampledCurve, chance_curve, whole_grid
from engine.planning.models.lead_time_demand import DemandDistribution, LeadTimeDemand
from engine.planning.models.observed_sizes import ObservedSizes
from engine.planning.reorder_point.inputs import ReorderInputs
from engine.planning.reorder_point.solve.demand import ChosenDemand, service_levels

HIGH_DEMAND_ONE_IN = 100
"""A demand is quoted as high if it is exceeded in at most one of so many lead times."""
MAX_HARMLESS_RISK_RATIO = 1.25
"""Running short a quarter more often than allowed is still near enough for planning."""

_MIN_RECORD = 30
"""Requisitions. Fewer say too little about the large sizes, which decide the stock."""
_MAX_LISTED = 100_000
"""Values of demand. A longer list skips some, so that it still exports quickly."""
_UNLISTED_TAIL = 1e-8
"""The chance of a demand beyond the end of that list."""
_DEMAND_CURVE_QUANTILES = (1e-4, 0.998)
"""The upper tail is long and thin, so more of it is cut off."""
_SERVICE_CURVE_LEVELS = (0.5, 0.995)
"""The curve of service spans at least these, since most targets lie between them."""
_SERVICE_CURVE_RISK_DIVISOR = 5
"""It goes on until the risk is this many times less than is allowed, to show what more stock would buy."""


@dataclass(frozen=True)
class StockAndService:
    """A reorder point, and the chance of no shortage that it really gives."""

    stock: int
    service: float


@dataclass(frozen=True)
class ServiceOption:
    """A service level, with its reorder point and the mean shortage there."""

    level: float
    stock: int
    expected_shortage: float


@dataclass(frozen=True, eq=False)
class ServiceCurves:
    """The chance of no shortage at some stocks: exactly, and as each approximation has it."""

    stocks: IntArray
    exact: FloatArray
    normal: FloatArray
    scaled: FloatArray


@dataclass(frozen=True, eq=False)
class DemandListing:
    """The distribution of demand at every `step`th value."""

    step: int
    units: IntArray
    chances: FloatArray
    cumulative: FloatArray


@dataclass(frozen=True, eq=False)
class ReorderResult(Result):
    """The distribution of demand in a lead time, and the stock that covers it."""

    inputs: ReorderInputs
    chosen: ChosenDemand

    @property
    def law(self) -> LeadTimeDemand:
        return self.chosen.law

    @property
    def demand(self) -> DemandDistribution:
        return self.chosen.distribution

    @output("Reorder point", "units", "The least stock that lasts through a lead time with the chance asked for.")
    def reorder_point(self) -> int:
        return self.demand.quantile(self.inputs.service_level)

    @output("Mean lead-time demand", "units", "The demand expected between placing an order and receiving it.")
    def mean(self) -> float:
        return self.law.moments.mean

    @output("Safety stock", "units", "The reorder point less the mean demand in a lead time.")
    def safety_stock(self) -> float:
        return self.reorder_point - self.mean

    @output("Service achieved", "", "The chance of no shortage in a lead time that starts at the reorder point.")
    def service_achieved(self) -> float:
        return self._with_service(self.reorder_point).service

    @output("Mean shortage an order", "units", "The demand beyond the reorder point, averaged over all lead times.")
    def expected_shortage(self) -> float:
        return self.demand.expected_shortage(self.reorder_point)

    @output("Variance of lead-time demand", "", "The square of the standard deviation of demand in a lead time.")
    def variance(self) -> float:
        return self.law.moments.variance

    @output("Skewness of lead-time demand", "", "How far demand leans to high values: 0 for a normal law.")
    def skewness(self) -> float:
        return self.law.moments.skewness

    @output("Kurtosis of lead-time demand", "", "How heavy the tail of demand is: 3 for a normal law.")
    def kurtosis(self) -> float:
        return self.law.moments.kurtosis

    @output("Mean requisition size", "units", "The mean of the logarithmic law of sizes, as given or fitted.")
    def size_mean(self) -> float:
        return self.chosen.logarithmic.moment(1)

    @output("Size parameter θ", "", "The parameter of that law: 0 is always one unit, and near 1 is very lumpy.")
    def size_theta(self) -> float:
        return self.chosen.logarithmic.theta

    @output("Law of sizes used", "", "Logarithmic, or observed where that law does not fit the observed sizes.")
    def size_law(self) -> str:
        return "observed" if isinstance(self.law.sizes, ObservedSizes) else "logarithmic"

    @output(
        "Service with undershoot",
        "",
        "The chance of no shortage, given that a large requisition may take the stock below the reorder point at once.",
    )
    def service_with_undershoot(self) -> float:
        self.progress.check()
        return self.demand.service_with_undershoot(self.reorder_point, self.law.sizes)

    @OnDemand
    def record_is_short(self) -> bool:
        """Whether the observed sizes are too few for the service to be trusted."""
        if self.chosen.record is None:
            return False
        requisitions, risk = self.chosen.record.sizes.requisitions, 1 - self.inputs.service_level
        true_risk = self.law.risk_if_sizes_are_estimated(risk, requisitions)
        return requisitions < _MIN_RECORD or true_risk > MAX_HARMLESS_RISK_RATIO * risk

    @OnDemand
    def stock_by_observed_sizes(self) -> int | None:
        """The reorder point that the observed sizes give with no fitted law, if there are any."""
        record = self.chosen.record
        return record.distribution.quantile(self.inputs.service_level) if record else None

    @OnDemand
    def by_normal(self) -> StockAndService:
        """The reorder point that a normal law would give."""
        return self._with_service(self.law.normal_quantile(self.inputs.service_level))

    @OnDemand
    def by_scaled(self) -> StockAndService:
        """The reorder point that the paper's scaled negative binomial would give."""
        return self._with_service(self.law.scaled_quantile(self.inputs.service_level))

    @OnDemand
    def service_options(self) -> list[ServiceOption]:
        """The usual service levels and the one asked for, from the lowest."""
        options = []
        for level in service_levels(self.inputs):
            self.progress.check()
            stock = self.demand.quantile(level)
            options.append(ServiceOption(level, stock, self.demand.expected_shortage(stock)))
        return options

    @OnDemand
    def service_curves(self) -> ServiceCurves:
        """Service by stock, over a range that takes in the level asked for and all three reorder points."""
        level = self.inputs.service_level
        usual_low, usual_high = _SERVICE_CURVE_LEVELS
        first = self.demand.quantile(min(usual_low, level / 2))
        ample = self.demand.quantile(max(usual_high, 1 - (1 - level) / _SERVICE_CURVE_RISK_DIVISOR))
        last = max(ample, self.reorder_point, self.by_normal.stock, self.by_scaled.stock) + 1
        stocks = whole_grid(first, last)
        exact = self.demand.service_level(stocks)
        return ServiceCurves(stocks, exact, self.law.normal_cumulative(stocks), self.law.scaled_cumulative(stocks))

    @OnDemand
    def demand_curve(self) -> SampledCurve:
        """The chance of each likely demand, over a range that takes in the reorder point."""
        low, high = _DEMAND_CURVE_QUANTILES
        first = min(self.demand.quantile(low), self.reorder_point)
        last = max(self.demand.quantile(high), self.reorder_point)
        return chance_curve(self.demand, first, last)

    @OnDemand
    def demand_listing(self) -> DemandListing:
        """The distribution from 0 to the end of its tail, at even steps."""
        last = max(self.demand.quantile(1 - _UNLISTED_TAIL), self.reorder_point)
        step = 1 + last // _MAX_LISTED
        units = np.arange(0, last + 1, step)
        return DemandListing(step, units, self.demand.chances[units], self.demand.cumulative[units])

    @OnDemand
    def high_demand(self) -> int:
        """The demand that is exceeded in at most one of `HIGH_DEMAND_ONE_IN` lead times."""
        return self.demand.quantile(1 - 1 / HIGH_DEMAND_ONE_IN)

    def _with_service(self, stock: int) -> StockAndService:
        return StockAndService(stock, float(self.demand.service_level(stock)))
