"""A chosen plan, simulated afresh beside its rivals, so that the luck that chose it does not flatter it."""

from dataclasses import dataclass, replace
from enum import IntEnum

import numpy as np

from engine.availability.models.forecast import FleetForecast, simulate_forecast
from engine.availability.models.observed_days import observed_days
from engine.availability.models.plans.allocation import SparesAllocator
from engine.availability.models.plans.goals import NEGLIGIBLE_GAIN, ChosenPlan
from engine.availability.models.plans.simulation import PlanEstimates, PlanSimulator
from engine.core.arrays import FloatArray, IntArray
from engine.core.progress import Progress

_COURSE_REPLICATIONS_FACTOR = 4
"""The chosen plan's chance is what is promised, so it gets at least this many times the replications."""
_REMATCH_FACTOR = 4
"""A rule of thumb that seems to beat the plan is set against it again, with so many times the replications."""

_Option = tuple[IntArray, int]
"""The spares to add, and the crews."""


class PlanOption(IntEnum):
    """The first indices among the plans that are evaluated. The frontier's plans follow."""

    CHOSEN = 0
    EVEN = 1
    PROPORTIONAL = 2
    NO_SPARES = 3
    SPARES_ALONE = 4
    """The best plan with no more crews."""
    CREW_INSTEAD = 5
    """One more crew, and no more spares."""
    CREW_AS_WELL = 6
    """The chosen plan, and one more crew than it has."""


@dataclass(frozen=True, eq=False)
class PlanEvaluation:
    """The plans that were simulated together, in the order of `PlanOption`, with what each costs and achieves."""

    costs: FloatArray
    estimates: PlanEstimates

    def curve(self, extra_crews: int) -> list[int]:
        """The indices of the plans that trace readiness against cost, the cheapest first and one for each cost."""
        crews = self.estimates.extra_crews
        candidates = (PlanOption.CHOSEN, *range(PlanOption.NO_SPARES, len(crews)))
        on_curve = [int(index) for index in candidates if crews[index] == extra_crews]
        _, first_of_each_cost = np.unique(self.costs[on_curve], return_index=True)
        return [on_curve[index] for index in first_of_each_cost]


@dataclass(frozen=True, eq=False)
class PlanEvaluator:
    """`allocator` makes the rules of thumb. They know no better than to buy spares that could never be used."""

    simulator: PlanSimulator
    allocator: SparesAllocator
    crew_cost: float
    replications: int
    by_chance: bool

    def evaluate(self, chosen: ChosenPlan, budget: float | None) -> PlanEvaluation:
        """The plan and its rivals, which get the budget or else its cost. A rule that proves better replaces it."""
        if budget is None:
            budget = self.allocator.cost(chosen.plan) + chosen.extra_crews * self.crew_cost
        even, proportional = self.allocator.rules_of_thumb(budget, self.simulator.fleet.platform_rates)
        none, spares_alone = self.allocator.empty_plan, (chosen.spares_alone or chosen).plan
        options = [(chosen.plan, chosen.extra_crews), (even, 0), (proportional, 0), (none, 0)]
        options += [(spares_alone, 0), (none, 1), (chosen.plan, chosen.extra_crews + 1)]
        options += [(point.plan, point.extra_crews) for point in chosen.frontier]

        estimates = self._simulate(options, self.replications)
        if chosen.in_reach and self._best_of_three(estimates) != PlanOption.CHOSEN:
            estimates = self._rematch(options)
        costs = estimates.plans @ self.allocator.costs + estimates.extra_crews * self.crew_cost
        return PlanEvaluation(costs, estimates)

    def _rematch(self, options: list[_Option]) -> PlanEstimates:
        """A longer run, after which the best of the three stands wherever the chosen plan did."""
        with_crew = [(plan, crews + 1) for plan, crews in options[: PlanOption.NO_SPARES]]
        estimates = self._simulate([*options, *with_crew], _REMATCH_FACTOR * self.replications)
        rows = np.arange(len(options))
        if (best := self._best_of_three(estimates)) != PlanOption.CHOSEN:
            rows[[PlanOption.CHOSEN, PlanOption.SPARES_ALONE]] = best
            rows[PlanOption.CREW_AS_WELL] = len(options) + best
        return estimates.of_rows(rows)

    def _simulate(self, options: list[_Option], replications: int) -> PlanEstimates:
        plans, crews = map(np.array, zip(*options, strict=True))
        return self.simulator.run(plans, replications, crews)

    def _best_of_three(self, estimates: PlanEstimates) -> int:
        """Among the chosen plan, which wins a tie, and the two rules of thumb."""
        scores = (estimates.chance if self.by_chance else estimates.mean)[: PlanOption.NO_SPARES].copy()
        scores[PlanOption.CHOSEN] += 0 if self.by_chance else NEGLIGIBLE_GAIN
        return int(scores.argmax())


@dataclass(frozen=True, eq=False)
class PlanCourse:
    """The fleet with a plan's spares and crews, through the whole period."""

    days: FloatArray
    forecast: FleetForecast


def evaluate_course(
    simulator: PlanSimulator, plan: IntArray, extra_crews: int, replications: int, to_confirm: int, progress: Progress
) -> PlanCourse:
    """The chosen plan alone, day by day, in a longer simulation whose random numbers no plan has met."""
    fleet = replace(simulator.fleet, spares=simulator.fleet.spares + plan, crews=simulator.fleet.crews + extra_crews)
    days = observed_days(fleet)
    count = max(_COURSE_REPLICATIONS_FACTOR * replications, to_confirm)
    forecast = simulate_forecast(fleet, days, simulator.required_up, count, simulator.seed, progress)
    return PlanCourse(days, forecast)
