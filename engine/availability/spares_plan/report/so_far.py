"""The report of a search that goes on, or was cancelled."""

import numpy as np

from engine.availability.spares_plan.inputs import SparesPlanInputs
from engine.availability.spares_plan.report.figures import chance_axis, cost_axis, up_axis
from engine.availability.spares_plan.report.method import METHOD
from engine.availability.spares_plan.report.names import judged_day_name, purchase_in_words
from engine.availability.spares_plan.report.purchases import purchase_tables, purchases_figure
from engine.availability.spares_plan.solve import PlanSoFar
from engine.availability.wording import (
    CHANCE_OF_ENOUGH,
    ERROR,
    MEAN_UP,
    chance_in_words,
    platforms_in_words,
)
from engine.core.figure import Figure, Line, Points
from engine.core.report import Display, Report, values_of
from engine.core.table import PRICE


def present_so_far(inputs: SparesPlanInputs, result: PlanSoFar) -> Report:
    """The best plan so far, and the curve that the plans seen so far trace."""
    displays = {
        "cost": Display(PRICE, label="Cost", prominent=True),
        "expected_up": Display(MEAN_UP, label=f"Up on {judged_day_name(inputs)}", unit="", prominent=True),
        "standard_error": Display(ERROR, label="Standard error", unit="", prominent=True, technical=True),
        "chance": Display(CHANCE_OF_ENOUGH, prominent=True),
    }
    return Report(
        kind="spares-plan",
        headline=_headline(inputs, result),
        values=values_of(result, displays, inputs.measures),
        tables=purchase_tables(inputs, result.best.plan, "The best plan so far", []),
        figures=[_curve(inputs, result), purchases_figure(inputs, result.best.plan)],
        warnings=["These figures are from the runs that chose the plan, so they may flatter it."],
        method=METHOD,
        extent="the best plan so far",
    )


def _headline(inputs: SparesPlanInputs, result: PlanSoFar) -> str:
    best, day = result.best, judged_day_name(inputs)
    purchase = purchase_in_words(inputs, result.spares_added, best.extra_crews, result.cost)
    if inputs.goal == "budget":
        return f"With {purchase}, expect about {platforms_in_words(best.mean)} up on {day}."
    chance = chance_in_words(best.chance, best.replications, inputs.confidence)
    outcome = f"With {purchase}, the chance of at least {inputs.required_up:,} up on {day} is {chance}."
    return outcome if result.meets_goal else f"None meets the target yet. {outcome}"


def _curve(inputs: SparesPlanInputs, result: PlanSoFar) -> Figure:
    by_chance = inputs.goal == "target"
    *heights, of_best = (100 * each.chance if by_chance else each.mean for each in (*result.curve, result.best))
    return Figure(
        "chance" if by_chance else "readiness",
        "Chance against cost" if by_chance else "Up against cost",
        "The line joins the best plans that the search has seen.",
        cost_axis(inputs),
        chance_axis(inputs) if by_chance else up_axis(inputs),
        [
            Line("Best plans found", result.costs, np.array(heights)),
            Points("This plan", [result.cost], [of_best], detail=True),
        ],
    )
