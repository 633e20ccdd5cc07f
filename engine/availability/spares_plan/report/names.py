"""What the figures and the tables call the options."""

from engine.availability.models.plan_evaluation import CrewOption, PlanOption

PLAN_NAMES = {
    PlanOption.CHOSEN: "This plan",
    PlanOption.EVEN: "Money spread evenly",
    PlanOption.PROPORTIONAL: "In proportion to failure rates",
    PlanOption.NO_SPARES: "No more spares",
}
CREW_NAMES = {CrewOption.INSTEAD: "Another crew instead", CrewOption.AS_WELL: "Another crew as well"}
