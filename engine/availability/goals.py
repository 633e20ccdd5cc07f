"""The two problems of Silveira's chapter V: the most readiness for a budget, and a target at the least cost."""

from dataclasses import dataclass

import numpy as np

from engine.availability.search import Advance, Candidate, Search
from engine.core.arrays import FloatArray, IntArray

_RUNGS = 6
_RUNGS_BEYOND = 2
_EXCHANGES = 7
_NEGLIGIBLE_GAIN = 0.002
_COST_TOLERANCE = 0.02


@dataclass(frozen=True, eq=False)
class Solution:
    plan: IntArray
    ladder: list[IntArray]
    """Good plans for less money and for more, which trace readiness against cost."""
    in_reach: bool = True


def for_budget(search: Search, budget: float, advance: Advance) -> Solution:
    """Money that would gain nothing is left unspent."""
    market = search.market
    budget = min(budget, market.cost(market.most))
    ladder = _climb(search, budget, lambda share: advance(0.4 * share))
    plans = np.array([rung.plan for rung in ladder[: _RUNGS + 1]])
    *means, utmost = search.trials.run(np.vstack([plans, market.most]), search.replications).mean
    enough = [plan for plan, mean in zip(plans[:-1], means, strict=False) if mean >= utmost - _NEGLIGIBLE_GAIN]
    if enough:
        return Solution(enough[0], list(plans))
    plan = search.best(ladder[_RUNGS], budget, _EXCHANGES, lambda share: advance(0.4 + 0.6 * share)).plan
    return Solution(plan, [rung.plan for rung in ladder[:_RUNGS] + ladder[_RUNGS + 1 :]])


def for_target(search: Search, confidence: float, advance: Advance) -> Solution:
    """It aims one standard error above the confidence, so that a fresh simulation seldom finds the plan short."""
    market = search.market

    def chances(*plans: IntArray) -> list[float]:
        return list(search.trials.run(np.array(plans), 2 * search.replications).chance)

    as_is, utmost = chances(market.nothing, market.most)
    if utmost < confidence:
        ladder = _climb(search, market.cost(market.most), advance)
        return Solution(market.most, [rung.plan for rung in ladder], in_reach=False)
    aim = min(confidence + (confidence * (1 - confidence) / search.replications) ** 0.5, utmost)
    if as_is >= aim:
        return Solution(market.nothing, [rung.plan for rung in _climb(search, market.costs.sum(), advance)])

    plan, top = market.most, _rough_cost(search, aim)
    for _ in range(2):  # Again if the rough cost was far too high, so that the curve has detail where it matters.
        ladder = _climb(search, top, lambda share: advance(0.3 * share))
        plans = [rung.plan for rung in ladder]
        enough = [each for each, chance in zip(plans, chances(*plans), strict=True) if chance >= aim]
        plan = min([plan, *enough], key=market.cost)
        if market.cost(plan) > 0.55 * top:
            break
        top = market.cost(plan)
    too_little, guesses = 0.0, list(ladder)
    while (span := market.cost(plan) - too_little) > _COST_TOLERANCE * market.cost(plan):
        advance(0.3 + 0.7 * np.log(span / market.cost(plan)) / np.log(_COST_TOLERANCE))
        budget = too_little + span * (0.5 if too_little else 0.75)
        below = max(
            (each for each in guesses if market.cost(each.plan) <= budget), key=lambda each: market.cost(each.plan)
        )
        guesses.insert(0, search.best(search.grown(below, budget), budget, exchanges=1))
        if chances(guesses[0].plan)[0] >= aim:
            plan = guesses[0].plan
        else:
            too_little = budget
    return Solution(plan, plans)


def _climb(search: Search, budget: float, advance: Advance) -> list[Candidate]:
    """Plans for equal steps of money, from nothing to somewhat past the budget."""
    ladder = [search.start]
    for rung in range(1, _RUNGS + _RUNGS_BEYOND + 1):
        ladder.append(search.grown(ladder[-1], budget * rung / _RUNGS))
        advance(rung / (_RUNGS + _RUNGS_BEYOND))
    return ladder


def _rough_cost(search: Search, aim: float) -> float:
    """About what the target costs if spares are bought by rule: first its order of size, and then more closely."""
    market = search.market

    def least_enough(budgets: FloatArray) -> float:
        plans = np.unique([plan for budget in budgets for plan in search.by_rules(budget)[:3]], axis=0)
        chances = search.trials.run(plans, max(search.replications // 5, 20)).chance
        return min((market.cost(plan) for plan in plans[chances >= aim] if plan.any()), default=float(budgets[-1]))

    dearest = market.cost(market.most)
    rough = least_enough(np.geomspace(min(market.costs.min(), dearest), dearest, 10))
    return least_enough(np.linspace(0.3 * rough, rough, 8))
