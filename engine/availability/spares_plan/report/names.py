"""What the headline, the figures and the tables call the options and the day, and how they give a chance."""

from engine.availability.models.plans.evaluation import PlanOption
from engine.availability.spares_plan.inputs import SparesPlanInputs
from engine.availability.spares_plan.solve import SparesPlanResult
from engine.availability.wording import chance_in_words
from engine.core.wording import counted, given

PLAN_NAMES = {
    PlanOption.CHOSEN: "This plan",
    PlanOption.EVEN: "Money spread evenly",
    PlanOption.PROPORTIONAL: "In proportion to failure rates",
    PlanOption.NO_SPARES: "No more spares",
    PlanOption.SPARES_ALONE: "The best of spares alone",
    PlanOption.CREW_INSTEAD: "Another crew instead",
    PlanOption.CREW_AS_WELL: "Another crew as well",
}


def judged_day_name(inputs: SparesPlanInputs) -> str:
    """Such as "day 30", or "the worst day"."""
    return "the worst day" if inputs.judged_on == "worst_day" else f"day {given(inputs.days)}"


def things_bought(spares: int, crews: int) -> str:
    """Such as "1 more crew and 9 spares", or nothing."""
    return " and ".join([counted(crews, "more crew")] * bool(crews) + [counted(spares, "spare")] * bool(spares))


def purchase_in_words(inputs: SparesPlanInputs, spares: int, crews: int, cost: float) -> str:
    """Such as "1 more crew and 9 spares for 2.95 million USD"."""
    bought = things_bought(spares, crews)
    return f"{bought} for {inputs.measures.price(cost)}" if bought else "no spares"


def plan_chance(inputs: SparesPlanInputs, result: SparesPlanResult) -> str:
    """The chosen plan's chance on the day that is judged, such as "91%"."""
    return chance_in_words(result.chances[PlanOption.CHOSEN], result.course.forecast.replications, inputs.confidence)


def rival_chance(inputs: SparesPlanInputs, chance: float) -> str:
    """The chance of any other option, which rests on fewer replications."""
    return chance_in_words(chance, inputs.replications, inputs.confidence)
