"""The report of the `spares-plan` analysis."""

from collections.abc import Iterator

from engine.availability.fields import MAX_CREWS, MIN_DAYS
from engine.availability.models.plan_evaluation import CrewOption, PlanOption
from engine.availability.spares_plan.inputs import SparesPlanInputs
from engine.availability.spares_plan.report.figures import figures
from engine.availability.spares_plan.report.names import plan_chance, rival_chance
from engine.availability.spares_plan.report.tables import tables
from engine.availability.spares_plan.solve import SparesPlanResult
from engine.availability.wording import (
    ASSUMPTIONS,
    CHANCE_DISPLAYS,
    ERROR,
    HEAVY_TRAFFIC,
    PLATFORMS,
    SILVEIRA,
    few_replications_caveat,
    platforms_in_words,
    shortfall_in_words,
    unused_input_warnings,
    with_another_crew,
    worst_day_displays,
    worst_day_in_words,
)
from engine.core.report import Display, FollowUp, Method, Report, values_of
from engine.core.table import AS_GIVEN
from engine.core.wording import counted, given, listed, number, stated

METHOD = Method(
    "Plans grow in steps of money, by bundles of spares, and are then improved by moving money between modules. "
    "Where few plans fit the budget, all are tried. For a target, the budget is narrowed to the least that meets "
    "it. A plan that is too close to call is simulated for longer, the more so the more money is at stake. Rival "
    "plans are simulated with the same random numbers. Every figure shown comes from fresh ones, so the luck that "
    "chose the plan does not flatter it. Its chance and its worst day come from a longer simulation of it alone. "
    "The two rules of thumb get the same money: an equal sum for each module, or spares in proportion to the "
    "failure rates.",
    [
        "A plan is judged on the last day alone, and all its spares are on the shelf on day 0.",
        "The plan is the best that the search found. One that is better by about the error may exist.",
        *ASSUMPTIONS,
    ],
    [SILVEIRA],
)


def present(inputs: SparesPlanInputs, result: SparesPlanResult) -> Report:
    """The plan, beside the rules of thumb and another crew, and readiness against cost."""
    return Report(
        kind="spares-plan",
        headline=few_replications_caveat(inputs.replications) + _headline(inputs, result),
        values=values_of(result, _displays(inputs, result), inputs.measures),
        tables=tables(inputs, result),
        figures=figures(inputs, result),
        warnings=[
            *_worst_day_warnings(inputs, result),
            *_shop_warnings(inputs, result),
            *_plan_warnings(inputs, result),
            *unused_input_warnings(inputs),
        ],
        method=METHOD,
        follow_ups=list(_follow_ups(inputs, result)),
    )


def _headline(inputs: SparesPlanInputs, result: SparesPlanResult) -> str:
    """The plan and what it gives on the last day, after any day that is bad news."""
    day, replications = given(inputs.days), result.course.forecast.replications
    chance, up = plan_chance(inputs, result), platforms_in_words(result.expected_up)
    worst = worst_day_in_words(inputs, result.worst, replications)
    if result.is_out_of_reach:
        if result.worst.is_hidden:
            return f"The target is out of reach, even with the most spares. {worst} On day {day} it is {chance}."
        return f"The target is out of reach: the most that spares can give is a chance of {chance} on day {day}."

    spares = "no spares"
    if result.spares_added:
        spares = f"{counted(result.spares_added, 'spare')} for {inputs.measures.price(result.cost)}"
    if result.worst.is_hidden:
        outcome = f"leaves {up} up" if result.chance is None else f"gives {chance}"
        return f"{worst} That is with the plan for day {day}, which buys {spares} and {outcome} on that day."
    expected = f"expect {up} of {inputs.platforms:,} up"
    if result.chance is not None and result.is_short:
        shortfall = shortfall_in_words(inputs, inputs.days, result.chance, replications)
        return f"{shortfall} That is with the best plan found, which buys {spares}: {expected}."
    if inputs.goal == "target":
        return f"Buy {spares}: the chance of at least {inputs.required_up:,} up on day {day} is {chance}."
    return f"Buy {spares}: {expected} on day {day}."


def _displays(inputs: SparesPlanInputs, result: SparesPlanResult) -> dict[str, Display]:
    return {
        "cost": Display(AS_GIVEN, label="Cost", prominent=True),
        "expected_up": Display(PLATFORMS, label=f"Up on day {given(inputs.days)}", unit="", prominent=True),
        "standard_error": Display(ERROR, label="Standard error", unit="", prominent=not inputs.required_up),
        **CHANCE_DISPLAYS,
        **worst_day_displays(result.worst),
        **dict.fromkeys(("gain_over_even", "gain_over_proportional"), Display(PLATFORMS, prominent=True)),
        **dict.fromkeys(("gain_over_even_error", "gain_over_proportional_error"), Display(ERROR)),
    }


def _worst_day_warnings(inputs: SparesPlanInputs, result: SparesPlanResult) -> Iterator[str]:
    if result.worst.is_hidden:
        day = given(result.worst_day)
        yield (
            f"The plan is judged on day {given(inputs.days)} alone, and day {day} is worse. To plan for it, end the "
            f"period on day {day}."
        )


def _shop_warnings(inputs: SparesPlanInputs, result: SparesPlanResult) -> Iterator[str]:
    """What another crew would do, where the shop and not the shelf is what limits the fleet."""
    extra_crew = result.extra_crew
    if result.is_out_of_reach:
        instead = rival_chance(inputs, extra_crew.chance[CrewOption.INSTEAD])
        as_well = rival_chance(inputs, extra_crew.chance[CrewOption.AS_WELL])
        losses = " No spare replaces a platform that is lost in combat." if result.fleet.combat_hazard else ""
        yield (
            f"The target is out of reach with up to {inputs.max_added:,} more of each module. With another crew "
            f"the chance is {as_well} with those spares, and {instead} with none.{losses}"
        )
    elif result.traffic > HEAVY_TRAFFIC:
        yield (
            f"The traffic is heavy ({number(result.traffic, 2)}), so spares only delay the decline. Another crew, with "
            f"no more spares, would keep {platforms_in_words(extra_crew.mean[CrewOption.INSTEAD])} up."
        )


def _plan_warnings(inputs: SparesPlanInputs, result: SparesPlanResult) -> Iterator[str]:
    if result.is_out_of_reach:
        return
    yield from _target_warnings(inputs, result) if inputs.goal == "target" else _budget_warnings(inputs, result)
    at_limit = [name for name, count in zip(inputs.module_names, result.plan, strict=True) if count == inputs.max_added]
    if at_limit:
        yield (
            f"The plan reaches the limit of {inputs.max_added:,} more for {listed(at_limit)}. "
            "It is under More settings."
        )


def _target_warnings(inputs: SparesPlanInputs, result: SparesPlanResult) -> Iterator[str]:
    if result.is_short:
        yield "The plan met the target in the search, but not quite in the fresh simulation. Use more replications."
    elif result.chances[PlanOption.CHOSEN] < inputs.confidence:
        yield f"The plan has no margin: the fresh simulation puts it just under {stated(inputs.confidence)}."
    elif result.replications_needed is not None:
        yield f"So high a confidence needs at least {result.replications_needed:,.0f} replications to be judged."


def _budget_warnings(inputs: SparesPlanInputs, result: SparesPlanResult) -> Iterator[str]:
    price, cheapest = inputs.measures.price, result.unit_costs.min()
    if (inputs.budget or 0) < cheapest:
        yield f"The budget buys nothing: the cheapest spare costs {price(cheapest)}."
    elif result.unspent >= result.unit_costs.max():
        yield (
            f"{price(result.unspent)} of the budget is left, because no spare that is allowed would gain anything on "
            f"day {given(inputs.days)}."
        )


def _follow_ups(inputs: SparesPlanInputs, result: SparesPlanResult) -> Iterator[FollowUp]:
    if result.spares_added and not result.is_out_of_reach:
        raw = inputs.fleet_as_raw()
        stocks = result.stocks_with_plan.tolist()
        modules = [{**module, "spares": stock} for module, stock in zip(raw["modules"], stocks, strict=True)]
        name = f"With spares for {inputs.measures.price(result.cost)}"
        yield FollowUp("Apply the plan to a copy", "availability", name, {**raw, "modules": modules})
    if result.worst.is_hidden and result.worst_day >= MIN_DAYS:
        day, raw = result.worst_day, inputs.as_raw()
        phases = [phase for phase in raw.get("phases", []) if phase["from_day"] < day]
        name = f"Plan for day {given(day)}"
        yield FollowUp(name, "spares-plan", name, {**raw, "days": day, "phases": phases})
    if inputs.crews < MAX_CREWS:
        yield with_another_crew(inputs, "spares-plan", "Plan with another crew")
