"""The two problems of Silveira's chapter V: the most readiness for a budget, and a target at the least cost."""

from dataclasses import dataclass

import numpy as np

from engine.availability.models.fleet import Fleet
from engine.availability.models.plans.acceptance import PlanAcceptance
from engine.availability.models.plans.race import MIN_REPLICATIONS, SimulatedPlan
from engine.availability.models.plans.search import PlanSearch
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
NEGLIGIBLE_GAIN = 0.002
"""In platforms up. It does not show in a mean with two decimals."""
_ERRORS_OF_A_CLEAR_GAP = 3

_SKETCH_BUDGETS, _SKETCH_RANGE = 6, 300
"""For a target, the first look spans budgets up to the cost of all useful spares, from that cost over the range."""
_ROUGH_SHARE_OF_SCREENING = 0.6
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

_SHARE_OF_TUNING, _SHARE_UP_TO_FRONTIER = 0.2, 0.45
"""Of the time, for the progress bar."""


@dataclass(frozen=True, eq=False)
class ChosenPlan:
    """What a search ends with. If the target is not `in_reach`, `plan` is the most that may be bought."""

    plan: IntArray
    extra_crews: int
    frontier: list[SimulatedPlan]
    """Good plans for less money and for more, which trace readiness against cost."""
    in_reach: bool = True
    replications_to_confirm: int = 0
    """How many it takes to tell the plan's chance from the confidence, if that was the goal."""
    spares_alone: "ChosenPlan | None" = None
    """What the search ended with for the present shop, if this plan adds crews."""


def max_useful_spares(fleet: Fleet) -> IntArray:
    """The most worth adding of each type. More would stay on the shelf even if nothing were ever repaired."""
    risk, ratios = _NEGLIGIBLE_RISK / fleet.types, fleet.variance_ratios
    # Bunches are taken as lots of the variance ratio, and one very long bunch is allowed for besides.
    max_failures = ratios * DemandLaw().least_stock(fleet.demands / ratios, risk) - (ratios - 1) / 2 * np.log(risk)
    return np.array(np.maximum(np.ceil(max_failures) * (fleet.demands > 0) - fleet.spares, 0), dtype=np.int64)


def sketch(search: PlanSearch, budget: float | None) -> None:
    """A first look at readiness against cost: about the budget or, for a target, over a wide range."""
    max_cost = search.allocator.cost(search.allocator.max_plan)
    if budget is None:
        search.sketch([0, *max_cost * np.geomspace(1 / _SKETCH_RANGE, 1, _SKETCH_BUDGETS)])
    else:
        search.sketch([0, *_budgets_about(min(budget, max_cost))[1::2]])


def best_for_budget(search: PlanSearch, budget: float, progress: Progress = UNWATCHED) -> ChosenPlan:
    """The plan with the most platforms up, by growth and local search. Money that would gain nothing is left."""
    allocator, crews = search.allocator, search.race.extra_crews
    budget = min(budget, allocator.cost(allocator.max_plan))
    search.tune(budget)
    frontier = search.frontier(_budgets_about(budget), progress.part(_SHARE_OF_TUNING, _SHARE_UP_TO_FRONTIER))
    below, at_budget, beyond = frontier[:_STEPS_TO_BUDGET], frontier[_STEPS_TO_BUDGET], frontier[_STEPS_TO_BUDGET + 1 :]

    if not _is_clearly_better(beyond[-1], below[-1]):
        plans = [*_plans_of(below), search.fullest_plan]
        *means, best_possible = search.race.simulate(plans, search.race.replications).mean
        for point, mean in zip(below, means, strict=True):
            if mean >= best_possible - NEGLIGIBLE_GAIN:
                return ChosenPlan(point.plan, crews, [*below, at_budget])
    best = search.improve(at_budget, budget, _MAX_EXCHANGES, progress.part(_SHARE_UP_TO_FRONTIER, 1))
    return ChosenPlan(best.plan, crews, below + beyond)


def cheapest_for_target(search: PlanSearch, confidence: float, progress: Progress = UNWATCHED) -> ChosenPlan:
    """The cheapest plan found whose chance of the required number reaches the confidence, by bisection on budgets."""
    allocator, acceptance = search.allocator, PlanAcceptance(search, confidence)
    if not allocator.is_too_heavy(allocator.max_plan):  # Else the fullest plan takes a search, perhaps needless.
        acceptance.take_first_look([allocator.empty_plan, search.fullest_plan])
    in_reach = True
    if acceptance.accepts(allocator.empty_plan):
        one_of_each = allocator.costs.sum()
        plan, frontier = allocator.empty_plan, search.frontier(_budgets_about(one_of_each), progress)
    elif acceptance.accepts(search.fullest_plan):
        plan, frontier = _bracket_target(search, acceptance, progress.part(0, _SHARE_UP_TO_FRONTIER))
        plan = _bisect_budget(search, acceptance, plan, frontier, progress.part(_SHARE_UP_TO_FRONTIER, 1))
        plan = acceptance.with_cheap_margin(plan)
    else:
        plan, in_reach = search.fullest_plan, False
        frontier = search.frontier(_budgets_about(allocator.cost(plan)), progress)
    return ChosenPlan(plan, search.race.extra_crews, frontier, in_reach, acceptance.replications_to_confirm(plan))


def rough_cost(search: PlanSearch, confidence: float) -> float:
    """About what the target costs if spares are bought by rule: first its order of size, and then more closely.

    It aims a little high, because a frontier that stops short of the target brackets nothing. It is infinite if even
    the most spares fall well short.
    """
    allocator, race = search.allocator, search.race
    replications = max(int(race.screening_replications * _ROUGH_SHARE_OF_SCREENING), MIN_REPLICATIONS)
    aim = min(confidence + share_error(confidence, race.replications), 1)
    max_cost = allocator.cost(search.fullest_plan)
    without_spares, with_all = race.simulate([allocator.empty_plan, search.fullest_plan], replications).chance
    if without_spares >= aim:
        return 0
    if with_all < confidence - _ERRORS_OF_A_CLEAR_GAP * share_error(confidence, replications):
        return np.inf

    def least_cost_that_meets_aim(budgets: FloatArray) -> float:
        plans = [plan for budget in budgets for plan in search.plans_by_rule(budget)]
        estimates = race.simulate(plans, replications, paired=False)
        costs = [allocator.cost(plan) for plan in estimates.plans[estimates.chance >= aim] if plan.any()]
        return min(costs, default=float(budgets[-1]))

    if not max_cost:
        return 0
    coarse = least_cost_that_meets_aim(np.geomspace(min(allocator.costs.min(), max_cost), max_cost, _COARSE_BUDGETS))
    return least_cost_that_meets_aim(np.linspace(_FINE_BUDGETS_FROM * coarse, coarse, _FINE_BUDGETS))


def _budgets_about(budget: float) -> list[float]:
    """Equal steps of money, to somewhat past the budget."""
    return [budget * (step / _STEPS_TO_BUDGET) for step in range(1, _STEPS_TO_BUDGET + _STEPS_PAST_BUDGET + 1)]


def _is_clearly_better(one: SimulatedPlan, other: SimulatedPlan) -> bool:
    return bool(one.mean - other.mean > _ERRORS_OF_A_CLEAR_GAP * np.hypot(one.standard_error, other.standard_error))


def _bracket_target(
    search: PlanSearch, acceptance: PlanAcceptance, progress: Progress
) -> tuple[IntArray, list[SimulatedPlan]]:
    """A plan that is accepted, and a frontier about its cost. That is traced again if the rough cost was far out."""
    allocator, cheapest = search.allocator, search.fullest_plan
    budget = min(rough_cost(search, acceptance.confidence) or allocator.costs.max(), allocator.cost(cheapest))
    search.tune(budget)
    for _ in range(_MAX_FRONTIERS):
        frontier = search.frontier(_budgets_about(budget), progress)
        hopeful = [point.plan for point in frontier if not acceptance.is_hopeless(point)]
        cheaper = [plan for plan in hopeful if allocator.cost(plan) < allocator.cost(cheapest)]
        acceptance.take_first_look(cheaper)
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
    hopeless = [cost(each.plan) for each in frontier if acceptance.is_hopeless(each) and cost(each.plan) < cost(plan)]
    failed_budget = _FIRST_CUT * max(hopeless, default=0)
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


def _plans_of(frontier: list[SimulatedPlan]) -> list[IntArray]:
    return [point.plan for point in frontier]
