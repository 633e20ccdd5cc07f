"""A chosen plan, simulated afresh beside its rivals, so that the luck that chose it does not flatter it."""

from dataclasses import dataclass, replace
from enum import IntEnum

import numpy as np

from engine.availability.models.allocation import SparesAllocator
from engine.availability.models.forecast import FleetForecast, simulate_forecast
from engine.availability.models.observed_days import drawn_days
from engine.availability.models.plan_goals import ChosenPlan
from engine.availability.models.plan_simulation import PlanEstimates, PlanSimulator
from engine.core.arrays import FloatArray, IntArray
from engine.core.progress import Progress

_COURSE_REPLICATIONS_FACTOR = 4
"""The chosen plan's chance is what is promised, so it gets at least this many times the replications."""


class PlanOption(IntEnum):
    """The first indices among the plans that are evaluated. The frontier's plans follow."""

    CHOSEN = 0
    EVEN = 1
    PROPORTIONAL = 2
    NO_SPARES = 3


class CrewOption(IntEnum):
    """The indices among the estimates with one more crew."""

    INSTEAD = 0
    """With no more spares."""
    AS_WELL = 1
    """With the chosen plan."""


@dataclass(frozen=True, eq=False)
class PlanEvaluation:
    """The plans that were simulated together, in the order of `PlanOption`, with what each costs and achieves."""

    plans: IntArray
    costs: FloatArray
    estimates: PlanEstimates
    curve: list[int]
    """The indices of the plans that trace readiness against cost, the cheapest first and one for each cost."""


def evaluate_plan(
    simulator: PlanSimulator, allocator: SparesAllocator, chosen: ChosenPlan, rival_budget: float, replications: int
) -> PlanEvaluation:
    """The chosen plan, the two rules of thumb, no spares and the frontier, with common random numbers."""
    even, proportional = allocator.rules_of_thumb(rival_budget, simulator.fleet.failure_rates)
    plans = np.array([chosen.plan, even, proportional, allocator.empty_plan, *chosen.frontier])
    costs = plans @ allocator.costs
    on_curve = [PlanOption.CHOSEN, *range(PlanOption.NO_SPARES, len(plans))]
    _, first_of_each_cost = np.unique(costs[on_curve], return_index=True)
    curve = [int(on_curve[index]) for index in first_of_each_cost]
    return PlanEvaluation(plans, costs, simulator.run(plans, replications), curve)


@dataclass(frozen=True, eq=False)
class PlanCourse:
    """The fleet with a plan's spares, through the whole period."""

    days: FloatArray
    forecast: FleetForecast


def evaluate_course(simulator: PlanSimulator, chosen: ChosenPlan, replications: int, progress: Progress) -> PlanCourse:
    """The chosen plan alone, day by day, in a longer simulation whose random numbers no plan has met."""
    fleet = replace(simulator.fleet, spares=simulator.fleet.spares + chosen.plan)
    days = fleet.stops(drawn_days(fleet.days))
    count = max(_COURSE_REPLICATIONS_FACTOR * replications, chosen.replications_to_confirm)
    forecast = simulate_forecast(fleet, days, simulator.required_up, count, simulator.seed, progress)
    return PlanCourse(days, forecast)


def evaluate_extra_crew(simulator: PlanSimulator, plan: IntArray, replications: int) -> PlanEstimates:
    """The estimates for each `CrewOption`, from a copy of the simulator, which is left as it was."""
    fleet = replace(simulator.fleet, crews=simulator.fleet.crews + 1)
    return replace(simulator, fleet=fleet).run(np.array([np.zeros_like(plan), plan]), replications)
