"""The two problems of Silveira's chapter V: the most readiness for a budget, and a target at the least cost."""

from dataclasses import dataclass

import numpy as np

from engine.availability.models.fleet import Fleet
from engine.availability.models.plan_acceptance import PlanAcceptance
from engine.availability.models.plan_search import MIN_REPLICATIONS, PlanSearch, SimulatedPlan
from engine.core.arrays import FloatArray, IntArray
from engine.core.progress import UNWATCHED, Progress
from engine.stats.binomial import share_error
from engine.stats.demand import DemandLaw

_NEGLIGIBLE_RISK = 1e-6
"""That any type's failures pass the most spares that the search considers. No simulation here could see it."""

_STEPS_TO_BUDGET = 6
"""The frontier reaches the budget in so many equal steps of money: enough to show its bend."""
_STEPS_PAST_BUDGET = 2
"""They show what more money would buy."""
_MAX_EXCHANGES = 7
"""Each costs two rounds of simulation, and later ones move ever smaller sums."""
_NEGLIGIBLE_GAIN = 0.002
"""In platforms up. It does not show in a mean with two decimals."""

_ROUGH_REPLICATIONS_DIVISOR = 5
_COARSE_BUDGETS, _FINE_BUDGETS = 10, 8
_FINE_BUDGETS_FROM = 0.3
"""A rough cost is sought with few replications on a geometric grid, and then on an even one from this share of it."""
_MAX_FRONTIERS = 3
_MIN_SHARE_OF_FRONTIER = 0.55
"""If the target costs less than this share of a frontier's budget, the frontier has too little detail near it."""
_FIRST_CUT = 0.75
"""The frontier's plan is seldom far too dear, so until a budget has failed, this share is tried in place of half."""
_COST_TOLERANCE = 0.02
"""The bisection stops within this share of the cost, which the simulation could hardly resolve."""

_FRONTIER_SHARE_OF_BUDGET_SEARCH, _FRONTIER_SHARE_OF_TARGET_SEARCH = 0.4, 0.3
"""Of the time, for the progress bar."""


@dataclass(frozen=True, eq=False)
class ChosenPlan:
    """What a search ends with. If the target is not `in_reach`, `plan` is the most that may be bought."""

    plan: IntArray
    frontier: list[IntArray]
    """Good plans for less money and for more, which trace readiness against cost."""
    in_reach: bool = True
    replications_to_confirm: int = 0
    """How many it takes to tell the plan's chance from the confidence, if that was the goal."""


def max_useful_spares(fleet: Fleet) -> IntArray:
    """The most worth adding of each type. More would stay on the shelf even if nothing were ever repaired."""
    max_failures = DemandLaw().least_stock(fleet.demands, _NEGLIGIBLE_RISK / fleet.types)
    return np.array(np.maximum(max_failures - fleet.spares, 0), dtype=np.int64)


def best_for_budget(search: PlanSearch, budget: float, progress: Progress = UNWATCHED) -> ChosenPlan:
    """The plan with the most platforms up, by growth and local search. Money that would gain nothing is left."""
    allocator = search.allocator
    budget = min(budget, allocator.cost(allocator.max_plan))
    frontier = _trace_frontier(search, budget, progress.part(0, _FRONTIER_SHARE_OF_BUDGET_SEARCH))
    plans = _plans_of(frontier)
    below, beyond = plans[:_STEPS_TO_BUDGET], plans[_STEPS_TO_BUDGET + 1 :]
    at_budget = frontier[_STEPS_TO_BUDGET]

    means = search.simulator.run(np.array([*below, at_budget.plan, allocator.max_plan]), search.replications).mean
    best_possible = means[-1]
    for plan, mean in zip(below, means, strict=False):
        if mean >= best_possible - _NEGLIGIBLE_GAIN:
            return ChosenPlan(plan, [*below, at_budget.plan])
    best = search.improve(at_budget, budget, _MAX_EXCHANGES, progress.part(_FRONTIER_SHARE_OF_BUDGET_SEARCH, 1))
    return ChosenPlan(best.plan, below + beyond)


def cheapest_for_target(search: PlanSearch, confidence: float, progress: Progress = UNWATCHED) -> ChosenPlan:
    """The cheapest plan found whose chance of the required number reaches the confidence, by bisection on budgets."""
    allocator, acceptance = search.allocator, PlanAcceptance(search, confidence)
    acceptance.take_first_look([allocator.empty_plan, allocator.max_plan])
    in_reach = True
    if acceptance.accepts(allocator.empty_plan):
        one_of_each = allocator.costs.sum()
        plan, frontier = allocator.empty_plan, _trace_frontier(search, one_of_each, progress)
    elif acceptance.accepts(allocator.max_plan):
        plan, frontier = _bracket_target(search, acceptance, progress.part(0, _FRONTIER_SHARE_OF_TARGET_SEARCH))
        plan = _bisect_budget(search, acceptance, plan, frontier, progress.part(_FRONTIER_SHARE_OF_TARGET_SEARCH, 1))
        plan = acceptance.with_cheap_margin(plan)
    else:
        plan, in_reach = allocator.max_plan, False
        frontier = _trace_frontier(search, allocator.cost(plan), progress)
    return ChosenPlan(plan, _plans_of(frontier), in_reach, acceptance.replications_to_confirm(plan))


def _trace_frontier(search: PlanSearch, budget: float, progress: Progress) -> list[SimulatedPlan]:
    """Plans for equal steps of money, from nothing to somewhat past the budget, each grown from the last."""
    frontier = [search.baseline]
    steps = _STEPS_TO_BUDGET + _STEPS_PAST_BUDGET
    for step in range(1, steps + 1):
        frontier.append(search.grow(frontier[-1], budget * step / _STEPS_TO_BUDGET))
        progress.advance(step / steps)
    return frontier


def _bracket_target(
    search: PlanSearch, acceptance: PlanAcceptance, progress: Progress
) -> tuple[IntArray, list[SimulatedPlan]]:
    """A plan that is accepted, and a frontier about its cost. That is traced again if the rough cost was far out."""
    allocator = search.allocator
    cheapest = allocator.max_plan
    budget = _rough_cost(search, acceptance.confidence)
    for _ in range(_MAX_FRONTIERS):
        frontier = _trace_frontier(search, budget, progress)
        plans = _plans_of(frontier)
        acceptance.take_first_look(plans)
        cheaper = [plan for plan in plans if allocator.cost(plan) < allocator.cost(cheapest)]
        cheapest = next(filter(acceptance.accepts, sorted(cheaper, key=allocator.cost)), cheapest)
        if allocator.cost(cheapest) > _MIN_SHARE_OF_FRONTIER * budget:
            break
        budget = allocator.cost(cheapest)
    return cheapest, frontier


def _bisect_budget(
    search: PlanSearch, acceptance: PlanAcceptance, plan: IntArray, frontier: list[SimulatedPlan], progress: Progress
) -> IntArray:
    """The cheapest plan found that is accepted, from one that is.

    The top of the bracket falls to what each better plan costs, and not to its budget, so this is no plain halving.
    """
    cost = search.allocator.cost
    known = list(frontier)
    failed_budget = 0.0
    while True:
        span = cost(plan) - failed_budget
        if span <= _COST_TOLERANCE * cost(plan):
            return plan
        progress.advance(np.log(span / cost(plan)) / np.log(_COST_TOLERANCE))
        budget = failed_budget + span * (0.5 if failed_budget else _FIRST_CUT)
        within_budget = [each for each in known if cost(each.plan) <= budget]
        nearest = max(within_budget, key=lambda each: cost(each.plan))
        attempt = search.improve(search.grow(nearest, budget), budget, max_exchanges=1)
        known.insert(0, attempt)  # First, so that it wins a tie on cost.
        if acceptance.accepts(attempt.plan):
            plan = attempt.plan
        else:
            failed_budget = budget


def _rough_cost(search: PlanSearch, confidence: float) -> float:
    """About what the target costs if spares are bought by rule: first its order of size, and then more closely.

    It aims a little high, because a frontier that stops short of the target brackets nothing.
    """
    allocator = search.allocator
    replications = max(search.replications // _ROUGH_REPLICATIONS_DIVISOR, MIN_REPLICATIONS)
    aim = min(confidence + share_error(confidence, search.replications), 1)

    def least_cost_that_meets_aim(budgets: FloatArray) -> float:
        plans = np.unique([plan for budget in budgets for plan in search.plans_by_rule(budget)], axis=0)
        chances = search.simulator.run(plans, replications).chance
        costs = [allocator.cost(plan) for plan in plans[chances >= aim] if plan.any()]
        return min(costs, default=float(budgets[-1]))

    max_cost = allocator.cost(allocator.max_plan)
    coarse = least_cost_that_meets_aim(np.geomspace(min(allocator.costs.min(), max_cost), max_cost, _COARSE_BUDGETS))
    return least_cost_that_meets_aim(np.linspace(_FINE_BUDGETS_FROM * coarse, coarse, _FINE_BUDGETS))


def _plans_of(frontier: list[SimulatedPlan]) -> list[IntArray]:
    return [point.plan for point in frontier]
