"""The figures of the `spares-plan` analysis."""

from collections.abc import Callable

from engine.availability.models.plans.evaluation import PlanOption
from engine.availability.spares_plan.inputs import SparesPlanInputs
from engine.availability.spares_plan.report.names import (
    PLAN_NAMES,
    judged_day_name,
    plan_chance,
    rival_chance,
)
from engine.availability.spares_plan.report.purchases import purchases_figure
from engine.availability.spares_plan.solve import SparesPlanResult
from engine.availability.wording import platforms_in_words
from engine.core.arrays import FloatArray
from engine.core.figure import Axis, Band, Figure, Line, Mark, Points, Rule
from engine.core.wording import counted, given

_SPARES_ALONE_COLOUR = 3


def figures(inputs: SparesPlanInputs, result: SparesPlanResult) -> list[Figure]:
    """The curves against cost, with that of the goal first, and what to buy. A bad day comes before them all."""
    curves = [_readiness(inputs, result)]
    if inputs.required_up:
        curves.append(_chance(inputs, result))
    if inputs.goal == "target":
        curves.reverse()
    purchases, course = purchases_figure(inputs, result.plan), _course(inputs, result)
    return [course, *curves, purchases] if result.worst.is_hidden else [*curves, purchases, course]


def _course(inputs: SparesPlanInputs, result: SparesPlanResult) -> Figure:
    days, forecast = result.course.days, result.course.forecast
    marks: list[Mark] = [Band("5% to 95%", days, forecast.low, forecast.high), Line("This plan", days, forecast.mean)]
    if inputs.required_up:
        marks.append(Rule("Required", y=inputs.required_up, colour=None, pattern=2))
    up = f"{platforms_in_words(result.worst_day_up)} of {inputs.fielded_by(result.worst_day):,} platforms up"
    return Figure(
        "course",
        "Day by day",
        f"With this plan the worst day is day {given(result.worst_day)}, with {up} on average.",
        Axis("Day", include=(0,)),
        Axis("Platforms up", whole=True, include=(0, result.fleet.max_platforms)),
        marks,
    )


def _gain_in_words(
    inputs: SparesPlanInputs, result: SparesPlanResult, measure: str, shown: Callable[[int], str]
) -> str:
    """`shown` gives the measure of a `PlanOption`."""
    on_the_day, price = f"{measure} on {judged_day_name(inputs)}", inputs.measures.price(result.cost)
    before, after = shown(PlanOption.NO_SPARES), shown(PlanOption.CHOSEN)
    if result.extra_crews:
        spares, crew = shown(PlanOption.SPARES_ALONE), shown(PlanOption.CREW_INSTEAD)
        return f"Spares alone take {on_the_day} from {before} to {spares}, and one more crew to {crew}."
    if not result.spares_added:
        return f"With no more spares, {on_the_day} is {after}."
    return f"Spares for {price} take {on_the_day} from {before} to {after}."


def cost_axis(inputs: SparesPlanInputs) -> Axis:
    bought = "spares" if inputs.crew_cost is None else "spares and crews"
    return Axis(f"Cost of the {bought} added", inputs.measures.currency, include=(0,))


def up_axis(inputs: SparesPlanInputs) -> Axis:
    return Axis(f"Mean up on {judged_day_name(inputs)}")


def chance_axis(inputs: SparesPlanInputs) -> Axis:
    return Axis(f"Chance on {judged_day_name(inputs)}", "%", include=(0, 100))


def _marks_against_cost(
    result: SparesPlanResult, heights: FloatArray, band: tuple[FloatArray, FloatArray]
) -> list[Mark]:
    """The curve in its band, and a point for each rule of thumb, with the chosen plan's on top."""
    crews, costs = result.extra_crews, result.evaluation.costs
    curve, (low, high) = result.evaluation.curve(crews), band
    marks: list[Mark] = [
        Band("95% error", costs[curve], low[curve], high[curve]),
        Line(f"With {counted(crews, 'more crew')}" if crews else "Best plans found", costs[curve], heights[curve]),
    ]
    if crews:
        alone = result.evaluation.curve(0)
        marks.append(Line("Spares alone", costs[alone], heights[alone], colour=_SPARES_ALONE_COLOUR, detail=True))
    for option in (PlanOption.PROPORTIONAL, PlanOption.EVEN, PlanOption.CHOSEN):
        marks.append(Points(PLAN_NAMES[option], costs[[option]], heights[[option]], colour=int(option), detail=True))
    return marks


def _readiness(inputs: SparesPlanInputs, result: SparesPlanResult) -> Figure:
    means = result.means
    marks = _marks_against_cost(result, means, result.mean_band)
    if not result.extra_crews:
        up_with_crew = float(means[PlanOption.CREW_INSTEAD])
        marks.append(Rule(PLAN_NAMES[PlanOption.CREW_INSTEAD], y=up_with_crew, colour=None, pattern=2, detail=True))
    finding = _gain_in_words(inputs, result, "the number up", lambda option: platforms_in_words(means[option]))
    return Figure("readiness", "Up against cost", finding, cost_axis(inputs), up_axis(inputs), marks)


def _chance(inputs: SparesPlanInputs, result: SparesPlanResult) -> Figure:
    def shown(option: int) -> str:
        if option == PlanOption.CHOSEN:
            return plan_chance(inputs, result)
        return rival_chance(inputs, result.chances[option])

    wanted = Rule("Confidence wanted", y=100 * inputs.confidence, colour=None, pattern=2)
    return Figure(
        "chance",
        "Chance against cost",
        _gain_in_words(inputs, result, f"the chance of at least {inputs.required_up:,} up", shown),
        cost_axis(inputs),
        chance_axis(inputs),
        [*_marks_against_cost(result, 100 * result.chances, result.chance_band_in_percent), wanted],
    )
