"""The `spares-plan` analysis: which spares to buy, for a budget or for a target."""

from collections.abc import Iterator

from engine.availability import presets
from engine.availability.appraisal import Appraisal, Option, appraise
from engine.availability.common import (
    ASSUMPTIONS,
    ERROR,
    PLATFORMS,
    SILVEIRA,
    chance_in_words,
    chance_values,
    platforms_in_words,
    refuse_if_too_long,
    unused_inputs,
    with_another_crew,
)
from engine.availability.inputs import MAX_CREWS
from engine.availability.plan_exhibits import figures, plan_price, tables
from engine.availability.plan_inputs import PlanInputs
from engine.core.analysis import Analysis
from engine.core.progress import Progress
from engine.core.report import FollowUp, Method, Report
from engine.core.table import AS_GIVEN, Value
from engine.core.wording import counted, given, listed, number

MAX_EVENTS_IN_A_REPLICATION = 1e5
MAX_EVENTS = 2e8
"""For one plan. The search simulates about a hundred times as much."""

METHOD = Method(
    "Plans grow in steps of money, by bundles of spares, and are then improved by moving money between modules. "
    "Where few plans fit the budget, all are tried. For a target, the budget is narrowed to the least that meets "
    "it with one standard error to spare. Rival plans are simulated with the same random numbers. Every figure "
    "shown comes from a last simulation with fresh ones, so the luck that chose the plan does not flatter it. "
    "The two rules of thumb get the same money: an equal sum for each module, or spares in proportion to the "
    "failure rates.",
    [
        "A plan is judged on the last day alone, and all its spares are on the shelf on day 0.",
        "The plan is the best that the search found. One that is better by about the error may exist.",
        *ASSUMPTIONS,
    ],
    [SILVEIRA],
)


def compute(inputs: PlanInputs, progress: Progress) -> Report:
    fleet = inputs.fleet()
    refuse_if_too_long(inputs, fleet, MAX_EVENTS_IN_A_REPLICATION, MAX_EVENTS)
    found = appraise(inputs, fleet, progress)
    return Report(
        kind="spares-plan",
        headline=_headline(found),
        values=list(_values(found)),
        tables=tables(found),
        figures=figures(found),
        warnings=[*_on_the_shop(found), *_on_the_plan(found), *unused_inputs(inputs)],
        method=METHOD,
        follow_ups=list(_follow_ups(found)),
    )


def _headline(found: Appraisal) -> str:
    inputs, results = found.inputs, found.results
    day, chance = given(inputs.days), chance_in_words(results.chance[Option.PLAN])
    if not found.in_reach:
        return f"The target is out of reach: the most that spares can give is a chance of {chance}."
    purchase = "Buy no spares"
    if found.plan.any():
        purchase = f"Buy {counted(int(found.plan.sum()), 'spare')} for {plan_price(found)}"
    if inputs.goal == "target":
        return f"{purchase}: the chance of at least {inputs.required_up:,} up on day {day} is {chance}."
    return (
        f"{purchase}: expect {platforms_in_words(results.mean[Option.PLAN])} of {inputs.platforms:,} up on day {day}."
    )


def _values(found: Appraisal) -> Iterator[Value]:
    inputs, results, plan = found.inputs, found.results, Option.PLAN
    up, error = float(results.mean[plan]), float(results.error[plan])
    yield Value("cost", "Cost", float(found.costs[plan]), inputs.measures.currency, AS_GIVEN, prominent=True)
    yield Value("expected_up", f"Up on day {given(inputs.days)}", up, style=PLATFORMS, prominent=True)
    yield Value("standard_error", "Standard error", error, style=ERROR, prominent=not inputs.required_up)
    yield from chance_values(float(results.chance[plan]) if inputs.required_up else None, results.replications)
    for rival, rule in ((Option.EVEN, "even spread"), (Option.PROPORTIONAL, "failure-rate rule")):
        key, error = f"gain_over_{rival.name.lower()}", results.error_of_gain(plan, rival)
        yield Value(key, f"Gain over {rule}", found.gain_over(rival), "platforms", PLATFORMS, prominent=True)
        yield Value(f"{key}_error", f"Standard error of the gain over {rule}", error, "platforms", ERROR)
    yield Value("spares_added", "Spares added", int(found.plan.sum()))
    yield Value("in_reach", "Target in reach", found.in_reach if inputs.goal == "target" else None)
    yield Value("traffic", "Traffic", found.fleet.traffic)


def _on_the_shop(found: Appraisal) -> Iterator[str]:
    crew, traffic = found.with_crew, found.fleet.traffic
    if not found.in_reach:
        alone, as_well = map(chance_in_words, crew.chance)
        losses = " No spare replaces a platform that is lost in combat." if found.fleet.combat_loss_rate else ""
        yield (
            f"The target is out of reach with up to {found.inputs.limit:,} more of each module. With another crew "
            f"the chance is {as_well} with those spares, and {alone} with none.{losses}"
        )
    elif traffic > 1:
        yield (
            f"The traffic is heavy ({number(traffic, 2)}), so spares only delay the decline. Another crew, with no "
            f"more spares, would keep {platforms_in_words(crew.mean[0])} up."
        )


def _on_the_plan(found: Appraisal) -> Iterator[str]:
    if not found.in_reach:
        return
    inputs, cost = found.inputs, found.costs[Option.PLAN]
    if inputs.goal == "target":
        if found.results.chance[Option.PLAN] < inputs.confidence:
            yield "The plan met the target in the search, but not quite in the fresh simulation. Use more replications."
        elif inputs.replications * (1 - inputs.confidence) < 10:
            yield f"So high a confidence needs at least {10 / (1 - inputs.confidence):,.0f} replications to be judged."
    elif (budget := inputs.budget or 0) < found.unit_costs.min():
        yield f"The budget buys nothing: the cheapest spare costs {inputs.measures.price(found.unit_costs.min())}."
    elif budget - cost >= found.unit_costs.max():
        left = inputs.measures.price(budget - cost)
        yield f"{left} of the budget is left, because no spare that is allowed would gain anything."
    if at_limit := [name for name, count in zip(inputs.names, found.plan, strict=True) if count == inputs.limit]:
        yield f"The plan reaches the limit of {inputs.limit:,} more for {listed(at_limit)}. It is under More settings."


def _follow_ups(found: Appraisal) -> Iterator[FollowUp]:
    inputs = found.inputs
    if found.in_reach and found.plan.any():
        raw = inputs.fleet_as_raw()
        stocks = (found.fleet.spares + found.plan).tolist()
        modules = [{**module, "spares": stock} for module, stock in zip(raw["modules"], stocks, strict=True)]
        name = f"With spares for {plan_price(found)}"
        yield FollowUp("Apply the plan to a copy", "availability", name, {**raw, "modules": modules})
    if inputs.crews < MAX_CREWS:
        yield with_another_crew(inputs, "spares-plan", "Plan with another crew")


ANALYSIS = Analysis.in_one_step(PlanInputs, compute, presets.SPARES_PLAN, main_table="modules", on_demand=True)
