"""The best kit of spares for parts in series: marginal analysis finds a good one, and a knapsack search the optimum.

A kit is an array with the number of spares of each part. A risk is −ln(reliability).
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal, get_args

import numpy as np

from engine.core.arrays import FloatArray, IntArray
from engine.core.progress import UNWATCHED, Progress
from engine.planning.models.knapsack import (
    MIN_SCALE,
    ROUNDING,
    KnapsackProblem,
    KnapsackSolution,
    OnIncumbent,
    branch_and_bound,
)
from engine.planning.models.marginal_analysis import marginal_kits

Resource = Literal["cost", "weight", "volume"]
RESOURCES: tuple[Resource, ...] = get_args(Resource)
ResourceLimits = Mapping[Resource, float]

_RISK, _COST = 0, 1
"""The columns of a knapsack problem: the risk, and then the resources, with the cost first if it is the objective."""


@dataclass(frozen=True, eq=False)
class KitProblem:
    """Some parts on one mission."""

    risks: Sequence[FloatArray]
    """For each part, its risk with 0, 1, 2... spares, until that is negligible."""
    usage: Mapping[Resource, FloatArray]
    """What one spare of each part takes."""

    def total(self, resource: Resource, kit: IntArray) -> float:
        """What the whole kit takes, summed with no rounding on the way."""
        return math.fsum(self.usage[resource] * kit)

    def reliability(self, kit: IntArray) -> float:
        """The chance that no part runs out."""
        return math.exp(-self._part_risks(kit).sum())

    def run_out_chances(self, kit: IntArray) -> FloatArray:
        """The chance that each part runs out."""
        return -np.expm1(-self._part_risks(kit))

    def expected_failures(self) -> FloatArray:
        """The mean failures of each part, as the sum of its chances of running out with 0, 1, 2... spares."""
        return np.array([-np.expm1(-risk).sum() for risk in self.risks])

    def reaches(self, kit: IntArray, target: float) -> bool:
        """Whether the kit is as reliable as `target`, with more allowance for rounding than the search takes."""
        return bool(self._part_risks(kit).sum() <= -math.log(target) * (1 + 2 * ROUNDING))

    def fits(self, kit: IntArray, limits: ResourceLimits) -> bool:
        """Whether the kit is within every limit, but for rounding."""
        return all(self.total(resource, kit) <= limit * (1 + ROUNDING) for resource, limit in limits.items())

    def _part_risks(self, kit: IntArray) -> FloatArray:
        return np.array([risk[min(spares, len(risk) - 1)] for risk, spares in zip(self.risks, kit, strict=True)])


def most_reliable_kit(
    problem: KitProblem,
    limits: ResourceLimits,
    progress: Progress = UNWATCHED,
    on_incumbent: OnIncumbent | None = None,
    good_enough: float = 1.0,
) -> KnapsackSolution:
    """The most reliable kit within the limits. The search stops early at a reliability that is `good_enough`."""
    shares_of_limits = [problem.usage[resource] / max(limit, MIN_SCALE) for resource, limit in limits.items()]
    marginal = marginal_kits(problem.risks, np.sum(shares_of_limits, axis=0), progress)
    fits = np.all([marginal.totals(problem.usage[resource]) <= limit for resource, limit in limits.items()], axis=0)
    start = marginal.kit(int(fits.sum()) - 1)
    progress.check()
    knapsack = replace(_least_risk_knapsack(problem, limits), good_enough=-math.log(good_enough))
    return branch_and_bound(knapsack, start, progress, on_incumbent)


def cheapest_kit(
    problem: KitProblem,
    target: float,
    limits: ResourceLimits,
    progress: Progress = UNWATCHED,
    on_incumbent: OnIncumbent | None = None,
) -> KnapsackSolution:
    """The cheapest kit within the limits that reaches the target, or if none does, the one that comes nearest.

    The limits are left out at first, since they often do not bind. `on_incumbent` hears only of kits within them.
    """
    marginal = marginal_kits(problem.risks, problem.usage["cost"], progress)
    start = marginal.kit(int(np.argmax(marginal.risk <= -math.log(target))))
    if not limits:
        return _cheapest_from(start, problem, target, {}, progress, on_incumbent)
    unlimited = _cheapest_from(start, problem, target, {}, progress.part(0, 1 / 3), None)
    if problem.fits(unlimited.choice, limits):
        return unlimited
    nearest = most_reliable_kit(problem, limits, progress.part(1 / 3, 2 / 3), on_incumbent, good_enough=target)
    if not problem.reaches(nearest.choice, target):
        return nearest
    return _cheapest_from(nearest.choice, problem, target, limits, progress.part(2 / 3, 1), on_incumbent)


def _cheapest_from(
    start: IntArray,
    problem: KitProblem,
    target: float,
    limits: ResourceLimits,
    progress: Progress,
    on_incumbent: OnIncumbent | None,
) -> KnapsackSolution:
    """The cheapest kit, given one that reaches the target within the limits. A tie goes to the most reliable."""
    progress.check()
    bulk_limits: ResourceLimits = {resource: limit for resource, limit in limits.items() if resource != "cost"}
    least_cost = KnapsackProblem(
        options=_knapsack_options(problem, ["cost", *bulk_limits]),
        limits=np.array([-math.log(target), math.inf, *bulk_limits.values()]),
        objective=_COST,
    )
    cheapest = branch_and_bound(least_cost, start, progress.part(0, 0.5), on_incumbent)
    if cheapest.gap:
        return cheapest
    progress.check()
    at_that_cost = _least_risk_knapsack(problem, {"cost": problem.total("cost", cheapest.choice), **bulk_limits})
    most_reliable = branch_and_bound(at_that_cost, cheapest.choice, progress.part(0.5, 1))
    return KnapsackSolution(most_reliable.choice, gap=0.0)


def _least_risk_knapsack(problem: KitProblem, limits: ResourceLimits) -> KnapsackProblem:
    return KnapsackProblem(_knapsack_options(problem, list(limits)), np.array([math.inf, *limits.values()]), _RISK)


def _knapsack_options(problem: KitProblem, resources: Sequence[Resource]) -> list[FloatArray]:
    """For each part, a row for each number of spares: the risk, and then what they take of each resource."""
    usage_by_part = np.column_stack([problem.usage[resource] for resource in resources])
    return [
        np.column_stack([risk, np.outer(np.arange(len(risk)), usage)])
        for risk, usage in zip(problem.risks, usage_by_part, strict=True)
    ]
