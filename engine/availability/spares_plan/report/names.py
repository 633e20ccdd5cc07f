"""What the figures and the tables call the options, and how they give a chance."""

from engine.availability.models.plan_evaluation import CrewOption, PlanOption
from engine.availability.spares_plan.inputs import SparesPlanInputs
from engine.availability.spares_plan.solve import SparesPlanResult
from engine.availability.wording import chance_in_words

PLAN_NAMES = {
    PlanOption.CHOSEN: "This plan",
    PlanOption.EVEN: "Money spread evenly",
    PlanOption.PROPORTIONAL: "In proportion to failure rates",
    PlanOption.NO_SPARES: "No more spares",
}
CREW_NAMES = {CrewOption.INSTEAD: "Another crew instead", CrewOption.AS_WELL: "Another crew as well"}


def plan_chance(inputs: SparesPlanInputs, result: SparesPlanResult) -> str:
    """The chosen plan's chance on the last day, such as "91%"."""
    return chance_in_words(result.chances[PlanOption.CHOSEN], result.course.forecast.replications, inputs.confidence)


def rival_chance(inputs: SparesPlanInputs, chance: float) -> str:
    """The chance of any other option, which rests on fewer replications."""
    return chance_in_words(chance, inputs.replications, inputs.confidence)
