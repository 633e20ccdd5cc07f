"""The warnings of the `spares-plan` analysis."""

from collections.abc import Iterator

import numpy as np

from engine.availability.models.plans.evaluation import PlanOption
from engine.availability.spares_plan.inputs import SparesPlanInputs
from engine.availability.spares_plan.report.names import judged_day_name, purchase_in_words, rival_chance
from engine.availability.spares_plan.solve import SparesPlanResult
from engine.availability.wording import HEAVY_TRAFFIC, platforms_in_words, unused_input_warnings
from engine.core.wording import given, in_unit, listed, number, stated


def cautions(inputs: SparesPlanInputs, result: SparesPlanResult) -> Iterator[str]:
    """Bad days first, then what limits the fleet, and then what limits the plan."""
    if result.worst.is_hidden:
        yield (
            f"The plan is judged on day {given(inputs.days)} alone, and day {given(result.worst_day)} is worse. To "
            "plan for it, set “Judged on” to the worst day."
        )
    if result.is_out_of_reach:
        yield _out_of_reach(inputs, result)
    else:
        yield from _of_the_shop(inputs, result)
        yield from _of_a_target(inputs, result) if inputs.goal == "target" else _of_a_budget(inputs, result)
        yield from _of_the_limits(inputs, result)
    yield from unused_input_warnings(inputs)


def _out_of_reach(inputs: SparesPlanInputs, result: SparesPlanResult) -> str:
    instead = rival_chance(inputs, result.chances[PlanOption.CREW_INSTEAD])
    as_well = rival_chance(inputs, result.chances[PlanOption.CREW_AS_WELL])
    limit = f"with up to {inputs.max_added.max():,} more of each module"
    if result.is_at_weight_limit:
        limit = f"within the weight limit of {_weight_limit(inputs)}"
    crew = f"With another crew the chance is {as_well} with those spares, and {instead} with none."
    if result.extra_crews:
        crew = "The plan already has all the crews that could be of use."
    losses = " No spare replaces a platform that is lost in combat." if result.fleet.combat_hazard else ""
    return f"The target is out of reach {limit}. {crew}{losses}"


def _of_the_shop(inputs: SparesPlanInputs, result: SparesPlanResult) -> Iterator[str]:
    """What another crew would do, where the shop and not the shelf is what limits the fleet."""
    if result.traffic_with_plan <= HEAVY_TRAFFIC:
        return
    heavy = (
        f"The repair shop cannot keep up (traffic {number(result.traffic_with_plan, 2)}), so spares only delay the "
        "decline."
    )
    if result.extra_crews:
        yield f"{heavy} That is with the plan's crews."
    else:
        up = platforms_in_words(result.means[PlanOption.CREW_INSTEAD])
        verdict = ", which beats this plan" if inputs.goal == "budget" and result.a_crew_beats_spares else ""
        advice = " Give the cost of a crew to weigh the two." if inputs.crew_cost is None else ""
        yield f"{heavy} Another crew, with no more spares, would keep {up} up{verdict}.{advice}"


def _of_a_target(inputs: SparesPlanInputs, result: SparesPlanResult) -> Iterator[str]:
    if result.is_short:
        yield "The plan met the target in the search, but not quite in the fresh simulation. Use more replications."
    elif result.chances[PlanOption.CHOSEN] < inputs.confidence:
        yield f"The plan has no margin: the fresh simulation puts it just under {stated(inputs.confidence)}."
    elif result.replications_needed is not None:
        yield f"So high a confidence needs at least {result.replications_needed:,.0f} replications to be judged."
    if inputs.judged_on == "worst_day":
        yield "The chance is for one day at a time. That of having enough on every day of the period is lower."


def _of_a_budget(inputs: SparesPlanInputs, result: SparesPlanResult) -> Iterator[str]:
    price, cheapest = inputs.measures.price, result.unit_costs.min()
    if (inputs.budget or 0) < cheapest and not result.extra_crews:
        yield f"The budget buys nothing: the cheapest spare costs {price(cheapest)}."
    elif result.unspent >= result.unit_costs.max():
        reason = f"no spare that is allowed would gain anything on {judged_day_name(inputs)}"
        if result.is_at_weight_limit:
            reason = f"no other spare that would help fits within the weight limit of {_weight_limit(inputs)}"
        yield f"{price(result.unspent)} of the budget is left, because {reason}."
    if (cheaper := result.cheaper_alternative) is not None:
        spares, crews = int(result.estimates.plans[cheaper].sum()), int(result.estimates.extra_crews[cheaper])
        purchase = purchase_in_words(inputs, spares, crews, result.evaluation.costs[cheaper])
        up = f"{platforms_in_words(result.means[cheaper])} up, against {platforms_in_words(result.expected_up)}"
        yield f"Much of the money gains little. With {purchase}, expect {up} with this plan."
    elif result.a_crew_does_nearly_all:
        crew = PlanOption.CREW_INSTEAD
        cost, up = float(result.evaluation.costs[crew]), platforms_in_words(result.means[crew])
        yield (
            f"One more crew alone, for {price(cost)}, keeps {up} up. "
            f"The other {price(result.cost - cost)} takes that only to {platforms_in_words(result.expected_up)}."
        )


def _of_the_limits(inputs: SparesPlanInputs, result: SparesPlanResult) -> Iterator[str]:
    if len(at_limit := np.flatnonzero(result.plan == inputs.max_added)):
        names, limits = inputs.module_names, set(result.plan[at_limit].tolist())
        limit = f"the limit of {limits.pop():,} more" if len(limits) == 1 else "the most that may be added"
        yield f"The plan reaches {limit} for {listed(names[index] for index in at_limit)}. It is under More settings."


def _weight_limit(inputs: SparesPlanInputs) -> str:
    return in_unit(given(inputs.max_weight or 0), inputs.measures.weight)
