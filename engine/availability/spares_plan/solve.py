"""The arithmetic of the `spares-plan` analysis."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from engine.availability.fields import MAX_SPARES, refuse_too_many_events
from engine.availability.models.allocation import SparesAllocator
from engine.availability.models.fleet import Fleet
from engine.availability.models.plan_evaluation import (
    PlanCourse,
    PlanEvaluation,
    PlanOption,
    evaluate_course,
    evaluate_extra_crew,
    evaluate_plan,
)
from engine.availability.models.plan_goals import ChosenPlan, best_for_budget, cheapest_for_target, max_useful_spares
from engine.availability.models.plan_search import PlanSearch
from engine.availability.models.plan_simulation import PlanEstimates, PlanSimulator
from engine.availability.models.worst_day import WorstDay, falls_short, find_worst_day
from engine.availability.spares_plan.inputs import SparesPlanInputs
from engine.core.arrays import BoolArray, FloatArray, IntArray
from engine.core.on_demand import OnDemand
from engine.core.progress import Progress
from engine.core.result import Result, output
from engine.stats.binomial import wilson_interval

MAX_EVENTS_IN_A_REPLICATION = 1e5
MAX_EVENTS = 2e8
"""For one plan. The search simulates about a hundred times as much."""

_SHARE_OF_SEARCH = 0.85
"""Of the time, for the progress bar. The rest is the fresh simulations."""
_MIN_EXPECTED_MISSES = 10
"""A chance near 1 is judged by the replications that fall short, and fewer than this say little."""
_BAND_QUANTILE = 0.975
"""The top of a 95% band."""


@dataclass(frozen=True, eq=False)
class SparesPlanResult(Result):
    """The chosen plan and its rivals, as a fresh simulation found them."""

    inputs: SparesPlanInputs
    fleet: Fleet
    unit_costs: FloatArray
    chosen: ChosenPlan
    evaluation: PlanEvaluation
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
        return _on_last_day(self.course.forecast.chance)

    @output("Standard error of the chance of enough", "", "The sampling error of that chance.")
    def chance_error(self) -> float | None:
        return _on_last_day(self.course.forecast.chance_error)

    @output("Worst day", "", "The day with the least chance of enough, or with the fewest up if no number is required.")
    def worst_day(self) -> float:
        return self.worst.day

    @output("Up on the worst day", "platforms", "The mean number up on that day, with the plan's spares.")
    def worst_day_up(self) -> float:
        return self.worst.mean

    @output("Chance on the worst day", "", "The chance that at least the required number are up on that day.")
    def worst_day_chance(self) -> float | None:
        return self.worst.chance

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

    @property
    def is_out_of_reach(self) -> bool:
        """The goal is a target, and even the most spares allowed fall short of it."""
        return not self.chosen.in_reach

    @OnDemand
    def course(self) -> PlanCourse:
        """The plan day by day. It takes a simulation of its own, which also supplies the plan's chance."""
        progress = self.progress.part(_SHARE_OF_SEARCH, 1)
        return evaluate_course(self.simulator, self.chosen, self.inputs.replications, progress)

    @OnDemand
    def worst(self) -> WorstDay:
        """The worst day with the plan's spares, set beside the last."""
        return find_worst_day(self.course.forecast, self.course.days, -1, self.inputs.confidence)

    @OnDemand
    def is_short(self) -> bool:
        """Whether the plan's chance on the last day is below the confidence by enough to show."""
        return self.chance is not None and falls_short(self.chance, self.inputs.confidence)

    @OnDemand
    def chances(self) -> FloatArray:
        """Of every plan that was evaluated. The chosen plan has that of its course, wherever it stands."""
        return np.where(self._is_chosen, self.chance or 0, self.estimates.chance)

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
        needed = _MIN_EXPECTED_MISSES / (1 - self.inputs.confidence)
        return needed if self.course.forecast.replications < needed else None

    @OnDemand
    def mean_band(self) -> tuple[FloatArray, FloatArray]:
        """The 95% confidence limits of each plan's mean, by Student's t, held between none and all."""
        estimates = self.estimates
        margin = special.stdtrit(estimates.replications - 1, _BAND_QUANTILE) * estimates.standard_error
        return np.maximum(estimates.mean - margin, 0), np.minimum(estimates.mean + margin, self.inputs.platforms)

    @OnDemand
    def chance_band_in_percent(self) -> tuple[FloatArray, FloatArray]:
        """Wilson's 95% limits of each plan's chance."""
        replications = np.where(self._is_chosen, self.course.forecast.replications, self.estimates.replications)
        low, high = 100 * np.array(list(map(wilson_interval, self.chances, replications))).T
        return low, high

    @property
    def _is_chosen(self) -> BoolArray:
        """Which of the evaluated plans are the chosen one. A rule of thumb may be."""
        is_chosen: BoolArray = (self.evaluation.plans == self.plan).all(axis=1)
        return is_chosen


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
    return SparesPlanResult(inputs, fleet, unit_costs, chosen, evaluation, simulator, progress=progress)


def _on_last_day(by_day: FloatArray | None) -> float | None:
    return None if by_day is None else float(by_day[-1])
