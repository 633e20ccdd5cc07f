"""The `replacement-interval` analysis: the age at which to stop patching a system and replace it."""

from typing import Annotated

from engine.core.analysis import Analysis
from engine.core.errors import FieldError
from engine.core.inputs import About, MeasuredInputs
from engine.core.measures import Measures
from engine.core.progress import Progress
from engine.core.report import Method, Report, in_quarterly
from engine.core.table import MONEY, Value
from engine.core.wording import amount, counted, number
from engine.planning import presets
from engine.planning.common import GREATEST_COST, IN_CURRENCY, LEAST_COST
from engine.planning.minimal_repair import AgeingSystem, CostForm
from engine.planning.replacement_exhibits import horizon_figure, intervals_table, plans_table, rate_figure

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

NEARLY_BEST = 0.05
_MAX_LIVES = 1_000_000
_MANY_REPAIRS = 100


def _cost(label: str, meaning: str) -> About:
    return About(label, help=f"{meaning} {IN_CURRENCY}", at_least=LEAST_COST, at_most=GREATEST_COST, measure="currency")


class ReplacementInputs(MeasuredInputs):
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
    replacement_cost: Annotated[float, _cost("Replacement cost", "Of a planned replacement.")]
    repair_cost: Annotated[float, _cost("Repair cost c", "Of one repair, before any growth.")]
    cost_form: Annotated[
        CostForm,
        About(
            "How repair cost grows",
            help="R is the number of failures expected by the age t.",
            choices={
                "exponential_in_hazard": "Compounds with failures: c exp(g R)",
                "power_of_hazard": "A power of failures: c R^g",
                "power_of_age": "A power of age: c t^g",
            },
            explain=True,
        ),
    ] = "exponential_in_hazard"
    cost_growth: Annotated[
        float, About("Growth g", help="With 0, every repair costs the same.", at_least=0, at_most=10)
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
        return _within_horizon(system, inputs.horizon, inputs.measures)
    return _never(system, inputs.measures) if best is None else _in_the_long_run(system, best, inputs.measures)


def _in_the_long_run(system: AgeingSystem, best: float, measures: Measures) -> Report:
    rate, window = float(system.cost_rate(best)), system.nearly_best(best, NEARLY_BEST)
    finding = f"Any interval from {number(window[0])} to {number(window[1])} hours costs within 5% of the least."
    return Report(
        kind="replacement-interval",
        headline=f"Replace every {number(best)} hours and patch in between, at a cost of "
        f"{measures.rate(rate)} an hour.",
        values=_values(best, rate, measures.currency, repairs=float(system.repairs(best)), window=window),
        tables=[intervals_table(system, best, rate, measures.currency)],
        figures=[rate_figure(system, best, finding, measures.currency, is_best=True)],
        warnings=_beyond_experience(float(system.repairs(best))),
        method=METHOD,
    )


def _beyond_experience(repairs: float) -> list[str]:
    if repairs < _MANY_REPAIRS:
        return []
    return [f"One life would take {amount(repairs)} repairs. Check that your data reach such an age."]


def _never(system: AgeingSystem, measures: Measures) -> Report:
    rate, age = system.cost_rate_if_never_replaced(), 4 * system.scale
    outlook = f"settles at {measures.rate(rate)}" if rate else "keeps falling towards 0"
    return Report(
        kind="replacement-interval",
        headline=f"Never replace it: keep patching, and the cost an hour {outlook}.",
        values=_values(None, rate, measures.currency),
        tables=[intervals_table(system, age, rate, measures.currency)],
        figures=[rate_figure(system, age, "The longer it is kept, the less it costs an hour.", measures.currency)],
        warnings=["This holds only while the system does not wear out. Look again as it ages."],
        method=METHOD,
    )


def _within_horizon(system: AgeingSystem, horizon: float, measures: Measures) -> Report:
    lives = system.best_lives(horizon)
    if lives > _MAX_LIVES:
        raise FieldError(("horizon",), f"spans over {_MAX_LIVES:,} replacements: leave it blank for the long run")
    interval, total = horizon / lives, float(system.total_cost(horizon, lives))
    plan = f"Replace every {number(interval)} hours, {counted(lives - 1, 'time')}" if lives > 1 else "Do not replace it"
    uneven = not system.bill_is_convex and horizon > (system.best_interval() or horizon)
    return Report(
        kind="replacement-interval",
        headline=f"{plan} in {counted(horizon, 'hour')}, for a total cost of {measures.money(total)}.",
        values=_values(
            interval if lives > 1 else None,
            total / horizon,
            measures.currency,
            float(system.repairs(interval)),
            plan=(lives - 1, total),
        ),
        tables=[plans_table(system, horizon, lives, measures.currency)],
        figures=[horizon_figure(system, horizon, lives, measures.currency)],
        warnings=["Spending on repairs slows at first, so unequal intervals might cost less."] if uneven else [],
        method=METHOD,
    )


def _values(
    interval: float | None,
    rate: float,
    currency: str,
    repairs: float | None = None,
    window: tuple[float, float] | None = None,
    plan: tuple[int, float] | None = None,
) -> list[Value]:
    (shortest, longest), (replacements, total) = window or (None, None), plan or (None, None)
    return [
        Value("interval", "Replace every", interval, "hours", prominent=interval is not None),
        Value("cost_rate", "Cost an hour", rate, currency, prominent=True),
        Value("repairs", "Repairs in one life", repairs, prominent=repairs is not None),
        Value("shortest_interval", "Shortest within 5% of the least cost", shortest, "hours"),
        Value("longest_interval", "Longest within 5% of the least cost", longest, "hours"),
        Value("replacements", "Replacements", replacements, prominent=plan is not None),
        Value("total_cost", "Total cost", total, currency, MONEY, prominent=plan is not None),
    ]


ANALYSIS = Analysis.in_one_step(ReplacementInputs, compute, presets.REPLACEMENT_INTERVAL)
