"""The purchase with the least weighted shortage within a budget: a knapsack problem with convex returns.

Marginal analysis gives an efficient plan just under the budget, and a bound on what any plan can do. The money that it
leaves may buy more in another mix, so dynamic programming then tries the quantities that the bound does not rule out.
"""

from dataclasses import dataclass

import numpy as np

from engine.carf.models.marginal_analysis import Purchase, PurchaseProblem, chord_slope
from engine.core.arrays import BoolArray, FloatArray, IntArray
from engine.stats.bisection import least_that_holds

_ROUNDING = 1e-12
"""A plan is within the budget if it passes it by less than this share, so that 3 × 0.1 fits 0.3."""
_TIE = 1e-9
"""Shortages that differ by less than this share are equal."""
_MAX_ROUNDS = 4
_MAX_ITEMS = 120
"""In one round. Those nearest the margin are searched, and the rest stay as they are."""
_MAX_OPTIONS = 1500
"""Quantities in one round, over all the items searched."""
_MAX_TRIALS = 150_000
"""Partial plans in one round, which take some tens of milliseconds."""


@dataclass(frozen=True, eq=False)
class BestBuy:
    purchase: Purchase
    gap: float
    """No purchase has a shortage lower by more than this share. It is 0 where this one is proved the best."""


def best_buy(problem: PurchaseProblem, max_buy: IntArray, budget: float) -> BestBuy:
    """The best purchase of up to `max_buy` of each item."""
    budget *= 1 + _ROUNDING
    priced = problem.price > 0
    affordable = max_buy.copy()
    too_dear = priced & (max_buy * problem.price > budget)
    affordable[too_dear] = budget // problem.price[too_dear]
    cheaper, dearer = problem.extremes(affordable)
    if dearer.cost <= budget:
        return BestBuy(dearer, 0.0)
    while middle := problem.between(cheaper, dearer):
        cheaper, dearer = (middle, dearer) if middle.cost <= budget else (cheaper, middle)

    relaxation = _Relaxation(problem, cheaper, chord_slope(cheaper, dearer), budget, affordable)
    best = _filled_towards(problem, cheaper, dearer, budget)
    for _ in range(_MAX_ROUNDS):
        if best.shortage - relaxation.bound <= _TIE * best.shortage:
            return BestBuy(best, 0.0)
        options, has_every_option = relaxation.options(best)
        better, tried_every_plan = _search(problem, options, best, budget)
        if has_every_option and tried_every_plan:
            return BestBuy(better or best, 0.0)
        if better is None:
            break
        best = better
    return BestBuy(best, max(1 - relaxation.bound / best.shortage, 0.0))


def _filled_towards(problem: PurchaseProblem, cheaper: Purchase, dearer: Purchase, budget: float) -> Purchase:
    """The cheaper plan, with as many of the dearer one's further units as fit. They all give the same value."""
    bought, left = cheaper.bought.copy(), budget - cheaper.cost
    for item in np.flatnonzero(dearer.bought > cheaper.bought):
        added = int(min(dearer.bought[item] - bought[item], max(left, 0.0) // problem.price[item]))
        bought[item] += added
        left -= added * problem.price[item]
    return problem.purchase(bought, cheaper)


@dataclass(frozen=True, eq=False)
class _Relaxation:
    """The Lagrangian relaxation: no plan beats `bound`, and each departure from `efficient` adds its reduced cost."""

    problem: PurchaseProblem
    efficient: Purchase
    multiplier: float
    budget: float
    max_buy: IntArray

    @property
    def bound(self) -> float:
        return max(self.efficient.shortage - self.multiplier * (self.budget - self.efficient.cost), 0.0)

    def reduced_cost(self, items: IntArray, bought: IntArray) -> FloatArray:
        spent = (bought - self.efficient.bought[items]) * self.problem.price[items]
        return self.problem.shortage(items, bought) - self.efficient.shortages[items] + self.multiplier * spent

    def options(self, best: Purchase) -> tuple[dict[int, IntArray], bool]:
        """The quantities to try for each item, dearest first, and whether they are all that could beat `best`."""
        slack = best.shortage - self.efficient.shortage + self.multiplier * (self.budget - self.efficient.cost)
        items, step_costs = self._steps()
        in_doubt = step_costs < slack
        items, nearness = items[in_doubt], step_costs[in_doubt] / self.problem.price[items[in_doubt]]
        searched = items[np.argsort(nearness, kind="stable")[:_MAX_ITEMS]]
        searched = searched[np.argsort(-self.problem.price[searched], kind="stable")]

        def is_hopeful(which: IntArray, bought: IntArray) -> BoolArray:
            return self.reduced_cost(searched[which], bought) < slack

        centre = self.efficient.bought[searched]
        lows = least_that_holds(is_hopeful, np.zeros_like(centre), centre)
        highs = least_that_holds(lambda which, bought: ~is_hopeful(which, bought + 1), centre, self.max_buy[searched])
        share = _fair_share(highs - lows + 1, _MAX_OPTIONS)
        options = {
            int(item): _quantities_around(int(best.bought[item]), int(low), int(high), share)
            for item, low, high in zip(searched, lows, highs, strict=True)
        }
        return options, len(searched) == len(items) and bool((highs - lows < share).all())

    def _steps(self) -> tuple[IntArray, FloatArray]:
        """The items that have a price and a choice, each with the reduced cost of its cheaper step, up or down."""
        items = np.flatnonzero((self.problem.price > 0) & (self.max_buy > 0))
        bought = self.efficient.bought[items]
        up = np.where(bought < self.max_buy[items], self.reduced_cost(items, bought + 1), np.inf)
        down = np.where(bought > 0, self.reduced_cost(items, np.maximum(bought - 1, 0)), np.inf)
        return items, np.minimum(up, down)


def _fair_share(wanted: IntArray, total: int) -> int:
    """The highest cap on each of `wanted` that keeps their sum within `total`."""
    caps = np.arange(1, total + 1)
    return int(caps[np.minimum.outer(caps, wanted).sum(axis=1) <= total][-1])


def _quantities_around(present: int, low: int, high: int, count: int) -> IntArray:
    """All from `low` to `high` if they are few, or else about `count` of them, closest together near `present`."""
    if high - low < count:
        return np.union1d(np.arange(low, high + 1), [present])
    steps = np.geomspace(1, high - low, count // 2).round().astype(np.int64)
    return np.union1d(np.clip([*(present - steps), *(present + steps)], low, high), [present])


def _search(
    problem: PurchaseProblem, options: dict[int, IntArray], best: Purchase, budget: float
) -> tuple[Purchase | None, bool]:
    """A plan from `options` that beats `best`, if one is found, and whether every hopeful plan was tried.

    Plans grow an item at a time. One is dropped if another costs no more and is no shorter, or if it could not win
    even with the items to come bought in fractions.
    """
    if not options:
        return None, True
    items, sizes = np.array(list(options)), [len(each) for each in options.values()]
    all_shortages = problem.shortage(np.repeat(items, sizes), np.concatenate(list(options.values())))
    shortages = np.split(all_shortages, np.cumsum(sizes)[:-1])
    costs = [quantities * problem.price[item] for item, quantities in options.items()]
    money = budget - best.cost + best.bought[items] @ problem.price[items]
    to_beat = best.shortages[items].sum() - _TIE * best.shortage
    to_come = _FractionalBuy(costs, shortages)
    width = max(_MAX_TRIALS // sum(sizes), 1)

    cost, shortage, tried_every_plan = np.zeros(1), np.zeros(1), True
    trail: list[tuple[IntArray, IntArray]] = []
    for stage in range(len(items)):
        problem.progress.check()
        plans_before = len(cost)
        # Option by option, so that the costs come in long sorted runs, which are quick to merge and to look up.
        cost, shortage = np.add.outer(costs[stage], cost).ravel(), np.add.outer(shortages[stage], shortage).ravel()
        bound = shortage + to_come.least_shortage(stage + 1, money - cost)
        kept = _undominated(np.flatnonzero(bound < to_beat), cost, shortage)
        if len(kept) > width:
            most_hopeful = np.argpartition(bound[kept], width)[:width]
            kept, tried_every_plan = kept[np.sort(most_hopeful)], False
        if not len(kept):
            return None, tried_every_plan
        cost, shortage = cost[kept], shortage[kept]
        trail.append(np.divmod(kept, plans_before))

    bought, plan = best.bought.copy(), int(shortage.argmin())
    for item, (option_taken, grown_from) in zip(items[::-1], reversed(trail), strict=True):
        bought[item] = options[item][option_taken[plan]]
        plan = grown_from[plan]
    return problem.purchase(bought, best), tried_every_plan


def _undominated(plans: IntArray, cost: FloatArray, shortage: FloatArray) -> IntArray:
    """Those of `plans` whose shortage is lower than that of every other that costs no more, cheapest first."""
    plans = plans[np.argsort(cost[plans], kind="stable")]
    least_before = np.minimum.accumulate(np.append(np.inf, shortage[plans]))[:-1]
    plans = plans[shortage[plans] < least_before]
    is_last_at_its_cost = np.diff(cost[plans], append=np.inf) > 0
    return plans[is_last_at_its_cost]


class _FractionalBuy:
    """Dantzig's bound: the least shortage of the items from some stage on, if their steps could be bought in part."""

    def __init__(self, costs: list[FloatArray], shortages: list[FloatArray]) -> None:
        self._least_costs = np.array([each[0] for each in costs])
        self._greatest_shortages = np.array([each[0] for each in shortages])
        stages = np.repeat(np.arange(len(costs)), [len(each) - 1 for each in costs])
        spent, cut = np.concatenate(list(map(np.diff, costs))), -np.concatenate(list(map(np.diff, shortages)))
        best_value_first = np.argsort(-cut / spent, kind="stable")
        self._stages, self._spent, self._cut = (each[best_value_first] for each in (stages, spent, cut))

    def least_shortage(self, stage: int, money: FloatArray) -> FloatArray:
        """Infinite where the money does not cover even the least quantities."""
        to_come = self._stages >= stage
        spent, cut = (np.append(0.0, np.cumsum(steps[to_come])) for steps in (self._spent, self._cut))
        spare = money - self._least_costs[stage:].sum()
        return np.where(spare >= 0, self._greatest_shortages[stage:].sum() - np.interp(spare, spent, cut), np.inf)
