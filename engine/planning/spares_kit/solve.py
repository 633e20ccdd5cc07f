"""The arithmetic of the `spares-kit` analysis."""

from dataclasses import dataclass, replace

import numpy as np

from engine.core.arrays import FloatArray, IntArray
from engine.core.on_demand import OnDemand
from engine.core.progress import Progress
from engine.core.result import Result, output
from engine.planning.models.curves import SampledCurve, whole_grid
from engine.planning.models.kit_optimization import RESOURCES, KitProblem, Resource, cheapest_kit, most_reliable_kit
from engine.planning.models.knapsack import KnapsackSolution
from engine.planning.models.marginal_analysis import marginal_kits
from engine.planning.models.standby_reliability import erlang_risks, hyperexponential_risks
from engine.planning.spares_kit.inputs import KitInputs, KitPart

_MIN_CURVE_RELIABILITY, _MAX_CURVE_RELIABILITY = 0.01, 0.999
"""Beyond these the curve of cost and reliability looks flat, so it goes there only to reach the kit."""
_ROUND_RELIABILITIES = (0.5, 0.9, 0.99, 0.999)
_MIN_IMPROVEMENT = 0.25
"""A better kit is worth quoting if it takes away this share of the chance of running out."""
_RISKS_DONE, _FIRST_OF_TWO_SEARCHES_DONE = 0.1, 0.55
"""On the progress bar. The second search is for the kit that is planned on mean lives alone."""


@dataclass(frozen=True)
class KitUpgrade:
    """A round reliability above a kit's own, and the cost at which marginal analysis reaches it."""

    reliability: float
    cost: float


@dataclass(frozen=True, eq=False)
class KitResult(Result):
    """The best kit, or the best so far if the result is not complete."""

    inputs: KitInputs
    problem: KitProblem
    kit: IntArray
    """The spares of each part."""
    gap: float
    """The share by which another kit might have less cost, if this one meets a target, or else less risk."""

    @output("Reliability", "", "The chance of finishing the mission without running out of any part.")
    def reliability(self) -> float:
        return self.problem.reliability(self.kit)

    @output("Spares", "", "The number of spares in the kit, of all parts together.")
    def spares(self) -> int:
        return int(self.kit.sum())

    @output("Cost", "", "The cost of all the spares in the kit.", measure="currency")
    def cost(self) -> float:
        return self.problem.total("cost", self.kit)

    @output("Weight", "", "The weight of all the spares, if every part has a weight.", measure="weight")
    def weight(self) -> float | None:
        return self._total_if_known("weight")

    @output("Volume", "", "The volume of all the spares, if every part has a volume.", measure="volume")
    def volume(self) -> float | None:
        return self._total_if_known("volume")

    @output("Meets the target", "", "Whether the kit reaches the target reliability, if there is one.")
    def meets_target(self) -> bool | None:
        target = self.inputs.target
        return None if target is None else self.problem.reaches(self.kit, target)

    @output("Proved the best kit", "", "Whether the search ruled out every better kit.")
    def proved_best(self) -> bool:
        return not self.gap

    @output(
        "Reliability if planned on mean lives alone",
        "",
        "What a kit chosen as if every life were exponential would really give, with early failures and no limits.",
    )
    def exponential_reliability(self) -> float | None:
        inputs = self.inputs
        if not self.complete or inputs.target is None or not _compares_with_mean_lives(inputs):
            return None
        risks = []
        for part in inputs.parts:
            self.progress.check()
            risks.append(erlang_risks(inputs.mission_time / part.expected_life, stages=1))
        progress = self.progress.part(_FIRST_OF_TWO_SEARCHES_DONE, 1)
        planned = cheapest_kit(replace(self.problem, risks=risks), inputs.target, {}, progress)
        return self.problem.reliability(planned.choice)

    @OnDemand
    def usage_by_part(self) -> dict[Resource, FloatArray]:
        """What the spares of each part take, of the resources that are given for every part."""
        return {resource: self.kit * self.problem.usage[resource] for resource in RESOURCES if self._is_known(resource)}

    @OnDemand
    def shares_of_limits(self) -> dict[Resource, float]:
        """The share of each limit that the kit takes. A limit of 0 counts as used up."""
        limits = self.inputs.limits.given.items()
        return {
            resource: self.problem.total(resource, self.kit) / limit if limit else 1.0 for resource, limit in limits
        }

    @OnDemand
    def expected_failures(self) -> FloatArray:
        """The mean failures of each part in the mission, given endless spares."""
        self.progress.check()
        return self.problem.expected_failures()

    @OnDemand
    def run_out_chances(self) -> FloatArray:
        """The chance that each part runs out."""
        return self.problem.run_out_chances(self.kit)

    @OnDemand
    def run_out_chances_with_one_more(self) -> FloatArray:
        """The chance that each part would run out with one more spare."""
        return self.problem.run_out_chances(self.kit + 1)

    @OnDemand
    def trade_off(self) -> SampledCurve:
        """Reliability by cost, from marginal analysis with no limits, over a range that takes in this kit."""
        costs, reliabilities = self._frontier.x, self._frontier.y
        at_own_cost = int(np.searchsorted(costs, self.cost))
        at_low_reliability = int(np.searchsorted(reliabilities, min(self.reliability, _MIN_CURVE_RELIABILITY)))
        at_high_reliability = int(np.searchsorted(reliabilities, _MAX_CURVE_RELIABILITY))
        first = min(at_low_reliability, at_own_cost) - 1
        last = max(at_high_reliability, at_own_cost + 2)
        shown = whole_grid(max(first, 0), min(last, len(costs) - 1))
        return SampledCurve(costs[shown], reliabilities[shown])

    @OnDemand
    def upgrade(self) -> KitUpgrade | None:
        """The next round reliability that is clearly above this kit's, if there is one."""
        clearly_better = self.reliability + _MIN_IMPROVEMENT * (1 - self.reliability)
        for level in _ROUND_RELIABILITIES:
            if level > clearly_better:
                return KitUpgrade(level, float(self._frontier.x[np.searchsorted(self._frontier.y, level)]))
        return None

    @OnDemand
    def _frontier(self) -> SampledCurve:
        costs = self.problem.usage["cost"]
        marginal = marginal_kits(self.problem.risks, costs, self.progress)
        self.progress.check()
        return SampledCurve(marginal.totals(costs), np.exp(-marginal.risk))

    def _is_known(self, resource: Resource) -> bool:
        return all(getattr(part, resource) is not None for part in self.inputs.parts)

    def _total_if_known(self, resource: Resource) -> float | None:
        return self.problem.total(resource, self.kit) if self._is_known(resource) else None


def solve(inputs: KitInputs, progress: Progress) -> KitResult:
    """The best kit for the goal, by branch and bound. A long search offers the best kit so far as it goes."""
    risks = [
        _risks_of(part, inputs.mission_time, progress) for part in progress.part(0, _RISKS_DONE).each(inputs.parts)
    ]
    usage = {resource: np.array([getattr(part, resource) or 0.0 for part in inputs.parts]) for resource in RESOURCES}
    problem = KitProblem(risks, usage)

    def offer(incumbent: KnapsackSolution) -> None:
        progress.offer(lambda: KitResult(inputs, problem, incumbent.choice, incumbent.gap, complete=False))

    search = progress.part(_RISKS_DONE, _FIRST_OF_TWO_SEARCHES_DONE if _compares_with_mean_lives(inputs) else 1)
    if inputs.target is None:
        best = most_reliable_kit(problem, inputs.limits.given, search, offer)
    else:
        best = cheapest_kit(problem, inputs.target, inputs.limits.given, search, offer)
    return KitResult(inputs, problem, best.choice, best.gap, progress=progress)


def _compares_with_mean_lives(inputs: KitInputs) -> bool:
    has_early_failures = any(part.law == "hyperexponential" for part in inputs.parts)
    return has_early_failures and inputs.target is not None and not inputs.limits.given


def _risks_of(part: KitPart, mission_time: float, progress: Progress) -> FloatArray:
    if part.law == "hyperexponential":
        shares, rates = np.array(part.mixture).T
        return hyperexponential_risks(shares, rates * mission_time, progress)
    stages = part.stages if part.law == "erlang" and part.stages else 1
    return erlang_risks(mission_time / part.expected_life, stages)
