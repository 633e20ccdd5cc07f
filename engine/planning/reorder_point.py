"""The `reorder-point` analysis: the stock that covers lumpy demand through an uncertain lead time."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from engine.core.analysis import Analysis
from engine.core.arrays import FloatArray, IntArray
from engine.core.errors import FieldError
from engine.core.figure import Axis, Figure, Line, Points, Rule
from engine.core.progress import Progress
from engine.core.report import Method, Report, in_quarterly
from engine.core.table import CHANCE, Column, Style, Table, Value
from engine.core.wording import amount, counted, number, percent, stated
from engine.planning import presets
from engine.planning.common import chance_mark, spread
from engine.planning.lead_time_demand import LeadTimeDemand, expected_shortage, mean_size, size_chances
from engine.planning.reorder_inputs import ObservedSize, ReorderInputs
from engine.stats.counts import CountDistribution

METHOD = Method(
    "Demand in a lead time has the logarithmic-Poisson-gamma distribution, which is worked out exactly from its "
    "generating function. The reorder point is the least stock that covers it with the chance asked for. Beside it "
    "stand the stocks that a normal law and the paper's scaled negative binomial would give, and the service that "
    "each would really achieve.",
    [
        "Requisitions arrive at random at a steady rate, and their sizes follow the logarithmic law.",
        "The lead time follows a gamma law, whatever the demand.",
        "The service level is the chance of no shortage in one lead time. It is not the share of demand filled.",
        "The order goes out with stock on hand and on order exactly at the reorder point. A large requisition can "
        "jump below it, which lowers the true service.",
    ],
    [
        in_quarterly(
            "S. Nahmias and W. S. Demmy", "The Logarithmic Poisson Gamma Distribution: A Model for Leadtime Demand"
        )
    ],
)

LONGEST_REACH = 4_000_000
_MAX_ROWS = 100_000
_USUAL_LEVELS = (0.5, 0.8, 0.9, 0.95, 0.98, 0.99, 0.999)
_EXACT, _NORMAL, _SCALED = "Exact", "Normal", "Scaled negative binomial"


def compute(inputs: ReorderInputs, progress: Progress) -> Report:
    law, level = inputs.demand(), inputs.service_level
    if law.reach > LONGEST_REACH:
        raise FieldError(
            ("requisition_rate",),
            f"with these sizes and this lead time could call for {amount(law.reach)} units, and the most is "
            f"{amount(LONGEST_REACH)}: count in larger units, such as cases",
        )
    demand, moments = law.distribution(progress), law.moments
    stock = demand.quantile(level)
    stocks = {_EXACT: stock, _NORMAL: law.normal_quantile(level), _SCALED: law.scaled_quantile(level)}
    service = dict(zip(stocks, _service(demand, list(stocks.values())), strict=True))
    listed_units = _units_to_list(demand, stock)
    progress.check()

    figures = [_service_figure(law, demand, level, stocks, service), _demand_figure(demand, stock, moments.mean)]
    warnings = list(_warnings(level, stocks, service, listed_units))
    if inputs.sizes:
        figure, misfit = _fit_of_sizes(inputs.sizes, law.odds)
        figures.append(figure)
        warnings += misfit
    return Report(
        kind="reorder-point",
        headline=f"Reorder at {counted(stock, 'unit')}: the chance of no shortage before delivery is "
        f"{percent(service[_EXACT])}.",
        values=[
            Value("reorder_point", "Reorder point", stock, "units", prominent=True),
            Value("mean", "Mean lead-time demand", moments.mean, "units", prominent=True),
            Value("safety_stock", "Safety stock", stock - moments.mean, "units", prominent=True),
            Value("service_achieved", "Service achieved", service[_EXACT], style=CHANCE),
            Value("expected_shortage", "Mean shortage an order", expected_shortage(demand, stock), "units"),
            Value("variance", "Variance", moments.variance),
            Value("skewness", "Skewness", moments.skewness),
            Value("kurtosis", "Kurtosis (3 if normal)", moments.kurtosis),
            Value("size_mean", "Mean requisition size", mean_size(law.odds), "units"),
            Value("size_theta", "Size parameter θ", law.odds / (1 + law.odds), style=Style(decimals=6)),
        ],
        tables=[_methods_table(stocks, service), _levels_table(demand, level), _demand_table(demand, listed_units)],
        figures=figures,
        warnings=warnings,
        method=METHOD,
    )


def _service(demand: CountDistribution, stocks: Sequence[int] | IntArray) -> FloatArray:
    return np.take(demand.cumulative, stocks, mode="clip")


def _units_to_list(demand: CountDistribution, stock: int) -> range:
    last = max(demand.quantile(1 - 1e-8), stock)
    return range(0, last + 1, 1 + last // _MAX_ROWS)


def _methods_table(stocks: dict[str, int], service: dict[str, float]) -> Table:
    return Table(
        "methods",
        "Exact or approximate",
        [
            Column("method", "Method", list(stocks)),
            Column("reorder_point", "Reorder point", list(stocks.values()), "units"),
            Column("service_achieved", "Service really achieved", list(service.values()), style=CHANCE),
        ],
    )


def _levels_table(demand: CountDistribution, level: float) -> Table:
    levels = sorted({*_USUAL_LEVELS, level})
    stocks = [demand.quantile(each) for each in levels]
    return Table(
        "levels",
        "Other service levels",
        [
            Column("service_level", "Service level", levels, style=Style(percent=True, exact=True)),
            Column("reorder_point", "Reorder point", stocks, "units"),
            Column("expected_shortage", "Mean shortage", [expected_shortage(demand, s) for s in stocks], "units"),
        ],
    )


def _demand_table(demand: CountDistribution, listed_units: range) -> Table:
    units = np.array(listed_units)
    return Table(
        "demand",
        "Lead-time demand",
        [
            Column("units", "Demand", units, "units"),
            Column("probability", "Chance of exactly this", demand.chances[units], style=CHANCE),
            Column("cumulative", "Chance of no more", demand.cumulative[units], style=CHANCE),
        ],
    )


def _service_figure(
    law: LeadTimeDemand, demand: CountDistribution, level: float, stocks: dict[str, int], service: dict[str, float]
) -> Figure:
    last = max(demand.quantile(max(0.995, 1 - (1 - level) / 5)), *stocks.values()) + 1
    units = spread(demand.quantile(min(0.5, level / 2)), last)
    return Figure(
        "service",
        "Stock and service",
        f"Service of {stated(level)} takes {counted(stocks[_EXACT], 'unit')}. A normal law would stock "
        f"{stocks[_NORMAL]:,} and achieve {percent(service[_NORMAL])}.",
        Axis("Reorder point", "units", whole=True),
        Axis("Chance of no shortage", "%"),
        [
            Line(_EXACT, units, 100 * _service(demand, units)),
            Line(_NORMAL, units, 100 * law.normal_cumulative(units), colour=1, detail=True),
            Line(_SCALED, units, 100 * law.scaled_cumulative(units), colour=2, detail=True),
            Rule("Service level", y=100 * level, colour=None, pattern=1, detail=True),
            Points("Reorder point", [stocks[_EXACT]], [100 * service[_EXACT]], detail=True),
        ],
    )


def _demand_figure(demand: CountDistribution, stock: int, mean: float) -> Figure:
    first, last = min(demand.quantile(1e-4), stock), max(demand.quantile(0.998), stock)
    return Figure(
        "demand",
        "Lead-time demand",
        f"Demand in a lead time averages {number(mean)} units, and one time in 100 it reaches "
        f"{demand.quantile(0.99):,} or more.",
        Axis("Demand in a lead time", "units", whole=True),
        Axis("Chance of exactly this", "%", include=(0,)),
        [
            chance_mark("Demand", demand, first, last),
            Rule(f"Reorder point of {stock:,}", x=stock + 0.5, colour=None, pattern=1, detail=True),
        ],
    )


def _fit_of_sizes(observed: Sequence[ObservedSize], odds: float) -> tuple[Figure, list[str]]:
    """The fitted law against the observed sizes, with a warning if they differ beyond Kolmogorov's 5% point."""
    counts = np.bincount([row.size for row in observed], [row.count for row in observed])[1:]
    sizes = np.arange(1, len(counts) + 1)
    seen, fitted = np.cumsum(counts) / counts.sum(), np.cumsum(size_chances(odds, sizes))
    gap, shown = float(np.abs(seen - fitted).max()), spread(0, len(sizes) - 1)
    figure = Figure(
        "sizes",
        "Requisition sizes",
        f"The law fits the sizes of {counted(int(counts.sum()), 'requisition')} to within {100 * gap:.1f} "
        "percentage points.",
        Axis("Requisition size", "units", whole=True),
        Axis("Requisitions of this size or less", "%", include=(0,)),
        [
            Line("Logarithmic law", sizes[shown], 100 * fitted[shown]),
            Points("Observed", sizes[shown], 100 * seen[shown], colour=1),
        ],
    )
    poor = gap > max(1.36 / math.sqrt(counts.sum()), 0.05)
    return figure, [
        "The logarithmic law fits the observed sizes poorly, so the reorder point is rough."
    ] if poor else []


def _warnings(level: float, stocks: dict[str, int], service: dict[str, float], listed_units: range) -> Iterator[str]:
    if 1 - service[_NORMAL] > 1.25 * (1 - level):
        yield (
            f"The usual normal formula would reorder at {stocks[_NORMAL]:,}, and run short "
            f"{number((1 - service[_NORMAL]) / (1 - level), 2)} times as often as you allow."
        )
    if listed_units.step > 1:
        yield f"The table of demand lists one value in every {listed_units.step:,}. The results use them all."


ANALYSIS = Analysis.in_one_step(ReorderInputs, compute, presets.REORDER_POINT, main_table="sizes")
