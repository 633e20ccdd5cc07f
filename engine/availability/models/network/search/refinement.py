"""One round of the search for a plan.

It fits the loss to the latest plan, finds the step of the order of purchase at which the goal lies, and looks for
better plans about that step. The best of those by the true objective is its answer.
"""

from dataclasses import dataclass
from itertools import count

import numpy as np

from engine.availability.models.network.readiness import readiness
from engine.availability.models.network.search.candidates import Candidates, Pool
from engine.availability.models.network.search.descent import descend
from engine.availability.models.network.search.goal import Goal
from engine.availability.models.network.search.knapsack import NearbyPlans, nearby_plans
from engine.availability.models.network.search.loss import Loss, linearized
from engine.availability.models.network.search.marginal_analysis import PurchaseOrder, purchase_order
from engine.availability.models.network.search.neighbours import stepping_stones, with_neighbours
from engine.availability.models.network.supply import SupplyNetwork
from engine.core.arrays import FloatArray, IntArray
from engine.core.progress import Progress

_SHELVES_KEPT = 60_000
_LEAST_KEPT = 6
"""Of each family's candidates, those with the least reduced cost go on to the next round."""
_SHORTLIST = (2, 400)
_SHELVES_SHORTLISTED = 15_000
_SECANT_TRIES = 8
_GAP_MARGIN = 1.3
_GAP_MARGIN_IF_CANNIBALIZING = 2
"""The gap is exact only for the loss, and not for the objective that it stands for."""


@dataclass(frozen=True, eq=False)
class Refinement:
    network: SupplyNetwork
    goal: Goal
    days: FloatArray
    """Those that have been the worst for any plan so far."""
    likely_cost: float
    progress: Progress

    def run(self, order: PurchaseOrder, plain: Loss, latest: IntArray | None) -> tuple[PurchaseOrder, IntArray]:
        """A new order of purchase, and the best plan found near it."""
        step = self._marginal_step(order)
        latest = order.plan_after(step) if latest is None else latest
        loss = linearized(plain, self.network, self.network.held + latest, self.progress.muted())
        pool = Pool.priced(self._worth_keeping(order, step, latest), self.network, loss, self.progress.part(0, 0.2))
        order = purchase_order(pool, self.progress)
        if not len(order.steps):
            return order, latest
        order = purchase_order(self._with_descent(order, loss), self.progress)
        order = purchase_order(self._with_neighbours(order, loss), self.progress)
        return order, self._best_near(order)

    def _with_descent(self, order: PurchaseOrder, loss: Loss) -> Pool:
        network, step = self.network, self._marginal_step(order)
        added = descend(network, loss, order.plan_after(step), order.multipliers[step], self.progress.part(0.2, 0.8))
        found = Candidates.of_plans(network, added[None])
        return order.pool.plus(Pool.priced(found, network, loss, self.progress.muted()))

    def _with_neighbours(self, order: PurchaseOrder, loss: Loss) -> Pool:
        pool, step, quiet = order.pool, self._marginal_step(order), self.progress.muted()
        moved_to = order.steps[step]
        stones = stepping_stones(pool, order.choice_after(step)[pool.family[moved_to]], moved_to)
        pool = pool.plus(Pool.priced(stones, self.network, loss, quiet))
        return with_neighbours(pool, self.network, loss, order.multipliers[step], self._gap(order, step), quiet)

    def _gap(self, order: PurchaseOrder, step: int) -> float:
        """No plan with more reduced cost than this step gains can beat the plan before the step."""
        margin = _GAP_MARGIN_IF_CANNIBALIZING if self.network.cannibalize else _GAP_MARGIN
        return margin * float(order.losses[step] - order.losses[step + 1])

    def _marginal_step(self, order: PurchaseOrder) -> int:
        """The step that the budget cannot pay for, or that reaches the target. The last, if there is none."""
        if self.goal.target is None:
            after = int(np.searchsorted(order.costs, self.goal.most_cost, side="right"))
        else:
            after = self._steps_to_reach(order, 1 - self.goal.target)
        return int(np.clip(after - 1, 0, len(order.steps) - 1))

    def _steps_to_reach(self, order: PurchaseOrder, shortfall: float) -> int:
        """By the secant method, since the shortfall is nearly a straight line in the loss, and then by bisection."""
        too_few, enough = -1, len(order.costs)
        steps, last = int(np.searchsorted(order.costs, self.likely_cost)), (0.0, 0.0)
        for tries in count():
            steps = int(np.clip(steps, too_few + 1, enough - 1))
            loss, found = float(order.losses[steps]), float(self._shortfalls([order.plan_after(steps)])[0])
            too_few, enough = (too_few, steps) if found <= shortfall else (steps, enough)
            if enough - too_few == 1:
                break
            steps = (too_few + enough) // 2
            if tries < _SECANT_TRIES and found != last[1]:
                needed = loss + (shortfall - found) * (loss - last[0]) / (found - last[1])
                steps, last = int(np.count_nonzero(order.losses > needed)), (loss, found)
        return enough

    def _shortfalls(self, plans: list[IntArray]) -> FloatArray:
        course = readiness(self.network, self.network.held + np.array(plans), self.days, self.progress.muted())
        return np.asarray(self.goal.shortfalls(course).max(axis=1))

    def _worth_keeping(self, order: PurchaseOrder, step: int, latest: IntArray) -> Candidates:
        """The latest plan, both ends of the order, and each family's best few candidates at this step's multiplier."""
        pool = order.pool
        by_merit = np.lexsort((pool.reduced_costs(order.multipliers[step]), pool.family))
        place = np.arange(len(by_merit)) - np.searchsorted(pool.family[by_merit], pool.family[by_merit])
        best_few = by_merit[place < max(_LEAST_KEPT, _SHELVES_KEPT // self.network.held.size)]
        kept = np.union1d(best_few, np.append(order.first_choice, order.choice_after(len(order.steps))))
        of_latest = Candidates.of_plans(self.network, latest[None])
        return Candidates.joined([pool.candidates.take(kept), of_latest]).distinct()

    def _best_near(self, order: PurchaseOrder) -> IntArray:
        step = self._marginal_step(order)
        ends = [order.plan_after(step), order.plan_after(step + 1)]
        gap = self._gap(order, step)
        nearby = nearby_plans(order.pool, order.choice_after(step), order.multipliers[step], gap, self.progress)
        shortlist = self._shortlist(nearby, self._shortfalls(ends), order.losses[step : step + 2])
        plans = [*ends, *(order.pool.plan(nearby.choice(each)) for each in shortlist.tolist())]
        return plans[self.goal.best_of(self.network.cost_of(np.array(plans)), self._shortfalls(plans))]

    def _shortlist(self, nearby: NearbyPlans, end_shortfalls: FloatArray, end_losses: FloatArray) -> IntArray:
        """The plans that are best by the loss. For a target, those just on each side of the loss that it needs."""
        length = int(np.clip(_SHELVES_SHORTLISTED // (self.network.held.size * len(self.days)), *_SHORTLIST))
        by_loss, by_cost = np.argsort(nearby.losses), np.argsort(nearby.costs)
        if self.goal.target is None:
            return by_loss[nearby.costs[by_loss] <= self.goal.most_cost][:length]
        needed = np.interp(1 - self.goal.target, end_shortfalls[::-1], end_losses[::-1])
        enough = by_cost[nearby.losses[by_cost] <= needed][: length // 2]
        cheaper = by_loss[nearby.costs[by_loss] < nearby.costs[enough].min(initial=np.inf)][: length // 2]
        return np.append(enough, cheaper)
