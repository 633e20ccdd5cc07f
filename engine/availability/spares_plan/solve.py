"""The arithmetic of the `spares-plan` analysis."""

from dataclasses import dataclass

import numpy as np

from engine.availability.fields import MAX_SPARES, refuse_too_many_events
from engine.availability.models.allocation import SparesAllocator
from engine.availability.models.fleet import Fleet
from engine.availability.models.plan_evaluation import PlanEvaluation, PlanOption, evaluate_extra_crew, evaluate_plan
from engine.availability.models.plan_goals import best_for_budget, cheapest_for_target, max_useful_spares
from engine.availability.models.plan_search import PlanSearch
from engine.availability.models.plan_simulation import PlanEstimates, PlanSimulator
from engine.availability.spares_plan.inputs import SparesPlanInputs
from engine.core.arrays import FloatArray, IntArray
from engine.core.progress import Progress
from engine.core.result import OnDemand, Result, output
from engine.stats.binomial import share_error

MAX_EVENTS_IN_A_REPLICATION = 1e5
MAX_EVENTS = 2e8
"""For one plan. The search simulates about a hundred times as much."""

_SHARE_OF_SEARCH = 0.9
"""Of the time, for the progress bar. The rest is the fresh simulation."""
_MIN_EXPECTED_MISSES = 10
"""A chance near 1 is judged by the replications that fall short, and fewer than this say little."""
_Z_95 = 1.96
"""The standard errors on each side of a 95% band."""


@dataclass(frozen=True, eq=False)
class SparesPlanResult(Result):
    """The chosen plan and its rivals, as a fresh simulation found them."""

    inputs: SparesPlanInputs
    fleet: Fleet
    unit_costs: FloatArray
    evaluation: PlanEvaluation
    is_out_of_reach: bool
    """The goal is a target, and even the most spares allowed fall short of it."""
    simulator: PlanSimulator
    """As the evaluation left it, so that the extra crew meets random numbers that no plan has met."""

    @output("Cost of the plan", "", "What the spares to add cost in all.", measure="currency")
    def cost(self) -> float:
        return float(self.evaluation.costs[PlanOption.CHOSEN])

    @output("Platforms up", "platforms", "The mean number up on the last day, with the plan's spares.")
    def expected_up(self) -> float:
        return float(self.estimates.mean[PlanOption.CHOSEN])

    @output("Standard error of the number up", "platforms", "The sampling error of that mean.")
    def standard_error(self) -> float:
        return float(self.estimates.standard_error[PlanOption.CHOSEN])

    @output("Chance of enough", "", "The chance that at least the required number are up on the last day.")
    def chance(self) -> float | None:
        return float(self.estimates.chance[PlanOption.CHOSEN]) if self.inputs.required_up else None

    @output("Standard error of the chance of enough", "", "The sampling error of that chance.")
    def chance_error(self) -> float | None:
        return None if self.chance is None else share_error(self.chance, self.estimates.replications)

    @output("Gain over even spread", "platforms", "How many more are up than with an equal sum for each module.")
    def gain_over_even(self) -> float:
        return self.estimates.gain(PlanOption.CHOSEN, PlanOption.EVEN)

    @output("Standard error of the gain over even spread", "platforms", "The sampling error of that gain.")
    def gain_over_even_error(self) -> float:
        return self.estimates.gain_error(PlanOption.CHOSEN, PlanOption.EVEN)

    @output("Gain over failure-rate rule", "platforms", "How many more are up than with spares bought by failure rate.")
    def gain_over_proportional(self) -> float:
        return self.estimates.gain(PlanOption.CHOSEN, PlanOption.PROPORTIONAL)

    @output("Standard error of the gain over failure-rate rule", "platforms", "The sampling error of that gain.")
    def gain_over_proportional_error(self) -> float:
        return self.estimates.gain_error(PlanOption.CHOSEN, PlanOption.PROPORTIONAL)

    @output("Spares added", "", "The number of spares that the plan buys, of all modules together.")
    def spares_added(self) -> int:
        return int(self.plan.sum())

    @output("Target in reach", "", "Whether the most spares allowed would meet the target, if that is the goal.")
    def in_reach(self) -> bool | None:
        return not self.is_out_of_reach if self.inputs.goal == "target" else None

    @output("Traffic", "", "The work that a whole fleet would send to the shop, over what the crews can do.")
    def traffic(self) -> float:
        return self.fleet.traffic

    @property
    def plan(self) -> IntArray:
        """The spares to add of each type."""
        plan: IntArray = self.evaluation.plans[PlanOption.CHOSEN]
        return plan

    @property
    def estimates(self) -> PlanEstimates:
        """Of every plan that was evaluated."""
        return self.evaluation.estimates

    @OnDemand
    def extra_crew(self) -> PlanEstimates:
        """The fleet with one more crew, by `CrewOption`. It takes a simulation of its own."""
        return evaluate_extra_crew(self.simulator, self.plan, self.inputs.replications)

    @OnDemand
    def cost_by_type(self) -> FloatArray:
        """What the plan spends on each type."""
        return self.plan * self.unit_costs

    @OnDemand
    def stocks_with_plan(self) -> IntArray:
        """The spares of each type once the plan's are added to those held."""
        return self.fleet.spares + self.plan

    @OnDemand
    def unspent(self) -> float:
        """What is left of the budget, where that is the goal."""
        return (self.inputs.budget or 0) - self.cost

    @OnDemand
    def replications_needed(self) -> float | None:
        """How many it takes to judge the confidence, or None if there were enough."""
        risk = 1 - self.inputs.confidence
        return _MIN_EXPECTED_MISSES / risk if self.inputs.replications * risk < _MIN_EXPECTED_MISSES else None

    @OnDemand
    def mean_band(self) -> tuple[FloatArray, FloatArray]:
        """The 95% confidence limits of each plan's mean."""
        return _normal_band(self.estimates.mean, self.estimates.standard_error, self.inputs.platforms)

    @OnDemand
    def chance_band_in_percent(self) -> tuple[FloatArray, FloatArray]:
        """The 95% confidence limits of each plan's chance."""
        return _normal_band(100 * self.estimates.chance, 100 * self.estimates.chance_error, 100)


def solve(inputs: SparesPlanInputs, progress: Progress) -> SparesPlanResult:
    """Search for the plan that best meets the goal, and simulate it afresh beside its rivals."""
    fleet = inputs.fleet()
    refuse_too_many_events(fleet, inputs.replications, MAX_EVENTS_IN_A_REPLICATION, MAX_EVENTS)
    unit_costs = np.array([module.cost for module in inputs.modules], dtype=float)
    max_allowed = np.minimum(inputs.max_added, MAX_SPARES - fleet.spares)
    # The search skips spares that could never be used. The rules of thumb know no better, and may buy them.
    allocator = SparesAllocator(unit_costs, np.minimum(max_allowed, max_useful_spares(fleet)))
    rivals_allocator = SparesAllocator(unit_costs, max_allowed)

    simulator = PlanSimulator(fleet, inputs.required_up or 0, inputs.seed, progress)
    search = PlanSearch(simulator, allocator, inputs.replications, by_chance=inputs.goal == "target")
    searching = progress.part(0, _SHARE_OF_SEARCH)
    if inputs.goal == "target":
        chosen = cheapest_for_target(search, inputs.confidence, searching)
        budget = allocator.cost(chosen.plan)
    else:
        budget = inputs.budget or 0
        chosen = best_for_budget(search, budget, searching)

    progress.advance(_SHARE_OF_SEARCH)
    evaluation = evaluate_plan(simulator, rivals_allocator, chosen, budget, inputs.replications)
    return SparesPlanResult(inputs, fleet, unit_costs, evaluation, not chosen.in_reach, simulator, progress=progress)


def _normal_band(estimates: FloatArray, errors: FloatArray, ceiling: float) -> tuple[FloatArray, FloatArray]:
    """The 95% limits by the normal approximation, held between 0 and the ceiling."""
    margin = _Z_95 * errors
    return np.clip(estimates - margin, 0, ceiling), np.clip(estimates + margin, 0, ceiling)
