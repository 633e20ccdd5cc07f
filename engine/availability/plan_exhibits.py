"""The figures and tables of the `spares-plan` analysis."""

import numpy as np

from engine.availability.appraisal import Appraisal, Option
from engine.availability.common import MAX_BARS, PLATFORMS, SHARE, chance_in_words, platforms_in_words
from engine.core.arrays import FloatArray
from engine.core.figure import Axis, Band, Bars, Figure, Line, Mark, Points, Rule
from engine.core.table import AS_GIVEN, Column, Style, Table
from engine.core.wording import brief, counted, given

_NAMES = {
    Option.PLAN: "This plan",
    Option.EVEN: "Money spread evenly",
    Option.PROPORTIONAL: "In proportion to failure rates",
    Option.NOTHING: "No more spares",
}
_CREW_NAMES = ("Another crew instead", "Another crew as well")
_Z_95 = 1.96


def figures(found: Appraisal) -> list[Figure]:
    curves = [_readiness(found), *([_chance(found)] if found.inputs.required_up else [])]
    return [*(reversed(curves) if found.inputs.goal == "target" else curves), _purchases(found)]


def tables(found: Appraisal) -> list[Table]:
    results, crew, shown = found.results, found.with_crew, list(Option)
    currency = found.inputs.measures.currency
    plan = [
        Column("module", "Module", found.inputs.names),
        Column("spares", "Spares to add", found.plan),
        Column("held", "Already held", found.fleet.spares),
        Column("unit_cost", "Unit cost", found.unit_costs, currency, AS_GIVEN),
        Column("cost", "Cost", found.plan * found.unit_costs, currency, AS_GIVEN),
        Column("even", "If spread evenly", found.plans[Option.EVEN]),
        Column("proportional", "If in proportion", found.plans[Option.PROPORTIONAL]),
    ]
    options = [
        Column("option", "Option", [*_NAMES.values(), *_CREW_NAMES]),
        Column("cost", "Cost of spares", found.costs[[*shown, Option.NOTHING, Option.PLAN]], currency, AS_GIVEN),
        *_outcomes(
            found,
            np.append(results.mean[shown], crew.mean),
            np.append(results.error[shown], crew.error),
            np.append(results.chance[shown], crew.chance),
        ),
    ]
    rungs = found.curve
    curve = [
        Column("cost", "Cost of spares", found.costs[rungs], currency, AS_GIVEN),
        Column("spares", "Spares added", found.plans[rungs].sum(axis=1)),
        *_outcomes(found, results.mean[rungs], results.error[rungs], results.chance[rungs]),
    ]
    return [
        Table("plan", "The plan" if found.in_reach else "The most allowed", plan),
        Table("options", "Other options", options),
        Table("curve", "Readiness against cost", curve),
    ]


def plan_price(found: Appraisal) -> str:
    return found.inputs.measures.price(found.costs[Option.PLAN])


def _cost_axis(found: Appraisal) -> Axis:
    return Axis("Cost of the spares added", found.inputs.measures.currency, include=(0,))


def _outcomes(found: Appraisal, mean: FloatArray, error: FloatArray, chance: FloatArray) -> list[Column]:
    required = found.inputs.required_up
    return [
        Column("expected_up", f"Up on day {given(found.inputs.days)}", mean, style=PLATFORMS),
        Column("standard_error", "Standard error", error, style=Style(decimals=3)),
        *([Column("chance", f"At least {required} up", chance, style=SHARE)] if required else []),
    ]


def _against_cost(found: Appraisal, values: FloatArray, errors: FloatArray, most: float) -> list[Mark]:
    rungs, costs = found.curve, found.costs
    low, high = (np.clip(values[rungs] + side * _Z_95 * errors[rungs], 0, most) for side in (-1, 1))
    return [
        Band("95% error", costs[rungs], low, high),
        Line("Best plans found", costs[rungs], values[rungs]),
        *(
            Points(_NAMES[option], costs[[option]], values[[option]], colour=int(option), detail=True)
            for option in (Option.PROPORTIONAL, Option.EVEN, Option.PLAN)
        ),
    ]


def _readiness(found: Appraisal) -> Figure:
    results, day = found.results, given(found.inputs.days)
    before, after = (platforms_in_words(results.mean[option]) for option in (Option.NOTHING, Option.PLAN))
    crew = Rule(_CREW_NAMES[0], y=float(found.with_crew.mean[0]), colour=None, pattern=2, detail=True)
    return Figure(
        "readiness",
        "Up against cost",
        f"Spares for {plan_price(found)} take the number up on day {day} from {before} to {after}.",
        _cost_axis(found),
        Axis(f"Mean up on day {day}"),
        [*_against_cost(found, results.mean, results.error, found.inputs.platforms), crew],
    )


def _chance(found: Appraisal) -> Figure:
    results, inputs = found.results, found.inputs
    before, after = (chance_in_words(results.chance[option]) for option in (Option.NOTHING, Option.PLAN))
    wanted = Rule("Confidence wanted", y=100 * inputs.confidence, colour=None, pattern=2)
    return Figure(
        "chance",
        "Chance against cost",
        f"Spares for {plan_price(found)} take the chance of at least {inputs.required_up:,} up "
        f"from {before} to {after}.",
        _cost_axis(found),
        Axis(f"Chance on day {given(inputs.days)}", "%", include=(0, 100)),
        [*_against_cost(found, 100 * results.chance, 100 * results.chance_error, 100), wanted],
    )


def _purchases(found: Appraisal) -> Figure:
    plan, names = found.plan, found.inputs.names
    bought = np.count_nonzero(plan)
    most = np.argsort(-plan, kind="stable")[: min(bought or len(plan), MAX_BARS)]
    finding = "The plan adds no spares."
    if bought:
        finding = (
            f"The plan adds {counted(int(plan.sum()), 'spare')} of {counted(int(bought), 'type')}, "
            f"led by {brief(names[most[0]])} with {plan.max():,}."
        )
    heading = f"Top {MAX_BARS} of {bought} modules" if bought > MAX_BARS else "Module"
    return Figure(
        "purchases",
        "What to buy",
        finding,
        Axis("Spares to add", whole=True, include=(0, 1)),
        Axis(heading, categories=[brief(names[place]) for place in most]),
        [Bars("", np.arange(len(most)), plan[most])],
    )
