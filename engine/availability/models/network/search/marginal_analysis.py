"""Marginal analysis: each family's convex hull of loss against cost, merged into one order of purchase."""

from dataclasses import dataclass

import numpy as np

from engine.availability.models.network.search.candidates import Pool
from engine.core.arrays import FloatArray, IntArray
from engine.core.progress import Progress


@dataclass(frozen=True, eq=False)
class PurchaseOrder:
    """Each step moves one family to its next efficient candidate. The steps that gain most for the money come first."""

    pool: Pool
    first_choice: IntArray
    """The cheapest candidate of each family."""
    steps: IntArray
    """The candidate that each step moves to."""
    multipliers: FloatArray
    """What each step gains for a unit of money."""
    costs: FloatArray
    losses: FloatArray
    """Of the whole plan after no step, one step, and so on."""

    def choice_after(self, steps: int) -> IntArray:
        last_step = np.full(len(self.first_choice), -1)
        np.maximum.at(last_step, self.pool.family[self.steps[:steps]], np.arange(steps))
        choice = self.first_choice.copy()
        choice[last_step >= 0] = self.steps[last_step[last_step >= 0]]
        return choice

    def plan_after(self, steps: int) -> IntArray:
        return self.pool.plan(self.choice_after(steps))


def purchase_order(pool: Pool, progress: Progress) -> PurchaseOrder:
    """The hulls are found by dropping, again and again, every point that gains less than the one after it."""
    hull = undominated(pool.family, pool.loss, np.lexsort((pool.loss, pool.cost, pool.family)))
    while True:
        progress.check()
        is_step = np.diff(pool.family[hull]) == 0
        spent, gained = np.diff(pool.cost[hull]), -np.diff(pool.loss[hull])
        slopes = gained / np.where(is_step, spent, 1)
        dents = np.flatnonzero(is_step[:-1] & is_step[1:] & (slopes[:-1] < slopes[1:])) + 1
        if not len(dents):
            break
        hull = np.delete(hull, dents)
    first, steps = hull[np.append(True, ~is_step)], np.flatnonzero(is_step)
    steps = steps[np.argsort(-slopes[steps], kind="stable")]
    costs = pool.cost[first].sum() + np.append(0, np.cumsum(spent[steps]))
    last_loss = pool.loss[hull[np.append(~is_step, True)]].sum()
    losses = last_loss + np.append(np.cumsum(gained[steps][::-1])[::-1], 0)
    return PurchaseOrder(pool, first, hull[steps + 1], slopes[steps], costs, losses)


def undominated(group: IntArray, loss: FloatArray, order: IntArray) -> IntArray:
    """Those of `order` with less loss than all before them in their group. It is by group, then cost, then loss."""
    ranks = np.unique(loss[order], return_inverse=True)[1] - group[order] * len(order)
    return order[np.diff(np.minimum.accumulate(ranks), prepend=ranks[:1] + 1) < 0]


def pareto_ranks(group: IntArray, cost: FloatArray, loss: FloatArray, deepest: int) -> IntArray:
    """0 for the points that no other of their group beats, 1 for those that only these beat, up to `deepest`."""
    order, ranks = np.lexsort((loss, cost, group)), np.full(len(cost), deepest)
    for rank in range(deepest):
        ranks[undominated(group, loss, order)] = rank
        order = order[ranks[order] > rank]
    return ranks
