"""The figures of the `spares-plan` analysis."""

import numpy as np

from engine.availability.models.plan_evaluation import CrewOption, PlanOption
from engine.availability.spares_plan.inputs import SparesPlanInputs
from engine.availability.spares_plan.report.names import CREW_NAMES, PLAN_NAMES, plan_chance, rival_chance
from engine.availability.spares_plan.solve import SparesPlanResult
from engine.availability.wording import MAX_BARS, platforms_in_words
from engine.core.arrays import FloatArray
from engine.core.figure import Axis, Band, Bars, Figure, Line, Mark, Points, Rule
from engine.core.wording import brief, counted, given


def figures(inputs: SparesPlanInputs, result: SparesPlanResult) -> list[Figure]:
    """The curves against cost, with that of the goal first, and what to buy. A bad day comes before them all."""
    curves = [_readiness(inputs, result)]
    if inputs.required_up:
        curves.append(_chance(inputs, result))
    if inputs.goal == "target":
        curves.reverse()
    purchases, course = _purchases(inputs, result), _course(inputs, result)
    return [course, *curves, purchases] if result.worst.is_hidden else [*curves, purchases, course]


def _course(inputs: SparesPlanInputs, result: SparesPlanResult) -> Figure:
    days, forecast = result.course.days, result.course.forecast
    marks: list[Mark] = [Band("5% to 95%", days, forecast.low, forecast.high), Line("This plan", days, forecast.mean)]
    if inputs.required_up:
        marks.append(Rule("Required", y=inputs.required_up, colour=None, pattern=2))
    return Figure(
        "course",
        "Day by day",
        f"With this plan the worst day is day {given(result.worst_day)}, with "
        f"{platforms_in_words(result.worst_day_up)} of {inputs.platforms:,} platforms up on average.",
        Axis("Day", include=(0,)),
        Axis("Platforms up", whole=True, include=(0, inputs.platforms)),
        marks,
    )


def _gain_in_words(inputs: SparesPlanInputs, result: SparesPlanResult, measure: str, before: str, after: str) -> str:
    on_the_day = f"{measure} on day {given(inputs.days)}"
    if not result.spares_added:
        return f"With no more spares, {on_the_day} is {after}."
    return f"Spares for {inputs.measures.price(result.cost)} take {on_the_day} from {before} to {after}."


def _cost_axis(inputs: SparesPlanInputs) -> Axis:
    return Axis("Cost of the spares added", inputs.measures.currency, include=(0,))


def _marks_against_cost(
    result: SparesPlanResult, heights: FloatArray, band: tuple[FloatArray, FloatArray]
) -> list[Mark]:
    """The curve in its band, and a point for each rule of thumb, with the chosen plan's on top."""
    curve, costs = result.evaluation.curve, result.evaluation.costs
    low, high = band
    marks: list[Mark] = [
        Band("95% error", costs[curve], low[curve], high[curve]),
        Line("Best plans found", costs[curve], heights[curve]),
    ]
    for option in (PlanOption.PROPORTIONAL, PlanOption.EVEN, PlanOption.CHOSEN):
        marks.append(Points(PLAN_NAMES[option], costs[[option]], heights[[option]], colour=int(option), detail=True))
    return marks


def _readiness(inputs: SparesPlanInputs, result: SparesPlanResult) -> Figure:
    means, day = result.estimates.mean, given(inputs.days)
    before = platforms_in_words(means[PlanOption.NO_SPARES])
    after = platforms_in_words(means[PlanOption.CHOSEN])
    up_with_crew = float(result.extra_crew.mean[CrewOption.INSTEAD])
    extra_crew = Rule(CREW_NAMES[CrewOption.INSTEAD], y=up_with_crew, colour=None, pattern=2, detail=True)
    return Figure(
        "readiness",
        "Up against cost",
        _gain_in_words(inputs, result, "the number up", before, after),
        _cost_axis(inputs),
        Axis(f"Mean up on day {day}"),
        [*_marks_against_cost(result, means, result.mean_band), extra_crew],
    )


def _chance(inputs: SparesPlanInputs, result: SparesPlanResult) -> Figure:
    chances, after = result.chances, plan_chance(inputs, result)
    before = rival_chance(inputs, chances[PlanOption.NO_SPARES])
    wanted = Rule("Confidence wanted", y=100 * inputs.confidence, colour=None, pattern=2)
    return Figure(
        "chance",
        "Chance against cost",
        _gain_in_words(inputs, result, f"the chance of at least {inputs.required_up:,} up", before, after),
        _cost_axis(inputs),
        Axis(f"Chance on day {given(inputs.days)}", "%", include=(0, 100)),
        [*_marks_against_cost(result, 100 * chances, result.chance_band_in_percent), wanted],
    )


def _purchases(inputs: SparesPlanInputs, result: SparesPlanResult) -> Figure:
    plan, names = result.plan, inputs.module_names
    types_bought = int(np.count_nonzero(plan))
    bars = min(types_bought or len(plan), MAX_BARS)
    most_bought = np.argsort(-plan, kind="stable")[:bars]
    finding = "The plan adds no spares."
    if types_bought:
        finding = (
            f"The plan adds {counted(result.spares_added, 'spare')} of {counted(types_bought, 'type')}, "
            f"led by {brief(names[most_bought[0]])} with {plan.max():,}."
        )
    heading = f"Top {MAX_BARS} of {types_bought} modules" if types_bought > MAX_BARS else "Module"
    return Figure(
        "purchases",
        "What to buy",
        finding,
        Axis("Spares to add", whole=True, include=(0, 1)),
        Axis(heading, categories=[brief(names[index]) for index in most_bought]),
        [Bars("", np.arange(len(most_bought)), plan[most_bought])],
    )
