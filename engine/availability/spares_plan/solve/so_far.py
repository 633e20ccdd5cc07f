"""The best plan that a search has seen so far, which the window shows and Cancel keeps."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from engine.availability.models.plans.race import SimulatedPlan
from engine.availability.spares_plan.inputs import SparesPlanInputs
from engine.core.arrays import FloatArray
from engine.core.progress import Progress
from engine.core.result import Result, output
from engine.stats.binomial import wilson_interval

_ERRORS_OF_DOUBT = 2
"""Plans are ranked by their mean less so many standard errors, so that a lucky short run does not lead."""


@dataclass(frozen=True, eq=False)
class PlanSoFar(Result):
    """Its figures are from the search's own simulations, and not from a fresh one."""

    best: SimulatedPlan
    best_cost: float
    meets_goal: bool
    curve: list[SimulatedPlan]
    """By rising cost, each better than the last."""
    costs: FloatArray
    has_requirement: bool

    @output("Cost of the plan", "", "What the spares and any crews to add cost in all.", measure="currency")
    def cost(self) -> float:
        return self.best_cost

    @output("Platforms up", "platforms", "The mean number up on the day that is judged, with the plan.")
    def expected_up(self) -> float:
        return self.best.mean

    @output("Standard error of the number up", "platforms", "The sampling error of that mean.")
    def standard_error(self) -> float:
        return self.best.standard_error

    @output("Chance of enough", "", "The chance that at least the required number are up on the day that is judged.")
    def chance(self) -> float | None:
        return self.best.chance if self.has_requirement else None

    @output("Spares added", "", "The number of spares that the plan buys, of all modules together.")
    def spares_added(self) -> int:
        return int(self.best.plan.sum())


@dataclass(eq=False)
class Scoreboard:
    """Hears of every plan that wins a race, and offers the best of them."""

    inputs: SparesPlanInputs
    cost_of: Callable[[SimulatedPlan], float]
    progress: Progress
    _seen: dict[tuple[int, bytes], SimulatedPlan] = field(default_factory=dict)

    def post(self, winners: list[SimulatedPlan]) -> None:
        """Of two sightings of one plan, the one with more replications is kept."""
        for winner in winners:
            key = (winner.extra_crews, winner.plan.tobytes())
            if key not in self._seen or self._seen[key].replications <= winner.replications:
                self._seen[key] = winner
        self.progress.offer(partial(self._so_far, list(self._seen.values())))

    def settle(self, chosen: SimulatedPlan) -> None:
        """The search is over, and this is its plan."""
        self.progress.offer(partial(self._so_far, [*self._seen.values(), chosen], chosen))

    def _so_far(self, seen: list[SimulatedPlan], best: SimulatedPlan | None = None) -> PlanSoFar:
        inputs = self.inputs
        curve: list[SimulatedPlan] = []
        for plan in sorted(seen, key=lambda each: (self.cost_of(each), -self._merit(each))):
            if not curve or self._merit(plan) > self._merit(curve[-1]):
                curve.append(plan)
        if inputs.goal == "target":
            best = best or next((plan for plan in curve if self._merit(plan) >= inputs.confidence), curve[-1])
        else:
            best = best or [curve[0], *(plan for plan in curve if inputs.is_within_budget(self.cost_of(plan)))][-1]
        meets_goal = inputs.goal == "budget" or best.chance >= inputs.confidence
        costs = np.array([self.cost_of(plan) for plan in curve])
        return PlanSoFar(best, self.cost_of(best), meets_goal, curve, costs, bool(inputs.required_up), complete=False)

    def _merit(self, plan: SimulatedPlan) -> float:
        if self.inputs.goal == "target":
            return wilson_interval(plan.chance, plan.replications)[0]
        return plan.mean - _ERRORS_OF_DOUBT * plan.standard_error
