"""The report of the `reorder-point` analysis."""

from collections.abc import Iterator

from engine.core.figure import Axis, Figure, Line, Points
from engine.core.report import Display, Method, Report, in_quarterly, values_of
from engine.core.table import CHANCE, Column, Style, Table
from engine.core.wording import counted, number, percent, stated
from engine.planning.models.logarithmic_law import SizeFit
from engine.planning.reorder_point.inputs import ReorderInputs
from engine.planning.reorder_point.solve import HIGH_DEMAND_ONE_IN, ReorderResult
from engine.planning.wording import STATED_CHANCE, chance_mark, reference_rule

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

_DISPLAYS = {
    **dict.fromkeys(("reorder_point", "mean", "safety_stock"), Display(prominent=True)),
    "service_achieved": Display(CHANCE),
    "variance": Display(label="Variance"),
    "skewness": Display(label="Skewness"),
    "kurtosis": Display(label="Kurtosis (3 if normal)"),
    "size_theta": Display(Style(decimals=6)),
}
_EXACT, _NORMAL, _SCALED = "Exact", "Normal", "Scaled negative binomial"

_MAX_HARMLESS_RISK_RATIO = 1.25
"""A formula that runs short a quarter more often than allowed is still near enough for planning."""
_MAX_HARMLESS_MISFIT = 0.05
"""With thousands of requisitions, Kolmogorov's test rejects differences that are too small to matter."""


def present(inputs: ReorderInputs, result: ReorderResult) -> Report:
    """The reorder point, beside what two approximations and other service levels would give."""
    figures = [_service_figure(inputs, result), _demand_figure(result)]
    if result.size_fit:
        figures.append(_sizes_figure(result.size_fit))
    return Report(
        kind="reorder-point",
        headline=f"Reorder at {counted(result.reorder_point, 'unit')}: the chance of no shortage before delivery is "
        f"{percent(result.service_achieved)}.",
        values=values_of(result, _DISPLAYS),
        tables=[_methods_table(result), _levels_table(result), _demand_table(result)],
        figures=figures,
        warnings=list(_warnings(inputs, result)),
        method=METHOD,
    )


def _methods_table(result: ReorderResult) -> Table:
    stocks = [result.reorder_point, result.by_normal.stock, result.by_scaled.stock]
    services = [result.service_achieved, result.by_normal.service, result.by_scaled.service]
    return Table(
        "methods",
        "Exact or approximate",
        [
            Column("method", "Method", [_EXACT, _NORMAL, _SCALED]),
            Column("reorder_point", "Reorder point", stocks, "units"),
            Column("service_achieved", "Service really achieved", services, style=CHANCE),
        ],
    )


def _levels_table(result: ReorderResult) -> Table:
    options = result.service_options
    return Table(
        "levels",
        "Other service levels",
        [
            Column("service_level", "Service level", [option.level for option in options], style=STATED_CHANCE),
            Column("reorder_point", "Reorder point", [option.stock for option in options], "units"),
            Column("expected_shortage", "Mean shortage", [option.expected_shortage for option in options], "units"),
        ],
    )


def _demand_table(result: ReorderResult) -> Table:
    listing = result.demand_listing
    return Table(
        "demand",
        "Lead-time demand",
        [
            Column("units", "Demand", listing.units, "units"),
            Column("probability", "Chance of exactly this", listing.chances, style=CHANCE),
            Column("cumulative", "Chance of no more", listing.cumulative, style=CHANCE),
        ],
    )


def _service_figure(inputs: ReorderInputs, result: ReorderResult) -> Figure:
    curves = result.service_curves
    return Figure(
        "service",
        "Stock and service",
        f"Service of {stated(inputs.service_level)} takes {counted(result.reorder_point, 'unit')}. A normal law would "
        f"stock {result.by_normal.stock:,} and achieve {percent(result.by_normal.service)}.",
        Axis("Reorder point", "units", whole=True),
        Axis("Chance of no shortage", "%"),
        [
            Line(_EXACT, curves.stocks, 100 * curves.exact),
            Line(_NORMAL, curves.stocks, 100 * curves.normal, colour=1, detail=True),
            Line(_SCALED, curves.stocks, 100 * curves.scaled, colour=2, detail=True),
            reference_rule("Service level", y=100 * inputs.service_level),
            Points("Reorder point", [result.reorder_point], [100 * result.service_achieved], detail=True),
        ],
    )


def _demand_figure(result: ReorderResult) -> Figure:
    return Figure(
        "demand",
        "Lead-time demand",
        f"Demand in a lead time averages {number(result.mean)} units, and one time in {HIGH_DEMAND_ONE_IN} it reaches "
        f"{result.high_demand:,} or more.",
        Axis("Demand in a lead time", "units", whole=True),
        Axis("Chance of exactly this", "%", include=(0,)),
        [
            chance_mark("Demand", result.demand_curve.x, result.demand_curve.y),
            reference_rule(f"Reorder point of {result.reorder_point:,}", x=result.reorder_point + 0.5),
        ],
    )


def _sizes_figure(fit: SizeFit) -> Figure:
    return Figure(
        "sizes",
        "Requisition sizes",
        f"The law fits the sizes of {counted(fit.requisitions, 'requisition')} to within {100 * fit.distance:.1f} "
        "percentage points.",
        Axis("Requisition size", "units", whole=True),
        Axis("Requisitions of this size or less", "%", include=(0,)),
        [
            Line("Logarithmic law", fit.sizes, 100 * fit.fitted),
            Points("Observed", fit.sizes, 100 * fit.observed, colour=1),
        ],
    )


def _warnings(inputs: ReorderInputs, result: ReorderResult) -> Iterator[str]:
    normal_risk, allowed_risk = 1 - result.by_normal.service, 1 - inputs.service_level
    if normal_risk > _MAX_HARMLESS_RISK_RATIO * allowed_risk:
        yield (
            f"The usual normal formula would reorder at {result.by_normal.stock:,}, and run short "
            f"{number(normal_risk / allowed_risk, 2)} times as often as you allow."
        )
    step = result.demand_listing.step
    if step > 1:
        yield f"The table of demand lists one value in every {step:,}. The results use them all."
    fit = result.size_fit
    if fit and fit.distance > max(fit.critical_distance, _MAX_HARMLESS_MISFIT):
        yield "The logarithmic law fits the observed sizes poorly, so the reorder point is rough."
