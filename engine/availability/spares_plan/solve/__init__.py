"""The arithmetic of the `spares-plan` analysis."""

from dataclasses import replace
from functools import cache

import numpy as np

from engine.availability.fields import MAX_CREWS
from engine.availability.fields.limits import refuse_too_many_events
from engine.availability.fields.modules import MAX_SPARES
from engine.availability.models.fleet import Fleet
from engine.availability.models.observed_days import observed_days
from engine.availability.models.plans.allocation import SparesAllocator
from engine.availability.models.plans.crews import CrewSearch, max_useful_crews
from engine.availability.models.plans.evaluation import PlanEvaluator, PlanOption
from engine.availability.models.plans.goals import (
    ChosenPlan,
    best_for_budget,
    cheapest_for_target,
    max_useful_spares,
    sketch,
)
from engine.availability.models.plans.race import PlanRace, SimulatedPlan
from engine.availability.models.plans.search import PlanSearch
from engine.availability.models.plans.simulation import PlanSimulator
from engine.availability.spares_plan.inputs import SparesPlanInputs
from engine.availability.spares_plan.solve.result import SHARE_OF_SEARCH, SparesPlanResult
from engine.availability.spares_plan.solve.so_far import PlanSoFar, Scoreboard
from engine.core.progress import Progress

__all__ = ["PlanSoFar", "SparesPlanResult", "solve"]

MAX_EVENTS_IN_A_REPLICATION = 1e5
MAX_EVENTS = 2e8
"""For one plan. The search simulates up to about a hundred times as much."""


def solve(inputs: SparesPlanInputs, progress: Progress) -> SparesPlanResult:
    """Search for the plan that best meets the goal, and simulate it afresh beside its rivals."""
    fleet = inputs.fleet()
    refuse_too_many_events(fleet, inputs.replications, MAX_EVENTS_IN_A_REPLICATION, MAX_EVENTS)
    allocator, crew_cost = _allocator(inputs, fleet), inputs.crew_cost or 0
    days = observed_days(fleet) if inputs.judged_on == "worst_day" else np.array([fleet.days])
    simulator = PlanSimulator(fleet, days, inputs.required_up or 0, inputs.seed, progress)
    scoreboard = Scoreboard(inputs, lambda each: allocator.cost(each.plan) + each.extra_crews * crew_cost, progress)
    evaluator = PlanEvaluator(simulator, allocator, crew_cost, inputs.replications, inputs.goal == "target")

    with simulator.cores:
        chosen = _search(inputs, simulator, allocator, scoreboard, progress.part(0, SHARE_OF_SEARCH))
        progress.advance(SHARE_OF_SEARCH)
        evaluation = evaluator.evaluate(chosen, inputs.budget if inputs.goal == "budget" else None)
    scoreboard.settle(SimulatedPlan.among(evaluation.estimates, PlanOption.CHOSEN))
    return SparesPlanResult(inputs, fleet, allocator, chosen, evaluation, simulator, progress=progress)


def _allocator(inputs: SparesPlanInputs, fleet: Fleet) -> SparesAllocator:
    max_plan = np.minimum(inputs.max_added, MAX_SPARES - fleet.spares)
    weights = np.nan_to_num(inputs.modules.numbers("unit_weight"))
    max_weight = np.inf if inputs.max_weight is None else inputs.max_weight
    return SparesAllocator(inputs.modules.numbers("cost"), max_plan, weights, max_weight)


def _search(
    inputs: SparesPlanInputs,
    simulator: PlanSimulator,
    allocator: SparesAllocator,
    scoreboard: Scoreboard,
    progress: Progress,
) -> ChosenPlan:
    """The plan for the goal, with crews too if they have a price. It skips spares that could never be used."""
    fleet, is_target, budget = simulator.fleet, inputs.goal == "target", inputs.budget or 0
    useful = replace(allocator, max_plan=np.minimum(allocator.max_plan, max_useful_spares(fleet)))

    @cache
    def search_with(crews: int) -> PlanSearch:
        race = PlanRace(simulator, useful.costs, inputs.replications, is_target, scoreboard.post, crews)
        return PlanSearch(race, useful)

    sketch(search_with(0), None if is_target else budget)
    if inputs.crew_cost is not None:
        max_extra = min(max_useful_crews(fleet), MAX_CREWS) - fleet.crews
        both = CrewSearch(search_with, inputs.crew_cost, max_extra)
        if is_target:
            return both.cheapest_for_target(inputs.confidence, progress)
        return both.best_for_budget(budget, progress)
    if is_target:
        return cheapest_for_target(search_with(0), inputs.confidence, progress)
    return best_for_budget(search_with(0), budget, progress)
