"""The report of the `spares-plan` analysis."""

from collections.abc import Iterator

from engine.availability.fields import MAX_CREWS
from engine.availability.models.plans.evaluation import PlanOption
from engine.availability.spares_plan.inputs import SparesPlanInputs
from engine.availability.spares_plan.report.cautions import cautions
from engine.availability.spares_plan.report.figures import figures
from engine.availability.spares_plan.report.method import METHOD
from engine.availability.spares_plan.report.names import judged_day_name, plan_chance, purchase_in_words, things_bought
from engine.availability.spares_plan.report.so_far import present_so_far
from engine.availability.spares_plan.report.tables import tables
from engine.availability.spares_plan.solve import PlanSoFar, SparesPlanResult
from engine.availability.wording import (
    CHANCE_DISPLAYS,
    ERROR,
    MEAN_UP,
    PLATFORMS,
    few_replications_caveat,
    platforms_in_words,
    shortfall_in_words,
    with_another_crew,
    worst_day_displays,
    worst_day_in_words,
)
from engine.core.report import Decision, Display, FollowUp, Report, values_of
from engine.core.table import AS_GIVEN, PRICE

_MAX_REPLICATIONS_IN_A_COPY = 20_000
"""The copy reruns at every edit."""


def present(inputs: SparesPlanInputs, result: SparesPlanResult | PlanSoFar) -> Report:
    """The plan, beside the rules of thumb and another crew, and readiness against cost."""
    if isinstance(result, PlanSoFar):
        return present_so_far(inputs, result)
    return Report(
        kind="spares-plan",
        headline=few_replications_caveat(inputs.replications) + _headline(inputs, result),
        values=values_of(result, _displays(inputs, result), inputs.measures),
        tables=tables(inputs, result),
        figures=figures(inputs, result),
        warnings=list(cautions(inputs, result)),
        method=METHOD,
        decision=_decision(inputs, result),
        follow_ups=list(_follow_ups(inputs, result)),
    )


def _decision(inputs: SparesPlanInputs, result: SparesPlanResult) -> Decision | None:
    if result.is_out_of_reach:
        return None
    bought = things_bought(result.spares_added, result.extra_crews)
    falls_short = result.is_short or (result.worst.is_hidden and result.worst.chance is not None)
    if not bought:  # Where the budget buys nothing, that is no advice to go without.
        return None if falls_short or inputs.goal == "budget" else Decision("Buy no more spares")
    return Decision(
        f"{'Add' if result.extra_crews else 'Buy'} {bought}", inputs.measures.price(result.cost), falls_short
    )


def _headline(inputs: SparesPlanInputs, result: SparesPlanResult) -> str:
    """The plan, and what its crews are worth. A crew that beats all the spares is the finding, and comes first."""
    plan, spares_alone = _plan_in_words(inputs, result), result.chosen.spares_alone
    if spares_alone is None or not result.extra_crews or result.is_out_of_reach:
        return plan
    if inputs.goal == "target":
        price = inputs.measures.price(result.evaluation.costs[PlanOption.SPARES_ALONE])
        return f"{plan} Spares alone {f'would cost {price}' if spares_alone.in_reach else 'cannot do it'}."
    if result.a_crew_beats_spares:
        return f"One more crew beats {_spares_alone_in_words(inputs, result)}. {plan}"
    return f"{plan} Spares alone would keep {platforms_in_words(result.means[PlanOption.SPARES_ALONE])} up."


def _spares_alone_in_words(inputs: SparesPlanInputs, result: SparesPlanResult) -> str:
    """The budget's worth of spares, unless a limit on their weight or their number is what held them back."""
    if result.spares_alone_leave_money:
        return "all the spares that the limits allow"
    limit = "" if inputs.max_weight is None else " within the weight limit"
    return f"{inputs.measures.budget(inputs.budget or 0)} of spares{limit}"


def _plan_in_words(inputs: SparesPlanInputs, result: SparesPlanResult) -> str:
    """The plan and what it gives on the day that is judged, after any bad news."""
    day, replications = judged_day_name(inputs), result.course.forecast.replications
    chance, up = plan_chance(inputs, result), platforms_in_words(result.expected_up)
    worst = worst_day_in_words(inputs, result.worst, replications)
    if result.is_out_of_reach:
        means = "spares and crews" if result.extra_crews else "spares"
        if result.worst.is_hidden:
            return f"The target is out of reach, even with the most {means}. {worst} On {day} it is {chance}."
        return f"The target is out of reach: the most that {means} can give is a chance of {chance} on {day}."

    purchase = purchase_in_words(inputs, result.spares_added, result.extra_crews, result.cost)
    if result.worst.is_hidden:
        outcome = f"leaves {up} up" if result.chance is None else f"gives {chance}"
        return f"{worst} That is with the plan for {day}, which buys {purchase} and {outcome} on that day."
    expected = f"expect {up} of {inputs.fielded_by(result.judged_day):,} up"
    if result.chance is not None and result.is_short:
        shortfall = shortfall_in_words(inputs, result.judged_day, result.chance, replications)
        return f"{shortfall} That is with the best plan found, which buys {purchase}: {expected}."
    verb = "Add" if result.extra_crews else "Buy"
    if inputs.goal == "target":
        return f"{verb} {purchase}: the chance of at least {inputs.required_up:,} up on {day} is {chance}."
    return f"{verb} {purchase}: {expected} on {day}."


def _displays(inputs: SparesPlanInputs, result: SparesPlanResult) -> dict[str, Display]:
    has_room = not result.extra_crews and inputs.judged_on == "last_day" and inputs.max_weight is None
    gain_over_rule = Display(PLATFORMS, prominent=has_room, technical=True)
    errors_of_gains = ("gain_over_even_error", "gain_over_proportional_error", "gain_from_crews_error")
    return {
        "cost": Display(PRICE, label="Cost", prominent=True),
        "expected_up": Display(MEAN_UP, label=f"Up on {judged_day_name(inputs)}", unit="", prominent=True),
        "standard_error": Display(
            ERROR, label="Standard error", unit="", prominent=not inputs.required_up, technical=True
        ),
        **CHANCE_DISPLAYS,
        **worst_day_displays(result.worst),
        "worst_day": Display(AS_GIVEN, prominent=inputs.judged_on == "worst_day"),
        "weight": Display(AS_GIVEN, label="Weight", prominent=inputs.max_weight is not None),
        "gain_from_crews": Display(
            PLATFORMS, label="Gain over spares alone", prominent=inputs.goal == "budget", technical=True
        ),
        **dict.fromkeys(("gain_over_even", "gain_over_proportional"), gain_over_rule),
        **dict.fromkeys(errors_of_gains, Display(ERROR)),
    }


def _follow_ups(inputs: SparesPlanInputs, result: SparesPlanResult) -> Iterator[FollowUp]:
    if result.cost and not result.is_out_of_reach:
        # With the replications of the plan's own last simulation, the copy gives the very same numbers.
        replications = min(result.course.forecast.replications, _MAX_REPLICATIONS_IN_A_COPY)
        raw = inputs.fleet_as_raw()
        raw["replications"] = replications
        stocks = result.stocks_with_plan.tolist()
        raw["modules"] = [{**module, "spares": stock} for module, stock in zip(raw["modules"], stocks, strict=True)]
        if result.extra_crews:
            raw["crews"] = inputs.crews + result.extra_crews
        name = f"With {'the plan' if result.extra_crews else 'spares'} for {inputs.measures.price(result.cost)}"
        yield FollowUp("Apply the plan to a copy", "availability", name, raw)
    if result.worst.is_hidden:
        name = "Plan for the worst day"
        yield FollowUp(name, "spares-plan", name, {**inputs.as_raw(), "judged_on": "worst_day"})
    if inputs.crews < MAX_CREWS and inputs.crew_cost is None:
        yield with_another_crew(inputs, "spares-plan", "Plan with another crew")
