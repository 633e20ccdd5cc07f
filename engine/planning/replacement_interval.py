"""The `replacement-interval` analysis: the age at which to stop patching a system and replace it."""

from typing import Annotated

import numpy as np

from engine.core.analysis import Analysis
from engine.core.arrays import FloatArray
from engine.core.errors import FieldError
from engine.core.figure import Axis, Figure, Line, Mark, Points
from engine.core.inputs import About, Inputs
from engine.core.progress import Progress
from engine.core.report import Method, Report
from engine.core.table import MONEY, Column, Style, Table, Value
from engine.core.wording import amount, counted, given, number
from engine.planning import presets
from engine.planning.common import ANY_CURRENCY, GREATEST_COST, LEAST_COST, MOST_POINTS, cited, spread
from engine.planning.minimal_repair import AgeingSystem, CostForm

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
    [cited("P. J. Boland", "Periodic Replacement when Minimal Repair Costs Vary with Time")],
)

NEARLY_BEST = 0.05
_MOST_LIVES = 1_000_000
_MULTIPLES = np.array([0.25, 0.5, 0.75, 1, 1.25, 1.5, 2, 3])


def _cost(label: str, meaning: str) -> About:
    return About(label, help=f"{meaning} {ANY_CURRENCY}", at_least=LEAST_COST, at_most=GREATEST_COST)


class ReplacementInputs(Inputs):
    shape: Annotated[
        float,
        About(
            "Weibull shape",
            help="Above 1, failures come faster with age. At 1 they are steady, and below 1 they slow.",
            at_least=0.1,
            at_most=50,
            explain=True,
        ),
    ]
    scale: Annotated[
        float,
        About("Weibull scale", "hours", "The age by which one failure is expected.", at_least=1e-3, at_most=1e9),
    ]
    replacement_cost: Annotated[float, _cost("Replacement cost", "c₀: of a planned replacement.")]
    repair_cost: Annotated[float, _cost("Repair cost", "c: of one repair, before any growth.")]
    cost_form: Annotated[
        CostForm,
        About(
            "A repair costs",
            help="c is the repair cost, g its growth, and R the number of failures expected by that age.",
            choices={
                "exponential_in_hazard": "c × exp(g × R)",
                "power_of_hazard": "c × R to the power g",
                "power_of_age": "c × age to the power g",
            },
            explain=True,
        ),
    ] = "exponential_in_hazard"
    cost_growth: Annotated[
        float, About("Growth of repair cost", help="g: with 0, every repair costs the same.", at_least=0, at_most=10)
    ] = 0
    horizon: Annotated[
        float | None,
        About(
            "Horizon",
            "hours",
            "How long the system is needed, starting new. Leave it blank for the long run.",
            at_least=1e-3,
            at_most=1e12,
        ),
    ] = None


def compute(inputs: ReplacementInputs, progress: Progress) -> Report:
    system = AgeingSystem(**inputs.model_dump(exclude={"horizon"}))
    best = system.best_interval()
    if inputs.horizon is not None:
        return _within_horizon(system, inputs.horizon)
    return _never(system) if best is None else _in_the_long_run(system, best)


def _in_the_long_run(system: AgeingSystem, best: float) -> Report:
    rate, window = float(system.cost_rate(best)), system.nearly_best(best, NEARLY_BEST)
    finding = f"Any interval from {number(window[0])} to {number(window[1])} hours costs within 5% of the least."
    return Report(
        kind="replacement-interval",
        headline=f"Replace every {number(best)} hours and patch in between, at a cost of {number(rate)} an hour.",
        values=_values(best, rate, repairs=float(system.repairs(best)), window=window),
        tables=[_intervals_table(system, best * _MULTIPLES, system.cost_rate(best * _MULTIPLES), rate)],
        figures=[_rate_figure(system, best, finding, is_best=True)],
        warnings=[],
        method=METHOD,
    )


def _never(system: AgeingSystem) -> Report:
    rate, ages = system.cost_rate_if_never_replaced(), 4 * system.scale * _MULTIPLES
    outlook = f"settles at {number(rate)}" if rate else "keeps falling"
    return Report(
        kind="replacement-interval",
        headline=f"Never replace it: keep patching, and the cost an hour {outlook}.",
        values=_values(None, rate),
        tables=[_intervals_table(system, ages, system.cost_rate(ages), rate)],
        figures=[_rate_figure(system, 4 * system.scale, "The longer it is kept, the less it costs an hour.")],
        warnings=["This holds only while the system does not wear out. Check that your data reach the ages in view."],
        method=METHOD,
    )


def _within_horizon(system: AgeingSystem, horizon: float) -> Report:
    lives = system.best_lives(horizon)
    if lives > _MOST_LIVES:
        raise FieldError(("horizon",), f"spans over {_MOST_LIVES:,} replacements: leave it blank for the long run")
    interval, total = horizon / lives, float(system.total_cost(horizon, lives))
    counts = np.arange(max(lives - 4, 1), lives + 5)
    plan = f"Replace every {number(interval)} hours, {counted(lives - 1, 'time')}" if lives > 1 else "Do not replace it"
    uneven = lives > 1 and not system.bill_is_convex
    return Report(
        kind="replacement-interval",
        headline=f"{plan} in {counted(horizon, 'hour')}, for a total cost of {amount(total)}.",
        values=_values(
            interval if lives > 1 else None, total / horizon, float(system.repairs(interval)), plan=(lives - 1, total)
        ),
        tables=[
            _intervals_table(system, horizon / counts, system.total_cost(horizon, counts) / horizon, total / horizon)
        ],
        figures=[_horizon_figure(system, horizon, lives, total)],
        warnings=["Spending on repairs slows at first, so unequal intervals might cost less."] if uneven else [],
        method=METHOD,
    )


def _values(
    interval: float | None,
    rate: float,
    repairs: float | None = None,
    window: tuple[float, float] | None = None,
    plan: tuple[int, float] | None = None,
) -> list[Value]:
    (shortest, longest), (replacements, total) = window or (None, None), plan or (None, None)
    return [
        Value("interval", "Replace every", interval, "hours", prominent=interval is not None),
        Value("cost_rate", "Cost an hour", rate, prominent=True),
        Value("repairs", "Repairs in one life", repairs, prominent=repairs is not None),
        Value("shortest_interval", "Shortest within 5% of the least cost", shortest, "hours"),
        Value("longest_interval", "Longest within 5% of the least cost", longest, "hours"),
        Value("replacements", "Replacements", replacements, prominent=plan is not None),
        Value("total_cost", "Total cost", total, style=MONEY, prominent=plan is not None),
    ]


def _intervals_table(system: AgeingSystem, intervals: FloatArray, rates: FloatArray, least: float) -> Table:
    kept = rates <= 1e6 * rates.min()
    intervals, rates = intervals[kept], rates[kept]
    excess = rates / least - 1 if least > 1e-100 else np.full(len(rates), np.nan)
    return Table(
        "intervals",
        "Other intervals",
        [
            Column("interval", "Interval", intervals, "hours"),
            Column("repairs", "Repairs in one life", system.repairs(intervals)),
            Column("cost_rate", "Cost an hour", rates),
            Column("excess", "Above the least", excess, style=Style(decimals=1, percent=True)),
        ],
    )


def _rate_figure(system: AgeingSystem, middle: float, finding: str, *, is_best: bool = False) -> Figure:
    ages, rate = np.linspace(0, 2.5 * middle, MOST_POINTS + 1)[1:], float(system.cost_rate(middle))

    def in_view(rates: FloatArray) -> FloatArray:
        return np.where(rates <= 3 * rate, rates, np.nan)

    marks: list[Mark] = [
        Line("Total", ages, in_view(system.cost_rate(ages))),
        Line("Replacements", ages, in_view(system.replacement_cost / ages), colour=1, detail=True),
        Line("Repairs", ages, in_view(system.repair_bill(ages) / ages), colour=2, detail=True),
    ]
    if is_best:
        marks.append(Points("", [middle], [rate], ["Best interval"]))
    x, y = Axis("Replacement interval", "hours", include=(0,)), Axis("Cost an hour", include=(0,))
    return Figure("cost_rate", "Cost an hour", finding, x, y, marks)


def _horizon_figure(system: AgeingSystem, horizon: float, lives: int, least: float) -> Figure:
    counts = np.union1d(spread(1, 2 * lives + 4), [lives])
    totals = system.total_cost(horizon, counts)
    shown = totals <= max(4 * least, totals[counts > lives][-1])
    return Figure(
        "total_cost",
        "Total cost",
        f"Over {given(horizon)} hours the total cost is least with {counted(lives - 1, 'replacement')}.",
        Axis("Replacements within the horizon", whole=True),
        Axis("Total cost", include=(0,)),
        [
            Line("Total cost", counts[shown] - 1, totals[shown]),
            Points("", [lives - 1], [least], ["Best plan"]),
        ],
    )


ANALYSIS = Analysis(ReplacementInputs, compute, presets.REPLACEMENT_INTERVAL)
