"""The multiple-choice knapsack, by dynamic programming over its core.

A plan's loss + λ × cost exceeds the least by the sum of its candidates' reduced costs. So a plan that is to beat one
already known can take only those whose reduced cost is within a gap, and few families have more than one.
"""

from dataclasses import dataclass

import numpy as np

from engine.availability.models.network.search.candidates import Pool
from engine.availability.models.network.search.marginal_analysis import pareto_ranks
from engine.core.arrays import FloatArray, IntArray
from engine.core.progress import Progress

_MAX_FAMILIES = 60
_MAX_OPTIONS = 60
_MAX_STATES = 600
_DEEPEST_RANK = 12
"""The loss only stands in for the objective, so plans that a few others beat are kept too."""


@dataclass(frozen=True, eq=False)
class NearbyPlans:
    """Each differs from one plan in a few families."""

    costs: FloatArray
    losses: FloatArray
    _start: IntArray
    _stages: list[tuple[int, IntArray, IntArray]]
    """For each of those families: its number, and for each state the state before and the candidate taken."""

    def choice(self, plan: int) -> IntArray:
        """The candidate for each family."""
        choice = self._start.copy()
        for family, before, taken in reversed(self._stages):
            choice[family], plan = taken[plan], before[plan]
        return choice


def nearby_plans(pool: Pool, start: IntArray, multiplier: float, gap: float, progress: Progress) -> NearbyPlans:
    """The efficient and nearly efficient plans within the gap. `start` has a candidate for each family."""
    reduced = pool.reduced_costs(multiplier)
    options = np.flatnonzero(reduced <= gap)
    options = options[
        pareto_ranks(pool.family[options], pool.cost[options], pool.loss[options], _DEEPEST_RANK) < _DEEPEST_RANK
    ]
    options = options[np.argsort(reduced[options], kind="stable")]
    others = options[~np.isin(options, start)]
    core = list(dict.fromkeys(pool.family[others].tolist()))[:_MAX_FAMILIES]

    costs, losses, excess = pool.cost[start].sum(keepdims=True), pool.loss[start].sum(keepdims=True), np.zeros(1)
    stages: list[tuple[int, IntArray, IntArray]] = []
    for family in core:
        progress.check()
        own = np.append(start[family], others[pool.family[others] == family])
        own = own[_spread_over_costs(pool.cost[own], reduced[own], _MAX_OPTIONS if stages else _MAX_STATES)]
        before, option = np.nonzero(excess[:, None] + reduced[own] <= gap)
        taken = own[option]
        costs = costs[before] + pool.cost[taken] - pool.cost[start[family]]
        losses = losses[before] + pool.loss[taken] - pool.loss[start[family]]
        excess = excess[before] + reduced[taken]
        kept = _spread_over_costs(costs, excess, _MAX_STATES)
        costs, losses, excess = costs[kept], losses[kept], excess[kept]
        stages.append((family, before[kept], taken[kept]))
    return NearbyPlans(costs, losses, start, stages)


def _spread_over_costs(costs: FloatArray, excess: FloatArray, most: int) -> IntArray:
    """The first point, and the others with the least excess in each of `most` ranges of cost. Then the next best."""
    if len(costs) <= most:
        return np.arange(len(costs))
    ranges = ((costs - costs.min()) * (most / (np.ptp(costs) or 1))).astype(np.int64)
    order = np.argsort(ranges + excess / (2 * excess.max() or 1))
    is_best = np.diff(ranges[order], prepend=-1) > 0
    place = np.arange(len(order)) - np.flatnonzero(is_best)[np.cumsum(is_best) - 1]
    return np.union1d(0, order[place < max(1, most // is_best.sum())])
