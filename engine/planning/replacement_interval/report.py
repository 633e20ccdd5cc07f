"""The report of the `replacement-interval` analysis."""

from collections.abc import Iterator

import numpy as np

from engine.core.arrays import FloatArray
from engine.core.figure import Axis, Figure, Line, Mark, Points
from engine.core.measures import Measures
from engine.core.report import Decision, Display, Method, Report, in_quarterly, values_of
from engine.core.table import COUNT, MONEY, Column, Style, Table
from engine.core.wording import amount, counted, number, stated
from engine.planning.replacement_interval.inputs import ReplacementInputs
from engine.planning.replacement_interval.solve import NEARLY_BEST, HorizonPolicy, LongRunPolicy, ReplacementResult

METHOD = Method(
    "The system is replaced at a fixed interval, and patched whenever it fails in between. The cost an hour is the "
    "cost of one replacement and of the repairs expected in one interval, divided by the interval, and the best "
    "interval makes it least. With a horizon, the interval divides the horizon evenly, and no replacement is bought "
    "at its start or its end.",
    [
        "A repair is minimal: it leaves the system as likely to fail as it was just before.",
        "The failure rate follows a Weibull law, and a replacement is as good as new.",
        "Repairs and replacements take no time. Put the cost of downtime into their costs.",
        "Costs are not discounted, and an old system has no resale value.",
    ],
    [in_quarterly("P. J. Boland", "Periodic Replacement when Minimal Repair Costs Vary with Time")],
)

_DISPLAYS = {
    "interval": Display(label="Replace every", prominent=True),
    **dict.fromkeys(("cost_rate", "replacements"), Display(prominent=True)),
    "repairs": Display(COUNT, prominent=True),
    "total_cost": Display(MONEY, prominent=True),
}

_IMPLAUSIBLE_REPAIRS = 100
"""In one life. Few records follow a system through so many, so the Weibull law is probably extrapolated."""
_MAX_RATE_IN_VIEW = 3
"""Times the cost an hour at the central interval. The curves soar at both ends, which would flatten their middle."""


def present(inputs: ReplacementInputs, result: ReplacementResult) -> Report:
    """When to replace, if ever, and what other intervals would cost."""
    policy, measures = result.policy, inputs.measures
    if isinstance(policy, HorizonPolicy):
        headline, figure = _horizon_headline(policy, measures), _total_cost_figure(policy, measures.currency)
    else:
        headline, figure = _long_run_headline(policy, measures), _cost_rate_figure(policy, measures.currency)
    if policy.repairs is not None and policy.repairs >= _IMPLAUSIBLE_REPAIRS:
        headline = f"This takes {amount(policy.repairs)} repairs in one life, which may be beyond your data. {headline}"
    return Report(
        kind="replacement-interval",
        headline=headline,
        values=values_of(result, _DISPLAYS, measures),
        tables=[_intervals_table(policy, measures.currency)],
        figures=[figure],
        warnings=list(_warnings(policy)),
        method=METHOD,
        decision=_decision(policy, measures),
    )


def _decision(policy: LongRunPolicy | HorizonPolicy, measures: Measures) -> Decision | None:
    if policy.repairs is not None and policy.repairs >= _IMPLAUSIBLE_REPAIRS:
        return None
    action = "Keep patching it" if policy.interval is None else f"Replace it every {number(policy.interval)} hours"
    if isinstance(policy, HorizonPolicy):
        return Decision(action, f"{measures.money(policy.total_cost)} in {counted(policy.horizon, 'hour')}")
    return Decision(action, f"{measures.rate(policy.cost_rate)} an hour" if policy.cost_rate else "")


def _long_run_headline(policy: LongRunPolicy, measures: Measures) -> str:
    rate = measures.rate(policy.cost_rate)
    if policy.interval is not None:
        return f"Replace every {number(policy.interval)} hours and patch in between, at a cost of {rate} an hour."
    trend = f"settles at {rate}" if policy.cost_rate else "keeps falling towards 0"
    return f"Never replace it, unless it starts to wear out: keep patching, and the cost an hour {trend}."


def _horizon_headline(policy: HorizonPolicy, measures: Measures) -> str:
    advice = "Do not replace it"
    if policy.interval is not None:
        advice = f"Replace every {number(policy.interval)} hours, {counted(policy.replacements, 'time')}"
    return f"{advice} in {counted(policy.horizon, 'hour')}, for a total cost of {measures.money(policy.total_cost)}."


def _intervals_table(policy: LongRunPolicy | HorizonPolicy, currency: str) -> Table:
    columns = []
    if isinstance(policy, HorizonPolicy):
        columns += [
            Column("replacements", "Replacements", policy.nearby_plans.replacements),
            Column("total_cost", "Total cost", policy.nearby_plans.totals, currency, MONEY),
        ]
    comparison = policy.comparison
    columns += [
        Column("interval", "Interval", comparison.intervals, "hours"),
        Column("repairs", "Repairs in one life", comparison.repairs),
        Column("cost_rate", "Cost an hour", comparison.cost_rates, currency),
        Column("excess", "Above the least", comparison.excess, style=Style(decimals=1, percent=True)),
    ]
    return Table("intervals", "Other intervals", columns)


def _cost_rate_figure(policy: LongRunPolicy, currency: str) -> Figure:
    def in_view(rates: FloatArray) -> FloatArray:
        return np.where(rates <= _MAX_RATE_IN_VIEW * policy.central_cost_rate, rates, np.nan)

    curves = policy.curves
    marks: list[Mark] = [
        Line("Total", curves.intervals, in_view(curves.total)),
        Line("Replacements", curves.intervals, in_view(curves.replacements), colour=1, detail=True),
        Line("Repairs", curves.intervals, in_view(curves.repairs), colour=2, detail=True),
    ]
    if policy.interval is not None:
        marks.append(Points("Best interval", [policy.interval], [policy.cost_rate], detail=True))
    return Figure(
        "cost_rate",
        "Cost an hour",
        _cost_rate_finding(policy),
        Axis("Replacement interval", "hours", include=(0,)),
        Axis("Cost an hour", currency, include=(0,)),
        marks,
    )


def _cost_rate_finding(policy: LongRunPolicy) -> str:
    if policy.nearly_best_range is None:
        return "The longer it is kept, the less it costs an hour."
    shortest, longest = policy.nearly_best_range
    return (
        f"Any interval from {number(shortest)} to {number(longest)} hours costs within {stated(NEARLY_BEST)} "
        "of the least."
    )


def _total_cost_figure(policy: HorizonPolicy, currency: str) -> Figure:
    plans = policy.plan_curve
    return Figure(
        "total_cost",
        "Total cost",
        f"Over {counted(policy.horizon, 'hour')} the total cost is least with "
        f"{counted(policy.replacements, 'replacement')}.",
        Axis("Replacements within the horizon", whole=True),
        Axis("Total cost", currency, include=(0,)),
        [
            Line("Total cost", plans.replacements, plans.totals),
            Points("Best plan", [policy.replacements], [plans.totals.min()], colour=1, detail=True),
        ],
    )


def _warnings(policy: LongRunPolicy | HorizonPolicy) -> Iterator[str]:
    if isinstance(policy, HorizonPolicy) and policy.unequal_lives_may_pay:
        yield "Spending on repairs slows at first, so unequal intervals might cost less."
    if policy.repairs is None:
        yield "This holds only while the system does not wear out. Look again as it ages."
    elif policy.repairs >= _IMPLAUSIBLE_REPAIRS:
        yield f"One life would take {amount(policy.repairs)} repairs. Check that your data reach such an age."
