"""A spares plan, found and then simulated afresh beside its rivals."""

from dataclasses import dataclass, replace
from enum import IntEnum

import numpy as np

from engine.availability.fleet import Fleet
from engine.availability.goals import Solution, for_budget, for_target
from engine.availability.inputs import MAX_SPARES
from engine.availability.market import Market
from engine.availability.plan_inputs import PlanInputs
from engine.availability.search import Search
from engine.availability.trials import Results, Trials
from engine.core.arrays import FloatArray, IntArray
from engine.core.progress import Progress

_SHARE_OF_SEARCH = 0.9


class Option(IntEnum):
    """The first places among the plans that are appraised. The rungs of the ladder follow."""

    PLAN = 0
    EVEN = 1
    PROPORTIONAL = 2
    NOTHING = 3


@dataclass(frozen=True, eq=False)
class Appraisal:
    inputs: PlanInputs
    fleet: Fleet
    in_reach: bool
    unit_costs: FloatArray
    plans: IntArray
    results: Results
    with_crew: Results
    """With one more crew: first with no more spares, then with the plan."""

    @property
    def plan(self) -> IntArray:
        plan: IntArray = self.plans[Option.PLAN]
        return plan

    @property
    def costs(self) -> FloatArray:
        return self.plans @ self.unit_costs

    @property
    def curve(self) -> list[int]:
        """The places of the plans that trace readiness against cost, the cheapest first and one for each cost."""
        places = [Option.PLAN, *range(Option.NOTHING, len(self.plans))]
        return [int(places[first]) for first in np.unique(self.costs[places], return_index=True)[1]]

    def gain_over(self, rival: Option) -> float:
        return float(self.results.mean[Option.PLAN] - self.results.mean[rival])


def appraise(inputs: PlanInputs, fleet: Fleet, progress: Progress) -> Appraisal:
    costs = np.array([module.cost for module in inputs.modules], dtype=float)
    allowed = np.minimum(inputs.limit, MAX_SPARES - fleet.spares)
    trials = Trials(fleet, inputs.required_up or 0, inputs.seed, progress.check)
    solution = _solve(inputs, trials, Market(costs, np.minimum(allowed, _ever_needed(fleet))), progress)

    market = Market(costs, allowed)
    money = market.cost(solution.plan) if inputs.goal == "target" else inputs.budget or 0
    rivals = [
        market.spend(market.nothing, money, rule)
        for rule in (market.evenly(), market.in_proportion(fleet.failure_rates))
    ]
    plans = np.array([solution.plan, *rivals, market.nothing, *solution.ladder])
    progress.advance(_SHARE_OF_SEARCH)
    results = trials.run(plans, inputs.replications)
    more_crews = replace(trials, fleet=replace(fleet, crews=fleet.crews + 1))
    with_crew = more_crews.run(plans[[Option.NOTHING, Option.PLAN]], inputs.replications)
    return Appraisal(inputs, fleet, solution.in_reach, costs, plans, results, with_crew)


def _solve(inputs: PlanInputs, trials: Trials, market: Market, progress: Progress) -> Solution:
    def advance(share: float) -> None:
        progress.advance(_SHARE_OF_SEARCH * share)

    search = Search(trials, market, inputs.replications, by_chance=inputs.goal == "target")
    if inputs.goal == "target":
        return for_target(search, inputs.confidence, advance)
    return for_budget(search, inputs.budget or 0, advance)


def _ever_needed(fleet: Fleet) -> IntArray:
    """More than this would stay on the shelf even if nothing were ever repaired."""
    most_failures = np.ceil(fleet.demands + 5 * np.sqrt(fleet.demands))
    return np.array(np.maximum(most_failures - fleet.spares, 0), dtype=np.int64)
