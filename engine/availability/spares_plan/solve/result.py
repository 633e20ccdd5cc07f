"""The result of the `spares-plan` analysis, and its declared outputs."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from engine.availability.models.fleet import Fleet
from engine.availability.models.plans.allocation import SparesAllocator
from engine.availability.models.plans.evaluation import (
    PlanCourse,
    PlanEvaluation,
    PlanOption,
    evaluate_course,
)
from engine.availability.models.plans.goals import ChosenPlan
from engine.availability.models.plans.simulation import PlanEstimates, PlanSimulator
from engine.availability.models.worst_day import WorstDay, falls_short, find_worst_day, worst_stop
from engine.availability.spares_plan.inputs import SparesPlanInputs
from engine.core.arrays import BoolArray, FloatArray, IntArray
from engine.core.on_demand import OnDemand
from engine.core.result import Result, output
from engine.stats.binomial import wilson_interval

SHARE_OF_SEARCH = 0.75
"""Of the time, for the progress bar. The rest is the fresh simulations."""
_MIN_EXPECTED_MISSES = 10
"""A chance near 1 is judged by the replications that fall short, and fewer than this say little."""
_ERRORS_OF_A_CLEAR_GAIN = 2
_NEARLY_AS_MANY, _NEARLY_AS_MANY_AS_SHARE = 0.05, 0.005
"""A loss of platforms up that is below both of these would hardly show in a headline."""
_FAR_CHEAPER, _MOST_OF_A_GAIN = 2 / 3, 0.85
_BAND_QUANTILE = 0.975
"""The top of a 95% band."""


@dataclass(frozen=True, eq=False)
class SparesPlanResult(Result):
    """The chosen plan and its rivals, as a fresh simulation found them."""

    inputs: SparesPlanInputs
    fleet: Fleet
    allocator: SparesAllocator
    chosen: ChosenPlan
    evaluation: PlanEvaluation
    simulator: PlanSimulator

    @output("Cost of the plan", "", "What the spares and any crews to add cost in all.", measure="currency")
    def cost(self) -> float:
        return float(self.evaluation.costs[PlanOption.CHOSEN])

    @output("Platforms up", "platforms", "The mean number up on the day that is judged, with the plan.")
    def expected_up(self) -> float:
        return float(self.course.forecast.mean[self._stop_of_the_mean])

    @output("Standard error of the number up", "platforms", "The sampling error of that mean.")
    def standard_error(self) -> float:
        errors = self.course.forecast.standard_error
        assert errors is not None  # The course is always simulated.
        return float(errors[self._stop_of_the_mean])

    @output("Chance of enough", "", "The chance that at least the required number are up on the day that is judged.")
    def chance(self) -> float | None:
        return self._on_judged_day(self.course.forecast.chance)

    @output("Standard error of the chance of enough", "", "The sampling error of that chance.")
    def chance_error(self) -> float | None:
        return self._on_judged_day(self.course.forecast.chance_error)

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

    @output("Crews added", "", "The repair crews that the plan adds, if a crew's cost is given.")
    def crews_added(self) -> int | None:
        return None if self.inputs.crew_cost is None else self.extra_crews

    @output("Gain from the crews", "platforms", "How many more are up than with the best plan of spares alone.")
    def gain_from_crews(self) -> float | None:
        return self.estimates.gain(PlanOption.CHOSEN, PlanOption.SPARES_ALONE) if self.extra_crews else None

    @output("Standard error of the gain from the crews", "platforms", "The sampling error of that gain.")
    def gain_from_crews_error(self) -> float | None:
        return self.estimates.gain_error(PlanOption.CHOSEN, PlanOption.SPARES_ALONE) if self.extra_crews else None

    @output("Weight of the spares", "", "Of all the spares to add, if each has a unit weight.", measure="weight")
    def weight(self) -> float | None:
        weights = self.inputs.modules.numbers("unit_weight")
        return None if np.isnan(weights).any() else float(self.plan @ weights)

    @output("Target in reach", "", "Whether the most spares allowed would meet the target, if that is the goal.")
    def in_reach(self) -> bool | None:
        return not self.is_out_of_reach if self.inputs.goal == "target" else None

    @output("Traffic", "", "The work that a whole fleet would send to the shop, over what the crews can do.")
    def traffic(self) -> float:
        return self.fleet.traffic

    @property
    def plan(self) -> IntArray:
        """The spares to add of each type."""
        plan: IntArray = self.estimates.plans[PlanOption.CHOSEN]
        return plan

    @property
    def extra_crews(self) -> int:
        """The crews that the plan adds."""
        return int(self.estimates.extra_crews[PlanOption.CHOSEN])

    @property
    def unit_costs(self) -> FloatArray:
        return self.allocator.costs

    @property
    def judged_day(self) -> float:
        return float(self.course.days[self._judged_stop])

    @property
    def traffic_with_plan(self) -> float:
        """With the plan's crews."""
        return self.traffic * self.fleet.crews / (self.fleet.crews + self.extra_crews)

    @property
    def is_at_weight_limit(self) -> bool:
        """One more of the heaviest spare would pass it."""
        allocator = self.allocator
        return bool(self.plan @ allocator.weights + allocator.weights.max() > allocator.max_weight)

    @property
    def a_crew_beats_spares(self) -> bool:
        """One more crew, with no more spares, clearly keeps more up than the best spares alone."""
        crew, spares = PlanOption.CREW_INSTEAD, PlanOption.SPARES_ALONE
        return self.estimates.gain(crew, spares) > _ERRORS_OF_A_CLEAR_GAIN * self.estimates.gain_error(crew, spares)

    @property
    def a_crew_does_nearly_all(self) -> bool:
        """One more crew, with no spares, brings most of the plan's gain for far less than its cost."""
        crew, none = PlanOption.CREW_INSTEAD, PlanOption.NO_SPARES
        is_far_cheaper = self.evaluation.costs[crew] <= _FAR_CHEAPER * self.cost
        whole_gain = self.estimates.gain(PlanOption.CHOSEN, none)
        return bool(
            self.extra_crews and is_far_cheaper and self.estimates.gain(crew, none) >= _MOST_OF_A_GAIN * whole_gain
        )

    @property
    def spares_alone_leave_money(self) -> bool:
        """The best spares alone leave enough of the budget for one more of any type."""
        return bool(self.evaluation.costs[PlanOption.SPARES_ALONE] + self.unit_costs.max() <= (self.inputs.budget or 0))

    @property
    def cheaper_alternative(self) -> int | None:
        """The index of the cheapest evaluated plan that keeps nearly as many up for at most half the cost, if any."""
        costs, estimates = self.evaluation.costs, self.estimates
        tolerance = min(_NEARLY_AS_MANY, _NEARLY_AS_MANY_AS_SHARE * self.expected_up)
        is_priced = (estimates.extra_crews == 0) | (self.inputs.crew_cost is not None)
        is_far_cheaper = is_priced & (costs <= self.cost / 2) & (costs < self.cost)
        found = np.flatnonzero(is_far_cheaper & (self.means > self.expected_up - tolerance))
        return int(found[costs[found].argmin()]) if len(found) else None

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
        """The plan day by day. It takes a simulation of its own, which also supplies the plan's mean and chance."""
        progress = self.progress.part(SHARE_OF_SEARCH, 1)
        replications, to_confirm = self.inputs.replications, self.chosen.replications_to_confirm
        return evaluate_course(self.simulator, self.plan, self.extra_crews, replications, to_confirm, progress)

    @OnDemand
    def worst(self) -> WorstDay:
        """The worst day with the plan, set beside the day that is judged."""
        return find_worst_day(self.course.forecast, self.course.days, self._judged_stop, self.inputs.confidence)

    @OnDemand
    def is_short(self) -> bool:
        """Whether the plan's chance on the day that is judged is below the confidence by enough to show."""
        return self.chance is not None and falls_short(self.chance, self.inputs.confidence)

    @OnDemand
    def means(self) -> FloatArray:
        """Of every plan that was evaluated: the chosen plan's from its course, and each other's by its paired gap.

        So the plan has one mean wherever it is shown, and the gaps keep the precision of common random numbers.
        """
        gaps = self.estimates.mean - self.estimates.mean[PlanOption.CHOSEN]
        means: FloatArray = np.clip(self.expected_up + gaps, 0, self.fleet.max_platforms)
        return means

    @OnDemand
    def standard_errors(self) -> FloatArray:
        """Of those means. The course and the gaps come from independent simulations."""
        gap_errors = [self.estimates.gain_error(plan, PlanOption.CHOSEN) for plan in range(len(self.means))]
        return np.hypot(self.standard_error, np.where(self._is_chosen, 0, gap_errors))

    @OnDemand
    def chances(self) -> FloatArray:
        """Of every plan that was evaluated. The chosen plan has that of its course, wherever it stands."""
        return np.where(self._is_chosen, self.chance or 0, self.estimates.chance)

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
        margin = special.stdtrit(self.estimates.replications - 1, _BAND_QUANTILE) * self.standard_errors
        return np.maximum(self.means - margin, 0), np.minimum(self.means + margin, self.fleet.max_platforms)

    @OnDemand
    def chance_band_in_percent(self) -> tuple[FloatArray, FloatArray]:
        """Wilson's 95% limits of each plan's chance."""
        replications = np.where(self._is_chosen, self.course.forecast.replications, self.estimates.replications)
        low, high = 100 * np.array(list(map(wilson_interval, self.chances, replications))).T
        return low, high

    @property
    def _is_chosen(self) -> BoolArray:
        """Which of the evaluated plans are the chosen one. A rule of thumb may be."""
        plans = range(len(self.estimates.plans))
        return np.array([self.estimates.are_the_same(PlanOption.CHOSEN, other) for other in plans])

    @property
    def _judged_stop(self) -> int:
        """The index of the day that is judged, among those of the course."""
        return worst_stop(self.course.forecast) if self.inputs.judged_on == "worst_day" else -1

    @property
    def _stop_of_the_mean(self) -> int:
        """For the mean, the worst day is the one with the fewest up."""
        return int(self.course.forecast.mean.argmin()) if self.inputs.judged_on == "worst_day" else -1

    def _on_judged_day(self, by_day: FloatArray | None) -> float | None:
        return None if by_day is None else float(by_day[self._judged_stop])
