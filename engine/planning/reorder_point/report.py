"""The report of the `reorder-point` analysis."""

from collections.abc import Iterator

from engine.core.figure import Axis, Figure, Line, Points
from engine.core.report import Aside, Decision, Display, Method, Report, in_quarterly, values_of
from engine.core.table import CHANCE, COUNT, Column, Style, Table
from engine.core.wording import counted, number, percent, stated
from engine.planning.reorder_point.inputs import ReorderInputs
from engine.planning.reorder_point.solve import HIGH_DEMAND_ONE_IN, MAX_HARMLESS_RISK_RATIO, ReorderResult
from engine.planning.reorder_point.solve.demand import SizeRecord
from engine.planning.wording import STATED_CHANCE, chance_mark, reference_rule

METHOD = Method(
    "Demand in a lead time has the logarithmic-Poisson-gamma distribution, which is worked out exactly from its "
    "generating function. The reorder point is the least stock that covers it with the chance asked for. Beside it "
    "stand the stocks that a normal law and the paper's scaled negative binomial would give, and the service that "
    "each would really achieve. Observed sizes take the place of the logarithmic law if Kolmogorov's test rejects it "
    "at the 5% level, or if it claims clearly more service than they give.",
    [
        "Requisitions arrive at random at a steady rate, and their sizes are independent.",
        "The rate and the law of sizes are taken as known, though they may come from a short record.",
        "The lead time follows a gamma law, whatever the demand.",
        "The service level is the chance of no shortage in one lead time. It is not the share of demand filled.",
        "The order goes out with stock on hand and on order exactly at the reorder point. A large requisition can "
        "jump below it, which lowers the true service. The service with undershoot allows for that, if one order "
        "covers many requisitions.",
    ],
    [
        in_quarterly(
            "S. Nahmias and W. S. Demmy", "The Logarithmic Poisson Gamma Distribution: A Model for Leadtime Demand"
        )
    ],
)

_DISPLAYS = {
    "reorder_point": Display(prominent=True),
    **dict.fromkeys(("mean", "safety_stock"), Display(COUNT, prominent=True)),
    **dict.fromkeys(("service_achieved", "service_with_undershoot"), Display(CHANCE)),
    "variance": Display(label="Variance"),
    "skewness": Display(label="Skewness"),
    "kurtosis": Display(label="Kurtosis (3 if normal)"),
    "size_theta": Display(Style(decimals=6)),
}
_EXACT, _NORMAL, _SCALED = "Exact", "Normal", "Scaled negative binomial"

_MAX_UNDERSHOOT_RISK_RATIO = 2
"""An undershoot that more than doubles the risk allowed belongs in the headline."""
_MAX_HARMLESS_STOCK_RATIO = 1.1
"""A fitted law that stocks more than this many times what the observed sizes need is worth a warning."""


def present(inputs: ReorderInputs, result: ReorderResult) -> Report:
    """The reorder point, beside what two approximations and other service levels would give."""
    figures = [_service_figure(inputs, result), _demand_figure(result)]
    if result.chosen.record:
        figures.append(_sizes_figure(result.chosen.record, result.size_law))
    return Report(
        kind="reorder-point",
        headline=_headline(inputs, result),
        values=values_of(result, _DISPLAYS),
        tables=[_methods_table(result), _levels_table(result), _demand_table(result)],
        figures=figures,
        warnings=list(_warnings(inputs, result)),
        method=METHOD,
        decision=_decision(result),
    )


def _decision(result: ReorderResult) -> Decision | None:
    if result.chosen.record and result.record_is_short:
        return None
    return Decision(f"Reorder when the stock falls to {counted(result.reorder_point, 'unit')}")


def _headline(inputs: ReorderInputs, result: ReorderResult) -> str:
    stock, service = counted(result.reorder_point, "unit"), percent(result.service_achieved)
    record = result.chosen.record
    if record and result.record_is_short:
        return (
            f"A record of {counted(record.sizes.requisitions, 'requisition')} is too short to trust. It suggests "
            f"reordering at {stock}, but the chance of no shortage may be well under {service}."
        )
    basis = "by the observed sizes, " if result.size_law == "observed" else ""
    promise = f"Reorder at {stock}: {basis}the chance of no shortage before delivery is {service}"
    if _risk_ratio(inputs, result.service_with_undershoot) > _MAX_UNDERSHOOT_RISK_RATIO:
        lower = percent(result.service_with_undershoot)
        return f"{promise}, but may fall to {lower} since a requisition can jump below that level."
    return f"{promise}."


def _risk_ratio(inputs: ReorderInputs, service: float) -> float:
    return (1 - service) / (1 - inputs.service_level)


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
    if result.high_demand:
        spread = f"exceeds {result.high_demand:,} at most one time in {HIGH_DEMAND_ONE_IN}"
    else:
        spread = f"{percent(result.demand.chances[0])} of the time there is none"
    return Figure(
        "demand",
        "Lead-time demand",
        f"Demand in a lead time averages {number(result.mean)} units, and {spread}.",
        Axis("Demand in a lead time", "units", whole=True),
        Axis("Chance of exactly this", "%", include=(0,)),
        [
            chance_mark("Demand", result.demand_curve.x, result.demand_curve.y),
            reference_rule(f"Reorder point of {result.reorder_point:,}", x=result.reorder_point + 0.5),
        ],
    )


def _sizes_figure(record: SizeRecord, size_law: str) -> Figure:
    fit = record.fit
    used = "The observed sizes are used" if size_law == "observed" else "The law is used"
    return Figure(
        "sizes",
        "Requisition sizes",
        f"The logarithmic law is up to {100 * fit.distance:.1f} percentage points from the sizes of "
        f"{counted(record.sizes.requisitions, 'requisition')}. {used}.",
        Axis("Requisition size", "units", whole=True),
        Axis("Requisitions of this size or less", "%", include=(0,)),
        [
            Line("Logarithmic law", fit.sizes, 100 * fit.fitted),
            Points("Observed", fit.sizes, 100 * fit.observed, colour=1),
        ],
    )


def _warnings(inputs: ReorderInputs, result: ReorderResult) -> Iterator[str]:
    if result.chosen.record:
        yield from _warnings_about_sizes(result, result.chosen.record)
    normal_ratio = _risk_ratio(inputs, result.by_normal.service)
    if normal_ratio > MAX_HARMLESS_RISK_RATIO:
        yield (
            f"The usual normal formula would reorder at {result.by_normal.stock:,}, and run short "
            f"{number(normal_ratio, 2)} times as often as you allow."
        )
    if _risk_ratio(inputs, result.service_with_undershoot) > MAX_HARMLESS_RISK_RATIO:
        yield (
            "A large requisition can take the stock below the reorder point before the order goes out. That may "
            f"lower the chance of no shortage to {percent(result.service_with_undershoot)}."
        )
    step = result.demand_listing.step
    if step > 1:
        yield Aside(f"The table of demand lists one value in every {step:,}. The results use them all.")


def _warnings_about_sizes(result: ReorderResult, record: SizeRecord) -> Iterator[str]:
    by_observed = result.stock_by_observed_sizes
    if record.fit.is_rejected:
        yield "The logarithmic law fits the observed sizes poorly, so the results use the observed sizes instead."
    elif result.size_law == "observed":
        yield "The logarithmic law would promise more service than the observed sizes give, so the results use those."
    elif by_observed and result.reorder_point > _MAX_HARMLESS_STOCK_RATIO * by_observed + 1:
        yield (
            "The logarithmic law allows for larger requisitions than were seen. The observed sizes alone would "
            f"reorder at {by_observed:,}."
        )
